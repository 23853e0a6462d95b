"""The state of one lowering, and the parts that expressions, statements and declarations share."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final, TypeVar

from tree_sitter import Node

from c3ls.semantics.ast import nodes as ast
from c3ls.syntax.nodes import attributes_of, parts
from c3ls.syntax.parsed import Parsed

N = TypeVar("N", bound=ast.Node)
D = TypeVar("D", bound=ast.Declaration)

_SEGMENT: Final = re.compile(r"@?\w+")
NAME_FORMS: Final = frozenset(
    {"ident", "const_ident", "type_ident", "at_ident", "ct_ident", "ct_type_ident", "ct_const_ident", "hash_ident"}
)
# Statements that cannot change what later ones see.
_SELF_CONTAINED: Final = frozenset(
    {"compound_stmt", "switch_stmt", "for_stmt", "foreach_stmt", "while_stmt", "do_stmt", "defer_stmt", "assert_stmt"}
)


_REUSABLE: Final = _SELF_CONTAINED | {"expr_stmt", "if_stmt", "return_stmt"}
# The parts of a longer statement are reused in its place.
_LONGEST_LAZY: Final = 3000


def placed(made: N, node: Node) -> N:
    made.start, made.end = node.byte_range
    return made


def spanning(made: N, start: int, end: int) -> N:
    made.start, made.end = start, end
    return made


ExprLowerers = dict[str, Callable[["Lowering", Node], ast.Expr]]
StmtLowerers = dict[str, Callable[["Lowering", Node], ast.Stmt]]


class LazyStatement(ast.Stmt):
    """A statement of a long function, which is lowered only if no earlier walk has met its text."""

    def __init__(self, lowering: Lowering, node: Node) -> None:
        self._lowering, self._node = lowering, node
        self.start, self.end = node.byte_range
        self.text = lowering.chars[self.start : self.end]

    def lowered(self) -> ast.Stmt:
        self._lowering.is_lazy = False
        return self._lowering.stmt(self._node)


class Lowering:
    """With a `focus`, it leaves out the statements that cannot bear on the code at that offset."""

    def __init__(self, parsed: Parsed, focus: int, expressions: ExprLowerers, statements: StmtLowerers) -> None:
        self._expressions, self._statements = expressions, statements
        self.parsed = parsed
        self.chars = parsed.chars
        self.focus = focus
        self.is_lazy = False
        self.assigned: list[str] = []  # the compile-time variables assigned so far

    def text(self, node: Node) -> str:
        start, end = node.byte_range
        return self.chars[start:end]

    def name(self, node: Node) -> ast.Name:
        start, end = node.byte_range
        return ast.Name(self.chars[start:end], start, end)

    def optional_name(self, parent: Node, field: str = "name") -> ast.Name | None:
        node = parent.child_by_field_name(field)
        return None if node is None else self.name(node)

    def required_name(self, parent: Node, field: str = "name") -> ast.Name:
        return self.optional_name(parent, field) or ast.Name("", parent.end_byte, parent.end_byte)

    def expr(self, node: Node) -> ast.Expr:
        form = node.type
        start, end = node.byte_range
        if form in NAME_FORMS:
            return ast.Name(self.chars[start:end], start, end)
        made = self._expressions.get(form, _unparsed)(self, node)
        made.start, made.end = start, end
        return made

    def optional(self, parent: Node, field: str) -> ast.Expr | None:
        node = parent.child_by_field_name(field)
        return None if node is None else self.expr(node)

    def required(self, parent: Node, field: str) -> ast.Expr:
        node = parent.child_by_field_name(field)
        return spanning(ast.Missing(), parent.end_byte, parent.end_byte) if node is None else self.expr(node)

    def each(self, parent: Node, field: str) -> list[ast.Expr]:
        return [self.expr(node) for node in parent.children_by_field_name(field)]

    def listed(self, node: Node | None) -> list[ast.Expr]:
        return [] if node is None else [self.expr(each) for each in node.named_children if not each.is_extra]

    def stmt(self, node: Node) -> ast.Stmt:
        made = self._statements.get(node.type, _other_statement)(self, node)
        made.start, made.end = node.byte_range
        return made

    def is_statement(self, node: Node) -> bool:
        return node.type in self._statements

    def body(self, parent: Node) -> ast.Stmt:
        node = parent.child_by_field_name("body")
        return spanning(ast.Block(()), parent.end_byte, parent.end_byte) if node is None else self.stmt(node)

    def statements(self, nodes: list[Node]) -> list[ast.Stmt]:
        if self.focus:
            nodes = [each for each in nodes if self._bears_on_focus(each)]
        kept = [each for each in nodes if not each.is_extra or each.is_error]
        return [self._lazily(each) for each in kept] if self.is_lazy else [self.stmt(each) for each in kept]

    def _lazily(self, node: Node) -> ast.Stmt:
        lazy = LazyStatement(self, node) if node.type in _REUSABLE else None
        if lazy is None or len(lazy.text) > _LONGEST_LAZY:
            return self.stmt(node)
        # Compile-time code can change what any later statement means.
        return lazy if "$" not in lazy.text else self.stmt(node)

    def block(self, parent: Node, field: str) -> ast.Block | None:
        node = parent.child_by_field_name(field)
        return None if node is None else placed(ast.Block(self.statements(node.named_children)), node)

    def _bears_on_focus(self, node: Node) -> bool:
        start, end = node.byte_range
        if end >= self.focus:
            return True
        form = node.type
        if form == "if_stmt":
            condition = node.child_by_field_name("condition")
            return condition is not None and any(each.type == "catch_unwrap" for each in condition.named_children)
        return self.chars.startswith("$", start) if form == "expr_stmt" else form not in _SELF_CONTAINED

    def attribute(self, node: Node) -> ast.Attribute:
        name = self.required_name(node)
        if "::" in name.text:
            # The path and the name are one token.
            found = [ast.Name(each[0], *each.span()) for each in _SEGMENT.finditer(self.chars, name.start, name.end)]
            name.text, name.path = found[-1].text, found[:-1]
        arguments = node.children_by_field_name("argument")
        if name.text in ("@operator", "@operator_r", "@operator_s"):
            tokens = [token for each in arguments for token in each.children or [each] if not token.is_extra]
            return placed(ast.Attribute(name, (), "".join([self.text(each) for each in tokens])), node)
        return placed(ast.Attribute(name, [self.expr(each) for each in arguments], ""), node)

    def attributes(self, node: Node) -> list[ast.Attribute]:
        return [self.attribute(each) for each in attributes_of(node)]

    def parameters(self, listed: Node | None, *, takes_types: bool = True) -> list[ast.Parameter]:
        """With `takes_types`, a lone `$Type` is a parameter's name."""
        found = []
        for node in listed.named_children if listed else ():
            if node.type != "parameter":
                continue
            made = ast.Parameter(self.optional_name(node), self.optional(node, "type"))
            written = made.type
            if made.name is None and takes_types and isinstance(written, ast.TypeExpr) and not written.suffixes:
                base = written.base
                if isinstance(base, ast.Name) and base.text.startswith("$"):
                    made.name, made.type = base, None
            if node.child_count > 2 or made.type is None or made.name is None:
                made.is_variadic = node.child_by_field_name("variadic") is not None
                made.is_reference = node.child_by_field_name("reference") is not None
                made.attributes = self.attributes(node)
                if (default := node.child_by_field_name("value")) is not None:
                    made.is_omittable = not default.is_named
                    made.default = self.expr(default) if default.is_named else None
            found.append(placed(made, node))
        return found

    def function(self, node: Node, *, takes_types: bool = True) -> ast.Function:
        listed, body = node.child_by_field_name("parameters"), node.child_by_field_name("body")
        block = listed.child_by_field_name("block") if listed else None
        made = ast.Function(
            self.optional(node, "receiver"),
            self.parameters(listed, takes_types=takes_types),
            self.optional(node, "return_type"),
            self.optional_name(block) if block else None,
            self.parameters(block.child_by_field_name("parameters")) if block else (),
            self.stmt(body) if body else None,
            node.child_by_field_name("extern") is not None,
        )
        return self.declaration(made, node)

    def declaration(self, made: D, node: Node) -> D:
        made.names = [self.name(each) for each in node.children_by_field_name("name")]
        made.attributes = self.attributes(node)
        generics = node.child_by_field_name("generics")
        made.generics = [self.name(each) for each in parts(generics)] if generics else ()
        made.contracts = ()
        return placed(made, node)

    def note_assignment(self, place: ast.Expr) -> None:
        while isinstance(place, ast.Subscript | ast.Paren):
            place = place.owner if isinstance(place, ast.Subscript) else place.value
        if isinstance(place, ast.TypeExpr):
            place = place.base
        if isinstance(place, ast.Name) and place.text.startswith("$"):
            self.assigned.append(place.text)


def _unparsed(lowering: Lowering, node: Node) -> ast.Expr:
    children = [each for each in node.named_children if not each.is_extra or each.is_error]
    return ast.Missing(
        [lowering.stmt(each) if lowering.is_statement(each) else lowering.expr(each) for each in children]
    )


def _other_statement(lowering: Lowering, node: Node) -> ast.Stmt:
    return ast.ExprStmt(placed(_unparsed(lowering, node), node))
