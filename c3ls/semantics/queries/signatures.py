"""The parameters and the result of what can be called."""

from collections.abc import Callable, Sequence

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.model.signatures import Parameter, Signature
from c3ls.semantics.model.types import ANY, UNKNOWN, Bindings, Function, Named, Pointer, Slice, Type
from c3ls.semantics.model.values import GUESS


def receiver_type(db: Database, method: Symbol, bindings: Bindings = ()) -> Type:
    return db.receivers.get(method, bindings, _receiver_type)


def _receiver_type(db: Database, method: Symbol, bindings: Bindings) -> Type:
    if method.parent is not None:
        return Named(method.parent, bindings)
    node = db.declaration_of(method)
    if not isinstance(node, ast.Function) or node.receiver is None:
        return UNKNOWN
    return db.evaluator.evaluate(db, method, bindings, node.receiver, UNKNOWN).as_type


def function_of(db: Database, symbol: Symbol) -> ast.Function | None:
    node = db.declaration_of(symbol)
    return node.function if isinstance(node, ast.Alias) else node if isinstance(node, ast.Function) else None


def signature_of(db: Database, symbol: Symbol, bindings: Bindings = ()) -> Signature:
    """Of a function, macro, function type or attribute. An interface's method has no `self`."""
    return db.signatures.get(symbol, bindings, _signature)


def _signature(db: Database, symbol: Symbol, bindings: Bindings) -> Signature:
    guesses = []

    def type_of(written: ast.Expr) -> Type:
        value = db.evaluator.evaluate(db, symbol, bindings, written, UNKNOWN)
        if value.flags & GUESS and value.as_type.is_known:
            guesses.append(written)
        return value.as_type

    node, function = db.declaration_of(symbol), function_of(db, symbol)
    if isinstance(node, ast.AttributeDefinition):
        return Signature(read_parameters(symbol, node.parameters, type_of), UNKNOWN)
    if node is None or function is None:
        signature = Signature((), UNKNOWN)
        signature.is_damaged = True
        return signature
    is_method = symbol.flags & Flag.METHOD and symbol.parent is None
    receiver = receiver_type(db, symbol, bindings) if is_method else None
    signature = read_signature(symbol, function, node.contracts, type_of, receiver)
    signature.is_damaged = db.tree_of(symbol.item).is_damaged or bool(guesses)
    return signature


def read_signature(
    owner: Symbol,
    node: ast.Function,
    contracts: Sequence[ast.Contract],
    type_of: Callable[[ast.Expr], Type],
    receiver: Type | None = None,
) -> Signature:
    parameters = read_parameters(owner, node.parameters, type_of, receiver)
    signature = Signature(parameters, type_of(node.result) if node.result else None)
    signature.requirements = [each for each in contracts if each.tag == "@require"]
    modes = {each.parameter.text: each.mode for each in contracts if each.parameter and each.mode}
    for parameter in parameters if modes else ():
        parameter.mode = modes.get(parameter.symbol.name, "")
    if node.block is not None:
        signature.block = Symbol(owner.item, Kind.PARAMETER, node.block.text, node.block.start, parent=owner)
        signature.block_parameters = read_parameters(signature.block, node.block_parameters, type_of)
    return signature


def read_parameters(
    owner: Symbol, nodes: Sequence[ast.Parameter], type_of: Callable[[ast.Expr], Type], receiver: Type | None = None
) -> list[Parameter]:
    parameters: list[Parameter] = []
    for node in nodes:
        name = node.name.text if node.name else ""
        if node.type is not None:
            type_ = type_of(node.type)
        elif receiver is not None and not parameters:
            type_ = Pointer(receiver) if node.is_reference else receiver
        else:
            type_ = ANY if node.is_variadic and name and name[0] not in "$#" else UNKNOWN
        symbol = Symbol(owner.item, Kind.PARAMETER, name, node.name.start if node.name else node.start, parent=owner)
        parameters.append(Parameter(symbol, type_, node))
    return parameters


def pointer_signature(db: Database, pointer: Function) -> tuple[Type, ...] | None:
    """The result, then the parameters, as they count when function types are compared."""
    if pointer.symbol is None:
        return None if pointer.parameters is None else (pointer.result, *pointer.parameters)
    signature = signature_of(db, pointer.symbol, pointer.bindings)
    if signature.is_damaged or pointer.symbol.parent is not None:
        return None
    types = [Slice(each.type) if each.is_variadic else each.type for each in signature.parameters]
    return (signature.result or UNKNOWN, *types)
