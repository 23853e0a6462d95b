"""What a macro, a contract or a generic function comes to for one set of arguments."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final, NamedTuple

from c3ls.index.source import Item, Symbol
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import Bindings, Type
from c3ls.semantics.model.values import Value
from c3ls.text.codes import Code

# The remark on the related place that ties an error at a call to the template's body.
FAILS_HERE: Final = "it fails here"


class Location(NamedTuple):
    """A span of an item, which edits above it move."""

    item: Item
    start: int
    end: int

    @property
    def path(self) -> str:
        return self.item.file.path

    @property
    def span(self) -> tuple[int, int]:
        return self.item.start + self.start, self.item.start + self.end


class Failure(NamedTuple):
    """The first error in an expansion."""

    code: Code
    message: str
    location: Location
    calls: tuple[Location, ...] = ()  # that lead there, the outermost first
    parameter: str = ""  # the one that a broken contract is about

    def through(self, call: Location) -> Failure:
        return Failure(self.code, self.message, self.location, (call, *self.calls))


class Expansion:
    """Lazy arguments are named by their place among the call's arguments."""

    __slots__ = (
        "assigns_constant",
        "block_arguments",
        "failure",
        "instances",
        "is_cut_short",
        "is_decided",
        "is_endless",
        "member_names",
        "probed_names",
        "returns",
        "used",
        "value",
        "wanted",
    )

    def __init__(self, value: Value) -> None:
        self.value = value
        self.assigns_constant = False  # to a lazy argument, which may be its caller's compile-time variable
        self.failure: Failure | None = None
        self.is_cut_short = False  # by a lack of fuel
        self.is_decided = False  # whether it is known to compile, if it has no failure
        self.instances: Sequence[tuple[Symbol, Bindings]] = ()  # of generics, which it surely spells
        self.is_endless = False  # it is met inside an expansion with the same arguments
        self.returns: bool | None = None  # whether control comes back to the caller
        self.block_arguments: Sequence[Value] | None = None  # what it passes to its trailing body
        self.used: dict[int, Checking] = {}  # how surely it evaluates each lazy argument
        self.wanted: dict[int, tuple[Type, Checking]] = {}  # what the surest use of one expects
        self.member_names: Sequence[int] = ()  # the lazy arguments that it surely puts after a dot
        self.probed_names: frozenset[str] = frozenset()


class Watch:
    """Collects what expansions make of the name at one offset of an item."""

    __slots__ = ("item", "offset", "symbols")

    def __init__(self, item: Item, offset: int) -> None:
        self.item = item
        self.offset = offset
        self.symbols: list[Symbol] = []


class WalkState:
    """What a walk shares with the expansions nested in it. A query that it asks starts one of its own."""

    __slots__ = ("deciding", "expansion_depth", "fuel", "watch")

    def __init__(self, deciding: list[Symbol], watch: Watch | None) -> None:
        self.deciding = deciding  # the declarations whose conditions are being evaluated
        self.watch = watch
        self.expansion_depth = 0
        self.fuel = 0  # the steps that the outermost expansion has left
