"""Runs the tests on a Windows Python under Wine. All that it installs is kept in the user's cache."""

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from environments import ROOT, Environment, Failure, announce

HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "c3ls-dev", "wine")
_PYTHON = HOME / "python"
_PACKAGES = _PYTHON / "Lib" / "site-packages"
_NATIVE = ROOT / "c3ls" / "syntax" / "_native.pyd"
_MINGW = "x86_64-w64-mingw32-gcc"
_NEEDED = {
    "wine": "the packages wine and wine64",
    "wineserver": "the package wine",
    _MINGW: "the package gcc-mingw-w64-x86-64-win32",
    "micromamba": "micromamba, which fetches the Windows Python from conda-forge",
}
_VARIABLES = {
    "WINEPREFIX": str(HOME / "prefix"),
    "WINEDEBUG": "-all",
    # Or Wine would offer to download Mono and Gecko.
    "WINEDLLOVERRIDES": "mscoree,mshtml=",
    "WINEPATH": f"Z:{_PYTHON};Z:{_PYTHON / 'Library' / 'bin'}".replace("/", "\\"),
}


def run_tests_in_wine(arguments: list[str]) -> None:
    for program, source in _NEEDED.items():
        if shutil.which(program) is None:
            raise Failure(f"{program} is not on PATH. Install {source}.")
    _install_python()
    _install_packages()
    _build_native()
    (_PACKAGES / "c3ls.pth").write_text(f"Z:{ROOT}\n".replace("/", "\\"), encoding="utf-8")
    os.environ.update(_VARIABLES)
    (HOME / "prefix").mkdir(exist_ok=True)
    # Started by the first program, the server and Wine's services would hold that program's pipe open.
    subprocess.run(["wineserver", "--persistent"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        subprocess.run(["wine", "winecfg", "-v", "win10"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        announce("Running the tests")
        _run_python("-m", "pytest", "-p", "no:cacheprovider", "--ignore=tests/editors", *arguments)
    finally:
        subprocess.run(["wineserver", "--kill"])


def _run_python(*arguments: str) -> None:
    """Under Wine it starts only with pipes as its streams."""
    command = ["wine", str(_PYTHON / "python.exe"), *arguments]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process:
        process.stdin.close()
        while chunk := process.stdout.read1():
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
    if process.returncode != 0:
        raise Failure(f"The tests failed with exit code {process.returncode}.", process.returncode)


def _install_python() -> None:
    if (ready := _PYTHON / "ready").exists():
        return
    announce(f"Installing a Windows Python into {_PYTHON}")
    shutil.rmtree(_PYTHON, ignore_errors=True)
    options = ["--yes", "--quiet", "--prefix", _PYTHON, "--platform=win-64", "--channel=conda-forge"]
    Environment(HOME).run("micromamba", "create", *options, "python=3.11")
    # It holds only pip and its kin, and Wine would take it for `Lib`.
    shutil.rmtree(_PYTHON / "lib", ignore_errors=True)
    ready.touch()


def _install_packages() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    # pip reads the conditions of requirements as on this system, and so misses pytest's colorama.
    wanted = [*project["dependencies"], *project["optional-dependencies"]["test"], "colorama"]
    wanted = [each for each in wanted if "vim" not in each]
    if (ready := _PACKAGES / f"ready-{_digest(repr(wanted).encode())}").exists():
        return
    announce("Installing the dependencies")
    shutil.rmtree(_PACKAGES, ignore_errors=True)
    environment = Environment(HOME / "pip")
    environment.create()
    platform = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:"]
    environment.install("--no-compile", "--target", _PACKAGES, *platform, *wanted)
    ready.touch()


def _build_native() -> None:
    sources = [path for folder in ("native", "grammar/src") for path in sorted((ROOT / folder).glob("*.[ch]"))]
    built = HOME / f"native-{_digest(b''.join(path.read_bytes() for path in sources))}.pyd"
    if not built.exists():
        announce("Building the parser")
        code = [path for path in sources if path.suffix == ".c" and path.name != "fuzz.c"]
        options = ["-shared", "-static-libgcc", "-std=c11", "-O1", "-DPy_LIMITED_API=0x030B0000", "-Igrammar/src"]
        python = [f"-I{_PYTHON / 'include'}", _PYTHON / "libs" / "python3.lib"]
        Environment(HOME).run(_MINGW, *options, *code, *python, "-o", built)
    shutil.copyfile(built, _NATIVE)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]
