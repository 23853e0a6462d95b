"""Mends a mismatch of signedness, whichever side is signed: by a declaration's type, or by a cast.

for (usz i = 0; i < ‸text.len; i++)   ->   for (sz i = 0; i < text.len; i++)
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.view import ItemView, parent_of, replace, without_parentheses
from c3ls.ide.upgrade.conversions import conversion
from c3ls.ide.upgrade.integers import operands_of
from c3ls.ide.upgrade.nodes import as_integer, integer_of
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import Builtin
from c3ls.syntax.nodes import parts
from c3ls.text.problem import Problem, Safety

_VARIABLES = (Kind.LOCAL, Kind.PARAMETER, Kind.FIELD, Kind.GLOBAL)


def match_signs(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view, node = context.view, context.marked_node()
    if node is None:
        return
    holder = parent_of(node)
    is_operand = holder.type in ("binary_expr", "assignment_expr")
    other = next((each for each in parts(holder) if each != node), None) if is_operand else None
    other = holder.child_by_field_name("name") if holder.type == "local_decl_after_type" else other
    own = integer_of(view, node)
    theirs = integer_of(view, other) if other else as_integer(view, view.analysis.expected_type_of(node))
    if own is None or theirs is None or own.is_signed == theirs.is_signed:
        return
    # Lengths are signed, so the unsigned side is the likelier to change.
    for side, wanted in sorted(((node, theirs), (other, own)), key=lambda each: not each[1].is_signed):
        for variable in dict.fromkeys(_variables(view, side, wanted) if side else ()):
            yield from _retyped(context, problem, variable, wanted)
    if holder.type == "binary_expr" and (edits := conversion(view, node, problem)):
        title = f"Write '{' '.join(view.between(*holder.byte_range, edits).split())}'"
        yield context.quick_fix(
            problem, title if len(title) < 60 else "Cast to one signedness", *edits, safety=Safety.UNSAFE
        )


def _variables(view: ItemView, node: Node, wanted: Builtin) -> Iterator[Symbol]:
    for operand in operands_of(node):
        yield from _variables(view, operand, wanted)
    symbol, own = view.symbol(without_parentheses(node)), integer_of(view, node)
    if symbol and own and symbol.kind in _VARIABLES and own.is_signed != wanted.is_signed and own.bits <= wanted.bits:
        yield symbol


def _retyped(context: AssistContext, problem: Problem, variable: Symbol, wanted: Builtin) -> Iterator[Assist]:
    node = variable.node()
    node = parent_of(node) if node is not None and node.type == "local_decl_after_type" else node
    type_ = node.child_by_field_name("type") if node else None
    base = type_.child_by_field_name("base") if type_ else None
    if node is None or base is None or variable.file.is_library:
        return
    if len(node.children_by_field_name("declarator") or node.children_by_field_name("name")) == 1:
        change = SourceChange().in_item(variable.item, replace(base, str(wanted)))
        title = f"Change the type of '{variable.name}' to '{wanted}'"
        # Its other uses may then need the same fix.
        yield Assist(title, AssistKind.QUICK_FIX, lambda: change, problem, may_reveal_errors=True)
