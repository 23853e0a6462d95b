"""A folder of records that any number of processes may share. Anything wrong with a record makes it a miss."""

from __future__ import annotations

import marshal
import os
from contextlib import suppress
from hashlib import sha1
from typing import Any

from c3ls.installation import fingerprint

_CHECKSUM_BYTES = 20


def digest(data: bytes) -> bytes:
    return sha1(data, usedforsecurity=False).digest()


class Store:
    """A key is plain data. A record written by another build of c3ls is not found."""

    def __init__(self, folder: str, max_bytes: int) -> None:
        self.folder = folder
        self._max_bytes = max_bytes

    def has(self, key: object) -> bool:
        return os.path.exists(self._path(key))

    def read(self, key: object) -> dict[Any, Any]:
        """Only data is made of it, and marshal sees no bytes that the checksum does not vouch for."""
        with suppress(OSError, ValueError, TypeError, EOFError):
            with open(self._path(key), "rb") as stream:
                checksum, body = stream.read(_CHECKSUM_BYTES), stream.read()
            if checksum == digest(body) and isinstance(record := marshal.loads(body), dict):
                return record
        return {}

    def write(self, key: object, record: dict[Any, Any]) -> bool:
        """Renaming makes it whole or absent, for other processes too. Pruning takes what a kill leaves behind."""
        path, body = self._path(key), marshal.dumps(record)
        partial = f"{path}.{os.getpid()}"
        try:
            os.makedirs(self.folder, mode=0o700, exist_ok=True)
            with open(partial, "wb") as stream:
                stream.write(digest(body) + body)
            os.replace(partial, path)
        except OSError:
            with suppress(OSError):
                os.remove(partial)
            return False
        return True

    def prune(self) -> None:
        """Removes the oldest records past the size limit."""
        records = []
        with suppress(OSError), os.scandir(self.folder) as entries:
            records = [(each.stat().st_mtime_ns, each.stat().st_size, each.path) for each in entries]
        total = 0
        for _, size, path in sorted(records, reverse=True):
            total += max(size, 4096)
            if total > self._max_bytes:
                # Windows refuses while another process reads it.
                with suppress(OSError):
                    os.remove(path)

    def _path(self, key: object) -> str:
        return os.path.join(self.folder, digest(ascii((key, fingerprint())).encode()).hex()[:24])
