"""Says what became of a name that the standard library once had."""

from dataclasses import replace

from c3ls.ide.common.library_changes import changes_of_member, changes_of_name
from c3ls.index.source import Item
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.model.analysis import NameKind
from c3ls.text.codes import Code
from c3ls.text.problem import Problem

_CODES = (Code.UNKNOWN_NAME, Code.UNKNOWN_TYPE, Code.UNKNOWN_MEMBER, Code.UNKNOWN_ENUM_VALUE)


def with_successor(item: Item, analysis: Analysis, problem: Problem) -> Problem:
    """The table's word replaces the guess at a similar name."""
    name = (
        next((each for each in analysis.unresolved if each.end == problem.end), None)
        if problem.code in _CODES
        else None
    )
    if name is None:
        return problem
    db, text = analysis.db, item.parsed.chars[name.start : name.end]
    if name.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER):
        changes = changes_of_member(db, text, name.owner)
    else:
        # A bare name may as well be the project's own, misspelt or not yet written.
        changes = changes_of_name(db, text, name.path) if name.path or name.kind is NameKind.TYPE else []
    if not changes:
        return problem
    message = f"the standard library no longer has '{changes[-1].old_name}'; {changes[-1].what_to_do}"
    return replace(problem, message=message, fixes=())
