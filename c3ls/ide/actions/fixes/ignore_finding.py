"""Silences a lint where it stands: `p = malloc(8);` becomes `p = malloc(8); // c3ls: ignore[leak]`."""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.lints.ignore_comments import silencing_edit
from c3ls.text.problem import Problem

# These come last in the menu, after every fix that mends something.
IGNORE_TITLE = "Ignore "


def ignore_finding(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    edit = silencing_edit(context.file, problem.start, problem.code)
    yield context.quick_fix(problem, f"{IGNORE_TITLE}'{problem.code}' here", edit.shifted(-context.item.start))
