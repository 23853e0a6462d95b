"""Decides which build each file belongs to.

A change of the folders, settings or project files needs a new model."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace

from c3ls.jobs import Job
from c3ls.project.build import Build, Planner
from c3ls.project.compiler.toolchain import Toolchain, find_toolchain, is_stdlib, stdlib_at, toolchain_inputs
from c3ls.project.config.jsonc import JsonError, parse
from c3ls.project.config.project_file import Config, Configs, config_in
from c3ls.project.config.settings import Overrides, Settings, SettingSources, read_project_options
from c3ls.project.config.validation import validate
from c3ls.project.disk import MANIFEST_NAME, OPTIONS_NAME, SOURCE_SUFFIXES, Disk
from c3ls.project.libraries.lookup import Libraries
from c3ls.project.scan import SINGLE_FILE_LIMITS, WORKSPACE_LIMITS, Limits, Scan, discover
from c3ls.text.codes import CODES, why_unknown
from c3ls.text.uris import ancestors, is_inside, is_on_disk


class ProjectModel:
    def __init__(
        self,
        disk: Disk,
        configs: Configs,
        sources: SettingSources,
        folders: list[str],
        cache_folder: str,
        warn: Callable[[str], None],
    ) -> None:
        self._disk = disk
        self._configs = configs
        self._sources = sources
        self._folders = folders
        self._warn = warn
        self._libraries = Libraries(disk, configs, cache_folder)
        self._planner = Planner(disk, self._libraries, folders, warn)
        self._settings: dict[str | None, Settings] = {}
        self._toolchains: dict[str | None, Toolchain] = {}
        self._scans: dict[str, Scan] = {}
        self._targets: dict[str, list[Build]] = {}
        self._others: dict[tuple[str, ...], Build] = {}

    def config_above(self, path: str) -> str | None:
        found = (config_in(self._disk, folder) for folder in ancestors(path)) if is_on_disk(path) else ()
        return next(filter(None, found), None)

    def config_over(self, folder: str) -> str | None:
        """The project file in the folder itself, or else the nearest one above it."""
        return config_in(self._disk, folder) or self.config_above(folder)

    def root_of(self, path: str) -> str | None:
        """The folder of its project, or else its workspace folder."""
        if config := self.config_above(path):
            return os.path.dirname(config)
        return self._folder_of(path) if is_on_disk(path) else next(iter(self._folders), None)

    def settings(self, root: str | None) -> Settings:
        if root not in self._settings:
            self._settings[root] = self._sources.at(root or "", self._project_options(root) if root else None)
            for code in sorted(self._settings[root].diagnostics_disabled - CODES.keys() - {""}):
                self._warn(f"In the setting diagnostics.disabled, {why_unknown(code)}")
        return self._settings[root]

    def toolchain(self, root: str | None) -> Toolchain:
        if root not in self._toolchains:
            base = root and (self._folder_of(root) or root)
            toolchain = self._toolchains[root] = find_toolchain(self.settings(root), base)
            for path in toolchain_inputs(toolchain, self.settings(root), base):
                self._disk.track(path)
        return self._toolchains[root]

    def build_for(self, path: str, in_use: list[Build]) -> Job[Build]:
        """A build that compiles the file, or else one made for it. Of several, one that is `in_use` is preferred."""
        if not is_on_disk(path):
            base = yield from self.default_build()
            return base.with_loose_files(path, [path])
        config = self.config_above(path)
        targets = (yield from self.targets(config)) if config else []
        listing = next((build for build in targets if build.lists(path)), None)
        if listing and listing.config and not listing.config.is_manifest:
            return listing
        # A dependency, the standard library, or a source that a project elsewhere lists.
        for build in in_use:
            if build.files.get(path) or (path in build.files and not build.is_loose and not listing):
                return build
        for build in (yield from self.project_builds()):
            if path in build.files and (build.files[path] or not listing):
                return build
        if listing:
            return listing
        if stdlib := self._stdlib_above(path):
            base = yield from self.default_build()
            return base if path in base.files else (yield from self._stdlib_build(stdlib))
        if config:
            return (yield from self._unlisted(config, targets))
        return (yield from self._loose_around(path))

    def default_build(self) -> Job[Build]:
        """The preferred build of the first workspace folder."""
        if not self._folders:
            return (yield from self._loose(None, Scan()))
        folder = self._folders[0]
        if config := self.config_over(folder):
            targets = yield from self.targets(config)
            return targets[0] if targets else (yield from self._unlisted(config, targets))
        scan = yield from self._scan(folder)
        return (yield from self._loose(folder, Scan(is_cut=True) if scan.is_cut else scan))

    def project_builds(self) -> Job[list[Build]]:
        """The targets of all projects and libraries in the workspace folders."""
        builds = []
        for config in (yield from self._all_configs()):
            builds += yield from self.targets(config)
        return builds

    def all_builds(self) -> Job[list[Build]]:
        """The project builds, and one for the loose files of each workspace folder."""
        builds = yield from self.project_builds()
        for config in (yield from self._all_configs()):
            if not self._targets[config]:
                builds.append((yield from self._unlisted(config, [])))
        for folder in self._folders:
            scan = yield from self._scan(folder)
            if scan.sources and not scan.is_cut and not self.config_over(folder):
                builds.append((yield from self._loose(folder, scan)))
        return builds

    def known_builds(self) -> list[Build]:
        """The builds in the workspace folders that have been planned so far."""
        builds = [*self._others.values(), *(build for targets in self._targets.values() for build in targets)]
        return [build for build in builds if build.root and self._folder_of(build.root)]

    def targets(self, path: str) -> Job[list[Build]]:
        """There are none if the file at `path` has never been readable."""
        if path not in self._targets:
            config, builds = self._configs.get(path), []
            if config.is_readable:
                settings = self.settings(config.folder)
                builds = yield from self._planner.targets(config, settings, self.toolchain(config.folder))
                self._check_target_setting(config, settings)
            if self._is_vendored(config):
                builds = [replace(build, files=dict.fromkeys(build.files, True)) for build in builds]
            else:
                validate(config, self.toolchain(config.folder).version)
            self._targets.setdefault(path, builds)
        return self._targets[path]

    def _is_vendored(self, config: Config) -> bool:
        """An unpacked library, or one that lies in a project's folder, whether or not a target uses it."""
        if is_inside(config.path, self._libraries.unpacked_folder):
            return True
        is_opened = any(is_inside(folder, config.folder) for folder in self._folders)
        return config.folder.endswith(".c3l") and not is_opened and self.config_above(config.folder) is not None

    def _check_target_setting(self, config: Config, settings: Settings) -> None:
        is_checked = settings.target and config.folder in self._folders and not config.is_manifest
        if is_checked and settings.target not in config.targets:
            self._warn(f"{config.path} has no target '{settings.target}'; it has {', '.join(config.targets)}.")

    def _all_configs(self) -> Job[list[str]]:
        found = list(filter(None, map(self.config_over, self._folders)))
        waiting = list(self._folders)
        for folder in waiting:
            scan = yield from self._scan(folder)
            fresh = [config for config in scan.configs if config not in found]
            found += fresh
            waiting += [] if scan.is_cut else map(os.path.dirname, fresh)
        return list(dict.fromkeys(found))

    def _folder_of(self, path: str) -> str | None:
        return max((folder for folder in self._folders if is_inside(path, folder)), key=len, default=None)

    def _project_options(self, root: str) -> Overrides:
        for folder in filter(None, (root, self._folder_of(root))):
            if (text := self._disk.config(path := os.path.join(folder, OPTIONS_NAME))) is None:
                continue
            try:
                found, complaints = read_project_options(parse(text).plain(), folder)
            except JsonError as error:
                line = text.count(b"\n", 0, error.start) + 1
                found, complaints = {}, [f"Line {line} cannot be read: {error}."]
            for complaint in complaints:
                self._warn(f"{path}: {complaint}")
            return found
        return {}

    def _scan(self, root: str, limits: Limits = WORKSPACE_LIMITS) -> Job[Scan]:
        if root not in self._scans:
            scan = self._scans[root] = yield from discover(self._disk, root, limits)
            if scan.is_cut and root in self._folders and not self.config_over(root):
                self._warn(
                    f"{root} holds more than {limits.folders:,} folders or {limits.files:,} C3 files, so only projects "
                    "and the folders of open files are indexed. Open a smaller folder, or add a project.json."
                )
        return self._scans[root]

    def _stdlib_above(self, path: str) -> str | None:
        chosen = (self.toolchain(root).stdlib for root in (self.root_of(path), *self._folders[:1]))
        known = [stdlib.folder for stdlib in chosen if stdlib]
        parents = (os.path.dirname(folder) for folder in ancestors(path) if os.path.basename(folder) == "std")
        return next((parent for parent in parents if parent in known or is_stdlib(parent)), None)

    def _stdlib_build(self, folder: str) -> Job[Build]:
        key = ("stdlib", folder)
        if key not in self._others:
            stdlib = stdlib_at(folder, "the open file")
            toolchain = Toolchain(None, stdlib, stdlib.version)
            self._others.setdefault(key, (yield from self._planner.bare(key, folder, self.settings(None), toolchain)))
        return self._others[key]

    def _unlisted(self, path: str, targets: list[Build]) -> Job[Build]:
        """The files in a project's folder that no target lists, beside the preferred target."""
        key = ("unlisted", path)
        if key not in self._others:
            config = self._configs.get(path)
            scan = yield from self._scan(config.folder)
            if targets:
                unlisted = [each for each in scan.sources if not any(each in build.files for build in targets)]
                build = targets[0].with_loose_files("unlisted", [] if scan.is_cut else unlisted)
            else:
                build = yield from self._loose(config.folder, Scan(is_cut=True) if scan.is_cut else scan)
                build = replace(build, config=config, missing_inputs=[*build.missing_inputs, f"{path} cannot be read"])
            self._others.setdefault(key, build)
        return self._others[key]

    def _loose_around(self, path: str) -> Job[Build]:
        if folder := self._folder_of(self._disk.spelling(path, self._folders)):
            scan = yield from self._scan(folder)
            # A file in a folder that the scan leaves out, such as `build`, gets one of its own.
            is_left_out = path not in scan.sources and path.endswith(SOURCE_SUFFIXES) and os.path.exists(path)
            if not (scan.is_cut or is_left_out):
                return (yield from self._loose(folder, scan))
        folder = os.path.dirname(path)
        scan = yield from self._scan(folder, SINGLE_FILE_LIMITS)
        if scan.is_cut:
            scan = Scan(list(self._disk.listing(folder).sources[: SINGLE_FILE_LIMITS.files]))
        return (yield from self._loose(folder, scan))

    def _loose(self, folder: str | None, scan: Scan) -> Job[Build]:
        key = ("cut" if scan.is_cut else "loose", folder or "")
        if key not in self._others:
            root = folder and (folder if config_in(self._disk, folder) else self._folder_of(folder) or folder)
            build = yield from self._planner.bare(key, folder, self.settings(root), self.toolchain(root))
            manifests = [os.path.dirname(each) for each in scan.configs if os.path.basename(each) == MANIFEST_NAME]
            for origin in (*manifests, *scan.archives):
                if library := self._libraries.open(origin):
                    yield from self._planner.add_library(build, library, is_library=library.is_archive)
                else:
                    build.missing_inputs.append(self._libraries.refusals[origin])
                    self._warn(f"{self._libraries.refusals[origin]}.")
            for path in scan.sources:
                build.files.setdefault(path, False)
            # Another job may have planned it meanwhile, and two builds of one key would reload their program in turns.
            self._others.setdefault(key, build)
        return self._others[key]
