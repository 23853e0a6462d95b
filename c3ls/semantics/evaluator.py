"""Inference, as the queries call it. It is imported on first use, to keep the server's start short."""

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database, Evaluator
from c3ls.semantics.model.types import Bindings, Type
from c3ls.semantics.model.values import Value


class Inference(Evaluator):
    def evaluate(self, db: Database, owner: Symbol, bindings: Bindings, node: ast.Expr, expected: Type) -> Value:
        from c3ls.semantics.infer import dispatch

        return dispatch.evaluate(db, owner, bindings, node, expected)

    def condition(self, db: Database, owner: Symbol, bindings: Bindings, node: ast.Declaration) -> bool | None:
        from c3ls.semantics.infer import dispatch

        return dispatch.holds(db, owner, bindings, node)
