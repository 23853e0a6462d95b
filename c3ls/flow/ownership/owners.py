"""The library's owners, such as List, DString and File. Each is one region, which all its views refer to."""

from __future__ import annotations

from c3ls.flow.graph import Call
from c3ls.flow.ownership.kinds import destructor_of, is_standard
from c3ls.flow.ownership.library import (
    FORGETS_ALLOCATOR,
    GROWS_FROM_ZERO,
    NEEDS_INIT_AGAIN,
    SPENT_BY_FREE,
    ZEROED_USES_TEMP,
)
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.suspicions import Wrong
from c3ls.flow.ownership.values import (
    EMPTIED,
    EMPTY,
    FILES,
    FREED,
    FRESH,
    HELD,
    INPUT,
    NULL,
    NULL_VALUE,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Ref,
    Refs,
    only,
    owner_like,
    to,
)
from c3ls.semantics.model.types import Named


def grow(machine: Machine, call: Call, pointer: Refs, name: object, owner: str) -> None:
    """The owner behind the pointer may allocate."""
    state, held = machine.state, machine.load_at(pointer)[()]
    ref, place = only(held), only(pointer)
    if place is not None and place.region.kind == INPUT:
        machine.grown.add((Ref(place.region, place.path), owner))
    life = state.lives.get(ref.region) if ref is not None else None
    is_emptied, allocator = ref is not None and ref.shift == EMPTIED, None
    if ref is not None and is_emptied and owner in NEEDS_INIT_AGAIN:
        machine.suspect(Wrong.USED, ref.region, call.origin)
    elif owner in GROWS_FROM_ZERO and (held == NULL or (is_emptied and owner in FORGETS_ALLOCATOR)):
        allocator = machine.pool if machine.db.has(ZEROED_USES_TEMP) else state.heap
    elif ref is not None and life is not None and ref.region.kind == FRESH:
        if life.phase == EMPTY:
            state.lives[ref.region] = life._replace(phase=HELD)
        elif is_emptied and owner in GROWS_FROM_ZERO:
            allocator = life.allocator
    if allocator is not None and place is not None:
        region = machine.allocate(call, name, allocator, NULL_VALUE, owner_like("free", owner))
        machine.store_at(pointer, {(): to(region)}, call.origin)
        machine.name_after(region, place)


def destroy(machine: Machine, call: Call, pointer: Refs, held: Refs, owner: str) -> None:
    """`pointer` is empty where the owner is passed by value."""
    # An owner that was put together in view may hold others.
    parts = [refs for path, refs in machine.load_at(pointer).items() if path]
    machine.escape(frozenset().union(*parts))
    machine.free(held, None, call.origin)
    ref, place = only(held), only(pointer)
    if place is not None and place.region.kind == VARIABLE and not place.path and "Arena" in owner:
        for region, life in list(machine.state.lives.items()):
            if life.allocator == place.region:
                machine.state.lives[region] = life._replace(phase=FREED, ended=call.origin)
    if place is None or owner in SPENT_BY_FREE or (ref is not None and ref.region == place.region):
        return
    left: Contents = UNKNOWN_VALUE if ref is None else {(): frozenset([ref._replace(shift=EMPTIED)])}
    machine.state.write(place.region, place.path, NULL_VALUE if held == NULL else left)


def use_owner(machine: Machine, call: Call, held: Refs, needs_contents: bool) -> None:
    machine.use(held, call.origin)
    ref = only(held)
    if ref is not None and ref.shift == EMPTIED and needs_contents:
        machine.suspect(Wrong.USED, ref.region, call.origin)


def stream(machine: Machine, pointer: Refs) -> None:
    """The library reads or writes through an interface. That frees none of its own owners."""
    state = machine.state
    for place in pointer:
        one = frozenset([place])
        ref = only(machine.load_at(one)[()])
        life = state.lives.get(ref.region) if ref is not None and ref.region.kind == FRESH else None
        if ref is not None and life is not None and life.destructor:
            if life.phase == EMPTY:
                state.lives[ref.region] = life._replace(phase=HELD)
        elif place.region.kind == INPUT:
            machine.streamed.add(Ref(place.region, place.path))
        elif not _is_of_the_library(machine, place):
            machine.disturb(one)


def _is_of_the_library(machine: Machine, place: Ref) -> bool:
    index = place.region.key if place.region.kind == VARIABLE and not place.path else None
    type_ = machine.graph.variables[index].type if isinstance(index, int) else None
    return isinstance(type_, Named) and is_standard(type_.symbol) and not destructor_of(machine.db, type_)


def lend(machine: Machine, pointer: Refs) -> None:
    """A stream that wraps another may close it."""
    ref = only(machine.load_at(pointer)[()])
    life = machine.state.lives.get(ref.region) if ref is not None else None
    if life is not None and life.allocator.kind == FILES:
        machine.disturb(pointer)
    else:
        stream(machine, pointer)
