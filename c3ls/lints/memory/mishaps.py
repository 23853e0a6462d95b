"""The function's ownership analysis, and the words that its lints share."""

from __future__ import annotations

from collections.abc import Iterator

from c3ls.flow.graph import Origin
from c3ls.flow.ownership import OWNERSHIP
from c3ls.flow.ownership.findings import Mishap, Wrong
from c3ls.flow.ownership.kinds import has_pointers
from c3ls.flow.ownership.summary import Summary
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext
from c3ls.semantics.body import own_instance
from c3ls.text.problem import Related


def summary_for(cx: LintContext, function: Symbol) -> Summary | None:
    callees = OWNERSHIP.callees(cx.db)
    summary = callees.of(own_instance(cx.db, function))
    cx.depends_on(callees.bodies)
    return summary


def own_summary(cx: LintContext) -> Summary | None:
    """A macro is judged where it is used."""
    return summary_for(cx, cx.symbol) if cx.symbol.kind is Kind.FUNCTION and _touches_memory(cx) else None


def _touches_memory(cx: LintContext) -> bool:
    """A cheap look, which spares most arithmetic a graph."""
    db = cx.db
    if any(has_pointers(db, each.result) for each in cx.analysis.calls):
        return True
    return (
        any(has_pointers(db, each.type) for each in cx.analysis.references.values() if each.symbol.kind > Kind.FAULT)
        or b"[" in cx.item.text
        or b"&" in cx.item.text
    )


def mishaps(cx: LintContext, *wanted: Wrong) -> Iterator[Mishap]:
    summary = cx.shared(own_summary)
    return (each for each in (summary.mishaps if summary is not None else ()) if each.wrong in wanted)


def subject(mishap: Mishap, unnamed: str = "this memory") -> str:
    holder = mishap.holder
    is_named = holder is not None and holder.symbol is not None and holder.origin.caller is None
    return f"'{holder.symbol.name}'" if holder is not None and holder.symbol is not None and is_named else unnamed


def story(cx: LintContext, *steps: tuple[Origin | None, str]) -> list[Related]:
    return [cx.related(place, words) for place, words in steps if place is not None]
