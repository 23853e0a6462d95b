"""The edits between two texts."""

from difflib import SequenceMatcher
from io import BytesIO
from itertools import accumulate

from c3ls.text.edits import Edit


def line_edits(old: bytes, new: bytes) -> list[Edit]:
    """One for each run of changed lines, so that an editor's cursors and marks elsewhere stay in place."""
    before, after = BytesIO(old).readlines(), BytesIO(new).readlines()
    starts = [0, *accumulate(map(len, before))]
    return [
        Edit(starts[first], starts[last], b"".join(after[new_first:new_last]).decode())
        for kind, first, last, new_first, new_last in SequenceMatcher(None, before, after).get_opcodes()
        if kind != "equal"
    ]
