"""A program's module-level names, indexed for search by prefix. An edit re-indexes only the changed file."""

from bisect import bisect_left, insort
from functools import cached_property
from typing import NamedTuple

from c3ls.ide.completion.matching import NameList
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.visibility import is_visible

_NAMES_BEFORE_REBUILD = 500


class SectionNames:
    """The names that one section declares, methods aside."""

    def __init__(self, declarations: list[Symbol]) -> None:
        self.declarations = declarations
        self.symbols: dict[str, list[Symbol]] = {}
        for symbol in declarations:
            if not symbol.flags & Flag.METHOD:
                self.symbols.setdefault(symbol.name, []).append(symbol)

    @cached_property
    def names(self) -> NameList:
        return NameList(list(self.symbols))

    @cached_property
    def types(self) -> NameList:
        return NameList([name for name, symbols in self.symbols.items() if symbols[0].kind in TYPE_KINDS])

    @cached_property
    def builtins(self) -> NameList:
        return NameList([name for name, symbols in self.symbols.items() if symbols[0].flags & Flag.BUILTIN])

    @cached_property
    def attributes(self) -> NameList:
        return NameList([name for name, symbols in self.symbols.items() if symbols[0].kind is Kind.ATTRIBUTE])


class ModuleVisibility(NamedTuple):
    """The modules as one section sees them."""

    visible: dict[str, None]  # in order: its own, those that it imports by name, the others
    hidden: list[str]
    segments: frozenset[str]  # the last segment of each visible module


class NameIndex:
    def __init__(self) -> None:
        self._revision = -1
        self._read: dict[Section, list[Symbol]] = {}  # each section's declarations, as they were last seen
        self._names: list[str] = []  # sorted; one that is no longer declared stays until the next rebuild
        self._known: set[str] = set()
        self._tables: dict[Section, SectionNames] = {}
        self._modules: set[str] = set()
        self._visibility: tuple[Section, ModuleVisibility] | None = None
        self.segments = NameList([])

    def update(self, program: Program) -> None:
        if self._revision == program.revision:
            return
        self._revision = program.revision
        if self._modules != program.modules.keys():
            self._modules, self._visibility = set(program.modules), None
            self.segments = NameList(sorted({segment for each in self._modules for segment in each.split("::")}))
        before = self._read
        self._read = {section: section.declarations for sections in program.modules.values() for section in sections}
        self._tables = {section: table for section, table in self._tables.items() if section in self._read}
        declared = program.declarations
        if abs(len(self._known) - len(declared)) > _NAMES_BEFORE_REBUILD:
            self._known, self._names = set(declared), sorted(declared)
            return
        changed = (now for section, now in self._read.items() if before.get(section) is not now)
        for name in {symbol.name for symbols in changed for symbol in symbols} - self._known:
            if name in declared:
                self._known.add(name)
                insort(self._names, name)

    def names_from(self, prefix: str, limit: int) -> list[str]:
        """The first names, in the whole program, that start with the prefix."""
        first = bisect_left(self._names, prefix)
        return self._names[first : min(bisect_left(self._names, prefix + "~", first), first + limit)]

    def names_of(self, section: Section) -> SectionNames:
        table = self._tables.get(section)
        if table is None or table.declarations is not section.declarations:
            table = self._tables[section] = SectionNames(section.declarations)
        return table

    def visibility(self, section: Section) -> ModuleVisibility:
        if self._visibility is None or self._visibility[0] is not section:
            modules = sorted(self._modules)
            nearest = [section.module, *(each.name for each in section.imports if each.name in self._modules)]
            visible = dict.fromkeys([*nearest, *(each for each in modules if is_visible(section, each))])
            segments = frozenset(name.rpartition("::")[2] for name in visible)
            self._visibility = (
                section,
                ModuleVisibility(visible, [each for each in modules if each not in visible], segments),
            )
        return self._visibility[1]


def name_index(program: Program) -> NameIndex:
    index = program.attached(NameIndex)
    index.update(program)
    return index
