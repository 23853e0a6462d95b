"""Walks folders within limits: for an entry of `sources`, or for whatever a folder holds."""

from __future__ import annotations

import os
import re
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.jobs import Job
from c3ls.project.compiler.toolchain import is_stdlib
from c3ls.project.config.project_file import config_in
from c3ls.project.disk import FOREIGN_FOLDERS, GENERATED_MARKS, SOURCE_SUFFIXES, Disk
from c3ls.text.uris import is_inside

# Where c3c unpacks a zipped library, since 0.7.4 and before.
_UNPACKED = re.compile(r"[/\\](unpacked_c3l[/\\][^/\\]+\.c3l|_c3l[/\\][^/\\]+\.c3l_[0-9a-f]+)\Z")


class Limits(NamedTuple):
    folders: int
    files: int


WORKSPACE_LIMITS = Limits(10_000, 20_000)
# Around a file that belongs to no workspace folder, which may lie in a download folder or at the root of a drive.
SINGLE_FILE_LIMITS = Limits(200, 500)


@dataclass
class Scan:
    sources: list[str] = field(default_factory=list)
    configs: list[str] = field(default_factory=list)  # of the projects and libraries below, whose files are left out
    archives: list[str] = field(default_factory=list)
    is_cut: bool = False


class Pattern(NamedTuple):
    """An entry of `sources`: a file, `folder/*`, or `folder/**` or `folder` for everything below."""

    path: str
    is_flat: bool

    @staticmethod
    def parse(disk: Disk, root: str, entry: str) -> Pattern:
        folder, last = os.path.split(entry)
        return Pattern(disk.resolve(os.path.join(root, folder if last in ("*", "**") else entry)), last == "*")

    def matches(self, path: str) -> bool:
        """Also for a file that is not saved yet."""
        if not (is_inside(path, self.path) and path.endswith(SOURCE_SUFFIXES)):
            return False
        steps = path[len(self.path) :].strip(os.sep).split(os.sep)
        return not (self.is_flat and len(steps) > 1) and not any(step.startswith(".") for step in steps)


def expand(disk: Disk, pattern: Pattern) -> Job[Scan]:
    if os.path.isfile(pattern.path):
        return Scan([pattern.path] if pattern.path.endswith(SOURCE_SUFFIXES) else [])
    if pattern.is_flat:
        return Scan(list(disk.listing(pattern.path).sources))
    return (yield from _walk(disk, pattern.path, WORKSPACE_LIMITS, is_listed=True))


def discover(disk: Disk, root: str, limits: Limits = WORKSPACE_LIMITS) -> Job[Scan]:
    """Leaves out generated folders and standard libraries, and stops at other projects."""
    return _walk(disk, root, limits, is_listed=False)


def _walk(disk: Disk, root: str, limits: Limits, *, is_listed: bool) -> Job[Scan]:
    scan, seen, waiting = Scan(), {root}, deque([root])
    if not is_listed:
        seen.add(os.path.join(root, "build"))
    for _ in range(limits.folders):
        if not waiting or len(scan.sources) > limits.files:
            break
        folder = waiting.popleft()
        listing = disk.listing(folder)
        yield
        if listing.marks and not is_listed and folder != root:
            if config := config_in(disk, folder):
                scan.configs.append(config)
            if config or not listing.marks.isdisjoint(GENERATED_MARKS):
                continue
        scan.sources += listing.sources
        scan.archives += listing.archives
        for child in listing.folders:
            name = os.path.basename(child)
            is_foreign = not is_listed and (name in FOREIGN_FOLDERS or (name == "std" and is_stdlib(folder)))
            is_skipped = is_foreign or ("c3l" in name and _UNPACKED.search(child))
            # A link to a folder above would bring in its other children too.
            if not (is_skipped or child in seen or is_inside(root, child)):
                seen.add(child)
                waiting.append(child)
    scan.is_cut = bool(waiting) or len(scan.sources) > limits.files
    scan.sources = sorted(set(scan.sources[: limits.files]))
    return scan
