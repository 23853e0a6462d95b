"""Moves a request along with an edit of its document, where its answer is as good for the new text."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from c3ls.text.edits import changed_span
from c3ls.text.lines import Encoding, LineIndex

# These ask about the name at one position, and bring no edits that would have to fit the old text.
_MOVABLE = frozenset(
    {
        types.TEXT_DOCUMENT_DECLARATION,
        types.TEXT_DOCUMENT_DEFINITION,
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
        types.TEXT_DOCUMENT_HOVER,
        types.TEXT_DOCUMENT_IMPLEMENTATION,
        types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY,
        types.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY,
        types.TEXT_DOCUMENT_REFERENCES,
        types.TEXT_DOCUMENT_TYPE_DEFINITION,
    }
)


def follow_edit(method: str, params: Any, old: LineIndex, new: LineIndex, encoding: Encoding) -> bool:
    """Changes the position in `params`. False if the request cannot move, or if its own line has changed."""
    if method not in _MOVABLE:
        return False
    offset = old.offset(params.position.line, params.position.character, encoding)
    line = old.line_of(offset)
    start, old_end, new_end = changed_span(old.text, new.text)
    if old_end <= old.starts[line]:
        params.position = types.Position(*new.position(offset + new_end - old_end, encoding))
        return True
    return start > offset and start >= old.line_end(line)
