"""The two forms of a function's body: `=> value;` and a block."""

from tree_sitter import Node

from c3ls.ide.actions.support.layout import block, indent_unit, indentation_at, reindented, statements_of
from c3ls.ide.actions.support.view import ItemView, child, parent_of
from c3ls.text.edits import Edit


def returns_void(view: ItemView, function: Node) -> bool:
    result = function.child_by_field_name("return_type")
    return result is not None and view.text(result) == "void"


def sole_expression(view: ItemView, function: Node) -> Node | None:
    """The value of a `=>` body, or of a block that does nothing but return it or, in a `void` function, evaluate it."""
    body = function.child_by_field_name("body")
    if body is None or body.type == "implies_body":
        return body and child(body, "value")
    statements = statements_of(body)
    forms = ("return_stmt", "expr_stmt") if returns_void(view, function) else ("return_stmt",)
    return statements[0].child_by_field_name("value") if len(statements) == 1 and statements[0].type in forms else None


def as_block(view: ItemView, body: Node, value: str, before: str = "") -> Edit:
    """Replaces a `=>` body with a block: the statement `before`, if any, and then one that gives `value`."""
    function, written = parent_of(body), child(body, "value")
    # The trailing body of `=> @pool() {...}` does the returning itself.
    is_statement = returns_void(view, function) or written.child_by_field_name("body") is not None
    is_statement &= written.type != "lambda_expr"
    indent = indentation_at(view.item, function.start_byte)
    old, new = indentation_at(view.item, written.start_byte), indent + indent_unit(view.file)
    lines = [reindented(each, old, new) for each in (before, f"{'' if is_statement else 'return '}{value};") if each]
    end = body.end_byte if function.type == "lambda_expr" else function.end_byte
    return Edit(end_of_head(body), end, block(view.file, lines, indent, is_function=True))


def end_of_head(body: Node) -> int:
    before = body.prev_sibling
    while before is not None and before.is_extra:
        before = before.prev_sibling
    return before.end_byte if before else body.start_byte
