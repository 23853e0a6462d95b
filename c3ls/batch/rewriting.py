"""Plans an upgrade or a run of fixes for all the code in a folder. The commands and the server carry it out."""

import os
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import partial

from c3ls.ide.upgrade.fault_types import dissolve_fault_types
from c3ls.ide.upgrade.origin import origin_of
from c3ls.ide.upgrade.overlay import Note, Overlay
from c3ls.ide.upgrade.safe_fixes import apply_fixes
from c3ls.ide.upgrade.steps import upgrade
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.config.project_file import config_in
from c3ls.project.config.upgrading import upgraded_config
from c3ls.project.disk import OPTIONS_NAME
from c3ls.project.scan import WORKSPACE_LIMITS, discover
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.syntax.differences import Difference
from c3ls.syntax.problems import syntax_problems
from c3ls.syntax.version import Version
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Safety, Severity
from c3ls.text.uris import is_inside

Progress = Callable[[str, int, int], None]


class CannotRewrite(Exception):
    """The message says why, and what to do."""


@dataclass
class Plan:
    root: str
    target: Version
    sources: list[str]  # all that were looked at
    configs: list[str]
    texts: dict[str, tuple[bytes, bytes]] = field(default_factory=dict)  # before and after, where they differ
    notes: list[Note] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    summary: str = ""

    @property
    def file_count(self) -> int:
        return len({*self.sources, *self.texts})


def plan_upgrade(
    workspace: Workspace, folder: str, origin: Version | None, target: Version | None, progress: Progress
) -> Job[Plan]:
    """Without a target, for the installed release, even if `c3lsp.json` names the old one."""
    project = _Project(private_workspace(workspace, lang_version=target), folder, progress)
    overlay = yield from project.open(with_libraries=True)
    if project.toolchain_complaint:
        raise CannotRewrite(project.toolchain_complaint)
    version = overlay.program.version
    project.begin("Reading")
    is_told = origin is not None
    origin = origin or (yield from origin_of(overlay))
    if origin.first > version.last:
        raise CannotRewrite(f"C3 {origin.label} is newer than C3 {version.label}, and c3ls does not downgrade.")
    notes = yield from upgrade(overlay, origin, project.begin)
    plan = project.plan(f"From C3 {origin.label}{'' if is_told else ', as the code reads,'} to C3 {version.label}.")
    if not is_told and origin.minor == version.minor:
        plan.summary = f"The code reads as C3 {origin.label} already. If it is older, name its release with --from."
    plan.notes = notes
    for path in (*plan.configs, os.path.join(plan.root, OPTIONS_NAME)):
        if (text := project.workspace.disk.config(path)) and (new := upgraded_config(path, text, version)) != text:
            plan.texts[path] = text, new
    plan.warnings += yield from project.outdated_libraries()
    return plan


def plan_fixes(
    workspace: Workspace, folder: str, codes: Collection[str], safeties: Collection[Safety], progress: Progress
) -> Job[Plan]:
    """Without codes, for all that the project's settings show."""
    project = _Project(private_workspace(workspace), folder, progress)
    overlay = yield from project.open(with_libraries=False)
    version, origin = overlay.program.version, overlay.program.version
    project.begin("Reading")
    if not codes and (yield from _has_old_spellings(overlay.files)):
        origin = yield from origin_of(overlay)
    # Mending an old project's spelling alone would hide its age, while some of its code changes its meaning.
    if origin.minor < version.minor:
        raise CannotRewrite(
            f"This is C3 {origin.label}, and C3 {version.label} is installed. Run `c3ls upgrade` first."
        )
    if (not codes or Code.WRONG_VERSION in codes) and not version.may_have(Difference.FAULT_TYPES):
        dissolve_fault_types(overlay)

    def select(path: str, problems: list[Problem]) -> list[Problem]:
        if codes:
            return [each for each in problems if each.code in codes]
        return project.workspace.settings_for(path).shown(path, problems)

    project.begin("Fixing")
    fixed = yield from apply_fixes(overlay, select, safeties)
    listed = ", ".join(f"{count:,} {code}" for code, count in fixed.most_common())
    return project.plan(f"Fixes: {listed or 'none'}.")


def private_workspace(workspace: Workspace, **flags: object) -> Workspace:
    """One that sees the same buffers, and whose files nothing else holds."""
    sources = replace(workspace.sources, flags={**workspace.sources.flags, **flags})
    twin = Workspace(sources, list(workspace.folders), lambda message: None)
    for path, text in workspace.disk.buffers.items():
        twin.set_buffer(path, text)
    return twin


def _has_old_spellings(files: list[SourceFile]) -> Job[bool]:
    for file in files:
        for item in file.items:
            problems = syntax_problems(item.parsed, is_interface_file=file.is_interface)
            if any(each.code == Code.WRONG_VERSION and each.severity <= Severity.WARNING for each in problems):
                return True
            yield
    return False


class _Project:
    """All targets and loose files below a folder, as one program, so that a file that they share changes once."""

    def __init__(self, workspace: Workspace, folder: str, progress: Progress) -> None:
        config = workspace.model.config_over(folder)
        self.workspace = workspace
        self.root = os.path.dirname(config) if config else folder
        self.toolchain_complaint = ""
        self._progress = progress
        self._configs: list[str] = []
        self._builds: list[Build] = []
        workspace.on_progress = partial(progress, "Indexing")
        if not any(is_inside(self.root, each) for each in workspace.folders):
            workspace.set_folders([self.root])

    def begin(self, activity: str) -> None:
        self._overlay.on_progress = partial(self._progress, activity)

    def open(self, *, with_libraries: bool) -> Job[Overlay]:
        """`with_libraries` also rewrites the unzipped libraries inside the folder."""
        workspace, files, own = self.workspace, dict[str, SourceFile](), dict[str, None]()
        programs = []
        self._builds = yield from self._find_builds()
        for build in self._builds:
            programs.append(program := (yield from workspace.program_of(build)))
            for path, file in program.files.items():
                is_foreign = path in build.stdlib_files or is_inside(path, workspace.cache_folder)
                if not is_foreign and (not file.is_library or (with_libraries and is_inside(path, self.root))):
                    own[path] = None
                files.setdefault(path, file)
        if not own:
            raise CannotRewrite(f"There is no C3 file in {self.root}.")
        toolchain, first = self._builds[0].toolchain, programs[0]
        if not toolchain.has_matching_stdlib:
            self.toolchain_complaint = _no_library(toolchain.version)
        for path in own:
            files[path].is_library = False
        merged = Program(first.version, first.target, files.values())
        merged.is_complete = all(each.is_complete for each in programs)
        merged.is_loose = any(each.is_loose or each.files.keys() != files.keys() for each in programs)
        merged.is_executable = all(each.is_executable for each in programs)
        self._overlay = Overlay(merged, [files[path] for path in sorted(own)])
        return self._overlay

    def _find_builds(self) -> Job[list[Build]]:
        workspace, builds, sources = self.workspace, list[Build](), list[str]()
        folders = [self.root]
        for folder in folders:
            scan = yield from discover(workspace.disk, folder)
            if scan.is_cut:
                limits = f"{WORKSPACE_LIMITS.folders:,} folders or {WORKSPACE_LIMITS.files:,} C3 files"
                raise CannotRewrite(f"{folder} holds more than {limits}. Name a smaller folder.")
            sources += scan.sources
            folders += [each for each in map(os.path.dirname, scan.configs) if each not in folders]
            if config := config_in(workspace.disk, folder):
                self._configs.append(config)
                builds += yield from workspace.model.targets(config)
        for path in sources:
            if not any(path in build.files for build in builds):
                builds.append((yield from workspace.build_for(path)))
        return list(dict.fromkeys(builds))

    def plan(self, summary: str) -> Plan:
        overlay = self._overlay
        plan = Plan(self.root, overlay.program.version, [file.path for file in overlay.files], self._configs)
        plan.summary = summary
        plan.texts = {file.path: (old, file.text) for file, old in overlay.originals.items() if old != file.text}
        plan.warnings += [f"{path} did not settle; run the command again." for path in sorted(overlay.unsettled)]
        plan.warnings += [f"{path} is left out: {why}." for path, why in self.workspace.files.unreadable.items()]
        return plan

    def outdated_libraries(self) -> Job[list[str]]:
        """Names those that are zipped, or lie outside the folder."""
        program, found = self._overlay.program, []
        libraries = {each.origin: each for build in self._builds for each in build.libraries}
        for library in libraries.values():
            inside = [file for path, file in program.files.items() if is_inside(path, library.manifest.folder)]
            if (files := [each for each in inside if each.is_library]) and (
                (origin := (yield from origin_of(Overlay(program, files)))).minor < program.version.minor
            ):
                way = "Unzip it and run this again" if library.is_archive else "Run this in its folder too"
                found.append(f"The library {library.origin} is C3 {origin.label}. {way}, or get a newer one.")
        return found


def _no_library(version: Version | None) -> str:
    wanted = f"of C3 {version.label}" if version else "of the new release"
    return f"An upgrade needs the standard library {wanted}. Put its c3c on PATH, or give --stdlib-path or stdlibPath."
