"""What the name under the pointer is."""

import re
from typing import NamedTuple

from tree_sitter import Node

from c3ls.flow.faults import FaultSearch
from c3ls.ide.common.relatives import implemented_by, is_compiled, named_owner, variants_of
from c3ls.ide.macros.expansion import expand_macro
from c3ls.ide.navigation.definition import module_declarations
from c3ls.ide.reading.hidden_calls import body_arguments, operator_method
from c3ls.ide.render import help
from c3ls.ide.render.code import declaration
from c3ls.ide.render.docs import Doc, doc_of
from c3ls.ide.render.excerpts import shortened
from c3ls.ide.render.layouts import layout_remark
from c3ls.ide.render.page import Page
from c3ls.ide.render.types import can_show, show_type, show_value
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Call, Property, Reference, Role
from c3ls.semantics.model.types import UNKNOWN, VOID, Bindings, Constant, EnumConstant, Named, Optional, Type, is_known
from c3ls.semantics.program import Program, program_of
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.visibility import needs_prefix

_LONGEST_VALUE = 100
_EXPANSION_LINES, _EXPANSION_LENGTH = 8, 600
_LARGEST_CALLER_BYTES = 30_000
_WORD = re.compile(r"\w+")
_WORD_TOKENS = ("base_type_name", "builtin", "ct_ident", "ct_type_ident", "ident")


class Hover(NamedTuple):
    start: int
    end: int
    text: str


def hover(program: Program, file: SourceFile, offset: int, *, is_markdown: bool = True) -> Hover | None:
    item, page = file.item_at(offset), Page(is_markdown=is_markdown)
    analysis, offset = analyze(program, item), offset - item.start
    token = item.parsed.root.descendant_for_byte_range(offset, offset + 1)
    # First, since the name before an operator reaches to its start.
    if token and len(item.text) <= _LARGEST_CALLER_BYTES and (method := operator_method(analysis.db, item, token)):
        start, end = token.byte_range
        _symbol(page, analysis, Reference(start, end, method.symbol, Role.READ, UNKNOWN, method.bindings))
    elif (reference := analysis.reference_at(offset)) is not None:
        start, end = reference.start, reference.end
        call = next((each for each in analysis.calls if each.name_start == start), None)
        _symbol(page, analysis, reference, _body_remark(analysis.db, item, call) if call else "")
        if reference.symbol.kind is Kind.MACRO and call is not None:
            _expansion(page, program, file, item.start + start)
    elif (module := analysis.module_at(offset)) is not None:
        start, end = module.start, module.end
        page.code(f"module {module.module}").doc(_module_doc(program, module.module))
    elif (used := next((each for each in analysis.properties if each.start <= offset <= each.end), None)) is not None:
        start, end = used.start, used.end
        _property(page, analysis.db, used, item.parsed.chars[start:end])
    elif token is not None:
        start, end = token.byte_range
        _built_in(page, analysis.db, item, token)
    return Hover(item.start + start, item.start + end, str(page)) if str(page) else None


def _symbol(page: Page, analysis: Analysis, reference: Reference, of_body: str = "") -> None:
    db, symbol, bindings = analysis.db, reference.symbol, reference.bindings
    text = declaration(db, symbol, bindings, reference.type)
    remark = _value_remark(db, reference, text) or _type_remark(analysis, reference, text)
    # The layout stands above, since editors cut a long struct short.
    above = [f"// {each}" for each in (_home(symbol), layout_remark(db, symbol, bindings)) if each]
    page.code("\n".join(filter(None, (*above, text, *(f"// {each}" for each in (remark, of_body) if each)))))
    doc = doc_of(symbol)
    target = _aliased(db, reference)
    if target is not None:
        page.code(declaration(db, *target))
    # An alias and an implementation say little themselves.
    sources = [target[0]] if target else implemented_by(program_of(db), symbol)
    if symbol.kind is Kind.MODULE_ALIAS and doc == Doc():
        doc = _module_doc(program_of(db), symbol.target)
    elif sources and doc == Doc(deprecation=doc.deprecation):
        own, doc = doc, doc_of(sources[0])
        doc.deprecation = own.deprecation
    page.doc(doc)
    if (inferred := _inferred_faults(program_of(db), reference, analysis)) is not None:
        declared = {word for each in doc.faults for word in _WORD.findall(each.code)}
        if not doc.faults or any(_WORD.findall(name)[-1] not in declared for name in inferred[0]):
            page.inferred_faults(*inferred)
    page.prose(_platform_note(program_of(db), symbol))


def _body_remark(db: Database, item: Item, call: Call) -> str:
    """The types of a trailing body's parameters, where the declaration leaves some out."""
    block, declared = call.signature.block, call.signature.block_parameters
    if block is None or all(is_known(each.type) for each in declared) or len(item.text) > _LARGEST_CALLER_BYTES:
        return ""
    passed = body_arguments(db, item, call)
    if len(passed) != len(declared) or not all(map(can_show, passed)):
        return ""
    listed = (
        f"{show_type(db, type_)} {each.symbol.name}".strip() for type_, each in zip(passed, declared, strict=True)
    )
    return f"{block.name}({', '.join(listed)}) here"


def _home(symbol: Symbol) -> str:
    if symbol.kind in (Kind.FIELD, Kind.ENUM_VALUE):
        return f"{symbol.module}::{Named(named_owner(symbol))}" if symbol.kind is Kind.FIELD else symbol.module
    if symbol.kind is Kind.GENERIC_PARAMETER and symbol.parent is not None:
        return f"generic parameter of {symbol.parent.name}"
    return symbol.module if Kind.INCLUDE < symbol.kind < Kind.FIELD else ""


def _inferred_faults(program: Program, reference: Reference, analysis: Analysis) -> tuple[list[str], bool] | None:
    """The names, and whether there are no others. None unless it is a function that returns an optional."""
    symbol, db = reference.symbol, analysis.db
    if symbol.kind not in (Kind.FUNCTION, Kind.MACRO):
        return None
    here = (each.result for each in analysis.calls if each.name_start == reference.start)
    signature = signature_of(db, symbol, reference.bindings)
    if not isinstance(signature.result or next(here, None), Optional):
        return None
    faults = FaultSearch(db).of_function(symbol)
    # A macro may pass on the faults of an argument that it evaluates itself.
    is_lazy = symbol.kind is Kind.MACRO and any(each.sigil == "#" or each.is_raw for each in signature.parameters)
    return [_fault_name(each, symbol.module) for each in faults.symbols], faults.is_complete and not is_lazy


def _fault_name(fault: Symbol, seen_from: str) -> str:
    if fault.parent is not None:
        return f"{fault.parent.name}.{fault.name}"
    return (
        f"{fault.module.rpartition('::')[2]}::{fault.name}"
        if fault.module != seen_from and needs_prefix(fault)
        else fault.name
    )


def _expansion(page: Page, program: Program, file: SourceFile, offset: int) -> None:
    item = file.item_at(offset)
    # It takes a second analysis of the caller, with the type of each expression.
    found = expand_macro(program, file, offset) if len(item.text) <= _LARGEST_CALLER_BYTES else None
    if found is not None and found.text.count("\n") < _EXPANSION_LINES and len(found.text) <= _EXPANSION_LENGTH:
        page.code(f"// expands to\n{found.text}")


def _value_remark(db: Database, reference: Reference, text: str) -> str:
    if reference.symbol.kind not in (Kind.CONSTANT, Kind.ENUM_VALUE, Kind.ALIAS):
        return ""
    value = value_of(db, reference.symbol, reference.bindings).constant
    if isinstance(value, EnumConstant) and value.symbol == reference.symbol:
        return f"ordinal {value.ordinal}"
    shown = _constant(db, value, in_hex="= 0x" not in text.lower())
    return f"= {shown}" if shown and not text.endswith(f"= {show_value(db, value)}") and "…" not in shown else ""


def _constant(db: Database, value: Constant, *, in_hex: bool = True) -> str:
    if value is None:
        return ""
    is_large = in_hex and isinstance(value, int) and value > 9
    return shortened(show_value(db, value) + (f" (0x{value:X})" if is_large else ""), _LONGEST_VALUE)


def _type_remark(analysis: Analysis, reference: Reference, text: str) -> str:
    """What is known at this use that the declaration does not say."""
    db, symbol = analysis.db, reference.symbol
    if symbol.kind is Kind.MACRO:
        call = next((each for each in analysis.calls if each.name_start == reference.start), None)
        is_open = call is not None and (call.signature.result is None or not is_known(call.signature.result))
        return f"gives {show_type(db, call.result)} here" if call and is_open and _is_telling(call.result) else ""
    if symbol.kind is Kind.TYPE_ALIAS and is_known(reference.type):
        shown = show_type(db, reference.type)
        is_written = text.replace(" ", "").endswith("=" + shown.replace(" ", ""))
        return "" if is_written or shown.partition("{")[0] == symbol.name else f"= {shown}"
    if symbol.kind is Kind.PARAMETER and text == symbol.name:
        return "each call gives it a type"
    if symbol.kind in (Kind.LOCAL, Kind.PARAMETER) and reference.role is not Role.DECLARATION:
        first = analysis.references.get(symbol.start)
        was_optional = first is not None and first.symbol == symbol and isinstance(first.type, Optional)
        if was_optional and not isinstance(reference.type, Optional) and can_show(reference.type):
            return f"unwrapped to {show_type(db, reference.type)} here"
    return ""


def _is_telling(result: Type) -> bool:
    return can_show(result) and result != VOID


def _aliased(db: Database, reference: Reference) -> tuple[Symbol, Bindings] | None:
    if reference.symbol.kind is Kind.TYPE_ALIAS and isinstance(reference.type, Named):
        return reference.type.symbol, reference.type.bindings
    if reference.symbol.kind is Kind.ALIAS:
        value = value_of(db, reference.symbol, reference.bindings)
        return (value.symbol, value.bindings) if value.symbol else None
    return None


def _platform_note(program: Program, symbol: Symbol) -> str:
    if symbol.kind > Kind.ENUM_VALUE:
        return ""
    others = len(variants_of(program, symbol)) - 1
    notes = [] if is_compiled(program, symbol) else [f"Not compiled for {program.target.name}."]
    if others:
        notes.append(f"It has {others} other declaration{'s' * (others > 1)}, for other platforms or conditions.")
    return " ".join(notes)


def _module_doc(program: Program, module: str) -> Doc:
    docs = (doc_of(each) for each in module_declarations(program, module) if b"<*" in each.item.text)
    return next((each for each in docs if each != Doc()), Doc())


def _property(page: Page, db: Database, used: Property, name: str) -> None:
    def spelt(type_: Type, suffix: str) -> str:
        return show_type(db, type_) + suffix if can_show(type_) else ""

    value, owner = _constant(db, used.constant), spelt(used.owner, "")
    text = spelt(used.type, " ") + name + (f" = {value}" if value else "")
    page.code(f"// built into {owner}\n{text}" if owner else text).prose(help.property_help(name))


def _built_in(page: Page, db: Database, item: Item, token: Node) -> None:
    word, place = item.parsed.text_of(token), token.parent.type if token.parent else ""
    if place.endswith("_contract") and token.parent and token.start_byte == token.parent.start_byte:
        line = help.contract_help(word)
    elif place == "param_mode" and token.is_named:
        line = help.contract_help("@param")
    elif token.type in ("at_ident", "@simd"):
        line = help.attribute_help(word, db.version)
    elif token.type in _WORD_TOKENS or not token.is_named:
        line = help.word_help(word, db.version)
    else:
        return
    if line:
        value = _constant(db, db.target.constant(word[2:])) if token.type == "builtin" else ""
        page.code(f"{word} = {value}" if value else word).prose(line)
