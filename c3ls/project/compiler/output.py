"""Reads what c3c prints, and places it in our files."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from c3ls.index.source import Item, SourceFile
from c3ls.index.summary import Flag
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import is_template
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Related, Severity

_ENTRY = re.compile(r'^> LSPERR\|(error|warn|note)\|"([^|\n\0]*)"\|(\d{1,9})\|(\d{1,9})\|"(.*)"\r?$', re.MULTILINE)
# Without `--lsp`: up to 0.8.3 `(path:2:5) Error: text`, then `path:2:5: error: text`. Source lines start with a number.
_PLAIN_ENTRY = re.compile(
    r"^(?! *\d+: )\(?([^\n\0]+?):(\d{1,9}):(\d{1,9})[):] (error|warn|note)(?:ing)?: (.*?)\r?$",
    re.MULTILINE | re.IGNORECASE,
)
# A note that leads from a macro or a generic to where it is used.
_USE_NOTE = re.compile(r"inlined|instantiated", re.IGNORECASE)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|.)")
_TOKEN = re.compile(
    rb'[@$#]*\w+|"(?:[^"\\\n]|\\.)*"|\'(?:[^\'\\\n]|\\.)*\'|[\xc0-\xff][\x80-\xbf]*|[-+*/%&|^<>=!?:.]+|\S'
)


class CompilerFailure(Exception):
    """c3c could not check the code; the message says why."""


class CompilerMessage(NamedTuple):
    kind: str
    path: str
    line: int  # from 1, like the column, which counts bytes
    column: int
    message: str
    notes: tuple[CompilerMessage, ...] = ()

    def with_paths(self, original: Callable[[str], str]) -> CompilerMessage:
        return self._replace(path=original(self.path), notes=tuple(note.with_paths(original) for note in self.notes))


class CompilerRun(NamedTuple):
    """Both are the same list where one run checks the build and its tests."""

    findings: list[CompilerMessage]
    test_findings: list[CompilerMessage] | None  # None where c3c could not check the tests
    is_exact: bool = True  # False where c3c has read another text than the editor's


class Verdict(NamedTuple):
    """What c3c says of one file."""

    text: bytes
    problems: list[Problem]
    accepts_code: bool
    accepts_tests: bool
    skips: Callable[[Item], bool] = lambda _: False  # whether c3c leaves the item unchecked where it stands


class PathSpan(NamedTuple):
    path: str
    span: tuple[int, int]


def read_output(output: bytes, exit_code: int, *, is_lsp: bool = True) -> list[CompilerMessage]:
    """Under `--lsp` the exit code says nothing: it is 0 for most errors, and 1 for 0.6's syntax errors."""
    text = output.decode(errors="replace")
    findings: list[CompilerMessage] = []
    for finding in _entries(text):
        if "trust level" in finding.message:
            raise CompilerFailure("the code uses $include or $exec, which it is not trusted with")
        if finding.kind != "note":
            findings.append(finding)
        elif "deprecated" in finding.message:  # 0.6 has no warning for that
            findings.append(finding._replace(kind="warn"))
        elif findings:
            findings[-1] = findings[-1]._replace(notes=(*findings[-1].notes, finding))
    has_finished = "> ENDLSP" in text if is_lsp else exit_code == 0
    if not has_finished and not _has_error(findings):
        said = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("> ")]
        raise CompilerFailure(" ".join(said[-3:])[:300].rstrip(".") or f"it ended with code {exit_code}")
    return findings


def _entries(text: str) -> list[CompilerMessage]:
    return [
        CompilerMessage(kind, _unescape(path), int(line), int(column), _unescape(message))
        for kind, path, line, column, message in _ENTRY.findall(text)
    ] or [
        CompilerMessage(kind.lower(), path, int(line), int(column), message)
        for path, line, column, kind, message in _PLAIN_ENTRY.findall(text)
    ]


def _has_error(findings: list[CompilerMessage]) -> bool:
    return any(finding.kind == "error" for finding in findings)


def _unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = match[1]
        return (chr(int(code[1:], 16)) if len(code) == 3 else {"n": "\n", "t": "\t"}.get(code, code)).strip("\0")

    return _ESCAPE.sub(character, text)


def verdicts(
    program: Program, output: CompilerRun, sources: Collection[str], tests: Collection[str]
) -> dict[str, Verdict]:
    """For each of the sources, of which `tests` are the test sources. Raises CompilerFailure."""
    placed = place_findings(program, output.findings)
    if output.test_findings and output.test_findings is not output.findings:
        # What only the test build refuses outside the tests is no error of a real build.
        with suppress(CompilerFailure):
            for path, problems in place_findings(program, output.test_findings).items():
                item_at, known = program.files[path].item_at, placed.setdefault(path, [])
                in_tests = [each for each in problems if path in tests or is_test(item_at(each.start))]
                known += [each for each in in_tests if each not in known]
    accepts_code = output.is_exact and not _has_error(output.findings)
    accepts_tests = output.is_exact and output.test_findings is not None and not _has_error(output.test_findings)
    skips = partial(is_template, program.db)
    return {
        path: Verdict(
            file.text, placed.get(path, []), accepts_tests if path in tests else accepts_code, accepts_tests, skips
        )
        for path in sources
        if (file := program.files.get(path))
    } | {path: Verdict(program.files[path].text, placed[path], False, False) for path in placed.keys() - sources}


def is_test(item: Item) -> bool:
    """Or a benchmark."""
    return any((symbol.flags | symbol.section.flags) & Flag.TEST for symbol in item.declarations)


def place_findings(program: Program, findings: list[CompilerMessage]) -> dict[str, list[Problem]]:
    """By path. An error inside a macro moves to the user's call. One in a library, with no such call, is a failure."""
    placed: dict[str, list[Problem]] = {}
    for finding in findings:
        known = [(each, file) for each in (finding, *finding.notes) if (file := program.files.get(each.path))]
        own = [(each, file) for each, file in known if not file.is_library]
        uses = (
            (each, file)
            for each, file in own
            if (each is finding or _USE_NOTE.search(each.message))
            and not is_template(program.db, file.item_at(_token_at(file, each)[0]))
        )
        anchor, file = next(uses, own[0] if own else (finding, None))
        if file is None:
            if finding.kind == "error":
                raise CompilerFailure(f"it stops at {finding.path}:{finding.line}: {finding.message.rstrip('.')}")
            continue
        related = tuple(
            Related(PathSpan(each.path, _token_at(other, each)), "raised here" if each is finding else each.message)
            for each, other in known
            if each[1:4] != anchor[1:4]
        )
        severity = Severity.ERROR if finding.kind == "error" else Severity.WARNING
        problem = Problem(Code.COMPILER, finding.message, *_token_at(file, anchor), severity, related=related)
        if problem not in placed.setdefault(file.path, []):
            placed[file.path].append(problem)
    return placed


def _token_at(file: SourceFile, finding: CompilerMessage) -> tuple[int, int]:
    """Column 0, which 0.6 gives past 255, marks the whole line."""
    lines = file.lines
    line = min(max(finding.line, 1), len(lines.starts)) - 1
    start, end = lines.starts[line], lines.line_end(line)
    tokens = [match.span() for match in _TOKEN.finditer(file.text, start, end)]
    if not tokens:
        return start, end
    if not finding.column:
        return tokens[0][0], tokens[-1][1]
    return next((span for span in tokens if span[1] >= start + finding.column), tokens[-1])
