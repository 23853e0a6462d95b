"""What a broken text's lines and braces say about the structure that its author means."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from c3ls.syntax.repair.patches import Patch
from c3ls.text.lines import line_start

# Python before 3.11.5 gets `(?:...)*+` wrong around a repeat or a lookahead, and `(?>...)*+` right.
_COMMENT = rb"//[^\r\n]*|/\*(?>[^*/]++|/\*(?>[^*/]++|/(?!\*)|\*(?!/))*+\*/|/|\*(?!/))*+(?:\*/|\Z)"
_DOC = rb"<\*(?>[^*<]++|\*(?!>)|<(?!\*))*+\*>"
_QUOTED = rb""""(?:[^"\\\r\n]|\\.)*+"?|'(?:[^'\\\r\n]|\\.)*+'?|`[^`]*+`"""
_OPERATOR = rb"\.\.\.?|::|->|=>|\*>|<<=?|>>=?|&&&?|\|\|\|?|\+\+\+?|--|[-+*/%&|^<>=!]="
_TOKEN = re.compile(
    rb"(?>\s+|\xef\xbb\xbf|%b)*+(%b|(?:x|b64)?(?:%b)|[$@#]{0,2}[\w\x80-\xff]+|%b|.|\Z)"
    % (_COMMENT, _DOC, _QUOTED, _OPERATOR),
    re.S,
)
# Each alternative starts with a literal, which lets the search skip the code between them quickly.
_OPAQUE = re.compile(b"|".join([_COMMENT, _DOC, _QUOTED]), re.S)
_LINE_END = re.compile(rb"[\r\n]|\Z")
_BRACKET = re.compile(rb"[][(){}]")
_BLANK = re.compile(rb"[ \t]*")
_STRUCTURE = re.compile(rb"[{};]|^[ \t]*(?=[^\s])", re.M)
_CODE_LINE = re.compile(rb"^[ \t]*(?=[^\s$])(?!case\b|default\b)", re.M)
# A line's ends are looked for no further away, since a generated file may be one line.
_LONGEST_LINE = 2000
_LARGEST_OUTLINE = 300_000


class Token(NamedTuple):
    start: int
    end: int
    text: bytes  # empty at the end of the text


class UnmatchedBrace(NamedTuple):
    """A brace that has no partner, going by indentation."""

    brace: int
    partner: int | None  # the end of the token that its partner should follow


class SourceText:
    def __init__(self, text: bytes) -> None:
        self.text = text
        self._patched_braces = 0

    def token(self, offset: int) -> Token:
        """The first at or after an offset. A doc comment is one token."""
        match = _TOKEN.match(self.text, offset)
        assert match is not None
        return Token(match.start(1), match.end(1), match[1])

    def tokens(self, offset: int) -> Iterator[Token]:
        while True:
            token = self.token(offset)
            yield token
            if not token.text:
                return
            offset = token.end

    def line_start(self, offset: int) -> int:
        return line_start(self.text, offset, max(offset - _LONGEST_LINE, 0))

    def line_end(self, offset: int) -> int:
        match = _LINE_END.search(self.text, offset, offset + _LONGEST_LINE)
        return match.start() if match else len(self.text)

    def breaks_line(self, start: int, end: int) -> bool:
        return self.text.find(b"\n", start, end) >= 0 or self.text.find(b"\r", start, end) >= 0

    def indentation(self, offset: int) -> bytes:
        match = _BLANK.match(self.text, self.line_start(offset))
        return match[0] if match else b""

    def indent(self, offset: int) -> int:
        return len(self.indentation(offset).expandtabs(4))

    @cached_property
    def code(self) -> bytes:
        """The text with comments and quoted text blanked."""
        return _OPAQUE.sub(lambda match: (b" " if match[0][0] in b"/<" else b"0") * len(match[0]), self.text)

    @cached_property
    def _written_braces(self) -> int:
        return self.code.count(b"{") - self.code.count(b"}")

    @property
    def open_braces(self) -> int:
        """How many more `{` than `}` the text has, with the patches so far."""
        return self._written_braces + self._patched_braces

    def count_braces(self, patches: Iterable[Patch]) -> None:
        for start, end, text in patches:
            old = self.code[start:end]
            self._patched_braces += text.count(b"{") - text.count(b"}") - old.count(b"{") + old.count(b"}")

    def after_partner(self, opening: int) -> int | None:
        """The end of the bracket that closes the one at an offset."""
        depth = 0
        for match in _BRACKET.finditer(self.code, opening):
            depth += 1 if match[0] in b"([{" else -1
            if not depth:
                return match.end()
        return None

    @cached_property
    def unmatched_braces(self) -> list[UnmatchedBrace]:
        """Unclosed `{` and unopened `}`, in the order in which the indentation gives them away."""
        code, found = self.code, []
        opened: list[tuple[int, int, int]] = []  # each with the least and the greatest indent of its header
        header: list[int] = []
        indent, line_first = 0, 0
        for match in _STRUCTURE.finditer(code if len(code) <= _LARGEST_OUTLINE else b""):
            at, mark = match.start(), match[0]
            if at == 0 or code[at - 1] == ord("\n"):
                indent, line_first = (0, at) if mark.strip() else (len(mark.expandtabs(4)), match.end())
                header.append(indent)
            if mark == b"{":
                opened.append((at, min(header, default=indent), indent))
            elif mark == b"}":
                while at == line_first and len(opened) > 1 and indent < opened[-1][1]:
                    brace, least, _ = opened.pop()
                    found.append(UnmatchedBrace(brace, self._end_of_block(brace, least)))
                if not opened or (at == line_first and indent > opened[-1][2]):
                    found.append(UnmatchedBrace(at, self._end_of_header(at, indent)))
                else:
                    opened.pop()
            if mark in (b"{", b"}", b";"):
                header.clear()
        return found + [UnmatchedBrace(brace, None) for brace, _, _ in reversed(opened)]

    def _end_of_block(self, brace: int, indent: int) -> int | None:
        for line in _CODE_LINE.finditer(self.code, brace + 1):
            if len(line[0].expandtabs(4)) <= indent:
                return len(self.code[: line.start()].rstrip())
        return None

    def _end_of_header(self, brace: int, indent: int) -> int | None:
        end = self.line_start(brace) - 1
        while end > 0 and brace - end < _LONGEST_LINE * 10:
            start = self.line_start(end)
            line = self.code[start:end].rstrip()
            if line and self.indent(end) <= indent:
                return None if line.endswith((b";", b"}", b"{")) else start + len(line)
            end = start - 1
        return None
