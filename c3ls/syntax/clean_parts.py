"""Spares a long declaration's unchanged statements the syntax rules, which found nothing in them before."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Final

from tree_sitter import Node

from c3ls.syntax.parsed import Parsed
from c3ls.text.problem import Problem

_LARGEST_PART: Final = 4_000
# Each span that is checked costs a descent from the root, so close ones are joined.
_SMALLEST_GAP: Final = 2_000
# A generated list is not worth a step for each value.
_MOST_CHILDREN: Final = 5_000
_DEEPEST: Final = 200

Span = tuple[int, int]


class Parts:
    """A tree cut into subtrees of a few kilobytes.

    A part's key covers all that a rule reads around a node: its text, its neighbours' text and its parent's kind.
    """

    def __init__(self, parsed: Parsed) -> None:
        self._parsed = parsed
        found = list(_parts(parsed.root, 0))
        text = parsed.text
        self._ends = [end for _, end in found[:-1]] + [len(text)]
        edges = [0, 0, *self._ends]
        digests = [0, *(hash((kind, text[edges[at + 1] : edges[at + 2]])) for at, (kind, _) in enumerate(found)), 0]
        self._keys = [hash((digests[at], digests[at + 1], digests[at + 2])) for at in range(len(found))]

    def to_check(self) -> list[Span]:
        spans: list[Span] = []
        clean, start = self._parsed.clean_parts, 0
        for key, end in zip(self._keys, self._ends, strict=True):
            if key not in clean:
                first = spans.pop()[0] if spans and start - spans[-1][1] < _SMALLEST_GAP else start
                spans.append((first, end))
            start = end
        return spans

    def remember(self, problems: list[Problem]) -> None:
        """Some rules hold back while the text has a syntax error, so their silence then shows nothing."""
        if not self._parsed.repairs:
            clean = set(self._keys)
            for problem in problems:
                first, last = bisect_left(self._ends, problem.start), bisect_left(self._ends, problem.end)
                clean.difference_update(self._keys[max(first - 1, 0) : last + 2])
            self._parsed.clean_parts = frozenset(clean)


def _parts(node: Node, depth: int) -> Iterator[tuple[int, int]]:
    """For each part, the kind of its parent and its end."""
    kind = node.kind_id
    for child in node.children:
        start, end = child.byte_range
        if end - start > _LARGEST_PART and 0 < child.child_count < _MOST_CHILDREN and depth < _DEEPEST:
            yield from _parts(child, depth + 1)
        else:
            yield kind, end
