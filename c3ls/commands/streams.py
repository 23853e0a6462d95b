"""The standard streams, in whatever state the shell leaves them: closed, full, or a pipe that nobody reads."""

from __future__ import annotations

import errno
import io
import os
import sys
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class OutputFailure(Exception):
    """No OSError, so that a command cannot take it for the failure of one file."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(cause.strerror)
        # Windows reports a pipe with no reader as an invalid argument.
        self.is_reader_gone = cause.errno in (errno.EPIPE, errno.EINVAL)


class _Output(io.FileIO):
    """Fails once, and then takes anything, as Python flushes again at exit. Stderr has nowhere to report to."""

    _has_failed = False

    def write(self, data: ReadableBuffer, /) -> int:
        if not self._has_failed:
            try:
                return super().write(data)
            except OSError as error:
                self._has_failed = True
                if self.fileno() == 1:
                    raise OutputFailure(error) from error
        return memoryview(data).nbytes


def prepare_streams() -> None:
    # The next file that we open would take a closed stream's number. A write to this one fails, as it should.
    for number in range(3):
        try:
            os.fstat(number)
        except OSError:
            os.dup2(os.open(os.devnull, os.O_RDONLY), number)
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    if sys.stdout is sys.__stdout__:
        sys.stdout = _guarded(sys.stdout, 1)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, 2)


def _guarded(stream: TextIO | None, number: int) -> TextIO:
    if isinstance(stream, io.TextIOWrapper) and stream.isatty():
        stream.reconfigure(errors="backslashreplace")
        return stream
    # A pipe on Windows would get the ANSI code page, which cannot spell most text.
    is_chosen = sys.platform != "win32" or "PYTHONIOENCODING" in os.environ
    encoding = stream.encoding if stream and is_chosen else "utf-8"
    buffer = io.BufferedWriter(_Output(number, "w", closefd=False))
    return io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=number == 2)
