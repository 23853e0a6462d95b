"""Statements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from c3ls.semantics.ast.nodes.expressions import Expr, Name, Node, Stmt


class Block(Stmt):
    __slots__ = ("statements",)

    def __init__(self, statements: Sequence[Stmt]) -> None:
        self.statements = statements


class ExprStmt(Stmt):
    """An expression or a declaration of locals."""

    __slots__ = ("value",)

    def __init__(self, value: Expr) -> None:
        self.value = value


class Return(Stmt):
    __slots__ = ("is_short_body", "value")

    def __init__(self, value: Expr | None, is_short_body: bool) -> None:
        self.value = value
        self.is_short_body = is_short_body  # written `=> value`


class Jump(Stmt):
    """`keyword` is `break`, `continue` or `nextcase`."""

    __slots__ = ("keyword", "label", "to_default", "value")

    def __init__(self, keyword: str, label: Name | None, value: Expr | None, to_default: bool) -> None:
        self.keyword = keyword
        self.label = label
        self.value = value
        self.to_default = to_default


class If(Stmt):
    """Of a `condition`'s clauses, the last decides."""

    __slots__ = ("condition", "label", "otherwise", "then")

    def __init__(self, label: Name | None, condition: Sequence[Expr], then: Stmt, otherwise: Stmt | None) -> None:
        self.label = label
        self.condition = condition
        self.then = then
        self.otherwise = otherwise


class Case(Node):
    """A `default` has no value."""

    __slots__ = ("body", "last", "value")

    def __init__(self, value: Expr | None, last: Expr | None, body: Block) -> None:
        self.value = value
        self.last = last
        self.body = body


class Cases(Stmt):
    """The braces of a `switch`, or of 0.6's `if (catch ...)`."""

    __slots__ = ("cases",)

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases = cases


@dataclass(slots=True, eq=False, repr=False)
class Switch(Stmt):
    label: Name | None
    condition: Sequence[Expr]
    body: Cases


@dataclass(slots=True, eq=False, repr=False)
class Loop(Stmt):
    """A `for` or a `while`."""

    label: Name | None
    init: Sequence[Expr]
    condition: Sequence[Expr]
    update: Sequence[Expr]
    body: Stmt


@dataclass(slots=True, eq=False, repr=False)
class DoWhile(Stmt):
    label: Name | None
    body: Stmt
    condition: Expr | None


@dataclass(slots=True, eq=False, repr=False)
class LoopVariable(Node):
    type: Expr | None
    name: Name
    is_reference: bool


@dataclass(slots=True, eq=False, repr=False)
class Foreach(Stmt):
    label: Name | None
    index: LoopVariable | None
    element: LoopVariable | None
    collection: Expr
    body: Stmt


@dataclass(slots=True, eq=False, repr=False)
class Defer(Stmt):
    """`when` is `try`, `catch`, or "" for every exit."""

    when: str
    fault: Name | None
    body: Stmt


@dataclass(slots=True, eq=False, repr=False)
class Assert(Stmt):
    values: Sequence[Expr]


@dataclass(slots=True, eq=False, repr=False)
class Assembly(Stmt):
    text: Expr | None
    names: Sequence[Name]  # of variables, registers and labels alike
    instructions: Sequence[tuple[Name, int]]  # each with its number of operands


@dataclass(slots=True, eq=False, repr=False)
class CtIf(Stmt):
    condition: Expr
    then: Block | None
    otherwise: Block | None


@dataclass(slots=True, eq=False, repr=False)
class CtSwitch(Stmt):
    subject: Expr | None
    cases: Sequence[Case]


@dataclass(slots=True, eq=False, repr=False)
class CtLoop(Stmt):
    """A `$foreach` if it has a `collection`, or else a `$for`."""

    init: Sequence[Expr]
    condition: Sequence[Expr]
    update: Sequence[Expr]
    index: Name | None
    element: Name | None
    collection: Expr | None
    body: Block | None
    assigned: frozenset[str]  # the compile-time variables that it may change


@dataclass(slots=True, eq=False, repr=False)
class CtMessage(Stmt):
    """`keyword` is `$assert`, `$error` or `$echo`."""

    keyword: str
    condition: Expr | None
    values: Sequence[Expr]
