"""Assignment, `++` and `--`."""

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.equality import elements_match
from c3ls.semantics.convert.table import converts
from c3ls.semantics.infer.binary import (
    check_distance,
    check_division,
    combined,
    concatenated,
    element_shape,
    may_overload_unseen,
    overloaded,
    refuse,
    right_operand,
    shifted,
    takes_operator,
)
from c3ls.semantics.infer.coercion import as_type, check, coerce, hinted, require_constant, require_plain
from c3ls.semantics.infer.context import InferenceContext, Local
from c3ls.semantics.infer.initializers import check_bit_field
from c3ls.semantics.infer.subscripts import element
from c3ls.semantics.infer.unresolved import declared_here
from c3ls.semantics.model.arithmetic import fold
from c3ls.semantics.model.signatures import is_type_variable
from c3ls.semantics.model.types import NO_EXPECTATION, UNKNOWN, Named, Shape, Sized, Slice, Type
from c3ls.semantics.model.values import (
    BEHIND_IN,
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    MAYBE_OPTIONAL,
    NOTHING,
    OPTIONAL,
    OPTIONALITY,
    PLACE,
    READ_ONLY,
    RUNTIME,
    SLICING,
    UNWRAPPED,
    Value,
    type_value,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import flattened, shape_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def assign(cx: InferenceContext, node: ast.Assign, expected: Type) -> Value:
    if (local := _compile_time_root(cx, node.left)) is not None:
        return _assign_compile_time(cx, node, local)
    place = _place(cx, node.left)
    cx.body.has_runtime_code = True
    if place.flags & SLICING:
        return _assign_slice(cx, node, place)
    if node.operator != "=":
        return _update(cx, node, place)
    if place.flags & GUESS:
        value = hinted(cx, node.right, place)
    else:
        value = check(cx, node.right, place.type, bool(place.flags & (MAYBE_OPTIONAL | UNWRAPPED)))
        check_bit_field(cx, node.right, place, value)
        if place.flags & UNWRAPPED and value.flags & OPTIONALITY and isinstance(node.left, ast.Name):
            _wrap_again(cx, node.left, place)
    return Value(place.plain, RUNTIME | place.flags & GUESS | value.flags & OPTIONALITY)


def _wrap_again(cx: InferenceContext, node: ast.Name, place: Value) -> None:
    """An unwrapped variable gets an optional. Releases differ on that, so afterwards it may be either."""
    if (local := cx.locals.get(node.text)) is not None:
        local.value = place.with_flags(place.flags | MAYBE_OPTIONAL)


def _place(cx: InferenceContext, node: ast.Expr) -> Value:
    node = ast.without_parentheses(node)
    if isinstance(node, ast.Subscript):
        place = element(cx, node, "write")
        cx.note_type(node, place, UNKNOWN)
    else:
        place = cx.expr(node)
    _record_write(cx, node)
    flags, symbol = place.flags, place.symbol
    if flags & (CONSTANT | READ_ONLY) == CONSTANT and _is_indirect(node):
        forget_all_values(cx)
        return NOTHING
    if flags & GUESS:
        cx.out.doubts += 1
    elif flags & (READ_ONLY | CALLABLE):
        what = f"'{symbol.name}'" if symbol is not None and symbol.kind is not Kind.FIELD else "this"
        finding = cx.out.report(Code.ASSIGN_TO_CONSTANT, f"{what} is constant, and cannot be changed", node)
        finding.related = declared_here(symbol) if symbol is not None and symbol.kind is not Kind.FIELD else ()
        return NOTHING
    elif flags & OPTIONAL and isinstance(node, ast.Unary):
        cx.out.report(
            Code.UNHANDLED_OPTIONAL, "this writes through an optional pointer; unwrap the pointer first", node
        )
    elif flags & OPTIONAL and isinstance(node, ast.Access) and cx.db.has(Difference.OPTIONAL_MEMBER_ASSIGNMENT_REFUSED):
        cx.out.report(Code.UNHANDLED_OPTIONAL, "this writes to a member of an optional; unwrap that first", node)
    elif flags & BEHIND_IN:
        cx.out.report(Code.PARAMETER_MODE, "this writes through a parameter that '@param' marks '[in]'", node)
    elif not flags & (PLACE | SLICING):
        return cx.out.fail(Code.NOT_ASSIGNABLE, "this is a value, not a place that can be assigned", node)
    return place


def _is_indirect(node: ast.Expr) -> bool:
    """Whether it is a lazy argument or an `$eval`, or an element of one."""
    while isinstance(node, ast.Subscript | ast.Call):
        node = ast.without_parentheses(node.owner if isinstance(node, ast.Subscript) else node.callee)
    return isinstance(node, ast.Name) and node.text[:1] in "#$"


def forget_all_values(cx: InferenceContext) -> None:
    """Some compile-time variable has changed, and it is not known which."""
    cx.out.assigns_constant = True
    for name, local in cx.locals.items():
        if name[0] == "$" or (name[0] == "#" and local.value.flags & CONSTANT):
            forget_value(local)


def _record_write(cx: InferenceContext, node: ast.Expr) -> None:
    name = node.name if isinstance(node, ast.Access) else node.base if isinstance(node, ast.TypeExpr) else node
    if isinstance(name, ast.Name):
        cx.out.record_write(name)


def _assign_slice(cx: InferenceContext, node: ast.Assign, place: Value) -> Value:
    """The right side is one element for all, or as many as there are."""
    flat = flattened(cx.db, place.plain)
    right = ast.without_parentheses(node.right)
    is_list = isinstance(right, ast.Initializer) and right.type is None
    takes_list = (
        is_list and isinstance(flat, Slice) and not place.flags & GUESS and cx.db.has(Difference.SLICE_COPY_NEEDS_RANGE)
    )
    value = cx.value(node.right, flat.inner if takes_list and isinstance(flat, Slice) else UNKNOWN)
    if isinstance(flat, Slice) and not (place.flags | value.flags) & GUESS and node.operator == "=":
        other = flattened(cx.db, value.plain)
        is_copy = isinstance(other, Slice | Sized) and elements_match(cx.db, other.inner, flat.inner, True) is not False
        is_sliced = (
            not value.flags & RUNTIME
            or not cx.db.has(Difference.SLICE_COPY_NEEDS_RANGE)
            or not isinstance(right, ast.Name)
            or right.text[0] == "#"
        )
        if not is_sliced or (not is_copy and converts(cx.db, value, place.plain) is False):
            coerce(cx, node.right, value, flat.inner, bool(place.flags & OPTIONALITY))
    return Value(place.plain, RUNTIME | DOUBT)


def _update(cx: InferenceContext, node: ast.Assign, place: Value) -> Value:
    db, symbol = cx.db, node.operator[:-1]
    cx.read(node.left, place)
    right = right_operand(cx, node.right, symbol, place)
    result = Value(place.plain, RUNTIME | place.flags & (OPTIONAL | DOUBT) | right.flags & OPTIONALITY)
    if (place.flags | right.flags) & GUESS:
        return result
    if isinstance(place.plain, Named) and (
        overloaded(cx, node, node.operator, place, right) or overloaded(cx, node, symbol, place, right)
    ):
        return result
    if not place.flags & (OPTIONALITY | UNWRAPPED):
        require_plain(cx, node.right, right)
    shape = element_shape(db, place.plain)
    if shape in (Shape.POINTER, Shape.ENUM) and symbol in "+-":
        cx.out.record_layout(place.plain if shape is Shape.ENUM else right.plain)
        is_refused = shape is Shape.ENUM and db.has(Difference.ENUM_ARITHMETIC) is False
        if is_refused or element_shape(db, right.plain) not in (Shape.INTEGER, Shape.ENUM, Shape.UNKNOWN):
            refuse(cx, node, place, right)
        else:
            check_distance(cx, node, place, right, bool(db.has(Difference.POINTER_STEP_CONVERTS)))
    elif symbol in ("<<", ">>"):
        shifted(cx, node, symbol, place, right, 0)
    elif not takes_operator(symbol, shape):
        refuse(cx, node, place, right)
    elif (
        symbol not in "/%" or check_division(cx, node, flattened(db, place.plain), place, right)
    ) and not may_overload_unseen(cx, place.plain):
        coerce(cx, node.right, right, place.plain, True, True)
    return result


def step(cx: InferenceContext, node: ast.Unary) -> Value:
    if (local := _compile_time_root(cx, node.operand)) is not None:
        before = cx.expr(node.operand)
        after = Value(
            before.plain, before.flags, fold(node.operator[0], before.constant, 1, flattened(cx.db, before.plain))
        )
        _store(cx, node.operand, local, after)
        return before if node.is_postfix else after
    place = _place(cx, node.operand)
    cx.body.has_runtime_code = True
    shape = element_shape(cx.db, place.plain)
    if shape is Shape.ENUM:
        cx.out.record_layout(place.plain)
    if not place.flags & GUESS and shape not in (Shape.POINTER, Shape.ENUM) and not takes_operator("+", shape):
        return cx.out.fail(Code.INVALID_OPERAND, f"'{node.operator}' cannot be applied to {quoted(place.plain)}", node)
    return Value(place.plain, RUNTIME | place.flags & (OPTIONAL | DOUBT))


def _compile_time_root(cx: InferenceContext, node: ast.Expr) -> Local | None:
    """The compile-time variable that it is, or is an element of."""
    while isinstance(node, ast.Subscript | ast.Paren):
        node = node.owner if isinstance(node, ast.Subscript) else node.value
    if isinstance(node, ast.TypeExpr):
        node = node.base
    return cx.locals.get(node.text) if isinstance(node, ast.Name) and node.text.startswith("$") else None


def _assign_compile_time(cx: InferenceContext, node: ast.Assign, local: Local) -> Value:
    local.is_set = local.is_set or node.operator == "="
    before = cx.expr(node.left)
    if is_type_variable(local.symbol.name):
        value = cx.expr(node.right)
        value = type_value(value.as_type, value.flags & DOUBT)
    else:
        value = cx.value(
            node.right,
            before.plain if local.is_typed else UNKNOWN if isinstance(node.right, ast.Name) else NO_EXPECTATION,
        )
        if not isinstance(ast.without_parentheses(node.left), ast.Subscript) or shape_of(cx.db, local.value.plain) in (
            Shape.ARRAY,
            Shape.VECTOR,
            Shape.LIST,
        ):
            value = require_constant(cx, node.right, value, "the value of a compile-time variable")
        if node.operator == "+++=":
            value = concatenated(cx, node, before, value)
        elif node.operator != "=":
            value = combined(cx, node, node.operator[:-1], before, value)
        if local.is_typed:
            value = as_type(cx.db, value, before.plain)
    _store(cx, node.left, local, value)
    return value


def _store(cx: InferenceContext, node: ast.Expr, local: Local, value: Value) -> None:
    node = ast.without_parentheses(node)
    _record_write(cx, node)
    if cx.untaken.depth or cx.unevaluated.depth:
        return
    if isinstance(node, ast.Subscript):
        local.value = Value(local.value.plain, CONSTANT | GUESS)
    elif cx.undecided.depth + cx.repeated.depth > local.undecided:
        forget_value(local, value)
    else:
        local.value = value


def forget_value(local: Local, other: Value = NOTHING) -> None:
    """A compile-time variable may or may not have been given the other value."""
    value, local.is_set = local.value, True
    if is_type_variable(local.symbol.name):
        local.value = type_value(UNKNOWN, DOUBT)
    else:
        is_same = local.is_typed or (value.plain == other.plain and not other.flags & GUESS)
        local.value = Value(
            value.plain if value.plain.shape else other.plain, CONSTANT | (value.flags & GUESS if is_same else GUESS)
        )
