"""References, callers and rename, in a project that is indexed."""

from collections import defaultdict

from bench.actions import first_right_answer_ms
from bench.baselines import add_compiler_check
from bench.client import Client
from bench.project import Spot
from bench.report import MEMORY, Table, Target
from bench.setting import Setting


def run(setting: Setting) -> Table:
    project = setting.project
    table = Table(f"Searching {project.line_count:,} lines")
    check_ms = add_compiler_check(table, setting)
    share = max(setting.samples // 3, 1)
    functions = project.most_called_functions(share)
    spots = [*project.member_uses(setting.samples, setting.seed), *project.most_used_types(share), *functions]
    times: dict[str, list[tuple[float, str]]] = defaultdict(list)
    with table.attempt("searching"), setting.start(project.root, setting.shared_cache) as client:
        first_right_answer_ms(client, project)
        client.settle()
        for path in dict.fromkeys(spot.path for spot in spots):
            client.open(path, project.sources[path].text)
            client.diagnostics(path)
            client.settle(0.1)
            for spot in (each for each in spots if each.path == path):
                for search, taken in _searches(client, spot, is_function=spot in functions).items():
                    times[search].append((taken, spot.name))
            client.close(path)
        for search, pairs in times.items():
            table.add_times(search, [taken for taken, _ in pairs], Target("C / 5", check_ms and check_ms / 5))
            slowest, name = max(pairs)
            table.add(f"{search}, the slowest", slowest, "ms", Target("C / 2", check_ms and check_ms / 2), name)
        table.add("peak memory", client.peak_mb(), "MB", MEMORY, "children included")
        table.add_errors(client)
    return table


def _searches(client: Client, spot: Spot, *, is_function: bool) -> dict[str, float]:
    times = {}
    if client.can("references"):
        asked_ms = client.now_ms()
        times["references"] = client.ask("references", spot.path, spot.at).at_ms - asked_ms
    if is_function and client.can("callHierarchy"):
        asked_ms = client.now_ms()
        if found := client.ask("prepareCallHierarchy", spot.path, spot.at).result:
            request = client.send("callHierarchy/incomingCalls", {"item": found[0]})
            times["callers"] = client.reply_to(request).at_ms - asked_ms
    if client.can("rename"):
        asked_ms = client.now_ms()
        # A refusal, as of a library's name, is an answer too.
        request = client.send_about("rename", spot.path, spot.at, newName=f"{spot.name}9z")
        times["rename"] = client.reply_to(request).at_ms - asked_ms
    return times
