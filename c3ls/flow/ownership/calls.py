"""What a call does to memory: by the library's model, by the callee's summary, or else anything."""

from __future__ import annotations

from typing import Final

from c3ls.flow.graph import Call
from c3ls.flow.ownership import allocations
from c3ls.flow.ownership.applying import Application
from c3ls.flow.ownership.kinds import (
    destructor_of,
    is_allocator,
    is_plain_data,
    is_standard,
    is_stream,
    is_text,
)
from c3ls.flow.ownership.library import Model, Role, model_of
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.methods import call_method
from c3ls.flow.ownership.owners import stream
from c3ls.flow.ownership.relevance import may_manage_memory, may_pass_on
from c3ls.flow.ownership.site import Result, Site
from c3ls.flow.ownership.summary import RESULT, Outcome, Summary
from c3ls.flow.ownership.values import (
    FREED,
    FRESH,
    INPUT,
    UNKNOWN_VALUE,
    VARIABLE,
    all_refs,
    only,
    to,
)
from c3ls.flow.summaries import Callees
from c3ls.semantics.body import Instance
from c3ls.semantics.model.types import Pointer

_CLOSING: Final = ("close", "destroy", "free", "release")
_OF_OWNERS: Final = (Role.INIT, Role.SET_UP, Role.DESTROY, Role.GROW, Role.USE)
_NOT_LOOKING: Final = (Role.GROW, Role.DESTROY, Role.FREE, Role.ALLOCATE)


def results_of(machine: Machine, callees: Callees[Summary], call: Call) -> list[Result]:
    site, callee = Site(machine, callees, call), call.callee
    if machine.state.stores and (callee is None or not is_standard(callee.symbol)):
        machine.look_at_globals()
    if callee is None or call.through is not None:
        return _dynamic(site, callee)
    model = model_of(site.db, callee)
    role = model.role
    if role is Role.PANIC:
        return []
    if role is Role.FREE:
        return allocations.free(site, model)
    if not site.given and not site.gives_pointers:
        return site.ends()
    if role not in _NOT_LOOKING:
        _note_looks(site)
    if role is Role.ALLOCATE:
        return allocations.allocate(site, model, callee.symbol.name)
    if role is Role.REALLOCATE:
        return allocations.reallocate(site, model)
    if role is Role.OPEN:
        return allocations.open_file(site, model)
    if role is Role.CONSTRUCT and site.gives_pointers:
        return allocations.construct(site, model)
    if role is Role.TEMP_ALLOCATOR:
        return site.ends({(): to(machine.pool)})
    if role is Role.READ or role is Role.BORROW or role is Role.FOREIGN:
        return _without_source(site, role)
    if role in _OF_OWNERS and call.arguments and call.arguments[0].position == 0:
        return call_method(site, callee, model)
    return _by_source(site, callee, model)


def _note_looks(site: Site) -> None:
    """A callee that is given the holder of a stored view may be what the view was stored for."""
    stores = site.machine.state.stores
    if stores:
        passed = {each.region.key for _, value in site.given for each in all_refs(value) if each.region.kind == INPUT}
        for region in [region for region, store in stores.items() if store.holder.key in passed]:
            del stores[region]


def _dynamic(site: Site, callee: Instance | None) -> list[Result]:
    """Through an interface or a function pointer. The library's own callbacks keep to its conventions."""
    machine, through = site.machine, site.call.through
    is_conventional = is_standard(machine.graph.body.instance.symbol)
    if through is not None and is_allocator(through.type):
        is_conventional = False
    elif through is not None and is_stream(through.type) and callee is not None and callee.symbol.name not in _CLOSING:
        is_conventional = True
        stream(machine, machine.load(through)[()])
    elif through is not None:
        machine.escape(machine.load(through)[()])
    _note_looks(site)
    if is_conventional:
        site.give_to_library()
    else:
        site.give_away()
    return site.ends()


def _without_source(site: Site, role: Role) -> list[Result]:
    machine = site.machine
    for argument, value in site.given:
        type_ = argument.operand.type
        site.look_at(argument, value)
        if role is Role.BORROW:
            machine.use(value[()], argument.origin)
            machine.disturb(all_refs(value))
        elif role is Role.READ:
            is_printed_to = not argument.position and isinstance(type_, Pointer) and destructor_of(site.db, type_.inner)
            if is_printed_to or is_stream(argument.parameter.type if argument.parameter else type_):
                stream(machine, value[()])
        elif not is_plain_data(site.db, type_) or (site.gives_pointers and not is_text(type_)):
            # What C returns may be built round the buffer that it was given.
            machine.escape(all_refs(value))
    return site.ends()


def _by_source(site: Site, callee: Instance, model: Model) -> list[Result]:
    is_library = is_standard(callee.symbol)
    if is_library and callee.symbol.module == "std::io" and not callee.symbol.receiver:
        site.lend_streams()
    texts = [each.position for each, _ in site.given if is_plain_data(site.db, each.operand.type)]
    takes_no_text_over = is_library and model.allocator < 0 and not model.owner
    only_reads = takes_no_text_over and not site.gives_pointers and len(texts) == len(site.given)
    is_matched = all(each.position >= 0 for each in site.call.arguments)
    is_wanted = is_matched and not only_reads and not model.owner and (is_library or _could_matter(site, callee))
    summary = site.callees.of(callee) if is_wanted else None
    if summary is not None:
        # The library may keep a view of text, but then in a place that the summary shows.
        is_borrowed = takes_no_text_over and all(_is_self_contained(each) for each in summary.outcomes)
        return _applied(site, summary, texts if is_borrowed else [])
    if is_library and not model.owner and not callee.symbol.name.startswith(_CLOSING):
        site.give_to_library()
    else:
        site.give_away()
    return site.ends()


def _could_matter(site: Site, callee: Instance) -> bool:
    """What becomes of its own inputs matters to a function's callers. For itself, only that they are freed does."""
    state = site.machine.state
    if site.machine.is_for_callers or any(life.phase >= FREED for life in state.lives.values()):
        return True
    passed = {
        each.kind for each in state.reachable([each.region for _, value in site.given for each in all_refs(value)])
    }
    if FRESH in passed or (VARIABLE in passed and may_pass_on(callee.symbol, site.gives_pointers)):
        return True
    return may_manage_memory(site.db, callee.symbol, site.type, site.callees.bodies)


def _applied(site: Site, summary: Summary, borrowed: list[int]) -> list[Result]:
    machine = site.machine
    for argument, value in site.given:
        if argument.is_shared:
            site.look_at(argument, value)
    application, found = Application(machine, site.call, site.values), []
    application.apply_effects(summary, borrowed)
    before = machine.state
    for outcome in summary.outcomes:
        if site.call.fault is not None or not outcome.is_fault:
            machine.state = before if outcome is summary.outcomes[-1] else before.copy()
            value = application.apply_outcome(outcome)
            found.append(Result(machine.state, value, outcome.is_fault, outcome.truth))
    return found


def _is_self_contained(outcome: Outcome) -> bool:
    """Whether its result is new memory, and it leaves nothing else behind."""
    result = only(outcome.cells.get(RESULT, UNKNOWN_VALUE)[()])
    is_new = outcome.is_fault or (result is not None and result.region.kind == FRESH)
    return is_new and not any(each.kind == INPUT for each in outcome.cells)
