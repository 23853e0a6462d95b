"""One set of files that are compiled together, and how a project's target becomes one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from c3ls.jobs import Job
from c3ls.project.config import Config, Entry, Options
from c3ls.project.disk import SOURCE_SUFFIXES, Disk
from c3ls.project.libraries import Libraries, Library
from c3ls.project.scan import WORKSPACE_LIMITS, Pattern, expand
from c3ls.project.settings import Settings
from c3ls.project.toolchain import Toolchain
from c3ls.semantics.target import Target
from c3ls.text.codes import Code
from c3ls.text.uris import is_inside, path_key

MISSING_STDLIB = "the standard library is missing or of another version"


@dataclass(eq=False)
class Build:
    key: tuple[str, ...]  # identifies the build when the project model is rebuilt
    root: str | None
    settings: Settings
    toolchain: Toolchain
    target: Target
    config: Config | None = None
    name: str | None = None  # of the target in the config
    options: Options = field(default_factory=Options)
    libraries: list[Library] = field(default_factory=list)
    # Each path, and whether it belongs to a library that is not the user's.
    files: dict[str, bool] = field(default_factory=dict)
    patterns: list[Pattern] = field(default_factory=list)
    # What we cannot read, each as a reason why the build may declare names that we do not know.
    missing_inputs: list[str] = field(default_factory=list)
    is_loose: bool = False

    def lists(self, path: str) -> bool:
        return self.files.get(path) is False or any(pattern.matches(path) for pattern in self.patterns)

    @property
    def own_files(self) -> list[str]:
        return [path for path, is_library in self.files.items() if not is_library]

    @property
    def is_standalone_library(self) -> bool:
        return self.config is not None and self.config.is_manifest

    @property
    def is_marked_for_editors(self) -> bool:
        return "LSP_TARGET" in (self.target.features or ())

    def with_loose_files(self, label: str, paths: Iterable[str]) -> Build:
        """A copy with more files, which no project file lists."""
        files = dict.fromkeys(paths, False) | self.files
        return replace(self, key=(*self.key, label), files=files, is_loose=True)


class Planner:
    def __init__(self, disk: Disk, libraries: Libraries, folders: list[str], warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._disk = disk
        self._libraries = libraries
        self._folders = folders

    def bare(self, key: tuple[str, ...], root: str | None, settings: Settings, toolchain: Toolchain) -> Job[Build]:
        """A build for loose files, which so far holds only the standard library."""
        target = Target.named(settings.platform) if settings.platform else Target.host()
        build = Build(key, root, settings, toolchain, target, is_loose=True)
        yield from self._add_stdlib(build)
        return build

    def targets(self, config: Config, settings: Settings, toolchain: Toolchain) -> Job[list[Build]]:
        """A build for each target, the preferred one first."""
        builds = []
        for name in _platforms_of(config, settings) if config.is_manifest else list(config.targets) or [""]:
            builds.append((yield from self._target(config, name, settings, toolchain)))
        return sorted(
            builds,
            key=lambda build: (
                build.name != settings.target,
                not build.is_marked_for_editors,
                build.options.kind == "prepare",
            ),
        )

    def _target(self, config: Config, name: str, settings: Settings, toolchain: Toolchain) -> Job[Build]:
        options = self._with_template(config, name)
        target = _platform(config, name, options, settings)
        build = Build((config.path, name), config.folder, settings, toolchain, target, config, name or None, options)
        if options.uses_stdlib:
            yield from self._add_stdlib(build)
        if options.scripts:
            build.missing_inputs.append("'exec' scripts may write sources")
        found = self._libraries.resolve(config, options.dependencies, _search_folders(config, options), target.name)
        build.missing_inputs += [f"the library '{each}' is missing" for each in found.missing]
        for library in found.libraries.values():
            # A library that is itself a workspace folder is the user's own.
            is_own = any(is_inside(folder, library.origin) for folder in self._folders)
            yield from self.add_library(build, library, is_library=not is_own)
        if config.is_manifest and not options.sources:
            build.patterns.append(Pattern(config.folder, is_flat=True))
        for entry in (*options.sources, *options.test_sources):
            build.patterns.append(pattern := Pattern.parse(config.folder, entry.text))
            self._check_source(config, entry, pattern, is_needed=entry in options.sources and not options.scripts)
        for pattern in build.patterns:
            yield from self._add(build, pattern, is_library=False)
        return build

    def add_library(self, build: Build, library: Library, *, is_library: bool) -> Job[None]:
        build.libraries.append(library)
        folder, options = library.manifest.folder, library.manifest.options(build.target.name)
        if options.scripts:
            build.missing_inputs.append(f"'exec' scripts of '{library.manifest.provides}' may write sources")
        for entry in [each.text for each in options.sources] or ["*"]:
            yield from self._add(build, Pattern.parse(folder, entry), is_library=is_library)

    def _add_stdlib(self, build: Build) -> Job[None]:
        stdlib = build.toolchain.stdlib
        if not build.toolchain.has_matching_stdlib:
            build.missing_inputs.append(MISSING_STDLIB)
        if stdlib is not None:
            is_own = any(
                is_inside(folder, stdlib.folder) or os.path.join(folder, "lib") == stdlib.folder
                for folder in self._folders
            )
            yield from self._add(build, Pattern.parse(stdlib.folder, "std"), is_library=not is_own)

    def _add(self, build: Build, pattern: Pattern, *, is_library: bool) -> Job[None]:
        scan = yield from expand(self._disk, pattern)
        if scan.is_cut:
            limits = f"{WORKSPACE_LIMITS.files:,} sources or {WORKSPACE_LIMITS.folders:,} folders"
            build.missing_inputs.append(f"{pattern.path} holds more than {limits}")
            self._warn(f"{build.missing_inputs[-1]}, so the rest is left out.")
        for path in scan.sources:
            build.files.setdefault(path, is_library)

    def _check_source(self, config: Config, entry: Entry, pattern: Pattern, *, is_needed: bool) -> None:
        if entry.path != config.path or entry.text.endswith((".o", ".obj")):
            return
        if "*" in pattern.path.removeprefix(config.folder):
            config.report(entry, "c3c knows only the wildcards 'folder/*' and 'folder/**'", Code.MISSING_SOURCE)
        elif not self._disk.exists(pattern.path):
            config.report(entry, f"'{entry.text}' does not exist", Code.MISSING_SOURCE, is_error=is_needed)
        elif os.path.isfile(pattern.path) and not pattern.path.endswith(SOURCE_SUFFIXES):
            config.report(entry, f"'{entry.text}' is no C3 source file", Code.MISSING_SOURCE)

    def _with_template(self, config: Config, name: str) -> Options:
        options = config.options(name)
        if (reference := options.template) is None or config.is_manifest:
            return options
        provider, _, template = reference.text.partition("/")
        wanted = [entry for entry in options.dependencies if entry.text == provider]
        found = self._libraries.resolve(config, wanted, _search_folders(config, options), None)
        library = found.libraries.get(provider)
        if library is None or template not in library.manifest.templates:
            config.report(reference, f"no library in 'dependencies' has the template '{reference.text}'")
            return options
        return config.options(name, library.manifest.layer(config.shared, library.manifest.templates[template]))


def _search_folders(config: Config, options: Options) -> list[str]:
    """A library on its own looks beside itself too."""
    usual = ["..", ".", "lib"] if config.is_manifest else ["."]
    entries = [entry.text for entry in options.search_paths] or usual
    return [path_key(os.path.join(config.folder, entry)) for entry in entries]


def _platforms_of(manifest: Config, settings: Settings) -> list[str]:
    """One platform for each distinct list of sources, the chosen platform first."""
    chosen = settings.platform or Target.host().name
    by_sources: dict[tuple[str, ...], str] = {}
    for name in sorted(manifest.targets, key=lambda each: each != chosen) or [chosen]:
        by_sources.setdefault(tuple(entry.text for entry in manifest.options(name).sources), name)
    return list(by_sources.values())


def _platform(config: Config, name: str, options: Options, settings: Settings) -> Target:
    features = None if config.is_manifest else frozenset(entry.text for entry in options.features)
    wanted = name if config.is_manifest else settings.platform or (options.platform and options.platform.text)
    try:
        return Target.named(wanted, features) if wanted else Target.host(features)
    except ValueError as error:
        if options.platform and options.platform.path == config.path:
            config.report(options.platform, str(error), is_error=False)
        return Target.host(features)
