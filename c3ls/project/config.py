"""project.json and manifest.json as plain data, by c3c's rules."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from c3ls.project.disk import MANIFEST_NAME, PROJECT_NAMES, Disk
from c3ls.project.jsonc import JsonError, Value, parse
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity


class Entry(NamedTuple):
    """A string, with the place for a finding about it."""

    text: str
    path: str
    start: int
    end: int


@dataclass(frozen=True)
class Options:
    """What one target compiles. In a manifest, a target is a platform."""

    sources: tuple[Entry, ...] = ()
    test_sources: tuple[Entry, ...] = ()
    dependencies: tuple[Entry, ...] = ()
    search_paths: tuple[Entry, ...] = ()
    features: tuple[Entry, ...] = ()
    scripts: tuple[Entry, ...] = ()
    platform: Entry | None = None
    template: Entry | None = None
    kind: str = ""
    # The options that change what the compiler accepts, and name nothing to run or write.
    switches: tuple[tuple[str, object], ...] = ()

    @property
    def uses_stdlib(self) -> bool:
        return dict(self.switches).get("use-stdlib") is not False


_LISTS = {
    "sources": "sources",
    "test-sources": "test_sources",
    "dependencies": "dependencies",
    "dependency-search-paths": "search_paths",
    "features": "features",
    "exec": "scripts",
}
_SWITCHES = (
    *("use-stdlib", "link-libc", "custom-libc", "memory-env", "safe", "opt", "sanitize", "warnings"),
    *("max-vector-size", "symtab", "panicfn", "testfn", "benchfn", "no-entry"),
)


@dataclass
class Config:
    path: str
    text: bytes
    problems: list[Problem] = field(default_factory=list)
    is_readable: bool = False
    provides: str = ""
    shared: Options = Options()
    targets: dict[str, Value] = field(default_factory=dict)
    templates: dict[str, Value] = field(default_factory=dict)

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    @property
    def is_manifest(self) -> bool:
        return os.path.basename(self.path) == MANIFEST_NAME

    def options(self, target: str, base: Options | None = None) -> Options:
        """A target's lists add to the shared ones, unless an `-override` replaces those."""
        base = base or self.shared
        return self.layer(base, self.targets[target]) if target in self.targets else base

    def layer(self, base: Options, value: Value) -> Options:
        fields = self._map(value, "a target")
        for key, attribute in _LISTS.items():
            override = fields.get(f"{key}-override")
            kept = getattr(base, attribute) if override is None else self._strings(override, f"{key}-override")
            base = replace(base, **{attribute: (*self._strings(fields.get(key), key), *kept)})  # type: ignore[arg-type]
        kind = self._string(fields.get("type"), "type")
        return replace(
            base,
            platform=self._string(fields.get("target"), "target") or base.platform,
            template=self._string(fields.get("template"), "template"),
            kind=kind.text if kind else "",
            switches=(*base.switches, *((key, fields[key].plain()) for key in _SWITCHES if key in fields)),
        )

    def report(
        self, place: Entry | Value, message: str, code: Code = Code.INVALID_PROJECT, *, is_error: bool = True
    ) -> None:
        problem = Problem(code, message, place.start, place.end, Severity.ERROR if is_error else Severity.WARNING)
        if problem not in self.problems:
            self.problems.append(problem)

    def _map(self, value: Value | None, what: str) -> dict[str, Value]:
        if value is not None and not isinstance(value.data, dict):
            self.report(_opening(value), f"{what} must be an object, in braces")
        return value.data if value is not None and isinstance(value.data, dict) else {}

    def _string(self, value: Value | None, key: str) -> Entry | None:
        if value is None or value.data is None:
            return None
        if not isinstance(value.data, str) or not value.data.isprintable():
            self.report(_opening(value), f"expected a string of printable characters in '{key}'")
            return None
        return Entry(value.data, self.path, value.start, value.end)

    def _strings(self, value: Value | None, key: str) -> tuple[Entry, ...]:
        if value is None or value.data is None:
            return ()
        if not isinstance(value.data, list):
            self.report(_opening(value), f"'{key}' must be a list of strings, in brackets")
        listed = value.data if isinstance(value.data, list) else [value] if isinstance(value.data, str) else []
        return tuple(filter(None, (self._string(each, key) for each in listed)))


def _opening(value: Value) -> Value:
    return value._replace(end=value.start + 1) if isinstance(value.data, dict | list) else value


def read_config(path: str, text: bytes) -> Config:
    """A wrong value costs only itself; wrong syntax costs the whole file."""
    config = Config(path, text)
    try:
        root = parse(text)
    except JsonError as error:
        config.problems.append(Problem(Code.INVALID_PROJECT, str(error), error.start, error.end))
        return config
    fields = config._map(root, "the file")
    if not isinstance(root.data, dict):
        return config
    config.is_readable = True
    config.shared = config.layer(Options(), root)
    config.targets = config._map(fields.get("targets"), "'targets'")
    config.templates = config._map(fields.get("templates"), "'templates'")
    for name, target in config.targets.items():
        if not config.options(name).kind and not config.is_manifest and isinstance(target.data, dict):
            config.report(_opening(target), f'the target \'{name}\' needs a "type", such as "executable"')
    if config.is_manifest:
        provides = config._string(fields.get("provides"), "provides")
        config.provides = provides.text if provides else ""
        if not config.provides:
            config.report(_opening(root), 'a manifest needs "provides", the name of its library')
    elif not config.targets:
        config.report(_opening(fields.get("targets", root)), 'a project needs at least one entry in "targets"')
    return config


def config_in(disk: Disk, folder: str) -> str | None:
    """The file that makes the folder a project or a library. Other tools have a manifest.json too."""
    for name in PROJECT_NAMES:
        if disk.config(path := os.path.join(folder, name)) is not None:
            return path
    text = disk.config(path := os.path.join(folder, MANIFEST_NAME))
    return path if text is not None and (b'"provides"' in text or folder.endswith(".c3l")) else None


class Configs:
    """The project files read so far. One that breaks is replaced by the last text of it that could be read."""

    def __init__(self, disk: Disk) -> None:
        self._disk = disk
        self.current: dict[str, Config] = {}
        self._last_good: dict[str, bytes] = {}
        self._fallbacks: dict[str, Config] = {}

    def forget(self) -> None:
        self.current.clear()
        self._fallbacks.clear()

    def get(self, path: str) -> Config:
        if path not in self.current:
            config = self.current[path] = read_config(path, self._disk.config(path) or b"")
            if config.is_readable:
                self._last_good[path] = config.text
            elif path in self._last_good:
                self._fallbacks[path] = read_config(path, self._last_good[path])
        return self._fallbacks.get(path) or self.current[path]
