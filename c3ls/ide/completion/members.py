"""What follows a dot, and the fields and parameters that a list can name."""

import re

from tree_sitter import Node

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.cursor_analysis import labels_in_list, probe_designator
from c3ls.ide.completion.item import ItemKind, Proximity
from c3ls.ide.completion.scope import covered_cases
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import Named, Type, Unknown
from c3ls.semantics.program import program_of
from c3ls.semantics.queries.declarations import flattened, interfaces_of
from c3ls.semantics.queries.members import all_members, dereferenced, layers, member_table
from c3ls.semantics.queries.properties import type_properties, value_properties
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.visibility import access_error
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts

_FIELD, _PROPERTY, _METHOD = 20.0, 19.0, 14.0
_REQUIRED = 80.0
_FORWARDED = -2.0
_HIDDEN = -12.0
_LONGEST_RECEIVER = 100


_MEMBERS = VolatileCache[Type, list[Member]]()


def _members(db: Database, type_: Type) -> list[Member]:
    known = _MEMBERS.of(db)
    if type_ not in known:
        known[type_] = list(all_members(db, type_))
    return known[type_]


def complete_value_members(context: CompletionContext, owner: Type) -> None:
    type_ = dereferenced(owner)
    if isinstance(flattened(context.db, type_), Unknown):
        _add_members_seen(context)
    names = set()
    for name, result in value_properties(context.db, type_):
        names.add(name)
        context.add(name, ItemKind.PROPERTY, _PROPERTY, "." + name).type = result
    for member in _members(context.db, type_):
        symbol = member.symbol
        if symbol.kind is not Kind.ENUM_VALUE and symbol.name not in names:
            _add_member(context, member, type_, _FIELD if symbol.kind is Kind.FIELD else _METHOD, has_receiver=True)


def complete_type_members(context: CompletionContext, type_: Type) -> None:
    covered = covered_cases(context)
    for member in _members(context.db, type_):
        kind = member.symbol.kind
        if member.symbol not in covered:
            proximity = Proximity.EXPECTED if kind is Kind.ENUM_VALUE else Proximity.PATH - (kind is Kind.FIELD)
            _add_member(context, member, type_, proximity, has_receiver=False)
    if not context.db.version.has(Difference.SCOPED_TYPE_PROPERTIES):
        complete_type_properties(context, type_)


def complete_type_properties(context: CompletionContext, type_: Type) -> None:
    for name, result in type_properties(context.db, type_):
        context.add(name, ItemKind.PROPERTY, Proximity.VISIBLE, "." + name).type = result


def _add_member(
    context: CompletionContext, member: Member, owner: Type, proximity: float, *, has_receiver: bool
) -> None:
    symbol, at_cursor = member.symbol, context.at_cursor
    if context.matcher.quality(symbol.name) is None or (member.is_active is False and not at_cursor.is_inactive):
        return
    if symbol.parent is None:
        if access_error(at_cursor.section, symbol) > AccessError.NOT_IMPORTED:
            # From 0.7 on, c3c does not enforce `@private` on methods.
            if not context.db.version.may_have(Difference.METHODS_IGNORE_VISIBILITY):
                return
            proximity += _HIDDEN
        if isinstance(owner, Named) and symbol.target != owner.symbol.name:
            proximity += _FORWARDED
    item = context.add_symbol(symbol, proximity, "." + symbol.name)
    item.bindings, item.has_receiver = member.bindings, has_receiver


def _add_members_seen(context: CompletionContext) -> None:
    """For a value of unknown type, such as a macro's parameter: the members that this declaration uses on it."""
    cursor, access = context.cursor, context.at_cursor.ancestors[:1]
    receiver = access[0].child_by_field_name("argument") if access else None
    if receiver is None or not 0 < receiver.end_byte - receiver.start_byte <= _LONGEST_RECEIVER:
        return
    text = cursor.item.text
    uses = re.finditer(rb"(?<![\w.$#])%b\.(@?[a-z_]\w*)" % re.escape(text[slice(*receiver.byte_range)]), text)
    for name in {use[1].decode() for use in uses if use.start(1) != cursor.start}:
        context.add(name, ItemKind.WORD, Proximity.PATH, "." + name)


def complete_designators(
    context: CompletionContext, owner: Type, listed: Node | None, before: str = "", proximity: float = _FIELD
) -> None:
    """The fields that `listed` has no value for yet."""
    db, given = context.db, labels_in_list(context.cursor, listed) if listed else set()
    is_followed = context.cursor.line_after.startswith((b"=", b".", b"["))
    for layer in layers(db, flattened(db, owner)):
        if not isinstance(layer, Named) or layer.symbol.kind not in (Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT):
            continue
        for name, fields in member_table(db, layer.symbol).items():
            field = next((each for each in fields if is_active(db, each, layer.bindings) is not False), None)
            if field is not None and name not in given:
                given.add(name)
                item = context.add_symbol(field, proximity, "." + name)
                item.bindings, item.before, item.after = layer.bindings, before, "" if is_followed else " = "


def complete_labels_of_list(context: CompletionContext) -> None:
    """At the start of an element, the `.field =` or `parameter:` that could come before its value."""
    at_cursor, cursor = context.at_cursor, context.cursor
    if at_cursor.parent() == "initializer_list" and not cursor.line_after.startswith((b"=", b".", b"[", b"(")):
        elements = parts(at_cursor.ancestors[0])[:-1]
        if any(each.type not in ("designator", "splat") for each in elements):
            return
        if (designator := probe_designator(program_of(context.db), cursor, at_cursor.tokens).unresolved) is not None:
            # After one designator, all elements need one.
            complete_designators(
                context, designator.owner, at_cursor.ancestors[0], ".", _REQUIRED if elements else Proximity.FILE
            )
    elif at_cursor.parent() == "call_invocation":
        complete_parameters(context, at_cursor.ancestors[0], after="" if cursor.line_after.startswith(b":") else ": ")


def complete_parameters(context: CompletionContext, invocation: Node, after: str) -> None:
    call = next((each for each in context.at_cursor.analysis.calls if each.start == invocation.start_byte), None)
    if call is None:
        return
    earlier = call.arguments[:-1]
    given = labels_in_list(context.cursor, invocation)
    given |= {each.parameter.symbol.name for each in earlier if each.parameter}
    # After one named argument, all must be named.
    is_required = after != ": " or any(each.is_named for each in earlier)
    for parameter in call.signature.parameters[call.has_receiver :]:
        if parameter.symbol.name and parameter.symbol.name not in given and not parameter.is_variadic:
            proximity = _REQUIRED if is_required else Proximity.VISIBLE if parameter.has_default else 0.0
            item = context.add_symbol(parameter.symbol, proximity, parameter.symbol.name + ":", parameter.type)
            item.after = after


def complete_interface_methods(context: CompletionContext, receiver: Symbol) -> None:
    """In `fn int Type.`, the names that the type's interfaces ask for."""
    db, owner = context.db, Named(receiver)
    own = {each.symbol.name for each in _members(db, owner) if each.symbol.item is not context.cursor.item}
    for interface in interfaces_of(db, owner):
        for member in _members(db, interface):
            if member.symbol.parent is not None and member.symbol.flags & Flag.METHOD and member.symbol.name not in own:
                context.add(member.symbol.name, ItemKind.WORD, Proximity.EXPECTED).note = str(interface)
