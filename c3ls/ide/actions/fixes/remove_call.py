"""Removes the `()` after what is no function.

text.‸len()   ->   text.len
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.view import arguments_of, child
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety


def remove_call(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    calls = [each for each in context.enclosing() if each.type == "call_expr"]
    call = next((each for each in calls if child(each, "function").end_byte == context.end), None)
    if call is not None and not arguments_of(call):
        edit = Edit(context.end, child(call, "arguments").end_byte, "")
        yield context.quick_fix(problem, "Remove the '()'", edit, is_preferred=True, safety=Safety.SAFE)
