"""Finds the libclang of an installed clang."""

import glob
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress

from c3ls.text.uris import is_inside, path_key

VARIABLE = "C3LS_LIBCLANG"
_NAMES = {"darwin": ("libclang.dylib",), "win32": ("libclang.dll",)}.get(
    sys.platform, ("libclang.so*", "libclang-[0-9]*.so*")
)
_USUAL_FOLDERS = (
    "/usr/lib/llvm-*/lib",
    "/usr/lib64",
    "/usr/lib",
    "/usr/local/lib",
    "/Library/Developer/CommandLineTools/usr/lib",
    "/Applications/Xcode.app/Contents/Developer/Toolchains/XcodeDefault.xctoolchain/usr/lib",
    "/opt/homebrew/opt/llvm/lib",
    r"C:\Program Files\LLVM\bin",
)
_INSTALL = {"darwin": "xcode-select --install", "win32": "winget install LLVM.LLVM"}
HOW_TO_GET = (
    f"this needs clang: install it, as with '{_INSTALL.get(sys.platform, 'apt install clang')}',"
    f" or name its libclang in {VARIABLE}"
)


def find_libclang() -> str | None:
    """That of the first `clang` on PATH, or else the newest in a usual place."""
    if named := os.environ.get(VARIABLE):
        return named if os.path.isfile(named) else None
    for folder in _folders():
        for name in _NAMES:
            if found := _newest_first(os.path.join(glob.escape(folder), name)):
                return found[0]
    return None


def _folders() -> Iterator[str]:
    # The current folder may be a cloned repository, which must not choose what is loaded.
    here = path_key(os.curdir)
    is_project = not is_inside(path_key(os.path.expanduser("~")), here)
    for entry in filter(os.path.isabs, os.get_exec_path()):
        if is_project and is_inside(path_key(entry), here):
            continue
        clang = os.path.join(entry, "clang.exe" if sys.platform == "win32" else "clang")
        if os.path.isfile(clang):
            home = os.path.dirname(os.path.realpath(clang))
            yield from (home, *(os.path.join(os.path.dirname(home), each) for each in ("lib", "lib64")))
    for pattern in filter(os.path.isabs, _USUAL_FOLDERS):
        yield from _newest_first(pattern)


def _newest_first(pattern: str) -> list[str]:
    found = filter(os.path.exists, glob.glob(pattern))
    return sorted(found, key=lambda path: ([int(each) for each in re.findall(r"\d+", path)], path), reverse=True)


def driver_flags(libclang: str) -> list[str]:
    """What the `clang` program works out from where it lies, and the library does not."""
    flags, home = [], glob.escape(os.path.dirname(os.path.dirname(libclang)))
    if own := _newest_first(os.path.join(home, "lib*", "clang", "*", "include", "stddef.h")):
        flags += ["-resource-dir", os.path.dirname(os.path.dirname(own[0]))]
    if sys.platform == "darwin":
        with suppress(OSError, subprocess.SubprocessError):
            asked = ["/usr/bin/xcrun", "--show-sdk-path"]
            flags += ["-isysroot", subprocess.check_output(asked, text=True, timeout=30).strip()]
    return flags
