"""Imports the module of a name, and adds the prefix if the name needs one.

printn("hi");   ->   import std::io;  ...  io::printn("hi");
"""

from collections.abc import Iterator
from functools import partial

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.imports import import_edits, route_to
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.resolve.visibility import access_error
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety

_MOST_MODULES = 8


def add_import(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    file, db = context.file, context.view.db
    section = file.section_at(problem.start)
    path, _, name = file.text[problem.start : problem.end].decode().rpartition("::")
    is_bare = not path and not file.text[max(problem.start - 32, 0) : problem.start].rstrip().endswith(b"::")
    modules = problem.subjects[:_MOST_MODULES]
    for module, edits in import_edits(db, section, modules).items():
        symbols = [each for each in context.program.declarations.get(name, ()) if each.module == module]
        symbol = next((each for each in symbols if access_error(section, each) is AccessError.NOT_IMPORTED), None)
        route = route_to(db, section, symbol) if symbol and is_bare else None
        title = f"Import '{module}'"
        if route is not None and route.path:
            title += f" and write '{route.path}::{name}'"
            edits.append(Edit(problem.start, problem.start, route.path + "::"))
        build = partial(SourceChange.of, file, edits)
        is_only = len(modules) == 1
        safety = Safety.SAFE if is_only else Safety.SUGGESTION
        yield Assist(title, AssistKind.QUICK_FIX, build, problem, is_only, may_reveal_errors=True, safety=safety)
