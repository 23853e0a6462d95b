"""Runs Python's garbage collector when it delays no keystroke."""

import gc

from c3ls.server.scheduler import Scheduler

# It is off at the start, until the first program is indexed or this time has passed.
_START_S = 2
# A full collection walks every analysis, so it waits for this much work, and then for this long a rest.
FULL_AFTER_SLICES = 500
IDLE_S = 10


class Collector:
    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._slices = 0
        self._has_index = False

    def start(self) -> None:
        self._scheduler.call_later("collector", _START_S, gc.enable)
        self._scheduler.after_slice = self._after_slice

    def program_loaded(self) -> None:
        if not self._has_index:
            self._has_index = True
            # Most of the first index lives as long as we do, so no collection need walk it.
            gc.freeze()
            gc.enable()

    def _after_slice(self) -> None:
        if not gc.isenabled():
            return
        # Python counts new objects less the freed ones. While caches evict, the young would pile up uncollected.
        gc.collect(1)
        self._slices += 1
        if self._slices >= FULL_AFTER_SLICES:
            self._scheduler.call_later("collector", IDLE_S, self._collect_all)

    def _collect_all(self) -> None:
        self._slices = 0
        gc.collect()
