"""Who owns which memory, from which allocator, and what is a view of it.

What is unknown may do anything, so whatever it touches has escaped, and nothing is reported of that.
"""

from __future__ import annotations

from typing import Final

from c3ls.flow.ownership.interpreter import summarize
from c3ls.flow.ownership.summary import Summary
from c3ls.flow.summaries import Summaries

OWNERSHIP: Final[Summaries[Summary]] = Summaries(summarize, depth=4, longest=40_000)
