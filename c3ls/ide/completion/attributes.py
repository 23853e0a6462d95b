"""Built-in attributes, and their arguments that are not expressions."""

import re

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.cursor_analysis import CursorAnalysis
from c3ls.ide.completion.item import ItemKind, Proximity
from c3ls.syntax.attributes import Domain, builtin_attributes
from c3ls.syntax.differences import Difference
from c3ls.syntax.version import Version

_DOMAINS = {
    "module": Domain.MODULE,
    "import_path": Domain.IMPORT,
    "func_declaration": Domain.FUNCTION,
    "func_definition": Domain.FUNCTION,
    "lambda_expr": Domain.FUNCTION,
    "macro_declaration": Domain.MACRO,
    "global_declaration": Domain.GLOBAL,
    "const_declaration": Domain.CONSTANT,
    "local_decl_after_type": Domain.LOCAL,
    "var_decl": Domain.LOCAL,
    "parameter": Domain.PARAMETER,
    "struct_declaration": Domain.STRUCT | Domain.UNION,
    "inner_struct": Domain.MEMBER | Domain.STRUCT,
    "bitstruct_declaration": Domain.BITSTRUCT,
    "inner_bitstruct": Domain.MEMBER | Domain.BITSTRUCT,
    "enum_declaration": Domain.ENUM,
    "fault_declaration": Domain.FAULT,
    "fault_constant": Domain.FAULT,
    "distinct_declaration": Domain.TYPEDEF,
    "interface_declaration": Domain.INTERFACE,
    "define_declaration": Domain.ALIAS | Domain.FUNCTION_TYPE,
    "struct_member_declaration": Domain.MEMBER,
    "enum_param_declaration": Domain.MEMBER,
    "bitstruct_def": Domain.BITSTRUCT_MEMBER,
    "enum_constant": Domain.ENUM_VALUE,
    "call_expr": Domain.CALL,
    "switch_stmt": Domain.SWITCH,
    "asm_block_stmt": Domain.ASM,
    "attrdef_declaration": ~Domain(0),
    "ct_include_stmt": Domain.MODULE,
    "ct_exec_stmt": Domain.MODULE,
}
# These have no `attributes` node around their attributes.
_BARE_HOLDERS = ("import_path", "call_expr", "switch_stmt", "asm_block_stmt")
_TAKES_ARGUMENT = frozenset(
    "@align @callconv @cname @extern @feat @format @if @link @nosanitize @operator @operator_r @operator_s "  # noqa: SIM905
    "@section @tag".split()
)
_INDEXING = ("len", "[]", "&[]", "[]=")
_ARITHMETIC = ("+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
_LITERAL_ARGUMENT = re.compile(rb"(@operator(?:_[rs])?|[@$]feat(?:ure)?)\s*\([^()]*$")


def attribute_site(at_cursor: CursorAnalysis) -> Domain | None:
    """What an attribute at the cursor would be attached to."""
    if at_cursor.node.type != "at_ident":
        return None
    if at_cursor.parent() != "attribute":
        return _DOMAINS[at_cursor.parent()] if at_cursor.parent() in _BARE_HOLDERS else None
    level = 2 if at_cursor.parent(1) == "attributes" else 1
    return (
        Domain.INTERFACE_METHOD
        if at_cursor.parent(level + 1) == "interface_body"
        else _DOMAINS.get(at_cursor.parent(level))
    )


def complete_attributes(context: CompletionContext, site: Domain) -> None:
    at_cursor = context.at_cursor
    siblings = at_cursor.ancestors[1].named_children if at_cursor.parent(1) == "attributes" else []
    written = {at_cursor.draft.text[slice(*each.byte_range)].decode().partition("(")[0] for each in siblings}
    for name, sites in builtin_attributes(context.db.version).items():
        if sites & site and (name not in written or name in ("@tag", "@link")):
            item = context.add(name, ItemKind.ATTRIBUTE, Proximity.KEYWORD)
            if name in _TAKES_ARGUMENT and not context.cursor.line_after.startswith(b"("):
                item.snippet = name + "($1)"


def complete_literal_arguments(context: CompletionContext) -> bool:
    """Returns whether the cursor is in an argument that is no expression."""
    taker = _LITERAL_ARGUMENT.search(context.cursor.line_before)
    if taker is None:
        return False
    if taker[1].startswith(b"@operator"):
        for operator in _overloadable(context.db.version, is_reversed=taker[1] != b"@operator"):
            context.add(operator, ItemKind.KEYWORD, Proximity.KEYWORD)
    elif b"feat" in taker[1]:
        for feature in context.db.target.features or ():
            context.add(feature, ItemKind.WORD, Proximity.VISIBLE)
    return True


def _overloadable(version: Version, *, is_reversed: bool) -> list[str]:
    """`@operator_r` and `@operator_s` are reversed: they take only operators with two operands."""
    if not version.may_have(Difference.ARITHMETIC_OVERLOADS):
        return [] if is_reversed else [*_INDEXING]
    binary = [*_ARITHMETIC, "==", "<" if version.has(Difference.LESS_OVERLOAD) else "!="]
    return binary if is_reversed else [*_INDEXING, *binary, "~", *(each + "=" for each in _ARITHMETIC)]
