"""Chooses where to type and what to ask from a project's text alone, so that every server gets the same work."""

from __future__ import annotations

import random
import re
from collections import Counter, defaultdict
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from bench.client import Failure, Position

_NOT_CODE = re.compile(r'//.*|/\*[\s\S]*?\*/|<\*[\s\S]*?\*>|"(?:\\.|[^"\\\n])*"|`[^`]*`|\'(?:\\.|[^\'\\\n])*\'')
_MEMBER = re.compile(r"\b[a-z]\w*\.([a-z]\w*)")
_CALL = re.compile(r"(?<![\w.@$:])(?:(\w+)::)?([a-z]\w*)\(")
_DECLARATION = re.compile(r"^module (?:\w+::)*(\w+)|^(?:extern )?(?:fn|macro) (?:[^\s(]+ )?([a-z]\w*)\(", re.MULTILINE)
_TYPE_DECLARATION = re.compile(r"^(?:struct|enum|typedef) ([A-Z]\w+)", re.MULTILINE)
_TYPE_NAME = re.compile(r"\b[A-Z]\w+")
_FUNCTION = re.compile(r"^fn [^\n;]*\n(?:(?!fn |macro ).*\n)*?\}", re.MULTILINE)
# A line that holds one whole assignment or declaration.
_STATEMENT_LINE = re.compile(r"(?<=[;{]\n)[ \t]+\w[\w .*]* = [^\n;{]*;\n")
_SIGNATURE = re.compile(r"^fn [^\s(]+ ([a-z]\w*)\([^()=.]+\w(?=\)\s*[{=])", re.MULTILINE)
_WORD = re.compile(r"\b[a-z]\w*")
_FEW_USES = range(3, 9)
_LONGEST_RETYPED = 80
_ENOUGH_CALLS = 4


def width(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


class Spot(NamedTuple):
    path: Path
    at: Position
    name: str
    rest: str  # of the line, from the name on


class Source:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = path.read_text("utf-8-sig", errors="replace")
        self.line_count = self.text.count("\n") + 1

    @cached_property
    def code(self) -> str:
        """The text with its comments and strings blanked."""
        return _NOT_CODE.sub(lambda match: re.sub(".", " ", match[0]), self.text)

    def spot(self, start: int, end: int) -> Spot:
        before = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        at = self.text.count("\n", 0, start), width(before)
        return Spot(self.path, at, self.text[start:end], self.text[start:].partition("\n")[0])


def sources_in(folder: Path) -> list[Source]:
    return [Source(path) for path in sorted(folder.rglob("*.c3*")) if path.suffix in (".c3", ".c3i") and path.is_file()]


class Project:
    def __init__(self, root: Path, stdlib: Path | None, typed_file: Path | None = None) -> None:
        self.root = root
        self.sources = {source.path: source for source in sources_in(root)}
        self.line_count = sum(source.line_count for source in self.sources.values())
        if not self.sources:
            raise Failure(f"there are no C3 files in {root}")
        if typed_file and root / typed_file not in self.sources:
            raise Failure(f"{typed_file} is no C3 file in {root}")
        richest = max(self.sources.values(), key=lambda source: len(_MEMBER.findall(source.code)))
        self.typed = self.sources[root / typed_file] if typed_file else richest
        self.sure_calls = self._find_sure_calls(sources_in(stdlib / "std") if stdlib else [])

    def member_uses(self, wanted: int, seed: int) -> list[Spot]:
        """In the file that is typed in, names after a dot."""
        matches = list(_MEMBER.finditer(self.typed.code))
        random.Random(seed).shuffle(matches)
        spots = []
        for match in matches:
            if len((spot := self.typed.spot(*match.span(1))).rest) <= _LONGEST_RETYPED:
                spots.append(spot)
            if len(spots) == wanted:
                break
        if not spots:
            raise Failure(f"{self.typed.path} uses no field or method, so there is nothing to retype")
        return spots

    def longest_function(self) -> tuple[Source, int]:
        """Its file, and the index of a line in its middle that starts a statement."""
        bodies = [(source, each) for source in self.sources.values() for each in _FUNCTION.finditer(source.code)]
        for source, body in sorted(bodies, key=lambda pair: -len(pair[1][0])):
            if starts := [each.end() for each in _STATEMENT_LINE.finditer(source.code, *body.span())]:
                return source, source.code.count("\n", 0, starts[len(starts) // 2])
        raise Failure("the project has no function with several statements")

    def _find_sure_calls(self, library: list[Source]) -> dict[Spot, Spot]:
        """Calls in one file, each with the only function that it can mean; in the library if there is one."""
        for declaring in (library, list(self.sources.values())):
            declared: dict[tuple[str | None, str], list[tuple[Source, tuple[int, int]]]] = defaultdict(list)
            for source in declaring:
                module = None
                for match in _DECLARATION.finditer(source.code):
                    module = match[1] or module
                    for prefix in (module,) if declaring is library else (module, None):
                        declared[prefix, match[2]].append((source, match.span(2)))
            best: dict[Spot, Spot] = {}
            for source in self.sources.values():
                calls = {}
                for match in _CALL.finditer(source.code):
                    found = declared.get((match[1], match[2]), [])
                    if len(found) == 1 and found[0] != (source, match.span(2)):
                        calls[found[0]] = match.span(2)
                if len(calls) > len(best):
                    best = {source.spot(*call): home.spot(*name) for (home, name), call in calls.items()}
                if len(best) >= _ENOUGH_CALLS:
                    break
            if best:
                return best
        return {}

    def most_used_types(self, wanted: int) -> list[Spot]:
        """Their declarations: the dearest names to find the references of."""
        uses, declared = Counter[str](), {}
        for source in self.sources.values():
            uses.update(_TYPE_NAME.findall(source.code))
            if source is not self.typed:
                declared |= {match[1]: (source, match.span(1)) for match in _TYPE_DECLARATION.finditer(source.code)}
        names = sorted(declared, key=lambda name: -uses[name])[:wanted]
        return [declared[name][0].spot(*declared[name][1]) for name in names]

    def most_called_functions(self, wanted: int) -> list[Spot]:
        """Their declarations."""
        calls = Counter(match[2] for source in self.sources.values() for match in _CALL.finditer(source.code))
        declared = {match[1]: source.spot(*match.span(1)) for source, match in self._signatures}
        return [declared[name] for name in sorted(declared, key=lambda name: -calls[name])[:wanted]]

    def function_with_few_users(self) -> tuple[Source, int] | None:
        """Its file, and where its last parameter ends. Of those with two to seven uses, the middle one."""
        spelt = Counter(word for source in self.sources.values() for word in _WORD.findall(source.code))
        found = [(source, match.end()) for source, match in self._signatures if spelt[match[1]] in _FEW_USES]
        return found[len(found) // 2] if found else None

    @cached_property
    def _signatures(self) -> list[tuple[Source, re.Match[str]]]:
        return [(source, match) for source in self.sources.values() for match in _SIGNATURE.finditer(source.code)]
