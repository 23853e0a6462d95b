"""The things that can be offered, and the question that each source of them answers."""

from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from c3ls.ide.completion.cursor import Cursor
from c3ls.ide.completion.matching import Matcher
from c3ls.ide.completion.place import Place
from c3ls.ide.completion.usage import Usage
from c3ls.index.source import Symbol
from c3ls.semantics.program import World
from c3ls.semantics.types import UNKNOWN, Bindings, Type


class Options(NamedTuple):
    snippets: bool = True  # whether calls and generic types get placeholders
    auto_import: bool = True


class Form(Enum):
    SYMBOL = auto()
    MODULE = auto()
    KEYWORD = auto()
    BUILTIN_TYPE = auto()
    INTRINSIC = auto()
    PROPERTY = auto()
    ATTRIBUTE = auto()
    CONTRACT = auto()
    GENERIC_PARAMETER = auto()
    WORD = auto()  # known only by its spelling


class Nearness:
    """Points for where a name comes from. They add to those for its match, its use and its type."""

    EXPECTED = 45.0
    LOCAL = 30.0
    FILE = 18.0
    KEYWORD = 16.0
    MODULE = 14.0
    VISIBLE = 10.0
    PATH = 8.0
    PREFIXED = -4.0
    RARE = -6.0
    NOT_IMPORTED = -20.0


@dataclass(slots=True, eq=False)
class Offer:
    name: str
    form: Form
    score: float
    symbol: Symbol | None = None
    bindings: Bindings = ()
    type: Type = UNKNOWN  # where the symbol alone does not tell
    # Text around the name, as in `.name = `. With any, the name is not called.
    before: str = ""
    after: str = ""
    path: str = ""  # the module path to insert
    missing_import: str = ""
    has_receiver: bool = False
    snippet: str = ""  # written in place of the name, where snippets are wanted
    note: str = ""


@dataclass
class Question:
    cursor: Cursor
    place: Place
    options: Options
    offers: list[Offer] = field(default_factory=list)
    is_open_ended: bool = False  # more letters may bring names that are not offered now

    @property
    def world(self) -> World:
        return self.place.world

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.cursor.typed)

    @cached_property
    def usage(self) -> Usage:
        cursor, item = self.cursor, self.cursor.item
        if self.place.usage is None:
            self.place.usage = Usage(item.file.text, item.start + cursor.path_start, item.start + cursor.end)
        return self.place.usage

    def offer(self, name: str, form: Form, nearness: float, used_as: str = "") -> Offer:
        """Adds it if it matches what is typed, and returns it to be filled in."""
        quality = self.matcher.quality(name)
        offer = Offer(name, form, nearness)
        if quality is not None:
            offer.score += quality + self.usage.points(used_as or name)
            self.offers.append(offer)
        return offer

    def offer_symbol(self, symbol: Symbol, nearness: float, used_as: str = "", type_: Type = UNKNOWN) -> Offer:
        offer = self.offer(symbol.name, Form.SYMBOL, nearness, used_as)
        offer.symbol, offer.type = symbol, type_
        return offer
