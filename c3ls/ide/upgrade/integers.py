"""What can be told of an integer expression from its tree: its constant, and the type that it had before 0.8."""

import re

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import prefixed
from c3ls.ide.actions.support.view import ItemView, insert, operator_of, replace, without_parentheses
from c3ls.ide.upgrade.nodes import integer_of
from c3ls.index.summary import Kind
from c3ls.semantics.infer.literals import integer
from c3ls.semantics.model.types import Builtin, integer_type
from c3ls.semantics.queries.declarations import value_of
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

COMPARISONS = frozenset({"<", "<=", ">", ">=", "==", "!="})
SHIFTS = frozenset({"<<", ">>"})
# Their result has the same bits whether the operands are signed or not.
SIGNLESS = frozenset({"+", "-", "*", "&", "|", "^"})
ARITHMETIC = SIGNLESS | SHIFTS | {"/", "%"}
_UNSIGNED_LITERAL = re.compile(r"0[xob][0-9a-f_]+(l*)", re.IGNORECASE)


def constant_of(view: ItemView, node: Node) -> int | None:
    """Of a literal or a named constant, perhaps negated."""
    node = without_parentheses(node)
    if node.type == "integer_literal":
        return integer(view.db, view.text(node)).integer
    if node.type == "char_literal":
        text = view.text(node)
        return ord(text[1]) if len(text) == len("'a'") else None
    if node.type == "unary_expr" and operator_of(node) == "-":
        inner = constant_of(view, parts(node)[-1])
        return None if inner is None else -inner
    symbol = view.symbol(node) if node.type in ("const_ident", "module_ident_expr") else None
    return value_of(view.db, symbol).integer if symbol is not None and symbol.kind is Kind.CONSTANT else None


def operands_of(node: Node) -> list[Node]:
    """Those whose types decide the type of an arithmetic expression; none for any other."""
    operator = operator_of(node)
    if node.type == "binary_expr" and operator in ARITHMETIC:
        return parts(node)[: 1 if operator in SHIFTS else 2]
    is_arithmetic = node.type == "paren_expr" or (node.type == "unary_expr" and operator in ("-", "~", "+"))
    return parts(node)[-1:] if is_arithmetic else []


def is_size(type_: Builtin) -> bool:
    return str(type_) in ("sz", "usz")


def old_type(view: ItemView, node: Node) -> Builtin | None:
    """Small unsigned numbers were promoted to `uint`, a hexadecimal literal was unsigned, and a mix was signed."""
    operands = operands_of(node)
    if not operands:
        return _old_type_of_leaf(view, node)
    types = [type_ for each in operands if (type_ := old_type(view, each)) is not None]
    if len(types) < len(operands) or node.type == "paren_expr":
        return types[0] if len(types) == len(operands) else None
    widest = max(types, key=lambda each: each.bits)
    if all(each.is_signed == widest.is_signed for each in types):
        return widest if widest.bits >= view.db.int_bits else integer_type(view.db.int_bits, widest.is_signed)
    keeps_sign = operator_of(node) in ("/", "%") and not types[0].is_signed and types[0].bits >= types[1].bits
    is_signed = not (keeps_sign and (constant_of(view, operands[1]) or 0) > 0)
    if widest.bits >= view.db.int_bits and is_signed == widest.is_signed:
        return widest
    return view.db.sized_types["sz"] if is_size(widest) else integer_type(max(widest.bits, view.db.int_bits), is_signed)


def _old_type_of_leaf(view: ItemView, node: Node) -> Builtin | None:
    type_, text = integer_of(view, node), view.text(node) if node.type == "integer_literal" else ""
    symbol = view.symbol(node) if node.type in ("const_ident", "module_ident_expr") else None
    if symbol is not None and not symbol.file.is_library and (declaration := symbol.node()) is not None:
        value = declaration.child_by_field_name("value")
        if (
            value is not None
            and declaration.type == "const_declaration"
            and not declaration.child_by_field_name("type")
        ):
            text = symbol.item.parsed.text_of(value)
    if type_ is None or not _UNSIGNED_LITERAL.fullmatch(text):
        return type_
    digits = len(text[2:].replace("_", "").rstrip("lL")) if text[1] in "xX" else 0
    return integer_type(max(type_.bits, 128 if digits > 16 else 64 if digits > 8 else 0), False)


def converted(view: ItemView, node: Node, type_: Builtin) -> list[Edit]:
    """Gives it that type: by a literal's suffix, by changing the cast that it is, or by a new cast."""
    text, own = view.text(node), integer_of(view, node)
    suffix = {"uint": "u", "ulong": "UL"}.get(str(type_))
    if node.type == "integer_literal" and suffix and own and own.bits <= type_.bits and text[-1] not in "uUlL":
        return [insert(node.end_byte, suffix)]
    written = node.child_by_field_name("type") if node.type == "cast_expr" else None
    if written is not None and own is not None and own.bits == type_.bits and view.text(written) == str(own):
        source = integer_of(view, parts(node)[-1])
        if source is not None and source == type_ and parts(node)[-1].type != "paren_expr":
            return [Edit(node.start_byte, parts(node)[-1].start_byte, "")]
        if source is not None:
            return [replace(written, str(type_))]
    return prefixed(node, f"({type_})")
