"""Typed bodies: a function or a macro with `$if` decided, `$foreach` unrolled and every expression typed."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.infer.context import Body, Local, environment_of
from c3ls.semantics.infer.context import Given as Given
from c3ls.semantics.infer.functions import declare_parameters
from c3ls.semantics.infer.invocation import Arguments, Binder, runtime_parameter
from c3ls.semantics.infer.reflection import VARARG_FORMS as VARARG_FORMS
from c3ls.semantics.infer.tracing import TracedCall as TracedCall
from c3ls.semantics.infer.tracing import TracedOverload as TracedOverload
from c3ls.semantics.infer.tracing import TracedStatement as TracedStatement
from c3ls.semantics.infer.tracing import Tracer, trace_expansion
from c3ls.semantics.model.signatures import Member, Parameter, Signature
from c3ls.semantics.model.types import NO_EXPECTATION, Bindings, Type, key_of_bindings
from c3ls.semantics.model.values import Value
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import generic_names, unbound


class Instance:
    """A function with its generic arguments, or a macro with what it can tell of one call's arguments."""

    __slots__ = ("binder", "bindings", "key", "signature", "symbol")

    def __init__(self, symbol: Symbol, bindings: Bindings, signature: Signature, binder: Binder | None = None) -> None:
        self.symbol: Final = symbol
        self.bindings: Final = bindings
        self.signature: Final = signature
        self.binder: Final = binder  # None for a function, and for a macro on its own
        self.key: Final[Hashable] = (symbol.item, symbol.start, key_of_bindings(bindings), binder and binder.key)

    def __repr__(self) -> str:
        return f"<instance of {self.symbol.name}>"


def own_instance(db: Database, symbol: Symbol) -> Instance:
    """As it is written, with no call to bind it."""
    bindings = unbound(generic_names(db, symbol))
    return Instance(symbol, bindings, signature_of(db, symbol, bindings))


def called_instance(db: Database, symbol: Symbol, bindings: Bindings, arguments: Arguments) -> Instance:
    signature = signature_of(db, symbol, bindings)
    is_bound = symbol.kind is Kind.MACRO and len(arguments.given) == len(signature.parameters)
    return Instance(symbol, bindings, signature, Binder(db, symbol, signature, arguments) if is_bound else None)


def operator_instance(db: Database, member: Member, operands: Sequence[Value]) -> Instance:
    arguments = Arguments(len(signature_of(db, member.symbol, member.bindings).parameters))
    for index, operand in enumerate(operands[: len(arguments.given)]):
        arguments.given[index] = operand
    return called_instance(db, member.symbol, member.bindings, arguments)


class TypedBody:
    """Calls of macros are left in it; the typed body of the call's instance is that macro's expansion."""

    def __init__(self, instance: Instance, function: ast.Function, tracer: Tracer, tree: ItemTree) -> None:
        self.instance: Final = instance
        self.function: Final = function
        self.root: Final = tracer.trace.root  # its last inner statement is the body
        self.tree: Final = tree
        self.is_sound: Final = not tracer.out.errors and not tree.is_damaged
        # Each parameter's type as the body sees it, by name.
        self.parameter_types: Final[dict[str, Type]] = {name: each.value.plain for name, each in tracer.locals.items()}


# A macro's body is part of its declaration, so its expansions go when any declaration changes.
_EXPANSIONS: Final[VolatileCache[Hashable, TypedBody | None]] = VolatileCache()
_DEFAULTS: Final[VolatileCache[Hashable, TracedStatement]] = VolatileCache()
_EXPANSIONS_KEPT: Final = 2000


def typed_body(db: Database, instance: Instance) -> TypedBody | None:
    """None for what has no body. Only a macro's is kept."""
    if instance.binder is None:
        return _walk(db, instance)
    kept = _EXPANSIONS.of(db)
    if instance.key not in kept:
        if len(kept) > _EXPANSIONS_KEPT:
            kept.clear()
        kept[instance.key] = _walk(db, instance)
    return kept[instance.key]


def _walk(db: Database, instance: Instance) -> TypedBody | None:
    symbol, signature, item = instance.symbol, instance.signature, instance.symbol.item
    if symbol.kind not in (Kind.FUNCTION, Kind.MACRO) or symbol.parent is not None or signature.is_damaged:
        return None
    tree = db.whole_tree_of(item)
    function = tree.by_name.get(symbol.start)
    if not isinstance(function, ast.Function) or function.body is None:
        return None
    if instance.binder is not None:
        tracer = trace_expansion(db, instance.binder, instance.bindings, function.body)
        return TypedBody(instance, function, tracer, tree)
    tracer = Tracer(db, environment_of(db, symbol, instance.bindings, (symbol,)))
    tracer.tree, tracer.body = tree, Body(symbol, is_macro=symbol.kind is Kind.MACRO)
    tracer.body.result, tracer.body.signature = signature.result, signature
    if symbol.kind is Kind.MACRO:
        declare_parameters(tracer, signature, function.receiver is not None)
    else:
        for parameter in signature.parameters:
            tracer.scopes.bind(Local(parameter.symbol, runtime_parameter(parameter)))
    tracer.stmt(function.body)
    return TypedBody(instance, function, tracer, tree)


def typed_default(db: Database, instance: Instance, parameter: Parameter, node: ast.Expr) -> TracedStatement:
    """Holds the values of a parameter's default."""
    symbol = instance.symbol
    kept, key = _DEFAULTS.of(db), (symbol.item, node.start, key_of_bindings(instance.bindings))
    if key not in kept:
        tracer = Tracer(db, environment_of(db, symbol, instance.bindings))
        tracer.expr(node, parameter.type if parameter.node.type is not None else NO_EXPECTATION)
        kept[key] = tracer.trace.root
    return kept[key]


def named_in_contract(db: Database, function: Symbol, node: ast.Expr) -> Value:
    """A name in the function's doc comment, which may be that of a type or of another function."""
    return Tracer(db, environment_of(db, function, unbound(generic_names(db, function)))).expr(node)
