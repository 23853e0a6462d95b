"""The entry to semantics: the analysis of one item."""

from dataclasses import replace
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, summarize
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast.lower import lower, signature_tree
from c3ls.semantics.checks.context import CheckContext
from c3ls.semantics.checks.passes import run_checks
from c3ls.semantics.database import Database
from c3ls.semantics.infer.items import walk_item
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.facts import Checking, Facts
from c3ls.semantics.model.memo import StatementMemo
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import value_of
from c3ls.semantics.queries.members import dereferenced, find_member
from c3ls.semantics.queries.properties import is_member_somewhere
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.severity import problems_of
from c3ls.semantics.target import OTHER_PLATFORMS, Target
from c3ls.syntax.grammar import split_items
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity, not_checked

# What code gets that is meant for a build with some feature on.
_MAY_NEED_FEATURE: Final = (Code.INACTIVE_NAME, Code.UNKNOWN_MEMBER, Code.UNKNOWN_ENUM_VALUE, Code.FAILED_ASSERTION)


def analyze(program: Program, item: Item, *, with_types: bool = False) -> Analysis:
    """`with_types` also records the type of every expression."""
    kept = program.analyses.get(item)
    if kept is not None and (not with_types or kept[0].expression_types is not None):
        return kept[0]
    return analyze_anew(program, item, with_types, None)


def analyze_anew(program: Program, item: Item, with_types: bool, bytes_left: int | None) -> Analysis:
    """Raises `Paused` once it has read `bytes_left` of statements that the memo does not hold."""
    analysis = Analysis(database_of(program, item))
    analysis.expression_types = {} if with_types else None
    symbol = _deciding_symbol(item)
    analysis.is_inactive = symbol is not None and is_active(program.db, symbol) is False
    analysis.db.trim()
    memo = analysis.db.statement_memo
    memo = memo if memo is not None and memo.item is item and not with_types else None
    if memo is not None:
        memo.begin(bytes_left)
    _walk(analysis, item, analysis.db is program.db, memo)
    if analysis.db.target.are_features_assumed and any(_may_need_feature(program, item, e) for e in analysis.problems):
        _excuse_missing_features(program, analysis, item)
    program.keep_analysis(item, analysis)
    return analysis


def _may_need_feature(program: Program, item: Item, problem: Problem) -> bool:
    if problem.code not in _MAY_NEED_FEATURE:
        return False
    # A half-typed member is not worth a second walk.
    name = item.text[problem.start : problem.end].decode("latin-1")
    return problem.code is not Code.UNKNOWN_MEMBER or is_member_somewhere(program.db, name)


def _excuse_missing_features(program: Program, analysis: Analysis, item: Item) -> None:
    """Of the errors that a `-D` could mend, keeps those that stand whichever features are on."""
    undecided = Analysis(program.database_for(analysis.db.target.with_any_features()))
    _walk(undecided, item, analysis.db is program.db)
    standing = {(each.start, each.code) for each in undecided.problems}
    kept = []
    for each in analysis.problems:
        if (each.start, each.code) in standing or not _may_need_feature(program, item, each):
            kept.append(each)
        elif each.code is Code.UNKNOWN_MEMBER and _no_variant_has_member(undecided, item, each):
            # A feature makes the owner's type unsure, but gives none of that name this member.
            kept.append(replace(each, severity=Severity.WARNING))
    analysis.problems = kept


def _no_variant_has_member(undecided: Analysis, item: Item, problem: Problem) -> bool:
    db, name = undecided.db, item.text[problem.start : problem.end].decode("latin-1")
    owner = next((dereferenced(each.owner) for each in undecided.unresolved if each.start == problem.start), None)
    if not isinstance(owner, Named):
        return False
    variants = [value_of(db, each).as_type for each in db.program.declarations.get(owner.symbol.name, ())]
    return bool(variants) and all(each.is_known and find_member(db, each, name) is None for each in variants)


def analyze_draft(program: Program, item: Item, text: bytes, focus: int = 0) -> tuple[Item, Analysis]:
    """Another text in the item's place, such as one with a dummy name at the cursor. The program is left as it was."""
    starts, headers = split_items(text)
    header = headers[0] if len(starts) == 1 else 0
    draft = Item(item.file, item.start, text, header, summarize(text, header, item.file.version))
    draft.sections = item.sections
    analysis = Analysis(database_of(program, item), focus)
    analysis.expression_types = {}
    try:
        _walk(analysis, draft, analysis.db is program.db)
    finally:
        program.forget(draft)
    return draft, analysis


def database_of(program: Program, item: Item) -> Database:
    """For the platform that the item is read for: the program's own, unless only another compiles the item."""
    symbol, own = _deciding_symbol(item), program.db
    if symbol is None or is_active(own, symbol) is not False:
        return own
    targets = [Target.named(name, own.target.features) for name in OTHER_PLATFORMS]
    for target in (*targets, own.target.with_any_features()):
        if is_active(other := program.database_for(target), symbol) is not False:
            return other
    return own


def _deciding_symbol(item: Item) -> Symbol | None:
    """Of declarations that share an item, one without a condition keeps it active."""
    return min(item.declarations, key=lambda each: each.flags & Flag.CONDITIONAL, default=item.sections[-1].declaration)


def _walk(analysis: Analysis, item: Item, is_at_home: bool, memo: StatementMemo | None = None) -> None:
    db, facts = analysis.db, Facts()
    out = Output(analysis, facts, Checking.LIVE)
    try:
        tree = (
            lower(item.parsed, analysis.focus or 0, memo is not None)
            if analysis.focus or item.interface is not item.text
            else db.tree_of(item)
        )
        if not analysis.focus and memo is None:
            db.last_analysed = item, item.text, tree
        if item not in db.trees and item.interface is not item.text and (signature := signature_tree(tree)) is not None:
            db.trees[item] = signature
        declared = walk_item(analysis, item, tree, out, is_at_home)
        analysis.probed_names = out.probed
        findings = (
            out.findings
            if analysis.focus
            else out.findings + run_checks(CheckContext(analysis, item, tree, facts), declared)
        )
    except RecursionError:
        start = item.symbols[0].start if item.symbols else 0
        analysis.problems = [not_checked("declaration", "it is nested too deeply", start, start + 1)]
        return
    if memo is not None:
        # Whether a variable is used is worked out from the references each time.
        memo.finish([(each.start, each.end) for each in findings if each.code is not Code.UNUSED_VARIABLE])
    analysis.problems = problems_of(item, findings) if findings else []
