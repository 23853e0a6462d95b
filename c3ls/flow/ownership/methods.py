"""Calls of the methods of the library's owners."""

from __future__ import annotations

from c3ls.flow.ownership import library
from c3ls.flow.ownership.applying import Application
from c3ls.flow.ownership.kinds import (
    destructor_of,
    is_text,
)
from c3ls.flow.ownership.library import Model, Role
from c3ls.flow.ownership.owners import destroy, grow, use_owner
from c3ls.flow.ownership.site import Result, Site
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    EMPTY,
    GIVEN,
    HELD,
    INSIDE,
    NULL_VALUE,
    START,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Refs,
    all_refs,
    only,
    owner_like,
    shifted,
    to,
)
from c3ls.semantics.body import Instance
from c3ls.semantics.model.types import Pointer, Shape
from c3ls.semantics.queries.members import dereferenced


def receiver_of(site: Site) -> tuple[Refs, Refs]:
    """The pointer to an owner, if it is passed by one, and the owner."""
    first = site.values[0][()]
    if not isinstance(site.call.arguments[0].operand.type, Pointer):
        return frozenset(), first
    site.machine.use(first, site.call.origin)
    return first, site.machine.load_at(first)[()]


def call_method(site: Site, callee: Instance, model: Model) -> list[Result]:
    machine, call = site.machine, site.call
    pointer, held = receiver_of(site)
    if model.role is Role.DESTROY:
        destroy(machine, call, pointer, held, model.owner)
        return site.ends()
    if model.role is Role.SET_UP:
        return _set_up(site, pointer)
    if model.role is Role.INIT:
        return _init(site, model, pointer)
    takes_callback = any(each.operand.type.shape is Shape.FUNCTION for each in call.arguments)
    # A container only compares the elements that it does not keep.
    if model.role is Role.GROW or takes_callback or not callee.bindings:
        site.give_to_library((0, *model.kept))
    needs_contents = model.role is Role.USE and (model.gives_element or site.gives_pointers) and call.fault is None
    use_owner(machine, call, held, needs_contents or (model.owner == "File" and callee.symbol.name.startswith("read")))
    if model.gives_view and call.fault is None:
        return site.ends({(): shifted(held, (ANY_ELEMENT,), INSIDE)})
    if takes_callback or (site.gives_pointers and not model.gives_element and callee.bindings):
        machine.share_elements(held)
    if model.role is Role.GROW and pointer:
        grow(machine, call, pointer, None, model.owner)
        held = machine.load_at(pointer)[()]
    _keep(site, model, held)
    if not site.gives_pointers:
        return site.ends()
    return site.ends(machine.load_at(_elements(held)) if model.gives_element else _view(site, callee))


def _elements(refs: Refs) -> Refs:
    return shifted(refs, (ANY_ELEMENT,), START)


def _set_up(site: Site, pointer: Refs) -> list[Result]:
    """It keeps a view of any buffer, which matters if it outlives the function."""
    site.machine.disturb(pointer)
    site.give_to_library((0,), keeps_streams=True)
    if any(each.region.kind != VARIABLE for each in pointer):
        site.machine.escape(frozenset([each for value in site.values[1:] for each in all_refs(value)]))
    return site.ends(site.values[0] if isinstance(site.type, Pointer) else UNKNOWN_VALUE)


def _init(site: Site, model: Model, pointer: Refs) -> list[Result]:
    machine, call = site.machine, site.call
    site.give_to_library((0, model.allocator, *model.kept), keeps_streams=True)
    site.fail_here()
    destructor = destructor_of(site.db, dereferenced(call.arguments[0].operand.type))
    region = machine.allocate(call, None, site.allocator(model), NULL_VALUE, owner_like(destructor, model.owner))
    life = machine.state.lives[region]
    if life.phase == HELD and model.owner in library.MAY_STAY_EMPTY:
        machine.state.lives[region] = life._replace(phase=GIVEN)
    elif life.phase == HELD and model.owner in library.STARTS_EMPTY and not model.kept:
        machine.state.lives[region] = life._replace(phase=EMPTY)
    machine.store_at(pointer, {(): to(region)}, call.origin)
    machine.name_after(region, only(pointer))
    _keep(site, model, to(region))
    return site.ends(site.values[0] if isinstance(site.type, Pointer) else {(): to(region)})


def _keep(site: Site, model: Model, held: Refs) -> None:
    machine = site.machine
    for argument, given in site.given:
        if argument.position not in model.kept:
            continue
        site.look_at(argument, given)
        value = machine.load_at(_elements(given[()])) if argument.position in model.spread else given
        if argument.position != model.kept[0] or model.owner not in library.COPIES_TEXT_KEYS:
            machine.add_element(held, value, site.call.origin)
        elif not is_text(argument.operand.type):
            machine.escape(all_refs(value))


def _view(site: Site, callee: Instance) -> Contents:
    """What an owner's method returns: a view of it, or temporary memory."""
    summary = site.callees.of(callee)
    outcome = next((each for each in summary.outcomes if not each.is_fault), None) if summary else None
    if outcome is None:
        return UNKNOWN_VALUE
    value = Application(site.machine, site.call, site.values).result_of(outcome)
    # Here an owner has no fields, only elements.
    return {(): frozenset([each._replace(path=(ANY_ELEMENT,) if each.path else ()) for each in value[()]])}
