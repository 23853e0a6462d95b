"""What can be called, and what a dot reaches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.types import Bindings, Type


class Parameter:
    __slots__ = ("has_default", "is_reference", "is_variadic", "mode", "node", "sigil", "symbol", "type")

    def __init__(self, symbol: Symbol, type_: Type, node: ast.Parameter, mode: str = "") -> None:
        self.symbol = symbol  # its name is "" when it has none
        self.type = type_  # of one argument, if it is variadic
        self.node = node
        self.mode = mode  # from its `@param`: `in`, `&out` and so on
        self.has_default = node.default is not None or node.is_omittable
        self.is_variadic = node.is_variadic
        self.is_reference = node.is_reference  # written `&name`
        self.sigil = symbol.name[0] if symbol.name.startswith(("$", "#")) else ""

    @property
    def span(self) -> tuple[int, int]:
        """Of its whole text, in its own item."""
        return self.node.start, self.node.end

    @property
    def is_raw(self) -> bool:
        """Whether it is a bare `...`."""
        return self.is_variadic and self.node.name is None and self.node.type is None


class Signature:
    __slots__ = ("block", "block_parameters", "is_damaged", "is_plain", "parameters", "requirements", "result")

    def __init__(self, parameters: Sequence[Parameter], result: Type | None) -> None:
        self.parameters = parameters
        self.result = result  # None for a macro that leaves it to its body
        self.block: Symbol | None = None  # a macro's trailing-body parameter
        self.block_parameters: Sequence[Parameter] = ()
        self.requirements: Sequence[ast.Contract] = ()
        self.is_damaged = False  # half typed, or in a syntax that we do not know
        self.is_plain = not any(each.is_variadic or each.is_reference or each.sigil for each in parameters[1:])


class Member(NamedTuple):
    """A field, enum value or method, as one type has it."""

    symbol: Symbol
    bindings: Bindings
    variants: tuple[Symbol, ...] = ()
    is_active: bool | None = True


class Layout(NamedTuple):
    """In bytes. `offsets` are those of a struct's own fields, by the offset of each one's name."""

    size: int
    alignment: int
    offsets: dict[int, int] | None = None
    padding: int = 0


def is_type_variable(name: str) -> bool:
    """`$Type`, as against `$value` and `$CONSTANT`."""
    spelt = name[1:].lstrip("_")
    return name.startswith("$") and spelt[:1].isupper() and not spelt.isupper()
