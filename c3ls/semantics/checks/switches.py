"""Cases that are repeated, or missing."""

import math
from collections.abc import Hashable
from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.model.analysis import Switch
from c3ls.semantics.model.types import EnumConstant, Named, Shape, Type
from c3ls.semantics.model.values import RUNTIME, Value
from c3ls.semantics.model.wording import shown
from c3ls.semantics.queries.declarations import certain_members, flattened
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_LISTED_VALUES: Final = 3


def repeated_cases(cx: CheckContext) -> None:
    for switch in cx.analysis.switches:
        for case in [each for each in switch.cases if each.first is None][1:]:
            cx.report(Code.DUPLICATE_CASE, "this switch already has a 'default'", span(case.start, case.end))
        if switch.is_certain and switch.subject.shape is not Shape.BOOL:
            _repeated_values(cx, switch)


def _number(value: Value | None) -> int | None:
    if value is not None and isinstance(value.constant, EnumConstant):
        return value.constant.ordinal if value.constant.ordinal >= 0 and value.plain.shape is Shape.ENUM else None
    return value.integer if value is not None and value.plain.shape is not Shape.POINTER else None


def _repeated_values(cx: CheckContext, switch: Switch) -> None:
    ranges: list[tuple[int, int]] = []
    seen: set[Hashable] = set()
    for case in switch.cases:
        place, first = span(case.start, case.end), _number(case.first)
        last = first if case.last is None else _number(case.last)
        if case.first is None:
            continue
        if case.last is not None and (case.first.flags | case.last.flags) & RUNTIME:
            cx.report(Code.NOT_CONSTANT, "the ends of a range must be known at compile time", place)
        elif (reason := _why_impossible(case.first, case.last)) and cx.db.has(Difference.IMPOSSIBLE_CASE_REFUSED):
            cx.report(Code.INVALID_EXPRESSION, reason, place)
        elif first is not None and last is not None:
            if first > last:
                cx.report(Code.INVALID_EXPRESSION, "the range is empty; swap its ends", place)
            elif (
                first in seen
                or any(low <= last and first <= high for low, high in ranges)
                or (first < last and any(isinstance(each, int) and first <= each <= last for each in seen))
            ):
                cx.report(
                    Code.DUPLICATE_CASE,
                    f"{shown(case.first) if first == last else 'part of this range'} already has a case",
                    place,
                )
            if first == last:
                seen.add(first)
            else:
                ranges.append((first, last))
        elif (key := _other_key(cx, case.first)) is not None:
            if key in seen:
                cx.report(Code.DUPLICATE_CASE, f"{shown(case.first)} already has a case", place)
            seen.add(key)


def _why_impossible(first: Value, last: Value | None) -> str:
    if isinstance(first.constant, float) and math.isnan(first.constant):
        return "nothing is equal to NaN, so this case never matches"
    return "types have no order, and so make no range" if last and isinstance(first.constant, Type) else ""


def _other_key(cx: CheckContext, value: Value) -> Hashable:
    constant = value.constant
    if isinstance(constant, Type):
        return constant if constant.is_known else None
    return (
        constant
        if isinstance(constant, str | EnumConstant) and cx.db.has(Difference.ANY_REPEATED_CASE_REFUSED)
        else None
    )


def missing_cases(cx: CheckContext) -> None:
    for switch in cx.analysis.switches:
        enum = flattened(cx.db, switch.subject)
        if switch.has_default or not switch.is_certain or not isinstance(enum, Named) or enum.shape is not Shape.ENUM:
            continue
        is_constant = all(
            each.first is not None and isinstance(each.first.constant, EnumConstant) for each in switch.cases
        )
        if not is_constant or not switch.cases or cx.tree.is_damaged:
            continue
        covered = set(switch.covered)
        missing = [each.name for each in certain_members(cx.db, enum, Kind.ENUM_VALUE) or () if each not in covered]
        if missing:
            listed = ", ".join(missing[:_LISTED_VALUES]) + (" and more" if len(missing) > _LISTED_VALUES else "")
            cx.report(Code.MISSING_CASE, f"no case for {listed}; add one, or a 'default'", span(*switch.subject_span))
