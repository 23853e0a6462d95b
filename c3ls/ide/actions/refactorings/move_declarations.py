"""Moves the selected declarations to a new file of their module, or to a new submodule."""

from collections.abc import Iterator
from functools import partial

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.move import declarations
from c3ls.ide.move.paths import valid_module
from c3ls.ide.move.selection import selected_declarations
from c3ls.jobs import Job
from c3ls.syntax.keywords import keywords


def move_declarations(context: AssistContext) -> Iterator[Assist]:
    offset, program = context.item.start, context.program
    if not (symbols := selected_declarations(context.file, offset + context.start, offset + context.end)):
        return

    def build(goal: str) -> Job[SourceChange]:
        programs = yield from context.programs_holding(context.file)
        return (
            yield from declarations.move_declarations(programs, context.layout, symbols, valid_module(program, goal))
        )

    module, stem = symbols[0].module, declarations.file_stem(symbols[0])
    subject = f"'{symbols[0].name}'" if len(symbols) == 1 else f"{len(symbols)} declarations"
    yield Assist(f"Move {subject} to a new file", AssistKind.MOVE, partial(build, module))
    if (submodule := f"{module}::{stem}") not in program.modules and stem not in keywords(program.version):
        yield Assist(f"Move {subject} to a new submodule '{submodule}'", AssistKind.MOVE, partial(build, submodule))
