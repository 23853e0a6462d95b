"""Favours names that share words with the code at the cursor: in `fn open_socket`, `sys_open_socket` is likely."""

import heapq
import re
from collections.abc import Iterable
from functools import lru_cache

from c3ls.ide.completion.cursor import Cursor
from c3ls.syntax.spelling import words_of

_NAME = re.compile(rb"\b[A-Za-z_]\w{2,}")
_REACH_BYTES = 400
_NAMES_PER_LINE = 5
_OWN_LINE, _DECLARATION, _LINE_ABOVE = 60.0, 45.0, 35.0
# One shared word is often chance, so fewer than this many count only in part.
_ENOUGH_SHARED = 3
# The overlap of a name with itself. It is below 1 because a repeat is also scored as a use.
_REPEAT = 0.6


@lru_cache(maxsize=16_384)
def _words(name: str) -> frozenset[str]:
    return frozenset(words_of(name))


class SimilarNames:
    def __init__(self, cursor: Cursor) -> None:
        text, end = cursor.item.text, cursor.path_start
        lines = [b"", *text[max(end - _REACH_BYTES, 0) : end].split(b"\n")]
        groups = (
            (_LINE_ABOVE, [each.decode() for each in _NAME.findall(lines[-2])[-_NAMES_PER_LINE:]]),
            (_DECLARATION, [each.name for each in cursor.item.declarations[-1:]]),
            (_OWN_LINE, [each.decode() for each in _NAME.findall(lines[-1])[-_NAMES_PER_LINE:]]),
        )
        weights = {name: weight for weight, names in groups for name in names}
        self._anchors = [(name, _words(name), weight) for name, weight in weights.items()]
        self._all_words = frozenset[str]().union(*(words for _, words, _ in self._anchors))

    def points(self, name: str) -> float:
        words, best = _words(name), 0.0
        if self._all_words.isdisjoint(words):
            return best
        for anchor, others, weight in self._anchors:
            if (shared := len(words & others)) and not (anchor == name and weight == _DECLARATION):
                overlap = _REPEAT if anchor == name else shared / (len(words) + len(others) - shared)
                best = max(best, weight * overlap**2 * min(shared / _ENOUGH_SHARED, 1.0))
        return best

    def best_of(self, names: Iterable[str], count: int) -> list[str]:
        related = [name for name in names if len(self._all_words & _words(name)) > 1]
        return heapq.nlargest(count, related, key=self.points)
