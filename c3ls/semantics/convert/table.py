"""The rule for each kind of source and target. A pair without one does not convert."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.convert.equality import (
    differ_in_sign,
    elements_match,
    fits_length,
    is_subtype,
    pointee_converts,
    same_type,
)
from c3ls.semantics.convert.numbers import if_constant, resizes, widens
from c3ls.semantics.database import Database
from c3ls.semantics.model.arithmetic import fits
from c3ls.semantics.model.logic import all_of, both, either, negation
from c3ls.semantics.model.types import Array, Builtin, Derived, Named, Pointer, Shape, Sized, Slice, Type, Vector
from c3ls.semantics.model.values import GUESS, RUNTIME, SLICING, Elements, Value
from c3ls.semantics.queries.attributes import has_attribute
from c3ls.semantics.queries.declarations import (
    backing_type,
    certain_members,
    flattened,
    inline_type,
    value_of,
    without_inline,
)
from c3ls.semantics.queries.members import implements, layers
from c3ls.syntax.differences import Difference


class Conversion:
    """An operand converts more freely than other values: a number to a vector, and a constant to any typedef."""

    __slots__ = ("db", "is_cast", "is_operand", "value")

    def __init__(self, db: Database, value: Value, is_cast: bool, is_operand: bool) -> None:
        self.db = db
        self.value = value
        self.is_cast = is_cast
        self.is_operand = is_operand

    def allows(self, source: Type, target: Type) -> bool | None:
        if source.key == target.key:
            return True if source.is_known else None
        if source.shape is Shape.NEVER or (target.shape is Shape.VOID and self.is_cast):
            return True
        if source.shape is Shape.UNKNOWN or target.shape is Shape.UNKNOWN:
            return None
        rule = _RULES.get((source.shape, target.shape))
        return False if rule is None else rule(self, source, target)

    def allows_element(self, source: Type, target: Type) -> bool | None:
        return Conversion(self.db, Value(source, RUNTIME), self.is_cast, self.is_operand).allows(source, target)


def converts(db: Database, value: Value, target: Type, is_operand: bool = False) -> bool | None:
    """Without a cast. Optionals are the caller's matter: `target` is none, and the value's is ignored."""
    return None if value.flags & GUESS else Conversion(db, value, False, is_operand).allows(value.plain, target)


def casts(db: Database, value: Value, target: Type) -> bool | None:
    return None if value.flags & GUESS else Conversion(db, value, True, False).allows(value.plain, target)


def constant_length(value: Value) -> int | None:
    """Of a constant sequence, or of a slicing with constant bounds."""
    if isinstance(value.constant, str):
        return len(value.constant)
    if isinstance(value.constant, Elements):
        return len(value.constant.values)
    return value.operands[0].integer if value.flags & SLICING else None


def _always(c: Conversion, source: Type, target: Type) -> bool | None:
    return True


def _by_cast(c: Conversion, source: Type, target: Type) -> bool | None:
    return c.is_cast


def _same(c: Conversion, source: Type, target: Type) -> bool | None:
    return same_type(c.db, source, target)


def _number_to_like(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Builtin) and isinstance(target, Builtin)
    if c.is_operand and differ_in_sign(source, target) and not c.db.has(Difference.SIGN_CHANGE_NEEDS_CAST):
        return c.is_cast or c.value.integer is None or fits(c.value.integer, target)
    return c.is_cast or resizes(c.db, c.value, source, target)


def _integer_to_float(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Builtin)
    return c.is_cast or widens(c.value, target)


def _float_to_integer(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Builtin)
    number = c.value.constant
    if c.is_cast and isinstance(number, float) and abs(number) < 1e300 and not fits(int(number), target):
        return negation(c.db.has(Difference.FLOAT_CAST_MUST_FIT))
    return c.is_cast


def _integer_to_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Builtin)
    if not c.is_cast:
        return False
    address, bits = c.value.integer, c.db.target.pointer_bits
    if address is not None:
        return 0 <= address < 1 << bits or None
    if source.bits > bits:
        return either(if_constant(c.value), negation(c.db.has(Difference.WIDE_INTEGER_IS_NO_POINTER)))
    return source.bits == bits or if_constant(c.value)


def _pointer_to_integer(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Builtin)
    return c.is_cast and target.bits >= c.db.target.pointer_bits


def _is_void_pointer(type_: Type) -> bool:
    return isinstance(type_, Pointer) and type_.inner.shape is Shape.VOID


def _may_be_void_pointer(type_: Type) -> bool | None:
    return None if isinstance(type_, Pointer) and type_.inner.shape is Shape.UNKNOWN else _is_void_pointer(type_)


def _pointer_to_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Pointer) and isinstance(target, Pointer)
    return c.is_cast or pointee_converts(c.db, source.inner, target.inner)


def _function_to_function(c: Conversion, source: Type, target: Type) -> bool | None:
    return c.is_cast or same_type(c.db, source, target)


def _from_void_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    return _may_be_void_pointer(source)


def _to_void_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    return _may_be_void_pointer(target)


def _any_to_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    return c.is_cast or _may_be_void_pointer(target)


def _pointer_to_any(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Pointer)
    if _is_void_pointer(source):
        is_null = c.value.constant == 0 if c.value.constant is not None else if_constant(c.value) and None
        return either(is_null, negation(c.db.has(Difference.VOID_POINTER_IS_NO_ANY)))
    if target.shape is Shape.ANY or c.is_cast or isinstance(source.inner, Sized):
        return True
    return implements(c.db, source.inner, target) if target.is_known else None


def _interface_to_interface(c: Conversion, source: Type, target: Type) -> bool | None:
    parents = layers(c.db, source)
    if c.is_cast or target in parents:
        return True
    return None if any(same_type(c.db, each, target) is None for each in parents) else False


def _pointer_to_slice(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Pointer) and isinstance(target, Slice)
    array = source.inner
    if not isinstance(array, Sized):
        return None if flattened(c.db, array).shape in (Shape.UNKNOWN, Shape.ARRAY, Shape.VECTOR) else False
    mine, theirs = array.inner, target.inner
    if c.is_cast:
        mine, theirs = flattened(c.db, mine), flattened(c.db, theirs)
    if isinstance(mine, Pointer) and isinstance(theirs, Pointer):
        return either(pointee_converts(c.db, mine.inner, theirs.inner, c.is_cast), None if c.is_cast else False)
    return same_type(c.db, mine, theirs)


def _slice_to_pointer(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Slice) and isinstance(target, Pointer)
    if c.is_cast and c.db.has(Difference.SLICE_CASTS_TO_ANY_POINTER) is not False:
        return True
    mine, theirs = source.inner, target.inner
    if differ_in_sign(flattened(c.db, mine), flattened(c.db, theirs)):
        return c.is_cast or if_constant(c.value)
    verdict = pointee_converts(c.db, theirs, mine, c.is_cast)
    if isinstance(theirs, Sized):
        return both(verdict, False if theirs.is_inferred and not c.is_cast else None)
    return either(verdict, both(pointee_converts(c.db, mine, theirs, c.is_cast), None))


def _slice_to_slice(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Derived) and isinstance(target, Derived)
    return elements_match(c.db, source.inner, target.inner, c.is_cast)


def _slice_to_sized(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Slice) and isinstance(target, Sized)
    length = constant_length(c.value)
    if length is None:
        is_dynamic = c.value.flags & RUNTIME and (not c.value.flags & SLICING or c.value.operands[0].flags & RUNTIME)
        return False if is_dynamic else None
    is_text = isinstance(c.value.constant, str)
    if length == 0:
        return both(is_text and not target.is_inferred, c.db.has(Difference.EMPTY_STRING_FILLS_ARRAY))
    if is_text and isinstance(target, Array) and target.length is not None:
        length = max(length, target.length)
    return c.allows(target.resized(source.inner, length), target)


def _sized_to_slice(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Sized) and isinstance(target, Slice)
    return both(if_constant(c.value), elements_match(c.db, source.inner, target.inner, c.is_cast))


def _to_array(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Sized) and isinstance(target, Sized)
    is_alike = elements_match(c.db, source.inner, target.inner, c.is_cast)
    if not is_alike and differ_in_sign(source.inner, target.inner) and not c.value.flags & RUNTIME:
        is_alike = None  # the release notes leave open whether constant bytes need the cast
    return both(fits_length(source, target), is_alike)


def _to_vector(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Sized) and isinstance(target, Vector)
    is_mask = source.inner.shape is Shape.BOOL and target.inner.shape is Shape.INTEGER
    return both(fits_length(source, target), is_mask or c.allows_element(source.inner, target.inner))


def _scalar_to_vector(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Vector)
    spreads = c.is_cast or c.is_operand or negation(c.db.has(Difference.SCALAR_TO_VECTOR_NEEDS_CAST))
    fitting = c.allows(source, target.inner)
    if source.shape in _NUMBERS and not c.db.has(Difference.NARROWING_TO_VECTOR_REFUSED):
        fitting = fitting or None
    return all_of((spreads, fitting, None if target.is_inferred else True))


def _integer_to_bitstruct(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Builtin) and isinstance(target, Named)
    backing = flattened(c.db, backing_type(c.db, target))
    if not c.is_cast or not isinstance(backing, Builtin):
        return c.is_cast and backing.shape is Shape.UNKNOWN and None
    if source.bits == backing.bits:
        return True
    if c.db.has(Difference.CONSTANT_CASTS_TO_NARROWER_BITSTRUCT) is False:
        return False
    return fits(c.value.integer, backing) if c.value.integer is not None else if_constant(c.value) and None


def _from_bitstruct(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(source, Named)
    backing = flattened(c.db, backing_type(c.db, source))
    if isinstance(backing, Builtin) and isinstance(target, Builtin):
        return c.is_cast and target.bits >= backing.bits
    return both(c.is_cast, same_type(c.db, backing, target))


def _array_to_bitstruct(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Named)
    return both(c.is_cast, same_type(c.db, source, flattened(c.db, backing_type(c.db, target))))


def _integer_to_enum(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Named)
    ordinal, values = c.value.integer, certain_members(c.db, target, Kind.ENUM_VALUE)
    return c.is_cast and (ordinal is None or values is None or 0 <= ordinal < len(values))


def _from_enum(c: Conversion, source: Type, target: Type) -> bool | None:
    flat = flattened(c.db, target)
    if c.is_cast and flat.shape in (Shape.INTEGER, Shape.BOOL):
        return True
    if flat.shape is Shape.UNKNOWN or same_type(c.db, source, target) is None:
        return None
    if flat == source:
        return both(c.is_cast or if_constant(c.value), c.db.has(Difference.ENUM_CASTS_TO_ITS_TYPEDEF) or None)
    inline = inline_type(c.db, source)
    return False if inline is None else both(c.allows_element(inline, target) or if_constant(c.value), None)


def _from_distinct(c: Conversion, source: Type, target: Type) -> bool | None:
    if c.is_cast:
        flat = flattened(c.db, source)
        is_refused = target.shape in (Shape.ANY, Shape.INTERFACE) and flat.shape not in (Shape.ANY, Shape.INTERFACE)
        return both(c.allows(flat, target), both(inline_type(c.db, source) is not None, None) if is_refused else True)
    verdict = is_subtype(c.db, source, target)
    inner = without_inline(c.db, source)
    if verdict or (inner is source and verdict is None):
        return verdict
    if inner is source:
        return False
    return either(verdict, c.allows(inner, target))


def _to_distinct(c: Conversion, source: Type, target: Type) -> bool | None:
    assert isinstance(target, Named)
    fits_inside = c.allows(source, flattened(c.db, target))
    if c.is_cast or fits_inside is False or source.shape is Shape.LIST:
        return fits_inside
    if c.is_operand or has_attribute(c.db, target.symbol, "@constinit"):
        takes_constants: bool | None = True
    elif c.db.has(Difference.CONSTANT_TO_TYPEDEF_NEEDS_CAST):
        takes_constants = has_attribute(c.db, target.symbol, "@constinit")
    else:
        is_structlike = has_attribute(c.db, target.symbol, "@structlike")
        takes_constants = negation(both(is_structlike, c.db.has(Difference.STRUCTLIKE_REFUSES_CONSTANTS)))
    return all_of((fits_inside, takes_constants, if_constant(c.value)))


def _distinct_to_distinct(c: Conversion, source: Type, target: Type) -> bool | None:
    return _to_distinct(c, flattened(c.db, source), target) if c.is_cast else _from_distinct(c, source, target)


def _from_struct(c: Conversion, source: Type, target: Type) -> bool | None:
    return is_subtype(c.db, source, target)


def _struct_to_distinct(c: Conversion, source: Type, target: Type) -> bool | None:
    return either(is_subtype(c.db, source, target), _to_distinct(c, source, target))


def _from_list(c: Conversion, source: Type, target: Type) -> bool | None:
    if not isinstance(c.value.constant, Elements):
        return None
    values = c.value.constant.values
    if isinstance(target, Named):
        fields = certain_members(c.db, target, Kind.FIELD)
        if fields is None or not values:
            return not values or None
        wanted = [value_of(c.db, each, target.bindings).plain for each in fields]
    else:
        assert isinstance(target, Derived)
        length = target.length if isinstance(target, Sized) and values else None
        if isinstance(target, Sized) and target.is_inferred and not values:
            return False
        wanted = [target.inner] * (len(values) if length is None else min(length, len(values) + 1))
    if len(wanted) != len(values):
        return False
    return all_of(converts(c.db, each, type_) for each, type_ in zip(values, wanted, strict=True))


def _of_fault_type(c: Conversion, source: Type, target: Type) -> bool | None:
    return either(same_type(c.db, source, target), c.is_cast and None)


Rule = Callable[[Conversion, Type, Type], bool | None]
_ALL: Final = tuple(shape for shape in Shape if Shape.BOOL <= shape <= Shape.VECTOR and shape is not Shape.LIST)
_DISTINCT: Final = (Shape.TYPEDEF, Shape.CONSTDEF)
_DYNAMIC: Final = (Shape.ANY, Shape.INTERFACE)
_SIZED: Final = (Shape.ARRAY, Shape.VECTOR)
_ADDRESSES: Final = (Shape.POINTER, Shape.FUNCTION, Shape.TYPEID, Shape.FAULT, Shape.FAULT_TYPE)
_NUMBERS: Final = (Shape.INTEGER, Shape.FLOAT)
# Sources, targets and their rule. A later row wins.
_ROWS: Final[list[tuple[tuple[Shape, ...], tuple[Shape, ...], Rule]]] = [
    ((*_ALL, Shape.LIST), _DISTINCT, _to_distinct),
    ((*_NUMBERS, *_ADDRESSES, *_DYNAMIC, Shape.SLICE, Shape.BITSTRUCT), (Shape.BOOL,), _by_cast),
    ((*_NUMBERS, *_ADDRESSES, Shape.BOOL), (Shape.VECTOR,), _scalar_to_vector),
    ((Shape.BOOL,), _NUMBERS, _by_cast),
    ((Shape.INTEGER,), (Shape.INTEGER,), _number_to_like),
    ((Shape.INTEGER,), (Shape.FLOAT,), _integer_to_float),
    ((Shape.INTEGER,), (Shape.POINTER, Shape.FUNCTION), _integer_to_pointer),
    ((Shape.INTEGER,), (Shape.BITSTRUCT,), _integer_to_bitstruct),
    ((Shape.INTEGER,), (Shape.ENUM,), _integer_to_enum),
    ((Shape.FLOAT,), (Shape.FLOAT,), _number_to_like),
    ((Shape.FLOAT,), (Shape.INTEGER,), _float_to_integer),
    (_ADDRESSES, (Shape.INTEGER,), _pointer_to_integer),
    ((Shape.POINTER,), (Shape.POINTER,), _pointer_to_pointer),
    ((Shape.POINTER,), (Shape.FUNCTION,), _from_void_pointer),
    ((Shape.POINTER,), _DYNAMIC, _pointer_to_any),
    ((Shape.POINTER,), (Shape.SLICE,), _pointer_to_slice),
    ((Shape.FUNCTION,), (Shape.FUNCTION,), _function_to_function),
    ((Shape.FUNCTION,), (Shape.POINTER,), _to_void_pointer),
    ((Shape.TYPEID, Shape.FAULT, Shape.FAULT_TYPE), (Shape.POINTER,), _by_cast),
    ((Shape.FAULT_TYPE,), (Shape.FAULT,), _always),
    ((Shape.FAULT, Shape.FAULT_TYPE), (Shape.FAULT_TYPE,), _of_fault_type),
    (_DYNAMIC, (Shape.POINTER,), _any_to_pointer),
    ((Shape.ANY,), (Shape.INTERFACE,), _by_cast),
    ((Shape.INTERFACE,), (Shape.ANY,), _always),
    ((Shape.INTERFACE,), (Shape.INTERFACE,), _interface_to_interface),
    ((Shape.SLICE,), (Shape.POINTER,), _slice_to_pointer),
    ((Shape.SLICE,), (Shape.SLICE,), _slice_to_slice),
    ((Shape.SLICE,), _SIZED, _slice_to_sized),
    (_SIZED, (Shape.SLICE,), _sized_to_slice),
    (_SIZED, (Shape.ARRAY,), _to_array),
    (_SIZED, (Shape.VECTOR,), _to_vector),
    ((Shape.ARRAY,), (Shape.BITSTRUCT,), _array_to_bitstruct),
    ((Shape.BITSTRUCT,), (Shape.INTEGER, Shape.ARRAY), _from_bitstruct),
    ((Shape.BITSTRUCT,), (Shape.BITSTRUCT,), _same),
    ((Shape.UNION,), (Shape.UNION,), _same),
    ((Shape.STRUCT,), _ALL, _from_struct),
    ((Shape.STRUCT,), _DISTINCT, _struct_to_distinct),
    ((Shape.ENUM,), _ALL, _from_enum),
    (_DISTINCT, _ALL, _from_distinct),
    (_DISTINCT, _DISTINCT, _distinct_to_distinct),
    ((Shape.LIST,), (*_SIZED, Shape.SLICE, Shape.STRUCT, Shape.BITSTRUCT), _from_list),
]
_RULES: Final = {(source, target): rule for sources, targets, rule in _ROWS for source in sources for target in targets}
