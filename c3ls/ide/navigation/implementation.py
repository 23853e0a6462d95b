"""Go to implementation."""

from collections.abc import Sequence

from c3ls.ide.common.relatives import implementations, is_interface_method
from c3ls.ide.navigation.definition import Jump
from c3ls.ide.navigation.hierarchy import subtypes
from c3ls.index.source import Symbol, listing_order
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import database_of
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.queries.members import all_members


def implementation(programs: Sequence[Program], jump: Jump) -> Job[Jump | None]:
    """From a definition: an interface's types, an interface method's `@dynamic` methods, or a type's methods."""
    symbol, found = jump.targets[0], list[Symbol]()
    if symbol.kind is Kind.INTERFACE:
        pending = [symbol]
        for interface in pending:
            for each in (yield from subtypes(programs, interface)):
                if each not in pending:
                    (pending if each.kind is Kind.INTERFACE else found).append(each)
    elif is_interface_method(symbol):
        found = [each for program in programs for each in implementations(program, symbol)]
    elif symbol.kind in TYPE_KINDS:
        db = database_of(programs[0], symbol.item)
        members = all_members(db, value_of(db, symbol).as_type)
        found = [each.symbol for each in members if each.symbol.flags & Flag.METHOD]
    elif symbol.kind in CALLABLE_KINDS:
        return jump._replace(targets=[each for each in jump.targets if not each.file.is_interface] or jump.targets)
    targets = sorted(set(found), key=listing_order)
    return jump._replace(targets=targets) if targets else None
