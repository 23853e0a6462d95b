"""Tells from a standard library's contents which releases it may belong to, since it holds no version number."""

import os
import re

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import Release
from c3ls.syntax.version import SERIES, Version

# A file below `std/` that each release added, and that the rest of its series kept. Not every release added one.
_ADDED_FILES = {
    "0.6.1": "sort/insertionsort.c3",
    "0.6.2": "collections/hashmap.c3",
    "0.6.3": "hash/sha256.c3",
    "0.6.4": "encoding/base32.c3",
    "0.6.5": "encoding/hex.c3",
    "0.6.6": "net/url.c3",
    "0.6.7": "core/test.c3",
    "0.6.8": "experimental/FrameScheduler.c3",
    "0.7.1": "math/matrix.c3",
    "0.7.2": "core/ascii.c3",
    "0.7.3": "core/string_escape.c3",
    "0.7.4": "core/ansi.c3",
    "0.7.5": "core/logging.c3",
    "0.7.6": "crypto/aes.c3",
    "0.7.8": "os/win32/exception.c3",
    "0.7.9": "hash/blake2.c3",
    "0.7.10": "encoding/pem.c3",
    "0.7.11": "core/alloc.c3",
    "0.8.1": "collections/orderedmap.c3",
    "0.8.2": "threads/threadpool.c3",
    "0.8.3": "encoding/regex.c3",
    "0.8.4": "core/builtin_panic.c3",
    "0.8.5": "gfx/gfx.c3",
    "0.8.7": "math/ease.c3",
}


def library_version(folder: str) -> Version | None:
    """`folder` holds `std`. A library with none of the telling files may be a trimmed one, of any release."""
    series = _series(folder)
    if series is None:
        return None
    last = series.last
    for number, name in reversed(_ADDED_FILES.items()):
        if series.first <= (release := Release.parse(number)) <= series.last:
            if os.path.exists(os.path.join(folder, "std", name)):
                return Version(release, last)
            last = release._replace(patch=release.patch - 1)
    return series


def _series(folder: str) -> Version | None:
    """Each series spells `env.c3` in its own way."""
    try:
        with open(os.path.join(folder, "std", "core", "env.c3"), "rb") as stream:
            text = stream.read()
    except OSError:
        return None
    series_06, series_07, series_08 = SERIES
    if b"$feat(" in text:
        return series_08._replace(first=Difference.FEAT.since)
    if b"LANGUAGE_DEV_VERSION" not in text:
        return series_06
    return series_07 if re.search(rb"const\s+usz\s+LLVM_VERSION", text) else series_08
