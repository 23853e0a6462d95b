"""Turns half-typed code into text that the grammar accepts, and says what was wrong with it."""

from dataclasses import replace

from c3ls.syntax.recognizer import START, Outcome, Recognizer
from c3ls.syntax.repair.endings import give_up
from c3ls.syntax.repair.layout import Layout
from c3ls.syntax.repair.patches import Patch
from c3ls.syntax.repair.search import best_mend
from c3ls.syntax.repair.site import Site
from c3ls.syntax.repair.wording import describe
from c3ls.syntax.version import Version
from c3ls.text.problem import Fix, Problem

# Past this many in one item, the rest of it is left out.
MAX_REPAIRS = 24


def repair(text: bytes, dialect: Version | None, version: Version | None) -> tuple[list[Patch], list[Problem]]:
    """The patches in order, and one problem for each mistake. Reads as `dialect`, and judges as `version`."""
    recognizer, layout = Recognizer(text, dialect), Layout(text)
    patches: list[Patch] = []
    problems: list[Problem] = []
    state, offset, quiet_until = START, 0, -1
    for count in range(1, MAX_REPAIRS + 2):
        progress = recognizer.read(state, offset)
        if progress.outcome == Outcome.COMPLETE:
            break
        site = Site(recognizer, layout, version, state, offset, progress)
        mend = best_mend(site) if count <= MAX_REPAIRS else give_up(site)
        problem = describe(mend, site)
        # What goes wrong on the rest of a mended line is the same mistake.
        if max(problem.start, mend.gap.end) > quiet_until:
            problems.append(problem)
        else:
            problems[-1] = _joined(problems[-1], problem)
        made = mend.patches(text)
        layout.count_braces(made)
        patches += made
        state, offset = mend.state, mend.resume
        quiet_until = layout.line_end(offset)
    return patches, problems


def _joined(first: Problem, second: Problem) -> Problem:
    """The first, with a fix only if it can mend both."""
    fixes = [Fix(one.title, one.edits + other.edits) for one in first.fixes[:1] for other in second.fixes[:1]]
    return replace(first, fixes=tuple(fixes))
