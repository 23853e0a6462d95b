"""Ends the program on a signal, and leaves no child process or temporary folder behind."""

import atexit
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

_ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_INTERRUPTED = 130


@contextmanager
def ending_cleanly() -> Iterator[None]:
    """For the main thread, while another does the work. Whatever must not outlive us registers with `atexit`."""
    # One that is ignored, as under nohup, stays so.
    heeded = [number for number in _ENDING if signal.getsignal(number) is not signal.SIG_IGN]
    owner = os.getpid()

    def end(number: int, _: FrameType | None) -> NoReturn:
        if os.getpid() != owner:
            raise KeyboardInterrupt  # in a forked worker, which owns nothing of what is registered
        for each in heeded:
            signal.signal(each, signal.SIG_IGN)
        _end(number)

    usual = {number: signal.signal(number, end) for number in heeded}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def _end(number: int) -> NoReturn:
    # The work goes on meanwhile, and would report the death of its compiler.
    nothing = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nothing, 1)
    os.dup2(nothing, 2)
    atexit._run_exitfuncs()
    if number != signal.SIGINT and os.name != "nt":
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
    os._exit(_INTERRUPTED)
