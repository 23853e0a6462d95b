"""An analysis for a tool that rewrites code, which must also mend what the compiler does not check today."""

from typing import Final

from c3ls.index.source import Item
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import database_of
from c3ls.semantics.ast.lower import lower
from c3ls.semantics.checks.context import CheckContext
from c3ls.semantics.checks.formats import format_arguments
from c3ls.semantics.checks.results import discarded_results
from c3ls.semantics.infer.items import walk_item
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.facts import Checking, Facts
from c3ls.semantics.program import Program
from c3ls.text.codes import Code, Severity
from c3ls.text.problem import Problem

_OF_ABSENCE: Final = (Code.UNKNOWN_NAME, Code.UNKNOWN_TYPE, Code.UNKNOWN_MEMBER, Code.MISSING_IMPORT)


def analyze_thoroughly(program: Program, item: Item) -> Analysis:
    """With types, and with each error of the walk in its full span, in inactive code and templates too.

    The result takes the place of the ordinary analysis, so the program must be the caller's own.
    """
    if (kept := program.analyses.get(item)) is not None:
        return kept[0]
    analysis = Analysis(database_of(program, item))
    analysis.expression_types = {}
    analysis.db.trim()
    facts = Facts()
    out = Output(analysis, facts, Checking.LIVE)
    tree = analysis.db.tree_of(item) if item.interface is item.text else lower(item.parsed)
    walk_item(analysis, item, tree, out, True)
    checks = CheckContext(analysis, item, tree, facts)
    format_arguments(checks)
    discarded_results(checks)
    found = out.findings + checks.findings
    errors = {(each.start, each.end, each.code): each for each in found if each.code.severity is Severity.ERROR}
    analysis.problems = [
        Problem(
            each.code,
            each.message,
            each.start,
            each.end,
            # An analysis with an error is dropped at every edit, which only a missing name calls for.
            Severity.ERROR if each.code in _OF_ABSENCE else Severity.HINT,
            related=tuple(each.related),
            fixes=tuple(each.fixes),
            subjects=tuple(each.subjects),
        )
        for each in errors.values()
    ]
    program.keep_analysis(item, analysis)
    return analysis
