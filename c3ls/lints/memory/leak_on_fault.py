"""A `!` or a returned fault leaves the function before its memory is freed or handed over.

Why: each failure loses memory, on the paths that tests visit least. `defer` frees on every exit, and `defer catch`
only on a fault.

Example:

    extern fn int? read_value();

    fn int*? read_cell()
    {
        int* cell = mem::new(int);
        *cell = read_value()!;
        return cell;
    }

Instead:

    extern fn int? read_value();

    fn int*? read_cell()
    {
        int* cell = mem::new(int);
        defer catch free(cell);
        *cell = read_value()!;
        return cell;
    }
"""

from c3ls.flow.ownership.suspicions import Mishap, Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.losses import report_losses
from c3ls.lints.memory.mishaps import mishaps, subject
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    losses = [each for each in mishaps(cx, Wrong.LOST_ON_FAULT) if each.source is not Source.FILE]
    report_losses(cx, Code.LEAK_ON_FAULT, losses, _words)


def _words(loss: Mishap) -> str:
    what = subject(loss, f"the memory from '{loss.callee}'")
    return f"{what} is not freed when a fault is returned"


LINT = Lint(Code.LEAK_ON_FAULT, __doc__, check)
