"""Which faults can come out of a function or an expression: those of `@return?`, and those that the code raises."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Call, Role
from c3ls.semantics.model.types import EnumConstant, Optional, Shape
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import enum_values, value_of
from c3ls.semantics.queries.members import inherited_overload
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.nodes import ancestors, doc_comment_of, parts

# How much of the functions' code one question reads, so that a hover stays quick.
_BUDGET_BYTES = 60_000
_DEEPEST_CALL = 12
_NAMES = ("ident", "const_ident", "module_ident_expr", "type_access_expr")
_JUMPS = ("return_stmt", "break_stmt", "continue_stmt")
_NEVER_OPTIONAL = ("lambda_expr", "rethrow_expr", "ct_defined_expr", "type", "hash_ident", "ct_ident", "compound_stmt")


class Faults(NamedTuple):
    symbols: tuple[Symbol, ...] = ()  # in the order of the code
    is_complete: bool = True


_NONE, _UNKNOWN = Faults(), Faults((), False)


def _union(listed: Iterable[Faults]) -> Faults:
    every = list(listed)
    symbols = dict.fromkeys(symbol for each in every for symbol in each.symbols)
    return Faults(tuple(symbols), all(each.is_complete for each in every))


class FaultSearch:
    """Answers one question, within a budget."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._found: dict[Symbol, Faults] = {}
        self._budget, self._depth = _BUDGET_BYTES, 0

    def of_function(self, function: Symbol) -> Faults:
        """Also of a macro, or of a function type. For one that returns a plain `fault`, those that it returns."""
        if function not in self._found:
            if self._depth > _DEEPEST_CALL or len(function.item.text) > self._budget:
                return _UNKNOWN
            self._budget -= len(function.item.text)
            # A recursive call adds nothing to what the function itself has.
            self._found[function] = _NONE
            self._depth += 1
            self._found[function] = self._read(function)
            self._depth -= 1
        return self._found[function]

    def of_switch(self, item: Item, analysis: Analysis, cases: Node) -> Faults:
        """What the subject of the switch with these braces may be. There are none unless it is a fault."""
        switch = next((each for each in analysis.switches if each.start == cases.start_byte), None)
        condition = cases.parent.child_by_field_name("condition") if cases.parent else None
        if switch is None or switch.subject.shape is not Shape.FAULT or condition is None:
            return _NONE
        return _Flow(self, item, analysis).held_by(parts(condition)[-1])

    def _read(self, function: Symbol) -> Faults:
        node = function.node()
        if node is None:
            return _UNKNOWN
        analysis = analyze(self.program, function.item, with_types=True)
        flow = _Flow(self, function.item, analysis)
        doc, body = doc_comment_of(node), node.child_by_field_name("body")
        contracts = [each for each in (parts(doc) if doc else ()) if each.type == "faults_contract"]
        declared = _union(flow.listed(value) for each in contracts for value in each.children_by_field_name("value"))
        if body is None:
            return declared if contracts else _UNKNOWN
        result = signature_of(analysis.db, function).result
        follow = flow.held_by if result is not None and result.shape is Shape.FAULT else flow.carried_by
        found = _union([*map(follow, flow.exits(body)), _UNKNOWN if function.item.parsed.errors else _NONE])
        # c3c lets a rethrown fault past the list, so the list is trusted only for what the body does not show.
        return _union([declared, Faults(found.symbols, found.is_complete or bool(contracts))])


class _Flow:
    """Follows faults through one item. The order of statements is ignored: any assignment may reach any use."""

    def __init__(self, search: FaultSearch, item: Item, analysis: Analysis) -> None:
        self._search, self._parsed, self._analysis = search, item.parsed, analysis
        self._calls = {each.start: each for each in analysis.calls}
        self._following: set[Symbol] = set()

    def exits(self, body: Node) -> Iterator[Node]:
        """The expressions that are returned or rethrown."""
        pending, inactive = [body], set(self._analysis.inactive)
        while pending:
            node = pending.pop()
            if node.type in ("lambda_expr", "ct_defined_expr") or node.byte_range in inactive:
                continue
            if node.type in ("return_stmt", "implies_body"):
                yield from node.children_by_field_name("value")
            elif node.type == "rethrow_expr" and self._field_text(node, "operator") == "!":
                yield from node.children_by_field_name("argument")
            elif node.type == "suffix_expr" and self._field_text(node, "operator") == "!":
                yield node
            pending += parts(node)[::-1]

    def listed(self, node: Node) -> Faults:
        """One entry of `@return?`: a fault, a type of faults, or `f!` for those of a function."""
        symbol = self._symbol(node.child_by_field_name("argument") or node if node.type == "rethrow_expr" else node)
        if symbol is not None and symbol.kind is Kind.FAULT_TYPE:
            return Faults(tuple(enum_values(self._analysis.db, symbol)))
        if symbol is not None and node.type == "rethrow_expr":
            return self._search.of_function(symbol)
        return self.held_by(node)

    def carried_by(self, node: Node) -> Faults:
        """Those that an expression may give in place of its value."""
        if node.type in ("raise_expr", "suffix_expr"):
            return _union(map(self.held_by, node.children_by_field_name("argument")))
        type_ = self._analysis.type_of(node)
        is_optional = isinstance(type_, Optional)
        if node.type in _NEVER_OPTIONAL or (type_.is_known and not is_optional):
            return _NONE
        if node.type == "elvis_orelse_expr" and self._field_text(node, "operator") == "??":
            return _union(map(self.carried_by, node.children_by_field_name("right")))
        if node.type in _NAMES:
            return _union(map(self.carried_by, values)) if (values := self._assigned(node)) is not None else _UNKNOWN
        own = self._of_call(node) if node.type == "call_expr" else self._of_operator(node)
        found = _union([*map(self.carried_by, self._operands(node)), own])
        # With no optional operand, the optional comes from an operator's overload.
        is_overloaded = is_optional and node.type in ("binary_expr", "unary_expr") and found == _NONE
        return _UNKNOWN if is_overloaded else found

    def held_by(self, node: Node) -> Faults:
        """Those that an expression of the type `fault` may be."""
        if node.type == "catch_unwrap":
            return _union(map(self.carried_by, node.children_by_field_name("value")))
        if node.type in ("paren_expr", "ternary_expr"):
            return _union(map(self.held_by, parts(node)[node.type == "ternary_expr" :]))
        if node.type == "call_expr" and self._field_text(node, "function").endswith("@catch"):
            return _union(map(self.carried_by, node.children_by_field_name("arguments")))
        if (call := self._call(node)) is not None and call.callee is not None:
            is_fault = call.signature.result is not None and call.signature.result.shape is Shape.FAULT
            return self._search.of_function(call.callee) if is_fault else _UNKNOWN
        if (symbol := self._symbol(node)) is None:
            return _UNKNOWN
        if symbol.kind is not Kind.LOCAL:
            constant = value_of(self._analysis.db, symbol).constant if symbol.kind < Kind.LOCAL else None
            return Faults((constant.symbol,)) if isinstance(constant, EnumConstant) else _UNKNOWN
        found = _union(map(self.held_by, values)) if (values := self._assigned(node)) is not None else _UNKNOWN
        handled = set(self._handled(node, symbol))
        return Faults(tuple(each for each in found.symbols if each not in handled), found.is_complete)

    def _operands(self, node: Node) -> list[Node]:
        """The parts that make the whole an optional if they are one."""
        if node.type == "call_expr":
            callee = node.child_by_field_name("function")
            is_method = callee is not None and callee.type == "field_expr"
            owners = callee.children_by_field_name("argument") if callee and is_method else []
            return [*owners, *node.children_by_field_name("arguments")]
        skipped = {"field_expr": "field", "named_arg": "name", "assignment_expr": "left"}.get(node.type, "path")
        return [each for each in parts(node) if each not in node.children_by_field_name(skipped)]

    def _call(self, node: Node) -> Call | None:
        invocation = node.child_by_field_name("arguments")
        return self._calls.get(invocation.start_byte) if invocation else None

    def _of_call(self, node: Node) -> Faults:
        call = self._call(node)
        if call is None or call.callee is None:
            name = self._field_text(node, "function").rpartition(".")[2]
            return _NONE if name.startswith("$") and name != "$eval" else _UNKNOWN
        result = call.signature.result or call.result
        if call.callee.kind is Kind.PARAMETER or (result.is_known and not isinstance(result, Optional)):
            return _NONE
        found = self._search.of_function(call.callee)
        return found if call.is_certain else Faults(found.symbols, False)

    def _of_operator(self, node: Node) -> Faults:
        owner = node.child_by_field_name("argument") if node.type == "subscript_expr" else None
        type_ = self._analysis.type_of(owner) if owner else None
        overload = inherited_overload(self._analysis.db, type_, "[]") if type_ else None
        return self._search.of_function(overload.symbol) if overload else _NONE

    def _assigned(self, use: Node) -> Iterator[Node] | None:
        """The values that a variable is given; None if it may have others."""
        symbol = self._symbol(use)
        if symbol is None or symbol.kind is not Kind.LOCAL:
            return None if isinstance(self._analysis.type_of(use), Optional) or symbol is None else iter(())
        values = []
        for each in self._analysis.references.values():
            name = self._parsed.root.descendant_for_byte_range(each.start, each.end) if each.symbol == symbol else None
            if name is None or name.parent is None or each.role is Role.READ:
                continue
            holder = name.parent
            if holder.type == "defer_stmt":
                return None
            if holder.type == "catch_unwrap":
                values.append(holder)
            elif holder.type != "try_unwrap":
                values += holder.children_by_field_name("right" if holder.type == "assignment_expr" else "value")
        return self._once(symbol, values)

    def _once(self, variable: Symbol, values: list[Node]) -> Iterator[Node]:
        """Gives nothing while the variable's own values are being followed, as in `x = x + 1`."""
        if variable not in self._following:
            self._following.add(variable)
            yield from values
            self._following.discard(variable)

    def _handled(self, use: Node, variable: Symbol) -> Iterator[Symbol | None]:
        """The faults that cannot get to this use: other cases take them, or an earlier `if (e == FAULT)` leaves."""
        for node in ancestors(use):
            cases = node.parent if node.type == "default_stmt" else None
            if cases and cases.parent and self._field_text(cases.parent, "condition") == variable.name:
                others = parts(cases)
                is_entered = node.prev_named_sibling and not node.prev_named_sibling.child_by_field_name("body")
                if not is_entered and "nextcase" not in self._parsed.text_of(cases):
                    yield from (self._symbol(value) for e in others for value in e.children_by_field_name("value"))
            for each in parts(node) if node.type == "compound_stmt" else ():
                if each.type == "if_stmt" and each.end_byte <= use.start_byte:
                    yield self._excluded_by(each, variable)

    def _excluded_by(self, statement: Node, variable: Symbol) -> Symbol | None:
        condition, body = statement.child_by_field_name("condition"), statement.child_by_field_name("body")
        if condition is None or body is None:
            return None
        test, last = parts(condition)[-1], (parts(body) or [body])[-1] if body.type == "compound_stmt" else body
        is_match = self._field_text(test, "operator") == "==" and self._field_text(test, "left") == variable.name
        return self._symbol(parts(test)[-1]) if is_match and last.type in _JUMPS else None

    def _symbol(self, node: Node) -> Symbol | None:
        """Of a name, with or without its path or its type."""
        if node.type not in (*_NAMES, "type"):
            return None
        last = self._parsed.root.descendant_for_byte_range(node.end_byte - 1, node.end_byte)
        reference = self._analysis.references.get(last.start_byte) if last else None
        return reference.symbol if reference else None

    def _field_text(self, node: Node, field: str) -> str:
        part = node.child_by_field_name(field)
        return self._parsed.text_of(part) if part else ""
