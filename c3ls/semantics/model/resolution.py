"""The outcome of looking a name up."""

from enum import IntEnum

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.model.values import Value


class AccessError(IntEnum):
    """Why the compiler would refuse a use, the easiest to mend first."""

    NONE = 0
    AMBIGUOUS = 1
    NEEDS_PREFIX = 2
    NOT_IMPORTED = 3
    PRIVATE = 4
    LOCAL = 5


class Resolution:
    __slots__ = ("error", "is_active", "is_plain", "module", "symbol", "value", "variants")

    def __init__(
        self, symbol: Symbol, variants: tuple[Symbol, ...], error: AccessError, is_active: bool | None
    ) -> None:
        self.symbol = symbol
        self.module = symbol.module
        # The same name on other platforms, or the rivals of an ambiguous name.
        self.variants = variants
        self.error = error
        self.is_active = is_active
        # Whether a use needs no remark.
        self.is_plain = not error and is_active is True and not symbol.flags & Flag.DEPRECATED
        self.value: Value | None = None  # of a plain name that is not generic, once it is known
