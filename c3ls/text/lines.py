"""The one home of conversions between byte offsets and editor positions."""

import re
from bisect import bisect_right
from enum import StrEnum
from itertools import accumulate

Span = tuple[int, int]

LINE_BREAK = re.compile(rb"\r\n|[\r\n]")


class Encoding(StrEnum):
    """The unit in which an editor counts columns."""

    UTF8 = "utf-8"
    UTF16 = "utf-16"
    UTF32 = "utf-32"

    def width(self, text: bytes) -> int:
        """In columns. Part of a character counts only in UTF-8."""
        if self is Encoding.UTF8:
            return len(text)
        characters = text.decode(errors="ignore")
        return len(characters) if self is Encoding.UTF32 else len(characters.encode("utf-16-le")) // 2


def line_break(text: bytes) -> str:
    """The one to write into this text: its first, or else LF."""
    match = LINE_BREAK.search(text)
    return match[0].decode() if match else "\n"


def line_start(text: bytes, offset: int, floor: int = 0) -> int:
    """For a single question, which is not worth an index. It looks no further back than `floor`."""
    return max(text.rfind(b"\n", floor, offset) + 1, text.rfind(b"\r", floor, offset) + 1, floor)


def _line_starts(text: bytes, base: int) -> list[int]:
    starts = list(accumulate(map(len, text.splitlines(keepends=True)), initial=base))
    if text and not text.endswith((b"\n", b"\r")):
        starts.pop()
    return starts


class LineIndex:
    """Lines of valid UTF-8, broken only at LF, CRLF and CR."""

    __slots__ = ("_is_ascii", "starts", "text")

    def __init__(self, text: bytes, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or _line_starts(text, 0)
        self._is_ascii = text.isascii()

    def edited(self, start: int, end: int, inserted: bytes) -> "LineIndex":
        return self.replaced(
            b"".join((memoryview(self.text)[:start], inserted, memoryview(self.text)[end:])), start, end
        )

    def replaced(self, text: bytes, start: int, end: int) -> "LineIndex":
        """The index of a text that differs from this one's only in that span, from reading the lines around it."""
        # One line more at the front, since an LF can join the CR before it.
        first, after = max(self.line_of(start) - 1, 0), self.line_of(end) + 1
        shift = len(text) - len(self.text)
        rest = [each + shift for each in self.starts[after:]] if shift else self.starts[after:]
        middle = _line_starts(text[self.starts[first] : rest[0] if rest else len(text)], self.starts[first])
        return LineIndex(text, self.starts[:first] + middle + rest[1:])

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def line_end(self, line: int) -> int:
        """The offset of the line's break, or the end of the text."""
        if line + 1 >= len(self.starts):
            return len(self.text)
        end = self.starts[line + 1]
        return end - (2 if self.text.endswith(b"\r\n", 0, end) else 1)

    def line_text(self, line: int) -> bytes:
        return self.text[self.starts[line] : self.line_end(line)]

    def position(self, offset: int, encoding: Encoding) -> tuple[int, int]:
        offset = max(0, min(offset, len(self.text)))
        line = self.line_of(offset)
        start = self.starts[line]
        if self._is_ascii or encoding is Encoding.UTF8:
            return line, offset - start
        return line, encoding.width(self.text[start:offset])

    def offset(self, line: int, column: int, encoding: Encoding) -> int:
        """A position past the end of its line or of the text, or inside a character, moves back."""
        if line >= len(self.starts):
            return len(self.text)
        line, column = max(line, 0), max(column, 0)
        start, end = self.starts[line], self.line_end(line)
        if self._is_ascii:
            return min(start + column, end)
        raw = self.text[start:end]
        if encoding is Encoding.UTF8:
            before = raw[:column].decode(errors="ignore")
        elif encoding is Encoding.UTF32:
            before = raw.decode()[:column]
        else:
            before = raw.decode().encode("utf-16-le")[: column * 2].decode("utf-16-le", errors="ignore")
        return start + len(before.encode())
