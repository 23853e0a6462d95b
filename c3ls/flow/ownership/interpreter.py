"""Runs a graph on abstract memory. Paths are kept apart for as long as they differ in what is owed or freed."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import reduce
from typing import Final

from c3ls.flow import graph as ir
from c3ls.flow.liveness import live_variables
from c3ls.flow.ownership import conditions
from c3ls.flow.ownership.calls import results_of
from c3ls.flow.ownership.exits import check_exit, settled, skipped_cases
from c3ls.flow.ownership.kinds import has_pointers
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.state import Scope, State, merged
from c3ls.flow.ownership.summary import Ending, Summary, summary_of
from c3ls.flow.ownership.suspicions import Mishap, Suspicion
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    BUFFER,
    EXPIRED,
    FREED,
    FRESH,
    INPUT,
    INSIDE,
    NULL_VALUE,
    POOL,
    SLICED,
    SOME_REGION,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Region,
    all_refs,
    shifted,
    to,
)
from c3ls.flow.solve import forward
from c3ls.flow.summaries import Callees
from c3ls.semantics.model.types import Shape
from c3ls.semantics.queries.declarations import shape_of

# The states at one point, by what tells them apart.
Paths = dict[Hashable, State]

_MOST_PATHS: Final = 12
_ALL_PATHS: Final = "all"
_STEP_BUDGET: Final = 60_000


class _OverBudget(Exception):
    pass


def summarize(graph: ir.Graph, callees: Callees[Summary]) -> Summary | None:
    interpreter = _finished(graph, callees, True)
    return None if interpreter is None else summary_of(interpreter.machine, interpreter.all_endings())


def find_mishaps(graph: ir.Graph, callees: Callees[Summary]) -> list[Mishap]:
    interpreter = _finished(graph, callees, False)
    if interpreter is None:
        return []
    suspicions = [each for block in graph.blocks for each in interpreter.suspicions.get(block, ())]
    return [*settled(interpreter.machine, suspicions), *skipped_cases(interpreter.machine, interpreter.all_endings())]


def _finished(graph: ir.Graph, callees: Callees[Summary], is_for_callers: bool) -> _Interpreter | None:
    live = live_variables(graph) if graph.body.is_sound else None
    if live is None:
        return None
    interpreter = _Interpreter(graph, callees, live, is_for_callers)
    try:
        return interpreter if interpreter.run() else None
    except _OverBudget:
        return None


class _Interpreter:
    def __init__(
        self, graph: ir.Graph, callees: Callees[Summary], live: dict[ir.Block, int], is_for_callers: bool
    ) -> None:
        self.graph: Final = graph
        self.callees: Final = callees
        self.live: Final = live
        self.machine: Final = Machine(callees.db, graph, is_for_callers)
        self.steps = 0
        # Of each block's last visit, which is the one that has seen all paths.
        self.suspicions: Final[dict[ir.Block, list[Suspicion]]] = {}
        self.endings: Final[dict[ir.Block, list[Ending]]] = {}

    def run(self) -> bool:
        entry = State()
        for position, variable in enumerate(self.graph.parameters):
            if variable is not None and has_pointers(self.machine.db, variable.type):
                entry.cells[Region(VARIABLE, variable.index)] = {(): to(Region(INPUT, position))}
        start: Paths = {entry.key: entry}
        return forward(self.graph, start, self._visit, self._join) is not None

    def all_endings(self) -> list[Ending]:
        return [each for block in self.graph.blocks for each in self.endings.get(block, ())]

    def _join(self, before: Paths, arriving: Paths) -> Paths:
        result = before
        for key, state in arriving.items():
            key = _ALL_PATHS if _ALL_PATHS in result else key
            known = result.get(key)
            state = state if known is None else self._merged(known, state)
            if known is None or not state.is_same(known):
                result = {**result, key: state}
        return {_ALL_PATHS: reduce(self._merged, result.values())} if len(result) > _MOST_PATHS else result

    def _merged(self, one: State, other: State) -> State:
        return one if one.is_same(other) else merged(one, other)

    def _visit(self, block: ir.Block, paths: Paths) -> Iterator[tuple[ir.Block, Paths]]:
        machine, exit_ = self.machine, block.exit
        machine.block, machine.suspicions = block, []
        self.suspicions[block], self.endings[block] = machine.suspicions, []
        states = [each.copy() for each in paths.values()]
        self.steps += len(states) * (len(block.operations) + 1)
        if self.steps > _STEP_BUDGET:
            raise _OverBudget
        for operation in block.operations:
            states = self._run(operation, states)
        edges: dict[ir.Block, list[State]] = {}
        differing = _differing(states, machine.maybe_null)
        for state in states:
            machine.state = state
            taken = self._leave(block, exit_)
            if len(taken) > 1 and differing and self._is_arbitrary(block):
                for _, each in taken:
                    each.doubted |= differing
            for target, each in taken:
                edges.setdefault(target, []).append(each)
        for target, arriving in edges.items():
            found: Paths = {}
            for state in arriving:
                if len(edges) > 1 or len(target.predecessors) > 1 or isinstance(exit_, ir.Branch):
                    state.drop_dead(self.live[target], target.index)
                if state.doubted and not differing and not isinstance(exit_, ir.Goto):
                    state.doubted = frozenset([each for each in state.doubted if each in state.lives])
                found = self._join(found, {state.key: state})
            yield target, found

    def _is_arbitrary(self, block: ir.Block) -> bool:
        """Whether its test could depend on what an earlier one found, as a fault or a loop's end cannot."""
        exit_ = block.exit
        if any(each.index >= block.index for each in block.predecessors):
            return False
        return not isinstance(exit_, ir.Branch) or exit_.condition.type.shape is not Shape.FAULT

    def _leave(self, block: ir.Block, exit_: ir.Exit) -> list[tuple[ir.Block, State]]:
        machine, state = self.machine, self.machine.state
        if isinstance(exit_, ir.Goto):
            return [(exit_.targets[0], state)]
        if isinstance(exit_, ir.Return):
            if not machine.is_for_callers:
                check_exit(machine, exit_)
            truth = None if exit_.value is None else conditions.truth_of(conditions.number_of(machine, exit_.value))
            self.endings[block].append(Ending(state, exit_.is_fault, truth))
            return []
        if isinstance(exit_, ir.Branch):
            taken = []
            for target, truth in zip(exit_.targets, (True, False), strict=True):
                machine.state = state.copy() if truth else state
                if conditions.assume(machine, block, exit_, truth):
                    taken.append((target, machine.state))
            return taken
        if isinstance(exit_, ir.Choice) and exit_.subject is None:
            # Two `$if`s that cannot be decided may well agree.
            for region in list(state.lives):
                machine.escape(to(region))
                state.forget(region)
        for each in exit_.operands():
            machine.load(each)
        return [(target, state.copy()) for target in exit_.targets]

    def _run(self, operation: ir.Operation, states: list[State]) -> list[State]:
        machine, following = self.machine, []
        if isinstance(operation, ir.Release) or self._is_arithmetic(operation):
            return states
        count, blamed = len(machine.suspicions), 0
        for state in states:
            machine.state, before = state, len(machine.suspicions)
            if isinstance(operation, ir.Call) and not isinstance(operation, ir.Enter):
                following += self._call(operation)
            else:
                self._step(operation)
                following.append(machine.state)
            blamed += len(machine.suspicions) > before
        if blamed == len(states) > 1:
            # What goes wrong on all paths needs no luck.
            machine.suspicions[count:] = [each._replace(is_doubted=False) for each in machine.suspicions[count:]]
        return following

    def _is_arithmetic(self, operation: ir.Operation) -> bool:
        """It computes a temporary number from numbers at hand, of which no path can know anything."""
        target = operation.target
        if (
            not isinstance(operation, ir.Compute)
            or target is None
            or target.variable.symbol is not None
            or target.steps
        ):
            return False
        for each in (target, *operation.inputs):
            if isinstance(each, ir.Place) and (each.steps or not Shape.BOOL <= each.type.shape <= Shape.FLOAT):
                return False
        return True

    def _call(self, call: ir.Call) -> list[State]:
        machine, states = self.machine, []
        for result in results_of(machine, self.callees, call):
            machine.state = result.state
            if call.target is not None and not result.is_fault:
                number = None if result.truth is None else conditions.NOT_ZERO if result.truth else 0
                self._assign(call.target, result.value, call.origin, number)
            if call.fault is not None:
                fault = ir.Place(call.fault, call.origin)
                conditions.note_write(machine, fault, conditions.NOT_ZERO if result.is_fault else 0)
            states.append(machine.state)
        return states

    def _assign(self, target: ir.Place, value: Contents, origin: ir.Origin, number: object = None) -> None:
        self.machine.store(target, value, origin)
        conditions.note_write(self.machine, target, number)

    def _step(self, operation: ir.Operation) -> None:
        machine, target, origin = self.machine, operation.target, operation.origin
        value, number = UNKNOWN_VALUE, None
        if isinstance(operation, ir.Assign):
            assert target is not None
            value, number = machine.load(operation.source), conditions.number_of(machine, operation.source)
            if not has_pointers(machine.db, target.type) and shape_of(machine.db, target.type) is not Shape.BOOL:
                machine.escape(frozenset([each for each in all_refs(value) if each.shift != INSIDE]))
            is_exact = number == 0 or target.type == operation.source.type or isinstance(operation.source, ir.Constant)
            number = number if is_exact else None
        elif isinstance(operation, ir.Declare):
            assert target is not None
            value, number = NULL_VALUE, 0 if not has_pointers(machine.db, target.type) else None
            machine.state.shared -= {Region(VARIABLE, target.variable.index)}
        elif isinstance(operation, ir.AddressOf):
            value = {(): machine.address(operation.place)}
        elif isinstance(operation, ir.SliceOf):
            value = {(): machine.slice_of(operation)}
        elif isinstance(operation, ir.Compute):
            value = self._compute(operation)
        elif isinstance(operation, ir.Enter):
            value = self._enter(operation)
        elif isinstance(operation, ir.Leave):
            self._leave_scope(operation)
        else:
            self._opaque(operation)
        if target is not None:
            self._assign(target, value, origin, number)

    def _compute(self, operation: ir.Compute) -> Contents:
        values = [self.machine.load(each) for each in operation.inputs]
        if operation.operator in ("==", "!=") and NULL_VALUE not in values:
            for each, value in zip(operation.inputs, values, strict=True):
                # Slices are compared by their elements.
                if shape_of(self.machine.db, each.type) is Shape.SLICE:
                    self.machine.use(value[()], operation.origin)
        if operation.target is None or not has_pointers(self.machine.db, operation.target.type):
            return UNKNOWN_VALUE
        pointers = [each for each in values if each is not UNKNOWN_VALUE and each is not NULL_VALUE]
        if operation.operator in ("+", "-") and len(pointers) == 1:
            return {(): shifted(pointers[0][()], (ANY_ELEMENT,), SLICED if operation.operator == "+" else INSIDE)}
        for pointer in pointers:
            self.machine.escape(all_refs(pointer))
        return UNKNOWN_VALUE

    def _opaque(self, operation: ir.Operation) -> None:
        machine = self.machine
        is_builtin = isinstance(operation, ir.Opaque) and bool(operation.builtin)
        is_kept = operation.target is not None and has_pointers(machine.db, operation.target.type)
        for each in operation.operands():
            refs = all_refs(machine.load(each))
            if isinstance(operation, ir.Opaque) and operation.builtin.startswith("mem") and not is_kept:
                machine.disturb(refs)
                continue
            machine.escape(refs)
            if isinstance(each, ir.Place) and not is_builtin:
                machine.escape(machine.address(each))
                conditions.note_write(machine, each)
        machine.state.stores.clear()

    def _enter(self, entry: ir.Enter) -> Contents:
        machine, state = self.machine, self.machine.state
        name, heap, pool = entry.callee.symbol.name if entry.callee else "", state.heap, machine.pool
        if name == "@scoped":
            heap = (
                machine.allocator_in(machine.load(entry.arguments[0].operand)[()]) if entry.arguments else SOME_REGION
            )
        elif name == "@stack_pool":
            heap = Region(BUFFER, entry)
        elif name != "@stack_mem":
            pool = Region(POOL, entry)
        state.scopes += (Scope(entry, heap, pool),)
        return {(): to(Region(BUFFER, entry))}

    def _leave_scope(self, operation: ir.Leave) -> None:
        state = self.machine.state
        state.scopes = state.scopes[:-1]
        for region, life in list(state.lives.items()):
            if region.kind == FRESH and life.allocator.key is operation.entry and life.phase < FREED:
                state.lives[region] = life._replace(phase=EXPIRED, ended=operation.entry.origin)


def _differing(states: list[State], maybe_null: set[Region]) -> frozenset[Region]:
    """A path on which an allocation gave null differs from the others in nothing that needs a later test."""
    if len(states) < 2:
        return frozenset()
    keys = [each.key for each in states]
    phases = frozenset().union(*keys) - keys[0].intersection(*keys[1:])
    return frozenset([region for region, phase in phases if phase >= FREED or region not in maybe_null])
