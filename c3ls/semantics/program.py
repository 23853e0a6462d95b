"""A set of files that are compiled together, with everything computed from them so far."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable, Iterable
from typing import Any

from c3ls.index.source import Change, Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version

# Past this many rounds of "what depends on that", forgetting everything is cheaper.
_INVALIDATION_ROUNDS = 8
# An analysis takes some twenty times the memory of its text, so only the newest are kept.
_ANALYSIS_BUDGET_BYTES = 3_000_000
_SECTION_KINDS = (Kind.MODULE, Kind.MODULE_ALIAS, Kind.INCLUDE)


class World:
    """The program as one platform sees it."""

    def __init__(self, program: Program, target: Target) -> None:
        self.program = program
        self.target = target
        self.version = program.version
        # Results that live until their item, or a name that it mentions, changes.
        self.memos: dict[Item, dict[Hashable, Any]] = {}
        # Results that are cheap, and live until any declaration changes.
        self.lookups: dict[Hashable, Any] = {}
        self.deciding: set[Symbol] = set()  # those whose conditions are being evaluated
        self.expansion_depth = 0
        self.expansion_fuel = 0

    def memo(self, item: Item) -> dict[Hashable, Any]:
        found = self.memos.get(item)
        if found is None:
            found = self.memos[item] = {}
        return found


class Program:
    """A file may be in several programs. To change the version or the target, make a new one."""

    def __init__(self, version: Version, target: Target, files: Iterable[SourceFile] = ()) -> None:
        self.version = version
        self.target = target
        # False when the standard library, a dependency or the version is missing: an unknown name is then no finding.
        self.is_complete = True
        # True when no project says that the files belong together, so they may be separate programs.
        self.is_loose = False
        self.files: dict[str, SourceFile] = {}
        self.declarations: dict[str, list[Symbol]] = {}
        self.methods: dict[str, dict[str, list[Symbol]]] = {}  # by the bare name of the receiver, then by name
        self.type_aliases: dict[str, list[Symbol]] = {}  # by the bare name of the aliased type
        self.types_with_members: dict[Symbol, None] = {}  # an ordered set
        self.modules: dict[str, list[Section]] = {}
        self.analyses: OrderedDict[Item, tuple[Analysis, int]] = OrderedDict()
        # Grows with every change that could alter another item's analysis.
        self.revision = 0
        self.world = World(self, target)
        self._worlds = {target: self.world}
        self._sections: dict[str, list[Section]] = {}
        self._analysed_bytes = 0
        self._beginnings: dict[str, set[str]] | None = None
        for file in files:
            self.add(file)

    def world_for(self, target: Target) -> World:
        if target not in self._worlds:
            self._worlds[target] = World(self, target)
        return self._worlds[target]

    def names_beginning(self, letters: str) -> Iterable[str]:
        """Declared names by their first two letters, given in lower case."""
        if self._beginnings is None:
            self._beginnings = {}
            for name in self.declarations:
                self._beginnings.setdefault(name[:2].lower(), set()).add(name)
        return self._beginnings.get(letters, ())

    def add(self, file: SourceFile) -> None:
        if file.path in self.files:
            self.remove(self.files[file.path])
        self.files[file.path] = file
        self._index_sections(file)
        self._index(file.items)
        self.forget_all()

    def remove(self, file: SourceFile) -> None:
        del self.files[file.path]
        self._unindex_sections(file)
        self._unindex(file.items)
        self.forget_all()

    def apply(self, file: SourceFile, change: Change) -> None:
        """Follows `file.update`."""
        for item in change.rewritten:
            self._drop_analysis(item)
        if not (change.removed or change.added or change.sections_changed):
            return
        self._unindex(change.removed)
        self._index(change.added)
        before = self._sections[file.path]
        self._unindex_sections(file)
        self._index_sections(file)
        changed = [*change.removed, *change.added]
        if not change.sections_changed:
            self._forget_dependents(changed)
        elif (modules := _changed_imports(before, self._sections[file.path], set(changed))) is not None:
            self._follow_imports(file, changed, modules)
        else:
            self.forget_all()

    def _follow_imports(self, file: SourceFile, changed: list[Item], modules: set[str]) -> None:
        """Only code that spells a name from those modules can have changed its meaning."""
        reached = (each for name, each in self.modules.items() if any(is_related(name, other) for other in modules))
        names = {symbol.name.lstrip("@").encode() for each in reached for part in each for symbol in part.declarations}
        for item in file.items:
            kept = self.analyses.get(item)
            if kept is not None and (kept[0].withholds_findings or _has_import(item) or item.mentions(names)):
                self._drop_analysis(item)
        for world in self._worlds.values():
            for item in world.memos.keys() & file.items:
                world.memos[item].clear()
                if item.mentions(names, in_body=False):
                    changed.append(item)
        self._forget_dependents(changed)

    def forget_all(self) -> None:
        self.revision += 1
        self.analyses.clear()
        self._analysed_bytes = 0
        for world in self._worlds.values():
            world.memos.clear()
            world.lookups.clear()

    def forget(self, item: Item) -> None:
        self._drop_analysis(item)
        for world in self._worlds.values():
            world.memos.pop(item, None)

    def keep_analysis(self, item: Item, analysis: Analysis) -> None:
        while self._analysed_bytes > _ANALYSIS_BUDGET_BYTES:
            self._drop_analysis(next(iter(self.analyses)))
        self.analyses[item] = analysis, len(item.text)
        self._analysed_bytes += len(item.text)

    def _drop_analysis(self, item: Item) -> None:
        if (kept := self.analyses.pop(item, None)) is not None:
            self._analysed_bytes -= kept[1]

    def _forget_dependents(self, changed: list[Item]) -> None:
        """A result can depend on a declaration only through a chain of items that each spell the next one's name."""
        self.revision += 1
        for world in self._worlds.values():
            world.lookups.clear()
        # A finding may rest on the absence of anything at all.
        for item in [item for item, (analysis, _) in self.analyses.items() if analysis.has_findings]:
            self._drop_analysis(item)
        remaining = set(self.analyses).union(*(world.memos for world in self._worlds.values()))
        seen: set[bytes] = set()
        for _ in range(_INVALIDATION_ROUNDS):
            for item in changed:
                self.forget(item)
                remaining.discard(item)
            if any(symbol.kind in _SECTION_KINDS for item in changed for symbol in item.symbols):
                break
            names = _exported_words(changed) - seen
            if not names:
                return
            seen |= names
            mentioning = [item for item in remaining if item.mentions(names)]
            changed = [item for item in mentioning if item.mentions(names, in_body=False)]
            for item in mentioning:
                self._drop_analysis(item)
        self.forget_all()

    def _index(self, items: list[Item]) -> None:
        for item in items:
            for symbol in item.symbols:
                if symbol.flags & Flag.METHOD:
                    self.methods.setdefault(symbol.target, {}).setdefault(symbol.name, []).append(symbol)
                elif symbol.kind > Kind.INCLUDE:
                    self.declarations.setdefault(symbol.name, []).append(symbol)
                    if symbol.kind is Kind.TYPE_ALIAS:
                        self.type_aliases.setdefault(symbol.target, []).append(symbol)
                    elif symbol.kind <= Kind.INTERFACE:
                        self.types_with_members[symbol] = None
                    if self._beginnings is not None:
                        self._beginnings.setdefault(symbol.name[:2].lower(), set()).add(symbol.name)

    def _unindex(self, items: list[Item]) -> None:
        for item in items:
            for symbol in item.symbols:
                if symbol.flags & Flag.METHOD:
                    _discard(self.methods[symbol.target], symbol.name, symbol)
                    if not self.methods[symbol.target]:
                        del self.methods[symbol.target]
                elif symbol.kind > Kind.INCLUDE:
                    _discard(self.declarations, symbol.name, symbol)
                    if symbol.kind is Kind.TYPE_ALIAS:
                        _discard(self.type_aliases, symbol.target, symbol)
                    self.types_with_members.pop(symbol, None)
                    if self._beginnings is not None and symbol.name not in self.declarations:
                        self._beginnings[symbol.name[:2].lower()].discard(symbol.name)

    def _index_sections(self, file: SourceFile) -> None:
        implicit, *declared = file.sections
        is_used = not declared or implicit.declarations or implicit.imports
        sections = self._sections[file.path] = [implicit, *declared] if is_used and not file.host else declared
        for section in sections:
            self.modules.setdefault(section.module, []).append(section)

    def _unindex_sections(self, file: SourceFile) -> None:
        for section in self._sections.pop(file.path):
            _discard(self.modules, section.module, section)


def is_related(one: str, other: str) -> bool:
    """Whether they are the same module, or one lies inside the other."""
    return one == other or one.startswith(other + "::") or other.startswith(one + "::")


def _has_import(item: Item) -> bool:
    return any(symbol.kind is Kind.IMPORT for symbol in item.symbols)


def _changed_imports(before: list[Section], after: list[Section], changed: set[Item]) -> set[str] | None:
    """The modules whose imports differ; None if the sections differ in anything else."""

    def rest(section: Section) -> object:
        kept = [each for each in section.declarations if each.item not in changed]
        return section.declaration, section.aliases, kept

    # An included file shares its host's imports.
    if any(each.includes for each in (*before, *after)) or list(map(rest, before)) != list(map(rest, after)):
        return None
    modules = set()
    for pair in zip(before, after, strict=True):
        old, new = ({(each.name, each.flags) for each in section.imports} for section in pair)
        modules |= {name for name, _ in old ^ new}
    return modules


def _discard(table: dict[str, list[Any]], key: str, value: object) -> None:
    table[key] = [each for each in table[key] if each is not value]
    if not table[key]:
        del table[key]


def _exported_words(items: list[Item]) -> set[bytes]:
    names = set()
    for item in items:
        for symbol in item.symbols:
            if symbol.kind is Kind.IMPORT:
                continue
            names.add(symbol.name.lstrip("@").encode())
            # Operators and interface methods are used without their own name.
            if symbol.flags & (Flag.OPERATOR | Flag.DYNAMIC):
                names.add(symbol.target.encode())
    return names
