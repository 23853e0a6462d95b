"""Installs this checkout into .venv, then runs the demo or the tests. Needs only Python and a C compiler."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if sys.platform == "win32" else "bin")
PYTHON = BIN / "python"


def run(*command: str | Path) -> None:
    """Runs a command as if .venv were active, and exits with its code when it fails."""
    path = os.pathsep.join([str(BIN), os.environ.get("PATH", os.defpath)])
    code = subprocess.run(command, cwd=ROOT, env={**os.environ, "PATH": path}).returncode
    if code != 0:
        sys.exit(code)


def install(requirement: str) -> None:
    print(f"Compiling c3ls and installing it into {VENV} ...", flush=True)
    if not any(BIN.glob("pip*")):
        run(sys.executable, "-m", "venv", VENV)
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["demo", "test"])
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the demo or to pytest")
    options = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check)
        sys.exit(f"c3ls needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    if options.job == "demo":
        install(".")
        run(PYTHON, ROOT / "scripts" / "demo.py", *options.arguments)
    else:
        install(".[test]")
        run(PYTHON, "-m", "pytest", *options.arguments)


if __name__ == "__main__":
    main()
