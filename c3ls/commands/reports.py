"""The findings of `c3ls check`, as text and as JSON."""

import json
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

from c3ls.commands.options import shown_path
from c3ls.text.lines import Encoding, LineIndex
from c3ls.text.problem import Problem, Severity

_SHOWN_CHARACTERS = 160
_CONTEXT_CHARACTERS = 60


class Place(NamedTuple):
    path: str
    lines: LineIndex
    start: int
    end: int

    def fields(self) -> dict[str, Any]:
        """Lines and columns count from 1, columns in characters; the end is the first one after."""
        line, column = self.lines.position(self.start, Encoding.UTF32)
        end_line, end_column = self.lines.position(self.end, Encoding.UTF32)
        numbers = {"line": line, "column": column, "endLine": end_line, "endColumn": end_column}
        return {"path": shown_path(self.path)} | {name: number + 1 for name, number in numbers.items()}

    def __str__(self) -> str:
        return "{path}:{line}:{column}".format(**self.fields())


class Entry(NamedTuple):
    place: Place
    problem: Problem
    related: list[tuple[Place, str]]

    @property
    def severity(self) -> str:
        return self.problem.severity.name.lower()


def printable(text: str) -> str:
    """Source text must not steer the terminal."""
    return "".join(character if character.isprintable() or character == "\t" else "\ufffd" for character in text)


def _blank(text: str) -> str:
    """As wide as the text."""
    widths = (0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)
    return "".join("\t" if each == "\t" else " " * width for each, width in zip(text, widths, strict=True))


def _excerpt(place: Place) -> Iterator[str]:
    lines, line = place.lines, place.lines.line_of(place.start)
    last = lines.line_end(line)
    cuts = (lines.starts[line], min(place.start, last), min(place.end, last), last)
    before, marked, after = (lines.text[cuts[i] : cuts[i + 1]].decode(errors="replace") for i in range(3))
    if len(before) + len(marked) + len(after) > _SHOWN_CHARACTERS:
        before = before if len(before) <= _CONTEXT_CHARACTERS else f"...{before[-_CONTEXT_CHARACTERS:]}"
        rest = marked + after
        marked = marked[:_CONTEXT_CHARACTERS]
        after = rest[len(marked) :][:_CONTEXT_CHARACTERS] + "..." * (len(rest) > len(marked) + _CONTEXT_CHARACTERS)
    yield f"{line + 1:5} | {printable(before + marked + after)}"
    yield f"{'':{max(5, len(str(line + 1)))}} | {_blank(printable(before))}{'^' * max(len(_blank(marked)), 1)}"


def _counted(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"


def as_text(entries: list[Entry], files: int) -> Iterator[str]:
    for entry in entries:
        message = " ".join(entry.problem.message.splitlines())
        yield printable(f"{entry.place}: {entry.severity}: {message} [{entry.problem.code}]")
        yield from _excerpt(entry.place)
        yield from (printable(f"{place}: note: {note}") for place, note in entry.related)
    severities = [each.problem.severity for each in entries]
    errors, warnings = severities.count(Severity.ERROR), severities.count(Severity.WARNING)
    yield f"Checked {_counted(files, 'file')}: {_counted(errors, 'error')}, {_counted(warnings, 'warning')}."


def as_json(entries: list[Entry], files: int) -> Iterator[str]:
    diagnostics = [
        entry.place.fields()
        | {"severity": entry.severity, "code": entry.problem.code, "message": entry.problem.message}
        | {"related": [place.fields() | {"message": note} for place, note in entry.related]}
        for entry in entries
    ]
    yield json.dumps({"files": files, "diagnostics": diagnostics}, indent=2)
