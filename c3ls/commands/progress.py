"""One line on a terminal that says how far a long command has come."""

import time
from typing import TextIO

DELAY_S = 1.0
_INTERVAL_S = 0.1


class ProgressLine:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._is_terminal = stream.isatty()
        self._next_update = time.perf_counter() + DELAY_S
        self._width = 0

    def report(self, activity: str, done: int, total: int) -> None:
        if self._is_terminal and time.perf_counter() >= self._next_update:
            self._next_update = time.perf_counter() + _INTERVAL_S
            self._draw(f"{activity}: {100 * done // max(total, 1)}%")

    def clear(self) -> None:
        """Before anything else is printed."""
        if self._width:
            self._draw("")

    def _draw(self, text: str) -> None:
        # Blanks in place of an escape sequence, which not every Windows console takes.
        self._stream.write(f"\r{text:{self._width}}\r")
        self._stream.flush()
        self._width = len(text)
