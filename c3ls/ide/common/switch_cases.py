"""The values that a switch has no case for."""

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Switch
from c3ls.semantics.conditions import is_active
from c3ls.semantics.program import World
from c3ls.semantics.types import Named, is_kind


def lacking_values(world: World, switch: Switch) -> list[Symbol]:
    enum = switch.subject
    if not isinstance(enum, Named) or not is_kind(enum, Kind.ENUM, Kind.CONSTDEF):
        return []
    # Two names of a constdef may have one value, and a value may have only one case.
    seen = {declared.value_of(world, each, enum.bindings).constant for each in switch.covered} - {None}
    covered, lacking = set(switch.covered), []
    for value in declared.enum_values(world, enum.symbol):
        constant = declared.value_of(world, value, enum.bindings).constant
        if value not in covered and constant not in seen and is_active(world, value, enum.bindings) is not False:
            lacking.append(value)
            if constant is not None:
                seen.add(constant)
    return lacking
