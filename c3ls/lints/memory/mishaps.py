"""The function's ownership analysis, and the words that its lints share."""

from __future__ import annotations

from c3ls.flow.graph import Origin
from c3ls.flow.ownership import OWNERSHIP, mishaps_in
from c3ls.flow.ownership.summary import Summary
from c3ls.flow.ownership.suspicions import Mishap, Wrong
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


def _all_mishaps(cx: LintContext) -> list[Mishap]:
    """A macro is judged where it is used."""
    if cx.symbol.kind is not Kind.FUNCTION:
        return []
    callees = OWNERSHIP.callees(cx.db)
    found = mishaps_in(own_instance(cx.db, cx.symbol), cx.analysis, callees)
    cx.depends_on(callees.bodies)
    return found


def mishaps(cx: LintContext, *wanted: Wrong) -> list[Mishap]:
    return [each for each in cx.shared(_all_mishaps) if each.wrong in wanted]


def subject(mishap: Mishap, unnamed: str = "this memory") -> str:
    holder = mishap.holder
    is_named = holder is not None and holder.symbol is not None and holder.origin.caller is None
    return f"'{holder.symbol.name}'" if holder is not None and holder.symbol is not None and is_named else unnamed


def story(cx: LintContext, *steps: tuple[Origin | None, str]) -> list[Related]:
    return [cx.related(place, words) for place, words in steps if place is not None]
