"""Whether what a variable holds at some point may still be read."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from c3ls.flow import graph as ir
from c3ls.flow.solve import backward


def is_live_after(graph: ir.Graph, variable: ir.Variable, changes: Collection[ir.Operation], field: str = "") -> bool:
    """After any of `changes`, which do not count as reads. With a `field`, reads of its siblings do not either.

    A variable whose address is taken elsewhere is live everywhere.
    """
    found = False

    def live_before(block: ir.Block, is_live: bool) -> bool:
        nonlocal found
        for operation in (block.exit, *reversed(block.operations)):
            target = operation.target
            found = found or (is_live and operation in changes)
            if target is not None and target.variable is variable and not target.steps:
                is_live = is_live and operation in changes and not isinstance(operation, ir.Assign)
            if operation not in changes:
                found = found or _takes_address(operation, variable)
                is_live = is_live or any(_overlaps(each, variable, field) for each in _places_read(operation))
        return is_live

    return backward(graph, False, live_before, lambda one, other: one or other) is None or found


def _takes_address(operation: ir.Operation, variable: ir.Variable) -> bool:
    place = operation.place if isinstance(operation, ir.AddressOf | ir.SliceOf) else None
    return place is not None and place.variable is variable and not place.is_indirect


def _overlaps(place: ir.Place, variable: ir.Variable, field: str) -> bool:
    return place.variable is variable and (not field or not place.steps or place.steps[0].name == field)


def _places_read(operation: ir.Operation) -> Iterator[ir.Place]:
    pending = [each for each in operation.operands() if isinstance(each, ir.Place)]
    for place in (operation.target, operation.place if isinstance(operation, ir.AddressOf | ir.SliceOf) else None):
        if place is not None:
            pending += [place] if place.is_indirect else _indices(place)
    for place in pending:
        pending += _indices(place)
        yield place


def _indices(place: ir.Place) -> list[ir.Place]:
    return [each.index for each in place.steps if isinstance(each.index, ir.Place)]
