"""The files that are open or on disk, as programs."""

from __future__ import annotations

import os
from collections.abc import Callable

from c3ls.ide.jobs import Job
from c3ls.index.source import SourceFile
from c3ls.project.settings import Settings, SettingSources
from c3ls.project.toolchain import find_toolchain
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version
from c3ls.text.decoding import from_disk


class Workspace:
    def __init__(self, sources: SettingSources, folders: list[str], tell: Callable[[str], None]) -> None:
        self.sources = sources
        self.folders = folders
        self.tell = tell
        self._program: Program | None = None
        self._buffers: dict[str, bytes] = {}
        self._listed: set[str] = set()

    def reconfigure(self) -> None:
        self._program = None

    def settings_for(self, path: str) -> Settings:
        return self.sources.at(path)

    def set_buffer(self, path: str, text: bytes | None) -> None:
        if text is None:
            self._buffers.pop(path, None)
        else:
            self._buffers[path] = text
        if (program := self._program) is not None and (file := program.files.get(path)) is not None:
            if text is not None or path in self._listed:
                program.apply(file, file.update(self._text(path)))
            else:
                program.remove(file)

    def _text(self, path: str) -> bytes:
        if path in self._buffers:
            return self._buffers[path]
        with open(path, "rb") as stream:
            return from_disk(stream.read())

    def _load(self) -> Program:
        if self._program is None:
            tools = self._tools = find_toolchain(self.sources.at(), None)
            program = self._program = Program(tools.version or Version.V08, Target.host())
            program.is_loose, program.is_complete = True, tools.stdlib is not None
            for root in [*([tools.stdlib.folder] if tools.stdlib else []), *self.folders]:
                for folder, _, names in os.walk(root):
                    for path in (os.path.join(folder, name) for name in sorted(names)):
                        if path.endswith((".c3", ".c3i", ".c3t")):
                            program.add(SourceFile(path, self._text(path), tools.version))
                            program.files[path].is_library = root not in self.folders
                            self._listed.add(path)
        return self._program

    def file(self, path: str) -> SourceFile | None:
        program = self._load()
        if path not in program.files and (path in self._buffers or os.path.isfile(path)):
            program.add(SourceFile(path, self._text(path), self._tools.version))
        return program.files.get(path)

    def program_for(self, path: str) -> Job[Program]:
        yield
        self.file(path)
        return self._load()

    def programs_holding(self, file: SourceFile) -> Job[list[Program]]:
        return [(yield from self.program_for(file.path))]

    def all_files(self) -> Job[list[SourceFile]]:
        yield
        return list(self._load().files.values())
