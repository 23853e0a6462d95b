"""A finding, before it is known whether and how it is shown."""

from collections.abc import Sequence

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.expansions import Failure
from c3ls.semantics.model.facts import Checking
from c3ls.text.codes import Code
from c3ls.text.problem import Fix, Related


class Finding:
    """`least` is the lowest level of checking at which it is worth showing."""

    __slots__ = ("cause", "checking", "code", "end", "fixes", "least", "message", "related", "start", "subjects")

    def __init__(self, code: Code, message: str, node: ast.Node, checking: Checking) -> None:
        self.code = code
        self.message = message
        self.start = node.start
        self.end = node.end
        self.checking = checking
        self.least = Checking.TEMPLATE
        self.related: Sequence[Related] = ()
        self.fixes: Sequence[Fix] = ()
        self.subjects: Sequence[str] = ()
        self.cause: Failure | None = None  # inside what is called here
