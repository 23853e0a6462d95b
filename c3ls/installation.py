"""What depends on how this program was installed: as Python files, compiled by mypyc, or frozen into a standalone."""

import os
import sys
from contextlib import suppress
from functools import cache

from c3ls import __version__

# Internal: makes the process a helper that fills the cache.
CACHE_HELPER_FLAG = "--fill-cache"
# Internal: makes the process a worker that checks a share of a program.
CHECK_WORKER_FLAG = "--check-worker"
# Internal: makes the process fill the records of a build, for a server.
INDEXER_FLAG = "--index-records"


def own_command() -> list[str]:
    """Starts this program again. -P keeps the user's project off the module path."""
    return [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", "c3ls"]


@cache
def fingerprint() -> str:
    """Differs with any file of the program, compiled ones too, so also between two builds of one version."""
    from hashlib import sha1  # on first use: it is slow to load, and `--version` needs none

    stamps = sorted(_file_stamps(os.path.dirname(__file__)))
    return sha1(ascii((__version__, sys.hexversion, stamps)).encode(), usedforsecurity=False).hexdigest()


def _file_stamps(folder: str) -> list[tuple[str, int, int]]:
    stamps = []
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_file():
                status = entry.stat()
                stamps.append((entry.name, status.st_size, status.st_mtime_ns))
            elif entry.name != "__pycache__":
                stamps += _file_stamps(entry.path)
    return stamps
