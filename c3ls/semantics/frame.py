"""The state of one walk over an item: its scopes, and where its findings go."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from tree_sitter import Node

from c3ls.index.source import Item, Section, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analysis import Analysis, Reference, Role, Signature, Site, Unresolved
from c3ls.semantics.program import World
from c3ls.semantics.types import TYPE_EXPRESSION, UNKNOWN, Bindings, Constant, Type
from c3ls.syntax.version import Version
from c3ls.text.problem import Problem, Severity, Tag


class Value:
    """What is known of an expression. Never changed once made."""

    __slots__ = ("bindings", "constant", "receiver", "symbol", "type")

    def __init__(
        self,
        type_: Type,
        constant: Constant = None,
        symbol: Symbol | None = None,
        bindings: Bindings = (),
        receiver: Value | None = None,
    ) -> None:
        self.type = type_
        self.constant = constant
        self.symbol = symbol  # what it names, if it is a name
        self.bindings = bindings
        self.receiver = receiver  # the value before the dot, the brackets or the arguments

    @property
    def as_type(self) -> Type:
        """The type that a type expression or a constant typeid stands for."""
        return self.constant if isinstance(self.constant, Type) else UNKNOWN

    @property
    def denoted(self) -> Type:
        """The type that it is, or else the type that it has."""
        return self.as_type if self.type is TYPE_EXPRESSION else self.type

    @property
    def truth(self) -> bool | None:
        return bool(self.constant) if isinstance(self.constant, int) else None

    @property
    def is_result(self) -> bool:
        """Whether a function returned it."""
        callee = self.receiver.symbol if self.receiver else None
        return self.symbol is None and callee is not None and callee.kind is Kind.FUNCTION

    @property
    def is_variable(self) -> bool:
        """Whether it is certainly a run-time variable, a function's result, or a part of either."""
        symbol = self.symbol
        if symbol is None or symbol.kind is Kind.FIELD:
            return self.is_result or (self.receiver is not None and self.receiver.is_variable)
        return symbol.kind in _VARIABLE_KINDS and not symbol.flags & Flag.CONSTANT and symbol.name[:1] not in "$#@"


class Deferred(Value):
    """A lazy argument such as `{ .x = 1 }`, which means nothing until the macro's body gives it a type."""

    __slots__ = ("wanted",)

    def __init__(self) -> None:
        super().__init__(UNKNOWN)
        self.wanted: Type = UNKNOWN


_VARIABLE_KINDS = (Kind.LOCAL, Kind.PARAMETER, Kind.GLOBAL)
NOTHING = Value(UNKNOWN)


def operator_of(node: Node) -> str:
    """By the token's type, which a repair corrects while the text stays."""
    operator = node.child_by_field_name("operator")
    return "" if operator is None else operator.type


def type_value(type_: Type) -> Value:
    return Value(TYPE_EXPRESSION, type_)


class Trust(IntEnum):
    """How sure it is that the compiler checks the code being walked."""

    MUTED = 0  # errors are expected here, as in `$defined`
    DORMANT = 1  # an inactive or undecided branch: only a name that exists nowhere is a finding
    TEMPLATE = 2  # a macro or generic body: findings are warnings
    LIVE = 3


@dataclass(slots=True)
class Local:
    symbol: Symbol
    value: Value
    is_given: bool | None = True  # for a macro parameter that callers may leave out
    exists: bool | None = True  # not True when a compile-time branch declared it
    variants: tuple[Symbol, ...] = ()  # the same variable, as other compile-time branches declare it
    is_static: bool = False
    is_narrowed: bool = False  # an optional that `try` or `catch` has shown to hold a value


class Enclosure(NamedTuple):
    """A statement that a jump may target, or must not leave."""

    form: str  # "loop", "switch", "if" or "defer"
    label: Symbol | None = None
    subject: Type = UNKNOWN  # of a switch


@dataclass(slots=True)
class Body:
    """The function, macro or lambda whose statements are being walked."""

    symbol: Symbol | None = None
    result: Type | None = None  # None when its returns decide
    wanted: Type = UNKNOWN  # what the place of an expression block expects
    returns: list[Value] = field(default_factory=list)
    enclosures: list[Enclosure] = field(default_factory=list)
    signature: Signature | None = None
    is_macro: bool = False
    has_returned: bool = False  # for certain, so that an expansion can stop
    may_have_jumped: bool = False  # False when control certainly reaches the next statement
    is_guess: bool = False  # a return stands in a branch that may not be compiled


Handler = Callable[["Frame", Node, Type], Value]
StatementHandler = Callable[["Frame", Node], None]
_EXPRESSIONS: dict[str, Handler] = {}
_STATEMENTS: dict[str, StatementHandler] = {}


def expression(*node_types: str) -> Callable[[Handler], Handler]:
    """Registers how to evaluate these nodes, given the type that their place expects."""

    def register(handler: Handler) -> Handler:
        _EXPRESSIONS.update(dict.fromkeys(node_types, handler))
        return handler

    return register


def statement(*node_types: str) -> Callable[[StatementHandler], StatementHandler]:
    def register(handler: StatementHandler) -> StatementHandler:
        _STATEMENTS.update(dict.fromkeys(node_types, handler))
        return handler

    return register


class Frame:
    """With an `analysis` it records every name and finding. Without, it does only what a result needs."""

    def __init__(self, world: World, item: Item, section: Section, analysis: Analysis | None = None) -> None:
        self.world = world
        self.version: Version = world.version
        self.item = item
        self.section = section
        self.analysis = analysis
        self.is_thorough = analysis is not None  # whether every expression is evaluated
        self.chars = item.parsed.chars
        self.trust = Trust.LIVE if analysis else Trust.MUTED
        self.generic_owner: Symbol | None = None
        self.bindings: dict[str, Constant] = {}
        self.locals: dict[str, Local] = {}
        self.body = Body()
        self.varargs: list[Value] | None = None  # of the macro being expanded, when they are known
        self.any_vararg = NOTHING  # stands for one whose index is not known
        self.block_arguments: list[Value] | None = None  # what that macro passed to its trailing body
        self.wants_constant = False  # whether it pays to expand a macro for its value
        self.undecided = 0  # depth of compile-time branches that may not be taken
        self.branching = 0  # depth of run-time control flow
        self.failures = 0  # findings so far, muted or not
        self.guesses = 0  # choices among undecided variants; no finding about types may rest on one
        self.vagueness = 0  # calls so far that may give an optional although their type does not say so
        self.is_inactive = False  # in a compile-time branch that is not taken
        self.probed: set[str] = set()  # names whose existence the code tests for
        self._hidden: list[tuple[str, Local | None]] = []

    def expr(self, node: Node | None, expected: Type = UNKNOWN) -> Value:
        if node is None:
            return NOTHING
        handler = _EXPRESSIONS.get(node.type)
        value = handler(self, node, expected) if handler else NOTHING
        if type(value) is Deferred and value.wanted is UNKNOWN:
            value.wanted = expected
        if self.analysis is not None:
            self.analysis.expression_types[node.start_byte, node.end_byte, node.kind_id] = value.type, expected
        return value

    def note_probed(self, code: str) -> None:
        if self.analysis is not None:
            self.analysis.probed_names.update(re.findall(r"@?[A-Za-z_]\w*", code))

    def constant(self, node: Node | None, expected: Type = UNKNOWN) -> Value:
        before, self.wants_constant = self.wants_constant, True
        value = self.expr(node, expected)
        self.wants_constant = before
        return value

    def visit(self, node: Node | None, expected: Type = UNKNOWN) -> Value:
        """Evaluates an expression that matters only for its names and findings."""
        return self.expr(node, expected) if self.is_thorough else NOTHING

    def type(self, node: Node | None) -> Type:
        return self.expr(node).as_type

    def stmt(self, node: Node | None) -> None:
        if node is not None and (handler := _STATEMENTS.get(node.type)):
            handler(self, node)

    def text(self, node: Node | None) -> str:
        return "" if node is None else self.chars[node.start_byte : node.end_byte]

    def open_scope(self) -> int:
        return len(self._hidden)

    def close_scope(self, mark: int) -> list[Local]:
        """Returns what was declared since the mark, newest first."""
        closed = []
        while len(self._hidden) > mark:
            name, hidden = self._hidden.pop()
            closed.append(self.locals.pop(name))
            if hidden is not None:
                self.locals[name] = hidden
        return closed

    def bind(self, local: Local) -> None:
        name = local.symbol.name
        self._hidden.append((name, self.locals.get(name)))
        self.locals[name] = local

    def new_symbol(self, name: Node, kind: Kind, flags: int = 0) -> Symbol:
        return Symbol(self.item, kind, self.text(name), name.start_byte, flags, parent=self.body.symbol)

    def record(
        self,
        node: Node,
        symbol: Symbol,
        type_: Type = UNKNOWN,
        role: Role = Role.READ,
        bindings: Bindings = (),
        variants: tuple[Symbol, ...] = (),
    ) -> None:
        if self.analysis is not None and symbol.name:
            end = node.end_byte
            start = end - len(symbol.name)
            self.analysis.references[start] = Reference(start, end, symbol, role, type_, bindings, variants)

    def record_declaration(self, symbol: Symbol, type_: Type = UNKNOWN) -> None:
        if self.analysis is not None and symbol.name:
            end = symbol.start + len(symbol.name)
            self.analysis.references[symbol.start] = Reference(symbol.start, end, symbol, Role.DECLARATION, type_)

    def record_unresolved(self, node: Node, site: Site, **context: Any) -> None:
        if self.analysis is not None:
            self.analysis.unresolved.append(Unresolved(node.start_byte, node.end_byte, site, **context))

    def report(self, code: str, message: str, node: Node, *, least: Trust = Trust.TEMPLATE, **details: Any) -> None:
        """Notes that the compiler would refuse this, if it came to check it."""
        self.failures += 1
        start, end = node.byte_range
        if self.analysis is None or self.trust < least or start == end:
            return
        # A finding about a long construct marks its first line.
        if (line_end := self.chars.find("\n", start, end)) > start:
            end = start + len(self.chars[start:line_end].rstrip())
        severity = Severity.ERROR if self.trust is Trust.LIVE else Severity.WARNING
        self.analysis.problems.append(Problem(code, message, start, end, severity, **details))

    def report_type(self, code: str, message: str, node: Node, **details: Any) -> None:
        """Like `report`, for a finding that rests on inferred types."""
        if not self.guesses:
            self.report(code, message, node, **details)

    def hint(self, code: str, message: str, node: Node, tag: Tag) -> None:
        if self.analysis is not None and self.trust > Trust.MUTED:
            self.analysis.problems.append(Problem(code, message, *node.byte_range, Severity.HINT, tag))

    def vararg(self, index: Value) -> Value:
        position = index.constant
        if self.varargs is not None and isinstance(position, int) and 0 <= position < len(self.varargs):
            return self.varargs[position]
        return self.any_vararg

    def lower_trust(self, trust: Trust) -> Trust:
        """Returns the level to restore."""
        before = self.trust
        self.trust = min(before, trust)
        return before
