"""Indents lines as they are typed. It reads tokens, not the tree, because the code is unfinished.

editors/nvim/lua/c3ls/indent.lua has the same rules, since Neovim needs its answer before the next key.
"""

import re
from dataclasses import dataclass

from c3ls.ide.formatting.style import Indent, Style
from c3ls.index.source import SourceFile
from c3ls.syntax.repair.source_text import SourceText
from c3ls.text.edits import Edit

_OPENERS = {b"{": b"}", b"(": b")", b"[": b"]"}
_OPENERS |= {b"$" + word: b"$end" + word for word in (b"if", b"for", b"foreach", b"switch")}
_LABELS = frozenset({b"case", b"default", b"$case", b"$default"})
# These may have a body without braces on the next line. `if` may not.
_CONTROL = frozenset({b"for", b"foreach", b"foreach_r", b"while", b"defer"})
_HEADINGS = _CONTROL | {b"if", b"else", b"do", b"switch"}
_AWAITS_OPERAND = frozenset(b",&|^+-*/%<>=?:")
_DOC_START = re.compile(rb"(?<!\[)<\*")
_LONGEST_SCAN_BYTES = 300_000
# An editor drops our edits when the next key comes first, so a later call mends labels this many lines up.
_MENDED_LINES = 100


@dataclass(slots=True)
class _Block:
    """An open bracket or `$` statement. Indentation is in columns."""

    closer: bytes
    base: int  # of the line that the closer lines up with
    label: int | None = None  # of its first `case`
    statement: int | None = None  # of the unfinished statement's first line
    keyword: bytes = b""  # the unfinished statement's last control keyword or label
    last_if: int | None = None
    in_header: bool = False  # still on the line of its `$if`


class _Scanner:
    def __init__(self, unit: int) -> None:
        self._unit = unit
        self._blocks = [_Block(b"", -unit)]
        self._previous = b""

    def start_line(self) -> None:
        if (block := self._blocks[-1]).in_header:
            block.in_header, block.statement = False, None

    def indent_for(self, first: bytes) -> int | None:
        """Of a line with this first token, or with none yet. None for a continued line, which is its author's."""
        block = self._blocks[-1]
        if first and (closed := self._closed_by(first)) is not None:
            return self._blocks[closed].base
        if block.closer in (b")", b"]"):
            return None if first else block.base + self._unit
        if first in _LABELS:
            return block.base + self._unit if block.label is None else block.label
        if first == b"else" and block.last_if is not None:
            return block.last_if
        if block.statement is None:
            outer = block.base if block.label is None else block.label
            return outer if first == b"{" and block.label is not None and self._previous == b":" else outer + self._unit
        if first == b"{":
            return block.statement
        if block.keyword in _CONTROL and (self._previous == b")" or self._previous in _CONTROL):
            return block.statement + self._unit
        if first:
            return None
        # After a heading such as `fn void f()`, the brace is the likely next token.
        is_heading = self._previous == b")" or self._previous[-1:].isalnum()
        return block.statement if is_heading else block.statement + self._unit

    def read(self, token: bytes, indent: int, *, is_first: bool) -> None:
        """`indent` is that of the token's line."""
        if token.startswith(b"<*"):
            return
        block, self._previous = self._blocks[-1], token
        if (closed := self._closed_by(token)) is not None:
            del self._blocks[closed + (token == b"$else") :]
            if token not in (b")", b"]"):
                self._end_statement()
            return
        is_label_end = token == b":" and block.keyword in _LABELS
        if token == b";" or is_label_end or (token == b"," and block.closer == b"}" and block.keyword not in _LABELS):
            self._end_statement()
            return
        if block.statement is None or (is_first and token in _HEADINGS):
            block.statement = indent
        if token in _HEADINGS or token in _LABELS:
            # `nextcase default;` is no label.
            is_label = token in _LABELS and block.keyword != b"nextcase"
            block.keyword = token if is_label or token in _HEADINGS else b""
            block.label = indent if is_label and block.label is None else block.label
            block.last_if = indent if token == b"if" else block.last_if
        elif token == b"nextcase":
            block.keyword = token
        elif token in _OPENERS:
            is_body = token == b"{" and not is_first and block.closer not in (b")", b"]")
            self._blocks.append(
                _Block(_OPENERS[token], block.statement if is_body else indent, in_header=len(token) > 1)
            )

    def _end_statement(self) -> None:
        self._blocks[-1].statement, self._blocks[-1].keyword = None, b""

    def _closed_by(self, token: bytes) -> int | None:
        closer = b"$endif" if token == b"$else" else token
        if closer not in _OPENERS.values():
            return None
        return next((at for at in range(len(self._blocks) - 1, 0, -1) if self._blocks[at].closer == closer), None)

    @property
    def has_label(self) -> bool:
        return self._blocks[-1].label is not None

    @property
    def awaits_operand(self) -> bool:
        return self._previous not in (b"", b"++", b"--") and self._previous[-1] in _AWAITS_OPERAND


def indent_edits(file: SourceFile, offset: int, style: Style, *, after_line_break: bool) -> list[Edit]:
    """Indents the line at the offset, and after a line break also the line that it ended."""
    lines, text = file.lines, file.text
    last = lines.line_of(offset)
    first = max(last - after_line_break, 0)
    start = file.item_at(max(len(text[: lines.starts[first]].rstrip()) - 1, 0)).start
    if offset - start > _LONGEST_SCAN_BYTES:
        return []
    layout, scanner, edits = SourceText(text[start : lines.line_end(last)]), _Scanner(style.tab_size), list[Edit]()
    line, indent, done = -1, 0, 0

    def place(number: int, wanted: int | None) -> int:
        old = _blanks(lines.line_text(number))
        if wanted is None or wanted == style.width_of(old):
            return style.width_of(old)
        new = style.blanks(Indent(*divmod(wanted, style.tab_size)))
        edits.append(Edit(lines.starts[number], lines.starts[number] + len(old), new.decode()))
        return wanted

    for token in layout.tokens(0):
        number = lines.line_of(start + token.start)
        is_first = number > line
        gap = layout.text[done : token.start]
        if token.text == b"`" or gap.count(b"/*") > gap.count(b"*/"):
            break  # the cursor is in a raw string or a comment
        if is_first:
            scanner.start_line()
            # The editor added this closer, and the user is about to type in front of it.
            is_pushed = after_line_break and number == last and token.text in (b")", b"]") and scanner.awaits_operand
            wanted = scanner.indent_for(b"" if is_pushed else token.text)
            if token.text in _LABELS and scanner.has_label and number >= last - _MENDED_LINES:
                first = first if wanted == style.width_of(_blanks(lines.line_text(number))) else min(first, number)
            starts_line = lines.starts[number] + len(_blanks(lines.line_text(number))) == start + token.start
            indent = place(number, wanted if number >= first and starts_line else None)
        if _DOC_START.match(layout.text, token.start):
            # Of a doc comment's later lines, only a new one and the closing one are indented.
            is_closed = token.text != b"<"
            end = lines.line_of(start + token.end) if is_closed else last
            if end > number and end >= first and lines.line_text(end).strip() in (b"", b"*>"):
                place(end, indent + (not is_closed))
            if not is_closed:
                break
        scanner.read(token.text, indent, is_first=is_first)
        line, done = lines.line_of(start + token.end), token.end
    else:
        # Emacs leaves the cursor before the indentation of a new line, which then trails the typed text.
        rest = text[offset : lines.line_end(last)]
        if rest.isspace() and text[lines.starts[last] : offset].strip():
            edits.append(Edit(offset, offset + len(rest), ""))
        # Enter between braces leaves the closer below the cursor. It moves with the opener.
        if after_line_break and 0 < last < len(lines.starts) - 1:
            above, own, below = (lines.line_text(number).strip() for number in range(last - 1, last + 2))
            if above.endswith(b"{") and not own and below.startswith(b"}"):
                place(last + 1, scanner.indent_for(b"}"))
    return edits


def _blanks(line: bytes) -> bytes:
    return line[: len(line) - len(line.lstrip(b" \t"))]
