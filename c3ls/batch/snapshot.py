"""What the last check of a build found. If no text has changed since, nothing needs to be indexed."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from c3ls.batch.keys import build_key
from c3ls.index.source import SourceFile
from c3ls.index.store import Store, digest
from c3ls.project.build import Build
from c3ls.project.compiler.output import PathSpan
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Related, Severity, Tag

MAX_BYTES = 32 * 2**20
# A record that passes its checksum may still have another shape.
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError)


class Snapshot(NamedTuple):
    texts: dict[str, bytes]
    problems: dict[str, list[Problem]]


class LastCheck:
    def __init__(self, workspace: Workspace, build: Build, *, with_hints: bool) -> None:
        self._workspace = workspace
        self._build = build
        self._store = Store(os.path.join(workspace.cache_folder, "findings"), MAX_BYTES)
        self._name = build.key, build.target.name, with_hints
        # A declaration is not unused if the project file, or another target's source, spells its name.
        beside = sorted(map(digest, workspace.texts_beside(build))) if with_hints else []
        self._build_key = digest(b"".join([build_key(build), *beside]))
        record = self._store.read(self._name)
        self._record = record if record.get("build") == self._build_key else {}

    def if_unchanged(self, paths: Collection[str]) -> Snapshot | None:
        record, texts = self._record, {}
        with suppress(OSError, *_DAMAGE):
            if any(path not in record["files"] for path in paths):
                return None
            # The user's files come last, and are the likeliest to differ.
            for path in reversed(self._build.files):
                texts[path] = self._workspace.disk.source(path)
                if digest(texts[path]) != record["texts"][path]:
                    return None
            return Snapshot(texts, {path: [_decoded(*row) for row in record["files"][path]] for path in paths})
        return None

    def save(self, program: Program, found: Mapping[SourceFile, list[Problem]]) -> None:
        """Only where the build lists all the program's files. A failure of ours is not kept."""
        has_includes = any(section.includes for file in program.files.values() for section in file.sections)
        if has_includes or program.files.keys() != self._build.files.keys():
            return
        texts = {path: digest(file.text) for path, file in program.files.items()}
        files = dict(self._record["files"]) if self._record.get("texts") == texts else {}
        for file, problems in found.items():
            if not any(each.code == Code.NOT_CHECKED for each in problems):
                files[file.path] = [_encoded(each) for each in problems]
        if self._store.write(self._name, {"build": self._build_key, "texts": texts, "files": files}):
            self._store.prune()


def _encoded(problem: Problem) -> tuple[Any, ...]:
    related = [(place.path, place.span, message) for place, message in problem.related]
    tag = problem.tag and problem.tag.value
    return str(problem.code), problem.message, problem.start, problem.end, int(problem.severity), tag, related


def _decoded(code: str, message: str, start: int, end: int, severity: int, tag: int, related: list[Any]) -> Problem:
    places = tuple(Related(PathSpan(path, span), remark) for path, span, remark in related)
    return Problem(code, message, start, end, Severity(severity), Tag(tag) if tag else None, places)
