"""Diagnostics of the project's longest file, and while typing in its longest function."""

import re

from bench.actions import first_right_answer_ms
from bench.baselines import add_compiler_check
from bench.client import Client
from bench.project import Source
from bench.report import MEMORY, Table, Target
from bench.setting import Setting

_TYPED = "int typed = 1 + 2;"
_MODULE_NAME = re.compile(r"^module\s+[\w:]+", re.MULTILINE)


def run(setting: Setting) -> Table:
    project, cache = setting.project, setting.shared_cache
    longest = max(project.sources.values(), key=lambda source: source.line_count)
    table = Table(f"The longest file, {longest.path.name} ({longest.line_count:,} lines), and the longest function")
    check_ms = add_compiler_check(table, setting)
    with table.attempt("diagnostics"), setting.start(project.root, cache) as client:
        first_right_answer_ms(client, project)
        client.settle()
        _whole_file(client, table, longest, Target("2 C", check_ms and 2 * check_ms))
        source, line = project.longest_function()
        times = _keys(client, source, line)
        table.add_slowest("a key in the longest function", times, Target("C / 5", check_ms and check_ms / 5))
        table.add("peak memory", client.peak_mb(), "MB", MEMORY, "children included")
        table.add_errors(client)
    return table


def _whole_file(client: Client, table: Table, source: Source, target: Target) -> None:
    started = client.now_ms()
    client.open(source.path, source.text)
    table.add("first diagnostics", client.diagnostics(source.path).at_ms - started, "ms", target)
    if name := _MODULE_NAME.search(source.code):
        at = source.spot(name.end(), name.end()).at
        # Only the second edit changes what the file means, so that nothing known of it holds.
        for measure, text in (("a blank in its module line", " "), ("its module renamed", "x")):
            started = client.now_ms()
            client.replace(source.path, at, at, text)
            table.add(measure, client.diagnostics(source.path).at_ms - started, "ms", target)
    client.close(source.path)


def _keys(client: Client, source: Source, line: int) -> list[float]:
    """Types a declaration on a new line."""
    client.open(source.path, source.text)
    client.replace(source.path, (line, 0), (line, 0), "\n")
    client.diagnostics(source.path)
    client.settle(0.1)
    times = []
    for column, letter in enumerate(_TYPED):
        pressed_ms = client.now_ms()
        client.replace(source.path, (line, column), (line, column), letter)
        times.append(client.diagnostics(source.path).at_ms - pressed_ms)
    return times
