"""Asks the grammar how far a text fits, without building a tree."""

from enum import IntEnum
from typing import NamedTuple

from c3ls.syntax import _native
from c3ls.syntax.version import SERIES, Version
from c3ls.text.edits import changed_span

# The parser's stack. It is a value, so reading can go on from it any number of times.
State = bytes
START: State = b""
# The end of a token, and the state after it.
_Point = tuple[int, State]
_INTERVAL = 4_000
_WIDEST_INTERVAL = 6 * _INTERVAL


class Outcome(IntEnum):
    REFUSED = 0
    UNFINISHED = 1
    PAUSED = 2
    COMPLETE = 3


class Progress(NamedTuple):
    outcome: int
    state: State  # after the last token taken
    start: int  # of the last token looked at, taken or not
    end: int  # of the last token taken
    rewind: int  # the end of a token some dozens before that one


def is_well_formed(text: bytes, version: Version | None) -> bool:
    return _native.recognize(version.minor if version else 0, START, text, 0, len(text) + 1)[0] == Outcome.COMPLETE


def best_dialect(text: bytes) -> Version | None:
    """For a text of no known version: the dialect that parses most of it. None decides word by word."""

    def reach(version: Version | None) -> tuple[bool, int]:
        progress = Recognizer(text, version).read(START, 0)
        return progress.outcome == Outcome.COMPLETE, progress.start

    return max((None, *reversed(SERIES)), key=reach)


def is_in_doc(state: State) -> bool:
    return any(state[:2])


class Checkpoints(NamedTuple):
    """The parser's states at intervals through a long, well-formed text. After an edit, reading resumes there."""

    text: bytes
    minor: int
    points: list[_Point]


class Recognizer:
    def __init__(self, text: bytes, version: Version | None, earlier: Checkpoints | None = None) -> None:
        self.text = text
        self._minor = version.minor if version else 0
        # The checkpoints before the edit still hold. Those after it hold if reading reaches one in the same state.
        self._before: list[_Point] = []
        self._after: list[_Point] = []
        if earlier is not None and earlier.minor == self._minor:
            start, old_end, new_end = changed_span(earlier.text, text)
            # The last is dropped, since the lexer looks ahead.
            self._before = [point for point in earlier.points if point[0] < start][:-1]
            self._after = [(at + new_end - old_end, state) for at, state in earlier.points if at > old_end]

    def read(self, state: State, offset: int, stop: int | None = None) -> Progress:
        """Pauses after the first token that ends at or after `stop`."""
        limit = len(self.text) + 1 if stop is None else stop
        if not self._before and not self._after:
            return self._read(state, offset, limit)
        known = [point for point in self._before if point[0] < limit] if state == START and not offset else []
        at, resumed = known[-1] if known else (offset, state)
        if stop is None and self._rejoins(resumed, at) is not None:
            return Progress(Outcome.COMPLETE, START, limit - 1, limit - 1, limit - 1)
        progress = self._read(resumed, at, limit)
        # With too few tokens behind it, `rewind` would not be what a reading from the start gives.
        return self._read(state, offset, limit) if stop is None and known and progress.rewind == at else progress

    def checkpoints(self) -> Checkpoints | None:
        """None if the text is not well formed."""
        points = list(self._before)
        offset, state = points[-1] if points else (0, START)
        index = self._rejoins(state, offset)
        if index is not None and self._after[index][0] - offset < _WIDEST_INTERVAL:
            return Checkpoints(self.text, self._minor, points + self._after[index:])
        while (progress := self._read(state, offset, offset + _INTERVAL)).outcome == Outcome.PAUSED:
            offset, state = progress.end, progress.state
            points.append((offset, state))
        return Checkpoints(self.text, self._minor, points) if progress.outcome == Outcome.COMPLETE else None

    def _rejoins(self, state: State, offset: int) -> int | None:
        """The index of the next checkpoint after the edit, if reading reaches it in the state that it records."""
        for index, (at, recorded) in enumerate(self._after):
            if at > offset:
                progress = self._read(state, offset, at)
                return (
                    index
                    if (progress.outcome, progress.end, progress.state) == (Outcome.PAUSED, at, recorded)
                    else None
                )
        return None

    def _read(self, state: State, offset: int, limit: int) -> Progress:
        return Progress._make(_native.recognize(self._minor, state, self.text, offset, limit))

    def after(self, state: State, token: bytes) -> State | None:
        """The state after a token that is not in the text, if it fits."""
        outcome, following, _, _, _ = _native.recognize(self._minor, state, token, 0, len(token))
        return following if outcome == Outcome.PAUSED else None

    def may_end(self, state: State) -> bool:
        return _native.recognize(self._minor, state, b"", 0, 1)[0] == Outcome.COMPLETE
