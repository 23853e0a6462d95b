"""What each source of completions reads, and the list that it adds to."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from c3ls.ide.completion.cursor import Cursor
from c3ls.ide.completion.cursor_analysis import CursorAnalysis
from c3ls.ide.completion.item import CompletionItem, ItemKind
from c3ls.ide.completion.matching import Matcher
from c3ls.ide.completion.popularity import Popularity, popularity_in
from c3ls.ide.completion.similar_names import SimilarNames
from c3ls.ide.completion.usage import NearbyUses
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import UNKNOWN, Type
from c3ls.semantics.program import program_of


class CompletionOptions(NamedTuple):
    snippets: bool = True  # whether the editor can expand them
    call_snippets: bool = True  # whether calls and generic types get their brackets
    auto_import: bool = True
    argument_placeholders: bool = False


@dataclass
class CompletionContext:
    cursor: Cursor
    at_cursor: CursorAnalysis
    options: CompletionOptions
    items: list[CompletionItem] = field(default_factory=list)
    is_incomplete: bool = False  # more letters may bring names that are not listed now

    @property
    def db(self) -> Database:
        return self.at_cursor.db

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.cursor.typed)

    @cached_property
    def nearby_uses(self) -> NearbyUses:
        cursor, item = self.cursor, self.cursor.item
        if self.at_cursor.nearby_uses is None:
            self.at_cursor.nearby_uses = NearbyUses(
                item.file.text, item.start + cursor.path_start, item.start + cursor.end
            )
        return self.at_cursor.nearby_uses

    @cached_property
    def similar_names(self) -> SimilarNames:
        return SimilarNames(self.cursor)

    @cached_property
    def popularity(self) -> Popularity:
        return popularity_in(program_of(self.db), self.cursor.item.file)

    def add(self, name: str, kind: ItemKind, proximity: float, used_as: str = "") -> CompletionItem:
        """Returns the item for the caller to fill in. It is listed only if its name matches the typed text."""
        quality = self.matcher.quality(name)
        item = CompletionItem(name, kind, proximity)
        if quality is not None:
            item.score += quality + self.nearby_uses.points(used_as or name)
            self.items.append(item)
        return item

    def add_symbol(self, symbol: Symbol, proximity: float, used_as: str = "", type_: Type = UNKNOWN) -> CompletionItem:
        item = self.add(symbol.name, ItemKind.SYMBOL, proximity, used_as)
        item.symbol, item.type = symbol, type_
        if self.items and self.items[-1] is item:
            item.score += self.similar_names.points(symbol.name)
            # Fields keep their written order: another type's field of the same name says nothing of them.
            if used_as and symbol.kind < Kind.FIELD:
                item.score += self.popularity.points(used_as)
        return item
