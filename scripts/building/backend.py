"""The hooks that pip calls."""

import os
import sys

from setuptools import build_meta
from setuptools.build_meta import (
    build_editable,
    build_sdist,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

from building import hot_code
from building.c_compiler import ZIG_REQUIREMENT, has_c_compiler

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]


def get_requires_for_build_editable(config_settings: dict | None = None) -> list[str]:
    return [] if has_c_compiler() else [ZIG_REQUIREMENT]


def get_requires_for_build_wheel(config_settings: dict | None = None) -> list[str]:
    return get_requires_for_build_editable() + (hot_code.requirements() if hot_code.is_wanted() else [])


def build_wheel(
    wheel_directory: str, config_settings: dict | None = None, metadata_directory: str | None = None
) -> str:
    if hot_code.is_wanted() and not hot_code.is_required():
        try:
            return build_meta.build_wheel(wheel_directory, config_settings, metadata_directory)
        except (Exception, SystemExit) as failure:
            print(f"mypyc failed ({failure}), so c3ls is built as plain Python.", file=sys.stderr)
            os.environ[hot_code.SWITCH] = "no"
    return build_meta.build_wheel(wheel_directory, config_settings, metadata_directory)
