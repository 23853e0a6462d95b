"""A workspace on real files, without a server."""

import pytest
from disk_files import write_files, write_stdlib

from c3ls.ide.diagnostics.file import file_problems
from c3ls.ide.navigation.definition import definition
from c3ls.jobs import finish
from c3ls.project.config.settings import SettingSources
from c3ls.project.workspace import Workspace
from c3ls.text.problem import Severity


class Desk:
    """Files are named by their path from `root`."""

    def __init__(self, folder, marked, folders, stdlib, flags):
        self.root = folder / "work"
        self.root.mkdir(exist_ok=True)
        self.write(marked)
        self.told = []
        if stdlib:
            flags = {"stdlib_path": str(write_stdlib(folder / "lib", stdlib))} | flags
        sources = SettingSources(editor={"cache_path": str(folder / "cache")} | flags)
        self.workspace = Workspace(sources, [self.path(each) for each in folders], self.told.append)

    def path(self, name):
        return str((self.root / name).resolve())

    def name(self, path):
        return path.removeprefix(str(self.root)).replace("\\", "/").lstrip("/")

    def write(self, marked):
        write_files(self.root, marked)

    def program(self, name):
        self.workspace.poll_disk()
        return finish(self.workspace.program_for(self.path(name)))

    def files(self, name):
        """Of its program, but for the standard library."""
        return sorted(self.name(path) for path in self.program(name).files if "/std/" not in path.replace("\\", "/"))

    def errors(self, name):
        program = self.program(name)
        problems = finish(file_problems(program, program.files[self.path(name)]))
        return [problem.code for problem in problems if problem.severity is Severity.ERROR]

    def jump(self, name, word):
        """The file that declares the last occurrence of the word."""
        program = self.program(name)
        file = program.files[self.path(name)]
        found = definition(program, file, file.text.rindex(word.encode()))
        return found and self.name(found.targets[0].path)

    def config(self, name="project.json"):
        self.workspace.poll_disk()
        return finish(self.workspace.config(self.path(name)))

    def complaints(self, name="project.json"):
        """The text that each problem of a project file marks, and its message."""
        config = self.config(name)
        return [(config.text[each.start : each.end].decode(), each.message) for each in config.problems]


@pytest.fixture
def desk(tmp_path):
    def make(marked="", folders=(".",), stdlib="0.8", **flags):
        return Desk(tmp_path.resolve(), marked, folders, stdlib, flags)

    return make
