"""What `upgrade` and `fix` share: they write a plan or print it, and then list what is left."""

import argparse
import gc
import os
import sys
from collections.abc import Callable

from c3ls.batch.rewriting import CannotRewrite, Plan, Progress, private_workspace
from c3ls.commands.checker import Checker
from c3ls.commands.options import open_workspace, shown_path
from c3ls.commands.patches import unified_diff
from c3ls.commands.progress import ProgressLine
from c3ls.commands.reports import Place, as_text, printable
from c3ls.jobs import GC_THRESHOLDS, Job, finish
from c3ls.project.workspace import Workspace
from c3ls.project.writing import WriteError, encoded, keep_originals, write_all
from c3ls.text.codes import Code
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Severity
from c3ls.text.uris import path_key

Planner = Callable[[Workspace, str, Progress], Job[Plan]]


def add_common_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", default=".", metavar="FOLDER", help="a project or loose files; by default ."
    )
    parser.add_argument("--diff", action="store_true", help="print the changes as a patch, and write nothing")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def rewrite(parser: argparse.ArgumentParser, options: argparse.Namespace, planner: Planner) -> int:
    """With `--diff`, standard output holds only the patch."""
    progress = ProgressLine(sys.stderr)

    def say(message: str) -> None:
        progress.clear()
        print(printable(message), file=sys.stderr if options.diff else sys.stdout, flush=True)

    if os.path.isfile(options.folder):
        parser.error(f"'{options.folder}' is a file; name its folder, since a change in one file can reach others")
    workspace = open_workspace(parser, options, [options.folder], lambda message: None)
    gc.set_threshold(*GC_THRESHOLDS)
    try:
        plan = finish(planner(workspace, path_key(options.folder), progress.report))
        contents = {path: encoded(path, *texts) for path, texts in sorted(plan.texts.items())}
        copies = None if options.diff else keep_originals(plan.root, contents)
        if not options.diff:
            write_all(contents)
    except (CannotRewrite, WriteError) as error:
        progress.clear()
        print(printable(f"c3ls: {str(error).rstrip('.')}. No file was changed."), file=sys.stderr)
        return 2
    progress.clear()
    for path, each in contents.items() if options.diff else ():
        sys.stdout.buffer.write(unified_diff(shown_path(path), *each))
    sys.stdout.flush()
    say(plan.summary)
    say(f"{'Would change' if options.diff else 'Changed'} {len(contents):,} of {counted(plan.file_count, 'file')}.")
    if copies:
        say(f"Git does not hold all the originals, so they are kept in {copies}")
    return _list_leftovers(private_workspace(workspace, lang_version=plan.target), plan, progress, say)


def _list_leftovers(workspace: Workspace, plan: Plan, progress: ProgressLine, say: Callable[[str], None]) -> int:
    for path, (_, text) in plan.texts.items():
        if workspace.disk.source(path) != text:
            workspace.set_buffer(path, text)
    checker = Checker(workspace, progress, say, with_compiler=False, with_hints=False)
    entries = [
        each
        for each in checker.entries([*plan.configs, *plan.sources])
        if each.problem.severity is Severity.ERROR or each.problem.code in _LEFT_IN_TEMPLATES
    ]
    workspace.files.cache.save()
    for note in plan.notes:
        lines = LineIndex(workspace.disk.source(note.path))
        say(f"{Place(note.path, lines, note.start, note.end)}: note: {note.message}")
    for line in [*as_text(entries, len(plan.sources))][:-1]:
        say(line)
    for warning in plan.warnings:
        say(f"warning: {warning}")
    errors = sum(each.problem.severity is Severity.ERROR for each in entries)
    say(f"{counted(errors, 'error')} left to mend by hand." if errors else "No error is left.")
    gc.freeze()
    return int(bool(errors))


# In a macro or in inactive code these are only warnings, until the code is used.
_LEFT_IN_TEMPLATES = frozenset(
    {Code.WRONG_VERSION, Code.UNKNOWN_NAME, Code.UNKNOWN_MEMBER, Code.UNKNOWN_TYPE, Code.UNKNOWN_MODULE}
    | {Code.TYPE_MISMATCH, Code.INVALID_PROJECT, Code.NOT_CHECKED}
)
