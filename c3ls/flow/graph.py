"""A function as blocks of simple operations on places. It is data; `build/` makes it.

Optionals are spelt out. An optional variable has a second one that holds its fault, a call that can fail sets a
fault variable, and a `Branch` on such a variable takes the fault's path. Deferred code is copied to each exit.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.semantics.body import Instance, TypedBody
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import Type
from c3ls.semantics.model.values import Value


class Origin:
    """A span of an item. `caller` is the call of the macro whose text that is; None in the function's own text."""

    __slots__ = ("caller", "end", "item", "start")

    def __init__(self, item: Item, start: int, end: int, caller: Origin | None = None) -> None:
        self.item: Final = item
        self.start: Final = start
        self.end: Final = end
        self.caller: Final = caller

    @property
    def site(self) -> Origin:
        """The place in the function's own text that led here."""
        origin = self
        while origin.caller is not None:
            origin = origin.caller
        return origin


class Storage(Enum):
    PARAMETER = auto()
    LOCAL = auto()
    TEMPORARY = auto()  # an unnamed value; it lives until its statement ends
    STATIC = auto()  # a `static` or `tlocal` local
    GLOBAL = auto()


class Variable:
    __slots__ = ("fault", "fault_of", "index", "origin", "storage", "symbol", "type")

    def __init__(self, index: int, storage: Storage, type_: Type, symbol: Symbol | None, origin: Origin) -> None:
        self.index: Final = index
        self.storage: Final = storage
        self.type: Final = type_  # never an optional
        self.symbol: Final = symbol
        self.origin: Final = origin  # its `caller` is set for a macro's variable
        self.fault: Variable | None = None  # of an optional; zero while it holds a value
        self.fault_of: Variable | None = None


class StepKind(Enum):
    FIELD = auto()
    ELEMENT = auto()  # any one of an array's or a vector's own elements
    POINTEE = auto()  # what a pointer points to
    INDEXED = auto()  # any element behind a pointer or a slice


class Step:
    __slots__ = ("field", "index", "kind", "name", "type")

    def __init__(
        self, kind: StepKind, type_: Type, name: str = "", field: Symbol | None = None, index: Operand | None = None
    ) -> None:
        self.kind: Final = kind
        self.type: Final = type_  # of what it leads to
        self.name: Final = name
        self.field: Final = field  # None for a built-in one, such as `len` or `ptr`
        self.index: Final = index

    @property
    def is_indirect(self) -> bool:
        return self.kind is StepKind.POINTEE or self.kind is StepKind.INDEXED


class Operand:
    __slots__ = ("type",)

    type: Type


class Constant(Operand):
    """Known to the compiler: a literal, a constant, a type, or the address of a function or a lambda."""

    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value: Final = value
        self.type = value.plain


class Place(Operand):
    """As an operand, it is read when its operation runs."""

    __slots__ = ("origin", "owner", "steps", "variable")

    def __init__(
        self, variable: Variable, origin: Origin, steps: tuple[Step, ...] = (), owner: Place | None = None
    ) -> None:
        self.variable: Final = variable
        self.origin: Final = origin
        self.steps: Final = steps
        self.type = steps[-1].type if steps else variable.type
        # The place before its last step, as that was written.
        self.owner: Final[Place | None] = owner or (Place(variable, origin, steps[:-1]) if steps else None)

    def then(self, step: Step, origin: Origin) -> Place:
        return Place(self.variable, origin, (*self.steps, step), self)

    @property
    def is_indirect(self) -> bool:
        """Whether it lies outside its variable."""
        return any(each.is_indirect for each in self.steps)


class Operation:
    __slots__ = ("deferred_at", "origin", "target")

    def __init__(self, origin: Origin, target: Place | None) -> None:
        self.origin: Final = origin
        self.target: Final = target  # what it writes
        self.deferred_at: Origin | None = None  # in a copy of deferred code, the exit that runs it

    def operands(self) -> Sequence[Operand]:
        """What it reads. The pointers and indices on the way to any of its places are read too."""
        return ()


class Declare(Operation):
    """A variable begins, zeroed unless it is `@noinit` or is given a value next."""

    __slots__ = ()


class Release(Operation):
    """Variables end."""

    __slots__ = ("variables",)

    def __init__(self, origin: Origin, variables: Sequence[Variable]) -> None:
        super().__init__(origin, None)
        self.variables: Final = variables


class Assign(Operation):
    """A copy, converted to the target's type."""

    __slots__ = ("source",)

    def __init__(self, origin: Origin, target: Place, source: Operand) -> None:
        super().__init__(origin, target)
        self.source: Final = source

    def operands(self) -> Sequence[Operand]:
        return (self.source,)


class AddressOf(Operation):
    __slots__ = ("place",)

    def __init__(self, origin: Origin, target: Place, place: Place) -> None:
        super().__init__(origin, target)
        self.place: Final = place  # not read


class SliceOf(Operation):
    """A slice of the elements that `place` stands for; its last step is an `ELEMENT` or an `INDEXED`."""

    __slots__ = ("bounds", "is_from_start", "place")

    def __init__(
        self, origin: Origin, target: Place, place: Place, bounds: Sequence[Operand], is_from_start: bool | None
    ) -> None:
        super().__init__(origin, target)
        self.place: Final = place  # not read
        self.bounds: Final = bounds
        self.is_from_start: Final = is_from_start

    def operands(self) -> Sequence[Operand]:
        return self.bounds


class Compute(Operation):
    """A built-in operator; or `more`, by which a `foreach` asks whether its collection has another element."""

    __slots__ = ("inputs", "operator")

    def __init__(self, origin: Origin, target: Place, operator: str, inputs: Sequence[Operand]) -> None:
        super().__init__(origin, target)
        self.operator: Final = operator
        self.inputs: Final = inputs

    def operands(self) -> Sequence[Operand]:
        return self.inputs


class Argument:
    """`is_shared` says that the callee gets the place itself: an untyped vararg, or a splatted array."""

    __slots__ = ("is_default", "is_shared", "is_splat", "operand", "origin", "parameter", "position")

    def __init__(self, operand: Operand, origin: Origin, parameter: Parameter | None, position: int) -> None:
        self.operand = operand
        self.origin: Final = origin
        self.parameter: Final = parameter
        self.position: Final = position  # of its parameter; -1 if that is not known
        self.is_shared = False
        self.is_splat = False
        self.is_default = False


class Call(Operation):
    """Of a function, of a macro that works like one, or of one that `library.py` models."""

    __slots__ = ("arguments", "callee", "fault", "through")

    def __init__(
        self, origin: Origin, target: Place | None, callee: Instance | None, arguments: Sequence[Argument]
    ) -> None:
        super().__init__(origin, target)
        self.callee: Final = callee  # None for a function pointer; an interface's method has no body
        self.arguments: Final = arguments
        self.through: Operand | None = None  # the function pointer, or the value of the interface
        self.fault: Variable | None = None  # set by a call that can fail; a `Branch` on it follows

    def operands(self) -> Sequence[Operand]:
        found = [each.operand for each in self.arguments]
        return found if self.through is None else [self.through, *found]


class Enter(Call):
    """A modelled macro such as `@pool` begins its trailing body. The target is what it passes to the body."""

    __slots__ = ()


class Leave(Operation):
    __slots__ = ("entry",)

    def __init__(self, origin: Origin, entry: Enter) -> None:
        super().__init__(origin, None)
        self.entry: Final = entry


class Opaque(Operation):
    """Code that cannot be told. It may read, write and keep its inputs, and do all that an unknown callee may."""

    __slots__ = ("builtin", "inputs")

    def __init__(self, origin: Origin, target: Place | None, inputs: Sequence[Operand], builtin: str = "") -> None:
        super().__init__(origin, target)
        self.inputs: Final = inputs
        self.builtin: Final = builtin  # the name of a `$$` function, which gets its inputs by value

    def operands(self) -> Sequence[Operand]:
        return self.inputs


class Exit(Operation):
    """The last operation of a block."""

    __slots__ = ("targets",)

    def __init__(self, origin: Origin, targets: Sequence[Block] = ()) -> None:
        super().__init__(origin, None)
        self.targets: Final = targets


class Goto(Exit):
    """`keyword` is that of the jump as it is written, `!` too; "" where control only flows on."""

    __slots__ = ("aim", "keyword")

    def __init__(self, origin: Origin, target: Block, keyword: str = "", aim: Origin | None = None) -> None:
        super().__init__(origin, (target,))
        self.keyword: Final = keyword
        self.aim: Final = aim  # the statement that a `break`, `continue` or `nextcase` names


class Branch(Exit):
    """To the first target if the condition is not zero, and else to the second."""

    __slots__ = ("condition",)

    def __init__(self, origin: Origin, condition: Operand, then: Block, otherwise: Block) -> None:
        super().__init__(origin, (then, otherwise))
        self.condition: Final = condition

    def operands(self) -> Sequence[Operand]:
        return (self.condition,)


class Choice(Exit):
    """To any one target: the cases of a `switch`; or, with no subject, compile-time branches that are undecided."""

    __slots__ = ("cases", "subject")

    def __init__(
        self,
        origin: Origin,
        subject: Operand | None,
        targets: Sequence[Block],
        cases: Sequence[tuple[Value | None, Block]] = (),
    ) -> None:
        super().__init__(origin, targets)
        self.cases: Final = cases  # the first value of each; a `default` has none
        self.subject: Final = subject

    def operands(self) -> Sequence[Operand]:
        return () if self.subject is None else (self.subject,)


class Return(Exit):
    """All deferred code has run. The result, or the fault, is in the graph's `result` or in its `fault`."""

    __slots__ = ("is_end", "is_fault", "value")

    def __init__(self, origin: Origin, value: Place | None, is_fault: bool, is_end: bool = False) -> None:
        super().__init__(origin)
        self.value: Final = value
        self.is_fault: Final = is_fault
        self.is_end: Final = is_end  # control ran off the end of the body

    def operands(self) -> Sequence[Operand]:
        return () if self.value is None else (self.value,)


class Abort(Exit):
    """A panic, or a call that never returns. No deferred code runs."""

    __slots__ = ()


class Block:
    __slots__ = ("exit", "index", "is_reached", "operations", "predecessors")

    exit: Exit

    def __init__(self) -> None:
        self.index = -1
        self.operations: list[Operation] = []  # without the exit
        self.predecessors: list[Block] = []
        self.is_reached = False


class Graph:
    """Its blocks are those that control can reach, the entry first, each before its successors except in loops."""

    def __init__(self, body: TypedBody, result: Variable) -> None:
        self.body: Final = body
        self.result: Final = result
        self.blocks: list[Block] = []
        self.variables: list[Variable] = []
        self.parameters: list[Variable | None] = []  # by position; None for one that has no value at run time
        self.is_exact = True  # False with an undecided `$if`, `asm`, or code that could not be typed
        self.skips_code = False  # a `$if` or a named constant leaves out some of its own text

    @property
    def end_is_reachable(self) -> bool:
        return any(isinstance(each.exit, Return) and each.exit.is_end for each in self.blocks)
