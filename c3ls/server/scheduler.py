"""The one thread that owns the state: it takes events in order, and runs jobs in slices between them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from time import perf_counter  # on Windows, `monotonic` ticks only every 16 ms
from typing import Any

from c3ls.jobs import Job

_SLICE_S = 0.008
log = logging.getLogger(__name__)


def _log_failure(error: Exception) -> None:
    log.error("Background work failed", exc_info=error)


@dataclass(eq=False)
class Task:
    start: Callable[[], Job[Any]]  # called again whenever the state changes under the job
    done: Callable[[Any], None] = lambda _: None
    failed: Callable[[Exception], None] = _log_failure
    is_background: bool = False
    job: Job[Any] | None = None

    def reset(self) -> None:
        job, self.job = self.job, None
        try:
            if job is not None:
                job.close()
        except Exception:
            # mypyc's generators can raise when closed inside a `yield from`. There is still a request to answer.
            log.debug("A job failed as it was dropped", exc_info=True)


class Scheduler:
    def __init__(self) -> None:
        self.is_paused = False  # events are still taken
        self.after_slice: Callable[[], None] = lambda: None
        self._events: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._tasks: dict[Hashable, Task] = {}
        self._timers: dict[Hashable, tuple[float, Callable[[], None]]] = {}
        self._is_stopped = False

    def post(self, event: Callable[[], None]) -> None:
        """The only method that other threads may call."""
        self._events.put(event)

    def call_later(self, key: Hashable, delay_s: float, event: Callable[[], None]) -> None:
        """Replaces the timer with the same key."""
        self._timers[key] = perf_counter() + delay_s, event

    def add(self, key: Hashable, task: Task) -> None:
        """Replaces the task with the same key. A request gets its first slice before any later edit is read."""
        self.cancel(key)
        self._tasks[key] = task
        if not (task.is_background or self.is_paused):
            self._run_slice(key)

    def step(self, key: Hashable) -> None:
        """Runs a task up to its next pause, ahead of all events."""
        self._run_slice(key, 0)

    def has(self, key: Hashable) -> bool:
        return key in self._tasks or key in self._timers

    def cancel(self, key: Hashable) -> None:
        self._timers.pop(key, None)
        task = self._tasks.pop(key, None)
        if task is not None:
            task.reset()

    def cancel_all(self) -> None:
        self.restart_all()
        self._tasks.clear()
        self._timers.clear()

    def restart_all(self) -> None:
        for task in self._tasks.values():
            task.reset()

    def stop(self) -> None:
        self._is_stopped = True

    def run(self) -> None:
        while not self._is_stopped:
            try:
                self._step()
            except Exception:
                log.exception("An event failed")

    def _step(self) -> None:
        has_work = bool(self._tasks) and not self.is_paused
        timeout = None
        if self._timers:
            key = min(self._timers, key=lambda each: self._timers[each][0])
            timeout = self._timers[key][0] - perf_counter()
            if timeout <= 0:
                self._timers.pop(key)[1]()
                return
        event = None
        with suppress(Empty):
            event = self._events.get(not has_work, timeout)
        # Not inside an `except`: a compiled job would keep that exception, and raise it when it is closed.
        if event is not None:
            event()
        elif has_work:
            self._run_slice(min(self._tasks, key=lambda each: self._tasks[each].is_background))

    def _run_slice(self, key: Hashable, length_s: float = _SLICE_S) -> None:
        task = self._tasks.pop(key)
        deadline = perf_counter() + length_s
        try:
            job = task.job = task.job or task.start()
            next(job)
            while perf_counter() < deadline and (not task.is_background or self._events.empty()):
                next(job)
        except StopIteration as finished:
            task.done(finished.value)
        except Exception as error:
            task.failed(error)
        else:
            self._tasks.setdefault(key, task)
        self.after_slice()
