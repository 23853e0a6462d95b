"""Small edits from another formatter's whole text, so that cursors and marks stay in place."""

import re

from c3ls.jobs import Job
from c3ls.text.edits import Edit, changed_span

_BLANKS = re.compile(rb"\s+")
_GAPS_PER_PAUSE = 1000


def edits_between(old: bytes, new: bytes) -> Job[list[Edit]]:
    """One for each gap that differs. If more than gaps differ, a single one over the changed lines."""
    if b"".join(old.split()) != b"".join(new.split()):
        start, old_end, new_end = changed_span(old, new)
        start = old.rfind(b"\n", 0, start) + 1
        rest_of_line = (old.find(b"\n", old_end) + 1 or len(old)) - old_end
        return [Edit(start, old_end + rest_of_line, new[start : new_end + rest_of_line].decode())]
    old_gaps, new_gaps = (yield from _gaps(old)), (yield from _gaps(new))
    edits = []
    blanks_before = 0
    for count, place in enumerate(sorted(old_gaps.keys() | new_gaps.keys()), 1):
        before, after = old_gaps.get(place, b""), new_gaps.get(place, b"")
        if before != after:
            # An edit that leaves the line breaks alone stays within one line.
            breaks = before[: before.rfind(b"\n") + 1]
            kept = len(breaks) if after.startswith(breaks) else 0
            start = place + blanks_before
            edits.append(Edit(start + kept, start + len(before), after[kept:].decode()))
        blanks_before += len(before)
        if not count % _GAPS_PER_PAUSE:
            yield
    return edits


def _gaps(text: bytes) -> Job[dict[int, bytes]]:
    """By the number of other bytes before each."""
    gaps = {}
    blanks_before = 0
    for gap in _BLANKS.finditer(text):
        gaps[gap.start() - blanks_before] = gap[0]
        blanks_before += len(gap[0])
        if not len(gaps) % _GAPS_PER_PAUSE:
            yield
    return gaps
