"""Asks the grammar how far a text fits, without building a tree."""

from enum import IntEnum
from typing import NamedTuple

from c3ls.syntax import _native
from c3ls.syntax.version import SERIES, Version

# The parser's stack. It is a value, so reading can go on from it any number of times.
State = bytes
START: State = b""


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


class Recognizer:
    def __init__(self, text: bytes, version: Version | None) -> None:
        self.text = text
        self._minor = version.minor if version else 0

    def read(self, state: State, offset: int, stop: int | None = None) -> Progress:
        """Pauses after the first token that ends at or after `stop`."""
        limit = len(self.text) + 1 if stop is None else stop
        return Progress._make(_native.recognize(self._minor, state, self.text, offset, limit))

    def after(self, state: State, token: bytes) -> State | None:
        """The state after a token that is not in the text, if it fits."""
        outcome, following, _, _, _ = _native.recognize(self._minor, state, token, 0, len(token))
        return following if outcome == Outcome.PAUSED else None

    def may_end(self, state: State) -> bool:
        return _native.recognize(self._minor, state, b"", 0, 1)[0] == Outcome.COMPLETE
