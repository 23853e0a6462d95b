"""Whether a function can change a field that holds a pointer, in a struct that is not its own local.

If no function of a program can, then no call changes that field, even one that cannot be followed.
"""

from __future__ import annotations

from c3ls.flow import graph as ir
from c3ls.flow.effects import CALLEE_EFFECTS, Accesses, Cell, Effects, Use, is_untyped_part
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Derived, Named, Shape, Type, Unknown


def may_change(db: Database, graph: ir.Graph, field: Symbol) -> bool:
    """A callee that names the struct in its signature is left to be asked for itself."""
    accesses, cell = Accesses(graph, CALLEE_EFFECTS.callees(db)), Cell(None, field, Shape.POINTER)
    own_addresses = {
        each.target.variable
        for each in accesses.operations
        if isinstance(each, ir.AddressOf) and each.target is not None and _is_in_frame(each.place)
    }
    for operation in accesses.operations:
        for use, place in accesses.of[operation]:
            is_stored = use is Use.WRITE and not _is_in_frame(place)
            if _may_be(place, field) and (is_stored or use is Use.ADDRESS):
                return True
            if is_stored and place.type.shape in (Shape.STRUCT, Shape.ARRAY) and _leads_to(place.type, field):
                return True
        if any(
            not isinstance(each, ir.Place) or each.variable not in own_addresses for each in _lent(operation, field)
        ):
            effects = Effects()
            accesses.add(effects, operation)
            if any(each.overlaps(cell) for each in effects.stores):
                return True
    return False


def _lent(operation: ir.Operation, field: Symbol) -> list[ir.Operand]:
    """The pointers to the struct that go to code which is not asked for itself."""
    if isinstance(operation, ir.Opaque):
        return [each for each in operation.inputs if _leads_to(each.type, field)]
    if not isinstance(operation, ir.Call) or operation.callee is None:
        return []
    callee = operation.callee
    is_plain = callee.symbol.kind is Kind.FUNCTION and not callee.bindings
    return [
        each.operand
        for each in operation.arguments
        if isinstance(each.operand.type, Derived)
        and _leads_to(each.operand.type, field)
        and not (is_plain and each.parameter is not None and _leads_to(each.parameter.type, field))
    ]


def _is_in_frame(place: ir.Place) -> bool:
    is_behind_pointer = place.is_indirect or is_untyped_part(place)
    return not is_behind_pointer and place.variable.storage not in (ir.Storage.GLOBAL, ir.Storage.STATIC)


def _may_be(place: ir.Place, field: Symbol) -> bool:
    if place.owner is None:
        return False
    step = place.steps[-1]
    return step.field == field or (step.name == field.name and isinstance(place.owner.type, Unknown))


def _leads_to(type_: Type, field: Symbol) -> bool:
    while isinstance(type_, Derived):
        type_ = type_.inner
    return isinstance(type_, Named) and type_.symbol == field.parent
