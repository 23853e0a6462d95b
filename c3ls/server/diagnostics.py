"""Delivers diagnostics: pushes them, or tells a client that pulls when to pull again."""

from __future__ import annotations

import logging
from collections.abc import Container
from functools import partial
from itertools import count
from typing import NamedTuple

from lsprotocol import types

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.compiler.reconcile import Withdrawals, merge, related_lines, softened
from c3ls.project.workspace import is_config
from c3ls.semantics.program import Program
from c3ls.server.diagnostic_json import diagnostic_json
from c3ls.server.flycheck import Flycheck
from c3ls.server.indexing import Indexing
from c3ls.server.own_findings import OwnFindings
from c3ls.server.plain_json import Json
from c3ls.server.scheduler import Task
from c3ls.server.state import ServerState
from c3ls.server.upgrade_offer import UpgradeOffer
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Problem, Severity

MAX_PER_FILE = 1000
# Other files wait for a pause in the typing.
_OTHERS_AFTER_S = 0.2
# With more source than this, closed files wait for a save: checking them takes longer than any pause.
LARGE_WORKSPACE_BYTES = 3_000_000
log = logging.getLogger(__name__)


class Report(NamedTuple):
    id: str
    items: list[Json]


class Diagnostics:
    def __init__(self, state: ServerState, flycheck: Flycheck, indexing: Indexing) -> None:
        self._indexing = indexing
        self._state = state
        self._flycheck = flycheck
        self._withdrawals = Withdrawals(partial(log.warning, "%s"))
        self._ids = count(1)
        self._upgrade_offer = UpgradeOffer(state)
        self._own = OwnFindings(state, indexing, self._lints_arrived)
        self._reports: dict[str, Report] = {}  # the latest that the client was given for each file
        self._pulled_with_findings: set[str] = set()
        self._pushed_configs: dict[str, list[Json]] = {}
        self._whole_workspace: dict[str, Report] | None = None
        self._has_disk_changed = False  # since the whole workspace was checked

    def document_changed(self, path: str) -> None:
        """Also when it was opened or closed."""
        state = self._state
        self._whole_workspace = None
        self._own.edited()
        if path not in state.documents:
            state.scheduler.cancel(("diagnostics", path))
            self._own.forget(path)
            if self._reports.pop(path, None) and not state.client.pulls_diagnostics:
                self._publish(path, [])
        elif not state.client.pulls_diagnostics and not is_config(path):
            task = Task(partial(self._items, path), partial(self._push, path), is_background=True)
            state.scheduler.add(("diagnostics", path), task)
        state.scheduler.cancel("others")
        if state.documents.keys() - {path}:
            state.scheduler.call_later("others", _OTHERS_AFTER_S, self._update_open_files)

    def disk_changed(self) -> None:
        self._has_disk_changed = True
        self._outdate()

    def everything_changed(self) -> None:
        self._outdate()
        self._update_open_files()

    def compiler_ran(self, has_news: bool) -> None:
        acceptance = self._flycheck.acceptance
        overruled = (each.problems for path, each in self._own.all() if acceptance(each.program(), path))
        if has_news or any(problem.severity is Severity.ERROR for problems in overruled for problem in problems):
            self.everything_changed()

    def _lints_arrived(self) -> None:
        self._whole_workspace = None
        self._update_open_files()

    def _outdate(self) -> None:
        self._whole_workspace = None
        self._state.scheduler.restart_all()

    def report(self, path: str) -> Job[Report]:
        """For a client that pulls."""
        report = self._remember(path, (yield from self._items(path)))
        if report.items:
            self._pulled_with_findings.add(path)
        return report

    def take_closed_pulls(self) -> set[str]:
        """Closed files whose findings the client may still show. VS Code keeps those, but forgets their id."""
        closed = self._pulled_with_findings - self._state.documents.keys()
        self._pulled_with_findings -= closed
        return closed

    def workspace_reports(self) -> Job[dict[str, Report]]:
        """Editors ask for this every few seconds, so it costs nothing while nothing changes."""
        if self._whole_workspace is None:
            found: dict[str, list[Json]] = {}
            size = sum(len(each.text) for _, each in self._own.all())
            may_lag = size > LARGE_WORKSPACE_BYTES and not self._has_disk_changed
            for build in (yield from self._state.workspace.all_builds()):
                yield from self._check_in_bulk(build, found.keys(), may_lag=may_lag)
                for path in build.own_files:
                    if path not in found:
                        is_closed = path not in self._state.documents
                        found[path] = yield from self._items(path, may_lag=may_lag and is_closed)
                        yield
            self._has_disk_changed = False
            # A file that is gone must not keep its text alive, or count towards the size.
            self._own.keep_only(found.keys() | self._state.documents.keys())
            self._whole_workspace = {path: self._remember(path, items) for path, items in found.items()}
        return self._whole_workspace

    def _check_in_bulk(self, build: Build, done: Container[str], *, may_lag: bool) -> Job[None]:
        """Where much is left to check, the indexer fills in what `_items` will ask for."""
        workspace = self._state.workspace
        paths = []
        for path in build.own_files:
            if (
                path not in done
                and build.settings.diagnostics_enabled
                and (yield from workspace.build_for(path)) is build
            ):
                paths.append(path)
        if not paths:
            return
        program = yield from workspace.program_of(build)
        files = [program.files[path] for path in paths if path in program.files]
        stale = [file for file in files if self._own.kept(program, file, may_lag=may_lag) is None]
        if stale:
            yield from self._indexing.wait_for(build, program, stale)

    def publish_project_files(self) -> None:
        """Pushed to every client, since none pulls for a file that it has not opened with us."""
        state = self._state
        found: dict[str, list[Json]] = {path: [] for path in self._pushed_configs}
        for config in state.workspace.configs_in_use():
            if not (state.client.pulls_diagnostics and config.path in state.documents):
                found[config.path] = self._convert(config.path, LineIndex(config.text), config.problems, None)
        for path, items in found.items():
            if items != self._pushed_configs.get(path, []):
                self._publish(path, items)
        self._pushed_configs = {path: items for path, items in found.items() if items}

    def _update_open_files(self) -> None:
        def update() -> Job[None]:
            client = self._state.client
            for path in list(self._state.documents):
                if client.pulls_diagnostics and path not in self._reports:
                    yield from self._state.workspace.program_for(path)
                    continue
                items = yield from self._items(path)
                if path in self._reports and items == self._reports[path].items:
                    continue
                if client.pulls_diagnostics:
                    self._state.connection.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
                    break
                if not is_config(path):
                    self._push(path, items)
            self.publish_project_files()

        self._state.scheduler.add("others", Task(update, is_background=True))

    def _push(self, path: str, items: list[Json]) -> None:
        self._publish(path, self._remember(path, items).items)

    def _publish(self, path: str, items: list[Json]) -> None:
        state = self._state
        params: Json = {"uri": state.client.uri(path), "diagnostics": items}
        if path in state.documents and state.client.supports("textDocument.publishDiagnostics.versionSupport"):
            params["version"] = state.documents[path].version
        state.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _remember(self, path: str, items: list[Json]) -> Report:
        if path not in self._reports or self._reports[path].items != items:
            self._reports[path] = Report(str(next(self._ids)), items)
        return self._reports[path]

    def _items(self, path: str, *, may_lag: bool = False) -> Job[list[Json]]:
        # On first use, since it brings in the whole analysis, which `initialize` need not wait for.
        from c3ls.ide.diagnostics.file import unreadable

        workspace = self._state.workspace
        if is_config(path):
            config = yield from workspace.config(path)
            return self._convert(path, LineIndex(config.text), config.problems, None) if config else []
        if not workspace.settings_for(path).diagnostics_enabled:
            return []
        program = yield from workspace.program_for(path)
        if (file := program.files.get(path)) is None:
            reason = path in self._state.documents and workspace.files.unreadable.get(path)
            return self._convert(path, LineIndex(b""), [unreadable(reason)] if reason else [], None)
        own = yield from self._own.of(program, file, may_lag=may_lag)
        self._upgrade_offer.consider(file, program.version, own)
        problems = self._with_compiler((yield from workspace.build_for(path)), program, file, own)
        return self._convert(path, file.lines, problems, program) if problems else []

    def _with_compiler(self, build: Build, program: Program, file: SourceFile, own: list[Problem]) -> list[Problem]:
        if build.settings.diagnostics_compiler:
            context = build.toolchain.compiler, program.version, program.target
            own = self._withdrawals.apply(file, own, context, self._flycheck.acceptance(program, file.path))
        if build.toolchain.may_have_unknown_rules:
            own = softened(file.lines, own, self._flycheck.problems_in(file))
        if of_compiler := self._flycheck.problems_in(file):
            others = (each for _, each in self._own.all() if each.program() is program)
            current = (problem for each in others if each.revision == program.revision for problem in each.problems)
            own = merge(program.files, file, own, of_compiler, set(related_lines(program.files, current)))
        return own

    def _convert(self, path: str, lines: LineIndex, problems: list[Problem], program: Program | None) -> list[Json]:
        settings = self._state.workspace.settings_for(path)
        shown = settings.shown(path, problems)
        if len(shown) > MAX_PER_FILE:
            shown = sorted(sorted(shown, key=lambda each: each.severity)[:MAX_PER_FILE], key=lambda each: each.start)
        client, cache_folder = self._state.client, self._state.workspace.cache_folder
        return [diagnostic_json(client, lines, problem, program, cache_folder) for problem in shown]
