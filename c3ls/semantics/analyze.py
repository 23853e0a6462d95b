"""The entry to semantics: the analysis of one item."""

from c3ls.index.source import Item
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.program import Program


def analyze(program: Program, item: Item) -> Analysis:
    if (kept := program.analyses.get(item)) is not None:
        return kept[0]
    analysis = Analysis(program.world)
    program.keep_analysis(item, analysis)
    return analysis
