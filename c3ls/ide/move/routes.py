"""Gives each name the path and the import that make it mean, after a move, what it meant before."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from c3ls.ide.common.imports import may_hide_uses
from c3ls.ide.common.relatives import are_variants
from c3ls.ide.common.spellings import Spelling, declared_in, spellings, words_of
from c3ls.ide.common.trial import Trial, UnsafeEditError, place
from c3ls.ide.move.draft import Draft, Scope
from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.program import Program
from c3ls.semantics.queries.members import types_spelling
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import (
    access_error,
    imports_reaching,
    is_implicitly_visible,
    is_visible,
    needs_prefix,
)
from c3ls.syntax.nodes import PROSE_TOKENS, STRING_TOKENS

_READS_STRINGS = re.compile(rb"\$(?:eval|[Tt]ypefrom|expand|exec)")
# The checker excuses a missing prefix in cases that a lookup cannot tell.
_USABLE = (AccessError.NONE, AccessError.NEEDS_PREFIX)


class _Use(NamedTuple):
    spelling: Spelling
    symbols: tuple[Symbol, ...]  # what it means, then its variants
    section: Section  # in the copy


class Router:
    """Works on a copy of one program with the draft applied, and adds what it decides to both."""

    def __init__(self, program: Program, draft: Draft, files: Iterable[SourceFile]) -> None:
        """`files` are those whose imports may change."""
        change = draft.change()
        for file in files:
            change.edits.setdefault((file.host or file.sections[0]).file, [])
        self._program = program
        self._draft = draft
        self._trial = Trial(program, change)
        self.comparison = self._trial.comparison
        # Among loose files a lookup lets the nearest namesake win, which c3c does not if they are one program.
        self._trial.copy.is_loose &= len(program.declarations.get("main", ())) > 1
        self._uses: dict[tuple[Item, int], _Use] = {}  # those that need another path
        self._imported: dict[Scope, set[str]] = {}  # the modules that new imports bring into view
        self._left: dict[Section, set[str]] = {}  # the modules that old sections may no longer need

    def start(self) -> Job[None]:
        return self._trial.apply()

    def follow(self, items: Iterable[Item], names: Collection[str]) -> Job[None]:
        """Looks after these names in these items."""
        for item in items:
            for spelling in spellings(item, names):
                self._follow(spelling)
            yield

    def review_imports(self, section: Section, module: str) -> None:
        """The imports that lead to this old module go, unless something still needs them."""
        self._left.setdefault(section, set()).add(module)

    def finish(self) -> Job[None]:
        for scope, modules in list(self._imported.items()):
            rivals = self.comparison.after.declarations
            names = {each for each in declared_in(self.comparison.after, modules) if len(rivals[each]) > 1}
            words = words_of(names)
            yield from self.follow([each for each in self._items_in(scope) if each.mentions(words)], names)
        for use in self._uses.values():
            self._write_path(use)
        for section, modules in self._left.items():
            yield from self._drop_imports(section, modules)

    def _follow(self, spelling: Spelling) -> None:
        was = spelling.looked_up(self._program)
        if was is None or was.error not in _USABLE:
            return
        file, offset = spelling.item.file, spelling.offset
        section, now = self.comparison.section_after(file, offset), self.comparison.counterpart(was.symbol)
        if now is None or now.module != was.module or self._draft.arrival_of(file, offset):
            self.review_imports(spelling.section, was.module)
        use = _Use(spelling, (was.symbol, *(each for each in was.variants if are_variants(was.symbol, each))), section)
        comes_home = now is not None and now.module == section.module and was.module != spelling.section.module
        is_right = self._leads_there(use, spelling.path, was.error) and not (comes_home and spelling.path)
        if not is_right and self._is_code(use):
            for symbol in use.symbols:
                self._give_access(use, symbol)
            if comes_home or not self._leads_there(use, spelling.path, was.error):
                self._uses[spelling.item, spelling.start] = use
            else:
                # A later import may spoil it, and is then found by `finish`.
                self._uses.pop((spelling.item, spelling.start), None)

    def _leads_there(self, use: _Use, path: str, excused: AccessError = AccessError.NONE) -> bool:
        if (symbol := self.comparison.counterpart(use.symbols[0])) is None:
            return False
        found = lookup(self.comparison.after.db, use.section, symbol.name, path, use.spelling.has_arguments)
        if found is None or found.error not in (AccessError.NONE, excused):
            return False
        # c3c lets a `@weak` alias of another module give way only if it stands for that very type.
        is_contested = symbol.module != use.section.module and not symbol.flags & Flag.WEAK
        rivals = (each for each in found.variants if each.flags & Flag.WEAK and each.module != symbol.module)
        return not (is_contested and any(rivals)) and self.comparison.leads_to(found, use.symbols)

    def _is_code(self, use: _Use) -> bool:
        """Whether the spelling is really a use. One that may be, and cannot be told, stops the move."""
        item, start, name = use.spelling.item, use.spelling.start, use.spelling.name
        token = item.parsed.root.descendant_for_byte_range(start, start + 1)
        if token is not None and token.type in PROSE_TOKENS:
            return False
        where = place(item.file, use.spelling.offset)
        if token is not None and token.type in STRING_TOKENS:
            is_whole = (token.start_byte + 1, token.end_byte - 1) == (use.spelling.path_start, start + len(name))
            if _READS_STRINGS.search(item.text) and (is_whole or b"$ex" in item.text):
                raise UnsafeEditError(f"The string at {where} may name '{name}', and would no longer lead to it.")
            return False
        reference = analyze(self._program, item).references.get(start)
        if reference is None and item.parsed.errors:
            raise UnsafeEditError(f"The code at {where} may use '{name}', and has a syntax error. Fix that first.")
        return (
            reference is not None
            and reference.symbol in use.symbols
            and reference.symbol.span[0] != use.spelling.offset
        )

    def _give_access(self, use: _Use, old: Symbol) -> None:
        symbol, section = self.comparison.counterpart(old), use.section
        if symbol is None or (error := access_error(section, symbol)) not in (
            AccessError.NOT_IMPORTED,
            AccessError.PRIVATE,
        ):
            return
        is_open = error is AccessError.PRIVATE
        module = symbol.module if is_open else _usual_import(use.spelling.section, old, symbol, section)
        scope = self._draft.scope_of(use.spelling.item.file, use.spelling.offset)
        changes = self._draft.imports_of(scope)
        written = (
            [each for each in scope.imports if changes.name_of(each) == module] if isinstance(scope, Section) else []
        )
        if written:
            changes.opened.add(written[0])
        else:
            changes.added[module] = f"import {module}{' @public' if is_open else ''};"
        hidden = [each for each in self.comparison.after.modules if is_open or not is_visible(section, each)]
        flags = Flag.PUBLIC if is_open else 0
        section.imports.append(Symbol(section.file.items[0], Kind.IMPORT, module, 0, flags))
        self.comparison.after.db.resolutions.clear()
        self._imported.setdefault(scope, set()).update(each for each in hidden if any(imports_reaching(section, each)))

    def _write_path(self, use: _Use) -> None:
        spelling = use.spelling
        path = next((each for each in self._paths(use) if self._leads_there(use, each)), None)
        if path is None:
            where = place(spelling.item.file, spelling.offset)
            raise UnsafeEditError(f"No path would lead from {where} to the '{spelling.name}' that it means now.")
        if path != spelling.path:
            start = spelling.item.start + spelling.path_start
            self._draft.edit(spelling.item.file, start, spelling.offset, path and path + "::")

    def _paths(self, use: _Use) -> Iterator[str]:
        """The likeliest first: a full path stays full, and any other is as short as it can be."""
        old, written = use.symbols[0], use.spelling.path
        if (symbol := self.comparison.counterpart(old)) is None:
            return
        is_bare = symbol.module == use.section.module or not (written or needs_prefix(symbol))
        if is_bare and not self._may_be_hidden(use, symbol.name):
            yield ""
        if written:
            yield written
        if "::" in written and written == old.module:
            yield symbol.module
        segments = symbol.module.split("::")
        yield from ("::".join(segments[-count:]) for count in range(1, len(segments) + 1))

    def _may_be_hidden(self, use: _Use, name: str) -> bool:
        """Whether a local or an enum's value could take the place of the bare name."""
        symbols = (each.symbol for each in analyze(self._program, use.spelling.item).references.values())
        if any(each.name == name and each.kind >= Kind.PARAMETER for each in symbols):
            return True
        return bool(use.spelling.path) and name.isupper() and bool(types_spelling(self._program.db, name))

    def _items_in(self, scope: Scope) -> list[Item]:
        """The old items whose code will stand there."""
        arrivals = (each for each in self._draft.arrivals if scope in (each, each.section))
        items = [symbol.item for arrival in arrivals for piece in arrival.pieces for symbol in piece.symbols]
        if isinstance(scope, Section):
            files = [scope.file, *(each for each in self._program.files.values() if each.host is scope)]
            items += [item for file in files for item in file.items if scope in item.sections]
        return list(dict.fromkeys(items))

    def _drop_imports(self, section: Section, modules: set[str]) -> Job[None]:
        """Those that led to these modules, and that nothing needs any more."""
        changes = self._draft.imports_of(section)
        needed = (each for module in modules for each in _imports_needed(section, module))
        candidates = [each for each in dict.fromkeys(needed) if each not in changes.removed]
        items = self._items_in(section) if candidates else []
        after, new = self.comparison.after, dict(self.comparison.paired_sections(section.file)).get(section)
        if new is None or section.includes or section.aliases or any(map(may_hide_uses, items)):
            return
        for old in candidates:
            name = changes.name_of(old)
            served = {each for each in after.modules if any(one.name == name for one in _imports_needed(new, each))}
            if not (yield from self._uses_any(section, items, served)):
                changes.removed.add(old)

    def _uses_any(self, scope: Section, items: list[Item], modules: set[str]) -> Job[bool]:
        names = declared_in(self.comparison.after, modules)
        if any(self._lies_in(use.symbols, modules) and self._is_in(use.spelling, scope) for use in self._uses.values()):
            return True
        words = words_of(names)
        for item in sorted((each for each in items if each.mentions(words)), key=lambda each: len(each.text)):
            for spelling in spellings(item, names):
                found = spelling.looked_up(self._program)
                symbols = (found.symbol, *found.variants) if found and found.error in _USABLE else ()
                if self._lies_in(symbols, modules) and self._is_in(spelling, scope):
                    reference = analyze(self._program, item).references.get(spelling.start)
                    if (reference is not None and reference.symbol in symbols) or _READS_STRINGS.search(item.text):
                        return True
            yield
        return False

    def _lies_in(self, symbols: Iterable[Symbol], modules: set[str]) -> bool:
        return any(each is not None and each.module in modules for each in map(self.comparison.counterpart, symbols))

    def _is_in(self, spelling: Spelling, scope: Scope) -> bool:
        file, offset = spelling.item.file, spelling.offset
        return self._draft.scope_of(file, offset) is scope and not self._draft.is_deleted(file, offset)


def _imports_needed(section: Section, module: str) -> Iterator[Symbol]:
    is_implicit = is_implicitly_visible(section, module)
    return (each for each in imports_reaching(section, module) if each.flags & Flag.PUBLIC or not is_implicit)


def _usual_import(old_section: Section, old: Symbol, symbol: Symbol, section: Section) -> str:
    """Moved code keeps `import std::io` for a name of `std::io::file`."""
    taken = {section.module, *(each.name for each in section.imports)}
    written = (each.name for each in imports_reaching(old_section, old.module))
    fitting = (each for each in written if "::" in each and symbol.module.startswith(each + "::") and each not in taken)
    return max(fitting, key=len, default=symbol.module)
