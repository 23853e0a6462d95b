"""Moves the selected expression into a new local.

draw(«width * 2»);   ->   int size = width * 2;
                          draw(size);
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.flow.effects import Effects
from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.bodies import as_block
from c3ls.ide.actions.support.flow import check_is_read, effects_before, effects_of, require
from c3ls.ide.actions.support.layout import indentation_at, insert_before, reindented, statement_holding
from c3ls.ide.actions.support.naming import name_for, new_local_name
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import (
    check_can_be_variable,
    is_constant,
    needs_constant,
    selected_expression,
    storage_type,
)
from c3ls.ide.actions.support.view import (
    ItemView,
    child,
    descendants,
    enclosing_callable,
    operator_of,
    parent_of,
    replace,
    with_parentheses,
    without_parentheses,
)
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.semantics.model.types import VOID, is_known, unwrap


def extract_variable(context: AssistContext) -> Iterator[Assist]:
    node = selected_expression(context)
    statement = statement_holding(node) if node else None
    if node is not None and statement is not None and unwrap(context.view.type_of(node)) != VOID:
        yield Assist("Extract into a variable", AssistKind.EXTRACT, lambda: _extract(context, node, statement))


def _extract(context: AssistContext, node: Node, statement: Node) -> SourceChange:
    view, speller = context.view, Speller(context.view)
    view.require_valid_syntax()
    check_is_read(view, node)
    check_can_be_variable(view, node)
    _check_can_run_first(view, node, statement)
    type_, function = storage_type(view, node), enclosing_callable(node)
    may_infer = function is not None and function.type == "macro_declaration" and node.type != "initializer_list"
    written = "var" if may_infer and not is_known(type_) else speller.type(type_, _callee_of(view, node))
    name, value = new_local_name(view, name_for(view, node)), without_parentheses(node)
    indents = (indentation_at(view.item, each.start_byte) for each in (value, statement))
    declaration = f"{written} {name} = {reindented(view.text(value), *indents)};"
    use = replace(with_parentheses(node), name)
    if statement.type == "implies_body":
        edits = [as_block(view, statement, view.between(*child(statement, "value").byte_range, [use]), declaration)]
    elif parent_of(node).type == "expr_stmt" and parent_of(statement).type == "compound_stmt":
        edits = [replace(statement, declaration)]
    else:
        edits = [*insert_before(view, statement, declaration), use]
    return speller.add_imports(context.change(*edits))


def _callee_of(view: ItemView, node: Node) -> ItemView | None:
    """Its declaration may have an alias for the type."""
    call = view.call(node) if node.type == "call_expr" else None
    return ItemView(view.program, call.callee.item) if call and call.callee else None


def _check_can_run_first(view: ItemView, node: Node, statement: Node) -> None:
    if needs_constant(view, node):
        raise UnsafeEditError("The value here must be known at compile time.")
    if is_constant(view, node):
        return
    flow, marks = require(view, node)
    _, outer = require(view, child(statement, "value") if statement.type == "implies_body" else statement)
    effects, reason = effects_of(view, node), ""
    if marks is not outer and flow.may_repeat(outer.begins, marks.begins):
        reason = "The expression is evaluated later, or more than once."
    elif marks is not outer and flow.may_skip(outer.begins, marks.begins):
        reason = "The expression is not always evaluated here."
    if reason and not _cannot_fail(node, effects):
        raise UnsafeEditError(reason)
    if not effects.commutes_with(effects_before(view, outer.begins, node, until_read=True)):
        raise UnsafeEditError(reason or "This would change the order of evaluation.")


def _cannot_fail(node: Node, effects: Effects) -> bool:
    """Whether evaluating it is harmless even where the code would have skipped it."""
    may_trap = any(
        each.type in ("call_expr", "subscript_expr", "cast_expr") or operator_of(each) in ("/", "%", "<<", ">>")
        for each in descendants([node])
    )
    return effects.is_pure and not effects.loads and not may_trap
