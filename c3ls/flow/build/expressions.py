"""Expressions, as operations on places."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Final

from c3ls.flow.build.emitter import NO_FAULT, UNKNOWN_CONSTANT, Context, Emitter, Home, Landing, Suspended
from c3ls.flow.fields import fields_of
from c3ls.flow.graph import (
    AddressOf,
    Assign,
    Block,
    Branch,
    Choice,
    Compute,
    Constant,
    Declare,
    Operand,
    Origin,
    Place,
    SliceOf,
    Step,
    StepKind,
    Storage,
)
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import VARARG_FORMS, Given
from c3ls.semantics.model.types import BOOL, UNKNOWN, Array, Derived, Named, Pointer, Shape, Sized, Slice, Type
from c3ls.semantics.model.values import CALLABLE, CONSTANT, OPTIONAL, RUNTIME, TYPE, UNWRAPPED, Value
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import layers
from c3ls.syntax.differences import Difference

_FOLDED: Final = CONSTANT | TYPE | CALLABLE


class ExpressionBuilder(Emitter):
    @abstractmethod
    def call(self, node: ast.Call, value: Value) -> Operand: ...

    @abstractmethod
    def operator_call(self, node: ast.Node, operands: Sequence[Operand], values: Sequence[Value]) -> Operand | None:
        """The result of the overload that the checker chose for that node, if it chose one."""

    @abstractmethod
    def indexed_by_overload(
        self, node: ast.Subscript, use: str, stored: Operand | ast.Expr | None = None
    ) -> Operand | None: ...

    @abstractmethod
    def statements(self, start: int, end: int) -> None: ...

    @abstractmethod
    def decide(self, node: ast.Expr, then: Block, otherwise: Block) -> None: ...

    def operand(self, node: ast.Expr, use: str = "read") -> Operand:
        """Emits what computes it. `use` is `read`, or for a place that is not read, `write` or `address`."""
        if isinstance(node, ast.Paren):
            return self.operand(node.value, use)
        if (lazy := self.lazy_argument(node)) is not None and isinstance(lazy.node, ast.Expr):
            outer, self.context = self.context, lazy.context
            found = self.operand(lazy.node, use)
            self.context = outer
            return found
        value = node.value if isinstance(node, Given) else self.value_of(node)
        if isinstance(node, ast.Name):
            return self._name(node, value, use)
        if isinstance(node, ast.Raise):
            self.fail(self.at(node), self.operand(node.operand))
            return UNKNOWN_CONSTANT
        if isinstance(node, ast.Variables):
            return self._variables(node)
        if isinstance(node, ast.Assign):
            return self._assign(node, value)
        if isinstance(node, ast.Unary) and node.operator in ("&", "&&"):
            return self._address(node, value)
        if value.flags & _FOLDED and not value.flags & (RUNTIME | OPTIONAL) and use == "read":
            return Constant(value)
        if isinstance(node, ast.Call):
            return self.call(node, value)
        if isinstance(node, ast.Access):
            return self._access(node, value, use)
        if isinstance(node, ast.Subscript):
            return self._subscript(node, value, use)
        if isinstance(node, ast.Unary):
            return self._unary(node, value)
        if isinstance(node, ast.Binary):
            return self._binary(node, value)
        if isinstance(node, ast.Cast):
            return self._cast(node, value)
        if isinstance(node, ast.Initializer):
            return self._initializer(node, value)
        if isinstance(node, ast.Unwrap):
            return self._unwrap(node)
        if isinstance(node, ast.OrElse):
            return self._or_else(node, value)
        if isinstance(node, ast.Ternary):
            return self._ternary(node, value)
        if isinstance(node, ast.BlockExpr):
            return self._block_expression(node, value)
        if isinstance(node, ast.Splat):
            return self.operand(node.value)
        if isinstance(node, ast.Missing | ast.Unwrapping | ast.TryChain):
            return self.opaque(self.at(node), value.plain, self.in_scope(self.at(node)))
        return Constant(value)

    def lazy_argument(self, node: ast.Expr) -> Suspended | None:
        frame = self.context.frame
        if not frame.lazy:
            return None
        if isinstance(node, Given):
            return frame.lazy.get(node.lazy_index)
        if isinstance(node, ast.Name):
            return frame.lazy.get(frame.lazy_names.get(node.text, -1))
        if isinstance(node, ast.Subscript):
            named, index = node.owner, node.index
        elif isinstance(node, ast.Call) and node.arguments:
            named, index = node.callee, node.arguments[0]
        else:
            return None
        position = self.value_of(index).integer if isinstance(named, ast.Name) and named.text in VARARG_FORMS else None
        return None if position is None else frame.lazy.get(frame.first_vararg + position)

    def in_order(self, nodes: Sequence[ast.Expr]) -> list[Operand]:
        found: list[Operand] = []
        marks: list[tuple[Block, int, int]] = []
        for node in nodes:
            found.append(self.operand(node))
            marks.append(self.mark())
        for index in range(len(found) - 2, -1, -1):
            found[index] = self.as_it_was(found[index], marks[index])
        return found

    def mark(self) -> tuple[Block, int, int]:
        return self.block, len(self.block.operations), self.emitted

    def as_it_was(self, operand: Operand, mark: tuple[Block, int, int]) -> Operand:
        """A place is read late, so it is copied at the mark if what came since could change it. Go last to first."""
        block, position, emitted = mark
        if emitted == self.emitted or not isinstance(operand, Place):
            return operand
        if operand.variable.storage is Storage.TEMPORARY and not operand.is_indirect:
            return operand
        if block is self.block and all(
            isinstance(each, Compute | AddressOf | SliceOf | Assign) and _is_unnamed(each.target)
            for each in block.operations[position:]
        ):
            return operand
        held = self.temporary(operand.type, operand.origin)
        copy = Assign(operand.origin, held, operand)
        copy.deferred_at = self.deferred_at
        block.operations.insert(position, copy)
        return held

    def _where_it_was(self, place: Place, mark: tuple[Block, int, int]) -> Place:
        """The same for the last pointer on the way to a place that is written late."""
        last = max([index for index, each in enumerate(place.steps) if each.is_indirect], default=-1)
        if last < 0 or (not last and place.variable.storage is not Storage.GLOBAL):
            return place
        pointer = Place(place.variable, place.origin, place.steps[:last])
        held = self.as_it_was(pointer, mark)
        return (
            Place(held.variable, place.origin, place.steps[last:])
            if held is not pointer and isinstance(held, Place)
            else place
        )

    def as_place(self, operand: Operand, origin: Origin) -> Place:
        return operand if isinstance(operand, Place) else self.copied(operand, origin)

    def copied(self, operand: Operand, origin: Origin, type_: Type | None = None) -> Place:
        held = self.temporary(type_ or operand.type, origin)
        self.emit(Assign(origin, held, operand))
        return held

    def address_of(self, operand: Operand, origin: Origin) -> Place:
        place, pointer = self.as_place(operand, origin), self.temporary(Pointer(operand.type), origin)
        self.emit(AddressOf(origin, pointer, place))
        return pointer

    def pointee(self, pointer: Operand, origin: Origin) -> Place:
        flat = flattened(self.db, pointer.type)
        step = Step(StepKind.POINTEE, flat.inner if isinstance(flat, Pointer) else UNKNOWN)
        return self.as_place(pointer, origin).then(step, origin)

    def elements(self, owner: Operand, origin: Origin, index: Operand | None = None) -> Place:
        flats = [flattened(self.db, each) for each in layers(self.db, owner.type)]
        sequence = next((each for each in flats if isinstance(each, Derived)), None)
        kind = StepKind.ELEMENT if isinstance(sequence, Sized) else StepKind.INDEXED
        step = Step(kind, UNKNOWN if sequence is None else sequence.inner, index=index)
        return self.as_place(owner, origin).then(step, origin)

    def store(self, place: Place, node: ast.Expr, origin: Origin, passes_on: bool = True) -> None:
        """An optional variable takes a fault too, which `passes_on` as the value of the assignment."""
        slot = None if place.steps else place.variable.fault
        if slot is None:
            self.emit(Assign(origin, place, self.operand(node)))
            return

        def failed(fault: Place) -> None:
            self.emit(Assign(origin, Place(slot, place.origin), fault))
            if passes_on:
                self.fail(origin, fault)

        landing = Landing()
        self.emit(Assign(origin, place, self.catching(lambda: self.operand(node), landing)))
        self.emit(Assign(origin, Place(slot, place.origin), NO_FAULT))
        self.land(landing, origin, failed)

    def _name(self, node: ast.Name, value: Value, use: str) -> Operand:
        frame, symbol, origin = self.context.frame, value.symbol, self.at(node)
        variable = None if node.path else frame.parameters.get(node.text)
        if variable is None and symbol is not None:
            if symbol.kind is Kind.LOCAL or symbol.kind is Kind.PARAMETER:
                variable = frame.locals.get(symbol.start)
            elif symbol.kind is Kind.GLOBAL:
                variable = self.global_variable(symbol, value.type)
        if variable is None:
            if value.flags & _FOLDED or node.text[:1] == "$" or node.text.isupper():
                return Constant(value)
            return self.opaque(origin, value.plain, ())
        if variable.fault is not None and use == "read" and not value.flags & UNWRAPPED:
            self.check(origin, variable.fault)
        return Place(variable, origin)

    def _variables(self, node: ast.Variables) -> Operand:
        last: Operand = UNKNOWN_CONSTANT
        for each in node.declarators:
            if each.name.text[:1] == "$" or node.storage == "const":
                continue
            last = place = self.declare(each.name, Storage.STATIC if node.storage else Storage.LOCAL)
            if each.value is not None and not node.storage:
                self.store(place, each.value, self.at(each), False)
            elif place.variable.fault is not None and not node.storage:
                self.emit(Assign(place.origin, Place(place.variable.fault, place.origin), NO_FAULT))
        return last

    def _assign(self, node: ast.Assign, value: Value) -> Operand:
        origin, left = self.at(node), ast.without_parentheses(node.left)
        if self.value_of(left).flags & (CONSTANT | TYPE) or value.flags & CONSTANT:
            return Constant(value)
        if node.operator == "=" and isinstance(left, ast.Name):
            place = self.as_place(self.operand(left, "write"), origin)
            self.store(place, node.right, origin)
            return place
        if node.operator != "=":
            return self._update(node, left, node.operator[:-1], node.right)[1]
        if isinstance(left, ast.Subscript) and (result := self.indexed_by_overload(left, "write", node.right)):
            return result
        is_range = isinstance(left, ast.Subscript) and isinstance(left.index, ast.Range)
        if is_range or self.db.has(Difference.ASSIGNMENT_EVALUATES_VALUE_FIRST) is not False:
            source, mark = self.operand(node.right), self.mark()
            place = self.as_place(self.operand(left, "write"), origin)
            source = self.as_it_was(source, mark)
        else:
            place, mark = self.as_place(self.operand(left, "write"), origin), self.mark()
            source = self.operand(node.right)
            place = self._where_it_was(place, mark)
        if is_range:
            place, flat = self.elements(place, place.origin), flattened(self.db, source.type)
            if isinstance(flat, Slice | Sized) and flat != flattened(self.db, place.type):
                source = self.elements(source, origin)
        self.emit(Assign(origin, place, source))
        return place

    def _update(self, node: ast.Expr, left: ast.Expr, operator: str, right: ast.Expr | None) -> tuple[Operand, Place]:
        """The place's value before, if the node asks for it, and the place."""
        origin = self.at(node)
        place = self.as_place(self.operand(left, "address"), origin)
        if isinstance(left, ast.Subscript) and isinstance(left.index, ast.Range):
            place = self.elements(place, place.origin)
        before = self.copied(place, origin) if isinstance(node, ast.Unary) and node.is_postfix else place
        inputs: list[Operand] = [place]
        if right is not None:
            mark = self.mark()
            inputs.append(self.operand(right))
            inputs[0] = self.as_it_was(place, mark)
        values = [self.value_of(each) for each in (left, right) if each is not None]
        result = self.operator_call(node, inputs, values)
        self.emit(Compute(origin, place, operator, inputs) if result is None else Assign(origin, place, result))
        if isinstance(left, ast.Subscript) and not place.steps and place.variable.storage is Storage.TEMPORARY:
            self.indexed_by_overload(left, "write", place)
        return before, place

    def _address(self, node: ast.Unary, value: Value) -> Operand:
        origin = self.at(node)
        if self.value_of(node.operand).flags & CALLABLE:
            return Constant(value)
        if node.operator == "&&":
            return self.address_of(self._on_stack(self.operand(node.operand), origin), origin)
        operand = self.operand(node.operand, "address")
        return self.address_of(operand, origin) if isinstance(operand, Place) else Constant(value)

    def _on_stack(self, operand: Operand, origin: Origin) -> Place:
        """An unnamed local that lasts as long as the function's frame."""
        place = Place(self.variable(Storage.LOCAL, operand.type, None, origin), origin)
        self.emit(Assign(origin, place, operand))
        return place

    def _access(self, node: ast.Access, value: Value, use: str) -> Operand:
        origin, before = self.at(node), self.value_of(node.owner)
        if before.flags & TYPE:
            return Constant(value)
        is_through = isinstance(before.plain, Pointer)
        owner = self.operand(node.owner, "read" if is_through or before.flags & OPTIONAL else use)
        if isinstance(owner, Constant) and not is_through:
            return Constant(value)
        place = self.pointee(owner, self.at(node.owner)) if is_through else self.as_place(owner, origin)
        field = value.symbol if value.symbol is not None and value.symbol.kind is Kind.FIELD else None
        name = node.name.text if node.name.text[:1] not in "$#" else field.name if field is not None else ""
        if not name:
            return place.then(Step(StepKind.ELEMENT, value.plain), origin)
        return place.then(Step(StepKind.FIELD, value.plain, name, field), origin)

    def _subscript(self, node: ast.Subscript, value: Value, use: str) -> Operand:
        origin, index = self.at(node), node.index
        if not isinstance(index, ast.Range) and (result := self.indexed_by_overload(node, use)) is not None:
            return result
        before = self.value_of(node.owner)
        is_in_place = isinstance(flattened(self.db, before.plain), Sized) and not before.flags & OPTIONAL
        owner = self.operand(node.owner, use if is_in_place else "read")
        if node.dereferences:
            owner = self.pointee(owner, origin)
        if not isinstance(index, ast.Range):
            return self.elements(owner, origin, self.operand(_counted(index)))
        bounds = self.in_order([_counted(each) for each in (index.first, index.last) if each is not None])
        first = None if index.first is None else bounds[0]
        is_from_start = True if first is None else first.value.integer == 0 if isinstance(first, Constant) else None
        result = self.temporary(value.plain, origin)
        if isinstance(owner, Constant):
            self.emit(Compute(origin, result, "[..]", [owner, *bounds]))
        else:
            self.emit(SliceOf(origin, result, self.elements(owner, origin), bounds, is_from_start))
        return result

    def _unary(self, node: ast.Unary, value: Value) -> Operand:
        origin = self.at(node)
        if node.operator in ("++", "--"):
            return self._update(node, ast.without_parentheses(node.operand), node.operator[0], None)[0]
        operand = self.operand(node.operand)
        if node.operator == "*":
            return self.pointee(operand, origin)
        return self._computed(node, node.operator, [operand], [node.operand], value)

    def _binary(self, node: ast.Binary, value: Value) -> Operand:
        if node.operator not in ("&&", "||", "&&&", "|||") or value.plain.shape is Shape.VECTOR:
            sides = [node.left, node.right]
            return self._computed(node, node.operator, self.in_order(sides), sides, value)
        origin, then, otherwise, after = self.at(node), Block(), Block(), Block()
        result = self.temporary(BOOL, origin)
        self.decide(node, then, otherwise)
        for block, truth in ((then, True), (otherwise, False)):
            self.block = block
            self.emit(Assign(origin, result, Constant(Value(BOOL, CONSTANT, truth))))
            self.goto(origin, after, after)
        return result

    def _computed(
        self, node: ast.Expr, operator: str, inputs: list[Operand], sides: list[ast.Expr], value: Value
    ) -> Operand:
        if self.context.trace.overloads:
            overloaded = self.operator_call(node, inputs, [self.value_of(each) for each in sides])
            if overloaded is not None:
                return overloaded
        result = self.temporary(value.plain, self.at(node))
        self.emit(Compute(result.origin, result, operator, inputs))
        return result

    def _cast(self, node: ast.Cast, value: Value) -> Operand:
        origin = self.at(node)
        if value.plain.shape is Shape.VOID and not value.flags & OPTIONAL:
            self.discard(node.value)
            return Constant(value)
        return self.copied(self.operand(node.value), origin, value.plain)

    def discard(self, node: ast.Expr) -> None:
        """Its value goes unused, and so does its fault."""
        landing, origin = Landing(), self.at(node)
        result = self.catching(lambda: self.operand(node), landing)
        is_only_named = isinstance(ast.without_parentheses(node), ast.Name | ast.Access | ast.Subscript)
        if is_only_named and isinstance(result, Place):
            self.copied(result, origin)
        self.land(landing, origin, lambda fault: None)

    def _initializer(self, node: ast.Initializer, value: Value) -> Operand:
        if not node.elements and not node.is_abridged:
            return Constant(Value(value.plain, CONSTANT, 0))
        origin, flat = self.at(node), flattened(self.db, value.plain)
        if isinstance(flat, Slice):
            storage = Array(flat.inner, len(node.elements))
            whole = Place(self.variable(Storage.LOCAL, storage, None, origin), origin)
        else:
            whole = self.temporary(value.plain, origin)
        self.emit(Declare(origin, whole))
        fields = self._positional_fields(flat) if isinstance(flat, Named) else []
        for position, each in enumerate(node.elements):
            place, written = whole, each
            if isinstance(each, ast.Designator):
                if each.value is None:
                    continue
                written = each.value
                for step in each.steps:
                    place = place.then(self._designated(step, place.type), origin)
            elif not isinstance(flat, Named):
                place = self.elements(whole, origin)
            elif not isinstance(each, ast.Splat):
                step_ = fields[position] if position < len(fields) else Step(StepKind.ELEMENT, UNKNOWN)
                place = whole.then(step_, origin)
            source = self.operand(written)
            if isinstance(each, ast.Splat) and not isinstance(flat, Named):
                source = self.elements(source, origin)
            self.emit(Assign(self.at(written), place, source))
        if not isinstance(flat, Slice):
            return whole
        result = self.temporary(value.plain, origin)
        self.emit(SliceOf(origin, result, self.elements(whole, origin), (), True))
        return result

    def _positional_fields(self, record: Named) -> list[Step]:
        return [Step(StepKind.FIELD, type_, each.name, each) for each, type_ in fields_of(self.db, record)]

    def _designated(self, step: ast.Step, owner: Type) -> Step:
        if step.field is None:
            flat = flattened(self.db, owner)
            return Step(StepKind.ELEMENT, flat.inner if isinstance(flat, Derived) else UNKNOWN)
        symbol, type_ = self.context.trace.names.get(step.field.start) or (None, UNKNOWN)
        return Step(StepKind.FIELD, type_, step.field.text, symbol)

    def _unwrap(self, node: ast.Unwrap) -> Operand:
        landing, origin = Landing(), self.at(node)
        result = self.catching(lambda: self.operand(node.operand), landing)
        if node.operator == "!":
            self.land(landing, origin, lambda fault: self.leave(origin, "!", fault))
        else:
            self.land(landing, origin, lambda fault: self.abort(origin))
        return result

    def _or_else(self, node: ast.OrElse, value: Value) -> Operand:
        origin = self.at(node)
        result = self.temporary(value.plain, origin)
        if node.operator == "??":
            landing = Landing()
            self.emit(Assign(origin, result, self.catching(lambda: self.operand(node.left), landing)))
            self.land(landing, origin, lambda fault: self.store(result, node.right, origin))
            return result
        otherwise, after = Block(), Block()
        self.store(result, node.left, origin)
        self.finish(Branch(origin, result, after, otherwise), otherwise)
        self.store(result, node.right, origin)
        self.join(origin, after)
        return result

    def _ternary(self, node: ast.Ternary, value: Value) -> Operand:
        origin, truth = self.at(node), self.value_of(node.condition).truth
        if truth is not None:
            return self.operand(node.then if truth else node.otherwise)
        result, then, otherwise, after = self.temporary(value.plain, origin), Block(), Block(), Block()
        if node.is_compile_time:
            self.graph.is_exact = False
            self.finish(Choice(origin, None, (then, otherwise)))
        else:
            self.decide(node.condition, then, otherwise)
        for block, side in ((then, node.then), (otherwise, node.otherwise)):
            self.block = block
            self.store(result, side, self.at(side))
            self.goto(origin, after, after)
        return result

    def _block_expression(self, node: ast.BlockExpr, value: Value) -> Operand:
        origin, outer, after = self.at(node), self.context, Block()
        result, depth = self.temporary(value.plain, origin), len(self.cleanups)
        self.context = Context(outer.frame, outer.trace, Home(result.variable, depth, after, self.landing), None)
        self.statements(node.start, node.end)
        self.close(depth, self.closing(node))
        self.context = outer
        self.join(origin, after)
        return result


def _counted(index: ast.Expr) -> ast.Expr:
    return index.value if isinstance(index, ast.FromEnd) else index


def _is_unnamed(place: Place | None) -> bool:
    return place is not None and place.variable.storage is Storage.TEMPORARY and not place.is_indirect
