"""Module-level names, collected from the nearest modules outwards until there are enough."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from operator import attrgetter

from c3ls.ide.common.imports import route_to
from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import CompletionItem, ItemKind, Proximity
from c3ls.ide.completion.matching import NameList
from c3ls.ide.completion.name_index import SectionNames, name_index
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.model.types import is_kind
from c3ls.semantics.program import program_of
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.visibility import access_error, ends_with_path, module_alias, needs_prefix

VALUES = frozenset(Kind) - {Kind.ATTRIBUTE}
ATTRIBUTES = frozenset({Kind.ATTRIBUTE})
INTERFACES = frozenset({Kind.INTERFACE, Kind.TYPE_ALIAS})
_Lister = Callable[[SectionNames], NameList]
_BUILTINS: _Lister = attrgetter("builtins")
_LISTS: dict[frozenset[Kind], _Lister] = {
    VALUES: attrgetter("names"),
    TYPE_KINDS: attrgetter("types"),
    INTERFACES: attrgetter("types"),
    ATTRIBUTES: attrgetter("attributes"),
}
# How much one search looks at, so that its cost does not grow with the project.
_NAMES_PER_SEARCH = 250
_SECTIONS_PER_SEARCH = 300
_NAMES_COMPARED = 2000
_SIMILAR_NAMES = 20
_ENOUGH = 50
_LETTERS_BEFORE_IMPORT = 2
_INACTIVE = -25.0
_TEST = -12.0
# A module's own names rank above its submodules.
_SUBMODULE = -4.0


class _NameCollector:
    def __init__(self, context: CompletionContext, kinds: frozenset[Kind]) -> None:
        self.context = context
        self.kinds = kinds
        self.section = context.at_cursor.section
        self.program = context.db.program
        self.index = name_index(program_of(context.db))
        self.visibility = self.index.visibility(self.section)
        self.seen: set[tuple[str, str]] = set()
        alias = module_alias(self.section, context.cursor.path)
        self.path = alias.target if alias else context.cursor.path

    def collect(self) -> None:
        matcher, may_import = self.context.matcher, self.context.options.auto_import
        modules: Iterable[str] = self.visibility.visible
        self._add_used()
        self._add_similar()
        if self.path:
            reachable = chain(modules, self.visibility.hidden if may_import else ())
            modules = [each for each in reachable if ends_with_path(each, self.path)]
            self._search(modules, matcher.prefix_matches)
        elif not self._add_by_prefix(with_hidden=may_import and len(matcher.letters) >= _LETTERS_BEFORE_IMPORT):
            self._search(islice(modules, 1), matcher.prefix_matches)
            # With nothing typed, other modules give only the names that need no path.
            bare = (_BUILTINS, _LISTS[TYPE_KINDS]) if not matcher.typed and self.kinds is VALUES else (None,)
            for names_of in bare:
                self._search(islice(modules, 1, None), matcher.prefix_matches, names_of)
        if matcher.letters and len(self.seen) < _ENOUGH:
            self._search(modules, matcher.fuzzy_matches)

    def _add_by_prefix(self, *, with_hidden: bool) -> bool:
        """Searches the whole program. Returns whether every name with the typed prefix was seen."""
        if not self.context.matcher.typed:
            return False
        declarations, visible, is_whole = self.program.declarations, self.visibility.visible, True
        for prefix in self.context.matcher.prefixes:
            names = self.index.names_from(prefix, _NAMES_PER_SEARCH + 1)
            symbols = (symbol for name in names for symbol in declarations.get(name, ()))
            for symbol in islice(symbols, _NAMES_PER_SEARCH):
                if with_hidden or symbol.module in visible:
                    self._add(symbol)
            is_whole &= len(names) <= _NAMES_PER_SEARCH and next(symbols, None) is None
        return is_whole

    def _add_used(self) -> None:
        """Adds the names that nearby code uses, which a search that stops at its limit could miss."""
        quality, declarations = self.context.matcher.quality, self.program.declarations
        for spelling in self.context.nearby_uses.weights:
            segment, _, name = spelling.rpartition("::")
            if name in declarations and quality(name) is not None:
                for symbol in declarations[name][:_NAMES_PER_SEARCH]:
                    module = symbol.module
                    is_meant = module in self.visibility.visible and (not segment or ends_with_path(module, segment))
                    if is_meant and (not self.path or ends_with_path(module, self.path)):
                        self._add(symbol)

    def _add_similar(self) -> None:
        """Adds the names that share the most words with the code at the cursor, for the same reason."""
        typed, declarations = self.context.matcher.typed, self.program.declarations
        names = self.index.names_from(typed, _NAMES_COMPARED) if typed else []
        if len(names) > _ENOUGH:
            for name in self.context.similar_names.best_of(names, _SIMILAR_NAMES):
                for symbol in declarations.get(name, ())[:_ENOUGH]:
                    if symbol.module in self.visibility.visible and (
                        not self.path or ends_with_path(symbol.module, self.path)
                    ):
                        self._add(symbol)

    def _search(
        self, modules: Iterable[str], search: Callable[[NameList], Iterator[str]], names_of: _Lister | None = None
    ) -> None:
        sections = (section for module in modules for section in self._sections_of(module))
        names_of = names_of or _LISTS[self.kinds]
        tables = map(self.index.names_of, islice(sections, _SECTIONS_PER_SEARCH))
        found = (symbol for table in tables for name in search(names_of(table)) for symbol in table.symbols[name])
        for symbol in islice(found, _NAMES_PER_SEARCH):
            self._add(symbol)

    def _sections_of(self, module: str) -> Iterator[Section]:
        if module == self.section.module:
            yield self.section
        yield from (each for each in self.program.modules.get(module, ()) if each is not self.section)

    def _add(self, symbol: Symbol) -> None:
        module, section = symbol.module, self.section
        if symbol.kind not in self.kinds or (module, symbol.name) in self.seen:
            return
        if not self._can_stand_here(symbol):
            return
        error = access_error(section, symbol)
        is_test = symbol.kind is Kind.FUNCTION and (symbol.flags | symbol.section.flags) & Flag.TEST
        if error > AccessError.NOT_IMPORTED or (error and is_test):
            return
        self.seen.add((module, symbol.name))
        is_prefixed = module != section.module and needs_prefix(symbol)
        if error:
            proximity = Proximity.NOT_IMPORTED
        elif module == section.module:
            proximity = Proximity.FILE if symbol.file is section.file else Proximity.MODULE
        else:
            proximity = Proximity.PREFIXED if is_prefixed and not self.path else Proximity.VISIBLE
        if is_test:
            proximity += _TEST
        segment = (self.context.cursor.path or module).rpartition("::")[2]
        self.context.add_symbol(symbol, proximity, f"{segment}::{symbol.name}" if is_prefixed or self.path else "")

    def _can_stand_here(self, symbol: Symbol) -> bool:
        if symbol.kind is Kind.TYPE_ALIAS and self.kinds is INTERFACES:
            # Resolving an alias takes a parse, so its target's name is checked first.
            may_be = any(each.kind in INTERFACES for each in self.program.declarations.get(symbol.target, ()))
            return may_be and is_kind(value_of(self.context.db, symbol).as_type, Kind.INTERFACE)
        cursor, at_cursor = self.context.cursor, self.context.at_cursor
        if symbol.item is not cursor.item or not at_cursor.is_definition_target:
            return True
        return all(each.start != symbol.start for each in at_cursor.draft.declarations[-1:])


def complete_module_names(context: CompletionContext, kinds: frozenset[Kind]) -> None:
    context.is_incomplete = True
    _NameCollector(context, kinds).collect()


def resolve_path(context: CompletionContext, item: CompletionItem) -> bool:
    """Fills in a module-level name's path, import and active variant. False if the name cannot be used here."""
    symbol, db, at_cursor, written = item.symbol, context.db, context.at_cursor, context.cursor.path
    if symbol is None or symbol.kind > Kind.FAULT or symbol.flags & Flag.METHOD:
        return True
    variants = (each for each in db.program.declarations.get(symbol.name, ()) if each.module == symbol.module)
    usable = (each for each in variants if access_error(at_cursor.section, each) <= AccessError.NOT_IMPORTED)
    active = next((each for each in usable if is_active(db, each) is not False), None)
    if active is None:
        # Another platform's name is wanted only in an inactive branch, or after its module's path.
        if not at_cursor.is_inactive and not (written and is_active(db, symbol.section.declaration or symbol) is False):
            return False
        item.score += 0.0 if at_cursor.is_inactive else _INACTIVE
    item.symbol = active or symbol
    route = route_to(db, at_cursor.section, item.symbol, written)
    if route is None:
        return False
    item.path, item.missing_import = "" if written else route.path, route.missing_import
    locals_ = at_cursor.unresolved.candidates if at_cursor.unresolved and not route.path else ()
    return all(local.name != symbol.name for local, _ in locals_)


def complete_path_segments(context: CompletionContext) -> None:
    """The beginning of a module path, or its next segment."""
    section, written = context.at_cursor.section, context.cursor.path
    index = name_index(program_of(context.db))
    visibility, may_import = index.visibility(section), context.options.auto_import
    if written:
        visible = next_segments(visibility.visible, written)
        others = next_segments(visibility.hidden if may_import else (), written)
    else:
        visible = {*visibility.segments, *(alias.name for alias in section.aliases)}
        is_wanted = may_import and context.matcher.letters
        others = set(islice(context.matcher.prefix_matches(index.segments), _NAMES_PER_SEARCH)) if is_wanted else set()
    for segment in visible | others:
        if context.matcher.quality(segment) is not None:
            proximity = Proximity.PATH if segment in visible else Proximity.NOT_IMPORTED - 1
            proximity += _SUBMODULE if written else 0.0
            item = context.add(segment, ItemKind.MODULE, proximity, segment + "::")
            item.after = "" if context.cursor.line_after.startswith(b"::") else "::"


def next_segments(modules: Iterable[str], path: str) -> set[str]:
    mark = f"::{path}::"
    return {rest.partition("::")[0] for module in modules if (rest := f"::{module}".partition(mark)[2])}


def complete_full_modules(context: CompletionContext, *, is_import: bool) -> None:
    """Where a module is named from its root: in an import, a module alias or a `module` line."""
    section, written = context.at_cursor.section, context.cursor.path
    root = written + "::" if written else ""
    modules = context.db.program.modules
    taken = {section.module, *(each.name for each in section.imports if each.item is not context.cursor.item)}
    before = context.at_cursor.draft.symbols
    taken |= {each.name for each in before if each.kind is Kind.IMPORT}
    # The line being typed declares a module of its own.
    own = {each.name for each in context.cursor.item.symbols if each.kind is Kind.MODULE}
    names = [each for each in modules if each.startswith(root) and (each not in own or len(modules[each]) > 1)]
    rests = {each[len(root) :] for each in names if not is_import or each not in taken}
    for segment in {rest.partition("::")[0] for rest in rests} - {""}:
        context.add(segment, ItemKind.MODULE, Proximity.VISIBLE).note = root + segment
    if is_import and context.matcher.letters:
        context.is_incomplete = True
        for rest in rests:
            path, _, last = rest.rpartition("::")
            if path:
                item = context.add(last, ItemKind.MODULE, Proximity.PREFIXED - path.count("::"))
                item.path, item.note = path, root + rest
    context.is_incomplete |= is_import
