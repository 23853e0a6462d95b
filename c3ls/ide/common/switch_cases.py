"""The values that a switch has no case for."""

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Switch
from c3ls.semantics.model.types import Named, is_kind
from c3ls.semantics.queries.declarations import enum_values, value_of
from c3ls.semantics.resolve.conditions import is_active


def lacking_values(db: Database, switch: Switch) -> list[Symbol]:
    enum = switch.subject
    if not isinstance(enum, Named) or not is_kind(enum, Kind.ENUM, Kind.CONSTDEF):
        return []
    # Two names of a constdef may have one value, and a value may have only one case.
    seen = {value_of(db, each, enum.bindings).constant for each in switch.covered} - {None}
    covered, lacking = set(switch.covered), []
    for value in enum_values(db, enum.symbol):
        constant = value_of(db, value, enum.bindings).constant
        if value not in covered and constant not in seen and is_active(db, value, enum.bindings) is not False:
            lacking.append(value)
            if constant is not None:
                seen.add(constant)
    return lacking
