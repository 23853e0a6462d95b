"""Every use of a symbol or a module, by what the names mean and never by their spelling."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from c3ls.ide.common.relatives import are_variants, is_compiled, is_listed, receiver_of, variants_of
from c3ls.ide.navigation.search import (
    as_argument,
    as_argument_of_06,
    as_member,
    as_method,
    as_module,
    items_in_touch_with,
    items_naming,
    items_spelling,
    word_starts,
)
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import outermost
from c3ls.syntax.differences import Difference

# Narrowing the search costs about as much for each name that it follows as analysing this many items.
_ITEMS_PER_NAME = 6
_MOST_NAMES = 60
_MANY_ITEMS = 50


class Occurrence(NamedTuple):
    file: SourceFile
    start: int
    end: int
    role: Role


class Subject(NamedTuple):
    """A name in a file, and the symbol or the module that it means."""

    meaning: Symbol | str
    start: int
    end: int


class Use(NamedTuple):
    item: Item
    reference: Reference

    @property
    def occurrence(self) -> Occurrence:
        item, reference = self
        return Occurrence(item.file, item.start + reference.start, item.start + reference.end, reference.role)


def subject_at(program: Program, file: SourceFile, offset: int) -> Subject | None:
    item = file.item_at(offset)
    analysis = analyze(program, item)
    if (reference := analysis.reference_at(offset - item.start)) is not None:
        return Subject(reference.symbol, item.start + reference.start, item.start + reference.end)
    if (module := analysis.module_at(offset - item.start)) is not None and module.start < module.end:
        return Subject(module.module, item.start + module.start, item.start + module.end)
    return None


def references(
    programs: Sequence[Program], subject: Symbol | str, within: SourceFile | None = None
) -> Job[list[Occurrence]]:
    """Declarations included, in the order of the files' paths."""
    if isinstance(subject, str):
        found = yield from module_occurrences(programs, subject, within)
    else:
        found = [use.occurrence for use in (yield from uses_of(programs, subject, within))]
    return sorted(found, key=lambda each: (each.file.is_library, each.file.path, each.start))


def uses_of(programs: Sequence[Program], symbol: Symbol, within: SourceFile | None = None) -> Job[list[Use]]:
    """Those of its variants for other platforms count. A variant that is compiled beside it is another symbol."""
    program = programs[0]
    family = set(variants_of(program, symbol))
    uses = yield from namesakes(programs, family, within)
    while joined := joined_by_uses(family, uses):
        family.update(*(variants_of(program, each) for each in joined))
    if is_compiled(program, symbol):
        family = {each for each in family if each == symbol or not is_compiled(program, each)}
    may_mean_it = symbol.kind is Kind.LOCAL
    return [use for use in uses if use.reference.symbol in family or (may_mean_it and symbol in use.reference.variants)]


def joined_by_uses(family: set[Symbol], uses: Iterable[Use]) -> set[Symbol]:
    """The symbols outside the family that some use of it means under other conditions."""
    joined: set[Symbol] = set()
    for symbol, variants in {(use.reference.symbol, use.reference.variants) for use in uses if use.reference.variants}:
        candidates = {symbol, *(each for each in variants if are_variants(symbol, each))}
        if not candidates.isdisjoint(family):
            joined |= candidates - family
    return joined


def namesakes(
    programs: Sequence[Program], family: set[Symbol], within: SourceFile | None = None, *, is_thorough: bool = False
) -> Job[list[Use]]:
    """The references of that spelling, whatever they mean, in each item that may use one of the family.

    A thorough search takes no short cut in the user's own files, where code may break the rules that those rest on.
    """
    symbol = next(iter(family))
    word, found = symbol.name.encode(), list[Use]()
    analysed: set[Item] = set()
    for program in programs:
        items = yield from _candidates(program, family, within)
        if is_thorough and not is_confined(program, symbol):
            items += yield from items_spelling((f for f in program.files.values() if not f.is_library), symbol.name)
        for item in items:
            if item not in analysed:
                analysed.add(item)
                recorded = analyze(program, item).references
                found += [Use(item, recorded[start]) for start in word_starts(item.text, word) if start in recorded]
                yield
    return found


def is_confined(program: Program, symbol: Symbol) -> bool:
    """Whether only its own item can name it."""
    return symbol.kind in (Kind.LOCAL, Kind.LABEL) or (symbol.kind is Kind.PARAMETER and not is_listed(program, symbol))


def _candidates(program: Program, family: set[Symbol], within: SourceFile | None) -> Job[list[Item]]:
    symbol = next(iter(family))
    homes = [each.item for each in family if program.files.get(each.path) is each.file and within in (None, each.file)]
    files = [within] if within else program.files.values()
    if is_confined(program, symbol):
        return homes
    if symbol.kind is Kind.PARAMETER:
        items = yield from items_spelling(
            files,
            symbol.name,
            as_argument_of_06 if program.version.may_have(Difference.DOTTED_ARGUMENTS) else as_argument,
        )
        owners = [outermost(each) for each in family]
    elif symbol.kind is Kind.FIELD or symbol.flags & Flag.METHOD:
        items = yield from items_spelling(files, symbol.name, as_member if symbol.kind is Kind.FIELD else as_method)
        owners = owner_types(program, family)
    else:
        items, owners = (yield from items_spelling(files, symbol.name)), []
        # A use that lacks its import or its path is still listed, unless looking for one costs too much.
        if len(items) > _MANY_ITEMS and symbol.parent is None and len(family) == 1:
            items = yield from items_naming(files, symbol)
    limit = min(len(items) // _ITEMS_PER_NAME, _MOST_NAMES)
    # The compiler makes values of some core types, such as strings, with no name spelt.
    if limit > 1 and owners and not any(each.module.startswith("std::core") for each in owners):
        in_touch = yield from items_in_touch_with(program.files.values(), owners, limit)
        items = items if in_touch is None else [each for each in items if each in in_touch]
    return [*homes, *items]


def owner_types(program: Program, members: Iterable[Symbol]) -> list[Symbol]:
    """The types that have these fields, values or methods; none if one of them is built in."""
    owners = []
    for member in members:
        if member.parent is not None:
            owners.append(outermost(member))
        elif member.flags & Flag.METHOD and isinstance(receiver := receiver_of(program, member), Named):
            owners.append(receiver.symbol)
        else:
            return []
    return owners


def module_occurrences(
    programs: Sequence[Program], module: str, within: SourceFile | None = None
) -> Job[list[Occurrence]]:
    """Of the last segment of its name, also in the names of its submodules."""
    found: dict[tuple[str, int], Occurrence] = {}
    segment = module.rpartition("::")[2]
    for program in programs:
        files = [within] if within else program.files.values()
        for item in (yield from items_spelling(files, segment, as_module)):
            for each in analyze(program, item).modules:
                if each.module == module and item.text[each.start : each.end] == segment.encode():
                    start = item.start + each.start
                    found[item.file.path, start] = Occurrence(item.file, start, item.start + each.end, each.role)
            yield
    return list(found.values())
