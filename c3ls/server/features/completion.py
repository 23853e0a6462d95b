"""Completion, with documentation on resolve."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lsprotocol import types

from c3ls.index.summary import Flag, Kind
from c3ls.server.client import Client
from c3ls.server.request import Json, Request, handler

if TYPE_CHECKING:
    from c3ls.ide.completion import CompletionList
    from c3ls.ide.completion.item import CompletionItem
    from c3ls.ide.completion.rendering import RenderedItem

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
_KIND_ICONS = {
    "MODULE": _Icon.Module,
    "INTRINSIC": _Icon.Function,
    "PROPERTY": _Icon.Property,
    "ATTRIBUTE": _Icon.Property,
    "GENERIC_PARAMETER": _Icon.TypeParameter,
    "SNIPPET": _Icon.Snippet,
    "WORD": _Icon.Text,
}
# For clients that know only the protocol's first kinds.
_OLDER_ICONS = {
    _Icon.Struct: _Icon.Class,
    _Icon.Constant: _Icon.Value,
    _Icon.EnumMember: _Icon.Value,
    _Icon.TypeParameter: _Icon.Class,
}
_FOLLOW_UP_COMMANDS = {
    "SIGNATURE_HELP": "editor.action.triggerParameterHints",
    "COMPLETION": "editor.action.triggerSuggest",
}
_ITEM = "textDocument.completion.completionItem."
# An item's `data` is its list's number times this, plus its position.
_LIST_STRIDE = 1000
_list_numbers = count(1)
_last_lists: WeakKeyDictionary[Client, tuple[int, CompletionList]] = WeakKeyDictionary()


@handler(
    completion_provider={"triggerCharacters": [".", ":", "@", "$", "#", " ", "*"], "resolveProvider": True},
)
def completion(request: Request, params: types.CompletionParams) -> Json:
    from c3ls.ide.completion import complete
    from c3ls.ide.completion.context import CompletionOptions

    client, settings, offset = request.client, request.settings, request.offset(params.position)
    snippets = client.supports(_ITEM + "snippetSupport")
    options = CompletionOptions(snippets, settings.call_snippets, settings.auto_import, settings.argument_placeholders)
    trigger = (params.context and params.context.trigger_character) or ""
    found = complete(request.program, request.file, offset, options, trigger)
    number = next(_list_numbers)
    _last_lists[client] = number, found
    writer = _ItemWriter(request, found, offset)
    items = [writer.item(each, index, number * _LIST_STRIDE + index) for index, each in enumerate(found.items)]
    defaults = {"itemDefaults": {"editRange": writer.ranges.get("range", writer.ranges)}} if writer.shares_range else {}
    return {"isIncomplete": found.is_incomplete, "items": items} | defaults


class _ItemWriter:
    def __init__(self, request: Request, found: CompletionList, offset: int) -> None:
        client = request.client
        self.request, self.start = request, found.start
        self.ranges = {"range": request.json_range(found.start, offset)}
        if client.supports(_ITEM + "insertReplaceSupport"):
            self.ranges = {"insert": self.ranges["range"], "replace": request.json_range(found.start, found.end)}
        self.shares_range = "editRange" in client.capability("textDocument.completion.completionList.itemDefaults", [])
        self.icons = client.capability("textDocument.completion.completionItemKind.valueSet", [])
        self.has_label_details = client.supports(_ITEM + "labelDetailsSupport")
        self.commands = client.capability("experimental.commands.commands", [])
        self.deprecation: Json = {}
        if types.CompletionItemTag.Deprecated in client.capability(_ITEM + "tagSupport.valueSet", []):
            self.deprecation = {"tags": [types.CompletionItemTag.Deprecated.value]}
        elif client.supports(_ITEM + "deprecatedSupport"):
            self.deprecation = {"deprecated": True}

    def item(self, rendered: RenderedItem, index: int, data: int) -> Json:
        source, text, edits = rendered.item, rendered.text, rendered.import_edits
        icon = _icon(source)
        icon = icon if icon in self.icons else _OLDER_ICONS.get(icon, icon)
        item: Json = {"label": rendered.label, "kind": icon.value, "sortText": f"{index:03}", "data": data}
        if rendered.label != source.name:
            item["filterText"] = source.name
        if rendered.detail:
            item["detail"] = rendered.detail
        if self.has_label_details and (rendered.summary or edits):
            notes = {"detail": f" (import {source.missing_import})" if edits else "", "description": rendered.summary}
            item["labelDetails"] = {name: note for name, note in notes.items() if note}
        # Two edits may not start at one place.
        text = "".join(each.text for each in edits if each.start == self.start) + text
        if apart := [self.request.text_edit(each) for each in edits if each.start != self.start]:
            item["additionalTextEdits"] = apart
        if rendered.is_snippet:
            item["insertTextFormat"] = types.InsertTextFormat.Snippet.value
        if rendered.follow_up and (command := _FOLLOW_UP_COMMANDS[rendered.follow_up.name]) in self.commands:
            item["command"] = {"title": "Continue", "command": command}
        if not self.shares_range:
            item["textEdit"] = {"newText": text, **self.ranges}
        elif text != rendered.label:
            item["textEditText"] = text
        return item | self.deprecation if rendered.is_deprecated else item


def _icon(source: CompletionItem) -> _Icon:
    if source.symbol is None:
        return _KIND_ICONS.get(source.kind.name, _Icon.Keyword)
    return _Icon.Method if source.symbol.flags & Flag.METHOD else _SYMBOL_ICONS.get(source.symbol.kind, _Icon.Variable)


@handler(needs_index=False)
def resolve(request: Request, item: types.CompletionItem) -> types.CompletionItem:
    """An item of an older list is no longer shown, and comes back as it is."""
    from c3ls.ide.completion.rendering import documentation

    number, found = _last_lists.get(request.client, (0, None))
    index = item.data - number * _LIST_STRIDE if isinstance(item.data, int) else -1
    if found is not None and 0 <= index < len(found.items):
        kind = request.client.markup_kind(_ITEM + "documentationFormat")
        if text := documentation(found.db, found.items[index].item, is_markdown=kind == "markdown"):
            item.documentation = types.MarkupContent(types.MarkupKind(kind), text) if kind else text
    return item
