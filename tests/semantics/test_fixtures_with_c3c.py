"""Real compilers agree with the fixtures, so that none pins a rule that C3 lacks.

C3LS_TEST_COMPILERS lists them as PATH lists folders; without it, C3LS_TEST_C3C names one.
They get the same stand-in for the standard library as c3ls does.
"""

import re

import pytest
from c3_fixtures import FIXTURES
from oracles import COMPILERS, needs_compilers, refusal, version_of
from versions import VERSIONS


def disagreements(compiler, fixture, folder):
    version = version_of(compiler)
    mistakes = {(each.path, each.line) for each in fixture.markers_for(version) if each.kind == "error"}
    blank = set(mistakes)
    while output := refusal(compiler, fixture.sources(version, without=blank), folder):
        if version in VERSIONS:
            return [f"{fixture.name}: c3c {version.label} refuses the unmarked code: {output}"]
        # Between the usual releases c3c has faults and stricter rules that c3ls does not copy. Leave those lines out.
        blamed = {(path, int(line) - 1) for path, line in re.findall(r"([\w.]+\.c3):(\d+):\d+\) Error", output)}
        if blamed <= blank:
            return []
        blank |= blamed
    return [
        f"{fixture.place(*each)}: c3c {version.label} accepts this"
        for each in sorted(mistakes)
        if not refusal(compiler, fixture.sources(version, without=blank - {each}), folder)
    ]


@needs_compilers
@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda each: each.name)
def test_fixture(fixture, tmp_path):
    compilers = [each for each in COMPILERS if fixture.covers(version_of(each).first)]
    if not compilers:
        pytest.skip(f"no compiler is of {fixture.releases.label}")
    if wrong := [each for compiler in compilers for each in disagreements(compiler, fixture, tmp_path)]:
        pytest.fail("\n".join(wrong), pytrace=False)
