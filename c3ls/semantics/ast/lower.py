"""From an item's tree to typed declarations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from tree_sitter import Node

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower_expressions import EXPRESSIONS
from c3ls.semantics.ast.lower_statements import STATEMENTS
from c3ls.semantics.ast.lowering import Lowering, placed, spanning
from c3ls.semantics.ast.text import readable, string_bytes
from c3ls.syntax.nodes import parts
from c3ls.syntax.parsed import Parsed

_FUNCTIONS: Final = ("func_declaration", "func_definition", "macro_declaration")
_VARIABLES: Final = (
    "global_declaration",
    "const_declaration",
    "struct_member_declaration",
    "bitstruct_def",
    "enum_param_declaration",
)
_TYPES: Final = (
    "struct_declaration",
    "bitstruct_declaration",
    "enum_declaration",
    "fault_declaration",
    "interface_declaration",
    "distinct_declaration",
    "inner_struct",
    "inner_bitstruct",
)


class ItemTree:
    """An item's declarations. Unless it is lazy, it keeps no tree-sitter node alive."""

    __slots__ = ("by_name", "chars", "declarations", "is_damaged")

    def __init__(self, chars: str, declarations: list[ast.Declaration], is_damaged: bool) -> None:
        self.chars = chars
        self.declarations = declarations
        self.is_damaged = is_damaged
        # By the offset of each name, members included; an anonymous member by its own.
        self.by_name: dict[int, ast.Declaration] = {}
        pending = list(self.declarations)
        for each in pending:
            if isinstance(each, ast.TypeDefinition):
                pending.extend(each.members)
            for start in [name.start for name in each.names] or [each.start]:
                self.by_name[start] = each

    def quote(self, node: ast.Node) -> str:
        """Its text on one line, for a message."""
        return " ".join(readable(self.chars[node.start : node.end]).split())


def lower(parsed: Parsed, focus: int = 0, is_lazy: bool = False) -> ItemTree:
    lowering = Lowering(parsed, focus, EXPRESSIONS, STATEMENTS)
    lowering.is_lazy = is_lazy
    return ItemTree(parsed.chars, _declarations(lowering, parsed.root), bool(parsed.errors))


def signature_tree(tree: ItemTree) -> ItemTree | None:
    """A sound function's tree without its body, which saves parsing the signature again."""
    node = tree.declarations[0] if len(tree.declarations) == 1 else None
    if tree.is_damaged or not isinstance(node, ast.Function) or node.body is None:
        return None
    empty = spanning(ast.Block(()), node.body.start, node.body.start)
    head = _like(ast.Function(node.receiver, node.parameters, node.result, None, (), empty, node.is_extern), node)
    return ItemTree(tree.chars[: empty.start], [spanning(head, node.start, empty.start)], False)


def _like(made: ast.Declaration, model: ast.Declaration) -> ast.Declaration:
    made.names, made.attributes = model.names, model.attributes
    made.generics, made.contracts = model.generics, model.contracts
    return made


def _declarations(lowering: Lowering, parent: Node | None) -> list[ast.Declaration]:
    found: list[ast.Declaration] = []
    contracts: Sequence[ast.Contract] = ()
    for node in parent.named_children if parent else ():
        form = node.type
        if form == "doc_comment":
            contracts = [_contract(lowering, each) for each in parts(node) if each.type.endswith("_contract")]
        elif form in ("faultdef_declaration", "ERROR"):
            found += _declarations(lowering, node)
            contracts = ()
        elif not node.is_extra and (made := _declaration(lowering, node)) is not None:
            made.contracts, contracts = contracts, ()
            found.append(made)
    return found


def _contract(lowering: Lowering, node: Node) -> ast.Contract:
    tag, name = (
        lowering.required_name(node, "tag").text,
        node.child_by_field_name("name") or node.child_by_field_name("parameter"),
    )
    mode = node.child_by_field_name("mode")
    letters = "".join([lowering.text(each) for each in mode.children[1:-1] if not each.is_extra]) if mode else ""
    description = "".join([string_bytes(lowering.text(each)) for each in node.children_by_field_name("description")])
    parameter = lowering.name(name) if name is not None and name.is_named else None
    return placed(ast.Contract(tag, lowering.each(node, "value"), parameter, letters, readable(description)), node)


def _path(lowering: Lowering, parent: Node) -> list[ast.Name]:
    path = parent.child_by_field_name("name")
    return [lowering.name(each) for each in parts(path)] if path else []


def _declaration(lowering: Lowering, node: Node) -> ast.Declaration | None:
    form = node.type
    if form in _FUNCTIONS:
        return lowering.function(node)
    made: ast.Declaration
    if form in _VARIABLES:
        made = _variable(lowering, node)
    elif form in _TYPES:
        made = _type_definition(lowering, node)
    elif form == "enum_constant":
        listed = node.child_by_field_name("arguments")
        made = ast.EnumValue(lowering.optional(node, "value"), lowering.listed(listed) if listed else None)
    elif form == "define_declaration":
        made = _alias(lowering, node)
    elif form == "attrdef_declaration":
        values = [lowering.attribute(each) for each in node.children_by_field_name("value")]
        made = ast.AttributeDefinition(lowering.parameters(node.child_by_field_name("parameters")), values)
    elif form == "fault_constant":
        made = ast.Fault()
    elif form == "module":
        made = ast.Module(_path(lowering, node))
    elif form == "import_declaration":
        made = ast.Import([_path(lowering, each) for each in parts(node)])
    elif form in ("ct_include_stmt", "ct_exec_stmt"):
        made = ast.Directive(lowering.each(node, "value"), None)
    elif form in ("ct_assert_stmt", "ct_echo_stmt"):
        made = ast.Directive((), lowering.stmt(node))
    else:
        return None
    lowering.declaration(made, node)
    if form == "struct_member_declaration":
        # Each name may have attributes of its own.
        groups = node.children_by_field_name("attributes")
        made.attributes = [lowering.attribute(each) for group in groups for each in parts(group)]
    return made


def _variable(lowering: Lowering, node: Node) -> ast.Variable:
    made = ast.Variable(lowering.optional(node, "type"), lowering.optional(node, "value"))
    made.is_extern = node.child_by_field_name("extern") is not None
    made.is_inline = node.child_by_field_name("inline") is not None
    if (first := lowering.optional(node, "start")) is not None:
        made.bits = first, lowering.optional(node, "end")
    return made


def _type_definition(lowering: Lowering, node: Node) -> ast.TypeDefinition:
    keyword = node.child_by_field_name("keyword")
    interfaces = lowering.listed(node.child_by_field_name("interfaces")) or lowering.each(node, "parent")
    members = _declarations(lowering, node.child_by_field_name("parameters"))
    members += _declarations(lowering, node.child_by_field_name("body"))
    is_inline = node.child_by_field_name("inline") is not None
    backing = lowering.optional(node, "type")
    return ast.TypeDefinition(keyword.type if keyword else "", interfaces, backing, is_inline, members)


def _alias(lowering: Lowering, node: Node) -> ast.Alias:
    value = node.child_by_field_name("value")
    if value is not None and value.type == "func_typedef":
        return ast.Alias(None, lowering.function(value, takes_types=False), ())
    if value is not None and value.type == "module_alias":
        return ast.Alias(None, None, _path(lowering, value))
    return ast.Alias(lowering.expr(value) if value else None, None, ())
