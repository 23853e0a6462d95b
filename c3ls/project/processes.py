"""Starts and stops other programs in the same way on every system."""

from __future__ import annotations

import atexit
import errno
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any
from weakref import WeakSet

_CREATE_NEW_PROCESS_GROUP = 0x200
_CREATE_NO_WINDOW = 0x8000000
_KILL_TIMEOUT_S = 5
_started: WeakSet[subprocess.Popen[bytes]] = WeakSet()
_starting = threading.RLock()


def start(
    command: Sequence[str],
    *,
    cwd: str | None = None,
    stdin: IO[bytes] | int = subprocess.DEVNULL,
    stdout: IO[bytes] | int = subprocess.DEVNULL,
    stderr: IO[bytes] | int = subprocess.DEVNULL,
) -> subprocess.Popen[bytes]:
    """In a process group of its own. It inherits none of our streams, which carry the protocol."""
    # cmd.exe reads a batch file's arguments as commands, and a cloned repository may name the standard library.
    if _is_batch_file(command[0]) and any(each in word for word in command[1:] for each in '&|<>^%!"\n'):
        raise OSError(errno.EINVAL, "a batch file cannot be given a path with any of & | < > ^ % !")
    with _starting:
        process = subprocess.Popen(
            command, cwd=cwd, stdin=stdin, stdout=stdout, stderr=stderr, **_detached(sys.platform)
        )
        _started.add(process)
        # The last to register runs first, so a process ends before its temporary folder is removed.
        atexit.unregister(_kill_all)
        atexit.register(_kill_all)
    return process


def _kill_all() -> None:
    """No signal to us reaches their groups. The lock is kept, so that no other thread starts another."""
    _starting.acquire(timeout=_KILL_TIMEOUT_S)
    for process in list(_started):
        kill(process)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_KILL_TIMEOUT_S)


def _detached(platform: str) -> dict[str, Any]:
    if platform == "win32":
        # Under an editor we have no console, so each child would flash a window of its own.
        return {"creationflags": _CREATE_NO_WINDOW | _CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def kill(process: subprocess.Popen[bytes]) -> None:
    """With its children, since the real program may be behind a wrapper script."""
    if process.returncode is not None:
        return
    with suppress(OSError, subprocess.SubprocessError):
        if sys.platform != "win32":
            os.killpg(process.pid, signal.SIGKILL)
        elif isinstance(process.args, list) and _is_batch_file(str(process.args[0])):
            # By its full path: Windows looks in the current folder first, which may be a cloned repository.
            taskkill = os.path.join(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
            start([taskkill, "/F", "/T", "/PID", str(process.pid)]).wait(_KILL_TIMEOUT_S)
    with suppress(OSError):
        process.kill()


def _is_batch_file(program: str) -> bool:
    return program.lower().endswith((".cmd", ".bat"))
