"""Keeps summaries on disk, in one pack for each source folder. Anything wrong with a pack makes it a miss."""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress
from hashlib import sha1

from c3ls.index.source import SourceFile
from c3ls.installation import fingerprint
from c3ls.jobs import Job, finish
from c3ls.syntax.version import Version

MAX_BYTES = 128 * 2**20
_CHECKSUM_BYTES = 20
# By file name: the digest of the text, and its marshalled summaries.
Pack = dict[str, tuple[bytes, bytes]]


def default_folder() -> str:
    base = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(base):
        usual = {"win32": os.environ.get("LOCALAPPDATA", "~/AppData/Local"), "darwin": "~/Library/Caches"}
        base = os.path.expanduser(usual.get(sys.platform, "~/.cache"))
    return os.path.join(base, "c3ls")


def _digest(data: bytes) -> bytes:
    return sha1(data, usedforsecurity=False).digest()


class SummaryCache:
    def __init__(self, folder: str) -> None:
        self.folder = os.path.join(folder, "index")
        self._packs: dict[tuple[str, Version | None], Pack] = {}
        self._changed: set[tuple[str, Version | None]] = set()

    def source_file(self, path: str, text: bytes, version: Version | None) -> SourceFile:
        folder, name = os.path.split(path)
        key, digest = (folder, version), _digest(text)
        if key not in self._packs:
            self._packs[key] = self._read(self._pack_path(*key))
        pack = self._packs[key]
        with suppress(LookupError, ValueError, TypeError, EOFError):
            if pack[name][0] == digest:
                return SourceFile(path, text, version, marshal.loads(pack[name][1]))
        file = SourceFile(path, text, version)
        pack[name] = digest, marshal.dumps(file.summaries())
        self._changed.add(key)
        return file

    def has_pack(self, folder: str, version: Version | None) -> bool:
        return os.path.exists(self._pack_path(folder, version))

    def saving(self, *, prune: bool = True) -> Job[None]:
        """Writes what is new, a pack at each step, and lets go of the packs in memory."""
        has_written = False
        while self._changed:
            folder, version = self._changed.pop()
            pack = self._packs[folder, version]
            living = {name: entry for name, entry in pack.items() if os.path.exists(os.path.join(folder, name))}
            if living:
                with suppress(OSError):
                    self._write(self._pack_path(folder, version), marshal.dumps(living))
                    has_written = True
            yield
        self._packs.clear()
        if has_written and prune:
            with suppress(OSError):
                self._prune()

    def save(self, *, prune: bool = True) -> None:
        finish(self.saving(prune=prune))

    def _pack_path(self, folder: str, version: Version | None) -> str:
        return os.path.join(self.folder, _digest(ascii((folder, version, fingerprint())).encode()).hex()[:24])

    def _read(self, path: str) -> Pack:
        """Only data is made of it, and marshal sees no bytes that the checksum does not vouch for."""
        with suppress(OSError, ValueError, TypeError, EOFError):
            with open(path, "rb") as stream:
                checksum, body = stream.read(_CHECKSUM_BYTES), stream.read()
            if checksum == _digest(body) and isinstance(pack := marshal.loads(body), dict):
                return pack
        return {}

    def _write(self, path: str, body: bytes) -> None:
        """Renaming makes it whole or absent, for other servers too. Pruning takes what a kill leaves behind."""
        os.makedirs(self.folder, mode=0o700, exist_ok=True)
        partial = f"{path}.{os.getpid()}"
        try:
            with open(partial, "wb") as stream:
                stream.write(_digest(body) + body)
            os.replace(partial, path)
        finally:
            with suppress(FileNotFoundError):
                os.remove(partial)

    def _prune(self) -> None:
        with os.scandir(self.folder) as entries:
            packs = sorted(
                ((each.stat().st_mtime_ns, each.stat().st_size, each.path) for each in entries), reverse=True
            )
        total = 0
        for _, size, path in packs:
            total += max(size, 4096)
            if total > MAX_BYTES:
                os.remove(path)
