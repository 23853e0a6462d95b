"""Memory over a long day: many edits, and many files opened and closed."""

import random
from collections.abc import Iterator
from itertools import count, cycle, islice

from bench import processes
from bench.actions import Typist, keystrokes
from bench.client import Client
from bench.project import Spot
from bench.report import Table, Target
from bench.setting import Setting

_EDITS, _OPENS = 10_000, 1_000
_FILES_IN_TURN = 20
_STAGES = 5
_FLAT = Target("", 5)


def run(setting: Setting) -> Table:
    project = setting.project
    table = Table(f"Endurance on {project.line_count:,} lines")
    with table.attempt("endurance"), setting.start(project.root, setting.new_folder()) as client:
        typist = Typist(client, project)
        _watch(client, table, "edits", _edits(setting, typist), setting.scaled(_EDITS))
        _watch(client, table, "opens and closes", _visits(setting, typist), setting.scaled(_OPENS))
        table.add_errors(client)
    return table


def _watch(client: Client, table: Table, what: str, steps: Iterator[None], total: int) -> None:
    """The first stage fills the server's caches; growth counts from its end."""
    readings = []
    for _ in range(_STAGES):
        for _ in islice(steps, -(-total // _STAGES)):
            pass
        readings.append(processes.resident_mb(client.pid))
    note = f"{', '.join(f'{each:.1f}' for each in readings)} MB after each fifth"
    table.add(f"growth over {total:,} {what}", 100 * (readings[-1] / readings[0] - 1), "%", _FLAT, note)


def _edits(setting: Setting, typist: Typist) -> Iterator[None]:
    """Retypes lines in bodies, and in between writes and deletes a function whose name is new each time."""
    client, typed = typist.client, setting.project.typed
    last_line = typed.line_count
    client.replace(typed.path, (last_line - 1, 2**30), (last_line - 1, 2**30), "\n")
    for turn, spot in zip(count(), cycle(setting.project.member_uses(setting.samples, setting.seed))):
        for _, cursor, _ in keystrokes(client, spot):
            _ask_after_key(typist, spot, cursor)
            yield
        if turn % 4 == 0:
            text = f"fn int made{turn}(int n{turn}) => n{turn};"
            client.replace(typed.path, (last_line, 0), (last_line, 0), text)
            for _, cursor, _ in keystrokes(client, Spot(typed.path, (last_line, 0), "", text)):
                _ask_after_key(typist, spot, cursor)
                yield
            client.replace(typed.path, (last_line, 0), (last_line, len(text)), "")


def _ask_after_key(typist: Typist, spot: Spot, cursor: tuple[int, int]) -> None:
    if cursor[1] % 4 or not typist.gets_diagnostics:
        typist.client.ask("completion" if cursor[1] % 2 else "hover", spot.path, cursor)
    else:
        typist.client.diagnostics(spot.path)


def _visits(setting: Setting, typist: Typist) -> Iterator[None]:
    client, project = typist.client, setting.project
    others = [source for source in project.sources.values() if source is not project.typed] or [project.typed]
    client.close(project.typed.path)
    chosen = random.Random(setting.seed).sample(others, min(_FILES_IN_TURN, len(others)))
    for turn, source in enumerate(cycle(chosen)):
        client.open(source.path, f"{source.text}\n// visit {turn}\n")
        client.ask("documentSymbol" if client.can("documentSymbol") else "hover", source.path, (0, 0))
        if client.can("semanticTokens"):
            client.ask("semanticTokens/full", source.path)
        if typist.gets_diagnostics:
            client.diagnostics(source.path)
        client.close(source.path)
        yield
