"""Each `Difference` begins and ends where real compilers say, and c3ls refuses nothing that they accept."""

from itertools import pairwise

import pytest
from c3_fixtures import stand_in_library
from difference_probes import ACCEPTED, ALSO_REFUSED_ELSEWHERE, REFUSED, source_of
from oracles import COMPILERS, needs_compilers, refusal, version_of

from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.syntax.differences import Difference
from c3ls.syntax.release import LAST_RELEASES
from c3ls.syntax.version import Version
from c3ls.text.problem import Severity

NAMES = [*ACCEPTED, *REFUSED]
RELEASES = [Version.parse(f"0.{last.minor}.{patch}") for last in LAST_RELEASES for patch in range(last.patch + 1)]


def at_boundaries(name):
    """The releases on both sides of where it begins and ends."""
    row = getattr(Difference, name)
    pairs = [pair for pair in pairwise(RELEASES) if pair[0].has(row) != pair[1].has(row)]
    return [each for pair in pairs for each in pair]


def should_compile(name, version):
    return version.has(getattr(Difference, name)) == (name in ACCEPTED)


def errors(name, version):
    library = SourceFile("string.c3", stand_in_library(version).encode(), version)
    file = SourceFile("t.c3", source_of(name, version).encode(), version)
    library.is_library = True
    program = Program(version, Target.named("linux-x64", frozenset()), [library, file])
    return [each.message for each in finish(file_problems(program, file)) if each.severity is Severity.ERROR]


@pytest.mark.parametrize("name", [each for each in NAMES if each not in ALSO_REFUSED_ELSEWHERE])
def test_the_side_that_compiles_gets_no_error(name):
    versions = [each for each in at_boundaries(name) if should_compile(name, each)]
    assert versions
    assert {each.label: found for each in versions if (found := errors(name, each))} == {}


@needs_compilers
@pytest.mark.parametrize("name", NAMES)
def test_compilers_agree(name, tmp_path):
    wrong = []
    for compiler in COMPILERS:
        version = version_of(compiler)
        is_boundary, ours = version in at_boundaries(name), errors(name, version)
        if not is_boundary and not ours:
            continue
        said = refusal(compiler, {"t.c3": source_of(name, version), "string.c3": stand_in_library(version)}, tmp_path)
        if not said and (ours or not should_compile(name, version)):
            wrong.append(f"c3c {version.label} accepts it; c3ls says {ours}")
        elif said and is_boundary and should_compile(name, version) and name not in ALSO_REFUSED_ELSEWHERE:
            wrong.append(f"c3c {version.label} refuses it: {said}")
    assert wrong == []
