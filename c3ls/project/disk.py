"""Reads the disk, and remembers what it read so that it can tell what has changed since."""

from __future__ import annotations

import os
import stat
import time
from collections.abc import Collection
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from c3ls.text.decoding import from_disk
from c3ls.text.uris import path_key

SOURCE_SUFFIXES = (".c3", ".c3i", ".c3t")
PROJECT_NAMES = ("project.json5", "project.json")
MANIFEST_NAME = "manifest.json"
OPTIONS_NAME = "c3lsp.json"
CONFIG_NAMES = (*PROJECT_NAMES, MANIFEST_NAME, OPTIONS_NAME)
# Other tools leave these in the folders that they generate.
GENERATED_MARKS = ("CACHEDIR.TAG", "CMakeCache.txt", "pyvenv.cfg")
# Where c3c unpacks zipped libraries.
UNPACKED_FOLDERS = ("unpacked_c3l", "_c3l")
FOREIGN_FOLDERS = ("node_modules", "__pycache__", *UNPACKED_FOLDERS)
MAX_FILE_BYTES = 32 * 2**20
TOO_LARGE = f"it is larger than {MAX_FILE_BYTES // 2**20} MiB"
_MAX_FOLDER_ENTRIES = 50_000
# A second write within the file system's clock tick leaves the time unchanged.
_COARSEST_TICK_NS = 2_000_000_000

Stamp = tuple[int, ...]
_UNSETTLED: Stamp = (-1,)


class Listing(NamedTuple):
    """What matters to us in one folder, as real paths in order. Dot entries are left out, as c3c does."""

    sources: tuple[str, ...] = ()
    folders: tuple[str, ...] = ()
    libraries: tuple[str, ...] = ()  # those of the folders that are named *.c3l here
    archives: tuple[str, ...] = ()
    marks: frozenset[str] = frozenset()  # names


class Changes(NamedTuple):
    sources: list[str]  # these may have another text
    layout: bool  # a listing, an archive or a project file is different


class Disk:
    def __init__(self) -> None:
        self.buffers: dict[str, bytes] = {}
        self._stamps: dict[str, Stamp] = {}
        self._listings: dict[str, tuple[Stamp, Listing]] = {}
        self._configs: dict[str, tuple[Stamp, bytes | None]] = {}
        self._tracked: dict[str, Stamp] = {}
        self._existing: dict[str, bool] = {}

    def source(self, path: str) -> bytes:
        """An open buffer wins. Raises OSError, with the cause in `strerror`."""
        if (buffer := self.buffers.get(path)) is not None:
            if len(buffer) > MAX_FILE_BYTES:
                raise OSError(0, TOO_LARGE)
            return buffer
        self._stamps[path] = _settled_stamp(path)
        return read_text(path)

    def config(self, path: str) -> bytes | None:
        """The text of a file that shapes the layout; None if there is none."""
        if path in self.buffers:
            return self.buffers[path]
        if path not in self._configs:
            self._configs[path] = _settled_stamp(path), _read_config(path)
        return self._configs[path][1]

    def track(self, path: str) -> None:
        """Makes any change to it a change of the layout."""
        self._tracked.setdefault(path, _stamp(path))

    def exists(self, path: str) -> bool:
        return self._existing.setdefault(path, os.path.exists(path))

    def listing(self, folder: str) -> Listing:
        if folder not in self._listings:
            self._listings[folder] = _settled_stamp(folder), _list(folder)
        return self._listings[folder][1]

    def forget(self, path: str) -> None:
        self._stamps.pop(path, None)

    def forget_layout(self, below: str = "") -> None:
        for seen in (self._listings, self._configs, self._tracked, self._existing):
            for path in [path for path in seen if path.startswith(below)]:
                del seen[path]

    def changes(self, suspects: Collection[str] = ()) -> Changes:
        """`suspects` are read again even if they look the same."""
        sources = [path for path, stamp in self._stamps.items() if stamp != _stamp(path) or path in suspects]
        for path in sources:
            del self._stamps[path]
        layout = any(stamp != _stamp(path) for path, stamp in self._tracked.items())
        layout |= any(existed != os.path.exists(path) for path, existed in self._existing.items())
        if layout:
            self._tracked.clear()
            self._existing.clear()
        for folder, (stamp, listing) in list(self._listings.items()):
            if stamp != _stamp(folder):
                del self._listings[folder]
                layout |= self.listing(folder) != listing
        for path, (stamp, text) in list(self._configs.items()):
            if stamp != _stamp(path) or path in suspects:
                self._configs[path] = _settled_stamp(path), _read_config(path)
                layout |= self._configs[path][1] != text
        return Changes(sources, layout)


def read_text(path: str) -> bytes:
    status = os.stat(path)
    # Opening a pipe would block.
    if not stat.S_ISREG(status.st_mode):
        raise OSError(0, "it is no regular file")
    if status.st_size > MAX_FILE_BYTES:
        raise OSError(0, TOO_LARGE)
    with open(path, "rb") as stream:
        return from_disk(stream.read(MAX_FILE_BYTES))


def _read_config(path: str) -> bytes | None:
    try:
        return read_text(path)
    except OSError:
        return None


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _settled_stamp(path: str) -> Stamp:
    stamp = _stamp(path)
    return _UNSETTLED if stamp and abs(time.time_ns() - stamp[0]) < _COARSEST_TICK_NS else stamp


def _list(folder: str) -> Listing:
    sources, folders, libraries, archives, marks = [], [], [], [], set()
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in islice(entries, _MAX_FOLDER_ENTRIES):
            name = entry.name
            if name.startswith("."):
                continue
            with suppress(OSError):
                path = path_key(entry.path) if entry.is_symlink() or _is_junction(entry) else entry.path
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
