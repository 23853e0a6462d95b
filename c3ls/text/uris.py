"""One key for each file, however a URI or a path spells it."""

import ntpath
import os
import re
from collections.abc import Iterator
from urllib.parse import quote, unquote

from c3ls.text.file_names import stored_spelling

_FILE_URI = re.compile(r"file:(?://([^/\0\ud800-\udfff]*))?([^\0\ud800-\udfff]*)", re.IGNORECASE)
_DRIVE = re.compile(r"/?([A-Za-z]):(?=[/\\]|$)")


def path_key(path: str) -> str:
    """Absolute, with links followed, and spelt as the disk spells it."""
    try:
        real = os.path.realpath(path)
    except UnicodeEncodeError:
        # The locale is not UTF-8, but editors and project files are, and c3c takes their bytes as they come.
        real = os.path.realpath(os.fsdecode(path.encode(errors="surrogateescape")))
    # On Windows, `realpath` has asked the disk for the spelling.
    return without_device_prefix(real) if os.name == "nt" else stored_spelling(real)


def without_device_prefix(path: str) -> str:
    """Windows takes each path with a `\\\\?\\` in front too, and some programs write it so."""
    if path.upper().startswith("\\\\?\\UNC\\"):
        return "\\" + path[7:]
    return path[4:] if path.startswith("\\\\?\\") and _DRIVE.match(path, 4) else path


def spelt_path(uri: str, *, windows: bool = os.name == "nt") -> str | None:
    """The path in a `file:` URI, with links left alone."""
    parts = _FILE_URI.fullmatch(uri)
    if parts is None or "%00" in uri:
        return None
    host, path = unquote(parts[1] or ""), unquote(parts[2], errors="surrogateescape")
    if _DRIVE.match(host):  # `file://c:/x` lacks a slash
        host, path = "", f"/{host}{path}"
    if host and host.lower() != "localhost":
        path = f"//{host.lower()}{path}"
    elif drive := _DRIVE.match(path):
        path = f"{'' if windows else '/'}{drive[1].upper()}:{path[drive.end() :]}"
    return path.replace("/", "\\") if windows else path


def uri_key(uri: str) -> str:
    """A buffer that is no file keeps its URI as its key."""
    path = spelt_path(uri)
    return path_key(path) if path else uri


def is_on_disk(key: str) -> bool:
    return os.path.isabs(key)


def quote_path(path: str) -> str:
    return quote(path.replace(os.sep, "/"), safe="/:", errors="surrogateescape")


def uri_of(key: str, *, windows: bool = os.name == "nt") -> str:
    if not (ntpath.isabs(key) if windows else is_on_disk(key)):
        return key
    quoted = quote_path(without_device_prefix(key).replace("\\", "/") if windows else key)
    return f"file:{quoted}" if quoted.startswith("//") else f"file:///{quoted.lstrip('/')}"


def is_inside(path: str, folder: str) -> bool:
    """True for the folder itself, too."""
    return path == folder or path.startswith(folder if folder.endswith(os.sep) else folder + os.sep)


def ancestors(path: str) -> Iterator[str]:
    """The folders above it, the nearest first."""
    while (parent := os.path.dirname(path)) != path:
        yield (path := parent)
