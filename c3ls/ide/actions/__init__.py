"""Code actions: lists the quick fixes and refactorings of a range, and tries each on a copy before it is made."""

from collections.abc import Collection, Iterator
from enum import IntEnum, auto
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from c3ls.ide.actions.assist import REFACTORINGS, Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.fixes.ignore_finding import IGNORE_TITLE
from c3ls.ide.actions.fixes.remove_imports import organize_imports
from c3ls.ide.actions.fixes.upgrade_file import is_upgradable, upgrade_file
from c3ls.ide.actions.registry import FIXES, FIXES_REPLACING_SUGGESTIONS, REFACTORINGS_BY_KIND
from c3ls.ide.actions.support.layout import comments_in
from c3ls.ide.actions.support.placement import check_is_not_quoted
from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.common.trial import Mode, Trial, UnsafeEditError, place
from c3ls.ide.diagnostics.file import file_problems
from c3ls.ide.navigation.search import items_spelling
from c3ls.index.source import Item
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity

# A selection may cover a whole file, and a menu cannot.
_MOST_PROBLEMS = 30
# In a longer function, the graph that a refactoring needs waits until the user asks for one.
_LONG_ITEM_BYTES = 3000


class Effort(IntEnum):
    """How much is done while listing. The rest waits until the user picks an assist."""

    LIGHT_BULB = auto()  # no trial, and no search of the workspace
    FIXES = auto()  # the trial of all but refactorings
    MENU = auto()  # the trial of all but those that change a declaration for its users
    COMPLETE = auto()


# The effort from which an assist that searches the workspace is built while listing, if it is not only on resolve.
_SEARCHES_FROM = {AssistKind.INLINE: Effort.MENU, AssistKind.FIX_ALL: Effort.LIGHT_BULB}


class ListedAssist(NamedTuple):
    assist: Assist
    change: SourceChange | None = None  # if it has passed the trial
    disabled: str = ""  # the reason


def list_assists(
    context: AssistContext, kinds: Collection[AssistKind] | None, effort: Effort
) -> Job[list[ListedAssist]]:
    """The likeliest first. Actions on the whole file come if `kinds` names them, or if the range is on imports."""
    listed, seen = [], []
    for assist in (yield from _candidates(context, kinds)):
        if effort < Effort.MENU and assist.kind in REFACTORINGS and len(context.item.text) > _LONG_ITEM_BYTES:
            listed.append(ListedAssist(assist))
            continue
        try:
            change = assist.build()
            if not isinstance(change, SourceChange):
                if effort < _SEARCHES_FROM.get(assist.kind, Effort.COMPLETE):
                    listed.append(ListedAssist(assist))
                    continue
                change = yield from change
            if (assist.title, change.edits) in seen or not change.edits:
                continue
            seen.append((assist.title, change.edits))
            _check_edits(context, assist, change)
            least = Effort.MENU if assist.kind in REFACTORINGS else Effort.FIXES
            if effort >= least:
                yield from _try(context, assist, change)
            listed.append(ListedAssist(assist, change if effort >= least else None))
        except UnsafeEditError as reason:
            listed.append(ListedAssist(assist, disabled=str(reason)))
        yield
    return listed


def resolve_assist(
    context: AssistContext, kind: AssistKind, title: str, problem_start: int | None
) -> Job[SourceChange]:
    """The edits of an assist that was listed for this range and this text."""
    for assist in (yield from _candidates(context, [kind])):
        if assist.title == title and (assist.problem.start if assist.problem else None) == problem_start:
            built = assist.build()
            change = built if isinstance(built, SourceChange) else (yield from built)
            _check_edits(context, assist, change)
            yield from _try(context, assist, change)
            return change
    raise UnsafeEditError("The code has changed since this action was offered.")


def _candidates(context: AssistContext, kinds: Collection[AssistKind] | None) -> Job[list[Assist]]:
    context.problems = context.shown((yield from file_problems(context.program, context.file)))
    here = _problems_at(context)
    found: list[Assist] = []
    if kinds is None or AssistKind.QUICK_FIX in kinds:
        found += context.outside_fixes(context, here)
        for problem in here:
            found += quick_fixes(context.at(problem), problem)
            yield
        found.sort(key=lambda each: each.title.startswith(IGNORE_TITLE))
        if sum(map(is_upgradable, context.problems)) > 1 and (outdated := next(filter(is_upgradable, here), None)):
            found.append(upgrade_file(context, AssistKind.QUICK_FIX, outdated))
    for kind, refactorings in REFACTORINGS_BY_KIND.items():
        for refactoring in refactorings if kinds is None or kind in kinds else ():
            found += _offered(refactoring(context))
            yield
    is_on_imports = any(symbol.kind is Kind.IMPORT for symbol in context.item.symbols)
    if is_on_imports if kinds is None else AssistKind.ORGANIZE_IMPORTS in kinds:
        found += organize_imports(context)
    if kinds is not None and AssistKind.FIX_ALL in kinds:
        found.append(upgrade_file(context, AssistKind.FIX_ALL))
    return [each for each in found if kinds is None or each.kind in kinds]


def _problems_at(context: AssistContext) -> list[Problem]:
    """Those that the range touches. If these are only hints, also the errors of its line: a cursor is seldom exact."""
    lines, start, end = context.file.lines, context.item.start + context.start, context.item.start + context.end
    problems = [each for each in context.problems if each.code != Code.INACTIVE_CODE]
    touched = [each for each in problems if each.start <= end and start <= each.end]
    if all(each.severity is Severity.HINT for each in touched):
        line = lines.line_of(start)
        beside = [each for each in problems if lines.starts[line] <= each.start <= lines.line_end(line)]
        touched += [each for each in beside if each.severity is not Severity.HINT] if touched else beside
    return sorted(touched, key=lambda each: each.severity)[:_MOST_PROBLEMS]


def quick_fixes(context: AssistContext, problem: Problem) -> list[Assist]:
    """The diagnostic's own suggestions come first, unless a fix that knows better replaces them."""
    suggested = [
        Assist(
            fix.title,
            AssistKind.QUICK_FIX,
            partial(SourceChange.of, context.file, fix.edits),
            problem,
            is_preferred=len(problem.fixes) == 1,
            may_reveal_errors=True,
            safety=fix.safety,
        )
        for fix in problem.fixes
    ]
    better = [
        each for fix in FIXES_REPLACING_SUGGESTIONS.get(problem.code, ()) for each in _offered(fix(context, problem))
    ]
    if better:
        return better
    return suggested + [each for fix in FIXES.get(problem.code, ()) for each in _offered(fix(context, problem))]


def _offered(assists: Iterator[Assist]) -> list[Assist]:
    """Code that is too incomplete to tell whether an assist applies gets none."""
    found = []
    try:
        for assist in assists:
            found.append(assist)
    except UnsafeEditError:
        pass
    return found


def _check_edits(context: AssistContext, assist: Assist, change: SourceChange) -> None:
    for file, edits in change.edits.items():
        if file.is_library:
            raise UnsafeEditError(f"This would change a library, at {place(file, edits[0].start)}.")
        for one, other in pairwise(sorted(edits, key=lambda each: (each.start, each.end))):
            if one.end > other.start:
                raise UnsafeEditError(f"The code at {place(file, other.start)} would have to change in two ways.")
    if assist.kind in REFACTORINGS:
        _check_comments(change)
        _check_quotes(context, assist, change)


def _check_quotes(context: AssistContext, assist: Assist, change: SourceChange) -> None:
    spans: dict[Item, list[tuple[int, int]]] = {}
    # A rewrite may move or label a whole argument, so only what lies well inside one counts.
    margin = int(assist.kind is AssistKind.REWRITE)
    for file, edits in change.edits.items():
        for edit in edits if file.path in context.program.files else ():
            item = file.item_at(edit.start)
            spans.setdefault(item, []).append((edit.start - item.start - margin, edit.end - item.start + margin))
    for item, changed in spans.items():
        check_is_not_quoted(ItemView(context.program, item), changed)


def _check_comments(change: SourceChange) -> None:
    written = " ".join(" ".join(each.text for edits in change.edits.values() for each in edits).split())
    for file, edits in change.edits.items():
        for edit in [each for each in edits if b"/" in file.text[each.start : each.end]]:
            item = file.item_at(edit.start)
            for comment in comments_in(item.parsed.root, edit.start - item.start, edit.end - item.start):
                if " ".join(item.parsed.text_of(comment).split()) not in written:
                    raise UnsafeEditError(
                        f"The comment at {place(file, item.start + comment.start_byte)} would be lost."
                    )


def _try(context: AssistContext, assist: Assist, change: SourceChange) -> Job[None]:
    for program in change.programs or [context.program] if assist.is_tried else ():
        own_files, dependents = [each for each in program.files.values() if not each.is_library], list[Item]()
        for name in change.changed_names:
            dependents += yield from items_spelling(own_files, name)
        yield from Trial(program, change, Mode.REPAIR if assist.may_reveal_errors else Mode.EDIT).run(dependents)
