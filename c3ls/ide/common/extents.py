"""The text that belongs to a declaration, and its tidy removal. Offsets are the file's."""

import re
from collections.abc import Collection, Iterable

from tree_sitter import Node

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.syntax.nodes import doc_comment_of, holders
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK, line_start

Span = tuple[int, int]

_TRAILING_COMMENT = re.compile(rb"[ \t]*(?://[^\r\n]*|/\*[^\r\n]*?\*/)(?=[ \t]*(?:[\r\n]|\Z))")
_REST_OF_LINE = re.compile(rb"[ \t]*(?:\r\n|[\r\n]|\Z)")
_BLANK_LINES = re.compile(rb"(?:[ \t]*(?:\r\n|[\r\n]))*")
_BLANKS = re.compile(rb"[ \t]*")
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def top_level_declaration(symbol: Symbol) -> Node:
    root = symbol.item.parsed.root
    token = root.descendant_for_byte_range(symbol.start, symbol.start + 1) or root
    return [token, *holders(root, token)][-2]


def declared_by(item: Item, node: Node) -> list[Symbol]:
    return [each for each in item.declarations if node.start_byte <= each.start < node.end_byte]


def extent(item: Item, node: Node, end: int | None = None) -> Span:
    """With its doc comment, the comments right above it, and one that ends its last line."""
    file = item.file
    start, end = item.start + (doc_comment_of(node) or node).start_byte, item.start + (end or node.end_byte)
    while (above := _comment_above(file, start)) is not None:
        start = above
    trailing = _TRAILING_COMMENT.match(file.text, end)
    return start, trailing.end() if trailing else end


def entry_extent(item: Item, entry: Node) -> Span:
    """Of an entry of a list, with the comma that follows it."""
    comma = _comma_after(entry)
    return extent(item, entry, comma.end_byte if comma else None)


def entry_spans(item: Item, entries: list[Node], leaving: Collection[Node]) -> list[Span]:
    """What must go from a comma-separated list, so that it ends as it did."""
    spans = [entry_extent(item, each) for each in entries if each in leaving]
    last = next((each for each in reversed(entries) if each not in leaving), None)
    if last is not None and _comma_after(entries[-1]) is None and (comma := _comma_after(last)) is not None:
        spans.append((item.start + comma.start_byte, item.start + comma.end_byte))
    return spans


def _comma_after(entry: Node) -> Node | None:
    following = entry.next_sibling
    while following is not None and following.is_extra:
        following = following.next_sibling
    return following if following is not None and following.type == "," else None


def _comment_above(file: SourceFile, offset: int) -> int | None:
    text, last = file.text, offset - 1
    while last >= 0 and text[last : last + 1].isspace():
        last -= 1
    if last < 0 or len(LINE_BREAK.findall(text, last, offset)) != 1:
        return None
    item = file.item_at(last)
    token = item.parsed.root.descendant_for_byte_range(last - item.start, last + 1 - item.start)
    if token is None or token.type not in ("line_comment", "block_comment"):
        return None
    start = item.start + token.start_byte
    return start if not text[line_start(text, start) : start].strip() else None


def removals(text: bytes, spans: Iterable[Span]) -> list[Edit]:
    """Takes along the lines that the spans leave empty, and leaves no more blank lines in a row than there were."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and not text[merged[-1][1] : start].strip():
            start, end = merged[-1][0], max(end, merged.pop()[1])
        merged.append((start, end))
    return [Edit(*_widened(text, *each), "") for each in merged]


def _widened(text: bytes, start: int, end: int) -> Span:
    margin, rest = line_start(text, start), _REST_OF_LINE.match(text, end)
    margin = len(_BYTE_ORDER_MARK) if not margin and text.startswith(_BYTE_ORDER_MARK) else margin
    if rest is None:
        is_inside_code = start > margin and not text[start - 1 : start].isspace()
        return start, end if is_inside_code else _end_of(_BLANKS, text, end)
    if (before := text[margin:start]).strip():
        return margin + len(before.rstrip()), end
    code_above, below = len(text[:margin].rstrip()), _end_of(_BLANK_LINES, text, rest.end())
    after_code = _end_of(_REST_OF_LINE, text, code_above) if code_above else 0
    if text[below : below + 1] in (b"", b"}"):
        return min(after_code, margin), below
    return margin, below if after_code < margin or not code_above else rest.end()


def _end_of(pattern: re.Pattern[bytes], text: bytes, offset: int) -> int:
    match = pattern.match(text, offset)
    return match.end() if match else offset
