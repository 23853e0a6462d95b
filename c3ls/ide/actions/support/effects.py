"""What evaluating code may read and change, and so whether two pieces of code can swap places."""

import re
from collections.abc import Iterable

from tree_sitter import Node

from c3ls.ide.actions.support.usage import Usage, escapes, usage_of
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
from c3ls.semantics.types import Array, Named, Pointer, Slice, Unknown, Vector, is_kind, unwrap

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
        self.reads_memory = False
        self.writes_memory = False
        self.may_exit = False  # by a jump, a rethrow or a panic

    @property
    def is_pure(self) -> bool:
        """Whether it makes no difference how often the code runs."""
        return not (self.writes or self.writes_memory or self.may_exit)

    def commutes_with(self, other: "Effects") -> bool:
        return not self._disturbs(other) and not other._disturbs(self)

    def _disturbs(self, other: "Effects") -> bool:
        return (
            not self.writes.isdisjoint(other.reads | other.writes)
            or (self.writes_memory and (other.reads_memory or other.writes_memory))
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
        view, effects = self._view, Effects()
        for node in descendants(nodes):
            form = node.type
            if form == "ident":
                self._name(effects, node)
            elif form == "call_expr":
                self._call(effects, node)
            elif form in JUMPS or form == "rethrow_expr" or (form == "suffix_expr" and operator_of(node)):
                effects.may_exit = True
            elif form in ("hash_ident", "asm_block_stmt", "defer_stmt") or self._is_overloaded(node):
                effects.reads_memory = effects.writes_memory = True
            elif form == "foreach_stmt":
                effects.reads_memory = True
                is_builtin = isinstance(view.flat_type_of(child(node, "collection")), Slice | Array | Vector)
                effects.writes_memory |= not is_builtin
            elif form == "assert_stmt":
                effects.reads_memory = True
            elif self._dereferences(node):
                self._access_memory(effects, node)
        return effects

    def _name(self, effects: Effects, node: Node) -> None:
        symbol = self._view.symbol(node)
        if symbol is None or symbol.is_member or (is_field(node, "name") and parent_of(node).type == "named_arg"):
            return
        if symbol.kind in (Kind.GLOBAL, Kind.ALIAS) or (is_variable(symbol) and self.escapes(symbol)):
            self._access_memory(effects, whole_name(node))
        elif is_variable(symbol):
            is_written = symbol.start == node.start_byte or usage_of(self._view, node) is Usage.WRITE
            (effects.writes if is_written else effects.reads).add(symbol)

    def _access_memory(self, effects: Effects, node: Node) -> None:
        usage, holder = usage_of(self._view, node), parent_of(node)
        effects.writes_memory |= usage is Usage.WRITE
        # Taking an address reads nothing, but the usage is also `ADDRESS` where it cannot be told.
        is_unclear = usage is Usage.ADDRESS and holder.type == "field_expr" and self._view.reference(holder) is None
        effects.reads_memory |= usage is Usage.READ or is_unclear

    def _dereferences(self, node: Node) -> bool:
        if node.type == "unary_expr":
            return operator_of(node) == "*"
        if node.type not in ("field_expr", "subscript_expr"):
            return False
        owner = self._view.flat_type_of(child(node, "argument"))
        if node.type == "subscript_expr":
            return not isinstance(owner, Array | Vector)
        return isinstance(owner, Pointer | Unknown)

    def _is_overloaded(self, node: Node) -> bool:
        """Whether an operator may call a method."""
        view = self._view
        if node.type == "subscript_expr":
            owner = view.flat_type_of(child(node, "argument"))
            return not isinstance(owner, Pointer | Slice | Array | Vector) or bool(
                node.child_by_field_name("dereference")
            )
        if node.type not in _OPERATIONS or operator_of(node) in ("=", "&", "&&"):
            return False
        operands = [node.child_by_field_name(field) for field in ("left", "right", "argument")]
        types = [unwrap(view.type_of(each)) for each in operands if each is not None]
        return any(isinstance(each, Named) and self._has_operators(each) for each in types)

    def _has_operators(self, type_: Named) -> bool:
        methods = self._view.program.methods.get(type_.symbol.name, {})
        is_struct = is_kind(type_, Kind.STRUCT, Kind.UNION)
        return is_struct or any(each.flags & Flag.OPERATOR for listed in methods.values() for each in listed)

    def _call(self, effects: Effects, node: Node) -> None:
        function = child(node, "function")
        if function.type == "ct_ident" or _PURE_BUILTIN.fullmatch(self._view.text(function)):
            return
        call = self._view.call(node)
        callee = self._of_callee(call.callee) if call and call.callee else None
        effects.reads_memory |= callee is None or callee.reads_memory
        effects.writes_memory |= callee is None or callee.writes_memory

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
