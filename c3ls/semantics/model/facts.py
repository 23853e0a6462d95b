"""What the walk of an item notes for the checks alone. It is dropped once they have run."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.types import Bindings, Type
from c3ls.semantics.model.values import Value


class Checking(IntEnum):
    """How sure it is that the compiler checks the code being walked."""

    PROBE = 0  # errors are expected here, as in `$defined`
    INACTIVE = 1  # an inactive or undecided branch: only a name that exists nowhere is a finding
    TEMPLATE = 2  # a macro or generic body on its own: findings are warnings
    LIVE = 3


class Returned(NamedTuple):
    node: ast.Expr
    value: Value
    result: Type
    is_from_macro: bool
    faults: Sequence[Value] | None  # those that `@return?` lists


class Facts:
    __slots__ = (
        "deprecated",
        "discarded",
        "lambdas",
        "may_be_unused",
        "regions",
        "returned",
        "unreachable",
    )

    def __init__(self) -> None:
        self.regions: list[tuple[int, int, Checking]] = []  # those checked less surely than what surrounds them
        self.discarded: list[tuple[ast.Expr, Value]] = []  # expression statements, but for assignments
        self.returned: list[Returned] = []
        self.lambdas: list[ast.Lambda] = []
        self.unreachable: list[tuple[int, int]] = []
        self.may_be_unused: set[int] = set()  # the offsets of locals that an attribute excuses
        self.deprecated: list[tuple[ast.Name, Symbol]] = []

    def extend(self, other: Facts) -> None:
        self.regions += other.regions
        self.discarded += other.discarded
        self.returned += other.returned
        self.lambdas += other.lambdas
        self.unreachable += other.unreachable
        self.deprecated += other.deprecated
        self.may_be_unused |= other.may_be_unused

    def checking_at(self, offset: int) -> Checking:
        return min((level for start, end, level in self.regions if start <= offset < end), default=Checking.LIVE)


class Declared(NamedTuple):
    """A declaration of the item, for the checks."""

    node: ast.Declaration
    symbols: Sequence[Symbol]
    bindings: Bindings
