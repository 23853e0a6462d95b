"""Call and type hierarchy."""

from collections.abc import Iterable

from lsprotocol import types

from c3ls.index.source import Symbol
from c3ls.jobs import Job
from c3ls.server.features.symbols import describer
from c3ls.server.request import Json, Request, handler


def _item_uri(params: types.CallHierarchyIncomingCallsParams) -> str:
    return params.item.uri


@handler(call_hierarchy_provider=True)
def prepare_calls(request: Request, params: types.CallHierarchyPrepareParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.hierarchy import callable_at

    symbol = callable_at(request.program, request.file, request.offset(params.position))
    return None if symbol is None else (yield from _items(request, [symbol]))


@handler(document=_item_uri)
def incoming_calls(request: Request, params: types.CallHierarchyIncomingCallsParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.hierarchy import incoming_calls

    if (symbol := _symbol(request, params.item)) is None:
        return None
    found = yield from incoming_calls((yield from request.programs_holding(symbol.file)), symbol)
    callers = yield from _items(request, (each.symbol for each in found))
    return [
        {"from": caller, "fromRanges": [request.json_range(*span, calls.symbol.file) for span in calls.spans]}
        for caller, calls in zip(callers, found, strict=True)
    ]


@handler(document=_item_uri)
def outgoing_calls(request: Request, params: types.CallHierarchyOutgoingCallsParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.hierarchy import outgoing_calls

    if (symbol := _symbol(request, params.item)) is None:
        return None
    found = outgoing_calls(request.program, symbol)
    callees = yield from _items(request, (each.symbol for each in found))
    return [
        {"to": callee, "fromRanges": [request.json_range(*span) for span in calls.spans]}
        for callee, calls in zip(callees, found, strict=True)
    ]


@handler(type_hierarchy_provider=True)
def prepare_types(request: Request, params: types.TypeHierarchyPrepareParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.hierarchy import type_at

    symbol = type_at(request.program, request.file, request.offset(params.position))
    return None if symbol is None else (yield from _items(request, [symbol]))


@handler(document=_item_uri)
def supertypes(request: Request, params: types.TypeHierarchySupertypesParams) -> Job[list[Json] | None]:
    from c3ls.ide.common.relatives import supertypes

    symbol = _symbol(request, params.item)
    return None if symbol is None else (yield from _items(request, supertypes(request.program, symbol)))


@handler(document=_item_uri)
def subtypes(request: Request, params: types.TypeHierarchySubtypesParams) -> Job[list[Json] | None]:
    from c3ls.ide.navigation.hierarchy import subtypes

    if (symbol := _symbol(request, params.item)) is None:
        return None
    found = yield from subtypes((yield from request.programs_holding(symbol.file)), symbol)
    return (yield from _items(request, found))


def _symbol(request: Request, item: types.CallHierarchyItem | types.TypeHierarchyItem) -> Symbol | None:
    from c3ls.ide.navigation.hierarchy import declared_near

    offset = request.offset(item.selection_range.start)
    return declared_near(request.program, request.file, offset, item.name.rpartition(".")[2])


def _items(request: Request, symbols: Iterable[Symbol]) -> Job[list[Json]]:
    from c3ls.ide.navigation.hierarchy import extent

    describe, items = describer(request.client, "textDocument.documentSymbol"), []
    for symbol in symbols:
        owner = symbol.parent.name if symbol.parent else symbol.receiver
        item = describe(f"{owner}.{symbol.name}" if owner else symbol.name, symbol.kind, symbol.flags)
        item.pop("deprecated", None)
        item["detail"], item["uri"] = symbol.module, request.uri(symbol.file)
        item["range"] = request.json_range(*extent(symbol), symbol.file)
        item["selectionRange"] = request.json_range(*symbol.span, symbol.file)
        items.append(item)
        yield
    return items
