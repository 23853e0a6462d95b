"""Completion, with documentation on resolve."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lsprotocol import types

from c3ls.index.summary import Flag, Kind
from c3ls.server.client import Client
from c3ls.server.request import Json, Request, handles

if TYPE_CHECKING:
    from c3ls.ide.completion import Completions
    from c3ls.ide.completion.offers import Offer
    from c3ls.ide.completion.presenting import Entry

_Icon = types.CompletionItemKind
_SYMBOL_ICONS = {
    **dict.fromkeys((Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT), _Icon.Struct),
    **dict.fromkeys((Kind.ENUM, Kind.CONSTDEF, Kind.FAULT_TYPE), _Icon.Enum),
    **dict.fromkeys((Kind.TYPEDEF, Kind.TYPE_ALIAS), _Icon.Class),
    **dict.fromkeys((Kind.FUNCTION, Kind.MACRO), _Icon.Function),
    **dict.fromkeys((Kind.CONSTANT, Kind.FAULT), _Icon.Constant),
    **dict.fromkeys((Kind.ALIAS, Kind.LABEL), _Icon.Reference),
    Kind.INTERFACE: _Icon.Interface,
    Kind.ATTRIBUTE: _Icon.Property,
    Kind.FIELD: _Icon.Field,
    Kind.ENUM_VALUE: _Icon.EnumMember,
}
_FORM_ICONS = {
    "MODULE": _Icon.Module,
    "INTRINSIC": _Icon.Function,
    "PROPERTY": _Icon.Property,
    "ATTRIBUTE": _Icon.Property,
    "GENERIC_PARAMETER": _Icon.TypeParameter,
    "WORD": _Icon.Text,
}
# For clients that know only the protocol's first kinds.
_OLDER_ICONS = {
    _Icon.Struct: _Icon.Class,
    _Icon.Constant: _Icon.Value,
    _Icon.EnumMember: _Icon.Value,
    _Icon.TypeParameter: _Icon.Class,
}
_ITEM = "textDocument.completion.completionItem."
# An item's `data` is its list's number times this, plus its position.
_LIST_STRIDE = 1000
_list_numbers = count(1)
_last_lists: WeakKeyDictionary[Client, tuple[int, Completions]] = WeakKeyDictionary()


@handles(
    types.TEXT_DOCUMENT_COMPLETION,
    completion_provider={"triggerCharacters": [".", ":", "@", "$", "#"], "resolveProvider": True},
)
def completion(request: Request, params: types.CompletionParams) -> Json:
    from c3ls.ide.completion import complete
    from c3ls.ide.completion.offers import Options

    client, settings, offset = request.client, request.settings, request.offset(params.position)
    options = Options(settings.call_snippets and client.supports(_ITEM + "snippetSupport"), settings.auto_import)
    trigger = (params.context and params.context.trigger_character) or ""
    found = complete(request.program, request.file, offset, options, trigger)
    number = next(_list_numbers)
    _last_lists[client] = number, found
    writer = _ItemWriter(request, found, offset)
    items = [writer.item(entry, index, number * _LIST_STRIDE + index) for index, entry in enumerate(found.entries)]
    defaults = {"itemDefaults": {"editRange": writer.ranges.get("range", writer.ranges)}} if writer.shares_range else {}
    return {"isIncomplete": found.is_incomplete, "items": items} | defaults


class _ItemWriter:
    def __init__(self, request: Request, found: Completions, offset: int) -> None:
        client = request.client
        self.request, self.start = request, found.start
        self.ranges = {"range": request.json_range(found.start, offset)}
        if client.supports(_ITEM + "insertReplaceSupport"):
            self.ranges = {"insert": self.ranges["range"], "replace": request.json_range(found.start, found.end)}
        self.shares_range = "editRange" in client.capability("textDocument.completion.completionList.itemDefaults", [])
        self.icons = client.capability("textDocument.completion.completionItemKind.valueSet", [])
        self.has_label_details = client.supports(_ITEM + "labelDetailsSupport")
        self.deprecation: Json = {}
        if types.CompletionItemTag.Deprecated in client.capability(_ITEM + "tagSupport.valueSet", []):
            self.deprecation = {"tags": [types.CompletionItemTag.Deprecated.value]}
        elif client.supports(_ITEM + "deprecatedSupport"):
            self.deprecation = {"deprecated": True}

    def item(self, entry: Entry, index: int, data: int) -> Json:
        offer, text, edit = entry.offer, entry.text, entry.import_edit
        icon = _icon(offer)
        icon = icon if icon in self.icons else _OLDER_ICONS.get(icon, icon)
        item: Json = {"label": entry.label, "kind": icon.value, "sortText": f"{index:03}", "data": data}
        if entry.label != offer.name:
            item["filterText"] = offer.name
        if entry.detail:
            item["detail"] = entry.detail
        if self.has_label_details and (entry.summary or edit):
            notes = {"detail": f" (import {offer.missing_import})" if edit else "", "description": entry.summary}
            item["labelDetails"] = {name: note for name, note in notes.items() if note}
        if edit is not None and edit.start == self.start:
            # Two edits may not start at one place.
            text = edit.text + text
        elif edit is not None:
            item["additionalTextEdits"] = [self.request.text_edit(edit)]
        if entry.is_snippet:
            item["insertTextFormat"] = types.InsertTextFormat.Snippet.value
        if not self.shares_range:
            item["textEdit"] = {"newText": text, **self.ranges}
        elif text != entry.label:
            item["textEditText"] = text
        return item | self.deprecation if entry.is_deprecated else item


def _icon(offer: Offer) -> _Icon:
    if offer.symbol is None:
        return _FORM_ICONS.get(offer.form.name, _Icon.Keyword)
    return _Icon.Method if offer.symbol.flags & Flag.METHOD else _SYMBOL_ICONS.get(offer.symbol.kind, _Icon.Variable)


@handles(types.COMPLETION_ITEM_RESOLVE, needs_index=False)
def resolve(request: Request, item: types.CompletionItem) -> types.CompletionItem:
    """An item of an older list is no longer shown, and comes back as it is."""
    from c3ls.ide.completion.presenting import documentation

    number, found = _last_lists.get(request.client, (0, None))
    index = item.data - number * _LIST_STRIDE if isinstance(item.data, int) else -1
    if found is not None and 0 <= index < len(found.entries):
        formats = request.client.capability(_ITEM + "documentationFormat", [])
        kind = types.MarkupKind.Markdown if "markdown" in formats else types.MarkupKind.PlainText
        if text := documentation(found.world, found.entries[index].offer, is_markdown="markdown" in formats):
            item.documentation = types.MarkupContent(kind, text) if formats else text
    return item
