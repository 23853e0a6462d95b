"""Adds cases to a switch without changing what it does."""

from tree_sitter import Node

from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import result_type
from c3ls.ide.actions.support.flow import find
from c3ls.ide.actions.support.layout import (
    after_trailing_comment,
    indent_unit,
    indentation_at,
    is_statement,
    rest_of_line,
    starts_line,
    statements_of,
)
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, descendants, enclosing_callable, insert
from c3ls.semantics.model.types import VOID, is_known, unwrap
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit


def switch_at(context: AssistContext) -> Node | None:
    """The complete switch whose head, braces or case labels hold the cursor."""
    statement = next(filter(is_statement, context.enclosing()), None)
    is_closed = statement is not None and context.view.text(statement).endswith("}")
    return statement if statement is not None and statement.type == "switch_stmt" and is_closed else None


def add_cases(view: ItemView, switch: Node, labels: list[str]) -> Edit:
    item, cases = view.item, parts(child(switch, "body"))
    unit, outer = indent_unit(view.file), indentation_at(item, switch.start_byte)
    is_own_line = bool(cases) and starts_line(item, cases[0].start_byte)
    indent = indentation_at(item, cases[0].start_byte) if is_own_line else outer + unit
    statement = _present_behaviour(view, switch, cases)
    text = "".join(f"\n{indent}case {label}:\n{indent}{unit}{statement}" for label in labels)
    at = _insertion_point(view, switch, cases)
    rest = rest_of_line(item, at)
    if not rest or after_trailing_comment(item, at) > at:
        return insert(at + len(rest), text)
    following = rest.lstrip()
    return Edit(at, at + len(rest) - len(following), f"{text}\n{outer if following.startswith(b'}') else indent}")


def _present_behaviour(view: ItemView, switch: Node, cases: list[Node]) -> str:
    """The statement that does for a value what the switch does for it today."""
    if any(each.type == "default_stmt" for each in cases):
        return "nextcase default;"
    function = enclosing_callable(switch)
    result = unwrap(result_type(view, function)) if function else VOID
    found = find(view, switch) if result != VOID and is_known(result) else None
    if found is not None and found[0].ends_function(found[1]):
        return f"return {Speller(view).zero(result)};"
    return "break;"


def _insertion_point(view: ItemView, switch: Node, cases: list[Node]) -> int:
    """After the last case before `default` that cannot go on to the next one."""
    at, found = child(switch, "body").start_byte + 1, find(view, switch) if "nextcase" in view.text(switch) else None
    elsewhere = (
        [each.span for each in found[0].jumps(switch.byte_range) if each.aim != switch.byte_range] if found else []
    )
    for case in cases:
        if case.type == "default_stmt":
            break
        statements = statements_of(case)
        jumps = [each for each in descendants(statements) if each.type == "nextcase_stmt" and each.child_count == 2]
        if statements and all(each.byte_range in elsewhere for each in jumps):
            at = statements[-1].end_byte
    return at
