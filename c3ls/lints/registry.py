"""Every lint, in the order of the docs."""

from c3ls.lints.lint import Lint
from c3ls.lints.logic import dead_store, format_mismatch, identical_branches, inclusive_range, lost_mutation, no_effect
from c3ls.lints.memory import (
    double_free,
    ignored_allocator,
    incomplete_free,
    invalid_free,
    leak,
    leak_on_fault,
    stack_escape,
    temp_escape,
    unclosed_file,
    use_after_free,
)

LINTS: tuple[Lint, ...] = (
    leak.LINT,
    leak_on_fault.LINT,
    use_after_free.LINT,
    double_free.LINT,
    invalid_free.LINT,
    stack_escape.LINT,
    temp_escape.LINT,
    ignored_allocator.LINT,
    incomplete_free.LINT,
    unclosed_file.LINT,
    inclusive_range.LINT,
    format_mismatch.LINT,
    no_effect.LINT,
    lost_mutation.LINT,
    dead_store.LINT,
    identical_branches.LINT,
)
