"""The entry to semantics: the analysis of one item."""

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, summarize

# These register how each kind of node is walked.
from c3ls.semantics import access, calls, compile_time, control, literals, operators, type_syntax  # noqa: F401
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.checks.unused import unused_locals
from c3ls.semantics.conditions import home_world, is_active
from c3ls.semantics.program import Program, World
from c3ls.semantics.toplevel import walk_item
from c3ls.syntax.grammar import split_items
from c3ls.text.problem import Problem, not_checked

_LOOKUP_LIMIT = 100_000


def analyze(program: Program, item: Item) -> Analysis:
    if (kept := program.analyses.get(item)) is not None:
        return kept[0]
    analysis = Analysis(world_of(program, item))
    symbol = _deciding_symbol(item)
    analysis.is_inactive = symbol is not None and is_active(program.world, symbol) is False
    _walk(analysis, item)
    if item.parsed.errors:
        analysis.problems = [each for each in analysis.problems if not _follows_from_syntax(item, each)]
    else:
        analysis.problems += unused_locals(item, analysis)
    program.keep_analysis(item, analysis)
    return analysis


def analyze_draft(program: Program, item: Item, text: bytes, focus: int = 0) -> tuple[Item, Analysis]:
    """Another text in the item's place, such as one with a dummy name at the cursor. The program is left as it was."""
    starts, headers = split_items(text)
    header = headers[0] if len(starts) == 1 else 0
    draft = Item(item.file, item.start, text, header, summarize(text, header, item.file.version))
    draft.sections = item.sections
    analysis = Analysis(world_of(program, item), focus=focus)
    try:
        _walk(analysis, draft)
    finally:
        program.forget(draft)
    return draft, analysis


def world_of(program: Program, item: Item) -> World:
    """The platform that the item is read for: the program's own, unless the item is inactive there."""
    symbol = _deciding_symbol(item)
    return program.world if symbol is None else home_world(program.world, symbol)


def _deciding_symbol(item: Item) -> Symbol | None:
    """Of declarations that share an item, one without a condition keeps it active."""
    return min(item.declarations, key=lambda each: each.flags & Flag.CONDITIONAL, default=item.sections[-1].declaration)


def _walk(analysis: Analysis, item: Item) -> None:
    if len(analysis.world.lookups) > _LOOKUP_LIMIT:
        analysis.world.lookups.clear()
    try:
        walk_item(analysis, item)
    except RecursionError:
        start = item.symbols[0].start if item.symbols else 0
        analysis.problems = [not_checked("declaration", "it is nested too deeply", start, start + 1)]


def _follows_from_syntax(item: Item, problem: Problem) -> bool:
    """Whether it stands on a broken line, or is about a name that such a line may have meant to declare."""
    text = item.text
    for error in item.parsed.errors:
        start, end = text.rfind(b"\n", 0, error.start) + 1, text.find(b"\n", error.end)
        end = len(text) if end < 0 else end
        if problem.start <= end and problem.end >= start:
            return True
        if problem.code == "unknown-name" and text.find(text[problem.start : problem.end], start, end) >= 0:
            return True
    return False
