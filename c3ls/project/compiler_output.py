"""Reads what `c3c --lsp` prints, and places it in our files."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from c3ls.index.source import SourceFile
from c3ls.semantics.program import Program
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Related, Severity

_ENTRY = re.compile(r'^> LSPERR\|(error|warn|note)\|"([^|\n\0]*)"\|(\d{1,9})\|(\d{1,9})\|"(.*)"\r?$', re.MULTILINE)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|.)")
_TOKEN = re.compile(
    rb'[@$#]*\w+|"(?:[^"\\\n]|\\.)*"|\'(?:[^\'\\\n]|\\.)*\'|[\xc0-\xff][\x80-\xbf]*|[-+*/%&|^<>=!?:.]+|\S'
)


class CompilerFailure(Exception):
    """c3c could not check the code; the message says why."""


class Finding(NamedTuple):
    kind: str
    path: str
    line: int  # from 1, like the column, which counts bytes
    column: int
    message: str
    notes: tuple[Finding, ...] = ()

    def with_paths(self, original: Callable[[str], str]) -> Finding:
        return self._replace(path=original(self.path), notes=tuple(note.with_paths(original) for note in self.notes))


class Location(NamedTuple):
    path: str
    span: tuple[int, int]


def read_output(output: bytes, exit_code: int) -> list[Finding]:
    """The exit code alone says nothing: it is 0 for most errors, and 1 for 0.6's syntax errors."""
    text = output.decode(errors="replace")
    findings: list[Finding] = []
    for kind, path, line, column, message in _ENTRY.findall(text):
        finding = Finding(kind, _unescape(path), int(line), int(column), _unescape(message))
        if "trust level" in finding.message:
            raise CompilerFailure("the code uses $include or $exec, which it is not trusted with")
        if kind != "note":
            findings.append(finding)
        elif "deprecated" in message:  # 0.6 has no warning for that
            findings.append(finding._replace(kind="warn"))
        elif findings:
            findings[-1] = findings[-1]._replace(notes=(*findings[-1].notes, finding))
    if "> ENDLSP" not in text and not any(finding.kind == "error" for finding in findings):
        said = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("> ")]
        raise CompilerFailure(" ".join(said[-3:])[:300].rstrip(".") or f"it ended with code {exit_code}")
    return findings


def _unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = match[1]
        return (chr(int(code[1:], 16)) if len(code) == 3 else {"n": "\n", "t": "\t"}.get(code, code)).strip("\0")

    return _ESCAPE.sub(character, text)


def place_findings(program: Program, findings: list[Finding]) -> dict[str, list[Problem]]:
    """By path. An error inside a library's macro moves to the user's call; with no such call, it is a failure."""
    placed: dict[str, list[Problem]] = {}
    for finding in findings:
        known = [(each, file) for each in (finding, *finding.notes) if (file := program.files.get(each.path))]
        anchor, file = next(((each, file) for each, file in known if not file.is_library), (finding, None))
        if file is None:
            if finding.kind == "error":
                raise CompilerFailure(f"it stops at {finding.path}:{finding.line}: {finding.message.rstrip('.')}")
            continue
        related = tuple(
            Related(Location(each.path, _token_at(other, each)), "raised here" if each is finding else each.message)
            for each, other in known
            if each[1:4] != anchor[1:4]
        )
        severity = Severity.ERROR if finding.kind == "error" else Severity.WARNING
        problem = Problem(Code.COMPILER, finding.message, *_token_at(file, anchor), severity, related=related)
        if problem not in placed.setdefault(file.path, []):
            placed[file.path].append(problem)
    return placed


def _token_at(file: SourceFile, finding: Finding) -> tuple[int, int]:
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
