"""Virtual environments, and the commands that run in them."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXE = ".exe" if sys.platform == "win32" else ""


class Failure(Exception):
    """Ends a job with a message, and with the exit code of the command that failed, if one did."""

    def __init__(self, message: str, code: int = 1) -> None:
        super().__init__(message)
        self.code = code


def announce(step: str) -> None:
    """Editors show these lines as progress."""
    print(f"==> {step}", flush=True)


class Environment:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs = folder / ("Scripts" if sys.platform == "win32" else "bin")
        self.python = self.program("python")

    def program(self, name: str) -> Path:
        return self.programs / (name + EXE)

    def create(self) -> None:
        """Keeps one that is there and whole."""
        if self.python.exists() and self.program("pip").exists():
            return
        made = subprocess.run([sys.executable, "-m", "venv", "--clear", self.folder], capture_output=True, text=True)
        if made.returncode != 0:
            advice = "On Debian and Ubuntu, install the package python3-venv."
            cause = (made.stdout + made.stderr).strip()
            raise Failure(f"{cause}\n{sys.executable} cannot make a virtual environment in {self.folder}. {advice}")

    def run(self, *command: str | Path, cwd: Path = ROOT, variables: dict[str, str] | None = None) -> None:
        """Runs a command as if this environment were active."""
        path = os.pathsep.join([str(self.programs), os.environ.get("PATH", os.defpath)])
        code = subprocess.run(command, cwd=cwd, env={**os.environ, "PATH": path, **(variables or {})}).returncode
        if code != 0:
            words = " ".join([Path(command[0]).stem, *map(str, command[1:])])
            raise Failure(f"'{words}' failed with exit code {code}.", code)

    def install(self, *arguments: str | Path, variables: dict[str, str] | None = None) -> None:
        options = ["--quiet", "--disable-pip-version-check", "--no-input"]
        self.run(self.python, "-m", "pip", "install", *options, *arguments, variables=variables)
