"""A worklist solver for data-flow problems, forward and backward."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from typing import Final, TypeVar

from c3ls.flow.graph import Block, Graph

S = TypeVar("S")

# The budget is each function's own, so that the order of questions cannot change an answer.
_VISITS_PER_BLOCK: Final = 24


def forward(
    graph: Graph, entry: S, transfer: Callable[[Block, S], Iterable[tuple[Block, S]]], join: Callable[[S, S], S]
) -> dict[Block, S] | None:
    """The state at the start of each block that is reached; None if it does not settle within the budget.

    `transfer` gives the state along each edge that can be taken. It and `join` leave their arguments as they were.
    """
    return _solve(graph, {graph.blocks[0]: entry}, transfer, join, 1)


def backward(
    graph: Graph, bottom: S, transfer: Callable[[Block, S], S], join: Callable[[S, S], S]
) -> dict[Block, S] | None:
    """The state after each block's exit. `transfer` gives the state at the block's start from it."""

    def edges(block: Block, after: S) -> Iterable[tuple[Block, S]]:
        before = transfer(block, after)
        return [(each, before) for each in block.predecessors]

    return _solve(graph, dict.fromkeys(graph.blocks, bottom), edges, join, -1)


def _solve(
    graph: Graph,
    states: dict[Block, S],
    edges: Callable[[Block, S], Iterable[tuple[Block, S]]],
    join: Callable[[S, S], S],
    direction: int,
) -> dict[Block, S] | None:
    waiting = set(states)
    queue = sorted([direction * each.index for each in waiting])
    for _ in range(_VISITS_PER_BLOCK * len(graph.blocks)):
        if not queue:
            return states
        block = graph.blocks[direction * heappop(queue)]
        waiting.discard(block)
        for target, state in edges(block, states[block]):
            if target in states:
                state = join(states[target], state)
                if state is states[target] or state == states[target]:
                    continue
            states[target] = state
            if target not in waiting:
                waiting.add(target)
                heappush(queue, direction * target.index)
    return None
