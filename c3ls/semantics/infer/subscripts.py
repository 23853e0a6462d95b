"""Indexing and slicing."""

from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.table import constant_length
from c3ls.semantics.infer.coercion import check, require_constant
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.invocation import invoke_overload
from c3ls.semantics.infer.reflection import VARARG_FORMS, vararg, vararg_value
from c3ls.semantics.infer.unresolved import may_be_declared_unseen
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import (
    CHAR,
    UNKNOWN,
    Derived,
    EnumConstant,
    Named,
    Pointer,
    Shape,
    Sized,
    Slice,
    Type,
)
from c3ls.semantics.model.values import (
    BEHIND_IN,
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    IN_PARAMETER,
    INDIRECT,
    INHERITED,
    NOTHING,
    ON_STACK,
    OUT_PARAMETER,
    PLACE,
    READ_ONLY,
    RUNTIME,
    SLICING,
    TYPE,
    WRITE_ONLY,
    Elements,
    Value,
    typed,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import flattened, without_inline
from c3ls.semantics.queries.members import inherited_overload, layers
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_SEQUENCES: Final = (Shape.POINTER, Shape.SLICE, Shape.ARRAY, Shape.VECTOR)
# The overloads that serve each use of an element, the preferred first.
_OVERLOADS: Final = {"read": ("[]", "&[]"), "write": ("[]=", "&[]"), "address": ("&[]",)}


def subscript(cx: InferenceContext, node: ast.Subscript, expected: Type) -> Value:
    return element(cx, node, "read", expected)


def element(cx: InferenceContext, node: ast.Subscript, use: str, expected: Type = UNKNOWN) -> Value:
    """`use` is `read`, `write` or `address`."""
    before, index = node.owner, node.index
    if isinstance(before, ast.Name) and before.text in VARARG_FORMS and before.text not in cx.locals:
        argument = None if isinstance(index, ast.Range) else vararg(cx, node, cx.value(index))
        return vararg_value(cx, before.text, argument, expected)
    if isinstance(before, ast.BuiltinName) and before.text.islower():
        return cx.out.fail(Code.NOT_INDEXABLE, "a '$$' function cannot be indexed", node)
    owner = cx.expr(before)
    if owner.flags & (TYPE | CALLABLE):
        owner = cx.read(before, owner)
    if node.dereferences and isinstance(owner.plain, Pointer):
        owner = Value(owner.plain.inner, owner.flags & (INHERITED | IN_PARAMETER | OUT_PARAMETER) | PLACE)
    if isinstance(index, ast.Range):
        return _slice(cx, node, owner, index)
    if isinstance(owner.plain, Named):
        for operator in _OVERLOADS[use]:
            if (overload := inherited_overload(cx.db, owner.plain, operator)) is not None:
                return _overloaded(cx, node, owner, operator, overload)
    sequence = indexed_type(cx, owner.plain)
    if sequence is None:
        return _not_indexable(cx, node, owner, use)
    position = _position(cx, index.value if isinstance(index, ast.FromEnd) else index)
    return _builtin_element(cx, node, owner, sequence, position)


def indexed_type(cx: InferenceContext, type_: Type) -> Type | None:
    """The pointer, slice, array, vector or list that indexing it means; unknown if that cannot be told."""
    if type_.shape in _SEQUENCES:
        return type_
    for layer in layers(cx.db, type_):
        flat = flattened(cx.db, layer)
        if flat.shape in _SEQUENCES or flat.shape in (Shape.UNKNOWN, Shape.LIST):
            return flat
    return UNKNOWN if type_.shape in (Shape.NEVER, Shape.REFLECTION) else None


def _not_indexable(cx: InferenceContext, node: ast.Subscript, owner: Value, use: str) -> Value:
    other = inherited_overload(cx.db, owner.plain, "[]") or inherited_overload(cx.db, owner.plain, "[]=")
    parameters = signature_of(cx.db, other.symbol, other.bindings).parameters if other else ()
    cx.expr(node.index, parameters[1].type if len(parameters) > 1 else UNKNOWN)
    if owner.flags & GUESS or not owner.plain.is_known or may_be_declared_unseen(cx):
        return NOTHING
    needed = " or ".join([f"'@operator({each})'" for each in _OVERLOADS[use]])
    reason = f"; that needs a method with {needed}" if isinstance(owner.plain, Named) else ""
    return cx.out.fail(Code.NOT_INDEXABLE, f"{quoted(owner.plain)} cannot be indexed{reason}", node)


def _overloaded(cx: InferenceContext, node: ast.Subscript, owner: Value, operator: str, overload: Member) -> Value:
    parameters = signature_of(cx.db, overload.symbol, overload.bindings).parameters
    wanted = parameters[1].type if len(parameters) > 1 and not owner.flags & GUESS else UNKNOWN
    if isinstance(node.index, ast.FromEnd):
        index = Value(wanted, _position(cx, node.index.value).flags & INHERITED | RUNTIME)
    else:
        index = check(cx, node.index, wanted, True)
    flags = (owner.flags | index.flags) & INHERITED & ~GUESS | owner.flags & GUESS | RUNTIME
    if operator == "[]=":
        return typed(parameters[2].type if len(parameters) > 2 else UNKNOWN, flags | PLACE)
    result = invoke_overload(cx, node, overload, [owner, index])
    if operator == "&[]":
        pointer = result.plain
        return Value(
            pointer.inner if isinstance(pointer, Pointer) else UNKNOWN, flags | result.flags & INHERITED | PLACE
        )
    # A member of the element is reached through `&[]`, if there is one.
    is_place = inherited_overload(cx.db, owner.plain, "&[]") is not None
    return Value(result.plain, flags | result.flags & INHERITED | (PLACE if is_place else 0))


def _position(cx: InferenceContext, node: ast.Expr) -> Value:
    value = cx.value(node)
    shape = value.plain.shape
    if shape is not Shape.INTEGER and not value.flags & GUESS:
        cx.out.record_layout(value.plain)
        shape = (without_inline if cx.db.has(Difference.ARITHMETIC_OVERLOADS) else flattened)(cx.db, value.plain).shape
        if shape not in (Shape.INTEGER, Shape.ENUM, Shape.UNKNOWN, Shape.NEVER):
            return cx.out.fail(Code.TYPE_MISMATCH, f"an index must be an integer, not {quoted(value.plain)}", node)
    if isinstance(value.constant, EnumConstant):
        return Value(value.plain, value.flags, value.constant.ordinal)
    return value


def _known_length(owner: Value, sequence: Type) -> int | None:
    if owner.flags & GUESS or sequence.shape is Shape.POINTER:
        return None
    if isinstance(sequence, Sized):
        return sequence.length
    return constant_length(owner) if owner.flags & CONSTANT else None


def _builtin_element(cx: InferenceContext, node: ast.Subscript, owner: Value, sequence: Type, position: Value) -> Value:
    is_from_end, index = isinstance(node.index, ast.FromEnd), position.integer
    is_certain = not owner.flags & GUESS
    if isinstance(sequence, Pointer) and is_certain:
        if sequence.inner.shape is Shape.VOID and not cx.db.has(Difference.VOID_POINTER_INDEX_REFUSED):
            return NOTHING
        if sequence.inner.shape is Shape.VOID:
            return cx.out.fail(
                Code.NOT_INDEXABLE, "a 'void*' cannot be indexed; cast it to another pointer first", node
            )
        if is_from_end:
            return cx.out.fail(Code.NOT_INDEXABLE, "a pointer has no end to count from", node.index)
    if index is not None and is_certain and sequence.shape in (Shape.SLICE, Shape.ARRAY, Shape.VECTOR, Shape.LIST):
        length = _known_length(owner, sequence)
        index = index if not is_from_end else None if length is None else length - index
        is_beyond = index is not None and length is not None and index >= length
        if (index is not None and index < 0) or (
            is_beyond and (not cx.unevaluated.depth or sequence.shape is Shape.LIST)
        ):
            return cx.out.fail(Code.INDEX_OUT_OF_RANGE, f"this index is outside {quoted(owner.plain)}", node.index)
        cx.out.doubts += is_beyond
        if index is not None and not is_beyond:
            if isinstance(owner.constant, Elements) and index < len(owner.constant.values):
                found = owner.constant.values[index]
                return found.with_flags(found.flags | owner.flags & (PLACE | READ_ONLY))
            if isinstance(owner.constant, str) and index < len(owner.constant):
                is_literal = isinstance(ast.without_parentheses(node.owner), ast.Literal)
                held = PLACE | READ_ONLY if is_literal else owner.flags & (PLACE | READ_ONLY)
                if isinstance(sequence, Derived) and sequence.inner != CHAR:
                    return Value(sequence.inner, CONSTANT | GUESS | held)  # before 0.8.7 it is a `char` all the same
                return Value(CHAR, CONSTANT | held, ord(owner.constant[index]))
    if not isinstance(sequence, Derived):
        if sequence.shape is Shape.LIST and is_certain:
            require_constant(cx, node.index, position, "an index into a list with no type")
        return NOTHING
    flags = owner.flags & INHERITED | position.flags & INHERITED & ~GUESS | PLACE
    if isinstance(sequence, Sized):
        is_held = owner.flags & (PLACE | GUESS | CONSTANT) or not isinstance(node.owner, ast.Call | ast.Access)
        if not is_held and cx.db.has(Difference.WRITE_TO_TEMPORARY_REFUSED):
            flags &= ~PLACE
        flags |= owner.flags & (ON_STACK | READ_ONLY) | owner.flags & position.flags & CONSTANT
    elif sequence.shape is Shape.SLICE:
        is_indirect = owner.flags & RUNTIME and cx.db.has(Difference.SLICE_ELEMENT_ADDRESS_REFUSED)
        flags |= owner.flags & position.flags & CONSTANT | (INDIRECT if is_indirect else 0)
    if owner.flags & (IN_PARAMETER | OUT_PARAMETER):
        flags |= BEHIND_IN if owner.flags & IN_PARAMETER else WRITE_ONLY
    return Value(sequence.inner, flags)


def _slice(cx: InferenceContext, node: ast.Subscript, owner: Value, bounds: ast.Range) -> Value:
    first, last = [
        None if each is None else _position(cx, each.value if isinstance(each, ast.FromEnd) else each)
        for each in (bounds.first, bounds.last)
    ]
    sequence = indexed_type(cx, owner.plain)
    if sequence is None:
        is_sure = not owner.flags & GUESS and owner.plain.is_known
        return cx.out.fail(Code.NOT_INDEXABLE, f"{quoted(owner.plain)} cannot be sliced", node) if is_sure else NOTHING
    counts_from_end = isinstance(bounds.first, ast.FromEnd) or isinstance(bounds.last, ast.FromEnd) or last is None
    is_endless = isinstance(sequence, Pointer) or (isinstance(sequence, Sized) and sequence.is_inferred)
    if is_endless and counts_from_end and not owner.flags & GUESS:
        return cx.out.fail(Code.NOT_INDEXABLE, f"{quoted(owner.plain)} has no known end; give the slice one", bounds)
    whole = _known_length(owner, sequence)
    start, count = _extent(bounds, first, last, whole)
    if sequence.shape is not Shape.POINTER and not owner.flags & GUESS and _leaves(start, count, whole):
        return cx.out.fail(Code.INDEX_OUT_OF_RANGE, f"this range is not within {quoted(owner.plain)}", bounds)
    of_bounds = (first.flags if first else 0) | (last.flags if last else 0)
    if start is not None and count is not None and isinstance(owner.constant, str | Elements):
        constant = owner.constant
        part = (
            constant[start : start + count]
            if isinstance(constant, str)
            else Elements(constant.values[start : start + count])
        )
        return Value(_sliced_type(cx, owner.plain, sequence), CONSTANT, part)
    # A slice of a global array may initialize another global.
    is_static = isinstance(sequence, Sized | Pointer) and not owner.flags & ON_STACK
    flags = owner.flags & INHERITED & ~(RUNTIME if is_static else 0) | of_bounds & INHERITED & ~GUESS
    is_dynamic = (last.flags if last and bounds.has_length else of_bounds) & RUNTIME
    length = Value(cx.db.size_type, CONSTANT if count is not None else is_dynamic, count)
    flags |= SLICING | (DOUBT if sequence.shape is Shape.LIST else 0)
    return Value(_sliced_type(cx, owner.plain, sequence), flags, operands=(length,))


def _extent(
    bounds: ast.Range, first: Value | None, last: Value | None, whole: int | None
) -> tuple[int | None, int | None]:
    """The start and the length, where they are constant."""

    def offset(node: ast.Expr | None, value: Value) -> int | None:
        if isinstance(node, ast.FromEnd):
            return None if whole is None or value.integer is None else whole - value.integer
        return value.integer

    start = 0 if first is None else offset(bounds.first, first)
    if last is None:
        return start, None if whole is None or start is None else whole - start
    end = offset(bounds.last, last)
    if bounds.has_length:
        return start, end
    return start, None if start is None or end is None else end - start + 1


def _leaves(start: int | None, count: int | None, whole: int | None) -> bool:
    if (start or 0) < 0 or (count or 0) < 0:
        return True
    return whole is not None and (start or 0) + (count or 0) > whole


def _sliced_type(cx: InferenceContext, type_: Type, sequence: Type) -> Type:
    """A typedef of a slice stays what it is."""
    if not isinstance(sequence, Derived):
        return sequence
    if sequence.shape is Shape.SLICE and flattened(cx.db, type_) == sequence and type_.shape is not Shape.CONSTDEF:
        return type_
    return Slice(CHAR if sequence.inner.shape is Shape.VOID else sequence.inner)


def stray_part(cx: InferenceContext, node: ast.Range | ast.FromEnd, expected: Type) -> Value:
    """A range or a `^` that belongs to nothing that is known."""
    for each in (node.first, node.last) if isinstance(node, ast.Range) else (node.value,):
        if each is not None:
            cx.expr(each, UNKNOWN)
    return NOTHING
