"""What operations read, write and let escape, and the same for a callee. What is unknown may do anything.

Memory is all storage but the locals whose address is never taken. Input and output count as writing all of it.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from typing import Final, NamedTuple

from c3ls.flow import graph as ir
from c3ls.flow.summaries import Callees, Summaries
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import ANY, Shape, Unknown

_PURE_BUILTIN: Final = re.compile(
    r"abs|bitreverse|bswap|ceil|clz|copysign|cos|ctz|exp2?|expect\w*|floor|fma|fmuladd|fsh[lr]|log\d*|max|min|nearbyint"
    r"|popcount|pow(?:_int)?|reduce_\w+|reverse|rint|round(?:even)?|sat_\w+|select|sin|sqrt|swizzle2?|trunc|unreachable"
)
_NUMBERS: Final = frozenset({Shape.BOOL, Shape.INTEGER, Shape.FLOAT, Shape.ENUM})
# A summary that names more cells than this says `ALL_MEMORY` instead.
_MOST_CELLS: Final = 64


class Use(Enum):
    READ = auto()
    WRITE = auto()
    ADDRESS = auto()  # or cannot be told; anything may then read or write it, also later


class Cell(NamedTuple):
    """Some part of memory."""

    variable: Symbol | None = None  # the one that it lies in; None behind a pointer
    field: Symbol | None = None  # the field of a struct that it is, if that holds one number or one pointer
    shape: Shape = Shape.UNKNOWN

    def overlaps(self, other: Cell) -> bool:
        if self.variable is not None and other.variable is not None and self.variable != other.variable:
            return False
        if self.field is not None and other.field is not None and self.field.parent == other.field.parent:
            return self.field == other.field
        return not self._is_pointer_apart_from(other) and not other._is_pointer_apart_from(self)

    def _is_pointer_apart_from(self, other: Cell) -> bool:
        """A program is assumed not to reach a field that holds a pointer as a number."""
        return self.field is not None and self.shape is Shape.POINTER and other.shape in _NUMBERS


ALL_MEMORY: Final = Cell()


class Effects:
    def __init__(self) -> None:
        self.reads: set[Symbol] = set()  # locals and parameters, by their own names
        self.writes: set[Symbol] = set()
        self.declares: set[Symbol] = set()
        self.loads: set[Cell] = set()
        self.stores: set[Cell] = set()
        self.may_exit = False  # by a jump, a rethrow or a `!!`

    @staticmethod
    def unknown() -> Effects:
        effects = Effects()
        effects.add_anything()
        return effects

    def add_anything(self) -> None:
        self.loads.add(ALL_MEMORY)
        self.stores.add(ALL_MEMORY)

    @property
    def is_pure(self) -> bool:
        """Whether it makes no difference how often the code runs."""
        return not (self.writes or self.stores or self.may_exit)

    @property
    def pointer_fields(self) -> set[Symbol]:
        """The fields that it loads a pointer from."""
        return {each.field for each in self.loads if each.field is not None and each.shape is Shape.POINTER}

    def commutes_with(self, other: Effects, fixed: Collection[Symbol] = ()) -> bool:
        """Supposing that nothing changes the `fixed` fields through a pointer."""
        return not self._disturbs(other, fixed) and not other._disturbs(self, fixed)

    def _disturbs(self, other: Effects, fixed: Collection[Symbol]) -> bool:
        touched = other.loads | other.stores
        return (
            not (self.writes | self.declares).isdisjoint(other.reads | other.writes)
            or any(
                stored.overlaps(cell) and (cell.field not in fixed or stored.variable is not None)
                for stored in self.stores
                for cell in touched
            )
            or (self.may_exit and not other.is_pure)
        )


class CalleeEffects(NamedTuple):
    loads: frozenset[Cell]
    stores: frozenset[Cell]
    only_reads_varargs: bool


class Accesses:
    """The places that each operation of one graph uses."""

    def __init__(self, graph: ir.Graph, callees: Callees[CalleeEffects]) -> None:
        self._callees: Final = callees
        self.operations: Final = [each for block in graph.blocks for each in (*block.operations, block.exit)]
        # c3c passes a struct or an array on in place, where the graph has a copy of it.
        self._originals: Final[dict[ir.Variable, ir.Place]] = {}
        for operation in self.operations:
            if isinstance(operation, ir.Assign) and operation.target and _is_held(operation.source, operation):
                assert isinstance(operation.source, ir.Place)
                self._originals[operation.target.variable] = operation.source
        self.of: Final = {each: list(self._of(each)) for each in self.operations}
        self.escaped: Final = {
            place.variable.symbol
            for uses in self.of.values()
            for use, place in uses
            if use is Use.ADDRESS and place.variable.symbol is not None and not place.is_indirect
        } | {each.symbol for each in graph.variables if each.storage is ir.Storage.STATIC and each.symbol is not None}

    def _of(self, operation: ir.Operation) -> Iterator[tuple[Use, ir.Place]]:
        for use, place in self._named_by(operation):
            yield from with_the_way_there(use, place)
            if use is not Use.WRITE and (original := self._originals.get(place.variable)) is not None:
                yield use, original

    def _named_by(self, operation: ir.Operation) -> Iterator[tuple[Use, ir.Place]]:
        given: Iterable[ir.Operand] = ()
        if isinstance(operation, ir.AddressOf | ir.SliceOf):
            given = [operation.place]
        elif isinstance(operation, ir.Call):
            given = [each.operand for each in operation.arguments if each.is_shared]
            given = [] if given and self.only_reads_varargs(operation) else given
        elif isinstance(operation, ir.Opaque) and not operation.builtin:
            given = operation.inputs
        yield from ((Use.ADDRESS, each) for each in given if isinstance(each, ir.Place))
        yield from ((Use.READ, each) for each in operation.operands() if isinstance(each, ir.Place))
        if operation.target is not None:
            yield Use.WRITE, operation.target

    def only_reads_varargs(self, call: ir.Call) -> bool:
        """Formatting, and so whatever a library does with untyped varargs, is assumed to leave them as they are."""
        if call.callee is None:
            return False
        symbol, is_untyped = call.callee.symbol, any(e.is_variadic and e.type == ANY for e in _parameters(call))
        if is_untyped and (symbol.file.is_library or symbol.flags & Flag.FORMAT):
            return True
        summary = self._summary(call)
        return summary is not None and summary.only_reads_varargs

    def _summary(self, call: ir.Call) -> CalleeEffects | None:
        if call.callee is None or call.through is not None or isinstance(call, ir.Enter):
            return None
        symbol = call.callee.symbol
        is_one_of_several = (symbol.flags | symbol.section.flags) & (Flag.CONDITIONAL | Flag.WEAK)
        return None if is_one_of_several else self._callees.of(call.callee)

    def add(self, effects: Effects, operation: ir.Operation) -> None:
        if isinstance(operation, ir.Declare):
            symbol = operation.target and operation.target.variable.symbol
            effects.declares.update([symbol] if symbol else [])
            return
        for use, place in self.of[operation]:
            self.add_use(effects, use, place)
        if isinstance(operation, ir.Call):
            if ALL_MEMORY in effects.stores:
                return
            if (summary := self._summary(operation)) is None:
                effects.add_anything()
            else:
                effects.loads |= summary.loads
                effects.stores |= summary.stores
        elif isinstance(operation, ir.Leave) or (
            isinstance(operation, ir.Opaque) and not _PURE_BUILTIN.fullmatch(operation.builtin)
        ):
            effects.add_anything()

    def add_use(self, effects: Effects, use: Use, place: ir.Place) -> None:
        symbol = place.variable.symbol
        if (symbol is not None and symbol.name[:1] == "#") or _may_be_overloaded(place):
            effects.add_anything()
        if use is Use.ADDRESS:
            return
        cells, names = (effects.stores, effects.writes) if use is Use.WRITE else (effects.loads, effects.reads)
        if place.is_indirect or is_untyped_part(place):
            cells.add(_cell(None, place))
        elif symbol is not None and (place.variable.storage is ir.Storage.GLOBAL or symbol in self.escaped):
            cells.add(_cell(symbol, place))
        if symbol is not None and not place.is_indirect and is_own(place.variable):
            names.add(symbol)


def with_the_way_there(use: Use, place: ir.Place) -> Iterator[tuple[Use, ir.Place]]:
    """The use, and the reads of the pointers and indices that lead to its place."""
    yield use, place
    while place.owner is not None:
        step, place = place.steps[-1], place.owner
        if isinstance(step.index, ir.Place):
            yield from with_the_way_there(Use.READ, step.index)
        if step.is_indirect:
            yield Use.READ, place
        if isinstance(place.type, Unknown):
            yield Use.ADDRESS, place


def is_own(variable: ir.Variable) -> bool:
    """Whether the function's own text declares it."""
    return variable.origin.caller is None and variable.storage is not ir.Storage.GLOBAL


def _parameters(call: ir.Call) -> list[Parameter]:
    return [each.parameter for each in call.arguments if each.parameter is not None]


def _is_held(source: ir.Operand, copy: ir.Assign) -> bool:
    is_large = source.type.shape in (Shape.STRUCT, Shape.UNION, Shape.ARRAY)
    is_unnamed = copy.target is not None and copy.target.variable.storage is ir.Storage.TEMPORARY
    return is_large and is_unnamed and isinstance(source, ir.Place) and source.origin is copy.origin


def is_untyped_part(place: ir.Place) -> bool:
    """A member of something untyped may lie behind a pointer."""
    return place.owner is not None and (isinstance(place.owner.type, Unknown) or is_untyped_part(place.owner))


def _may_be_overloaded(place: ir.Place) -> bool:
    owner = place.owner
    return owner is not None and (
        (isinstance(owner.type, Unknown) and place.steps[-1].index is not None) or _may_be_overloaded(owner)
    )


def _cell(variable: Symbol | None, place: ir.Place) -> Cell:
    field, shape = place.steps[-1].field if place.steps else None, place.type.shape
    owner = field.parent if field is not None else None
    if owner is not None and owner.kind is not Kind.STRUCT:
        return Cell(variable)
    return Cell(variable, field if shape is Shape.POINTER or shape in _NUMBERS else None, shape)


def _summarize(graph: ir.Graph, callees: Callees[CalleeEffects]) -> CalleeEffects | None:
    function = graph.body.instance.symbol
    is_configured = graph.skips_code and function.kind is Kind.FUNCTION and not function.file.is_library
    if is_configured or not graph.body.is_sound:
        return None
    accesses, effects = Accesses(graph, callees), Effects()
    for operation in accesses.operations:
        accesses.add(effects, operation)
    frame = {each.symbol for each in graph.variables if each.storage in (ir.Storage.LOCAL, ir.Storage.PARAMETER)}

    def outside(cells: set[Cell]) -> frozenset[Cell]:
        kept = frozenset([each for each in cells if each.variable is None or each.variable not in frame])
        return frozenset([ALL_MEMORY]) if ALL_MEMORY in kept or len(kept) > _MOST_CELLS else kept

    return CalleeEffects(outside(effects.loads), outside(effects.stores), _only_reads_varargs(graph, accesses))


def _only_reads_varargs(graph: ir.Graph, accesses: Accesses) -> bool:
    """Whether their slice is only indexed, measured, copied to a temporary, or passed on to such a callee."""
    pairs = zip(graph.body.instance.signature.parameters, graph.parameters, strict=False)
    slices = {variable for parameter, variable in pairs if parameter.is_variadic}
    for operation in accesses.operations if slices else ():
        used = [(use, place) for use, place in accesses.of[operation] if place.variable in slices]
        whole = [each for each in operation.operands() if _is_whole(each, slices)]
        target = operation.target
        if (whole and isinstance(operation, ir.Assign)) or (used and isinstance(operation, ir.SliceOf)):
            if target is None or target.steps or target.variable.storage is not ir.Storage.TEMPORARY:
                return False
            slices.add(target.variable)
        elif any(use is not Use.READ or (place.steps and place.type.shape not in _NUMBERS) for use, place in used):
            return False
        elif whole and not isinstance(operation, ir.Compute):
            if not isinstance(operation, ir.Call) or not accesses.only_reads_varargs(operation):
                return False
            if any(each.operand in whole and not each.is_splat for each in operation.arguments):
                return False
    return True


def _is_whole(operand: ir.Operand, slices: set[ir.Variable | None]) -> bool:
    return isinstance(operand, ir.Place) and operand.variable in slices and not operand.steps


CALLEE_EFFECTS: Final = Summaries(_summarize, depth=4, longest=4000)
