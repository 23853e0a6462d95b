"""The declarations that no expression can hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from c3ls.semantics.ast.nodes.expressions import Attribute, Declaration, Expr, Function, Name, Parameter, Stmt


@dataclass(slots=True, eq=False, repr=False)
class Variable(Declaration):
    """A global, a constant, a field or an enum's associated value."""

    type: Expr | None
    value: Expr | None
    is_extern: bool = False
    is_inline: bool = False
    bits: tuple[Expr, Expr | None] | None = None  # of a bitstruct's field


@dataclass(slots=True, eq=False, repr=False)
class EnumValue(Declaration):
    value: Expr | None  # after `=`
    arguments: Sequence[Expr] | None


@dataclass(slots=True, eq=False, repr=False)
class TypeDefinition(Declaration):
    """A struct, union, bitstruct, enum, interface or typedef, at the top level or inside a struct."""

    keyword: str
    interfaces: Sequence[Expr]
    backing: Expr | None
    is_inline: bool
    members: Sequence[Declaration]


@dataclass(slots=True, eq=False, repr=False)
class Alias(Declaration):
    value: Expr | None
    function: Function | None
    module: Sequence[Name]


@dataclass(slots=True, eq=False, repr=False)
class AttributeDefinition(Declaration):
    parameters: Sequence[Parameter]
    values: Sequence[Attribute]


class Fault(Declaration):
    __slots__ = ()


@dataclass(slots=True, eq=False, repr=False)
class Module(Declaration):
    path: Sequence[Name]


@dataclass(slots=True, eq=False, repr=False)
class Import(Declaration):
    paths: Sequence[Sequence[Name]]


@dataclass(slots=True, eq=False, repr=False)
class Directive(Declaration):
    """`$include`, `$exec` and `$expand`, which have `values`; or `$assert` and `$echo`."""

    values: Sequence[Expr]
    statement: Stmt | None
