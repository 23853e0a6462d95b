"""Keeps the value of arithmetic whose type 0.8 changed, where the difference could show.

(ulong)(top << 24)   ->   (ulong)((uint)top << 24)
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.view import (
    ItemView,
    descendants,
    operator_of,
    parent_of,
    with_parentheses,
    without_parentheses,
)
from c3ls.ide.upgrade.integers import COMPARISONS, SIGNLESS, constant_of, converted, old_type, operands_of
from c3ls.ide.upgrade.nodes import as_integer, integer_of
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.semantics.model.types import Builtin, Shape, Type, unwrap
from c3ls.semantics.queries.declarations import flattened
from c3ls.syntax.nodes import parts

_Range = tuple[int, int]
# What a count or an index is taken to stay below. Past the signed range, the old result was of no use either.
_USUAL_BITS = 20


def keep_arithmetic(view: ItemView) -> Iterator[Rewrite]:
    edits = []
    for node in descendants([view.root], into_lambdas=True):
        if node.type not in ("binary_expr", "unary_expr") or not operands_of(node):
            continue
        new = integer_of(view, node)
        old = old_type(view, node) if new is not None else None
        if old is None or new is None or old == new or not _shows(view, with_parentheses(node), old):
            continue
        low, high = _range(view, node, old)
        if low < 0 or high >= 2 ** (min(old.bits, new.bits) - 1):
            operands = operands_of(node)
            is_simple = not any(map(operands_of, operands)) and old.bits >= new.bits
            # One operand carries the type to the whole, unless the other is unsigned and wide enough to prevail.
            carriers = [each for each in operands if old.is_signed is False or constant_of(view, each) is None]
            is_carried = is_simple and (len(carriers) == 1 or not old.is_signed)
            edits += converted(view, carriers[0] if is_carried else node, old)
    yield Rewrite(edits)


def _shows(view: ItemView, node: Node, old: Builtin) -> bool:
    """Whether what takes the value sees more of it than its bits."""
    holder, operator = parent_of(node), operator_of(parent_of(node))
    if holder.type == "cast_expr":
        return _is_wider(view, view.type_of(holder), old)
    if holder.type == "unary_expr":
        return False
    if holder.type == "binary_expr":
        other = next(each for each in parts(holder) if each != node)
        if operator in ("<<", ">>"):
            return operator == ">>" and node == parts(holder)[0]
        if operator in SIGNLESS or operator in ("==", "!="):
            is_small = 0 <= (constant if (constant := constant_of(view, other)) is not None else -1) < 2**31
            is_wider = _is_wider(view, view.type_of(other), old) and not (is_small and operator == "&")
            return is_wider or (operator in COMPARISONS and (constant or 0) < 0)
        return operator in COMPARISONS or operator in ("/", "%")
    if holder.type == "assignment_expr":
        return operator in ("/=", "%=") or _is_wider(view, view.type_of(parts(holder)[0]), old)
    if holder.type in ("subscript_expr", "range_expr", "from_end", "cond", "expr_stmt", "type_suffix"):
        return False
    wanted = view.analysis.expected_type_of(node)
    if holder.type in ("call_invocation", "named_arg") and as_integer(view, wanted) is None:
        return view.parameter_for(node) is not None and wanted.shape is not Shape.BOOL
    return _is_wider(view, wanted, old) or (holder.type in ("var_decl", "const_declaration") and not wanted.is_known)


def _is_wider(view: ItemView, type_: Type, old: Builtin) -> bool:
    flat = flattened(view.db, unwrap(type_))
    return isinstance(flat, Builtin) and (flat.shape is Shape.FLOAT or flat.bits > old.bits)


def _range(view: ItemView, node: Node, whole: Builtin) -> _Range:
    """The least and the greatest value, if nothing wrapped."""
    node = without_parentheses(node)
    if (constant := constant_of(view, node)) is not None:
        return constant, constant
    type_, operator = integer_of(view, node) or whole, operator_of(node)
    if not operands_of(node):
        bits = type_.bits if type_.bits < view.db.int_bits else _USUAL_BITS
        return (-(2**bits) if type_.is_signed else 0), 2**bits - 1
    if node.type == "unary_expr":
        low, high = _range(view, parts(node)[-1], whole)
        return {"-": (-high, -low), "~": (~high, ~low)}.get(operator, (low, high))
    (a, b), (c, d) = (_range(view, each, whole) for each in parts(node)[:2])
    if operator in ("+", "-"):
        return (a + c, b + d) if operator == "+" else (a - d, b - c)
    if operator == "*":
        if whole.is_signed and min(a, c) >= 0 and min(b, d) < 2**_USUAL_BITS:
            return 0, max(b, d)  # a count, scaled
        return min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d)
    if operator == "<<":
        return a << min(max(d, 0), whole.bits), b << min(max(d, 0), whole.bits)
    if operator == "&" and max(a, c) >= 0:
        return 0, min(high for low, high in ((a, b), (c, d)) if low >= 0)
    if operator in ("&", "|", "^"):
        return min(a, c), 2 ** max(b, d).bit_length() - 1
    # What `/`, `%` and `>>` take has been put right where it stands.
    return 0, min(max(d, 0) if operator == "%" else max(b, 0), 2 ** (whole.bits - 1) - 1)
