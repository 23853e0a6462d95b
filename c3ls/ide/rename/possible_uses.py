"""Names that may refer to a symbol but cannot be resolved: in macros, generics, strings and broken code."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from c3ls.ide.navigation.definition import types_within
from c3ls.ide.navigation.references import is_confined, owner_types
from c3ls.ide.navigation.search import as_method, items_in_touch_with, items_spelling, word_starts
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Call, NameKind, Unresolved
from c3ls.semantics.model.types import Bindings, Named, Type, Unknown, is_known
from c3ls.semantics.program import Program, program_of
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import dereferenced, layers
from c3ls.semantics.resolve.generics import is_template
from c3ls.semantics.resolve.visibility import access_error, is_generic
from c3ls.syntax.nodes import PROSE_TOKENS, STRING_TOKENS

_MOST_NAMES = 100
_LOOKS_UP_STRINGS = re.compile(rb"\$(?:eval|[Tt]ypefrom)")
_READS_NAMES = re.compile(rb"\$(?:reflect|stringify)|nameof\b|::(?:[qc]?names?|members|methods)\b")
_RUNS_STRINGS = re.compile(rb"\$(?:expand|exec)\b|\basm\b")


class PossibleUse(NamedTuple):
    file: SourceFile
    start: int
    is_likely: bool  # False in a template that is never given the symbol's type


def possible_uses(program: Program, family: set[Symbol]) -> Job[list[PossibleUse]]:
    symbol = next(iter(family))
    if is_confined(program, symbol):
        items = [symbol.item]
    else:
        items = yield from items_spelling(program.files.values(), symbol.name)
    found: list[tuple[Item, int]] = []
    for item in items:
        if not item.file.is_library or (symbol.is_member and is_template(program.db, item)):
            found += [(item, start) for start in _unresolved_starts(program, item, symbol, family)]
            yield
    return (yield from _rated(program, owner_types(program, family) if symbol.is_member else [], found))


def reflective_tests(program: Program, owners: list[Symbol], name: str) -> Job[list[PossibleUse]]:
    """The templates that ask for a member of this name, as `$defined(a.less)` does, and may be given these types."""
    found: list[tuple[Item, int]] = []
    for item in (yield from items_spelling(program.files.values(), name)):
        if (
            b"$" in item.text
            and is_template(program.db, item)
            and name in (analysis := analyze(program, item)).probed_names
        ):
            members = [each for each in analysis.unresolved if each.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER)]
            found += [(item, each.start) for each in members if item.parsed.chars[each.start : each.end] == name]
        yield
    return [each for each in (yield from _rated(program, owners, found)) if each.is_likely]


def _rated(program: Program, owners: list[Symbol], found: list[tuple[Item, int]]) -> Job[list[PossibleUse]]:
    """Leaves out a library's templates that are never given one of the owners. With no owners, all are likely."""
    reached = (yield from _items_given(program, set(owners))) if found and owners else None
    return [
        PossibleUse(item.file, item.start + start, reached is None or item in reached)
        for item, start in found
        if not item.file.is_library or reached is None or item in reached
    ]


def _unresolved_starts(program: Program, item: Item, symbol: Symbol, family: set[Symbol]) -> Iterator[int]:
    analysis = analyze(program, item)
    unresolved = {each.start: each for each in analysis.unresolved}
    explained = {*analysis.references, *(each.start for each in analysis.modules)}
    explained.update(each.start for each in analysis.properties)
    is_in_scope = any(_is_in_reach(each, item) for each in family)
    for start in word_starts(item.text, symbol.name.encode()):
        if start in unresolved:
            fits = not symbol.flags & Flag.METHOD or as_method(item.text, start, start + len(symbol.name))
            if fits and _may_mean(analysis, unresolved[start], symbol):
                yield start
        elif start not in explained and is_in_scope and not item.file.is_library:
            token = item.parsed.root.descendant_for_byte_range(start, start + 1)
            if token is not None and token.type in STRING_TOKENS:
                is_description = token.parent is not None and token.parent.type.endswith("_contract")
                if not is_description and _is_read_as_name(item, analysis, family, *token.byte_range):
                    yield start
            elif item.parsed.errors and (token is None or token.type not in PROSE_TOKENS):
                yield start


def _is_in_reach(symbol: Symbol, item: Item) -> bool:
    if symbol.kind >= Kind.PARAMETER:
        return symbol.item is item
    is_member = symbol.parent is not None or bool(symbol.flags & Flag.METHOD)
    return is_member or not all(access_error(section, symbol) for section in item.sections)


def _may_mean(analysis: Analysis, name: Unresolved, symbol: Symbol) -> bool:
    def is_open(type_: Type) -> bool:
        return any(isinstance(flattened(db, each), Unknown) for each in layers(db, dereferenced(type_)))

    db = analysis.db
    if symbol.kind is Kind.PARAMETER:
        return name.kind is NameKind.ARGUMENT and not name.candidates
    if name.kind is NameKind.VALUE:
        # A macro may take a bare name, and put it after a dot or compare it with an enum.
        return symbol.kind in (Kind.FIELD, Kind.ENUM_VALUE) and not name.path and is_open(name.expected)
    if name.kind is NameKind.DESIGNATOR:
        return symbol.kind is Kind.FIELD and is_open(name.owner)
    return symbol.is_member and name.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER) and is_open(name.owner)


def _is_read_as_name(item: Item, analysis: Analysis, family: set[Symbol], start: int, end: int) -> bool:
    """Whether a string may be code, or be compared with a name that reflection gives."""
    if _RUNS_STRINGS.search(item.text):
        return True
    if next(iter(family)).name not in re.split(r"::|\.|[*{}\[\]]", item.parsed.chars[start + 1 : end - 1]):
        return False
    given = (each.parameter for call in analysis.calls for each in call.arguments if each.start == start)
    if _LOOKS_UP_STRINGS.search(item.text) or any(each and each.symbol.name.startswith("$") for each in given):
        return True
    reflected = {*family, *owner_types(program_of(analysis.db), family)}
    return bool(_READS_NAMES.search(item.text)) and any(
        each.symbol in reflected or not reflected.isdisjoint(types_within(each.type))
        for each in analysis.references.values()
    )


def _items_given(program: Program, owners: set[Symbol]) -> Job[set[Item]]:
    """The items that may hold a value of these types, and the templates that they pass one on to, at any depth."""

    def holds_owner(type_: Type) -> bool:
        inlined = (layer for each in types_within(type_) for layer in layers(program.db, Named(each)))
        return any(isinstance(each, Named) and each.symbol in owners for each in inlined)

    own_files = [each for each in program.files.values() if not each.is_library]
    in_touch = yield from items_in_touch_with(own_files, owners, _MOST_NAMES)
    reached = {item for file in own_files for item in file.items} if in_touch is None else in_touch
    templates: dict[Item, None] = {}
    for item in reached:
        templates |= dict.fromkeys(_templates_given(program, item, holds_owner))
        yield
    pending = list(templates)
    for item in pending:
        for each in _templates_given(program, item, lambda type_: not is_known(type_) or holds_owner(type_)):
            if each not in templates:
                templates[each] = None
                pending.append(each)
        yield
    return reached | templates.keys()


def _templates_given(program: Program, item: Item, is_relevant: Callable[[Type], bool]) -> Iterator[Item]:
    analysis = analyze(program, item)
    for module in {each.symbol.module for each in analysis.references.values() if _binds(each.bindings, is_relevant)}:
        # Using one instance compiles every declaration of the module that shares its generic parameters.
        for section in program.modules.get(module, ()):
            symbols: Iterable[Symbol | None] = (section.declaration, *section.declarations)
            yield from (each.item for each in symbols if each and (is_generic(each) or each.flags & Flag.METHOD))
    for call in analysis.calls:
        if call.callee is not None and call.callee.kind is Kind.MACRO and _passes(analysis, call, is_relevant):
            yield call.callee.item


def _binds(bindings: Bindings, is_relevant: Callable[[Type], bool]) -> bool:
    return any(isinstance(value, Type) and is_relevant(value) for _, value in bindings)


def _passes(analysis: Analysis, call: Call, is_relevant: Callable[[Type], bool]) -> bool:
    """Whether an untyped parameter gets an argument in which some type passes the test."""
    for argument in call.arguments:
        if argument.parameter is None or not is_known(argument.parameter.type):
            span = range(argument.start, argument.end)
            types = [analysis.references[at].type for at in span if at in analysis.references]
            types += [each.result for each in analysis.calls if each.start in span]
            if any(map(is_relevant, types or [Unknown()])):
                return True
    return False
