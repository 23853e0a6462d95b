"""What a name inside a macro or a generic function means, by the calls that expand it."""

from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.expansions import Watch
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import is_template

# The search reads this many callers, and follows this many macros that only pass their arguments on.
_CALLERS: Final = 40
_TEMPLATES: Final = 30


def meanings_in_expansions(program: Program, item: Item, offset: int) -> Job[list[Symbol]]:
    """`offset` is where the name starts in the item."""
    found: dict[Symbol, None] = {}
    for caller in _callers(program, item)[:_CALLERS]:
        db = program.db
        # Expansions that are kept would not be walked again.
        db.expansions.clear()
        db.walk.watch = watch = Watch(item, offset)
        try:
            program.forget_analysis(caller)
            analyze(program, caller)
        finally:
            db.walk.watch = None
        found.update(dict.fromkeys(watch.symbols))
        yield
    return list(found)


def _callers(program: Program, item: Item) -> list[Item]:
    """The ordinary items that spell its name, or that of a template which does; the user's own first."""
    templates, callers = [item], []
    files = sorted(program.files.values(), key=lambda each: each.is_library)
    for template in templates:
        names = {each.name.lstrip("@").encode() for each in template.declarations}
        for file in [each for each in files if any(name in each.text for name in names)]:
            for other in [each for each in file.items if any(name in each.text for name in names)]:
                if other in templates or other in callers or not other.mentions(names):
                    continue
                if not is_template(program.db, other):
                    callers.append(other)
                elif len(templates) < _TEMPLATES:
                    templates.append(other)
        if len(callers) >= _CALLERS:
            break
    return callers
