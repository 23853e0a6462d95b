"""A function takes an allocator, and returns or stores memory from the heap or the temp allocator.

Why: its caller will free the result with the allocator that it passed. It keeps quiet for scratch memory, and where
the function tests the allocator.

Example:

    fn String label(Allocator allocator, int n)
    {
        return string::tformat("#%d", n);
    }

Instead:

    fn String label(Allocator allocator, int n)
    {
        return string::format(allocator, "#%d", n);
    }
"""

from c3ls.flow.ownership.suspicions import Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    for each in mishaps(cx, Wrong.OTHER_ALLOCATOR):
        if each.made is not None:
            source = "the heap" if each.source is Source.HEAP else "the temp allocator"
            message = f"this comes from {source}, not from the allocator that '{cx.symbol.name}' was given"
            cx.report(
                Code.IGNORED_ALLOCATOR, message, each.made, story(cx, (each.origin, "the caller has it after this"))
            )


LINT = Lint(Code.IGNORED_ALLOCATOR, __doc__, check)
