"""The analysis of one item, which every feature reads. Offsets count from the item's start."""

from __future__ import annotations

from tree_sitter import Node

from c3ls.index.source import Item, Symbol
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Call, ModuleReference, NameKind, Property, Reference, Switch, Unresolved
from c3ls.semantics.model.types import UNKNOWN, Type
from c3ls.text.problem import Problem, Severity


class LintResult:
    def __init__(self, problems: list[Problem], bodies_read: dict[Item, bytes]) -> None:
        self.problems = problems
        self.bodies_read = bodies_read  # the other items whose bodies it rests on, each with its text at the time


class Analysis:
    def __init__(self, db: Database, focus: int | None = None) -> None:
        self.db = db  # another platform's, when the item is inactive for the program's own
        # In a draft, the offset that matters. Other statements are read only for what they declare.
        self.focus = focus
        self.references: dict[int, Reference] = {}  # by start
        self.modules: list[ModuleReference] = []
        self.properties: list[Property] = []
        self.unresolved: list[Unresolved] = []
        self.calls: list[Call] = []
        self.switches: list[Switch] = []
        self.inactive: list[tuple[int, int]] = []
        self.problems: list[Problem] = []
        self.used_modules: set[str] = set()  # those whose names need an import to be seen
        # The types whose members it relies on by their order, number or size, and not by name.
        self.laid_out: set[Symbol] = set()
        self.probed_names: set[str] = set()  # looked up by `$defined`, `$eval` or `$Typefrom`, in macros too
        # Each expression's own type and the type that its place expects, by its span. Few features need them.
        self.expression_types: dict[tuple[int, int], tuple[Type, Type]] | None = None
        self.is_checked = True  # False when the compiler may do no more than parse the item
        self.withholds_findings = False  # because an import or generated code is missing
        self.is_inactive = False  # the whole item, for the program's own platform
        self.lints: LintResult | None = None  # left here by the lints, so that it is dropped with the analysis

    @property
    def has_findings(self) -> bool:
        return bool(self.problems) and any(each.severity < Severity.HINT for each in self.problems)

    @property
    def has_unknown_names(self) -> bool:
        """Such as an import could bring."""
        return any(each.kind in (NameKind.VALUE, NameKind.TYPE) for each in self.unresolved)

    def reference_at(self, offset: int) -> Reference | None:
        """The name that holds the offset, or else ends there."""
        if (exact := self.references.get(offset)) is not None:
            return exact
        return next((each for each in self.references.values() if each.start <= offset <= each.end), None)

    def module_at(self, offset: int) -> ModuleReference | None:
        return next((each for each in self.modules if each.start <= offset <= each.end), None)

    def type_of(self, node: Node) -> Type:
        """Before any implicit conversion."""
        return self._types_at(node)[0]

    def expected_type_of(self, node: Node) -> Type:
        return self._types_at(node)[1]

    def _types_at(self, node: Node) -> tuple[Type, Type]:
        assert self.expression_types is not None, "analyze the item with `with_types`"
        return self.expression_types.get(node.byte_range, (UNKNOWN, UNKNOWN))
