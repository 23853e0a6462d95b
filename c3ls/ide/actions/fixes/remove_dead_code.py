"""Removes statements that cannot be reached."""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import BLOCKS, removal, statements_of
from c3ls.text.problem import Problem, Safety


def remove_unreachable(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    blocks = [each for each in context.enclosing() if each.type in BLOCKS and each.start_byte < context.start]
    dead = [each for each in statements_of(blocks[0]) if each.start_byte >= context.start] if blocks else []
    if dead and dead[0].start_byte == context.start:
        edit = removal(context.item, dead[0].start_byte, dead[-1].end_byte)
        yield context.quick_fix(problem, "Remove the unreachable code", edit, is_preferred=True, safety=Safety.UNSAFE)
