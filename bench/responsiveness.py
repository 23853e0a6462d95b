"""Typing while the server is busy, how soon unwanted work stops, and what an idle server costs."""

import random
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from bench import processes
from bench.actions import first_right_answer_ms
from bench.client import Client, Failure, Position, point
from bench.project import Spot
from bench.report import Table, Target
from bench.setting import Setting

_TYPING = _STOPPING = Target("", 30)
_BETWEEN_KEYS_S = 0.08
_BETWEEN_REQUESTS_S = 0.02
_QUIET_TURNS = 50
_MOST_KEYS = 60
_IDLE_S = 3
_COMPILER_PATIENCE_S = 10


def run(setting: Setting) -> Table:
    project, cache = setting.project, setting.new_folder()
    table = Table(f"Responsiveness on {project.line_count:,} lines")
    spot, subjects = project.member_uses(1, setting.seed)[0], project.most_used_types(setting.samples)
    with table.attempt("typing during indexing"), setting.start(project.root, cache) as client:
        client.open(spot.path, project.typed.text)
        _during_indexing(client, table, spot)
        first_right_answer_ms(client, project)
        _during_recording(client, table, spot)
        client.settle()
        table.add(f"CPU in {_IDLE_S} idle seconds", client.cpu_ms_during(_IDLE_S), "ms", Target("", _IDLE_S))
    for part in (_stopping, _during_searches, *([_during_compiler_runs] if setting.compiler else [])):
        # Only a search that finds no records lasts long enough.
        own_cache = cache if part is _during_compiler_runs else setting.new_folder()
        start = setting.start(project.root, own_cache, with_compiler=part is _during_compiler_runs)
        with table.attempt(part.__name__.replace("_", " ").strip()), start as client:
            first_right_answer_ms(client, project)
            client.open(spot.path, project.typed.text)
            client.ask("completion", spot.path, spot.at)
            part(setting, client, table, spot, subjects)
            table.add_errors(client)
    return table


def _keys(client: Client, spot: Spot) -> Iterator[tuple[Position, float]]:
    """Types a letter and deletes it in turns, for ever. Gives the cursor and the time of each key."""
    after = spot.at[0], spot.at[1] + 1
    for turn in count():
        pressed_ms = client.now_ms()
        client.replace(spot.path, spot.at, after if turn % 2 else spot.at, "" if turn % 2 else spot.name[0])
        yield spot.at if turn % 2 else after, pressed_ms


def _completion_ms(client: Client, path: Path, keys: Iterator[tuple[Position, float]]) -> float:
    cursor, pressed_ms = next(keys)
    return client.ask("completion", path, cursor).at_ms - pressed_ms


def _is_running(client: Client, request: int, after_s: float) -> bool:
    return not client.wait_for(lambda: client.has_reply(request), after_s)


def _during_indexing(client: Client, table: Table, spot: Spot) -> None:
    """Completion has to wait for the index, so this asks for what needs only the file's syntax."""
    measure, times = "keystroke to a selection range while indexing", list[float]()
    if not (client.can("selectionRange") and client.can("workspaceSymbol")):
        table.skip(measure, "not offered")
        return
    indexing = client.send("workspace/symbol", {"query": spot.name})
    keys = _keys(client, spot)
    while len(times) < _MOST_KEYS and _is_running(client, indexing, _BETWEEN_KEYS_S):
        (line, column), pressed_ms = next(keys)
        reply = client.ask("selectionRange", spot.path, positions=[{"line": line, "character": column}])
        times.append(reply.at_ms - pressed_ms)
    table.add_slowest(measure, times, _TYPING, "" if times else "indexing ended before the first key")


def _during_recording(client: Client, table: Table, spot: Spot) -> None:
    """While another process fills the records, and the server takes them in."""
    measure, times = "a request while the records are filled", list[float]()
    quiet_turns = 0
    while client.can("selectionRange") and quiet_turns < _QUIET_TURNS:
        quiet_turns = quiet_turns + 1 if len(processes.family(client.pid)) == 1 else 0
        asked_ms = client.now_ms()
        times.append(client.ask("selectionRange", spot.path, positions=[point(spot.at)]).at_ms - asked_ms)
        time.sleep(_BETWEEN_REQUESTS_S)
    table.add_slowest(measure, times, _TYPING)


def _during_searches(setting: Setting, client: Client, table: Table, spot: Spot, subjects: list[Spot]) -> None:
    keys, times, unfinished = _keys(client, spot), list[float](), 0
    for subject in subjects if client.can("references") else ():
        search = client.send_about("references", subject.path, subject.at)
        is_running = _is_running(client, search, 0.005)
        while is_running and len(times) < _MOST_KEYS:
            times.append(_completion_ms(client, spot.path, keys))
            is_running = _is_running(client, search, _BETWEEN_KEYS_S)
        if is_running:
            unfinished += 1
            break
    note = "a search outlasted the typing" if unfinished else "" if times else "no search was long enough"
    table.add_times("keystroke to completion during a search", times, _TYPING, note)


def _during_compiler_runs(setting: Setting, client: Client, table: Table, spot: Spot, _: list[Spot]) -> None:
    keys, times = _keys(client, spot), []
    for _turn in range(setting.samples):
        deadline = time.monotonic() + _COMPILER_PATIENCE_S
        while len(processes.family(client.pid)) == 1:
            if time.monotonic() > deadline:
                raise Failure("the server started no compiler")
            time.sleep(0.005)
        time.sleep(0.02)
        times.append(_completion_ms(client, spot.path, keys))
        time.sleep(_BETWEEN_KEYS_S)
    table.add_times("keystroke to completion during a compiler run", times, _TYPING)


def _stopping(setting: Setting, client: Client, table: Table, _: Spot, subjects: list[Spot]) -> None:
    """Each search is cut short at a random moment; those that ended before it do not count."""
    chance = random.Random(setting.seed)
    times: dict[str, list[float]] = {"cancelled": [], "outdated": []}
    after_cancelling = []
    for subject in subjects if client.can("references") else ():
        client.open(subject.path, setting.project.sources[subject.path].text)
        client.diagnostics(subject.path)
        for how, taken in times.items():
            search = client.send_about("references", subject.path, subject.at)
            if not _is_running(client, search, chance.uniform(0.005, 0.04)):
                break
            stopped_ms = client.now_ms()
            if how == "cancelled":
                client.notify("$/cancelRequest", {"id": search})
            else:
                # A search outlives an edit of another line.
                client.replace(subject.path, subject.at, subject.at, " ")
            taken.append(max(client.reply_to(search).at_ms - stopped_ms, 0))
            if how == "cancelled":
                before_ms = processes.own_cpu_ms(client.pid)
                time.sleep(0.1)
                after_cancelling.append(processes.own_cpu_ms(client.pid) - before_ms)
        client.close(subject.path)
    for how, taken in times.items():
        table.add_times(f"end of {how} search", taken, _STOPPING, "" if taken else "no search was long enough")
    if after_cancelling:
        table.add_times("CPU in the 100 ms after a cancelled search", after_cancelling, _STOPPING)
