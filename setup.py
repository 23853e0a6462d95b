"""Builds the extensions, under the backend in scripts/building. Everything else is in pyproject.toml."""

import tempfile

from building.c_compiler import BuildExtensions, uses_msvc
from building.native import native_extension
from setuptools import setup

# What an earlier build left in a lasting folder would end up in the wheel.
with tempfile.TemporaryDirectory(prefix="c3ls-build-", ignore_cleanup_errors=True) as scratch:
    setup(
        ext_modules=[native_extension(for_msvc=uses_msvc())],
        cmdclass={"build_ext": BuildExtensions},
        options={"build": {"build_base": scratch}, "bdist_wheel": {"py_limited_api": "cp311"}},
    )
