import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmark reads /proc")


def run(*arguments):
    return subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, capture_output=True, text=True, timeout=300)


def rows(*arguments):
    """The cells after each measure: figure, target, met and note."""
    done = run("bench", *arguments, "--lines=300", "--samples=2", "--repeats=1")
    assert done.returncode in (0, 1) and not done.stderr
    lines = [line.strip("|").split("|") for line in done.stdout.splitlines() if line.startswith("|")]
    return {measure.strip(): [cell.strip() for cell in cells] for measure, *cells in lines[2:]}


def test_every_figure_is_measured_on_a_generated_project():
    table = rows("speed")
    assert [measure for measure, cells in table.items() if cells[0] == "-"] == []
    assert {"first right answer, empty cache", "keystroke to diagnostics, p95", "peak memory"} <= table.keys()
    for measure in ("keystroke to completion", "hover", "definition"):
        assert table[f"{measure}, p95"][3].endswith("useful at 2 of 2 names")


def test_whole_checks_and_long_code_are_measured():
    measured = {measure for measure, cells in rows("checking", "searching", "large").items() if cells[0] != "-"}
    assert {"check, empty cache", "check, unchanged", "check, one body changed", "check, a new constant"} <= measured
    assert {"references, p95", "rename, the slowest", "a key in the longest function, the slowest"} <= measured


def test_a_server_that_dies_is_reported():
    table = rows("endurance", "--server", shlex.join([sys.executable, "-c", "pass"]))
    assert table == {"endurance": ["-", "", "NO", "the server exited"]}


def test_the_compiler_accepts_a_generated_project(tmp_path):
    compiler, stdlib = os.environ.get("C3LS_TEST_C3C"), os.environ.get("C3LS_TEST_STDLIB")
    if not (compiler and stdlib) or " 0.8." not in subprocess.check_output([compiler, "--version"], text=True):
        pytest.skip("set C3LS_TEST_C3C and C3LS_TEST_STDLIB to c3c 0.8 and its library")
    assert run("bench.generator", str(tmp_path), "5000").returncode == 0
    library = next(folder for folder in (Path(stdlib), Path(stdlib).parent) if (folder / "std").is_dir())
    command = [compiler, "build", "--lsp", "--stdlib", library]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300).stderr
    assert said.splitlines() == ["> BEGINLSP", "> ENDLSP-OK"]
