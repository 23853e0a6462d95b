"""Memory is read, written, returned or left where the caller can reach it, after it was freed.

Why: it may hold anything by then. Most often it is a view, such as `str_view()`, whose owner a `defer` frees. A list
or a DString may be filled again after its `free`.

Example:

    fn String describe(int n)
    {
        DString text = dstring::new(mem);
        defer text.free();
        text.appendf("item %d", n);
        return text.str_view();
    }

Instead:

    fn String describe(int n)
    {
        DString text = dstring::new(mem);
        defer text.free();
        text.appendf("item %d", n);
        return text.copy_str(mem);
    }
"""

from c3ls.flow.ownership.suspicions import Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story, subject
from c3ls.text.codes import Code

_WORDS = {
    Wrong.USED: "{} is used after it is {}",
    Wrong.RETURNED: "the result refers to {}, which is {} by then",
    Wrong.STORED: "this keeps a view of {}, which is {} before the function returns",
}


def check(cx: LintContext) -> None:
    told = set()
    for each in mishaps(cx, *_WORDS):
        # The first use after a free tells all.
        cause = each.made and each.made.start, each.ended and each.ended.start
        if each.source is not Source.STACK and not each.has_expired and cause not in told:
            told.add(cause)
            made, ended = ("opened", "closed") if each.source is Source.FILE else ("allocated", "freed")
            related = story(cx, (each.made, f"{made} here"), (each.ended, f"{ended} here"))
            cx.report(Code.USE_AFTER_FREE, _WORDS[each.wrong].format(subject(each), ended), each.origin, related)


LINT = Lint(Code.USE_AFTER_FREE, __doc__, check)
