"""One mistake in a macro or a generic gets one finding, though its body and each of its uses would have one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from c3ls.semantics.model.expansions import FAILS_HERE
from c3ls.semantics.model.remarks import NO_INSTANCE_COMPILES, SOME_INSTANCES_COMPILE
from c3ls.text.problem import Problem, Related, Severity


class _Span(NamedTuple):
    path: str
    span: tuple[int, int]


def without_repeats(path: str, problems: Sequence[Problem]) -> list[Problem]:
    """Takes the problems of one whole file.

    What is wrong whatever the arguments is marked in the body, and is an error once the body is used. What is wrong
    only for some arguments is marked at the use.
    """
    uses: dict[tuple[int, str], list[Problem]] = {}
    for each in problems:
        place, remark = each.related[0] if each.related else (None, "")
        if place is not None and remark == FAILS_HERE and place.path == path:
            uses.setdefault((place.span[0], each.code), []).append(each)
    if not uses:
        return list(problems)
    kept, dropped = [], set[int]()
    for each in problems:
        others = [use for use in uses.get((each.start, each.code), ()) if use is not each]
        failing = [use for use in others if use.severity is Severity.ERROR]
        # A use inside another generic is no more at fault than this one.
        if _last_remark(each) == SOME_INSTANCES_COMPILE and any(not _is_of_instance(use) for use in failing):
            continue
        dropped.update(map(id, others))
        if failing and id(each) not in dropped:
            used = [Related(_Span(path, (use.start, use.end)), "it is used here") for use in failing]
            each = replace(each, severity=Severity.ERROR, related=(*each.related, *used))
        kept.append(each)
    return [each for each in kept if id(each) not in dropped]


def _last_remark(problem: Problem) -> str:
    return problem.related[-1].message if problem.related else ""


def _is_of_instance(problem: Problem) -> bool:
    return _last_remark(problem) in (SOME_INSTANCES_COMPILE, NO_INSTANCE_COMPILES)
