"""Every use of a symbol or a module, by what the names mean and never by their spelling."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from c3ls.ide.common.relatives import are_variants, is_compiled, is_listed, receiver_of, variants_of
from c3ls.ide.navigation.search import as_member, items_spelling, spells, word_starts
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.model.types import Named
from c3ls.semantics.pausing import prepare
from c3ls.semantics.program import Program
from c3ls.semantics.records.uses import module_uses, symbol_uses
from c3ls.semantics.resolve.generics import outermost
from c3ls.semantics.resolve.visibility import access_error

_FEW_BYTES = 200_000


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
        uses = yield from namesakes(programs, family, within)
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
    """The references that mean one of the family, or have one as a variant.

    A thorough search takes no short cut in the user's own files, where code may break the rules that those rest on.
    """
    symbol = next(iter(family))
    found: dict[tuple[Item, int], Use] = {}
    homes, answered = {each.item for each in family}, set[SourceFile]()

    def may_name_it(item: Item) -> bool:
        is_plain = item in homes or (is_thorough and not item.file.is_library)
        return item.file not in answered and (is_plain or _may_name(item, family))

    for program in programs:
        # Records leave out an item's uses of its own variables, and the file in hand is analysed anyway.
        is_private = symbol.kind in (Kind.LOCAL, Kind.LABEL, Kind.PARAMETER)
        items = [each for each in homes if is_private and program.files.get(each.file.path) is each.file]
        if not is_confined(program, symbol):
            if (files := [within] if within else few_other_files(program, answered)) is not None:
                items += filter(may_name_it, (yield from items_spelling(files, symbol.name)))
            else:
                stored = yield from symbol_uses(program, family, may_name_it)
                found |= {(item, reference.start): Use(item, reference) for item, reference in stored}
        for item in items:
            if within in (None, item.file) and item.file not in answered:
                yield from prepare(program, item)
                recorded = analyze(program, item).references
                starts = word_starts(item.text, symbol.name.encode())
                found |= {(item, start): Use(item, recorded[start]) for start in starts if start in recorded}
                yield
        answered.update(program.files.values())
    return list(found.values())


def few_other_files(program: Program, answered: Collection[SourceFile]) -> list[SourceFile] | None:
    """What a further target adds to the files of those searched so far; None if that is worth records of its own."""
    others = [file for file in program.files.values() if file not in answered]
    return others if answered and sum(len(file.text) for file in others) < _FEW_BYTES else None


def _may_name(item: Item, family: set[Symbol]) -> bool:
    """Spares the analysis of some items that spell the name and have no record yet."""
    for symbol in family:
        if symbol.kind is Kind.FIELD or symbol.flags & Flag.METHOD:
            return spells(item.text, symbol.name, as_member)
        # The user's own code is listed even where it lacks the import.
        if symbol.parent is not None or not item.file.is_library:
            return True
        if not all(access_error(section, symbol) for section in item.sections):
            return True
    return False


def is_confined(program: Program, symbol: Symbol) -> bool:
    """Whether only its own item can name it."""
    return symbol.kind in (Kind.LOCAL, Kind.LABEL) or (symbol.kind is Kind.PARAMETER and not is_listed(program, symbol))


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
    answered: set[SourceFile] = set()
    for program in programs:
        if (files := [within] if within else few_other_files(program, answered)) is None:
            uses = yield from module_uses(program, module)
        else:
            uses = []
            for item in (yield from items_spelling(files, segment)):
                named = (each for each in analyze(program, item).modules if each.module == module)
                uses += [(item, e.start, e.role) for e in named if item.text[e.start : e.end] == segment.encode()]
                yield
        for item, offset, role in uses:
            start = item.start + offset
            found[item.file.path, start] = Occurrence(item.file, start, start + len(segment), role)
        answered.update(program.files.values())
    return list(found.values())
