"""Questions about stretches of one function's text: what they do, when they run, and how they can leave."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Final, NamedTuple

from c3ls.flow import graph as ir
from c3ls.flow.build.marks import Begin, End, Skipped, marked_graph
from c3ls.flow.effects import CALLEE_EFFECTS, Accesses, Effects, Use, with_the_way_there
from c3ls.index.source import Symbol
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.program import program_of

Span = tuple[int, int]
Points = Collection[ir.Operation]
_Edges = dict[ir.Operation, list[ir.Operation]]


class Marks(NamedTuple):
    """Of one statement or expression. Deferred, lazy and unrolled code has several of each."""

    begins: list[ir.Operation]
    ends: list[End]


class Leaving(NamedTuple):
    span: Span
    keyword: str  # `return`, `!`, `break`, `continue` or `nextcase`
    aim: Span | None  # the statement that it names


class FunctionFlow:
    """Takes a graph with marks. Offsets count from the item's start."""

    def __init__(self, db: Database, graph: ir.Graph) -> None:
        self.graph: Final = graph
        self._accesses: Final = Accesses(graph, CALLEE_EFFECTS.callees(db))
        self._next: Final[_Edges] = {}
        self._previous: Final[_Edges] = {each: [] for each in self._accesses.operations}
        self._marks: Final[dict[tuple[int, int, bool], Marks]] = {}
        # The operations that use a place, or a part of it.
        self._users: Final[dict[ir.Operand, list[tuple[Use, ir.Operation]]]] = {}
        for block in graph.blocks:
            for operation, following in zip(block.operations, [*block.operations[1:], block.exit], strict=False):
                self._next[operation] = [following]
            self._next[block.exit] = [
                each.operations[0] if each.operations else each.exit for each in block.exit.targets
            ]
        for operation in self._accesses.operations:
            self._index(operation)

    def _index(self, operation: ir.Operation) -> None:
        for following in self._next[operation]:
            self._previous[following].append(operation)
        if isinstance(operation, Begin | End):
            node = operation.node
            marks = self._marks.setdefault((node.start, node.end, isinstance(node, ast.Stmt)), Marks([], []))
            if isinstance(operation, End):
                marks.ends.append(operation)
            else:
                marks.begins.append(operation)
        for use, place in self._accesses.of[operation]:
            self._users.setdefault(place, []).append((use, operation))
            while place.owner is not None and not place.steps[-1].is_indirect:
                place = place.owner
                self._users.setdefault(place, []).append((use, operation))

    def marks(self, span: Span, *, is_statement: bool = False) -> Marks | None:
        """None for code that never runs: it is folded, read at compile time, left out or unreachable."""
        return self._marks.get((*span, is_statement))

    def escapes(self, variable: Symbol) -> bool:
        """Whether code that does not name the variable may still read or write it."""
        return variable in self._accesses.escaped

    def uses(self, marks: Marks) -> set[Use]:
        """What is done with the place that an expression names. A use of a field or an element is one of the whole."""
        return {use for end in marks.ends if end.value is not None for use, _ in self._users.get(end.value, ())}

    def read_points(self, marks: Marks) -> list[ir.Operation]:
        """Where the place that an expression names is used, which may be well after the expression's end."""
        named = [end.value for end in marks.ends if isinstance(end.value, ir.Place) and not _is_computed(end.value)]
        return [operation for place in named for _, operation in self._users.get(place, ())]

    def within(self, span: Span) -> list[ir.Operation]:
        """What its text stands for, wherever that runs."""
        return [each for each in self._accesses.operations if _lies_in(each.origin.site, span)]

    def effects(self, operations: Iterable[ir.Operation]) -> Effects:
        effects = Effects()
        for operation in operations:
            self._accesses.add(effects, operation)
            if isinstance(operation, Begin) and isinstance(operation.node, ast.Defer):
                # Which side of it an exit lies on decides whether its code runs.
                effects.add_anything()
        return effects

    def effects_within(self, span: Span) -> Effects:
        """An expression that names a place counts as reading it."""
        operations = self.within(span)
        effects = self.effects(operations)
        for end in marks.ends if (marks := self.marks(span)) else ():
            for use, place in with_the_way_there(Use.READ, end.value) if isinstance(end.value, ir.Place) else ():
                self._accesses.add_use(effects, use, place)
        effects.may_exit = bool(self.leavings(span)) or any(_may_end_here(each) for each in operations)
        return effects

    def leavings(self, span: Span) -> list[Leaving]:
        """The jumps that take control out of it."""
        return [each for each in self.jumps(span) if each.aim is None or each.aim[0] < span[0]]

    def jumps(self, span: Span) -> list[Leaving]:
        found: dict[Leaving, None] = {}
        for exit_ in [block.exit for block in self.graph.blocks]:
            origin = exit_.origin
            if origin.caller is None and _lies_in(origin, span):
                at = origin.start, origin.end
                if isinstance(exit_, ir.Goto) and exit_.keyword:
                    found[Leaving(at, exit_.keyword, (exit_.aim.start, exit_.aim.end) if exit_.aim else None)] = None
                elif isinstance(exit_, ir.Return) and not exit_.is_end:
                    found[Leaving(at, "return" if self.marks(at, is_statement=True) else "!", None)] = None
        return sorted(found, key=lambda each: each.span)

    def between(self, starts: Points, ends: Points) -> list[ir.Operation]:
        """What may run after the latest of `starts` and before one of `ends`."""
        after, before = _reached(self._next, starts, set(starts)), _reached(self._previous, ends, set(starts))
        return [each for each in after if each in before and each not in starts]

    def may_repeat(self, starts: Points, ends: Points) -> bool:
        """Whether two of `ends` may run with none of `starts` in between."""
        return not _reached(self._next, ends, set(starts)).isdisjoint(ends)

    def may_skip(self, starts: Points, ends: Points) -> bool:
        """Whether control may get from `starts` to the function's end, or round again, and miss all of `ends`."""
        reached = _reached(self._next, starts, {*starts, *ends})
        return any(each in starts or (not self._next[each] and not self._is_failed_assert(each)) for each in reached)

    def _is_failed_assert(self, operation: ir.Operation) -> bool:
        origin = operation.origin
        return isinstance(operation, ir.Abort) and origin.item.text.startswith(b"assert", origin.start)

    def may_follow(self, starts: Points, ends: Points) -> bool:
        return not _reached(self._next, starts, set()).isdisjoint(ends)

    def ends_function(self, marks: Marks) -> bool:
        """Whether nothing but deferred code runs after the statement."""
        return all(
            each.deferred_at is not None or isinstance(each, End | ir.Release | ir.Leave | ir.Goto | ir.Return)
            for each in _reached(self._next, marks.ends, set())
        )

    def is_read_after(self, span: Span, variable: Symbol) -> bool:
        """Whether the value that the stretch leaves in the variable may be read, by the stretch's next run too."""
        inside = set(self.within(span))
        exits = [each for each in inside if any(following not in inside for following in self._next[each])]
        starts = {following for each in exits for following in self._next[each] if following not in inside}

        def uses(operation: ir.Operation) -> set[Use]:
            return {use for use, place in self._accesses.of[operation] if place.variable.symbol == variable}

        def overwrites(operation: ir.Operation) -> bool:
            target = operation.target
            is_whole = target is not None and not target.steps and target.variable.symbol == variable
            return is_whole and isinstance(operation, ir.Declare)

        later = starts | _reached_until(self._next, starts, overwrites)
        return any(uses(each) and not overwrites(each) for each in later)

    def defers_use_of(self, span: Span, variable: Symbol) -> bool:
        """Whether a `defer` in the stretch names the variable."""
        deferred = [each for each in self.within(span) if each.deferred_at is not None]
        return any(place.variable.symbol == variable for each in deferred for _, place in self._accesses.of[each])


_LATEST: Final[VolatileCache[Hashable, FunctionFlow | None]] = VolatileCache()
_FLOWS_KEPT: Final = 4


def flow_of(db: Database, function: Symbol, lambda_: Span | None = None) -> FunctionFlow | None:
    """None for what has no body, or is past the budget. It rests on callees, so any edit drops it."""
    kept, key = _LATEST.of(db), (function, lambda_, program_of(db).edits)
    if key not in kept:
        if len(kept) >= _FLOWS_KEPT:
            del kept[next(iter(kept))]
        graph = marked_graph(db, function, lambda_)
        kept[key] = None if graph is None else FunctionFlow(db, graph)
    return kept[key]


def _lies_in(origin: ir.Origin, span: Span) -> bool:
    return span[0] <= origin.start and origin.end <= span[1]


def _is_computed(place: ir.Place) -> bool:
    return place.variable.storage is ir.Storage.TEMPORARY and not place.is_indirect


def _may_end_here(operation: ir.Operation) -> bool:
    return isinstance(operation, Skipped) or (isinstance(operation, ir.Abort) and operation.origin.caller is None)


def _reached(edges: _Edges, starts: Points, stops: set[ir.Operation]) -> set[ir.Operation]:
    """By one edge or more. A stop is reached, but not passed."""
    return _reached_until(edges, starts, stops.__contains__)


def _reached_until(edges: _Edges, starts: Points, is_stop: Callable[[ir.Operation], bool]) -> set[ir.Operation]:
    reached: set[ir.Operation] = set()
    pending = list(starts)
    while pending:
        for each in edges[pending.pop()]:
            if each not in reached:
                reached.add(each)
                if not is_stop(each):
                    pending.append(each)
    return reached
