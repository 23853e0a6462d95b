"""Checks many files of one program."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from c3ls.batch.cache import FindingsCache, UnitFindings, in_order, missing_units
from c3ls.batch.units import Unit, check_unit, decode, text_of, units_of
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.build import Build
from c3ls.project.helpers import spare_cores
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.text.problem import Problem

if TYPE_CHECKING:
    from c3ls.batch.pool import Pool

_CHUNK_BYTES = 16_000
# The source that makes one more worker worth its start.
BYTES_PER_FORK = 60_000
BYTES_PER_SPAWN = 400_000
# Each worker takes as much memory as the server, so the background gets few.
_MAX_BACKGROUND_WORKERS = 3
# Typing restarts work in the background, so its workers wait until the typing has paused.
BACKGROUND_DELAY_S = 0.5
_POLL_S = 0.002
# Elsewhere, system libraries do not survive a fork.
CAN_FORK = sys.platform == "linux"
log = logging.getLogger(__name__)


class Batch:
    def __init__(self, workspace: Workspace, build: Build, program: Program, *, is_background: bool) -> None:
        self.on_progress: Callable[[int, int], None] = lambda done, total: None
        # Told of each file as soon as it is done, so that a job that is dropped loses little.
        self.on_file: Callable[[SourceFile, list[Problem]], None] = lambda file, problems: None
        self._workspace = workspace
        self._build = build
        self._program = program
        self._is_background = is_background
        self._with_hints = True
        self._found: dict[str, UnitFindings] = {}
        self._pool: Pool | None = None

    def check(self, files: list[SourceFile], cache: FindingsCache | None) -> Job[dict[SourceFile, list[Problem]]]:
        """With hints, unless the cache is one without."""
        if cache is not None:
            self._with_hints = cache.with_hints
            self._found = yield from cache.load(self._program)
        units = []
        for file in files:
            missing = missing_units(file, self._found.setdefault(file.path, {}), with_hints=self._with_hints)
            units += missing
            if not missing:
                self.on_file(file, in_order(self._found[file.path]))
        try:
            yield from self._check_chunks(self._chunked(units))
        finally:
            if self._pool is not None:
                self._pool.close()
        if cache is not None:
            yield from cache.save(self._program, self._found)
        return {file: in_order(self._found[file.path]) for file in files}

    def _size(self, units: list[Unit]) -> int:
        return sum(len(text_of(self._program.files[path], index)) for path, index in units)

    def _chunked(self, units: list[Unit]) -> list[list[Unit]]:
        chunks: list[list[Unit]] = []
        size = _CHUNK_BYTES
        for unit in units:
            if size >= _CHUNK_BYTES:
                chunks.append([])
                size = 0
            chunks[-1].append(unit)
            size += self._size([unit])
        return chunks

    def _check_chunks(self, chunks: list[list[Unit]]) -> Job[None]:
        sizes = [self._size(each) for each in chunks]
        share_at: float | None = time.perf_counter() + (BACKGROUND_DELAY_S if self._is_background else 0)
        waiting = dict(enumerate(chunks))
        for number in range(len(chunks)):
            if share_at is not None and time.perf_counter() >= share_at:
                share_at = None
                yield from self._share([each if index >= number else [] for index, each in enumerate(chunks)], number)
            if self._pool is None or self._pool.claim(number):
                yield from self._check_chunk(waiting.pop(number))
                self._collect(waiting)
                self.on_progress(sum(sizes) - sum(sizes[each] for each in waiting), sum(sizes))
        while waiting and self._pool is not None and self._pool.is_working():
            time.sleep(_POLL_S)
            yield
            self._collect(waiting)
        self._collect(waiting)
        for chunk in waiting.values():
            yield from self._check_chunk(chunk)

    def _share(self, chunks: list[list[Unit]], first: int) -> Job[None]:
        may_fork = CAN_FORK and not self._is_background
        worthwhile = sum(map(self._size, chunks)) // (BYTES_PER_FORK if may_fork else BYTES_PER_SPAWN) - 1
        count = min(spare_cores(), worthwhile, _MAX_BACKGROUND_WORKERS if self._is_background else len(chunks))
        if count <= 0:
            return
        from c3ls.batch.pool import Pool

        starts = [first + (len(chunks) - first) * each // (count + 1) for each in range(1, count + 1)]
        try:
            self._pool = pool = Pool(chunks)
            if may_fork:
                pool.fork(self._program, starts)
            else:
                background = self._is_background
                yield from pool.spawn(self._workspace, self._build, self._program, starts, is_background=background)
        except OSError as error:
            log.info("No more workers are started: %s", error)

    def _check_chunk(self, chunk: list[Unit]) -> Job[None]:
        for unit in chunk:
            self._take(unit, (yield from check_unit(self._program, unit)))

    def _collect(self, waiting: dict[int, list[Unit]]) -> None:
        """Takes the results that the workers have left."""
        for number, found in self._pool.results(waiting).items() if self._pool else ():
            for unit, encoded in zip(waiting.pop(number), found, strict=True):
                self._take(unit, decode(self._program.files, unit, encoded))

    def _take(self, unit: Unit, problems: list[Problem]) -> None:
        file, known = self._program.files[unit[0]], self._found[unit[0]]
        known[unit[1]] = problems
        if len(known) == len(units_of(file, with_hints=self._with_hints)):
            self.on_file(file, in_order(known))
