"""The process that fills a build's records for the server, through the disk cache.

It records the program as it was when it started. The server takes in the result by the rule that follows any other
change, so typing never starts the work again, and nothing is lost if it fails.
"""

from __future__ import annotations

import gc
import os
import pickle
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

from c3ls.batch.checking import Batch
from c3ls.index.source import SourceFile
from c3ls.index.tree_budget import TREES
from c3ls.jobs import finish, loading
from c3ls.project.config.settings import SettingSources
from c3ls.project.helpers import spare_cores
from c3ls.project.parent import watch_parent
from c3ls.project.workspace import Workspace
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import current_ledger
from c3ls.semantics.records.recording import recorded

# On a busy machine, findings that someone waits for must still come.
_NICENESS, _NICENESS_IF_AWAITED = 10, 4
# Each takes as much memory as the indexer.
_MOST_WORKERS = 2
_TREE_BYTES = 200_000
_LARGE_FILE_BYTES = 250_000
# What was worked out is dropped after this much text. The lints leave some times more behind for each byte.
_BYTES_PER_CLEARING = 1_000_000
_LINT_WEIGHT = 4


class Assignment(NamedTuple):
    sources: SettingSources
    folders: list[str]
    buffers: dict[str, bytes]
    build_key: tuple[str, ...]
    paths: tuple[str, ...]  # the files whose findings are wanted; with none, all uses are
    is_first: bool  # for this build, in this server
    parent: int


def run() -> int:
    """The assignment is on stdin. Prints a line whenever a part of the work is stored, but for the last."""
    assignment = Assignment(*pickle.load(sys.stdin.buffer))
    if sys.platform != "win32":
        os.nice(_NICENESS_IF_AWAITED if assignment.paths else _NICENESS)
    TREES.text_bytes = _TREE_BYTES
    workspace = Workspace(assignment.sources, assignment.folders, lambda _: None)
    for path, text in assignment.buffers.items():
        workspace.set_buffer(path, text)

    with loading():
        builds = [*finish(workspace.all_builds()), finish(workspace.model.default_build())]
        if (build := next((each for each in builds if each.key == assignment.build_key), None)) is None:
            return 1
        program = finish(workspace.program_of(build))
        batch = Batch(workspace, build, program)
    upkeep = _Upkeep(program, watch_parent(assignment.parent))
    batch.on_progress, batch.most_workers = upkeep.at_progress, min(spare_cores() - 1, _MOST_WORKERS)
    own = [file for file in program.files.values() if not file.is_library]
    # Searches come first, since the lints take several times as long as the uses.
    for files in (own, program.files.values()) if len(assignment.paths) != 1 else ():
        if _record_uses(program, files, upkeep):
            batch.save()
            print(flush=True)
    # A large file would take long to open.
    large = [file for file in own if assignment.is_first and len(file.text) >= _LARGE_FILE_BYTES]
    batch.check([program.files[path] for path in assignment.paths if path in program.files] or large)
    batch.save()
    return 0


class _Upkeep:
    """Bounds the memory, and ends the process once the server is gone."""

    def __init__(self, program: Program, is_orphan: Callable[[], bool]) -> None:
        self._program = program
        self._is_orphan = is_orphan
        self._read = 0
        self._checked = 0

    def at_progress(self, done: int, total: int) -> None:
        self.after((done - self._checked) * _LINT_WEIGHT)
        self._checked = done

    def after(self, size: int) -> None:
        if self._is_orphan():
            raise SystemExit(1)
        self._read += size
        if self._read > _BYTES_PER_CLEARING:
            self._read = 0
            self._program.forget_all()
            finish(current_ledger(self._program))
            gc.collect()


def _record_uses(program: Program, files: Iterable[SourceFile], upkeep: _Upkeep) -> bool:
    """Returns whether any were missing."""
    ledger = finish(current_ledger(program))
    missing = [
        item for file in files if not ledger.of_file(file).is_full for item in file.items if not ledger.get(item)
    ]
    for item in missing:
        # The server meets the same failure if it needs the item, and reports it.
        with suppress(Exception):
            ledger.put(item, recorded(ledger, item, analyze(program, item)))
        program.forget_analysis(item)
        upkeep.after(len(item.text))
    return bool(missing)
