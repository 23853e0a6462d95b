"""Real compilers agree with the fixtures, so that none pins a rule that C3 lacks.

C3LS_TEST_COMPILERS lists them as PATH lists folders; without it, C3LS_TEST_C3C names one.
They get the same stand-in for the standard library as c3ls does.
"""

import functools
import os
import re
import subprocess

import pytest
from c3_fixtures import FIXTURES

from c3ls.syntax.version import Version

COMPILERS = os.environ.get("C3LS_TEST_COMPILERS") or os.environ.get("C3LS_TEST_C3C")


@functools.cache
def version_of(compiler):
    output = subprocess.run([compiler, "--version"], capture_output=True, text=True, check=True).stdout
    return Version.parse(re.search(r"\d+\.\d+\.\d+", output)[0])


def refusal(compiler, sources, folder):
    """What the compiler says if it refuses the files, or else None."""
    for path, source in sources.items():
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(source, encoding="utf-8")
    command = [compiler, "compile-only", "-C", "--use-stdlib=no", "--target", "linux-x64", *sources]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=60)
    return f"exit code {done.returncode}\n{done.stdout}{done.stderr}" if done.returncode else None


def disagreements(compiler, fixture, folder):
    version = version_of(compiler)
    mistakes = {(each.path, each.line) for each in fixture.markers_for(version) if each.kind == "error"}
    if output := refusal(compiler, fixture.sources(version, without=mistakes), folder):
        return [f"{fixture.name}: c3c {version.label} refuses the unmarked code: {output}"]
    return [
        f"{fixture.place(*each)}: c3c {version.label} accepts this"
        for each in sorted(mistakes)
        if not refusal(compiler, fixture.sources(version, without=mistakes - {each}), folder)
    ]


@pytest.mark.skipif(not COMPILERS, reason="neither C3LS_TEST_COMPILERS nor C3LS_TEST_C3C names a real compiler")
@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda each: each.name)
def test_fixture(fixture, tmp_path):
    compilers = [each for each in COMPILERS.split(os.pathsep) if fixture.covers(version_of(each).first)]
    if not compilers:
        pytest.skip(f"no compiler is of {fixture.releases.label}")
    if wrong := [each for compiler in compilers for each in disagreements(compiler, fixture, tmp_path)]:
        pytest.fail("\n".join(wrong), pytrace=False)
