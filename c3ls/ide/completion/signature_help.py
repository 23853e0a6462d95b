"""The signature of the call, attribute or generic instance whose arguments hold the cursor."""

from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.completion.cursor import Cursor, cursor_at
from c3ls.ide.completion.cursor_analysis import read_draft
from c3ls.ide.completion.expected_tokens import ExpectedTokens
from c3ls.ide.render import code
from c3ls.ide.render.docs import Doc, Note, doc_of
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Analysis, Call
from c3ls.semantics.program import Program, World
from c3ls.syntax.nodes import holders

_LISTS = ("call_invocation", "generic_arguments", "attribute")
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
    listed = _open_list(root, text)
    if listed is None:
        return None
    if listed.type == "call_invocation":
        call = next((each for each in analysis.calls if each.start == listed.start_byte), None)
        return None if call is None else _of_call(analysis.world, call, listed, cursor)
    position = sum(child.type == "," for child in listed.children)
    symbol = _named_before(analysis, listed)
    if symbol is None:
        return None
    if listed.type == "attribute":
        return _of_attribute(analysis.world, symbol, position)
    return _of_generic(analysis.world, symbol, position)


def _open_list(root: Node, text: bytes) -> Node | None:
    last = root.descendant_for_byte_range(len(text) - 1, len(text)) or root
    while last.is_extra and last.start_byte < len(text) and (text := text[: last.start_byte].rstrip()):
        last = root.descendant_for_byte_range(len(text) - 1, len(text)) or root
    for node in (last, *holders(root, last)):
        closer = node.child(node.child_count - 1) if node.child_count else None
        is_open = closer is not None and not closer.is_named and closer.start_byte == closer.end_byte
        if is_open and node.type in _BLOCKS:
            return None
        if is_open and node.type in _LISTS:
            return node
    return None


def _named_before(analysis: Analysis, listed: Node) -> Symbol | None:
    name = listed.child_by_field_name("name") if listed.type == "attribute" else listed.prev_named_sibling
    ending = (each for each in analysis.references.values() if name is not None and each.end == name.end_byte)
    return next((each.symbol for each in ending), None)


def _of_call(world: World, call: Call, invocation: Node, cursor: Cursor) -> SignatureHelp | None:
    if call.callee is None:
        return None
    parameters, block, doc = call.signature.parameters, call.signature.block, doc_of(call.callee)
    text = code.signature(world, call.callee, call.bindings)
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


def _parameter_doc(doc: Doc, parameter: str) -> str:
    return " ".join(filter(None, doc.parameters.get(parameter, Note("", ""))))


def _of_attribute(world: World, symbol: Symbol, position: int) -> SignatureHelp | None:
    if symbol.kind is not Kind.ATTRIBUTE:
        return None
    text = code.signature(world, symbol)
    infos = [ParameterInfo(*span, "") for span in text.parameters]
    return SignatureHelp(text.label, infos, position if position < len(infos) else None, doc_of(symbol))


def _of_generic(world: World, symbol: Symbol, position: int) -> SignatureHelp | None:
    if symbol.kind > Kind.FAULT or not (names := declared.generic_names(world, symbol)):
        return None
    opening, closing = world.version.generic_brackets
    label, infos, doc = symbol.name + opening, list[ParameterInfo](), doc_of(symbol)
    for name in names:
        label += ", " if infos else ""
        infos.append(ParameterInfo(len(label), len(label) + len(name), _parameter_doc(doc, name)))
        label += name
    return SignatureHelp(label + closing, infos, position if position < len(infos) else None, doc)
