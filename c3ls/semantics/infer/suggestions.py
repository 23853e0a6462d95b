"""Suggestions for a misspelt name."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.facts import Checking
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_LENGTH_SLACK: Final = 2
_SHORTEST_STEM: Final = 3
_SUGGESTIONS_PER_ITEM: Final = 30
# Of more names than this, only the neighbours in the alphabet are compared; so many are looked at on each side.
_FEW_NAMES: Final = 24
_NEIGHBOURS: Final = 2
_LOOKED_AT: Final = 100


class _Spellings:
    """Names in order, from the front and from the back. A slip leaves one end of a name as it was."""

    def __init__(self, names: Iterable[str]) -> None:
        self._forward = sorted([(each.lower(), each) for each in names])
        self._backward = sorted([(lower[::-1], each) for lower, each in self._forward])

    def near(self, name: str, is_wanted: Callable[[str], bool]) -> list[str]:
        if len(self._forward) <= _FEW_NAMES:
            return [each for _, each in self._forward if is_wanted(each)]
        lower = name.lower()
        return _around(self._forward, lower, is_wanted) + _around(self._backward, lower[::-1], is_wanted)


def _around(ordered: Sequence[tuple[str, str]], key: str, is_wanted: Callable[[str], bool]) -> list[str]:
    at, found = bisect_left(ordered, (key, "")), []
    for side in (ordered[at : at + _LOOKED_AT], ordered[max(at - _LOOKED_AT, 0) : at][::-1]):
        left = _NEIGHBOURS
        for _, each in side:
            if left and is_wanted(each):
                found.append(each)
                left -= 1
    return found


_DECLARED: Final = VolatileCache[str, _Spellings]()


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
    alike = [each for each in listed if abs(len(each) - len(name)) <= _LENGTH_SLACK]
    near = {each.lower(): each for each in _Spellings(alike).near(name, bool)}
    matches = [near[each] for each in get_close_matches(name.lower(), near, n=3, cutoff=0.75)]
    fitting = [each for each in matches if each.lower() == name.lower() or each[:1].isupper() == name[:1].isupper()]
    # As `len` for `length`.
    shortened = [
        each for each in listed if len(each) >= _SHORTEST_STEM and len(each) * 2 >= len(name) and name.startswith(each)
    ]
    return next((each for each in fitting + shortened if each != name), None)


def declared_like(db: Database, name: str, is_usable: Callable[[str], bool]) -> list[str]:
    """Module-level names that begin like this one, give or take a swap of the first two letters."""
    lower, declared, found = name.lower(), _DECLARED.of(db), []
    for start in dict.fromkeys((lower[:2], lower[1::-1], lower[:3:2])):
        if start not in declared:
            declared[start] = _Spellings(db.program.names_beginning(start))
        found += declared[start].near(
            name, lambda each: abs(len(each) - len(name)) <= _LENGTH_SLACK and is_usable(each)
        )
    return found
