"""Writes many files, all or none, and sees to it that their old texts are not lost."""

import codecs
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha1
from typing import NamedTuple

from c3ls.text.decoding import from_disk, is_legacy_encoded, wide_encoding
from c3ls.text.uris import is_inside

_GIT_TIMEOUT_S = 30
_MARKED = {codecs.BOM_UTF32_LE: "utf-32-le", codecs.BOM_UTF32_BE: "utf-32-be"}
_MARKED |= {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be", codecs.BOM_UTF8: "utf-8"}


class WriteError(Exception):
    """No file has changed. The message names the file and the cause."""


class Contents(NamedTuple):
    """Of one file, in its own encoding."""

    old: bytes
    new: bytes


def encoded(path: str, old_text: bytes, new_text: bytes) -> Contents:
    try:
        with open(path, "rb") as stream:
            raw = stream.read()
        if from_disk(raw) != old_text:
            raise WriteError(f"{path}: another program changed it meanwhile")
        mark = next((each for each in _MARKED if raw.startswith(each)), b"")
        codec = "latin-1" if is_legacy_encoded(raw) else _MARKED.get(mark) or wide_encoding(raw) or "utf-8"
        if mark + old_text.decode().encode(codec) != raw:
            raise WriteError(f"{path}: it is not valid {codec.upper()}; save it as UTF-8")
        return Contents(raw, mark + new_text.decode().encode(codec))
    except OSError as error:
        raise WriteError(f"{path}: {error.strerror}") from error
    except UnicodeError as error:
        raise WriteError(f"{path}: its encoding cannot hold the new text; save it as UTF-8") from error


def keep_originals(root: str, contents: Mapping[str, Contents]) -> str | None:
    """Copies what git could not give back, and returns the folder of the copies."""
    held = _objects_in_git(root)
    unheld = {path: each.old for path, each in contents.items() if not held & _object_names(each.old)}
    if not unheld:
        return None
    try:
        parent = next((each for each in (_state_folder(), tempfile.gettempdir()) if not is_inside(each, root)), None)
        if parent is None:
            raise WriteError(f"there is no place outside {root} for a copy of the originals; commit them to git")
        os.makedirs(parent, mode=0o700, exist_ok=True)
        folder = tempfile.mkdtemp(dir=parent, prefix=f"{os.path.basename(root)}-{time.strftime('%Y%m%d-%H%M%S')}-")
        base = os.path.commonpath([root, *map(os.path.dirname, unheld)])
        for path, raw in unheld.items():
            copy = os.path.join(folder, os.path.relpath(path, base))
            os.makedirs(os.path.dirname(copy), exist_ok=True)
            with open(copy, "wb") as stream:
                stream.write(raw)
    except (OSError, ValueError) as error:
        raise WriteError(f"the originals cannot be copied: {error}") from error
    return folder


def _state_folder() -> str:
    """Not the cache, which may be deleted at any time."""
    named = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA")
    return os.path.realpath(os.path.join(named or os.path.expanduser("~/.local/state"), "c3ls", "originals"))


def _object_names(raw: bytes) -> set[bytes]:
    """Git may have stored it with other line endings."""
    forms = {raw, raw.replace(b"\r\n", b"\n")} if raw.count(b"\r\n") == raw.count(b"\n") else {raw}
    return {sha1(b"blob %d\0%b" % (len(each), each), usedforsecurity=False).hexdigest().encode() for each in forms}


def _objects_in_git(root: str) -> set[bytes]:
    """Those of the last commit. `git status` could run a filter that the repository names; this runs nothing."""
    folders = [each for each in os.get_exec_path() if os.path.isabs(each) and not is_inside(each, root)]
    programs = (os.path.join(each, "git.exe" if os.name == "nt" else "git") for each in folders)
    if (git := next(filter(os.path.isfile, programs), None)) is None:
        return set()
    try:
        command = [git, "-c", "core.fsmonitor=false", "-c", "protocol.allow=never", "ls-tree", "-r", "-z", "HEAD"]
        done = subprocess.run(command, cwd=root, stdin=subprocess.DEVNULL, capture_output=True, timeout=_GIT_TIMEOUT_S)
    except (OSError, subprocess.SubprocessError):
        return set()
    return {entry.split()[2] for entry in done.stdout.split(b"\0") if entry}


def write_all(contents: Mapping[str, Contents]) -> None:
    """Every new text is on the disk beside its file before the first takes its place."""
    staged: dict[str, str] = {}
    done: list[str] = []
    path = ""
    try:
        for path, each in contents.items():
            if not os.access(path, os.W_OK):
                raise WriteError(f"{path}: it is read-only")
            _stage(path, each.new, staged)
        for path, each in contents.items():
            with open(path, "rb") as stream:
                if stream.read() != each.old:
                    raise WriteError(f"{path}: another program changed it meanwhile")
        for path, scratch in staged.items():
            os.replace(scratch, path)
            done.append(path)
    except BaseException as error:
        for replaced in done:
            _stage(replaced, contents[replaced].old, staged)
            os.replace(staged[replaced], replaced)
        if isinstance(error, OSError):
            raise WriteError(f"{path}: {error.strerror}") from error
        raise
    finally:
        for scratch in staged.values():
            with suppress(FileNotFoundError):
                os.unlink(scratch)


def _stage(path: str, raw: bytes, staged: dict[str, str]) -> None:
    descriptor, staged[path] = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".c3ls-")
    with open(descriptor, "wb") as stream:
        stream.write(raw)
        stream.flush()
        os.fsync(descriptor)
    if hasattr(os, "chown"):
        status = os.stat(path)
        with suppress(PermissionError):
            os.chown(staged[path], status.st_uid, status.st_gid)
    shutil.copymode(path, staged[path])
