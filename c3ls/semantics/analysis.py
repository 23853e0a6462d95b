"""What one pass over an item finds. Every feature reads this; offsets count from the item's start."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING

from c3ls.index.source import Symbol
from c3ls.semantics.types import UNKNOWN, Bindings, Constant, Type
from c3ls.text.problem import Problem, Severity

if TYPE_CHECKING:
    from tree_sitter import Node

    from c3ls.semantics.program import World


class Role(Enum):
    DECLARATION = auto()
    READ = auto()
    WRITE = auto()


@dataclass(slots=True)
class Reference:
    """A name, and the symbol that it declares or uses."""

    start: int
    end: int
    symbol: Symbol
    role: Role
    type: Type  # of the name as an expression; for a type's name, that type; unknown for a function or macro
    bindings: Bindings = ()
    # The other candidates: the same name on other platforms, or the rivals of an ambiguous name.
    variants: tuple[Symbol, ...] = ()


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


class Site(Enum):
    """The kind of place where a name stands."""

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
    site: Site
    path: str = ""
    owner: Type = UNKNOWN  # before the dot, or being initialized
    expected: Type = UNKNOWN
    # The labels, parameters or (in a draft) locals that could stand here, innermost last.
    candidates: tuple[tuple[Symbol, Type], ...] = ()


@dataclass(slots=True)
class Parameter:
    symbol: Symbol  # its name is "" when it has none
    type: Type
    has_default: bool
    is_variadic: bool  # then `type` is that of one argument
    span: tuple[int, int]  # of its whole text, in its own item
    is_reference: bool = False  # written `&name`


@dataclass(slots=True)
class Signature:
    parameters: list[Parameter]
    result: Type | None  # None for a macro that leaves it to its body
    block: Symbol | None = None  # a macro's trailing-body parameter
    block_parameters: list[Parameter] = field(default_factory=list)


@dataclass(slots=True)
class Argument:
    start: int
    end: int
    parameter: Parameter | None
    is_named: bool


@dataclass(slots=True)
class Call:
    name_start: int  # of the callee's last name
    start: int  # of the parentheses
    end: int
    callee: Symbol | None  # a function, a macro, a function type's alias or a trailing-body parameter
    signature: Signature
    bindings: Bindings
    has_receiver: bool  # the first parameter is the value before the dot
    arguments: list[Argument]
    result: Type = UNKNOWN


@dataclass(slots=True)
class Switch:
    start: int
    end: int
    subject: Type
    covered: list[Symbol]  # the enum values that have a case
    has_default: bool


@dataclass(slots=True)
class Analysis:
    world: World  # another platform's, when the item is inactive for the program's own
    references: dict[int, Reference] = field(default_factory=dict)  # by start
    modules: list[ModuleReference] = field(default_factory=list)
    properties: list[Property] = field(default_factory=list)
    unresolved: list[Unresolved] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    switches: list[Switch] = field(default_factory=list)
    inactive: list[tuple[int, int]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    used_modules: set[str] = field(default_factory=set)  # those whose names need an import to be seen
    # Each expression's own type and the type that its place expects, by its span and kind.
    expression_types: dict[tuple[int, int, int], tuple[Type, Type]] = field(default_factory=dict)
    probed_names: set[str] = field(default_factory=set)  # looked up by `$defined`, `$eval` or `$Typefrom`
    is_checked: bool = True  # False when the compiler may do no more than parse the item
    withholds_findings: bool = False  # because an import or generated code is missing
    is_inactive: bool = False  # the whole item, for the program's own platform
    # In a draft, the offset that matters. Statements before it are read only for what they declare.
    focus: int | None = None

    @property
    def has_findings(self) -> bool:
        return bool(self.problems) and any(each.severity < Severity.HINT for each in self.problems)

    def type_of(self, node: Node) -> Type:
        """Before any implicit conversion."""
        return self.expression_types.get((*node.byte_range, node.kind_id), (UNKNOWN, UNKNOWN))[0]

    def expected_type_of(self, node: Node) -> Type:
        return self.expression_types.get((*node.byte_range, node.kind_id), (UNKNOWN, UNKNOWN))[1]

    def reference_at(self, offset: int) -> Reference | None:
        """The name that holds the offset, or else ends there."""
        if (exact := self.references.get(offset)) is not None:
            return exact
        return next((each for each in self.references.values() if each.start <= offset <= each.end), None)

    def module_at(self, offset: int) -> ModuleReference | None:
        return next((each for each in self.modules if each.start <= offset <= each.end), None)
