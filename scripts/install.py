"""Installs the server for one user, so that a failed or interrupted install leaves the previous one working.

Each install is a new environment in FOLDER/installs. pip's launcher names its environment in full, so the last step,
one rename of a copy of that launcher, is the only one that changes what the command runs.
"""

import os
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from environments import EXE, ROOT, Environment, Failure, announce


def default_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local", "Programs", "c3ls")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share", "c3ls")


def install(folder: Path | None, source: Path = ROOT) -> None:
    """With a folder, everything stays inside it, and the command is its bin/c3ls."""
    installs = (folder or default_folder()).resolve() / "installs"
    command = (folder or Path.home() / ".local").resolve() / "bin" / f"c3ls{EXE}"
    previous = _install_behind(command, installs)
    if previous is None and command.exists() and not _is_our_server(command):
        raise Failure(f"{command} is another program. Move it away, or install elsewhere with --into FOLDER.")

    environment = Environment(installs / f"{time.time_ns():020}")
    try:
        announce(f"Making an environment for Python {sys.version.split()[0]}")
        environment.create()
        announce("Compiling and installing c3ls, which takes a few minutes")
        environment.install(source)
        announce("Trying the new server")
        _try_server(environment.program("c3ls"))
        _replace(command, environment.program("c3ls"))
    finally:
        if _install_behind(command, installs) != environment.folder:
            shutil.rmtree(environment.folder, ignore_errors=True)

    # The previous one stays, since a server that is running still loads modules from it.
    oldest_kept = min(environment.folder, previous or environment.folder)
    for each in installs.iterdir():
        if each.name.isdigit() and each < oldest_kept:
            shutil.rmtree(each, ignore_errors=True)
    announce(f"Installed {command}")
    found = shutil.which("c3ls")
    if folder is None and (found is None or not command.samefile(found)):
        print(f"It is not the first c3ls on PATH. Put {command.parent} there, or give your editor the full path.")


def _install_behind(command: Path, installs: Path) -> Path | None:
    with suppress(OSError):
        launcher = command.read_bytes()
        return next((each for each in installs.iterdir() if each.name.encode() in launcher), None)
    return None


def _is_our_server(command: Path) -> bool:
    with suppress(OSError, subprocess.SubprocessError):
        answer = subprocess.run([command, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=60)
        return answer.stdout.startswith(b"c3ls ")
    return False


def _try_server(program: Path) -> None:
    """Findings, which exit with 1, may come from the user's own standard library."""
    trial = subprocess.run([program, "check", ROOT / "examples" / "garden"], capture_output=True)
    if trial.returncode not in (0, 1) or b"Traceback" in trial.stderr:
        raise Failure(f"{trial.stderr.decode(errors='replace').strip()}\nThe new server does not work.")


def _replace(command: Path, launcher: Path) -> None:
    command.parent.mkdir(parents=True, exist_ok=True)
    unfinished = command.with_name(f".c3ls-{os.getpid()}.new")
    try:
        shutil.copy(launcher, unfinished)
        try:
            os.replace(unfinished, command)
        except PermissionError:
            _replace_running(command, unfinished)
    finally:
        unfinished.unlink(missing_ok=True)


def _replace_running(command: Path, new: Path) -> None:
    """Windows lets a running program be renamed, but not replaced."""
    for leftover in command.parent.glob(".c3ls-*.old"):
        with suppress(OSError):
            leftover.unlink()
    aside = new.with_suffix(".old")
    os.replace(command, aside)
    try:
        os.replace(new, command)
    except BaseException:
        os.replace(aside, command)
        raise
