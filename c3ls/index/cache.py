"""Keeps summaries on disk, in one pack for each source folder."""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress

from c3ls.index.source import Bounds, SourceFile
from c3ls.index.store import Store, digest
from c3ls.index.summary import Summary, summarize
from c3ls.jobs import Job, finish
from c3ls.syntax.grammar import split_items
from c3ls.syntax.version import Version

MAX_BYTES = 128 * 2**20
# In a file this large, an edit leaves enough summaries standing to keep a digest for each item.
LARGE_FILE_BYTES = 32_000
# By file name: the digest of the text, its items' summaries and bounds, and for a large file their digests.
# The last two are marshalled, so that only those in use are unpacked.
Pack = dict[str, tuple[bytes, bytes, bytes]]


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
        self._unfinished: dict[tuple[str, Version | None], dict[bytes, Summary]] = {}

    def source_file(self, path: str, text: bytes, version: Version | None) -> SourceFile:
        return finish(self.indexing(path, text, version))

    def indexing(self, path: str, text: bytes, version: Version | None) -> Job[SourceFile]:
        """Pauses inside a large file. If it is dropped there, the next job for that file goes on from its summaries."""
        folder, name = os.path.split(path)
        key, of_text = (folder, version), digest(text)
        if key not in self._packs:
            self._packs[key] = self._store.read(key)
        pack = self._packs[key]
        known: dict[bytes, Summary] = {}
        with suppress(LookupError, ValueError, TypeError, EOFError):
            if pack[name][0] == of_text:
                summaries, bounds = marshal.loads(pack[name][1])
                return SourceFile(path, text, version, summaries, bounds)
            known = dict(zip(marshal.loads(pack[name][2]), marshal.loads(pack[name][1])[0], strict=True))
        bounds = split_items(text)
        if len(text) >= LARGE_FILE_BYTES:
            known = self._unfinished.setdefault((path, version), known)
        digests, summaries = yield from _summarize(text, bounds, version, known)
        self._unfinished.pop((path, version), None)
        file = SourceFile(path, text, version, summaries, bounds)
        # A save may have let go of the pack meanwhile.
        pack = self._packs.setdefault(key, pack)
        pack[name] = of_text, marshal.dumps((summaries, bounds)), marshal.dumps(digests)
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


def _summarize(
    text: bytes, bounds: Bounds, version: Version | None, known: dict[bytes, Summary]
) -> Job[tuple[list[bytes], list[Summary]]]:
    """Adds to `known`, which is by an item's digest."""
    starts, headers = bounds
    digests, summaries = [], []
    for start, end, header in zip(starts, [*starts[1:], len(text)], headers, strict=True):
        if len(text) < LARGE_FILE_BYTES:
            summaries.append(summarize(text[start:end], header, version))
            continue
        digests.append(key := digest(b"%d:%b" % (header, text[start:end])))
        if key not in known:
            known[key] = summarize(text[start:end], header, version)
            yield
        summaries.append(known[key])
    return digests, summaries
