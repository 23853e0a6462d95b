"""What is known of an expression: its type, its constant, and what may be done with it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.semantics.model.size import SIZE_BUDGET, VALUE_SIZE
from c3ls.semantics.model.types import (
    BOOL,
    TYPE_EXPRESSION,
    UNKNOWN,
    Bindings,
    Composite,
    Constant,
    Optional,
    Shape,
    Type,
    key_of,
    show_constant,
    size_of,
)

# The bits of `Value.flags`. They are plain integers, since every expression tests them.
OPTIONAL: Final = 1
MAYBE_OPTIONAL: Final = 1 << 1  # it is computed from something that may be optional
GUESS: Final = 1 << 2  # its type is unknown, or only the likeliest, and no finding may rest on it; a constant holds
RUNTIME: Final = 1 << 3  # certainly not known at compile time
CONSTANT: Final = 1 << 4  # certainly known to the compiler, even if not to us
PLACE: Final = 1 << 5  # it has an address
READ_ONLY: Final = 1 << 6
CALLABLE: Final = 1 << 7  # a function or macro that is named, not called
TYPE: Final = 1 << 8
# A sum and its like, whose meaning would depend on whether it is widened before or after.
UNCLEAR_AS_INTEGER: Final = 1 << 9
UNCLEAR_AS_FLOAT: Final = 1 << 10
LENGTH: Final = 1 << 11  # a slice's `.len`, which fits an `int`
SLICING: Final = 1 << 12  # `a[i..j]`; its one operand is the length
BIT_FIELD: Final = 1 << 13
UNWRAPPED: Final = 1 << 14  # an optional variable that `try` or `catch` has shown to hold a value
MUST_USE: Final = 1 << 15
MAY_DISCARD: Final = 1 << 16
IN_PARAMETER: Final = 1 << 17  # what it points to may not be written
OUT_PARAMETER: Final = 1 << 18  # what it points to may not be read
WRITE_ONLY: Final = 1 << 19  # what such a parameter points to
INVALID: Final = 1 << 20  # a lazy argument that is an error if the macro evaluates it
DEFERRED: Final = 1 << 21  # a lazy argument such as `{ .x = 1 }`, which means nothing until its use gives it a type
ON_STACK: Final = 1 << 22  # a place in the function's own frame, or a pointer to one
BEHIND_IN: Final = 1 << 23  # what an `[in]` parameter points to
UNINITIALIZED: Final = 1 << 24  # a variable, inside its own initializer
INDIRECT: Final = 1 << 25  # an element of a slice that is known only at run time

DOUBT: Final = MAYBE_OPTIONAL | GUESS
# What an operand passes on to any result.
INHERITED: Final = OPTIONAL | DOUBT | RUNTIME
OPTIONALITY: Final = OPTIONAL | MAYBE_OPTIONAL
UNCLEAR: Final = UNCLEAR_AS_INTEGER | UNCLEAR_AS_FLOAT


class Value:
    """Never changed once it is returned. `plain` is its type without the optional, which is a flag."""

    __slots__ = ("bindings", "constant", "flags", "operands", "plain", "size", "symbol")

    def __init__(
        self,
        plain: Type,
        flags: int = 0,
        constant: Constant = None,
        symbol: Symbol | None = None,
        bindings: Bindings = (),
        operands: Sequence[Value] = (),
    ) -> None:
        size = 0
        if constant is not None:
            size = size_of(constant)
            if size > SIZE_BUDGET and not isinstance(constant, Type):
                constant, size = None, 0
        if operands:
            of_operands = sum([each.size for each in operands])
            if of_operands > SIZE_BUDGET:
                operands, of_operands = (NOTHING,), NOTHING.size
            size += of_operands
        self.size: int = VALUE_SIZE + plain.size + size
        self.plain = plain
        self.flags = flags if plain.shape else flags | GUESS
        self.constant = constant
        self.symbol = symbol  # what it names, if it is a name
        self.bindings = bindings
        # A method's receiver; or the numbers that it is computed from, which decide whether it may narrow.
        self.operands = operands

    @property
    def type(self) -> Type:
        return Optional(self.plain) if self.flags & OPTIONAL else self.plain

    @property
    def as_type(self) -> Type:
        """The type that a type expression or a constant typeid stands for."""
        return self.constant if isinstance(self.constant, Type) else UNKNOWN

    @property
    def denoted(self) -> Type:
        """The type that it is, or else the type that it has."""
        return self.as_type if self.flags & TYPE else self.type

    @property
    def truth(self) -> bool | None:
        return bool(self.constant) if isinstance(self.constant, int) else None

    @property
    def integer(self) -> int | None:
        constant = self.constant
        return constant if isinstance(constant, int) and not isinstance(constant, bool) else None

    @property
    def key(self) -> Hashable:
        """Equal for values that no code can tell apart."""
        symbol = self.symbol
        named = (symbol.item, symbol.start, self.bindings) if symbol is not None else None
        return self.plain.key, self.flags, key_of(self.constant), named, tuple([each.key for each in self.operands])

    def with_flags(self, flags: int) -> Value:
        return Value(self.plain, flags, self.constant, self.symbol, self.bindings, self.operands)

    def doubted(self) -> Value:
        """The same type as a mere guess, with no value."""
        constant = self.constant if self.flags & TYPE else None
        flags = self.flags & ~(CONSTANT | RUNTIME) | DOUBT
        return Value(self.plain, flags, constant, self.symbol, self.bindings, self.operands)


class Elements(Composite):
    """A constant list, array or vector; or a struct's fields in order."""

    __slots__ = ("values",)

    def __init__(self, values: Sequence[Value]) -> None:
        self.values = values
        self.size = sum([each.size for each in values])
        # No value keeps a list that is past the budget.
        self.key = ("elements", tuple([each.key for each in values]) if self.size <= SIZE_BUDGET else None)

    def __str__(self) -> str:
        return f"{{ {', '.join(show_constant(each.constant) for each in self.values)} }}" if self.values else "{}"


class Reflected(Composite):
    """What `$reflect` was given, or a field of the type `owner`."""

    __slots__ = ("owner", "value")

    def __init__(self, value: Value, owner: Type = UNKNOWN) -> None:
        self.value = value
        self.owner = owner
        self.size = value.size + owner.size
        self.key = ("reflected", value.key, owner.key)

    def __str__(self) -> str:
        return f"$reflect({self.value.symbol.name if self.value.symbol else '…'})"


NOTHING: Final = Value(UNKNOWN, DOUBT)
TRUE: Final = Value(BOOL, CONSTANT, True)
FALSE: Final = Value(BOOL, CONSTANT, False)


def typed(type_: Type, flags: int = 0, constant: Constant = None, symbol: Symbol | None = None) -> Value:
    """A value of a type that may be an optional."""
    if isinstance(type_, Optional):
        return Value(type_.inner, flags | OPTIONAL, constant, symbol)
    return Value(type_, flags | MAYBE_OPTIONAL if type_.shape is Shape.UNKNOWN else flags, constant, symbol)


def type_value(type_: Type, flags: int = 0) -> Value:
    return Value(TYPE_EXPRESSION, flags | TYPE | CONSTANT, type_)


def truth_value(truth: bool | None) -> Value:
    """The answer to a compile-time question."""
    return Value(BOOL, CONSTANT) if truth is None else TRUE if truth else FALSE
