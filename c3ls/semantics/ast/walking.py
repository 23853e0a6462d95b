"""Visits the nodes of a function's body."""

from collections.abc import Sequence
from typing import Final

from c3ls.semantics.ast import nodes as ast

_NO_PARTS: Final[Sequence[ast.Node | None]] = ()


def descendants(root: ast.Node) -> list[ast.Node]:
    """The root first, and each node before its parts. Types, members' names and compile-time questions are left out."""
    found = [root]
    for node in found:
        if type(node) is not ast.Name and type(node) is not ast.Literal:
            for part in _expression_parts(node) if isinstance(node, ast.Expr) else _statement_parts(node):
                if part is not None:
                    found.append(part)
    return found


def _expression_parts(node: ast.Expr) -> Sequence[ast.Node | None]:
    if isinstance(node, ast.Access):
        return [node.owner]
    if isinstance(node, ast.Infix):
        return [node.left, node.right]
    if isinstance(node, ast.Call):
        return [node.callee, *node.arguments, node.block]
    if isinstance(node, ast.Variables):
        return node.declarators
    if isinstance(node, (ast.Unary, ast.Unwrap, ast.Raise)):
        return [node.operand]
    if isinstance(node, ast.Subscript):
        return [node.owner, node.index]
    if isinstance(node, (ast.Paren, ast.Cast, ast.Designator, ast.Splat, ast.NamedArgument, ast.FromEnd)):
        return [node.value]
    if isinstance(node, ast.Initializer):
        return node.elements
    if isinstance(node, ast.Ternary):
        return [node.condition, node.then, node.otherwise]
    if isinstance(node, ast.Range):
        return [node.first, node.last]
    if isinstance(node, ast.Unwrapping):
        return node.operands
    if isinstance(node, ast.TryChain):
        return node.links
    if isinstance(node, ast.Lambda):
        return [node.function.body]
    return node.statements if isinstance(node, ast.BlockExpr) else _NO_PARTS


def _statement_parts(node: ast.Node) -> Sequence[ast.Node | None]:
    if isinstance(node, (ast.ExprStmt, ast.Declarator, ast.Return, ast.Jump)):
        return [node.value]
    if isinstance(node, ast.Block):
        return node.statements
    if isinstance(node, ast.If):
        return [*node.condition, node.then, node.otherwise]
    if isinstance(node, ast.Case):
        return [node.value, node.last, node.body]
    if isinstance(node, ast.Assert):
        return node.values
    if isinstance(node, ast.Loop):
        return [*node.init, *node.condition, *node.update, node.body]
    if isinstance(node, ast.Foreach):
        return [node.collection, node.body]
    if isinstance(node, ast.DoWhile):
        return [node.body, node.condition]
    if isinstance(node, ast.Switch):
        return [*node.condition, node.body]
    if isinstance(node, (ast.Defer, ast.CtLoop)):
        return [node.body]
    if isinstance(node, ast.CtIf):
        return [node.then, node.otherwise]
    return node.cases if isinstance(node, (ast.Cases, ast.CtSwitch)) else _NO_PARTS
