"""All findings in one file."""

import logging
import os
from collections.abc import Collection
from contextlib import suppress

from c3ls.ide.diagnostics.library_changes import with_successor
from c3ls.ide.diagnostics.repeats import without_repeats
from c3ls.ide.diagnostics.unfinished_lines import blame_unfinished_lines
from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.lints.ignore_comments import without_ignored
from c3ls.lints.run import lint_item, would_take_long
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.file_findings import file_findings
from c3ls.semantics.generic_instances import has_instances, instance_errors
from c3ls.semantics.pausing import prepare
from c3ls.semantics.program import Program
from c3ls.syntax.problems import syntax_problems
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity, not_checked

log = logging.getLogger(__name__)


def file_problems(program: Program, file: SourceFile, put_off: list[Item] | None = None) -> Job[list[Problem]]:
    """In file offsets and in order. Items that have not changed cost almost nothing.

    Given `put_off`, it lists there the functions whose lints would hold up a keystroke, and leaves those out.
    """
    found: list[Problem] = []
    analyses: dict[Item, Analysis] = {}
    for item in file.items:
        kept = program.analyses.get(item)
        if kept is None or item.syntax_problems is None:
            yield from prepare_item(program, item)
            analysis = analyses[item] = _check(program, item)
            yield
        else:
            analysis = analyses[item] = kept[0]
        of_instances = (yield from _of_instances(program, item, analysis)) if has_instances(program, item) else []
        if item.syntax_problems or analysis.problems or of_instances:
            found += [problem.shifted(item.start) for problem in _merged(item, analysis, of_instances)]
        if put_off is not None and would_take_long(program, item, analysis):
            put_off.append(item)
        else:
            lints = yield from lint_item(program, item, analysis)
            found += [problem.shifted(item.start) for problem in lints.problems]
    found += yield from file_findings(program, file, analyses)
    found = without_repeats(file.path, sorted(found, key=lambda problem: problem.start))
    return without_ignored(program, file, found, with_hints=True, unlinted=put_off or ())


def check_item(
    program: Program, item: Item, *, may_pause: bool
) -> Job[tuple[Analysis, list[Problem], Collection[Item]]]:
    """Its analysis, its own findings in its own offsets, and the other items whose bodies those rest on."""
    if may_pause:
        yield from prepare_item(program, item)
    analysis = _check(program, item)
    lints = yield from lint_item(program, item, analysis, may_pause=may_pause)
    of_instances = (yield from _of_instances(program, item, analysis)) if has_instances(program, item) else []
    return analysis, [*_merged(item, analysis, of_instances), *lints.problems], lints.bodies_read


def _syntax_problems(item: Item, *, is_checked: bool) -> list[Problem]:
    return syntax_problems(item.parsed, is_interface_file=item.file.is_interface, is_checked=is_checked)


def _of_instances(program: Program, item: Item, analysis: Analysis) -> Job[list[Problem]]:
    """A failure costs these findings alone."""
    try:
        return (yield from instance_errors(program, item, analysis))
    except Exception:
        if os.environ.get("C3LS_STRICT"):
            raise
        log.exception("Checking the instances of %s at byte %d failed", item.file.path, item.start)
        return []


def _merged(item: Item, analysis: Analysis, of_instances: list[Problem]) -> list[Problem]:
    """One mistake gives one error."""
    of_syntax = item.syntax_problems or ()
    if not analysis.is_checked and any(each.severity is Severity.ERROR for each in of_syntax):
        of_syntax = _syntax_problems(item, is_checked=False)
    # In code that c3c may leave unchecked, another version's spelling is only a warning.
    errors = [each for each in of_syntax if each.severity is Severity.ERROR or each.code == Code.WRONG_VERSION]
    confirmed = {each.start for each in of_instances}
    found = [each for each in analysis.problems if each.start not in confirmed or each.severity is Severity.HINT]
    apart = [
        each for each in found + of_instances if not any(e.start <= each.end and each.start <= e.end for e in errors)
    ]
    apart = [with_successor(item, analysis, each) for each in apart]
    return [*of_syntax, *blame_unfinished_lines(item, analysis, apart)]


def prepare_item(program: Program, item: Item) -> Job[None]:
    # `_check` meets the same failure, and reports it.
    with suppress(Exception):
        yield from prepare(program, item)


def _check(program: Program, item: Item) -> Analysis:
    """A failure costs the findings of this item alone."""
    try:
        if item.syntax_problems is None:
            item.syntax_problems = _syntax_problems(item, is_checked=True)
        return analyze(program, item)
    except RecursionError:
        reason = "it is nested too deeply"
    except Exception as error:
        if os.environ.get("C3LS_STRICT"):
            raise
        log.exception("Checking %s at byte %d failed", item.file.path, item.start)
        reason = f"c3ls failed on it ({type(error).__name__}); the log has the details"
    start = item.symbols[0].start if item.symbols else 0
    end = start + (len(item.symbols[0].name) if item.symbols else 0)
    problem = not_checked("declaration", reason, start, end)
    item.syntax_problems = item.syntax_problems or ()
    analysis = Analysis(program.db)
    analysis.problems = [problem]
    program.forget(item)
    program.keep_analysis(item, analysis)
    return analysis


def unreadable(reason: str) -> Problem:
    return not_checked("file", reason, 0, 0, Severity.WARNING)
