"""Runs the compiler in the background after a pause in the typing, one run at a time."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Sequence
from functools import partial

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.compiler.output import CompilerFailure, CompilerRun, Verdict, verdicts
from c3ls.project.compiler.runner import Run, invocation_for
from c3ls.project.workspace import is_config
from c3ls.semantics.program import Program
from c3ls.server.scheduler import Task
from c3ls.server.state import ServerState
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

_CLOSE_TIMEOUT_S = 2
log = logging.getLogger(__name__)


class Flycheck:
    def __init__(self, state: ServerState, poll_disk: Callable[[], None], on_verdict: Callable[[bool], None]) -> None:
        """`on_verdict` is told whether the compiler's findings have changed."""
        self._state = state
        self._poll_disk = poll_disk
        self._on_verdict = on_verdict
        self._found: dict[str, Verdict] = {}  # those with findings, which hold until their own file changes
        self._accepted: dict[str, tuple[Program, Verdict]] = {}  # these hold until any file changes
        self._waiting: list[str] = []  # open files that no run has seen since the last change
        self._run: Run | None = None  # None once it is outdated
        self._thread: threading.Thread | None = None

    def problems_in(self, file: SourceFile) -> Sequence[Problem]:
        verdict = self._found.get(file.path)
        return verdict.problems if verdict and verdict.text == file.text else ()

    def acceptance(self, program: Program | None, path: str) -> Verdict | None:
        """A file that several targets share may be right in one, and wrong in another."""
        checked, verdict = self._accepted.get(path, (None, None))
        return verdict if checked is program else None

    def document_changed(self, path: str) -> None:
        # The edit may have mended what was found in another file.
        self._restart([path, *self._waiting, *self._found], path)

    def everything_changed(self) -> None:
        self._found.clear()
        self._restart(list(self._state.documents), next(iter(self._state.documents), ""))

    def close(self) -> None:
        self._cancel()
        if self._thread is not None:
            self._thread.join(_CLOSE_TIMEOUT_S)

    def kill(self) -> None:
        """The only method that other threads may call."""
        if (run := self._run) is not None:
            run.cancel()

    def _restart(self, paths: list[str], cause: str) -> None:
        self._cancel()
        self._accepted = {}
        self._waiting = [path for path in dict.fromkeys(paths) if not is_config(path)]
        delay_ms = self._state.workspace.settings_for(cause).diagnostics_delay
        if self._waiting:
            self._state.scheduler.call_later("compiler", delay_ms / 1000, self._start_next)

    def _cancel(self) -> None:
        self._state.scheduler.cancel("compiler")
        self.kill()
        self._run = None

    def _start_next(self) -> None:
        if self._thread is None:
            self._state.scheduler.add("compiler", Task(self._prepare, is_background=True))

    def _prepare(self) -> Job[None]:
        workspace = self._state.workspace
        while self._waiting:
            path = self._waiting[0]
            tools = workspace.model.toolchain(workspace.model.root_of(path))
            settings = workspace.settings_for(path)
            is_wanted = tools.compiler and settings.diagnostics_compiler and settings.shows(Code.COMPILER)
            if is_wanted and (path in self._state.documents or path in self._found):
                build = yield from workspace.build_for(path)
                program = yield from workspace.program_for(path)
                file = program.files.get(path)
                if file is not None and not file.is_library:
                    try:
                        invocation = invocation_for(build, program, file, workspace.disk.buffers)
                    except CompilerFailure as failure:
                        self._fail([path], failure)
                        continue
                    run = self._run = Run(invocation)
                    work = partial(self._work, run, build, program, path)
                    self._thread = threading.Thread(target=work, name="compiler", daemon=True)
                    self._thread.start()
                    return
            self._found.pop(self._waiting.pop(0), None)

    def _work(self, run: Run, build: Build, program: Program, path: str) -> None:
        """Runs on a thread of its own, and touches no state."""
        outcome: CompilerRun | CompilerFailure
        try:
            outcome = run.result()
        except CompilerFailure as failure:
            outcome = failure
        except Exception as error:
            log.exception("Running the compiler failed")
            outcome = CompilerFailure(str(error))
        self._state.scheduler.post(partial(self._finished, run, build, program, path, outcome))

    def _finished(
        self, run: Run, build: Build, program: Program, path: str, outcome: CompilerRun | CompilerFailure
    ) -> None:
        self._thread = None
        if run is self._run:
            # c3c has read the closed files from the disk. If they are not as we know them, this outdates the run.
            self._poll_disk()
        if run is self._run:
            self._run = None
            sources, workspace = run.invocation.sources, self._state.workspace
            covered = [path, *(each for each in sources if workspace.may_belong_to(each, build))]
            try:
                if isinstance(outcome, CompilerFailure):
                    raise outcome
                given = verdicts(program, outcome, sources, run.invocation.tests)
                for each in covered:
                    if (verdict := given.get(each)) and (verdict.accepts_code or verdict.accepts_tests):
                        self._accepted[each] = program, verdict
                self._take(covered, given)
            except CompilerFailure as failure:
                self._fail(covered, failure)
        if self._waiting and not self._state.is_closed and not self._state.scheduler.has("compiler"):
            self._start_next()

    def _fail(self, paths: list[str], failure: CompilerFailure) -> None:
        self._state.workspace.warn(f"c3c cannot check the code: {failure}. c3ls's own diagnostics go on.")
        self._take(paths, {})

    def _take(self, paths: list[str], given: dict[str, Verdict]) -> None:
        seen = set(paths)
        self._waiting = [path for path in self._waiting if path not in seen]
        found = {path: each for path, each in self._found.items() if path not in seen}
        found |= {path: each for path, each in given.items() if each.problems}
        self._state.scheduler.post(partial(self._on_verdict, found != self._found))
        self._found = found
