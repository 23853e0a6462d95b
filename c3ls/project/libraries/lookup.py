"""Finds a target's libraries by what their manifests provide, and those that they need in turn."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.project.config.project_file import Config, Configs, Entry, read_config
from c3ls.project.config.validation import why_no_platform
from c3ls.project.disk import MANIFEST_NAME, Disk
from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version
from c3ls.text.codes import Code
from c3ls.text.uris import path_key

_NAMED_OTHERS = 8


class Library(NamedTuple):
    manifest: Config  # in the cache, for an archive
    origin: str  # the .c3l folder or archive

    @property
    def is_archive(self) -> bool:
        return self.origin != self.manifest.folder


@dataclass
class Resolution:
    libraries: dict[str, Library] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)


def library_name(dependency: str) -> str:
    """The NAME in `[URL:]NAMESPACE/NAME[@VERSION][:SHA256]`, which is all that a build uses."""
    return re.split("[@:]", dependency.rpartition("/")[2])[0] if "/" in dependency else dependency


class Libraries:
    def __init__(self, disk: Disk, configs: Configs, cache_folder: str) -> None:
        self._disk = disk
        self._configs = configs
        self.unpacked_folder = os.path.join(cache_folder, "libraries")
        self._provided: dict[str, str] = {}
        self._unpacked: dict[str, Library | None] = {}
        self.refusals: dict[str, str] = {}  # why each archive cannot be used

    def resolve(
        self, owner: Config, wanted: Iterable[Entry], folders: list[str], platform: str | None, version: Version | None
    ) -> Resolution:
        """Whatever goes wrong is reported on the owner's entry that led to it."""
        found = Resolution()
        waiting = [(library_name(entry.text), entry) for entry in wanted]
        listed = {name for name, _ in waiting}
        offered = self._offered(folders) if waiting else {}
        must_list_all = (
            bool(version and version.has(Difference.INDIRECT_DEPENDENCIES_REFUSED)) and not owner.is_manifest
        )
        needs_no_targets = version is None or version.may_have(Difference.MANIFEST_WITHOUT_TARGETS)
        for name, cause in waiting:
            if name in found.libraries or name in found.missing or name == owner.provides:
                continue
            library = self.open(offered[name]) if name in offered else None
            if library is None:
                found.missing.append(name)
                message = self._why_missing(name, cause, offered, folders, owner)
                # A library on its own cannot say where its users keep its dependencies.
                _report(owner, cause, message, is_error=not owner.is_manifest)
                continue
            found.libraries[name] = library
            if platform and must_list_all and name not in listed:
                message = f"'{library_name(cause.text)}' needs '{name}', and c3c loads only the libraries listed here"
                _report(owner, cause, f"{message}; add '{name}'", is_error=False)
            fits_all = needs_no_targets and not library.manifest.targets
            if platform and platform not in library.manifest.targets and not fits_all:
                message = f"the manifest of '{name}' lists no target '{platform}', so c3c cannot use it there"
                _report(owner, cause, message, is_error=False)
            for reason in filter(None, (why_no_platform(each, version) for each in library.manifest.targets)):
                _report(owner, cause, f"c3c refuses the manifest of '{name}': {reason}", is_error=False)
            needed = library.manifest.options(platform or "").dependencies
            waiting += [(library_name(entry.text), cause) for entry in needed]
        return found

    def broken_in(self, folder: str) -> list[str]:
        """What is wrong with each library there that provides nothing."""
        listing = self._disk.listing(folder)
        broken = (origin for origin in (*listing.libraries, *listing.archives) if not self._provides(origin))
        return [self.refusals.get(each, f"{os.path.basename(each)} has no valid {MANIFEST_NAME}") for each in broken]

    def open(self, origin: str) -> Library | None:
        if not os.path.isfile(origin):
            return Library(self._configs.get(os.path.join(origin, MANIFEST_NAME)), origin)
        if origin not in self._unpacked:
            self._disk.track(origin)
            self._unpacked[origin] = self._unpack(origin)
        return self._unpacked[origin]

    def _unpack(self, origin: str) -> Library | None:
        from c3ls.project.libraries import archives

        try:
            archives.read_manifest(origin)
            folder = archives.unpack(origin, archives.writable(self.unpacked_folder))
        except archives.ArchiveError as error:
            self._refuse(origin, error)
            return None
        self._disk.forget_structure(below=path_key(folder))
        return Library(self._configs.get(os.path.join(path_key(folder), MANIFEST_NAME)), origin)

    def _refuse(self, origin: str, error: Exception) -> None:
        self.refusals[origin] = f"{os.path.basename(origin)} is refused: {error}"

    def _offered(self, folders: list[str]) -> dict[str, str]:
        offered: dict[str, str] = {}
        for folder in folders:
            listing = self._disk.listing(folder)
            for origin in (*listing.libraries, *listing.archives):
                offered.setdefault(self._provides(origin), origin)
        return offered

    def _provides(self, origin: str) -> str:
        if not os.path.isfile(origin):
            return self._configs.get(os.path.join(origin, MANIFEST_NAME)).provides
        if origin not in self._provided:
            from c3ls.project.libraries import archives

            self._disk.track(origin)
            try:
                self._provided[origin] = read_config(MANIFEST_NAME, archives.read_manifest(origin)).provides
            except archives.ArchiveError as error:
                self._provided[origin] = ""
                self._refuse(origin, error)
        return self._provided[origin]

    def _why_missing(self, name: str, cause: Entry, offered: dict[str, str], folders: list[str], owner: Config) -> str:
        user = library_name(cause.text)
        what = f"the library '{name}'" + ("" if name == user else f", which '{user}' needs,")
        namesakes = [path for folder in folders if os.path.exists(path := os.path.join(folder, f"{name}.c3l"))]
        if origin := offered.get(name) or next(map(path_key, namesakes), None):
            provided = self._provides(origin)
            reason = f"{name}.c3l provides '{provided}'" if provided else f"{name}.c3l has no valid {MANIFEST_NAME}"
            return f"{what} cannot be used: {self.refusals.get(origin, reason)}"
        places = ", ".join(f"'{_relative(folder, owner.folder)}'" for folder in folders)
        others = ", ".join(f"'{each}'" for each in sorted(filter(None, offered))[:_NAMED_OTHERS])
        return f"{what} was not found: no .c3l in {places} provides it" + (others and f"; there are {others}")


def _report(owner: Config, cause: Entry, message: str, *, is_error: bool) -> None:
    """An entry from another library's template has no place in the owner's file."""
    place = cause if cause.path == owner.path else cause._replace(start=0, end=1)
    owner.report(place, message, Code.MISSING_DEPENDENCY, is_error=is_error)


def _relative(path: str, start: str) -> str:
    try:
        return os.path.relpath(path, start)
    except ValueError:  # on another drive
        return path
