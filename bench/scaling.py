"""The same typing in a generated project, and in one ten times its size."""

from bench.actions import Typist, first_right_answer_ms
from bench.report import Table, Target, percentile
from bench.setting import Setting

_GROWTH = 10
_IN_PROPORTION = Target("", _GROWTH)
_TARGETS = {
    "first right answer, empty cache": _IN_PROPORTION,
    "first right answer, filled cache": _IN_PROPORTION,
    "completion, p95": Target("", 2),
    "diagnostics, p95": Target("", 2),
    "peak memory": _IN_PROPORTION,
}


def run(setting: Setting) -> Table:
    table = Table(f"Scaling from {setting.lines:,} to {setting.lines * _GROWTH:,} generated lines")
    with table.attempt("scaling"):
        small, large = _figures(setting, setting.lines, table), _figures(setting, setting.lines * _GROWTH, table)
        for measure in filter(large.get, small):
            note = f"from {small[measure]:,.1f} to {large[measure]:,.1f} {'MB' if 'memory' in measure else 'ms'}"
            table.add(measure, large[measure] / small[measure], "times", _TARGETS.get(measure), note)
    return table


def _figures(setting: Setting, lines: int, table: Table) -> dict[str, float]:
    project, cache, figures = setting.generated(lines), setting.new_folder(), {}
    spots = project.member_uses(setting.samples, setting.seed)
    with setting.start(project.root, cache) as client:
        figures["first right answer, empty cache"] = first_right_answer_ms(client, project)
        client.settle()
        cold_peak_mb = client.peak_mb()
    with setting.start(project.root, cache) as client:
        figures["first right answer, filled cache"] = first_right_answer_ms(client, project)
        client.settle()
        typist = Typist(client, project)
        for spot in spots:
            typist.retype(spot)
        figures["peak memory"] = max(cold_peak_mb, client.peak_mb())
        for spot in spots[:5]:
            typist.look_up(spot)
        for feature, times in typist.times.items():
            figures |= {f"{feature}, p{rank}": percentile(times, rank) for rank in (50, 95)}
        figures["peak memory after references"] = client.peak_mb()
        table.add_errors(client)
    return figures
