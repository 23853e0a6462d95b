"""Applying a callee's summary at a call."""

from __future__ import annotations

from collections.abc import Container
from typing import Final

from c3ls.flow.graph import Call
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.owners import grow, stream
from c3ls.flow.ownership.state import State, either, part_of, weak_copy
from c3ls.flow.ownership.summary import RESULT, Outcome, Summary
from c3ls.flow.ownership.values import (
    BEHIND,
    FRESH,
    GIVEN,
    HEAP,
    INPUT,
    NULL,
    POOL,
    START,
    UNKNOWN_VALUE,
    Contents,
    Path,
    Ref,
    Refs,
    Region,
    all_refs,
    shifted,
    weakened,
)


class Application:
    """Inputs are looked up in the state as it was before the call."""

    def __init__(self, machine: Machine, call: Call, values: list[Contents]) -> None:
        self.machine: Final = machine
        self.call: Final = call
        self._before: Final[State] = machine.state.copy()
        self._given: Final[dict[int, Contents]] = {}
        self._packed: Final[dict[int, Refs]] = {}
        self._inputs: Final[dict[Region, Contents]] = {}
        self._fresh: dict[Region, Region] = {}
        for argument, value in zip(call.arguments, values, strict=True):
            if argument.parameter is not None and argument.parameter.is_variadic:
                self._packed[argument.position] = self._packed.get(argument.position, frozenset()) | all_refs(value)
            else:
                self._given[argument.position] = value

    def apply_effects(self, summary: Summary, borrowed: Container[object]) -> None:
        """What the callee may do on any path. It is known not to keep the parameters at the `borrowed` positions."""
        machine, origin = self.machine, self.call.origin
        for region in summary.read:
            machine.use(self._input(region)[()], origin)
            if machine.state.stores:
                for each in self._input(region)[()]:
                    machine.state.stores.pop(each.region, None)
        for ref, owner in summary.grown:
            grow(machine, self.call, self._refs(ref), ref, owner)
        for ref in summary.streamed:
            stream(machine, self._refs(ref))
        for ref in summary.disturbed:
            machine.disturb(self._refs(ref))
        for ref in summary.escaped:
            if ref.region.key not in borrowed:
                machine.escape(self._refs(ref) if ref.path else all_refs(self._input(ref.region)))

    def apply_outcome(self, outcome: Outcome) -> Contents:
        """Returns the result."""
        machine, origin = self.machine, self.call.origin
        self._allocate(outcome)
        for name, region in self._fresh.items():
            machine.state.cells[region] = self._value(outcome.cells.get(name, UNKNOWN_VALUE))
        for holder, cells in outcome.cells.items():
            if holder.kind == INPUT:
                self._write(holder, cells)
        for region, allocator in sorted(outcome.freed, key=lambda each: -len(each.region.path)):
            machine.free(self._input(region)[()], allocator and self._allocator(allocator), origin)
        return self._value(outcome.cells.get(RESULT, UNKNOWN_VALUE))

    def result_of(self, outcome: Outcome) -> Contents:
        """Without any other effect."""
        if any(each.kind == INPUT for each in outcome.cells):
            outcome = outcome._replace(lives={name: life for name, life in outcome.lives.items() if name.key == RESULT})
        self._allocate(outcome)
        return self._value(outcome.cells.get(RESULT, UNKNOWN_VALUE))

    def _allocate(self, outcome: Outcome) -> None:
        machine, self._fresh = self.machine, {}
        for name, life in outcome.lives.items():
            region = machine.allocate(self.call, name, self._allocator(life.allocator), UNKNOWN_VALUE, life)
            made = machine.state.lives[region]
            machine.state.lives[region] = made._replace(phase=min(made.phase, life.phase) if made.phase else GIVEN)
            self._fresh[name] = region

    def _write(self, holder: Region, cells: Contents) -> None:
        machine, target = self.machine, self._input(holder)[()]
        initial = State().contents_of(holder)
        for path in sorted(cells):
            untouched = part_of(initial, path)[()]
            if cells[path] == untouched:
                if not any(
                    path[:size] in cells and cells[path[:size]] != part_of(initial, path[:size])[()]
                    for size in range(len(path))
                ):
                    continue
            elif untouched <= cells[path]:
                # Only some paths write it, so it keeps what it holds by now.
                now = machine.load_at(shifted(target, path, START))
                written = self._value({(): cells[path] - untouched})
                machine.store_at(shifted(target, path, START), either(now, written), self.call.origin)
                continue
            machine.store_at(shifted(target, path, START), self._value({(): cells[path]}), self.call.origin)

    def _allocator(self, region: Region) -> Region:
        if region.kind == INPUT:
            return self.machine.allocator_in(self._input(region)[()])
        if region.kind == POOL:
            return self.machine.pool
        return self._before.heap if region.kind == HEAP else region

    def _input(self, region: Region) -> Contents:
        found = self._inputs.get(region)
        if found is None:
            found = self._inputs[region] = self._look_up(region.key, region.path)
        return found

    def _look_up(self, position: object, path: Path) -> Contents:
        if position in self._packed and isinstance(position, int):
            return {(): weakened(self._packed[position])}
        if BEHIND not in path:
            return part_of(
                self._given.get(position, UNKNOWN_VALUE) if isinstance(position, int) else UNKNOWN_VALUE, path
            )
        last = len(path) - 1 - path[::-1].index(BEHIND)
        pointer = self._input(Region(INPUT, position, path[:last]))[()]
        machine = self.machine
        now, machine.state = machine.state, self._before
        found = machine.load_at(shifted(pointer, path[last + 1 :], START))
        machine.state = now
        return found

    def _refs(self, ref: Ref) -> Refs:
        return shifted(self._input(ref.region)[()], ref.path, START)

    def _value(self, cells: Contents) -> Contents:
        """In the caller's terms."""
        result: Contents = {}
        for path in sorted(cells):
            value: Contents | None = None
            for ref in cells[path]:
                one = self._translated(ref)
                value = one if value is None else either(value, one)
            if value is not None and len({each.region for each in cells[path] - NULL}) > 1:
                value = weak_copy(value)  # which of them it is depends on the arguments
            for each in [each for each in result if each[: len(path)] == path]:
                del result[each]
            for each, refs in (value or UNKNOWN_VALUE).items():
                result[path + each] = refs
        return result

    def _translated(self, ref: Ref) -> Contents:
        region = ref.region
        if region.kind == INPUT:
            value = self._input(region)
            value = {(): shifted(value[()], ref.path, ref.shift)} if ref.path or ref.shift else value
            return weak_copy(value) if ref.is_weak else value
        if region.kind == FRESH:
            return (
                {(): frozenset([ref._replace(region=self._fresh[region])])} if region in self._fresh else UNKNOWN_VALUE
            )
        return {(): frozenset([ref._replace(region=self._allocator(region))])}
