"""The records that one walk over an item leaves. Offsets count from the item's start."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from c3ls.index.source import Symbol
from c3ls.semantics.model.signatures import Parameter, Signature
from c3ls.semantics.model.types import UNKNOWN, Bindings, Constant, Type
from c3ls.semantics.model.values import NOTHING, Value


class Role(Enum):
    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


class Reference:
    """A name, and the symbol that it declares or uses."""

    __slots__ = ("bindings", "end", "role", "start", "symbol", "type", "variants")

    def __init__(
        self,
        start: int,
        end: int,
        symbol: Symbol,
        role: Role,
        type_: Type,
        bindings: Bindings = (),
        variants: tuple[Symbol, ...] = (),
    ) -> None:
        self.start = start
        self.end = end
        self.symbol = symbol
        self.role = role
        # Of the name as an expression; for a type's name, that type; unknown for a function or macro.
        self.type = type_
        self.bindings = bindings
        # The other candidates: the same name on other platforms, or the rivals of an ambiguous name.
        self.variants = variants


@dataclass(slots=True)
class ModuleReference:
    """One segment of a module path, and the module that the path names up to there."""

    start: int
    end: int
    module: str
    role: Role = Role.READ


@dataclass(slots=True)
class Property:
    """A use of a built-in member, such as `.len`, `.ordinal`, `::size` or a swizzle."""

    start: int
    end: int
    owner: Type
    type: Type
    constant: Constant = None


class NameKind(Enum):
    """What the place of a name asks it to be."""

    VALUE = auto()
    TYPE = auto()
    MEMBER = auto()  # value.name
    TYPE_MEMBER = auto()  # Type.name
    TYPE_PROPERTY = auto()  # Type::name
    DESIGNATOR = auto()  # { .name = ... }
    ARGUMENT = auto()  # f(name: ...)
    PARAMETER = auto()  # @param name
    LABEL = auto()
    ATTRIBUTE = auto()


@dataclass(slots=True)
class Unresolved:
    """A name that leads nowhere, with what was in reach there. Completion reads this for a dummy name."""

    start: int
    end: int
    kind: NameKind
    path: str = ""
    owner: Type = UNKNOWN  # before the dot, or being initialized
    expected: Type = UNKNOWN
    # The labels, parameters or (in a draft) locals that could stand here, innermost last.
    candidates: tuple[tuple[Symbol, Type], ...] = ()


class Argument:
    __slots__ = ("end", "is_named", "parameter", "start", "value")

    def __init__(self, start: int, end: int, parameter: Parameter | None, is_named: bool) -> None:
        self.start = start
        self.end = end
        self.parameter = parameter
        self.is_named = is_named
        self.value = NOTHING


class Call:
    __slots__ = (
        "arguments",
        "bindings",
        "callee",
        "end",
        "has_receiver",
        "has_splat",
        "is_certain",
        "name_start",
        "result",
        "signature",
        "start",
    )

    def __init__(
        self, name_start: int, start: int, end: int, callee: Symbol | None, signature: Signature, bindings: Bindings
    ) -> None:
        self.name_start = name_start  # of the callee's last name
        self.start = start  # of the parentheses
        self.end = end
        self.callee = callee  # a function, a macro, a function type's alias or a trailing-body parameter
        self.signature = signature
        self.bindings = bindings
        self.has_receiver = False  # whether the first parameter is the value before the dot
        self.has_splat = False
        self.is_certain = True  # False when the callee is only the likeliest
        self.arguments: list[Argument] = []
        self.result: Type = UNKNOWN

    def shifted(self, distance: int) -> Call:
        start, end = self.start + distance, self.end + distance
        twin = Call(self.name_start + distance, start, end, self.callee, self.signature, self.bindings)
        twin.has_receiver, twin.has_splat, twin.is_certain = self.has_receiver, self.has_splat, self.is_certain
        twin.result = self.result
        for each in self.arguments:
            twin.arguments.append(Argument(each.start + distance, each.end + distance, each.parameter, each.is_named))
            twin.arguments[-1].value = each.value
        return twin


@dataclass(slots=True)
class CaseValue:
    """A `default` has no value."""

    start: int
    end: int
    first: Value | None
    last: Value | None


@dataclass(slots=True)
class Switch:
    start: int  # of its braces
    end: int
    subject: Type
    covered: list[Symbol]  # the enum values or faults that have a case
    has_default: bool
    cases: Sequence[CaseValue] = ()
    subject_span: tuple[int, int] = (0, 0)
    is_certain: bool = False  # whether the subject's type is more than a guess

    def shifted(self, distance: int) -> Switch:
        cases = [CaseValue(each.start + distance, each.end + distance, each.first, each.last) for each in self.cases]
        span = self.subject_span[0] + distance, self.subject_span[1] + distance
        start, end = self.start + distance, self.end + distance
        return Switch(start, end, self.subject, self.covered, self.has_default, cases, span, self.is_certain)
