"""The outline of one file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.common.item_cache import HUGE_ITEM_BYTES, ItemCache
from c3ls.ide.render.excerpts import one_line, shortened
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind, attribute_flags, doc_flags
from c3ls.jobs import Job
from c3ls.syntax.nodes import parts
from c3ls.syntax.parsed import Parsed

# Members below this depth are left out, since no client could decode the reply.
_DEEPEST_MEMBER = 32
_LONGEST_DETAIL = 120
_ENTRIES_PER_PAUSE = 500
_MEMBER_KINDS = {
    "struct_member_declaration": Kind.FIELD,
    "bitstruct_def": Kind.FIELD,
    "enum_param_declaration": Kind.FIELD,
    "inner_struct": Kind.FIELD,
    "inner_bitstruct": Kind.FIELD,
    "enum_constant": Kind.ENUM_VALUE,
    "func_declaration": Kind.FUNCTION,
}


class Outline(NamedTuple):
    name: str
    detail: str
    kind: Kind
    flags: int
    start: int
    end: int
    name_start: int
    name_end: int
    children: tuple[Outline, ...] = ()

    def shifted(self, by: int) -> Outline:
        name, detail, kind, flags, start, end, name_start, name_end, children = self
        if children:
            children = tuple([child.shifted(by) for child in children])
        return Outline(name, detail, kind, flags, start + by, end + by, name_start + by, name_end + by, children)


def document_symbols(file: SourceFile) -> Job[list[Outline]]:
    """In a file with several `module` lines, each holds the declarations of its section."""
    entries: list[Outline] = []
    for count, (item, outlines) in enumerate((yield from _OUTLINES.results(file)), 1):
        for outline in outlines:
            entries.append(outline.shifted(item.start))
        if not count % _ENTRIES_PER_PAUSE:
            yield
    modules = [index for index, entry in enumerate(entries) if entry.kind is Kind.MODULE]
    if len(modules) < 2:
        return entries
    sections = [
        entries[first]._replace(end=entries[last - 1].end, children=tuple(entries[first + 1 : last]))
        for first, last in zip(modules, [*modules[1:], len(entries)], strict=True)
    ]
    return entries[: modules[0]] + sections


def flattened(entries: Iterable[Outline], owner: Outline | None = None) -> Iterator[tuple[Outline, Outline | None]]:
    """Each entry with the one that holds it, which comes before it."""
    for entry in entries:
        yield entry, owner
        if entry.children:
            yield from flattened(entry.children, entry)


def _item_outlines(item: Item) -> tuple[Outline, ...]:
    return tuple(outline_of(symbol) for symbol in item.symbols if symbol.kind not in (Kind.IMPORT, Kind.INCLUDE))


_OUTLINES = ItemCache(_item_outlines)


def outline_of(symbol: Symbol) -> Outline:
    item = symbol.item
    node = symbol.node() if len(item.text) < HUGE_ITEM_BYTES else None
    name, span = symbol.name, (symbol.start, symbol.start + len(symbol.name))
    if node is None or node.is_error or node.child_by_field_name("name") is None:
        # The header alone named it; its body is past repair, or too large.
        name = f"{symbol.receiver}.{name}" if symbol.receiver else name
        end = len(item.text.rstrip()) if symbol is item.symbols[-1] else span[1]
        return Outline(name, "", symbol.kind, symbol.flags, span[0], max(end, span[1]), *span)
    parsed = item.parsed
    if receiver := _field_text(parsed, node, "receiver"):
        name = f"{receiver}.{name}"
    children = () if symbol.kind in CALLABLE_KINDS else _members(parsed, node, 1)
    start, end = min(node.start_byte, span[0]), max(node.end_byte, span[1])
    return Outline(name, _detail(parsed, node), symbol.kind, symbol.flags, start, end, *span, children)


def _members(parsed: Parsed, owner: Node, depth: int) -> tuple[Outline, ...]:
    body = owner.child_by_field_name("body")
    if body is None or depth > _DEEPEST_MEMBER:
        return ()
    associated = owner.child_by_field_name("parameters")
    found: list[Outline] = []
    documented = 0
    for node in (*(parts(associated) if associated else ()), *parts(body)):
        if (kind := _MEMBER_KINDS.get(node.type)) is not None:
            flags = documented | attribute_flags(node, parsed.chars) | (Flag.METHOD if kind is Kind.FUNCTION else 0)
            detail, children = _detail(parsed, node), _members(parsed, node, depth + 1)
            start, end = node.byte_range
            # An anonymous struct or union goes by its keyword.
            for name in node.children_by_field_name("name") or node.children_by_field_name("keyword"):
                if spelt := parsed.text_of(name):
                    found.append(
                        Outline(spelt, detail, kind, flags, start, end, name.start_byte, name.end_byte, children)
                    )
        documented = doc_flags(node, parsed.chars) if node.type == "doc_comment" else 0
    return tuple(found)


def _detail(parsed: Parsed, node: Node) -> str:
    form = node.type
    if form in ("func_declaration", "func_definition", "macro_declaration"):
        words = ["macro" if form == "macro_declaration" else "fn", _field_text(parsed, node, "return_type")]
        detail = " ".join(filter(None, words)) + _field_text(parsed, node, "parameters")
    elif form == "module":
        detail = _field_text(parsed, node, "attributes")
    elif form in ("inner_struct", "inner_bitstruct") and node.child_by_field_name("name") is not None:
        detail = _field_text(parsed, node, "keyword")
    elif form in ("define_declaration", "enum_constant"):
        detail = _field_text(parsed, node, "value")
    else:
        detail = _field_text(parsed, node, "type")
    return shortened(detail, _LONGEST_DETAIL)


def _field_text(parsed: Parsed, node: Node, field: str) -> str:
    child = node.child_by_field_name(field)
    if child is None:
        return ""
    text = parsed.text_of(child)
    return one_line(text) if "\n" in text or "  " in text else text
