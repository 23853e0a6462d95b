"""The parser and the C beside it, as one extension for every Python from 3.11 on."""

from setuptools import Extension


def native_extension(*, for_msvc: bool) -> Extension:
    return Extension(
        "c3ls.syntax._native",
        sources=[
            "native/module.c",
            "native/items.c",
            "native/recognizer.c",
            "grammar/src/parser.c",
            "grammar/src/scanner.c",
        ],
        include_dirs=["grammar/src"],
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        extra_compile_args=["/std:c11", "/utf-8"] if for_msvc else ["-std=c11", "-fvisibility=hidden", "-O2", "-g0"],
        py_limited_api=True,
    )
