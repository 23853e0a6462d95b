"""Has c3c check a build.

c3c runs in a scratch folder, on a project.json that we write and on copies of the open buffers. So it never
reads the user's project file, runs its scripts or writes into its folder.
"""

from __future__ import annotations

import json
import os
import re
import signal
import sys
import threading
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from c3ls.index.source import SourceFile
from c3ls.project.build import MISSING_STDLIB, Build
from c3ls.project.compiler_output import CompilerFailure, Finding, read_output
from c3ls.project.disk import MAX_FILE_BYTES, SOURCE_SUFFIXES
from c3ls.project.loose_files import visible_files
from c3ls.project.settings import parse_version
from c3ls.project.toolchain import ask_compiler
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version
from c3ls.text.uris import is_inside, is_on_disk, path_key

if TYPE_CHECKING:
    import subprocess

TIME_LIMIT_S = 30
_MAX_OUTPUT_BYTES = 4 * 2**20
_EMBED = re.compile(rb'\$embed\s*\(\s*"([^"\\\0\n]+)"')


class Invocation(NamedTuple):
    """All that a run needs, as plain data that another thread may read."""

    compiler: str
    version: Version
    stdlib: str | None
    sources: list[str]
    buffers: dict[str, bytes]
    options: dict[str, object]


def invocation_for(build: Build, program: Program, file: SourceFile, buffers: dict[str, bytes]) -> Invocation:
    """Raises CompilerFailure where its errors would be about what is missing, not about the code."""
    if build.toolchain.compiler is None:
        raise CompilerFailure("no compiler was found")
    if missing := next((missing for missing in build.missing_inputs if missing != MISSING_STDLIB), None):
        raise CompilerFailure(missing)
    if build.is_standalone_library and not build.missing_inputs and not program.is_complete:
        raise CompilerFailure("the library needs code that its manifest does not name")
    stdlib = build.toolchain.stdlib.folder if build.toolchain.stdlib and build.toolchain.has_matching_stdlib else None
    files = list(program.files.values())
    if build.is_loose:
        files = [*visible_files(program, file), *(each for each in files if each.is_library and each is not file)]
    builtin = build.toolchain.stdlib and os.path.join(build.toolchain.stdlib.folder, "std")
    sources = [each.path for each in files if not each.host and not (builtin and is_inside(each.path, builtin))]
    options = {key: int(value) if isinstance(value, float) else value for key, value in build.options.switches}
    options["features"] = sorted(build.target.features or ())
    # Never as a flag: with `--target android-...`, c3c sets out to download an SDK.
    if build.target.name != Target.host().name:
        options["target"] = build.target.name
    shadowed = {path: buffers[path] for path in sources if path in buffers}
    return Invocation(build.toolchain.compiler, program.version, stdlib, sources, shadowed, options)


@lru_cache(maxsize=8)
def _version_of(compiler: str, _modified: float) -> str | None:
    match = re.search(r"Version:\s*(\d+\.\d+\S*)", ask_compiler(compiler, "--version"))
    return match[1] if match else None


def compiler_version(compiler: str) -> str | None:
    with suppress(OSError):
        return _version_of(compiler, os.path.getmtime(compiler))
    return None


def version_mismatch(compiler: str, wanted: Version) -> str | None:
    spoken = compiler_version(compiler)
    with suppress(ValueError):
        if spoken is None or parse_version(spoken).minor == wanted.minor:
            return None
    return f"it is version {spoken}, and the code is C3 {wanted.label}"


class Run:
    """`result` blocks; `cancel` may come from another thread."""

    def __init__(self, invocation: Invocation) -> None:
        self._invocation = invocation
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_cancelled = False

    def cancel(self) -> None:
        with self._lock:
            self._is_cancelled = True
            if self._process is not None and self._process.returncode is None:
                with suppress(OSError):
                    if sys.platform == "win32":
                        self._process.kill()
                    else:
                        # The compiler may be behind a wrapper script.
                        os.killpg(self._process.pid, signal.SIGKILL)

    def result(self) -> list[Finding]:
        """Raises CompilerFailure."""
        import tempfile

        if mismatch := version_mismatch(self._invocation.compiler, self._invocation.version):
            raise CompilerFailure(mismatch)
        try:
            with tempfile.TemporaryDirectory(prefix="c3ls-", ignore_cleanup_errors=True) as folder:
                scratch = path_key(folder)
                originals = self._write_project(scratch)
                findings = read_output(*self._run(scratch))
                return [each.with_paths(lambda path: _original(path, scratch, originals)) for each in findings]
        except OSError as error:
            raise CompilerFailure(error.strerror or str(error)) from error

    def _write_project(self, scratch: str) -> dict[str, str]:
        """Returns the original of each copy."""
        copies = {path: _shadow(scratch, path) for path in self._invocation.buffers}
        for path, text in self._invocation.buffers.items():
            _write(copies[path], text)
            for name in _EMBED.findall(text) if is_on_disk(path) else ():
                embedded = os.path.normpath(os.path.join(os.path.dirname(path), os.fsdecode(name)))
                if embedded not in copies and os.path.isfile(embedded):
                    with open(embedded, "rb") as stream:
                        _write(_mirror(scratch, embedded), stream.read(MAX_FILE_BYTES))
        project = self._invocation.options | {
            "sources": [copies.get(path, path).replace(os.sep, "/") for path in self._invocation.sources],
            "targets": {"check": {"type": "executable"}},
        }
        _write(os.path.join(scratch, "project.json"), os.fsencode(json.dumps(project, ensure_ascii=False)))
        return {copy: path for path, copy in copies.items()}

    def _run(self, scratch: str) -> tuple[bytes, int]:
        import subprocess

        invocation = self._invocation
        # Under `build`, 0.6 skips the tests.
        command = [
            invocation.compiler,
            "build" if invocation.version.has(Difference.BUILD_CHECKS_TESTS) else "test",
            "--lsp",
        ]
        command += ["--build-dir", os.path.join(scratch, "build")]
        command += ["--stdlib", invocation.stdlib] if invocation.stdlib else []
        with open(os.path.join(scratch, "output"), "w+b") as output:
            with self._lock:
                if self._is_cancelled:
                    raise CompilerFailure("it was cancelled")
                process = self._process = subprocess.Popen(
                    command,
                    cwd=scratch,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=output,
                    start_new_session=True,
                )
            try:
                code = process.wait(TIME_LIMIT_S)
            except subprocess.TimeoutExpired:
                self.cancel()
                process.wait()
                raise CompilerFailure(f"it ran for more than {TIME_LIMIT_S} s") from None
            output.seek(0)
            return output.read(_MAX_OUTPUT_BYTES), code


def _mirror(scratch: str, path: str) -> str:
    return os.path.join(scratch, "shadow", path.replace(":", "").lstrip("/\\"))


def _shadow(scratch: str, path: str) -> str:
    """The name stays, since it is the module's where the file declares none."""
    if is_on_disk(path):
        copy = _mirror(scratch, path)
    else:
        copy = os.path.join(scratch, "unsaved", re.sub(r"\W", "_", path)[-100:])
    return copy if copy.endswith(SOURCE_SUFFIXES) else f"{copy}.c3"


def _original(reported: str, scratch: str, originals: dict[str, str]) -> str:
    path = path_key(os.path.join(scratch, reported))
    return originals.get(path, path)


def _write(path: str, data: bytes) -> None:
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "wb") as stream:
        stream.write(data)
