"""Reads the `.c3` fixtures, whose comments say what c3ls must find on their line.

    // version: 0.7 to 0.8.5       in the first lines; also `from 0.7`, `to 0.7` or `0.6`. Without it, every release.
    // error: code "fragment"      the fragment of the message is optional; so for `warning` and `hint`
    // related: "fragment"         some finding points here
    // type of m: int              of the first `m` on the line
    // error from 0.8: code        any marker may be limited to some releases: `from`, `to`, `0.7 to 0.8.5`, `0.6`
    //- other.c3                   starts another file; one under `lib/` is a library's
    <U+202E>                       stands for that character, which would be invisible

An unmarked error or warning fails the fixture. An unmarked hint does so if the fixture marks that code anywhere.
The code must compile when the lines marked `error` are taken out, so each mistake stands on a line of its own.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from versions import VERSIONS

from c3ls.syntax.differences import Difference
from c3ls.syntax.release import NEWEST, OLDEST, Release
from c3ls.syntax.version import Version
from c3ls.text.codes import CODES

FOLDER = Path(__file__).parent / "fixtures"
EVERY_RELEASE = Version(OLDEST, NEWEST)

_RANGE = r"(?:from [\d.]+|to [\d.]+|[\d.]+(?: to [\d.]+)?)"
_MARKER = re.compile(rf"(error|warning|hint|related|type of ([$#@]?\w+))(?: ({_RANGE}))?: (.+)")
_LOOKS_LIKE_MARKER = re.compile(r"(error|warning|hint|related|type of)\b")
_FINDING = re.compile(r'([a-z-]+)?\s*(?:"(.*)")?')


@dataclass(frozen=True)
class Marker:
    path: str
    line: int  # in that file, from 0
    kind: str  # error, warning, hint, related or type
    subject: str  # the code, or the name whose type is given
    text: str  # the fragment, or the type
    releases: Version


def parse_range(text):
    first, _, last = text.removeprefix("from ").partition("to ")
    return Version(
        Version.parse(first).first if first else OLDEST,
        NEWEST if text.startswith("from ") else Version.parse(last or first).last,
    )


def stand_in_library(version):
    """What the compiler itself expects of a standard library."""
    keyword = "typedef" if version.has(Difference.ALIAS_KEYWORD) else "distinct"
    attribute = "@constinit" if version.has(Difference.CONSTANT_TO_TYPEDEF_NEEDS_CAST) else ""
    return f"module std::core::string;\n{keyword} String {attribute} = inline char[];\n"


class C3Fixture:
    def __init__(self, name, text):
        self.name = name
        self.files = {}  # the lines of each
        self.first_lines = {}  # the number in the fixture of each file's first line
        self.markers = []
        header = re.search(r"^// version: (.*)$", text, re.MULTILINE)
        self.releases = parse_range(header[1]) if header else EVERY_RELEASE
        path = "main.c3"
        for number, line in enumerate(text.splitlines(), 1):
            if line.startswith("//- "):
                path = line.removeprefix("//- ")
                continue
            self.first_lines.setdefault(path, number)
            lines = self.files.setdefault(path, [])
            comments = [each.strip() for each in line.split("// ")[1:]]
            self.markers += [
                self._marker(path, len(lines), each) for each in comments if _LOOKS_LIKE_MARKER.match(each)
            ]
            lines.append(line.replace("<U+202E>", "\u202e"))

    def _marker(self, path, line, comment):
        match = _MARKER.fullmatch(comment)
        assert match, f"{self.place(path, line)}: malformed marker"
        kind, name, releases, rest = match.groups()
        releases = parse_range(releases) if releases else EVERY_RELEASE
        if name:
            return Marker(path, line, "type", name, rest, releases)
        finding = _FINDING.fullmatch(rest)
        assert finding and (kind == "related" or finding[1] in CODES), f"{self.place(path, line)}: no such code"
        return Marker(path, line, kind, finding[1] or "", finding[2] or "", releases)

    def place(self, path, line):
        return f"{self.name}:{self.first_lines[path] + line}"

    def versions(self):
        """The usual ones, and those on both sides of each boundary within a series that the fixture names."""
        releases = {each.first for each in VERSIONS}
        for first, last in (self.releases, *(marker.releases for marker in self.markers)):
            if first.patch:
                releases |= {first, first._replace(patch=first.patch - 1)}
            if last != Version.parse(f"0.{last.minor}").last:
                releases |= {last, last._replace(patch=last.patch + 1)}
        return [Version(each, each) for each in sorted(releases) if self.covers(each)]

    def covers(self, release: Release):
        return self.releases.first <= release <= self.releases.last

    def markers_for(self, version):
        return [each for each in self.markers if each.releases.narrowed(version)]

    def sources(self, version, without=()):
        """The text of each file, with the lines in `without` left blank."""
        sources = {
            path: "".join("\n" if (path, number) in without else f"{line}\n" for number, line in enumerate(lines))
            for path, lines in self.files.items()
        }
        return {"lib/string.c3": stand_in_library(version)} | sources


FIXTURES = [
    C3Fixture(path.relative_to(FOLDER).as_posix(), path.read_text(encoding="utf-8"))
    for path in sorted(FOLDER.rglob("*.c3"))
]
