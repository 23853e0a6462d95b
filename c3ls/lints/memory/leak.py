"""Memory that the function owns is dropped or overwritten without being freed.

Why: the program grows for as long as it runs. It keeps quiet in `main`, on paths that panic, for temp memory and
arenas, and for whatever was returned, stored or given to code that c3ls cannot see into.

Example:

    fn int middle(int n)
    {
        int[] values = mem::new_array(int, n);
        return values[n / 2];
    }

Instead:

    fn int middle(int n)
    {
        int[] values = mem::new_array(int, n);
        defer free(values.ptr);
        return values[n / 2];
    }
"""

from c3ls.flow.ownership.suspicions import Mishap, Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.losses import report_losses
from c3ls.lints.memory.mishaps import mishaps, subject
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    report_losses(cx, Code.LEAK, [each for each in mishaps(cx, Wrong.LOST) if each.source is not Source.FILE], _words)
    for each in mishaps(cx, Wrong.SKIPPED):
        cx.report(Code.LEAK, f"this case does not free {subject(each)}, as all the others do", each.origin)


def _words(loss: Mishap) -> str:
    what = subject(loss, f"the memory from '{loss.callee}'")
    return f"{what} is not freed on every path" if loss.is_freed_on_success else f"{what} is never freed"


LINT = Lint(Code.LEAK, __doc__, check)
