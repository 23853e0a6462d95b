"""Finds the machine's C compiler, and builds extensions with it or else with Zig's."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension
from setuptools._distutils.ccompiler import new_compiler
from setuptools._distutils.sysconfig import customize_compiler
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

ZIG_REQUIREMENT = "ziglang==0.15.2"


@cache
def has_c_compiler() -> bool:
    """Tries one, since a `cc` on PATH may lack the C library's headers or be a stub. May set $CC to it."""
    if sys.platform == "darwin" and "CC" not in os.environ:
        # Running Apple's stub would open a dialog.
        tools = subprocess.run(["/usr/bin/xcode-select", "--print-path"], capture_output=True)
        if tools.returncode != 0:
            return False
    if sys.platform != "win32" and "CC" not in os.environ:
        usual = (sysconfig.get_config_var("CC") or "cc").split()[0]
        if (found := next(filter(shutil.which, (usual, "cc", "clang", "gcc")), None)) is None:
            return False
        if found != usual:
            os.environ["CC"] = found
    compiler = new_compiler()
    customize_compiler(compiler)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "trial.c")
        source.write_text("#include <stdlib.h>\nint trial;\n", encoding="utf-8")
        try:
            compiler.compile([str(source)], output_dir=scratch)
        except Exception:  # setuptools has several copies of its error classes, with no common base
            return False
    return True


def uses_msvc() -> bool:
    return sys.platform == "win32" and has_c_compiler()


def zig_target(python_platform: str, machine: str, is_musl: bool = False) -> str:
    """Named in full, because Zig's default is the very processor and C library of the machine that builds."""
    # Windows on ARM also runs an x64 Python, so there the interpreter decides.
    if python_platform.startswith("win"):
        processor = {"win-amd64": "x86_64", "win-arm64": "aarch64"}.get(python_platform, "x86")
        return f"{processor}-windows-gnu"
    processor = {"arm64": "aarch64", "amd64": "x86_64"}.get(machine, machine)
    if python_platform.startswith("macosx"):
        return f"{processor}-macos.11.0"
    return f"{processor}-linux-{'musl' if is_musl else 'gnu.2.17'}"


def zig_command(extension: Extension, target: str, output: str) -> list[str]:
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-shared", "-s", "-DNDEBUG", "-o", output]
    command += [f"-I{folder}" for folder in extension.include_dirs]
    command += [f"-D{name}={value}" for name, value in extension.define_macros]
    command += [*extension.extra_compile_args, *extension.sources]
    if "windows" in target:
        return [*command, os.path.join(sys.base_exec_prefix, "libs", "python3.lib")]
    return [*command, "-fPIC", *(["-undefined", "dynamic_lookup"] if "macos" in target else [])]


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        # It would do so on first use, in several threads at once.
        if uses_msvc() and not self.compiler.initialized:
            self.compiler.initialize()
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        if has_c_compiler():
            super().build_extension(self._compiled_on_all_cores(extension))
        else:
            self._build_with_zig(copy(extension))

    def _compiled_on_all_cores(self, extension: Extension) -> Extension:
        """Leaves setuptools only the smallest source, and the linking."""

        def compile_one(source: str) -> list[str]:
            return self.compiler.compile(
                [source],
                output_dir=self.build_temp,
                macros=extension.define_macros,
                include_dirs=extension.include_dirs,
                extra_postargs=extension.extra_compile_args,
            )

        rest = copy(extension)
        *others, smallest = sorted(extension.sources, key=os.path.getsize, reverse=True)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            rest.extra_objects = [name for names in pool.map(compile_one, others) for name in names]
        rest.sources = [smallest]
        return rest

    def _build_with_zig(self, extension: Extension) -> None:
        if find_spec("ziglang") is None:
            raise CompileError(f"There is no C compiler. Install one, or run: pip install {ZIG_REQUIREMENT}")
        output = self.get_ext_fullpath(extension.name)
        os.makedirs(os.path.dirname(output), exist_ok=True)
        extension.include_dirs = [*extension.include_dirs, *self.include_dirs]
        is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
        target = zig_target(sysconfig.get_platform(), platform.machine(), is_musl)
        if subprocess.run(zig_command(extension, target, output)).returncode != 0:
            raise CompileError(f"Zig's C compiler failed to build {extension.name}")
