"""The members that the compiler itself gives to values and types."""

import re
from collections.abc import Iterator

from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.frame import NOTHING, Value
from c3ls.semantics.members import flattened, layers, member_table
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    ANY,
    BOOL,
    FAULT,
    FLOAT_BITS,
    INTEGER_BITS,
    REFLECTION,
    SIGNED_BITS,
    TYPEID,
    UNKNOWN,
    VOID_POINTER,
    Array,
    Builtin,
    Constant,
    EnumConstant,
    Function,
    Named,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_float,
    is_integer,
    is_kind,
    is_number,
)
from c3ls.syntax.keywords import RENAMED_PROPERTIES
from c3ls.syntax.version import Version

_SWIZZLE = re.compile(r"[xyzw]+|[rgba]+")
_UNRENAMED = "from_ordinal inf inner is_ordered is_substruct len max min names nan params returns typeid values"
_ONLY_BEFORE_08 = "associated elements get set lookup"
_ONLY_FROM_08 = "generic_args generic_qname is_anonymous is_generic is_nested tags"
_BEFORE_08 = frozenset((*RENAMED_PROPERTIES, *_UNRENAMED.split(), *_ONLY_BEFORE_08.split(), "lookup_field"))
_FROM_08 = frozenset((*RENAMED_PROPERTIES.values(), *_UNRENAMED.split(), *_ONLY_FROM_08.split(), "lookup_field"))
_OF_TYPEID = frozenset({"kind", "inner", "len", "names", "parent", "size"})
_OF_VALUES = frozenset({"ptr", "type", "ordinal", "description"})
_OF_REFLECTION = (
    *("name", "qname", "cname", "type", "size", "alignment", "offset", "members", "tags", "get_tag", "has_tag"),
    *("has_equals", "is_const", "is_ordered", "is_anonymous", "is_nested"),
)
_KIND_NAMES = {
    Kind.STRUCT: ("STRUCT",),
    Kind.UNION: ("UNION",),
    Kind.BITSTRUCT: ("BITSTRUCT",),
    Kind.ENUM: ("ENUM",),
    Kind.CONSTDEF: ("CONSTDEF", "CONST_ENUM"),
    Kind.FAULT_TYPE: ("FAULT",),
    Kind.INTERFACE: ("INTERFACE",),
    Kind.TYPEDEF: ("TYPEDEF", "DISTINCT"),
}


def size_type(world: World) -> Builtin:
    """The type of lengths and indices."""
    return builtin_type(world, "sz" if world.version.minor >= 8 else "usz")


def builtin_type(world: World, name: str) -> Builtin:
    if name in ("usz", "uptr", "isz", "sz", "iptr"):
        signed = {64: "long", 32: "int", 16: "short"}[world.target.pointer_bits]
        return Builtin("u" + signed if name[0] == "u" else signed, name)
    return Builtin("fault", name) if name == "anyfault" else Builtin(name)


def type_property_names(version: Version) -> frozenset[str]:
    return _FROM_08 if version.minor >= 8 else _BEFORE_08


def is_type_property_of_any_version(name: str) -> bool:
    return name in _BEFORE_08 or name in _FROM_08 or name in ("offsetof", "offset")


def is_property_of_any_version(name: str) -> bool:
    return is_type_property_of_any_version(name) or name in _OF_VALUES or bool(_SWIZZLE.fullmatch(name))


def value_property(world: World, owner: Value, type_: Type, name: str) -> Value | None:
    """`type_` is the owner's, with a pointer taken off."""
    flat = flattened(world, type_)
    if flat == REFLECTION and name in _OF_REFLECTION:
        return type_property(world, UNKNOWN, {"type": "typeid", "offset": "size"}.get(name, name))
    if isinstance(flat, Slice | Array | Vector):
        if name == "len":
            text = owner.constant
            length = len(text) if isinstance(text, str) else None if isinstance(flat, Slice) else flat.length
            return Value(size_type(world), length)
        if name == "ptr" and isinstance(flat, Slice):
            return Value(Pointer(flat.inner))
        if isinstance(flat, Vector) and _SWIZZLE.fullmatch(name):
            return Value(flat.inner if len(name) == 1 else Vector(flat.inner, len(name)))
    elif flat == ANY or is_kind(flat, Kind.INTERFACE):
        if name in ("ptr", "type"):
            return Value(VOID_POINTER if name == "ptr" else TYPEID)
    elif flat == TYPEID and name in type_property_names(world.version):
        return type_property(world, owner.as_type, name)
    is_fault = flat == FAULT or is_kind(flat, Kind.FAULT_TYPE)
    is_enum = is_kind(flat, Kind.ENUM) or is_kind(type_, Kind.CONSTDEF)
    if name == _description_name(world) and (is_fault or is_enum):
        return Value(declared.string_type(world))
    if name == "type" and is_fault:
        return Value(TYPEID)
    if name == "ordinal" and isinstance(flat, Named) and flat.symbol.kind in (Kind.ENUM, Kind.FAULT_TYPE):
        ordinal = owner.constant.ordinal if isinstance(owner.constant, EnumConstant) else None
        return Value(declared.inner_type(world, flat), ordinal)
    return None


def respelt_property(world: World, type_: Type, name: str) -> str | None:
    """What this version calls the property of a value that another version calls `name`."""
    for pair in (("nameof", "description"), *RENAMED_PROPERTIES.items()):
        other = pair[0] if name == pair[1] else pair[1]
        if name in pair and value_property(world, NOTHING, type_, other) is not None:
            return other
    return None


def value_properties(world: World, type_: Type) -> Iterator[tuple[str, Type]]:
    """Those worth offering after `value.`."""
    of_typeid = sorted(
        name for name in type_property_names(world.version) if RENAMED_PROPERTIES.get(name, name) in _OF_TYPEID
    )
    names = dict.fromkeys(("len", "ptr", "type", "ordinal", _description_name(world), "x", "y", "z", "w"))
    for name in _OF_REFLECTION if type_ == REFLECTION else of_typeid if flattened(world, type_) == TYPEID else names:
        for layer in layers(world, type_):
            flat = flattened(world, layer)
            if isinstance(flat, Vector) and name in "xyzw" and "xyzw".index(name) >= (flat.length or 4):
                continue
            if (found := value_property(world, NOTHING, layer, name)) is not None:
                yield name, found.type
                break


def type_properties(world: World, type_: Type) -> Iterator[tuple[str, Type]]:
    """Those worth offering after `Type.` or, from 0.8 on, `Type::`."""
    for name in sorted(type_property_names(world.version)):
        if has_type_property(world, type_, name):
            yield name, type_property(world, type_, name).type


def has_type_property(world: World, type_: Type, name: str) -> bool:
    flat, name = flattened(world, type_), RENAMED_PROPERTIES.get(name, name)
    if isinstance(flat, Unknown):
        return True
    is_enum = is_kind(flat, Kind.ENUM, Kind.FAULT_TYPE) or is_kind(type_, Kind.CONSTDEF)
    if name in ("min", "max"):
        return is_number(flat) or is_enum or isinstance(flat, Vector)
    if name in ("inf", "nan"):
        return is_float(flat)
    if name == "len":
        return isinstance(flat, Array | Vector) or is_enum
    if name in ("from_ordinal", "names", "values", "elements", "associated", "lookup", "lookup_field"):
        return is_enum
    return isinstance(flat, Function) if name in ("params", "returns") else name not in ("get", "set")


def type_property(world: World, type_: Type, name: str) -> Value:
    name, flat = RENAMED_PROPERTIES.get(name, name), flattened(world, type_)
    known = None if isinstance(type_, Unknown) else type_
    if name == "typeid":
        return Value(TYPEID, known)
    if name in ("size", "alignment"):
        return Value(size_type(world), size_of(world, flat) if name == "size" else None)
    if name in ("len", "elements"):
        return Value(size_type(world), flat.length if isinstance(flat, Array | Vector) else None)
    if name == "kind":
        return kind_of(world, type_)
    if name == "inner":
        return Value(TYPEID, _inner(world, type_))
    if name in ("parent", "returns"):
        return Value(TYPEID, _result(world, flat) if name == "returns" else None)
    if name in ("min", "max", "inf", "nan"):
        return Value(type_ if is_number(flat) else UNKNOWN, _limit(flat, name))
    if name in ("name", "qname", "cname", "generic_qname"):
        return Value(declared.string_type(world))
    if name == "names":
        return Value(Slice(declared.string_type(world)))
    if name == "members" and world.version.minor >= 8:
        return Value(Array(REFLECTION, None))
    if name == "values":
        return Value(Array(type_, None))
    if name in ("from_ordinal", "lookup", "lookup_field"):
        return Value(Function(None, result=type_ if name == "from_ordinal" else Optional(type_)))
    if name == "is_generic":
        return Value(Function(None, result=BOOL))
    return Value(BOOL) if name.startswith("is_") or name == "has_equals" else NOTHING


def size_of(world: World, type_: Type) -> int | None:
    """Only where no layout rules are needed."""
    if isinstance(type_, Builtin):
        bits = INTEGER_BITS.get(type_.name) or FLOAT_BITS.get(type_.name) or (8 if type_ == BOOL else 0)
        return bits // 8 or None
    if isinstance(type_, Pointer | Function | Slice):
        return world.target.pointer_bits // 8 * (2 if isinstance(type_, Slice) else 1)
    if isinstance(type_, Array) and type_.length is not None and isinstance(type_.inner, Builtin | Array | Pointer):
        element = size_of(world, type_.inner)
        return element and element * type_.length
    return None


def kind_of(world: World, type_: Type) -> Value:
    """The compiler's kinds are the values of the standard library's `TypeKind`."""
    enum = next((each for each in world.program.declarations.get("TypeKind", ()) if each.file.is_library), None)
    if enum is None:
        return NOTHING
    table = member_table(world, enum)
    for name in _kind_names(type_):
        if name in table:
            return Value(Named(enum), declared.value_of(world, table[name][0]).constant)
    return Value(Named(enum))


def _kind_names(type_: Type) -> tuple[str, ...]:
    if isinstance(type_, Named):
        return _KIND_NAMES[type_.symbol.kind]
    if isinstance(type_, Builtin):
        if is_integer(type_):
            return ("SIGNED_INT",) if type_.name in SIGNED_BITS else ("UNSIGNED_INT",)
        return ("FLOAT",) if is_float(type_) else ("ANYFAULT", "FAULT") if type_ == FAULT else (type_.name.upper(),)
    return () if isinstance(type_, Unknown | Function) else (type(type_).__name__.upper(),)


def _description_name(world: World) -> str:
    return "description" if world.version.minor >= 8 else "nameof"


def _inner(world: World, type_: Type) -> Constant:
    inner: Type = UNKNOWN
    if isinstance(type_, Pointer | Slice | Array | Vector | Optional):
        inner = type_.inner
    elif isinstance(type_, Named):
        inner = declared.inner_type(world, type_)
    return None if isinstance(inner, Unknown) else inner


def _result(world: World, type_: Type) -> Constant:
    if isinstance(type_, Function) and type_.symbol is not None:
        return declared.signature_of(world, type_.symbol, type_.bindings).result
    return None


def _limit(type_: Type, name: str) -> int | None:
    if not isinstance(type_, Builtin) or not is_integer(type_):
        return None
    is_signed = type_.name in SIGNED_BITS
    magnitude = 1 << (INTEGER_BITS[type_.name] - is_signed)
    return magnitude - 1 if name == "max" else -magnitude * is_signed
