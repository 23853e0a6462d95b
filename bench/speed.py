"""Start-up, typing, look-ups and memory, against the baselines."""

import time
from pathlib import Path
from statistics import median

from bench.actions import Typist, first_right_answer_ms
from bench.baselines import compiler_check_ms, empty_start_ms
from bench.report import Table, Target
from bench.setting import Setting

# A project with a longer file than this is allowed a slower start.
_HUGE_FILE_LINES = 10_000
_MEMORY_MB = 200
# A slow server gets fewer lines to retype.
_TYPING_S = 120
_SHARES_OF_C = {"completion": 10, "diagnostics": 10, "hover": 30, "definition": 30, "references": 2}


def run(setting: Setting) -> Table:
    project, typed = setting.project, setting.project.typed
    spots = project.member_uses(setting.samples, setting.seed)
    table = Table(f"Speed on {project.line_count:,} lines, typing in {typed.path.name} ({typed.line_count:,} lines)")
    check_ms, peaks, cache = None, list[float](), setting.new_folder()
    if setting.compiler:
        with table.attempt("C, one c3c check"):
            table.add("C, one c3c check", check_ms := compiler_check_ms(setting, project), "ms")
    with table.attempt("start"):
        _time_starts(setting, table, cache, peaks)
    with table.attempt("typing"), setting.start(project.root, cache) as client:
        typist, tried = Typist(client, project), 0
        deadline = time.monotonic() + _TYPING_S
        with table.attempt("typing"):
            for spot in spots:
                tried += 1
                typist.retype(spot)
                typist.look_up(spot)
                if time.monotonic() > deadline:
                    break
        for feature, share in _SHARES_OF_C.items():
            times = typist.times[feature]
            if feature == "diagnostics":
                note = "" if typist.gets_diagnostics else "none for unsaved text"
            else:
                note = f"useful at {typist.useful[feature]} of {tried} names" if times else ""
            measure = f"keystroke to {feature}" if feature in ("completion", "diagnostics") else feature
            table.add_times(measure, times, Target(f"C / {share}", check_ms and check_ms / share), note)
        table.add("peak memory", max([*peaks, client.peak_mb()]), "MB", Target("", _MEMORY_MB), "children included")
        table.add_errors(client)
    return table


def _time_starts(setting: Setting, table: Table, kept_cache: Path, peaks: list[float]) -> None:
    """The three kinds take turns, so that a change in the machine's load meets them all. Fills `kept_cache`."""
    project, empty = setting.project, []
    starts: dict[str, list[float]] = {"empty": [], "filled": []}
    for turn in range(setting.repeats):
        empty.append(empty_start_ms(setting))
        cache = setting.new_folder() if turn else kept_cache
        for times in starts.values():
            with setting.start(project.root, cache) as client:
                times.append(first_right_answer_ms(client, project))
                client.settle()
                peaks.append(client.peak_mb())
    table.add("F, an empty pygls server's start", floor := median(empty), "ms")
    is_huge = any(source.line_count > _HUGE_FILE_LINES for source in project.sources.values())
    for state, factor in (("filled", 1.25), ("empty", 4 if is_huge else 3)):
        taken = median(starts[state])
        note = f"{taken / floor:.2f} F"
        table.add(f"first right answer, {state} cache", taken, "ms", Target(f"{factor} F", factor * floor), note)
