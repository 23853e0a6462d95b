"""Running the user's own c3fmt, in a project that asks for it with a `.c3fmt` file."""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import IO, NamedTuple

from c3ls.jobs import Job
from c3ls.project import processes
from c3ls.project.disk import MANIFEST_NAME, PROJECT_NAMES
from c3ls.text.uris import is_inside, is_on_disk, path_key

TIME_LIMIT_S = 10.0
_POLL_S = 0.002
_OUTPUT_SLACK_BYTES = 1_000_000
_LONGEST_COMPLAINT = 500
_PROJECT_FILES = (*PROJECT_NAMES, MANIFEST_NAME)


class C3fmtError(Exception):
    """Its text is for the user."""


class C3fmt(NamedTuple):
    program: str
    config: str


def find_c3fmt(path: str) -> C3fmt | None:
    """For a source file. A program that lies in the file's repository is never chosen, even if PATH leads there."""
    folders = list(Path(path).parents) if is_on_disk(path) else []
    repositories = [folder for folder in folders if os.path.exists(folder / ".git")]
    searched = folders[: folders.index(repositories[0]) + 1] if repositories else folders
    home = next((folder for folder in searched if os.path.isfile(folder / ".c3fmt")), None)
    if home is None:
        return None
    projects = [folder for folder in folders if any(os.path.isfile(folder / name) for name in _PROJECT_FILES)]
    user = path_key(os.path.expanduser("~"))
    untrusted = [key for key in map(path_key, map(str, (home, *projects, *repositories))) if not is_inside(user, key)]
    for folder in filter(os.path.isabs, os.get_exec_path()):
        program = os.path.join(folder, "c3fmt.exe" if os.name == "nt" else "c3fmt")
        is_foreign = any(is_inside(key, root) for key in (path_key(folder), path_key(program)) for root in untrusted)
        if not is_foreign and os.path.isfile(program) and os.access(program, os.X_OK):
            return C3fmt(program, str(home / ".c3fmt"))
    return None


def run_c3fmt(c3fmt: C3fmt, text: bytes, time_limit_s: float = TIME_LIMIT_S) -> Job[bytes]:
    """The formatted text, with the line endings that it had. Dropping it ends the program."""
    try:
        # Files, since a pipe would have to be served while the job is paused.
        with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            given.write(text.replace(b"\r\n", b"\n"))
            given.seek(0)
            command = [c3fmt.program, "--stdin", f"--config={c3fmt.config}"]
            home = os.path.dirname(c3fmt.program)
            with processes.start(command, cwd=home, stdin=given, stdout=output, stderr=errors) as process:
                yield from _wait(process, time_limit_s, (output, errors), 10 * len(text) + _OUTPUT_SLACK_BYTES)
            output.seek(0)
            errors.seek(0)
            result, complaint = output.read(), errors.read(_LONGEST_COMPLAINT).decode(errors="replace").strip()
    except OSError as error:
        raise C3fmtError(f"{c3fmt.program} could not be run: {error.strerror}.") from error
    if process.returncode:
        raise C3fmtError(f"c3fmt failed: {complaint or f'exit code {process.returncode}'}")
    return _as_source(result, text)


def _wait(
    process: subprocess.Popen[bytes], time_limit_s: float, streams: tuple[IO[bytes], ...], most_bytes: int
) -> Job[None]:
    deadline = time.monotonic() + time_limit_s
    try:
        while process.poll() is None:
            if time.monotonic() > deadline:
                raise C3fmtError(f"c3fmt did not finish within {time_limit_s:g} seconds.")
            if any(os.fstat(stream.fileno()).st_size > most_bytes for stream in streams):
                raise C3fmtError("c3fmt printed far more than the file holds.")
            time.sleep(_POLL_S)
            yield
    finally:
        processes.kill(process)


def _as_source(output: bytes, original: bytes) -> bytes:
    # It prints one more line break than it would write to a file.
    text = output.replace(b"\r\n", b"\n").rstrip()
    if not text:
        if original.strip():
            raise C3fmtError("c3fmt printed nothing.")
        return original
    try:
        text.decode()
    except UnicodeDecodeError as error:
        raise C3fmtError("c3fmt printed text that is not UTF-8.") from error
    is_crlf = 2 * original.count(b"\r\n") > original.count(b"\n")
    return (text + b"\n").replace(b"\n", b"\r\n" if is_crlf else b"\n")
