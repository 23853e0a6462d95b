"""Types, with aliases already resolved, and the constants that may be part of one."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from enum import IntEnum
from typing import Final, NamedTuple

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.size import SIZE_BUDGET, TYPE_SIZE


class Shape(IntEnum):
    """The kinds of type that conversions and operators tell apart."""

    UNKNOWN = 0
    VOID = 1
    NEVER = 2  # of what gives no value, and so fits everywhere
    BOOL = 3
    INTEGER = 4
    FLOAT = 5
    ANY = 6
    INTERFACE = 7
    FAULT = 8
    TYPEID = 9
    FUNCTION = 10
    POINTER = 11
    ENUM = 12
    FAULT_TYPE = 13
    STRUCT = 14
    UNION = 15
    BITSTRUCT = 16
    CONSTDEF = 17
    TYPEDEF = 18
    LIST = 19  # a braced list with no type
    SLICE = 20
    ARRAY = 21
    VECTOR = 22
    OPTIONAL = 23
    TYPE = 24
    REFLECTION = 25


class Type:
    """Equal types have equal keys. `alias` is the name that it was written with, which only messages use."""

    __slots__ = ("alias", "is_known", "key", "shape", "size")

    def __init__(self, shape: Shape, key: Hashable, is_known: bool, parts_size: int = 0) -> None:
        self.shape = shape
        self.key = key
        self.is_known = is_known  # whether no part of it is unknown
        self.alias = ""
        self.size = TYPE_SIZE + parts_size

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Type) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"<type {self}>"

    def copy(self) -> Type:
        return self

    def aliased(self, name: str) -> Type:
        twin = self.copy()
        if twin is not self:
            twin.alias = name
        return twin


class Unknown(Type):
    """A type that cannot be told here. It raises no findings. A generic parameter keeps its name."""

    __slots__ = ("name",)

    def __init__(self, name: str = "?") -> None:
        super().__init__(Shape.UNKNOWN, ("?", name), False)
        self.name = name

    def __str__(self) -> str:
        return self.name


class Builtin(Type):
    __slots__ = ("bits", "is_signed", "name", "spelling")

    bits: int
    is_signed: bool

    def __init__(self, name: str, spelling: str = "") -> None:
        self.name = name
        self.spelling = spelling  # `usz` is `ulong`, but is shown as written
        self.bits = INTEGER_BITS.get(name) or FLOAT_BITS.get(name, 0)
        self.is_signed = name in SIGNED_BITS
        shape = Shape.INTEGER if name in INTEGER_BITS else Shape.FLOAT if self.bits else _SHAPES.get(name)
        super().__init__(shape or Shape.UNKNOWN, name, shape is not None)

    def __str__(self) -> str:
        return self.spelling or self.name

    def copy(self) -> Type:
        return Builtin(self.name, self.spelling)


def _as_part(inner: Type) -> Type:
    return inner if inner.size < SIZE_BUDGET else UNKNOWN


class Derived(Type):
    """A type that a suffix makes of another."""

    __slots__ = ("inner",)

    inner: Type

    @property
    def suffix(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.inner}{self.suffix}"

    def around(self, inner: Type) -> Derived:
        """The same suffix on another type."""
        raise NotImplementedError

    def copy(self) -> Type:
        return self.around(self.inner)


class Pointer(Derived):
    __slots__ = ()

    def __init__(self, inner: Type) -> None:
        self.inner = inner = _as_part(inner)
        super().__init__(Shape.POINTER, ("*", inner.key), inner.is_known, inner.size)

    @property
    def suffix(self) -> str:
        return "*"

    def around(self, inner: Type) -> Derived:
        return Pointer(inner)


class Slice(Derived):
    __slots__ = ()

    def __init__(self, inner: Type) -> None:
        self.inner = inner = _as_part(inner)
        super().__init__(Shape.SLICE, ("[]", inner.key), inner.is_known, inner.size)

    @property
    def suffix(self) -> str:
        return "[]"

    def around(self, inner: Type) -> Derived:
        return Slice(inner)


class Optional(Derived):
    __slots__ = ()

    def __init__(self, inner: Type) -> None:
        self.inner = inner
        super().__init__(Shape.OPTIONAL, ("!", inner.key), inner.is_known, inner.size)

    @property
    def suffix(self) -> str:
        return "?"

    def around(self, inner: Type) -> Derived:
        return Optional(inner)


class Sized(Derived):
    """An array or a vector. It has no `length` when that is inferred, or cannot be told."""

    __slots__ = ("is_inferred", "length")

    length: int | None
    is_inferred: bool

    def resized(self, inner: Type, length: int | None) -> Sized:
        raise NotImplementedError


class Array(Sized):
    __slots__ = ()

    def __init__(self, inner: Type, length: int | None, is_inferred: bool = False) -> None:
        inner = _as_part(inner)
        self.inner, self.length, self.is_inferred = inner, length, is_inferred
        key = ("[n]", inner.key, length, is_inferred)
        super().__init__(Shape.ARRAY, key, inner.is_known and length is not None, inner.size)

    @property
    def suffix(self) -> str:
        return f"[{'*' if self.length is None else self.length}]"

    def around(self, inner: Type) -> Derived:
        return Array(inner, self.length, self.is_inferred)

    def resized(self, inner: Type, length: int | None) -> Sized:
        return Array(inner, length)


class Vector(Sized):
    __slots__ = ("is_simd",)

    def __init__(self, inner: Type, length: int | None, is_inferred: bool = False, is_simd: bool = False) -> None:
        inner = _as_part(inner)
        self.inner, self.length, self.is_inferred, self.is_simd = inner, length, is_inferred, is_simd
        key = ("[<n>]", inner.key, length, is_inferred, is_simd)
        super().__init__(Shape.VECTOR, key, inner.is_known and length is not None, inner.size)

    @property
    def suffix(self) -> str:
        return f"[<{'*' if self.length is None else self.length}>]"

    def around(self, inner: Type) -> Derived:
        return Vector(inner, self.length, self.is_inferred, self.is_simd)

    def resized(self, inner: Type, length: int | None) -> Sized:
        return Vector(inner, length, False, self.is_simd)


class EnumConstant(NamedTuple):
    """A value of an enum, or a fault, which has no ordinal of its own."""

    symbol: Symbol
    ordinal: int

    def __str__(self) -> str:
        return self.symbol.name


class Composite:
    """A constant that is made of others, such as a list. `model/values.py` has the kinds."""

    __slots__ = ("key", "size")

    key: Hashable
    size: int


# What is known at compile time; None when nothing is. A type stands for its typeid, and a string has a character for
# each byte. A pointer is its address.
Constant = bool | int | float | str | Type | EnumConstant | Composite | None
# The arguments of a generic instance, by parameter name. Inside the generic's own declaration they are unknown.
Bindings = tuple[tuple[str, Constant], ...]


def key_of(constant: Constant) -> Hashable:
    """Python takes `1`, `1.0` and `True` for equal; the key's user holds the type beside it."""
    return constant.key if isinstance(constant, Type | Composite) else constant


def key_of_bindings(bindings: Bindings) -> Hashable:
    return tuple([key_of(value) for _, value in bindings]) if bindings else ()


def size_of(constant: Constant) -> int:
    if isinstance(constant, str):
        return len(constant)
    return constant.size if isinstance(constant, Type | Composite) else 0


def _within_budget(bindings: Bindings) -> tuple[Bindings, int]:
    """With their size. Arguments that are too large together are all unknown."""
    size = sum([size_of(value) for _, value in bindings])
    if size < SIZE_BUDGET:
        return bindings, size
    unknown = tuple([(name, UNKNOWN if isinstance(value, Type) else None) for name, value in bindings])
    return unknown, len(bindings) * TYPE_SIZE


def are_known(bindings: Bindings) -> bool:
    return all(value.is_known if isinstance(value, Type) else value is not None for _, value in bindings)


class Named(Type):
    """A struct, union, bitstruct, enum, constdef, interface or typedef; or the type of an inner struct."""

    __slots__ = ("bindings", "symbol")

    def __init__(self, symbol: Symbol, bindings: Bindings = ()) -> None:
        size = 0
        if bindings:
            bindings, size = _within_budget(bindings)
        self.symbol, self.bindings = symbol, bindings
        key, is_known = (symbol.item, symbol.start, key_of_bindings(bindings)), not bindings or are_known(bindings)
        super().__init__(_NAMED_SHAPES.get(symbol.kind, Shape.STRUCT), key, is_known, size + len(symbol.name))

    def __str__(self) -> str:
        symbol = self.symbol
        name = f"{Named(symbol.parent)}.{symbol.name}" if symbol.parent else symbol.name
        return name + (f"{{{', '.join(show_constant(value) for _, value in self.bindings)}}}" if self.bindings else "")

    def copy(self) -> Type:
        return Named(self.symbol, self.bindings)


class Function(Type):
    """A pointer to functions like `symbol`, a function or an alias of a function type. A lambda has only types."""

    __slots__ = ("bindings", "parameters", "result", "symbol")

    def __init__(
        self,
        symbol: Symbol | None,
        bindings: Bindings = (),
        result: Type | None = None,
        parameters: tuple[Type, ...] | None = None,
    ) -> None:
        bindings, size = _within_budget(bindings)
        size += sum([each.size for each in parameters or ()]) + (0 if result is None else result.size)
        if symbol is None and size >= SIZE_BUDGET:
            result, parameters, size = None, None, 0
        self.symbol, self.bindings, self.parameters = symbol, bindings, parameters
        self.result = UNKNOWN if result is None else result
        if symbol is not None:
            key = ("fn", symbol.item, symbol.start, key_of_bindings(bindings))
            super().__init__(Shape.FUNCTION, key, are_known(bindings), size + len(symbol.name))
        else:
            is_known = parameters is not None and all(each.is_known for each in (self.result, *parameters))
            super().__init__(Shape.FUNCTION, ("fn", self.result, parameters), is_known, size)

    def __str__(self) -> str:
        if self.symbol is None:
            return f"fn {self.result}({'...' if self.parameters is None else ', '.join(map(str, self.parameters))})"
        return self.symbol.name if self.symbol.kind is Kind.TYPE_ALIAS else f"fn {self.symbol.name}(...)"


SIGNED_BITS: Final = {"ichar": 8, "short": 16, "int": 32, "long": 64, "int128": 128}
UNSIGNED_BITS: Final = {"char": 8, "ushort": 16, "uint": 32, "ulong": 64, "uint128": 128}
INTEGER_BITS: Final = SIGNED_BITS | UNSIGNED_BITS
FLOAT_BITS: Final = {"float16": 16, "bfloat": 16, "float": 32, "double": 64, "float128": 128}
_SHAPES: Final = {
    "void": Shape.VOID,
    "noreturn": Shape.NEVER,
    "bool": Shape.BOOL,
    "any": Shape.ANY,
    "fault": Shape.FAULT,
    "typeid": Shape.TYPEID,
    "untypedlist": Shape.LIST,
    "type": Shape.TYPE,
    "reflection": Shape.REFLECTION,
}
_NAMED_SHAPES: Final = {
    Kind.UNION: Shape.UNION,
    Kind.BITSTRUCT: Shape.BITSTRUCT,
    Kind.ENUM: Shape.ENUM,
    Kind.CONSTDEF: Shape.CONSTDEF,
    Kind.FAULT_TYPE: Shape.FAULT_TYPE,
    Kind.INTERFACE: Shape.INTERFACE,
    Kind.TYPEDEF: Shape.TYPEDEF,
}

BUILTINS: Final = {name: Builtin(name) for name in (*INTEGER_BITS, *FLOAT_BITS, *_SHAPES)}
UNKNOWN: Final = Unknown()
# What a place expects when it certainly expects nothing, as against something that is not known.
NO_EXPECTATION: Final = Unknown()
VOID: Final = BUILTINS["void"]
BOOL: Final = BUILTINS["bool"]
CHAR: Final = BUILTINS["char"]
INT: Final = BUILTINS["int"]
FLOAT: Final = BUILTINS["float"]
DOUBLE: Final = BUILTINS["double"]
ANY: Final = BUILTINS["any"]
TYPEID: Final = BUILTINS["typeid"]
FAULT: Final = BUILTINS["fault"]
NEVER: Final = BUILTINS["noreturn"]
UNTYPED_LIST: Final = BUILTINS["untypedlist"]
# The type of an expression that is itself a type, as `int` in `mem::new(int)`.
TYPE_EXPRESSION: Final = BUILTINS["type"]
# What `$reflect(x)` gives, each of a type's members, and `Type.field`.
REFLECTION: Final = BUILTINS["reflection"]
VOID_POINTER: Final = Pointer(VOID)
# The type of `FAULT~`, which fits every optional.
RAISED: Final = Optional(NEVER)

_INTEGERS: Final = {(each.bits, each.is_signed): each for each in BUILTINS.values() if each.shape is Shape.INTEGER}


def integer_type(bits: int, is_signed: bool) -> Builtin:
    return _INTEGERS[bits, is_signed]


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


def base_of(type_: Type) -> Type:
    """The type under all suffixes."""
    while isinstance(type_, Derived):
        type_ = type_.inner
    return type_


def infers_length(type_: Type) -> bool:
    while isinstance(type_, Derived):
        if isinstance(type_, Sized) and type_.is_inferred:
            return True
        type_ = type_.inner
    return False


def is_integer(type_: Type) -> bool:
    return type_.shape is Shape.INTEGER


def is_number(type_: Type) -> bool:
    return type_.shape is Shape.INTEGER or type_.shape is Shape.FLOAT


def is_kind(type_: Type, *kinds: Kind) -> bool:
    return isinstance(type_, Named) and type_.symbol.kind in kinds


def is_known(type_: Type) -> bool:
    return type_.is_known


def is_float(type_: Type) -> bool:
    return type_.shape is Shape.FLOAT


def types_within(type_: Type) -> Iterator[Symbol]:
    while isinstance(type_, (Pointer, Slice, Array, Vector, Optional)):
        type_ = type_.inner
    if isinstance(type_, Named | Function) and type_.symbol is not None:
        yield type_.symbol
        for _, argument in type_.bindings:
            if isinstance(argument, Type):
                yield from types_within(argument)
