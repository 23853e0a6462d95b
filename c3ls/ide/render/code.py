"""Declarations as C3 text: what their authors wrote, tidied, with generic arguments filled in."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.render.excerpts import QUOTED, one_line, shortened
from c3ls.ide.render.types import can_show, is_filled, show_arguments, show_type, show_value
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import UNKNOWN, Bindings, Named, Type
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.queries.signatures import receiver_type
from c3ls.syntax.nodes import attributes_of, parts
from c3ls.syntax.spelling import is_type_variable

_LINE_WIDTH = 100
_LONGEST_VALUE = 100
_LONGEST_LINE = 400
_MEMBERS_SHOWN = 24
_DEEPEST_MEMBER = 4
_NAME = re.compile(rf"{QUOTED} | (?:::|[$#@.])?\w+", re.VERBOSE)
# `Type *name` would come out as `Type * name`.
_SPACE_BEFORE_STARS = re.compile(r" (?=\*+$)")
_CALLABLE_KEYWORD = re.compile(rb".*\b(?=(?:fn|macro)\s)", re.DOTALL)
_PARENTHESIS = re.compile(rf"{QUOTED} | //[^\n]* | [()]".encode(), re.VERBOSE)
_KEYWORDS = {
    Kind.MODULE: "module",
    Kind.STRUCT: "struct",
    Kind.UNION: "union",
    Kind.BITSTRUCT: "bitstruct",
    Kind.ENUM: "enum",
    Kind.CONSTDEF: "constdef",
    Kind.FAULT_TYPE: "fault",
    Kind.INTERFACE: "interface",
}


class SignatureText(NamedTuple):
    label: str
    # Where each stands in the label, in characters. They pair up with `signature_of(...).parameters`, `self` too.
    parameters: list[tuple[int, int]]
    block: tuple[int, int] | None = None  # a macro's trailing-body parameter


class _Reader:
    """Reads pieces of one symbol's item."""

    def __init__(self, db: Database, symbol: Symbol, bindings: Bindings) -> None:
        self.source = symbol.item.text
        self.arguments = {name: show_value(db, value) for name, value in bindings if is_filled(value)}

    def between(self, start: int, end: int, limit: int = _LONGEST_LINE) -> str:
        text = one_line(self.source[start : min(end, start + 8 * limit)].decode(errors="replace"))
        if self.arguments:
            text = _NAME.sub(lambda match: self.arguments.get(match[0], match[0]), text)
        return shortened(text, limit)

    def text(self, node: Node | None, limit: int = _LONGEST_LINE) -> str:
        return "" if node is None else self.between(node.start_byte, node.end_byte, limit)

    def field(self, node: Node, name: str) -> str:
        return self.text(node.child_by_field_name(name))


def detail(db: Database, symbol: Symbol, bindings: Bindings = (), type_: Type = UNKNOWN) -> str:
    """One line for a list: a signature, a type, or a type's kind and name. Give `type_` for a local."""
    kind = symbol.kind
    if kind in CALLABLE_KINDS and (span := _head_span(symbol)):
        return _Reader(db, symbol, bindings).between(*span)
    if kind in _KEYWORDS:
        return f"{_KEYWORDS[kind]} {symbol.name}"
    if kind in (Kind.GLOBAL, Kind.CONSTANT, Kind.FIELD, Kind.ENUM_VALUE, Kind.FAULT) and not can_show(type_):
        type_ = value_of(db, symbol, bindings).type
    if kind >= Kind.GLOBAL:
        return show_type(db, type_) if can_show(type_) else ""
    return declaration(db, symbol, bindings).partition("\n")[0]


def _head_span(symbol: Symbol) -> tuple[int, int] | None:
    """From `fn` to the closing parenthesis, found with no tree: parsing each body would slow a long list."""
    text, depth = symbol.item.text, 0
    keyword = _CALLABLE_KEYWORD.match(text, max(symbol.start - _LONGEST_LINE, 0), symbol.start)
    for match in _PARENTHESIS.finditer(text, symbol.start, symbol.item.header or len(text)):
        depth += (match[0] == b"(") - (match[0] == b")")
        if keyword and not depth and match[0] == b")":
            return keyword.end(), match.end()
    return None


def signature(db: Database, symbol: Symbol, bindings: Bindings = ()) -> SignatureText:
    """Of a function, macro, function type's alias, attribute or trailing-body parameter."""
    head, parameters, block = _signature_parts(db, symbol, bindings)
    label, spans = head + "(", list[tuple[int, int]]()
    for parameter in parameters:
        label += ", " if spans else ""
        spans.append((len(label), len(label) + len(parameter)))
        label += parameter
    if not block:
        return SignatureText(label + ")", spans)
    return SignatureText(f"{label}; {block})", spans, (len(label) + 2, len(label) + 2 + len(block)))


def _signature_parts(db: Database, symbol: Symbol, bindings: Bindings) -> tuple[str, list[str], str]:
    node, reader = symbol.node(), _Reader(db, symbol, bindings)
    if node is not None and symbol.kind is Kind.TYPE_ALIAS:
        node = node.child_by_field_name("value")
    if node is None:
        return symbol.name, [], ""
    keyword = {Kind.MACRO: "macro", Kind.FUNCTION: "fn", Kind.TYPE_ALIAS: "fn"}.get(symbol.kind, "")
    name = symbol.name
    if symbol.flags & Flag.METHOD:
        owner = symbol.parent.name if symbol.parent else reader.field(node, "receiver")
        receiver = receiver_type(db, symbol, bindings) if reader.arguments else UNKNOWN
        is_instance = isinstance(receiver, Named) and receiver.bindings
        name = f"{show_type(db, receiver) if is_instance else owner}.{name}"
    head = " ".join(filter(None, (keyword, reader.field(node, "return_type"), name)))
    listed = node.child_by_field_name("parameters")
    if listed is None:
        return head, [], ""
    written = [reader.text(each) for each in listed.named_children if each.type == "parameter"]
    return head, written, reader.field(listed, "block")


def declaration(db: Database, symbol: Symbol, bindings: Bindings = (), type_: Type = UNKNOWN) -> str:
    """Without its body, unless that lists members. `type_` fills in for a variable that was declared with none."""
    node, kind = symbol.node(), symbol.kind
    if node is None or node.is_error or kind in (Kind.GENERIC_PARAMETER, Kind.LABEL):
        return symbol.name + (":" if kind is Kind.LABEL else "")
    reader = _Reader(db, symbol, bindings)
    if kind in CALLABLE_KINDS:
        return _callable(db, symbol, bindings, node, reader)
    if node.child_by_field_name("body") is not None and kind is not Kind.LOCAL:
        instance = show_arguments(db, bindings) if reader.arguments and symbol.parent is None else ""
        return "\n".join(_record(reader, node, instance, 0))
    if kind is Kind.ENUM_VALUE and symbol.parent is not None:
        return f"{symbol.parent.name}.{reader.text(node)}"
    if kind is Kind.FAULT:
        return f"faultdef {reader.text(node)}"
    if kind >= Kind.GLOBAL:
        return _variable(db, symbol, node, reader, type_)
    generics = node.child_by_field_name("generics")
    if generics is not None and reader.arguments:
        head = reader.between(node.start_byte, generics.start_byte) + show_arguments(db, bindings)
        return f"{head} {reader.between(generics.end_byte, node.end_byte)}".rstrip("; ")
    return reader.text(node).rstrip("; ")


def _callable(db: Database, symbol: Symbol, bindings: Bindings, node: Node, reader: _Reader) -> str:
    head, parameters, block = _signature_parts(db, symbol, bindings)
    if node.child_by_field_name("extern") is not None:
        head = "extern " + head
    modifiers = ["" if reader.arguments else reader.field(node, "generics"), *map(reader.text, attributes_of(node))]
    tail = " ".join([")", *filter(None, modifiers)])
    listed = ", ".join(parameters) + (f"; {block}" if block else "")
    if len(head) + len(listed) >= _LINE_WIDTH and len(parameters) > 1:
        listed = "\n    " + ",\n    ".join(parameters) + (f";\n    {block}" if block else "") + "\n"
    return f"{head}({listed}{tail}"


def _record(reader: _Reader, node: Node, instance: str, depth: int) -> Iterator[str]:
    body, name = node.child_by_field_name("body"), node.child_by_field_name("name")
    if body is None:
        yield reader.text(node, _LINE_WIDTH) + ("," if node.type == "enum_constant" else "")
        return
    head = reader.between(node.start_byte, body.start_byte)
    if instance and name is not None:
        generics = node.child_by_field_name("generics") or body
        around = ((name.end_byte, generics.start_byte), (generics.end_byte, body.start_byte))
        first = reader.between(node.start_byte, name.end_byte) + instance
        head = " ".join(filter(None, (first, *(reader.between(*span) for span in around))))
    members = [each for each in parts(body) if each.type != "doc_comment"]
    if not members or depth >= _DEEPEST_MEMBER:
        yield head + (" { … }" if members else " {}")
        return
    yield head + " {"
    for member in members[:_MEMBERS_SHOWN]:
        yield from ("    " + line for line in _record(reader, member, "", depth + 1))
    if len(members) > _MEMBERS_SHOWN:
        yield f"    // and {len(members) - _MEMBERS_SHOWN} more"
    yield "}"


def _variable(db: Database, symbol: Symbol, node: Node, reader: _Reader, type_: Type) -> str:
    if node.type == "type":  # a lone `$Type` parameter
        return reader.text(node.parent)
    if node.type == "trailing_block_param":
        return reader.text(node)
    holder = (node.parent or node) if node.type == "local_decl_after_type" else node
    written = _SPACE_BEFORE_STARS.sub("", reader.field(holder, "type"))
    inferred = show_type(db, type_) if can_show(type_) else ""
    if is_type_variable(symbol.name):
        return f"var {symbol.name}" + (f" = {inferred}" if inferred else "")
    name = symbol.name
    if node.child_by_field_name("variadic") is not None:
        return reader.text(node)
    is_reference = node.child_by_field_name("reference") is not None
    # What is written may leave the length open, or compute the type.
    if inferred and (not written or is_reference or "*]" in written or "*>]" in written or "$" in written):
        written = inferred if "$" not in inferred or not written else written
    elif is_reference:
        name = "&" + name
    is_constant = symbol.kind is Kind.CONSTANT or bool(symbol.flags & Flag.CONSTANT)
    words = [reader.field(holder, field) for field in ("extern", "storage", "inline")]
    words += ["const" if is_constant else "var" if not written and node.type == "var_decl" else "", written, name]
    if node.type == "bitstruct_def" and (first := reader.field(node, "start")):
        words += [":", "..".join(filter(None, (first, reader.field(node, "end"))))]
    words += ["" if reader.arguments else reader.field(node, "generics"), *map(reader.text, attributes_of(node))]
    shows_value = is_constant or symbol.kind in (Kind.PARAMETER, Kind.GLOBAL) or name.startswith("$")
    if shows_value and (value := reader.text(node.child_by_field_name("value"), _LONGEST_VALUE)):
        words += ["=", value]
    return " ".join(filter(None, words))
