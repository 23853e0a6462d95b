"""Turns half-typed code into text that the grammar accepts, and says what was wrong with it."""

from dataclasses import replace

from c3ls.syntax.recognizer import START, Checkpoints, Outcome, Recognizer
from c3ls.syntax.repair.c_idioms import with_c_pointers_refused
from c3ls.syntax.repair.closers import give_up
from c3ls.syntax.repair.context import ErrorContext
from c3ls.syntax.repair.messages import describe
from c3ls.syntax.repair.patches import Patch
from c3ls.syntax.repair.search import best_repair
from c3ls.syntax.repair.source_text import SourceText
from c3ls.syntax.version import Version
from c3ls.text.problem import Fix, Problem

# Past this many in one item, the rest of it is left out.
MAX_REPAIRS = 24
_MOST_REWRITES = 200


def recover(
    text: bytes, dialect: Version | None, version: Version | None, earlier: Checkpoints | None = None
) -> tuple[list[Patch], list[Problem]]:
    """The patches in order, and one problem for each mistake. Reads as `dialect`, and judges as `version`."""
    recognizer, source = Recognizer(with_c_pointers_refused(text), dialect, earlier), SourceText(text)
    patches: list[Patch] = []
    problems: list[Problem] = []
    state, offset, quiet_until = START, 0, -1
    count = 0
    while count <= MAX_REPAIRS:
        progress = recognizer.read(state, offset)
        if progress.outcome == Outcome.COMPLETE:
            break
        context = ErrorContext(recognizer, source, version, state, offset, progress)
        repair = best_repair(context) if count < MAX_REPAIRS else give_up(context)
        # A rewrite takes no search, and a pasted C function may need many.
        count += 1 if repair.rewrite is None or len(patches) > _MOST_REWRITES else 0
        problem = describe(repair, context)
        if (
            repair.rewrite is not None
            and repair.rewrite.repeats
            and problems
            and problems[-1].message == problem.message
        ):
            problems[-1] = _joined(problems[-1], problem) if problem.fixes else problems[-1]
        elif repair.rewrite is not None or max(problem.start, repair.gap.end) > quiet_until:
            problems.append(problem)
        else:
            # What goes wrong on the rest of a repaired line is the same mistake.
            problems[-1] = _joined(problems[-1], problem)
        made = repair.patches(text)
        source.count_braces(made)
        patches += made
        state, offset = repair.state, repair.resume
        quiet_until = source.line_end(offset)
    return patches, problems


def _joined(first: Problem, second: Problem) -> Problem:
    """The first, with a fix only if it can repair both."""
    fixes = [Fix(one.title, one.edits + other.edits) for one in first.fixes[:1] for other in second.fixes[:1]]
    return replace(first, fixes=tuple(fixes))
