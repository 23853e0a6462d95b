"""Shares chunks of work with other processes, through a temporary folder.

A process claims a chunk by creating a file, and leaves the result in another. The parent works too, and does again
what a worker leaves undone, so nothing is lost if one fails.
"""

from __future__ import annotations

import marshal
import os
import pickle
import shutil
import signal
import sys
import tempfile
import warnings
from collections.abc import Container
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from c3ls.batch.keys import build_key, program_key
from c3ls.ide.diagnostics.recorded import checked_record
from c3ls.index.source import Item
from c3ls.installation import CHECK_WORKER_FLAG, own_command
from c3ls.jobs import finish, loading
from c3ls.project.build import Build
from c3ls.project.config.settings import SettingSources
from c3ls.project.parent import watch_parent
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.semantics.records.item_record import Packed
from c3ls.semantics.records.ledger import Ledger

if TYPE_CHECKING:
    import subprocess


class _Assignment(NamedTuple):
    """What a new process needs to load the same program."""

    sources: SettingSources
    folders: list[str]
    buffers: dict[str, bytes]
    keys: tuple[bytes, bytes]
    chunks: list[list[tuple[str, int]]]  # each item by its path and its index there
    parent: int


class Pool:
    """Raises OSError where there is no temporary folder."""

    def __init__(self, program: Program, chunks: list[list[Item]]) -> None:
        self._program = program
        self._chunks = chunks
        # Also removed when the program ends on a signal.
        self._temporary = tempfile.TemporaryDirectory(prefix="c3ls-", ignore_cleanup_errors=True)
        self._folder = self._temporary.name
        self._results = os.path.join(self._folder, "results")
        os.mkdir(self._results)
        self._forked: list[int] = []
        self._spawned: list[subprocess.Popen[bytes]] = []

    def fork(self, starts: list[int]) -> None:
        """A worker for each of the chunks to start from. Only for a process in which no other thread is at work."""
        if sys.platform == "win32":
            raise OSError("Windows cannot fork")
        # Before the fork, so that it is imported once.
        import c3ls.ide.diagnostics.file  # noqa: F401

        parent = os.getpid()
        for start in starts:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                process_id = os.fork()
            if process_id == 0:
                try:
                    _work(self._folder, self._program, self._chunks, start, parent)
                finally:
                    os._exit(0)
            self._forked.append(process_id)

    def spawn(self, workspace: Workspace, build: Build, starts: list[int]) -> None:
        """Such workers load the program for themselves, from the index cache."""
        from c3ls.project import processes

        workspace.files.cache.save()
        keys, ledger = (build_key(build), program_key(self._program)), self._program.attached(Ledger)
        chunks = [
            [(item.file.path, ledger.of_file(item.file).index_of(item)) for item in each] for each in self._chunks
        ]
        assignment = _Assignment(
            workspace.sources, workspace.folders, workspace.disk.buffers, keys, chunks, os.getpid()
        )
        with open(os.path.join(self._folder, "assignment"), "wb") as stream:
            pickle.dump(tuple(assignment), stream)
        for start in starts:
            self._spawned.append(processes.start([*own_command(), CHECK_WORKER_FLAG, self._folder, str(start)]))

    def claim(self, number: int) -> bool:
        return _claim(self._folder, number)

    def results(self, wanted: Container[int]) -> dict[int, list[Packed]]:
        """Those that are ready, by the number of their chunk."""
        found = {}
        with suppress(OSError, EOFError, ValueError):
            for name in os.listdir(self._results):
                if int(name) in wanted:
                    with open(os.path.join(self._results, name), "rb") as stream:
                        found[int(name)] = marshal.load(stream)
                os.remove(os.path.join(self._results, name))
        return found

    def is_working(self) -> bool:
        if sys.platform != "win32":
            self._forked = [each for each in self._forked if not _has_ended(each)]
        return bool(self._forked) or any(each.poll() is None for each in self._spawned)

    def close(self) -> None:
        if sys.platform != "win32":
            for process_id in self._forked:
                with suppress(OSError):
                    os.kill(process_id, signal.SIGKILL)
                    os.waitpid(process_id, 0)
        for process in self._spawned:
            process.kill()
            process.wait()
        self._temporary.cleanup()


def _has_ended(process_id: int) -> bool:
    if sys.platform != "win32":
        with suppress(ChildProcessError):
            return os.waitpid(process_id, os.WNOHANG)[0] != 0
    return True


def _claim(folder: str, number: int) -> bool:
    try:
        os.close(os.open(os.path.join(folder, f"{number}.claim"), os.O_CREAT | os.O_EXCL | os.O_WRONLY))
    except OSError:
        return False
    return True


def _work(folder: str, program: Program, chunks: list[list[Item]], start: int, parent: int) -> None:
    """Neighbouring chunks need the same declarations, so each process begins at a place of its own."""
    is_orphan = watch_parent(parent)
    try:
        for number in [*range(start, len(chunks)), *range(start)]:
            if is_orphan():
                raise KeyboardInterrupt
            if _claim(folder, number):
                found = [finish(checked_record(program, item, may_pause=False)).packed() for item in chunks[number]]
                with open(partial := os.path.join(folder, f"{number}.partial"), "wb") as stream:
                    marshal.dump(found, stream)
                os.replace(partial, os.path.join(folder, "results", str(number)))
    except KeyboardInterrupt:
        # The parent is gone, and will not clean up.
        shutil.rmtree(folder, ignore_errors=True)


def run_worker(folder: str, start: str) -> int:
    """The work of a spawned process. Returns its exit code."""
    with open(os.path.join(folder, "assignment"), "rb") as stream:
        assignment = _Assignment(*pickle.load(stream))
    workspace = Workspace(assignment.sources, assignment.folders, lambda _: None)
    for path, text in assignment.buffers.items():
        workspace.set_buffer(path, text)
    path = assignment.chunks[-1][0][0]
    with loading():
        build = finish(workspace.build_for(path))
        program = finish(workspace.program_of(build, path))
    # The disk may have changed since the parent read it.
    if (build_key(build), program_key(program)) != assignment.keys:
        return 1
    chunks = [[program.files[path].items[index] for path, index in each] for each in assignment.chunks]
    _work(folder, program, chunks, int(start), assignment.parent)
    return 0
