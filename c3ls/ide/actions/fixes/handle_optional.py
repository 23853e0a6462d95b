"""Offers the ways to handle an optional.

int n = read();   ->   int n = read()!;
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import block, indentation_at
from c3ls.ide.actions.support.naming import new_local_name
from c3ls.ide.actions.support.precedence import POSTFIX, rank_of, suffixed
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import CALLABLES, ItemView, child, insert, parent_of
from c3ls.jobs import Job
from c3ls.syntax.nodes import ancestors
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem


def handle_optional(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view, node = context.view, context.marked_node()
    if node is None or node.type in ("local_decl", "var_decl"):
        return
    function = next((each for each in ancestors(node) if each.type in CALLABLES or each.type == "defer_stmt"), None)
    if function is None:
        return
    result = function.child_by_field_name("return_type")
    may_fail = bool(result.child_by_field_name("optional")) if result else function.type == "macro_declaration"
    rethrow = [] if parent_of(node).type in ("return_stmt", "implies_body") else suffixed(node, "!")
    choices = [("Pass the fault on to the caller with '!'", rethrow)] if may_fail and rethrow else []
    for index, (title, edits) in enumerate([*choices, *_local_handlings(view, node)]):
        yield context.quick_fix(problem, title, *edits, is_preferred=not index)
    if not may_fail and result is not None and function.type != "lambda_expr" and not _is_main(view, function):
        marker = view.db.version.optional_mark

        def build() -> Job[SourceChange]:
            change = context.change(insert(result.end_byte, marker), *rethrow)
            change.changed_names.add(view.text(child(function, "name")))
            change.programs = yield from context.programs_holding(context.file)
            return change

        yield Assist(
            f"Return '{view.text(result)}{marker}' and pass the fault on", AssistKind.QUICK_FIX, build, problem
        )


def _local_handlings(view: ItemView, node: Node) -> Iterator[tuple[str, list[Edit]]]:
    holder, is_raise = parent_of(node), node.type in ("raise_expr", "suffix_expr")
    if holder.type == "expr_stmt":
        yield "Handle the fault with 'if (catch ...)'", _caught(view, node, holder)
    if not is_raise:
        yield "Panic on a fault with '!!'", suffixed(node, "!!")
    is_operand = holder.type.endswith("_expr") and holder.type != "assignment_expr"
    if holder.type == "expr_stmt":
        yield "Discard the result with '(void)'", [insert(node.start_byte, "(void)")]
    elif rank_of(node) == POSTFIX and not is_operand and (zero := Speller(view).zero(view.type_of(node))) != "{}":
        yield f"Fall back on '{zero}' with '??'", suffixed(node, f" ?? {zero}")


def _is_main(view: ItemView, function: Node) -> bool:
    return view.text(child(function, "name")) == "main" and not function.child_by_field_name("receiver")


def _caught(view: ItemView, call: Node, statement: Node) -> list[Edit]:
    body = block(view.file, [""], indentation_at(view.item, call.start_byte))
    # Without braces, the new `if` would take the `else` of the one whose body it is.
    opening, closing = ("{ ", " }") if parent_of(statement).type in ("if_stmt", "else_part") else ("", "")
    return [
        insert(call.start_byte, f"{opening}if (catch {new_local_name(view, 'err')} = "),
        Edit(call.end_byte, statement.end_byte, f"){body}{closing}"),
    ]
