"""Module-level names, gathered from the nearest modules outwards until there are enough."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from operator import attrgetter

from c3ls.ide.common.imports import route_to
from c3ls.ide.completion.catalog import Shelf, catalog_of
from c3ls.ide.completion.matching import NameList
from c3ls.ide.completion.offers import Form, Nearness, Offer, Question
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conditions import is_active
from c3ls.semantics.lookup import Obstacle, access_obstacle, ends_with_path, module_alias, needs_prefix
from c3ls.semantics.types import is_kind

VALUES = frozenset(Kind) - {Kind.ATTRIBUTE}
ATTRIBUTES = frozenset({Kind.ATTRIBUTE})
INTERFACES = frozenset({Kind.INTERFACE, Kind.TYPE_ALIAS})
_Lister = Callable[[Shelf], NameList]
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
_ENOUGH = 50
_LETTERS_BEFORE_IMPORT = 2
_INACTIVE = -25.0
_TEST = -12.0
# What a module holds comes before its submodules.
_SUBMODULE = -4.0


class _Gathering:
    def __init__(self, question: Question, kinds: frozenset[Kind]) -> None:
        self.question = question
        self.kinds = kinds
        self.section = question.place.section
        self.program = question.world.program
        self.catalog = catalog_of(self.program)
        self.view = self.catalog.view(self.section)
        self.seen: set[tuple[str, str]] = set()
        alias = module_alias(self.section, question.cursor.path)
        self.path = alias.target if alias else question.cursor.path

    def gather(self) -> None:
        matcher, may_import = self.question.matcher, self.question.options.auto_import
        modules: Iterable[str] = self.view.visible
        self._take_used()
        if self.path:
            reachable = chain(modules, self.view.hidden if may_import else ())
            modules = [each for each in reachable if ends_with_path(each, self.path)]
            self._search(modules, matcher.beginning)
        elif not self._take_sorted(with_hidden=may_import and len(matcher.letters) >= _LETTERS_BEFORE_IMPORT):
            self._search(islice(modules, 1), matcher.beginning)
            # With nothing typed, other modules give only the names that need no path.
            bare = (_BUILTINS, _LISTS[TYPE_KINDS]) if not matcher.typed and self.kinds is VALUES else (None,)
            for names_of in bare:
                self._search(islice(modules, 1, None), matcher.beginning, names_of)
        if matcher.letters and len(self.seen) < _ENOUGH:
            self._search(modules, matcher.resembling)

    def _take_sorted(self, *, with_hidden: bool) -> bool:
        """Looks through the whole program's names. Returns whether it saw all that begin with the typed text."""
        if not self.question.matcher.typed:
            return False
        declarations, visible, is_whole = self.program.declarations, self.view.visible, True
        for beginning in self.question.matcher.beginnings:
            names = self.catalog.names_from(beginning, _NAMES_PER_SEARCH + 1)
            symbols = (symbol for name in names for symbol in declarations.get(name, ()))
            for symbol in islice(symbols, _NAMES_PER_SEARCH):
                if with_hidden or symbol.module in visible:
                    self._take(symbol)
            is_whole &= len(names) <= _NAMES_PER_SEARCH and next(symbols, None) is None
        return is_whole

    def _take_used(self) -> None:
        """What the code nearby names is found however many other names begin alike."""
        quality, declarations = self.question.matcher.quality, self.program.declarations
        for spelling in self.question.usage.weights:
            segment, _, name = spelling.rpartition("::")
            if name in declarations and quality(name) is not None:
                for symbol in declarations[name][:_NAMES_PER_SEARCH]:
                    module = symbol.module
                    is_meant = module in self.view.visible and (not segment or ends_with_path(module, segment))
                    if is_meant and (not self.path or ends_with_path(module, self.path)):
                        self._take(symbol)

    def _search(
        self, modules: Iterable[str], search: Callable[[NameList], Iterator[str]], names_of: _Lister | None = None
    ) -> None:
        sections = (section for module in modules for section in self._sections_of(module))
        names_of = names_of or _LISTS[self.kinds]
        shelves = map(self.catalog.shelf, islice(sections, _SECTIONS_PER_SEARCH))
        found = (symbol for shelf in shelves for name in search(names_of(shelf)) for symbol in shelf.symbols[name])
        for symbol in islice(found, _NAMES_PER_SEARCH):
            self._take(symbol)

    def _sections_of(self, module: str) -> Iterator[Section]:
        if module == self.section.module:
            yield self.section
        yield from (each for each in self.program.modules.get(module, ()) if each is not self.section)

    def _take(self, symbol: Symbol) -> None:
        module, section = symbol.module, self.section
        if symbol.kind not in self.kinds or (module, symbol.name) in self.seen:
            return
        if not self._can_stand_here(symbol):
            return
        obstacle = access_obstacle(section, symbol)
        is_test = symbol.kind is Kind.FUNCTION and (symbol.flags | symbol.section.flags) & Flag.TEST
        if obstacle > Obstacle.NOT_IMPORTED or (obstacle and is_test):
            return
        self.seen.add((module, symbol.name))
        is_prefixed = module != section.module and needs_prefix(symbol)
        if obstacle:
            nearness = Nearness.NOT_IMPORTED
        elif module == section.module:
            nearness = Nearness.FILE if symbol.file is section.file else Nearness.MODULE
        else:
            nearness = Nearness.PREFIXED if is_prefixed and not self.path else Nearness.VISIBLE
        if is_test:
            nearness += _TEST
        segment = (self.question.cursor.path or module).rpartition("::")[2]
        self.question.offer_symbol(symbol, nearness, f"{segment}::{symbol.name}" if is_prefixed or self.path else "")

    def _can_stand_here(self, symbol: Symbol) -> bool:
        if symbol.kind is Kind.TYPE_ALIAS and self.kinds is INTERFACES:
            # Reading an alias takes a parse, which the name of its type mostly spares.
            may_be = any(each.kind in INTERFACES for each in self.program.declarations.get(symbol.target, ()))
            return may_be and is_kind(declared.value_of(self.question.world, symbol).as_type, Kind.INTERFACE)
        cursor, place = self.question.cursor, self.question.place
        if symbol.item is not cursor.item or not place.defines_by_another:
            return True
        return all(each.start != symbol.start for each in place.draft.declarations[-1:])


def offer_module_names(question: Question, kinds: frozenset[Kind]) -> None:
    question.is_open_ended = True
    _Gathering(question, kinds).gather()


def settle(question: Question, offer: Offer) -> bool:
    """Finds a module-level name's path, import and active variant. That costs more, so only the best are settled."""
    symbol, world, place, written = offer.symbol, question.world, question.place, question.cursor.path
    if symbol is None or symbol.kind > Kind.FAULT or symbol.flags & Flag.METHOD:
        return True
    variants = (each for each in world.program.declarations.get(symbol.name, ()) if each.module == symbol.module)
    usable = (each for each in variants if access_obstacle(place.section, each) <= Obstacle.NOT_IMPORTED)
    active = next((each for each in usable if is_active(world, each) is not False), None)
    if active is None:
        # Code for another platform is still written here: in its `$if`, or by its module's name.
        if not place.is_inactive and not (written and is_active(world, symbol.section.declaration or symbol) is False):
            return False
        offer.score += 0.0 if place.is_inactive else _INACTIVE
    offer.symbol = active or symbol
    route = route_to(world, place.section, offer.symbol, written)
    if route is None:
        return False
    offer.path, offer.missing_import = "" if written else route.path, route.missing_import
    locals_ = place.unresolved.candidates if place.unresolved and not route.path else ()
    return all(local.name != symbol.name for local, _ in locals_)


def offer_path_segments(question: Question) -> None:
    """The beginning of a module path, or its next segment."""
    section, program, written = question.place.section, question.world.program, question.cursor.path
    catalog = catalog_of(program)
    view, may_import = catalog.view(section), question.options.auto_import
    if written:
        visible = next_segments(view.visible, written)
        others = next_segments(view.hidden if may_import else (), written)
    else:
        visible = {*view.segments, *(alias.name for alias in section.aliases)}
        is_wanted = may_import and question.matcher.letters
        others = set(islice(question.matcher.beginning(catalog.segments), _NAMES_PER_SEARCH)) if is_wanted else set()
    for segment in visible | others:
        if question.matcher.quality(segment) is not None:
            nearness = Nearness.PATH if segment in visible else Nearness.NOT_IMPORTED - 1
            nearness += _SUBMODULE if written else 0.0
            offer = question.offer(segment, Form.MODULE, nearness, segment + "::")
            offer.after = "" if question.cursor.line_after.startswith(b"::") else "::"


def next_segments(modules: Iterable[str], path: str) -> set[str]:
    mark = f"::{path}::"
    return {rest.partition("::")[0] for module in modules if (rest := f"::{module}".partition(mark)[2])}


def offer_full_modules(question: Question, *, is_import: bool) -> None:
    """Where a module is named from its root: in an import, a module alias or a `module` line."""
    section, written = question.place.section, question.cursor.path
    root = written + "::" if written else ""
    modules = question.world.program.modules
    taken = {section.module, *(each.name for each in section.imports if each.item is not question.cursor.item)}
    before = question.place.draft.symbols
    taken |= {each.name for each in before if each.kind is Kind.IMPORT}
    # The line being typed declares a module of its own.
    own = {each.name for each in question.cursor.item.symbols if each.kind is Kind.MODULE}
    names = [each for each in modules if each.startswith(root) and (each not in own or len(modules[each]) > 1)]
    rests = {each[len(root) :] for each in names if not is_import or each not in taken}
    for segment in {rest.partition("::")[0] for rest in rests} - {""}:
        question.offer(segment, Form.MODULE, Nearness.VISIBLE).note = root + segment
    if is_import and question.matcher.letters:
        question.is_open_ended = True
        for rest in rests:
            path, _, last = rest.rpartition("::")
            if path:
                offer = question.offer(last, Form.MODULE, Nearness.PREFIXED - path.count("::"))
                offer.path, offer.note = path, root + rest
    question.is_open_ended |= is_import
