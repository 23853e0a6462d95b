"""Where a project would put a module's files, going by where it has put the others."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import count
from typing import NamedTuple

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import SourceFile
from c3ls.semantics.program import Program
from c3ls.text.uris import is_inside


class Layout(NamedTuple):
    """What only the workspace knows of the files."""

    exists: Callable[[str], bool] = lambda path: False
    # Equal for two files that the same targets compile, and for the same purpose, such as tests.
    audience: Callable[[SourceFile], Hashable] = lambda file: None


def is_within(module: str, ancestor: str) -> bool:
    return module == ancestor or module.startswith(ancestor + "::")


def own_files(program: Program) -> list[SourceFile]:
    return [each for each in program.files.values() if not each.is_library]


class Placement:
    """Only files that are compiled as `beside` is serve as examples."""

    def __init__(self, program: Program, layout: Layout, beside: SourceFile, planned: Collection[str] = ()) -> None:
        self._program = program
        self._layout = layout
        self._beside = beside
        self._planned = planned
        audience = layout.audience(beside)
        peers = (each for each in own_files(program) if each.host is None and layout.audience(each) == audience)
        self._paths: dict[str, list[str]] = {}  # by module
        for file in sorted(peers, key=lambda each: each.path):
            for module in dict.fromkeys(each.module for each in file.sections if each.declaration):
                self._paths.setdefault(module, []).append(file.path)

    def file_beside(self, stem: str) -> str:
        return self._free(os.path.dirname(self._beside.path), stem)

    def file_for(self, module: str) -> str:
        parent, _, name = module.rpartition("::")
        siblings = [each for each in self._paths if each.rpartition("::")[0] == parent]
        styles = Counter(self._style(each) for each in siblings)
        folder, has_own_folder = styles.most_common(1)[0][0] if styles else (self._folder_for_children(parent), False)
        return self._free(os.path.join(folder, name) if has_own_folder else folder, name)

    def _style(self, module: str) -> tuple[str, bool]:
        """The folder that holds it, and whether it has one of its own in there."""
        folder = _common_folder(self._paths[module])
        has_own_folder = os.path.basename(folder) == module.rpartition("::")[2]
        return os.path.dirname(folder) if has_own_folder else folder, has_own_folder

    def _folder_for_children(self, module: str) -> str:
        paths = [
            path for each, listed in self._paths.items() if not module or is_within(each, module) for path in listed
        ]
        if not module:
            return _common_folder(paths or [self._beside.path])
        parent, _, name = module.rpartition("::")
        folder = _common_folder(paths) if paths else self._folder_for_children(parent)
        is_whole_project = all(is_within(each, module) for each in self._paths)
        needs_folder = os.path.basename(folder) != name and not is_whole_project and self._nests()
        return os.path.join(folder, name) if needs_folder else folder

    def _nests(self) -> bool:
        """Whether some submodule lies in a folder with its parent's name."""
        return any(
            module.split("::")[-2] in self._relative(path)[:-1]
            for module, paths in self._paths.items()
            if "::" in module
            for path in paths
        )

    def _relative(self, path: str) -> list[str]:
        return path[len(self._folder_for_children("")) :].strip(os.sep).split(os.sep)

    def _is_taken(self, path: str) -> bool:
        return path in self._program.files or path in self._planned or self._layout.exists(path)

    def _free(self, folder: str, stem: str) -> str:
        if self._beside.path.startswith("untitled:"):
            raise UnsafeEditError("Save this file first, so that the new one has a place.")
        suffix = ".c3i" if self._beside.is_interface else ".c3"
        paths = (os.path.join(folder, stem + (f"_{number}" if number > 1 else "") + suffix) for number in count(1))
        return next(each for each in paths if not self._is_taken(each))

    def following(self, old: str, new: str) -> dict[SourceFile, str]:
        """The new paths of the files that mirror a module's name. They hold nothing but it and its submodules."""
        files = [each for each in own_files(self._program) if _holds_only(each, old)]
        name, moves = old.rpartition("::")[2], {}
        for file in files:
            home = _home(file.path, name, self._folder_for_children(""))
            neighbours = (each for each in own_files(self._program) if home and is_inside(each.path, home))
            if home and all(each in files or each.host for each in neighbours):
                rest = file.path[len(home) :]
                stem, suffix = os.path.splitext(rest)
                rest = os.sep + new.rpartition("::")[2] + suffix if stem == os.sep + name else rest
                if (path := self._new_home(home, old, new) + rest) != file.path:
                    moves[file] = path
        if taken := next(filter(self._is_taken, moves.values()), None):
            raise UnsafeEditError(f"A file of '{old}' would move to {taken}, which exists.")
        return moves

    def _new_home(self, home: str, old: str, new: str) -> str:
        in_place = os.path.join(os.path.dirname(home), new.rpartition("::")[2])
        root, unmirrored, wanted = home, old.split("::"), new.split("::")
        while unmirrored and os.path.basename(root) == unmirrored[-1] and root != self._folder_for_children(""):
            root = os.path.dirname(root)
            unmirrored.pop()
        # A project's own name often has no folder.
        if len(unmirrored) > 1 or wanted[: len(unmirrored)] != unmirrored or wanted == unmirrored:
            return in_place
        mirrored = os.path.join(root, *wanted[len(unmirrored) :])
        parent = new.rpartition("::")[0]
        relatives = [each for each in self._paths if is_within(each, parent) and not is_within(each, old)]
        if not parent or len(wanted) == len(unmirrored) + 1:
            return mirrored
        if not relatives:
            return mirrored if self._nests() or self._layout.exists(home) else in_place
        has_folder = any(is_inside(path, os.path.dirname(mirrored)) for each in relatives for path in self._paths[each])
        return mirrored if has_folder or (self._nests() and relatives == [parent]) else in_place


def _holds_only(file: SourceFile, module: str) -> bool:
    sections = [each for each in file.sections if each.declaration or each.declarations]
    return bool(sections) and file.host is None and all(is_within(each.module, module) for each in sections)


def _home(path: str, name: str, root: str) -> str:
    """The nearest folder below `root` with this name, or else the path without its suffix if the file has the name."""
    folder = os.path.dirname(path)
    while len(folder) > len(root):
        if os.path.basename(folder) == name:
            return folder
        folder = os.path.dirname(folder)
    return stem if os.path.basename(stem := os.path.splitext(path)[0]) == name else ""


def _common_folder(paths: Iterable[str]) -> str:
    folders = [os.path.dirname(each) for each in paths]
    try:
        return os.path.commonpath(folders)
    except ValueError:  # on several drives
        return folders[0]
