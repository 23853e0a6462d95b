"""Compares what names mean before and after a change, from their spelling alone.

That is far cheaper than an analysis, and errs on one side: a local, or a word of a comment, may pass for a name.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from c3ls.ide.common.source_change import Destinations
from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.model.resolution import Resolution
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import imports_reaching, is_visible

_SPELLING = re.compile(r"(?<![\w$#@])(?<![^.]\.)((?>[a-z_]\w*+\s*::\s*)*+)(@?[A-Za-z_]\w*+)(?=(\{|\(<)?)", re.ASCII)


class Spelling(NamedTuple):
    """Offsets count from the item's start."""

    item: Item
    path_start: int
    start: int  # of the name
    path: str
    name: str
    has_arguments: bool

    @property
    def section(self) -> Section:
        return self.item.section_at(self.start)

    @property
    def offset(self) -> int:
        """Of the name, in its file."""
        return self.item.start + self.start

    def looked_up(self, program: Program) -> Resolution | None:
        return lookup(program.db, self.section, self.name, self.path, self.has_arguments)


def spellings(item: Item, names: Collection[str]) -> Iterator[Spelling]:
    for match in _SPELLING.finditer(item.text.decode("latin-1")):
        if match[2] in names:
            path = "".join(match[1].split()).removesuffix("::")
            yield Spelling(item, match.start(), match.start(2), path, match[2], bool(match[3]))


def words_of(names: Collection[str]) -> set[bytes]:
    """As `Item.mentions` takes them."""
    return {each.lstrip("@").encode() for each in names}


def declared_in(program: Program, modules: Collection[str]) -> set[str]:
    sections = (section for module in modules for section in program.modules.get(module, ()))
    return {each.name for section in sections for each in section.declarations if not each.flags & Flag.METHOD}


class Comparison:
    """A program, and its copy after a change."""

    def __init__(self, before: Program, after: Program, destinations: Destinations) -> None:
        self.before = before
        self.after = after
        self._destinations = destinations
        self._counterparts: dict[Symbol, Symbol | None] = {}

    def section_after(self, file: SourceFile, offset: int) -> Section:
        path, moved, _ = self._destinations.of(file, offset)
        return self.after.files[path].section_at(moved)

    def paired_sections(self, file: SourceFile) -> list[tuple[Section, Section]]:
        """Each that the file's code stands in, with itself afterwards. New ones come last, so order pairs them."""
        twin = self.after.files[self._destinations.path_of(file)]
        pairs = list(zip(file.sections, twin.sections, strict=False))
        return [(file.host, twin.host), *pairs[1:]] if file.host and twin.host else pairs

    def counterpart(self, symbol: Symbol) -> Symbol | None:
        """Of a module-level declaration; None if it is gone."""
        if self.after.files.get(symbol.path) is symbol.file:
            return symbol
        if symbol not in self._counterparts:
            path, offset, _ = self._destinations.of(symbol.file, symbol.span[0])
            is_gone = self._destinations.is_deleted(symbol.file, symbol.span[0])
            candidates = self.after.files[path].item_at(offset).symbols if not is_gone else []
            self._counterparts[symbol] = next((each for each in candidates if each.span[0] == offset), None)
        return self._counterparts[symbol]

    def means_the_same(self, spelling: Spelling) -> bool:
        section = self.section_after(spelling.item.file, spelling.offset)
        was = spelling.looked_up(self.before)
        now = lookup(self.after.db, section, spelling.name, spelling.path, spelling.has_arguments)
        if was is None or now is None:
            return was is now
        return was.error is now.error and self.leads_to(now, (was.symbol, *was.variants))

    def leads_to(self, found: Resolution, symbols: tuple[Symbol, ...]) -> bool:
        """Whether it is the first of these old symbols, with the others as its variants."""
        is_first = found.symbol == self.counterpart(symbols[0])
        return is_first and all(self.counterpart(each) in found.variants for each in symbols[1:])

    def names_in_flux(self, old: Section, new: Section) -> set[str]:
        """Those of the modules that come into a section's view, or leave it."""
        before, after = self.before.modules.keys(), self.after.modules.keys()
        modules = before ^ after if _head(old) == _head(new) else before | after
        changed = [each for each in modules if _view(self.before, old, each) != _view(self.after, new, each)]
        return declared_in(self.before, changed) | declared_in(self.after, changed)


def _head(section: Section) -> object:
    return section.module, [(each.name, each.flags) for each in section.imports]


def _view(program: Program, section: Section, module: str) -> tuple[bool, ...]:
    """All that a lookup asks of a module."""
    if module not in program.modules or not is_visible(section, module):
        return ()
    imports = list(imports_reaching(section, module))
    is_open = any(each.flags & Flag.PUBLIC for each in imports)
    return module == section.module, is_open, any(each.name == module for each in imports)
