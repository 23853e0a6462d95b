"""A pointer to a local, or a slice of one, is returned or left where the caller can reach it.

Why: the local ends with its function, and the next call overwrites it. It keeps quiet where the function goes on to
use what it stored.

Example:

    fn char[] two_digits(int n)
    {
        char[2] digits = { (char)('0' + n / 10), (char)('0' + n % 10) };
        return digits[..];
    }

Instead:

    fn char[2] two_digits(int n)
    {
        return { (char)('0' + n / 10), (char)('0' + n % 10) };
    }
"""

from c3ls.flow.ownership.suspicions import Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.mishaps import mishaps, story, subject
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    for each in mishaps(cx, Wrong.RETURNED, Wrong.STORED):
        if each.source is Source.STACK:
            what = subject(each, "a value on the stack")
            words = "the result refers to" if each.wrong is Wrong.RETURNED else "this keeps a reference to"
            related = story(cx, (each.made, "it is made here"))
            cx.report(Code.STACK_ESCAPE, f"{words} {what}, which ends with this function", each.origin, related)


LINT = Lint(Code.STACK_ESCAPE, __doc__, check)
