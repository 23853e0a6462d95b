"""The text of open documents. pygls's own documents break lines at characters that editors do not."""

from collections.abc import Iterable

from lsprotocol import types

from c3ls.text.decoding import from_editor
from c3ls.text.lines import Encoding, LineIndex


class Document:
    def __init__(self, text: str, version: int) -> None:
        self.lines = LineIndex(from_editor(text))
        self.version = version

    @property
    def text(self) -> bytes:
        return self.lines.text

    def changed(self, changes: Iterable[types.TextDocumentContentChangeEvent], encoding: Encoding) -> LineIndex:
        lines = self.lines
        for change in changes:
            inserted = from_editor(change.text)
            if isinstance(change, types.TextDocumentContentChangePartial):
                ends = (change.range.start, change.range.end)
                start, end = sorted(lines.offset(each.line, each.character, encoding) for each in ends)
                lines = lines.edited(start, end, inserted)
            else:
                lines = LineIndex(inserted)
        return lines
