"""Moves declarations to another module, or to a new file of their own module."""

import os
from collections import Counter
from collections.abc import Sequence

from c3ls.ide.common.extents import extent, top_level_declaration
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.ide.move import cargo
from c3ls.ide.move.draft import Arrival, Draft, Piece
from c3ls.ide.move.generics import split_groups
from c3ls.ide.move.links import link_edits
from c3ls.ide.move.module_lines import Modifiers, check_repeatable, modifiers_of
from c3ls.ide.move.notices import changed_names
from c3ls.ide.move.placement import Layout, Placement, own_files
from c3ls.ide.move.routes import Router
from c3ls.ide.move.visibility import needed_visibilities, widen
from c3ls.ide.navigation.search import items_spelling
from c3ls.ide.rename.plan import Renaming
from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.symbols import is_related
from c3ls.syntax.spelling import Case, recased


def move_declarations(
    programs: Sequence[Program], layout: Layout, symbols: Sequence[Symbol], goal: str, renaming: Renaming | None = None
) -> Job[SourceChange]:
    """The change has yet to pass its trial. If `goal` is their own module, they get a new file."""
    program, draft = programs[0], Draft()
    pieces = yield from cargo.load(program, symbols)
    moving = [symbol for piece in pieces for symbol in piece.symbols]
    names = {each.name for each in moving if not each.flags & Flag.METHOD} | ({renaming.new} if renaming else set())
    for each in programs:
        _check_free(each, moving, goal, renaming)
    for piece in pieces:
        draft.removed.setdefault(piece.file, []).extend(cargo.vacated(piece, pieces))
    _add_arrivals(program, layout, draft, pieces, symbols[0], goal)
    needed: dict[Symbol, int] = {}
    for each in programs:
        for symbol, visibility in (yield from needed_visibilities(each, draft, goal)).items():
            needed[symbol] = min(visibility, needed.get(symbol, visibility))
    widen(program, draft, needed, goal)
    # A wider name may become the rival of another.
    names |= {each.name for each in needed if not each.flags & Flag.METHOD}
    split_groups(program, draft, moving, goal)
    draft.notices += changed_names(dict.fromkeys(moving, goal))
    for file, edits in renaming.change().edits.items() if renaming else ():
        for edit in edits:
            draft.edit(file, *edit)
    for file, edit in (yield from link_edits({each.file for each in pieces}, draft.path_after, lambda path: path)):
        draft.edit(file, *edit)
    for each in programs:
        yield from _route(each, draft, moving, names)
    change = draft.change()
    change.programs = programs
    return change


def _route(program: Program, draft: Draft, moving: list[Symbol], names: set[str]) -> Job[None]:
    users: dict[Item, None] = {}
    for name in sorted(names):
        users |= dict.fromkeys((yield from items_spelling(own_files(program), name)))
    moved = dict.fromkeys(each.item for each in moving if program.files.get(each.path) is each.file)
    router = Router(program, draft, {each.file for each in users})
    yield from router.start()
    yield from router.follow(moved, program.declarations)
    yield from router.follow([each for each in users if each not in moved], names)
    yield from router.finish()


def _check_free(program: Program, moving: list[Symbol], goal: str, renaming: Renaming | None) -> None:
    for symbol in [each for each in moving if each.module != goal and not each.flags & Flag.METHOD]:
        name = renaming.new if renaming and symbol.name == renaming.old else symbol.name
        for other in program.declarations.get(name, ()):
            if other.module == goal and other not in moving:
                raise UnsafeEditError(f"'{goal}' already has a '{name}', at {place(other.file, other.span[0])}.")


def _add_arrivals(
    program: Program, layout: Layout, draft: Draft, pieces: list[Piece], first: Symbol, goal: str
) -> None:
    """Each piece lands under the same conditions and defaults as it had, in a file that the same targets compile."""
    affinity = _affinity(program, pieces, goal)
    arrivals: dict[tuple[object, Modifiers], Arrival] = {}
    files: dict[object, SourceFile] = {}
    needs = {section: modifiers_of(program, section) for section in {each.symbols[0].section for each in pieces}}
    for piece in sorted(
        pieces, key=lambda each: (each.file is not first.file, bool(needs[each.symbols[0].section].text))
    ):
        source = piece.symbols[0].section
        kind, modifiers = (layout.audience(source.file), source.file.is_interface), needs[source]
        if (kind, modifiers) not in arrivals:
            sections = [
                each
                for each in (program.modules.get(goal, ()) if goal != first.module else ())
                if (layout.audience(each.file), each.file.is_interface) == kind and not each.file.host
            ]
            sections.sort(key=lambda each: (-affinity[each.file], each.file.path))
            fitting = [each for each in sections if modifiers_of(program, each) == modifiers and _end_of(each)]
            if fitting:
                arrival = Arrival(fitting[0].file, _end_of(fitting[0]) or 0, fitting[0])
            else:
                host = files.get(kind) or next((each.file for each in sections if each.declaration), None)
                host = host or _new_file(program, layout, draft, source, first, goal)
                arrival = Arrival(host, len(host.text), None, f"module {goal}{modifiers.text};")
                check_repeatable(modifiers, {symbol for each in pieces for symbol in each.symbols}, goal)
                needed = (each.module for each in modifiers.used if not is_related(each.module, goal))
                draft.imports_of(arrival).added |= {each: f"import {each};" for each in needed}
            if arrival.section is None or arrival.section.declaration:
                files.setdefault(kind, arrival.file)
            arrivals[kind, modifiers] = arrival
        arrivals[kind, modifiers].pieces.append(piece)
    draft.arrivals = sorted(arrivals.values(), key=lambda each: each.section is None)


def _new_file(program: Program, layout: Layout, draft: Draft, source: Section, first: Symbol, goal: str) -> SourceFile:
    placement = Placement(program, layout, source.file, [each.path for each in draft.created])
    path = placement.file_beside(file_stem(first)) if goal == first.module else placement.file_for(goal)
    file = SourceFile(path, b"", source.file.version)
    draft.created[file] = source.file
    return file


def file_stem(symbol: Symbol) -> str:
    return (recased(name := (symbol.receiver or symbol.name).lstrip("@_"), Case.LOWER) or name.lower()).strip("_")


def _affinity(program: Program, pieces: list[Piece], goal: str) -> Counter[SourceFile]:
    """How well each file of the goal suits the pieces: by what they use of it, what it uses of them, and its name."""
    scores = Counter(each.file for piece in pieces for each in cargo.used_by(program, piece) if each.parent is None)
    words = {each.name.encode() for piece in pieces for each in piece.symbols if not each.flags & Flag.METHOD}
    for file in {each.file for each in program.modules.get(goal, ())}:
        is_namesake = os.path.splitext(os.path.basename(file.path))[0] == goal.rpartition("::")[2]
        scores[file] = 2 * (scores[file] + sum(min(file.text.count(each), 5) for each in words)) + is_namesake
    return scores


def _end_of(section: Section) -> int | None:
    """The end of its last declaration; None if code added there could become part of a broken one."""
    symbols = [*filter(None, [section.declaration]), *section.imports, *section.aliases, *section.declarations]
    last = max(symbols, key=lambda each: each.span, default=None)
    if last is None or last.item.parsed.errors:
        return None
    return extent(last.item, top_level_declaration(last))[1]
