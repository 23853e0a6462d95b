"""Where a function's text declares, changes and names its locals and parameters."""

from __future__ import annotations

from collections import defaultdict

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext, Span
from c3ls.lints.logic.code import FunctionCode, holds
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.analysis import Reference, Role

_VARIABLES = (Kind.LOCAL, Kind.PARAMETER)


class Variables:
    """Get it with `cx.shared(Variables)`."""

    def __init__(self, cx: LintContext) -> None:
        self._code = code = cx.shared(FunctionCode)
        self.declarators = {each.name.start: each for each in code.all(ast.Declarator)}
        # What assigns to each as a whole, steps it or takes its address.
        self.changes: dict[Symbol, list[ast.Assign | ast.Unary]] = defaultdict(list)
        self._uses: dict[int, list[Reference]] = defaultdict(list)
        for assignment in code.all(ast.Assign):
            if (symbol := code.variable_of(assignment.left)) is not None:
                self.changes[symbol].append(assignment)
        for node in code.all(ast.Unary):
            if node.operator in ("++", "--", "&") and (symbol := code.variable_of(node.operand)) is not None:
                self.changes[symbol].append(node)
        references = cx.analysis.references
        for start in sorted(references):
            reference = references[start]
            symbol = reference.symbol
            if symbol.kind in _VARIABLES and symbol.item is cx.item and reference.role is not Role.DECLARATION:
                self._uses[symbol.start].append(reference)

    def uses(self, symbol: Symbol) -> list[Reference]:
        """In the order of the text, also those that an `$if` leaves out."""
        return self._uses[symbol.start]

    def never_changes(self, node: ast.Expr) -> bool:
        symbol = self._code.variable_of(node)
        if symbol is None or symbol in self.changes:
            return False
        return symbol.kind is Kind.PARAMETER or self.only_value(node) is not None

    def only_value(self, node: ast.Expr) -> ast.Expr | None:
        """The initializer of the local that it names, if nothing changes that later."""
        symbol = self._code.variable_of(node)
        declarator = self.declarators.get(symbol.start) if symbol and symbol not in self.changes else None
        return declarator.value if declarator is not None else None

    def is_changed_in(self, symbol: Symbol, span: Span) -> bool:
        return any(holds(span, each) for each in self.changes.get(symbol, ()))
