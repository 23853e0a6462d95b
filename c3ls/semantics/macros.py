"""A macro's result, read from its body with the arguments bound."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Parameter, Signature
from c3ls.semantics.frame import NOTHING, Body, Deferred, Frame, Value
from c3ls.semantics.members import Member, dereferenced
from c3ls.semantics.names import declare_symbol
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    RAISED,
    TYPE_EXPRESSION,
    UNKNOWN,
    VOID,
    VOID_POINTER,
    Bindings,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_known,
    optional,
    unwrap,
)

_DEPTH_LIMIT = 24
# Expansions that one call may cause; a macro that calls itself twice would otherwise never end.
_FUEL = 400


class Arguments(NamedTuple):
    given: Sequence[Value | None]  # by parameter; None where the caller left it out
    rest: list[Value] | None = None  # what `...` took, if that is known
    is_complete: bool = True  # False after a splat, which may fill any parameter

    @property
    def deferred(self) -> list[Deferred]:
        return [each for each in (*self.given, *(self.rest or ())) if isinstance(each, Deferred)]


class Expansion(NamedTuple):
    value: Value
    block_arguments: list[Value] | None = None
    is_guess: bool = False
    wanted: tuple[Type, ...] = ()  # for each deferred argument, in order


def needs_expansion(frame: Frame, symbol: Symbol, signature: Signature) -> bool:
    if symbol.kind is not Kind.MACRO:
        return False
    return signature.result is None or frame.wants_constant or not is_known(signature.result)


def call_result(frame: Frame, member: Member, arguments: list[Value]) -> Value:
    """What an operator overload gives."""
    signature = declared.signature_of(frame.world, member.symbol, member.bindings)
    frame.vagueness += 1
    if not needs_expansion(frame, member.symbol, signature):
        return Value(signature.result or UNKNOWN)
    return Value(expand(frame, member.symbol, member.bindings, Arguments(arguments)).value.type)


def expand(
    frame: Frame, macro: Symbol, bindings: Bindings, arguments: Arguments, *, for_block: bool = False
) -> Expansion:
    world = frame.world
    parameters = declared.signature_of(world, macro, bindings).parameters
    deferred = arguments.deferred
    given = [_as_seen_by(each.symbol.name, value) for each, value in zip(parameters, arguments.given, strict=False)]
    spread = None if arguments.rest is None else [_as_seen_by("", each) or NOTHING for each in arguments.rest]
    arguments = Arguments(given, spread, arguments.is_complete)
    rest = None if spread is None else tuple(map(_identity, spread))
    reads_body = for_block or frame.wants_constant or bool(deferred)
    key = ("expansion", macro, bindings, tuple(map(_identity, given)), rest, arguments.is_complete, reads_body)
    expansion: Expansion | None = world.lookups.get(key)
    if expansion is None:
        if not world.expansion_depth:
            world.expansion_fuel = _FUEL
        world.expansion_fuel -= 1
        if world.expansion_depth >= _DEPTH_LIMIT or world.expansion_fuel < 0:
            world.expansion_fuel = -1
            return Expansion(NOTHING)
        world.expansion_depth += 1
        try:
            expansion = _expand(world, macro, bindings, arguments, reads_body)
        finally:
            world.expansion_depth -= 1
        # What ran out of fuel depends on who asked first, so only the outermost call keeps it.
        if world.expansion_fuel >= 0 or not world.expansion_depth:
            world.lookups[key] = expansion
    frame.guesses += expansion.is_guess
    for each, wanted in zip(deferred, expansion.wanted, strict=False):
        each.wanted = wanted if each.wanted is UNKNOWN else each.wanted
    return expansion


def _as_seen_by(name: str, value: Value | None) -> Value | None:
    """Only what the body can tell of an argument, so that like calls share one expansion."""
    if value is None:
        return None
    if isinstance(value, Deferred):
        return Deferred()
    if name[:1] not in "$#":
        return Value(unwrap(value.type))
    callee = value.symbol if value.symbol is not None and value.symbol.kind in CALLABLE_KINDS else None
    return Value(value.type, value.constant, callee, value.bindings, NOTHING if callee and value.receiver else None)


def _identity(value: Value | None) -> Hashable:
    if value is None:
        return None
    return (
        isinstance(value, Deferred),
        value.type,
        value.constant,
        value.symbol,
        value.bindings,
        value.receiver is None,
    )


def _expand(world: World, macro: Symbol, bindings: Bindings, arguments: Arguments, reads_body: bool) -> Expansion:
    node = macro.node()
    if node is None:
        return Expansion(NOTHING)
    frame = declared.frame_for(world, macro, bindings)
    frame.body = body = Body(macro, is_macro=True)
    frame.varargs = arguments.rest
    fallback = Deferred()
    if arguments.deferred:
        frame.is_thorough, frame.any_vararg = True, fallback

    def bind(position: int, parameter: Parameter, written: Node, name: Node | None) -> None:
        value = arguments.given[position] if position < len(arguments.given) else None
        is_given = True if value is not None else None if not arguments.is_complete else False
        default = written.child_by_field_name("value")
        if is_given is False and default is not None and default.is_named:
            value, is_given = frame.constant(default, parameter.type), True
        is_receiver = position == 0 and bool(macro.flags & Flag.METHOD)
        bound = _bound(parameter, value or NOTHING, is_receiver)
        declare_symbol(frame, None, parameter.symbol, bound).is_given = is_given

    receiver = declared.receiver_type(world, macro, bindings) if macro.flags & Flag.METHOD else None
    body.signature = signature = declared.read_signature(frame, node, macro, receiver, bind)
    body.result = signature.result
    if signature.result is not None and not reads_body:
        return Expansion(Value(_declared_result(signature.result, arguments)))
    if signature.block is not None:
        declare_symbol(frame, None, signature.block, NOTHING)
    frame.wants_constant = reads_body
    frame.stmt(node.child_by_field_name("body"))
    type_, disagree = _result_type(body)
    constant = body.returns[0].constant if len(body.returns) == 1 and body.has_returned else None
    is_guess = signature.result is None and (disagree or bool(frame.guesses))
    wanted = tuple(fallback.wanted if each.wanted is UNKNOWN else each.wanted for each in arguments.deferred)
    return Expansion(Value(signature.result or type_, constant), frame.block_arguments, is_guess, wanted)


def _declared_result(result: Type, arguments: Arguments) -> Type:
    """A result such as `float[<*>]` has the length of the first argument."""
    first = arguments.given[0] if arguments.given else None
    is_alike = first is not None and isinstance(result, Vector) and isinstance(dereferenced(first.type), Vector)
    return declared.with_length(result, dereferenced(first.type)) if first and is_alike else result


def _bound(parameter: Parameter, value: Value, is_receiver: bool) -> Value:
    type_ = parameter.type
    if parameter.is_variadic:
        return Value(Slice(type_)) if is_known(type_) else NOTHING
    if is_known(type_):
        return Value(type_, value.constant)
    if isinstance(value.type, Unknown) and not isinstance(type_, Unknown):
        return Value(type_)
    if is_receiver:
        owner = dereferenced(value.type)
        return Value(Pointer(owner) if isinstance(type_, Pointer) else owner)
    if parameter.is_reference:
        return Value(Pointer(value.type))
    return value if isinstance(type_, Unknown) else Value(declared.with_length(type_, value.type))


def _result_type(body: Body) -> tuple[Type, bool]:
    """Also says whether the returns leave doubt."""
    types = [each.type for each in body.returns]
    plain = list(dict.fromkeys(unwrap(each) for each in types if each != RAISED))
    if not plain:
        return (RAISED if types else VOID), body.is_guess
    known = [each for each in plain if not isinstance(each, Unknown)] or plain
    # A `null` takes the type of the other returns.
    chosen = next((each for each in known if each != VOID_POINTER), known[0])
    if chosen is TYPE_EXPRESSION or (body.is_guess and len(plain) > 1 and chosen == VOID):
        return UNKNOWN, False
    is_optional = any(isinstance(each, Optional) for each in types)
    return (optional(chosen) if is_optional else chosen), len(plain) > 1 or (body.is_guess and is_optional)
