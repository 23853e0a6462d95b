"""Retypes `usz` to `sz` where it holds a length or an index.

Declarations whose values meet form a group, which changes as one if that spares more casts than it needs.
A hash, and whatever else may use the highest bit, stays unsigned.
"""

import re
from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.view import (
    ItemView,
    arguments_of,
    descendants,
    enclosing_callable,
    is_field,
    operator_of,
    parent_of,
    value_of_argument,
    without_parentheses,
)
from c3ls.ide.upgrade.integers import constant_of
from c3ls.ide.upgrade.nodes import as_integer, attribute_names, integer_of, tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import UNKNOWN, Pointer, Shape, Type, unwrap
from c3ls.syntax.nodes import ancestors, parts
from c3ls.text.edits import Edit

_DECLARERS = frozenset(
    {"parameter", "declaration_stmt", "local_decl", "global_declaration", "const_declaration", "foreach_var"}
    | {"struct_member_declaration", "enum_param_declaration", "try_unwrap", "func_definition", "func_declaration"}
    | {"macro_declaration"}
)
_BIT_PATTERN = re.compile(r"hash|seed|mask|bits|flags|checksum", re.IGNORECASE)
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_HIGH_BIT = 2**63
_LARGE_FACTOR = 2**24


class _Slot(NamedTuple):
    """A `usz` in a declaration or a cast."""

    item: Item
    start: int


class _Fixed(Enum):
    """A value whose type does not change."""

    SIGNED = auto()
    UNSIGNED = auto()  # a size
    PATTERN = auto()  # unsigned, and it may have its highest bit set


_Source = _Slot | _Fixed


def retype_sizes(overlay: Overlay) -> Job[None]:
    graph = _Graph()
    for item in overlay.items(b"usz"):
        graph.declare(item)
        yield
    for view in overlay.views(overlay.items(b"usz", *graph.names) if graph.slots else []):
        _Reader(graph, view).read()
        yield
    found: dict[Item, list[Rewrite]] = {}
    for slot in graph.signed_slots():
        found.setdefault(slot.item, []).append(Rewrite([Edit(slot.start, slot.start + len("usz"), "sz")]))
    overlay.apply(found)


class _Graph:
    def __init__(self) -> None:
        self.slots: dict[tuple[Item, int], _Slot] = {}  # by the start of each name that it declares, or of its cast
        self.names: set[bytes] = set()  # those that other items can spell
        self.meetings: list[list[_Source]] = []
        self.flows: list[tuple[_Source, _Source]] = []
        self.patterns: set[_Source] = {_Fixed.PATTERN}
        self.pinned: set[_Source] = set()  # by C, by a function's type, or by code that relies on wrapping
        self._overloads: dict[str, list[_Source]] = {}  # by the name of their type
        self.signatures: dict[Item, list[_Slot]] = {}

    def declare(self, item: Item) -> None:
        parsed = item.parsed
        for token in tokens(parsed, r"\busz\b"):
            type_ = next((each for each in ancestors(token) if each.type == "type"), None)
            if type_ is None or not re.fullmatch(r"usz\s*\**\s*\??", parsed.text_of(type_)):
                continue
            holder, slot = parent_of(type_), _Slot(item, token.start_byte)
            if holder.type == "cast_expr":
                self.slots[item, holder.start_byte] = slot
            elif holder.type in _DECLARERS and type_ != holder.child_by_field_name("value"):
                for declarator in holder.children_by_field_name("declarator") or [holder]:
                    for name in declarator.children_by_field_name("name"):
                        self._name(slot, name, holder)

    def _name(self, slot: _Slot, name: Node, holder: Node) -> None:
        item, text = slot.item, slot.item.parsed.text_of(name)
        self.slots[item, name.start_byte] = slot
        if _BIT_PATTERN.search(text):
            self.patterns.add(slot)
        owner = parent_of(parent_of(holder)) if holder.type == "parameter" else holder
        if owner.type not in ("declaration_stmt", "local_decl", "foreach_var", "try_unwrap"):
            self.names.update(
                [text.encode()] if owner == holder else [each.name.encode() for each in item.declarations]
            )
        if owner.type.startswith("func_") or owner.type == "lambda_expr":
            self.signatures.setdefault(item, []).append(slot)
            if owner.type != "func_definition" or {"@export", "@dynamic"} & attribute_names(item.parsed, owner):
                self.pinned.add(slot)
        is_index = owner.type == "foreach_var" and is_field(owner, "index")
        if owner.type == "foreach_var" and not is_index:
            self.pinned.add(slot)  # by the collection, whose elements keep their type
        if is_index:
            self.meetings.append([slot, _Fixed.SIGNED])
        # `foreach` passes what one overload gives to the other.
        if (receiver := owner.child_by_field_name("receiver")) and "@operator" in attribute_names(item.parsed, owner):
            if (type_ := item.parsed.text_of(receiver)) not in self._overloads:
                self._overloads[type_] = [_Fixed.SIGNED]
                self.meetings.append(self._overloads[type_])
            self._overloads[type_].append(slot)

    def signed_slots(self) -> list[_Slot]:
        while spread := {target for source, target in self.flows if source in self.patterns} - self.patterns:
            self.patterns |= {each for each in spread if isinstance(each, _Slot)}
            self.flows = [each for each in self.flows if each[1] not in spread]
        leaders = {slot: slot for slot in self.slots.values() if slot not in self.patterns and slot not in self.pinned}

        def leader(slot: _Slot) -> _Slot:
            while leaders[slot] != slot:
                leaders[slot] = slot = leaders[leaders[slot]]
            return slot

        free = [[each for each in meeting if isinstance(each, _Slot) and each in leaders] for meeting in self.meetings]
        for first, *others in filter(None, free):
            for other in others:
                leaders[leader(other)] = leader(first)
        signed, unsigned = Counter[_Slot](), Counter[_Slot]()
        for meeting, slots in zip(self.meetings, free, strict=True):
            if slots:
                signed[leader(slots[0])] += _Fixed.SIGNED in meeting
                unsigned[leader(slots[0])] += any(each is not _Fixed.SIGNED and each not in slots for each in meeting)
        return [slot for slot in leaders if signed[leader(slot)] >= max(unsigned[leader(slot)], 1)]


class _Reader:
    """Notes where the values of one item meet and flow."""

    def __init__(self, graph: _Graph, view: ItemView) -> None:
        self._graph = graph
        self._view = view

    def read(self) -> None:
        view, graph = self._view, self._graph
        for node in descendants([view.root], into_lambdas=True):
            kind, value = node.type, node.child_by_field_name("value")
            if kind in ("binary_expr", "assignment_expr"):
                self._operation(node)
            elif kind == "call_expr":
                self._call(node)
            elif kind == "for_stmt":
                self._countdown(node)
            elif kind == "initializer_list":
                self._initializer(node)
            elif kind == "unary_expr" and operator_of(node) == "&":
                if (function := view.symbol(parts(node)[-1])) is not None and function.kind is Kind.FUNCTION:
                    graph.pinned.update(graph.signatures.get(function.item, ()))
            elif value is None:
                continue
            elif kind == "cast_expr":
                self._cast(node, value)
            elif kind in ("return_stmt", "implies_body"):
                owner = enclosing_callable(node)
                self._flow(value, self._declared(owner) or self._typed(view.analysis.expected_type_of(value)))
            elif kind == "local_decl_after_type" or kind in _DECLARERS:
                self._flow(value, self._declared(node) or self._typed(view.analysis.expected_type_of(value)))

    def _declared(self, declaration: Node | None) -> list[_Source]:
        name = declaration.child_by_field_name("name") if declaration else None
        slot = self._graph.slots.get((self._view.item, name.start_byte)) if name else None
        return [slot] if slot else []

    def _flow(self, value: Node, targets: list[_Source]) -> None:
        if targets and (sources := list(self._sources(value))):
            self._graph.meetings.append([*sources, *targets])
            self._graph.flows += [(source, target) for source in self._sources(value, True) for target in targets]

    def _operation(self, node: Node) -> None:
        graph, operator = self._graph, operator_of(node)
        left, right = node.child_by_field_name("left"), node.child_by_field_name("right")
        if left is None or right is None or operator in ("&&", "||"):
            return
        targets = list(self._sources(left))
        if operator in ("^", "^=") or (operator in ("<<", "<<=") and not 0 < (constant_of(self._view, right) or 0) < 8):
            graph.patterns.update(each for each in targets if isinstance(each, _Slot))
        elif operator in ("<<", "<<=", ">>", ">>="):
            return
        elif isinstance(unwrap(self._view.type_of(left)), Pointer) and operator in ("+=", "-="):
            graph.meetings.append([*self._sources(right), _Fixed.SIGNED])
        elif node.type == "assignment_expr":
            self._flow(right, targets)
            if operator == "=" and self._accumulates(right, targets):
                graph.patterns.update(each for each in targets if isinstance(each, _Slot))
        elif targets and (others := list(self._sources(right))):
            graph.meetings.append(targets + others)

    def _accumulates(self, value: Node, targets: list[_Source]) -> bool:
        """Whether it is like `h * 31 + c`, which overflows on purpose, and not like `capacity * 2 + 1`."""
        value = without_parentheses(value)
        if value.type != "binary_expr" or operator_of(value) != "+":
            return False
        for product in [
            each for each in descendants([value]) if operator_of(each) in ("*", "<<") and len(parts(each)) == 2
        ]:
            factor = max(constant_of(self._view, each) or 0 for each in parts(product))
            is_steep = factor > 16 or (factor > 4 and operator_of(product) == "<<")
            if is_steep and any(each in targets for each in self._sources(parts(product)[0])):
                return True
        return False

    def _call(self, node: Node) -> None:
        view = self._view
        for argument in arguments_of(node) if view.call(node) else ():
            if (parameter := view.parameter_for(argument)) is not None and parameter.type.is_known:
                self._flow(value_of_argument(argument), self._named(parameter.symbol, parameter.type))
        if self._compares_arguments(node):
            self._graph.meetings.append([each for one in arguments_of(node) for each in self._sources(one)])

    def _compares_arguments(self, node: Node) -> bool:
        """Whether it is like `min(a, b)` or `test::eq(a, b)`."""
        call = self._view.call(node)
        if call is None or call.callee is None or call.callee.kind is not Kind.MACRO or len(call.arguments) < 2:
            return False
        return not any(each.parameter and each.parameter.node.type for each in call.arguments)

    def _initializer(self, node: Node) -> None:
        for entry in parts(node):
            if entry.type == "designator" and (value := entry.child_by_field_name("value")) is not None:
                for field in self._view.references_in(entry.start_byte, value.start_byte)[-1:]:
                    self._flow(value, self._named(field.symbol, field.type))

    def _cast(self, node: Node, value: Node) -> None:
        graph = self._graph
        if (slot := graph.slots.get((self._view.item, node.start_byte))) is None:
            return
        own, holder = integer_of(self._view, value), parent_of(node)
        is_address = self._view.flat_type_of(value).shape is Shape.POINTER and integer_of(self._view, node)
        if is_address or operator_of(value) in ("-", "~") or (constant_of(self._view, value) or 0) < 0:
            graph.patterns.add(slot)
        elif (
            own and own.is_signed and str(own) != "sz" and operator_of(holder) in ("<", ">=") and is_field(node, "left")
        ):
            graph.pinned.add(slot)  # `(usz)i < length` also refuses a negative `i`
        graph.flows += [(source, slot) for source in self._sources(value, True)]

    def _countdown(self, loop: Node) -> None:
        """`for (usz i = n - 1; i < n; i--)` ends by wrapping."""
        condition, update = loop.child_by_field_name("condition"), loop.child_by_field_name("update")
        step = re.fullmatch(r"--(\w+)|(\w+)(?:--| *-=.*)", self._view.text(update)) if update else None
        if condition is not None and step is not None:
            for test in [each for each in descendants([condition]) if operator_of(each) in ("<", "<=")]:
                if self._view.text(parts(test)[0]) == (step[1] or step[2]):
                    self._graph.pinned.update(self._sources(parts(test)[0]))

    def _named(self, symbol: Symbol | None, type_: Type) -> list[_Source]:
        slot = self._graph.slots.get((symbol.item, symbol.start)) if symbol else None
        return [slot] if slot else self._typed(type_)

    def _typed(self, type_: Type) -> list[_Source]:
        """A narrow unsigned number converts to either."""
        plain = unwrap(type_)
        integer = as_integer(self._view, plain.inner if isinstance(plain, Pointer) else plain)
        if integer is None or (integer.bits < 64 and (not integer.is_signed or isinstance(plain, Pointer))):
            return []
        return [_Fixed.SIGNED if integer.is_signed else _Fixed.UNSIGNED if str(integer) == "usz" else _Fixed.PATTERN]

    def _sources(self, node: Node, keeps_high_bit: bool = False) -> Iterator[_Source]:
        """What its type comes from. With `keeps_high_bit`, only those whose highest bit it may have."""
        view, kind, operator, inner = self._view, node.type, operator_of(node), parts(node)
        if kind == "cast_expr" and (slot := self._graph.slots.get((view.item, node.start_byte))):
            yield slot
        elif (constant := constant_of(view, node)) is not None and not self._named(view.symbol(node), UNKNOWN):
            if constant >= _HIGH_BIT or (constant >= _LARGE_FACTOR and operator_of(parent_of(node)) in ("*", "*=")):
                yield _Fixed.PATTERN
        elif kind == "binary_expr":
            if operator in _COMPARISONS or (keeps_high_bit and operator in ("%", "&", ">>", "/")):
                return
            if integer_of(view, node) or not view.type_of(node).is_known:
                for each in inner[:1] if operator in ("<<", ">>") else inner:
                    yield from self._sources(each, keeps_high_bit)
        elif kind in ("paren_expr", "update_expr", "rethrow_expr", "elvis_orelse_expr", "ternary_expr") or (
            kind == "unary_expr" and operator != "!"
        ):
            for each in inner[kind == "ternary_expr" :]:
                yield from self._sources(each, keeps_high_bit)
        elif not view.type_of(node).is_known and view.text(node).endswith((".len", ".len()")):
            yield _Fixed.SIGNED
        elif kind == "call_expr":
            call = view.call(node)
            if (
                call
                and call.signature.result is None
                and self._compares_arguments(node)
                and unwrap(view.type_of(node)).shape in (Shape.INTEGER, Shape.UNKNOWN)
            ):
                for each in arguments_of(node):
                    yield from self._sources(each, keeps_high_bit)
            else:
                yield from self._named(call.callee if call else None, view.type_of(node))
        elif kind == "field_expr" and view.symbol(node) is None and view.text(node).endswith(".len"):
            yield _Fixed.SIGNED
        elif kind == "type_access_expr" and view.text(node).endswith("max") and view.text(node).startswith("u"):
            yield _Fixed.PATTERN
        else:
            yield from self._named(view.symbol(node), view.type_of(node))
