"""The temporary folder in which c3c runs: copies of the edited files."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from c3ls.project.disk import MAX_FILE_BYTES, SOURCE_SUFFIXES
from c3ls.text.uris import ancestors, is_on_disk, path_key

_MAX_LINKS_PER_FOLDER = 5_000


class Scratch:
    def __init__(self, folder: str) -> None:
        self.folder = path_key(folder)
        self.copies: dict[str, str] = {}  # by the path of the original
        self._originals: dict[str, str] = {}

    def copy_buffers(self, buffers: Mapping[str, bytes], sources: list[bytes]) -> None:
        """c3c reads a saved buffer where it is, and so sees what a real build sees."""
        embeds = any(b"$embed" in text for text in sources)
        for path, text in buffers.items():
            if not is_saved(path, text):
                self.copies[path] = self._copy_path(path, is_mirrored=embeds)
                self.write(self.copies[path], text)
        self._originals = {copy: path for path, copy in self.copies.items()}
        if embeds:
            self._link_neighbours(sources)

    def _link_neighbours(self, sources: list[bytes]) -> None:
        """Lets `$embed` reach from a copy all that it reaches from the original, however it computes the path."""
        for folder in {folder for path in self.copies if is_on_disk(path) for folder in ancestors(path)}:
            with suppress(OSError), os.scandir(folder) as entries:
                for entry in islice(entries, _MAX_LINKS_PER_FOLDER):
                    if not os.path.lexists(link := self._mirror(entry.path)):
                        _link(entry, link, sources)

    def original(self, reported: str) -> str:
        path = path_key(os.path.join(self.folder, reported))
        return self._originals.get(path, path)

    def write(self, name: str, data: bytes) -> None:
        path = os.path.join(self.folder, name)
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "wb") as stream:
            stream.write(data)

    def _mirror(self, path: str) -> str:
        return os.path.join(self.folder, "shadow", path.replace(":", "").lstrip("/\\"))

    def _copy_path(self, path: str, *, is_mirrored: bool) -> str:
        """The name stays, since it is the module's where the file declares none."""
        if is_on_disk(path):
            # Short where it may be, since Windows limits a path to 260 characters.
            short = os.path.join(self.folder, str(len(self.copies)), os.path.basename(path))
            copy = self._mirror(path) if is_mirrored else short
        else:
            copy = os.path.join(self.folder, "unsaved", re.sub(r"\W", "_", path)[-100:])
        return copy if copy.endswith(SOURCE_SUFFIXES) else f"{copy}.c3"


def is_saved(path: str, text: bytes) -> bool:
    with suppress(OSError):
        if path.endswith(SOURCE_SUFFIXES) and os.path.isfile(path) and os.path.getsize(path) == len(text):
            with open(path, "rb") as stream:
                return stream.read() == text
    return False


def _link(entry: os.DirEntry[str], link: str, sources: list[bytes]) -> None:
    try:
        os.symlink(entry.path, link, target_is_directory=entry.is_dir())
    except OSError:
        # Windows lets few users make links. There we copy what the code spells.
        _copy_if_named(entry, link, sources, levels=8)


def _copy_if_named(entry: os.DirEntry[str], copy: str, sources: list[bytes], levels: int) -> None:
    name = re.compile(rb'["`/\\]%s["`/\\]' % re.escape(os.fsencode(entry.name)))
    if not levels or not any(map(name.search, sources)):
        return
    with suppress(OSError):
        if entry.is_dir():
            os.mkdir(copy)
            with os.scandir(entry.path) as children:
                for child in islice(children, _MAX_LINKS_PER_FOLDER):
                    _copy_if_named(child, os.path.join(copy, child.name), sources, levels - 1)
        elif entry.is_file() and entry.stat().st_size <= MAX_FILE_BYTES:
            shutil.copyfile(entry.path, copy)
