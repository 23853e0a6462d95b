"""Three-valued logic: true, false, or None for what cannot be told."""

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def both(one: bool | None, other: bool | None) -> bool | None:
    if one is False or other is False:
        return False
    return True if one and other else None


def either(one: bool | None, other: bool | None) -> bool | None:
    if one or other:
        return True
    return False if one is False and other is False else None


def negation(truth: bool | None) -> bool | None:
    return None if truth is None else not truth


def all_of(truths: Iterable[bool | None]) -> bool | None:
    result: bool | None = True
    for truth in truths:
        if truth is False:
            return False
        if truth is None:
            result = None
    return result


def any_of(truths: Iterable[bool | None]) -> bool | None:
    return negation(all_of(negation(truth) for truth in truths))


def likeliest_first(judged: Iterable[tuple[bool | None, T]]) -> list[tuple[bool | None, T]]:
    """The true, the undecided, then the false, each in the order given."""
    return sorted(judged, key=lambda pair: (pair[0] is False, pair[0] is None))
