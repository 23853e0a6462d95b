"""Builds the C extension; everything else is in pyproject.toml."""

import sys

from setuptools import Extension, setup

FLAGS = ["/std:c11", "/utf-8"] if sys.platform == "win32" else ["-std=c11", "-fvisibility=hidden", "-O2", "-g0"]

setup(
    ext_modules=[
        Extension(
            "c3ls.syntax._native",
            sources=[
                "native/module.c",
                "native/items.c",
                "native/recognizer.c",
                "grammar/src/parser.c",
                "grammar/src/scanner.c",
            ],
            depends=["native/items.h", "native/recognizer.h"],
            include_dirs=["grammar/src"],
            define_macros=[("Py_LIMITED_API", "0x030B0000")],
            extra_compile_args=FLAGS,
            py_limited_api=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
