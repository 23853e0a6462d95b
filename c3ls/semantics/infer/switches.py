"""`switch`, and 0.6's `if (catch ...)` with cases."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.binary import has_equality, needs_cast_from_constant
from c3ls.semantics.infer.coercion import as_type, coerce, condition, hinted
from c3ls.semantics.infer.context import Enclosure, InferenceContext, Local
from c3ls.semantics.infer.control_flow import arm, clauses, enclosure
from c3ls.semantics.infer.names import declare
from c3ls.semantics.model.analysis import CaseValue, Switch
from c3ls.semantics.model.logic import any_of, either, negation
from c3ls.semantics.model.types import FAULT, UNKNOWN, VOID, EnumConstant, Named, Pointer, Shape
from c3ls.semantics.model.values import CONSTANT, GUESS, NOTHING, PLACE, RUNTIME, Value
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import certain_members, enum_values, shape_of
from c3ls.semantics.queries.members import inherited_overload
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_NO_SUBJECT: Final = (Shape.STRUCT, Shape.UNION, Shape.VOID)


def switch(cx: InferenceContext, node: ast.Switch) -> None:
    own = enclosure(cx, "switch", node.label)
    with cx.scopes:
        variable = _any_variable(cx, node.condition)
        subject = NOTHING if variable is not None else clauses(cx, node.condition, False).value
        if node.condition and subject.plain.shape in _NO_SUBJECT and not subject.flags & GUESS:
            named = subject.plain
            is_overloaded = inherited_overload(cx.db, named, "==") is not None and not cx.db.has(
                Difference.SWITCH_ON_OVERLOAD_REFUSED
            )
            if not has_equality(cx.db, named) and not is_overloaded:
                subject = cx.out.fail(
                    Code.TYPE_MISMATCH, f"a switch cannot compare {quoted(named)}", node.condition[-1]
                )
        if subject.plain.shape is Shape.ANY:
            subject = NOTHING
        span = (
            (node.condition[-1].start, node.condition[-1].end)
            if node.condition
            else (node.start, node.start + len("switch"))
        )
        own.subject = UNKNOWN if node.condition else None
        _cases(cx, node.body, own, subject, variable, span)


def fault_cases(cx: InferenceContext, node: ast.Cases) -> None:
    _cases(cx, node, Enclosure("switch"), Value(FAULT, RUNTIME), None, (node.start, node.start + 1))


def _any_variable(cx: InferenceContext, nodes: Sequence[ast.Expr]) -> Local | None:
    """In 0.6 a switch on an `any` gives its variable the type of each case."""
    if len(nodes) != 1 or cx.db.has(Difference.SWITCH_ON_ANY) is False:
        return None
    node = nodes[0]
    if isinstance(node, ast.Assign) and isinstance(node.left, ast.Name) and node.left.text not in cx.locals:
        is_copy = isinstance(node.right, ast.Unary) and node.right.operator == "*"
        cx.expr(node.right.operand if isinstance(node.right, ast.Unary) and is_copy else node.right)
        local = declare(cx, node.left, NOTHING)
        return local.holding(Value(VOID)) if is_copy else local
    named = cx.locals.get(node.text) if isinstance(node, ast.Name) else None
    if named is not None and shape_of(cx.db, named.value.plain) in (Shape.ANY, Shape.INTERFACE):
        cx.expr(node)
        return named
    return None


def _cases(
    cx: InferenceContext, node: ast.Cases, own: Enclosure, subject: Value, variable: Local | None, span: tuple[int, int]
) -> None:
    is_certain = not subject.flags & GUESS
    own.subject, own.cases = subject.plain if is_certain and own.subject is not None else own.subject, node.cases
    values: list[CaseValue] = []
    completes: bool | None = not node.cases
    with cx.body.enclosed(own):
        for case in node.cases:
            first, last = [None if each is None else _case_value(cx, each, subject) for each in (case.value, case.last)]
            place = case.value or ast.Name("", case.start, case.start + len("default"))
            values.append(CaseValue(place.start, (case.last or place).end, first, last))
            own.is_in_last_case = case is node.cases[-1]
            if not case.body.statements and not own.is_in_last_case:
                continue
            with cx.scopes:
                if variable is not None:
                    _bind_case_type(cx, variable, first)
                completes = either(completes, arm(cx, case.body))
    record = Switch(
        node.start,
        node.end,
        subject.plain,
        _covered(cx, values),
        any(each.first is None for each in values),
        values,
        span,
        is_certain,
    )
    if cx.out.analysis is not None:
        cx.out.analysis.switches.append(record)
    # A switch on an enum that lacks a value is an error of its own.
    is_exhaustive = record.has_default or (
        None if shape_of(cx.db, subject.plain) in (Shape.ENUM, Shape.UNKNOWN) or not is_certain else False
    )
    if is_exhaustive is None and isinstance(subject.plain, Named) and is_certain:
        every = certain_members(cx.db, subject.plain, Kind.ENUM_VALUE)
        is_exhaustive = True if every is not None and set(every) <= set(record.covered) else None
    cx.passes(any_of((completes, own.is_left, negation(is_exhaustive))))


def _case_value(cx: InferenceContext, node: ast.Expr, subject: Value) -> Value:
    if subject.flags & GUESS:
        return hinted(cx, node, subject)
    if subject.plain.shape is Shape.BOOL and subject.flags & CONSTANT:
        return condition(cx, node)
    value = cx.value(node, subject.plain)
    value = coerce(cx, node, value, subject.plain, False, not needs_cast_from_constant(cx.db, subject.plain))
    return value if value.plain == subject.plain or value.flags & GUESS else as_type(cx.db, value, subject.plain)


def _bind_case_type(cx: InferenceContext, variable: Local, case: Value | None) -> None:
    if case is None:
        return
    is_copy = variable.value.plain.shape is Shape.VOID
    type_ = case.as_type if is_copy else Pointer(case.as_type)
    cx.scopes.bind(variable.holding(Value(type_, RUNTIME | PLACE | GUESS, None, variable.symbol)))


def _covered(cx: InferenceContext, values: Sequence[CaseValue]) -> list[Symbol]:
    found = []
    for each in values:
        first, last = _named(each.first), _named(each.last)
        if first is not None and (last is None or first.parent is None):
            found.append(first)
        elif first is not None and last is not None and first.parent is not None:
            found += [one for one in enum_values(cx.db, first.parent) if first.start <= one.start <= last.start]
    return found


def _named(value: Value | None) -> Symbol | None:
    if value is None:
        return None
    if isinstance(value.constant, EnumConstant):
        return value.constant.symbol
    return value.symbol if value.symbol is not None and value.symbol.kind is Kind.ENUM_VALUE else None
