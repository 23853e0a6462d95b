"""Runs the lints on C3 source, with a standard library."""

import os
import re
import textwrap
from functools import cache
from pathlib import Path

import pytest
from versions import V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.text.edits import apply_edits
from c3ls.text.problem import Severity

STAND_IN = Path(__file__).parent / "lints" / "stand_in"
LIBRARIES = ("stand-in", "real")


@cache
def _library_files(folder):
    files = [SourceFile(str(path), path.read_bytes(), V08) for path in sorted(folder.rglob("*.c3"))]
    for file in files:
        file.is_library = True
    return files


def program_with(source, library="stand-in"):
    """The program, and the file that holds `source`."""
    if library == "real" and not os.environ.get("C3LS_TEST_STDLIB"):
        pytest.skip("C3LS_TEST_STDLIB names no standard library")
    folder = STAND_IN if library == "stand-in" else Path(os.environ["C3LS_TEST_STDLIB"])
    file = SourceFile("main.c3", textwrap.dedent(source).encode(), V08)
    return Program(V08, Target.named("linux-x64", frozenset()), [*_library_files(folder), file]), file


def warnings_of(program, file):
    return [each for each in finish(file_problems(program, file)) if each.severity < Severity.HINT]


def assert_marked(source, library="stand-in"):
    """Each line that ends in `// warning: code` gets that finding, and no other line gets any."""
    program, file = program_with(source, library)
    lines = file.text.decode().splitlines()
    marked = [(line.strip(), code) for line in lines for code in re.findall(r"// warning: ([a-z-]+)", line)]
    problems = warnings_of(program, file)
    found = [(lines[file.lines.line_of(each.start)].strip(), each.code) for each in problems]
    assert found == marked, [each.message for each in problems]


def fixed(source, library="stand-in"):
    """The source after the first fix of its first finding."""
    program, file = program_with(source, library)
    return apply_edits(file.text, warnings_of(program, file)[0].fixes[0].edits).decode()
