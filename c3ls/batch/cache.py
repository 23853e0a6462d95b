"""One build's findings on disk."""

from __future__ import annotations

import os
from collections.abc import Collection
from contextlib import suppress
from typing import Any, NamedTuple

from c3ls.batch.keys import build_key, interface_key, shared_key, text_keys
from c3ls.batch.units import Unit, decode, encode, text_of, units_of
from c3ls.index.source import SourceFile
from c3ls.index.store import Store, digest
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

MAX_BYTES = 32 * 2**20
# A record that passes its checksum may still have another shape.
_DAMAGE = (LookupError, TypeError, ValueError, AttributeError)

# A file's findings by the index of each unit that has been checked.
UnitFindings = dict[int, list[Problem]]


class Snapshot(NamedTuple):
    texts: dict[str, bytes]
    problems: dict[str, list[Problem]]


class FindingsCache:
    """The record has the keys, each file's digest, and for each checked file its units' digests and findings."""

    def __init__(self, workspace: Workspace, build: Build, *, with_hints: bool) -> None:
        self.with_hints = with_hints
        self._workspace = workspace
        self._build = build
        self._store = Store(os.path.join(workspace.cache_folder, "findings"), MAX_BYTES)
        self._name = build.key, build.target.name, with_hints
        self._build_key = build_key(build)
        self._keys: dict[str, Any] = {}  # those of the program in hand, as the record has them
        record = self._store.read(self._name)
        self._record = record if record.get("build") == self._build_key else {}

    def if_unchanged(self, paths: Collection[str]) -> Snapshot | None:
        """The findings of these files if no text has changed at all, without indexing any."""
        record, texts = self._record, {}
        with suppress(OSError, *_DAMAGE):
            if not record["has_only_listed_files"] or any(path not in record["files"] for path in paths):
                return None
            # The user's files come last, and are the likeliest to differ.
            for path in reversed(self._build.files):
                texts[path] = self._workspace.disk.source(path)
                if digest(texts[path]) != record["texts"][path]:
                    return None
            found = {path: record["files"][path][1].items() for path in paths}
            return Snapshot(
                texts,
                {
                    path: in_order({index: decode(None, (path, index), each) for index, each in found[path]})
                    for path in paths
                },
            )
        return None

    def load(self, program: Program) -> Job[dict[str, UnitFindings]]:
        """The findings that still hold, by path."""
        self._keys = yield from self._keys_of(program)
        found: dict[str, UnitFindings] = {}
        if self._record.get("shared") != self._keys["shared"]:
            return found
        try:
            for path, (digests, findings) in self._record["files"].items():
                file = program.files[path]
                holding = list(units_of(file, with_hints=self.with_hints))
                if self._keys["texts"][path] != self._record["texts"][path]:
                    holding = [index for index in holding if digest(text_of(file, index)) == digests[index]]
                found[path] = {
                    index: decode(program.files, (path, index), findings[index]) if index in findings else []
                    for index in holding
                }
                yield
        except _DAMAGE:
            return {}
        return found

    def save(self, program: Program, found: dict[str, UnitFindings]) -> Job[None]:
        """Follows `load`. Keeps the files of which every unit is checked."""
        files = {}
        for path, file in program.files.items():
            if path in found and self._is_complete(file, found[path]):
                encoded = {
                    index: encode(program.files, (path, index), each) for index, each in found[path].items() if each
                }
                files[path] = self._unit_digests(file), encoded
            yield
        has_includes = any(section.includes for file in program.files.values() for section in file.sections)
        record = {
            "build": self._build_key,
            **self._keys,
            "has_only_listed_files": program.files.keys() == self._build.files.keys() and not has_includes,
            "files": files,
        }
        if record != self._record and self._store.write(self._name, record):
            self._store.prune()

    def _keys_of(self, program: Program) -> Job[dict[str, Any]]:
        texts = yield from text_keys(program)
        if self.with_hints:
            return {"texts": texts, "shared": shared_key(program, texts)}
        record, interfaces = self._record, {}
        # An included file takes its section, which may be generic, from another.
        is_reusable = record.get("has_only_listed_files")
        for path, file in program.files.items():
            with suppress(*_DAMAGE):
                if is_reusable and file.host is None and record["texts"][path] == texts[path]:
                    interfaces[path] = bytes(record["interfaces"][path])
            if path not in interfaces:
                interfaces[path] = interface_key(file)
                yield
        shared = shared_key(program, interfaces)
        return {"texts": texts, "interfaces": interfaces, "shared": shared}

    def _is_complete(self, file: SourceFile, findings: UnitFindings) -> bool:
        """A failure of ours is not kept, so that it is tried, and logged, again."""
        has_failed = any(each.code == Code.NOT_CHECKED for problems in findings.values() for each in problems)
        return len(findings) == len(units_of(file, with_hints=self.with_hints)) and not has_failed

    def _unit_digests(self, file: SourceFile) -> list[bytes]:
        with suppress(*_DAMAGE):
            if self._record["texts"][file.path] == self._keys["texts"][file.path]:
                return list(self._record["files"][file.path][0])
        return [digest(text_of(file, index)) for index in units_of(file, with_hints=self.with_hints)]


def in_order(findings: UnitFindings) -> list[Problem]:
    return sorted((each for index in sorted(findings) for each in findings[index]), key=lambda each: each.start)


def missing_units(file: SourceFile, known: UnitFindings, *, with_hints: bool) -> list[Unit]:
    return [(file.path, index) for index in units_of(file, with_hints=with_hints) if index not in known]
