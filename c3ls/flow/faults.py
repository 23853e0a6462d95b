"""Which faults can come out of a function or reach a switch: those of `@return?`, and those that the code raises."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Final, NamedTuple

from c3ls.flow import graph as ir
from c3ls.flow.build.marks import End, marked_graph
from c3ls.flow.solve import forward
from c3ls.flow.summaries import Callees, Summaries
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import Instance, named_in_contract, own_instance
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import UNKNOWN, EnumConstant, Named, Shape
from c3ls.semantics.queries.declarations import enum_values
from c3ls.semantics.queries.signatures import function_of

# How much of the functions' code one question reads, so that a hover stays quick.
_BUDGET_BYTES: Final = 60_000
_DEEPEST_CALL: Final = 12


class Faults(NamedTuple):
    symbols: tuple[Symbol, ...] = ()  # in the order of the code
    is_complete: bool = True


class _Source(NamedTuple):
    """One fault, or those of a callee but for the handled ones. With neither, any fault."""

    position: int = 0
    fault: Symbol | None = None
    callee: Instance | None = None
    handled: frozenset[Symbol] = frozenset()


_Sources = frozenset[_Source]
# What each variable of the type `fault` may hold. One that is absent may hold any.
_State = dict[ir.Variable, _Sources]
_ANY_FAULT: Final[_Sources] = frozenset([_Source()])
_UNKNOWN: Final = Faults((), False)


class FaultSearch:
    """Answers one question, within a budget."""

    def __init__(self, db: Database) -> None:
        self._db: Final = db
        self._summaries: Final = _OWN_FAULTS.callees(db)
        self._found: Final[dict[Hashable, Faults]] = {}
        self._budget, self._depth = _BUDGET_BYTES, 0

    def of_function(self, function: Symbol) -> Faults:
        """Also of a macro, or of a function type. For one that returns a plain `fault`, those that it returns."""
        return self._of_instance(own_instance(self._db, function))

    def of_switch(
        self, function: Symbol, lambda_: tuple[int, int] | None, subject: tuple[int, int], *, is_catch: bool
    ) -> Faults:
        """What the expression with that span may be, or what the `catch` with it may take."""
        graph = marked_graph(self._db, function, lambda_)
        sources: set[_Source] = set()
        for operation, state in _Tracking(graph).states() if graph is not None else ():
            if isinstance(operation, End) and operation.value and (operation.node.start, operation.node.end) == subject:
                sources |= _held(operation.value, state, operation)
            elif is_catch and isinstance(operation, ir.Assign) and operation.source.type.shape is Shape.FAULT:
                site = operation.origin.site
                if subject[0] <= site.start and site.end <= subject[1]:
                    sources |= _held(operation.source, state, operation)
        return self._resolved(sources) if sources else _UNKNOWN

    def _of_instance(self, instance: Instance) -> Faults:
        if instance.key not in self._found:
            size = len(instance.symbol.item.text)
            if self._depth > _DEEPEST_CALL or size > self._budget:
                return _UNKNOWN
            self._budget -= size
            # A recursive call adds nothing to what the function itself has.
            self._found[instance.key] = Faults()
            self._depth += 1
            sources, declared = self._summaries.of(instance), self._declared(instance.symbol)
            found = _UNKNOWN if sources is None else self._resolved(sources)
            # c3c lets a rethrown fault past the list, so the list is trusted only for what the body does not show.
            self._found[instance.key] = found if declared is None else _union([declared, Faults(found.symbols)])
            self._depth -= 1
        return self._found[instance.key]

    def _resolved(self, sources: Iterable[_Source]) -> Faults:
        listed = []
        for _, fault, callee, handled in sorted(sources, key=lambda each: (each.position, _name_of(each))):
            found = Faults((fault,)) if fault else self._of_instance(callee) if callee else _UNKNOWN
            listed.append(Faults(tuple([each for each in found.symbols if each not in handled]), found.is_complete))
        return _union(listed)

    def _declared(self, function: Symbol) -> Faults | None:
        node = function_of(self._db, function)
        entries = [
            e for contract in (node.contracts if node else ()) if contract.tag == "@return" for e in contract.values
        ]
        return _union([self._listed(function, each) for each in entries]) if entries else None

    def _listed(self, function: Symbol, entry: ast.Expr) -> Faults:
        """One entry of `@return?`: a fault, a type of faults, or `f!` for those of a function."""
        named = entry.operand if isinstance(entry, ast.Unwrap) else entry
        value = named_in_contract(self._db, function, named)
        if isinstance(entry, ast.Unwrap):
            return self.of_function(value.symbol) if value.symbol is not None else _UNKNOWN
        if isinstance(value.constant, Named) and value.constant.symbol.kind is Kind.FAULT_TYPE:
            return Faults(tuple(enum_values(self._db, value.constant.symbol)))
        return Faults((value.constant.symbol,)) if isinstance(value.constant, EnumConstant) else _UNKNOWN


def _name_of(source: _Source) -> str:
    return source.fault.name if source.fault else source.callee.symbol.name if source.callee else ""


def _union(listed: list[Faults]) -> Faults:
    symbols = dict.fromkeys([symbol for each in listed for symbol in each.symbols])
    return Faults(tuple(symbols), all(each.is_complete for each in listed))


class _Tracking:
    """Follows faults through the variables of one graph."""

    def __init__(self, graph: ir.Graph) -> None:
        self._graph: Final = graph
        taken = [each.place for block in graph.blocks for each in block.operations if isinstance(each, ir.AddressOf)]
        self._untracked: Final = {each.variable for each in taken if each.type.shape is Shape.FAULT}

    def states(self) -> Iterator[tuple[ir.Operation, _State]]:
        """Each operation with the state before it, which is valid until the next."""
        entries = forward(self._graph, _State(), self._edges, _join)
        for block in self._graph.blocks:
            if entries is None or block in entries:
                state = dict(entries[block]) if entries else {}
                for operation in (*block.operations, block.exit):
                    yield operation, state
                    self._run(operation, state)

    def _run(self, operation: ir.Operation, state: _State) -> None:
        target = operation.target
        if isinstance(operation, ir.Call) and operation.fault is not None:
            state[operation.fault] = frozenset([_Source(operation.origin.site.start, callee=operation.callee)])
        if isinstance(operation, ir.Release):
            for variable in operation.variables:
                state.pop(variable.fault or variable, None)
        if target is None or target.steps or target.type.shape not in (Shape.FAULT, Shape.FAULT_TYPE):
            return
        if target.variable in self._untracked or target.variable.storage in (ir.Storage.GLOBAL, ir.Storage.STATIC):
            return
        if isinstance(operation, ir.Assign):
            state[target.variable] = _held(operation.source, state, operation)
        elif isinstance(operation, ir.Call) and operation.fault is None:
            state[target.variable] = frozenset([_Source(operation.origin.site.start, callee=operation.callee)])
        else:
            state[target.variable] = frozenset() if isinstance(operation, ir.Declare) else _ANY_FAULT

    def _edges(self, block: ir.Block, entry: _State) -> Iterator[tuple[ir.Block, _State]]:
        state, exit_ = dict(entry), block.exit
        for operation in block.operations:
            self._run(operation, state)
        variable, cases = _tested(block)
        for target in exit_.targets:
            if variable is None or variable not in state:
                yield target, state
            elif isinstance(exit_, ir.Branch) and not cases:
                # Its second target is taken where there is no fault, so a temporary has served its purpose.
                yield target, state if target is exit_.targets[0] else _without_fault(state, variable)
            else:
                yield target, state | {variable: _narrowed(state[variable], cases, target, exit_.origin.site.start)}


def _without_fault(state: _State, variable: ir.Variable) -> _State:
    if variable.symbol is not None:
        return state | {variable: frozenset()}
    return {each: held for each, held in state.items() if each is not variable}


_Cases = list[tuple[Symbol | None, ir.Block]]


def _tested(block: ir.Block) -> tuple[ir.Variable | None, _Cases]:
    """The variable that the block's exit tests, and where each fault then goes; None stands for all the others."""
    exit_ = block.exit
    if isinstance(exit_, ir.Choice) and isinstance(exit_.subject, ir.Place) and not exit_.subject.steps and exit_.cases:
        cases: _Cases = [(e.constant.symbol, to) for e, to in exit_.cases if e and isinstance(e.constant, EnumConstant)]
        rest = [to for value, to in exit_.cases if value is None] or [exit_.targets[-1]]
        return _copied_from(block, exit_.subject).variable, [*cases, (None, rest[0])]
    if not isinstance(exit_, ir.Branch) or not isinstance(exit_.condition, ir.Place) or exit_.condition.steps:
        return None, []
    test = next((each for each in reversed(block.operations) if each.target is exit_.condition), None)
    if not isinstance(test, ir.Compute) or test.operator not in ("==", "!="):
        return exit_.condition.variable, []
    places = [_copied_from(block, each) for each in test.inputs if isinstance(each, ir.Place) and not each.steps]
    faults = [each.value.constant for each in test.inputs if isinstance(each, ir.Constant)]
    if len(places) != 1 or len(faults) != 1 or not isinstance(faults[0], EnumConstant) or places[0].steps:
        return None, []
    equal, unequal = exit_.targets if test.operator == "==" else exit_.targets[::-1]
    return places[0].variable, [(faults[0].symbol, equal), (None, unequal)]


def _copied_from(block: ir.Block, place: ir.Place) -> ir.Place:
    copy = next((each for each in reversed(block.operations) if each.target is place), None)
    is_held = isinstance(copy, ir.Assign) and place.variable.symbol is None
    return copy.source if is_held and isinstance(copy, ir.Assign) and isinstance(copy.source, ir.Place) else place


def _narrowed(sources: _Sources, cases: _Cases, target: ir.Block, position: int) -> _Sources:
    if (None, target) not in cases:
        return frozenset([_Source(position, fault) for fault, to in cases if to is target])
    handled = frozenset([fault for fault, to in cases if fault is not None and to is not target])
    return frozenset([each._replace(handled=each.handled | handled) for each in sources])


def _held(operand: ir.Operand, state: _State, user: ir.Operation) -> _Sources:
    if isinstance(operand, ir.Place):
        return _ANY_FAULT if operand.steps else state.get(operand.variable, _ANY_FAULT)
    constant = operand.value.constant if isinstance(operand, ir.Constant) else None
    if isinstance(constant, EnumConstant):
        return frozenset([_Source(user.origin.site.start, constant.symbol)])
    return frozenset() if constant == 0 else _ANY_FAULT


def _join(one: _State, other: _State) -> _State:
    """A parameter that one side has not set may hold any fault. Any other variable is not read on that side."""
    joined = one | other
    for variable in joined:
        absent = _ANY_FAULT if variable.storage is ir.Storage.PARAMETER else frozenset()
        joined[variable] = one.get(variable, absent) | other.get(variable, absent)
    return joined


def _summarize(graph: ir.Graph, _: Callees[_Sources]) -> _Sources:
    """Callees are only named, so it rests on no other body."""
    returns_fault = (graph.body.instance.signature.result or UNKNOWN).shape is Shape.FAULT
    sources: set[_Source] = set() if graph.body.is_sound else set(_ANY_FAULT)
    for operation, state in _Tracking(graph).states():
        if isinstance(operation, ir.Return) and operation.value is not None and (operation.is_fault or returns_fault):
            sources |= _held(operation.value, state, operation)
    return frozenset(sources)


_OWN_FAULTS: Final = Summaries(_summarize, depth=1, longest=_BUDGET_BYTES)
