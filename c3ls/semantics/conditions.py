"""Whether `@if` and `@feat` keep a declaration: true, false, or None when it cannot be told."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from tree_sitter import Node

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.frame import Frame, Trust, operator_of
from c3ls.semantics.program import World
from c3ls.semantics.target import OTHER_PLATFORMS, Target
from c3ls.semantics.types import Bindings
from c3ls.syntax.nodes import attributes_of, parts

T = TypeVar("T")


def all_of(truths: Iterable[bool | None]) -> bool | None:
    result: bool | None = True
    for truth in truths:
        if truth is False:
            return False
        if truth is None:
            result = None
    return result


def negation(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


def any_of(truths: Iterable[bool | None]) -> bool | None:
    return negation(all_of(negation(truth) for truth in truths))


def likeliest_first(judged: Iterable[tuple[bool | None, T]]) -> list[tuple[bool | None, T]]:
    """The active, the undecided, then the inactive, each in the order given."""
    return sorted(judged, key=lambda pair: (pair[0] is False, pair[0] is None))


def is_active(world: World, symbol: Symbol, bindings: Bindings = ()) -> bool | None:
    """For a member, only the conditions inside its type count."""
    if symbol.parent is not None:
        outer = True if symbol.parent.parent is None else is_active(world, symbol.parent, bindings)
    else:
        outer = True if symbol.kind is Kind.MODULE else section_is_active(world, symbol.section)
    if outer is False or not symbol.flags & Flag.CONDITIONAL:
        return outer
    return all_of((outer, _own_condition(world, symbol, bindings)))


def section_is_active(world: World, section: Section) -> bool | None:
    if not section.flags & Flag.CONDITIONAL or section.declaration is None:
        return True
    return _own_condition(world, section.declaration, ())


def home_world(world: World, symbol: Symbol) -> World:
    """The world itself, unless the symbol is inactive there and some other platform keeps it."""
    if is_active(world, symbol) is not False:
        return world
    features = world.target.features
    others = (world.program.world_for(Target.named(name, features)) for name in OTHER_PLATFORMS)
    for other in (*others, world.program.world_for(replace(world.target, features=None))):
        if is_active(other, symbol) is not False:
            return other
    return world


def attributes_hold(frame: Frame, declaration: Node) -> bool | None:
    truths = []
    for attribute in attributes_of(declaration):
        name = frame.text(attribute.child_by_field_name("name"))
        arguments = attribute.children_by_field_name("argument")
        if name == "@if" and arguments:
            trust = frame.lower_trust(Trust.MUTED)
            truths.append(frame.constant(arguments[0]).truth)
            frame.trust = trust
        elif name == "@feat":
            truths.append(any_of(feature_holds(frame, argument) for argument in arguments))
    return all_of(truths)


def feature_holds(frame: Frame, node: Node) -> bool | None:
    if node.type == "const_ident":
        return frame.world.target.has_feature(frame.text(node))
    operands = [feature_holds(frame, operand) for operand in parts(node)]
    operator = operator_of(node)
    if node.type == "paren_expr" or operator in ("&", "&&"):
        return all_of(operands)
    if operator == "!":
        return negation(all_of(operands))
    return any_of(operands) if operator in ("|", "||") else None


def _own_condition(world: World, symbol: Symbol, bindings: Bindings) -> bool | None:
    memo, key = world.lookups if bindings else world.memo(symbol.item), ("active", symbol, bindings)
    if key not in memo:
        # As in `const X @if(!$defined(X))`, a declaration does not exist for its own condition.
        if symbol in world.deciding:
            return None if symbol.kind is Kind.MODULE or symbol.parent or symbol.flags & Flag.METHOD else False
        node = symbol.node()
        frame = Frame(world, symbol.item, symbol.section)
        frame.bindings = dict(bindings) or dict.fromkeys(symbol.generics or symbol.section.generics)
        world.deciding.add(symbol)
        try:
            memo[key] = None if node is None else attributes_hold(frame, node)
        finally:
            world.deciding.discard(symbol)
    truth: bool | None = memo[key]
    return truth
