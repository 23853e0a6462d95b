"""Changes to a text, in byte offsets."""

from collections.abc import Callable, Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str

    def shifted(self, distance: int) -> "Edit":
        return Edit(self.start + distance, self.end + distance, self.text)


def apply_edits(text: bytes, edits: Iterable[Edit]) -> bytes:
    """The edits all speak of the original text, and do not overlap."""
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda each: (each.start, each.end)):
        pieces += [text[done : edit.start], edit.text.encode()]
        done = edit.end
    return b"".join([*pieces, text[done:]])


def changed_span(old: bytes, new: bytes) -> tuple[int, int, int]:
    """The start, the old end and the new end of the smallest span that holds every difference."""
    shortest = min(len(old), len(new))
    start = _longest(lambda low, high: old[low:high] == new[low:high], shortest)
    one, other = len(old), len(new)
    tail = _longest(lambda low, high: old[one - high : one - low] == new[other - high : other - low], shortest - start)
    return start, one - tail, other - tail


def _longest(agree: Callable[[int, int], bool], limit: int) -> int:
    """How far the texts agree, found by halving."""
    low, high = 0, limit
    while low < high:
        middle = (low + high + 1) // 2
        if agree(low, middle):
            low = middle
        else:
            high = middle - 1
    return low
