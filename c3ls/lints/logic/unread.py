"""Asks the function's graph whether stores are read. The lints first pick suspects from the text, which is cheap."""

from collections.abc import Sequence

from c3ls.flow import graph as ir
from c3ls.flow.build import graph_of
from c3ls.flow.stores import is_live_after
from c3ls.index.source import Symbol
from c3ls.lints.context import LintContext, Span
from c3ls.lints.logic.code import holds
from c3ls.semantics.body import own_instance


def are_never_read(cx: LintContext, symbol: Symbol, stores: Sequence[Span], field: str = "") -> bool:
    """Each of `stores` changes the variable or a part of it, and reads it only for that."""
    if any(each.tag == "@ensure" for each in cx.function.contracts):
        return False
    graph = graph_of(cx.db, own_instance(cx.db, cx.symbol))
    found = [each for each in graph.variables if each.symbol == symbol and not each.fault_of] if graph else []
    # Deferred code and `$foreach` have their variables several times.
    if graph is None or not graph.is_exact or len(found) != 1 or found[0].fault is not None:
        return False
    operations = (each for block in graph.blocks for each in block.operations)
    changes = {each for each in operations if any(holds(store, each.origin.site) for store in stores)}
    return (
        bool(changes)
        and found[0].storage is not ir.Storage.STATIC
        and not is_live_after(graph, found[0], changes, field)
    )
