"""An assist is one entry of the editor's code action menu: a quick fix, a refactoring or an action on a file."""

import re
from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.text.edits import Edit
from c3ls.text.lines import line_break
from c3ls.text.problem import Problem

_NEWLINE = re.compile(r"\r?\n")


class AssistKind(StrEnum):
    QUICK_FIX = "quickfix"
    EXTRACT = "refactor.extract"
    INLINE = "refactor.inline"
    REWRITE = "refactor.rewrite"
    ORGANIZE_IMPORTS = "source.organizeImports"
    FIX_ALL = "source.fixAll"


REFACTORINGS = frozenset({AssistKind.EXTRACT, AssistKind.INLINE, AssistKind.REWRITE})


class SourceChange:
    """The edits of an assist, in file offsets. Those of one file do not overlap."""

    def __init__(self) -> None:
        self.edits: dict[SourceFile, list[Edit]] = {}
        # Names whose declarations change, so that the trial must check their users too.
        self.changed_names: set[str] = set()
        # The targets and projects that the edits reach, if there are others than the request's own.
        self.programs: Sequence[Program] = ()

    @staticmethod
    def of(file: SourceFile, edits: Sequence[Edit]) -> "SourceChange":
        return SourceChange().in_file(file, *edits)

    def in_file(self, file: SourceFile, *edits: Edit) -> "SourceChange":
        """Line breaks become the file's own."""
        newline = line_break(file.text)
        for edit in edits:
            self.edits.setdefault(file, []).append(edit._replace(text=_NEWLINE.sub(newline, edit.text)))
        return self

    def in_item(self, item: Item, *edits: Edit) -> "SourceChange":
        """For edits whose offsets count from the item's start."""
        return self.in_file(item.file, *[each.shifted(item.start) for each in edits])


class Assist(NamedTuple):
    title: str
    kind: AssistKind
    # Raises `UnsafeEditError` with the reason. One that searches the workspace returns a job, which runs on resolve.
    build: Callable[[], SourceChange | Job[SourceChange]]
    problem: Problem | None = None  # the diagnostic that it fixes
    is_preferred: bool = False
    may_reveal_errors: bool = False  # the error that it fixes can hide others
