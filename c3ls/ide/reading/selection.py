"""The ever wider spans around a position, for "expand selection"."""

import re

from tree_sitter import Node

from c3ls.index.source import SourceFile
from c3ls.syntax.nodes import PROSE_TOKENS, STRING_TOKENS, doc_comment_of
from c3ls.text.lines import Span

# Clients decode the chain by recursion, so the middle of a very deep one is left out.
_INNERMOST, _OUTERMOST = 48, 16
_WORD_BYTE = re.compile(rb"[\w$@#\x80-\xff]")
_WORD = re.compile(rb"[\w\x80-\xff]+")
_LONGEST_WORD = 200
_BRACKETS = {"(": ")", "[": "]", "{": "}", "{|": "|}", "(<": ">)", "[<": ">]"}


def selection_ranges(file: SourceFile, offset: int) -> list[Span]:
    """From the narrowest outwards. Each holds the offset and the one before it, and the last is the file."""
    item = file.item_at(offset)
    text, at = item.text, offset - item.start
    # At the end of a word, the word is meant rather than the punctuation after it.
    probe = at - 1 if at and _WORD_BYTE.match(text, at - 1) and not _WORD_BYTE.match(text, at) else at
    path = _nodes_around(item.parsed.root, probe)
    if len(path) > _INNERMOST + _OUTERMOST:
        path[_OUTERMOST:-_INNERMOST] = []
    candidates = [span for node in reversed(path) for span in _spans_of(node, text, probe)]
    if path and (doc := doc_comment_of(path[0])) is not None:
        candidates.append((doc.start_byte, path[0].end_byte))
    spans: list[Span] = []
    for start, end in [*((start + item.start, end + item.start) for start, end in candidates), (0, len(file.text))]:
        inner = spans[-1] if spans else (offset, offset)
        if start <= inner[0] and inner[1] <= end and (start, end) != inner:
            spans.append((start, end))
    return spans or [(offset, offset)]


def _nodes_around(root: Node, offset: int) -> list[Node]:
    cursor = root.walk()
    path = []
    while cursor.goto_first_child_for_byte(offset) is not None and (node := cursor.node) is not None:
        if node.start_byte > offset:
            break
        if node.is_named:
            path.append(node)
    return path


def _spans_of(node: Node, text: bytes, offset: int) -> list[Span]:
    start, end = node.byte_range
    if node.type in PROSE_TOKENS or node.type in STRING_TOKENS:
        near = _WORD.finditer(text, max(start, offset - _LONGEST_WORD), min(end, offset + _LONGEST_WORD))
        spans = [word.span() for word in near if word.start() <= offset < word.end()]
        return [*spans, (start + 1, end - 1), (start, end)] if node.type in STRING_TOKENS else [*spans, (start, end)]
    count = node.child_count
    if count > 2:
        opener, first, last, closer = (node.child(index) for index in (0, 1, count - 2, count - 1))
        if opener and first and last and closer and _BRACKETS.get(opener.type) == closer.type:
            return [(first.start_byte, last.end_byte), (start, end)]
    return [(start, end)]
