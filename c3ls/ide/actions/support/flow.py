"""Asks the flow layer about the nodes of an item's tree."""

from tree_sitter import Node

from c3ls.flow.effects import Effects, Use
from c3ls.flow.graph import Constant
from c3ls.flow.stretches import FunctionFlow, Marks, Points, flow_of
from c3ls.ide.actions.support.layout import is_statement
from c3ls.ide.actions.support.values import is_constant, is_place, needs_storage
from c3ls.ide.actions.support.view import ItemView, is_variable, without_parentheses
from c3ls.ide.common.functions import function_holding
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.semantics.model.values import CONSTANT, TYPE
from c3ls.syntax.nodes import ancestors


def find(view: ItemView, node: Node) -> tuple[FunctionFlow, Marks] | None:
    """None for code that never runs, such as a type, a contract or a branch that is not compiled."""
    holder = function_holding(view.item, node)
    flow = holder and flow_of(view.db, *holder)
    marks = flow and flow.marks(without_parentheses(node).byte_range, is_statement=is_statement(node))
    return (flow, marks) if flow and marks else None


def require(view: ItemView, node: Node) -> tuple[FunctionFlow, Marks]:
    if (found := find(view, node)) is None:
        line = view.file.lines.line_of(view.item.start + node.start_byte) + 1
        raise UnsafeEditError(f"The code on line {line} is read only at compile time, or cannot be followed.")
    return found


def is_folded(view: ItemView, node: Node) -> bool:
    """Whether the compiler computes it, or the expression around it."""
    if is_constant(view, node):
        return True
    found = next(filter(None, (find(view, each) for each in (node, *ancestors(node)))), None)
    values = [each.value for each in found[1].ends] if found else []
    return bool(values) and all(isinstance(each, Constant) and each.value.flags & (CONSTANT | TYPE) for each in values)


def effects_of(view: ItemView, node: Node) -> Effects:
    if (found := find(view, node)) is not None:
        return found[0].effects_within(without_parentheses(node).byte_range)
    symbol = view.symbol(node) if node.type == "ident" else None
    return Effects() if is_folded(view, node) or (symbol and is_variable(symbol)) else Effects.unknown()


def uses_of(view: ItemView, node: Node) -> set[Use]:
    """What the code around an expression does with it."""
    if is_folded(view, node):
        return {Use.ADDRESS if needs_storage(view, node) else Use.READ}
    found = find(view, node)
    return found[0].uses(found[1]) if found else {Use.ADDRESS}


def check_is_read(view: ItemView, node: Node) -> None:
    """Refuses if the code needs the expression's storage, so that a copy of its value would not do."""
    if is_place(view, node) and not uses_of(view, node) <= {Use.READ}:
        raise UnsafeEditError("The code here changes this value, or takes its address, so a copy would not do.")


def effects_before(view: ItemView, starts: Points, node: Node, *, until_read: bool) -> Effects:
    """Of all other code that may run from `starts` until the node is computed, or until the place it names is read."""
    flow, marks = require(view, node)
    ends = [*marks.begins, *(flow.read_points(marks) if until_read else ())]
    own = set(flow.within(node.byte_range))
    return flow.effects([each for each in flow.between(starts, ends) if each not in own])
