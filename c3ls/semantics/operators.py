"""Unary, binary and conditional operators, casts and assignment."""

from tree_sitter import Node

from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Role
from c3ls.semantics.checks import flow, habits, operands, typing
from c3ls.semantics.conditions import all_of, any_of, negation
from c3ls.semantics.conversions import converts
from c3ls.semantics.folding import COMPARISONS, compare, fold
from c3ls.semantics.frame import NOTHING, Frame, Trust, Value, expression, operator_of
from c3ls.semantics.literals import wrapped
from c3ls.semantics.macros import call_result
from c3ls.semantics.members import Member, flattened, layers, operators
from c3ls.semantics.names import expected_enum, takes_type_from_place
from c3ls.semantics.properties import builtin_type
from c3ls.semantics.types import (
    BOOL,
    FLOAT_BITS,
    INT,
    INTEGER_BITS,
    RAISED,
    TYPE_EXPRESSION,
    UNKNOWN,
    UNSIGNED_BITS,
    VOID,
    VOID_POINTER,
    Builtin,
    EnumConstant,
    Function,
    Named,
    Optional,
    Pointer,
    Type,
    Unknown,
    Vector,
    is_float,
    is_integer,
    is_number,
    optional,
    unwrap,
)

_LOGICAL = ("&&", "||", "&&&", "|||")


def passing_faults(type_: Type, *operands: Value) -> Type:
    """An optional operand makes the result optional."""
    return optional(type_) if any(isinstance(each.type, Optional) for each in operands) else type_


@expression("paren_expr", "splat")
def _parenthesized(frame: Frame, node: Node, expected: Type) -> Value:
    value = frame.expr(node.child_by_field_name("value"), expected)
    return value if node.type == "paren_expr" else NOTHING


@expression("cast_expr")
def _cast(frame: Frame, node: Node, expected: Type) -> Value:
    type_, written = frame.type(node.child_by_field_name("type")), node.child_by_field_name("value")
    takes_type = written is not None and written.type in ("initializer_list", "lambda_expr")
    value = frame.expr(written, type_ if takes_type else UNKNOWN)
    if type_ == VOID:
        return Value(VOID)
    operands.check_cast(frame, node, value, type_)
    flat, constant = flattened(frame.world, type_), value.constant
    if isinstance(constant, EnumConstant):
        constant = constant.ordinal
    if isinstance(constant, int) and (is_integer(flat) or flat == BOOL):
        constant = bool(constant) if flat == BOOL else wrapped(constant, flat)
    elif not isinstance(constant, str):
        constant = declared.enum_constant(frame.world, flat, constant)
    return Value(passing_faults(declared.with_length(type_, value.type), value), constant)


@expression("unary_expr")
def _unary(frame: Frame, node: Node, expected: Type) -> Value:
    symbol, argument = operator_of(node), node.child_by_field_name("argument")
    if argument is None:
        return NOTHING
    if symbol in ("++", "--"):
        return _update(frame, node, expected)
    if symbol in ("&", "&&"):
        return _address(frame, symbol, argument, expected)
    value = frame.expr(argument, expected if symbol in "~-" else UNKNOWN)
    type_, constant = unwrap(value.type), value.constant
    operands.check_unary(frame, node, symbol, value)
    if symbol == "*":
        flats = (flattened(frame.world, layer) for layer in layers(frame.world, type_))
        pointee = next((each.inner for each in flats if isinstance(each, Pointer)), UNKNOWN)
        return Value(passing_faults(pointee, value), receiver=value)
    if symbol in ("!", "!!"):
        result = UNKNOWN if isinstance(flattened(frame.world, type_), Vector | Unknown) else BOOL
        return Value(passing_faults(result, value), negation(value.truth) if symbol == "!" else value.truth)
    if isinstance(type_, Named) and (overload := _overload(frame, symbol, type_, None)):
        return call_result(frame, overload, [value])
    if symbol == "~":
        constant = wrapped(~constant, flattened(frame.world, type_)) if isinstance(constant, int) else None
    elif symbol == "-":
        is_signed = not (isinstance(type_, Builtin) and type_.name in UNSIGNED_BITS)
        constant = -constant if isinstance(constant, int | float) and is_signed else None
    return Value(value.type, constant)


def _address(frame: Frame, symbol: str, argument: Node, expected: Type) -> Value:
    wanted = unwrap(expected)
    value = frame.expr(argument, wanted.inner if isinstance(wanted, Pointer) and wanted != VOID_POINTER else UNKNOWN)
    if symbol == "&":
        typing.check_addressable(frame, argument, value)
    elif (
        isinstance(wanted, Pointer)
        and wanted != VOID_POINTER
        and converts(frame.world, value, wanted.inner) is not False
    ):
        # A temporary takes the type that its place asks for.
        return Value(passing_faults(wanted, value))
    if value.symbol is not None and value.symbol.kind is Kind.FUNCTION:
        return Value(Function(value.symbol, value.bindings))
    return Value(passing_faults(Pointer(unwrap(value.type)), value))


@expression("update_expr")
def _update(frame: Frame, node: Node, expected: Type) -> Value:
    argument = node.child_by_field_name("argument")
    if argument is None:
        return NOTHING
    place = frame.expr(argument)
    operands.check_unary(frame, node, "++", place)
    _write(frame, argument, place, Value(place.type))
    return Value(place.type)


@expression("rethrow_expr")
def _rethrow(frame: Frame, node: Node, expected: Type) -> Value:
    argument, vagueness = node.child_by_field_name("argument"), frame.vagueness
    symbol, value = operator_of(node), frame.expr(argument, expected)
    habits.check_has_fault(frame, argument, value, vagueness, symbol)
    if symbol == "!" and frame.trust > Trust.MUTED:
        flow.check_rethrow(frame, node)
    frame.body.may_have_jumped |= value.type == RAISED
    return NOTHING if value.type == RAISED else Value(unwrap(value.type), receiver=value.receiver)


@expression("raise_expr", "suffix_expr")
def _raise(frame: Frame, node: Node, expected: Type) -> Value:
    argument = node.child_by_field_name("argument")
    operands.check_raised(frame, argument, frame.visit(argument))
    if node.type == "suffix_expr" and node.child_by_field_name("operator") is not None:
        frame.body.may_have_jumped = True
        return NOTHING
    return Value(RAISED)


@expression("binary_expr")
def _binary(frame: Frame, node: Node, expected: Type) -> Value:
    # A long sum leans left, so it is walked in a loop.
    chain = [node]
    while (first := chain[-1].child_by_field_name("left")) is not None and first.type == "binary_expr":
        chain.append(first)
    symbols = [operator_of(each) for each in chain]
    for left, inner, outer in zip(chain[1:], symbols[1:], symbols, strict=False):
        habits.check_precedence(frame, left, inner, outer)
    if expected_enum(frame, expected) is None or any(each in COMPARISONS for each in symbols):
        expected = UNKNOWN
    if first is not None and symbols[-1] in COMPARISONS and takes_type_from_place(frame, first):
        right = frame.expr(chain[-1].child_by_field_name("right"))
        value = _combined(frame, chain.pop(), symbols.pop(), frame.expr(first, right.type), right)
    else:
        value = frame.expr(first, expected)
    for each, symbol in zip(reversed(chain), reversed(symbols), strict=True):
        written = each.child_by_field_name("right")
        if symbol in _LOGICAL:
            value = _logical(frame, symbol, value, written)
        else:
            wanted = _right_operand_type(frame, symbol, value, expected)
            value = _combined(frame, each, symbol, value, frame.expr(written, wanted))
    return value


def _right_operand_type(frame: Frame, symbol: str, left: Value, expected: Type) -> Type:
    type_ = unwrap(left.type)
    if isinstance(type_, Named) and expected_enum(frame, type_) is None and symbol not in COMPARISONS:
        return type_ if symbol in "&|^" else UNKNOWN
    return expected if is_number(type_) and expected is not UNKNOWN else type_


def _logical(frame: Frame, symbol: str, left: Value, written: Node | None) -> Value:
    deciding, trust = symbol[0] == "|", frame.trust
    if left.truth is deciding and frame.analysis is None:
        return Value(BOOL, deciding)
    if len(symbol) == 3 and left.truth is not (not deciding):
        frame.lower_trust(Trust.DORMANT)
    jumped = frame.body.may_have_jumped
    right = frame.expr(written)
    frame.trust, frame.body.may_have_jumped = trust, jumped
    truth = (any_of if deciding else all_of)((left.truth, right.truth))
    is_vector = isinstance(flattened(frame.world, unwrap(left.type)), Vector)
    return Value(UNKNOWN if is_vector else passing_faults(BOOL, left, right), truth)


def _combined(frame: Frame, node: Node, symbol: str, left: Value, right: Value) -> Value:
    one, other = unwrap(left.type), unwrap(right.type)
    if isinstance(one, Named) or isinstance(other, Named):
        overloaded = symbol if symbol not in COMPARISONS else "==" if symbol in ("==", "!=") else "<"
        forward = _overload(frame, overloaded, one, right)
        overload = forward or _overload(frame, "r" + overloaded, other, left)
        if overload is not None and (left.constant is None or right.constant is None):
            arguments = [left, right] if forward else [right, left]
            result = BOOL if symbol in COMPARISONS else call_result(frame, overload, arguments).type
            return Value(passing_faults(result, left, right))
    if frame.analysis is not None:
        operands.check_binary(frame, node, symbol, left, right)
    if symbol in COMPARISONS:
        is_vector = symbol not in ("==", "!=") and isinstance(flattened(frame.world, one), Vector)
        result = UNKNOWN if is_vector else BOOL
        return Value(passing_faults(result, left, right), compare(symbol, left.constant, right.constant))
    result, constant = _arithmetic_type(frame, symbol, one, other), fold(symbol, left.constant, right.constant)
    if (
        type(constant) is int
        and wrapped(constant, flattened(frame.world, result) if result != UNKNOWN else INT) != constant
    ):
        constant = None  # overflow depends on promotions that differ between versions
    return Value(passing_faults(result, left, right), constant)


def _overload(frame: Frame, symbol: str, owner: Type, operand: Value | None) -> Member | None:
    """The one that takes the operand's type, or else the first that may."""
    possible = []
    for member in operators(frame.world, owner, symbol) if isinstance(owner, Named) else ():
        parameters = declared.signature_of(frame.world, member.symbol, member.bindings).parameters
        if len(parameters) != (1 if operand is None else 2):
            continue
        if operand is None or parameters[1].type == unwrap(operand.type):
            return member
        wanted = parameters[1].type
        if isinstance(wanted, Pointer) or converts(frame.world, operand, wanted) is not False:
            possible.append(member)
    if possible and (len(possible) > 1 or not typing.has_only_shapes(frame, owner, operands.RECORDS)):
        frame.guesses += 1
    return possible[0] if possible else None


def _arithmetic_type(frame: Frame, symbol: str, one: Type, other: Type) -> Type:
    if symbol == "+++":
        return one if one == other == declared.string_type(frame.world) else UNKNOWN
    flat, other_flat = flattened(frame.world, one), flattened(frame.world, other)
    if isinstance(flat, Pointer) and symbol in "+-":
        if isinstance(other_flat, Pointer):
            return builtin_type(frame.world, "iptr")
        return UNKNOWN if isinstance(other_flat, Unknown) and symbol == "-" else one
    if symbol in ("<<", ">>"):
        return common_type(one, INT) if is_integer(one) else one
    if isinstance(flat, Unknown) or isinstance(other_flat, Unknown):
        return UNKNOWN
    if isinstance(other_flat, Pointer | Vector) and not isinstance(flat, Vector):
        return other
    if isinstance(one, Named) or isinstance(other, Named):
        # Whether a distinct type survives arithmetic depends on its declaration and the version.
        frame.guesses += one != other or expected_enum(frame, one) is not None
        return one if isinstance(one, Named | Vector) else other
    return common_type(common_type(one, other), INT) if is_number(one) and is_number(other) else one


def common_type(one: Type, other: Type) -> Type:
    """The type that two branches, or two numbers, meet in."""
    if one == other:
        return one
    if isinstance(one, Builtin) and isinstance(other, Builtin) and is_number(one) and is_number(other):
        return max(one, other, key=lambda each: (is_float(each), (INTEGER_BITS | FLOAT_BITS)[each.name]))
    return other if isinstance(one, Unknown) or one == VOID_POINTER else one


def merged(frame: Frame, one: Value, other: Value) -> Type:
    """The type of a choice between two values, without its optional."""
    first, second = unwrap(one.type), unwrap(other.type)
    if RAISED in (one.type, other.type):
        return second if one.type == RAISED else first
    if first != second and not (is_number(first) and is_number(second)):
        frame.guesses += 1
    return common_type(first, second)


@expression("ternary_expr")
def _ternary(frame: Frame, node: Node, expected: Type) -> Value:
    condition = frame.expr(node.child_by_field_name("condition"))
    is_compile_time = operator_of(node) == "???"
    arms, trust, jumped = [], frame.trust, frame.body.may_have_jumped
    for field, taken in (("consequence", condition.truth), ("alternative", negation(condition.truth))):
        if is_compile_time and not taken:
            frame.lower_trust(Trust.DORMANT)
        is_needed = taken is not False or frame.analysis is not None
        arms.append(frame.expr(node.child_by_field_name(field), expected) if is_needed else NOTHING)
        frame.trust, frame.body.may_have_jumped = trust, jumped
        if isinstance(expected, Unknown) and arms[0].type != RAISED and not is_compile_time:
            expected = arms[0].type
    if condition.truth is not None:
        chosen = arms[not condition.truth]
        frame.guesses += not is_compile_time and arms[0].type != arms[1].type
        return chosen if is_compile_time else Value(chosen.type, chosen.constant)
    if is_compile_time and arms[0].type != arms[1].type:
        frame.guesses += 1
    return Value(passing_faults(merged(frame, *arms), condition, *arms))


@expression("elvis_orelse_expr")
def _or_else(frame: Frame, node: Node, expected: Type) -> Value:
    written, vagueness = node.child_by_field_name("left"), frame.vagueness
    left, jumped = frame.expr(written, expected), frame.body.may_have_jumped
    if operator_of(node) == "??":
        habits.check_has_fault(frame, written, left, vagueness, "??")
    wanted = unwrap(left.type) if isinstance(expected, Unknown) else expected
    right = frame.expr(node.child_by_field_name("right"), wanted)
    frame.body.may_have_jumped = jumped
    operands.check_fallback(frame, node, left, right)
    sources = (right,) if operator_of(node) == "??" else (left, right)
    return Value(passing_faults(merged(frame, left, right), *sources))


@expression("assignment_expr")
def _assignment(frame: Frame, node: Node, expected: Type) -> Value:
    left, right = node.child_by_field_name("left"), node.child_by_field_name("right")
    symbol = operator_of(node)
    if left is None:
        return NOTHING
    place = frame.expr(left)
    if frame.text(left) in frame.locals and frame.chars[left.start_byte] == "$":
        value = frame.constant(right, place.type)
        if symbol != "=":
            value = Value(place.type, fold(symbol[:-1], place.constant, value.constant))
        _write(frame, left, place, value)
        return value
    index = left.child_by_field_name("index") if left.type == "subscript_expr" else None
    is_slice = index is not None and index.type == "range_expr"
    wanted = place.type if symbol == "=" else _right_operand_type(frame, symbol[:-1], place, UNKNOWN)
    value = frame.expr(right, UNKNOWN if is_slice else wanted)
    _write(frame, left, place, value)
    if symbol == "=" and not is_slice:
        typing.check_flow(
            frame, right, value, place.type, passes_optional=not place.is_variable or _is_narrowed(frame, left)
        )
    elif not is_slice and frame.analysis is not None and symbol not in ("<<=", ">>="):
        operands.check_binary(frame, node, symbol[:-1], place, value)
    return Value(place.type)


def _is_narrowed(frame: Frame, place: Node) -> bool:
    local = frame.locals.get(frame.text(place))
    return local is not None and local.is_narrowed


def _write(frame: Frame, node: Node, place: Value, value: Value) -> None:
    base = node
    while base.type == "subscript_expr" and (inner := base.child_by_field_name("argument")) is not None:
        base = inner
    local = frame.locals.get(frame.text(base)) if frame.chars.startswith("$", base.start_byte) else None
    if local is not None and not frame.is_inactive:
        is_certain = not frame.undecided and base is node
        kept = place.type if place.type == value.type or place.type is TYPE_EXPRESSION else UNKNOWN
        local.value = value if is_certain else Value(kept if base is node else local.value.type)
    if frame.analysis is None:
        return
    if local is None:
        typing.check_assignable(frame, node, place)
    name = node.child_by_field_name("field") or node.child_by_field_name("name") or node
    if (reference := frame.analysis.references.get(name.start_byte)) is not None and reference.end == node.end_byte:
        reference.role = Role.WRITE
