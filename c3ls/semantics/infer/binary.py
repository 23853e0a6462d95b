"""Arithmetic, comparisons and logic on two operands."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.common import common_type, promoted
from c3ls.semantics.convert.equality import fits_length, same_type
from c3ls.semantics.convert.table import converts
from c3ls.semantics.database import Database
from c3ls.semantics.infer.coercion import as_bool, coerce, hinted, mismatch, require_constant
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.invocation import invoke_overload
from c3ls.semantics.infer.names import expected_enum, takes_type_from_place
from c3ls.semantics.infer.output import Held
from c3ls.semantics.infer.unresolved import may_be_declared_unseen
from c3ls.semantics.model.arithmetic import COMPARISONS, compare, fold
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import both, either, negation
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import (
    BOOL,
    NO_EXPECTATION,
    UNKNOWN,
    UNTYPED_LIST,
    Array,
    Builtin,
    Derived,
    Named,
    Pointer,
    Shape,
    Type,
    Vector,
    is_integer,
    is_number,
)
from c3ls.semantics.model.values import (
    CONSTANT,
    DOUBT,
    GUESS,
    INHERITED,
    NOTHING,
    RUNTIME,
    UNCLEAR,
    UNCLEAR_AS_FLOAT,
    UNCLEAR_AS_INTEGER,
    Elements,
    Value,
    truth_value,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.attributes import has_attribute
from c3ls.semantics.queries.declarations import flattened, inline_type, shape_of, string_type, without_inline
from c3ls.semantics.queries.members import layers, overloads
from c3ls.semantics.queries.signatures import receiver_type, signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code
from c3ls.text.problem import Related

_BITWISE: Final = ("&", "|", "^")
_SHIFTS: Final = ("<<", ">>")
_MIRRORED: Final = str.maketrans("<>", "><")
_ORDERED: Final = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.POINTER, Shape.FUNCTION, Shape.ENUM, Shape.FAULT_TYPE)


def binary(cx: InferenceContext, node: ast.Binary, expected: Type) -> Value:
    # A long sum leans left, so it is walked in a loop.
    chain = [node]
    while isinstance(first := chain[-1].left, ast.Binary):
        chain.append(first)
    if expected.shape is not Shape.UNKNOWN:
        is_lent = expected_enum(cx, expected) is not None or shape_of(cx.db, expected) is Shape.BITSTRUCT
        expected = expected if is_lent and not any(each.operator in COMPARISONS for each in chain) else NO_EXPECTATION
    link = chain[-1]
    if (
        expected.shape is Shape.UNKNOWN
        and link.operator[:2] not in ("&&", "||")
        and link.operator != "+++"
        and takes_type_from_place(cx, link.left)
        and not takes_type_from_place(cx, link.right)
    ):
        right = cx.value(link.right)
        value = combined(cx, link, link.operator, hinted(cx, link.left, right), right)
        cx.note_type(chain.pop(), value, NO_EXPECTATION)
    else:
        value = cx.value(link.left, expected)
    for link in reversed(chain):
        symbol = link.operator
        if symbol[:2] in ("&&", "||"):
            value = _logical(cx, link, value)
        elif symbol == "+++":
            value = concatenated(cx, link, value, cx.value(link.right))
        elif isinstance(link.right, ast.Initializer) and Shape.BOOL <= value.plain.shape <= Shape.FLOAT:
            # Only a compound assignment gives a list the type of a number.
            value = combined(cx, link, symbol, value, cx.value(link.right))
        else:
            value = combined(cx, link, symbol, value, right_operand(cx, link.right, symbol, value, expected))
        if link is not node:
            cx.note_type(link, value, NO_EXPECTATION)
    return value


def right_operand(
    cx: InferenceContext, node: ast.Expr, symbol: str, left: Value, expected: Type = NO_EXPECTATION
) -> Value:
    shape = left.plain.shape
    if (
        shape is not Shape.INTEGER
        and symbol in "+-"
        and element_shape(cx.db, left.plain) in (Shape.POINTER, Shape.ENUM)
        and isinstance(node, ast.Initializer)
    ):
        return cx.value(node, UNKNOWN)  # a list of distances
    if shape is Shape.INTEGER and expected is not NO_EXPECTATION:
        return cx.value(node, expected)
    if shape is Shape.LIST:
        return cx.value(node)
    if shape is Shape.STRUCT or shape is Shape.UNION:
        return cx.value(node, UNKNOWN)  # an overload decides
    return hinted(cx, node, left)


def _logical(cx: InferenceContext, node: ast.Binary, left: Value) -> Value:
    deciding, is_compile_time = node.operator[0] == "|", len(node.operator) == 3
    left = as_bool(cx, node.left, left)
    truth = left.truth
    if is_compile_time:
        require_constant(cx, node.left, left, f"the left of '{node.operator}'")
        if truth is deciding and cx.out.analysis is None:
            return truth_value(deciding)
    is_skippable = is_compile_time and truth is not (not deciding)
    with Held(cx.out) as held, cx.branch(), cx.out.at(Checking.INACTIVE if is_skippable else Checking.LIVE, node.right):
        right = as_bool(cx, node.right, cx.value(node.right))
    held.release(
        Checking.INACTIVE if is_skippable else Checking.LIVE, counts=truth is not deciding or not is_compile_time
    )
    if is_compile_time and truth is not None:
        return truth_value(deciding) if truth is deciding else right
    flags = (left.flags | right.flags) & INHERITED & ~GUESS | left.flags & right.flags & CONSTANT
    if is_compile_time or truth is deciding:
        flags &= ~RUNTIME
    if not flags & CONSTANT:
        return Value(BOOL, flags)
    return Value(BOOL, flags, either(truth, right.truth) if deciding else both(truth, right.truth))


def concatenated(cx: InferenceContext, node: ast.Infix, left: Value, right: Value) -> Value:
    require_constant(cx, node.left, left)
    require_constant(cx, node.right, right)
    if Shape.VOID in (left.plain.shape, right.plain.shape):
        return refuse(cx, node, left, right)
    one, other = left.constant, right.constant
    if isinstance(one, str) and isinstance(other, str) and left.plain.shape is not Shape.ARRAY:
        return Value(left.plain, CONSTANT, one + other)
    if (
        isinstance(one, Elements)
        and left.plain.shape is Shape.LIST
        and not right.flags & GUESS
        and isinstance(other, Elements)
        and right.plain.shape is Shape.LIST
    ):
        return Value(UNTYPED_LIST, CONSTANT | GUESS, Elements([*one.values, *other.values]))
    is_text = left.plain == right.plain == string_type(cx.db) and not (left.flags | right.flags) & GUESS
    return Value(left.plain if is_text else UNKNOWN, CONSTANT)


def leaves(value: Value) -> Sequence[Value]:
    """The numbers that it is computed from."""
    return value.operands if value.operands and value.flags & UNCLEAR else (value,)


def refuse(cx: InferenceContext, node: ast.Infix, left: Value, right: Value, advice: str = "") -> Value:
    if (
        (left.flags | right.flags) & GUESS
        or may_overload_unseen(cx, left.plain)
        or may_overload_unseen(cx, right.plain)
    ):
        return NOTHING
    message = f"'{node.operator}' cannot be applied to {quoted(left.plain)} and {quoted(right.plain)}{advice}"
    return cx.out.fail(Code.INVALID_OPERAND, message, node)


def may_overload_unseen(cx: InferenceContext, type_: Type) -> bool:
    if not (type_.inner if isinstance(type_, Array) and type_.is_inferred else type_).is_known:
        return True
    return isinstance(type_, Named) and (
        may_be_declared_unseen(cx) or not all(each.is_known for each in layers(cx.db, type_))
    )


def overloaded(cx: InferenceContext, node: ast.Node, symbol: str, left: Value, right: Value) -> Value | None:
    """The result, if a method takes these operands."""
    db = cx.db
    fitting: list[tuple[bool | None, Member, Value, Value]] = []
    for operator, owner, other in ((symbol, left, right), ("r" + symbol if symbol != "==" else symbol, right, left)):
        for member in [each for layer in layers(db, owner.plain) for each in overloads(db, layer, operator)]:
            parameters = signature_of(db, member.symbol, member.bindings).parameters
            if len(parameters) != 2:
                continue
            wanted = parameters[1].type
            if wanted == other.plain and not other.flags & GUESS:
                return invoke_overload(cx, node, member, [owner, other])
            takes_it = (
                parameters[1].node.type is None or wanted == Pointer(other.plain) or converts(db, other, wanted, True)
            )
            if takes_it is not False:
                fitting.append((takes_it, member, owner, other))
    if not fitting:
        return None
    if rivals := _rival_overloads(cx, fitting):
        message = (
            f"'{symbol}' could call '{rivals[0].name}' or '{rivals[1].name}'; cast the operand, or call one by name"
        )
        cx.out.report(Code.AMBIGUOUS_NAME, message, node).related = [
            Related(each, "it could be this") for each in rivals
        ]
        return NOTHING
    takes_it, member, owner, other = fitting[0]
    is_only_fit = takes_it and len(fitting) == 1
    is_sure = is_only_fit and owner.plain.shape in (Shape.STRUCT, Shape.UNION)
    cx.out.doubts += not is_sure
    result = invoke_overload(cx, node, member, [owner if is_sure else owner.doubted(), other])
    # A typedef's built-in arithmetic would give the same type.
    is_either_way = is_only_fit and result.plain == owner.plain and member.is_active
    if not is_sure and is_either_way and not (left.flags | right.flags) & DOUBT:
        return Value(result.plain, (left.flags | right.flags) & INHERITED)
    return result


def _rival_overloads(cx: InferenceContext, fitting: Sequence[tuple[bool | None, Member, Value, Value]]) -> list[Symbol]:
    """Two or more that take the other operand by a conversion, where none takes it as it is."""
    db, found = cx.db, []
    for takes_it, member, owner, other in fitting if len(fitting) > 1 else ():
        parameter = signature_of(db, member.symbol, member.bindings).parameters[1]
        if (owner.flags | other.flags) & GUESS or may_overload_unseen(cx, owner.plain):
            return []
        if parameter.node.type is None:
            continue
        if not takes_it or not member.is_active or receiver_type(db, member.symbol, member.bindings) != owner.plain:
            return []
        if converts(db, other, parameter.type) and member.symbol not in found:
            found.append(member.symbol)
    return found if len(found) > 1 else []


def combined(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value) -> Value:
    one, other = left.plain, right.plain
    flags = (left.flags | right.flags) & INHERITED | left.flags & right.flags & CONSTANT
    is_comparison = symbol in COMPARISONS
    if isinstance(one, Named) or isinstance(other, Named):
        found = (
            _comparison_overload(cx, node, symbol, left, right)
            if is_comparison
            else overloaded(cx, node, symbol, left, right)
        )
        if found is not None:
            return Value(BOOL, found.flags & INHERITED & ~GUESS | flags & RUNTIME) if is_comparison else found
    if is_comparison:
        return _comparison(cx, node, symbol, left, right, flags)
    if one.shape is Shape.UNKNOWN or other.shape is Shape.UNKNOWN:
        is_kept = symbol in _SHIFTS or one.shape is Shape.VECTOR or (one.shape is Shape.POINTER and symbol == "+")
        return Value(one if is_kept else other if other.shape is Shape.VECTOR else UNKNOWN, flags | GUESS)
    if symbol in _SHIFTS:
        return shifted(cx, node, symbol, left, right, flags)
    if (
        not (is_number(one) and is_number(other))
        and symbol in "+-"
        and (moved := _offset(cx, node, symbol, left, right, flags)) is not None
    ):
        return moved
    return _arithmetic(cx, node, symbol, left, right, flags)


def _comparison_overload(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value) -> Value | None:
    if symbol in ("==", "!="):
        return overloaded(cx, node, "==", left, right) or overloaded(cx, node, "!=", left, right)
    return overloaded(cx, node, "<", left, right) if symbol in ("<", ">=") else overloaded(cx, node, "<", right, left)


def _comparison(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value, flags: int) -> Value:
    db = cx.db
    if not flags & GUESS and (left.plain.key != right.plain.key or not is_number(left.plain)):
        _check_comparable(cx, node, symbol, left, right)
    if not flags & (GUESS | CONSTANT) and left.plain.shape is right.plain.shape is Shape.INTEGER:
        _check_unsigned_bound(cx, node, symbol, left, right)
    one, other = left.constant, right.constant
    if isinstance(one, Type) and isinstance(other, Type):
        same = same_type(db, one, other)
        truth = same if symbol == "==" else negation(same) if symbol == "!=" else None
    elif (
        left.plain != right.plain
        and any(isinstance(each, int | float) and each < 0 for each in (one, other))
        and any(
            isinstance(each, Builtin) and each.shape is Shape.INTEGER and not each.is_signed
            for each in (left.plain, right.plain)
        )
    ):
        truth = None
    else:
        truth = compare(symbol, one, other)
    return Value(BOOL, flags & ~GUESS | (CONSTANT if truth is not None else 0), truth)


def _check_comparable(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value) -> None:
    db = cx.db
    one, other = left, right
    if left.plain.key != right.plain.key:
        one, other = [
            Value(without_inline(db, each.plain), each.flags, each.constant, operands=each.operands)
            for each in (left, right)
        ]
    common = common_type(db, one, other)
    if common is None:
        cx.out.record_layout(one.plain)
        cx.out.record_layout(other.plain)
        is_enum = {one.plain.shape, other.plain.shape} == {Shape.ENUM, Shape.INTEGER}
        if not is_enum or db.has(Difference.ENUM_ARITHMETIC) is False:
            refuse(cx, node, left, right, "; take the enum's '.ordinal'" if is_enum else "")
        return
    flat = flattened(db, common)
    if flat.shape is Shape.UNKNOWN or flat.shape is Shape.NEVER:
        cx.out.doubts += 1
    elif not has_equality(db, flat) or (flat.shape is Shape.LIST and db.has(Difference.ARITHMETIC_OVERLOADS)):
        refuse(
            cx,
            node,
            left,
            right,
            "; that needs a method with '@operator(==)'"
            if isinstance(flat, Named) and db.has(Difference.ARITHMETIC_OVERLOADS)
            else "",
        )
    elif symbol not in ("==", "!=") and flat.shape not in _ORDERED:
        refuse(cx, node, left, right, "; they have no order")
    elif one.plain.key != other.plain.key:
        is_distinct = one.plain is not left.plain or other.plain is not right.plain
        if is_integer(flat) and (is_distinct or not db.has(Difference.SIGN_CHANGE_NEEDS_CAST)):
            cx.out.doubts += 1
            return
        # Unlike arithmetic, a comparison neither spreads a number over a vector nor gives a constant a typedef's type.
        is_operand = flat.shape is not Shape.VECTOR and not needs_cast_from_constant(db, common)
        for each, value in ((node.left, one), (node.right, other)):
            if cx.out.judge(converts(db, value, common, is_operand)):
                cx.out.report(Code.TYPE_MISMATCH, mismatch(db, value, common), each)
                return


def needs_cast_from_constant(db: Database, type_: Type) -> bool:
    return type_.shape in (Shape.TYPEDEF, Shape.CONSTDEF) and bool(db.has(Difference.CONSTANT_TO_TYPEDEF_NEEDS_CAST))


def has_equality(db: Database, flat: Type) -> bool:
    if isinstance(flat, Array) and flat.is_inferred:
        return False
    if flat.shape is Shape.SLICE or flat.shape is Shape.ARRAY:
        assert isinstance(flat, Derived)
        is_overloaded = any(overloads(db, each, "==") for each in layers(db, flat.inner))
        return is_overloaded or flat.inner.shape is Shape.VOID or has_equality(db, flattened(db, flat.inner))
    if isinstance(flat, Named) and flat.shape in (Shape.STRUCT, Shape.UNION):
        return has_attribute(db, flat.symbol, "@compact") is not False
    return flat.shape is not Shape.VOID


def _check_unsigned_bound(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value) -> None:
    if cx.body.is_macro or cx.env.callers or cx.env.bindings or cx.unevaluated.depth:
        return
    variable, bound = (left, right) if right.integer is not None else (right, left)
    type_, number = variable.plain, bound.integer
    if not isinstance(type_, Builtin) or type_.is_signed or number is None or not variable.flags & RUNTIME:
        return
    symbol = symbol if bound is right else symbol.translate(_MIRRORED)
    # Where signs need a cast, the constant takes the type of a wide variable.
    is_signed_comparison = type_.bits < cx.db.int_bits or cx.db.has(Difference.SIGN_CHANGE_NEEDS_CAST) is False
    if (number < 0 and is_signed_comparison) or (number == 0 and symbol in ("<", ">=")):
        outcome = "true" if symbol in (">", ">=", "!=") else "false"
        cx.out.report(Code.INVALID_OPERAND, f"{quoted(type_)} is never negative, so this is always {outcome}", node)
    elif number == 0 and symbol == "<=":
        cx.out.report(Code.INVALID_OPERAND, f"{quoted(type_)} is never negative; compare it to 0 with '=='", node)


def _offset(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value, flags: int) -> Value | None:
    """Arithmetic on a pointer or an enum."""
    db = cx.db
    one, other = flattened(db, left.plain), flattened(db, right.plain)
    if any(isinstance(each, Vector) and each.inner.shape is Shape.POINTER for each in (one, other)):
        if isinstance(one, Vector) and isinstance(other, Vector) and fits_length(one, other) is False:
            return refuse(cx, node, left, right)
        return Value(left.plain, flags | GUESS)
    if Shape.ENUM in (one.shape, other.shape) and db.has(Difference.ENUM_ARITHMETIC) is not False:
        cx.out.record_layout(one if one.shape is Shape.ENUM else other)
        is_sum_of_enums = (
            one.shape is other.shape and symbol == "+" and inline_type(db, one) is None is inline_type(db, other)
        )
        is_refused = is_sum_of_enums and db.has(Difference.ENUMS_ADD_UP) is False
        if {one.shape, other.shape} <= {Shape.ENUM, Shape.INTEGER} and not is_refused:
            return Value(left.plain if one.shape is not other.shape else UNKNOWN, flags | GUESS)
    if one.shape is not Shape.POINTER and other.shape is not Shape.POINTER:
        return None
    if one.shape is other.shape and symbol == "-":
        is_alike = left.plain.shape is not Shape.POINTER or right.plain.shape is not Shape.POINTER
        if not is_alike and same_type(db, one, other) is False and common_type(db, left, right) is None:
            return refuse(cx, node, left, right)
        # The compiler lets the difference become unsigned.
        return Value(db.sized_types["iptr"], flags, operands=(Value(db.sized_types["uptr"], RUNTIME),))
    pointer, distance = (left, other) if one.shape is Shape.POINTER else (right, one)
    if distance.shape not in (Shape.INTEGER, Shape.UNKNOWN, Shape.NEVER) or (pointer is right and symbol == "-"):
        return refuse(cx, node, left, right)
    if symbol == "-" and not flags & GUESS:
        check_distance(cx, node, left, right, bool(db.has(Difference.ARITHMETIC_OVERLOADS)))
    return Value(pointer.plain, flags & ~CONSTANT | (0 if pointer.plain.shape is Shape.POINTER else GUESS))


def check_distance(cx: InferenceContext, node: ast.Infix, pointer: Value, distance: Value, is_converted: bool) -> None:
    """What is subtracted from a pointer, or added to it in place."""
    if pointer.plain.shape is not Shape.POINTER:
        return
    plain = without_inline(cx.db, distance.plain)
    if plain.shape is Shape.TYPEDEF and distance.flags & RUNTIME:
        refuse(cx, node, pointer, distance, "; cast the distance to an integer")
    elif is_converted and is_integer(plain):
        coerce(
            cx,
            node.right,
            distance,
            cx.db.sized_types["sz" if cx.db.has(Difference.SIGNED_SIZES) else "isz"],
            True,
            True,
        )


def element_shape(db: Database, type_: Type) -> Shape:
    """Under typedefs, and inside a vector."""
    flat = flattened(db, type_)
    return flattened(db, flat.inner).shape if isinstance(flat, Vector) else flat.shape


def takes_operator(symbol: str, shape: Shape) -> bool:
    if symbol in _BITWISE:
        return shape in (Shape.INTEGER, Shape.BOOL, Shape.BITSTRUCT, Shape.UNKNOWN, Shape.NEVER)
    return shape in (Shape.INTEGER, Shape.UNKNOWN, Shape.NEVER) or (shape is Shape.FLOAT and symbol not in _SHIFTS)


def _arithmetic(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value, flags: int) -> Value:
    db = cx.db
    common = common_type(db, left, right)
    if symbol in "/%" and _is_mixed(db, left.plain, right.plain) and not right.flags & RUNTIME:
        is_unsigned = db.has(Difference.MIXED_DIVISION_REFUSED)
        common = left.plain if is_unsigned else common
        flags |= GUESS if is_unsigned is None else 0
    if common is None or not takes_operator(symbol, element_shape(db, common)):
        is_enum = Shape.ENUM in (left.plain.shape, right.plain.shape)
        if is_enum and any(inline_type(db, each.plain) is not None for each in (left, right)):
            return NOTHING
        return refuse(cx, node, left, right, "; take the enum's '.ordinal'" if is_enum else "")
    type_ = promoted(db, common)
    if not flags & GUESS:
        for each, value in ((node.left, left), (node.right, right)):
            if value.plain.key != type_.key and cx.out.judge(converts(db, value, type_, True)):
                return cx.out.fail(Code.TYPE_MISMATCH, mismatch(db, value, type_), each)
    flat = flattened(db, type_)
    if symbol in "/%" and not check_division(cx, node, flat, left, right):
        return NOTHING
    if flags & CONSTANT:
        return Value(type_, flags, fold(symbol, left.constant, right.constant, flat))
    inherited = (left.flags | right.flags) & UNCLEAR
    if symbol in "+-*":
        flags |= UNCLEAR
    elif symbol == "/":
        flags |= UNCLEAR_AS_FLOAT | inherited
    else:
        flags |= inherited if symbol == "%" or db.has(Difference.SIGN_CHANGE_NEEDS_CAST) is not False else UNCLEAR
    return Value(type_, flags, operands=[*_parts(left, flat), *_parts(right, flat)] if is_number(flat) else ())


def _parts(operand: Value, result: Type) -> Sequence[Value]:
    """An integer that has become a float counts as that float."""
    if result.shape is Shape.FLOAT and operand.plain.shape is not Shape.FLOAT and operand.constant is None:
        return (Value(result, operand.flags & (RUNTIME | GUESS)),)
    return leaves(operand)


def check_division(cx: InferenceContext, node: ast.Infix, flat: Type, left: Value, right: Value) -> bool:
    if (
        flat.shape is Shape.FLOAT
        and node.operator == "%"
        and right.constant == 0
        and cx.db.has(Difference.SIGN_CHANGE_NEEDS_CAST)
    ):
        cx.out.report(Code.INVALID_OPERAND, "division by zero", node.right)
        return False
    if flat.shape is not Shape.INTEGER or (left.flags | right.flags) & GUESS:
        return True
    if right.integer == 0:
        cx.out.report(Code.INVALID_OPERAND, "division by zero", node.right)
        return False
    is_mixed = _is_mixed(cx.db, left.plain, right.plain)
    may_be_negative = right.flags & RUNTIME or (right.integer or 0) < 0
    if is_mixed and may_be_negative and len(node.operator) == 1 and cx.db.has(Difference.MIXED_DIVISION_REFUSED):
        refuse(cx, node, left, right, "; cast one, so that both are signed or both unsigned")
        return False
    return True


def _is_mixed(db: Database, dividend: Type, divisor: Type) -> bool:
    """Whether an unsigned integer is divided by a signed one that cannot hold it."""
    return (
        isinstance(dividend, Builtin)
        and isinstance(divisor, Builtin)
        and is_integer(dividend)
        and divisor.is_signed
        and not dividend.is_signed
        and dividend.bits >= max(divisor.bits, db.int_bits)
    )


def shifted(cx: InferenceContext, node: ast.Infix, symbol: str, left: Value, right: Value, flags: int) -> Value:
    db = cx.db
    distance = element_shape(db, right.plain)
    if (
        without_inline(db, right.plain).shape in (Shape.TYPEDEF, Shape.CONSTDEF)
        and right.flags & RUNTIME
        and left.plain.shape is Shape.INTEGER
        and db.has(Difference.ARITHMETIC_OVERLOADS)
    ):
        return refuse(cx, node, left, right, "; cast the distance to an integer")
    if not takes_operator(symbol, element_shape(db, left.plain)) or not (
        takes_operator(symbol, distance) or distance is Shape.ENUM
    ):
        return (
            NOTHING if left.plain.shape is Shape.ENUM and inline_type(db, left.plain) else refuse(cx, node, left, right)
        )
    type_ = promoted(db, left.plain)
    flat, count = flattened(db, type_), right.integer
    if (
        count is not None
        and isinstance(flat, Builtin)
        and not flags & GUESS
        and not 0 <= count < flat.bits + (node.operator != symbol)
        and type_.shape is Shape.INTEGER
    ):
        return cx.out.fail(Code.INVALID_OPERAND, f"{quoted(type_)} cannot be shifted by {count}", node.right)
    if flags & CONSTANT:
        return Value(type_, flags, fold(symbol, left.constant, right.constant, flat))
    return Value(type_, flags | UNCLEAR_AS_INTEGER, operands=leaves(left))
