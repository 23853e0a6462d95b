"""Walks a macro for one call, and keeps which statements the compiler reaches and what each expression comes to."""

from __future__ import annotations

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.infer.context import Environment, Given, InferenceContext, environment_of
from c3ls.semantics.infer.dispatch import EXPRESSIONS, STATEMENTS
from c3ls.semantics.infer.invocation import Arguments, Binder
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import NO_EXPECTATION, Type
from c3ls.semantics.model.values import NOTHING, Value
from c3ls.semantics.queries.signatures import function_of


class TracedStatement:
    """One walk of a statement. A compile-time loop has its body's statements once for each round."""

    def __init__(self, start: int, end: int, undecided: int = 0) -> None:
        self.start = start
        self.end = end
        self.undecided = undecided  # how many of the compile-time statements around it could not be decided
        self.values: dict[tuple[int, int], Value] = {}  # of its own expressions, by span
        self.inner: list[TracedStatement] = []
        self.is_decided = True  # whether it is known which of `inner` are compiled
        self.ends_block = False  # whether the compiler drops what follows it


class _Tracer(InferenceContext):
    def __init__(self, db: Database, env: Environment, root: TracedStatement) -> None:
        super().__init__(db, env, Output(None, None, Checking.LIVE), EXPRESSIONS, STATEMENTS)
        self.current = root

    def expr(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        return self._noted(node, super().expr(node, expected))

    def value(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        return self.read(node, self.expr(node, expected))

    def _noted(self, node: ast.Expr, value: Value) -> Value:
        if not isinstance(node, Given):
            self.current.values[node.start, node.end] = value
        if self.undecided.depth > self.current.undecided:
            self.current.is_decided = False
        return value

    def stmt(self, node: ast.Stmt) -> None:
        outer, own = self.current, TracedStatement(node.start, node.end, self.undecided.depth)
        outer.inner.append(own)
        outer.is_decided = outer.is_decided and own.undecided == outer.undecided
        self.current = own
        super().stmt(node)
        own.ends_block = self.body.is_reachable is False
        self.current = outer


def trace_macro(db: Database, macro: Symbol, call: Call, receiver: Value = NOTHING) -> TracedStatement | None:
    """The result holds the values of default arguments, and the body as its one inner statement."""
    function = function_of(db, macro)
    if function is None or function.body is None:
        return None
    binder, root = Binder(db, macro, call.signature, _arguments(call, receiver)), TracedStatement(0, 0)
    tracer = _Tracer(db, environment_of(db, macro, call.bindings, (macro,), binder.varargs), root)
    binder.bind(tracer)
    root.inner.clear()
    tracer.stmt(function.body)
    return root


def _arguments(call: Call, receiver: Value) -> Arguments:
    parameters, rest = call.signature.parameters, list[Value]()
    arguments = Arguments(len(parameters))
    if call.has_receiver and parameters:
        arguments.given[0] = receiver
    for each in call.arguments:
        if each.parameter is not None and each.parameter.is_variadic:
            rest.append(each.value)
        elif each.parameter is not None:
            arguments.given[parameters.index(each.parameter)] = each.value
    arguments.rest = None if call.has_splat else rest
    return arguments
