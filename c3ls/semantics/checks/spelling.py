"""Suggestions for a misspelt name."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import chain
from typing import Any

from tree_sitter import Node

from c3ls.semantics.frame import Frame, Trust
from c3ls.semantics.program import World
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_LENGTH_SLACK = 2
_SHORTEST_STEM = 3
_SUGGESTIONS_PER_ITEM = 30


def report_unknown(
    frame: Frame, code: str, message: str, node: Node, candidates: Iterable[str], **details: Any
) -> None:
    """`candidates` is read only if someone will see the message."""
    name, fixes = frame.text(node), []
    analysis = frame.analysis
    is_seen = analysis is not None and analysis.focus is None and len(analysis.problems) < _SUGGESTIONS_PER_ITEM
    if is_seen and frame.trust > Trust.MUTED and (meant := closest(name, candidates)):
        message += f"; did you mean '{meant}'?"
        fixes.append(replacement(node, meant))
    frame.report(code, message, node, fixes=tuple(fixes), **details)


def replacement(node: Node, spelling: str) -> Fix:
    return Fix(f"Change to '{spelling}'", (Edit(*node.byte_range, spelling),))


def closest(name: str, candidates: Iterable[str]) -> str | None:
    listed = sorted(candidates)
    near = {each.lower(): each for each in listed if abs(len(each) - len(name)) <= _LENGTH_SLACK}
    matches = [near[each] for each in get_close_matches(name.lower(), near, n=3, cutoff=0.75)]
    fitting = (each for each in matches if each.lower() == name.lower() or each[:1].isupper() == name[:1].isupper())
    # As `len` for `length`.
    shortened = (
        each for each in listed if len(each) >= _SHORTEST_STEM and len(each) * 2 >= len(name) and name.startswith(each)
    )
    return next((each for each in chain(fitting, shortened) if each != name), None)


def declared_like(world: World, name: str) -> list[str]:
    """Module-level names that begin like this one, give or take a swap of the first two letters."""
    lower = name.lower()
    beginnings = dict.fromkeys((lower[:2], lower[1::-1], lower[:3:2]))
    like = (each for start in beginnings for each in world.program.names_beginning(start))
    return [each for each in like if abs(len(each) - len(name)) <= _LENGTH_SLACK]
