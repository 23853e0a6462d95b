"""project.json and manifest.json as plain data, by c3c's rules."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from c3ls.project.config.jsonc import JsonError, JsonValue, parse
from c3ls.project.config.keys import is_c3_manifest, is_c3_project
from c3ls.project.disk import MANIFEST_NAME, PROJECT_NAMES, Disk
from c3ls.text.codes import Code
from c3ls.text.lines import LineIndex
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

    def with_entries(self, change: Callable[[Entry], Entry]) -> Options:
        """Changes every string that we act on."""
        lists: dict[str, Any] = {name: tuple(map(change, getattr(self, name))) for name in _LISTS.values()}
        lists["scripts"] = self.scripts
        platform, template = (each and change(each) for each in (self.platform, self.template))
        return replace(self, **lists, platform=platform, template=template)


_LISTS = {
    "sources": "sources",
    "test-sources": "test_sources",
    "dependencies": "dependencies",
    "dependency-search-paths": "search_paths",
    "features": "features",
    "exec": "scripts",
}
_SWITCHES = (
    *("use-stdlib", "link-libc", "custom-libc", "memory-env", "sanitize", "max-vector-size", "symtab", "no-entry"),
    *("opt", "optlevel", "optsize", "safe", "debug-info", "show-backtrace", "panic-msg", "panicfn"),
    *("version", "authors", "linux-libc", "soft-float", "trap-on-wrap", "warnings"),
    # `asm` blocks are checked against these.
    *("x86cpu", "x86vec", "riscv-cpu", "riscv-abi", "cpu-flags"),
)
# c3c resets these for each target.
_NOT_INHERITED = ("optlevel", "optsize")


@dataclass
class Config:
    path: str
    text: bytes
    problems: list[Problem] = field(default_factory=list)
    is_readable: bool = False
    is_utf8: bool = True
    provides: str = ""
    fields: dict[str, JsonValue] = field(default_factory=dict)
    shared: Options = Options()
    targets: dict[str, JsonValue] = field(default_factory=dict)
    templates: dict[str, JsonValue] = field(default_factory=dict)

    @property
    def folder(self) -> str:
        return os.path.dirname(self.path)

    @property
    def is_manifest(self) -> bool:
        return os.path.basename(self.path) == MANIFEST_NAME

    def options(self, target: str, base: Options | None = None) -> Options:
        """A target's lists add to the shared ones, unless an `-override` replaces those. Features have none."""
        base = base or self.shared
        return self.layer(base, self.targets[target]) if target in self.targets else base

    def layer(self, base: Options, value: JsonValue) -> Options:
        fields = self._map(value, "a target")
        for key, attribute in _LISTS.items():
            override = fields.get(f"{key}-override") if key != "features" else None
            kept = getattr(base, attribute) if override is None else self._strings(override, f"{key}-override")
            base = replace(base, **{attribute: (*self._strings(fields.get(key), key), *kept)})  # type: ignore[arg-type]
        kind = self._string(fields.get("type"), "type")
        inherited = (each for each in base.switches if each[0] not in _NOT_INHERITED)
        return replace(
            base,
            platform=self._string(fields.get("target"), "target") or base.platform,
            template=self._string(fields.get("template"), "template"),
            kind=kind.text if kind else "",
            switches=(*inherited, *((key, fields[key].plain()) for key in _SWITCHES if key in fields)),
        )

    def report(
        self,
        place: Entry | JsonValue | JsonError,
        message: str,
        code: Code = Code.INVALID_PROJECT,
        *,
        is_error: bool = True,
    ) -> None:
        if not self.is_utf8:
            lines = LineIndex(self.text)
            # In Shift-JIS, GBK and Big5, the second byte of a character may even be that of a backslash.
            if not lines.line_text(lines.line_of(place.start)).isascii():
                message = "this file is not in UTF-8, so c3c misreads the characters on this line; save it as UTF-8"
        problem = Problem(code, message, place.start, place.end, Severity.ERROR if is_error else Severity.WARNING)
        if problem not in self.problems:
            self.problems.append(problem)

    def _map(self, value: JsonValue | None, what: str) -> dict[str, JsonValue]:
        if value is not None and not isinstance(value.data, dict):
            self.report(opening_of(value), f"{what} must be an object, in braces")
        return value.data if value is not None and isinstance(value.data, dict) else {}

    def _string(self, value: JsonValue | None, key: str) -> Entry | None:
        if value is None or value.data is None:
            return None
        if not isinstance(value.data, str) or not value.data.isprintable():
            self.report(opening_of(value), f"expected a string of printable characters in '{key}'")
            return None
        return Entry(value.data, self.path, value.start, value.end)

    def _strings(self, value: JsonValue | None, key: str) -> tuple[Entry, ...]:
        if value is None or value.data is None:
            return ()
        if not isinstance(value.data, list):
            self.report(opening_of(value), f"'{key}' must be a list of strings, in brackets")
        listed = value.data if isinstance(value.data, list) else [value] if isinstance(value.data, str) else []
        return tuple(filter(None, (self._string(each, key) for each in listed)))


def opening_of(value: JsonValue) -> JsonValue:
    return value._replace(end=value.start + 1) if isinstance(value.data, dict | list) else value


def read_config(path: str, text: bytes, *, is_utf8: bool = True) -> Config:
    """A wrong value costs only itself; wrong syntax costs the whole file."""
    config = Config(path, text, is_utf8=is_utf8)
    try:
        root = parse(text)
    except JsonError as error:
        config.report(error, str(error))
        return config
    fields = config._map(root, "the file")
    if not isinstance(root.data, dict):
        return config
    config.is_readable, config.fields = True, fields
    config.shared = config.layer(Options(), root)
    config.targets = config._map(fields.get("targets"), "'targets'")
    config.templates = config._map(fields.get("templates"), "'templates'")
    for name, target in config.targets.items():
        if not config.options(name).kind and not config.is_manifest and isinstance(target.data, dict):
            config.report(opening_of(target), f'the target \'{name}\' needs a "type", such as "executable"')
    if config.is_manifest:
        provides = config._string(fields.get("provides"), "provides")
        config.provides = provides.text if provides else ""
        if not config.provides:
            config.report(opening_of(root), 'a manifest needs "provides", the name of its library')
    elif not config.targets:
        config.report(opening_of(fields.get("targets", root)), 'a project needs at least one entry in "targets"')
    return config


def config_in(disk: Disk, folder: str) -> str | None:
    """The file that makes the folder a project or a library. Other tools use the same names."""
    for name in PROJECT_NAMES:
        if (text := disk.config(path := os.path.join(folder, name))) is not None and is_c3_project(text):
            return path
    text = disk.config(path := os.path.join(folder, MANIFEST_NAME))
    return path if text is not None and (folder.endswith(".c3l") or is_c3_manifest(text)) else None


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
            text = self._disk.config(path) or b""
            config = self.current[path] = read_config(path, text, is_utf8=self._disk.is_utf8(path))
            if config.is_readable:
                self._last_good[path] = config.text
            elif path in self._last_good:
                self._fallbacks[path] = read_config(path, self._last_good[path])
        return self._fallbacks.get(path) or self.current[path]
