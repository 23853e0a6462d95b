"""Memory is freed that was freed before.

Why: it corrupts the allocator. It keeps quiet where the first `free` resets the variable, as that of a List, a
DString or a String does; a copy of such a value is not reset.

Example:

    fn int twice(int n)
    {
        int* cell = mem::new(int, n);
        defer free(cell);
        int result = *cell * 2;
        free(cell);
        return result;
    }

Instead:

    fn int twice(int n)
    {
        int* cell = mem::new(int, n);
        defer free(cell);
        return *cell * 2;
    }
"""

from c3ls.flow.ownership.suspicions import Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story, subject
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    for each in mishaps(cx, Wrong.FREED_TWICE):
        # Of a free by hand and a deferred one, the first is the one too many, and the later in the text.
        is_deferred = each.ended is not None and each.ended.start > each.origin.start
        place, other = (
            (each.ended, each.origin) if each.ended is not None and is_deferred else (each.origin, each.ended)
        )
        words = "freed again here" if is_deferred else "first freed here"
        related = story(cx, (each.made, "allocated here"), (other, words))
        cx.report(Code.DOUBLE_FREE, f"{subject(each)} is freed twice", place, related)


LINT = Lint(Code.DOUBLE_FREE, __doc__, check)
