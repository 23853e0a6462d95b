"""Gives a switch on an enum a case for each value that it lacks."""

from collections.abc import Iterator
from dataclasses import replace

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.cases import add_cases, switch_at
from c3ls.ide.actions.support.view import ItemView, child
from c3ls.ide.common.switch_cases import lacking_values
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import EnumConstant
from c3ls.semantics.queries.declarations import value_of
from c3ls.syntax.nodes import parts
from c3ls.text.codes import Code
from c3ls.text.problem import Problem


def fill_cases(context: AssistContext, problem: Problem | None = None) -> Iterator[Assist]:
    """For the switch whose head, braces or case labels hold the cursor. It is a quick fix if c3c demands the cases."""
    view = context.view
    statement = switch_at(context) if view.analysis.switches else None
    if statement is None:
        return
    body = child(statement, "body")
    switch = next((each for each in view.analysis.switches if each.start == body.start_byte), None)
    if switch is None or (named := _values_of_constants(view, body)) is None:
        return
    if not (lacking := lacking_values(view.db, replace(switch, covered=[*switch.covered, *named]))):
        return
    head = range(view.item.start + statement.start_byte, view.item.start + body.start_byte + 1)
    problem = problem or next((e for e in context.problems if e.code == Code.MISSING_CASE and e.start in head), None)
    first = parts(body)[0].child_by_field_name("value") if parts(body) else None
    # The new cases name the enum if the first one does.
    prefix = view.text(child(first, "argument")) + "." if first and first.type == "type_access_expr" else ""
    labels = [prefix + each.name for each in lacking]
    title = f"Add the {len(lacking)} missing cases" if len(lacking) > 1 else f"Add a case for '{lacking[0].name}'"
    kind = AssistKind.QUICK_FIX if problem else AssistKind.REWRITE
    yield Assist(title, kind, lambda: context.change(add_cases(view, statement, labels)), problem, problem is not None)


def _values_of_constants(view: ItemView, body: Node) -> list[Symbol] | None:
    """The enum values that cases name through a constant; None if some case's value cannot be told."""
    values = []
    for case in parts(body):
        if (label := case.child_by_field_name("value")) is None:
            continue
        if (symbol := view.symbol(label)) is None:
            return None
        if symbol.kind is not Kind.ENUM_VALUE:
            constant = value_of(view.db, symbol).constant if symbol.kind is Kind.CONSTANT else None
            if constant is None or case.child_by_field_name("end") is not None:
                return None
            values.append(constant.symbol if isinstance(constant, EnumConstant) else symbol)
    return values
