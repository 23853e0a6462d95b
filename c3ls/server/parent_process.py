"""Notices the death of an editor whose end of stdin is held open by some other process."""

import os
import sys
import threading
import time
from collections.abc import Callable

_POLL_INTERVAL_S = 3


def watch_editor(process_id: object, on_death: Callable[[], None]) -> None:
    """An editor that cannot be seen at the start is in another container, and is left alone."""

    def watch(editor: int) -> None:
        if _outlives(editor):
            on_death()

    if isinstance(process_id, int) and 1 < process_id < 2**31:
        threading.Thread(target=watch, args=(process_id,), name="parent process", daemon=True).start()


if sys.platform == "win32":

    def _outlives(process_id: int) -> bool:
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        except OSError:
            return False
        return True

else:

    def _outlives(process_id: int) -> bool:
        was_seen = False
        while _exists(process_id):
            was_seen = True
            time.sleep(_POLL_INTERVAL_S)
        return was_seen

    def _exists(process_id: int) -> bool:
        try:
            os.kill(process_id, 0)
        except OSError as error:
            return not isinstance(error, ProcessLookupError)
        return True
