"""How much the code around the cursor uses each name."""

import re
from collections import Counter
from math import log2

# A name keeps the dot or the last path segment before it. Comments and strings match without one.
_USE = re.compile(rb'//.*|"(?:[^"\\\n]|\\.)*+"|((?:[a-z_]\w*+::(?!\w++::)|\.)?[@$#]?[A-Za-z_]\w*+)')
# Bytes before and after the cursor, and the weight of a use within them. Fixed windows bound the cost.
_WINDOWS = ((400, 200, 2.0), (3000, 1000, 1.0), (16000, 8000, 0.3))
_POINTS_PER_DOUBLING = 5.0


class NearbyUses:
    def __init__(self, text: bytes, start: int, end: int) -> None:
        """The word from `start` to `end` is the one being typed, and does not count."""
        self.weights: dict[str, float] = {}
        for before, after, weight in _WINDOWS:
            first = text.rfind(b"\n", max(start - 2 * before, 0), max(start - before, 0)) + 1 or max(start - before, 0)
            last = text.find(b"\n", end + after, end + 2 * after)
            last = end + after if last < 0 else last
            counts = Counter(_USE.findall(text, first, start) + _USE.findall(text, end, last))
            del counts[b""]
            for word, count in counts.items():
                spelt = word.decode()
                self.weights[spelt] = self.weights.get(spelt, 0.0) + weight * count
                if "::" in spelt:
                    segment = spelt[: spelt.index("::") + 2]
                    self.weights[segment] = self.weights.get(segment, 0.0) + weight * count
            start, end = first, last

    def points(self, spelling: str) -> float:
        """For `name`, `.name`, `segment::name` or `segment::`."""
        weight = self.weights.get(spelling)
        return 0.0 if weight is None else 2.0 + _POINTS_PER_DOUBLING * log2(1.0 + min(weight, 15.0))
