"""Points a path at the module that has the name now.

old::‸align(n);   ->   import layout;  ...  layout::align(n);
"""

from collections.abc import Iterator
from functools import partial

from c3ls.ide.actions.assist import Assist, AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.imports import import_edits, route_to
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.spellings import spellings
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem

_MOST_MODULES = 5


def follow_moved_name(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    """Only to the user's own modules: a library has many namesakes, and none of them is likely."""
    item, db = context.item, context.view.db
    spelt = spellings(item, context.program.declarations)
    stale = next((each for each in spelt if each.path and each.path_start <= context.start <= each.start), None)
    if stale is None:
        return
    homes = {each.module: each for each in context.program.declarations[stale.name] if not each.file.is_library}
    routes = {module: route for module in sorted(homes) if (route := route_to(db, stale.section, homes[module]))}
    for module, (path, missing) in list(routes.items())[:_MOST_MODULES]:
        prefix = path and path + "::"
        edits = [Edit(item.start + stale.path_start, stale.offset, prefix)]
        edits += import_edits(db, stale.section, [module])[module] if missing else []
        title = f"Use '{prefix}{stale.name}'" + (f" and import '{module}'" if missing else "")
        build = partial(SourceChange.of, context.file, edits)
        yield Assist(title, AssistKind.QUICK_FIX, build, problem, len(routes) == 1, may_reveal_errors=True)
