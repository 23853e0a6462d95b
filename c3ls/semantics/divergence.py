"""Which macros may never return to their caller."""

import re

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.program import World
from c3ls.syntax.nodes import parts

NEVER_RETURNING_BUILTINS = ("$$unreachable", "$$trap")
_CALLED = re.compile(r"([@$\w]+)\(")


def may_diverge(world: World, symbol: Symbol) -> bool:
    """Errs on the side of yes, which only silences findings."""
    if symbol.flags & (Flag.NORETURN | Flag.CUSTOM):
        return True
    if symbol.kind is not Kind.MACRO:
        return False
    return declared.remember(world, symbol, (), "diverges", False, lambda: _ends_by_diverging(world, symbol))


def _ends_by_diverging(world: World, macro: Symbol) -> bool:
    node = macro.node()
    body = node and node.child_by_field_name("body")
    statements = parts(body) if body else []
    if not statements or statements[-1].type == "return_stmt":
        return False
    for name in _CALLED.findall(macro.item.parsed.chars, *statements[-1].byte_range):
        if name in NEVER_RETURNING_BUILTINS or name == "assert":
            return True
        if any(may_diverge(world, each) for each in world.program.declarations.get(name, ())):
            return True
    return False
