"""What is wrong when a function returns, and which of all suspicions are sure enough to tell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from c3ls.flow.graph import Abort, Block, Branch, Choice, Compute, Goto, Place, Return
from c3ls.flow.ownership.kinds import is_allocator
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.summary import RESULT, Ending, is_null
from c3ls.flow.ownership.suspicions import Mishap, Source, Suspicion, Wrong
from c3ls.flow.ownership.values import (
    CALLERS_POOL,
    EMPTIED,
    FREED,
    FRESH,
    HELD,
    INPUT,
    THE_HEAP,
    VARIABLE,
    Ref,
    Region,
    all_refs,
)

_FEWEST_CASES = 3
_LOSSES = (Wrong.LOST, Wrong.LOST_ON_FAULT)


def check_exit(machine: Machine, exit_: Return) -> None:
    state = machine.state
    inputs = [each for each in state.cells if each.kind == INPUT and state.phase_of(each) != FREED]
    has_result = exit_.value is not None and not exit_.is_fault
    returned = _reached(machine, [RESULT] if has_result else [])
    stored = _reached(machine, inputs)
    kept = state.reachable([*inputs, *([RESULT] if has_result else [])])
    for region, life in state.lives.items():
        if life.phase == HELD and region not in kept:
            machine.lose(region, life, exit_.origin, exit_.is_fault)
        elif life.phase == HELD and region.kind == FRESH and not exit_.is_fault:
            machine.returned.add(region)
        if region.kind == FRESH and life.phase < FREED and region in kept:
            machine.handing_out.add(life.allocator)
        if life.phase >= FREED and exit_.is_fault:
            machine.freed_on_fault.add(region)
    for region in returned:
        if _is_dead(machine, region):
            machine.suspect(Wrong.RETURNED, region, exit_.origin)
    in_globals = [region for region, store in state.stores.items() if store.holder.kind == VARIABLE]
    for region in () if exit_.is_fault or machine.graph.body.instance.symbol.name == "main" else stored + in_globals:
        if region in state.stores and _is_dead(machine, region):
            machine.suspect(Wrong.STORED, region, state.stores[region].origin)
    if not exit_.is_fault and _takes_one_allocator(machine):
        for region in returned + stored:
            if _ignores_allocator(machine, region):
                machine.suspect(Wrong.OTHER_ALLOCATOR, region, exit_.origin)


def _ignores_allocator(machine: Machine, region: Region) -> bool:
    life = machine.state.lives.get(region)
    if life is None or life.phase >= FREED or life.allocator not in (THE_HEAP, CALLERS_POOL):
        return False
    result = machine.state.contents_of(RESULT)
    if any(each.region == region for each in (result[()] if life.destructor else all_refs(result))):
        return life.phase == HELD or life.allocator == CALLERS_POOL
    # An owner in a field knows its own allocator, so the caller cannot free it wrongly.
    return life.phase == HELD and not life.destructor


def _reached(machine: Machine, roots: list[Region]) -> list[Region]:
    """The function's own regions that the roots lead to by references that are certain, the nearest first."""
    found: dict[Region, None] = {}
    pending = list(roots)
    for region in pending:
        for _, refs in sorted(machine.state.cells.get(region, {}).items()):
            for ref in refs:
                is_own = ref.region.kind in (VARIABLE, FRESH) or region == RESULT
                if is_own and ref.shift != EMPTIED and not ref.is_weak and ref.region not in found:
                    found[ref.region] = None
                    if ref.region.kind == FRESH:
                        pending.append(ref.region)
    return list(found)


def _is_dead(machine: Machine, region: Region) -> bool:
    return region.kind == VARIABLE or machine.state.phase_of(region) >= FREED


def _takes_one_allocator(machine: Machine) -> bool:
    """And never asks which it is."""
    graph = machine.graph
    taken = [each for each in graph.parameters if each is not None and is_allocator(each.type)]
    if len(taken) != 1 or (graph.parameters[0] is taken[0] and graph.body.instance.symbol.receiver):
        return False
    tests = [
        each for block in graph.blocks for each in (*block.operations, block.exit) if isinstance(each, Compute | Branch)
    ]
    tested = [each for test in tests for each in test.operands() if isinstance(each, Place)]
    return not any(is_allocator(each.type) or each.variable is taken[0] for each in tested)


def skipped_cases(machine: Machine, endings: Sequence[Ending]) -> Iterator[Mishap]:
    """In a destructor, the one case of a `switch` that does not free what all the others do."""
    graph = machine.graph
    name = graph.body.instance.symbol.name
    for region, blocks in machine.freeing_blocks.items() if "free" in name or "destroy" in name else ():
        if region.kind != INPUT or region.path or Ref(region) in machine.escaped or not isinstance(region.key, int):
            continue
        if all(each.state.phase_of(region) == FREED or is_null(each.state, region) for each in endings):
            continue
        for switch in [each.exit for each in graph.blocks if isinstance(each.exit, Choice)]:
            is_its_own = isinstance(switch.subject, Place) and switch.subject.variable is graph.parameters[region.key]
            idle = [each for each in switch.targets if blocks.isdisjoint(_reachable_from(each))]
            if is_its_own and len(idle) == 1 and len(switch.targets) > _FEWEST_CASES and len(idle[0].predecessors) == 1:
                last = idle[0].exit
                if not isinstance(last, Abort) and (isinstance(last, Branch) or last.origin.end < switch.origin.end):
                    first = (idle[0].operations or [last])[0]
                    yield Mishap(Wrong.SKIPPED, first.origin.site, Source.UNKNOWN, holder=graph.parameters[region.key])


def _reachable_from(start: Block) -> set[Block]:
    pending, seen = [start], {start}
    for block in pending:
        pending += [each for each in block.exit.targets if each not in seen]
        seen.update(block.exit.targets)
    return seen


def settled(machine: Machine, suspicions: Sequence[Suspicion]) -> list[Mishap]:
    found: dict[object, Mishap] = {}
    lost_anyway = {each.region for each in suspicions if each.mishap.wrong is Wrong.LOST}
    freed_again = {each.mishap.origin.start for each in suspicions if each.mishap.wrong is Wrong.FREED_TWICE}
    for each in suspicions:
        mishap, region = each.mishap, each.region
        if each.is_doubted or (mishap.wrong is Wrong.USED and mishap.origin.start in freed_again):
            continue
        if mishap.wrong in _LOSSES:
            is_freed = region in machine.freeing_blocks
            if _is_freed_on_condition(machine, each) or (not is_freed and _may_be_an_arena(machine, each)):
                continue
            # A loop that frees the elements seems to be able to run no round.
            if region in machine.contained and (is_freed or region in machine.handed_over):
                continue
            if mishap.wrong is Wrong.LOST_ON_FAULT and region in lost_anyway:
                continue
            is_taken_care_of = is_freed or region in machine.handed_over or region in machine.returned
            is_plain = (
                region not in (machine.freed_on_fault | machine.handed_over)
                if mishap.wrong is Wrong.LOST_ON_FAULT
                else not is_taken_care_of
            )
            mishap = mishap._replace(
                is_freed_on_success=is_freed, is_plain=is_plain and region not in machine.contained
            )
        found.setdefault((mishap.wrong, region, mishap.origin.start), mishap)
    return list(found.values())


def _may_be_an_arena(machine: Machine, loss: Suspicion) -> bool:
    """So is often an allocator in a field, and a parameter from which the function hands nothing out."""
    if loss.mishap.source is Source.PARAMETER:
        return loss.allocator not in machine.handing_out
    return loss.mishap.source is Source.FIELD


def _is_freed_on_condition(machine: Machine, loss: Suspicion) -> bool:
    """As in `if (is_own) free(p);`, whose author knew when."""
    if loss.lost < 0:
        return False
    skipping = _run_from(machine.graph.blocks[loss.lost])
    return any(not skipping.isdisjoint(_run_from(each)) for each in machine.freeing_blocks.get(loss.region, ()))


def _run_from(block: Block) -> set[Block]:
    """The blocks that control flows through from there, up to the next test or jump."""
    run = {block}
    while isinstance(block.exit, Goto) and not block.exit.keyword and block.exit.targets[0].index > block.index:
        block = block.exit.targets[0]
        run.add(block)
    return run
