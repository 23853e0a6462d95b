"""What the standard library renamed, moved and changed, read from `library_changes.txt`, which explains its rows."""

import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from c3ls.syntax.release import Release

MODULE = "module"  # the name of a row about its whole module
QUALIFIED_NAME = re.compile(r"\b((?:(?:std|libc)::)(?:\w+::)*)(@?\w+)")
_ROW = re.compile(r"(?:(\w+)\.)?(@?\w+)(?:\((.*?)\))? (->|!|~) (.+)")


class OldParameter(NamedTuple):
    name: str
    default: str | None  # "" where the successor has a default of its own
    is_variadic: bool


class LibraryChange(NamedTuple):
    release: Release  # the first in which the replacement can be written
    module: str
    receiver: str
    name: str
    parameters: tuple[OldParameter, ...] | None  # None if the arguments stay as they are
    replacement: str  # "" if only a person can rewrite it
    advice: str
    still_compiles: bool = False  # but behaves in another way, as the advice says

    @property
    def old_name(self) -> str:
        return f"{self.receiver}.{self.name}" if self.receiver else f"{self.module.rpartition('::')[2]}::{self.name}"

    @property
    def what_to_do(self) -> str:
        shown = QUALIFIED_NAME.sub(lambda name: f"{name[1].split('::')[-2]}::{name[2]}", self.replacement)
        return self.advice or f"use '{shown.removeprefix('= ')}'"


@cache
def library_changes(*, still_compiling: bool = False) -> dict[str, list[LibraryChange]]:
    """By the old name, the oldest first."""
    found: dict[str, list[LibraryChange]] = {}
    table = files("c3ls.syntax").joinpath("library_changes.txt").read_text(encoding="utf-8")
    for change in sorted(read_changes(table), key=_release):
        if change.still_compiles == still_compiling:
            found.setdefault(change.name, []).append(change)
    return found


def _release(change: LibraryChange) -> Release:
    return change.release


def read_changes(table: str) -> list[LibraryChange]:
    changes, release, module = [], Release(0, 0, 0), ""
    for line in table.splitlines():
        if not line or line.startswith("#"):
            continue
        if not line.startswith("\t"):
            number, module = line.split()
            release = Release.parse(number)
        elif row := _ROW.fullmatch(line.strip()):
            parameters = None if row[3] is None else tuple(map(_parameter, filter(None, row[3].split(", "))))
            replacement, advice = (row[5], "") if row[4] == "->" else ("", row[5])
            changes.append(
                LibraryChange(release, module, row[1] or "", row[2], parameters, replacement, advice, row[4] == "~")
            )
        else:
            raise ValueError(f"this is no row of the library's changes: {line!r}")
    return changes


def _parameter(text: str) -> OldParameter:
    name, equals, default = text.partition("=")
    return OldParameter(name.removesuffix("..."), default if equals else None, name.endswith("..."))
