"""Suggestions for a misspelt name."""

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.symbols import SymbolTable
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_LENGTH_SLACK: Final = 2
_SHORTEST_STEM: Final = 3
_SUGGESTIONS_PER_ITEM: Final = 30


def report_unknown(
    cx: InferenceContext,
    code: Code,
    message: str,
    node: ast.Name,
    candidates: Callable[[], Iterable[str]],
    least: Checking = Checking.TEMPLATE,
) -> None:
    """`candidates` is called only if someone will see the message."""
    out = cx.out
    finding = out.report(code, message, node.token)
    finding.least = least
    is_seen = out.checking >= least and len(out.findings) <= _SUGGESTIONS_PER_ITEM
    is_draft = out.analysis is not None and out.analysis.focus is not None
    if is_seen and not is_draft and (meant := closest(node.text, candidates())):
        finding.message += f"; did you mean '{meant}'?"
        finding.fixes = (replacement(node, meant),)


def replacement(node: ast.Name, spelling: str) -> Fix:
    return Fix(f"Change to '{spelling}'", (Edit(node.name_start, node.name_end, spelling),))


def closest(name: str, candidates: Iterable[str]) -> str | None:
    listed = sorted(candidates)
    near = {each.lower(): each for each in listed if abs(len(each) - len(name)) <= _LENGTH_SLACK}
    matches = [near[each] for each in get_close_matches(name.lower(), near, n=3, cutoff=0.75)]
    fitting = [each for each in matches if each.lower() == name.lower() or each[:1].isupper() == name[:1].isupper()]
    # As `len` for `length`.
    shortened = [
        each for each in listed if len(each) >= _SHORTEST_STEM and len(each) * 2 >= len(name) and name.startswith(each)
    ]
    return next((each for each in fitting + shortened if each != name), None)


def declared_like(program: SymbolTable, name: str) -> list[str]:
    """Module-level names that begin like this one, give or take a swap of the first two letters."""
    lower = name.lower()
    beginnings = dict.fromkeys((lower[:2], lower[1::-1], lower[:3:2]))
    like = [each for start in beginnings for each in program.names_beginning(start)]
    return [each for each in like if abs(len(each) - len(name)) <= _LENGTH_SLACK]
