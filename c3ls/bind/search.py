"""Finds the header that a module's name suggests, and the library that goes with it. It only lists folders."""

import glob
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

_PREFIXES = (
    "/usr/local",
    "/usr",
    "/opt/homebrew",
    "/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk/usr",
)
_LIBRARY_SUFFIXES = (".so", ".a", ".dylib", ".tbd")


class Found(NamedTuple):
    path: str
    folder: str  # the include folder that it lies in
    library: str | None

    @property
    def name(self) -> str:
        """As `#include` writes it."""
        return os.path.relpath(self.path, self.folder).replace(os.sep, "/")


def find_header(module: str, own_folders: Sequence[str]) -> Found | None:
    """For `curl`: `curl.h` or `curl/curl.h`. Case, a `lib` before a name and a number after it do not count."""
    wanted = _stem(module.rpartition("::")[2])
    listed = [each for each in os.environ.get("CPATH", "").split(os.pathsep) if os.path.isabs(each)]
    for folder in [*own_folders, *listed, *_system_folders("include")]:
        if (path := next(_headers(folder, wanted, module), None)) is not None:
            found = Found(path, folder, None)
            return found._replace(library=None if folder in own_folders else _library(found.name))
    return None


def _stem(name: str) -> str:
    return re.sub(r"^lib(?=..)|\d+$", "", name.lower())


def _system_folders(kind: str) -> Iterator[str]:
    for prefix in filter(os.path.isabs, _PREFIXES):
        yield from (os.path.join(prefix, kind), *sorted(glob.glob(os.path.join(prefix, kind, "*-linux-*"))))


def _names(folder: str) -> list[str]:
    with suppress(OSError):
        return sorted(os.listdir(folder))
    return []


def _headers(folder: str, wanted: str, module: str) -> Iterator[str]:
    """One that is named exactly like the module comes first, as `sdl2` before `sdl3`."""
    names = [each for each in _names(folder) if _stem(each.removesuffix(".h")) == wanted]
    number = module[len(module.rstrip("0123456789")) :]
    for name in sorted(names, key=lambda each: (each.removesuffix(".h").lower() != module, not each.endswith(".h"))):
        path = os.path.join(folder, name)
        if name.endswith(f"{number}.h") and os.path.isfile(path):
            yield path
        elif name.endswith(number):
            inside = [each for each in _names(path) if each.endswith(".h") and _stem(each[:-2]) == wanted]
            yield from (os.path.join(path, each) for each in inside)


def _library(header: str) -> str | None:
    """`zlib.h` goes with `z`, and `SDL2/SDL.h` with `SDL2`."""
    names = header.removesuffix(".h").split("/")
    names += [each.removesuffix("lib").removeprefix("lib") for each in names]
    folders = [*_system_folders("lib"), *_system_folders("lib64")]
    for name in filter(None, names):
        files = (os.path.join(folder, f"lib{name}{suffix}") for folder in folders for suffix in _LIBRARY_SUFFIXES)
        if any(map(os.path.isfile, files)):
            return name
    return None
