"""What follows a dot, and the fields and parameters that a list can name."""

import re

from tree_sitter import Node

from c3ls.ide.completion.offers import Form, Nearness, Question
from c3ls.ide.completion.place import labels_in_list, probe_designator
from c3ls.ide.completion.scope import covered_cases
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared, properties
from c3ls.semantics.conditions import is_active
from c3ls.semantics.lookup import Obstacle, access_obstacle
from c3ls.semantics.members import Member, all_members, dereferenced, flattened, layers, member_table
from c3ls.semantics.program import World
from c3ls.semantics.types import Named, Type, Unknown
from c3ls.syntax.nodes import parts
from c3ls.syntax.version import Version

_FIELD, _PROPERTY, _METHOD = 20.0, 19.0, 14.0
_DUE = 80.0
_FORWARDED = -2.0
_HIDDEN = -12.0
_LONGEST_RECEIVER = 100


def _members(world: World, type_: Type) -> list[Member]:
    key = (_members, type_)
    if key not in world.lookups:
        world.lookups[key] = list(all_members(world, type_))
    found: list[Member] = world.lookups[key]
    return found


def offer_value_members(question: Question, owner: Type) -> None:
    type_ = dereferenced(owner)
    if isinstance(flattened(question.world, type_), Unknown):
        _offer_members_seen(question)
    names = set()
    for name, result in properties.value_properties(question.world, type_):
        names.add(name)
        question.offer(name, Form.PROPERTY, _PROPERTY, "." + name).type = result
    for member in _members(question.world, type_):
        symbol = member.symbol
        if symbol.kind is not Kind.ENUM_VALUE and symbol.name not in names:
            _offer_member(question, member, type_, _FIELD if symbol.kind is Kind.FIELD else _METHOD, has_receiver=True)


def offer_type_members(question: Question, type_: Type) -> None:
    covered = covered_cases(question)
    for member in _members(question.world, type_):
        kind = member.symbol.kind
        if member.symbol not in covered:
            nearness = Nearness.EXPECTED if kind is Kind.ENUM_VALUE else Nearness.PATH - (kind is Kind.FIELD)
            _offer_member(question, member, type_, nearness, has_receiver=False)
    if question.world.version < Version.V08:
        offer_type_properties(question, type_)


def offer_type_properties(question: Question, type_: Type) -> None:
    for name, result in properties.type_properties(question.world, type_):
        question.offer(name, Form.PROPERTY, Nearness.VISIBLE, "." + name).type = result


def _offer_member(question: Question, member: Member, owner: Type, nearness: float, *, has_receiver: bool) -> None:
    symbol, place = member.symbol, question.place
    if question.matcher.quality(symbol.name) is None or (member.is_active is False and not place.is_inactive):
        return
    if symbol.parent is None:
        if access_obstacle(place.section, symbol) > Obstacle.NOT_IMPORTED:
            # From 0.7 on the compiler lets anyone call it, though its author wished otherwise.
            if question.world.version is Version.V06:
                return
            nearness += _HIDDEN
        if isinstance(owner, Named) and symbol.target != owner.symbol.name:
            nearness += _FORWARDED
    offer = question.offer_symbol(symbol, nearness, "." + symbol.name)
    offer.bindings, offer.has_receiver = member.bindings, has_receiver


def _offer_members_seen(question: Question) -> None:
    """Of a value whose type only a caller knows, the declaration's other uses are all that can be told."""
    cursor, access = question.cursor, question.place.around[:1]
    receiver = access[0].child_by_field_name("argument") if access else None
    if receiver is None or not 0 < receiver.end_byte - receiver.start_byte <= _LONGEST_RECEIVER:
        return
    text = cursor.item.text
    uses = re.finditer(rb"(?<![\w.$#])%b\.(@?[a-z_]\w*)" % re.escape(text[slice(*receiver.byte_range)]), text)
    for name in {use[1].decode() for use in uses if use.start(1) != cursor.start}:
        question.offer(name, Form.WORD, Nearness.PATH, "." + name)


def offer_designators(
    question: Question, owner: Type, listed: Node | None, before: str = "", nearness: float = _FIELD
) -> None:
    """The fields that `listed` has no value for yet."""
    world, given = question.world, labels_in_list(question.cursor, listed) if listed else set()
    is_followed = question.cursor.line_after.startswith((b"=", b".", b"["))
    for layer in layers(world, flattened(world, owner)):
        if not isinstance(layer, Named) or layer.symbol.kind not in (Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT):
            continue
        for name, fields in member_table(world, layer.symbol).items():
            field = next((each for each in fields if is_active(world, each, layer.bindings) is not False), None)
            if field is not None and name not in given:
                given.add(name)
                offer = question.offer_symbol(field, nearness, "." + name)
                offer.bindings, offer.before, offer.after = layer.bindings, before, "" if is_followed else " = "


def offer_labels_of_list(question: Question) -> None:
    """At the start of an element, the `.field =` or `parameter:` that could come before its value."""
    place, cursor = question.place, question.cursor
    if place.parent() == "initializer_list" and not cursor.line_after.startswith((b"=", b".", b"[", b"(")):
        elements = parts(place.around[0])[:-1]
        if any(each.type not in ("designator", "splat") for each in elements):
            return
        if (designator := probe_designator(question.world.program, cursor, place.outlook).unresolved) is not None:
            # After one designator, all elements need one.
            offer_designators(question, designator.owner, place.around[0], ".", _DUE if elements else Nearness.FILE)
    elif place.parent() == "call_invocation":
        offer_parameters(question, place.around[0], after="" if cursor.line_after.startswith(b":") else ": ")


def offer_parameters(question: Question, invocation: Node, after: str) -> None:
    call = next((each for each in question.place.analysis.calls if each.start == invocation.start_byte), None)
    if call is None:
        return
    earlier = call.arguments[:-1]
    given = labels_in_list(question.cursor, invocation)
    given |= {each.parameter.symbol.name for each in earlier if each.parameter}
    # After one named argument, all must be named.
    is_due = after != ": " or any(each.is_named for each in earlier)
    for parameter in call.signature.parameters[call.has_receiver :]:
        if parameter.symbol.name and parameter.symbol.name not in given and not parameter.is_variadic:
            nearness = _DUE if is_due else Nearness.VISIBLE if parameter.has_default else 0.0
            offer = question.offer_symbol(parameter.symbol, nearness, parameter.symbol.name + ":", parameter.type)
            offer.after = after


def offer_interface_methods(question: Question, receiver: Symbol) -> None:
    """In `fn int Type.`, the names that the type's interfaces ask for."""
    world, owner = question.world, Named(receiver)
    own = {each.symbol.name for each in _members(world, owner) if each.symbol.item is not question.cursor.item}
    for interface in declared.interfaces(world, owner):
        for member in _members(world, interface):
            if member.symbol.parent is not None and member.symbol.flags & Flag.METHOD and member.symbol.name not in own:
                question.offer(member.symbol.name, Form.WORD, Nearness.EXPECTED).note = str(interface)
