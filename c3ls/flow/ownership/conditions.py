"""Facts about numbers and null, so that two tests of one condition agree."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final

from c3ls.flow.graph import Assign, Block, Branch, Compute, Constant, Operand, Operation, Place, StepKind
from c3ls.flow.ownership.kinds import has_pointers, is_record
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.state import Fact, State
from c3ls.flow.ownership.values import EMPTIED, FRESH, HELD, INPUT, LITERAL, NULL, VARIABLE, Ref, Refs, Region, only
from c3ls.semantics.model.types import EnumConstant, Shape
from c3ls.semantics.queries.declarations import shape_of

NOT_ZERO: Final = object()
# Each comparison as `<` or `==`: whether its sides swap, and whether it is negated.
_COMPARISONS: Final = {
    "==": ("==", False, False),
    "!=": ("==", False, True),
    "<": ("<", False, False),
    ">=": ("<", False, True),
    ">": ("<", True, False),
    "<=": ("<", True, True),
}


def null_fact(region: Region) -> Fact:
    return Fact(region, 0)


def fact_about(machine: Machine, operand: Operand) -> Fact | None:
    """Only a variable that nothing else can change has facts."""
    if not isinstance(operand, Place):
        return None
    bit = 1 << operand.variable.index
    if machine.addressed & bit or any(each.kind is not StepKind.FIELD for each in operand.steps):
        return None
    return Fact(tuple([each.name for each in operand.steps]), bit)


def number_of(machine: Machine, operand: Operand) -> object:
    """An integer, an enum's value, `NOT_ZERO`, or None if it is not known."""
    if isinstance(operand, Constant):
        constant = operand.value.constant
        return int(constant) if isinstance(constant, int) else constant if isinstance(constant, EnumConstant) else None
    fact = fact_about(machine, operand) if machine.state.facts else None
    return None if fact is None else machine.state.facts.get(fact)


def note_write(machine: Machine, place: Place, number: object = None) -> None:
    state = machine.state
    if state.facts and not place.is_indirect:
        bit = 1 << place.variable.index
        for fact in [each for each in state.facts if each.variables & bit]:
            del state.facts[fact]
    if number is not None and not place.steps and (own := fact_about(machine, place)) is not None:
        state.facts[own] = number


def truth_of(number: object) -> bool | None:
    if isinstance(number, EnumConstant):
        return True if number.symbol.parent is None else None
    return None if number is None else number is NOT_ZERO or bool(number)


def assume(machine: Machine, block: Block, branch: Branch, truth: bool) -> bool:
    """Narrows the state in hand. Returns False if the branch cannot go that way."""
    condition, last = branch.condition, _definition(block, branch.condition)
    if isinstance(last, Compute) and last.operator in _COMPARISONS and len(last.inputs) == 2:
        operator, is_swapped, is_negated = _COMPARISONS[last.operator]
        left, right = last.inputs[::-1] if is_swapped else last.inputs
        return _assume_comparison(machine, operator, left, right, truth != is_negated)
    return _assume_truth(machine, last.source if isinstance(last, Assign) else condition, truth)


def _definition(block: Block, operand: Operand) -> Operation | None:
    last = block.operations[-1] if block.operations else None
    if last is None or last.target is None or not isinstance(operand, Place) or operand.variable.symbol is not None:
        return None
    return last if last.target.variable is operand.variable and not last.target.steps and not operand.steps else None


def _assume_truth(machine: Machine, operand: Operand, truth: bool) -> bool:
    if isinstance(operand, Place) and operand.steps and operand.steps[-1].name == "len" and not operand.steps[-1].field:
        if not truth:
            _assume_null(machine, machine.load(Place(operand.variable, operand.origin, operand.steps[:-1]))[()], False)
    elif has_pointers(machine.db, operand.type) and not is_record(machine.db, operand.type):
        refs = machine.load(operand)[()]
        if not (_assume_not_null(machine.state, refs) if truth else _assume_null(machine, refs, True)):
            return False
    else:
        machine.load(operand)
    known = truth_of(number_of(machine, operand))
    if known is None and (fact := fact_about(machine, operand)) is not None and fact not in machine.state.facts:
        machine.state.facts[fact] = NOT_ZERO if truth else 0
    return known is None or known == truth


def _assume_not_null(state: State, refs: Refs) -> bool:
    ref = only(refs)
    return refs != NULL and not (ref is not None and len(refs) == 1 and null_fact(ref.region) in state.facts)


def _assume_null(machine: Machine, refs: Refs, is_pointer: bool) -> bool:
    """An allocation that came to nothing needs no free."""
    state, ref = machine.state, only(refs)
    if ref is None or ref.shift == EMPTIED:
        return True
    if ref.region.kind == FRESH and ref.region in state.lives:
        if state.phase_of(ref.region) > HELD:
            return not is_pointer or len(refs) > 1
        machine.disturb(frozenset([Ref(ref.region)]))
        state.forget(ref.region)
        machine.maybe_null.add(ref.region)
    elif ref.region.kind == INPUT and not ref.path and len(refs) == 1:
        state.facts[null_fact(ref.region) if is_pointer else Fact((ref.region, "len"), 0)] = 0
    return not is_pointer or len(refs) > 1 or ref.region.kind not in (LITERAL, VARIABLE)


def _assume_comparison(machine: Machine, operator: str, left: Operand, right: Operand, holds: bool) -> bool:
    one, other = number_of(machine, left), number_of(machine, right)
    if _is_exact(one) and _is_exact(other):
        if operator == "==":
            return (one == other) == holds
        return not isinstance(one, int) or not isinstance(other, int) or (one < other) == holds
    if operator == "==" and (one == 0 or other == 0):
        return _assume_truth(machine, right if one == 0 else left, not holds)
    if (
        operator == "<"
        and one == 0
        and isinstance(left, Constant)
        and isinstance(right, Place)
        and right.steps
        and right.steps[-1].name == "len"
    ):
        return _assume_truth(machine, right, holds)
    if operator == "==" and has_pointers(machine.db, left.type) and _are_apart(machine, left, right):
        return not holds
    sides = [_side(machine, each) for each in (left, right)]
    if sides[0] is None or sides[1] is None:
        return True
    fact = Fact((operator, sides[0], sides[1]), sides[0].variables | sides[1].variables)
    if machine.state.facts.setdefault(fact, holds) != holds:
        return False
    if operator == "==" and holds and _is_exact(other) and not sides[1].variables:
        machine.state.facts[sides[0]] = other
    return True


def _is_exact(number: object) -> bool:
    return number is not None and number is not NOT_ZERO


def _side(machine: Machine, operand: Operand) -> Fact | None:
    if isinstance(operand, Constant):
        constant: Hashable = operand.value.key
        return None if operand.value.constant is None else Fact(constant, 0)
    return fact_about(machine, operand)


def _are_apart(machine: Machine, left: Operand, right: Operand) -> bool:
    """Whether one points into the function's own new memory, and the other elsewhere."""
    if shape_of(machine.db, left.type) is not Shape.POINTER:
        return False
    one, other = only(machine.load(left)[()]), only(machine.load(right)[()])
    if one is None or other is None or one.region == other.region:
        return False
    return one.region.kind in (VARIABLE, FRESH) or other.region.kind in (VARIABLE, FRESH)
