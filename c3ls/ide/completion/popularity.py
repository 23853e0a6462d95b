"""How often the whole program, libraries included, spells each `module::name` and `.method`."""

import re
from collections import Counter
from math import log2

from c3ls.index.source import SourceFile
from c3ls.semantics.program import Program

# A pattern is fast only with a fixed first character, so the segment before `::` is matched in the reversed text.
_METHOD_CALL = re.compile(rb"(\.@?[a-z_]\w*+)\(")
_QUALIFIED_NAME = re.compile(rb"::(@?\w*+\(?)")
_SEGMENT_REVERSED = re.compile(rb"::(\w*+)")
# Of the user's files, and again of the libraries'. A sample this large ranks as well as the whole.
_BUDGET_BYTES = 4_000_000
_LIBRARY_WEIGHT = 0.5
_POINTS_PER_DOUBLING = 1.5
_MOST_POINTS = 10.0
# A library checks for its own faults and constants far more often than its users do.
_CALL_WEIGHT = 8.0


def _count(text: bytes, weight: float) -> dict[bytes, float]:
    segments = reversed(_SEGMENT_REVERSED.findall(text[::-1]))
    paths = Counter(zip(segments, _QUALIFIED_NAME.findall(text), strict=False))
    counts = {name: weight * count for name, count in Counter(_METHOD_CALL.findall(text)).items()}
    for (segment, name), count in paths.items():
        spelling = segment[::-1] + b"::" + name.removesuffix(b"(")
        counts[spelling] = counts.get(spelling, 0.0) + weight * count * (1.0 if name[-1:] == b"(" else 1 / _CALL_WEIGHT)
    return counts


class Popularity:
    def __init__(self) -> None:
        self._counted: dict[SourceFile, bytes] = {}  # the text that each file's share of the totals comes from
        self._totals: dict[bytes, float] = {}

    def update(self, program: Program, edited: SourceFile) -> None:
        """The edited file is left out: it changes with each key, and `NearbyUses` covers it."""
        wanted, spent = {}, {False: 0, True: 0}
        for file in program.files.values():
            if file is not edited and spent[file.is_library] + len(file.text) <= _BUDGET_BYTES:
                spent[file.is_library] += len(file.text)
                wanted[file] = file.text
        for texts, others, sign in ((self._counted, wanted, -1), (wanted, self._counted, 1)):
            for file, text in texts.items():
                if others.get(file) is not text:
                    for spelling, count in _count(text, _LIBRARY_WEIGHT if file.is_library else 1.0).items():
                        self._totals[spelling] = self._totals.get(spelling, 0.0) + sign * count
        self._counted = wanted

    def points(self, spelling: str) -> float:
        return min(_POINTS_PER_DOUBLING * log2(1.0 + self._totals.get(spelling.encode(), 0.0)), _MOST_POINTS)


def popularity_in(program: Program, edited: SourceFile) -> Popularity:
    popularity = program.attached(Popularity)
    popularity.update(program, edited)
    return popularity
