"""Keeps summaries on disk, in one pack for each source folder."""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress

from c3ls.index.source import SourceFile
from c3ls.index.store import Store, digest
from c3ls.jobs import Job, finish
from c3ls.syntax.version import Version

MAX_BYTES = 128 * 2**20
# By file name: the digest of the text, and its marshalled summaries.
Pack = dict[str, tuple[bytes, bytes]]


def default_folder() -> str:
    base = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(base):
        usual = {"win32": os.environ.get("LOCALAPPDATA", "~/AppData/Local"), "darwin": "~/Library/Caches"}
        base = os.path.expanduser(usual.get(sys.platform, "~/.cache"))
    return os.path.join(base, "c3ls")


class SummaryCache:
    def __init__(self, folder: str) -> None:
        self.folder = os.path.join(folder, "index")
        self._store = Store(self.folder, MAX_BYTES)
        self._packs: dict[tuple[str, Version | None], Pack] = {}
        self._changed: set[tuple[str, Version | None]] = set()

    def source_file(self, path: str, text: bytes, version: Version | None) -> SourceFile:
        folder, name = os.path.split(path)
        key, of_text = (folder, version), digest(text)
        if key not in self._packs:
            self._packs[key] = self._store.read(key)
        pack = self._packs[key]
        with suppress(LookupError, ValueError, TypeError, EOFError):
            if pack[name][0] == of_text:
                return SourceFile(path, text, version, marshal.loads(pack[name][1]))
        file = SourceFile(path, text, version)
        pack[name] = of_text, marshal.dumps(file.summaries())
        self._changed.add(key)
        return file

    def has_pack(self, folder: str, version: Version | None) -> bool:
        return self._store.has((folder, version))

    def saving(self, *, prune: bool = True) -> Job[None]:
        """Writes what is new, a pack at each step, and lets go of the packs in memory."""
        has_written = False
        while self._changed:
            key = self._changed.pop()
            pack = self._packs[key]
            if living := {name: entry for name, entry in pack.items() if os.path.exists(os.path.join(key[0], name))}:
                has_written |= self._store.write(key, living)
            yield
        self._packs.clear()
        if has_written and prune:
            self._store.prune()

    def save(self, *, prune: bool = True) -> None:
        finish(self.saving(prune=prune))
