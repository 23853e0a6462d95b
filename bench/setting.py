"""What one run of the benchmark is given."""

import resource
import shlex
import tempfile
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from bench.client import Client, Rules
from bench.generator import generate
from bench.project import Project


@dataclass
class Setting:
    server: str
    compiler_flags: str
    folder: Path | None
    typed_file: Path | None
    lines: int
    stdlib: Path | None  # the folder that holds std/
    compiler: Path | None
    samples: int
    repeats: int
    scale: float
    seed: int
    rules: Rules
    scratch: Path

    @cached_property
    def project(self) -> Project:
        return Project(self.folder, self.stdlib, self.typed_file) if self.folder else self.generated(self.lines)

    @cached_property
    def shared_cache(self) -> Path:
        """For the modes that wait until the project is indexed, so that it is indexed once."""
        return self.new_folder()

    def children_clock(self) -> float:
        """In seconds, to time a program that runs to its end."""
        if not self.rules.counts_cpu:
            return time.perf_counter()
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def generated(self, lines: int) -> Project:
        generate(folder := self.new_folder(), lines, self.seed, has_stdlib=self.stdlib is not None)
        return Project(folder, self.stdlib, self.typed_file)

    def scaled(self, size: int) -> int:
        return max(round(size * self.scale), 4)

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def start(self, root: Path, cache: Path, *, with_compiler: bool = False) -> Client:
        return Client(self.command(with_compiler=with_compiler), root, cache, self.rules)

    def command(self, *, with_compiler: bool = False) -> list[str]:
        words = shlex.split(self.server) + shlex.split(self.compiler_flags if with_compiler else "")
        for name, path in (("{stdlib}", self.stdlib), ("{compiler}", self.compiler)):
            words = [word.replace(name, str(path)) for word in words if path or name not in word]
        return words
