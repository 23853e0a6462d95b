"""What a code action is."""

from enum import StrEnum
from typing import NamedTuple

from c3ls.index.source import SourceFile
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem


class Purpose(StrEnum):
    FIX = "quickfix"
    REWRITE = "refactor.rewrite"
    ORGANISE_IMPORTS = "source.organizeImports"
    FIX_ALL = "source.fixAll"


class Action(NamedTuple):
    title: str
    edits: list[Edit]  # in file offsets; they do not overlap
    purpose: Purpose = Purpose.FIX
    problem: Problem | None = None  # that it mends
    is_preferred: bool = False
    elsewhere: tuple[tuple[SourceFile, Edit], ...] = ()  # edits of other files
