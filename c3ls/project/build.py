"""One set of files that are compiled together, and how a project's target becomes one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from c3ls.jobs import Job
from c3ls.project.compiler.toolchain import Toolchain
from c3ls.project.config.build_options import build_options
from c3ls.project.config.project_file import Config, Entry, Options
from c3ls.project.config.settings import Settings
from c3ls.project.config.variables import is_unset, with_variables
from c3ls.project.disk import MANIFEST_NAME, SOURCE_SUFFIXES, Disk
from c3ls.project.libraries.lookup import Libraries, Library, library_name
from c3ls.project.scan import WORKSPACE_LIMITS, Pattern, expand
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version
from c3ls.text.codes import Code
from c3ls.text.uris import is_inside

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
    # The folder that c3c compiles as the standard library, and the files in it.
    stdlib_folder: str | None = None
    stdlib_files: frozenset[str] = frozenset()
    test_files: set[str] = field(default_factory=set)  # those that only `test-sources` lists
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
    def is_only_executable(self) -> bool:
        """Whether the project makes nothing but programs, so that no other code could use its sources."""
        config = self.config
        if config is None or config.is_manifest or os.path.exists(os.path.join(config.folder, MANIFEST_NAME)):
            return False
        kinds = {config.options(name).kind for name in config.targets}
        return "executable" in kinds and kinds <= {"executable", "test", "benchmark", "prepare"}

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
        target = (Target.named(settings.platform) if settings.platform else Target.host()).assuming_no_features()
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
        unset: list[str] = []
        options = self._with_template(config, name, toolchain.version, unset)
        target = replace(_platform(config, name, options, settings), options=build_options(dict(options.switches)))
        build = Build((config.path, name), config.folder, settings, toolchain, target, config, name or None, options)
        build.missing_inputs += [f"the environment variable {each} is not set" for each in dict.fromkeys(unset)]
        if options.uses_stdlib:
            yield from self._add_stdlib(build)
        if options.scripts:
            build.missing_inputs.append("'exec' scripts may write sources")
        folders = _search_folders(self._disk, config, options)
        found = self._libraries.resolve(config, options.dependencies, folders, target.name, toolchain.version)
        # A missing library has the better finding, and often the same cause.
        if not config.is_manifest and not found.missing:
            self._check_search_paths(config, options, folders)
        build.missing_inputs += [f"the library '{each}' is missing" for each in found.missing]
        for library in found.libraries.values():
            # A library that is itself a workspace folder is the user's own.
            is_own = any(is_inside(folder, library.origin) for folder in self._folders)
            yield from self.add_library(build, library, is_library=not is_own)
        if config.is_manifest and not options.sources:
            build.patterns.append(Pattern(config.folder, is_flat=True))
        build.patterns += [self._pattern(config, each, is_needed=not options.scripts) for each in options.sources]
        for pattern in build.patterns:
            yield from self._add(build, pattern, is_library=False)
        without_tests = set(build.files)
        for entry in options.test_sources:
            build.patterns.append(pattern := self._pattern(config, entry, is_needed=False))
            yield from self._add(build, pattern, is_library=False)
        build.test_files = build.files.keys() - without_tests
        return build

    def _check_search_paths(self, config: Config, options: Options, folders: list[str]) -> None:
        """c3c reads the manifest of every library there, used or not."""
        for entry, folder in zip(options.search_paths or [Entry(".", config.path, 0, 1)], folders, strict=True):
            if entry.path != config.path or is_unset(config, entry):
                continue
            if not self._disk.exists(folder):
                message = f"the folder '{entry.text}' does not exist, which stops c3c everywhere but on Windows"
                config.report(entry, message, is_error=False)
            for reason in self._libraries.broken_in(folder):
                config.report(entry, f"c3c stops at a broken library here, even an unused one: {reason}")

    def add_library(self, build: Build, library: Library, *, is_library: bool) -> Job[None]:
        build.libraries.append(library)
        folder, options = library.manifest.folder, library.manifest.options(build.target.name)
        if options.scripts:
            build.missing_inputs.append(f"'exec' scripts of '{library.manifest.provides}' may write sources")
        for entry in [each.text for each in options.sources] or ["*"]:
            yield from self._add(build, Pattern.parse(self._disk, folder, entry), is_library=is_library)

    def _add_stdlib(self, build: Build) -> Job[None]:
        stdlib = build.toolchain.stdlib
        if not build.toolchain.has_matching_stdlib:
            build.missing_inputs.append(MISSING_STDLIB)
        if stdlib is not None:
            is_own = any(
                is_inside(folder, stdlib.folder) or os.path.join(folder, "lib") == stdlib.folder
                for folder in self._folders
            )
            build.stdlib_folder = self._compiled_folder(build, stdlib.folder)
            yield from self._add(build, Pattern.parse(self._disk, build.stdlib_folder, ""), is_library=not is_own)
            build.stdlib_files = frozenset(build.files)

    def _compiled_folder(self, build: Build, folder: str) -> str:
        """c3c compiles the whole folder that holds `std`. One that holds the user's code too stands for `std` alone."""
        std, listing = os.path.join(folder, "std"), self._disk.listing(folder)
        roots = filter(None, (build.root, *self._folders))
        holds_project = any(is_inside(root, folder) and not is_inside(root, std) for root in roots)
        return std if holds_project or listing.libraries or listing.marks else folder

    def _add(self, build: Build, pattern: Pattern, *, is_library: bool) -> Job[None]:
        scan = yield from expand(self._disk, pattern)
        if scan.is_cut:
            limits = f"{WORKSPACE_LIMITS.files:,} sources or {WORKSPACE_LIMITS.folders:,} folders"
            build.missing_inputs.append(f"{pattern.path} holds more than {limits}")
            self._warn(f"{build.missing_inputs[-1]}, so the rest is left out.")
        for path in scan.sources:
            build.files.setdefault(path, is_library)

    def _pattern(self, config: Config, entry: Entry, *, is_needed: bool) -> Pattern:
        """Reports an entry that leads to no source."""
        pattern = Pattern.parse(self._disk, config.folder, entry.text)
        is_code = not entry.text.endswith((".o", ".obj", ".ll", ".bc"))
        if entry.path != config.path or not is_code or is_unset(config, entry):
            return pattern
        if "*" in pattern.path.removeprefix(config.folder):
            config.report(entry, "c3c knows only the wildcards 'folder/*' and 'folder/**'", Code.MISSING_SOURCE)
        elif not self._disk.exists(pattern.path):
            config.report(entry, f"'{entry.text}' does not exist", Code.MISSING_SOURCE, is_error=is_needed)
        elif os.path.isfile(pattern.path) and not pattern.path.endswith(SOURCE_SUFFIXES):
            config.report(entry, f"'{entry.text}' is no C3 source file", Code.MISSING_SOURCE)
        return pattern

    def _with_template(self, config: Config, name: str, version: Version | None, unset: list[str]) -> Options:
        options = with_variables(config, config.options(name), version, unset)
        if (reference := options.template) is None or config.is_manifest:
            return options
        provider, _, template = reference.text.partition("/")
        wanted = [entry for entry in options.dependencies if library_name(entry.text) == provider]
        found = self._libraries.resolve(config, wanted, _search_folders(self._disk, config, options), None, version)
        library = found.libraries.get(provider)
        if library is None or template not in library.manifest.templates:
            config.report(reference, f"no library in 'dependencies' has the template '{reference.text}'")
            return options
        options = config.options(name, library.manifest.layer(config.shared, library.manifest.templates[template]))
        return with_variables(config, options, version, unset)


def _search_folders(disk: Disk, config: Config, options: Options) -> list[str]:
    """A library on its own looks beside itself too."""
    usual = ["..", ".", "lib"] if config.is_manifest else ["."]
    entries = [entry.text for entry in options.search_paths] or usual
    return [disk.resolve(os.path.join(config.folder, entry)) for entry in entries]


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
    except ValueError:  # the validation reports it
        return Target.host(features)
