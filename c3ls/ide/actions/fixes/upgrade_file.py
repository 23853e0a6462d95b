"""Rewrites a whole file into the spelling of its project's version of C3."""

import re
from collections.abc import Iterable

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.formatting.difference import edits_between
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze, analyze_draft
from c3ls.semantics.program import Program
from c3ls.syntax.problems import syntax_problems
from c3ls.text.codes import Code
from c3ls.text.edits import Edit, apply_edits
from c3ls.text.problem import Problem

_FAULT_AFTER_TYPE = re.compile(rb"\._*[A-Z]")
_CODES = (Code.WRONG_VERSION, Code.DEPRECATED_SYNTAX)
# Rewrites can overlap, and one can reveal the next, so they are applied in rounds.
_ROUNDS = 8


def is_upgradable(problem: Problem) -> bool:
    return problem.code in _CODES and bool(problem.fixes)


def upgrade_file(context: AssistContext, kind: AssistKind, problem: Problem | None = None) -> Assist:
    def build() -> Job[SourceChange]:
        edits = yield from _edits(context.program, context.file, context.problems)
        return SourceChange().in_file(context.file, *edits)

    title = f"Rewrite the whole file in the spelling of C3 {context.program.version.label}"
    return Assist(title, kind, build, problem, may_reveal_errors=True)


def _edits(program: Program, file: SourceFile, problems: list[Problem]) -> Job[list[Edit]]:
    by_item: dict[Item, list[Problem]] = {}
    for problem in filter(is_upgradable, problems):
        item = file.item_at(problem.start)
        if not _is_shared_fault_type(program, item):
            by_item.setdefault(item, []).append(problem.shifted(-item.start))
    removed_types = {each for item, found in by_item.items() for each in item.symbols if _becomes_faultdef(each, found)}
    edits = []
    for item in file.items if removed_types else by_item:
        text, found = item.text, by_item.get(item, [])
        if prefixes := _fault_prefixes(program, item, removed_types):
            text = apply_edits(text, prefixes)
            found = _problems_in(program, item, text)
        for _ in range(_ROUNDS):
            if not (compatible := _compatible(found)):
                break
            text = apply_edits(text, compatible)
            found = _problems_in(program, item, text)
            yield
        if text != item.text:
            edits += [each.shifted(item.start) for each in (yield from edits_between(item.text, text))]
    return edits


def _is_shared_fault_type(program: Program, item: Item) -> bool:
    """Its uses in other files would break, so it is left to `c3ls upgrade`."""
    names = {each.name.encode() for each in item.symbols if each.kind is Kind.FAULT_TYPE}
    others = [each for each in program.files.values() if each is not item.file and not each.is_library] if names else []
    return any(other.mentions(names) for file in others for other in file.items)


def _problems_in(program: Program, item: Item, text: bytes) -> list[Problem]:
    draft, analysis = analyze_draft(program, item, text)
    found = [*syntax_problems(draft.parsed), *analysis.problems]
    draft.drop_tree()
    return found


def _becomes_faultdef(symbol: Symbol, problems: list[Problem]) -> bool:
    edits = (edit for problem in problems for edit in problem.fixes[0].edits)
    return symbol.kind is Kind.FAULT_TYPE and any(edit.start <= symbol.start < edit.end for edit in edits)


def _fault_prefixes(program: Program, item: Item, removed_types: set[Symbol]) -> list[Edit]:
    """Takes the `Err.` off `Err.BAD`, for the fault types that are about to go."""
    if not any(each.name.encode() in item.text for each in removed_types):
        return []
    references = analyze(program, item).references.values()
    named = (each for each in references if each.symbol in removed_types)
    return [Edit(each.start, each.end + 1, "") for each in named if _FAULT_AFTER_TYPE.match(item.text, each.end)]


def _compatible(problems: Iterable[Problem]) -> list[Edit]:
    """The edits of as many fixes as do not touch each other."""
    chosen: list[Edit] = []
    touched: set[int] = set()
    for problem in filter(is_upgradable, problems):
        edits = problem.fixes[0].edits
        offsets = {offset for each in edits for offset in range(each.start, each.end + 1)}
        if touched.isdisjoint(offsets):
            chosen += edits
            touched |= offsets
    return chosen
