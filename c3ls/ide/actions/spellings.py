"""Rewrites a whole file into the spelling of its project's version of C3."""

from collections.abc import Iterable

from c3ls.ide.formatting.difference import edits_between
from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze_draft
from c3ls.semantics.program import Program
from c3ls.syntax.problems import syntax_problems
from c3ls.text.edits import Edit, apply_edits
from c3ls.text.problem import Problem

_CODES = ("wrong-version", "deprecated-syntax")
# One rewrite can lie inside another, or bring the next to light.
_ROUNDS = 8


def is_respelling(problem: Problem) -> bool:
    return problem.code in _CODES and bool(problem.fixes)


def respell_file(program: Program, file: SourceFile, problems: list[Problem]) -> Job[list[Edit]]:
    by_item: dict[Item, list[Problem]] = {}
    for problem in filter(is_respelling, problems):
        item = file.item_at(problem.start)
        by_item.setdefault(item, []).append(problem.shifted(-item.start))
    edits = []
    for item, found in by_item.items():
        text = item.text
        for _ in range(_ROUNDS):
            if not (compatible := _compatible(found)):
                break
            text = apply_edits(text, compatible)
            draft, analysis = analyze_draft(program, item, text)
            found = [*syntax_problems(draft.parsed), *analysis.problems]
            draft.drop_tree()
            yield
        edits += [each.shifted(item.start) for each in (yield from edits_between(item.text, text))]
    return edits


def _compatible(problems: Iterable[Problem]) -> list[Edit]:
    """The edits of as many fixes as do not touch each other."""
    chosen: list[Edit] = []
    touched: set[int] = set()
    for problem in filter(is_respelling, problems):
        edits = problem.fixes[0].edits
        offsets = {offset for each in edits for offset in range(each.start, each.end + 1)}
        if touched.isdisjoint(offsets):
            chosen += edits
            touched |= offsets
    return chosen
