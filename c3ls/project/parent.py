"""Lets a worker notice that the process which it works for is gone."""

import os
import sys
from collections.abc import Callable


def watch_parent(process_id: int) -> Callable[[], bool]:
    """Returns a quick test for whether it has ended."""
    if sys.platform == "win32":
        # There `getppid` never changes, and in a virtual environment it names Python's launcher.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
        except OSError:
            return lambda: True
        return lambda: _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_OBJECT_0
    return lambda: os.getppid() != process_id
