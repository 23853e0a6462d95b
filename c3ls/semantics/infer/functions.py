"""Functions, macros and lambdas: their parameters, contracts and bodies."""

from collections.abc import Sequence

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.equality import same_type
from c3ls.semantics.infer.attributes import walk_attributes
from c3ls.semantics.infer.coercion import check, contract_condition
from c3ls.semantics.infer.context import Body, InferenceContext, Local
from c3ls.semantics.infer.invocation import runtime_parameter
from c3ls.semantics.infer.names import declare_symbol
from c3ls.semantics.infer.statements import statements
from c3ls.semantics.infer.suggestions import report_unknown
from c3ls.semantics.infer.type_syntax import declared_type
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Parameter, Signature, is_type_variable
from c3ls.semantics.model.types import (
    UNKNOWN,
    VOID,
    Function,
    Pointer,
    Shape,
    Slice,
    Type,
    Unknown,
    optional,
    unwrap,
)
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    NOTHING,
    ON_STACK,
    PLACE,
    RUNTIME,
    TYPE,
    Value,
    type_value,
)
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.attributes import flags_of
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.signatures import pointer_signature, read_signature, signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def walk_callable(cx: InferenceContext, node: ast.Function, symbol: Symbol, contracts: Sequence[ast.Contract]) -> None:
    """A function, a macro, an interface's method or the `fn` of a function type."""
    body = Body(symbol, is_macro=symbol.kind is Kind.MACRO)
    with cx.scopes, cx.inside(body):
        receiver = _signature_type(cx, node, node.receiver) if node.receiver is not None else None
        if node.receiver is not None and receiver == VOID and cx.db.has(Difference.VOID_METHOD_REFUSED):
            cx.out.report(Code.INVALID_TYPE, "'void' cannot have methods", node.receiver)
        signature = read_signature(symbol, node, contracts, lambda each: _signature_type(cx, node, each), receiver)
        declare_parameters(cx, signature, has_receiver=receiver is not None)
        body.signature, body.result = signature, UNKNOWN if body.has_guessed_types else signature.result
        if (
            body.result == VOID
            and (symbol.flags | symbol.section.flags) & Flag.TEST
            and cx.db.has(Difference.TESTS_MAY_FAIL) is not False
        ):
            body.result = optional(VOID)
        walk_attributes(cx, node.attributes)
        if symbol.parent is not None:
            cx.out.probed.add("self")
        is_compiled = node.body is not None and not body.is_macro
        body.is_in_contract = True
        walk_contracts(cx, contracts, signature, Checking.LIVE if is_compiled else Checking.INACTIVE)
        body.is_in_contract = False
        body.ensures = [each for each in contracts if each.tag == "@ensure"]
        body.is_pure = not body.is_macro and any(each.tag == "@pure" for each in contracts)
        if node.body is not None:
            # A macro's body is checked only where it is used.
            with cx.out.at(Checking.TEMPLATE if body.is_macro else Checking.LIVE, node.body):
                _walk_body(cx, node.body)
                if not flags_of(cx.db, symbol) & (Flag.NORETURN | Flag.CUSTOM) and node.attribute("@naked") is None:
                    _check_end(cx, node.names[0] if node.names else node)
        body.is_in_contract = True
        _walk_ensures(cx, contracts, Checking.TEMPLATE if is_compiled else Checking.INACTIVE)


def _signature_type(cx: InferenceContext, function: ast.Function, node: ast.Expr) -> Type:
    # Whether a parameter may be `void` is a matter of syntax.
    is_receiver = node is function.receiver
    value = cx.expr(node) if is_receiver else declared_type(cx, node, may_infer=cx.body.is_macro, may_be_void=True)
    type_ = value.as_type
    cx.body.has_guessed_types |= bool(value.flags & GUESS) and type_.is_known
    return type_


def _walk_body(cx: InferenceContext, node: ast.Stmt) -> None:
    """It opens no scope of its own, since `@ensure` sees the body's variables."""
    if isinstance(node, ast.Block):
        statements(cx, node.statements)
    else:
        cx.stmt(node)


def _check_end(cx: InferenceContext, node: ast.Node) -> None:
    result = cx.body.result
    if cx.body.is_reachable is True and result is not None and unwrap(result).shape > Shape.VOID and not cx.is_damaged:
        cx.out.report(Code.MISSING_RETURN, f"the end can be reached without returning {quoted(unwrap(result))}", node)


def declare_parameters(cx: InferenceContext, signature: Signature, has_receiver: bool = False) -> None:
    for index, parameter in enumerate(signature.parameters):
        node = parameter.node
        walk_attributes(cx, node.attributes)
        if node.default is not None:
            # A default is checked at the calls that use it.
            with cx.out.at(Checking.TEMPLATE, node.default), cx.branch():
                check(cx, node.default, parameter.type, True) if not parameter.sigil else cx.expr(
                    node.default, parameter.type
                )
        value = _own_value(parameter, has_receiver and not index)
        local = declare_symbol(cx, node.name, parameter.symbol, value.doubted() if cx.body.has_guessed_types else value)
        if node.is_omittable:
            local.is_omittable, local.is_given = True, None
    if signature.block is not None:
        cx.out.record_declaration(signature.block)
        cx.scopes.bind(Local(signature.block, Value(UNKNOWN, DOUBT, None, signature.block)))
        for parameter in signature.block_parameters:
            cx.out.record_declaration(parameter.symbol, parameter.type)


def _own_value(parameter: Parameter, is_receiver: bool) -> Value:
    """A parameter, with no call to give it a value."""
    name, type_ = parameter.symbol.name, parameter.type
    if is_type_variable(name):
        return type_value(Unknown(name))
    if parameter.sigil:
        flags = CONSTANT if parameter.sigil == "$" else DOUBT
        return Value(Slice(type_) if parameter.is_variadic else type_, flags)
    if parameter.is_reference and not is_receiver and not isinstance(type_, Pointer):
        return Value(Pointer(type_), RUNTIME | PLACE)
    return runtime_parameter(parameter)


def walk_contracts(
    cx: InferenceContext, contracts: Sequence[ast.Contract], signature: Signature | None, level: Checking
) -> None:
    """All but `@ensure`."""
    for contract in contracts:
        if contract.parameter is not None and signature is not None:
            _named_parameter(cx, contract.parameter, signature)
        with cx.out.at(level, contract), cx.branch(), cx.conditional:
            if contract.tag == "@require":
                for node in contract.values:
                    contract_condition(cx, node)
            elif contract.tag == "@return":
                cx.body.faults = [*(cx.body.faults or ()), *[_listed_fault(cx, each) for each in contract.values]]


def _listed_fault(cx: InferenceContext, node: ast.Expr) -> Value:
    """`f!` stands for the faults that `f` lists."""
    if isinstance(node, ast.Unwrap):
        cx.expr(node.operand)
        return NOTHING
    value = cx.expr(node)
    if not value.flags & (GUESS | TYPE | CALLABLE) and value.plain.shape not in (Shape.FAULT, Shape.FAULT_TYPE):
        return cx.out.fail(Code.TYPE_MISMATCH, f"expected a fault, found {quoted(value.plain)}", node)
    return value


def _walk_ensures(cx: InferenceContext, contracts: Sequence[ast.Contract], level: Checking) -> None:
    cx.body.returned = Value(unwrap(cx.body.result or UNKNOWN), RUNTIME | PLACE)
    for contract in contracts:
        for node in contract.values if contract.tag == "@ensure" else ():
            with cx.out.at(level, contract), cx.branch(), cx.conditional, cx.unevaluated:
                contract_condition(cx, node)


def _named_parameter(cx: InferenceContext, name: ast.Name, signature: Signature) -> None:
    for parameter in signature.parameters:
        if parameter.symbol.name == name.text:
            cx.out.record(name, parameter.symbol, parameter.type)
            return
    listed = tuple([(each.symbol, each.type) for each in signature.parameters])
    cx.out.record_unresolved(name, NameKind.PARAMETER).candidates = listed
    names = [each.name for each, _ in listed]
    report_unknown(
        cx, Code.UNKNOWN_PARAMETER, f"there is no parameter '{name.text}'", name, lambda: names, Checking.INACTIVE
    )


def return_value(cx: InferenceContext, node: ast.ReturnValue, expected: Type) -> Value:
    return cx.body.returned


def lambda_expression(cx: InferenceContext, node: ast.Lambda, expected: Type) -> Value:
    function, wanted = node.function, flattened(cx.db, unwrap(expected))
    lent = pointer_signature(cx.db, wanted) if isinstance(wanted, Function) else None
    owner = cx.body.symbol or Symbol(cx.env.item, Kind.FUNCTION, "", node.start)
    body = Body(cx.body.symbol)
    if cx.out.facts is not None:
        cx.out.facts.lambdas.append(node)
    with cx.inside(body):
        # Its signature may ask for the type of a variable, which its body cannot capture.
        signature = read_signature(owner, function, (), lambda each: _signature_type(cx, function, each))
    if (
        lent is not None
        and any(each.is_raw for each in signature.parameters)
        and isinstance(wanted, Function)
        and wanted.symbol is not None
        and not any(each.is_raw for each in signature_of(cx.db, wanted.symbol, wanted.bindings).parameters)
    ):
        cx.out.report(Code.TYPE_MISMATCH, f"{quoted(unwrap(expected))} takes no '...'", node)
    is_inferred = function.result is None or any(each.node.type is None for each in signature.parameters)
    if lent is not None and is_inferred and len(lent) != len(signature.parameters) + 1:
        message = f"{quoted(unwrap(expected))} takes {counted(len(lent) - 1, 'parameter')}, unlike this lambda"
        cx.out.report(Code.TYPE_MISMATCH, message, node)
        lent = None
    for index, parameter in enumerate(signature.parameters):
        if parameter.node.type is None:
            parameter.type = lent[index + 1] if lent and not parameter.is_variadic else UNKNOWN
    body.signature, body.result = (
        signature,
        UNKNOWN if body.has_guessed_types else signature.result or (lent[0] if lent else UNKNOWN),
    )
    with cx.scopes, cx.inside(body), cx.out.at(Checking.LIVE if lent or not is_inferred else Checking.TEMPLATE, node):
        for name in [
            name
            for name, local in cx.locals.items()
            if name[0] != "$"
            and not name.isupper()
            and (local.value.flags & ON_STACK or local.symbol.kind is Kind.PARAMETER)
        ]:
            cx.scopes.hide(name)
        declare_parameters(cx, signature)
        walk_attributes(cx, function.attributes)
        if function.body is not None:
            _walk_body(cx, function.body)
            _check_end(cx, ast.Name("", node.start, node.start + len("fn")))
    types = tuple([Slice(each.type) if each.is_variadic else each.type for each in signature.parameters])
    own = Function(None, (), body.result, types)
    if isinstance(wanted, Function) and same_type(cx.db, own, wanted) is not False:
        return Value(unwrap(expected), CONSTANT)
    is_plain = not body.has_guessed_types and not any(each.is_variadic for each in signature.parameters)
    return Value(own, CONSTANT | (0 if is_plain else GUESS))
