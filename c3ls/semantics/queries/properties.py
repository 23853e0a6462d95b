"""The members that the compiler itself gives to values and types."""

import math
import re
from collections.abc import Iterator
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.arithmetic import bounds
from c3ls.semantics.model.types import (
    BOOL,
    REFLECTION,
    TYPEID,
    UNKNOWN,
    UNTYPED_LIST,
    VOID,
    VOID_POINTER,
    Array,
    Builtin,
    Constant,
    Derived,
    EnumConstant,
    Function,
    Named,
    Optional,
    Pointer,
    Shape,
    Sized,
    Slice,
    Type,
    Vector,
    is_number,
)
from c3ls.semantics.model.values import (
    CONSTANT,
    DOUBT,
    GUESS,
    LENGTH,
    NOTHING,
    PLACE,
    READ_ONLY,
    RUNTIME,
    Elements,
    Reflected,
    Value,
    truth_value,
)
from c3ls.semantics.queries.declarations import (
    backing_type,
    certain_members,
    flattened,
    inline_type,
    library_type,
    string_type,
    value_of,
)
from c3ls.semantics.queries.layouts import layout_of, offset_of
from c3ls.semantics.queries.members import layers, member_table, types_spelling
from c3ls.semantics.queries.signatures import pointer_signature
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import RENAMED_PROPERTIES

SWIZZLE: Final = re.compile(r"[xyzwrgba]+")
# Properties that are called.
TYPE_FUNCTIONS: Final = frozenset({"from_ordinal", "lookup", "lookup_field", "is_generic", "has_tag", "get_tag"})
_UNRENAMED: Final = (
    "from_ordinal inf inner is_ordered is_substruct len lookup_field max min names nan params returns typeid values"
)
_BEFORE_08: Final = frozenset((*RENAMED_PROPERTIES, *f"{_UNRENAMED} associated elements get set lookup".split()))
_FROM_08: Final = frozenset(RENAMED_PROPERTIES.values()).union(
    f"{_UNRENAMED} generic_args generic_qname is_anonymous is_generic is_nested param_struct tags".split()
)
_AT_RUNTIME: Final = frozenset({"kind", "inner", "len", "names", "parent", "size"})
_OF_VALUES: Final = frozenset({"ptr", "type", "ordinal", "description"})
_OF_REFLECTION: Final = (
    *("name", "qname", "cname", "type", "size", "alignment", "offset", "members", "tags", "get_tag", "has_tag"),
    *("has_equals", "is_const", "is_ordered", "is_anonymous", "is_nested"),
)
_KIND_NAMES: Final[dict[Shape, tuple[str, ...]]] = {
    Shape.CONSTDEF: ("CONSTDEF", "CONST_ENUM"),
    Shape.TYPEDEF: ("TYPEDEF", "DISTINCT"),
    Shape.FAULT_TYPE: ("FAULT",),
    Shape.FAULT: ("ANYFAULT", "FAULT"),
    # The kind of these has changed between releases.
    Shape.FUNCTION: (),
    Shape.LIST: (),
}
_RECORDS: Final = (Shape.STRUCT, Shape.UNION, Shape.BITSTRUCT)
# Longer lists of values or fields are not spelt out as constants.
_LONGEST_LIST: Final = 256


def type_property_names(db: Database) -> frozenset[str]:
    return _FROM_08 if db.has(Difference.SCOPED_TYPE_PROPERTIES) else _BEFORE_08


def is_type_property_of_any_version(name: str) -> bool:
    return name in _BEFORE_08 or name in _FROM_08 or name in ("offsetof", "offset")


def is_property_of_any_version(name: str) -> bool:
    return is_type_property_of_any_version(name) or name in _OF_VALUES or bool(SWIZZLE.fullmatch(name))


def description_name(db: Database) -> str:
    return "description" if db.has(Difference.DESCRIPTION_PROPERTY) else "nameof"


def value_property(db: Database, owner: Value, type_: Type, name: str) -> Value | None:
    """`type_` is the owner's, with a pointer taken off."""
    flat = flattened(db, type_)
    shape, constness = flat.shape, owner.flags & (CONSTANT | RUNTIME)
    if name == "len" and shape in (Shape.SLICE, Shape.ARRAY, Shape.VECTOR, Shape.LIST):
        return _length(db, owner, flat)
    if name == "ptr" and (isinstance(flat, Slice) or shape in (Shape.ANY, Shape.INTERFACE)):
        return Value(Pointer(flat.inner) if isinstance(flat, Slice) else VOID_POINTER, owner.flags & RUNTIME)
    if isinstance(flat, Vector) and SWIZZLE.fullmatch(name):
        flags = constness | owner.flags & (PLACE | READ_ONLY)
        return Value(flat.inner if len(name) == 1 else Vector(flat.inner, len(name)), flags)
    if name == "type" and shape in (Shape.ANY, Shape.INTERFACE, Shape.FAULT, Shape.FAULT_TYPE):
        return Value(TYPEID, owner.flags & RUNTIME)
    if shape is Shape.TYPEID and name in type_property_names(db):
        return _of_typeid(db, owner, name)
    is_enum = shape in (Shape.ENUM, Shape.FAULT_TYPE)
    if name == description_name(db) and (is_enum or shape is Shape.FAULT or type_.shape is Shape.CONSTDEF):
        spelt = owner.constant.symbol.name if isinstance(owner.constant, EnumConstant) and shape is Shape.ENUM else None
        return Value(string_type(db), constness, spelt)
    if name == "ordinal" and is_enum and isinstance(flat, Named):
        ordinal = owner.constant.ordinal if isinstance(owner.constant, EnumConstant) else None
        is_no_place = db.has(Difference.ORDINAL_IS_NO_PLACE)
        held = 0 if is_no_place else owner.flags & (PLACE | READ_ONLY)
        return Value(backing_type(db, flat), constness | held, ordinal)
    return None


def _length(db: Database, owner: Value, flat: Type) -> Value:
    constant = owner.constant
    length = flat.length if isinstance(flat, Sized) else None
    if isinstance(constant, str | Elements):
        length = len(constant if isinstance(constant, str) else constant.values)
    if length is not None or not isinstance(flat, Slice) or owner.flags & CONSTANT:
        return Value(db.size_type if db.has(Difference.SIGNED_SIZES) else db.sized_types["isz"], CONSTANT, length)
    is_runtime = owner.flags & RUNTIME and (not owner.operands or owner.operands[0].flags & RUNTIME)
    return Value(db.size_type, LENGTH | (RUNTIME if is_runtime else 0))


def _of_typeid(db: Database, owner: Value, name: str) -> Value | None:
    if not owner.flags & RUNTIME:
        known = owner.as_type
        return type_property(db, known, name) if has_type_property(db, known, name) is not False else None
    is_there = RENAMED_PROPERTIES.get(name, name) in _AT_RUNTIME
    return Value(type_property(db, UNKNOWN, name).plain, RUNTIME) if is_there else None


def reflection_property(db: Database, owner: Value, name: str) -> Value | None:
    """Which properties there are depends on what is reflected, so one that is not known here is no finding."""
    reflected = owner.constant if isinstance(owner.constant, Reflected) else None
    subject = reflected.value if reflected else NOTHING
    symbol, modern = (
        subject.symbol,
        RENAMED_PROPERTIES.get(name, {"typeid": "type", "offsetof": "offset"}.get(name, name)),
    )
    if modern not in _OF_REFLECTION and modern != "kind":
        return None
    type_ = UNKNOWN if subject.flags & GUESS else subject.denoted
    if modern == "is_const" and subject.flags & (CONSTANT | RUNTIME) and not subject.flags & GUESS:
        return truth_value(bool(subject.flags & CONSTANT))
    if (
        modern in ("type", "size", "kind")
        and type_.is_known
        and type_.shape < Shape.OPTIONAL
        and type_.shape is not Shape.LIST
    ):
        return type_property(db, type_, "typeid" if modern == "type" else modern)
    if reflected is not None and symbol is not None:
        is_field = symbol.kind is Kind.FIELD and isinstance(reflected.owner, Named)
        if modern == "name" and symbol.name and (is_field or symbol.kind in CALLABLE_KINDS):
            return Value(string_type(db), CONSTANT, symbol.name)
        if modern == "offset" and isinstance(reflected.owner, Named) and _is_direct(symbol, reflected.owner):
            return Value(db.size_type, CONSTANT, offset_of(db, symbol, reflected.owner.bindings))
    like = type_property(db, UNKNOWN, {"type": "typeid", "offset": "size"}.get(modern, modern))
    return Value(like.plain, like.flags | DOUBT, like.constant if modern in TYPE_FUNCTIONS else None)


def _is_direct(field: Symbol, owner: Named) -> bool:
    parent = field.parent
    while parent is not None and not parent.name:
        parent = parent.parent
    return parent == owner.symbol


def respelt_property(db: Database, type_: Type, name: str) -> str | None:
    """What this version calls the property of a value that another version calls `name`."""
    for pair in [("nameof", "description"), *RENAMED_PROPERTIES.items()]:
        other = pair[0] if name == pair[1] else pair[1]
        if name in pair and value_property(db, NOTHING, type_, other) is not None:
            return other
    return None


def value_properties(db: Database, type_: Type) -> Iterator[tuple[str, Type]]:
    """Those worth offering after `value.`."""
    if type_.shape is Shape.REFLECTION:
        for name in _OF_REFLECTION:
            yield name, (reflection_property(db, NOTHING, name) or NOTHING).type
        return
    names = ["len", "ptr", "type", "ordinal", description_name(db), "x", "y", "z", "w"]
    if flattened(db, type_).shape is Shape.TYPEID:
        names = sorted(name for name in type_property_names(db) if RENAMED_PROPERTIES.get(name, name) in _AT_RUNTIME)
    for name in names:
        for layer in layers(db, type_):
            flat = flattened(db, layer)
            if isinstance(flat, Vector) and name in "xyzw" and "xyzw".index(name) >= (flat.length or 4):
                continue
            if (found := value_property(db, NOTHING, layer, name)) is not None:
                yield name, found.type
                break


def type_properties(db: Database, type_: Type) -> Iterator[tuple[str, Type]]:
    """Those worth offering after `Type.` or, from 0.8 on, `Type::`."""
    for name in sorted(type_property_names(db)):
        if has_type_property(db, type_, name) is not False:
            yield name, type_property(db, type_, name).type


def has_type_property(db: Database, type_: Type, name: str) -> bool | None:
    flat, name = flattened(db, type_), RENAMED_PROPERTIES.get(name, name)
    shape = flat.shape
    if shape is Shape.UNKNOWN or shape is Shape.NEVER or shape >= Shape.OPTIONAL or shape is Shape.LIST:
        return None
    is_enum = shape is Shape.ENUM
    if name in ("min", "max"):
        return is_number(flat) or (None if is_enum or shape is Shape.VECTOR else False)
    if name in ("inf", "nan"):
        return shape is Shape.FLOAT
    if name in ("len", "from_ordinal", "names", "values", "elements", "associated", "lookup", "lookup_field"):
        if is_enum or (name == "len" and isinstance(flat, Sized)):
            return True
        return None if type_.shape is Shape.CONSTDEF or shape is Shape.FAULT_TYPE else False
    if name in ("params", "returns", "param_struct"):
        return shape is Shape.FUNCTION
    if name == "inner":
        return isinstance(type_, Derived) or type_.shape in (Shape.TYPEDEF, Shape.CONSTDEF, Shape.ENUM, Shape.BITSTRUCT)
    if name == "members":
        return shape in _RECORDS or (None if is_enum else False)
    if name in ("size", "alignment", "kind", "name", "qname", "typeid", "parent", "is_ordered", "has_equals"):
        return True
    return None if name not in ("get", "set") else False


def type_property(db: Database, type_: Type, name: str) -> Value:
    name, flat = RENAMED_PROPERTIES.get(name, name), flattened(db, type_)
    if name in ("typeid", "inner", "parent", "returns"):
        found = _related_type(db, type_, name)
        return Value(TYPEID, CONSTANT, None if found.shape is Shape.UNKNOWN else found)
    if name in ("size", "alignment", "len", "elements"):
        return Value(db.size_type, CONSTANT, _measure(db, type_, name))
    if name == "kind":
        return kind_of(db, type_)
    if name in ("min", "max", "inf", "nan"):
        is_integer = isinstance(flat, Builtin) and flat.shape is Shape.INTEGER
        limit = bounds(flat)[name == "max"] if isinstance(flat, Builtin) and is_integer else None
        return Value(type_ if is_number(flat) else UNKNOWN, CONSTANT, math.nan if name == "nan" else limit)
    if name in ("name", "qname", "cname", "generic_qname"):
        is_plain = name == "name" and not type_.alias and isinstance(type_, Named) and not type_.bindings
        return Value(string_type(db), CONSTANT, type_.symbol.name if isinstance(type_, Named) and is_plain else None)
    if name == "names":
        return Value(Slice(string_type(db)), CONSTANT | GUESS)
    if name in ("members", "values"):
        return _listed(db, flat if flat.shape is not Shape.INTEGER else type_, name)
    if name in TYPE_FUNCTIONS:
        result = type_ if name == "from_ordinal" else Optional(type_) if name.startswith("lookup") else BOOL
        return Value(Function(None, result=UNKNOWN if name == "get_tag" else result), GUESS, name)
    if name.startswith("is_") or name == "has_equals":
        return truth_value(_truth(db, type_, name))
    return NOTHING


def _related_type(db: Database, type_: Type, name: str) -> Type:
    if name == "inner":
        return (
            type_.inner
            if isinstance(type_, Derived)
            else backing_type(db, type_)
            if isinstance(type_, Named)
            else UNKNOWN
        )
    if name == "parent":
        return inline_type(db, type_) or (VOID if type_.is_known and type_.shape is not Shape.ENUM else UNKNOWN)
    flat = flattened(db, type_)
    if name == "returns":
        return (pointer_signature(db, flat) or (UNKNOWN,))[0] if isinstance(flat, Function) else UNKNOWN
    return type_


def _measure(db: Database, type_: Type, name: str) -> int | None:
    flat = flattened(db, type_)
    if name in ("len", "elements"):
        if isinstance(flat, Named) and flat.shape is Shape.ENUM:
            values = certain_members(db, flat, Kind.ENUM_VALUE)
            return None if values is None else len(values)
        return flat.length if isinstance(flat, Sized) else None
    layout = layout_of(db, type_) if type_.is_known or flat.shape in (Shape.POINTER, Shape.SLICE) else None
    if layout is None or name == "size":
        return layout.size if layout else None
    # A vector's own alignment is that of a variable, which may be greater.
    return None if flat.shape is Shape.VECTOR else layout.alignment


def _listed(db: Database, type_: Type, name: str) -> Value:
    kind = Kind.FIELD if name == "members" else Kind.ENUM_VALUE
    members = certain_members(db, type_, kind) if isinstance(type_, Named) else None
    values = [value_of(db, each, type_.bindings) for each in members or ()] if isinstance(type_, Named) else []
    is_spelt = members is not None and len(members) <= _LONGEST_LIST
    if name == "values":
        # It is an array in some releases and a slice in others.
        return Value(Array(type_, len(values) or None), CONSTANT | GUESS, Elements(values) if is_spelt else None)
    if not is_spelt or type_.shape not in _RECORDS:
        return Value(Array(REFLECTION, None), CONSTANT | GUESS)
    return Value(
        UNTYPED_LIST, CONSTANT, Elements([Value(REFLECTION, CONSTANT, Reflected(each, type_)) for each in values])
    )


def _truth(db: Database, type_: Type, name: str) -> bool | None:
    shape = flattened(db, type_).shape
    if name == "is_substruct" and type_.shape is Shape.STRUCT:
        return inline_type(db, type_) is not None
    if name in ("is_ordered", "has_equals") and shape in (Shape.INTEGER, Shape.FLOAT, Shape.POINTER, Shape.ENUM):
        return True
    return None


def kind_of(db: Database, type_: Type) -> Value:
    """The compiler's kinds are the values of the standard library's `TypeKind`."""
    enum = library_type(db, "TypeKind")
    if not isinstance(enum, Named):
        return NOTHING
    names = _KIND_NAMES.get(type_.shape, (type_.shape.name,))
    if isinstance(type_, Builtin) and type_.shape is Shape.INTEGER:
        names = ("SIGNED_INT",) if type_.is_signed else ("UNSIGNED_INT",)
    table = member_table(db, enum.symbol)
    constant: Constant = next((value_of(db, table[each][0]).constant for each in names if each in table), None)
    return Value(enum, CONSTANT, constant)


def is_member_somewhere(db: Database, name: str) -> bool:
    return (
        is_property_of_any_version(name)
        or any(name in by_name for by_name in db.program.methods.values())
        or bool(types_spelling(db, name))
    )
