"""Start-up, typing, look-ups and memory, against the baselines."""

import time
from statistics import median

from bench.actions import Typist, first_right_answer_ms
from bench.baselines import add_compiler_check, empty_start_ms
from bench.report import MEMORY, Table, Target
from bench.setting import Setting

# A project with a longer file than this is allowed a slower start.
_HUGE_FILE_LINES = 10_000
# A slow server gets fewer lines to retype.
_TYPING_S = 120
_SHARES_OF_C = {"completion": 10, "diagnostics": 10, "definition": 30}
_HOVERS_PER_F = 60


def run(setting: Setting) -> Table:
    project, typed = setting.project, setting.project.typed
    spots = project.member_uses(setting.samples, setting.seed)
    table = Table(f"Speed on {project.line_count:,} lines, typing in {typed.path.name} ({typed.line_count:,} lines)")
    check_ms, start_ms, cache = add_compiler_check(table, setting), None, setting.shared_cache
    with table.attempt("start"):
        start_ms = _time_starts(setting, table)
    with table.attempt("typing"), setting.start(project.root, cache) as client:
        first_right_answer_ms(client, project)
        client.settle()
        typist, tried = Typist(client, project), 0
        client.settle(0.1)
        deadline = time.monotonic() + _TYPING_S
        with table.attempt("typing"):
            for spot in spots:
                tried += 1
                typist.retype(spot)
                typist.look_up(spot, ("hover", "definition"))
                if time.monotonic() > deadline:
                    break
        targets = {name: Target(f"C / {share}", check_ms and check_ms / share) for name, share in _SHARES_OF_C.items()}
        targets["hover"] = Target(f"F / {_HOVERS_PER_F}", start_ms and start_ms / _HOVERS_PER_F)
        for feature, target in targets.items():
            times = typist.times[feature]
            if feature == "diagnostics":
                note = "" if typist.gets_diagnostics else "none for unsaved text"
            else:
                note = f"useful at {typist.useful[feature]} of {tried} names" if times else ""
            measure = f"keystroke to {feature}" if feature in ("completion", "diagnostics") else feature
            table.add_times(measure, times, target, note)
        table.add("peak memory", client.peak_mb(), "MB", MEMORY, "children included")
        table.add_errors(client)
    return table


def _time_starts(setting: Setting, table: Table) -> float:
    """The three kinds take turns, so that a change in the machine's load meets them all. Returns F."""
    project, empty = setting.project, []
    starts: dict[str, list[float]] = {"empty": [], "filled": []}
    for _ in range(setting.repeats):
        empty.append(empty_start_ms(setting))
        cache = setting.new_folder()
        for times in starts.values():
            with setting.start(project.root, cache) as client:
                times.append(first_right_answer_ms(client, project))
    table.add("F, an empty pygls server's start", floor := median(empty), "ms")
    is_huge = any(source.line_count > _HUGE_FILE_LINES for source in project.sources.values())
    for state, factor in (("filled", 1.25), ("empty", 4 if is_huge else 3)):
        taken = median(starts[state])
        note = f"{taken / floor:.2f} F"
        table.add(f"first right answer, {state} cache", taken, "ms", Target(f"{factor} F", factor * floor), note)
    return floor
