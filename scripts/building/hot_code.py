"""Compiles the packages where the time goes with mypyc. The Python files are installed beside the result."""

import os
import platform
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

from setuptools import Extension

from building import stack_guard
from building.c_compiler import BuildExtensions, has_c_compiler, uses_msvc

# "yes" compiles or fails, and "no" leaves plain Python. Otherwise the build tries, and falls back to plain Python.
SWITCH = "C3LS_COMPILE"
_LIBRARY = "c3ls.compiled"
# Those for which the pinned mypy has wheels. Elsewhere pip would fail on it, before anything could fall back.
_PYTHONS = ((3, 11), (3, 12), (3, 13), (3, 14))
_MACHINES = ("x86_64", "amd64", "aarch64", "arm64")


def _pyproject() -> dict:
    return tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))


def is_required() -> bool:
    return os.environ.get(SWITCH) == "yes"


def is_wanted() -> bool:
    if os.environ.get(SWITCH) in ("yes", "no"):
        return is_required()
    return (
        sys.implementation.name == "cpython"
        and sys.version_info[:2] in _PYTHONS
        and platform.machine().lower() in _MACHINES
        and Path(sysconfig.get_path("include"), "Python.h").exists()
        # mypyc's flags on Windows are MSVC's.
        and (sys.platform != "win32" or has_c_compiler())
    )


def requirements() -> list[str]:
    """mypyc, and what the compiled code imports, for its types."""
    project = _pyproject()["project"]
    known = project["dependencies"] + project["optional-dependencies"]["lint"]
    return [each for each in known if each.startswith(("mypy", "tree-sitter"))]


def _sources() -> list[Path]:
    patterns = _pyproject()["tool"]["c3ls"]["compiled"]
    return sorted(path for pattern in patterns for path in Path().glob(pattern) if path.name != "__init__.py")


def extensions(scratch: str) -> list[Extension]:
    """One library with all the code, and a small extension for each module that loads it."""
    from mypyc.build import mypycify

    # mypyc checks all modules as one import cycle, in which a variable's inferred type may not be known yet.
    options = [f"--cache-dir={os.path.join(scratch, 'mypy')}", "--disable-error-code=has-type"]
    library, *loaders = mypycify(
        [*options, *(path.as_posix() for path in _sources())],
        opt_level=os.environ.get("C3LS_OPT", "1"),
        debug_level="0",
        multi_file=True,
        group_name=_LIBRARY,
        target_dir=os.path.join(scratch, "mypyc"),
    )
    for source in map(Path, library.sources):
        if source.name.startswith("__native"):
            source.write_text(stack_guard.guarded(source.read_text(encoding="utf-8")), encoding="utf-8")
    library.sources.append(stack_guard.SOURCE)
    # mypyc writes the headers of a library inside a package here, and does not look for them.
    library.include_dirs.append(os.path.join(scratch, "mypyc", _LIBRARY.partition(".")[0]))
    for each in (library, *loaders):
        # mypyc makes warnings errors, and each new C compiler has new warnings.
        each.extra_compile_args = [*each.extra_compile_args, *([] if uses_msvc() else ["-w"])]
    return [library, *loaders]


class BuildAndImport(BuildExtensions):
    """mypyc checks types as a module loads, so code that compiled may still fail there."""

    def run(self) -> None:
        super().run()
        modules = [".".join(path.with_suffix("").parts) for path in _sources()]
        subprocess.run([sys.executable, "-B", "-c", f"import {', '.join(modules)}"], cwd=self.build_lib, check=True)
