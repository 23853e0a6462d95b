"""Huge declarations at two sizes, to show that nothing is quadratic, and inputs past the server's limits."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench.client import Client, Failure, Position, point, span
from bench.report import Table, Target, amount
from bench.setting import Setting

_SIZE_RATIO = 4
# Halfway between linear (4) and quadratic (16) on a logarithmic scale.
_NOT_QUADRATIC = Target("", 8)
# Steps quicker than this are mostly noise, and count as this long.
_NOISE_MS = 25
_QUICK = Target("", 10_000)
_CURSOR = "‸"


def _function(body: str) -> str:
    return f"fn int run(int count)\n{{\n{body}\n}}\n"


def _expression(size: int) -> str:
    return _function(f"\treturn {'count + ' * (size - 1)}{_CURSOR}count;")


def _else_ifs(size: int) -> str:
    branches = "".join(f"if (count == {each}) {{ return count + {each}; }}\n\telse " for each in range(size))
    return _function(f"\t{branches}{{ return {_CURSOR}count; }}")


def _array(size: int) -> str:
    values = "".join(f"0x{each * 37 % 256:02x}," for each in range(size // 5))
    return f"const LAST = 1;\nchar[*] bytes = {{ {values} {_CURSOR}LAST }};\n"


def _enum(size: int) -> str:
    values = "".join(f"\tCODE_{each},\n" for each in range(size - 1))
    return f"enum Code\n{{\n{values}\t{_CURSOR}LAST\n}}\nfn Code last() => Code.LAST;\n"


_SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "an expression of {:,} terms": (_expression, 5_000),
    "{:,} else ifs": (_else_ifs, 1_000),
    "an array of {:,} bytes on one line": (_array, 5_000_000),
    "an enum of {:,} values": (_enum, 20_000),
}
_TOO_MUCH: dict[str, tuple[Callable[[int], str], int]] = {
    "a file of {:,} bytes": (_array, 40_000_000),
    "{:,} nested brackets": (lambda size: _function(f"return {'(' * size}{_CURSOR}count{')' * size};"), 100_000),
    "{:,} nested blocks": (lambda size: _function(f"{'{' * size}return {_CURSOR}count;{'}' * size}"), 100_000),
    "{:,} unclosed brackets": (lambda size: _function(f"return {'(' * size}{_CURSOR}count;"), 100_000),
}
_TOO_MANY_FILES = 25_000


def run(setting: Setting) -> Table:
    rules, cache = setting.rules, setting.new_folder()
    table = Table(f"Extremes, within {rules.memory_cap_mb:,g} MB and {rules.patience_s:g} s an answer")
    for label, (write, size) in _SHAPES.items():
        size = setting.scaled(size)
        with table.attempt(measure := label.format(size)):
            small, _, _ = _try(setting, cache, write(size // _SIZE_RATIO))
            large, peak_mb, said = _try(setting, cache, write(size))
            if said:
                raise Failure(f"valid code gets: {said}")
            growth = {step: max(large[step], _NOISE_MS) / max(small[step], _NOISE_MS) for step in large}
            worst = max(growth, key=growth.__getitem__)
            note = f"{worst} grows most from a quarter of the size; {_summary(large, peak_mb)}"
            table.add(measure, growth[worst], "times", _NOT_QUADRATIC, note)
    for label, (write, size) in _TOO_MUCH.items():
        size = setting.scaled(size)
        with table.attempt(measure := label.format(size)):
            _add_past_limit(table, measure, *_try(setting, cache, write(size)))
    files = setting.scaled(_TOO_MANY_FILES)
    with table.attempt(measure := f"{files:,} files"):
        _add_past_limit(table, measure, *_try(setting, cache, _expression(2), neighbours=files))
    return table


def _summary(times: dict[str, float], peak_mb: float) -> str:
    slowest = sorted(times, key=times.__getitem__, reverse=True)[:3]
    return ", ".join([*(f"{step} {amount(times[step], 'ms')}" for step in slowest), amount(peak_mb, "MB")])


def _add_past_limit(table: Table, measure: str, times: dict[str, float], peak_mb: float, said: str) -> None:
    table.add(measure, max(times.values()), "ms", _QUICK, f"{_summary(times, peak_mb)}; says: {said or 'nothing'}")


def _try(setting: Setting, cache: Path, marked: str, neighbours: int = 0) -> tuple[dict[str, float], float, str]:
    """In a fresh server: each step's time, the peak memory, and the first error or message that the user got."""
    root = setting.new_folder()
    for each in range(neighbours):
        (folder := root / f"part{each // 500}").mkdir(exist_ok=True)
        (folder / f"file{each}.c3").write_text(f"module part{each};\nfn int get() => {each};\n")
    before = f"module extreme;\n{marked}".partition(_CURSOR)[0]
    cursor = before.count("\n"), len(before.rpartition("\n")[2])
    with setting.start(root, cache) as client:
        path = root / "extreme.c3"
        # Loading the index and the server's own code is no part of any step.
        client.open(path, "module extreme;\nconst FIRST = 1;\nconst SECOND = FIRST;\n")
        times, _ = _steps(client, path, (2, 15), (3, 0))
        client.close(path)
        if neighbours:
            return times, client.peak_mb(), next(iter(client.shown), "")
        client.shown.clear()
        text = before + marked.partition(_CURSOR)[2]
        opened_ms = client.now_ms()
        client.open(path, text)
        times, problems = _steps(client, path, cursor, (text.count("\n"), 0), opened_ms)
        if client.errors:
            raise Failure(f"error replies to {', '.join(client.errors)}")
        return times, client.peak_mb(), next(iter([*problems, *client.shown]), "")


def _steps(
    client: Client, path: Path, cursor: Position, end: Position, since_ms: float | None = None
) -> tuple[dict[str, float], list[str]]:
    times, last_ms = {}, client.now_ms() if since_ms is None else since_ms

    def step(name: str, feature: str, at: Position | None = None, provider: str = "", **params: Any) -> Any:
        nonlocal last_ms
        if not client.can(provider or feature):
            return None
        try:
            reply = client.ask(feature, path, at, **params)
        except Failure as failure:
            raise Failure(f"{name}: {failure}") from None
        times[name], last_ms = reply.at_ms - last_ms, client.now_ms()
        return reply.result

    report = step("opening", "diagnostic") or {}
    for feature in ("hover", "definition", "references", "documentHighlight", "signatureHelp"):
        step(feature, feature, cursor)
    for feature in ("documentSymbol", "foldingRange"):
        step(feature, feature)
    step("selectionRange", "selectionRange", positions=[point(cursor)])
    step("semanticTokens", "semanticTokens/full", provider="semanticTokens")
    step("inlayHint", "inlayHint", range=span((0, 0), end))
    step("codeAction", "codeAction", range=span(cursor, cursor), context={"diagnostics": []})
    step("formatting", "formatting", provider="documentFormatting", options={"tabSize": 4, "insertSpaces": False})
    after = cursor[0], cursor[1] + 1
    client.replace(path, after, (cursor[0], cursor[1] + 2), "")
    step("keystroke to completion", "completion", after)
    client.replace(path, after, after, "_")
    step("keystroke to diagnostics", "diagnostic")
    return times, [each["message"] for each in report.get("items", []) if each.get("severity", 1) <= 3]
