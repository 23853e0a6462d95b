"""One candidate for completion, before it is rendered."""

from dataclasses import dataclass
from enum import Enum, auto

from c3ls.index.source import Symbol
from c3ls.semantics.model.types import UNKNOWN, Bindings, Type


class ItemKind(Enum):
    SYMBOL = auto()
    MODULE = auto()
    KEYWORD = auto()
    BUILTIN_TYPE = auto()
    INTRINSIC = auto()
    PROPERTY = auto()
    ATTRIBUTE = auto()
    CONTRACT = auto()
    GENERIC_PARAMETER = auto()
    SNIPPET = auto()
    WORD = auto()  # known only by its spelling


class FollowUp(Enum):
    """What the editor should open once an item is accepted."""

    SIGNATURE_HELP = auto()
    COMPLETION = auto()


class Proximity:
    """The base score of an item, by where its name is declared. Scores for match, use and type are added."""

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
class CompletionItem:
    name: str
    kind: ItemKind
    score: float
    symbol: Symbol | None = None
    bindings: Bindings = ()
    type: Type = UNKNOWN  # for an item without a symbol, and for a local
    # Text around the name, as in `.name = `. An item with `after` gets no call snippet.
    before: str = ""
    after: str = ""
    path: str = ""  # the module path to insert
    missing_import: str = ""
    has_receiver: bool = False
    snippet: str = ""  # written in place of the name, where snippets are wanted
    note: str = ""
