"""Removes statements that cannot be reached, and declarations that nothing uses."""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import BLOCKS, removal, remove_declaration, statements_of, top_level_node
from c3ls.jobs import Job
from c3ls.text.problem import Problem


def remove_unreachable(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    blocks = [each for each in context.enclosing() if each.type in BLOCKS and each.start_byte < context.start]
    dead = [each for each in statements_of(blocks[0]) if each.start_byte >= context.start] if blocks else []
    if dead and dead[0].start_byte == context.start:
        edit = removal(context.item, dead[0].start_byte, dead[-1].end_byte)
        yield context.quick_fix(problem, "Remove the unreachable code", edit, is_preferred=True)


def remove_unused_declaration(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    declaration = top_level_node(view.token(context.start))
    symbols = [each for each in view.item.declarations if declaration.start_byte <= each.start < declaration.end_byte]

    def build() -> Job[SourceChange]:
        change = context.change(remove_declaration(view, declaration))
        change.changed_names.add(symbols[0].name)
        change.programs = yield from context.programs_holding(context.file)
        return change

    if len(symbols) == 1:
        yield Assist(f"Remove the unused '{symbols[0].name}'", AssistKind.QUICK_FIX, build, problem)
