"""One key for each file, however a URI or a path spells it."""

import os
import re
from urllib.parse import quote, unquote

_FILE_URI = re.compile(r"file:(?://([^/\0\ud800-\udfff]*))?([^\0\ud800-\udfff]*)", re.IGNORECASE)
_DRIVE = re.compile(r"/?([A-Za-z]):(?=[/\\]|$)")


def path_key(path: str) -> str:
    """Absolute, with links followed."""
    return os.path.realpath(path)


def spelt_path(uri: str, *, windows: bool = os.name == "nt") -> str | None:
    """The path in a `file:` URI, with links left alone."""
    parts = _FILE_URI.fullmatch(uri)
    if parts is None or "%00" in uri:
        return None
    path = unquote(parts[2], errors="surrogateescape")
    if parts[1] and parts[1] != "localhost":
        path = f"//{unquote(parts[1])}{path}"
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


def uri_of(key: str) -> str:
    if not is_on_disk(key):
        return key
    quoted = quote_path(key)
    return f"file:{quoted}" if quoted.startswith("//") else f"file:///{quoted.lstrip('/')}"


def is_inside(path: str, folder: str) -> bool:
    """True for the folder itself, too."""
    return path == folder or path.startswith(folder if folder.endswith(os.sep) else folder + os.sep)
