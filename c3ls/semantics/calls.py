"""Calls: matching arguments to parameters, and the trailing body."""

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Argument, Call, Parameter, Signature, Site
from c3ls.semantics.checks import arguments as checks
from c3ls.semantics.checks import typing
from c3ls.semantics.divergence import may_diverge
from c3ls.semantics.frame import NOTHING, Deferred, Frame, Trust, Value, expression
from c3ls.semantics.initializers import is_splat
from c3ls.semantics.intrinsics import intrinsic_call
from c3ls.semantics.macros import Arguments, expand, needs_expansion
from c3ls.semantics.members import flattened, own_member
from c3ls.semantics.names import declare_symbol, takes_type_from_place
from c3ls.semantics.types import ANY, UNKNOWN, VOID, Bindings, Function, Optional, Type, Unknown, optional, unwrap
from c3ls.syntax.nodes import parts


@expression("call_expr")
def _call(frame: Frame, node: Node, expected: Type) -> Value:
    function, invocation = node.child_by_field_name("function"), node.child_by_field_name("arguments")
    if function is None or invocation is None:
        return NOTHING
    written = [each for each in parts(invocation) if each.type != "parameter"]
    if (value := intrinsic_call(frame, function, written)) is not None:
        frame.vagueness += 1
        return value
    callee = frame.expr(function, expected if function.type in ("ident", "module_ident_expr") else UNKNOWN)
    block = node.child_by_field_name("body")
    symbol, bindings, signature = _target(frame, callee)
    if symbol is None or signature is None:
        return _unknown_call(frame, function, callee, invocation, written, block)
    is_direct = symbol is callee.symbol and symbol.kind in CALLABLE_KINDS
    # An interface's method lists no `self`.
    has_receiver = is_direct and callee.receiver is not None and symbol.parent is None
    expands = is_direct and (needs_expansion(frame, symbol, signature) or block is not None)
    name = function.child_by_field_name("field") or function.child_by_field_name("name") or function
    call = Call(name.start_byte, *invocation.byte_range, symbol, signature, bindings, has_receiver, [])
    arguments = Arguments([], None, is_complete=False)
    postponed: list[tuple[Node, Deferred]] = []
    if frame.is_thorough or expands or symbol.kind is Kind.PARAMETER:
        arguments = _match(frame, call, callee.receiver if has_receiver else None, written, postponed)
    if frame.analysis is not None:
        frame.analysis.calls.append(call)
        if not (symbol.parent and is_direct and callee.receiver is None):
            checks.check_call(frame, call, name, invocation, arguments, block)
            checks.check_format(frame, call, name, arguments)
    if symbol.kind is Kind.PARAMETER and frame.block_arguments is None:
        frame.block_arguments = [each or NOTHING for each in arguments.given]
    result, block_arguments = Value(signature.result or UNKNOWN), None
    if symbol.kind is Kind.MACRO and (expands or arguments.deferred):
        result, block_arguments, *_ = expand(frame, symbol, bindings, arguments, for_block=block is not None)
    for argument, deferred in postponed:
        trust = frame.lower_trust(Trust.TEMPLATE)
        frame.expr(argument, deferred.wanted)
        frame.trust = trust
    if block is not None:
        _trailing_body(frame, invocation, block, signature, block_arguments)
    if frame.analysis is not None and (symbol.kind is Kind.PARAMETER or may_diverge(frame.world, symbol)):
        frame.body.may_have_jumped = True
    frame.vagueness += signature.result is None
    if symbol.flags & Flag.NORETURN:
        return NOTHING
    call.result = result.type
    if _takes_optional(signature, arguments) or (callee.receiver and isinstance(callee.receiver.type, Optional)):
        return Value(optional(result.type))
    is_declared = is_direct and signature.result is not None
    return Value(result.type, result.constant, receiver=callee if is_declared else None)


def _target(frame: Frame, callee: Value) -> tuple[Symbol | None, Bindings, Signature | None]:
    symbol, bindings, own = callee.symbol, callee.bindings, frame.body.signature
    if own is not None and symbol is not None and symbol == own.block:
        return symbol, (), Signature(own.block_parameters, VOID)
    if symbol is None or symbol.kind not in CALLABLE_KINDS:
        pointer = flattened(frame.world, unwrap(callee.type))
        symbol, bindings = (pointer.symbol, pointer.bindings) if isinstance(pointer, Function) else (None, ())
    return symbol, bindings, declared.signature_of(frame.world, symbol, bindings) if symbol else None


def _takes_optional(signature: Signature, arguments: Arguments) -> bool:
    pairs = zip(signature.parameters, arguments.given, strict=False)
    return any(
        value and isinstance(value.type, Optional) and not each.symbol.name.startswith(("$", "#"))
        for each, value in pairs
    )


def _unknown_call(
    frame: Frame, function: Node, callee: Value, invocation: Node, written: list[Node], block: Node | None
) -> Value:
    checks.check_callable(frame, function, callee)
    frame.vagueness += 1
    pointer = flattened(frame.world, unwrap(callee.type))
    is_function = isinstance(pointer, Function)
    if isinstance(pointer, Function) and written and frame.text(function).endswith("from_ordinal"):
        return Value(
            pointer.result, declared.enum_constant(frame.world, pointer.result, frame.expr(written[0]).constant)
        )
    if is_function and frame.text(function).endswith("lookup_field"):
        written = _after_field_name(frame, pointer, written)
    # It may be a macro that never evaluates its arguments, or never returns.
    trust = frame.lower_trust(frame.trust if is_function else Trust.TEMPLATE)
    for argument in written:
        name, value = _name_and_value(argument)
        if name is not None and name.type != "call_expr":
            frame.record_unresolved(name, Site.ARGUMENT)
        frame.visit(value)
    frame.trust = trust
    if block is not None:
        _trailing_body(frame, invocation, block, Signature([], None), None)
    frame.body.may_have_jumped |= not is_function
    return Value(pointer.result) if isinstance(pointer, Function) else NOTHING


def _after_field_name(frame: Frame, lookup: Type, written: list[Node]) -> list[Node]:
    """The first argument of `lookup_field` is the bare name of an associated value."""
    if written and isinstance(lookup, Function):
        member = own_member(frame.world, unwrap(lookup.result), frame.text(written[0]))
        if member is not None:
            frame.record(written[0], member.symbol, declared.value_of(frame.world, member.symbol, member.bindings).type)
    return written[1:]


def _name_and_value(argument: Node) -> tuple[Node | None, Node | None]:
    if argument.type == "named_arg":
        return argument.child_by_field_name("name"), argument.child_by_field_name("value")
    if argument.type == "designator" and (step := argument.child_by_field_name("path")) is not None:
        return step.child_by_field_name("field"), argument.child_by_field_name("value")
    return None, argument


def _match(
    frame: Frame, call: Call, receiver: Value | None, written: list[Node], postponed: list[tuple[Node, Deferred]]
) -> Arguments:
    parameters = call.signature.parameters
    given: list[Value | None] = [None] * len(parameters)
    rest: list[Value] | None = []
    position, is_complete = 0, True
    is_macro = call.callee is not None and call.callee.kind is Kind.MACRO
    if receiver is not None and parameters:
        given[0], position = receiver, 1
    for argument in written:
        name, node = _name_and_value(argument)
        if name is not None:
            index = _named(frame, call, name, given)
            is_complete &= index is not None
        elif is_splat(frame, argument):
            frame.visit(argument)
            is_whole = frame.text(argument) in ("$vasplat", "$vasplat()", "...$vaarg") and frame.varargs is not None
            is_spread = position < len(parameters) and parameters[position].is_variadic
            rest = [*rest, *(frame.varargs or ())] if is_whole and is_spread and rest is not None else None
            is_complete &= is_spread
            call.arguments.append(Argument(*argument.byte_range, parameters[position] if is_spread else None, False))
            continue
        else:
            index = position if position < len(parameters) and is_complete else None
        parameter = None if index is None else parameters[index]
        # A macro checks a lazy argument only where it uses it, if it does.
        is_lazy = is_macro and parameter is not None and parameter.symbol.name[:1] in ("#", "")
        if (
            is_lazy
            and node is not None
            and parameter
            and parameter.type is UNKNOWN
            and takes_type_from_place(frame, node)
        ):
            postponed.append((node, deferred := Deferred()))
            value: Value = deferred
        else:
            value = _argument(frame, node, parameter, is_named=name is not None, is_lazy=is_lazy)
        call.arguments.append(Argument(*argument.byte_range, parameter, name is not None))
        if parameter is not None and parameter.is_variadic:
            rest = None if rest is None else [*rest, value]
        elif index is not None:
            given[index], position = value, index + 1
    return Arguments(given, rest if is_complete else None, is_complete)


def _named(frame: Frame, call: Call, name: Node, given: list[Value | None]) -> int | None:
    if name.type == "call_expr":
        frame.visit(name)
        return None
    parameters, spelt = call.signature.parameters, frame.text(name)
    for index, parameter in enumerate(parameters):
        if parameter.symbol.name == spelt:
            frame.record(name, parameter.symbol, parameter.type, bindings=call.bindings)
            if given[index] is not None:
                frame.report_type("repeated-argument", f"'{spelt}' is given twice", name)
            elif frame.version.minor > 6 and any(each is not None for each in given[index:]):
                frame.report_type("argument-order", "named arguments must follow the order of the parameters", name)
            return index
    left = tuple((each.symbol, each.type) for each, value in zip(parameters, given, strict=True) if value is None)
    frame.record_unresolved(name, Site.ARGUMENT, candidates=left)
    checks.unknown_argument(frame, call, name)
    return None


def _argument(frame: Frame, node: Node | None, parameter: Parameter | None, *, is_named: bool, is_lazy: bool) -> Value:
    if parameter is None:
        return frame.expr(node)
    sigil = parameter.symbol.name[:1]
    trust = frame.lower_trust(Trust.TEMPLATE if is_lazy else frame.trust)
    if sigil == "#" and _is_only_probed(parameter):
        frame.lower_trust(Trust.MUTED)
    value = frame.constant(node, parameter.type) if sigil == "$" else frame.expr(node, parameter.type)
    if (
        not is_lazy
        and not parameter.is_reference
        and not (parameter.is_variadic and (is_named or parameter.type == ANY))
    ):
        typing.check_flow(frame, node, value, parameter.type, passes_optional=True)
        checks.check_argument(frame, node, parameter, value)
    frame.trust = trust
    return value


def _is_only_probed(parameter: Parameter) -> bool:
    """Whether the macro only asks if its argument is valid, or takes it as a spelling."""
    name, body = parameter.symbol.name.encode(), parameter.symbol.item.text[parameter.span[1] :]
    return body.count(name) == sum(body.count(before + name) for before in (b"$defined(", b"$stringify(", b"."))


def _trailing_body(
    frame: Frame, invocation: Node, block: Node, signature: Signature, passed: list[Value] | None
) -> None:
    def bind(position: int, parameter: Parameter, written: Node, name: Node | None) -> None:
        value = Value(parameter.type)
        if written.child_by_field_name("type") is None or parameter.symbol.name.startswith("$"):
            declared_ = signature.block_parameters[position : position + 1]
            if declared_ and not isinstance(declared_[0].type, Unknown):
                value = Value(declared_[0].type)
            elif passed is not None and position < len(passed):
                value = Value(unwrap(passed[position].type))
        declare_symbol(frame, name, parameter.symbol, value)

    mark, body = frame.open_scope(), frame.body
    declared.read_parameters(frame, invocation, body.symbol, None, bind)
    # The macro may run it any number of times.
    frame.undecided += 1
    frame.branching += 1
    is_guess = body.is_guess
    frame.stmt(block)
    body.is_guess = is_guess
    frame.undecided -= 1
    frame.branching -= 1
    frame.close_scope(mark)
