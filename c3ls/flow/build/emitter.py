"""The state of one build: the block in hand, the scopes that exits unwind, and whose text is being read."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Final

from c3ls.flow.graph import (
    Abort,
    Assign,
    Block,
    Branch,
    Constant,
    Declare,
    Enter,
    Exit,
    Goto,
    Graph,
    Leave,
    Opaque,
    Operand,
    Operation,
    Origin,
    Place,
    Release,
    Return,
    Storage,
    Variable,
)
from c3ls.index.source import Item, Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import TracedStatement, TypedBody
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import FAULT, UNKNOWN, Optional, Type, unwrap
from c3ls.semantics.model.values import CONSTANT, NOTHING, Value

NO_FAULT: Final = Constant(Value(FAULT, CONSTANT, 0))
UNKNOWN_CONSTANT: Final = Constant(NOTHING)
_OPERATION_BUDGET: Final = 150_000


class TooLarge(Exception):
    pass


class Frame:
    """The function, or one expansion of a macro in it."""

    def __init__(self, item: Item, caller: Origin | None, depth: int) -> None:
        self.item: Final = item
        self.caller: Final = caller
        self.depth: Final = depth
        self.parameters: dict[str, Variable] = {}
        self.locals: dict[int, Variable] = {}  # by the start of the name
        self.lazy: dict[int, Suspended] = {}  # by the checker's index of lazy arguments
        self.lazy_names: dict[str, int] = {}
        self.first_vararg = 0
        self.body: Suspended | None = None  # the call that has the trailing body


class Landing:
    """Where a fault goes. The block is made when the first fault needs it."""

    __slots__ = ("block", "fault")

    def __init__(self, fault: Variable | None = None) -> None:
        self.block: Block | None = None
        self.fault = fault


class Target:
    """A statement that jumps may name. `depth` counts the cleanups that lie outside it."""

    def __init__(self, origin: Origin, form: str, label: str, depth: int, after: Block, outer: Target | None) -> None:
        self.origin: Final = origin
        self.form: Final = form
        self.label: Final = label
        self.depth: Final = depth
        self.after: Final = after
        self.outer: Final = outer
        self.again: Block | None = None  # for `continue`, or for a plain `nextcase`
        self.cases: list[tuple[Value | None, Block]] = []  # a `default` has no value


class Home:
    """Where `return` goes. The function's own has no blocks."""

    def __init__(self, result: Variable, depth: int, after: Block | None, landing: Landing | None) -> None:
        self.result: Final = result
        self.depth: Final = depth
        self.after: Final = after
        self.landing: Final = landing


class Context:
    """What the names and the jumps of some text mean."""

    __slots__ = ("frame", "home", "target", "trace")

    def __init__(self, frame: Frame, trace: TracedStatement, home: Home, target: Target | None) -> None:
        self.frame: Final = frame
        self.trace: Final = trace
        self.home: Final = home
        self.target: Final = target


class Suspended:
    """Code that runs later, where it means what it meant: a lazy argument, a trailing body, a `defer`."""

    __slots__ = ("context", "node")

    def __init__(self, node: ast.Node, context: Context) -> None:
        self.node: Final = node
        self.context: Final = context


class Emitter(ABC):
    def __init__(self, db: Database, body: TypedBody, result: Type) -> None:
        self.db: Final = db
        item, function = body.instance.symbol.item, body.function
        origin = Origin(item, function.start, function.end)
        self.graph: Final = Graph(body, Variable(0, Storage.TEMPORARY, unwrap(result), None, origin))
        self.graph.variables.append(self.graph.result)
        self.context = Context(Frame(item, None, 0), body.root, Home(self.graph.result, 0, None, None), None)
        self.entry: Final = Block()
        self.entry.is_reached = True
        self.block = self.entry
        self.landing = Landing()
        # What leaving the open scopes takes, outermost first.
        self.cleanups: list[Variable | Suspended | Enter] = []
        self.deferred_at: Origin | None = None
        self.emitted = 0
        self._globals: dict[Symbol, Variable] = {}

    @abstractmethod
    def statement(self, trace: TracedStatement) -> None: ...

    @abstractmethod
    def deferred(self, node: ast.Defer, fault: Place | None) -> None: ...

    def at(self, node: ast.Node) -> Origin:
        frame = self.context.frame
        return Origin(frame.item, node.start, node.end, frame.caller)

    def closing(self, node: ast.Node) -> Origin:
        frame = self.context.frame
        return Origin(frame.item, node.end - 1, node.end, frame.caller)

    def value_of(self, node: ast.Expr) -> Value:
        return self.context.trace.values.get((node.start, node.end), NOTHING)

    def variable(self, storage: Storage, type_: Type, symbol: Symbol | None, origin: Origin) -> Variable:
        made = Variable(len(self.graph.variables), storage, unwrap(type_), symbol, origin)
        self.graph.variables.append(made)
        if isinstance(type_, Optional):
            made.fault = self.variable(storage, FAULT, symbol, origin)
            made.fault.fault_of = made
        return made

    def global_variable(self, symbol: Symbol, type_: Type) -> Variable:
        if symbol not in self._globals:
            origin = Origin(symbol.item, symbol.start, symbol.start + len(symbol.name))
            self._globals[symbol] = self.variable(Storage.GLOBAL, type_, symbol, origin)
        return self._globals[symbol]

    def temporary(self, type_: Type, origin: Origin) -> Place:
        return Place(self.variable(Storage.TEMPORARY, unwrap(type_), None, origin), origin)

    def declare(self, name: ast.Name, storage: Storage = Storage.LOCAL) -> Place:
        """The variable whose name that is, as the checker typed it."""
        symbol, type_ = self.context.trace.names.get(name.start) or (None, UNKNOWN)
        place = Place(self.variable(storage, type_, symbol, self.at(name)), self.at(name))
        self.context.frame.locals[name.start] = place.variable
        if storage is Storage.LOCAL:
            self.begin(place)
        return place

    def begin(self, place: Place) -> None:
        self.emit(Declare(place.origin, place))
        self.cleanups.append(place.variable)

    def emit(self, operation: Operation) -> None:
        self.emitted += 1
        if self.emitted > _OPERATION_BUDGET:
            raise TooLarge
        operation.deferred_at = self.deferred_at
        self.block.operations.append(operation)

    def opaque(self, origin: Origin, type_: Type, inputs: Sequence[Operand]) -> Place:
        self.graph.is_exact = False
        result = self.temporary(type_, origin)
        self.emit(Opaque(origin, result, inputs))
        return result

    def in_scope(self, origin: Origin) -> list[Place]:
        """All that code which cannot be told might name."""
        frame = self.context.frame
        named = [each for each in self.cleanups if isinstance(each, Variable) and each.symbol is not None]
        return [Place(each, origin) for each in dict.fromkeys([*frame.parameters.values(), *named])]

    def finish(self, exit_: Exit, following: Block | None = None) -> None:
        """Ends the block in hand, and takes up `following`, or else one that nothing reaches."""
        exit_.deferred_at = self.deferred_at
        self.block.exit = exit_
        if self.block.is_reached:
            for each in exit_.targets:
                each.is_reached = True
        self.block = following or Block()

    def goto(self, origin: Origin, target: Block, following: Block | None = None) -> None:
        self.finish(Goto(origin, target), following)

    def join(self, origin: Origin, target: Block) -> None:
        self.finish(Goto(origin, target), target)

    def abort(self, origin: Origin) -> None:
        self.finish(Abort(origin))

    def unwind(self, depth: int, origin: Origin, fault: Place | None = None) -> None:
        """Emits what leaves the scopes from `depth` on, which stay open for other paths."""
        if not self.block.is_reached:
            return
        whole, ending = self.cleanups, list[Variable]()
        context, deferred_at = self.context, self.deferred_at
        for index in range(len(whole) - 1, depth - 1, -1):
            cleanup = whole[index]
            if isinstance(cleanup, Variable):
                ending.append(cleanup)
                continue
            if ending:
                self.emit(Release(origin, ending))
                ending = []
            if isinstance(cleanup, Enter):
                self.emit(Leave(origin, cleanup))
            elif isinstance(cleanup.node, ast.Defer) and cleanup.node.when != ("try" if fault else "catch"):
                self.cleanups, self.context, self.deferred_at = whole[:index], cleanup.context, deferred_at or origin
                self.deferred(cleanup.node, fault)
                self.cleanups, self.context, self.deferred_at = whole, context, deferred_at
        if ending:
            self.emit(Release(origin, ending))

    def close(self, depth: int, origin: Origin) -> None:
        if len(self.cleanups) > depth:
            self.unwind(depth, origin)
            del self.cleanups[depth:]

    def fail(self, origin: Origin, fault: Operand) -> None:
        """The expression in hand gives this fault."""
        landing = self.landing
        if landing.fault is None:
            landing.fault = self.variable(Storage.TEMPORARY, FAULT, None, origin)
        if landing.block is None:
            landing.block = Block()
        self.emit(Assign(origin, Place(landing.fault, origin), fault))
        self.goto(origin, landing.block)

    def check(self, origin: Origin, fault: Variable) -> None:
        failed, passed = Block(), Block()
        self.finish(Branch(origin, Place(fault, origin), failed, passed), failed)
        self.fail(origin, Place(fault, origin))
        self.block = passed

    def catching(self, work: Callable[[], Operand], landing: Landing) -> Operand:
        """Builds an expression whose faults go to `landing`."""
        outer, self.landing = self.landing, landing
        result = work()
        self.landing = outer
        return result

    def land(self, landing: Landing, origin: Origin, handle: Callable[[Place], None]) -> None:
        """Builds the path of the faults that came to `landing`. If it goes on, it rejoins the path in hand."""
        if landing.block is None or landing.fault is None:
            return
        passed, self.block = self.block, landing.block
        handle(Place(landing.fault, origin))
        failed, self.block = self.block, passed
        if failed.is_reached:
            after = Block()
            self.goto(origin, after, failed)
            self.join(origin, after)

    def leave(self, origin: Origin, keyword: str, fault: Place | None = None) -> None:
        """Returns from the function or the macro whose text is in hand. Its result is in place."""
        home = self.context.home
        self.unwind(home.depth, origin, fault)
        if home.after is None or home.landing is None:
            value = fault or (Place(home.result, origin) if keyword else None)
            self.finish(Return(origin, value, fault is not None, not keyword))
        elif fault is None:
            self.finish(Goto(origin, home.after, keyword))
        else:
            following = Block()
            self.finish(Goto(origin, following, keyword), following)
            outer, self.landing = self.landing, home.landing
            self.fail(origin, fault)
            self.landing = outer
