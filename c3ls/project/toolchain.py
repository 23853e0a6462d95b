"""Finds the compiler and the standard library as c3c does, and the version of C3 that they speak."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha1

from c3ls.index.cache import default_folder
from c3ls.project.library_version import library_version
from c3ls.project.settings import Settings
from c3ls.syntax.version import Version
from c3ls.text.uris import path_key

_BESIDE_COMPILER = ("../lib/c3", "../lib", "lib/c3", "lib", "c3", ".", "../c3", "..", "../../lib/c3", "../../lib")
_USUAL_FOLDERS = (
    "/usr/local/lib/c3",
    "/usr/lib/c3",
    "/usr/lib/c3c/lib",
    "/opt/homebrew/lib/c3",
    "/opt/c3/lib",
    "~/.local/lib/c3",
    "~/.c3/lib",
    "~/c3/lib",
)
_ASKING_TIMEOUT_S = 5
NO_STDLIB = (
    "No C3 standard library was found, so its names are unknown and are not checked. "
    "Put c3c on PATH, or point the setting stdlibPath, the flag --stdlib-path or C3C_LIB at the folder that holds std/."
)


@dataclass(frozen=True)
class Stdlib:
    folder: str  # the one that holds `std`
    version: Version | None
    found_by: str


@dataclass(frozen=True)
class Toolchain:
    compiler: str | None
    stdlib: Stdlib | None
    version: Version | None
    complaints: tuple[str, ...] = ()
    version_found_by: str = "langVersion or c3lsp.json"

    @property
    def has_matching_stdlib(self) -> bool:
        return self.stdlib is not None and _agree(self.stdlib.version, self.version)


def find_toolchain(settings: Settings, root: str | None) -> Toolchain:
    """A relative `stdlibPath` counts from `root`."""
    complaints: list[str] = []
    compiler = find_compiler(settings.compiler_path)
    if compiler is None and settings.compiler_path not in (None, "c3c", "c3c.exe"):
        complaints.append(f"There is no compiler at '{settings.compiler_path}' (compilerPath).")
    wanted, chosen = settings.lang_version, None
    for stdlib in _stdlibs(settings, root, compiler, complaints):
        if _agree(stdlib.version, wanted):
            version, source = _chosen_version(settings, compiler, stdlib)
            return Toolchain(compiler, stdlib, version, tuple(complaints), source)
        chosen = chosen or stdlib
    if chosen and chosen.version and wanted:
        complaints.append(
            f"C3 {wanted.label} is asked for, but the standard library in {chosen.folder} is that of "
            f"{chosen.version.label}, so unknown names are not reported. Change the version or stdlibPath."
        )
    else:
        complaints.append(NO_STDLIB)
    return Toolchain(compiler, chosen, wanted, tuple(complaints))


def _agree(one: Version | None, other: Version | None) -> bool:
    return one is None or other is None or one.minor == other.minor


def _chosen_version(settings: Settings, compiler: str | None, stdlib: Stdlib) -> tuple[Version | None, str]:
    """With where it comes from. An exact `langVersion` counts first, then the compiler, then the library."""
    told, source = settings.lang_version, "langVersion or c3lsp.json"
    if compiler and (told is None or told.first != told.last):
        spoken = _compiler_release(compiler, stdlib, settings.cache_path or default_folder())
        if spoken and _agree(spoken, told) and _agree(spoken, stdlib.version):
            told, source = spoken, "the compiler"
    if told is None or stdlib.version is None:
        return (told, source) if told else (stdlib.version, "the standard library")
    if told.last < stdlib.version.first:
        # The library has to be readable, though it is newer than what was asked for.
        return Version(told.first, stdlib.version.last), f"{source} and the standard library"
    return told.narrowed(stdlib.version) or told, source


def _compiler_release(compiler: str, stdlib: Stdlib, cache_folder: str) -> Version | None:
    """Remembered on disk, since starting a compiler can take longer than the rest of our start."""
    try:
        status = os.stat(compiler)
    except OSError:
        return None
    # The library is in the key because a version manager's wrapper stays the same when its compiler changes.
    key = ascii((path_key(compiler), status.st_mtime_ns, status.st_size, stdlib.folder, stdlib.version))
    note = os.path.join(cache_folder, "compilers", sha1(key.encode(), usedforsecurity=False).hexdigest()[:24])
    with suppress(OSError, ValueError), open(note, encoding="ascii") as stream:
        if (text := stream.read()).endswith("\n"):
            return Version.parse(text)
    match = re.search(r"Version:\s*(\d+\.\d+\.\d+)", ask_compiler(compiler, "--version"))
    if match is None:
        return None
    with suppress(OSError):
        os.makedirs(os.path.dirname(note), mode=0o700, exist_ok=True)
        with open(note, "w", encoding="ascii") as stream:
            stream.write(match[1] + "\n")
    with suppress(ValueError):
        return Version.parse(match[1])
    return None


def find_compiler(setting: str | None) -> str | None:
    """From a file, its folder or a bare name. The current folder is never searched: it may be a cloned repository."""
    name = setting or "c3c"
    if os.path.dirname(name):
        candidates = [os.path.join(name, "c3c"), name]
    else:
        candidates = [os.path.join(folder, name) for folder in os.get_exec_path() if os.path.isabs(folder)]
    for candidate in candidates:
        for path in (candidate + ".exe", candidate) if os.name == "nt" else (candidate,):
            if os.path.isfile(path) and os.access(path, os.X_OK):
                return os.path.abspath(path)
    return None


def _stdlibs(settings: Settings, root: str | None, compiler: str | None, complaints: list[str]) -> Iterator[Stdlib]:
    for named, source in ((settings.stdlib_path, "stdlibPath"), (os.environ.get("C3C_LIB", "").strip(), "C3C_LIB")):
        if named:
            if folder := _named_stdlib(os.path.join(root or "", named)):
                yield stdlib_at(folder, source)
            else:
                complaints.append(f"There is no std/ folder at '{named}' ({source}).")
    if compiler:
        home = os.path.dirname(path_key(compiler))
        beside = next(filter(is_stdlib, (os.path.join(home, relative) for relative in _BESIDE_COMPILER)), None)
        if folder := beside or _ask_for_stdlib(compiler):
            yield stdlib_at(folder, "the compiler")
    for folder in filter(is_stdlib, [os.path.join(root, "lib"), root] if root else []):
        yield stdlib_at(folder, "the workspace")
    for folder in filter(is_stdlib, map(os.path.expanduser, _USUAL_FOLDERS)):
        yield stdlib_at(folder, "a usual folder")


def is_stdlib(folder: str) -> bool:
    return os.path.isfile(os.path.join(folder, "std", "libc", "libc.c3"))


def _named_stdlib(path: str) -> str | None:
    path = os.path.normpath(path)
    if os.path.basename(path) == "std" and os.path.isdir(path):
        return os.path.dirname(path)
    inside = (path, os.path.join(path, "lib"), os.path.join(path, "lib", "c3"))
    return next((folder for folder in inside if os.path.isdir(os.path.join(folder, "std"))), None)


def stdlib_at(folder: str, found_by: str) -> Stdlib:
    return Stdlib(path_key(folder), library_version(folder), found_by)


@lru_cache(maxsize=8)
def _ask_for_stdlib(compiler: str) -> str | None:
    """For a wrapper script, which does not stand beside its library."""
    answer = ask_compiler(compiler, "compile", "--build-env", "--build-dir", ".")
    match = re.search(r"^Stdlib\s*:\s*(.+?)\s*$", answer, re.MULTILINE)
    return _named_stdlib(match[1]) if match and os.path.isabs(match[1]) else None


def ask_compiler(compiler: str, *arguments: str) -> str:
    """What it prints, run in an empty folder; nothing if it fails."""
    import subprocess
    import tempfile

    try:
        with tempfile.TemporaryDirectory(prefix="c3ls-") as scratch:
            command = [compiler, *arguments]
            done = subprocess.run(
                command, cwd=scratch, stdin=subprocess.DEVNULL, capture_output=True, timeout=_ASKING_TIMEOUT_S
            )
    except (OSError, subprocess.SubprocessError):
        return ""
    return os.fsdecode(done.stdout)
