"""Keeps the records of the loaded programs filled, in the pauses of the typing."""

from __future__ import annotations

import logging
import os
import threading
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from c3ls.index.source import Item, SourceFile
from c3ls.installation import INDEXER_FLAG, own_command
from c3ls.jobs import Job, finish
from c3ls.project.build import Build
from c3ls.project.workspace import is_config
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import Ledger, current_ledger
from c3ls.server.scheduler import Task
from c3ls.server.state import ServerState

if TYPE_CHECKING:
    import subprocess

# How long the typing must have paused: after a program is loaded, and after an edit.
FIRST_PAUSE_S = 0.3
PAUSE_S = 3.0
# Less than this is recorded sooner than the indexer has started.
BULK_BYTES = 100_000
# The lints cannot pause inside a function, so a longer one would hold up a key.
LONGEST_ITEM_BYTES = 16_000
_SAVE_EVERY_S = 60
_POLL_S = 0.002
log = logging.getLogger(__name__)


class Indexing:
    def __init__(self, state: ServerState) -> None:
        self._state = state
        self._process: subprocess.Popen[bytes] | None = None
        # By a build's key and the paths to check, the program's count of edits when the indexer last started on them.
        self._tried: dict[tuple[tuple[str, ...], tuple[str, ...]], int] = {}
        self._failed: set[tuple[str, ...]] = set()  # the builds for which it is not started again
        self._saved_at = time.monotonic()
        self.on_records: Callable[[], None] = lambda: None

    def program_loaded(self) -> None:
        self._wake(FIRST_PAUSE_S)

    def edited(self) -> None:
        self._wake(PAUSE_S if self._tried else FIRST_PAUSE_S)

    def close(self) -> None:
        if self._process is not None:
            from c3ls.project import processes

            processes.kill(self._process)
        finish(self._save())

    def wait_for(self, build: Build, program: Program, files: list[SourceFile]) -> Job[None]:
        """If much of these files is left to check, lets the indexer do it."""
        from c3ls.ide.diagnostics.recorded import unchecked_items

        # Typing starts the asking job again, so no indexer is started in the middle of a word.
        start_at = time.monotonic() + FIRST_PAUSE_S
        sizes, paths = list[int](), tuple(file.path for file in files)
        for file in files:
            sizes += [len(item.text) for item in unchecked_items((yield from current_ledger(program)), file)]
            yield
        if sum(sizes) < BULK_BYTES and max(sizes, default=0) <= LONGEST_ITEM_BYTES:
            return
        while self._process is not None or self._may_start(build, program, paths):
            if self._process is None and time.monotonic() >= start_at:
                yield from self._start(build, program, paths)
            time.sleep(_POLL_S)
            yield

    def _wake(self, pause_s: float) -> None:
        scheduler = self._state.scheduler
        scheduler.cancel("records")
        scheduler.call_later(
            "records", pause_s, partial(scheduler.add, "records", Task(self._fill, is_background=True))
        )

    def _fill(self) -> Job[None]:
        """Only the uses. The findings cost several times as much, so they wait until someone asks."""
        from c3ls.semantics.records.recording import record_of

        workspace = self._state.workspace
        # A search loads every other target too, and needs few of their files.
        wanted = [(yield from workspace.model.default_build())] if workspace.folders else []
        for path in [each for each in self._state.documents if not is_config(each)]:
            wanted.append((yield from workspace.build_for(path)))
        for build, program in [each for each in workspace.loaded_programs() if each[0] in wanted]:
            if self._process is not None or self._is_declaration_half_typed(program):
                return
            items = yield from unrecorded_items(program, program.files.values())
            if sum(len(item.text) for item in items if item not in program.analyses) < BULK_BYTES:
                for item in items:
                    yield from record_of(program, item)
            elif self._may_start(build, program, ()):
                yield from self._start(build, program, ())
        self.on_records()
        if time.monotonic() > self._saved_at + _SAVE_EVERY_S:
            yield from self._save()

    def _is_declaration_half_typed(self, program: Program) -> bool:
        """It may declare any of its words, so it would cost many records for nothing."""
        files = (program.files[path] for path in self._state.documents if path in program.files)
        return bool(self._tried) and any(section.unread for file in files for section in file.sections)

    def _may_start(self, build: Build, program: Program, paths: tuple[str, ...]) -> bool:
        return build.key not in self._failed and self._tried.get((build.key, paths)) != program.edits

    def _start(self, build: Build, program: Program, paths: tuple[str, ...]) -> Job[None]:
        import pickle
        import subprocess
        import tempfile

        from c3ls.project import processes

        workspace = self._state.workspace
        yield from workspace.files.cache.saving()
        yield from workspace.stored_records(build).save(program.attached(Ledger))
        if self._process is not None:
            return
        is_first = all(key != build.key for key, _ in self._tried)
        self._tried[build.key, paths] = program.edits
        assignment = (
            workspace.sources,
            workspace.folders,
            workspace.disk.buffers,
            build.key,
            paths,
            is_first,
            os.getpid(),
        )
        try:
            with tempfile.TemporaryFile() as stream:
                pickle.dump(assignment, stream)
                stream.seek(0)
                self._process = processes.start([*own_command(), INDEXER_FLAG], stdin=stream, stdout=subprocess.PIPE)
        except OSError as error:
            log.info("The indexer cannot be started: %s", error)
            self._failed.add(build.key)
            return
        threading.Thread(target=self._listen, args=(self._process, build), name="indexer", daemon=True).start()

    def _listen(self, process: subprocess.Popen[bytes], build: Build) -> None:
        """On a thread of its own."""
        scheduler = self._state.scheduler

        def adopt(*, is_last: bool) -> None:
            def done(_: object) -> None:
                self.on_records()
                if is_last:
                    self._ended(build, process.returncode)

            def failed(error: Exception) -> None:
                log.error("The indexer's records cannot be used", exc_info=error)
                self._failed.add(build.key)
                done(None)

            scheduler.add("adopt", Task(partial(self._adopt, build), done, failed, is_background=True))

        with process:
            for _ in process.stdout or ():
                scheduler.post(partial(adopt, is_last=False))
        scheduler.post(partial(adopt, is_last=True))

    def _adopt(self, build: Build) -> Job[None]:
        workspace = self._state.workspace
        for loaded, program in workspace.loaded_programs():
            if loaded.key == build.key:
                stored = workspace.stored_records(loaded).read()
                if not stored:  # as where the cache cannot be written
                    self._failed.add(build.key)
                yield
                yield from program.attached(Ledger).adopt(program, stored)
                log.info("Took in the indexer's records of %s", " ".join(build.key))

    def _ended(self, build: Build, exit_code: int) -> None:
        if exit_code:
            log.info("The indexer ended with %d, so searches will analyse what they need", exit_code)
            self._failed.add(build.key)
        self._process = None
        if not self._state.scheduler.has("records"):
            self._wake(0)

    def _save(self) -> Job[None]:
        workspace = self._state.workspace
        for build, program in workspace.loaded_programs():
            yield from workspace.stored_records(build).save(program.attached(Ledger))
        self._saved_at = time.monotonic()


def unrecorded_items(program: Program, files: Iterable[SourceFile]) -> Job[list[Item]]:
    found: list[Item] = []
    for file in list(files):
        if not (known := (yield from current_ledger(program)).of_file(file)).is_full:
            found += [item for item, record in zip(file.items, known.records, strict=True) if record is None]
        yield
    return found
