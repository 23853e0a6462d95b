"""What a call does to memory: by the library's model, by the callee's summary, or else anything."""

from __future__ import annotations

from typing import Final, NamedTuple

from c3ls.flow.graph import Argument, Call
from c3ls.flow.ownership import library
from c3ls.flow.ownership.applying import Application
from c3ls.flow.ownership.kinds import (
    destructor_of,
    has_pointers,
    is_allocator,
    is_plain_data,
    is_record,
    is_standard,
    is_stream,
)
from c3ls.flow.ownership.library import Model, Role, model_of
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.owners import destroy, grow, lend, stream, use_owner
from c3ls.flow.ownership.relevance import may_manage_memory, may_pass_on
from c3ls.flow.ownership.state import State
from c3ls.flow.ownership.summary import RESULT, Outcome, Summary
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    EMPTY,
    FREED,
    FRESH,
    GIVEN,
    HELD,
    INPUT,
    LITERAL,
    NULL,
    NULL_VALUE,
    PLAIN,
    SOME_REGION,
    START,
    THE_C_HEAP,
    THE_FILES,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Refs,
    Region,
    all_refs,
    only,
    owner_like,
    shifted,
    to,
)
from c3ls.flow.summaries import Callees
from c3ls.semantics.body import Instance
from c3ls.semantics.model.types import ANY, VOID, Named, Pointer, Shape, Slice
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import dereferenced

_CLOSING: Final = ("close", "destroy", "free", "release")


class Result(NamedTuple):
    """One way in which a call can end."""

    state: State
    value: Contents
    is_fault: bool = False
    truth: bool | None = None


class CallEffect:
    def __init__(self, machine: Machine, callees: Callees[Summary], call: Call) -> None:
        self.machine: Final = machine
        self.callees: Final = callees
        self.call: Final = call
        self.db: Final = machine.db
        self.values: Final = [machine.load(each.operand) for each in call.arguments]
        self.type: Final = call.target.type if call.target is not None else VOID
        self.gives_pointers: Final = has_pointers(self.db, self.type)

    def results(self) -> list[Result]:
        machine, call, callee = self.machine, self.call, self.call.callee
        if callee is not None and model_of(self.db, callee).role is Role.PANIC:
            return []
        is_idle = all(each is UNKNOWN_VALUE or _is_untracked(each) for each in self.values)
        if is_idle and not self.gives_pointers and call.through is None:
            return self._ends(UNKNOWN_VALUE)
        if callee is None or call.through is not None:
            return self._dynamic(callee)
        model = model_of(self.db, callee)
        self._note_looks(model)
        role = model.role
        if role is Role.ALLOCATE or role is Role.REALLOCATE or role is Role.OPEN:
            return self._allocating(callee, model)
        if role is Role.FREE:
            self._free(self._pointer(model), self._allocator(model))
        elif role is Role.TEMP_ALLOCATOR:
            return self._ends({(): to(machine.pool)})
        elif role is Role.READ or role is Role.BORROW or role is Role.FOREIGN:
            self._foreign(role)
        elif role is Role.CONSTRUCT and self.gives_pointers:
            return self._construct(model)
        elif model.owner and role is not Role.ORDINARY and role is not Role.CONSTRUCT:
            return self._method(callee, model)
        else:
            return self._summarized(callee)
        return self._ends(UNKNOWN_VALUE)

    def _ends(self, value: Contents, failed: State | None = None) -> list[Result]:
        found = [Result(self.machine.state, value)]
        if self.call.fault is not None:
            found.append(Result(failed or self.machine.state.copy(), UNKNOWN_VALUE, True))
        return found

    def _given(self) -> list[tuple[Argument, Contents]]:
        return [each for each in zip(self.call.arguments, self.values, strict=True) if not _is_untracked(each[1])]

    def _note_looks(self, model: Model) -> None:
        """A callee that is given the holder of a stored view may be what the view was stored for."""
        stores = self.machine.state.stores
        if stores and model.role is not Role.GROW and model.role is not Role.DESTROY:
            passed = {each.region.key for value in self.values for each in all_refs(value) if each.region.kind == INPUT}
            for region in [region for region, store in stores.items() if store.holder.key in passed]:
                if model.role is not Role.FREE and model.role is not Role.ALLOCATE:
                    del stores[region]

    def _look_at(self, argument: Argument, value: Contents) -> None:
        """Text and slices are passed to be read. A pointer may only be compared or printed."""
        type_ = argument.operand.type
        if (
            isinstance(flattened(self.db, type_), Slice)
            or is_plain_data(self.db, type_)
            or destructor_of(self.db, type_)
        ):
            self.machine.use(value[()], argument.origin)

    def _by_convention(self, is_library: bool, skipped: tuple[int, ...] = (), is_kept: bool = False) -> None:
        """The library keeps no text and nothing that it formats. With `is_kept`, a stream outlasts the call."""
        machine = self.machine
        for argument, value in self._given():
            if argument.position in skipped:
                continue
            wanted = argument.parameter.type if argument.parameter is not None else argument.operand.type
            wanted = wanted if wanted.is_known else argument.operand.type
            self._look_at(argument, value)
            if is_allocator(wanted):
                stream(machine, value[()])
            elif not is_library:
                machine.escape(all_refs(value))
            elif is_stream(wanted):
                (lend if is_kept else stream)(machine, value[()])
            elif not (
                is_plain_data(self.db, argument.operand.type) or _is_formatted(argument) or self._is_owner(argument)
            ):
                machine.escape(all_refs(value))

    def _is_owner(self, argument: Argument) -> bool:
        """An owner that the library is given by a typed parameter is read, as by `add_all`."""
        type_ = argument.operand.type
        is_typed = argument.parameter is not None and argument.parameter.node.type is not None
        is_text = str(type_) == "DString"
        return bool(destructor_of(self.db, dereferenced(type_))) and (
            is_text or (is_typed and not self._is_boxed(argument))
        )

    def _is_boxed(self, argument: Argument) -> bool:
        """Such as an `Object*`, which a call may take over."""
        refs = self.values[self.call.arguments.index(argument)][()]
        return isinstance(argument.operand.type, Pointer) and any(
            each.region.kind >= INPUT and not each.path for each in refs
        )

    def _dynamic(self, callee: Instance | None) -> list[Result]:
        """Through an interface or a function pointer."""
        machine, through = self.machine, self.call.through
        is_library = is_standard(machine.graph.body.instance.symbol)
        if through is not None:
            refs = machine.load(through)[()]
            is_library = is_library or is_stream(through.type)
            if callee is not None and is_stream(through.type) and callee.symbol.name not in _CLOSING:
                stream(machine, refs)
            elif not is_allocator(through.type):
                machine.escape(refs)
            else:
                is_library = False
        self._note_looks(Model(Role.ORDINARY))
        self._by_convention(is_library)
        return self._ends(UNKNOWN_VALUE)

    def _foreign(self, role: Role) -> None:
        machine = self.machine
        for argument, value in self._given():
            type_ = argument.operand.type
            self._look_at(argument, value)
            if role is Role.READ and not is_stream(argument.parameter.type if argument.parameter else type_):
                if isinstance(type_, Pointer) and not argument.position and destructor_of(self.db, type_.inner):
                    stream(machine, value[()])
            elif role is Role.READ:
                stream(machine, value[()])
            elif role is Role.BORROW:
                machine.use(value[()], argument.origin)
                machine.disturb(all_refs(value))
            elif not is_plain_data(self.db, type_) or (self.gives_pointers and str(type_) not in ("ZString", "String")):
                machine.escape(all_refs(value))

    def _allocator(self, model: Model) -> Region:
        machine = self.machine
        for argument, value in zip(self.call.arguments, self.values, strict=True):
            if argument.position == model.allocator >= 0:
                ref = only(value[()])
                stream(machine, value[()] if ref is not None and ref.region.kind != INPUT else NULL)
                return machine.allocator_in(value[()])
        if model.allocator >= 0:
            return SOME_REGION
        return THE_C_HEAP if model.is_from_c else machine.pool if model.is_temp else machine.state.heap

    def _pointer(self, model: Model) -> int:
        """The index of the argument that a `free` or a `realloc` takes."""
        return next((index for index, each in enumerate(self.call.arguments) if each.position != model.allocator), -1)

    def _free(self, index: int, allocator: Region) -> None:
        if index >= 0:
            self.machine.free_operand(self.call, self.call.arguments[index].operand, self.values[index][()], allocator)

    def _allocating(self, callee: Instance, model: Model) -> list[Result]:
        machine, call, name = self.machine, self.call, callee.symbol.name
        failed = machine.state.copy() if call.fault is not None else None
        if model.role is Role.OPEN:
            return self._ends(
                {(): to(machine.allocate(call, None, THE_FILES, UNKNOWN_VALUE, owner_like("close", "File")))}, failed
            )
        allocator, contents, is_owed = self._allocator(model), NULL_VALUE, True
        if model.role is Role.REALLOCATE:
            index = self._pointer(model)
            old = self.values[index][()]
            machine.disturb(old)
            ref, contents = only(old), UNKNOWN_VALUE
            is_owed = old == NULL or (
                ref is not None and (ref.region.kind == INPUT or machine.state.phase_of(ref.region) == HELD)
            )
            # C's `realloc` may fail, and leave the old block as it was.
            machine.escape(old) if model.is_from_c else machine.free(old, allocator, call.origin)
            is_owed = is_owed and not model.is_from_c
        else:
            for argument, value in zip(call.arguments, self.values, strict=True):
                if argument.position == model.allocator or not has_pointers(self.db, argument.operand.type):
                    continue
                if "slice" in name or "any" in name or model.is_from_c:
                    machine.use(value[()], argument.origin)
                    machine.disturb(value[()])
                    value = UNKNOWN_VALUE
                contents = value
        region = machine.allocate(call, None, allocator, contents)
        if not is_owed:
            machine.escape(to(region))
        return self._ends({(): to(region)}, failed)

    def _construct(self, model: Model) -> list[Result]:
        machine, call = self.machine, self.call
        allocator = self._allocator(model)
        if model.owner and self.values:
            use_owner(machine, call, self._receiver()[1], False)
        destructor = destructor_of(self.db, dereferenced(self.type))
        self._by_convention(True, (model.allocator, 0) if model.owner else (model.allocator,), bool(destructor))
        failed = machine.state.copy() if call.fault is not None else None
        made = dereferenced(self.type)
        name = made.symbol.name if isinstance(made, Named) else ""
        like = owner_like(destructor, name, isinstance(self.type, Pointer)) if destructor else PLAIN
        region = machine.allocate(call, None, allocator, UNKNOWN_VALUE, like)
        flat = flattened(self.db, self.type)
        if not destructor and (is_record(self.db, flat) or flat.shape is Shape.INTERFACE):
            # It may only have been told which allocator to use later.
            machine.escape(to(region))
        return self._ends({(): to(region)}, failed)

    def _receiver(self) -> tuple[Refs, Refs]:
        """The pointer to an owner, if it is passed by one, and the owner."""
        first = self.values[0][()]
        if not isinstance(self.call.arguments[0].operand.type, Pointer):
            return frozenset(), first
        self.machine.use(first, self.call.origin)
        return first, self.machine.load_at(first)[()]

    def _method(self, callee: Instance, model: Model) -> list[Result]:
        machine, call, role = self.machine, self.call, model.role
        if not call.arguments or call.arguments[0].position:
            return self._summarized(callee)
        pointer, held = self._receiver()
        if role is Role.DESTROY:
            destroy(machine, call, pointer, held, model.owner)
            return self._ends(UNKNOWN_VALUE)
        if role is Role.SET_UP:
            machine.disturb(pointer)
            # It keeps a view of any buffer, but never frees one.
            self._by_convention(True, (0,), True)
            for _, value in self._given()[1:] if any(each.region.kind != VARIABLE for each in pointer) else ():
                machine.escape(all_refs(value))
            return self._ends(self.values[0] if isinstance(self.type, Pointer) else UNKNOWN_VALUE)
        self._by_convention(True, (0, model.allocator, *self._generic_positions(callee, model)), role is Role.INIT)
        failed = machine.state.copy() if call.fault is not None and role is Role.INIT else None
        if role is Role.INIT:
            self._init(model, pointer)
        else:
            needs_contents = role is Role.USE and (model.gives_element or self.gives_pointers) and call.fault is None
            use_owner(machine, call, held, needs_contents)
        if role is Role.GROW and pointer:
            grow(machine, call, pointer, None, model.owner)
        held = machine.load_at(pointer)[()] if pointer else held
        self._keep(model, held)
        if role is Role.INIT:
            return self._ends(self.values[0] if isinstance(self.type, Pointer) else {(): held}, failed)
        if model.gives_element and self.gives_pointers:
            return self._ends(machine.load_at(shifted(held, (ANY_ELEMENT,), START)))
        return self._ends(self._view(callee) if self.gives_pointers else UNKNOWN_VALUE)

    def _generic_positions(self, callee: Instance, model: Model) -> tuple[int, ...]:
        """An element that is not kept is only compared."""
        return model.kept or (
            tuple(range(len(callee.signature.parameters)))
            if callee.bindings and model.role is Role.USE and not self._takes_callback()
            else ()
        )

    def _takes_callback(self) -> bool:
        return any(each.operand.type.shape is Shape.FUNCTION for each in self.call.arguments)

    def _init(self, model: Model, pointer: Refs) -> None:
        machine, call = self.machine, self.call
        destructor = destructor_of(self.db, dereferenced(call.arguments[0].operand.type))
        region = machine.allocate(call, None, self._allocator(model), NULL_VALUE, owner_like(destructor, model.owner))
        life = machine.state.lives[region]
        if life.phase == HELD and model.owner in library.MAY_STAY_EMPTY:
            machine.state.lives[region] = life._replace(phase=GIVEN)
        elif life.phase == HELD and model.owner in library.STARTS_EMPTY and not model.kept:
            machine.state.lives[region] = life._replace(phase=EMPTY)
        machine.store_at(pointer, {(): to(region)}, call.origin)
        machine.name_after(region, only(pointer))

    def _keep(self, model: Model, held: Refs) -> None:
        machine = self.machine
        for argument, value in self._given():
            if argument.position not in model.kept:
                continue
            self._look_at(argument, value)
            is_key = argument.position == model.kept[0] and model.owner in library.COPIES_TEXT_KEYS
            if is_key and str(argument.operand.type) in ("String", "DString"):
                continue
            if argument.position in model.spread:
                value = machine.load_at(shifted(value[()], (ANY_ELEMENT,), START))
            if is_key:
                machine.escape(all_refs(value))
            else:
                machine.store_at(shifted(held, (ANY_ELEMENT,), START), value, self.call.origin)

    def _view(self, callee: Instance) -> Contents:
        """What an owner's method returns: a view of it, or temporary memory."""
        summary = self.callees.of(callee)
        outcome = next((each for each in summary.outcomes if not each.is_fault), None) if summary else None
        if outcome is None:
            return UNKNOWN_VALUE
        value = Application(self.machine, self.call, self.values).result_of(outcome)
        # The owner has no such fields here; a view of it is all that is known.
        return {(): frozenset([each._replace(path=(ANY_ELEMENT,) if each.path else ()) for each in value[()]])}

    def _could_matter(self, callee: Instance) -> bool:
        """What becomes of its own inputs matters to a function's callers. For itself, only that they are freed does."""
        state = self.machine.state
        if self.machine.is_for_callers or any(life.phase >= FREED for life in state.lives.values()):
            return True
        passed = state.reachable([each.region for value in self.values for each in all_refs(value)])
        if any(each.kind == FRESH for each in passed):
            return True
        if any(each.kind == VARIABLE for each in passed) and may_pass_on(callee.symbol, self.gives_pointers):
            return True
        return may_manage_memory(self.db, callee.symbol, self.type, self.callees.bodies)

    def _summarized(self, callee: Instance) -> list[Result]:
        machine, is_library = self.machine, is_standard(callee.symbol)
        is_simple = is_library and not self.gives_pointers and model_of(self.db, callee).allocator < 0
        if is_simple and all(is_plain_data(self.db, each.operand.type) for each, _ in self._given()):
            self._by_convention(True)
            return self._ends(UNKNOWN_VALUE)
        is_matched = all(each.position >= 0 for each in self.call.arguments)
        summary = (
            self.callees.of(callee)
            if is_matched and (is_library or self._could_matter(callee)) and not model_of(self.db, callee).owner
            else None
        )
        if summary is None:
            self._by_convention(
                is_library and not model_of(self.db, callee).owner and not callee.symbol.name.startswith(_CLOSING)
            )
            return self._ends(UNKNOWN_VALUE)
        for argument, value in self._given():
            if argument.is_shared:
                self._look_at(argument, value)
        application, found = Application(machine, self.call, self.values), []
        # The library takes no text over. It may keep a view, but then in a place that the summary shows.
        is_told = is_library and all(_is_self_contained(each) for each in summary.outcomes)
        texts = [each.position for each, _ in self._given() if is_told and is_plain_data(self.db, each.operand.type)]
        application.apply_effects(summary, texts if model_of(self.db, callee).allocator < 0 else ())
        before = machine.state
        for outcome in summary.outcomes:
            if self.call.fault is not None or not outcome.is_fault:
                machine.state = before if outcome is summary.outcomes[-1] else before.copy()
                value = application.apply_outcome(outcome)
                found.append(Result(machine.state, value, outcome.is_fault, outcome.truth))
        return found


def _is_formatted(argument: Argument) -> bool:
    return argument.parameter is not None and argument.parameter.is_variadic and argument.parameter.type == ANY


def _is_self_contained(outcome: Outcome) -> bool:
    """Whether its result is new memory, and it leaves nothing else behind."""
    result = only(outcome.cells.get(RESULT, UNKNOWN_VALUE)[()])
    is_new = outcome.is_fault or (result is not None and result.region.kind == FRESH)
    return is_new and not any(each.kind == INPUT for each in outcome.cells)


def _is_untracked(value: Contents) -> bool:
    return all(each.region.kind < LITERAL or each.region.kind > FRESH for refs in value.values() for each in refs)
