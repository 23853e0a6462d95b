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
from c3ls.project.config.settings import Settings
from c3ls.project.libraries.stdlib_version import library_version
from c3ls.syntax.release import NEWEST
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
_LIBRARY_MARKS = (("core", "env.c3"), ("libc", "libc.c3"))
# Where C3's install scripts put the compiler. They add it to PATH, but not to that of an editor that is running.
_INSTALL_FOLDER = os.path.join("~", ".c3")
_ASKING_TIMEOUT_S = 5
_MAX_ANSWER_BYTES = 2**16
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
    compiler_version: Version | None = None

    @property
    def has_matching_stdlib(self) -> bool:
        return self.stdlib is not None and _agree(self.stdlib.version, self.version)

    @property
    def has_newer_compiler(self) -> bool:
        """Newer than any release that we know, and in use for this code."""
        spoken = self.compiler_version
        return spoken is not None and spoken.is_newer_than_known and _agree(spoken, self.version)

    @property
    def may_have_unknown_rules(self) -> bool:
        return self.has_newer_compiler or (self.version is not None and self.version.is_newer_than_known)

    @property
    def newer_compiler_notice(self) -> str | None:
        if self.compiler_version is None or not self.has_newer_compiler:
            return None
        return (
            f"c3c {self.compiler_version.label} is newer than {NEWEST}, the last release that this c3ls knows. "
            "What a change of the language could explain is only a warning. Update c3ls when you can."
        )

    def mismatch_with(self, version: Version) -> str | None:
        """Why the compiler cannot check code of that version."""
        if self.compiler_version is None or _agree(self.compiler_version, version):
            return None
        return f"it is version {self.compiler_version.label}, and the code is C3 {version.label}"


def find_toolchain(settings: Settings, root: str | None) -> Toolchain:
    """A relative `stdlibPath` counts from `root`."""
    complaints: list[str] = []
    compiler = find_compiler(settings.compiler_path)
    if compiler is None and settings.compiler_path not in (None, "c3c", "c3c.exe"):
        complaints.append(f"There is no compiler at '{settings.compiler_path}' (compilerPath).")
    wanted, chosen = settings.lang_version, None
    cache_folder = settings.cache_path or default_folder()
    for stdlib in _stdlibs(settings, root, compiler, complaints):
        if _agree(stdlib.version, wanted):
            spoken = _compiler_release(compiler, stdlib, cache_folder)
            version, source = _chosen_version(settings, spoken, stdlib)
            return Toolchain(compiler, stdlib, version, tuple(complaints), source, spoken)
        chosen = chosen or stdlib
    if chosen and chosen.version and wanted:
        complaints.append(
            f"C3 {wanted.label} is asked for, but the standard library in {chosen.folder} is that of "
            f"{chosen.version.label}, so unknown names are not reported. Change the version or stdlibPath."
        )
    else:
        complaints.append(NO_STDLIB)
    spoken = _compiler_release(compiler, chosen, cache_folder)
    return Toolchain(compiler, chosen, wanted, tuple(complaints), compiler_version=spoken)


def toolchain_inputs(toolchain: Toolchain, settings: Settings, root: str | None) -> list[str]:
    """The paths at which installing, upgrading or removing a compiler or its library shows."""
    paths = compiler_candidates(settings.compiler_path)
    if toolchain.compiler in paths:
        del paths[paths.index(toolchain.compiler) + 1 :]
    if toolchain.stdlib and not toolchain.complaints:
        return [*paths, os.path.join(toolchain.stdlib.folder, "std", "core", "env.c3")]
    folders = [*map(os.path.expanduser, _USUAL_FOLDERS), *([root, os.path.join(root, "lib")] if root else [])]
    for named in filter(None, (settings.stdlib_path, os.environ.get("C3C_LIB", "").strip())):
        folders += [os.path.normpath(os.path.join(root or "", named, each)) for each in ("..", ".", "lib", "lib/c3")]
    if toolchain.compiler:
        folders += [os.path.join(os.path.dirname(path_key(toolchain.compiler)), each) for each in _BESIDE_COMPILER]
    return [*paths, *(os.path.join(each, "std", *name) for each in folders for name in _LIBRARY_MARKS)]


def _agree(one: Version | None, other: Version | None) -> bool:
    return one is None or other is None or one.minor == other.minor


def _chosen_version(settings: Settings, spoken: Version | None, stdlib: Stdlib) -> tuple[Version | None, str]:
    """With where it comes from. An exact `langVersion` counts first, then the compiler, then the library."""
    told, source = settings.lang_version, "langVersion or c3lsp.json"
    is_exact = told is not None and told.first == told.last
    if spoken and not is_exact and _agree(spoken, told) and _agree(spoken, stdlib.version):
        told, source = spoken, "the compiler"
    if told is None or stdlib.version is None:
        return (told, source) if told else (stdlib.version, "the standard library")
    if told.last < stdlib.version.first:
        # The library has to be readable, though it is newer than what was asked for.
        return Version(told.first, stdlib.version.last), f"{source} and the standard library"
    return told.narrowed(stdlib.version) or told, source


def _compiler_release(compiler: str | None, stdlib: Stdlib | None, cache_folder: str) -> Version | None:
    """Remembered on disk, since starting a compiler can take longer than the rest of our start."""
    if compiler is None:
        return None
    try:
        status = os.stat(compiler)
    except OSError:
        return None
    # The library is in the key because a version manager's wrapper stays the same when its compiler changes.
    key = ascii((path_key(compiler), status.st_mtime_ns, status.st_size, stdlib and (stdlib.folder, stdlib.version)))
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
    found = (path for path in compiler_candidates(setting) if os.path.isfile(path) and os.access(path, os.X_OK))
    return next(found, None)


def compiler_candidates(setting: str | None, *, windows: bool = os.name == "nt") -> list[str]:
    """From a file, its folder or a bare name. The current folder is never searched: it may be a cloned repository."""
    name = setting or "c3c"
    if os.path.dirname(name):
        paths = [os.path.join(name, "c3c"), name]
    else:
        folders = [each.strip('"') if windows else each for each in os.get_exec_path()]
        folders += [os.path.expanduser(_INSTALL_FOLDER)] if name in ("c3c", "c3c.exe") else []
        paths = [os.path.join(folder, name) for folder in folders if os.path.isabs(folder)]
    if windows:
        # Every file counts as executable there, also the shell script that stands beside a shim.
        paths = [each if each.lower().endswith((".exe", ".cmd", ".bat")) else f"{each}.exe" for each in paths]
    return [os.path.abspath(path) for path in paths]


def _modified_at(path: str) -> float:
    with suppress(OSError):
        return os.path.getmtime(path)
    return 0


def _stdlibs(settings: Settings, root: str | None, compiler: str | None, complaints: list[str]) -> Iterator[Stdlib]:
    for named, source in ((settings.stdlib_path, "stdlibPath"), (os.environ.get("C3C_LIB", "").strip(), "C3C_LIB")):
        if named:
            if folder := named_stdlib(os.path.join(root or "", named)):
                yield stdlib_at(folder, source)
            else:
                complaints.append(f"There is no std/ folder at '{named}' ({source}).")
    if compiler:
        home = os.path.dirname(path_key(compiler))
        beside = next(filter(is_stdlib, (os.path.join(home, relative) for relative in _BESIDE_COMPILER)), None)
        if folder := beside or _ask_for_stdlib(compiler, _modified_at(compiler)):
            yield stdlib_at(folder, "the compiler")
    for folder in filter(is_stdlib, [os.path.join(root, "lib"), root] if root else []):
        yield stdlib_at(folder, "the workspace")
    for folder in filter(is_stdlib, map(os.path.expanduser, _USUAL_FOLDERS)):
        yield stdlib_at(folder, "a usual folder")


def is_stdlib(folder: str) -> bool:
    return os.path.isfile(os.path.join(folder, "std", "libc", "libc.c3"))


def named_stdlib(path: str) -> str | None:
    path = os.path.normpath(path)
    if os.path.basename(path) == "std" and os.path.isdir(path):
        return os.path.dirname(path)
    inside = (path, os.path.join(path, "lib"), os.path.join(path, "lib", "c3"))
    return next((folder for folder in inside if os.path.isdir(os.path.join(folder, "std"))), None)


def stdlib_at(folder: str, found_by: str) -> Stdlib:
    return Stdlib(path_key(folder), library_version(folder), found_by)


@lru_cache(maxsize=8)
def _ask_for_stdlib(compiler: str, _modified: float) -> str | None:
    """For a wrapper script, which does not stand beside its library."""
    answer = ask_compiler(compiler, "compile", "--build-env", "--build-dir", ".")
    match = re.search(r"^Stdlib\s*:\s*(.+?)\s*$", answer, re.MULTILINE)
    return named_stdlib(match[1]) if match and os.path.isabs(match[1]) else None


def ask_compiler(compiler: str, *arguments: str) -> str:
    """What it prints, run in an empty folder; nothing if it fails."""
    import subprocess
    import tempfile

    from c3ls.project import processes

    # A file, since a pipe stays open for as long as any child of a wrapper lives.
    with (
        suppress(OSError),
        tempfile.TemporaryDirectory(prefix="c3ls-", ignore_cleanup_errors=True) as scratch,
        tempfile.TemporaryFile() as output,
        processes.start([compiler, *arguments], cwd=scratch, stdout=output) as process,
    ):
        try:
            process.wait(_ASKING_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            processes.kill(process)
            return ""
        output.seek(0)
        return output.read(_MAX_ANSWER_BYTES).decode(errors="surrogateescape")
    return ""
