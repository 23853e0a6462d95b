"""What a rename, an assist or a fix does to a project: text edits, file operations, and the spans that they move."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from c3ls.index.source import Item, SourceFile
from c3ls.semantics.program import Program
from c3ls.text.edits import Edit, apply_edits
from c3ls.text.lines import line_break

_NEWLINE = re.compile(r"\r?\n")
_NEWLINE_BYTES = re.compile(rb"\r?\n")


class MovedSpan(NamedTuple):
    """Old text that an insertion writes again somewhere else."""

    file: SourceFile
    start: int
    end: int
    edits: list[Edit]  # made on the way, in offsets from `start`
    target: SourceFile
    insertion: int  # an index into the target's edits


class SourceChange:
    """All offsets speak of the files as they are now. The edits of one file do not overlap."""

    def __init__(self) -> None:
        self.edits: dict[SourceFile, list[Edit]] = {}
        self.created: dict[SourceFile, SourceFile] = {}  # each empty new file, and one that it is compiled with
        self.renamed: dict[SourceFile, str] = {}  # the new paths
        self.deleted: list[SourceFile] = []
        self.moved: list[MovedSpan] = []
        # What the user must know before agreeing, each as a sentence.
        self.notices: list[str] = []
        # Names whose declarations change, so that the trial must check their users too.
        self.changed_names: set[str] = set()
        # The targets and projects that the edits reach, if there are others than the request's own.
        self.programs: Sequence[Program] = ()

    @staticmethod
    def of(file: SourceFile, edits: Sequence[Edit]) -> "SourceChange":
        return SourceChange().in_file(file, *edits)

    def in_file(self, file: SourceFile, *edits: Edit) -> "SourceChange":
        """Line breaks become the file's own. Insertions at one place stay in their order."""
        newline = self._line_break(file)
        for edit in edits:
            self.edits.setdefault(file, []).append(edit._replace(text=_NEWLINE.sub(newline, edit.text)))
        return self

    def in_item(self, item: Item, *edits: Edit) -> "SourceChange":
        """For edits whose offsets count from the item's start."""
        return self.in_file(item.file, *[each.shifted(item.start) for each in edits])

    def create(self, path: str, beside: SourceFile) -> SourceFile:
        """An empty file for edits to fill, in every program that holds `beside`."""
        file = SourceFile(path, b"", beside.version)
        self.created[file] = beside
        return file

    def carry(
        self, file: SourceFile, start: int, end: int, target: SourceFile, at: int, edits: Iterable[Edit] = ()
    ) -> None:
        """Inserts a span at `at`, with these edits inside it. Removing the original is an edit of its own."""
        text, newline = file.text[start:end], self._line_break(target)
        inner = [each.shifted(-start)._replace(text=_NEWLINE.sub(newline, each.text)) for each in edits]
        breaks = [each.span() for each in _NEWLINE_BYTES.finditer(text) if each[0] != newline.encode()]
        edited = OffsetMap(inner)
        inner += [Edit(first, last, newline) for first, last in breaks if not edited.is_replaced(first)]
        listed = self.edits.setdefault(target, [])
        self.moved.append(MovedSpan(file, start, end, inner, target, len(listed)))
        listed.append(Edit(at, at, apply_edits(text, inner).decode()))

    def texts(self) -> dict[str, bytes | None]:
        """What each touched path holds afterwards; None if it is gone."""
        found: dict[str, bytes | None] = dict.fromkeys(each.path for each in (*self.renamed, *self.deleted))
        for file in (*self.created, *self.edits, *self.renamed):
            if file not in self.deleted:
                found[self.renamed.get(file, file.path)] = apply_edits(file.text, self.edits.get(file, ()))
        return found

    def _line_break(self, file: SourceFile) -> str:
        return line_break(self.created.get(file, file).text)


def plain_file(path: str, text: bytes) -> SourceFile:
    """A file that holds no C3, such as `project.json`, so that a change can edit it."""
    return SourceFile(path, text, None, [()], ([0], [0]))


class OffsetMap:
    """Where the offsets of one text are after its edits."""

    def __init__(self, edits: Sequence[Edit]) -> None:
        order = sorted(range(len(edits)), key=lambda index: (edits[index].start, edits[index].end))
        self._edits = [edits[index] for index in order]
        self._ranks = {index: rank for rank, index in enumerate(order)}
        self._ends = [each.end for each in self._edits]
        self._growth = [0, *accumulate(len(each.text.encode()) - each.end + each.start for each in self._edits)]

    def moved(self, offset: int) -> int:
        return offset + self._growth[bisect_right(self._ends, offset)]

    def is_replaced(self, offset: int) -> bool:
        index = bisect_right(self._ends, offset)
        return index < len(self._edits) and self._edits[index].start <= offset

    def is_deleted(self, offset: int) -> bool:
        return self.is_replaced(offset) and not self._edits[bisect_right(self._ends, offset)].text

    def start_of_edit(self, index: int) -> int:
        rank = self._ranks[index]
        return self._edits[rank].start + self._growth[rank]


class Destination(NamedTuple):
    path: str
    offset: int
    is_replaced: bool  # an edit wrote other text over it


class Destinations:
    """Where each place of the project is after a change."""

    def __init__(self, change: SourceChange) -> None:
        self._change = change
        self._offsets = {file: OffsetMap(edits) for file, edits in change.edits.items()}
        self._moved: dict[SourceFile, list[tuple[MovedSpan, OffsetMap]]] = {}
        for span in change.moved:
            self._moved.setdefault(span.file, []).append((span, OffsetMap(span.edits)))

    def path_of(self, file: SourceFile) -> str:
        return self._change.renamed.get(file, file.path)

    def is_deleted(self, file: SourceFile, offset: int) -> bool:
        if any(span.start <= offset < span.end for span, _ in self._moved.get(file, ())):
            return False
        return file in self._change.deleted or (file in self._offsets and self._offsets[file].is_deleted(offset))

    def of(self, file: SourceFile, offset: int) -> Destination:
        for span, inner in self._moved.get(file, ()):
            if span.start <= offset < span.end:
                start, within = self._offsets[span.target].start_of_edit(span.insertion), offset - span.start
                path = self.path_of(span.target)
                return Destination(path, start + inner.moved(within), inner.is_replaced(within))
        path, is_gone = self.path_of(file), file in self._change.deleted
        if (offsets := self._offsets.get(file)) is None:
            return Destination(path, offset, is_gone)
        return Destination(path, offsets.moved(offset), is_gone or offsets.is_replaced(offset))
