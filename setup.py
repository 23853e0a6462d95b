"""Builds the extensions, under the backend in scripts/building. Everything else is in pyproject.toml."""

import sys
import tempfile

from building import hot_code
from building.c_compiler import BuildExtensions, uses_msvc
from building.native import native_extension
from setuptools import setup

# An editable install runs the Python files.
compiles = "bdist_wheel" in sys.argv and hot_code.is_wanted()

# What an earlier build left in a lasting folder would end up in the wheel.
with tempfile.TemporaryDirectory(prefix="c3ls-build-", ignore_cleanup_errors=True) as scratch:
    setup(
        ext_modules=[native_extension(for_msvc=uses_msvc()), *(hot_code.extensions(scratch) if compiles else [])],
        cmdclass={"build_ext": hot_code.BuildAndImport if compiles else BuildExtensions},
        options={
            "build": {"build_base": scratch, "parallel": True},
            # mypyc's output fits one version of Python, and the wheel's name must say so.
            "bdist_wheel": {} if compiles else {"py_limited_api": "cp311"},
        },
    )
