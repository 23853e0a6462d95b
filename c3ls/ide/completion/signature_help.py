"""The signature of the call, initializer, attribute, generic instance or `$` form whose arguments hold the cursor."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.completion.cursor import Cursor, cursor_at
from c3ls.ide.completion.cursor_analysis import read_draft
from c3ls.ide.completion.expected_tokens import ExpectedTokens
from c3ls.ide.render import code
from c3ls.ide.render.docs import Doc, Note, doc_of
from c3ls.ide.render.help import word_help
from c3ls.ide.render.types import can_show, show_type
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.types import Array, Named, Type, Vector, is_kind, unwrap
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import active_fields, flattened, value_of
from c3ls.semantics.resolve.generics import generic_names
from c3ls.syntax.nodes import holders, parts

_FORM = re.compile(rb"(\$\w+)\s*\(")
# The parameters of each `$` form. One that ends in `...` takes the remaining arguments.
_FORMS = {
    **dict.fromkeys(("$and", "$or"), ("conditions...",)),
    **dict.fromkeys(("$alignof", "$extnameof", "$nameof", "$offsetof", "$qnameof"), ("name",)),
    **dict.fromkeys(
        ("$is_const", "$kindof", "$reflect", "$sizeof", "$stringify", "$typeof", "$Typeof"), ("expression",)
    ),
    **dict.fromkeys(("$eval", "$evaltype"), ("String name",)),
    **dict.fromkeys(("$feat", "$feature"), ("FEATURE",)),
    **dict.fromkeys(("$typefrom", "$Typefrom"), ("type",)),
    "$append": ("list", "elements..."),
    "$assignable": ("expression", "Type"),
    "$concat": ("values...",),
    "$defined": ("expressions...",),
    "$embed": ("String path", "max_length"),
    "$exec": ("String command", "arguments", "String stdin"),
    "$expand": ("String code",),
    "$include": ("String path",),
}
# A constant slice: `[start:length]` or `[first..last]`.
_CONSTANT_SLICE = re.compile(rb"\[\s*(\d{0,6})\s*(:|\.\.)\s*(\d{1,6})\s*\]\Z")
_BLOCKS = ("compound_stmt", "expr_block")


class ParameterInfo(NamedTuple):
    """A parameter's span in the label, in characters, and its `@param` text."""

    start: int
    end: int
    doc: str


class SignatureHelp(NamedTuple):
    label: str
    parameters: list[ParameterInfo]
    active: int | None  # None when the argument has no parameter
    doc: Doc


def signature_help(program: Program, file: SourceFile, offset: int) -> SignatureHelp | None:
    """Only the text before the cursor is read: a list is open there if the repair has to close it."""
    cursor = cursor_at(file, offset, program.version)
    if cursor is None:
        return None
    text = cursor.text_before(cursor.code_end)
    tokens = ExpectedTokens(text, program.version, may_start_statement=False)
    # An argument that is yet to be typed gets a stand-in, which the analysis pairs with its parameter.
    text += b" 0" if tokens.accepts_value else b" q" if tokens.accepts(b"q)") else b""
    text = text.rstrip()
    if not text:
        return None
    # A contract is read only together with its declaration.
    close = cursor.item.text.find(b"*>", cursor.offset) if tokens.is_in_doc else -1
    rest = cursor.item.text[close:] if close >= 0 else b""
    _, analysis, root = read_draft(program, cursor.item, text + b"\n" + rest, text.rfind(b"\n") + 1)
    db = analysis.db
    for listed in _open_nodes(root, text):
        position = sum(child.type == "," for child in listed.children)
        if listed.type == "call_invocation":
            call = next((each for each in analysis.calls if each.start == listed.start_byte), None)
            if call is not None:
                return _of_call(analysis, call, listed, cursor)
            return _of_form(db, text, listed.parent or listed, position)
        if listed.type in ("attribute", "generic_arguments"):
            symbol = _named_before(analysis, listed)
            describe = _of_attribute if listed.type == "attribute" else _of_generic
            return None if symbol is None else describe(db, symbol, position)
        if listed.type == "initializer_list":
            found = _of_initializer(db, analysis.expected_type_of(listed), listed, position, text)
        else:
            found = _of_form(db, text, listed, position)
        if found is not None:
            return found
    return None


def _open_nodes(root: Node, text: bytes) -> Iterator[Node]:
    """The nodes that the text leaves unclosed, from the innermost out to the nearest block."""
    last = root.descendant_for_byte_range(len(text) - 1, len(text)) or root
    while last.is_extra and last.start_byte < len(text) and (text := text[: last.start_byte].rstrip()):
        last = root.descendant_for_byte_range(len(text) - 1, len(text)) or root
    for node in (last, *holders(root, last)):
        closer = node.child(node.child_count - 1) if node.child_count else None
        is_open = closer is not None and not closer.is_named and closer.start_byte == closer.end_byte
        if is_open and node.type in _BLOCKS:
            return
        if is_open:
            yield node


def _named_before(analysis: Analysis, listed: Node) -> Symbol | None:
    name = listed.child_by_field_name("name") if listed.type == "attribute" else listed.prev_named_sibling
    ending = (each for each in analysis.references.values() if name is not None and each.end == name.end_byte)
    return next((each.symbol for each in ending), None)


def _of_call(analysis: Analysis, call: Call, invocation: Node, cursor: Cursor) -> SignatureHelp | None:
    if call.callee is None:
        return None
    parameters, block, doc = call.signature.parameters, call.signature.block, doc_of(call.callee)
    text = code.signature(analysis.db, call.callee, call.bindings)
    names = [each.symbol.name or ("..." if each.is_variadic else "") for each in parameters]
    infos = [
        ParameterInfo(*span, _parameter_doc(doc, name)) for span, name in zip(text.parameters, names, strict=False)
    ]
    first = int(call.has_receiver and bool(infos))
    if any(child.type == ";" for child in invocation.children):
        if block is None or text.block is None:
            return None
        active: int | None = len(infos)
    else:
        active = _active_parameter(call, cursor)
        if active is None:
            active = _position_after_splat(analysis, call, invocation, cursor.item.text)
    infos += [ParameterInfo(*text.block, "")] if text.block else []
    return SignatureHelp(text.label, infos[first:], None if active is None or active < first else active - first, doc)


def _active_parameter(call: Call, cursor: Cursor) -> int | None:
    parameters = call.signature.parameters
    if not call.arguments:
        return None
    *earlier, last = call.arguments
    word = cursor.item.text[cursor.start : cursor.end].decode()
    named = [index for index, each in enumerate(parameters) if word and each.symbol.name == word]
    if named and last.start == cursor.start and cursor.line_after.startswith(b":"):
        return named[0]
    if not last.is_named and any(each.is_named for each in earlier):
        # After a named argument this one needs a name too, of a parameter not yet given.
        given = [each.parameter for each in earlier]
        left = [i for i, each in enumerate(parameters) if i >= call.has_receiver and each not in given]
        return min(left, key=lambda index: not parameters[index].symbol.name.startswith(word), default=None)
    return next((index for index, each in enumerate(parameters) if each is last.parameter), None)


def _position_after_splat(analysis: Analysis, call: Call, invocation: Node, text: bytes) -> int | None:
    """A splat of known length fills that many parameters."""
    position, parameters = int(call.has_receiver), call.signature.parameters
    if not parameters or any(each.is_named for each in call.arguments):
        return None
    for argument in parts(invocation)[:-1]:
        value = argument.child_by_field_name("value") if argument.type == "splat" else None
        length = 1 if value is None else _splat_length(analysis, value, text)
        if length is None:
            return None
        position += length
    variadic = next((index for index, each in enumerate(parameters) if each.is_variadic), None)
    if variadic is not None:
        return min(position, variadic)
    return position if position < len(parameters) else None


def _splat_length(analysis: Analysis, value: Node, text: bytes) -> int | None:
    if (bounds := _CONSTANT_SLICE.search(text, value.start_byte, value.end_byte)) is not None:
        return int(bounds[3]) if bounds[2] == b":" else max(int(bounds[3]) - int(bounds[1] or 0) + 1, 0)
    type_ = flattened(analysis.db, unwrap(analysis.type_of(value)))
    if isinstance(type_, Named) and type_.symbol.kind is Kind.STRUCT:
        return len(active_fields(analysis.db, type_))
    return type_.length if isinstance(type_, Array | Vector) and isinstance(type_.length, int) else None


def _of_initializer(db: Database, owner: Type, listed: Node, position: int, text: bytes) -> SignatureHelp | None:
    record = flattened(db, unwrap(owner))
    if not isinstance(record, Named) or not is_kind(record, Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT):
        return None
    fields = _fields(db, record)
    elements = parts(listed)
    active: int | None = position
    if any(each.type in ("designator", "splat") for each in elements):
        step = elements[-1].child_by_field_name("path") if len(elements) > position else None
        name = text[step.start_byte + 1 : step.end_byte].decode(errors="replace") if step else ""
        active = next((index for index, (field, _) in enumerate(fields) if field.name == name), None)
    entries = [
        (f"{show_type(db, type_)} {field.name}" if can_show(type_) else field.name, doc_of(field).text)
        for field, type_ in fields
    ]
    return _listing(show_type(db, unwrap(owner)) + " { ", entries, " }", active, doc_of(record.symbol))


def _fields(db: Database, record: Named) -> list[tuple[Symbol, Type]]:
    """The fields of an anonymous member are listed in its place."""
    found = []
    for field in active_fields(db, record):
        type_ = value_of(db, field, record.bindings).type
        if field.name:
            found.append((field, type_))
        elif isinstance(type_, Named):
            inner = _fields(db, type_)
            found += inner[:1] if type_.symbol.kind is Kind.UNION else inner
    return found


def _of_form(db: Database, text: bytes, node: Node, position: int) -> SignatureHelp | None:
    form = _FORM.match(text, node.start_byte)
    if form is None or (name := form[1].decode()) not in _FORMS:
        return None
    # In `$eval("f")(1`, the open list is not the form's own.
    arguments = node.child_by_field_name("arguments")
    is_closed = any(child.type == ")" and child.end_byte > child.start_byte for child in node.children)
    opening = arguments or next((child for child in node.children if child.type == "("), None)
    if is_closed or opening is None or opening.start_byte != form.end() - 1:
        return None
    parameters = _FORMS[name]
    active = min(position, len(parameters) - 1) if parameters[-1].endswith("...") else position
    doc = Doc(word_help(name, db.version))
    return _listing(name + "(", [(each, "") for each in parameters], ")", active, doc)


def _listing(opening: str, entries: list[tuple[str, str]], closing: str, active: int | None, doc: Doc) -> SignatureHelp:
    """Each entry is a parameter's text and its documentation."""
    label, infos = opening, list[ParameterInfo]()
    for text, description in entries:
        label += ", " if infos else ""
        infos.append(ParameterInfo(len(label), len(label) + len(text), description))
        label += text
    return SignatureHelp(label + closing, infos, active if active is not None and active < len(infos) else None, doc)


def _parameter_doc(doc: Doc, parameter: str) -> str:
    return " ".join(filter(None, doc.parameters.get(parameter, Note("", ""))))


def _of_attribute(db: Database, symbol: Symbol, position: int) -> SignatureHelp | None:
    if symbol.kind is not Kind.ATTRIBUTE:
        return None
    text = code.signature(db, symbol)
    infos = [ParameterInfo(*span, "") for span in text.parameters]
    return SignatureHelp(text.label, infos, position if position < len(infos) else None, doc_of(symbol))


def _of_generic(db: Database, symbol: Symbol, position: int) -> SignatureHelp | None:
    if symbol.kind > Kind.FAULT or not (names := generic_names(db, symbol)):
        return None
    opening, closing = db.version.generic_brackets
    doc = doc_of(symbol)
    entries = [(name, _parameter_doc(doc, name)) for name in names]
    return _listing(symbol.name + opening, entries, closing, position, doc)
