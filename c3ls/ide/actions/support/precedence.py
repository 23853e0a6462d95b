"""Where an expression needs parentheses."""

from tree_sitter import Node

from c3ls.ide.actions.support.view import insert, is_field, operator_of, parent_of
from c3ls.text.edits import Edit

# How tightly an expression binds. Of the binary operators only arithmetic is ranked: c3c refuses to mix some of the
# others, and C3 ranks them differently from C, so they read better in parentheses anyway.
ASSIGNMENT, OTHER_BINARY, COMPARISON, SUM, PRODUCT, PREFIX, POSTFIX = range(7)

_RANKS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "%": PRODUCT}
_RANKS |= dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), COMPARISON)
_LOOSE = {
    "assignment_expr": ASSIGNMENT,
    "lambda_expr": ASSIGNMENT,
    "ternary_expr": OTHER_BINARY,
    "elvis_orelse_expr": OTHER_BINARY,
    "suffix_expr": OTHER_BINARY,
    "unary_expr": PREFIX,
    "cast_expr": PREFIX,
    "typed_initializer_list": PREFIX,
    # Before a dot or another postfix operator, these would be read as other tokens.
    "integer_literal": PREFIX,
    "real_literal": PREFIX,
    "rethrow_expr": PREFIX,
    "raise_expr": PREFIX,
}
_POSTFIX_HOLDERS = ("field_expr", "subscript_expr", "update_expr", "rethrow_expr", "raise_expr", "suffix_expr")


def rank_of(node: Node) -> int:
    if node.type == "binary_expr":
        return _RANKS.get(operator_of(node), OTHER_BINARY)
    return _LOOSE.get(node.type, POSTFIX)


def rank_needed_at(place: Node) -> int:
    """The least rank that can stand in the node's place without parentheses."""
    holder = parent_of(place)
    if (holder.type in _POSTFIX_HOLDERS and is_field(place, "argument")) or is_field(place, "function"):
        return POSTFIX
    if holder.type in ("unary_expr", "cast_expr", "from_end", "splat"):
        return PREFIX
    if holder.type == "binary_expr":
        rank = _RANKS.get(operator := operator_of(holder))
        if rank is None:
            return COMPARISON if operator in ("&&", "||") else PREFIX
        return rank if rank > COMPARISON and is_field(place, "left") else rank + 1
    if holder.type in ("ternary_expr", "catch_unwrap", "try_unwrap", "try_unwrap_chain", "range_expr"):
        return COMPARISON
    if holder.type == "elvis_orelse_expr" or (holder.type == "assignment_expr" and is_field(place, "left")):
        return PREFIX
    return ASSIGNMENT if holder.type in ("paren_expr", "expr_stmt") else OTHER_BINARY


def fitted(text: str, rank: int, place: Node, chars: str) -> str:
    """The text of an expression of this rank, as it has to be written in the node's place."""
    before, after = chars[place.start_byte - 1 : place.start_byte], chars[place.end_byte : place.end_byte + 1]
    # `a-x` with `-y` for `x` would read as `a--y`, and `a/x` with `*p` would open a comment.
    would_fuse = (before in "+-&/<!" and text[0] in "+-&*!") or (text[-1] == "!" and after in ("!", "="))
    return f"({text})" if rank < rank_needed_at(place) or would_fuse else text


def operand(text: str, rank: int, needed: int) -> str:
    return text if rank >= needed else f"({text})"


def prefixed(node: Node, prefix: str) -> list[Edit]:
    """Applies a prefix operator or a cast to the whole node."""
    opening, closing = ("(", ")") if rank_of(node) < PREFIX else ("", "")
    if rank_needed_at(node) > PREFIX:
        prefix, closing = "(" + prefix, closing + ")"
    return [insert(node.start_byte, prefix + opening), *([insert(node.end_byte, closing)] if closing else [])]


def suffixed(node: Node, suffix: str) -> list[Edit]:
    """Applies a postfix operator to the whole node."""
    if rank_of(node) == POSTFIX:
        return [insert(node.end_byte, suffix)]
    return [insert(node.start_byte, "("), insert(node.end_byte, ")" + suffix)]
