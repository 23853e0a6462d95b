"""The files that are compiled together, and their declarations by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar, cast

from mypy_extensions import mypyc_attr

from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version

T = TypeVar("T")


@mypyc_attr(weakrefs=True)
class SymbolTable:
    def __init__(self, version: Version, target: Target) -> None:
        self.version = version
        self.target = target
        # False when the standard library, a dependency or the version is missing: an unknown name is then no finding.
        self.is_complete = True
        # True when no project says that the files belong together, so they may be separate programs.
        self.is_loose = False
        # True when the project's sources make only executables, so that nothing outside can use their public names.
        self.is_executable = False
        # False when the project has turned every lint off, which saves their time.
        self.is_linted = True
        self.files: dict[str, SourceFile] = {}
        self.declarations: dict[str, list[Symbol]] = {}
        self.methods: dict[str, dict[str, list[Symbol]]] = {}  # by the bare name of the receiver, then by name
        self.type_aliases: dict[str, list[Symbol]] = {}  # by the bare name of the aliased type
        self.types_with_members: dict[Symbol, None] = {}  # an ordered set
        self.modules: dict[str, list[Section]] = {}
        self._sections: dict[str, list[Section]] = {}
        self._beginnings: dict[str, set[str]] | None = None
        self._attached: dict[object, object] = {}

    def attached(self, kind: Callable[[], T]) -> T:
        """The one instance of a higher layer's class that lasts as long as this program."""
        if kind not in self._attached:
            self._attached[kind] = kind()
        return cast("T", self._attached[kind])

    def names_beginning(self, letters: str) -> Iterable[str]:
        """Declared names by their first two letters, given in lower case."""
        if self._beginnings is None:
            self._beginnings = {}
            for name in self.declarations:
                self._beginnings.setdefault(name[:2].lower(), set()).add(name)
        return self._beginnings.get(letters, ())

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


def _discard(table: dict[str, list[T]], key: str, value: T) -> None:
    table[key] = [each for each in table[key] if each is not value]
    if not table[key]:
        del table[key]
