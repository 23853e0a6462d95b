"""A file is opened, and some path neither closes it nor hands it over.

Why: what was written may never reach the disk, and the process runs out of handles.

Example:

    import std::io;

    fn char? first_byte(String name)
    {
        File source = file::open(name, "rb")!;
        return source.read_byte();
    }

Instead:

    import std::io;

    fn char? first_byte(String name)
    {
        File source = file::open(name, "rb")!;
        defer (void)source.close();
        return source.read_byte();
    }
"""

from c3ls.flow.ownership.suspicions import Mishap, Source, Wrong
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.memory.losses import report_losses
from c3ls.lints.memory.mishaps import mishaps, subject
from c3ls.text.codes import Code


def check(cx: LintContext) -> None:
    losses = [each for each in mishaps(cx, Wrong.LOST, Wrong.LOST_ON_FAULT) if each.source is Source.FILE]
    report_losses(cx, Code.UNCLOSED_FILE, losses, _words)


def _words(loss: Mishap) -> str:
    when = " when a fault is returned" if loss.wrong is Wrong.LOST_ON_FAULT else ""
    return f"{subject(loss, 'this file')} is not closed{when}"


LINT = Lint(Code.UNCLOSED_FILE, __doc__, check)
