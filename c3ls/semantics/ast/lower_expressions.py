"""From tree-sitter's nodes to typed expressions."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Final

from tree_sitter import Node

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lowering import ExprLowerers, Lowering, placed
from c3ls.semantics.ast.text import data_bytes, string_bytes
from c3ls.syntax.nodes import parts
from c3ls.syntax.tables import kept_spans

# Tables of plain numbers run to megabytes, and hold nothing to resolve.
_TABLE_BYTES: Final = 16_000
_COMMENT_STRING_OR_NAME: Final = re.compile(
    r'//.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"|((?<!\w)(?<!\d\.)[A-Za-z_$#@]\w*)'
)
_NOT_POSITIONAL: Final = re.compile(r"[\[/$]|\.\.\.")


def _operator(node: Node) -> str:
    """By the token's type, which a repair corrects while the text stays."""
    operator = node.child_by_field_name("operator")
    return "" if operator is None else operator.type


def _qualified(lowering: Lowering, node: Node) -> ast.Expr:
    name = lowering.required_name(node)
    name.path = [lowering.required_name(each) for each in node.children_by_field_name("path")]
    return name


def _instance(lowering: Lowering, node: Node) -> ast.Expr:
    named, arguments = lowering.required(node, "argument"), lowering.listed(node.child_by_field_name("arguments"))
    if not isinstance(named, ast.Name):
        return ast.Missing([named, *arguments])
    named.arguments = arguments
    return named


def _string(lowering: Lowering, node: Node) -> ast.Expr:
    pieces = parts(node) if node.type == "string_expr" else [node]
    return ast.Literal("string", "".join([string_bytes(lowering.text(each)) for each in pieces]))


def _data(lowering: Lowering, node: Node) -> ast.Expr:
    return ast.Literal("bytes", "".join([data_bytes(lowering.text(each)) for each in parts(node)]))


def _type(lowering: Lowering, node: Node) -> ast.Expr:
    children = node.named_children
    base, is_optional = lowering.expr(children[0]), False
    suffixes: list[ast.Suffix] = []
    for child in children[1:]:
        form = child.type
        if form == "type_suffix":
            suffixes.append(placed(_suffix(lowering, child), child))
        elif form == "optional_marker":
            is_optional = True
        elif form == "generic_arguments":
            if isinstance(base, ast.Name) and not suffixes and base.arguments is None:
                base.arguments = lowering.listed(child)
            else:
                base = placed(ast.Missing([base, *lowering.listed(child)]), node)
    return ast.TypeExpr(base, suffixes, is_optional)


def _suffix(lowering: Lowering, node: Node) -> ast.Suffix:
    tokens = node.children
    opening = tokens[0].type
    if opening == "*":
        return ast.Suffix("*", None, False, False)
    length = node.child_by_field_name("length")
    is_inferred = length is not None and not length.is_named
    written = None if length is None or is_inferred else lowering.expr(length)
    return ast.Suffix("[]" if opening == "[" else "[<>]", written, is_inferred, tokens[-1].type == "@simd")


def _computed_type(lowering: Lowering, node: Node) -> ast.Expr:
    return ast.ComputedType(lowering.required_name(node, "form").text.lower(), lowering.required(node, "value"))


def _initializer(lowering: Lowering, node: Node) -> ast.Initializer:
    start, end = node.byte_range
    if end - start <= _TABLE_BYTES:
        return ast.Initializer(lowering.listed(node))
    elements, done, chars, parsed = [], start, lowering.chars, lowering.parsed
    spans = [(max(first, start), min(last, end)) for first, last in kept_spans(len(chars), parsed.omissions)]
    for first, last in spans:
        while (found := _COMMENT_STRING_OR_NAME.search(chars, max(done, first), last)) is not None:
            done = found.end()
            if found[1] and (element := node.first_named_child_for_byte(found.start())) is not None:
                done = max(done, element.end_byte)
                elements.append(lowering.expr(element))
    made = ast.Initializer(elements)
    made.is_abridged = True
    if not any(_NOT_POSITIONAL.search(chars, first, last) for first, last in spans):
        made.count = node.named_child_count + parsed.omitted_values(node)
    return made


def _typed_initializer(lowering: Lowering, node: Node) -> ast.Expr:
    listed = node.child_by_field_name("value")
    made = _initializer(lowering, listed) if listed else ast.Initializer(())
    made.type = lowering.required(node, "type")
    return made


def _designator(lowering: Lowering, node: Node) -> ast.Expr:
    steps = []
    for step in node.children_by_field_name("path"):
        index, last = lowering.optional(step, "index"), lowering.optional(step, "end")
        steps.append(placed(ast.Step(lowering.optional_name(step, "field"), index, last), step))
    return ast.Designator(steps, lowering.optional(node, "value"))


def _field(lowering: Lowering, node: Node) -> ast.Expr:
    return ast.Access(lowering.required(node, "argument"), lowering.required_name(node, "field"), False)


def _type_access(lowering: Lowering, node: Node) -> ast.Expr:
    owner = lowering.required(node, "argument")
    return ast.Access(owner, lowering.required_name(node, "field"), _operator(node) == "::")


def _subscript(lowering: Lowering, node: Node) -> ast.Expr:
    dereferences = node.child_by_field_name("dereference") is not None
    return ast.Subscript(lowering.required(node, "argument"), lowering.required(node, "index"), dereferences)


def _range(lowering: Lowering, node: Node) -> ast.Expr:
    return ast.Range(lowering.optional(node, "start"), lowering.optional(node, "end"), _operator(node) == ":")


def _call(lowering: Lowering, node: Node) -> ast.Expr:
    callee, invocation = lowering.required(node, "function"), node.child_by_field_name("arguments")
    if invocation is None:
        return ast.Missing([callee])
    written = [each for each in invocation.named_children if not each.is_extra]
    arguments = [lowering.expr(each) for each in written if each.type != "parameter"]
    opening, closing = invocation.byte_range
    made = ast.Call(callee, arguments, opening, closing)
    if len(arguments) < len(written):
        made.block_parameters = lowering.parameters(invocation)
    if closing < node.end_byte:
        made.attributes = [lowering.text(each) for each in node.children_by_field_name("attribute")]
        if (block := node.child_by_field_name("body")) is not None:
            made.block = lowering.stmt(block)
    return made


def _unary(lowering: Lowering, node: Node) -> ast.Expr:
    made = ast.Unary(_operator(node), lowering.required(node, "argument"), node.type == "update_expr")
    if made.operator in ("++", "--"):
        lowering.note_assignment(made.operand)
    return made


def _suffixed(lowering: Lowering, node: Node) -> ast.Expr:
    """Up to 0.7, `FAULT?` raises, and `FAULT?!` also returns it."""
    raised = placed(ast.Raise(lowering.required(node, "argument")), node)
    return ast.Unwrap(operator, raised) if (operator := _operator(node)) else raised


def _binary(lowering: Lowering, node: Node) -> ast.Expr:
    # A long sum leans left, so it is read in a loop.
    chain = [node]
    while (first := chain[-1].child_by_field_name("left")) is not None and first.type == "binary_expr":
        chain.append(first)
    made = lowering.expr(first) if first else placed(ast.Missing(), node)
    while chain:
        link = chain.pop()
        made = placed(ast.Binary(made, _operator(link), lowering.required(link, "right")), link)
    return made


def _or_else(lowering: Lowering, node: Node) -> ast.Expr:
    return ast.OrElse(lowering.required(node, "left"), _operator(node), lowering.required(node, "right"))


def _assignment(lowering: Lowering, node: Node) -> ast.Expr:
    left = lowering.required(node, "left")
    lowering.note_assignment(left)
    return ast.Assign(left, _operator(node), lowering.required(node, "right"))


def _ternary(lowering: Lowering, node: Node) -> ast.Expr:
    condition, then = lowering.required(node, "condition"), lowering.required(node, "consequence")
    return ast.Ternary(condition, then, lowering.required(node, "alternative"), _operator(node) == "???")


def declarator(lowering: Lowering, node: Node) -> ast.Declarator:
    attributes: Sequence[ast.Attribute] = lowering.attributes(node) if node.child_by_field_name("attributes") else ()
    return placed(ast.Declarator(lowering.required_name(node), attributes, lowering.optional(node, "value")), node)


def variables(lowering: Lowering, node: Node) -> ast.Variables:
    declarators = [declarator(lowering, each) for each in node.children_by_field_name("declarator")]
    storage = node.child_by_field_name("storage")
    return ast.Variables(lowering.optional(node, "type"), declarators, storage.type if storage else "")


def _unwrapping(lowering: Lowering, node: Node) -> ast.Expr:
    keyword, written = node.type.removesuffix("_unwrap"), lowering.optional(node, "type")
    return ast.Unwrapping(keyword, written, lowering.optional_name(node), lowering.each(node, "value"))


EXPRESSIONS: Final[ExprLowerers] = {
    "module_ident_expr": _qualified,
    "module_type_ident": _qualified,
    "trailing_generic_expr": _instance,
    "builtin": lambda lowering, node: ast.BuiltinName(lowering.text(node)[2:]),
    "integer_literal": lambda lowering, node: ast.Literal("integer", lowering.text(node)),
    "real_literal": lambda lowering, node: ast.Literal("real", lowering.text(node)),
    "char_literal": lambda lowering, node: ast.Literal("char", lowering.text(node)),
    "bool_literal": lambda lowering, node: ast.Literal("bool", lowering.text(node)),
    "null_literal": lambda lowering, node: ast.Literal("null", ""),
    "string_literal": _string,
    "raw_string_literal": _string,
    "string_expr": _string,
    "bytes_expr": _data,
    "return_value": lambda lowering, node: ast.ReturnValue(),
    "type": _type,
    "base_type_name": lambda lowering, node: ast.BuiltinType(lowering.text(node)),
    "ct_type_expr": _computed_type,
    "paren_expr": lambda lowering, node: ast.Paren(lowering.required(node, "value")),
    "initializer_list": _initializer,
    "typed_initializer_list": _typed_initializer,
    "designator": _designator,
    "splat": lambda lowering, node: ast.Splat(lowering.required(node, "value")),
    "named_arg": lambda lowering, node: ast.NamedArgument(
        lowering.required(node, "name"), lowering.required(node, "value")
    ),
    "field_expr": _field,
    "type_access_expr": _type_access,
    "subscript_expr": _subscript,
    "from_end": lambda lowering, node: ast.FromEnd(lowering.required(node, "value")),
    "range_expr": _range,
    "call_expr": _call,
    "unary_expr": _unary,
    "update_expr": _unary,
    "rethrow_expr": lambda lowering, node: ast.Unwrap(_operator(node), lowering.required(node, "argument")),
    "raise_expr": lambda lowering, node: ast.Raise(lowering.required(node, "argument")),
    "suffix_expr": _suffixed,
    "cast_expr": lambda lowering, node: ast.Cast(lowering.required(node, "type"), lowering.required(node, "value")),
    "binary_expr": _binary,
    "elvis_orelse_expr": _or_else,
    "assignment_expr": _assignment,
    "ternary_expr": _ternary,
    "ct_defined_expr": lambda lowering, node: ast.Defined(lowering.listed(node)),
    "lambda_expr": lambda lowering, node: ast.Lambda(lowering.function(node, takes_types=False)),
    "expr_block": lambda lowering, node: ast.BlockExpr(lowering.statements(node.named_children)),
    "var_decl": lambda lowering, node: ast.Variables(None, [declarator(lowering, node)], ""),
    "local_decl": variables,
    "try_unwrap": _unwrapping,
    "catch_unwrap": _unwrapping,
    "try_unwrap_chain": lambda lowering, node: ast.TryChain(lowering.listed(node)),
}
