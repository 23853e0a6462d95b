"""Every setting, and how flags, editors and `c3lsp.json` spell it."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from c3ls.lints.levels import Levels, read_levels
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version
from c3ls.text.problem import Problem
from c3ls.text.uris import is_inside

# Values by the name of their field in `Settings`.
Overrides = dict[str, Any]
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Settings:
    stdlib_path: str | None = None
    compiler_path: str | None = None
    lang_version: Version | None = None
    target: str | None = None
    platform: str | None = None
    diagnostics_enabled: bool = True
    diagnostics_disabled: frozenset[str] = frozenset()
    diagnostics_compiler: bool = True
    diagnostics_delay: int = 500
    inlay_parameter_names: bool = True
    inlay_types: bool = True
    call_snippets: bool = True
    argument_placeholders: bool = False
    auto_import: bool = True
    cache_path: str | None = None
    log_level: str = "warning"
    levels: Levels = field(default_factory=Levels)  # from `c3lsp.json` alone, so that the editor and `check` agree

    def shown(self, path: str, problems: list[Problem]) -> list[Problem]:
        """At the project's levels."""
        return self.levels.apply(path, (each for each in problems if self.shows(each.code)))

    def shows(self, code: str) -> bool:
        return self.diagnostics_enabled and code not in self.diagnostics_disabled


@dataclass
class SettingSources:
    """From the weakest to the strongest; a project's `c3lsp.json` ranks just below the flags."""

    initial: Overrides = field(default_factory=dict)
    editor: Overrides = field(default_factory=dict)
    by_folder: dict[str, Overrides] = field(default_factory=dict)  # in place of `editor`
    flags: Overrides = field(default_factory=dict)

    def at(self, path: str = "", of_project: Overrides | None = None) -> Settings:
        """A project whose folder lies above a workspace folder has the settings of that workspace folder."""
        below = next((folder for folder in self.by_folder if path and is_inside(folder, path)), "")
        folder = max((folder for folder in self.by_folder if is_inside(path, folder)), key=len, default=below)
        return Settings(**self.initial | self.by_folder.get(folder, self.editor) | (of_project or {}) | self.flags)


def _text(value: object) -> str:
    if not isinstance(value, str) or "\0" in value:
        raise ValueError("it must be a string")
    return value.strip()


def _path(value: object) -> str:
    return os.path.expanduser(_text(value))


def _switch(value: object) -> bool:
    if str(value).lower() not in ("true", "false"):
        raise ValueError("it must be true or false")
    return str(value).lower() == "true"


def _milliseconds(value: object) -> int:
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?", str(value).strip()):
        raise ValueError("it must be a number of milliseconds")
    return int(float(str(value)))


def _codes(value: object) -> frozenset[str]:
    listed = value if isinstance(value, list) else _text(value).split(",")
    return frozenset(_text(code) for code in listed)


def _platform(value: object) -> str:
    return Target.named(_text(value)).name


def _log_level(value: object) -> str:
    level = _text(value).lower()
    level = {"warn": "warning", "trace": "debug", "verbose": "debug", "off": "error"}.get(level, level)
    if level not in ("debug", "info", "warning", "error"):
        raise ValueError("it must be debug, info, warning or error")
    return level


def parse_version(value: object) -> Version:
    return Version.parse(str(value))


def bare_name(name: str) -> str:
    """In lower case without punctuation, so `diagnostics.delay`, `diagnosticsDelay` and `diagnostics-delay` are one."""
    return re.sub(r"[-_.]", "", name.lower().removeprefix("c3ls."))


class Setting(NamedTuple):
    name: str
    attribute: str  # of `Settings`
    read: Callable[[object], object]
    # For docs/configuration.md.
    default: str
    meaning: str

    @property
    def flag(self) -> str:
        return "--" + re.sub(r"\.|(?=[A-Z])", "-", self.name).lower()


SETTINGS = (
    Setting(
        "stdlibPath",
        "stdlib_path",
        _path,
        "[searched](projects.md#the-standard-library-and-the-version)",
        "The folder that holds `std/`, or `std/` itself. The server counts a relative path from the workspace folder.",
    ),
    Setting(
        "compilerPath",
        "compiler_path",
        _path,
        "`c3c` on PATH, else in `~/.c3`",
        "The compiler, its folder, or a name to look up on PATH.",
    ),
    Setting(
        "langVersion",
        "lang_version",
        parse_version,
        "the compiler's, or the library's",
        "A release such as `0.8.6`, or a series such as `0.7`. See [the version of C3](projects.md#the-version-of-c3).",
    ),
    Setting("target", "target", _text, "[chosen for each file](projects.md#targets)", "A target of `project.json`."),
    Setting(
        "platform",
        "platform",
        _platform,
        "the target's, else this machine's",
        "The platform that `@if` and `$if` are decided for, such as `windows-x64`.",
    ),
    Setting("diagnostics.enabled", "diagnostics_enabled", _switch, "`true`", "`false` turns all diagnostics off."),
    Setting(
        "diagnostics.disabled",
        "diagnostics_disabled",
        _codes,
        "`[]`",
        "[Codes](diagnostics.md) to leave out. The flag takes them with commas. An unknown code gets a warning.",
    ),
    Setting(
        "diagnostics.compiler",
        "diagnostics_compiler",
        _switch,
        "`true`",
        "Ask [the compiler](projects.md#checking-with-c3c) too, if there is one.",
    ),
    Setting(
        "diagnostics.delay",
        "diagnostics_delay",
        _milliseconds,
        "`500`",
        "Milliseconds without an edit before the compiler runs. c3ls's own diagnostics never wait.",
    ),
    Setting(
        "inlayHints.parameterNames", "inlay_parameter_names", _switch, "`true`", "Show parameter names at arguments."
    ),
    Setting("inlayHints.types", "inlay_types", _switch, "`true`", "Show inferred types."),
    Setting(
        "completion.callSnippets",
        "call_snippets",
        _switch,
        "`true`",
        "Complete a call with its parentheses.",
    ),
    Setting(
        "completion.argumentPlaceholders",
        "argument_placeholders",
        _switch,
        "`false`",
        "Fill them with placeholders, to step through with Tab.",
    ),
    Setting(
        "completion.autoImport",
        "auto_import",
        _switch,
        "`true`",
        "Offer names from modules that are not imported yet, and add the import.",
    ),
    Setting("cachePath", "cache_path", _path, "[see below](#the-cache)", "The folder of the cache."),
    Setting("logLevel", "log_level", _log_level, "`warning`", "`error`, `warning`, `info` or `debug`."),
)
_READERS = {bare_name(each.name): (each.attribute, each.read) for each in SETTINGS}
_READERS |= dict.fromkeys(("c3cpath", "c3path"), _READERS["compilerpath"])
_PROJECT_OPTIONS = {
    "c3version": "langVersion",
    "c3stdlibpath": "stdlibPath",
    "diagnosticsenabled": "diagnostics.enabled",
    "diagnosticsdelay": "diagnostics.delay",
}


def is_setting(name: str) -> bool:
    return bare_name(name) in _READERS


def flatten(data: object, prefix: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(data, dict):
        for key, value in data.items():
            yield from flatten(value, f"{prefix}.{key}" if prefix else key)
    else:
        yield prefix, data


def read_settings(data: object) -> tuple[Overrides, list[str]]:
    """The settings in nested or dotted JSON, and a complaint for each bad value. Empty values mean unset."""
    found: Overrides = {}
    complaints = []
    for name, value in flatten(data):
        if not is_setting(name) or value is None or (isinstance(value, str) and not value.strip()):
            continue
        attribute, read = _READERS[bare_name(name)]
        try:
            found[attribute] = read(value)
        except ValueError as error:
            complaints.append(f"The setting {name} = {value!r} is ignored: {error}.")
    return found, complaints


def mentioned(data: object) -> set[str]:
    """The fields that it speaks of, even if only to unset them."""
    return {_READERS[bare_name(name)][0] for name, _ in flatten(data) if is_setting(name)}


def read_project_options(data: object, folder: str) -> tuple[Overrides, list[str]]:
    """The part of c3-lsp's `c3lsp.json` that is safe to take from a cloned repository."""
    given = {bare_name(name): value for name, value in flatten(data)}
    found, complaints = read_settings({ours: given.get(theirs) for theirs, ours in _PROJECT_OPTIONS.items()})
    if given.get("c3path") or given.get("c3compileargs"):
        log.warning("C3.path and C3.compile-args in c3lsp.json are ignored: a project may not choose what runs.")
    if "stdlib_path" in found:
        found["stdlib_path"] = os.path.join(folder, found["stdlib_path"])
    for name, value in data.items() if isinstance(data, dict) else ():
        if bare_name(name) == "lints":
            found["levels"], more = read_levels(value, folder)
            complaints += more
    return found, complaints
