"""A value flows into a place that has a type."""

from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.numbers import is_unclear
from c3ls.semantics.convert.table import casts, converts
from c3ls.semantics.database import Database
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.output import Held
from c3ls.semantics.model.arithmetic import converted
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import (
    BOOL,
    Array,
    Builtin,
    Constant,
    EnumConstant,
    Optional,
    Pointer,
    Shape,
    Sized,
    Slice,
    Type,
    Vector,
    is_number,
    unwrap,
)
from c3ls.semantics.model.values import CONSTANT, DOUBT, GUESS, INHERITED, OPTIONAL, RUNTIME, Elements, Value
from c3ls.semantics.model.wording import TEXT_CONVERSIONS, quoted, shown, spelling
from c3ls.semantics.queries.declarations import enum_constant, flattened, with_length
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_NOT_STORABLE: Final = (Shape.VOID, Shape.LIST, Shape.REFLECTION)


def check(cx: InferenceContext, node: ast.Expr, target: Type, passes_optional: bool = False) -> Value:
    """Evaluates the expression for a place of that type, and returns it unconverted."""
    value = cx.value(node, target)
    if value.plain.key != target.key or value.flags & OPTIONAL or not target.is_known:
        return coerce(cx, node, value, target, passes_optional)
    return value


def coerce(
    cx: InferenceContext,
    node: ast.Node,
    value: Value,
    target: Type,
    passes_optional: bool = False,
    is_operand: bool = False,
) -> Value:
    """With `passes_optional`, an optional is allowed and makes the enclosing expression one."""
    plain = unwrap(target)
    if cx.out.judge(converts(cx.db, value, plain, is_operand)):
        cx.out.report(Code.TYPE_MISMATCH, mismatch(cx.db, value, plain), node)
        return Value(value.plain, value.flags & OPTIONAL | DOUBT)
    if not passes_optional and not isinstance(target, Optional) and target.shape is not Shape.UNKNOWN:
        require_plain(cx, node, value)
    return value


def require_plain(cx: InferenceContext, node: ast.Node, value: Value) -> None:
    if value.flags & (OPTIONAL | GUESS) == OPTIONAL:
        message = f"this is {quoted(value.type)}; handle it with '!', '!!', '??', 'try' or 'catch'"
        cx.out.report(Code.UNHANDLED_OPTIONAL, message, node)
    elif value.flags & DOUBT:
        cx.out.doubts += 1


def require_storable(cx: InferenceContext, node: ast.Node, value: Value) -> Value:
    """For a place that takes the value's own type."""
    if value.plain.shape in _NOT_STORABLE and not value.flags & GUESS:
        advice = "; write its type before it, as in '(int[2]){ 1, 2 }'" if value.plain.shape is Shape.LIST else ""
        return cx.out.fail(Code.INVALID_TYPE, f"{quoted(value.plain)} is no value that can be stored{advice}", node)
    return value


def require_constant(cx: InferenceContext, node: ast.Node, value: Value, what: str = "this") -> Value:
    if value.flags & RUNTIME:
        return cx.out.fail(Code.NOT_CONSTANT, f"{what} must be known at compile time", node)
    cx.out.doubts += not value.flags & CONSTANT
    return value


def as_bool(cx: InferenceContext, node: ast.Node, value: Value) -> Value:
    """The conversion of a condition, or of an operand of `!`, `&&` and `||`."""
    if value.plain.shape is Shape.BOOL:
        return value
    if cx.out.judge(casts(cx.db, value, BOOL)):
        advice = "; test an optional with '@ok' or '@catch'" if value.flags & OPTIONAL else ""
        return cx.out.fail(Code.TYPE_MISMATCH, f"{quoted(value.plain)} cannot be used as a condition{advice}", node)
    return Value(BOOL, value.flags & (INHERITED | CONSTANT) & ~GUESS, constant_as(cx.db, value, BOOL))


def condition(cx: InferenceContext, node: ast.Expr) -> Value:
    value = as_bool(cx, node, cx.value(node))
    if value.flags & (OPTIONAL | DOUBT):
        require_plain(cx, node, value)
    return value


def contract_condition(cx: InferenceContext, node: ast.Expr) -> Value:
    return check(cx, node, BOOL) if cx.db.has(Difference.CONTRACT_NEEDS_BOOL) else condition(cx, node)


def constant_as(db: Database, value: Value, target: Type) -> Constant:
    constant = value.constant
    if constant is None or value.plain.key == target.key:
        return constant
    flat = flattened(db, target)
    if isinstance(constant, Elements):
        if not isinstance(flat, Sized | Slice):
            return constant if flat.shape is Shape.LIST else None
        if (
            isinstance(flat, Vector)
            and any(each.plain.shape is Shape.BOOL for each in constant.values)
            and flat.inner != BOOL
        ):
            return None  # true becomes a mask
        is_whole = not isinstance(flat, Sized) or flat.length in (None, len(constant.values))
        return Elements([as_type(db, each, flat.inner) for each in constant.values]) if is_whole else None
    if isinstance(constant, str):
        return constant if isinstance(flat, Slice) or (isinstance(flat, Sized) and flat.length is None) else None
    if flat.shape is Shape.ENUM and isinstance(constant, int):
        return enum_constant(db, flat, constant)
    if isinstance(constant, EnumConstant) and constant.ordinal < 0 and flat.shape is not Shape.FAULT:
        return None  # a fault's number is its address
    if isinstance(flat, Builtin):
        return converted(constant, flat)
    return constant if flat.shape in (Shape.POINTER, Shape.FUNCTION, Shape.ENUM, Shape.UNKNOWN) else None


def as_type(db: Database, value: Value, target: Type) -> Value:
    """The value once it is converted."""
    plain = unwrap(target)
    if plain.shape is Shape.UNKNOWN:
        return value if value.flags & GUESS else Value(value.plain, value.flags | GUESS, value.constant)
    source = value.plain
    if isinstance(value.constant, str | Elements) and not plain.is_known and not isinstance(source, Sized):
        length = len(value.constant if isinstance(value.constant, str) else value.constant.values)
        source = Array(source, length)
    whole = with_length(plain, source)
    return Value(whole, value.flags & (INHERITED | CONSTANT) & ~GUESS, constant_as(db, value, plain))


def mismatch(db: Database, value: Value, target: Type) -> str:
    """Says why it does not convert, and what to do."""
    source, flat = value.plain, flattened(db, target)
    if isinstance(value.constant, int | float) and is_number(source) and source.shape is flat.shape is target.shape:
        return f"{shown(value)} does not fit in {quoted(target)}"
    return f"expected {quoted(target)}, found {quoted(source)}{_advice(db, value, target)}"


def _advice(db: Database, value: Value, target: Type) -> str:
    source, cast = value.plain, f"'({spelling(target)})'"
    if source.shape is Shape.FAULT and target.shape is not Shape.BOOL:
        return f"; to give the fault as an optional, add '{db.version.raise_mark}' after it"
    if between := TEXT_CONVERSIONS.get((str(source), str(target))):
        return f"; add '{between}'"
    if isinstance(source, Pointer) and source.inner == target:
        return "; add '*' before it"
    if source.shape is not Shape.VOID and converts(db, Value(Pointer(source), RUNTIME), target):
        is_meant = not isinstance(target, Pointer) or target.inner.shape is not Shape.VOID or not is_number(source)
        if is_meant and source.shape is not Shape.POINTER:
            return "; add '&' before it"
    if isinstance(source, Pointer) and isinstance(target, Slice) and source.inner == target.inner:
        return "; slice the pointer, as in 'p[:length]'"
    if source.shape is Shape.ENUM and is_number(target):
        return "; take its '.ordinal'"
    if not casts(db, value, target):
        return ""
    if isinstance(source, Builtin) and isinstance(target, Builtin) and source.bits and target.bits:
        if source.shape is target.shape and source.bits > target.bits:
            return f"; it may not fit, so it needs a cast: {cast}"
        if is_unclear(value, target) and (source.bits < target.bits or source.shape is Shape.INTEGER != target.shape):
            return f"; it could be widened before or after it is computed, so cast it or an operand: {cast}"
        if source.shape is target.shape is Shape.INTEGER:
            return f"; its sign may change, so it needs a cast: {cast}"
    return f"; it needs a cast: {cast}"


def hinted(cx: InferenceContext, node: ast.Expr, like: Value) -> Value:
    """An expression that may take its type from another value, and need not have it."""
    if not like.flags & GUESS or like.plain.shape is Shape.UNKNOWN:
        return cx.value(node, like.plain)
    is_constant_name = isinstance(node, ast.Name) and node.text.isupper()
    if not is_constant_name and not isinstance(node, ast.Initializer | ast.Lambda | ast.Ternary):
        return cx.value(node, like.plain)
    # What rests on the hint is as doubtful as the hint.
    with cx.out.at(Checking.INACTIVE, node), Held(cx.out) as held:
        value = cx.value(node, like.plain)
    held.release(Checking.INACTIVE)
    return value.doubted() if value.constant is None else value.with_flags(value.flags | GUESS)
