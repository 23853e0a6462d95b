"""A second walk, which keeps the statements that the compiler reaches and what each expression comes to."""

from __future__ import annotations

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.infer.context import Environment, Given, InferenceContext, environment_of
from c3ls.semantics.infer.dispatch import EXPRESSIONS, STATEMENTS
from c3ls.semantics.infer.invocation import Arguments, Binder
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.expansions import Expansion
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.signatures import Member, Parameter
from c3ls.semantics.model.types import NO_EXPECTATION, UNKNOWN, Bindings, Type
from c3ls.semantics.model.values import NOTHING, Value
from c3ls.semantics.queries.signatures import function_of


class TracedCall:
    def __init__(self, call: Call, arguments: Arguments, written: list[tuple[ast.Expr, Parameter | None]]) -> None:
        self.call = call
        self.arguments = arguments
        self.written = written  # in order; the parts of a splat follow the splat itself
        self.returns: bool | None = True  # whether control comes back


class TracedOverload:
    def __init__(self, member: Member, arguments: Arguments, is_guess: bool) -> None:
        self.member = member
        self.arguments = arguments
        self.is_guess = is_guess


class TracedStatement:
    """One walk of a statement. A compile-time loop has its body's statements once for each round."""

    def __init__(self, node: ast.Stmt | None, undecided: int = 0) -> None:
        self.node = node
        self.start = node.start if node is not None else 0
        self.end = node.end if node is not None else 0
        self.undecided = undecided  # how many of the compile-time statements around it could not be decided
        # Of its own expressions, by span.
        self.values: dict[tuple[int, int], Value] = {}
        self.calls: dict[tuple[int, int], TracedCall] = {}
        self.overloads: dict[tuple[int, int], TracedOverload] = {}
        # The variables that it declares, and the fields and other members that it names, by the name's start.
        self.names: dict[int, tuple[Symbol, Type]] = {}
        self.inner: list[TracedStatement] = []
        self.is_decided = True  # whether it is known which of `inner` are compiled
        self.ends_block = False  # whether the compiler drops what follows it


class Recorder(Output):
    """Takes what a walk tells of its names and calls."""

    def __init__(self) -> None:
        super().__init__(None, None, Checking.LIVE)
        self.root = self.current = TracedStatement(None)
        self._written: dict[Call, list[tuple[ast.Expr, Parameter | None]]] = {}

    def record(
        self, node: ast.Name, symbol: Symbol, type_: Type, bindings: Bindings = (), variants: tuple[Symbol, ...] = ()
    ) -> None:
        if symbol.parent is not None:
            self.current.names[node.start] = symbol, type_

    def record_declaration(self, symbol: Symbol, type_: Type = UNKNOWN) -> None:
        self.current.names[symbol.start] = symbol, type_

    def note_argument(self, call: Call, node: ast.Expr, parameter: Parameter | None) -> None:
        self._written.setdefault(call, []).append((node, parameter))

    def note_call(self, node: ast.Call, call: Call, arguments: Arguments, expansion: Expansion | None) -> None:
        traced = self.current.calls[node.start, node.end] = TracedCall(call, arguments, self._written.pop(call, []))
        traced.returns = True if expansion is None else expansion.returns

    def note_overload(self, node: ast.Node, member: Member, arguments: Arguments, is_guess: bool) -> None:
        self.current.overloads[node.start, node.end] = TracedOverload(member, arguments, is_guess)


class Tracer(InferenceContext):
    def __init__(self, db: Database, env: Environment) -> None:
        self.trace = Recorder()
        super().__init__(db, env, self.trace, EXPRESSIONS, STATEMENTS)
        self.recorder = self.trace

    def expr(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        value = super().expr(node, expected)
        self.note_type(node, value, expected)
        return value

    def value(self, node: ast.Expr, expected: Type = NO_EXPECTATION) -> Value:
        return self.read(node, self.expr(node, expected))

    def note_type(self, node: ast.Expr, value: Value, expected: Type) -> None:
        current = self.trace.current
        if type(node) is not Given:
            current.values[node.start, node.end] = value
        if self.undecided.depth > current.undecided:
            current.is_decided = False

    def stmt(self, node: ast.Stmt) -> None:
        outer, own = self.trace.current, TracedStatement(node, self.undecided.depth)
        outer.inner.append(own)
        outer.is_decided = outer.is_decided and own.undecided == outer.undecided
        self.trace.current = own
        super().stmt(node)
        own.ends_block = self.body.is_reachable is False
        self.trace.current = outer


def trace_expansion(db: Database, binder: Binder, bindings: Bindings, body: ast.Stmt) -> Tracer:
    """Its root holds the values of default arguments, and the body as its one inner statement."""
    tracer = Tracer(db, environment_of(db, binder.macro, bindings, (binder.macro,), binder.varargs))
    binder.bind(tracer)
    tracer.trace.root.inner.clear()
    tracer.stmt(body)
    return tracer


def trace_macro(db: Database, macro: Symbol, call: Call, receiver: Value = NOTHING) -> TracedStatement | None:
    function = function_of(db, macro)
    if function is None or function.body is None:
        return None
    binder = Binder(db, macro, call.signature, _arguments(call, receiver))
    return trace_expansion(db, binder, call.bindings, function.body).trace.root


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
