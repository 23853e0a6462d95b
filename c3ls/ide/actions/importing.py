"""Actions on imports."""

from collections.abc import Iterator

from c3ls.ide.actions.action import Action, Purpose
from c3ls.ide.common.imports import import_edits, organise_imports, remove_imports, route_to
from c3ls.index.source import SourceFile, Symbol
from c3ls.semantics.analyze import analyze
from c3ls.semantics.lookup import Obstacle, access_obstacle
from c3ls.semantics.program import Program
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem

UNUSED_IMPORT = "unused-import"
_MOST_MODULES = 8


def add_import(program: Program, file: SourceFile, problem: Problem) -> Iterator[Action]:
    """With the prefix too, where the name needs one and has none."""
    item, section = file.item_at(problem.start), file.section_at(problem.start)
    world = analyze(program, item).world
    path, _, name = file.text[problem.start : problem.end].decode().rpartition("::")
    is_bare = not path and not file.text[max(problem.start - 32, 0) : problem.start].rstrip().endswith(b"::")
    modules = problem.subjects[:_MOST_MODULES]
    for module, edit in import_edits(file, section, modules).items():
        symbols = (each for each in program.declarations.get(name, ()) if each.module == module)
        symbol = next((each for each in symbols if access_obstacle(section, each) is Obstacle.NOT_IMPORTED), None)
        route = route_to(world, section, symbol) if symbol and is_bare else None
        title, edits = f"Import '{module}'", [edit]
        if route is not None and route.path:
            title += f" and write '{route.path}::{name}'"
            edits.append(Edit(problem.start, problem.start, route.path + "::"))
        yield Action(title, edits, problem=problem, is_preferred=len(modules) == 1)


def remove_unused(file: SourceFile, problem: Problem, problems: list[Problem]) -> Iterator[Action]:
    own, every = _unused(file, [problem]), _unused(file, problems)
    if edits := remove_imports(file, own):
        yield Action(f"Remove the import of '{own[0].name}'", edits, problem=problem, is_preferred=True)
    if len(every) > 1:
        yield Action("Remove all unused imports", remove_imports(file, every), problem=problem)


def organise(file: SourceFile, problems: list[Problem]) -> Iterator[Action]:
    if edits := organise_imports(file, _unused(file, problems)):
        yield Action("Organise imports", edits, Purpose.ORGANISE_IMPORTS)


def _unused(file: SourceFile, problems: list[Problem]) -> list[Symbol]:
    starts = {each.start for each in problems if each.code == UNUSED_IMPORT}
    return [each for section in file.sections for each in section.imports if each.span[0] in starts]
