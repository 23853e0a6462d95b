"""The output formats of `c3ls check` that code hosts read. Their paths count from the repository's root."""

import json
import os
from collections import Counter
from collections.abc import Iterator
from typing import Any

from c3ls import __version__
from c3ls.commands.reports import Entry, Place
from c3ls.index.store import digest
from c3ls.lints.explain import explain
from c3ls.text.codes import CODES, Severity
from c3ls.text.uris import ancestors, is_inside, path_key, quote_path, uri_of

_SARIF_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_SARIF_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_GITLAB_SEVERITIES = {Severity.ERROR: "critical", Severity.WARNING: "major"}


class _Repository:
    """The one that holds the current folder. A checkout without `.git` is known by the CI's variable."""

    def __init__(self) -> None:
        here = path_key(os.curdir)
        marked = (each for each in (here, *ancestors(here)) if os.path.exists(os.path.join(each, ".git")))
        told = (path_key(os.environ[name]) for name in ("GITHUB_WORKSPACE", "CI_PROJECT_DIR") if os.environ.get(name))
        self.root = next(marked, None) or next((each for each in told if is_inside(here, each)), here)

    def path(self, place: Place) -> str:
        path = os.path.relpath(place.path, self.root) if is_inside(place.path, self.root) else place.path
        return path.replace(os.sep, "/")

    def position(self, place: Place) -> str:
        return "{0}:{line}:{column}".format(self.path(place), **place.fields())

    def fingerprints(self, entries: list[Entry]) -> Iterator[str]:
        """Each is unique, and stays when other lines are edited."""
        seen = Counter[object]()
        for place, problem, _ in entries:
            line = b"".join(place.lines.line_text(place.lines.line_of(place.start)).split())
            seen[key := (self.path(place), str(problem.code), line)] += 1
            yield digest(ascii((key, seen[key])).encode()).hex()


def as_github(entries: list[Entry], files: int) -> Iterator[str]:
    def escaped(text: str, special: str = "") -> str:
        return "".join(f"%{ord(each):02X}" if each in f"%\r\n{special}" else each for each in text)

    repository = _Repository()
    for entry in entries:
        fields = entry.place.fields()
        properties = {"file": repository.path(entry.place), "line": fields["line"], "endLine": fields["endLine"]}
        # GitHub takes columns only within one line.
        if fields["line"] == fields["endLine"]:
            properties |= {"col": fields["column"], "endColumn": fields["endColumn"]}
        properties["title"] = entry.problem.code
        level = entry.severity if entry.problem.severity <= Severity.WARNING else "notice"
        listed = ",".join(f"{name}={escaped(str(value), ':,')}" for name, value in properties.items())
        # GitHub keeps ten annotations a step. The rest are seen only in the log, which shows the text alone.
        notes = [(entry.place, f"{entry.problem.message} [{entry.problem.code}]"), *entry.related]
        message = "\n".join(f"{repository.position(place)}: {note}" for place, note in notes)
        yield f"::{level} {listed}::{escaped(message)}"


def as_gitlab(entries: list[Entry], files: int) -> Iterator[str]:
    repository = _Repository()
    issues = [
        {
            "description": problem.message,
            "check_name": problem.code,
            "fingerprint": fingerprint,
            "severity": _GITLAB_SEVERITIES.get(problem.severity, "info"),
            "location": {"path": repository.path(place), "lines": {"begin": place.fields()["line"]}},
        }
        for (place, problem, _), fingerprint in zip(entries, repository.fingerprints(entries), strict=True)
    ]
    yield json.dumps(issues, indent=2)


def as_sarif(entries: list[Entry], files: int) -> Iterator[str]:
    repository = _Repository()
    codes = sorted({each.problem.code for each in entries})
    results = [
        {
            "ruleId": problem.code,
            "ruleIndex": codes.index(problem.code),
            "level": _SARIF_LEVELS.get(problem.severity, "note"),
            "message": _sarif_message(problem.message),
            "locations": [_sarif_location(repository, place)],
            "relatedLocations": [
                {"id": number, "message": _sarif_message(note)} | _sarif_location(repository, other)
                for number, (other, note) in enumerate(related)
            ],
            "partialFingerprints": {"c3ls/v1": fingerprint},
        }
        for (place, problem, related), fingerprint in zip(entries, repository.fingerprints(entries), strict=True)
    ]
    run = {
        "tool": {"driver": {"name": "c3ls", "version": __version__, "rules": [_sarif_rule(each) for each in codes]}},
        "originalUriBaseIds": {"SRCROOT": {"uri": uri_of(repository.root).removesuffix("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    yield json.dumps({"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _sarif_rule(name: str) -> dict[str, Any]:
    code = CODES[name]
    return {
        "id": name,
        "shortDescription": {"text": code.meaning},
        "help": {"text": explain(code), "markdown": explain(code)},
        "defaultConfiguration": {"level": _SARIF_LEVELS.get(code.severity, "note")},
    }


def _sarif_message(text: str) -> dict[str, str]:
    """Brackets and parentheses in quoted code must not be taken for a link."""
    return {"text": text.replace("[", "\\[").replace("]", "\\]") if "](" in text else text}


def _sarif_location(repository: _Repository, place: Place) -> dict[str, Any]:
    fields = place.fields()
    artifact = {"uri": quote_path(repository.path(place)).replace(":", "%3A"), "uriBaseId": "SRCROOT"}
    if not is_inside(place.path, repository.root):
        artifact = {"uri": uri_of(place.path)}
    region = {"startLine": fields["line"], "startColumn": fields["column"]}
    region |= {"endLine": fields["endLine"], "endColumn": fields["endColumn"]}
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}
