"""A written type."""

from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.coercion import require_constant
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.generics import require_arguments
from c3ls.semantics.infer.limits import vector_fits
from c3ls.semantics.infer.reflection import named_by_string, vararg
from c3ls.semantics.model.types import (
    CHAR,
    NO_EXPECTATION,
    REFLECTION,
    TYPEID,
    UNKNOWN,
    Array,
    Function,
    Named,
    Pointer,
    Shape,
    Slice,
    Type,
    Vector,
    base_of,
    infers_length,
    optional,
    unwrap,
)
from c3ls.semantics.model.values import CALLABLE, DOUBT, GUESS, MAYBE_OPTIONAL, NOTHING, TYPE, Value, type_value
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import builtin_type, flattened, library_type
from c3ls.semantics.queries.layouts import layout_of
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import type_keywords
from c3ls.text.codes import Code

_UNKNOWN_TYPE: Final = type_value(UNKNOWN, DOUBT)
_LARGEST_TYPE: Final = 1 << 31
_NO_ELEMENTS: Final = (Shape.VOID, Shape.OPTIONAL, Shape.LIST, Shape.REFLECTION)
_NOT_IN_VECTORS: Final = (
    *(Shape.STRUCT, Shape.UNION, Shape.BITSTRUCT, Shape.SLICE, Shape.ARRAY, Shape.VECTOR),
    *(Shape.ANY, Shape.INTERFACE),
)


def builtin(cx: InferenceContext, node: ast.BuiltinType, expected: Type) -> Value:
    return type_value(builtin_type(cx.db, node.text))


def type_expr(cx: InferenceContext, node: ast.TypeExpr, expected: Type) -> Value:
    base = node.base
    if isinstance(base, ast.BuiltinType):
        value = type_value(builtin_type(cx.db, base.text))
    elif isinstance(base, ast.Name) and base.text == "String" and library_type(cx.db, "String") is UNKNOWN:
        value = type_value(Slice(CHAR))
    else:
        errors = cx.out.errors
        # The expected type only lends its generic arguments.
        value = cx.expr(base, expected if isinstance(base_of(expected), Named) else NO_EXPECTATION)
        if cx.out.errors > errors and isinstance(base, ast.Name) and base.arguments is not None:
            return NOTHING  # it may be meant as a literal
        if not value.flags & TYPE:
            value = type_value(value.as_type, value.flags & DOUBT)
    if not value.as_type.is_known:
        cx.out.doubts += 1
    if not node.suffixes and not node.is_optional:
        return value
    type_, is_guess = value.as_type, bool(value.flags & GUESS)
    for suffix in node.suffixes:
        if suffix.form == "*":
            type_ = Pointer(unwrap(type_))
        else:
            type_ = _sequence(cx, type_, suffix, is_guess, is_stored=node.suffixes[-1].length is not None)
    return type_value(optional(type_) if node.is_optional else type_, value.flags & DOUBT)


def _sequence(cx: InferenceContext, inner: Type, suffix: ast.Suffix, is_guess: bool, is_stored: bool) -> Type:
    """What is behind a pointer or a slice is not stored, and may have any size."""
    is_vector, shape = suffix.form == "[<>]", Shape.UNKNOWN if is_guess else flattened(cx.db, inner).shape
    length = None if suffix.length is None else _length(cx, suffix.length)
    if shape in _NO_ELEMENTS or (is_vector and shape in _NOT_IN_VECTORS):
        what = "a vector" if is_vector else "an array" if suffix.length or suffix.is_inferred else "a slice"
        if what == "a slice" and shape is Shape.VOID and not cx.db.has(Difference.VOID_SLICE_REFUSED):
            return Slice(inner)
        cx.out.report(Code.INVALID_TYPE, f"{what} cannot hold {quoted(inner)}", suffix)
        return UNKNOWN
    if is_stored and length is not None and length > 1 and inner.is_known and cx.db.has(Difference.HUGE_TYPE_REFUSED):
        # The size of a named type may be waiting for this one.
        element = layout_of(cx.db, inner) if not isinstance(base_of(inner), Named) else None
        if element is not None and element.size * length > _LARGEST_TYPE:
            cx.out.report(Code.INVALID_TYPE, "a type cannot be larger than 2 GB", suffix)
            return UNKNOWN
    if is_vector and length is not None and not is_guess and not vector_fits(cx, suffix, inner, length):
        return UNKNOWN
    if is_vector:
        return Vector(inner, length, suffix.is_inferred, suffix.is_simd)
    return Array(inner, length, suffix.is_inferred) if suffix.length or suffix.is_inferred else Slice(inner)


def _length(cx: InferenceContext, node: ast.Expr) -> int | None:
    value = require_constant(cx, node, cx.value(node), "a length")
    shape = Shape.UNKNOWN if value.flags & GUESS else flattened(cx.db, value.plain).shape
    if shape not in (Shape.INTEGER, Shape.UNKNOWN, Shape.ENUM) or (value.integer is not None and value.integer <= 0):
        cx.out.report(Code.INVALID_TYPE, "a length must be a positive integer", node)
        return None
    return value.integer


def computed(cx: InferenceContext, node: ast.ComputedType, expected: Type) -> Value:
    if node.form == "$typeof":
        with cx.unevaluated:
            return _type_of(cx, node.operand, cx.expr(node.operand))
    value = require_constant(cx, node.operand, cx.value(node.operand))
    if node.form == "$vatype":
        value = cx.expr(argument) if (argument := vararg(cx, node.operand, value)) else _UNKNOWN_TYPE
    elif not value.flags & GUESS and Shape.BOOL <= value.plain.shape <= Shape.FLOAT:
        cx.out.report(
            Code.TYPE_MISMATCH, f"expected a typeid or a type's name, found {quoted(value.plain)}", node.operand
        )
    elif isinstance(value.constant, str):
        is_keyword = value.constant in type_keywords(cx.db.version)
        value = (
            type_value(builtin_type(cx.db, value.constant)) if is_keyword else named_by_string(cx, node, value.constant)
        )
    return type_value(value.as_type, value.flags & DOUBT if value.as_type.is_known else DOUBT)


def _type_of(cx: InferenceContext, node: ast.Expr, value: Value) -> Value:
    if value.flags & TYPE:
        return type_value(TYPEID, 0 if cx.db.has(Difference.TYPEOF_TYPE_IS_TYPEID) else GUESS)
    if value.flags & CALLABLE:
        if not value.flags & GUESS and value.symbol is not None and value.symbol.kind is Kind.MACRO:
            cx.out.report(Code.INVALID_TYPE, f"the macro '{value.symbol.name}' has no type", node)
        # A function stands for a pointer to it.
        if not value.flags & GUESS and value.symbol is not None and value.symbol.kind is Kind.FUNCTION:
            return type_value(Function(value.symbol, value.bindings))
        return _UNKNOWN_TYPE
    if (
        value.plain.shape is Shape.REFLECTION
        and not value.flags & GUESS
        and cx.db.has(Difference.REFLECTION_TYPEID_REFUSED)
    ):
        return type_value(REFLECTION)
    is_unwrapped = isinstance(ast.without_parentheses(node), ast.Unwrap)
    if value.plain.shape is Shape.NEVER and is_unwrapped and not value.flags & GUESS:
        cx.out.report(Code.INVALID_TYPE, "this never gives a value, so it has no type", node)
    if value.plain.shape in (Shape.NEVER, Shape.REFLECTION):
        return _UNKNOWN_TYPE
    return type_value(value.type, DOUBT if value.flags & (GUESS | MAYBE_OPTIONAL) else 0)


def declared_type(cx: InferenceContext, node: ast.Expr, *, may_infer: bool = False, may_be_void: bool = False) -> Value:
    """The type of a variable, a field, a parameter or a result."""
    value = cx.expr(node)
    type_ = value.as_type
    if type_.is_known and type_.shape > Shape.VOID and type_.shape is not Shape.OPTIONAL:
        return value
    if value.flags & GUESS:
        return value
    if (
        not may_be_void
        and unwrap(type_).shape is Shape.VOID
        and (type_.shape is Shape.VOID or _refuses_optional_void(cx))
    ):
        message = "nothing can have the type 'void'"
    elif not may_infer and infers_length(type_):
        message = "a length can be inferred only from an initializer; write it out"
    else:
        require_arguments(cx, node, type_)
        return value
    cx.out.report(Code.INVALID_TYPE, message, node)
    return _UNKNOWN_TYPE


def _refuses_optional_void(cx: InferenceContext) -> bool:
    return bool(cx.db.has(Difference.OPTIONAL_VOID_VARIABLE_REFUSED))
