"""`c3ls check` on the whole project: from an empty cache, again, and after one body has changed."""

import os
import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

from bench.baselines import compiler_check_ms
from bench.client import Failure
from bench.report import Table, Target
from bench.setting import Setting

# A larger project is allowed a slower first check.
_LARGE_LINES = 100_000


def run(setting: Setting) -> Table:
    project = setting.project
    table = Table(f"Checking {project.line_count:,} lines")
    with table.attempt("check"):
        root = Path(shutil.copytree(project.root, setting.new_folder() / "project"))
        source, line = project.longest_function()
        changed, lines = root / source.path.relative_to(project.root), source.text.split("\n")
        times: list[tuple[float, float, float]] = []
        for turn in range(setting.repeats):
            cache = setting.new_folder()
            first, again = _check_ms(setting, root, cache), _check_ms(setting, root, cache)
            changed.write_text("\n".join([*lines[:line], f"\t(void){turn};", *lines[line:]]), "utf-8")
            times.append((first, again, _check_ms(setting, root, cache)))
        check_ms = compiler_check_ms(setting, project) if setting.compiler else None
        if check_ms:
            table.add("C, one c3c check", check_ms, "ms")
        factors = {
            "empty cache": 8 if project.line_count > _LARGE_LINES else 6,
            "unchanged": 1,
            "one body changed": 1.5,
        }
        for (state, factor), taken in zip(factors.items(), map(median, zip(*times, strict=True)), strict=True):
            target = Target(f"{factor} C", check_ms and check_ms * factor)
            table.add(f"check, {state}", taken, "ms", target, f"{taken / check_ms:.1f} C" if check_ms else "")
    return table


def _check_ms(setting: Setting, root: Path, cache: Path) -> float:
    words = setting.command()
    flags = [each for each in words if each.startswith("--")]
    command = [*(each for each in words if each not in flags), "check", *flags]
    environment = {**os.environ, "XDG_CACHE_HOME": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
    started = time.perf_counter()
    try:
        done = subprocess.run(command, cwd=root, env=environment, capture_output=True, timeout=setting.rules.patience_s)
    except subprocess.TimeoutExpired:
        raise Failure("the check did not finish") from None
    if done.returncode:
        raise Failure(f"the check exits with {done.returncode}")
    return (time.perf_counter() - started) * 1000
