"""`c3ls check --hints` on the whole project: from an empty cache, again, and after each of four small edits."""

import os
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import median

from bench.baselines import add_compiler_check
from bench.client import Failure
from bench.project import Project, Source
from bench.report import Table, Target
from bench.setting import Setting

_FACTORS = {"empty cache": 8, "unchanged": 1}
_AFTER_AN_EDIT = 1.5


def run(setting: Setting) -> Table:
    project = setting.project
    table = Table(f"Checking {project.line_count:,} lines")
    check_ms = add_compiler_check(table, setting)
    with table.attempt("check"):
        times: dict[str, list[float]] = defaultdict(list)
        for _ in range(setting.repeats):
            root, cache = Path(shutil.copytree(project.root, setting.new_folder() / "project")), setting.new_folder()
            for state in _FACTORS:
                times[state].append(_check_ms(setting, root, cache))
            for state, (source, text) in _edits(project).items():
                path = root / source.path.relative_to(project.root)
                path.write_text(text, "utf-8")
                times[state].append(_check_ms(setting, root, cache))
                path.write_text(source.text, "utf-8")
                _check_ms(setting, root, cache)
        for state, taken in zip(times, map(median, times.values()), strict=True):
            factor = _FACTORS.get(state, _AFTER_AN_EDIT)
            target = Target(f"{factor} C", check_ms and check_ms * factor)
            table.add(f"check, {state}", taken, "ms", target, f"{taken / check_ms:.1f} C" if check_ms else "")
    return table


def _edits(project: Project) -> dict[str, tuple[Source, str]]:
    """Each with its file's new text."""

    def inserted(source: Source, line: int, text: str) -> tuple[Source, str]:
        lines = source.text.split("\n")
        return source, "\n".join([*lines[:line], text, *lines[line:]])

    edits = {
        "one body changed": inserted(*project.longest_function(), "\t(void)1;"),
        "a new constant": (project.typed, project.typed.text + "\nconst int NEW_IN_THE_BENCHMARK = 1;\n"),
    }
    for most_used in project.most_used_types(1):
        edits["a comment on the most used type"] = inserted(project.sources[most_used.path], most_used.at[0], "// Why.")
    if found := project.function_with_few_users():
        source, end = found
        edits["a changed signature"] = source, f"{source.text[:end]}, int added = 0{source.text[end:]}"
    return edits


def _check_ms(setting: Setting, root: Path, cache: Path) -> float:
    words = setting.command()
    flags = [each for each in words if each.startswith("--")]
    command = [*(each for each in words if each not in flags), "check", "--hints", *flags]
    environment = {**os.environ, "XDG_CACHE_HOME": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
    started = setting.children_clock()
    try:
        done = subprocess.run(command, cwd=root, env=environment, capture_output=True, timeout=setting.rules.patience_s)
    except subprocess.TimeoutExpired:
        raise Failure("the check did not finish") from None
    # 1 stands for errors in the code, which an edit may bring.
    if done.returncode > 1 or b"Checked" not in done.stdout:
        raise Failure(f"the check exits with {done.returncode}")
    return (setting.children_clock() - started) * 1000
