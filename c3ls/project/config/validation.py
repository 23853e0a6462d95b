"""The findings in a project file or a manifest that depend on the release of C3."""

from __future__ import annotations

from c3ls.project.config.build_options import CHOICES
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
from c3ls.project.config.project_file import Config
from c3ls.syntax.differences import Difference
from c3ls.syntax.release import Releases
from c3ls.syntax.version import Version

_FLAGS = ("use-stdlib", "link-libc", "custom-libc", "safe", "show-backtrace", "panic-msg", "no-entry")


def validate(config: Config, version: Version | None) -> None:
    """Without a version, what any release accepts passes."""
    validator = _Validator(config, version)
    top, nested = (MANIFEST_KEYS, PLATFORM_KEYS) if config.is_manifest else (PROJECT_KEYS, TARGET_KEYS)
    validator.check(config.fields, top, nested, "in a target")
    for target in config.targets.values():
        if isinstance(target.data, dict):
            validator.check(target.data, nested, top, "at the top level")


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
                    message = self._other_release(f"the key '{key}'", known[key])
                elif key in others:
                    message = f"c3c reads '{key}' only {place_of_others}"
                else:
                    similar = similar_key(key, [each for each in known if self._accepts(known[each])])
                    message = f"c3c ignores the unknown key '{key}'" + (
                        f"; did you mean '{similar}'?" if similar else ""
                    )
                self._config.report(JsonValue(None, *value.key), message, is_error=False)

    def _check_value(self, key: str, value: JsonValue) -> None:
        data, message = value.data, ""
        if isinstance(data, str) and "${" in data and self._accepts(Difference.ENVIRONMENT_IN_PROJECTS):
            return
        if key == "type" and isinstance(data, str):
            if data not in TARGET_TYPES:
                kinds = ", ".join(each for each in TARGET_TYPES if self._accepts(TARGET_TYPES[each]))
                message = f"'{data}' is no type of target; the types are {kinds}"
            elif not self._accepts(TARGET_TYPES[data]):
                message = self._other_release(f"the type '{data}'", TARGET_TYPES[data])
        elif key in CHOICES and data not in CHOICES[key]:
            message = f"'{key}' must be one of {', '.join(CHOICES[key])}"
        elif key in _FLAGS and not isinstance(data, bool):
            message = f"'{key}' must be true or false, without quotes"
        elif key in ("dependencies", "dependencies-override") and isinstance(data, list):
            for entry in data:
                if "/" in str(entry.data) and not self._accepts(Difference.REGISTRY_DEPENDENCIES):
                    what = "a dependency with a namespace"
                    self._config.report(entry, self._other_release(what, Difference.REGISTRY_DEPENDENCIES))
        if message:
            self._config.report(value, message, is_error=self._is_sure)

    def _accepts(self, releases: Releases) -> bool:
        return self._version is None or self._version.may_have(releases)

    def _other_release(self, what: str, releases: Releases) -> str:
        assert self._version is not None
        if self._version.last < releases.since:
            return f"{what} needs C3 {releases.since}, and this is {self._version.label}"
        return f"{what} is gone since C3 {releases.until}"
