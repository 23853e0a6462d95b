"""Zipped libraries. Their sources are unpacked into the cache, for the editor and for c3c."""

from __future__ import annotations

import os
import re
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from hashlib import blake2b

from c3ls.project.disk import MANIFEST_NAME, MAX_FILE_BYTES, SOURCE_SUFFIXES, TOO_LARGE
from c3ls.text.decoding import from_disk

MAX_UNPACKED_BYTES = 128 * 2**20
MAX_ENTRIES = 20_000
_KEPT_LIBRARIES = 64
# c3c knows no others, and zipfile cannot bound what they expand to.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_READS_FILES = re.compile(rb"\$(embed|include)\b")


class ArchiveError(Exception):
    pass


@contextmanager
def _opened(path: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except OSError as error:
        raise ArchiveError(error.strerror or str(error)) from error
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError) as error:
        raise ArchiveError(f"it is no readable zip file ({error})") from error


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.file_size > MAX_FILE_BYTES:
        raise ArchiveError(f"its entry '{entry.filename}' cannot be read, since {TOO_LARGE}")
    if entry.compress_type not in _METHODS:
        raise ArchiveError(f"its entry '{entry.filename}' is compressed with another method than deflate")
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


def read_manifest(path: str) -> bytes:
    with _opened(path) as archive:
        if MANIFEST_NAME not in archive.namelist():
            raise ArchiveError(f"it has no {MANIFEST_NAME} at its root")
        return from_disk(_read(archive, archive.getinfo(MANIFEST_NAME)))


def _wanted_entries(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    if len(archive.infolist()) > MAX_ENTRIES:
        raise ArchiveError(f"it has more than {MAX_ENTRIES:,} entries")
    wanted, others = {}, {}
    for entry in archive.infolist():
        steps = re.split(r"[/\\]", entry.filename)
        if not steps[0] or ".." in steps or ":" in entry.filename:
            raise ArchiveError(f"its entry '{entry.filename}' would escape the library's folder")
        # c3c skips hidden files, such as those that macOS adds to an archive.
        is_source = entry.filename.endswith(SOURCE_SUFFIXES) and not steps[-1].startswith(".")
        if entry.filename == MANIFEST_NAME or is_source:
            wanted[os.path.join(*steps)] = entry
        elif steps[-1] and not entry.filename.endswith(SOURCE_SUFFIXES) and _is_readable(entry):
            others[os.path.join(*steps)] = entry
    if (room := MAX_UNPACKED_BYTES - sum(entry.file_size for entry in wanted.values())) < 0:
        raise ArchiveError(f"its sources unpack to more than {MAX_UNPACKED_BYTES // 2**20} MiB")
    # Most other files are large binaries. Code may compute the path of one, so it gets all that there is room for.
    if others and any(_READS_FILES.search(_read(archive, entry)) for entry in wanted.values()):
        for name, entry in sorted(others.items(), key=lambda each: each[1].file_size):
            if (room := room - entry.file_size) >= 0:
                wanted[name] = entry
    return wanted


def _is_readable(entry: zipfile.ZipInfo) -> bool:
    return entry.file_size <= MAX_FILE_BYTES and entry.compress_type in _METHODS


def writable(folder: str) -> str:
    """The folder itself, or a temporary one where the cache is read-only."""
    with suppress(OSError):
        os.makedirs(folder, exist_ok=True)
    return folder if os.access(folder, os.W_OK) and os.path.isdir(folder) else _temporary().name


@cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="c3ls-", ignore_cleanup_errors=True)


def unpack(path: str, into: str) -> str:
    """Returns a folder of read-only files, named after the archive's content. It appears whole or not at all."""
    with _opened(path) as archive:
        entries = _wanted_entries(archive)
        content = repr([(name, entry.CRC, entry.file_size) for name, entry in entries.items()])
        digest = blake2b(content.encode(), digest_size=6).hexdigest()
        folder = os.path.join(into, f"{os.path.basename(path).removesuffix('.c3l')}-{digest}.c3l")
        if _is_whole(folder, entries):
            with suppress(OSError):
                os.utime(folder)
            return folder
        _prune(into)
        partial = tempfile.mkdtemp(dir=into)
        try:
            for name, entry in entries.items():
                os.makedirs(os.path.dirname(target := os.path.join(partial, name)), exist_ok=True)
                with open(target, "wb") as stream:
                    stream.write(_read(archive, entry))
                os.chmod(target, 0o444)
            # Another server may have been quicker.
            if not _is_whole(folder, entries):
                remove_tree(folder)
                os.rename(partial, folder)
        except OSError:
            if not _is_whole(folder, entries):
                raise
        finally:
            remove_tree(partial)
        return folder


def _is_whole(folder: str, entries: dict[str, zipfile.ZipInfo]) -> bool:
    try:
        for name, entry in entries.items():
            with open(os.path.join(folder, name), "rb") as stream:
                if zlib.crc32(stream.read(entry.file_size + 1)) != entry.CRC:
                    return False
    except OSError:
        return False
    return True


def _prune(into: str) -> None:
    with suppress(OSError), os.scandir(into) as entries:
        for entry in sorted(entries, key=lambda each: each.stat().st_mtime)[:-_KEPT_LIBRARIES]:
            remove_tree(entry.path)


def remove_tree(folder: str) -> None:
    # Windows does not delete read-only files.
    for parent, _, names in os.walk(folder) if os.name == "nt" else ():
        for name in names:
            with suppress(OSError):
                os.chmod(os.path.join(parent, name), stat.S_IWRITE)
    shutil.rmtree(folder, ignore_errors=True)
