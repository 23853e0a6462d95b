"""What a function does with memory, in terms of its inputs, for its callers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.flow.graph import Origin
from c3ls.flow.ownership.conditions import null_fact
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.state import Fact, State, either
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    BUFFER,
    EMPTIED,
    EMPTY,
    FREED,
    FRESH,
    GIVEN,
    HELD,
    INPUT,
    INSIDE,
    NULL,
    PLAIN,
    POOL,
    SOME_REGION,
    UNKNOWN_REF,
    VARIABLE,
    Contents,
    Life,
    Path,
    Ref,
    Refs,
    Region,
    only,
)

# The region that stands for the result in a summary's cells.
RESULT = Region(VARIABLE, 0)


class Ending(NamedTuple):
    """One path's last state."""

    state: State
    is_fault: bool
    truth: bool | None  # of its result, if that is a known number


class Freed(NamedTuple):
    region: Region
    allocator: Region | None


class Outcome(NamedTuple):
    """What holds on all paths that end in one way. Its fresh regions are named by the cell that leads to them."""

    is_fault: bool
    truth: bool | None
    cells: dict[Region, Contents]
    lives: dict[Region, Life]
    freed: frozenset[Freed]


@dataclass
class Summary:
    outcomes: list[Outcome]
    escaped: frozenset[Ref]
    disturbed: frozenset[Ref]
    read: frozenset[Region]
    grown: frozenset[tuple[Ref, str]]
    streamed: frozenset[Ref]
    # Where it frees an input, by the input.
    frees: dict[Region, Origin] = field(default_factory=dict, compare=False)


def summary_of(machine: Machine, endings: Sequence[Ending]) -> Summary:
    successes = [each for each in endings if not each.is_fault]
    groups = [successes, [each for each in endings if each.is_fault]]
    if {each.truth for each in successes} == {True, False}:
        # A function that answers whether it did its work often leaves more behind when it did.
        split = [[each for each in successes if each.truth is truth] for truth in (True, False)]
        if len({_shape(each) for each in split}) > 1:
            groups[:1] = split
    outcomes = [_outcome(machine, each) for each in groups if each]
    frees = {
        region: life.ended
        for each in endings
        for region, life in each.state.lives.items()
        if region.kind == INPUT and life.ended
    }
    return Summary(
        outcomes,
        frozenset(machine.escaped),
        frozenset(machine.disturbed),
        frozenset(machine.read),
        frozenset(machine.grown),
        frozenset(machine.streamed),
        frees,
    )


def _shape(endings: Sequence[Ending]) -> frozenset[object]:
    return frozenset([each.state.key for each in endings])


def _outcome(machine: Machine, endings: Sequence[Ending]) -> Outcome:
    is_fault, truths = endings[0].is_fault, {each.truth for each in endings}
    # After a fault or a `false`, the caller does not know what was made.
    states = [_exported(each.state, is_fault, is_fault or truths == {False}) for each in endings]
    cells: dict[Region, Contents] = {}
    for region in dict.fromkeys([region for each in states for region in each.cells]):
        having = [
            each for each in states if region in each.cells or (region.kind == INPUT and not is_null(each, region))
        ]
        paths = {path for each in having for path in each.contents_of(region)}
        cells[region] = {path: frozenset().union(*[_cell(each, region, path) for each in having]) for path in paths}
    lives: dict[Region, Life] = {}
    for state in states:
        for region, life in state.lives.items():
            if region.kind == FRESH and lives.setdefault(region, life) != life:
                lives[region] = _either_life(lives[region], life)
    _give_up_shared(cells, lives)
    return Outcome(is_fault, truths.pop() if len(truths) == 1 else None, cells, lives, _freed(machine, states))


def _cell(state: State, region: Region, path: Path) -> Refs:
    """A cell that was found to be null is as good as one that was set to null."""
    refs = state.read(region, path)[()]
    ref = only(refs) if path or len(state.contents_of(region)) == 1 else None
    return NULL if ref is not None and null_fact(ref.region) in state.facts else refs


def _either_life(one: Life, other: Life) -> Life:
    if one.allocator != other.allocator:
        return PLAIN
    return one._replace(phase=HELD if {one.phase, other.phase} == {EMPTY, HELD} else min(one.phase, other.phase))


def _give_up_shared(cells: dict[Region, Contents], lives: dict[Region, Life]) -> None:
    """The caller owes a region only if one cell certainly leads to its start."""
    ways: dict[Region, int] = {}
    for holder, contents in cells.items():
        for path, refs in contents.items():
            for ref in refs:
                if ref.region.kind == FRESH and ref.region != holder:
                    is_plain = only(refs) is not None and ref.shift != INSIDE and ANY_ELEMENT not in path
                    # A field that only some paths fill goes with some other field that says so.
                    is_plain = is_plain and (len(refs) == 1 or not path)
                    ways[ref.region] = ways.get(ref.region, 0) + (1 if is_plain else 2)
    pending = [region for region in lives if ways.get(region) != 1 or lives[region].phase == GIVEN]
    for region in pending:
        lives[region] = lives[region]._replace(phase=GIVEN)
        inner = {each.region for refs in cells.get(region, {}).values() for each in refs if each.region in lives}
        pending += [each for each in inner if each not in pending]


def is_null(state: State, region: Region) -> bool:
    """Whether the input, or one that leads to it, was found to be null or empty."""
    if Fact((region, "len"), 0) in state.facts:
        return True
    return any(
        null_fact(Region(INPUT, region.key, region.path[:size])) in state.facts for size in range(len(region.path) + 1)
    )


def _freed(machine: Machine, states: Sequence[State]) -> frozenset[Freed]:
    """What only some paths free has escaped."""
    found: dict[Region, Freed] = {}
    for state in states:
        for region, life in state.lives.items():
            if region.kind == INPUT:
                found.setdefault(region, Freed(region, None if life.destructor else _for_caller(life.allocator)))
    for region in list(found):
        if not all(each.phase_of(region) == FREED or is_null(each, region) for each in states):
            machine.escaped.add(Ref(found.pop(region).region))
    return frozenset(found.values())


def _for_caller(allocator: Region) -> Region:
    is_own = allocator.kind in (VARIABLE, FRESH, BUFFER) or (allocator.kind == POOL and allocator.key is not None)
    return SOME_REGION if is_own else allocator


def _exported(state: State, is_fault: bool, has_failed: bool) -> State:
    """What the caller can reach, with fresh regions named so that other paths name them alike."""
    result = State()
    result.facts = state.facts
    result.lives = {region: life for region, life in state.lives.items() if region.kind == INPUT}
    roots = [each for each in state.cells if each.kind == INPUT or (each == RESULT and not is_fault)]
    pending = sorted(roots, key=lambda each: (each.kind, each.key, each.path))
    names = {each: each for each in pending}
    for region in pending:
        contents: Contents = {}
        for path, refs in sorted(state.contents_of(region).items()):
            found = []
            for ref in refs:
                life = state.lives.get(ref.region)
                if ref.region.kind == FRESH and life is not None and life.phase < FREED and ref.shift != EMPTIED:
                    if ref.region not in names:
                        name = names[ref.region] = Region(FRESH, names[region], path)
                        phase = GIVEN if has_failed else life.phase
                        own = life._replace(phase=phase, allocator=_for_caller(life.allocator), made=None, lost=-1)
                        result.lives[name] = _either_life(own, result.lives.get(name, own))
                        pending.append(ref.region)
                    ref = ref._replace(region=names[ref.region])
                elif _for_caller(ref.region) != ref.region:
                    ref = UNKNOWN_REF
                found.append(ref)
            contents[path] = frozenset(found)
        result.cells[names[region]] = either(contents, result.cells.get(names[region], contents))
    return result
