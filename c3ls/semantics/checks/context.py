"""What a check may read, and how it reports."""

from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree
from c3ls.semantics.model.facts import Declared, Facts
from c3ls.semantics.model.findings import Finding
from c3ls.semantics.model.types import Type
from c3ls.semantics.queries.declarations import written_type
from c3ls.semantics.resolve.unread import lacks_sources
from c3ls.text.codes import Code
from c3ls.text.problem import Related


class CheckContext:
    def __init__(self, analysis: Analysis, item: Item, tree: ItemTree, facts: Facts) -> None:
        self.db: Final = analysis.db
        self.analysis: Final = analysis
        self.item: Final = item
        self.tree: Final = tree
        self.facts: Final = facts
        self.findings: Final[list[Finding]] = []

    def report(
        self, code: Code, message: str, node: ast.Node, other: Symbol | None = None, remark: str = ""
    ) -> Finding:
        """`other` is a declaration that bears on it."""
        finding = Finding(code, message, node, self.facts.checking_at(node.start))
        finding.related = () if other is None else (Related(other, remark or "the other one is here"),)
        self.findings.append(finding)
        return finding

    def type_at(self, declared: Declared, node: ast.Expr | None) -> Type:
        """A type that is written in the declaration."""
        return written_type(self.db, declared.symbols[0], declared.bindings, node)

    @property
    def sees_everything(self) -> bool:
        """Whether no missing library or generated code could declare more."""
        return self.db.program.is_complete and not any(lacks_sources(self.db, each) for each in self.item.sections)


def span(start: int, end: int) -> ast.Node:
    return ast.Name("", start, end)
