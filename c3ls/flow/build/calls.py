"""Calls. A macro is inlined if it takes code as an argument; any other works like a function, and is a `Call`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from c3ls.flow.build.emitter import UNKNOWN_CONSTANT, Context, Frame, Home, Suspended
from c3ls.flow.build.expressions import ExpressionBuilder
from c3ls.flow.graph import (
    Argument,
    Assign,
    Block,
    Call,
    Choice,
    Enter,
    Opaque,
    Operand,
    Origin,
    Place,
    Step,
    StepKind,
    Storage,
)
from c3ls.flow.library import is_modelled, is_scope
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import (
    Given,
    Instance,
    TracedCall,
    TypedBody,
    called_instance,
    operator_instance,
    typed_body,
    typed_default,
)
from c3ls.semantics.model.signatures import Member, Parameter
from c3ls.semantics.model.types import ANY, FAULT, UNKNOWN, Array, Named, Optional, Pointer, Shape, Type
from c3ls.semantics.model.values import CALLABLE, OPTIONAL, OPTIONALITY, PLACE, RUNTIME, Value
from c3ls.semantics.queries.attributes import flags_of
from c3ls.semantics.queries.members import inherited_overload

_DEPTH_LIMIT: Final = 12
_OVERLOADS: Final = {"read": ("[]", "&[]"), "write": ("[]=", "&[]"), "address": ("&[]", "[]")}


class CallBuilder(ExpressionBuilder):
    def call(self, node: ast.Call, value: Value) -> Operand:
        origin, traced = self.at(node), self.context.trace.calls.get((node.start, node.end))
        if traced is None or traced.call.callee is None:
            return self._undeclared(node, value)
        symbol = traced.call.callee
        if symbol.kind is Kind.PARAMETER:
            return self._run_trailing_body(node, traced)
        callee = called_instance(self.db, symbol, traced.call.bindings, traced.arguments)
        never_returns = bool(flags_of(self.db, symbol) & Flag.NORETURN)
        is_direct = bool(self.value_of(node.callee).flags & CALLABLE)
        if is_direct and not traced.call.is_certain:
            return self.untold(node, value)
        if node.block is not None and is_scope(symbol):
            return self._scope(node, traced, callee)
        if _takes_code(callee) and not never_returns and not is_modelled(symbol):
            body = typed_body(self.db, callee) if self.context.frame.depth < _DEPTH_LIMIT else None
            is_told = body is not None and traced.arguments.is_complete and callee.binder is not None
            return self._inline(node, traced, body, value) if body and is_told else self.untold(node, value)
        through = None if is_direct else self.operand(node.callee)
        if is_direct and symbol.parent is not None and isinstance(node.callee, ast.Access):
            through = self.operand(node.callee.owner)
            through = self.pointee(through, origin) if isinstance(through.type, Pointer) else through
        arguments = self._arguments(node, traced, callee)
        result = callee.signature.result
        can_fail = isinstance(result, Optional) or (result is None and bool(value.flags & OPTIONAL))
        found = self._emit_call(origin, callee if is_direct else None, arguments, value.plain, can_fail, through)
        if never_returns or traced.returns is False:
            self.abort(origin)
        return found

    def _emit_call(
        self,
        origin: Origin,
        callee: Instance | None,
        arguments: Sequence[Argument],
        type_: Type,
        can_fail: bool,
        through: Operand | None = None,
    ) -> Operand:
        result = None if type_.shape is Shape.VOID else self.temporary(type_, origin)
        call = Call(origin, result, callee, arguments)
        call.through = through
        self.emit(call)
        if can_fail:
            call.fault = self.variable(Storage.TEMPORARY, FAULT, None, origin)
            self.check(origin, call.fault)
        return result or UNKNOWN_CONSTANT

    def _undeclared(self, node: ast.Call, value: Value) -> Operand:
        """A `$$` function, a lambda, or a type's own function such as `from_ordinal`."""
        origin, named = self.at(node), node.callee
        if isinstance(named, ast.BuiltinName):
            inputs, result = self.in_order(node.arguments), self.temporary(value.plain, origin)
            self.emit(Opaque(origin, result, inputs, named.text))
            if named.text in ("unreachable", "trap"):
                self.abort(origin)
            return result
        if isinstance(named, ast.Name) and named.text == "lengthof" and len(node.arguments) == 1:
            return self.length_of(self.operand(node.arguments[0]), origin)
        if self.value_of(named).plain.shape is not Shape.FUNCTION or node.block is not None:
            return self.untold(node, value)
        through, *given = self.in_order([named, *node.arguments])
        arguments = [Argument(each, self.at(at), None, -1) for each, at in zip(given, node.arguments, strict=True)]
        return self._emit_call(origin, None, arguments, value.plain, bool(value.flags & OPTIONAL), through)

    def length_of(self, collection: Operand, origin: Origin) -> Operand:
        type_ = collection.type
        overload = inherited_overload(self.db, type_, "len") if isinstance(type_, Named) else None
        if overload is not None:
            return self.overload(origin, overload, [collection], self.db.size_type)
        return self.as_place(collection, origin).then(Step(StepKind.FIELD, self.db.size_type, "len"), origin)

    def untold(self, node: ast.Call, value: Value) -> Operand:
        """It may be a macro that does anything with its arguments, and runs its body any number of times."""
        origin, named = self.at(node), node.callee
        parts = [named.owner] if isinstance(named, ast.Access) else []
        parts += [part for each in node.arguments if (part := _passed(each)) is not None]
        inputs = [self.operand(each) for each in parts]
        if isinstance(named, ast.Name) and named.text[:1] == "$":
            inputs = [*self.in_scope(origin)]
        elif isinstance(named, ast.Name) and self.value_of(named).flags & PLACE:
            inputs.append(self.operand(named))
        result = self.opaque(origin, value.plain, inputs)
        if node.block is not None:
            again, body, after = Block(), Block(), Block()
            self.join(origin, again)
            self.finish(Choice(origin, None, (body, after)), body)
            self._trailing_body(node, [self.opaque(origin, UNKNOWN, inputs) for _ in node.block_parameters])
            self.goto(origin, again, after)
        if value.flags & OPTIONALITY:
            self.check(origin, self.opaque(origin, FAULT, ()).variable)
        return result

    def _arguments(
        self, node: ast.Call, traced: TracedCall, callee: Instance, is_inlined: bool = False
    ) -> list[Argument]:
        """Those with a value at run time, computed in order."""
        parameters, found, marks = callee.signature.parameters, list[Argument](), []
        takes_receiver = traced.call.has_receiver and parameters and not (is_inlined and parameters[0].sigil)
        if takes_receiver and isinstance(node.callee, ast.Access):
            found.append(self._receiver(node.callee.owner, parameters[0]))
            marks.append(self.mark())
        spread: Place | None = None
        for written, parameter in traced.written:
            passed = _passed(written)
            if passed is None or (parameter is not None and _is_suspended(parameter, is_inlined)):
                continue
            origin, position = self.at(passed), -1 if parameter is None else parameters.index(parameter)
            if isinstance(passed, ast.Splat):
                if not self.value_of(passed.value).plain.is_known or self._is_omittable(passed.value):
                    continue
                operand = self.operand(passed.value)
                if any(isinstance(each, Given) and each.start == passed.start for each, _ in traced.written):
                    spread = self.elements(operand, origin)
                    continue
            elif isinstance(passed, Given) and passed.lazy_index < 0 and spread is not None:
                operand = spread
            elif parameter is not None and parameter.is_reference and parameter.node.type is None:
                operand = self.address_of(self.operand(passed, "address"), origin)
            elif _names_varargs(passed):
                continue
            else:
                operand = self.operand(passed)
            argument = Argument(operand, origin, parameter, position)
            argument.is_splat = isinstance(passed, ast.Splat)
            if parameter is not None and parameter.is_variadic and not parameter.is_raw:
                is_array = argument.is_splat and isinstance(operand.type, Array)
                argument.is_shared = is_array or (not argument.is_splat and parameter.type == ANY)
            found.append(argument)
            marks.append(self.mark())
        if traced.arguments.is_complete:
            found += self._defaults(self.at(node), traced, callee)
        for index in range(len(marks) - 1, -1, -1):
            if not found[index].is_shared:
                found[index].operand = self.as_it_was(found[index].operand, marks[index])
        return found

    def _is_omittable(self, node: ast.Expr) -> bool:
        return isinstance(node, ast.Name) and node.text[:1] == "#"

    def _receiver(self, node: ast.Expr, parameter: Parameter) -> Argument:
        value = self.value_of(node)
        takes_address = isinstance(parameter.type, Pointer) and not isinstance(value.plain, Pointer)
        operand = self.operand(node, "address" if takes_address and not value.flags & OPTIONAL else "read")
        return Argument(self._as_receiver(operand, parameter, self.at(node)), self.at(node), parameter, 0)

    def _as_receiver(self, operand: Operand, parameter: Parameter, origin: Origin) -> Operand:
        if isinstance(parameter.type, Pointer) == isinstance(operand.type, Pointer):
            return operand
        return (
            self.address_of(operand, origin) if isinstance(parameter.type, Pointer) else self.pointee(operand, origin)
        )

    def _defaults(self, origin: Origin, traced: TracedCall, callee: Instance) -> list[Argument]:
        found, outer = [], self.context
        for position, parameter in enumerate(callee.signature.parameters):
            default = parameter.node.default
            if default is None or parameter.sigil or traced.arguments.given[position] is not None:
                continue
            frame = Frame(callee.symbol.item, origin, outer.frame.depth + 1)
            if frame.depth > _DEPTH_LIMIT:
                continue
            self.context = Context(frame, typed_default(self.db, callee, parameter, default), outer.home, None)
            found.append(Argument(self.operand(default), self.at(default), parameter, position))
            found[-1].is_default = True
            self.context = outer
        return found

    def _inline(self, node: ast.Call, traced: TracedCall, body: TypedBody, value: Value) -> Operand:
        origin, outer, parameters = self.at(node), self.context, body.instance.signature.parameters
        arguments = self._arguments(node, traced, body.instance, True)
        frame, depth, after = (
            Frame(body.instance.symbol.item, origin, outer.frame.depth + 1),
            len(self.cleanups),
            Block(),
        )
        result = self.temporary(value.plain, origin)
        inner = Context(frame, body.root, Home(result.variable, depth, after, self.landing), None)
        frame.first_vararg, frame.body = len(parameters), Suspended(node, outer)
        self._suspend_arguments(node, traced, inner)
        for position, parameter in enumerate(parameters):
            name = parameter.symbol.name
            if parameter.sigil or not name:
                continue
            at = Origin(frame.item, parameter.node.start, parameter.node.end, origin)
            type_ = body.parameter_types.get(name, UNKNOWN)
            place = Place(self.variable(Storage.LOCAL, type_, parameter.symbol, at), at)
            frame.parameters[name] = place.variable
            self.begin(place)
            given = [each for each in arguments if each.position == position]
            if parameter.is_variadic:
                self._pack(place, given)
            elif given:
                self.emit(Assign(given[0].origin, place, given[0].operand))
        self.graph.is_exact = self.graph.is_exact and body.is_sound
        self.context = inner
        self.statement(body.root.inner[-1])
        self.close(depth, self.closing(body.function))
        self.context = outer
        self.join(origin, after)
        return result

    def _pack(self, place: Place, given: Sequence[Argument]) -> None:
        """The slice that a variadic parameter is."""
        if len(given) == 1 and given[0].is_splat and not given[0].is_shared:
            self.emit(Assign(given[0].origin, place, given[0].operand))
        elif given:
            self.emit(Call(given[0].origin, place, None, given))

    def _suspend_arguments(self, node: ast.Call, traced: TracedCall, inner: Context) -> None:
        frame, parameters, rest = inner.frame, traced.call.signature.parameters, 0
        for position, parameter in enumerate(parameters):
            if parameter.sigil == "#":
                frame.lazy_names[parameter.symbol.name] = position
                if not position and traced.call.has_receiver and isinstance(node.callee, ast.Access):
                    frame.lazy[position] = Suspended(node.callee.owner, self.context)
                elif parameter.node.default is not None:
                    frame.lazy[position] = Suspended(parameter.node.default, inner)
        for written, taker in traced.written:
            passed = _passed(written)
            if passed is None or taker is None or isinstance(passed, ast.Splat) or _names_varargs(passed):
                continue
            if taker.is_raw:
                frame.lazy[len(parameters) + rest] = Suspended(passed, self.context)
                rest += 1
            elif taker.sigil == "#":
                frame.lazy[parameters.index(taker)] = Suspended(passed, self.context)

    def _scope(self, node: ast.Call, traced: TracedCall, callee: Instance) -> Operand:
        origin, depth, passes = self.at(node), len(self.cleanups), callee.signature.block_parameters
        arguments = self._arguments(node, traced, callee)
        entry = Enter(origin, self.temporary(passes[0].type, origin) if passes else None, callee, arguments)
        self.emit(entry)
        self.cleanups.append(entry)
        self._trailing_body(node, [] if entry.target is None else [entry.target])
        self.close(depth, self.closing(node))
        return UNKNOWN_CONSTANT

    def _run_trailing_body(self, node: ast.Call, traced: TracedCall) -> Operand:
        body, outer = self.context.frame.body, self.context
        given = self.in_order(node.arguments)
        if body is None or not isinstance(body.node, ast.Call):
            return self.opaque(self.at(node), UNKNOWN, given)
        self.context = body.context
        self._trailing_body(body.node, given)
        self.context = outer
        return UNKNOWN_CONSTANT

    def _trailing_body(self, node: ast.Call, given: Sequence[Operand]) -> None:
        depth = len(self.cleanups)
        for position, each in enumerate(node.block_parameters):
            if each.name is not None and each.name.text[:1] not in "$#":
                place = self.declare(each.name)
                if position < len(given):
                    self.emit(Assign(place.origin, place, given[position]))
        trace = next((each for each in self.context.trace.inner if each.node is node.block), None)
        if trace is None:
            self.opaque(self.at(node), UNKNOWN, self.in_scope(self.at(node)))
        else:
            self.statement(trace)
        self.close(depth, self.closing(node))

    def operator_call(self, node: ast.Node, operands: Sequence[Operand], values: Sequence[Value]) -> Operand | None:
        traced = self.context.trace.overloads.get((node.start, node.end))
        if traced is None:
            return None
        first = traced.arguments.given[0]
        is_swapped = len(values) == 2 and first is not None and first.plain != values[0].plain
        callee = called_instance(self.db, traced.member.symbol, traced.member.bindings, traced.arguments)
        type_ = self.value_of(node).type if isinstance(node, ast.Expr) else UNKNOWN
        return self._call_operator(self.at(node), callee, operands[::-1] if is_swapped else operands, type_)

    def indexed_by_overload(
        self, node: ast.Subscript, use: str, stored: Operand | ast.Expr | None = None
    ) -> Operand | None:
        before = self.value_of(node.owner)
        type_ = before.plain.inner if node.dereferences and isinstance(before.plain, Pointer) else before.plain
        if not isinstance(type_, Named) or isinstance(node.index, ast.Range):
            return None
        for operator in _OVERLOADS["address" if use == "write" and stored is None else use]:
            if (member := inherited_overload(self.db, type_, operator)) is None:
                continue
            origin, is_plain = self.at(node), not node.dereferences and not before.flags & OPTIONAL
            owner = self.operand(node.owner, "address" if is_plain else "read")
            owner = self.pointee(owner, origin) if node.dereferences else owner
            index = self.operand(node.index.value if isinstance(node.index, ast.FromEnd) else node.index)
            stored = self.operand(stored) if isinstance(stored, ast.Expr) else stored
            if operator == "[]=" and stored is not None:
                self.overload(origin, member, [owner, index, stored], UNKNOWN)
                return stored
            value = self.value_of(node)
            if operator == "[]":
                return self.overload(origin, member, [owner, index], value.type)
            place = self.pointee(self.overload(origin, member, [owner, index], Pointer(value.plain)), origin)
            if stored is not None:
                self.emit(Assign(origin, place, stored))
            return place
        return None

    def overload(self, origin: Origin, member: Member, operands: Sequence[Operand], type_: Type) -> Operand:
        callee = operator_instance(self.db, member, [Value(each.type, RUNTIME | PLACE) for each in operands])
        return self._call_operator(origin, callee, operands, type_)

    def _call_operator(self, origin: Origin, callee: Instance, operands: Sequence[Operand], type_: Type) -> Operand:
        arguments = []
        for position, (operand, parameter) in enumerate(zip(operands, callee.signature.parameters, strict=False)):
            if not position or parameter.type == Pointer(operand.type):
                operand = self._as_receiver(operand, parameter, origin)
            arguments.append(Argument(operand, origin, parameter, position))
        result = callee.signature.result
        return self._emit_call(origin, callee, arguments, type_, isinstance(result or type_, Optional))


def _takes_code(callee: Instance) -> bool:
    signature = callee.signature
    return callee.symbol.kind is Kind.MACRO and (
        signature.block is not None or any(each.sigil == "#" or each.is_raw for each in signature.parameters)
    )


def _is_suspended(parameter: Parameter, is_inlined: bool) -> bool:
    return parameter.sigil == "$" or (is_inlined and (parameter.sigil == "#" or parameter.is_raw))


def _passed(node: ast.Expr) -> ast.Expr | None:
    return node.value if isinstance(node, ast.NamedArgument | ast.Designator) else node


def _names_varargs(node: ast.Expr) -> bool:
    named = node.callee if isinstance(node, ast.Call) else node.owner if isinstance(node, ast.Subscript) else node
    return isinstance(named, ast.Name) and named.text == "$vasplat"
