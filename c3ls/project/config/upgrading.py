"""Brings a project file, a manifest or `c3lsp.json` to a newer release. Comments and layout stay."""

import os
from collections.abc import Iterator

from c3ls.project.config.jsonc import JsonError, JsonValue, parse
from c3ls.project.config.keys import PLATFORM_KEYS, TARGET_KEYS
from c3ls.project.config.settings import bare_name
from c3ls.project.disk import OPTIONS_NAME
from c3ls.syntax.version import Version
from c3ls.text.edits import Edit, apply_edits

_RENAMED_KEYS = {"linkflags": "link-args", "linked-libs": "linked-libraries"}


def upgraded_config(path: str, text: bytes, version: Version) -> bytes:
    """One that cannot be read stays as it is."""
    try:
        root = parse(text)
    except JsonError:
        return text
    if os.path.basename(path) == OPTIONS_NAME:
        return apply_edits(text, _pinned_version(root, "", version))
    targets = _members(_members(root).get("targets")).values()
    return apply_edits(text, [edit for target in targets for edit in _renamed_keys(_members(target), version)])


def _members(value: JsonValue | None) -> dict[str, JsonValue]:
    return value.data if value is not None and isinstance(value.data, dict) else {}


def _renamed_keys(target: dict[str, JsonValue], version: Version) -> Iterator[Edit]:
    """A key such as `sources-add` lost its suffix. Beside its successor, it is left for a person to merge."""
    for key, value in target.items():
        releases, successor = (
            TARGET_KEYS.get(key) or PLATFORM_KEYS.get(key),
            _RENAMED_KEYS.get(key, key.removesuffix("-add")),
        )
        if releases is not None and not version.may_have(releases) and successor not in target:
            yield Edit(*value.key, f'"{successor}"')


def _pinned_version(value: JsonValue, name: str, version: Version) -> Iterator[Edit]:
    for key, member in _members(value).items():
        yield from _pinned_version(member, f"{name}.{key}", version)
    if bare_name(name) == "c3version" and isinstance(value.data, str):
        try:
            is_older = Version.parse(value.data).last < version.first
        except ValueError:
            return
        if is_older:
            pinned = version.label if version.first == version.last else f"0.{version.minor}"
            yield Edit(value.start, value.end, f'"{pinned}"')
