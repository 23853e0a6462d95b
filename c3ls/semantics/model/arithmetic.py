"""Arithmetic on constants, as their types do it."""

import math
import operator
from collections.abc import Callable
from typing import Any, Final

from c3ls.semantics.model.types import Builtin, Composite, Constant, EnumConstant, Shape, Type

COMPARISONS: Final[dict[str, Callable[[Any, Any], bool]]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OF_NUMBERS: Final[dict[str, Callable[[Any, Any], Any]]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_OF_BITS: Final[dict[str, Callable[[Any, Any], Any]]] = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_EXACT_IN_16_BITS: Final = 256
LARGEST_FLOATS: Final = {"float16": 65504.0, "bfloat": 3.3895313892515355e38, "float": 3.4028235e38}


def bounds(type_: Builtin) -> tuple[int, int]:
    """An integer type's least and greatest value."""
    if type_.is_signed:
        return -(1 << (type_.bits - 1)), (1 << (type_.bits - 1)) - 1
    return 0, (1 << type_.bits) - 1


def fits(number: int | float, type_: Builtin) -> bool:
    if type_.shape is Shape.FLOAT:
        return not LARGEST_FLOATS.get(type_.name, math.inf) < abs(number) < math.inf
    least, greatest = bounds(type_)
    return least <= number <= greatest


def converted(constant: Constant, type_: Type) -> Constant:
    """The constant as a value of a type that is no typedef."""
    if not isinstance(type_, Builtin) or type_.shape > Shape.FLOAT:
        return constant
    number = constant.ordinal if isinstance(constant, EnumConstant) else constant
    if not isinstance(number, int | float):
        return None
    if type_.shape is Shape.INTEGER:
        if isinstance(number, float) and not (math.isfinite(number) and fits(int(number), type_)):
            return None
        wrapped = int(number) & ((1 << type_.bits) - 1)
        return wrapped - (1 << type_.bits) if type_.is_signed and wrapped >> (type_.bits - 1) else wrapped
    if type_.shape is Shape.FLOAT and type_.bits == 16 and not (abs(number) <= _EXACT_IN_16_BITS and number % 1 == 0):
        return None  # releases round it differently
    return float(number) if type_.shape is Shape.FLOAT else bool(number) if type_.shape is Shape.BOOL else None


def fold(symbol: str, left: Constant, right: Constant, type_: Type) -> Constant:
    """`type_` is the result's, under any typedefs."""
    if symbol not in ("<<", ">>"):
        right = converted(right, type_)
    left = converted(left, type_)
    if not isinstance(left, int | float) or not isinstance(right, int | float) or not isinstance(type_, Builtin):
        return None
    if symbol in _OF_NUMBERS:
        return converted(_OF_NUMBERS[symbol](left, right), type_)
    if not isinstance(left, int) or not isinstance(right, int):
        return left / right if symbol == "/" and right else None
    if symbol in _OF_BITS:
        return converted(_OF_BITS[symbol](left, right), type_)
    if symbol in ("<<", ">>"):
        return converted(left << right if symbol == "<<" else left >> right, type_) if 0 <= right < type_.bits else None
    if not right:
        return None
    quotient = abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)
    return converted(quotient if symbol == "/" else left - quotient * right, type_)


def compare(symbol: str, left: Constant, right: Constant) -> bool | None:
    if left is None or right is None or isinstance(left, Composite) or isinstance(right, Composite):
        return None
    if isinstance(left, EnumConstant) and isinstance(right, EnumConstant) and symbol in ("==", "!="):
        return (left.symbol == right.symbol) == (symbol == "==")
    if isinstance(left, str) and isinstance(right, str):
        return COMPARISONS[symbol](left, right)
    if any(isinstance(each, EnumConstant) and each.ordinal < 0 for each in (left, right)):
        return None
    one = left.ordinal if isinstance(left, EnumConstant) else left
    other = right.ordinal if isinstance(right, EnumConstant) else right
    return COMPARISONS[symbol](one, other) if isinstance(one, int | float) and isinstance(other, int | float) else None
