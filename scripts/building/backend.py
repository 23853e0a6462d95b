"""The hooks that pip calls."""

from setuptools.build_meta import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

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


def get_requires_for_build_editable(config_settings: object = None) -> list[str]:
    return [] if has_c_compiler() else [ZIG_REQUIREMENT]


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    return get_requires_for_build_editable()
