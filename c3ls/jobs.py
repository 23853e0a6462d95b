"""Long work, written so that its caller can pause or drop it."""

import gc
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import TypeVar

Result = TypeVar("Result")
# A job yields wherever it may be paused, at least every millisecond or so, and returns its result.
# A change of the state starts it again, so whatever it writes must be safe to write twice.
Job = Generator[None, None, Result]
# Jobs make millions of long-lived objects. These keep the young collections few, and leave the full ones to the
# server's idle time.
GC_THRESHOLDS = (10_000, 2, 10_000)


def finish(job: Job[Result]) -> Result:
    try:
        while True:
            next(job)
    except StopIteration as done:
        result: Result = done.value
        return result


@contextmanager
def loading() -> Iterator[None]:
    """Turns garbage collection off while a command builds its index, and keeps later collections out of it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(*GC_THRESHOLDS)
        gc.enable()
