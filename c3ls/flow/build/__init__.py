"""From a typed body to its graph. Only this package knows `defer`, `!`, `??`, `try`, `catch`, labels and `@body`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final

from c3ls.flow.build.emitter import TooLarge
from c3ls.flow.build.statements import Builder
from c3ls.flow.graph import Block, Graph, Origin, Storage
from c3ls.semantics.body import Instance, typed_body
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.types import UNKNOWN

# The newest graphs, each with the text that it was built from.
_GRAPHS: Final[VolatileCache[Hashable, tuple[bytes, Graph | None]]] = VolatileCache()
_GRAPHS_KEPT: Final = 48


def graph_of(db: Database, instance: Instance) -> Graph | None:
    """None for what has no body, or is past the budget. `own_instance` names a function as it is written."""
    kept, text = _GRAPHS.of(db), instance.symbol.item.text
    found = kept.pop(instance.key, None)
    if found is None or found[0] is not text:
        try:
            body = typed_body(db, instance)
            found = text, None if body is None else built(Builder(db, body, instance.signature.result or UNKNOWN))
        except (TooLarge, RecursionError):
            found = text, None
    kept[instance.key] = found
    if len(kept) > _GRAPHS_KEPT:
        del kept[next(iter(kept))]
    return found[1]


def built(builder: Builder) -> Graph:
    graph, body = builder.graph, builder.graph.body
    signature, item = body.instance.signature, body.instance.symbol.item
    graph.is_exact = body.is_sound
    for parameter in signature.parameters:
        name, variable = parameter.symbol.name, None
        if name and parameter.sigil != "$":
            origin = Origin(item, parameter.node.start, parameter.node.end)
            type_ = body.parameter_types.get(name, UNKNOWN)
            variable = builder.variable(Storage.PARAMETER, type_, parameter.symbol, origin)
            builder.context.frame.parameters[name] = variable
        graph.parameters.append(variable)
    builder.statement(body.root.inner[-1])
    builder.leave(builder.closing(body.function), "")
    graph.blocks = in_reverse_postorder(builder.entry)
    return graph


def in_reverse_postorder(entry: Block) -> list[Block]:
    """The first target of a branch comes first."""
    order: list[Block] = []
    seen, stack = {entry}, [(entry, list(entry.exit.targets))]
    while stack:
        block, targets = stack[-1]
        if not targets:
            order.append(stack.pop()[0])
        elif (target := targets.pop()) not in seen:
            seen.add(target)
            stack.append((target, list(target.exit.targets)))
    order.reverse()
    for index, block in enumerate(order):
        block.index = index
        for target in block.exit.targets:
            target.predecessors.append(block)
    return order
