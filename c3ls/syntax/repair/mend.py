"""One way to get past a syntax error."""

import re
from enum import Enum, auto
from typing import NamedTuple

from c3ls.syntax.recognizer import State
from c3ls.syntax.repair.patches import Patch, blanked

# Stand-ins for names that the author has yet to write.
NAME, TYPE, CONSTANT, VARIABLE, ATTRIBUTE, BLOCK = PLACEHOLDERS = (b"q", b"Qq", b"Q", b"$q", b"@Qq", b"@q")
HEADER = (b"fn", TYPE, NAME, b"(", b")")

_TRAILING_BLANKS = re.compile(rb"[ \t]*(?=[\r\n]|\Z)")


class Gap(NamedTuple):
    """The space between two tokens, with the parser's state there."""

    state: State
    previous: int  # the start of the token before it
    end: int  # of that token
    start: int  # of the token after it


class Way(Enum):
    SUPPLY = auto()
    REMOVE = auto()
    REPLACE = auto()
    RECASE = auto()
    CLOSE_QUOTE = auto()
    MOVE_TO_TYPE = auto()
    SKIP = auto()


class Mend(NamedTuple):
    way: Way
    gap: Gap
    tokens: tuple[bytes, ...]  # supplied in the gap, or standing in for the removed text
    removed: int  # the end of the text that goes, from `gap.start` on; 0 if none does
    state: State

    @property
    def resume(self) -> int:
        return self.removed or self.gap.end

    def patches(self, text: bytes) -> list[Patch]:
        start, end = self.gap.start, self.removed
        if self.way in (Way.REPLACE, Way.RECASE, Way.CLOSE_QUOTE):
            return [Patch(start, end, b" ".join([self.tokens[0].ljust(end - start), *self.tokens[1:]]))]
        made = []
        if self.tokens:
            # After the blanks that end a line, so that a cursor among them is inside what gets closed.
            blanks = _TRAILING_BLANKS.match(text, self.gap.end, start + 1)
            at = min(blanks.end(), start) if blanks else self.gap.end
            made.append(Patch(at, at, b" %b " % b" ".join(self.tokens)))
        return [*made, blanked(text, start, end)] if end else made
