"""Operators on compile-time values."""

import operator
from collections.abc import Callable
from typing import Any

from c3ls.semantics.types import Constant, EnumConstant, Function, Type, is_known

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_BITWISE: dict[str, Callable[[int, int], int]] = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_WIDEST = 128
_LONGEST_STRING = 10_000


def compare(symbol: str, left: Constant, right: Constant) -> bool | None:
    if isinstance(left, EnumConstant) and isinstance(right, EnumConstant):
        left, right = left.ordinal, right.ordinal
    if isinstance(left, int | float) and isinstance(right, int | float):
        return COMPARISONS[symbol](left, right)
    if symbol not in ("==", "!="):
        return None
    if isinstance(left, Type) and isinstance(right, Type):
        # Function types are equal by their signatures, which are not compared here.
        is_decided = (
            is_known(left) and is_known(right) and not (isinstance(left, Function) and isinstance(right, Function))
        )
        return COMPARISONS[symbol](left, right) if is_decided else None
    return COMPARISONS[symbol](left, right) if isinstance(left, str) and isinstance(right, str) else None


def fold(symbol: str, left: Constant, right: Constant) -> Constant:
    if isinstance(left, str) and isinstance(right, str):
        return left + right if symbol == "+++" and len(left) < _LONGEST_STRING else None
    if not isinstance(left, int | float) or not isinstance(right, int | float):
        return None
    if symbol in _ARITHMETIC:
        result: Constant = _ARITHMETIC[symbol](left, right)
        return result
    if isinstance(left, float) or isinstance(right, float):
        return left / right if symbol == "/" and right else None
    if symbol in _BITWISE:
        return _BITWISE[symbol](left, right)
    if symbol in ("<<", ">>"):
        return (left << right if symbol == "<<" else left >> right) if 0 <= right < _WIDEST else None
    if symbol not in ("/", "%") or not right:
        return None
    quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return quotient if symbol == "/" else left - quotient * right
