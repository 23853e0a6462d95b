"""Values that must not be dropped, or must not be returned."""

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.context import CheckContext
from c3ls.semantics.model.types import EnumConstant, Named, Shape
from c3ls.semantics.model.values import CONSTANT, GUESS, MAY_DISCARD, MUST_USE, ON_STACK, OPTIONAL, RUNTIME, Value
from c3ls.semantics.queries.declarations import shape_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code


def discarded_results(cx: CheckContext) -> None:
    for written, value in cx.facts.discarded:
        node = ast.without_parentheses(written)
        if value.flags & GUESS or (isinstance(node, ast.Unary) and node.operator in ("++", "--")):
            continue
        name = node.name if isinstance(node, ast.Call) else None
        what = f"'{name.text}'" if isinstance(name, ast.Name) else "this"
        if value.flags & OPTIONAL and not value.flags & MAY_DISCARD:
            message = f"{what} may fail; handle that with '!', '!!', 'if (catch ...)' or a cast to void"
            cx.report(Code.UNHANDLED_OPTIONAL, message, node)
        elif value.flags & MUST_USE and name is not None:
            cx.report(Code.DISCARDED_RESULT, f"the result of {what} must be used", node)
        elif (
            isinstance(node, ast.Binary)
            and node.operator == "=="
            and value.flags & RUNTIME
            and cx.db.has(Difference.DISCARDED_COMPARISON_REFUSED)
        ):
            cx.report(Code.DISCARDED_RESULT, "this comparison is discarded; did you mean '='?", node)


def dangling_pointers(cx: CheckContext) -> None:
    for written, value, result, is_from_macro, _ in cx.facts.returned:
        shape, node = shape_of(cx.db, result), ast.without_parentheses(written)
        inner = ast.without_parentheses(node.value) if isinstance(node, ast.Cast) else node
        is_address = isinstance(inner, ast.Unary) and inner.operator in ("&", "&&") and value.flags & ON_STACK
        if is_address and isinstance(inner, ast.Unary) and inner.operator == "&" and _is_in_element(inner.operand):
            continue
        is_list = isinstance(node, ast.Initializer) and node.elements and value.flags & CONSTANT
        is_slice = shape is Shape.SLICE and cx.db.has(Difference.DANGLING_SLICE_REFUSED)
        if not is_from_macro and ((is_address and shape is Shape.POINTER) or (is_slice and (is_list or is_address))):
            cx.report(Code.DANGLING_POINTER, "what this points to is gone once the function returns", node)


def _is_in_element(node: ast.Expr) -> bool:
    """Whether it is a part of an element. The compiler does not follow those back to their variable."""
    node = ast.without_parentheses(node)
    node = ast.without_parentheses(node.owner) if isinstance(node, ast.Subscript) else node
    while isinstance(node, ast.Access):
        node = ast.without_parentheses(node.owner)
    return isinstance(node, ast.Subscript)


def unlisted_faults(cx: CheckContext) -> None:
    for written, value, _, is_from_macro, faults in cx.facts.returned:
        node = ast.without_parentheses(written)
        if not isinstance(node, ast.Raise) or not faults or is_from_macro or not value.operands:
            continue
        fault = value.operands[0].constant
        if isinstance(fault, EnumConstant) and not any(_may_list(each, fault) for each in faults):
            cx.report(
                Code.FAILED_CONTRACT,
                f"'{fault}' is not among the faults that '@return{cx.db.version.optional_mark}' lists",
                node,
            )


def _may_list(listed: Value, fault: EnumConstant) -> bool:
    """In 0.6 a fault type stands for all its values."""
    if isinstance(listed.constant, Named) and not listed.flags & GUESS:
        return listed.constant.symbol == fault.symbol.parent
    return not isinstance(listed.constant, EnumConstant) or listed.constant == fault
