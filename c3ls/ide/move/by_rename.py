"""A rename whose new name has `::` in it is a full path, and so a move."""

from collections.abc import Sequence

from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import Trial, UnsafeEditError
from c3ls.ide.move.declarations import move_declarations
from c3ls.ide.move.modules import move_module
from c3ls.ide.move.paths import valid_module
from c3ls.ide.move.placement import Layout
from c3ls.ide.rename.plan import rename
from c3ls.ide.rename.rules import valid_name
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program


def move_by_rename(
    programs: Sequence[Program], layout: Layout, meaning: Symbol | str, wanted: str
) -> Job[SourceChange]:
    if isinstance(meaning, str):
        new = valid_module(programs[0], wanted)
        return (
            (yield from tried((yield from move_module(programs, layout, meaning, new))))
            if new != meaning
            else SourceChange()
        )
    if meaning.parent is not None or not Kind.INCLUDE < meaning.kind <= Kind.FAULT:
        raise UnsafeEditError(f"'{meaning.name}' is no declaration of a module, so its name cannot have a path.")
    path, _, name = wanted.rpartition("::")
    goal = valid_module(programs[0], path)
    name = valid_name(meaning.name, name, programs[0].version, is_module=False)
    renaming = (yield from rename(programs, meaning, name, may_ask=False)) if name != meaning.name else None
    if goal == meaning.module:
        return renaming.change() if renaming else SourceChange()
    return (yield from tried((yield from move_declarations(programs, layout, [meaning], goal, renaming))))


def tried(change: SourceChange) -> Job[SourceChange]:
    for program in change.programs:
        yield from Trial(program, change).run()
    return change
