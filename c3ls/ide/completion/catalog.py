"""A program's module-level names, laid out for searching by their letters. An edit costs its own file's share."""

from bisect import bisect_left, insort
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from c3ls.ide.completion.matching import NameList
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.lookup import is_visible
from c3ls.semantics.program import Program

_NAMES_BEFORE_REBUILD = 500


class Shelf:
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


class View(NamedTuple):
    """The modules as one section sees them."""

    visible: dict[str, None]  # in order: its own, those that it imports by name, the others
    hidden: list[str]
    segments: frozenset[str]  # that a path to a visible module may begin with


class Catalog:
    def __init__(self) -> None:
        self._revision = -1
        self._read: dict[Section, list[Symbol]] = {}  # each section's declarations, as they were last seen
        self._names: list[str] = []  # sorted; one that is no longer declared stays until the next rebuild
        self._known: set[str] = set()
        self._shelves: dict[Section, Shelf] = {}
        self._modules: set[str] = set()
        self._view: tuple[Section, View] | None = None
        self.segments = NameList([])

    def follow(self, program: Program) -> None:
        if self._revision == program.revision:
            return
        self._revision = program.revision
        if self._modules != program.modules.keys():
            self._modules, self._view = set(program.modules), None
            self.segments = NameList(sorted({segment for each in self._modules for segment in each.split("::")}))
        before = self._read
        self._read = {section: section.declarations for sections in program.modules.values() for section in sections}
        self._shelves = {section: shelf for section, shelf in self._shelves.items() if section in self._read}
        declared = program.declarations
        if abs(len(self._known) - len(declared)) > _NAMES_BEFORE_REBUILD:
            self._known, self._names = set(declared), sorted(declared)
            return
        changed = (now for section, now in self._read.items() if before.get(section) is not now)
        for name in {symbol.name for symbols in changed for symbol in symbols} - self._known:
            if name in declared:
                self._known.add(name)
                insort(self._names, name)

    def names_from(self, beginning: str, limit: int) -> list[str]:
        """The first names, in the whole program, that begin so."""
        first = bisect_left(self._names, beginning)
        return self._names[first : min(bisect_left(self._names, beginning + "~", first), first + limit)]

    def shelf(self, section: Section) -> Shelf:
        shelf = self._shelves.get(section)
        if shelf is None or shelf.declarations is not section.declarations:
            shelf = self._shelves[section] = Shelf(section.declarations)
        return shelf

    def view(self, section: Section) -> View:
        if self._view is None or self._view[0] is not section:
            modules = sorted(self._modules)
            nearest = [section.module, *(each.name for each in section.imports if each.name in self._modules)]
            visible = dict.fromkeys([*nearest, *(each for each in modules if is_visible(section, each))])
            segments = frozenset(name.rpartition("::")[2] for name in visible)
            self._view = section, View(visible, [each for each in modules if each not in visible], segments)
        return self._view[1]


_CATALOGS: WeakKeyDictionary[Program, Catalog] = WeakKeyDictionary()


def catalog_of(program: Program) -> Catalog:
    if program not in _CATALOGS:
        _CATALOGS[program] = Catalog()
    catalog = _CATALOGS[program]
    catalog.follow(program)
    return catalog
