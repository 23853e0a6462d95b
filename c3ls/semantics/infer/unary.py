"""Operators on one value, addresses and casts."""

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.common import promoted
from c3ls.semantics.convert.table import casts, converts
from c3ls.semantics.infer.assignment import step
from c3ls.semantics.infer.binary import element_shape, leaves, may_overload_unseen, takes_operator
from c3ls.semantics.infer.coercion import as_bool, as_type, hinted, require_storable
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.invocation import invoke_overload
from c3ls.semantics.infer.literals import integer
from c3ls.semantics.infer.names import takes_type_from_place
from c3ls.semantics.infer.subscripts import element
from c3ls.semantics.model.arithmetic import converted
from c3ls.semantics.model.logic import negation
from c3ls.semantics.model.types import (
    BOOL,
    NO_EXPECTATION,
    UNKNOWN,
    VOID,
    Function,
    Named,
    Pointer,
    Shape,
    Sized,
    Type,
    Vector,
    base_of,
    is_number,
    unwrap,
)
from c3ls.semantics.model.values import (
    BEHIND_IN,
    BIT_FIELD,
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    IN_PARAMETER,
    INDIRECT,
    INHERITED,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    OPTIONALITY,
    OUT_PARAMETER,
    PLACE,
    READ_ONLY,
    RUNTIME,
    SLICING,
    UNCLEAR,
    UNCLEAR_AS_INTEGER,
    WRITE_ONLY,
    Value,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import flattened, inline_type
from c3ls.semantics.queries.members import layers, overloads
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def paren(cx: InferenceContext, node: ast.Paren, expected: Type) -> Value:
    return cx.expr(node.value, expected)


def unary(cx: InferenceContext, node: ast.Unary, expected: Type) -> Value:
    symbol, operand = node.operator, node.operand
    if symbol in ("++", "--"):
        return step(cx, node)
    if symbol == "&":
        return _address(cx, operand, expected)
    if symbol == "&&":
        return _temporary(cx, operand, expected)
    if symbol == "-" and isinstance(operand, ast.Literal) and operand.form == "integer":
        cx.expr(operand, expected)
        return integer(cx.db, "-" + operand.text)
    is_lent = symbol in "~-+" and (expected.shape is Shape.UNKNOWN or takes_type_from_place(cx, operand))
    value = cx.value(operand, expected if is_lent else NO_EXPECTATION)
    if symbol == "*":
        return _dereference(cx, node, value)
    return _not(cx, node, value) if symbol[0] == "!" else _arithmetic(cx, node, value)


def _not(cx: InferenceContext, node: ast.Unary, value: Value) -> Value:
    flat = flattened(cx.db, value.plain)
    if isinstance(flat, Vector):
        return Value(Vector(BOOL, flat.length), value.flags & INHERITED | GUESS)
    if flat.shape is Shape.UNKNOWN:
        truth = negation(value.truth) if node.operator == "!" else value.truth
        return Value(BOOL, value.flags & (INHERITED | CONSTANT) | GUESS, truth)
    value = as_bool(cx, node.operand, value)
    return Value(
        BOOL, value.flags & (INHERITED | CONSTANT), negation(value.truth) if node.operator == "!" else value.truth
    )


def _arithmetic(cx: InferenceContext, node: ast.Unary, value: Value) -> Value:
    db, symbol = cx.db, node.operator
    for member in [
        each for layer in layers(db, value.plain) for each in overloads(db, layer, symbol.replace("+", "-"))
    ]:
        if len(signature_of(db, member.symbol, member.bindings).parameters) == 1:
            return value if symbol == "+" else invoke_overload(cx, node, member, [value])
    if not takes_operator("&" if symbol == "~" else "+", element_shape(db, value.plain)):
        is_unsure = (
            value.flags & GUESS
            or may_overload_unseen(cx, value.plain)
            or (value.plain.shape is Shape.ENUM and inline_type(db, value.plain) is not None)
        )
        return (
            NOTHING
            if is_unsure
            else cx.out.fail(Code.INVALID_OPERAND, f"'{symbol}' cannot be applied to {quoted(value.plain)}", node)
        )
    type_, flags, constant = promoted(db, value.plain), value.flags & (INHERITED | CONSTANT), value.constant
    if symbol == "~" and type_ != value.plain and not db.has(Difference.COMPLEMENT_PROMOTES):
        type_, flags = value.plain, flags | (0 if db.has(Difference.COMPLEMENT_PROMOTES) is False else GUESS)
    if not flags & CONSTANT:
        unclear = 0 if symbol == "+" else UNCLEAR if symbol == "-" else UNCLEAR_AS_INTEGER
        return Value(type_, flags | unclear, operands=leaves(value))
    if isinstance(constant, bool):
        return Value(type_, flags, not constant)
    if not isinstance(constant, int | float):
        return Value(type_, flags)
    constant = ~constant if symbol == "~" and isinstance(constant, int) else -constant if symbol == "-" else constant
    return Value(type_, flags, converted(constant, flattened(db, type_)) if type_.is_known else None)


def _dereference(cx: InferenceContext, node: ast.Unary, value: Value) -> Value:
    flats = [flattened(cx.db, each) for each in layers(cx.db, value.plain)]
    pointer = next((each for each in flats if isinstance(each, Pointer)), None)
    is_sure = not value.flags & GUESS and all(each.shape not in (Shape.UNKNOWN, Shape.NEVER) for each in flats)
    if pointer is None or (is_sure and value.plain.shape is not Shape.POINTER):
        return (
            cx.out.fail(
                Code.INVALID_OPERAND, f"{quoted(value.plain)} is no pointer, so '*' cannot be applied to it", node
            )
            if is_sure
            else NOTHING
        )
    if pointer.inner.shape is Shape.VOID and is_sure:
        return cx.out.fail(
            Code.INVALID_OPERAND, "a 'void*' cannot be dereferenced; cast it to another pointer first", node
        )
    if value.constant == 0 and is_sure and not cx.unevaluated.depth and cx.db.has(Difference.NULL_DEREFERENCE_REFUSED):
        return cx.out.fail(Code.INVALID_OPERAND, "this dereferences null", node)
    mode = BEHIND_IN if value.flags & IN_PARAMETER else WRITE_ONLY if value.flags & OUT_PARAMETER else 0
    return Value(pointer.inner, value.flags & INHERITED | PLACE | mode)


def _address(cx: InferenceContext, node: ast.Expr, expected: Type) -> Value:
    inner = ast.without_parentheses(node)
    if isinstance(inner, ast.Subscript):
        value = element(cx, inner, "address")
        cx.note_type(inner, value, UNKNOWN)
    else:
        value = cx.expr(
            node,
            expected
            if isinstance(base_of(expected), Named) and isinstance(node, ast.Name) and not node.text.isupper()
            else NO_EXPECTATION,
        )
    flags, symbol = value.flags, value.symbol
    if isinstance(inner, ast.BuiltinName) and inner.text.islower():
        return cx.out.fail(Code.NOT_ASSIGNABLE, "what is built in has no address", node)
    if flags & CALLABLE and symbol is not None:
        if symbol.kind is Kind.MACRO and not flags & GUESS:
            return cx.out.fail(Code.NOT_ASSIGNABLE, "a macro has no address", node)
        if symbol.parent is None and value.operands and not flags & GUESS:
            return cx.out.fail(
                Code.NOT_ASSIGNABLE, f"take a method's address through its type: '&{symbol.target}.{symbol.name}'", node
            )
        if symbol.parent is not None:
            # An interface's method gains a first parameter.
            pointer = Function(None, result=signature_of(cx.db, symbol, value.bindings).result)
            is_optional = bool(value.operands) and value.operands[0].flags & (OPTIONAL | GUESS) == OPTIONAL
            return Value(pointer, OPTIONAL | RUNTIME if is_optional else DOUBT)
        return Value(Function(symbol, value.bindings), flags & DOUBT | CONSTANT)
    if not flags & GUESS and (not flags & PLACE or flags & BIT_FIELD):
        what = (
            "a bitstruct's field has no address"
            if flags & BIT_FIELD
            else "a temporary value has no address; '&&' makes one"
        )
        return cx.out.fail(Code.NOT_ASSIGNABLE, what, node)
    # The address of a global may initialize another.
    flags = flags & (OPTIONAL | DOUBT) | (
        RUNTIME | ON_STACK if flags & ON_STACK else RUNTIME if flags & INDIRECT else 0
    )
    return Value(Pointer(value.plain), flags)


def _temporary(cx: InferenceContext, node: ast.Expr, expected: Type) -> Value:
    wanted = unwrap(expected)
    pointee = wanted.inner if isinstance(wanted, Pointer) and wanted.inner.shape is not Shape.VOID else None
    value = require_storable(cx, node, cx.value(node, pointee or UNKNOWN))
    flags = value.flags & INHERITED | ON_STACK
    if pointee is not None and pointee != value.plain and converts(cx.db, value, pointee) is not False:
        # Some releases give a temporary the type that its place asks for.
        return Value(Pointer(pointee), flags | GUESS)
    return Value(Pointer(value.plain), flags)


def cast(cx: InferenceContext, node: ast.Cast, expected: Type) -> Value:
    written = cx.expr(node.type, expected)
    target, doubt = written.as_type, written.flags & GUESS
    plain = unwrap(target)
    if target is not plain and not doubt:
        cx.out.report(Code.INVALID_CAST, "nothing can be cast to an optional; leave out its mark", node.type)
    if plain.shape is Shape.VOID:
        value = cx.expr(node.value, UNKNOWN if isinstance(node.value, ast.Initializer) else NO_EXPECTATION)
        cx.read(node.value, value)
        return Value(VOID, value.flags & RUNTIME | (DOUBT if target is not plain else 0))
    is_lent = takes_type_from_place(cx, node.value) or (isinstance(node.value, ast.Name) and plain.shape is Shape.ENUM)
    value = hinted(cx, node.value, Value(plain, doubt)) if is_lent else cx.value(node.value)
    if value.plain != plain:
        cx.out.record_layout(value.plain)
        cx.out.record_layout(plain)
    if not doubt and cx.out.judge(casts(cx.db, value, plain)):
        cx.out.report(Code.INVALID_CAST, f"{quoted(value.plain)} cannot be cast to {quoted(plain)}", node)
        return Value(plain, value.flags & OPTIONALITY)
    if plain.shape is Shape.UNKNOWN:
        return Value(plain, value.flags & (INHERITED | CONSTANT))
    result = as_type(cx.db, value, plain)
    flags = result.flags | doubt | (DOUBT if target is not plain else 0)
    source, flat = flattened(cx.db, value.plain), flattened(cx.db, plain)
    if source == flat or source.shape is flat.shape is Shape.POINTER:
        # Such a cast changes nothing, not even that it is a place.
        flags |= value.flags & (PLACE | READ_ONLY)
    # A number still narrows to what it was cast from.
    is_resized = is_number(flat) and (
        source.shape is flat.shape or source.shape in (Shape.BOOL, Shape.ENUM, Shape.UNKNOWN)
    )
    operands = (value,) if is_resized and result.constant is None else ()
    if isinstance(source, Pointer) and isinstance(source.inner, Sized) and flat.shape is Shape.SLICE:
        flags, operands = (
            flags | SLICING | value.flags & ON_STACK,
            (Value(cx.db.size_type, CONSTANT, source.inner.length),),
        )
    return Value(result.plain, flags, None if doubt else result.constant, operands=operands)
