"""A function's syntax tree with the names and types of its analysis. Reading it needs no second walk."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar, cast

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.lints.context import LintContext, Span
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.walking import descendants
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.types import UNKNOWN, Derived, Shape, Type
from c3ls.semantics.queries.declarations import flattened, shape_of

Node = TypeVar("Node", bound=ast.Node)

_TOKEN = re.compile(r"""`[^`]*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|\S""")
_ARITHMETIC = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
# These may have overloaded operators, which are calls.
_USER_SHAPES = (Shape.UNKNOWN, Shape.STRUCT, Shape.UNION, Shape.TYPEDEF, Shape.BITSTRUCT)
_EFFECTS = (ast.Call, ast.Assign, ast.Unwrap, ast.Raise, ast.Variables, ast.Unwrapping, ast.BlockExpr, ast.Missing)


class FunctionCode:
    """Get it with `cx.shared(FunctionCode)`. Code that an `$if` leaves out is not among its nodes."""

    def __init__(self, cx: LintContext) -> None:
        self.db = cx.db
        self.analysis = cx.analysis
        self.tree = cx.tree
        self.is_test = bool((cx.symbol.flags | cx.symbol.section.flags) & Flag.TEST)
        self._by_type: dict[type, list[ast.Node]] = defaultdict(list)
        self._calls: dict[int, Call] = {each.start: each for each in cx.analysis.calls}
        body, left_out = cx.function.body, cx.analysis.inactive
        for node in descendants(body) if body is not None else ():
            if not left_out or not any(start <= node.start < end for start, end in left_out):
                self._by_type[type(node)].append(node)

    def all(self, kind: type[Node]) -> Sequence[Node]:
        return cast(Sequence[Node], self._by_type[kind])

    def inside(self, kind: type[Node], outer: Span) -> list[Node]:
        return [each for each in self.all(kind) if holds(outer, each)]

    def discarded(self) -> list[ast.Expr]:
        """The expressions that stand as statements, or as the steps of a loop."""
        steps = (each for loop in self.all(ast.Loop) for each in (*loop.init, *loop.update))
        return [*(each.value for each in self.all(ast.ExprStmt)), *steps]

    def is_on_way_from(self, earlier: Span, later: Span) -> bool:
        """Whether `later` is a statement of a block that holds `earlier`, and so under no condition of its own."""
        blocks = (each for each in self.all(ast.Block) if holds(each, earlier) and holds(each, later))
        return any(each.start == later.start for block in blocks for each in block.statements)

    def may_come_back(self, start: Span, places: Sequence[Span]) -> bool:
        """Whether a loop holds both it and one of the places."""
        loops = [*self.all(ast.Loop), *self.all(ast.Foreach), *self.all(ast.DoWhile)]
        return any(holds(loop, each) for loop in loops if holds(loop, start) for each in places)

    def quote(self, node: ast.Node) -> str:
        text = self.tree.quote(node)
        return f"'{text}'" if len(text) <= 48 else f"'{text[:45]}...'"

    def tokens(self, node: Span) -> list[str]:
        return _TOKEN.findall(self.tree.chars, node.start, node.end)

    def same(self, one: ast.Node, other: ast.Node) -> bool:
        """Whether they differ at most in blanks. Comments count, since they may tell why both are there."""
        chars = self.tree.chars
        is_close = type(one) is type(other) and chars[one.end - 1] == chars[other.end - 1]
        if not is_close or chars[one.start] != chars[other.start]:
            return False
        squeezed = ["".join(chars[each.start : each.end].split()) for each in (one, other)]
        return squeezed[0] == squeezed[1] and self.tokens(one) == self.tokens(other)

    def call_of(self, node: ast.Expr | None) -> Call | None:
        """If it is a call whose callee is certain."""
        call = self._calls.get(node.opening) if isinstance(node, ast.Call) else None
        return call if call is not None and call.is_certain and call.callee is not None else None

    def symbol_of(self, node: ast.Node) -> Symbol | None:
        name = node.name if isinstance(node, ast.Access) else node
        reference = self.analysis.references.get(name.name_start) if isinstance(name, ast.Name) else None
        return reference.symbol if reference is not None else None

    def variable_of(self, node: ast.Node) -> Symbol | None:
        """The local or parameter that it names, if that has a value at run time."""
        symbol = self.symbol_of(node) if isinstance(node, ast.Name) and node.text[:1] not in "$#" else None
        return symbol if symbol is not None and symbol.kind in (Kind.LOCAL, Kind.PARAMETER) else None

    def type_of(self, node: ast.Expr) -> Type:
        """Unknown where the names and calls alone do not tell. Of arithmetic, that of its left side."""
        node = ast.without_parentheses(node)
        if isinstance(node, ast.Name | ast.Access):
            start = node.name_start if isinstance(node, ast.Name) else node.name.name_start
            if (reference := self.analysis.references.get(start)) is not None:
                return reference.type
            return next((each.type for each in self.analysis.properties if each.start == start), UNKNOWN)
        if isinstance(node, ast.Subscript) and isinstance(node.index, ast.Range):
            return self.type_of(node.owner)
        if isinstance(node, ast.Subscript) or (isinstance(node, ast.Unary) and node.operator == "*"):
            owner = flattened(self.db, self.type_of(node.owner if isinstance(node, ast.Subscript) else node.operand))
            return owner.inner if isinstance(owner, Derived) else UNKNOWN
        if isinstance(node, ast.Binary) and node.operator in _ARITHMETIC:
            return self.type_of(node.left)
        return call.result if (call := self.call_of(node)) is not None else UNKNOWN

    def shape_of(self, node: ast.Expr) -> Shape:
        return shape_of(self.db, self.type_of(node))

    def only_reads(self, node: ast.Expr) -> bool:
        """Whether computing it does nothing else, and gives the same value again."""
        for each in descendants(node):
            if isinstance(each, _EFFECTS) or (isinstance(each, ast.Name) and each.text[:1] in "#$"):
                return False
            if isinstance(each, ast.Unary) and each.operator in ("++", "--"):
                return False
            if isinstance(each, ast.Subscript) and self.shape_of(each.owner) in _USER_SHAPES:
                return False
            is_arithmetic = isinstance(each, ast.Binary) and each.operator in _ARITHMETIC
            if is_arithmetic and isinstance(each, ast.Binary) and self._may_overload(each.left):
                return False
        return True

    def _may_overload(self, operand: ast.Expr) -> bool:
        return isinstance(operand, ast.Name | ast.Access | ast.Subscript) and self.shape_of(operand) in _USER_SHAPES


def holds(outer: Span, inner: Span) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def bare(node: ast.Expr) -> ast.Expr:
    """Without the parentheses, casts and `!` around it."""
    while isinstance(node, ast.Paren | ast.Cast | ast.Unwrap):
        node = node.operand if isinstance(node, ast.Unwrap) else node.value
    return node
