"""The two yardsticks of the targets: F, an empty pygls server's start, and C, one check by the compiler."""

import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from bench.client import Client, Failure
from bench.project import Project
from bench.setting import Setting


def empty_start_ms(setting: Setting) -> float:
    command = [sys.executable, str(Path(__file__).with_name("empty_server.py"))]
    with Client(command, setting.scratch, setting.scratch, setting.rules) as client:
        return client.now_ms()


def compiler_check_ms(setting: Setting, project: Project) -> float:
    return statistics.median(_check_once(setting, project) for _ in range(setting.repeats))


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
    clock = _children_cpu_s if setting.rules.counts_cpu else time.perf_counter
    started = clock()
    try:
        run = subprocess.run(command, cwd=project.root, capture_output=True, timeout=setting.rules.patience_s)
    except subprocess.TimeoutExpired:
        raise Failure("the compiler did not finish") from None
    taken = clock() - started
    said = run.stderr.decode(errors="replace").splitlines()
    if "> ENDLSP-OK" not in said:
        # A check that stops at an error is quicker than a whole one.
        cause = next((line for line in said if "|error|" in line), said[-1] if said else "no output")
        raise Failure(f"the compiler refuses the project: {cause.replace('|', ' ')}")
    return taken * 1000


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
