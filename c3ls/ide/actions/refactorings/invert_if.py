"""Negates the condition of an `if`, and swaps its branches.

‸if (n > 0) { a(); } else { b(); }   ->   if (n <= 0) { b(); } else { a(); }
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.bodies import end_of_head
from c3ls.ide.actions.support.comments import remark_after
from c3ls.ide.actions.support.layout import block, indent_unit, indentation_at, is_statement, reindented, starts_line
from c3ls.ide.actions.support.precedence import prefixed
from c3ls.ide.actions.support.values import is_unsigned
from c3ls.ide.actions.support.view import ItemView, child, operator_of, replace, without_parentheses
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import BOOL, Pointer, is_float, is_integer, is_kind
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_BINDINGS = ("try_unwrap_chain", "catch_unwrap", "local_decl", "var_decl")


def invert_if(context: AssistContext) -> Iterator[Assist]:
    statement = next(filter(is_statement, context.enclosing()), None)
    if statement is not None and statement.type == "if_stmt" and statement.child_by_field_name("else") is not None:
        yield Assist("Invert the 'if'", AssistKind.REWRITE, lambda: _invert(context, statement))


def _invert(context: AssistContext, statement: Node) -> SourceChange:
    view = context.view
    view.require_valid_syntax()
    condition = parts(child(statement, "condition"))[-1]
    if condition.type in _BINDINGS:
        raise UnsafeEditError("The condition declares or unwraps a variable, and cannot be negated.")
    first, second = child(statement, "body"), child(child(statement, "else"), "body")
    text = view.text(second)
    if second.type != "compound_stmt":
        indent = indentation_at(view.item, statement.start_byte)
        text = block(view.file, [reindented(text, indent, indent + indent_unit(view.file))], indent).lstrip()
    keyword = child(statement, "else").children[0]
    heads = end_of_head(first), keyword.end_byte
    gaps = [view.between(head, body.start_byte) for head, body in zip(heads, (first, second), strict=True)]
    if not any(map(str.strip, gaps)):
        # `else if` becomes `else {`, with the brace placed as the first branch has it.
        gaps = [gaps[1] if second.type == "compound_stmt" else gaps[0], gaps[0]]
    edits = [
        Edit(heads[0], first.end_byte, gaps[1] + text),
        Edit(heads[1], second.end_byte, gaps[0] + view.text(first)),
    ]
    return context.change(*_negated(view, condition), *_with_outer_comments(view, edits, keyword))


def _with_outer_comments(view: ItemView, edits: list[Edit], keyword: Node) -> list[Edit]:
    """Swaps the comments after the branches, and takes those on the lines above `else` along with its branch."""
    one, other = edits
    if not starts_line(view.item, keyword.start_byte):
        return edits
    remarks = remark_after(view, one.end), remark_after(view, other.end)
    indent = indentation_at(view.item, keyword.start_byte)
    if above := view.between(remarks[0][1], keyword.start_byte).strip():
        moved = one._replace(text=f"\n{indent}{above}\n{indent}{one.text.lstrip()}")
        edits = [moved, other, Edit(remarks[0][1], keyword.start_byte, f"\n{indent}")]
    texts = [view.between(*each) for each in remarks]
    if any(texts) and remarks[1][0] == other.end:
        edits += [Edit(*remarks[0], texts[1]), Edit(*remarks[1], texts[0])]
    return edits


def _negated(view: ItemView, condition: Node) -> list[Edit]:
    node = without_parentheses(condition)
    operator = operator_of(node)
    if node.type == "unary_expr" and operator == "!":
        inner = without_parentheses(child(node, "argument"))
        if inner.type != "assignment_expr":
            return [replace(condition, view.text(inner))]
    if node.type == "binary_expr" and (opposite := _opposite(view, node)):
        return [replace(child(node, "operator"), opposite)]
    return prefixed(condition, "!")


def _opposite(view: ItemView, comparison: Node) -> str:
    operator, sides = operator_of(comparison), [child(comparison, "left"), child(comparison, "right")]
    if operator not in _OPPOSITES or not all(_has_opposite(view, each, operator) for each in sides):
        return ""
    larger, smaller = sides if operator == ">" else sides[::-1]
    # c3c refuses `n <= 0` for an unsigned `n`.
    if operator in (">", "<") and view.text(smaller) == "0" and is_unsigned(view.type_of(larger)):
        return "=="
    return _OPPOSITES[operator]


def _has_opposite(view: ItemView, operand: Node, operator: str) -> bool:
    """With NaN, `a < b` and `a >= b` are both false. An overloaded operator may have no opposite at all."""
    type_ = view.type_of(operand)
    is_ordered = is_integer(type_) or type_ == BOOL or isinstance(type_, Pointer) or is_kind(type_, Kind.ENUM)
    is_builtin = not is_kind(type_, Kind.STRUCT, Kind.UNION, Kind.TYPEDEF) or str(type_) == "String"
    return is_ordered or (operator in ("==", "!=") and is_builtin and not is_float(view.flat_type_of(operand)))
