"""Functions, macros and lambdas: their parameters, contracts and bodies."""

from collections.abc import Sequence
from dataclasses import replace

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Parameter, Signature, Site
from c3ls.semantics.attributes import walk_attributes
from c3ls.semantics.checks import declarations, flow, typing
from c3ls.semantics.checks.spelling import report_unknown
from c3ls.semantics.frame import NOTHING, Body, Frame, Trust, Value, expression
from c3ls.semantics.members import flattened
from c3ls.semantics.names import declare_symbol
from c3ls.semantics.statements import walk_statements
from c3ls.semantics.types import (
    TYPE_EXPRESSION,
    UNKNOWN,
    VOID,
    Function,
    Pointer,
    Slice,
    Type,
    Unknown,
    optional,
    unwrap,
)
from c3ls.syntax.nodes import parts
from c3ls.syntax.spelling import is_type_variable


def walk_signature(frame: Frame, node: Node, owner: Symbol | None, inferred: Sequence[Type] = ()) -> Signature:
    """Declares the parameters in the frame. A lambda takes the types that it leaves out from `inferred`."""

    def bind(position: int, parameter: Parameter, written: Node, name: Node | None) -> None:
        if written.child_by_field_name("type") is None and position < len(inferred):
            parameter.type = inferred[position]
        walk_attributes(frame, written)
        default = written.child_by_field_name("value")
        # A default is checked at the calls that use it.
        trust = frame.lower_trust(Trust.TEMPLATE)
        if default is not None and default.is_named:
            typing.check_flow(
                frame, default, frame.visit(default, parameter.type), parameter.type, passes_optional=True
            )
        frame.trust = trust
        declarations.check_parameter(frame, written, parameter)
        value = _parameter_value(parameter, is_receiver=receiver is not None and not position)
        local = declare_symbol(frame, name, parameter.symbol, value)
        local.is_given = None if default is not None and not default.is_named else True

    written = node.child_by_field_name("receiver")
    receiver = written and frame.type(written)
    signature = declared.read_signature(frame, node, owner, receiver, bind)
    if signature.block is not None:
        listed = node.child_by_field_name("parameters")
        block = listed and listed.child_by_field_name("block")
        declare_symbol(frame, block and block.child_by_field_name("name"), signature.block, NOTHING)
        for parameter in signature.block_parameters:
            frame.record_declaration(parameter.symbol, parameter.type)
    return signature


def _parameter_value(parameter: Parameter, *, is_receiver: bool) -> Value:
    name, type_ = parameter.symbol.name, parameter.type
    if is_type_variable(name):
        return Value(TYPE_EXPRESSION, Unknown(name))
    if parameter.is_reference and not is_receiver and not isinstance(type_, Pointer):
        return Value(Pointer(type_))
    return Value(Slice(type_) if parameter.is_variadic else type_)


def walk_callable(frame: Frame, node: Node, symbol: Symbol, doc: Node | None) -> None:
    """A function, a macro, an interface's method or the `fn` of a function type."""
    mark, outer = frame.open_scope(), frame.body
    frame.body = body = Body(symbol, is_macro=symbol.kind is Kind.MACRO)
    body.signature = signature = walk_signature(frame, node, symbol)
    body.result = signature.result
    if frame.version.minor == 6 and body.result == VOID and (symbol.flags | frame.section.flags) & Flag.TEST:
        body.result = optional(VOID)  # as early releases made it
    walk_attributes(frame, node)
    declarations.check_callable(frame, node, symbol, signature)
    if symbol.parent is not None:
        frame.probed.add("self")
    walk_contracts(frame, doc, signature)
    block = node.child_by_field_name("body")
    # A macro's body is checked only where it is used.
    trust = frame.lower_trust(Trust.TEMPLATE if body.is_macro else frame.trust)
    if block is not None:
        walk_statements(frame, block.named_children if block.type == "compound_stmt" else [block])
        if not body.is_macro and not symbol.flags & (Flag.NORETURN | Flag.CUSTOM):
            flow.check_end(frame, node.child_by_field_name("name"), block)
    # `@ensure` runs at each return, and sees the body's variables.
    walk_contracts(frame, doc, signature, at_return=True)
    frame.trust, frame.body = trust, outer
    frame.close_scope(mark)


def walk_contracts(
    frame: Frame, doc: Node | None, signature: Signature | None = None, *, at_return: bool = False
) -> None:
    for contract in parts(doc) if doc else ():
        if frame.chars.startswith("@ensure", contract.start_byte) != at_return:
            continue
        if contract.type == "param_contract":
            _parameter_contract(frame, contract.child_by_field_name("name"), signature)
            continue
        # Contracts are compiled in safe builds only, and each only if those before it hold.
        trust, guesses = frame.lower_trust(Trust.DORMANT), frame.guesses
        for value in contract.children_by_field_name("value"):
            frame.expr(value.child_by_field_name("argument") if value.type == "rethrow_expr" else value)
        frame.trust, frame.guesses, frame.body.may_have_jumped = trust, guesses, False


def _parameter_contract(frame: Frame, name: Node | None, signature: Signature | None) -> None:
    if name is None or not name.is_named or signature is None:
        return
    for parameter in signature.parameters:
        if parameter.symbol.name == frame.text(name):
            frame.record(name, parameter.symbol, parameter.type)
            return
    frame.record_unresolved(name, Site.PARAMETER, candidates=tuple((p.symbol, p.type) for p in signature.parameters))
    names = (each.symbol.name for each in signature.parameters)
    report_unknown(
        frame, "unknown-parameter", f"there is no parameter '{frame.text(name)}'", name, names, least=Trust.DORMANT
    )


@expression("return_value")
def _return_value(frame: Frame, node: Node, expected: Type) -> Value:
    return Value(unwrap(frame.body.result or UNKNOWN))


@expression("lambda_expr")
def _lambda(frame: Frame, node: Node, expected: Type) -> Value:
    wanted, written = flattened(frame.world, unwrap(expected)), node.child_by_field_name("return_type")
    result: Type = UNKNOWN
    inferred: Sequence[Type] = ()
    if isinstance(wanted, Function) and wanted.symbol is not None:
        signature = declared.signature_of(frame.world, wanted.symbol, wanted.bindings)
        result, inferred = signature.result or UNKNOWN, [each.type for each in signature.parameters]
    elif isinstance(wanted, Function):
        result, inferred = wanted.result, wanted.parameters or ()
    result = frame.type(written) if written else result
    parameters = _lambda_body(frame, node, result, inferred).parameters
    is_named = isinstance(wanted, Function) and wanted.symbol is not None
    return Value(unwrap(expected) if is_named else Function(None, (), result, tuple(each.type for each in parameters)))


def _lambda_body(frame: Frame, node: Node, result: Type, inferred: Sequence[Type]) -> Signature:
    """It captures nothing but compile-time variables, though its signature may ask for a variable's type."""
    mark, outer, visible = frame.open_scope(), frame.body, frame.locals
    frame.body = Body(outer.symbol)
    frame.locals = {name: replace(each, exists=None) for name, each in visible.items()}
    signature = walk_signature(frame, node, None, inferred)
    own = frame.close_scope(mark)
    frame.locals = {name: each for name, each in frame.locals.items() if name[0] == "$" or name.isupper()}
    for local in own:
        frame.bind(local)
    frame.body.result, frame.body.signature = result, signature
    walk_attributes(frame, node)
    if frame.analysis is not None and (block := node.child_by_field_name("body")) is not None:
        frame.stmt(block)
        flow.check_end(frame, None, block)
    frame.close_scope(mark)
    frame.locals, frame.body = visible, outer
    return signature
