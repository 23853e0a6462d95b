"""Statements and conditions, as blocks and the edges between them."""

from __future__ import annotations

from collections.abc import Sequence

from c3ls.flow.build.calls import CallBuilder
from c3ls.flow.build.emitter import NO_FAULT, Context, Landing, Suspended, Target
from c3ls.flow.graph import Assign, Block, Branch, Choice, Compute, Constant, Goto, Operand, Origin, Place
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import TracedStatement
from c3ls.semantics.model.types import BOOL, UNKNOWN, EnumConstant, Named, Pointer, Shape
from c3ls.semantics.model.values import CONSTANT, OPTIONAL, RUNTIME, Value
from c3ls.semantics.queries.declarations import certain_members
from c3ls.semantics.queries.members import inherited_overload


class Builder(CallBuilder):
    def statement(self, trace: TracedStatement) -> None:
        node, outer = trace.node, self.context
        if node is None or not self.block.is_reached:
            return
        self.context = Context(outer.frame, trace, outer.home, outer.target)
        landing, self.landing = self.landing, Landing()
        if isinstance(node, ast.ExprStmt):
            self.discard(node.value)
        elif isinstance(node, ast.Block):
            self._block(node)
        elif isinstance(node, ast.If):
            self._if(node)
        elif isinstance(node, ast.Return):
            self._return(node)
        elif isinstance(node, ast.Jump):
            self._jump(node)
        elif isinstance(node, ast.Defer):
            self.cleanups.append(Suspended(node, self.context))
        elif isinstance(node, ast.Loop):
            self._loop(node)
        elif isinstance(node, ast.Foreach):
            self._foreach(node)
        elif isinstance(node, ast.DoWhile):
            self._do_while(node)
        elif isinstance(node, ast.Switch):
            self._switch(node)
        elif isinstance(node, ast.Cases):
            self._cases(node, None, self.opaque(self.at(node), UNKNOWN, ()))
        elif isinstance(node, ast.Assert):
            self._assert(node)
        elif isinstance(node, ast.CtIf | ast.CtSwitch | ast.CtLoop):
            self._compile_time(node)
        elif not isinstance(node, ast.CtMessage):
            self.opaque(self.at(node), UNKNOWN, self.in_scope(self.at(node)))
        elif trace.ends_block:
            self.abort(self.at(node))
        # Only code with an error lets a fault get this far.
        self.land(self.landing, self.at(node), self._abort_at)
        self.context, self.landing = outer, landing

    def _abort_at(self, fault: Place) -> None:
        self.abort(fault.origin)

    def statements(self, start: int, end: int) -> None:
        """Those of the statement in hand that lie in the span."""
        for each in self.context.trace.inner:
            if start <= each.start and each.end <= end:
                self.statement(each)

    def _arm(self, node: ast.Stmt) -> None:
        """A statement inside the one in hand, in a scope of its own."""
        depth = len(self.cleanups)
        for each in self.context.trace.inner:
            if each.node is node:
                self.statement(each)
                break
        self.close(depth, self.closing(node))

    def deferred(self, node: ast.Defer, fault: Place | None) -> None:
        depth = len(self.cleanups)
        if node.fault is not None and fault is not None:
            place = self.declare(node.fault)
            self.emit(Assign(place.origin, place, fault))
        self._arm(node.body)
        self.close(depth, self.closing(node))

    def _block(self, node: ast.Block) -> None:
        depth, inner = len(self.cleanups), self.context.trace.inner
        for each in inner:
            self.statement(each)
        if self.block.is_reached and len(inner) < len(node.statements):
            # The checker found no way on, and so did not type the rest.
            self.graph.is_exact = False
            self.abort(self.closing(node))
        self.close(depth, self.closing(node))

    def _return(self, node: ast.Return) -> None:
        origin, written, result = self.at(node), node.value, self.context.home.result
        if node.is_short_body and isinstance(written, ast.Call) and written.block is not None:
            self.discard(written)
            return
        if written is not None:
            landing = Landing()
            operand = self.catching(lambda: self.operand(written), landing)
            if operand.type.shape is not Shape.VOID and result.type.shape is not Shape.VOID:
                self.emit(Assign(origin, Place(result, origin), operand))
            self.land(landing, origin, lambda fault: self.leave(origin, "return", fault))
        self.leave(origin, "return")

    def decide(self, node: ast.Expr, then: Block, otherwise: Block) -> None:
        """Ends the block in hand with a test of the node."""
        node, origin = ast.without_parentheses(node), self.at(node)
        value = self.value_of(node)
        if isinstance(node, ast.TryChain):
            for link in node.links:
                following = Block()
                self.decide(link, following, otherwise)
                self.block = following
            self.goto(origin, then)
        elif isinstance(node, ast.Unwrapping):
            self._unwrapping(node, then, otherwise)
        elif value.truth is not None and not value.flags & RUNTIME:
            self.decided(node, value.truth, then, otherwise)
        elif isinstance(node, ast.Unary) and node.operator == "!" and value.plain.shape is Shape.BOOL:
            self.decide(node.operand, otherwise, then)
        elif isinstance(node, ast.Binary) and node.operator in ("&&", "||", "&&&", "|||"):
            second, is_both = Block(), node.operator[0] == "&"
            self.decide(node.left, second if is_both else then, otherwise if is_both else second)
            self.block = second
            if second.is_reached:
                self.decide(node.right, then, otherwise)
        else:
            self.finish(Branch(origin, self.operand(node), then, otherwise))

    def decided(self, node: ast.Expr, truth: bool, then: Block, otherwise: Block) -> None:
        """A condition that is constant."""
        self.graph.skips_code |= self.context.frame.caller is None and not isinstance(node, ast.Literal)
        self.goto(self.at(node), then if truth else otherwise)

    def skipped(self, body: ast.Block) -> None:
        """A compile-time branch that is not taken."""
        self.graph.skips_code |= self.context.frame.caller is None

    def _unwrapping(self, node: ast.Unwrapping, then: Block, otherwise: Block) -> None:
        origin, landing, is_try = self.at(node), Landing(), node.keyword == "try"
        place = None
        if node.name is not None:
            symbol = self.context.trace.names.get(node.name.start, (None, UNKNOWN))[0]
            existing = (
                self.context.frame.locals.get(symbol.start) if symbol and symbol.start != node.name.start else None
            )
            place = self.declare(node.name) if existing is None else Place(existing, self.at(node.name))
        for each in node.operands:
            operand = self._caught(each, landing)
            if is_try and place is not None:
                self.emit(Assign(origin, place, operand))
        if not is_try and place is not None:
            self.emit(Assign(origin, place, NO_FAULT))

        def failed(fault: Place) -> None:
            if not is_try and place is not None:
                self.emit(Assign(origin, place, fault))
            self.goto(origin, otherwise if is_try else then)

        self.land(landing, origin, failed)
        self.goto(origin, then if is_try else otherwise)

    def _caught(self, node: ast.Expr, landing: Landing) -> Operand:
        return self.catching(lambda: self.operand(node), landing)

    def _clauses(self, nodes: Sequence[ast.Expr], then: Block, otherwise: Block, origin: Origin) -> None:
        for each in nodes[:-1]:
            self.discard(each)
        if nodes:
            self.decide(nodes[-1], then, otherwise)
        else:
            self.goto(origin, then)

    def _enter(self, form: str, label: ast.Name | None) -> Target:
        outer = self.context
        origin = Origin(outer.frame.item, outer.trace.start, outer.trace.end, outer.frame.caller)
        target = Target(origin, form, label.text if label else "", len(self.cleanups), Block(), outer.target)
        self.context = Context(outer.frame, outer.trace, outer.home, target)
        return target

    def _if(self, node: ast.If) -> None:
        origin, depth, then, otherwise = self.at(node), len(self.cleanups), Block(), Block()
        self._clauses(node.condition, then, otherwise, origin)
        target = self._enter("if", node.label)
        self.block = then
        self._arm(node.then)
        self.goto(self.closing(node.then), target.after, otherwise)
        if node.otherwise is not None:
            self._arm(node.otherwise)
        self.join(self.closing(node), target.after)
        self.close(depth, self.closing(node))

    def _loop(self, node: ast.Loop) -> None:
        origin, depth, test, body = self.at(node), len(self.cleanups), Block(), Block()
        for each in node.init:
            self.discard(each)
        self.join(origin, test)
        after = Block()
        self._clauses(node.condition, body, after, origin)
        target = self._enter("loop", node.label)
        target.again, self.block = Block(), body
        self._arm(node.body)
        self.join(self.closing(node), target.again)
        for each in node.update:
            self.discard(each)
        self.goto(self.closing(node), test, after)
        self.join(self.closing(node), target.after)
        self.close(depth, self.closing(node))

    def _do_while(self, node: ast.DoWhile) -> None:
        origin, body = self.at(node), Block()
        target = self._enter("loop", node.label)
        target.again = Block()
        self.join(origin, body)
        self._arm(node.body)
        self.join(self.closing(node.body), target.again)
        if node.condition is None:
            self.goto(origin, target.after)
        else:
            self.decide(node.condition, body, target.after)
        self.block = target.after

    def _foreach(self, node: ast.Foreach) -> None:
        origin, value = self.at(node.collection), self.value_of(node.collection)
        is_named = value.plain.shape is not Shape.POINTER and not value.flags & (OPTIONAL | CONSTANT)
        collection = self.as_place(self.operand(node.collection, "address" if is_named else "read"), origin)
        if isinstance(collection.type, Pointer):
            collection = self.pointee(self.copied(collection, origin), origin)
        elif collection.type.shape is Shape.SLICE:
            collection = self.copied(collection, origin)
        elif collection.steps:
            collection = self.pointee(self.address_of(collection, origin), origin)
        target, test, body = self._enter("loop", node.label), Block(), Block()
        target.again = test
        self.join(origin, test)
        counted = self.length_of(collection, origin)
        more, index = self.temporary(BOOL, origin), self.temporary(self.db.size_type, origin)
        self.emit(Compute(origin, more, "more", [counted]))
        self.finish(Branch(origin, more, body, target.after), body)
        self.emit(Compute(origin, index, "more", ()))
        if node.index is not None:
            place = self.declare(node.index.name)
            self.emit(Assign(place.origin, place, index))
        if node.element is not None:
            place = self.declare(node.element.name)
            self.emit(Assign(place.origin, place, self._element(collection, index, place, node.element.is_reference)))
        self._arm(node.body)
        self.close(target.depth, self.closing(node))
        self.goto(self.closing(node), test, target.after)

    def _element(self, collection: Place, index: Place, variable: Place, is_reference: bool) -> Operand:
        origin = collection.origin
        for operator in ("&[]", "[]") if is_reference else ("[]", "&[]"):
            member = (
                inherited_overload(self.db, collection.type, operator) if isinstance(collection.type, Named) else None
            )
            if member is not None and (operator == "[]" or is_reference):
                return self.overload(origin, member, [collection, index], variable.type)
            if member is not None:
                return self.pointee(self.overload(origin, member, [collection, index], Pointer(variable.type)), origin)
        element = self.elements(collection, origin, index)
        return self.address_of(element, origin) if is_reference else element

    def _switch(self, node: ast.Switch) -> None:
        depth, subject = len(self.cleanups), None
        for each in node.condition[:-1]:
            self.discard(each)
        if node.condition:
            subject = self.operand(node.condition[-1])
        self._cases(node.body, node.label, subject)
        self.close(depth, self.closing(node))

    def _cases(self, node: ast.Cases, label: ast.Name | None, subject: Operand | None) -> None:
        origin, target = self.at(node), self._enter("switch", label)
        blocks: list[Block] = []
        # An empty case shares the body of the next.
        for case in reversed(node.cases):
            blocks.append(Block() if case.body.statements or not blocks else blocks[-1])
        blocks.reverse()
        values = [None if each.value is None else self.value_of(each.value) for each in node.cases]
        target.cases = list(zip(values, blocks, strict=True))
        rest = next((block for value, block in target.cases if value is None), target.after)
        if subject is not None and all(each is None or each.flags & CONSTANT for each in values):
            is_whole = rest is target.after and self._covers(node, subject)
            targets = list(dict.fromkeys(blocks if is_whole else [*blocks, rest]))
            self.finish(Choice(origin, subject, targets, target.cases))
        else:
            self._test_cases(node, None if subject is None else self.copied(subject, origin), blocks, rest)
        for index, case in enumerate(node.cases):
            if index + 1 == len(blocks) or blocks[index + 1] is not blocks[index]:
                self.block, target.again = blocks[index], blocks[index + 1] if index + 1 < len(blocks) else None
                # A later `nextcase` may reach it.
                self.block.is_reached = True
                self._arm(case.body)
                self.goto(self.closing(case), target.after)
        self.block = target.after

    def _test_cases(self, node: ast.Cases, subject: Operand | None, blocks: Sequence[Block], rest: Block) -> None:
        for case, block in zip(node.cases, blocks, strict=True):
            if case.value is None:
                continue
            origin, following = self.at(case.value), Block()
            if subject is None:
                self.decide(case.value, block, following)
            else:
                bounds, matches = [each for each in (case.value, case.last) if each], self.temporary(BOOL, origin)
                operator = "==" if case.last is None else ".."
                self.emit(Compute(origin, matches, operator, [subject, *self.in_order(bounds)]))
                self.finish(Branch(origin, matches, block, following))
            self.block = following
        self.goto(self.at(node), rest)

    def _covers(self, node: ast.Cases, subject: Operand) -> bool:
        """Whether the cases name every value of an enum."""
        enum = subject.type
        is_enum = isinstance(enum, Named) and enum.shape is Shape.ENUM
        every = certain_members(self.db, enum, Kind.ENUM_VALUE) if isinstance(enum, Named) and is_enum else None
        covered: set[int] = set()
        for case in node.cases:
            first, last = [each and self.value_of(each).constant for each in (case.value, case.last or case.value)]
            if isinstance(first, EnumConstant) and isinstance(last, EnumConstant):
                covered.update(range(first.ordinal, last.ordinal + 1))
        return every is not None and len(covered) >= len(every)

    def _jump(self, node: ast.Jump) -> None:
        origin, target = self.at(node), self.context.target
        forms = (
            ("loop",) if node.keyword == "continue" else ("switch", "loop") if node.keyword == "break" else ("switch",)
        )
        while target is not None and (target.label != node.label.text if node.label else target.form not in forms):
            target = target.outer
        if target is None:
            self.graph.is_exact = False
            self.abort(origin)
            return
        subject = None if node.value is None else self.operand(node.value)
        found = [target.after if node.keyword == "break" else target.again or target.after]
        if node.to_default or subject is not None:
            found = _named_cases(target, subject)
        if isinstance(subject, Place):
            subject = self.copied(subject, origin)
        self.unwind(target.depth, origin)
        if len(found) == 1:
            self.finish(Goto(origin, found[0], node.keyword, target.origin))
        else:
            following = Block()
            self.finish(Goto(origin, following, node.keyword, target.origin), following)
            self.finish(Choice(origin, subject, found))

    def _assert(self, node: ast.Assert) -> None:
        if not node.values:
            return
        holds, broken = Block(), Block()
        self.decide(node.values[0], holds, broken)
        self.block = broken
        for each in self.in_order(node.values[1:]):
            if isinstance(each, Place):
                self.copied(each, each.origin)
        self.abort(self.at(node))
        self.block = holds

    def _compile_time(self, node: ast.CtIf | ast.CtSwitch | ast.CtLoop) -> None:
        """Its variables and its deferred code outlive it."""
        origin, trace = self.at(node), self.context.trace
        if isinstance(node, ast.CtIf):
            bodies = [node.then, node.otherwise]
        else:
            bodies = [node.body] if isinstance(node, ast.CtLoop) else [each.body for each in node.cases]
        if trace.is_decided:
            for body in bodies:
                if body is None or not body.statements:
                    continue
                if not any(body.start <= each.start < body.end for each in trace.inner):
                    self.skipped(body)
                self.statements(body.start, body.end)
            return
        self.graph.is_exact = False
        again, after = Block(), Block()
        walked = [each for each in bodies if each and any(each.start <= one.start < each.end for one in trace.inner)]
        blocks = [Block() for _ in walked]
        has_default = isinstance(node, ast.CtSwitch) and any(
            not each.value and each.body in walked for each in node.cases
        )
        is_whole = has_default or (isinstance(node, ast.CtIf) and len(walked) == 2)
        self.join(origin, again)
        self.finish(Choice(origin, None, blocks if is_whole else [*blocks, after]))
        for body, block in zip(walked, blocks, strict=True):
            self.block = block
            self.statements(body.start, body.end)
            self.goto(origin, again if isinstance(node, ast.CtLoop) else after)
        self.block = after


def _named_cases(switch: Target, subject: Operand | None) -> list[Block]:
    """Where a `nextcase` with that value may lead; with none, to the `default`."""
    rest = [block for value, block in switch.cases if value is None] or [switch.after]
    if subject is None:
        return rest
    wanted = subject.value.constant if isinstance(subject, Constant) else None
    named = [block for value, block in switch.cases if _is_case(value, wanted)]
    return named[:1] or list(dict.fromkeys([*[block for _, block in switch.cases], *rest]))


def _is_case(value: Value | None, constant: object) -> bool:
    return value is not None and constant is not None and value.constant == constant
