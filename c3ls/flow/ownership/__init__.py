"""Who owns which memory, from which allocator, and what is a view of it.

What is unknown may do anything, so whatever it touches has escaped, and nothing is reported of that.
"""

from __future__ import annotations

from typing import Final

from c3ls.flow.build import graph_of
from c3ls.flow.ownership.interpreter import find_mishaps, summarize
from c3ls.flow.ownership.relevance import is_worth_a_look
from c3ls.flow.ownership.summary import Summary
from c3ls.flow.ownership.suspicions import Mishap
from c3ls.flow.summaries import Callees, Summaries
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.body import Instance

OWNERSHIP: Final[Summaries[Summary]] = Summaries(summarize, depth=3, longest=12_000)
_LONGEST_FUNCTION: Final = 60_000


def mishaps_in(function: Instance, analysis: Analysis, callees: Callees[Summary]) -> list[Mishap]:
    if len(function.symbol.item.text) > _LONGEST_FUNCTION or not is_worth_a_look(function, analysis, callees.bodies):
        return []
    graph = graph_of(analysis.db, function)
    return [] if graph is None else find_mishaps(graph, callees)
