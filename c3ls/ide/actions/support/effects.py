"""What evaluating code may read and change, and so whether two pieces of code can swap places."""

import re
from collections.abc import Iterable

from tree_sitter import Node

from c3ls.ide.actions.support.usage import Usage, escapes, is_place, takes_address, usage_of
from c3ls.ide.actions.support.view import (
    ItemView,
    child,
    descendants,
    is_field,
    is_variable,
    operator_of,
    parent_of,
    whole_name,
)
from c3ls.ide.common.relatives import is_conditional
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics.model.types import UNKNOWN, Array, Named, Pointer, Slice, Unknown, Vector, is_kind, unwrap
from c3ls.semantics.queries.members import overloads

JUMPS = ("return_stmt", "break_stmt", "continue_stmt", "nextcase_stmt")

_PURE_BUILTIN = re.compile(
    r"\$\$(?:abs|bitreverse|bswap|ceil|clz|copysign|cos|ctz|exp2?|expect\w*|floor|fma|fmuladd|fsh[lr]|log\d*|max|min"
    r"|nearbyint|popcount|pow(?:_int)?|reduce_\w+|reverse|rint|round(?:even)?|sat_\w+|select|sin|sqrt|swizzle2?|trunc)"
)
_OPERATIONS = ("binary_expr", "unary_expr", "assignment_expr", "update_expr")
# A callee is read only so deep and only if it is short. Beyond that it counts as doing anything.
_CALL_DEPTH = 4
_LONGEST_CALLEE_BYTES = 4000


class Effects:
    """Memory is all storage but the locals whose address is never taken. Input and output count as writing it."""

    def __init__(self) -> None:
        self.reads: set[Symbol] = set()
        self.writes: set[Symbol] = set()
        self.pointer_fields: set[Symbol] = set()  # read from memory, and left out of `reads_other_memory`
        self.reads_other_memory = False
        self.stores = False  # it assigns to memory itself
        self.callee_writes = False
        self.may_exit = False  # by a jump, a rethrow or a panic

    @property
    def reads_memory(self) -> bool:
        return self.reads_other_memory or bool(self.pointer_fields)

    @property
    def writes_memory(self) -> bool:
        return self.stores or self.callee_writes

    @property
    def is_pure(self) -> bool:
        """Whether it makes no difference how often the code runs."""
        return not (self.writes or self.writes_memory or self.may_exit)

    def commutes_with(self, other: "Effects", *, if_fields_are_fixed: bool = False) -> bool:
        """With `if_fields_are_fixed`, supposing that no callee changes the `pointer_fields` of either."""
        return not self._disturbs(other, if_fields_are_fixed) and not other._disturbs(self, if_fields_are_fixed)

    def _disturbs(self, other: "Effects", are_fields_fixed: bool) -> bool:
        return (
            not self.writes.isdisjoint(other.reads | other.writes)
            or (self.writes_memory and (other.reads_other_memory or other.writes_memory))
            or (bool(other.pointer_fields) and (self.stores or (self.callee_writes and not are_fields_fixed)))
            or (self.may_exit and not other.is_pure)
        )


class EffectAnalysis:
    def __init__(self, view: ItemView, callees: dict[Symbol, Effects] | None = None, depth: int = 0) -> None:
        self._view = view
        self._callees = {} if callees is None else callees
        self._depth = depth
        self._escaping: dict[Symbol, bool] = {}

    def escapes(self, variable: Symbol) -> bool:
        if variable not in self._escaping:
            self._escaping[variable] = escapes(self._view, variable)
        return self._escaping[variable]

    def of(self, nodes: Iterable[Node]) -> Effects:
        effects = Effects()
        for node in descendants(nodes):
            form = node.type
            if form == "ident":
                self._name(effects, node)
            elif form == "call_expr":
                self._call(effects, node)
            elif form in JUMPS or form == "rethrow_expr" or (form == "suffix_expr" and operator_of(node)):
                effects.may_exit = True
            elif form in ("hash_ident", "asm_block_stmt", "defer_stmt"):
                effects.reads_other_memory = effects.stores = True
            elif form == "foreach_stmt":
                effects.reads_other_memory = True
                self._overloads(effects, child(node, "collection"), ("len", "[]", "&[]"), is_indexing=True)
            elif form == "subscript_expr":
                self._subscript(effects, node)
            elif form == "field_expr":
                self._member(effects, node)
            elif form in _OPERATIONS:
                self._operation(effects, node)
        return effects

    def _name(self, effects: Effects, node: Node) -> None:
        symbol = self._view.symbol(node)
        if symbol is None or symbol.is_member or (is_field(node, "name") and parent_of(node).type == "named_arg"):
            return
        if is_variable(symbol) and symbol.start == node.start_byte:
            effects.writes.add(symbol)
        elif symbol.kind in (Kind.GLOBAL, Kind.ALIAS) or (is_variable(symbol) and self.escapes(symbol)):
            self._access_memory(effects, whole_name(node))
            effects.reads.add(symbol)
        elif is_variable(symbol):
            (effects.writes if usage_of(self._view, node) is Usage.WRITE else effects.reads).add(symbol)

    def _access_memory(self, effects: Effects, node: Node) -> None:
        usage, holder = usage_of(self._view, node), parent_of(node)
        effects.stores |= usage is Usage.WRITE
        # Taking an address reads nothing. But a lazy argument, and a use that cannot be told, may be read as well.
        is_address = operator_of(holder) == "&" and holder.type == "unary_expr"
        is_address |= holder.type in ("field_expr", "subscript_expr") and self._view.type_of(node) != UNKNOWN
        effects.reads_other_memory |= usage is Usage.READ or (usage is Usage.ADDRESS and not is_address)

    def _member(self, effects: Effects, node: Node) -> None:
        view = self._view
        owner, reference = child(node, "argument"), view.reference(node)
        if not isinstance(view.flat_type_of(owner), Pointer | Unknown) or owner.type == "ct_ident":
            return
        if reference is not None and reference.symbol.kind in CALLABLE_KINDS:
            effects.reads_other_memory |= not takes_address(view, reference)
        elif reference is not None and isinstance(reference.type, Pointer) and usage_of(view, node) is Usage.READ:
            effects.pointer_fields.add(reference.symbol)
        else:
            self._access_memory(effects, node)

    def _subscript(self, effects: Effects, node: Node) -> None:
        owner = child(node, "argument")
        if owner.type == "ct_ident" or isinstance(self._view.flat_type_of(owner), Array | Vector):
            return
        self._access_memory(effects, node)
        if node.child_by_field_name("dereference") is not None:
            self._add_callee(effects, None)
        self._overloads(effects, owner, ("[]", "&[]", "len"), is_indexing=True)

    def _operation(self, effects: Effects, node: Node) -> None:
        operator = operator_of(node)
        if node.type == "unary_expr" and operator == "*":
            self._access_memory(effects, node)
        elif operator != "=" and not (node.type == "unary_expr" and operator in ("&", "&&")):
            plain = {"!=": "==", ">": "<", ">=": "<", "<=": "<", "==": "=="}.get(operator, operator.removesuffix("="))
            for operand in filter(None, map(node.child_by_field_name, ("left", "right", "argument"))):
                # A struct operand counts as used by address, so its read was not recorded.
                is_struct = is_kind(self._view.flat_type_of(operand), Kind.STRUCT, Kind.UNION)
                effects.reads_other_memory |= is_struct and is_place(self._view, operand)
                self._overloads(effects, operand, (operator, plain, f"r{plain}"))

    def _overloads(self, effects: Effects, operand: Node, names: tuple[str, ...], *, is_indexing: bool = False) -> None:
        """Adds the methods that the operators may call. Arithmetic on an untyped parameter counts as built in."""
        type_ = unwrap(self._view.type_of(operand))
        if isinstance(type_, Named):
            for method in [each for name in names for each in overloads(self._view.db, type_, name)]:
                self._add_callee(effects, method.symbol)
        is_builtin = isinstance(self._view.flat_type_of(operand), Pointer | Slice | Array | Vector)
        if is_indexing and not is_builtin and not isinstance(type_, Named):
            self._add_callee(effects, None)

    def _call(self, effects: Effects, node: Node) -> None:
        function = child(node, "function")
        if function.type != "ct_ident" and not _PURE_BUILTIN.fullmatch(self._view.text(function)):
            call = self._view.call(node)
            self._add_callee(effects, call.callee if call else None)

    def _add_callee(self, effects: Effects, symbol: Symbol | None) -> None:
        callee = self._of_callee(symbol) if symbol else None
        effects.reads_other_memory |= callee is None or callee.reads_memory
        effects.callee_writes |= callee is None or callee.writes_memory

    def _of_callee(self, callee: Symbol) -> Effects | None:
        if callee in self._callees:
            return self._callees[callee]
        is_fixed = callee.kind in CALLABLE_KINDS and not is_conditional(callee) and not callee.flags & Flag.NORETURN
        if not is_fixed or self._depth >= _CALL_DEPTH or len(callee.item.text) > _LONGEST_CALLEE_BYTES:
            return None
        declaration = callee.node()
        body = declaration.child_by_field_name("body") if declaration else None
        if declaration is None or body is None or callee.item.parsed.errors:
            return None
        view = ItemView(self._view.program, callee.item)
        defaults = child(declaration, "parameters")
        found = self._callees[callee] = EffectAnalysis(view, self._callees, self._depth + 1).of([defaults, body])
        return found
