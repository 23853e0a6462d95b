"""Calls of the library that allocate or free."""

from __future__ import annotations

from c3ls.flow.ownership.kinds import (
    destructor_of,
    has_pointers,
    is_record,
)
from c3ls.flow.ownership.library import Model
from c3ls.flow.ownership.methods import receiver_of
from c3ls.flow.ownership.owners import use_owner
from c3ls.flow.ownership.site import Result, Site
from c3ls.flow.ownership.values import (
    HELD,
    INPUT,
    NULL,
    NULL_VALUE,
    PLAIN,
    THE_FILES,
    UNKNOWN_VALUE,
    only,
    owner_like,
    to,
)
from c3ls.semantics.model.types import Named, Pointer, Shape
from c3ls.semantics.queries.members import dereferenced


def allocate(site: Site, model: Model, name: str) -> list[Result]:
    """Of what a `new` or a `clone` is given, the new memory holds a copy."""
    machine, contents = site.machine, NULL_VALUE
    site.fail_here()
    for argument, value in zip(site.call.arguments, site.values, strict=True):
        if argument.position == model.allocator or not has_pointers(site.db, argument.operand.type):
            continue
        contents = value
        if "slice" in name or "any" in name or model.is_from_c:
            machine.use(value[()], argument.origin)
            machine.disturb(value[()])
            contents = UNKNOWN_VALUE
    return site.ends({(): to(machine.allocate(site.call, None, site.allocator(model), contents))})


def reallocate(site: Site, model: Model) -> list[Result]:
    machine, allocator, index = site.machine, site.allocator(model), _pointer_index(site, model)
    if index is None:
        return site.ends()
    site.fail_here()
    old = site.values[index][()]
    ref = only(old)
    is_owed = old == NULL or (
        ref is not None and (ref.region.kind == INPUT or machine.state.phase_of(ref.region) == HELD)
    )
    machine.disturb(old)
    if model.is_from_c:
        machine.escape(old)  # it may fail, and leave the old block as it was
    else:
        machine.free(old, allocator, site.call.origin)
    new = to(machine.allocate(site.call, None, allocator, UNKNOWN_VALUE))
    if model.is_from_c or not is_owed:
        machine.escape(new)
    return site.ends({(): new})


def free(site: Site, model: Model) -> list[Result]:
    if (index := _pointer_index(site, model)) is not None:
        operand = site.call.arguments[index].operand
        site.machine.free_operand(site.call, operand, site.values[index][()], site.allocator(model))
    return site.ends()


def _pointer_index(site: Site, model: Model) -> int | None:
    return next((index for index, each in enumerate(site.call.arguments) if each.position != model.allocator), None)


def open_file(site: Site, model: Model) -> list[Result]:
    site.fail_here()
    return site.ends(
        {
            (): to(
                site.machine.allocate(
                    site.call, None, THE_FILES, UNKNOWN_VALUE, PLAIN if model.is_from_c else owner_like("close", "File")
                )
            )
        }
    )


def construct(site: Site, model: Model) -> list[Result]:
    machine, made, allocator = site.machine, dereferenced(site.type), site.allocator(model)
    destructor = destructor_of(site.db, made)
    if model.owner and site.values:
        held = receiver_of(site)[1]
        use_owner(machine, site.call, held, False)
        if site.call.callee is not None and site.call.callee.bindings:
            machine.share_elements(held)
    site.give_to_library((model.allocator, 0) if model.owner else (model.allocator,), bool(destructor))
    site.fail_here()
    like = (
        owner_like(destructor, made.symbol.name, isinstance(site.type, Pointer))
        if destructor and isinstance(made, Named)
        else PLAIN
    )
    new = to(machine.allocate(site.call, None, allocator, UNKNOWN_VALUE, like))
    if not destructor and (is_record(site.db, site.type) or site.type.shape is Shape.INTERFACE):
        # It may only have been told which allocator to use later.
        machine.escape(new)
    return site.ends({(): new})
