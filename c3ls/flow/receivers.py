"""What a method does to the value that its `&self` points to."""

from __future__ import annotations

from typing import Final, NamedTuple

from c3ls.flow import graph as ir
from c3ls.flow.summaries import Callees, Summaries

_OUTSIDE_THE_FRAME: Final = (ir.Storage.GLOBAL, ir.Storage.STATIC)


class ReceiverEffects(NamedTuple):
    changes_it: bool  # its own bytes, as against what its pointers and slices lead to
    may_do_more: bool


def _summarize(graph: ir.Graph, callees: Callees[ReceiverEffects]) -> ReceiverEffects:
    pointers = set(graph.parameters[:1])  # into the receiver
    changes_it, may_do_more = False, not graph.is_exact

    def is_pointer(operand: ir.Operand) -> bool:
        return isinstance(operand, ir.Place) and not operand.steps and operand.variable in pointers

    def is_inside(place: ir.Place) -> bool:
        is_pointee = place.variable in pointers and bool(place.steps) and place.steps[0].kind is ir.StepKind.POINTEE
        return is_pointee and not any(each.is_indirect for each in place.steps[1:])

    for operation in [each for block in graph.blocks for each in block.operations]:
        target = operation.target
        if target is not None and is_inside(target):
            changes_it = True
        elif target is not None and (target.is_indirect or target.variable.storage in _OUTSIDE_THE_FRAME):
            may_do_more = True
        elif target is not None and is_pointer(target) and target.variable.storage is ir.Storage.PARAMETER:
            return ReceiverEffects(False, True)
        elif target is not None and isinstance(operation, ir.AddressOf) and is_inside(operation.place):
            pointers.add(target.variable if target.variable.storage is ir.Storage.TEMPORARY else None)
        if isinstance(operation, ir.Call):
            called = callees.of(operation.callee) if operation.callee and operation.through is None else None
            gets_it = bool(operation.arguments) and is_pointer(operation.arguments[0].operand)
            changes_it = changes_it or (called is not None and called.changes_it and gets_it)
            may_do_more = may_do_more or called is None or called.may_do_more or (called.changes_it and not gets_it)
        may_do_more = may_do_more or isinstance(operation, ir.Opaque)
    return ReceiverEffects(changes_it, may_do_more)


RECEIVER_EFFECTS: Final = Summaries(_summarize, depth=3, longest=4000)
