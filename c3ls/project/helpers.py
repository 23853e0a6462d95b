"""Puts other cores to work on a large cold index.

The helpers only fill the cache, from the last folder backwards, while we index from the first. So nothing
waits for them, and nothing is lost if they fail.
"""

from __future__ import annotations

import json
import os
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from c3ls.index.cache import SummaryCache
from c3ls.installation import CACHE_HELPER_FLAG, own_command
from c3ls.project.disk import read_text
from c3ls.project.parent import watch_parent
from c3ls.syntax.release import Release
from c3ls.syntax.version import Version

if TYPE_CHECKING:
    import subprocess

# Fewer are indexed in about the time that a process takes to start.
MIN_FILES = 300
_MAX_HELPERS = 3


def spare_cores() -> int:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1) - 1


class Helpers:
    def __init__(self) -> None:
        self.processes: list[subprocess.Popen[bytes]] = []

    def start(self, cache: SummaryCache, paths: list[str], version: Version | None) -> None:
        if self.processes or len(paths) < MIN_FILES:
            return
        by_folder: dict[str, list[str]] = {}
        for path in paths:
            by_folder.setdefault(os.path.dirname(path), []).append(path)
        cold = [each for folder, each in by_folder.items() if not cache.has_pack(folder, version)]
        # We are about to index the first ourselves.
        cold = cold[1:][::-1]
        count = min(spare_cores(), _MAX_HELPERS, sum(map(len, cold)) // MIN_FILES)
        for number in range(count):
            with suppress(OSError):
                self._spawn([os.getpid(), os.path.dirname(cache.folder), version, cold[number::count]])

    def stop(self) -> None:
        while self.processes:
            process = self.processes.pop()
            process.kill()
            process.wait()

    def _spawn(self, assignment: object) -> None:
        import tempfile

        from c3ls.project import processes

        with tempfile.TemporaryFile() as stream:
            stream.write(json.dumps(assignment).encode())
            stream.seek(0)
            self.processes.append(processes.start([*own_command(), CACHE_HELPER_FLAG], stdin=stream))


def fill_cache() -> int:
    """The work of a helper, whose assignment is on stdin. Returns its exit code."""
    import gc

    gc.set_threshold(100_000)
    parent, folder, releases, groups = json.load(sys.stdin)
    is_orphan = watch_parent(parent)
    cache, version = SummaryCache(folder), Version(*map(Release._make, releases)) if releases else None
    for paths in groups:
        for path in paths:
            if is_orphan():
                return 1
            with suppress(OSError):
                cache.source_file(path, read_text(path), version)
        cache.save(prune=False)
    return 0
