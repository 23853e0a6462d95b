"""A repair: an edit to the tokens that gets the parser past one syntax error."""

import re
from enum import Enum, auto
from typing import NamedTuple

from c3ls.syntax.recognizer import State
from c3ls.syntax.repair.patches import Patch, blanked
from c3ls.text.problem import Problem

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


class RepairKind(Enum):
    INSERT = auto()
    DELETE = auto()
    REPLACE = auto()
    RECASE = auto()
    CLOSE_QUOTE = auto()
    MOVE_TO_TYPE = auto()
    SKIP = auto()
    REWRITE = auto()  # a whole construct, see `Rewrite`


class Rewrite(NamedTuple):
    """A construct that is recognised as a whole, and brings its own patches and message."""

    end: int
    patches: list[Patch]
    problem: Problem
    # A run of these with the same message is one mistake.
    repeats: bool = False


class Repair(NamedTuple):
    kind: RepairKind
    gap: Gap
    tokens: tuple[bytes, ...]  # supplied in the gap, or standing in for the removed text
    removed: int  # the end of the text that goes, from `gap.start` on; 0 if none does
    state: State
    rewrite: Rewrite | None = None

    @property
    def resume(self) -> int:
        return self.removed or self.gap.end

    def patches(self, text: bytes) -> list[Patch]:
        if self.rewrite is not None:
            return self.rewrite.patches
        start, end = self.gap.start, self.removed
        if self.kind in (RepairKind.REPLACE, RepairKind.RECASE, RepairKind.CLOSE_QUOTE):
            return [Patch(start, end, b" ".join([self.tokens[0].ljust(end - start), *self.tokens[1:]]))]
        made = []
        if self.tokens:
            # After the blanks that end a line, so that a cursor among them is inside what gets closed.
            blanks = _TRAILING_BLANKS.match(text, self.gap.end, start + 1)
            at = min(blanks.end(), start) if blanks else self.gap.end
            made.append(Patch(at, at, b" %b " % b" ".join(self.tokens)))
        return [*made, blanked(text, start, end)] if end else made
