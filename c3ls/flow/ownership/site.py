"""One call on one path: its arguments, and what conventions say becomes of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final, NamedTuple

from c3ls.flow.graph import Argument, Call
from c3ls.flow.ownership.kinds import (
    destructor_of,
    has_pointers,
    is_allocator,
    is_plain_data,
    is_stream,
    is_text,
)
from c3ls.flow.ownership.library import STREAM_OWNERS, Model
from c3ls.flow.ownership.machine import Machine
from c3ls.flow.ownership.owners import lend, stream
from c3ls.flow.ownership.state import State
from c3ls.flow.ownership.summary import Summary
from c3ls.flow.ownership.values import (
    FRESH,
    INPUT,
    LITERAL,
    SOME_REGION,
    THE_C_HEAP,
    UNKNOWN_VALUE,
    Contents,
    Region,
    all_refs,
)
from c3ls.flow.summaries import Callees
from c3ls.semantics.model.types import ANY, VOID, Named, Pointer, Slice, Type
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import dereferenced


class Result(NamedTuple):
    """One way in which a call can end."""

    state: State
    value: Contents
    is_fault: bool = False
    truth: bool | None = None


class Site:
    def __init__(self, machine: Machine, callees: Callees[Summary], call: Call) -> None:
        self.machine: Final = machine
        self.callees: Final = callees
        self.call: Final = call
        self.db: Final = machine.db
        self.values: Final = [machine.load(each.operand) for each in call.arguments]
        # The arguments that refer to anything that is tracked.
        self.given: Final = [each for each in zip(call.arguments, self.values, strict=True) if _is_tracked(each[1])]
        self.type: Final = call.target.type if call.target is not None else VOID
        self.gives_pointers: Final = has_pointers(self.db, self.type)
        self._on_fault: State | None = None

    def fail_here(self) -> None:
        """If the call fails, it has done no more than this."""
        self._on_fault = self.machine.state.copy() if self.call.fault is not None else None

    def ends(self, value: Contents = UNKNOWN_VALUE) -> list[Result]:
        found = [Result(self.machine.state, value)]
        if self.call.fault is not None:
            found.append(Result(self._on_fault or self.machine.state.copy(), UNKNOWN_VALUE, True))
        return found

    def allocator(self, model: Model) -> Region:
        machine = self.machine
        if model.allocator < 0:
            return THE_C_HEAP if model.is_from_c else machine.pool if model.is_temp else machine.state.heap
        for argument, value in zip(self.call.arguments, self.values, strict=True):
            if argument.position == model.allocator:
                # A local arena has memory of its own from now on.
                stream(machine, frozenset([each for each in value[()] if each.region.kind != INPUT]))
                return machine.allocator_in(value[()])
        return SOME_REGION

    def look_at(self, argument: Argument, value: Contents) -> None:
        """Text and slices are passed to be read. Another pointer may only be compared or printed."""
        db, type_ = self.db, argument.operand.type
        if isinstance(flattened(db, type_), Slice) or is_plain_data(db, type_) or destructor_of(db, type_):
            self.machine.use(value[()], argument.origin)

    def give_away(self) -> None:
        """To code that may do anything."""
        for argument, value in self.given:
            self.look_at(argument, value)
            if is_allocator(_wanted(argument)):
                stream(self.machine, value[()])
            else:
                self.machine.escape(all_refs(value))

    def give_to_library(self, skipped: Sequence[int] = (), keeps_streams: bool = False) -> None:
        """It keeps no text, nothing that it formats, and no owner that it is only shown."""
        machine = self.machine
        for argument, value in self.given:
            if argument.position in skipped:
                continue
            self.look_at(argument, value)
            wanted = _wanted(argument)
            if keeps_streams and is_stream(wanted):
                lend(machine, value[()])
            elif is_allocator(wanted) or is_stream(wanted):
                stream(machine, value[()])
            elif not self._is_only_read(argument, value):
                machine.escape(all_refs(value))
            elif isinstance(shown := dereferenced(argument.operand.type), Named) and shown.bindings:
                machine.share_elements(
                    machine.load_at(value[()])[()] if shown is not argument.operand.type else value[()]
                )

    def lend_streams(self) -> None:
        """The functions of `std::io` read and write a File or a ByteWriter, and keep neither."""
        for index, argument in enumerate(self.call.arguments):
            type_ = argument.operand.type
            if (
                isinstance(type_, Pointer)
                and isinstance(type_.inner, Named)
                and type_.inner.symbol.name in STREAM_OWNERS
            ):
                stream(self.machine, self.values[index][()])
                self.values[index] = UNKNOWN_VALUE
                self.given[:] = [each for each in self.given if each[0] is not argument]

    def _is_only_read(self, argument: Argument, value: Contents) -> bool:
        type_, parameter = argument.operand.type, argument.parameter
        if is_plain_data(self.db, type_) or is_text(type_):
            return True
        if parameter is None or parameter.is_variadic:
            return parameter is not None and parameter.type == ANY
        # An owner on the heap, such as an `Object*`, may be taken over.
        is_boxed = isinstance(type_, Pointer) and any(each.region.kind >= INPUT and not each.path for each in value[()])
        return parameter.node.type is not None and not is_boxed and bool(destructor_of(self.db, dereferenced(type_)))


def _wanted(argument: Argument) -> Type:
    parameter = argument.parameter
    return parameter.type if parameter is not None and parameter.type.is_known else argument.operand.type


def _is_tracked(value: Contents) -> bool:
    return any(LITERAL <= each.region.kind <= FRESH for refs in value.values() for each in refs)
