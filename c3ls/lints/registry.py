"""Every lint, in the order of the docs."""

from c3ls.lints.lint import Lint
from c3ls.lints.logic import dead_store, format_mismatch, identical_branches, inclusive_range, lost_mutation, no_effect

LINTS: tuple[Lint, ...] = (
    inclusive_range.LINT,
    format_mismatch.LINT,
    no_effect.LINT,
    lost_mutation.LINT,
    dead_store.LINT,
    identical_branches.LINT,
)
