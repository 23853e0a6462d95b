"""Puts an expression where a variable, a constant, a parameter or a call stood, and keeps the type that stood there."""

from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import POSTFIX, PREFIX, fitted, operand, rank_of
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import bits_of, converted_to, is_constant, is_unsigned, is_wider, other_operand
from c3ls.ide.actions.support.view import (
    ItemView,
    child,
    operator_of,
    parent_of,
    replace,
    with_parentheses,
    without_parentheses,
)
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import UNKNOWN, Optional, Type, Unknown, is_float, is_number, unwrap
from c3ls.text.edits import Edit


class Inlinee(NamedTuple):
    """An expression, and its text as the place where it goes must spell it."""

    view: ItemView
    node: Node
    text: str
    rank: int

    @staticmethod
    def of(view: ItemView, node: Node, text: str | None = None) -> "Inlinee":
        return Inlinee(view, node, view.text(node) if text is None else text, rank_of(node))


def inlined(value: Inlinee, type_: Type, view: ItemView, place: Node, speller: Speller) -> str:
    """The text for `place` in `view`, where something of type `type_` stood."""
    typed = with_type(value, type_, view, place, speller)
    return fitted(typed.text, typed.rank, place, view.parsed.chars)


def substitution(place: Node, text: str) -> Edit:
    """`*&x` becomes `x`, as c3c does not assign to `*&x` for a global."""
    holder = parent_of(with_parentheses(place))
    is_undone = _is_dereference(holder) and text.startswith("&") and not text.startswith("&&")
    return replace(holder, text[1:]) if is_undone else replace(place, text)


def with_type(value: Inlinee, type_: Type, view: ItemView, place: Node, speller: Speller) -> Inlinee:
    """Adds the cast or the prefix that makes up for the conversion to `type_`, which is no longer implicit."""
    node, own, wanted = without_parentheses(value.node), value.view.type_of(value.node), unwrap(type_)
    if isinstance(wanted, Unknown) or converted_to(view, place) == wanted:
        return value
    if isinstance(type_, Optional) != isinstance(own, Optional):
        raise UnsafeEditError("The value itself is not optional, but its place here takes an optional.")
    holder = parent_of(with_parentheses(place))
    if node.type == "null_literal" and (holder.type in ("field_expr", "subscript_expr") or _is_dereference(holder)):
        raise UnsafeEditError("The compiler refuses to dereference a literal 'null'.")
    if node.type == "initializer_list":
        return value._replace(text=f"({speller.type(wanted, value.view)}){value.text}", rank=PREFIX)
    if _is_bare_enum_value(value.view, node) and node == value.node:
        return value._replace(text=f"{speller.type(wanted, value.view)}.{value.text}", rank=POSTFIX)
    if _takes_type_from_place(value.view, node):
        raise UnsafeEditError("The value takes its type from its declaration, and would have none here.")
    met, is_folded = _number_type_met(view, place, wanted), is_constant(value.view, node)
    mixes_signs = bits_of(met) and bits_of(wanted) and is_unsigned(met) != is_unsigned(wanted)
    if is_folded and mixes_signs and other_operand(place):
        raise UnsafeEditError("As a constant, the value would mix differently with the other operand's sign.")
    if unwrap(own) != wanted:
        return _cast(value, speller.type(wanted, value.view))
    if not is_folded and is_wider(met, wanted) and _is_arithmetic(node):
        return _cast(value, speller.type(met))  # c3c does not widen the result of arithmetic by itself
    return value


def _is_dereference(node: Node) -> bool:
    return node.type == "unary_expr" and operator_of(node) == "*"


def _cast(value: Inlinee, type_: str) -> Inlinee:
    return value._replace(text=f"({type_}){operand(value.text, value.rank, PREFIX)}", rank=PREFIX)


def _number_type_met(view: ItemView, place: Node, type_: Type) -> Type:
    """The other number type that the place converts to, or computes with."""
    other = other_operand(place)
    target = converted_to(view, place)
    target = unwrap(view.type_of(other)) if target == UNKNOWN and other is not None else target
    is_literal = other is not None and is_constant(view, other) and is_float(target) == is_float(type_)
    return target if is_number(type_) and is_number(target) and target != type_ and not is_literal else UNKNOWN


def _is_arithmetic(node: Node) -> bool:
    return node.type in ("binary_expr", "ternary_expr") or (node.type == "unary_expr" and operator_of(node) in "-~")


def _is_bare_enum_value(view: ItemView, node: Node) -> bool:
    symbol = view.symbol(node) if node.type == "const_ident" else None
    return symbol is not None and symbol.kind is Kind.ENUM_VALUE


def _takes_type_from_place(view: ItemView, node: Node) -> bool:
    node = without_parentheses(node)
    if node.type == "call_expr":
        function = child(node, "function")
        reference = view.reference(function) if function.type in ("ident", "module_ident_expr") else None
        return reference is not None and bool(reference.bindings) and reference.symbol.module != view.section.module
    fields = {"ternary_expr": ("consequence", "alternative"), "rethrow_expr": ("argument",)}.get(node.type, ())
    if node.type == "elvis_orelse_expr" or (node.type == "binary_expr" and operator_of(node) in ("|", "&", "^")):
        fields = ("left", "right")
    is_untyped = node.type in ("initializer_list", "lambda_expr") or _is_bare_enum_value(view, node)
    return is_untyped or any(_takes_type_from_place(view, child(node, each)) for each in fields)


def check_not_hidden(source: ItemView, node: Node, view: ItemView) -> None:
    """Refuses if a local of `view` has the name of something module-level that the borrowed node uses."""
    taken = {each.symbol.name for each in view.analysis.references.values() if _is_own_local(view, each.symbol)}
    for reference in source.references_in(*node.byte_range):
        symbol = reference.symbol
        is_bare = not source.parsed.chars.endswith("::", 0, reference.start) and not symbol.is_member
        if symbol.name in taken and is_bare and symbol.kind <= Kind.FAULT:
            raise UnsafeEditError(f"A local here has the name '{symbol.name}', which the inlined code needs.")


def _is_own_local(view: ItemView, symbol: Symbol) -> bool:
    return symbol.kind in (Kind.LOCAL, Kind.PARAMETER) and symbol.item is view.item
