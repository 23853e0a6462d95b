"""Implicit widening and narrowing of numbers."""

from c3ls.semantics.database import Database
from c3ls.semantics.model.arithmetic import fits
from c3ls.semantics.model.logic import negation
from c3ls.semantics.model.types import Builtin, EnumConstant, Shape
from c3ls.semantics.model.values import (
    CONSTANT,
    GUESS,
    LENGTH,
    RUNTIME,
    UNCLEAR_AS_FLOAT,
    UNCLEAR_AS_INTEGER,
    Value,
)
from c3ls.semantics.queries.declarations import flattened
from c3ls.syntax.differences import Difference


def if_constant(value: Value) -> bool | None:
    return True if value.flags & CONSTANT else False if value.flags & RUNTIME else None


def is_unclear(value: Value, target: Builtin) -> bool:
    """Whether widening it could mean widening its operands, or only its result."""
    return bool(value.flags & (UNCLEAR_AS_FLOAT if target.shape is Shape.FLOAT else UNCLEAR_AS_INTEGER))


def widens(value: Value, target: Builtin) -> bool | None:
    return if_constant(value) if is_unclear(value, target) else True


def resizes(db: Database, value: Value, source: Builtin, target: Builtin) -> bool | None:
    """From one integer type to another, or from one float type to another."""
    number = _number(value)
    loses_sign = source.is_signed and not target.is_signed
    if target.bits > source.bits:
        if not loses_sign:
            return widens(value, target)
        if number is not None:
            return number >= 0 or negation(db.has(Difference.NEGATIVE_WIDENING_NEEDS_CAST))
        if not db.has(Difference.SIGN_CHANGE_NEEDS_CAST):
            return widens(value, target)
        return False if value.flags & RUNTIME else None
    if number is not None:
        return fits(number, target)
    if target.bits == source.bits:
        if source.shape is Shape.FLOAT:
            return negation(db.has(Difference.HALF_FLOATS_NEED_CAST))
        if not db.has(Difference.SIGN_CHANGE_NEEDS_CAST):
            return True if value.flags & RUNTIME else None
    return narrows(db, value, target)


def _number(value: Value) -> int | float | None:
    constant = value.constant.ordinal if isinstance(value.constant, EnumConstant) else value.constant
    return constant if isinstance(constant, int | float) and not value.flags & RUNTIME else None


def narrows(db: Database, value: Value, target: Builtin) -> bool | None:
    """An expression may narrow if each number that it is computed from would fit."""
    verdict: bool | None = True
    pending = [value]
    while pending:
        part = pending.pop()
        fitting = _part_fits(db, part, target)
        if fitting is not True and part.operands:
            pending.extend(part.operands)
        elif fitting is False:
            return False
        elif fitting is None:
            verdict = None
    return verdict


def _part_fits(db: Database, part: Value, target: Builtin) -> bool | None:
    if part.flags & GUESS:
        return None
    if (number := _number(part)) is not None:
        return fits(number, target)
    if part.flags & LENGTH:
        return target.bits >= db.int_bits
    source = flattened(db, part.plain)
    if not isinstance(source, Builtin) or not source.bits:
        return None
    is_strict = db.has(Difference.SIGN_CHANGE_NEEDS_CAST) and source.shape is Shape.INTEGER
    if source.bits > target.bits:
        fitting: bool | None = False
    elif not is_strict or source.is_signed == target.is_signed:
        fitting = True
    elif source is not part.plain:
        # The compiler takes every typedef for unsigned here.
        fitting = False if source.is_signed and db.has(Difference.TYPEDEF_SIGN_NEEDS_CAST) else None
    else:
        fitting = target.is_signed and source.bits < target.bits
    return None if fitting is False and not part.flags & RUNTIME else fitting
