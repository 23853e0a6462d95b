"""The graph that edits are judged on.

It marks where each statement and expression of the function's own text begins and ends. An edit must hold for other
targets and build modes too, so it also keeps the paths that a constant or a `$if` closes here.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final

from c3ls.flow.build import built, in_reverse_postorder
from c3ls.flow.build.emitter import TooLarge
from c3ls.flow.build.statements import Builder
from c3ls.flow.graph import Block, Choice, Graph, Opaque, Operand, Operation, Origin, Place, Storage
from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import TracedStatement, own_instance, typed_body
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import UNKNOWN
from c3ls.semantics.model.values import Value

_WORD: Final = re.compile(rb"#?\w+")


class Begin(Operation):
    __slots__ = ("node",)

    def __init__(self, origin: Origin, node: ast.Node) -> None:
        super().__init__(origin, None)
        self.node: Final = node


class End(Operation):
    """Only where control goes on normally. A place that an expression names has not been read yet."""

    __slots__ = ("node", "value")

    def __init__(self, origin: Origin, node: ast.Node, value: Operand | None) -> None:
        super().__init__(origin, None)
        self.node: Final = node
        self.value: Final = value

    def operands(self) -> Sequence[Operand]:
        """The pointer and the index of its last step."""
        place = self.value
        if not isinstance(place, Place) or place.owner is None:
            return ()
        step = place.steps[-1]
        return [each for each in (place.owner if step.is_indirect else None, step.index) if each is not None]


class Skipped(Opaque):
    """A compile-time branch that other targets take. It is not typed, so it may also jump."""

    __slots__ = ()


def marked_graph(db: Database, function: Symbol, lambda_: tuple[int, int] | None = None) -> Graph | None:
    """Of the function as it is written, or of the lambda in it that has this span."""
    try:
        if (body := typed_body(db, own_instance(db, function))) is None:
            return None
        if lambda_ is None:
            return built(_MarkingBuilder(db, body, body.instance.signature.result or UNKNOWN))
        return _of_lambda(_MarkingBuilder(db, body, UNKNOWN), *lambda_)
    except (TooLarge, RecursionError):
        return None


def _of_lambda(builder: Builder, start: int, end: int) -> Graph:
    holder = builder.graph.body.root
    while inner := [each for each in holder.inner if each.start <= start and end <= each.end]:
        holder = inner[0]
    for at, (symbol, type_) in holder.names.items():
        if start <= at < end:
            origin = Origin(symbol.item, at, at + len(symbol.name))
            builder.context.frame.locals[at] = builder.variable(Storage.PARAMETER, type_, symbol, origin)
    for statement in [each for each in holder.inner if start <= each.start < end]:
        builder.statement(statement)
    builder.leave(Origin(builder.context.frame.item, end - 1, end), "")
    builder.graph.blocks = in_reverse_postorder(builder.entry)
    return builder.graph


class _MarkingBuilder(Builder):
    @property
    def _is_own_text(self) -> bool:
        return self.context.frame.caller is None

    def _begin(self, node: ast.Node) -> None:
        last = self.block.operations[-1] if self.block.operations else None
        # A condition is marked as a test, and then asked for as a value.
        if self._is_own_text and not (isinstance(last, Begin) and last.node is node):
            self.emit(Begin(self.at(node), node))

    def _end(self, node: ast.Node, value: Operand | None) -> None:
        if self._is_own_text:
            self.emit(End(self.at(node), node, value))

    def statement(self, trace: TracedStatement) -> None:
        if trace.node is None or not self.block.is_reached:
            return
        self._begin(trace.node)
        after = Block()
        if isinstance(trace.node, ast.Assert):
            # An optimized build leaves it out.
            checked = Block()
            self.finish(Choice(self.at(trace.node), None, (checked, after)), checked)
        super().statement(trace)
        if isinstance(trace.node, ast.Assert):
            self.join(self.at(trace.node), after)
        self._end(trace.node, None)

    def operand(self, node: ast.Expr, use: str = "read") -> Operand:
        self._begin(node)
        value = super().operand(node, use)
        self._end(node, value)
        return value

    def decide(self, node: ast.Expr, then: Block, otherwise: Block) -> None:
        self._begin(ast.without_parentheses(node))
        super().decide(node, then, otherwise)

    def decided(self, node: ast.Expr, truth: bool, then: Block, otherwise: Block) -> None:
        if self._is_own_text and not isinstance(node, ast.Literal):
            self.finish(Choice(self.at(node), None, (then, otherwise)))
        else:
            super().decided(node, truth, then, otherwise)

    def skipped(self, body: ast.Block) -> None:
        if self._is_own_text:
            origin = self.at(body)
            words = {each.decode() for each in _WORD.findall(origin.item.text, body.start, body.end)}
            named = [e for e in self.in_scope(origin) if e.variable.symbol and e.variable.symbol.name in words]
            self.emit(Skipped(origin, None, named))

    def untold(self, node: ast.Call, value: Value) -> Operand:
        """A macro may compute its arguments any number of times."""
        if value.plain.is_known or not node.arguments:
            return super().untold(node, value)
        origin, again, once, after = self.at(node), Block(), Block(), Block()
        self.join(origin, again)
        self.finish(Choice(origin, None, (once, after)), once)
        result = super().untold(node, value)
        self.goto(origin, again, after)
        return result
