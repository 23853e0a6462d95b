"""The type that two operands, branches or returns meet in."""

from c3ls.semantics.convert.equality import is_subtype, same_type
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import (
    FLOAT,
    UNKNOWN,
    VOID_POINTER,
    Builtin,
    Derived,
    Pointer,
    Shape,
    Sized,
    Slice,
    Type,
    Vector,
    integer_type,
    is_number,
)
from c3ls.semantics.model.values import CONSTANT, RUNTIME, Value
from c3ls.semantics.queries.declarations import flattened, inline_chain, inline_type, without_inline
from c3ls.syntax.differences import Difference


def promoted(db: Database, type_: Type) -> Type:
    """The type that arithmetic on it is done in."""
    if not isinstance(type_, Builtin) or not 0 < type_.bits < 32:
        return type_
    if type_.shape is Shape.FLOAT:
        return FLOAT
    if type_.bits >= db.int_bits:
        return type_
    return integer_type(db.int_bits, type_.is_signed or bool(db.has(Difference.SIGN_CHANGE_NEEDS_CAST)))


def common_number(db: Database, one: Builtin, other: Builtin) -> Builtin:
    if one.shape is not other.shape:
        return one if one.shape is Shape.FLOAT else other
    if one.is_signed == other.is_signed:
        return one if one.bits >= other.bits else other
    signed, unsigned = (one, other) if one.is_signed else (other, one)
    if signed.bits > unsigned.bits:
        return signed
    return unsigned if db.has(Difference.SIGN_CHANGE_NEEDS_CAST) else integer_type(unsigned.bits, True)


def common_type(db: Database, left: Value, right: Value) -> Type | None:
    """None when there is none. Each side must still convert to it."""
    one, other = left.plain, right.plain
    if one.key == other.key or other.shape is Shape.NEVER:
        return one
    if one.shape is Shape.NEVER:
        return other
    if one.shape > other.shape:
        left, right, one, other = right, left, other, one
    if one.shape is Shape.UNKNOWN:
        return UNKNOWN
    if isinstance(one, Builtin) and isinstance(other, Builtin) and one.bits and other.bits:
        return common_number(db, one, other)
    if other.shape in (Shape.TYPEDEF, Shape.CONSTDEF):
        if one.shape is Shape.ENUM and inline_type(db, one) == other:
            return UNKNOWN
        return _with_distinct(db, left, right)
    if one.shape in (Shape.TYPEDEF, Shape.CONSTDEF):
        inner = inline_type(db, one)
        return None if inner is None else common_type(db, Value(inner, left.flags), right)
    if (same := same_type(db, one, other)) is not False:
        return one if same else UNKNOWN
    for enum, rest in ((one, right), (other, left)):
        if enum.shape is Shape.ENUM and (inline_type(db, enum) is not None or is_number(rest.plain)):
            # Only an inline enum converts to the number, which the conversion itself tells.
            return UNKNOWN if inline_type(db, enum) is not None else None
    return _of_unlike(db, one, other)


def _with_distinct(db: Database, left: Value, right: Value) -> Type | None:
    one, distinct = left.plain, right.plain
    if one.shape in (Shape.TYPEDEF, Shape.CONSTDEF):
        theirs = inline_chain(db, distinct)
        shared = next((each for each in inline_chain(db, one) if each in theirs), None)
        is_unsure = not all(each.is_known for each in (*theirs, *inline_chain(db, one)))
        return shared or (UNKNOWN if is_unsure or same_type(db, one, distinct) is None else None)
    flat = flattened(db, distinct)
    if flat.shape is Shape.UNKNOWN:
        return UNKNOWN
    if is_number(one) and is_number(flat.inner if isinstance(flat, Vector) else flat) and not left.flags & RUNTIME:
        return distinct if left.flags & CONSTANT else UNKNOWN
    inner = without_inline(db, distinct)
    if inner is distinct:
        return one if one.shape in (Shape.FAULT, Shape.TYPEID) else None
    return common_type(db, left, Value(inner, right.flags))


def _of_unlike(db: Database, one: Type, other: Type) -> Type | None:
    """`one` has the earlier shape."""
    shape = one.shape
    if is_number(one):
        return other if other.shape is Shape.VECTOR else None
    if shape in (Shape.ANY, Shape.INTERFACE, Shape.FUNCTION):
        if other == VOID_POINTER:
            return other
        return one if shape is Shape.ANY and other.shape is Shape.INTERFACE else None if other.is_known else UNKNOWN
    if shape in (Shape.FAULT, Shape.TYPEID):
        return one
    if isinstance(one, Pointer):
        return _with_pointer(db, one, other)
    if shape is Shape.LIST:
        return other if isinstance(other, Derived) else None
    if other.shape is Shape.LIST:
        return one if shape is Shape.STRUCT else None
    if shape is Shape.FAULT_TYPE:
        return UNKNOWN
    if isinstance(one, Slice) and isinstance(other, Sized):
        return one if same_type(db, one.inner, other.inner) is not False else None
    return None


def _with_pointer(db: Database, pointer: Pointer, other: Type) -> Type | None:
    mine = pointer.inner
    if isinstance(other, Slice):
        return other if isinstance(mine, Sized) else pointer
    if not isinstance(other, Pointer):
        return None
    theirs = other.inner
    if Shape.VOID in (mine.shape, theirs.shape):
        return VOID_POINTER
    if isinstance(mine, Sized) and isinstance(theirs, Sized) and mine.inner == theirs.inner:
        return Slice(mine.inner)
    if is_subtype(db, theirs, mine):
        return pointer
    if is_subtype(db, mine, theirs):
        return other
    is_nested = any(isinstance(each, Derived) or inline_type(db, each) is not None for each in (mine, theirs))
    return UNKNOWN if is_nested or not (mine.is_known and theirs.is_known) else None
