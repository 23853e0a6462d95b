"""A move while it is being planned. It can be turned into a `SourceChange` at any step."""

from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.ide.common.extents import Span, removals
from c3ls.ide.common.imports import ImportChanges, apply_import_changes, import_order
from c3ls.ide.common.source_change import SourceChange
from c3ls.index.source import Section, SourceFile, Symbol
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK


class Piece(NamedTuple):
    """Text that moves, in file offsets."""

    file: SourceFile
    start: int
    end: int
    symbols: tuple[Symbol, ...]
    opening: str = ""  # what must stand around it, if it comes out of a list
    closing: str = ""


@dataclass(eq=False)
class Arrival:
    """Pieces that land together: in a section, or else under a new `module` line."""

    file: SourceFile
    at: int
    section: Section | None
    module_line: str = ""
    pieces: list[Piece] = field(default_factory=list)


# Where some code will have its imports.
Scope = Section | Arrival


class Draft:
    def __init__(self) -> None:
        self.edits: dict[SourceFile, dict[Span, str]] = {}  # those inside a piece move with it
        self.removed: dict[SourceFile, list[Span]] = {}
        self.imports: dict[Scope, ImportChanges] = {}
        self.arrivals: list[Arrival] = []
        self.created: dict[SourceFile, SourceFile] = {}
        self.renamed: dict[SourceFile, str] = {}
        self.notices: list[str] = []

    def edit(self, file: SourceFile, start: int, end: int, text: str) -> None:
        self.edits.setdefault(file, {})[start, end] = text

    def imports_of(self, scope: Scope) -> ImportChanges:
        return self.imports.setdefault(scope, ImportChanges())

    def pieces(self) -> list[Piece]:
        return [piece for arrival in self.arrivals for piece in arrival.pieces]

    def arrival_of(self, file: SourceFile, offset: int) -> Arrival | None:
        for arrival in self.arrivals:
            if any(each.file is file and each.start <= offset < each.end for each in arrival.pieces):
                return arrival
        return None

    def is_deleted(self, file: SourceFile, offset: int) -> bool:
        is_removed = any(start <= offset < end for start, end in self.removed.get(file, ()))
        return is_removed and self.arrival_of(file, offset) is None

    def scope_of(self, file: SourceFile, offset: int) -> Scope:
        arrival = self.arrival_of(file, offset)
        return file.section_at(offset) if arrival is None else arrival.section or arrival

    def path_after(self, file: SourceFile, offset: int) -> str:
        holder = arrival.file if (arrival := self.arrival_of(file, offset)) else file
        return self.renamed.get(holder, holder.path)

    def change(self) -> SourceChange:
        change = SourceChange()
        change.created, change.renamed, change.notices = dict(self.created), dict(self.renamed), list(self.notices)
        removed = {file: list(spans) for file, spans in self.removed.items()}
        for scope, changes in self.imports.items():
            if isinstance(scope, Section):
                edits, spans = apply_import_changes(scope, changes)
                change.in_file(scope.file, *edits)
                removed.setdefault(scope.file, []).extend(spans)
        for file, spans in removed.items():
            change.in_file(file, *removals(file.text, spans))
        for file, by_span in self.edits.items():
            staying = (Edit(*span, text) for span, text in by_span.items() if not self.arrival_of(file, span[0]))
            change.in_file(file, *staying)
        for arrival in self.arrivals:
            self._write(change, arrival)
        return change

    def _write(self, change: SourceChange, arrival: Arrival) -> None:
        file, at, previous = arrival.file, arrival.at, None

        def write(text: str) -> None:
            if text:
                change.in_file(file, Edit(at, at, text))

        if arrival.section is None:
            is_first = not file.text and file not in change.edits
            write("" if is_first else "\n" if not file.text or file.text.endswith(b"\n") else "\n\n")
            added = self.imports_of(arrival).added
            write("\n".join([arrival.module_line, *(added[each] for each in sorted(added, key=import_order))]))
        for piece in arrival.pieces:
            write(("\n" if previous and _are_neighbours(previous, piece) else "\n\n") + piece.opening)
            edits = self.edits.get(piece.file, {})
            inner = [Edit(*span, text) for span, text in edits.items() if piece.start <= span[0] < piece.end]
            change.carry(piece.file, piece.start, piece.end, file, at, inner)
            write(piece.closing)
            previous = piece
        write("\n" if arrival.section is None else "")


def _are_neighbours(one: Piece, other: Piece) -> bool:
    gap = one.file.text[one.end : other.start]
    return one.file is other.file and not gap.strip() and len(LINE_BREAK.findall(gap)) <= 1
