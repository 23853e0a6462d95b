"""The source files in memory. Programs share them, so that each is indexed once."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from c3ls.index.cache import LARGE_FILE_BYTES, SummaryCache
from c3ls.index.source import Section, SourceFile, Symbol
from c3ls.jobs import Job, finish
from c3ls.project.disk import Disk
from c3ls.syntax.version import Version
from c3ls.text.uris import is_on_disk


class Inclusion(NamedTuple):
    hosts: dict[str, Section]  # by the path of each included file
    files: dict[str, SourceFile]
    is_complete: bool


class Files:
    def __init__(self, disk: Disk, cache: SummaryCache, warn: Callable[[str], None]) -> None:
        self.cache = cache
        self.unreadable: dict[str, str] = {}  # with the reason
        self._disk = disk
        self._warn = warn
        # A path has a file for each version that reads it, and for each file that includes it.
        self._files: dict[str, dict[tuple[Version | None, str], SourceFile]] = {}

    def loaded(self, path: str) -> list[SourceFile]:
        return list(self._files.get(path, {}).values())

    def has(self, path: str, version: Version | None) -> bool:
        return (version, "") in self._files.get(path, ()) or path in self.unreadable

    def get(self, path: str, version: Version | None, includer: str = "") -> SourceFile | None:
        return self._files.get(path, {}).get((version, includer)) or finish(self.loading(path, version, includer))

    def loading(self, path: str, version: Version | None, includer: str = "") -> Job[SourceFile | None]:
        file = self._files.get(path, {}).get((version, includer))
        if file is None and path not in self.unreadable and (text := self.read(path)) is not None:
            if is_on_disk(path):
                new = yield from self.cache.indexing(path, text, version)
                # The disk's changes are followed only for files that are loaded.
                if len(text) >= LARGE_FILE_BYTES and self.read(path) != text:
                    return (yield from self.loading(path, version, includer))
            else:
                new = SourceFile(path, text, version)
            # Another job may have needed it meanwhile.
            file = self._files.setdefault(path, {}).setdefault((version, includer), new)
        return file

    def read(self, path: str) -> bytes | None:
        try:
            if path in self._disk.buffers or is_on_disk(path):
                return self._disk.source(path)
        except OSError as error:
            self.unreadable[path] = error.strerror or "it cannot be read"
            if os.path.exists(path) and not os.path.isdir(path):
                self._warn(f"{path} is left out: {self.unreadable[path]}.")
        return None

    def drop(self, path: str) -> None:
        for file in self._files.pop(path, {}).values():
            for item in file.items:
                item.drop_tree()

    def keep_only(self, paths: Collection[str]) -> None:
        for path in [path for path in (*self._files, *self.unreadable) if path not in paths]:
            self.drop(path)
            self.unreadable.pop(path, None)
            self._disk.forget(path)

    def with_includes(self, listed: dict[str, SourceFile]) -> Inclusion:
        """Adds the files that these `$include`. One that is listed too counts only as included."""
        named = {self._included_path(each) for file in listed.values() for each in _includes(file)}
        hosts: dict[str, Section] = {}
        files = dict(listed)
        is_complete = True
        # Each file, with the section that includes it.
        waiting: list[tuple[SourceFile, Section | None]] = [(file, None) for file in listed.values()] if named else []
        waiting = [each for each in waiting if each[0].path not in named]
        for file, outer in waiting:
            for include in _includes(file):
                host, path = outer or include.section, self._included_path(include)
                is_new = path and path not in hosts and path != host.file.path
                if is_new and (included := self.get(path, file.version, host.file.path)):
                    included.is_library = file.is_library
                    hosts[path], files[path] = host, included
                    waiting.append((included, host))
                elif include.name:
                    is_complete = False
        # Files that include each other in a ring are never reached.
        return Inclusion(hosts, files, is_complete and named - {""} <= hosts.keys())

    def _included_path(self, include: Symbol) -> str:
        """Empty for code that only the compiler can produce."""
        if not include.name or "\0" in include.name or not is_on_disk(include.path):
            return ""
        return self._disk.resolve(os.path.join(os.path.dirname(include.path), include.name))


def _includes(file: SourceFile) -> Iterator[Symbol]:
    return (include for section in file.sections for include in section.includes)
