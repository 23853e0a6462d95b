"""Removes a `!`, `!!` or `??` from a value that is not optional.

int n = count()‸!;   ->   int n = count();
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.view import child, operator_of
from c3ls.semantics.model.types import Optional
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety

_OPERANDS = {"rethrow_expr": "argument", "elvis_orelse_expr": "left"}


def remove_unwrap(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    # The range is the operator, its operand or the whole expression.
    for node in [each for each in context.enclosing()[:2] if each.type in _OPERANDS and operator_of(each) != "?:"]:
        value, operator = child(node, _OPERANDS[node.type]), operator_of(node)
        if not isinstance(context.view.type_of(value), Optional):
            title = "Remove the '??' and its fallback" if operator == "??" else f"Remove the '{operator}'"
            edit, safety = Edit(value.end_byte, node.end_byte, ""), Safety.UNSAFE if operator == "??" else Safety.SAFE
            yield context.quick_fix(problem, title, edit, is_preferred=True, safety=safety)
            return
