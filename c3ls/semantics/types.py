"""Types, with aliases already resolved."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind


class Type:
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Unknown(Type):
    """A type that cannot be told here. It raises no diagnostics. A generic parameter keeps its name."""

    name: str = "?"

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Builtin(Type):
    name: str
    spelling: str = field(default="", compare=False)  # `usz` is `ulong`, but is shown as written

    def __str__(self) -> str:
        return self.spelling or self.name


@dataclass(frozen=True, slots=True)
class Pointer(Type):
    inner: Type

    def __str__(self) -> str:
        return f"{self.inner}*"


@dataclass(frozen=True, slots=True)
class Slice(Type):
    inner: Type

    def __str__(self) -> str:
        return f"{self.inner}[]"


@dataclass(frozen=True, slots=True)
class Array(Type):
    inner: Type
    length: int | None  # None when it is inferred, or cannot be told

    def __str__(self) -> str:
        return f"{self.inner}[{'*' if self.length is None else self.length}]"


@dataclass(frozen=True, slots=True)
class Vector(Type):
    inner: Type
    length: int | None

    def __str__(self) -> str:
        return f"{self.inner}[<{'*' if self.length is None else self.length}>]"


@dataclass(frozen=True, slots=True)
class Optional(Type):
    inner: Type

    def __str__(self) -> str:
        return f"{self.inner}?"


class EnumConstant(NamedTuple):
    symbol: Symbol
    ordinal: int

    def __str__(self) -> str:
        return self.symbol.name


# A value known at compile time; None when there is none. A type stands for itself and for its typeid.
Constant = bool | int | float | str | Type | EnumConstant | None
# The arguments of a generic instance, by parameter name. Inside the generic's own declaration they are unknown.
Bindings = tuple[tuple[str, Constant], ...]


@dataclass(frozen=True, slots=True)
class Named(Type):
    """A struct, union, bitstruct, enum, constdef, interface or typedef; or the type of an inner struct."""

    symbol: Symbol
    bindings: Bindings = ()

    def __str__(self) -> str:
        symbol = self.symbol
        name = f"{Named(symbol.parent)}.{symbol.name}" if symbol.parent else symbol.name
        return name + (f"{{{', '.join(show_constant(value) for _, value in self.bindings)}}}" if self.bindings else "")


@dataclass(frozen=True, slots=True)
class Function(Type):
    """A pointer to functions like `symbol`, a function or an alias of a function type. A lambda has only types."""

    symbol: Symbol | None
    bindings: Bindings = ()
    result: Type = Unknown()
    parameters: tuple[Type, ...] | None = None

    def __str__(self) -> str:
        if self.symbol is None:
            return f"fn {self.result}({'...' if self.parameters is None else ', '.join(map(str, self.parameters))})"
        return self.symbol.name if self.symbol.kind is Kind.TYPE_ALIAS else f"fn {self.symbol.name}(...)"


UNKNOWN = Unknown()
VOID, BOOL, CHAR, INT = map(Builtin, ("void", "bool", "char", "int"))
FLOAT, DOUBLE, ANY, TYPEID, FAULT = map(Builtin, ("float", "double", "any", "typeid", "fault"))
VOID_POINTER = Pointer(VOID)
# The type of an expression that is itself a type, as `int` in `mem::new(int)`.
TYPE_EXPRESSION = Builtin("type")
# What `$reflect(x)` gives, and each of a type's `members`, from 0.8 on.
REFLECTION = Builtin("reflection")
# The type of `FAULT~`, which fits every optional.
RAISED = Optional(Unknown("void"))

SIGNED_BITS = {"ichar": 8, "short": 16, "int": 32, "long": 64, "int128": 128}
UNSIGNED_BITS = {"char": 8, "ushort": 16, "uint": 32, "ulong": 64, "uint128": 128}
INTEGER_BITS = SIGNED_BITS | UNSIGNED_BITS
FLOAT_BITS = {"float16": 16, "bfloat": 16, "float": 32, "double": 64, "float128": 128}


def show_constant(value: Constant) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
    return "?" if value is None else str(value)


def unwrap(type_: Type) -> Type:
    return type_.inner if isinstance(type_, Optional) else type_


def optional(type_: Type) -> Type:
    return type_ if isinstance(type_, Optional) else Optional(type_)


def is_integer(type_: Type) -> bool:
    return isinstance(type_, Builtin) and type_.name in INTEGER_BITS


def is_float(type_: Type) -> bool:
    return isinstance(type_, Builtin) and type_.name in FLOAT_BITS


def is_number(type_: Type) -> bool:
    return is_integer(type_) or is_float(type_)


def is_kind(type_: Type, *kinds: Kind) -> bool:
    return isinstance(type_, Named) and type_.symbol.kind in kinds


def is_known(type_: Type) -> bool:
    """Whether no part of it is unknown."""
    while isinstance(type_, Pointer | Slice | Array | Vector | Optional):
        if isinstance(type_, Array | Vector) and type_.length is None:
            return False
        type_ = type_.inner
    if isinstance(type_, Named):
        return all(is_known(value) if isinstance(value, Type) else value is not None for _, value in type_.bindings)
    return not isinstance(type_, Unknown) and type_ != REFLECTION
