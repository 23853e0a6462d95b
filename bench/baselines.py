"""The two yardsticks of the targets: F, an empty pygls server's start, and C, one check by the compiler."""

import statistics
import subprocess
import sys
from pathlib import Path

from bench.client import Client, Failure
from bench.project import Project
from bench.report import Table
from bench.setting import Setting


def empty_start_ms(setting: Setting) -> float:
    command = [sys.executable, str(Path(__file__).with_name("empty_server.py"))]
    with Client(command, setting.scratch, setting.scratch, setting.rules) as client:
        return client.now_ms()


def add_compiler_check(table: Table, setting: Setting) -> float | None:
    """Measures C, if there is a compiler. It is quick, and every target rests on it, so it is always a median."""
    with table.attempt("C, one c3c check"):
        if setting.compiler:
            times = [_check_once(setting, setting.project) for _ in range(max(setting.repeats, 3))]
            table.add("C, one c3c check", taken := statistics.median(times), "ms")
            return taken
    return None


def _check_once(setting: Setting, project: Project) -> float:
    # Only these two commands check the tests in every version.
    has_project_file = (project.root / "project.json").exists()
    command = [str(setting.compiler), "test" if has_project_file else "compile-test", "--lsp"]
    command += [
        "--build-dir",
        str(setting.new_folder()),
        *(["--stdlib", str(setting.stdlib)] if setting.stdlib else []),
    ]
    command += [] if has_project_file else map(str, project.sources)
    started = setting.children_clock()
    try:
        run = subprocess.run(command, cwd=project.root, capture_output=True, timeout=setting.rules.patience_s)
    except subprocess.TimeoutExpired:
        raise Failure("the compiler did not finish") from None
    taken = setting.children_clock() - started
    said = run.stderr.decode(errors="replace").splitlines()
    if "> ENDLSP-OK" not in said:
        # A check that stops at an error is quicker than a whole one.
        cause = next((line for line in said if "|error|" in line), said[-1] if said else "no output")
        raise Failure(f"the compiler refuses the project: {cause.replace('|', ' ')}")
    return taken * 1000
