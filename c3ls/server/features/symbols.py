"""Document and workspace symbols."""

from collections.abc import Callable

from lsprotocol import types
from lsprotocol.types import SymbolKind

from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.jobs import Job
from c3ls.server.client import Client
from c3ls.server.request import Json, Request, handler

_SYMBOLS_PER_PAUSE = 200
# The best kind, then one from the protocol's first version, which every client knows.
_KINDS = {
    Kind.MODULE: (SymbolKind.Module,),
    Kind.MODULE_ALIAS: (SymbolKind.Namespace,),
    Kind.STRUCT: (SymbolKind.Struct, SymbolKind.Class),
    Kind.UNION: (SymbolKind.Struct, SymbolKind.Class),
    Kind.BITSTRUCT: (SymbolKind.Struct, SymbolKind.Class),
    Kind.ENUM: (SymbolKind.Enum,),
    Kind.CONSTDEF: (SymbolKind.Enum,),
    Kind.FAULT_TYPE: (SymbolKind.Enum,),
    Kind.INTERFACE: (SymbolKind.Interface,),
    Kind.TYPEDEF: (SymbolKind.Class,),
    Kind.TYPE_ALIAS: (SymbolKind.Class,),
    Kind.ALIAS: (SymbolKind.Function,),
    Kind.ATTRIBUTE: (SymbolKind.Property,),
    Kind.FUNCTION: (SymbolKind.Function,),
    Kind.MACRO: (SymbolKind.Function,),
    Kind.GLOBAL: (SymbolKind.Variable,),
    Kind.CONSTANT: (SymbolKind.Constant,),
    Kind.FAULT: (SymbolKind.EnumMember, SymbolKind.Constant),
    Kind.FIELD: (SymbolKind.Field,),
    Kind.ENUM_VALUE: (SymbolKind.EnumMember, SymbolKind.Constant),
}


def describer(client: Client, capability: str) -> Callable[[str, Kind, int], Json]:
    """Gives a symbol's name, kind and tags, as far as the client knows them under that capability."""
    known = client.capability(f"{capability}.symbolKind.valueSet", [])
    kinds = {kind: (choices[0] if choices[0] in known else choices[-1]).value for kind, choices in _KINDS.items()}
    tag = types.SymbolTag.Deprecated.value
    has_tags = tag in client.capability(f"{capability}.tagSupport.valueSet", [])

    def describe(name: str, kind: Kind, flags: int) -> Json:
        described: Json = {"name": name, "kind": kinds[kind]}
        if flags & Flag.METHOD and kind in CALLABLE_KINDS:
            described["kind"] = SymbolKind.Method.value
        elif kind is Kind.ALIAS and name.isupper():
            described["kind"] = SymbolKind.Constant.value
        if flags & Flag.DEPRECATED:
            described.update({"tags": [tag]} if has_tags else {"deprecated": True})
        return described

    return describe


@handler(needs_index=False, document_symbol_provider=True)
def document_symbols(request: Request, _: types.DocumentSymbolParams) -> Job[list[Json]]:
    from c3ls.ide.reading.symbols import document_symbols, flattened

    entries = yield from document_symbols(request.file)
    describe, uri = describer(request.client, "textDocument.documentSymbol"), request.uri()
    is_tree = request.client.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")
    symbols: list[Json] = []
    children_of: dict[int, list[Json]] = {}
    for count, (entry, owner) in enumerate(flattened(entries), 1):
        symbol = describe(entry.name, entry.kind, entry.flags)
        whole = request.json_range(entry.start, entry.end)
        if is_tree:
            symbol["range"], symbol["selectionRange"] = whole, request.json_range(entry.name_start, entry.name_end)
            if entry.detail:
                symbol["detail"] = entry.detail
            if entry.children:
                symbol["children"] = children_of[id(entry)] = []
        else:
            symbol["location"] = {"uri": uri, "range": whole}
            if owner:
                symbol["containerName"] = owner.name
        (children_of[id(owner)] if is_tree and owner else symbols).append(symbol)
        if not count % _SYMBOLS_PER_PAUSE:
            yield
    return symbols


@handler(workspace_symbol_provider=True)
def workspace_symbols(request: Request, params: types.WorkspaceSymbolParams) -> Job[list[Json]]:
    from c3ls.ide.navigation.workspace_symbols import workspace_symbols

    matches = yield from workspace_symbols((yield from request.all_files()), params.query)
    describe = describer(request.client, "workspace.symbol")
    symbols = []
    for label, symbol in matches:
        location = {"uri": request.uri(symbol.file), "range": request.json_range(*symbol.span, symbol.file)}
        symbols.append(describe(label, symbol.kind, symbol.flags) | {"location": location})
        if symbol.kind is not Kind.MODULE:
            symbols[-1]["containerName"] = symbol.module
        yield
    return symbols
