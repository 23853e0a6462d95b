"""Has c3c check a build.

c3c runs in a scratch folder, on a project.json that we write and on copies of the open buffers. So it never
reads the user's project file, runs its scripts or writes into its folder.
"""

from __future__ import annotations

import json
import os
import threading
from typing import TYPE_CHECKING, NamedTuple

from c3ls.index.source import SourceFile
from c3ls.project.build import MISSING_STDLIB, Build
from c3ls.project.compiler.loose_files import visible_files
from c3ls.project.compiler.output import CompilerFailure, CompilerMessage, CompilerRun, read_output
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version

if TYPE_CHECKING:
    import subprocess

    from c3ls.project.compiler.scratch import Scratch

TIME_LIMIT_S = 30
_MAX_OUTPUT_BYTES = 4 * 2**20
_LIBRARY_KINDS = ("static-lib", "dynamic-lib", "object-files")


class Invocation(NamedTuple):
    """All that a run needs, as plain data that another thread may read."""

    compiler: str
    version: Version
    stdlib: str | None
    sources: dict[str, bytes]
    tests: frozenset[str]  # those of the sources that only a test build compiles
    buffers: dict[str, bytes]
    stdlib_buffers: dict[str, bytes]  # c3c reads these from the disk
    options: dict[str, object]
    kind: str


def invocation_for(build: Build, program: Program, file: SourceFile, buffers: dict[str, bytes]) -> Invocation:
    """Raises CompilerFailure where its errors would be about what is missing, not about the code."""
    if build.toolchain.compiler is None:
        raise CompilerFailure("no compiler was found")
    if mismatch := build.toolchain.mismatch_with(program.version):
        raise CompilerFailure(mismatch)
    if missing := next((missing for missing in build.missing_inputs if missing != MISSING_STDLIB), None):
        raise CompilerFailure(missing)
    if build.is_standalone_library and not build.missing_inputs and not program.is_complete:
        raise CompilerFailure("the library needs code that its manifest does not name")
    files = list(program.files.values())
    if build.is_loose:
        files = [*visible_files(program, file), *(each for each in files if each.is_library and each is not file)]
    sources = {each.path: each.text for each in files if not each.host and each.path not in build.stdlib_files}
    options = dict(build.options.switches)
    options["features"] = sorted(build.target.features or ())
    # Never as a flag: with `--target android-...`, c3c sets out to download an SDK.
    if build.target.name != Target.host().name:
        options["target"] = build.target.name
    shadowed = {path: buffers[path] for path in sources if path in buffers}
    in_stdlib = {path: text for path, text in buffers.items() if path in build.stdlib_files}
    stdlib = None
    if build.toolchain.stdlib and build.toolchain.has_matching_stdlib:
        stdlib = build.stdlib_folder or build.toolchain.stdlib.folder
    kind = build.options.kind if build.options.kind in _LIBRARY_KINDS else "executable"
    tests = frozenset(build.test_files)
    return Invocation(
        build.toolchain.compiler, program.version, stdlib, sources, tests, shadowed, in_stdlib, options, kind
    )


def _encoded(text: str) -> bytes:
    """A path that is no UTF-8 keeps its bytes."""
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="replace")


class _Stopped(CompilerFailure):
    """We ended the run, so no other may follow."""


class Run:
    """`result` blocks; `cancel` may come from another thread."""

    def __init__(self, invocation: Invocation) -> None:
        self.invocation = invocation
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_cancelled = False

    def cancel(self) -> None:
        with self._lock:
            self._is_cancelled = True
            if self._process is not None:
                from c3ls.project import processes

                processes.kill(self._process)

    def result(self) -> CompilerRun:
        """Raises CompilerFailure."""
        import tempfile

        from c3ls.project.compiler.scratch import Scratch, is_saved

        invocation = self.invocation
        try:
            with tempfile.TemporaryDirectory(prefix="c3ls-", ignore_cleanup_errors=True) as folder:
                scratch = Scratch(folder)
                scratch.copy_buffers(invocation.buffers, list(invocation.sources.values()))
                is_exact = all(is_saved(*each) for each in invocation.stdlib_buffers.items())
                return self._check(scratch)._replace(is_exact=is_exact)
        except OSError as error:
            raise CompilerFailure(error.strerror or str(error)) from error

    def _check(self, scratch: Scratch) -> CompilerRun:
        """`--lsp` makes a test build. Where that is not just a real build with more code, both are checked."""
        invocation = self.invocation
        may_differ = any(b"TESTING" in text or b"BENCHMARKING" in text for text in invocation.sources.values())
        # These may lack the test runner.
        may_differ |= any(invocation.options.get(key) is False for key in ("use-stdlib", "link-libc"))
        test_findings = None
        try:
            test_findings = self._compile(scratch, with_tests=True)
        except CompilerFailure as failure:
            if isinstance(failure, _Stopped) or not (may_differ or "test function" in str(failure).lower()):
                raise
        if test_findings is not None and not may_differ:
            return CompilerRun(test_findings, test_findings)
        return CompilerRun(self._compile(scratch, with_tests=False), test_findings)

    def _compile(self, scratch: Scratch, *, with_tests: bool) -> list[CompilerMessage]:
        invocation = self.invocation
        sources = [path for path in invocation.sources if with_tests or path not in invocation.tests]
        if not sources:
            return []
        project = invocation.options | {
            "sources": [scratch.copies.get(path, path).replace(os.sep, "/") for path in sources],
            "targets": {"check": {"type": "executable" if with_tests else invocation.kind}},
        }
        scratch.write("project.json", _encoded(json.dumps(project, ensure_ascii=False)))
        if not invocation.version.has(Difference.BUILD_CHECKS_TESTS):
            arguments = ["test" if with_tests else "build", "--lsp"]
        else:
            arguments = ["build", "--lsp" if with_tests else "-C"]
        arguments += ["--build-dir", os.path.join(scratch.folder, "build")]
        arguments += ["--stdlib", invocation.stdlib] if invocation.stdlib else []
        findings = read_output(*self._run(scratch.folder, arguments), is_lsp="--lsp" in arguments)
        if any(each.kind == "error" and scratch.folder in each.message for each in findings):
            raise CompilerFailure("the code reads files by the project's own path, which our copy lacks")
        return [each.with_paths(scratch.original) for each in findings]

    def _run(self, folder: str, arguments: list[str]) -> tuple[bytes, int]:
        import subprocess

        from c3ls.project import processes

        with open(os.path.join(folder, "output"), "w+b") as output:
            with self._lock:
                if self._is_cancelled:
                    raise _Stopped("it was cancelled")
                command = [self.invocation.compiler, *arguments]
                process = self._process = processes.start(command, cwd=folder, stderr=output)
            try:
                code = process.wait(TIME_LIMIT_S)
            except subprocess.TimeoutExpired:
                self.cancel()
                process.wait()
                raise _Stopped(f"it ran for more than {TIME_LIMIT_S} s") from None
            output.seek(0)
            return output.read(_MAX_OUTPUT_BYTES), code
