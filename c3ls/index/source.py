"""A source file as a row of items, each parsed and summarised on its own."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from operator import attrgetter

from mypy_extensions import mypyc_attr

from c3ls.index.changes import Change, Piece, edited_run, matched
from c3ls.index.item import Item
from c3ls.index.summary import Kind, Summary, summarize, unread_entry
from c3ls.index.symbols import Section, Symbol, listing_order
from c3ls.syntax.grammar import split_items
from c3ls.syntax.version import Version
from c3ls.text.edits import changed_span
from c3ls.text.lines import LineIndex

# The layers above take a file and its parts from here.
__all__ = ["Bounds", "Change", "Item", "Section", "SourceFile", "Symbol", "listing_order"]

_START = attrgetter("start")
# Where each item starts, and the length of its header.
Bounds = tuple[list[int], list[int]]


@mypyc_attr(weakrefs=True)
class SourceFile:
    """`path` is the file's one key: a real path, or the URI of a buffer that has none."""

    def __init__(
        self,
        path: str,
        text: bytes,
        version: Version | None,
        summaries: Sequence[Summary] | None = None,
        bounds: Bounds | None = None,
    ) -> None:
        self.path = path
        self.text = text
        self.version = version
        self.is_library = False
        self.host: Section | None = None
        self._lines: LineIndex | None = None
        pieces = _pieces(text, bounds or split_items(text))
        if summaries is None or len(summaries) != len(pieces):
            summaries = [summarize(piece, header, version) for _, piece, header in pieces]
        self.items = [Item(self, *piece, summary) for piece, summary in zip(pieces, summaries, strict=True)]
        self.sections: list[Section] = []
        self._make_sections()

    def __repr__(self) -> str:
        return f"<SourceFile {self.path}>"

    @property
    def lines(self) -> LineIndex:
        if self._lines is None:
            self._lines = LineIndex(self.text)
        return self._lines

    @property
    def is_interface(self) -> bool:
        """Whether it only declares what is defined elsewhere."""
        return self.path.endswith(".c3i")

    def summaries(self) -> list[Summary]:
        return [
            tuple((int(s.kind), s.name, s.start, s.flags, s.target, s.generics) for s in item.symbols)
            + ((unread_entry(item.unread),) if item.unread else ())
            for item in self.items
        ]

    def item_at(self, offset: int) -> Item:
        return self.items[max(bisect_right(self.items, offset, key=_START) - 1, 0)]

    def section_at(self, offset: int) -> Section:
        item = self.item_at(offset)
        return item.section_at(offset - item.start)

    def declarations(self) -> Iterator[Symbol]:
        return (symbol for item in self.items for symbol in item.symbols if symbol.kind > Kind.INCLUDE)

    def set_host(self, host: Section | None) -> None:
        """Makes it part of the section that `$include`s it. Do this while no program holds the file."""
        self.host = host
        self._make_sections()

    def update(self, text: bytes) -> Change:
        """Takes a new text. Every program that holds the file must then be told, with `Program.apply`."""
        span = changed_span(self.text, text)
        first, last, pieces = edited_run(self, text, span)
        self.text = text
        if self._lines is not None:
            self._lines = self._lines.replaced(text, span[0], span[1])
        before = self.items[first:last]
        after, change = matched(self, before, pieces)
        self.items[first:last] = after
        if before != after:
            self._make_sections(keep=not change.sections_changed)
        return change

    def _make_sections(self, *, keep: bool = False) -> None:
        """With `keep`, the section objects stay, since the `module` lines and imports did."""
        kept = iter(self.sections if keep else ())
        section = next(kept, None) or Section(self, None)
        self.sections = [section]
        section.declarations, section.unread = [], set()
        current = (self.host or section,)
        for item in self.items:
            item.sections = current
            for symbol in item.symbols:
                kind = symbol.kind
                if kind > Kind.INCLUDE:
                    section.declarations.append(symbol)
                elif kind is Kind.MODULE:
                    section = next(kept, None) or Section(self, symbol)
                    section.declarations, section.unread = [], set()
                    self.sections.append(section)
                    current = (section,)
                    item.sections = current if symbol is item.symbols[0] else (*item.sections, section)
                elif not keep:
                    lists = {Kind.IMPORT: section.imports, Kind.MODULE_ALIAS: section.aliases}
                    lists.get(kind, section.includes).append(symbol)
            if item.unread:
                section.unread.update(item.unread)


def _pieces(text: bytes, bounds: Bounds) -> list[Piece]:
    starts, headers = bounds
    ends = [*starts[1:], len(text)]
    return [(start, text[start:end], header) for start, end, header in zip(starts, ends, headers, strict=True)]
