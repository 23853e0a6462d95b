"""Optionals, and expressions that choose between two values."""

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.common import common_type
from c3ls.semantics.convert.table import converts
from c3ls.semantics.infer.binary import leaves
from c3ls.semantics.infer.coercion import (
    as_bool,
    as_type,
    condition,
    constant_as,
    hinted,
    mismatch,
    require_constant,
    require_plain,
)
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.names import takes_type_from_place
from c3ls.semantics.infer.output import Held
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import negation
from c3ls.semantics.model.types import NEVER, NO_EXPECTATION, VOID_POINTER, Optional, Shape, Type, is_number, unwrap
from c3ls.semantics.model.values import (
    CONSTANT,
    DOUBT,
    GUESS,
    NOTHING,
    OPTIONAL,
    OPTIONALITY,
    RUNTIME,
    UNCLEAR,
    UNWRAPPED,
    Value,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.attributes import has_attribute
from c3ls.semantics.queries.declarations import shape_of
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix


def require_optional(cx: InferenceContext, node: ast.Node, value: Value, operator: str) -> None:
    if value.flags & OPTIONAL:
        return
    if value.flags & DOUBT:
        cx.out.doubts += 1
        return
    reason = "has been unwrapped here" if value.flags & UNWRAPPED else f"is a plain {quoted(value.plain)}"
    cx.out.report(Code.NOT_OPTIONAL, f"'{operator}' needs an optional, but this {reason}", node)


def unwrapped(cx: InferenceContext, node: ast.Unwrap, expected: Type) -> Value:
    value = cx.value(node.operand, expected)
    require_optional(cx, node.operand, value, node.operator)
    cx.body.has_runtime_code = True
    if node.operator == "!" and value.flags & (OPTIONAL | DOUBT):
        _rethrow(cx, node)
    if value.plain.shape is Shape.NEVER:
        cx.passes(False if isinstance(node.operand, ast.Raise) else None)
    kept = GUESS | (UNCLEAR if node.operator == "!" else 0)
    return Value(value.plain, value.flags & kept | RUNTIME, operands=(value,) if value.operands else ())


def _rethrow(cx: InferenceContext, node: ast.Unwrap) -> None:
    body, result = cx.body, cx.body.result
    if body.is_in_contract and not body.is_macro and cx.out.checking is Checking.LIVE:
        cx.out.report(Code.MISPLACED_RETHROW, "'!' cannot leave a contract", node)
    if cx.unevaluated.depth or body.is_in_contract:
        return
    mark = ast.Name("!", node.end - 1, node.end)
    if body.symbol is not None and body.symbol.kind is Kind.FUNCTION and has_attribute(cx.db, body.symbol, "@naked"):
        cx.out.report(Code.MISPLACED_RETHROW, "'!' cannot return from a '@naked' function", mark)
    if body.is_deferred:
        cx.out.report(Code.MISPLACED_JUMP, "'!' cannot leave a 'defer'", node)
    elif result is None:
        if body.is_macro:
            cx.add_return(node, Value(NEVER, OPTIONAL | RUNTIME))
    elif not isinstance(result, Optional) and result.shape is not Shape.UNKNOWN:
        message = f"'!' passes the fault on, but the return type {quoted(result)} is not optional"
        cx.out.report(Code.MISPLACED_RETHROW, message, mark)
    elif body.is_macro:
        cx.add_return(node, Value(NEVER, OPTIONAL | RUNTIME))


def raised(cx: InferenceContext, node: ast.Raise, expected: Type) -> Value:
    value = cx.value(node.operand)
    shape = shape_of(cx.db, value.plain)
    if not value.flags & GUESS and shape not in (Shape.FAULT, Shape.FAULT_TYPE, Shape.UNKNOWN, Shape.NEVER):
        return cx.out.fail(Code.INVALID_OPERAND, f"only a fault can be raised, not {quoted(value.plain)}", node.operand)
    require_plain(cx, node.operand, value)
    return Value(NEVER, OPTIONAL | value.flags & RUNTIME, operands=(value,))


def _merged(cx: InferenceContext, node: ast.Expr, written: ast.Expr, one: Value, other: Value, flags: int) -> Value:
    """The value of a choice between two. `written` is the second."""
    db = cx.db
    flags |= (one.flags | other.flags) & (GUESS | UNCLEAR)
    common = common_type(db, one, other)
    if common is None and not flags & GUESS:
        is_fault = shape_of(db, other.plain) in (Shape.FAULT, Shape.FAULT_TYPE) and isinstance(node, ast.OrElse)
        if is_fault:
            mark = db.version.raise_mark
            finding = cx.out.report(Code.TYPE_MISMATCH, f"a fault needs '{mark}' after it to be raised", written)
            finding.fixes = (Fix(f"Add '{mark}'", (Edit(written.end, written.end, mark),)),)
            return NOTHING
        return cx.out.fail(
            Code.TYPE_MISMATCH, f"{quoted(one.plain)} and {quoted(other.plain)} have no common type", written
        )
    if common is None or common.shape is Shape.UNKNOWN:
        likeliest = (
            other.plain if one.plain.shape in (Shape.UNKNOWN, Shape.NEVER) or one.plain == VOID_POINTER else one.plain
        )
        return Value(likeliest, flags | GUESS)
    for value in (one, other):
        if value.plain.key != common.key and cx.out.judge(converts(db, value, common, True)):
            return cx.out.fail(Code.TYPE_MISMATCH, mismatch(db, value, common), node)
    if common == VOID_POINTER and one.plain != other.plain:
        # A null takes the type of the other side in some places.
        return Value(other.plain if one.plain == common else one.plain, flags | GUESS)
    parts = [each for value in (one, other) if value.plain.shape is not Shape.NEVER for each in leaves(value)]
    return Value(common, flags, operands=parts if is_number(common) else ())


def _side(cx: InferenceContext, node: ast.Expr, expected: Type) -> Value:
    """A literal takes the type of the whole choice's place, if it can."""
    value, inner = cx.value(node, expected), node
    while isinstance(inner, ast.Paren) or (isinstance(inner, ast.Unary) and inner.operator == "-"):
        inner = inner.value if isinstance(inner, ast.Paren) else inner.operand
    is_lazy = isinstance(inner, ast.Name) and inner.text[:1] == "#" and value.constant is not None
    if expected is NO_EXPECTATION or not (is_lazy or isinstance(inner, ast.Literal)):
        return value
    fits_place = converts(cx.db, value, unwrap(expected))
    if fits_place is None or is_lazy:
        return value.with_flags(value.flags | GUESS)
    return as_type(cx.db, value, expected) if fits_place else value


def _second(cx: InferenceContext, node: ast.Expr, expected: Type, first: Value) -> Value:
    with cx.branch():
        if expected.shape is Shape.UNKNOWN and first.plain.shape is not Shape.NEVER and takes_type_from_place(cx, node):
            return hinted(cx, node, first.doubted() if expected is not NO_EXPECTATION else first)
        return _side(cx, node, expected)


def or_else(cx: InferenceContext, node: ast.OrElse, expected: Type) -> Value:
    left = cx.value(node.left, expected)
    if node.operator == "??":
        require_optional(cx, node.left, left, "??")
    else:
        require_plain(cx, node.left, as_bool(cx, node.left, left))
        left = Value(left.plain, left.flags & ~UNCLEAR, left.constant)  # it is put in a variable first
    right = _second(cx, node.right, expected, left)
    doubt = GUESS if node.operator == "?:" and not left.flags & RUNTIME else 0  # the compiler may fold it
    return _merged(cx, node, node.right, left, right, right.flags & OPTIONALITY | left.flags & RUNTIME | doubt)


def ternary(cx: InferenceContext, node: ast.Ternary, expected: Type) -> Value:
    test = condition(cx, node.condition)
    if node.is_compile_time:
        require_constant(cx, node.condition, test, "the condition of '???'")
        return chosen(cx, node, test.truth, expected)
    with cx.branch():
        then = _side(cx, node.then, expected)
    otherwise = _second(cx, node.otherwise, expected, then)
    flags = (then.flags | otherwise.flags) & OPTIONALITY
    value = _merged(cx, node, node.otherwise, then, otherwise, flags | test.flags & RUNTIME)
    if test.truth is None:
        is_constant = test.flags & then.flags & otherwise.flags & CONSTANT
        return Value(value.plain, value.flags | CONSTANT) if is_constant else value
    taken = then if test.truth else otherwise
    constant = constant_as(cx.db, taken, value.plain) if not value.flags & GUESS else None
    flags = value.flags & ~UNCLEAR | taken.flags & (CONSTANT | RUNTIME)
    return Value(value.plain, flags, constant, operands=leaves(taken) if value.operands and constant is None else ())


def chosen(cx: InferenceContext, node: ast.Ternary, truth: bool | None, expected: Type) -> Value:
    """Only the side that is taken is compiled."""
    values = []
    for side, is_taken in ((node.then, truth), (node.otherwise, negation(truth))):
        if is_taken:
            values.append(cx.expr(side, expected))
        elif is_taken is None or cx.out.analysis is not None:
            with Held(cx.out) as held, cx.out.at(Checking.INACTIVE, side), cx.branch():
                value = cx.expr(side, expected)
            held.release(Checking.INACTIVE, counts=is_taken is None)
            values += [value] if is_taken is None else []
    if truth is not None:
        return values[0]
    cx.out.doubts += 1
    # What is undecided is most often a feature, which is off unless it is asked for.
    return next((each for each in reversed(values) if each.plain.shape is not Shape.UNKNOWN), values[-1]).doubted()
