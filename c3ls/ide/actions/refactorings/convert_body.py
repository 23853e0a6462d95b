"""Turns a `=>` body into a block, and back.

fn int twice(int n) ‸=> n * 2;   <->   fn int twice(int n) { return n * 2; }
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.bodies import as_block, end_of_head, sole_expression
from c3ls.ide.actions.support.layout import indentation_at, reindented
from c3ls.ide.actions.support.view import CALLABLES, ItemView, child, parent_of
from c3ls.text.edits import Edit


def convert_body(context: AssistContext) -> Iterator[Assist]:
    view, function = context.view, context.innermost(*CALLABLES)
    value = sole_expression(view, function) if function and not view.parsed.errors else None
    if function is None or value is None or context.end > value.start_byte:
        return
    body = child(function, "body")
    if body.type == "implies_body":
        title, edit = "Convert '=>' to a block", as_block(view, body, view.text(value))
    else:
        title, edit = "Convert the block to '=>'", _as_arrow(view, body, value)
    yield Assist(title, AssistKind.REWRITE, lambda: context.change(edit))


def _as_arrow(view: ItemView, body: Node, value: Node) -> Edit:
    function = parent_of(body)
    old, new = (indentation_at(view.item, each.start_byte) for each in (value, function))
    has_trailing_body = value.type == "call_expr" and value.child_by_field_name("body") is not None
    ending = "" if function.type == "lambda_expr" or has_trailing_body else ";"
    return Edit(end_of_head(body), body.end_byte, f" => {reindented(view.text(value), old, new)}{ending}")
