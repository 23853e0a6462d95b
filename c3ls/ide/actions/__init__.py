"""Code actions: the fixes for the findings in a range, and the rewrites that apply there."""

from collections.abc import Collection, Iterator

from c3ls.ide.actions import importing
from c3ls.ide.actions.action import Action, Purpose
from c3ls.ide.actions.interfaces import add_methods
from c3ls.ide.actions.optionals import handle_optional
from c3ls.ide.actions.spellings import is_respelling, respell_file
from c3ls.ide.actions.switches import MISSING_CASE, fill_cases
from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.text.problem import Problem, Severity

_FIXERS = {
    "missing-import": importing.add_import,
    "missing-interface-method": add_methods,
    "unhandled-optional": handle_optional,
}
# A selection may cover a whole file, and a menu cannot.
_MOST_PROBLEMS = 30


def code_actions(
    program: Program, file: SourceFile, start: int, end: int, wanted: Collection[Purpose] | None = None
) -> Job[list[Action]]:
    """Actions on the whole file come when they are `wanted` by name, or when the range is on their subject."""
    problems = yield from file_problems(program, file)
    here = _problems_at(file, problems, start, end)
    actions: list[Action] = []
    if wanted is None or Purpose.FIX in wanted or Purpose.REWRITE in wanted:
        for problem in here:
            actions += _fixes(program, file, problem, problems)
            yield
        actions += fill_cases(program, file, start, problems)
    is_on_imports = any(symbol.kind is Kind.IMPORT for symbol in file.item_at(start).symbols)
    if is_on_imports if wanted is None else Purpose.ORGANISE_IMPORTS in wanted:
        actions += importing.organise(file, problems)
    title = f"Rewrite the whole file in the spelling of C3 {program.version.label}"
    respelt = next(filter(is_respelling, here), None) if sum(map(is_respelling, problems)) > 1 else None
    is_fix_all = wanted is not None and Purpose.FIX_ALL in wanted
    if (respelt or is_fix_all) and (edits := (yield from respell_file(program, file, problems))):
        actions.append(Action(title, edits, Purpose.FIX_ALL) if is_fix_all else Action(title, edits, problem=respelt))
    unique = {(each.title, tuple(each.edits)): each for each in actions if wanted is None or each.purpose in wanted}
    return list(unique.values())


def _problems_at(file: SourceFile, problems: list[Problem], start: int, end: int) -> list[Problem]:
    """Those that the range touches; if that is no more than hints, its line's too: a cursor is seldom on the word."""
    touched = [each for each in problems if each.start <= end and start <= each.end and each.code != "inactive-code"]
    if all(each.severity is Severity.HINT for each in touched):
        line = file.lines.line_of(start)
        first, last = file.lines.starts[line], file.lines.line_end(line)
        beside = [each for each in problems if first <= each.start <= last]
        touched += [each for each in beside if each.severity is not Severity.HINT] if touched else beside
    return touched[:_MOST_PROBLEMS]


def _fixes(program: Program, file: SourceFile, problem: Problem, problems: list[Problem]) -> Iterator[Action]:
    for fix in problem.fixes:
        yield Action(fix.title, list(fix.edits), problem=problem, is_preferred=len(problem.fixes) == 1)
    if problem.code in _FIXERS:
        yield from _FIXERS[problem.code](program, file, problem)
    elif problem.code == importing.UNUSED_IMPORT:
        yield from importing.remove_unused(file, problem, problems)
    elif problem.code == MISSING_CASE:
        yield from fill_cases(program, file, problem.start, problems)
