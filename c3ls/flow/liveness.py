"""Which variables may still be named. A set of variables is an integer, with a bit for each one's index."""

from __future__ import annotations

from operator import or_

from c3ls.flow.graph import AddressOf, Block, Call, Graph, Operand, Operation, Place, SliceOf
from c3ls.flow.solve import backward


def live_variables(graph: Graph) -> dict[Block, int] | None:
    """At the start of each block. A variable that is only reached through a pointer is not live."""
    used: dict[Block, int] = {}
    replaced: dict[Block, int] = {}
    for block in graph.blocks:
        uses = kills = 0
        for operation in [*block.operations, block.exit]:
            uses |= _named(operation) & ~kills
            if operation.target is not None and not operation.target.steps:
                kills |= 1 << operation.target.variable.index
            if isinstance(operation, Call) and operation.fault is not None:
                kills |= 1 << operation.fault.index
        used[block], replaced[block] = uses, kills

    def before(block: Block, after: int) -> int:
        return after & ~replaced[block] | used[block]

    found = backward(graph, 0, before, or_)
    return None if found is None else {block: before(block, after) for block, after in found.items()}


def _named(operation: Operation) -> int:
    bits = 0
    for each in operation.operands():
        bits |= _bit(each)
    if operation.target is not None and operation.target.steps:
        bits |= _bit(operation.target)
    if isinstance(operation, AddressOf | SliceOf):
        bits |= _bit(operation.place)
    return bits


def _bit(operand: Operand) -> int:
    if not isinstance(operand, Place):
        return 0
    bits = 1 << operand.variable.index
    for step in operand.steps:
        if step.index is not None:
            bits |= _bit(step.index)
    return bits
