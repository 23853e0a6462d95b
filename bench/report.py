"""Figures beside their targets, printed as a Markdown table."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from bench.client import Client, Failure


class Target(NamedTuple):
    rule: str
    limit: float | None  # None where its baseline was not measured


MEMORY = Target("", 220)


class Row(NamedTuple):
    measure: str
    figure: str
    target: str
    met: str
    note: str


def percentile(values: Sequence[float], rank: int) -> float:
    return sorted(values)[min(len(values) * rank // 100, len(values) - 1)]


def amount(value: float, unit: str) -> str:
    return f"{value:,.{0 if abs(value) >= 20 else 1}f} {unit}"


class Table:
    def __init__(self, title: str) -> None:
        self.title = title
        self.rows: list[Row] = []

    @property
    def has_miss(self) -> bool:
        return any(row.met == "NO" for row in self.rows)

    def add(self, measure: str, value: float, unit: str, target: Target | None = None, note: str = "") -> None:
        rule, met = target.rule if target else "", ""
        if target and target.limit is not None:
            rule = f"{rule} = {amount(target.limit, unit)}" if rule else amount(target.limit, unit)
            met = "yes" if value <= target.limit else "NO"
        self.rows.append(Row(measure, amount(value, unit), rule, met, note))

    def add_times(self, measure: str, times: Sequence[float], target: Target | None, note: str = "") -> None:
        if times:
            spread = f"p50 {amount(percentile(times, 50), 'ms')}, most {amount(max(times), 'ms')}, of {len(times)}"
            self.add(f"{measure}, p95", percentile(times, 95), "ms", target, f"{spread}; {note}" if note else spread)
        else:
            self.skip(measure, note or "not offered")

    def add_slowest(self, measure: str, times: Sequence[float], target: Target, note: str = "") -> None:
        if times:
            spread = f"p50 {amount(percentile(times, 50), 'ms')}, of {len(times)}"
            self.add(f"{measure}, the slowest", max(times), "ms", target, f"{spread}; {note}" if note else spread)
        else:
            self.skip(measure, note or "not offered")

    def skip(self, measure: str, reason: str) -> None:
        self.rows.append(Row(measure, "-", "", "", reason))

    def fail(self, measure: str, reason: str) -> None:
        self.rows.append(Row(measure, "-", "", "NO", reason))

    def add_errors(self, client: Client) -> None:
        if client.errors:
            self.fail("error replies", ", ".join(f"{count} to {name}" for name, count in client.errors.items()))

    @contextmanager
    def attempt(self, measure: str) -> Iterator[None]:
        """A server that dies or hangs costs one row, and the run goes on."""
        try:
            yield
        except Failure as failure:
            self.fail(measure, str(failure))

    def __str__(self) -> str:
        rows = [Row("Measure", "Figure", "Target", "Met", "Note"), *self.rows]
        widths = [max(len(row[column]) for row in rows) for column in range(4)]
        cells = [[*map(str.ljust, row, widths), row.note] for row in rows]
        cells.insert(1, [*("-" * each for each in widths), "----"])
        return "\n".join([self.title, "", *(f"| {' | '.join(row)} |" for row in cells), ""])
