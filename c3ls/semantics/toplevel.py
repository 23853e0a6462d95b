"""The walk over one top-level declaration."""

from tree_sitter import Node

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import CALLABLE_KINDS, NODE_KINDS, Kind, module_name
from c3ls.semantics import declared
from c3ls.semantics.analysis import Analysis, Role
from c3ls.semantics.attributes import walk_attribute, walk_attributes
from c3ls.semantics.checks import declarations, naming, records, typing
from c3ls.semantics.conditions import all_of, attributes_hold, is_active, section_is_active
from c3ls.semantics.frame import Frame, Trust
from c3ls.semantics.functions import walk_callable, walk_contracts, walk_signature
from c3ls.semantics.names import generic_parameters, record_module
from c3ls.semantics.types import UNKNOWN, Named, Type
from c3ls.syntax.nodes import parts


def walk_item(analysis: Analysis, item: Item) -> None:
    _walk_declarations(analysis, item, item.parsed.root, {symbol.start: symbol for symbol in item.symbols})


def _walk_declarations(analysis: Analysis, item: Item, parent: Node, by_start: dict[int, Symbol]) -> None:
    doc = None
    for node in parent.named_children:
        if node.type == "doc_comment":
            doc = node
        elif node.type in ("faultdef_declaration", "ERROR"):
            _walk_declarations(analysis, item, node, by_start)
        elif not node.is_extra:
            names = node.children_by_field_name("name")
            symbols = [by_start[name.start_byte] for name in names if name.start_byte in by_start]
            if not symbols and NODE_KINDS.get(node.type) in (*CALLABLE_KINDS, Kind.GLOBAL, Kind.CONSTANT):
                # Its name is yet to be typed, but the rest of it has names of its own.
                symbols = [Symbol(item, NODE_KINDS[node.type], "", node.start_byte)]
            if symbols:
                _walk_declaration(_frame(analysis, symbols[0]), node, symbols, doc)
            else:
                _walk_directive(Frame(analysis.world, item, item.section_at(node.start_byte), analysis), node)
            doc = None


def _frame(analysis: Analysis, symbol: Symbol) -> Frame:
    world = analysis.world
    frame = declared.frame_for(world, symbol, (), analysis)
    if world is not world.program.world or not is_active(world, symbol):
        frame.trust = Trust.DORMANT
    elif frame.bindings:
        frame.trust = Trust.TEMPLATE
    analysis.is_checked &= frame.trust is Trust.LIVE or symbol.kind is Kind.MODULE
    return frame


def _walk_directive(frame: Frame, node: Node) -> None:
    world, section = frame.world, frame.section
    frame.generic_owner = section.declaration
    frame.bindings = dict(declared.unbound(section.generics))
    is_live = all_of((section_is_active(world, section), attributes_hold(frame, node))) and world is world.program.world
    frame.lower_trust(Trust.DORMANT if not is_live else Trust.TEMPLATE if frame.bindings else Trust.LIVE)
    if node.type == "import_declaration":
        for imported in parts(node):
            if (path := imported.child_by_field_name("name")) is not None:
                _module_path(frame, path)
                declarations.check_import(frame, path, module_name(path, frame.chars))
    elif node.type in ("ct_include_stmt", "ct_exec_stmt"):
        walk_attributes(frame, node)
        for value in node.children_by_field_name("value"):
            frame.expr(value)
    elif node.type.startswith("ct_"):
        frame.stmt(node)


def _module_path(frame: Frame, path: Node | None, role: Role = Role.READ) -> None:
    if path is not None:
        module = module_name(path, frame.chars)
        record_module(frame, parts(path), module, role)
        if role is Role.READ and not module.endswith("::") and module:
            naming.check_module(frame, path, module)


def _walk_declaration(frame: Frame, node: Node, symbols: list[Symbol], doc: Node | None) -> None:
    symbol, value = symbols[0], node.child_by_field_name("value")
    kind, bindings = symbol.kind, tuple(frame.bindings.items())
    if symbol.generics:
        for parameter in generic_parameters(symbol):
            frame.record_declaration(parameter)
    if kind is Kind.MODULE:
        _module_path(frame, node.child_by_field_name("name"), Role.DECLARATION)
    else:
        for each in symbols:
            has_type = kind > Kind.INCLUDE and kind is not Kind.ATTRIBUTE
            type_ = declared.value_of(frame.world, each, bindings).denoted if has_type else UNKNOWN
            frame.record_declaration(each, type_)
        for each, name in zip(symbols, node.children_by_field_name("name"), strict=False):
            declarations.check_unique(frame, name, each)
    if kind in CALLABLE_KINDS:
        walk_callable(frame, node, symbol, doc)
        return
    if value is not None and value.type == "func_typedef":
        walk_callable(frame, value, symbol, doc)
    else:
        walk_contracts(frame, doc)
    if kind is Kind.ATTRIBUTE:
        _attribute_definition(frame, node, symbol)
    walk_attributes(frame, node)
    if kind is Kind.MODULE_ALIAS and value is not None:
        _module_path(frame, value.child_by_field_name("name"))
    elif kind in (Kind.GLOBAL, Kind.CONSTANT):
        _variable(frame, node, symbol, value)
    elif kind in (Kind.ALIAS, Kind.TYPE_ALIAS):
        declarations.check_alias(frame, node, symbol, frame.expr(value))
    elif Kind.STRUCT <= kind <= Kind.TYPEDEF:
        _type_definition(frame, node, Named(symbol, bindings))


def _attribute_definition(frame: Frame, node: Node, symbol: Symbol) -> None:
    frame.lower_trust(Trust.TEMPLATE)
    walk_signature(frame, node, symbol)
    for attribute in node.children_by_field_name("value"):
        walk_attribute(frame, attribute)


def _variable(frame: Frame, node: Node, symbol: Symbol, initial: Node | None) -> None:
    written = node.child_by_field_name("type")
    type_ = frame.type(written)
    typing.check_storable(frame, written, type_)
    value = frame.expr(initial, type_)
    typing.check_flow(frame, initial, value, type_)
    declarations.check_initializer(frame, node, symbol, initial, value)


def _type_definition(frame: Frame, node: Node, named: Named) -> None:
    listed = node.child_by_field_name("interfaces")
    for each in parts(listed) if listed else node.children_by_field_name("parent"):
        records.check_interface(frame, each, named, frame.type(each))
    written = node.child_by_field_name("type")
    records.check_backing_type(frame, written, named, frame.type(written))
    _members(frame, node, named)
    records.check_recursion(frame, node, named)
    records.check_not_empty(frame, node, named)


def _members(frame: Frame, node: Node, owner: Named) -> None:
    by_start = {each.start: each for each in declared.members(frame.world, owner.symbol)}
    groups = (node.child_by_field_name("parameters"), node.child_by_field_name("body"))
    doc, associated = None, list[Type]()
    for member in (member for group in groups if group is not None for member in parts(group)):
        if member.type == "doc_comment":
            doc = member
            continue
        names = member.children_by_field_name("name")
        symbols = [by_start[each.start_byte] for each in names or [member] if each.start_byte in by_start]
        is_live = not symbols or is_active(frame.world, symbols[0], owner.bindings)
        trust, frame.guesses = frame.lower_trust(frame.trust if is_live else Trust.DORMANT), 0
        if is_live is False and frame.analysis is not None:
            frame.analysis.inactive.append(member.byte_range)
        type_ = _member(frame, member, owner, symbols, doc, associated)
        for symbol, name in zip(symbols, names, strict=False):
            frame.record_declaration(symbol, type_)
            records.check_unique_member(frame, name, symbol, owner)
        frame.trust, doc = trust, None


def _member(
    frame: Frame, node: Node, owner: Named, symbols: list[Symbol], doc: Node | None, associated: list[Type]
) -> Type:
    if node.type == "func_declaration":
        if symbols:
            walk_callable(frame, node, symbols[0], doc)
        return UNKNOWN
    walk_attributes(frame, node)
    if node.type == "enum_constant":
        _enum_arguments(frame, node, owner, associated)
        return owner
    written = node.child_by_field_name("type")
    type_ = frame.type(written)
    typing.check_storable(frame, written, type_)
    for field in ("start", "end", "value"):
        frame.expr(node.child_by_field_name(field), type_ if field == "value" else UNKNOWN)
    if node.type == "enum_param_declaration":
        associated.append(type_)
    elif node.type in ("inner_struct", "inner_bitstruct") and symbols:
        type_ = declared.value_of(frame.world, symbols[0], owner.bindings).type
        if isinstance(type_, Named):
            _members(frame, node, type_)
    return type_


def _enum_arguments(frame: Frame, node: Node, owner: Named, associated: list[Type]) -> None:
    value, listed = node.child_by_field_name("value"), node.child_by_field_name("arguments")
    if owner.symbol.kind is Kind.CONSTDEF:
        inner = declared.inner_type(frame.world, owner)
        frame.expr(value or listed, owner if value is not None and value.type != "initializer_list" else inner)
        return
    if listed is None and value is not None and value.type == "initializer_list":
        listed = value
    arguments = parts(listed) if listed else [value] if value else []
    if value is not None and listed is not None and len(associated) == 1 and len(arguments) != 1:
        arguments = [value]
    records.check_enum_arguments(frame, node, len(associated), arguments)
    for argument, type_ in zip(arguments, [*associated, *[UNKNOWN] * len(arguments)], strict=False):
        written = argument.child_by_field_name("value") if argument.type == "designator" else argument
        wanted = type_ if written is argument else UNKNOWN
        argument_value = frame.expr(written, wanted)
        # With one associated value, `= { x }` may also be that value's own initializer.
        if value is None or len(associated) > 1 or listed is None:
            typing.check_flow(frame, written, argument_value, wanted)
