"""Applies the fixes of a project's diagnostics, round by round."""

from collections import Counter
from collections.abc import Callable, Collection

from c3ls.ide.actions import quick_fixes
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.diagnostics.file import file_problems
from c3ls.ide.upgrade.overlay import MOST_ROUNDS, Overlay, Rewrite, compatible
from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.text.edits import apply_edits
from c3ls.text.problem import Problem, Safety, Severity

# Of a file's problems, those that the user wants fixed.
Selection = Callable[[str, list[Problem]], list[Problem]]


def apply_fixes(overlay: Overlay, select: Selection, safeties: Collection[Safety]) -> Job[Counter[str]]:
    """Returns how many were applied, by code."""
    applied: Counter[str] = Counter()
    files = overlay.files
    for _ in range(MOST_ROUNDS):
        changed = []
        for done, file in enumerate(files):
            overlay.on_progress(done, len(files))
            if codes := (yield from _round(overlay, file, select, safeties)):
                applied.update(codes)
                changed.append(file)
        # What is mended in one file can reveal a fix in another, so the last round looks at all.
        if not changed and files is overlay.files:
            return applied
        files = changed or overlay.files
    overlay.unsettled.update(file.path for file in files)
    return applied


def _round(overlay: Overlay, file: SourceFile, select: Selection, safeties: Collection[Safety]) -> Job[list[str]]:
    problems = yield from file_problems(overlay.program, file)
    offered = []
    for problem in select(file.path, problems):
        if (rewrite := _fix(overlay, file, problem, problems, safeties)) is not None:
            offered.append((problem, rewrite))
        yield
    of_errors = [each for each in offered if each[0].severity is Severity.ERROR and each[0] in problems]
    # An error can hide others, so its fix may bring some to light. No other fix may.
    batches = [of_errors] if of_errors else [offered, *([each] for each in offered if len(offered) > 1)]
    for batch in filter(None, batches):
        chosen, before = compatible(rewrite for _, rewrite in batch), file.text
        overlay.replace(file, apply_edits(before, [edit for each in chosen for edit in each.edits]))
        after = yield from file_problems(overlay.program, file)
        if file.text != before and (of_errors or _errors(after) <= _errors(problems)):
            return [problem.code for problem, rewrite in batch if any(rewrite is each for each in chosen)]
        overlay.replace(file, before)
    return []


def _errors(problems: list[Problem]) -> int:
    return sum(each.severity is Severity.ERROR for each in problems)


def _fix(
    overlay: Overlay, file: SourceFile, problem: Problem, problems: list[Problem], safeties: Collection[Safety]
) -> Rewrite | None:
    """Its edits count from the file's start."""
    context = AssistContext(overlay.program, file, problem.start, problem.end)
    context.problems = problems
    assist = next((each for each in quick_fixes(context, problem) if each.safety in safeties), None)
    try:
        change = assist.build() if assist else None
    except UnsafeEditError:
        return None
    return Rewrite(change.edits[file]) if isinstance(change, SourceChange) and [*change.edits] == [file] else None
