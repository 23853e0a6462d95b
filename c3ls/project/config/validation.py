"""The findings in a project file or a manifest that depend on the release of C3."""

from __future__ import annotations

from c3ls.project.config.jsonc import JsonValue
from c3ls.project.config.keys import (
    MANIFEST_KEYS,
    PLATFORM_KEYS,
    PROJECT_KEYS,
    TARGET_KEYS,
    TARGET_TYPES,
    Keys,
    similar_key,
)
from c3ls.project.config.project_file import Config, opening_of
from c3ls.project.config.values import PLATFORMS, READ_SINCE, why_entry_is_refused, why_refused
from c3ls.syntax.differences import Difference
from c3ls.syntax.release import Releases
from c3ls.syntax.version import Version


def validate(config: Config, version: Version | None) -> None:
    """Without a version, what any release accepts passes."""
    validator = _Validator(config, version)
    top, nested = (MANIFEST_KEYS, PLATFORM_KEYS) if config.is_manifest else (PROJECT_KEYS, TARGET_KEYS)
    validator.check(config.fields, top, nested, "in a target")
    for name, target in config.targets.items():
        if config.is_manifest:
            validator.refuse(JsonValue(None, *target.key), why_no_platform(name, version))
        if isinstance(target.data, dict):
            validator.check(target.data, nested, top, "at the top level")


def why_no_platform(name: str, version: Version | None) -> str | None:
    if name not in PLATFORMS:
        return f"'{name}' is not a platform; `c3c --list-targets` prints them"
    if version is not None and not version.may_have(PLATFORMS[name]):
        return _other_release(f"the platform '{name}'", PLATFORMS[name], version)
    return None


def _other_release(what: str, releases: Releases, version: Version | None) -> str:
    assert version is not None
    if version.last < releases.since:
        return f"{what} needs C3 {releases.since}, and this is {version.label}"
    return f"{what} is gone since C3 {releases.until}"


class _Validator:
    def __init__(self, config: Config, version: Version | None) -> None:
        self._config = config
        self._version = version
        # A release that we do not know may have more values.
        self._is_sure = version is None or not version.is_newer_than_known

    def check(self, fields: dict[str, JsonValue], known: Keys, others: Keys, place_of_others: str) -> None:
        for key, value in fields.items():
            if key in known and self._accepts(known[key]):
                self._check_value(key, value)
            elif key.startswith("ios-") and self._accepts(Difference.IOS_PROJECT_KEYS):
                continue
            else:
                if key in known:
                    message = _other_release(f"the key '{key}'", known[key], self._version)
                elif key in others:
                    message = f"c3c reads '{key}' only {place_of_others}"
                else:
                    similar = similar_key(key, [each for each in known if self._accepts(known[each])])
                    message = f"c3c ignores the unknown key '{key}'" + (
                        f"; did you mean '{similar}'?" if similar else ""
                    )
                self._config.report(JsonValue(None, *value.key), message, is_error=False)

    def refuse(self, value: JsonValue, reason: str | None) -> None:
        if reason:
            self._config.report(opening_of(value), reason, is_error=self._is_sure)

    def _check_value(self, key: str, value: JsonValue) -> None:
        # c3c takes null for a key that is left out.
        is_read = value.data is not None and (key not in READ_SINCE or self._surely_has(READ_SINCE[key]))
        if not is_read or self._has_variable(value):
            return
        if key == "type" and isinstance(value.data, str):
            self.refuse(value, self._why_no_type(value.data))
        elif key == "target" and isinstance(value.data, str):
            self.refuse(value, why_no_platform(value.data, self._version))
        else:
            self.refuse(value, why_refused(key, value.plain()))
        for entry in value.data if isinstance(value.data, list) else ():
            if isinstance(entry.data, str) and not self._has_variable(entry):
                self.refuse(entry, self._why_no_entry(key, entry.data))

    def _why_no_type(self, name: str) -> str | None:
        if name not in TARGET_TYPES:
            kinds = ", ".join(each for each in TARGET_TYPES if self._accepts(TARGET_TYPES[each]))
            return f"'{name}' is no type of target; the types are {kinds}"
        if not self._accepts(TARGET_TYPES[name]):
            return _other_release(f"the type '{name}'", TARGET_TYPES[name], self._version)
        return None

    def _why_no_entry(self, key: str, entry: str) -> str | None:
        is_dependency = key in ("dependencies", "dependencies-override")
        if is_dependency and "/" in entry and not self._accepts(Difference.REGISTRY_DEPENDENCIES):
            return _other_release("a dependency with a namespace", Difference.REGISTRY_DEPENDENCIES, self._version)
        return why_entry_is_refused(key, entry)

    def _has_variable(self, value: JsonValue) -> bool:
        return isinstance(value.data, str) and "${" in value.data and self._accepts(Difference.ENVIRONMENT_IN_PROJECTS)

    def _accepts(self, releases: Releases) -> bool:
        return self._version is None or self._version.may_have(releases)

    def _surely_has(self, releases: Releases) -> bool:
        return self._version is not None and self._version.has(releases)
