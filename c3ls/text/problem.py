"""A finding in a text, with the fixes that mend it."""

from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple, Protocol

from c3ls.text.codes import Code
from c3ls.text.codes import Severity as Severity
from c3ls.text.edits import Edit


class Tag(Enum):
    UNNECESSARY = 1
    DEPRECATED = 2


class Located(Protocol):
    """A place that is asked for its offsets when they are needed, since edits above it move it."""

    @property
    def path(self) -> str: ...

    @property
    def span(self) -> tuple[int, int]: ...


class Related(NamedTuple):
    place: Located
    message: str


class Safety(Enum):
    """Whether `c3ls fix` may apply a fix with nobody looking."""

    SAFE = "safe"  # the program means what it meant
    UNSAFE = "unsafe"  # very likely right, but the meaning changes; applied with `--unsafe`
    SUGGESTION = "suggestion"  # a guess, or one choice of several; only a person applies it


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    safety: Safety = Safety.SUGGESTION


@dataclass(frozen=True, slots=True)
class Problem:
    code: str
    message: str
    start: int
    end: int
    severity: Severity = Severity.ERROR
    tag: Tag | None = None
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    # Names that a fix outside this text needs, such as the modules that could be imported.
    subjects: tuple[str, ...] = ()

    def shifted(self, distance: int) -> "Problem":
        fixes = tuple(fix._replace(edits=tuple(edit.shifted(distance) for edit in fix.edits)) for fix in self.fixes)
        return replace(self, start=self.start + distance, end=self.end + distance, fixes=fixes)


def not_checked(what: str, reason: str, start: int, end: int, severity: Severity = Severity.INFORMATION) -> Problem:
    """Says that the lack of other findings in a file or a declaration means nothing."""
    return Problem(Code.NOT_CHECKED, f"this {what} is not checked: {reason}", start, end, severity)
