"""The findings that concern a file as a whole."""

from collections.abc import Iterator, Mapping

from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.semantics.checks.unused_imports import unused_imports
from c3ls.semantics.model.outcome import Outcome
from c3ls.semantics.program import Program
from c3ls.semantics.unused.report import unused_declarations
from c3ls.text.codes import Code
from c3ls.text.problem import Problem, Severity, Tag


def file_findings(program: Program, file: SourceFile, outcomes: Mapping[Item, Outcome]) -> Job[list[Problem]]:
    """Takes the outcome of each item, in order. The findings are in file offsets."""
    message = f"not compiled for {program.target.name}"
    faded = (
        Problem(Code.INACTIVE_CODE, message, *span, Severity.HINT, Tag.UNNECESSARY) for span in _inactive(outcomes)
    )
    found = [*faded, *unused_imports(program, file, outcomes)]
    return found + (yield from unused_declarations(program, file, outcomes))


def _inactive(outcomes: Mapping[Item, Outcome]) -> Iterator[tuple[int, int]]:
    """Neighbouring declarations make one span."""
    run: list[Item] = []
    for item, outcome in outcomes.items():
        if outcome.is_inactive:
            run.append(item)
            continue
        if run:
            yield _trimmed(run)
            run = []
        for start, end in outcome.inactive:
            yield item.start + start, item.start + end
    if run:
        yield _trimmed(run)


def _trimmed(run: list[Item]) -> tuple[int, int]:
    first, last = run[0], run[-1]
    return first.end - len(first.text.lstrip()), last.start + len(last.text.rstrip())
