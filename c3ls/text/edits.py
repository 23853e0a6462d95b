"""Changes to a text, in byte offsets."""

from collections.abc import Iterable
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
    start = _common_prefix(old, new, shortest)
    tail = _common_prefix(old[::-1], new[::-1], shortest - start)
    return start, len(old) - tail, len(new) - tail


def _common_prefix(old: bytes, new: bytes, limit: int) -> int:
    low, high = 0, limit
    while low < high:
        middle = (low + high + 1) // 2
        if old[low:middle] == new[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low
