"""Whether a value converts to a type without a cast: true, false, or None when it cannot be told."""

from enum import Enum, auto

from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conditions import any_of
from c3ls.semantics.frame import Value
from c3ls.semantics.members import flattened, layers
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    FLOAT_BITS,
    INTEGER_BITS,
    SIGNED_BITS,
    UNKNOWN,
    VOID,
    VOID_POINTER,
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
    is_number,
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
    if is_number(value.type) and value.constant is not None and _refuses_constants(world, target):
        return False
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
    flat = flattened(world, source)
    if isinstance(flat, Pointer) and want in (Shape.SLICE, Shape.ANY):
        return _pointer_converts(world, flat.inner, flattened(world, target))
    if is_kind(source, Kind.TYPEDEF, Kind.CONSTDEF) or is_kind(target, Kind.TYPEDEF, Kind.CONSTDEF):
        # Constants and pointers slip in and out of distinct types by rules that differ between versions.
        is_loose = have is Shape.FUNCTION or want is Shape.VECTOR or VOID_POINTER in (flat, flattened(world, target))
        is_strict = value.is_variable and not is_loose
        return False if is_strict and is_known(source) and is_known(target) else None
    if isinstance(source, Function) and isinstance(target, Function):
        return _function_converts(world, source, target)
    if isinstance(source, Builtin) and isinstance(target, Builtin):
        return _number_converts(world, value, source, target)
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


def _refuses_constants(world: World, target: Type) -> bool:
    """From 0.8 on, a distinct type takes a plain number only if it says `@constinit`."""
    if world.version.minor < 8 or not isinstance(target, Named) or not is_kind(target, Kind.TYPEDEF, Kind.CONSTDEF):
        return False
    holds_number = shape_of(world, target) in (Shape.INTEGER, Shape.FLOAT)
    return holds_number and not target.symbol.flags & Flag.CUSTOM and b"@constinit" not in target.symbol.item.text


def _number_converts(world: World, value: Value, source: Builtin, target: Builtin) -> bool | None:
    bits = INTEGER_BITS if source.name in INTEGER_BITS else FLOAT_BITS
    if source.name not in bits or target.name not in bits:
        return None
    have, want = bits[source.name], bits[target.name]
    if isinstance(value.constant, int) and bits is INTEGER_BITS:
        return None if -(1 << want - 1) <= value.constant < 1 << want else False
    owner = value.symbol and value.symbol.parent
    if not value.is_variable or (owner is not None and owner.kind is Kind.BITSTRUCT):
        return None
    if (
        world.version.minor >= 8
        and unwrap(value.type) == source
        and (source.name in SIGNED_BITS) != (target.name in SIGNED_BITS)
    ):
        return None if source.name not in SIGNED_BITS and want > have else False
    return False if have > want else None


def _function_converts(world: World, source: Function, target: Function) -> bool | None:
    if source.symbol is None or target.symbol is None or source.symbol.parent is not None:
        return None
    signatures = [declared.signature_of(world, each.symbol, each.bindings) for each in (source, target) if each.symbol]
    if any(part.is_variadic for each in signatures for part in each.parameters):
        return None
    have, want = ([each.result or UNKNOWN, *(part.type for part in each.parameters)] for each in signatures)
    if len(have) != len(want):
        return False
    pairs = ({shape_of(world, one), shape_of(world, other)} for one, other in zip(have, want, strict=True))
    is_apart = any(
        len(pair) > 1 and Shape.UNKNOWN not in pair and pair != {Shape.POINTER, Shape.FUNCTION} for pair in pairs
    )
    return False if is_apart else None


def _pointer_converts(world: World, pointee: Type, target: Type) -> bool | None:
    """To a slice, `any` or an interface."""
    shapes = {shape_of(world, layer) for layer in layers(world, pointee)}
    if Shape.UNKNOWN in shapes:
        return None
    if isinstance(target, Slice):
        return None if shapes & {Shape.ARRAY, Shape.VECTOR} else False
    if not isinstance(target, Named) or shapes != {Shape.STRUCT}:
        return None
    owners = (layer for layer in layers(world, pointee) if isinstance(layer, Named))
    listed = [each for owner in owners for face in declared.interfaces(world, owner) for each in layers(world, face)]
    return None if any(not isinstance(each, Named) or each.symbol == target.symbol for each in listed) else False


def _pointee_converts(world: World, value: Value, source: Pointer | Slice, target: Pointer | Slice) -> bool | None:
    have, want = flattened(world, source.inner), flattened(world, target.inner)
    if VOID in (have, want):
        return True if isinstance(source, Pointer) and isinstance(target, Pointer) else None
    if not (is_known(have) and is_known(want)) or isinstance(value.constant, str):
        return None
    if any(flattened(world, layer) == want for layer in layers(world, source.inner)):
        return None
    if isinstance(source, Slice) and any(layer == have for layer in layers(world, want)):
        return None
    if isinstance(have, Builtin) and isinstance(want, Builtin):
        return None if INTEGER_BITS.get(have.name, 0) == INTEGER_BITS.get(want.name, 1) else False
    plain: tuple[Shape, ...] = (Shape.STRUCT, Shape.INTEGER, Shape.FLOAT)
    if isinstance(have, Pointer) != isinstance(want, Pointer):
        plain += (Shape.POINTER,)
    is_plain = all(shape_of(world, layer) in plain for layer in layers(world, have)) and shape_of(world, want) in plain
    return False if is_plain else None
