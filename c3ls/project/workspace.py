"""Turns builds into programs, and keeps them true to the open buffers and the disk.

A job from here must start again after any call that changes the workspace.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial

from c3ls.index.cache import SummaryCache, default_folder
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.config.project_file import Config, Configs
from c3ls.project.config.settings import Settings, SettingSources
from c3ls.project.disk import CONFIG_NAMES, Disk
from c3ls.project.files import Files
from c3ls.project.guess import guess_version
from c3ls.project.helpers import Helpers
from c3ls.project.model import ProjectModel
from c3ls.project.stored_records import StoredRecords
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import Ledger
from c3ls.syntax.version import Version
from c3ls.text.uris import is_inside, path_key

# Programs beyond those of the open files; each has its own tables of the standard library's names.
# A search asks every target, and with fewer than a project has it would load them all each time.
_SPARE_PROGRAMS = 24
log = logging.getLogger(__name__)


@dataclass
class _Loaded:
    build: Build
    program: Program
    is_current: bool = False
    extra_files: frozenset[str] = field(default_factory=frozenset)  # open files that the build does not know of


def is_config(path: str) -> bool:
    return os.path.basename(path) in CONFIG_NAMES


class Workspace:
    def __init__(self, sources: SettingSources, folders: list[str], warn: Callable[[str], None]) -> None:
        """`warn` gets each message for the user once."""
        self.sources = sources
        self.folders = folders
        self.disk = Disk()
        self.is_interactive = False
        self.on_progress: Callable[[int, int], None] = lambda done, total: None
        self.on_program: Callable[[], None] = lambda: None
        self._warn = warn
        self._warned: set[str] = set()
        self._configs = Configs(self.disk)
        self.files = Files(self.disk, SummaryCache(self.cache_folder), self.warn)
        self._loaded: dict[tuple[str, ...], _Loaded] = {}  # the most recently used last
        self._edited: set[str] = set()
        self._helpers = Helpers()
        self.reconfigure()

    @property
    def cache_folder(self) -> str:
        return path_key(self.sources.at().cache_path or default_folder())

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)

    def reconfigure(self) -> None:
        """After a change of the folders, the settings or the project files. Programs are updated on their next use."""
        cache = SummaryCache(self.cache_folder)
        if cache.folder != self.files.cache.folder:
            self.files.cache = cache
        self._configs.forget()
        self.model = ProjectModel(self.disk, self._configs, self.sources, self.folders, self.cache_folder, self.warn)
        self._builds_by_path: dict[str, Build] = {}
        self._planned: dict[tuple[str, ...], Build] = {}

    def set_folders(self, folders: list[str]) -> None:
        """Removing a folder drops every program; those still needed reload from the cache."""
        if not set(self.folders) <= set(folders):
            self._loaded.clear()
            self.files.keep_only(())
            self.disk.forget_structure()
        self.folders = folders
        self.reconfigure()

    def set_buffer(self, path: str, text: bytes | None) -> None:
        """A text of None closes the buffer. Indexing waits for the next request, since more edits may come first."""
        if text is None:
            self.disk.buffers.pop(path, None)
            self._builds_by_path.pop(path, None)
        else:
            self.disk.buffers[path] = text
        if is_config(path):
            self.reconfigure()
        self._edited.add(path)

    def poll_disk(self, reported: Collection[str] = ()) -> bool:
        """Takes in what has changed there, and says whether anything has."""
        changes = self.disk.changes(reported)
        if changes.is_structural:
            self.reconfigure()
        edited = [path for path in changes.sources if path not in self.disk.buffers and self._differs(path)]
        self._edited.update(edited)
        return changes.is_structural or bool(edited)

    def spelling(self, path: str) -> str:
        """The path by which the user knows a file that lies behind a link."""
        return self.disk.spelling(path, self.folders)

    def settings_for(self, path: str) -> Settings:
        build = self._builds_by_path.get(path)
        return build.settings if build else self.model.settings(self.model.root_of(path))

    def configs_in_use(self) -> list[Config]:
        """The project files and manifests of the loaded programs, as they are now."""
        return self.configs_of([loaded.build for loaded in self._loaded.values() if self._is_planned(loaded.build)])

    def configs_of(self, builds: list[Build]) -> list[Config]:
        paths = {build.config.path for build in builds if build.config}
        paths.update(library.manifest.path for build in builds for library in build.libraries if not library.is_archive)
        return [config for path, config in self._configs.current.items() if path in paths]

    def warn_of_toolchain(self, build: Build) -> None:
        for message in filter(None, (*build.toolchain.complaints, build.toolchain.newer_compiler_notice)):
            self.warn(message)

    def config(self, path: str) -> Job[Config | None]:
        """A project file, with the problems that planning its targets finds."""
        if self.model.config_above(path) != path:
            return None
        yield from self.model.targets(path)
        return self._configs.current[path]

    def file(self, path: str) -> SourceFile | None:
        """The file alone, without waiting for the rest of its program to be indexed."""
        self._take_edits()
        for loaded in reversed(self._loaded.values()):
            if loaded.build is self._builds_by_path.get(path) and loaded.is_current and path in loaded.program.files:
                return loaded.program.files[path]
        if is_config(path):
            return None
        build = self._builds_by_path.get(path)
        version = _version_in(build, path) if build else self.model.toolchain(self.model.root_of(path)).version
        return self.files.get(path, version)

    def build_for(self, path: str) -> Job[Build]:
        if path not in self._builds_by_path:
            in_use = [each.build for each in reversed(self._loaded.values()) if self._is_planned(each.build)]
            self._builds_by_path.setdefault(path, (yield from self.model.build_for(path, in_use)))
        return self._builds_by_path[path]

    def may_belong_to(self, path: str, build: Build) -> bool:
        """False if another build is known to be the file's own."""
        return self._builds_by_path.get(path, build) is build

    def program_for(self, path: str) -> Job[Program]:
        """The program that holds the file. A file that cannot be read is missing from it."""
        build = yield from self.build_for(path)
        return (yield from self.program_of(build, path))

    def program_of(self, build: Build, extra_file: str | None = None) -> Job[Program]:
        self._take_edits()
        extra_files = {extra_file} if extra_file else set()
        for path in list(self.disk.buffers):
            if path not in build.files and not is_config(path) and (yield from self._is_extra_file(path, build)):
                extra_files.add(path)
        wanted = frozenset(path for path in extra_files if path not in build.files and not is_config(path))
        loaded = self._loaded.get(build.key)
        if loaded is None or not loaded.is_current or loaded.build is not build or loaded.extra_files != wanted:
            loaded = yield from self._load(build, wanted)
        self._loaded[build.key] = self._loaded.pop(build.key, loaded)
        return loaded.program

    def loaded_programs(self) -> list[tuple[Build, Program]]:
        """Those that are up to date once they have taken the edits, the most recently used first."""
        self._take_edits()
        current = (each for each in reversed(self._loaded.values()) if each.is_current)
        return [(each.build, each.program) for each in current if self._is_planned(each.build)]

    def stored_records(self, build: Build) -> StoredRecords:
        return StoredRecords(self.cache_folder, build)

    def programs_holding(self, file: SourceFile) -> Job[list[Program]]:
        builds = yield from self.all_builds()
        programs = []
        for build in builds:
            if (file.host.file if file.host else file).path in build.files:
                programs.append((yield from self.program_of(build)))
        return [program for program in programs if program.files.get(file.path) is file]

    def all_files(self) -> Job[list[SourceFile]]:
        self._take_edits()
        found: dict[str, SourceFile] = {}
        for build in (yield from self.all_builds()):
            found = (yield from self._read_files(build, ())) | found
        for loaded in self._loaded.values():
            if loaded.is_current and self._is_planned(loaded.build):
                found |= loaded.program.files
        return list(found.values())

    def all_builds(self) -> Job[list[Build]]:
        builds = yield from self.model.all_builds()
        for path in list(self.disk.buffers):
            if not is_config(path):
                builds.append((yield from self.build_for(path)))
        return list(dict.fromkeys(builds or [(yield from self.model.default_build())]))

    def _is_planned(self, build: Build) -> bool:
        return self._planned.get(build.key) is build

    def _is_extra_file(self, path: str, build: Build) -> Job[bool]:
        if build.lists(path):
            return True
        return build.is_loose and (yield from self.build_for(path)) is build

    def _differs(self, path: str) -> bool:
        loaded = self.files.loaded(path)
        if reason := self.files.unreadable.get(path):
            return self.files.read(path) is not None or self.files.unreadable[path] != reason
        return bool(loaded) and self.files.read(path) != loaded[0].text

    def _take_edits(self) -> None:
        while self._edited:
            path = self._edited.pop()
            was_unreadable = self.files.unreadable.pop(path, None)
            files = self.files.loaded(path)
            if not files and not was_unreadable:
                continue
            text = self.files.read(path)
            if text is None or was_unreadable:
                self.files.drop(path)
                for loaded in self._loaded.values():
                    loaded.is_current &= not (was_unreadable or path in loaded.program.files)
                continue
            for file in files:
                if file.text != text:
                    self._update(file, text)

    def _update(self, file: SourceFile, text: bytes) -> None:
        holders = [loaded for loaded in self._loaded.values() if loaded.program.files.get(file.path) is file]
        had_includes = _has_includes(file)
        try:
            change = file.update(text)
            for loaded in holders:
                loaded.program.apply(file, change)
                if change.sections_changed and (
                    had_includes or _has_includes(file) or loaded.build.is_standalone_library
                ):
                    loaded.is_current = False
            # An item and its symbols are a cycle, which only a rare full collection would free.
            for item in change.removed:
                item.symbols = []
        except Exception:
            if os.environ.get("C3LS_STRICT"):
                raise
            log.exception("An edit of %s failed, so its programs are built afresh", file.path)
            self.files.drop(file.path)
            for loaded in holders:
                del self._loaded[loaded.build.key]

    def _read_files(self, build: Build, extra_files: Collection[str]) -> Job[dict[str, SourceFile]]:
        versions = {path: _version_in(build, path) for path in (*build.files, *sorted(extra_files))}
        missing = [path for path, version in versions.items() if not self.files.has(path, version)]
        self._helpers.start(self.files.cache, missing, build.toolchain.version)
        for done, path in enumerate(missing):
            self.on_progress(done, len(missing))
            yield from self.files.loading(path, versions[path])
            yield
        if missing:
            self._helpers.stop()
            self.on_progress(len(missing), len(missing))
        files = {path: file for path, version in versions.items() if (file := self.files.get(path, version))}
        for path, file in files.items():
            file.is_library = build.files.get(path, False)
        return files

    def _load(self, build: Build, extra_files: frozenset[str]) -> Job[_Loaded]:
        listed = yield from self._read_files(build, extra_files)
        hosts, files, is_complete = self.files.with_includes(listed)
        own = (file.text for file in files.values() if not file.is_library)
        version = build.toolchain.version or guess_version(own)
        loaded = self._loaded.get(build.key)
        if loaded is None or (loaded.program.version, loaded.program.target) != (version, build.target):
            loaded = self._loaded[build.key] = _Loaded(build, Program(version, build.target))
            loaded.program.attached(Ledger).source = self.stored_records(build).read
        program, loaded.is_current = loaded.program, False
        for path, host in hosts.items():
            if files[path].host is not host:
                for other in self._loaded.values():
                    if other.program.files.get(path) is files[path]:
                        other.program.remove(files[path])
                        other.is_current = False
                files[path].set_host(host)
        for file in [file for path, file in program.files.items() if files.get(path) is not file]:
            program.remove(file)
        for path, file in files.items():
            if path not in program.files:
                program.add(file)
                yield
        # A file that has just been deleted is not a missing input.
        is_complete &= not build.missing_inputs and all(
            path in files or not os.path.exists(path) for path in build.files
        )
        is_complete &= not (build.is_standalone_library and _imports_unlisted_library(program))
        facts = is_complete, build.is_loose, build.is_only_executable, build.settings.levels.has_lints
        if (program.is_complete, program.is_loose, program.is_executable, program.is_linted) != facts:
            program.is_complete, program.is_loose, program.is_executable, program.is_linted = facts
            program.forget_all()
        program.is_interactive = self.is_interactive
        program.outside_texts = partial(self.texts_beside, build)
        loaded.build, loaded.extra_files, loaded.is_current = build, extra_files, True
        self._planned[build.key] = build
        log.info("Loaded %s: %d files of C3 %s", " ".join(build.key), len(files), version.label)
        self._evict(build)
        self.warn_of_toolchain(build)
        self.on_program()
        return loaded

    def texts_beside(self, build: Build) -> Iterator[bytes]:
        if build.config is not None:
            yield build.config.text
            others = (each for each in self.model.known_builds() if each.root == build.root)
            for path in {path for each in others for path in each.own_files} - build.files.keys():
                yield self.files.read(path) or b""

    def _evict(self, newest: Build) -> None:
        needed = {
            newest.key,
            *(self._builds_by_path[path].key for path in self.disk.buffers if path in self._builds_by_path),
        }
        spare = [key for key in self._loaded if key not in needed][:-_SPARE_PROGRAMS]
        for key in spare:
            self._loaded.pop(key).program.forget_all()
            self._planned.pop(key, None)
        if spare:
            held = {path for loaded in self._loaded.values() for path in loaded.program.files}
            self.files.keep_only(held.union(self.disk.buffers, *(build.files for build in self.model.known_builds())))


def _has_includes(file: SourceFile) -> bool:
    return any(section.includes for section in file.sections)


def _imports_unlisted_library(program: Program) -> bool:
    """Many libraries leave it to their users to list the libraries that they build on."""
    families = {module.partition("::")[0] for module in program.modules}
    sections = (section for file in program.files.values() for section in file.sections)
    return any(line.name.partition("::")[0] not in families for section in sections for line in section.imports)


def _version_in(build: Build, path: str) -> Version | None:
    """A standard library of another version than the project's is still read in its own."""
    stdlib = build.toolchain.stdlib
    if stdlib and not build.toolchain.has_matching_stdlib and is_inside(path, stdlib.folder):
        return stdlib.version
    return build.toolchain.version
