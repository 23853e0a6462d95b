"""Reads the disk, and remembers what it read so that it can tell what has changed since."""

from __future__ import annotations

import os
import stat
import time
from collections.abc import Collection
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from c3ls.text.decoding import from_disk, is_legacy_encoded
from c3ls.text.uris import ancestors, is_inside, path_key

SOURCE_SUFFIXES = (".c3", ".c3i", ".c3t")
PROJECT_NAMES = ("project.json5", "project.json")
MANIFEST_NAME = "manifest.json"
OPTIONS_NAME = "c3lsp.json"
CONFIG_NAMES = (*PROJECT_NAMES, MANIFEST_NAME, OPTIONS_NAME)
# Other tools leave these in the folders that they generate.
GENERATED_MARKS = ("CACHEDIR.TAG", "CMakeCache.txt", "pyvenv.cfg")
FOREIGN_FOLDERS = ("node_modules", "__pycache__")
MAX_FILE_BYTES = 32 * 2**20
TOO_LARGE = f"it is larger than {MAX_FILE_BYTES // 2**20} MiB"
_MAX_FOLDER_ENTRIES = 50_000
_MAX_LINK_HOPS = 16
_BLOCK_BYTES = 2**20
# A second write within the file system's clock tick leaves the time unchanged, so a stamp this young is racy.
_COARSEST_TICK_NS = 2_000_000_000

Stamp = tuple[int, ...]
_RACY: Stamp = (-1,)


class Listing(NamedTuple):
    """What matters to us in one folder, as real paths in order. Dot entries are left out, as c3c does."""

    sources: tuple[str, ...] = ()
    folders: tuple[str, ...] = ()
    libraries: tuple[str, ...] = ()  # those of the folders that are named *.c3l here
    archives: tuple[str, ...] = ()
    marks: frozenset[str] = frozenset()  # names


class Changes(NamedTuple):
    sources: list[str]  # these may have another text
    is_structural: bool  # a listing, an archive or a project file is different


class Disk:
    def __init__(self) -> None:
        self.buffers: dict[str, bytes] = {}
        self._stamps: dict[str, Stamp] = {}
        self._listings: dict[str, tuple[Stamp, Listing]] = {}
        self._configs: dict[str, tuple[Stamp, bytes | None]] = {}
        self._tracked: dict[str, Stamp] = {}
        self._existing: dict[str, bool] = {}
        self._links: dict[str, str] = {}  # the path by which each real one was reached

    def source(self, path: str) -> bytes:
        """An open buffer wins. Raises OSError, with the cause in `strerror`."""
        if (buffer := self.buffers.get(path)) is not None:
            if len(buffer) > MAX_FILE_BYTES:
                raise OSError(0, TOO_LARGE)
            return buffer
        self._stamps[path] = _stamp_unless_racy(path)
        try:
            return read_text(path)
        except PermissionError:
            # On Windows a file cannot be read while another program writes it, so the next poll tries again.
            self._stamps[path] = _RACY
            raise

    def config(self, path: str) -> bytes | None:
        """The text of a file that shapes the project model; None if there is none."""
        if path in self.buffers:
            return self.buffers[path]
        if path not in self._configs:
            self._configs[path] = _read_config(path, None)
        return self._configs[path][1]

    def is_utf8(self, path: str) -> bool:
        """False for a project file in a legacy encoding. An open buffer has been decoded by the editor."""
        text = self.config(path)
        if text is None or path in self.buffers or text.isascii():
            return True
        with suppress(OSError), open(path, "rb") as stream:
            return not is_legacy_encoded(stream.read(MAX_FILE_BYTES))
        return True

    def track(self, path: str) -> None:
        """Any change to this file then counts as a change of the project model."""
        self._tracked.setdefault(path, _stamp(path))

    def exists(self, path: str) -> bool:
        return self._existing.setdefault(path, os.path.exists(path))

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = _stamp_unless_racy(folder), _list(folder, self._links)
        return self._listings[folder][1]

    def resolve(self, path: str) -> str:
        """The key of a path that a project file names. Remembers the links on the way, for `spelling`."""
        real, spelt = path_key(path), os.path.abspath(path)
        if real != spelt:
            self._links[real] = spelt
        return real

    def spelling(self, path: str, folders: Collection[str]) -> str:
        """For a file outside the folders, the path through the link by which their projects reach it."""
        if not self._links or any(is_inside(path, folder) for folder in folders):
            return path
        waiting = [path]
        for each in islice(waiting, _MAX_LINK_HOPS):
            for real in (each, *ancestors(each)):
                if real in self._links:
                    waiting.append(spelt := self._links[real] + each[len(real) :])
                    if any(is_inside(spelt, folder) for folder in folders) and path_key(spelt) == path:
                        return spelt
        return path

    def forget(self, path: str) -> None:
        self._stamps.pop(path, None)

    def forget_structure(self, below: str = "") -> None:
        for seen in (self._listings, self._configs, self._tracked, self._existing):
            for path in [path for path in seen if path.startswith(below)]:
                del seen[path]

    def changes(self, reported: Collection[str] = ()) -> Changes:
        """The paths that the editor has `reported` as changed are read again, even if their stamps are the same."""
        sources = [path for path, stamp in self._stamps.items() if stamp != _stamp(path) or path in reported]
        for path in sources:
            del self._stamps[path]
        is_structural = any(stamp != _stamp(path) for path, stamp in self._tracked.items())
        is_structural |= any(existed != os.path.exists(path) for path, existed in self._existing.items())
        if is_structural:
            self._tracked.clear()
            self._existing.clear()
        for folder, (stamp, listing) in list(self._listings.items()):
            if stamp != _stamp(folder):
                del self._listings[folder]
                is_structural |= self.listing(folder) != listing
        for path, (stamp, text) in list(self._configs.items()):
            if stamp != _stamp(path) or path in reported:
                self._configs[path] = _read_config(path, text)
                is_structural |= self._configs[path][1] != text
        return Changes(sources, is_structural)


def read_text(path: str) -> bytes:
    status = os.stat(path)
    # Opening a pipe would block.
    if not stat.S_ISREG(status.st_mode):
        raise OSError(0, "it is no regular file")
    if status.st_size > MAX_FILE_BYTES:
        raise OSError(0, TOO_LARGE)
    # Unbuffered, and by the size: a read of up to the limit would first allocate all of that.
    with open(path, "rb", buffering=0) as stream:
        raw = stream.read(status.st_size + 1)
        while len(raw) != status.st_size and len(raw) < MAX_FILE_BYTES and (more := stream.read(_BLOCK_BYTES)):
            raw += more
    return from_disk(raw[:MAX_FILE_BYTES])


def _read_config(path: str, previous: bytes | None) -> tuple[Stamp, bytes | None]:
    stamp = _stamp_unless_racy(path)
    try:
        return stamp, read_text(path)
    except PermissionError:
        return _RACY, previous
    except OSError:
        return stamp, None


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _stamp_unless_racy(path: str) -> Stamp:
    stamp = _stamp(path)
    return _RACY if stamp and abs(time.time_ns() - stamp[0]) < _COARSEST_TICK_NS else stamp


def _list(folder: str, links: dict[str, str]) -> Listing:
    sources, folders, libraries, archives, marks = [], [], [], [], set()
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in islice(entries, _MAX_FOLDER_ENTRIES):
            name = entry.name
            if name.startswith("."):
                continue
            with suppress(OSError):
                path = entry.path
                if entry.is_symlink() or _is_junction(entry):
                    links[path := path_key(entry.path)] = entry.path
                if entry.is_dir():
                    folders.append(path)
                    if name.endswith(".c3l"):
                        libraries.append(path)
                elif name.endswith(SOURCE_SUFFIXES) and entry.is_file():
                    sources.append(path)
                elif name.endswith(".c3l") and entry.is_file():
                    archives.append(path)
                elif name in CONFIG_NAMES or name in GENERATED_MARKS:
                    marks.add(name)
    return Listing(_sorted(sources), _sorted(folders), _sorted(libraries), _sorted(archives), frozenset(marks))


def _sorted(paths: list[str]) -> tuple[str, ...]:
    return tuple(sorted(paths))


def _is_junction(entry: os.DirEntry[str]) -> bool:
    return os.name == "nt" and bool(getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0))
