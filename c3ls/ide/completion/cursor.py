"""What the characters around the cursor say, before any parsing."""

import re
from enum import Enum, auto
from typing import NamedTuple

from c3ls.index.source import Item, SourceFile
from c3ls.syntax.keywords import keywords
from c3ls.syntax.version import Version
from c3ls.text.lines import line_start

_OPENING = re.compile(rb"//|/\*|<\*(?<!\[<\*)|[\"'`]|\A#!")
_COMMENT_MARK = re.compile(rb"/\*|\*/")
_REST_OF_LINE = re.compile(rb"[^\r\n]*")
# The rest of a literal; the group is its closing quote.
_QUOTED = {
    b'"': re.compile(rb'(?:[^"\\\r\n]|\\.)*+(")?', re.S),
    b"'": re.compile(rb"(?:[^'\\\r\n]|\\.)*+(')?"),
    b"`": re.compile(rb"[^`]*+(`)?"),
}
_CONTRACT_LINE = re.compile(rb"(?:<\*|[\r\n])[ \t]*@(?=[a-z]|\Z)")
_LONGEST_WORD = 256
_WORD_BACKWARDS = re.compile(rb"\w*(?:\$\$?|[@#])?")
_WORD_REST = re.compile(rb"\w*")
_PATH_BACKWARDS = re.compile(rb"[ \t]*::[ \t]*(\w+)(?![\w$])")
# The text before the cursor is parsed for each word. This limit keeps that to a fraction of a second.
_DEEPEST_OFFSET = 256_000
_LARGE_BYTES = 20_000
_NUMBERS = re.compile(rb"(?<=[{,])(?>\s*+-?\d[\w.]*+\s*+,){100,}+")
_MODULE_NAME = re.compile(r"_*[a-z]")


class LexicalContext(Enum):
    CODE = auto()
    CONTRACT = auto()  # the part of a doc comment that holds tags
    TEXT = auto()  # a comment, a string, or a doc comment's prose


class Cursor(NamedTuple):
    """Offsets count from the item's start."""

    item: Item
    offset: int
    lexical: LexicalContext
    code_end: int  # the start of the comment or string that the cursor is in, or else the word's end
    start: int  # of the word that the cursor is in, with its sigil
    end: int
    path: str  # the module path written before the word, without its last `::`
    path_start: int

    def text_before(self, end: int) -> bytes:
        """The start of the item, for a draft. Long tables of numbers are blanked, to keep its parse fast."""
        text = self.item.text[:end]
        return _NUMBERS.sub(_blanked, text) if end > _LARGE_BYTES else text

    @property
    def typed(self) -> str:
        return self.item.text[self.start : self.offset].decode()

    @property
    def line_before(self) -> bytes:
        """The line up to the path and the word, without blanks at its ends."""
        text, end = self.item.text, self.path_start
        return text[line_start(text, end, max(end - _LONGEST_WORD, 0)) : end].strip()

    @property
    def line_after(self) -> bytes:
        """The line from the word's end on, without blanks at its ends."""
        return self.item.text[self.end : _end_of(_REST_OF_LINE, self.item.text, self.end)][:_LONGEST_WORD].strip()


def cursor_at(file: SourceFile, offset: int, version: Version) -> Cursor | None:
    """None if the offset is too deep inside one declaration."""
    item = file.item_at(offset)
    text, offset = item.text, offset - item.start
    if offset > _DEEPEST_OFFSET:
        return None
    backwards = text[max(offset - _LONGEST_WORD, 0) : offset][::-1]
    taken = length = _end_of(_WORD_BACKWARDS, backwards, 0)
    segments: list[str] = []
    while (match := _PATH_BACKWARDS.match(backwards, taken)) is not None:
        segment = match[1][::-1].decode()
        if not _MODULE_NAME.match(segment) or segment in keywords(version):
            break
        segments.insert(0, segment)
        taken = match.end()
    end = _end_of(_WORD_REST, text, offset)
    lexical, opening = _lexical_context(text, offset)
    code_end = opening if lexical is LexicalContext.TEXT else end
    return Cursor(item, offset, lexical, code_end, offset - length, end, "::".join(segments), offset - taken)


def _blanked(match: re.Match[bytes]) -> bytes:
    return b"0,".ljust(len(match[0]))


def _end_of(pattern: re.Pattern[bytes], text: bytes, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match else start


def _lexical_context(text: bytes, offset: int) -> tuple[LexicalContext, int]:
    """Also returns where the comment or string around the offset starts."""
    lexical, at = LexicalContext.CODE, 0
    while (opening := _OPENING.search(text, at, offset)) is not None:
        mark, at = opening[0], opening.end()
        if mark == b"<*":
            if (close := text.find(b"*>", at, offset)) >= 0:
                at = close + 2
            elif (contract := _CONTRACT_LINE.search(text, opening.start(), offset)) is not None:
                lexical, at = LexicalContext.CONTRACT, contract.end()
            else:
                return LexicalContext.TEXT, opening.start()
        else:
            at = _after_text(text, mark, at)
            if at > offset:
                return LexicalContext.TEXT, opening.start()
    return lexical, offset


def _after_text(text: bytes, mark: bytes, at: int) -> int:
    """The first offset that is outside a comment or a literal."""
    if mark == b"/*":
        depth = 1
        for match in _COMMENT_MARK.finditer(text, at):
            depth += 1 if match[0] == b"/*" else -1
            if not depth:
                return match.end()
        return len(text) + 1
    if mark in _QUOTED and (rest := _QUOTED[mark].match(text, at)) is not None:
        return rest.end() + (rest[1] is None)
    return _end_of(_REST_OF_LINE, text, at) + 1
