"""What each source of completions reads, and the list that it adds to."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from c3ls.ide.completion.cursor import Cursor
from c3ls.ide.completion.cursor_analysis import CursorAnalysis
from c3ls.ide.completion.item import CompletionItem, ItemKind
from c3ls.ide.completion.matching import Matcher
from c3ls.ide.completion.usage import NearbyUses
from c3ls.index.source import Symbol
from c3ls.semantics.program import World
from c3ls.semantics.types import UNKNOWN, Type


class CompletionOptions(NamedTuple):
    snippets: bool = True  # whether calls and generic types get placeholders
    auto_import: bool = True


@dataclass
class CompletionContext:
    cursor: Cursor
    at_cursor: CursorAnalysis
    options: CompletionOptions
    items: list[CompletionItem] = field(default_factory=list)
    is_incomplete: bool = False  # more letters may bring names that are not listed now

    @property
    def world(self) -> World:
        return self.at_cursor.world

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
        return item
