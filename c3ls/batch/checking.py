"""Brings the records of many files of one program up to date."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from c3ls.ide.diagnostics.recorded import checked_record, unchecked_items
from c3ls.index.source import Item, SourceFile
from c3ls.jobs import finish
from c3ls.project.build import Build
from c3ls.project.helpers import spare_cores
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.semantics.records.item_record import HAS_FAILED, ItemRecord
from c3ls.semantics.records.ledger import current_ledger

if TYPE_CHECKING:
    from c3ls.batch.pool import Pool

_CHUNK_BYTES = 16_000
# The source that makes one more worker worth its start.
BYTES_PER_FORK = 60_000
BYTES_PER_SPAWN = 400_000
_POLL_S = 0.002
# Elsewhere, system libraries do not survive a fork.
CAN_FORK = sys.platform == "linux"
log = logging.getLogger(__name__)


class Batch:
    """For a process that has nothing else to do. The server leaves this to the indexer."""

    def __init__(self, workspace: Workspace, build: Build, program: Program) -> None:
        self.on_progress: Callable[[int, int], None] = lambda done, total: None
        self.most_workers = spare_cores()
        self.ledger = finish(current_ledger(program))
        self._workspace = workspace
        self._build = build
        self._program = program
        self._pool: Pool | None = None

    def check(self, files: Iterable[SourceFile]) -> None:
        """Afterwards each of their items has a record with its findings."""
        chunks = _chunked([item for file in files for item in unchecked_items(self.ledger, file)])
        try:
            self._share(chunks)
            self._check_chunks(chunks)
        finally:
            if self._pool is not None:
                self._pool.close()
                self._pool = None

    def save(self) -> None:
        finish(self._workspace.stored_records(self._build).save(self.ledger))

    def _check_chunks(self, chunks: list[list[Item]]) -> None:
        sizes = [_size(each) for each in chunks]
        waiting, total = dict(enumerate(chunks)), sum(sizes)
        done = 0
        for number in range(len(chunks)):
            if self._pool is None or self._pool.claim(number):
                self._check_chunk(waiting.pop(number))
                done += sizes[number] + sum(sizes[each] for each in self._collect(waiting))
                self.on_progress(done, total)
        while waiting and self._pool is not None and self._pool.is_working():
            time.sleep(_POLL_S)
            self._collect(waiting)
        self._collect(waiting)
        for chunk in waiting.values():
            self._check_chunk(chunk)

    def _share(self, chunks: list[list[Item]]) -> None:
        worthwhile = sum(map(_size, chunks)) // (BYTES_PER_FORK if CAN_FORK else BYTES_PER_SPAWN) - 1
        count = min(self.most_workers, worthwhile, len(chunks))
        if count <= 0:
            return
        from c3ls.batch.pool import Pool

        starts = [len(chunks) * each // (count + 1) for each in range(1, count + 1)]
        try:
            self._pool = pool = Pool(self._program, chunks)
            if CAN_FORK:
                pool.fork(starts)
            else:
                pool.spawn(self._workspace, self._build, starts)
        except OSError as error:
            log.info("No more workers are started: %s", error)

    def _check_chunk(self, chunk: list[Item]) -> None:
        for item in chunk:
            finish(checked_record(self._program, item, may_pause=False))

    def _collect(self, waiting: dict[int, list[Item]]) -> list[int]:
        """Takes the results that the workers have left, and gives the numbers of their chunks."""
        results = self._pool.results(waiting) if self._pool else {}
        for number, rows in results.items():
            for item, row in zip(waiting.pop(number), rows, strict=True):
                record = ItemRecord(row)
                # A failure is met again here, where there is a log for it.
                self.ledger.put(
                    item,
                    finish(checked_record(self._program, item, may_pause=False))
                    if record.flags & HAS_FAILED
                    else record,
                )
        return list(results)


def _size(items: list[Item]) -> int:
    return sum(len(item.text) for item in items)


def _chunked(items: list[Item]) -> list[list[Item]]:
    chunks: list[list[Item]] = []
    size = _CHUNK_BYTES
    for item in items:
        if size >= _CHUNK_BYTES:
            chunks.append([])
            size = 0
        chunks[-1].append(item)
        size += len(item.text)
    return chunks
