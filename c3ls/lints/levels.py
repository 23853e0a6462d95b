"""How a project wants its findings shown: a level for each code or group, and the paths to leave out."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

from c3ls.text.codes import CODES, Code, Severity, why_unknown
from c3ls.text.problem import Problem

_MEMORY = (
    *(Code.LEAK, Code.LEAK_ON_FAULT, Code.USE_AFTER_FREE, Code.DOUBLE_FREE, Code.INVALID_FREE, Code.STACK_ESCAPE),
    *(Code.TEMP_ESCAPE, Code.IGNORED_ALLOCATOR, Code.INCOMPLETE_FREE, Code.UNCLOSED_FILE),
)
_LOGIC = (
    *(Code.INCLUSIVE_RANGE, Code.FORMAT_MISMATCH, Code.NO_EFFECT, Code.LOST_MUTATION, Code.DEAD_STORE),
    Code.IDENTICAL_BRANCHES,
)
_UNUSED = (
    *(Code.UNUSED_VARIABLE, Code.UNUSED_PARAMETER, Code.UNUSED_DECLARATION, Code.UNUSED_IMPORT),
    Code.UNREACHABLE_CODE,
)
# The widest first: a narrower group overrules it, and a code overrules both.
GROUPS: dict[str, tuple[Code, ...]] = {"lints": _MEMORY + _LOGIC, "memory": _MEMORY, "logic": _LOGIC, "unused": _UNUSED}
LINT_CODES = frozenset(GROUPS["lints"])
# Too noisy on real code to be shown unasked.
OFF_BY_DEFAULT: frozenset[Code] = frozenset()
LEVELS: dict[str, Severity | None] = {
    "off": None,
    "hint": Severity.HINT,
    "warning": Severity.WARNING,
    "error": Severity.ERROR,
}
_WILDCARDS = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


@dataclass(frozen=True)
class Levels:
    chosen: tuple[tuple[str, Severity | None], ...] = ()  # by code; None is off
    folder: str = ""  # that the patterns count from
    excluded: tuple[str, ...] = ()

    def of(self, code: Code) -> Severity | None:
        return dict(self.chosen).get(code, None if code in OFF_BY_DEFAULT else code.severity)

    @property
    def has_lints(self) -> bool:
        return any(self.of(code) for code in LINT_CODES)

    @property
    def raises_hints(self) -> bool:
        return any(
            CODES[code].severity is Severity.HINT and level not in (None, Severity.HINT) for code, level in self.chosen
        )

    def excludes(self, path: str) -> bool:
        prefix = os.path.join(self.folder, "")
        inner = path[len(prefix) :].replace(os.sep, "/") if path.startswith(prefix) else ""
        return bool(inner) and any(_matcher(each).fullmatch(inner) for each in self.excluded)

    def apply(self, path: str, problems: Iterable[Problem]) -> list[Problem]:
        """What the compiler would refuse is shown whatever the project says."""
        chosen = dict.fromkeys(OFF_BY_DEFAULT) | dict(self.chosen)
        is_excluded, shown = self.excludes(path), []
        for problem in problems:
            if problem.severity is Severity.ERROR or not has_level(problem.code):
                shown.append(problem)
            elif not is_excluded and (level := chosen.get(problem.code, problem.severity)):
                shown.append(problem if level is problem.severity else replace(problem, severity=level))
        return shown


def has_level(code: str) -> bool:
    return code in CODES and CODES[code].severity in (Severity.WARNING, Severity.HINT)


def read_levels(data: object, folder: str) -> tuple[Levels, list[str]]:
    """From the `lints` of `c3lsp.json`, with a complaint for each entry that is left out."""
    if not isinstance(data, dict):
        return Levels(), ['"lints" is ignored: it must be an object, with "levels" and "exclude".']
    fields = {key.lower(): value for key, value in data.items()}
    levels, excluded = fields.pop("levels", {}), fields.pop("exclude", [])
    complaints = [f'In "lints", "{key}" is ignored: the keys are "levels" and "exclude".' for key in fields]
    if not isinstance(levels, dict):
        complaints.append('"levels" is ignored: it must be an object, such as { "leak": "error" }.')
        levels = {}
    if not isinstance(excluded, list) or not all(isinstance(each, str) for each in excluded):
        complaints.append('"exclude" is ignored: it must be a list of paths, such as ["generated/**"].')
        excluded = []
    return Levels(tuple(_by_code(levels, complaints).items()), folder, tuple(excluded)), complaints


def _by_code(levels: Mapping[str, object], complaints: list[str]) -> dict[str, Severity | None]:
    chosen: dict[str, Severity | None] = {}
    for name in [*(each for each in GROUPS if each in levels), *(each for each in levels if each not in GROUPS)]:
        level = levels[name]
        if name not in GROUPS and name not in CODES:
            complaints.append(f'In "levels", {why_unknown(name)}')
        elif name not in GROUPS and not has_level(name):
            complaints.append(f"In \"levels\", '{name}' is ignored: only lints and hints have a level.")
        elif not isinstance(level, str) or level not in LEVELS:
            complaints.append(f"In \"levels\", '{name}' is ignored: a level is off, hint, warning or error.")
        else:
            chosen |= dict.fromkeys(GROUPS.get(name, [name]), LEVELS[level])
    return chosen


@cache
def _matcher(pattern: str) -> re.Pattern[str]:
    """A pattern that names a folder stands for all below it."""
    pattern = re.sub(r"\*{3,}", "**", pattern.replace("\\", "/").removeprefix("./").strip("/"))
    parts = re.split(r"(\*\*/?|\*|\?)", re.sub(r"(\*\*/)+", "**/", pattern))
    return re.compile("".join(_WILDCARDS.get(each) or re.escape(each) for each in parts) + "(?:/.*)?")
