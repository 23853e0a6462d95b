"""What a lint may read of one function, and how it reports. Offsets count from the item's start."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Protocol, TypeVar, cast

from c3ls.flow.summaries import Unfinished
from c3ls.index.source import Item, Symbol
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower import ItemTree
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.program import Program
from c3ls.text.codes import Code
from c3ls.text.problem import Fix, Problem, Related

Result = TypeVar("Result")


class Span(Protocol):
    """Such as a node, a reference, an argument or a `Location`."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


class SharedWorkFailed(Exception):
    """An earlier lint met the failure, and it is in the log."""


class LintContext:
    """One serves all lints of a function or macro that has a body and no errors."""

    def __init__(self, program: Program, symbol: Symbol, analysis: Analysis) -> None:
        self.program = program
        self.symbol = symbol
        self.item = symbol.item
        self.analysis = analysis
        self.db = analysis.db
        self.problems: dict[tuple[Code, int], Problem] = {}
        self.bodies_read: dict[Item, bytes] = {}
        self._shared: dict[object, object] = {}

    @cached_property
    def tree(self) -> ItemTree:
        return self.db.whole_tree_of(self.item)

    @property
    def function(self) -> ast.Function:
        return cast(ast.Function, self.tree.by_name[self.symbol.start])

    def shared(self, compute: Callable[[LintContext], Result]) -> Result:
        """Work that several lints need is done once, when the first asks for it."""
        if compute not in self._shared:
            self._shared[compute] = SharedWorkFailed
            try:
                self._shared[compute] = compute(self)
            except Unfinished:
                del self._shared[compute]
                raise
        if self._shared[compute] is SharedWorkFailed:
            raise SharedWorkFailed
        return cast(Result, self._shared[compute])

    def depends_on(self, items: Iterable[Item]) -> None:
        """The findings rest on the bodies of these, so an edit there has the function linted again."""
        self.bodies_read.update({item: item.text for item in items if item is not self.item})

    def related(self, place: Span, message: str) -> Related:
        """A `Location` may lie in another item."""
        return Related(place if isinstance(place, Location) else Location(self.item, place.start, place.end), message)

    def report(
        self, code: Code, message: str, place: Span, related: Sequence[Related] = (), fixes: Sequence[Fix] = ()
    ) -> None:
        """Marks the first line of `place`. Of a code's findings that start at one offset, the first is kept."""
        first_line = self.item.text[place.start : place.end].partition(b"\n")[0].rstrip()
        end = place.start + len(first_line)
        problem = Problem(code, message, place.start, end, code.severity, None, tuple(related), tuple(fixes))
        self.problems.setdefault((code, place.start), problem)
