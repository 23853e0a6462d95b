"""Whether a value converts to a type without a cast: true, false, or None when it cannot be told."""

from enum import Enum, auto

from c3ls.index.summary import Kind
from c3ls.semantics.conditions import any_of
from c3ls.semantics.frame import Value
from c3ls.semantics.members import flattened, layers
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    FLOAT_BITS,
    INTEGER_BITS,
    VOID,
    Array,
    Builtin,
    Function,
    Named,
    Pointer,
    Slice,
    Type,
    Vector,
    is_kind,
    is_known,
    unwrap,
)


class Shape(Enum):
    UNKNOWN = auto()
    VOID = auto()
    BOOL = auto()
    INTEGER = auto()
    FLOAT = auto()
    POINTER = auto()
    FUNCTION = auto()
    SLICE = auto()
    ARRAY = auto()
    VECTOR = auto()
    STRUCT = auto()
    BITSTRUCT = auto()
    ENUM = auto()
    FAULT = auto()
    ANY = auto()
    TYPEID = auto()
    TYPE = auto()


_BUILTIN_SHAPES = {
    **dict.fromkeys(INTEGER_BITS, Shape.INTEGER),
    **dict.fromkeys(FLOAT_BITS, Shape.FLOAT),
    "void": Shape.VOID,
    "bool": Shape.BOOL,
    "fault": Shape.FAULT,
    "any": Shape.ANY,
    "typeid": Shape.TYPEID,
    "type": Shape.TYPE,
}
_NAMED_SHAPES = {
    Kind.STRUCT: Shape.STRUCT,
    Kind.UNION: Shape.STRUCT,
    Kind.BITSTRUCT: Shape.BITSTRUCT,
    Kind.ENUM: Shape.ENUM,
    Kind.FAULT_TYPE: Shape.FAULT,
    Kind.INTERFACE: Shape.ANY,
}
_OTHER_SHAPES = {
    Pointer: Shape.POINTER,
    Function: Shape.FUNCTION,
    Slice: Shape.SLICE,
    Array: Shape.ARRAY,
    Vector: Shape.VECTOR,
}
# The other shapes that a value may have an implicit conversion to.
_MAY_BECOME = {
    Shape.BOOL: {Shape.VECTOR},
    Shape.INTEGER: {Shape.FLOAT, Shape.VECTOR},
    Shape.FLOAT: {Shape.VECTOR},
    Shape.POINTER: {Shape.FUNCTION, Shape.SLICE, Shape.ANY, Shape.VECTOR, Shape.FAULT, Shape.TYPEID},
    Shape.FUNCTION: {Shape.POINTER, Shape.ANY, Shape.VECTOR},
    Shape.SLICE: {Shape.POINTER, Shape.ARRAY, Shape.VECTOR},
    Shape.ARRAY: {Shape.VECTOR, Shape.SLICE, Shape.POINTER},
    Shape.VECTOR: {Shape.ARRAY, Shape.SLICE},
    Shape.ENUM: {Shape.VECTOR},
    Shape.ANY: {Shape.POINTER},
    Shape.TYPE: {Shape.TYPEID},
}


def shape_of(world: World, type_: Type) -> Shape:
    flat = flattened(world, unwrap(type_))
    if isinstance(flat, Builtin):
        return _BUILTIN_SHAPES.get(flat.name, Shape.UNKNOWN)
    if isinstance(flat, Named):
        return _NAMED_SHAPES.get(flat.symbol.kind, Shape.UNKNOWN)
    return _OTHER_SHAPES.get(type(flat), Shape.UNKNOWN)


def converts(world: World, value: Value, target: Type) -> bool | None:
    """Whether either is optional is left to the caller."""
    source, target = unwrap(value.type), unwrap(target)
    if source == target:
        return is_known(source) or None
    return any_of(_converts(world, value, layer, target) for layer in layers(world, source))


def _converts(world: World, value: Value, source: Type, target: Type) -> bool | None:
    if source == target:
        return is_known(source) or None
    have, want = shape_of(world, source), shape_of(world, target)
    if Shape.UNKNOWN in (have, want):
        return None
    if have is not want and want not in _MAY_BECOME.get(have, ()):
        return False
    if is_kind(source, Kind.TYPEDEF, Kind.CONSTDEF) or is_kind(target, Kind.TYPEDEF, Kind.CONSTDEF):
        # Constants and pointers slip in and out of distinct types by rules that differ between versions.
        is_strict = value.is_variable and have not in (Shape.POINTER, Shape.FUNCTION) and want is not Shape.VECTOR
        return False if is_strict and is_known(source) and is_known(target) else None
    if isinstance(source, Builtin) and isinstance(target, Builtin):
        return _number_converts(value, source, target)
    if isinstance(source, Named) and isinstance(target, Named) and have is not Shape.ANY:
        return None if source.symbol == target.symbol and not (is_known(source) and is_known(target)) else False
    if isinstance(source, Pointer | Slice) and isinstance(target, Pointer | Slice):
        return _pointee_converts(world, value, source, target)
    if isinstance(source, Array) and isinstance(target, Pointer | Slice):
        return False if value.is_variable else None
    if isinstance(source, Array | Vector) and isinstance(target, Array | Vector):
        differ = None not in (source.length, target.length) and source.length != target.length
        return False if differ and value.is_variable else None
    return None


def _number_converts(value: Value, source: Builtin, target: Builtin) -> bool | None:
    for bits in (INTEGER_BITS, FLOAT_BITS):
        if source.name in bits and target.name in bits:
            if isinstance(value.constant, int) and bits is INTEGER_BITS:
                limit = 1 << bits[target.name]
                return False if not -limit // 2 <= value.constant < limit else None
            return False if value.is_variable and bits[source.name] > bits[target.name] else None
    return None


def _pointee_converts(world: World, value: Value, source: Pointer | Slice, target: Pointer | Slice) -> bool | None:
    have, want = flattened(world, source.inner), flattened(world, target.inner)
    if VOID in (have, want):
        return True if isinstance(source, Pointer) and isinstance(target, Pointer) else None
    if not (is_known(have) and is_known(want)) or isinstance(value.constant, str):
        return None
    if isinstance(source, Pointer) and isinstance(target, Slice):
        return None if isinstance(have, Array | Vector) or isinstance(have, Named) else False
    if any(flattened(world, layer) == want for layer in layers(world, source.inner)):
        return None
    if isinstance(have, Builtin) and isinstance(want, Builtin):
        return None if INTEGER_BITS.get(have.name, 0) == INTEGER_BITS.get(want.name, 1) else False
    plain = (Shape.STRUCT, Shape.INTEGER, Shape.FLOAT)
    is_plain = all(shape_of(world, layer) in plain for layer in layers(world, have)) and shape_of(world, want) in plain
    return False if is_plain else None
