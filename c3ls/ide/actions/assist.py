"""An assist is one entry of the editor's code action menu: a quick fix, a refactoring or an action on a file."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from c3ls.ide.common.source_change import SourceChange as SourceChange
from c3ls.jobs import Job
from c3ls.text.problem import Problem, Safety


class AssistKind(StrEnum):
    QUICK_FIX = "quickfix"
    EXTRACT = "refactor.extract"
    INLINE = "refactor.inline"
    MOVE = "refactor.move"
    REWRITE = "refactor.rewrite"
    ORGANIZE_IMPORTS = "source.organizeImports"
    FIX_ALL = "source.fixAll"


REFACTORINGS = frozenset({AssistKind.EXTRACT, AssistKind.INLINE, AssistKind.REWRITE})


class Assist(NamedTuple):
    title: str
    kind: AssistKind
    # Raises `UnsafeEditError` with the reason. One that searches the workspace returns a job, which runs on resolve.
    build: Callable[[], SourceChange | Job[SourceChange]]
    problem: Problem | None = None  # the diagnostic that it fixes
    is_preferred: bool = False
    may_reveal_errors: bool = False  # the error that it fixes can hide others
    safety: Safety = Safety.SUGGESTION
    is_tried: bool = True  # False for a translation, whose errors are the user's next steps
