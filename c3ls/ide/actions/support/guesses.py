"""Guesses the type of something that is not declared yet from the way it is used."""

from tree_sitter import Node

from c3ls.ide.actions.support.values import other_operand
from c3ls.ide.actions.support.view import ItemView, child, is_field, operator_of, parent_of, with_parentheses
from c3ls.semantics.model.analysis import Unresolved
from c3ls.semantics.model.types import ANY, BOOL, INT, VOID, Type, Unknown, optional, unwrap


def unresolved_at(view: ItemView, node: Node) -> Unresolved | None:
    return next((each for each in view.analysis.unresolved if each.end == node.end_byte), None)


def guessed_type(view: ItemView, node: Node) -> Type:
    """`int` where nothing tells."""
    node = with_parentheses(node)
    holder, operator = parent_of(node), operator_of(parent_of(node))
    if holder.type == "expr_stmt":
        return VOID
    if holder.type == "rethrow_expr":
        return optional(guessed_type(view, holder))
    if holder.type in ("try_unwrap", "catch_unwrap"):
        is_bound = holder.type == "try_unwrap" and holder.child_by_field_name("name") is not None
        return optional(INT if is_bound else VOID)
    if holder.type == "elvis_orelse_expr" and operator == "??" and is_field(node, "left"):
        return optional(_first_known(view.analysis.expected_type_of(holder), view.type_of(child(holder, "right"))))
    is_condition = (holder.type == "cond" and parent_of(holder).type != "switch_stmt") or is_field(node, "condition")
    if is_condition or operator in ("&&", "||", "!") or holder.type == "assert_stmt":
        return BOOL
    other = other_operand(node)
    expected = view.analysis.expected_type_of(node)
    return _first_known(*([view.type_of(other)] if other else []), *([] if expected == ANY else [expected]))


def _first_known(*types: Type) -> Type:
    return next((unwrap(each) for each in types if unwrap(each) != Unknown()), INT)
