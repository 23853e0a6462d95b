"""The pieces that checking is divided into, and their findings as plain data for the disk and for other processes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.compiler.output import PathSpan
from c3ls.semantics.model import expansions
from c3ls.semantics.program import Program
from c3ls.text.problem import Located, Problem, Related, Severity, Tag

# In place of an item's index. Hints such as unused imports need all of a file, so with them the file is the unit.
WHOLE_FILE = -1
# A path, and the index of an item in that file.
Unit = tuple[str, int]
# The start of the unit when it was encoded, and its findings.
Encoded = tuple[int, list[Any]]


def units_of(file: SourceFile, *, with_hints: bool) -> range:
    return range(WHOLE_FILE, 0) if with_hints else range(len(file.items))


def text_of(file: SourceFile, index: int) -> bytes:
    return file.text if index == WHOLE_FILE else file.items[index].text


def check_unit(program: Program, unit: Unit) -> Job[list[Problem]]:
    # On first use: a check that the cache answers needs none of the analysis.
    from c3ls.ide.diagnostics.file import file_problems, item_problems

    file, index = program.files[unit[0]], unit[1]
    if index == WHOLE_FILE:
        return (yield from file_problems(program, file))
    problems = item_problems(program, file.items[index])
    # Only hints would ask for it again, and the garbage collector would walk it.
    program.forget_analysis(file.items[index])
    yield
    return [each for each in problems if each.severity is not Severity.HINT]


def encode(files: Mapping[str, SourceFile], unit: Unit, problems: list[Problem]) -> Encoded:
    """Fixes are left out: code actions compute their own."""

    def related(place: Located, message: str) -> tuple[Any, ...]:
        file = files[place.path]
        item = file.item_at(place.span[0])
        return file.path, file.items.index(item), item.start, *place.span, message

    return _start_of(files, unit), [
        (
            *(str(each.code), each.message, each.start, each.end, int(each.severity), each.tag and each.tag.value),
            [related(*other) for other in each.related if other.place.path in files],
        )
        for each in problems
    ]


def decode(files: Mapping[str, SourceFile] | None, unit: Unit, encoded: Encoded) -> list[Problem]:
    """With `files`, the findings follow their items to where those are now. Without, no text may have changed."""

    def related(path: str, index: int, item_start: int, start: int, end: int, message: str) -> Related:
        if files is None:
            return Related(PathSpan(path, (start, end)), message)
        return Related(expansions.Location(files[path].items[index], start - item_start, end - item_start), message)

    old_start, rows = encoded
    shift = 0 if files is None else _start_of(files, unit) - old_start
    return [
        Problem(
            code,
            message,
            start + shift,
            end + shift,
            Severity(severity),
            Tag(tag) if tag else None,
            tuple(related(*each) for each in others),
        )
        for code, message, start, end, severity, tag, others in rows
    ]


def _start_of(files: Mapping[str, SourceFile], unit: Unit) -> int:
    return 0 if unit[1] == WHOLE_FILE else files[unit[0]].items[unit[1]].start
