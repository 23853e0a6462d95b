"""Removes a local that nothing uses, and keeps any effect of its initial value.

int ‸n = next();   ->   next();
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.flow import effects_of
from c3ls.ide.actions.support.layout import remove_from_list, remove_statement
from c3ls.ide.actions.support.precedence import PREFIX, operand, rank_of
from c3ls.ide.actions.support.view import ItemView, child, insert, is_field, parent_of, replace
from c3ls.index.summary import Flag
from c3ls.semantics.model.types import Optional, is_known
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety


def remove_variable(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.start)
    if (edit := _removal(view, parent_of(name))) is not None:
        yield context.quick_fix(
            problem, f"Remove the unused '{view.text(name)}'", edit, is_preferred=True, safety=Safety.UNSAFE
        )
    elif name.type == "ident":
        yield context.quick_fix(problem, f"Rename to '_{view.text(name)}'", insert(name.start_byte, "_"))


def _removal(view: ItemView, declarator: Node) -> Edit | None:
    holder, value = parent_of(declarator), declarator.child_by_field_name("value")
    if declarator.type == "foreach_var" and is_field(declarator, "index"):
        return Edit(declarator.start_byte, child(holder, "element").start_byte, "")
    if declarator.type in ("catch_unwrap", "try_unwrap") and value is not None:
        # Without a name, `try x` would unwrap `x` itself.
        is_same = declarator.type == "catch_unwrap" or value.type != "ident"
        return Edit(declarator.children[0].end_byte, value.start_byte, " ") if is_same else None
    statement = declarator if declarator.type == "const_declaration" else holder
    if statement.type not in ("declaration_stmt", "var_stmt", "const_declaration"):
        return None
    declarators = statement.children_by_field_name("declarator")
    if len(declarators) > 1:
        return remove_from_list(declarators, declarators.index(declarator))
    if value is None or effects_of(view, value).is_pure:
        return remove_statement(view, statement)
    return None if value.type == "initializer_list" else replace(statement, f"{_discarded(view, value)};")


def _discarded(view: ItemView, value: Node) -> str:
    inner = child(value, "argument") if value.type == "rethrow_expr" else value
    call, type_ = view.call(inner) if inner.type == "call_expr" else None, view.type_of(value)
    is_plain = call is not None and call.callee is not None and not call.callee.flags & (Flag.NO_DISCARD | Flag.CUSTOM)
    if is_plain and is_known(type_) and not isinstance(type_, Optional):
        return view.text(value)
    return "(void)" + operand(view.text(value), rank_of(value), PREFIX)
