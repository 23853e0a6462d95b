"""Memory from a `@pool` or a `@stack_mem` is used, returned or kept after that block.

Why: the block reclaims it. That includes a zeroed List or DString that first grows inside a pool. Returning temp
memory from a function with no pool of its own is fine.

Example:

    fn String numbered(int n) => @pool()
    {
        return string::tformat("no. %d", n);
    }

Instead:

    fn String numbered(Allocator allocator, int n) => @pool()
    {
        return string::tformat("no. %d", n).copy(allocator);
    }
"""

from c3ls.flow.ownership.suspicions import Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story, subject
from c3ls.text.codes import Code

_WORDS = {
    Wrong.USED: "{} is used after its block has reclaimed it",
    Wrong.RETURNED: "the result refers to {}, which its block reclaims",
    Wrong.STORED: "this keeps {}, which its block reclaims",
}


def check(cx: LintContext) -> None:
    told = set()
    for each in mishaps(cx, *_WORDS):
        cause = each.made and each.made.start
        if each.has_expired and cause not in told:
            told.add(cause)
            related = story(cx, (each.made, "allocated here"), (each.ended, "reclaimed when this ends"))
            cx.report(
                Code.TEMP_ESCAPE, _WORDS[each.wrong].format(subject(each, "temporary memory")), each.origin, related
            )


LINT = Lint(Code.TEMP_ESCAPE, __doc__, check)
