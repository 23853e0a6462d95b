"""The edits of a rename, or the reason against it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from c3ls.ide.common.relatives import implementations, implemented_by, is_interface_method, variants_of
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import Mode, Trial, UnsafeEditError, place
from c3ls.ide.navigation.references import (
    Occurrence,
    Subject,
    joined_by_uses,
    module_occurrences,
    namesakes,
    owner_types,
    subject_at,
)
from c3ls.ide.navigation.search import as_member, as_module, items_spelling, spells
from c3ls.ide.rename import rules
from c3ls.ide.rename.possible_uses import PossibleUse, Searched, possible_uses, reflective_tests
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.queries.members import member_table, types_spelling
from c3ls.semantics.queries.properties import is_property_of_any_version
from c3ls.text.edits import Edit

_PLACES_LISTED = 5


class Renaming(NamedTuple):
    old: str
    new: str
    starts: dict[SourceFile, list[int]]  # of the old name, in order
    possible_uses: list[PossibleUse]  # not among `starts`

    def change(self) -> SourceChange:
        change = SourceChange()
        for file, starts in self.starts.items():
            change.in_file(file, *map(self._edit, starts))
        return change

    def unsure_edits(self) -> dict[SourceFile, list[Edit]]:
        """Of the likely uses, which the user must confirm."""
        edits: dict[SourceFile, list[Edit]] = {}
        for use in self.possible_uses:
            if use.is_likely:
                edits.setdefault(use.file, []).append(self._edit(use.start))
        return edits

    def _edit(self, start: int) -> Edit:
        return Edit(start, start + len(self.old), self.new)


def prepare(program: Program, file: SourceFile, offset: int) -> Subject:
    """The name under the cursor. Refuses one that cannot be renamed at all; an exported one may still move."""
    if (subject := subject_at(program, file, offset)) is None:
        raise UnsafeEditError("There is no name here whose declaration is known.")
    if isinstance(subject.meaning, str):
        rules.check_module(program, subject.meaning)
    elif not rules.is_exported_by_module(subject.meaning) or subject.meaning.file.is_library:
        _family([program], {subject.meaning}, subject.meaning)
    return subject


def rename(programs: Sequence[Program], meaning: Symbol | str, wanted: str, *, may_ask: bool) -> Job[Renaming]:
    """A likely use that cannot be resolved stops the rename, unless the editor can ask the user about it."""
    old = meaning.rpartition("::")[2] if isinstance(meaning, str) else meaning.name
    is_module = isinstance(meaning, str) or meaning.kind is Kind.MODULE_ALIAS
    new = rules.valid_name(old, wanted, programs[0].version, is_module=is_module)
    if new == old:
        return Renaming(old, new, {}, [])
    if isinstance(meaning, str):
        for program in programs:
            rules.check_module_free(program, meaning, new)
        found, possible = (yield from module_occurrences(programs, meaning)), list[PossibleUse]()
    else:
        found, possible = yield from _symbol_occurrences(programs, meaning, new)
    starts: dict[SourceFile, list[int]] = {}
    for file, start, _, _ in sorted(found, key=lambda each: (each.file.path, each.start)):
        if file.is_library:
            raise UnsafeEditError(f"A library uses '{old}' at {place(file, start)}, and a rename does not change it.")
        starts.setdefault(file, []).append(start)
    for program in programs:
        yield from _try(program, meaning, Renaming(old, new, starts, []))
    _check_possible_uses(old, possible, may_ask=may_ask)
    return Renaming(old, new, starts, possible)


def listed_places(possible: Sequence[PossibleUse]) -> str:
    places = list(dict.fromkeys(place(each.file, each.start) for each in possible))
    rest = len(places) - _PLACES_LISTED
    return ", ".join(places[:_PLACES_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def _symbol_occurrences(
    programs: Sequence[Program], symbol: Symbol, new: str
) -> Job[tuple[list[Occurrence], list[PossibleUse]]]:
    family, joined = set[Symbol](), {symbol}
    while joined:
        family = _family(programs, family | joined, symbol)
        uses = yield from namesakes(programs, family, is_thorough=True)
        joined = joined_by_uses(family, uses)
    possible: dict[tuple[str, int], PossibleUse] = {}
    searched = Searched()
    for program in programs:
        held = {each for each in family if program.files.get(each.path) is each.file}
        for each in held:
            rules.check_free(program, each, new)
        owners = owner_types(program, held)
        if held and symbol.is_member and (tests := (yield from reflective_tests(program, owners, new))):
            raise UnsafeEditError(
                f"The code at {listed_places(tests)} tests for a member named '{new}', and would act differently."
            )
        for use in (yield from possible_uses(program, held, searched)) if held else ():
            if use.is_likely or (use.file.path, use.start) not in possible:
                possible[use.file.path, use.start] = use
    found = [use.occurrence for use in uses if use.reference.symbol in family]
    return found, [possible[key] for key in sorted(possible)]


def _family(programs: Sequence[Program], symbols: set[Symbol], asked: Symbol) -> set[Symbol]:
    """These symbols, their variants for other platforms, and the interface methods that they implement."""
    family = [asked, *symbols - {asked}]
    for symbol in family:
        rules.check_symbol(symbol, asked)
        for program in programs:
            family += {*variants_of(program, symbol), *_bound_by_dispatch(program, symbol)}.difference(family)
    return set(family)


def _bound_by_dispatch(program: Program, symbol: Symbol) -> Iterator[Symbol]:
    if is_interface_method(symbol):
        yield from implementations(program, symbol)
    elif listed := implemented_by(program, symbol):
        yield from listed
    elif symbol.flags & Flag.DYNAMIC:
        interfaces = (each for each in types_spelling(program.db, symbol.name) if each.kind is Kind.INTERFACE)
        wanted = (each for owner in interfaces for each in member_table(program.db, owner)[symbol.name])
        yield from (each for each in wanted if symbol in implementations(program, each))


def _try(program: Program, meaning: Symbol | str, renaming: Renaming) -> Job[None]:
    """The trial is skipped if no code spells the new name and it is not built in, since then nothing can clash."""
    _, new, starts, _ = renaming
    starts = {file: offsets for file, offsets in starts.items() if program.files.get(file.path) is file}
    edited = dict.fromkeys(file.item_at(start) for file, offsets in starts.items() for start in offsets)
    if isinstance(meaning, Symbol) and meaning.kind in (Kind.LOCAL, Kind.LABEL, Kind.PARAMETER):
        # Other items can name a local only as an argument, and those are among the edited.
        others = [each for each in edited if spells(each.text, new)]
        edited = {}
    else:
        is_member = isinstance(meaning, Symbol) and (meaning.kind is Kind.FIELD or meaning.flags & Flag.METHOD)
        shape = as_member if is_member else as_module if isinstance(meaning, str) else None
        others = yield from items_spelling(program.files.values(), new, shape)
        if is_member and not others:
            others = (yield from items_spelling(program.files.values(), new))[:1]
    if others or (edited and is_property_of_any_version(new)):
        yield from Trial(program, renaming.change(), Mode.RENAME).run(others)


def _check_possible_uses(old: str, possible: list[PossibleUse], *, may_ask: bool) -> None:
    likely = [each for each in possible if each.is_likely]
    if in_library := [each for each in likely if each.file.is_library]:
        raise UnsafeEditError(
            f"A library's macro or generic may be given this type, and asks for '{old}' by name: "
            f"{listed_places(in_library)}."
        )
    if likely and not may_ask:
        raise UnsafeEditError(
            f"It cannot be told whether '{old}' at {listed_places(likely)} means this one. "
            "Give the code there a type, or change it by hand first."
        )
