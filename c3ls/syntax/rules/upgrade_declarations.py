"""Declarations in the spelling of another version."""

import re

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords
from c3ls.syntax.nodes import parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, replace, token
from c3ls.syntax.rules.declarations import is_constdef
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Severity

RULES = Rules()

_SYNONYMS = {
    "distinct": "typedef",
    "cenum": "constdef",
    "constset": "constdef",
    "faultset": "faultdef",
    "faultconst": "faultdef",
    "excuse": "faultdef",
    "attrgroup": "attrdef",
    "attrmacro": "attrdef",
}
_FEATURE_TEST = re.compile(r"@if\s*\(\s*(!?)\s*\$feat(?:ure)?\s*\(\s*(\w+)\s*\)\s*\)")
_OF_FUNCTION_TYPES = frozenset(
    {"@callconv", "@format", "@maydiscard", "@nodiscard", "@noreturn", "@tag", "@deprecated"}
)


@RULES.node(" ".join(f'"{word}" @it' for word in _SYNONYMS), when=Difference.ALIAS_KEYWORD)
def synonym(check: Check, keyword: Node) -> None:
    if check.version is not None and keyword.type not in keywords(check.version):
        declaration = parent(keyword)
        if declaration.type != "faultdef_declaration" or token(declaration, "{") is None:
            check.respell(keyword, _SYNONYMS[keyword.type])


@RULES.node('(faultdef_declaration "{" @it)')
def faults_in_braces(check: Check, opening: Node) -> None:
    declaration = parent(opening)
    keyword = child(declaration, "keyword")
    if check.lacks(Difference.ALIAS_KEYWORD):
        return
    if check.lacks(Difference.FAULTS_IN_BRACES):
        check.wrong_version(
            keyword, "a list of faults in braces", "'faultdef A, B;'", _unbraced(check, declaration, declaration)
        )
    elif keyword.type == "faultdef":
        fix = "Write 'excuse'", [replace(keyword, "excuse")]
        check.report(Code.INVALID_DECLARATION, keyword, "'faultdef' takes no braces; 'excuse' does", fix)
    elif check.version is not None and keyword.type not in keywords(check.version):
        check.respell(keyword, "excuse")


def _unbraced(check: Check, declaration: Node, body: Node) -> list[Edit]:
    """Rewrites faults in braces as a `faultdef`, and keeps the comments among them."""
    values, opening = parts(body), token(body, "{")
    if not values or opening is None:
        return []
    between = check.text((values[-1].end_byte, body.end_byte - 1)).lstrip(",").rstrip()
    space = "" if check.chars[opening.end_byte].isspace() else " "
    return [
        replace((declaration.start_byte, opening.end_byte), f"faultdef{space}"),
        replace((values[-1].end_byte, body.end_byte), f";{between}"),
    ]


@RULES.node('"typedef"', unless=Difference.ALIAS_KEYWORD)
def typedef(check: Check, keyword: Node) -> None:
    check.respell(keyword, "distinct")


def _moved(check: Check, attributes: list[Node], offset: int) -> list[Edit]:
    """Takes attributes to just after the token that ends at an offset."""
    spelt = "".join(f" {check.text(each)}" for each in attributes)
    return [insert(offset, spelt), *map(check.removal, attributes)] if attributes else []


def _attributes(node: Node, field: str) -> list[Node]:
    attributes = node.child_by_field_name(field)
    return parts(attributes) if attributes is not None else []


@RULES.node("(define_declaration)", when=ALL_RELEASES)
def alias(check: Check, node: Node) -> None:
    keyword, name, value = child(node, "keyword"), child(node, "name"), child(node, "value")
    if value.type == "module_alias" and check.lacks(Difference.MODULE_ALIAS):
        check.wrong_version(value, "the alias of a module")
        return
    if check.lacks(Difference.ALIAS_KEYWORD):
        wanted, side = "def", "at the end"
        misplaced, home = _attributes(node, "attributes"), value.end_byte
    else:
        wanted, side = "alias", "before the '='"
        misplaced = _attributes(node, "trailing_attributes")
        home = (node.child_by_field_name("generics") or name).end_byte
        if value.type == "func_typedef":
            own = [each for each in misplaced if check.text(child(each, "name")) in _OF_FUNCTION_TYPES]
            misplaced = [each for each in misplaced if each not in own] if keyword.type == "def" else []
    edits = _moved(check, misplaced, home)
    if keyword.type != wanted:
        check.wrong_version(keyword, f"'{keyword.type}'", f"'{wanted}'", [replace(keyword, wanted), *edits])
    elif misplaced:
        check.wrong_version(misplaced[0], "an attribute in this place", f"one {side}", edits)


@RULES.node("(attrdef_declaration)", when=ALL_RELEASES)
def attribute_definition(check: Check, node: Node) -> None:
    keyword, equals = child(node, "keyword"), token(node, "=")
    values = [check.text(each) for each in node.children_by_field_name("value")]
    tail = check.removal(equals or node.children[-1]).start, node.end_byte
    own = "".join(f" {check.text(each)}" for each in _attributes(node, "trailing_attributes"))
    is_braced = token(node, "{") is not None
    if check.lacks(Difference.ALIAS_KEYWORD) and (keyword.type != "def" or not is_braced):
        edits = [replace(keyword, "def"), replace(tail, f" = {{ {' '.join(values)} }}{own};")]
        check.wrong_version(keyword, "this attribute definition", "'def @Name = { ... }'", edits)
    elif check.has(Difference.ALIAS_KEYWORD) and (keyword.type == "def" or is_braced):
        edits = [replace(keyword, "attrdef"), replace(tail, f"{own} = {', '.join(values)};" if values else f"{own};")]
        check.wrong_version(keyword, "this attribute definition", "'attrdef @Name = @a, @b'", edits)


@RULES.node("(fault_declaration)", unless=Difference.FAULT_TYPES)
def fault_type(check: Check, node: Node) -> None:
    edits = _unbraced(check, node, child(node, "body")) if node.child_by_field_name("attributes") is None else []
    check.wrong_version(child(node, "keyword"), "a 'fault' declaration", "'faultdef A, B;'", edits)


@RULES.node("(faultdef_declaration)", unless=Difference.ALIAS_KEYWORD)
def fault_definition(check: Check, node: Node) -> None:
    check.wrong_version(child(node, "keyword"), check.quoted(child(node, "keyword")), "'fault Name { A, B }'")


@RULES.node("(enum_declaration)", when=ALL_RELEASES)
def enum_head(check: Check, node: Node) -> None:
    keyword, const, inline = child(node, "keyword"), token(node, "const"), token(node, "inline")
    if (
        is_constdef(node)
        and check.lacks(Difference.CONSTDEF if const is None else Difference.CONST_ENUM)
        and not check.has(Difference.CONSTDEF)
    ):
        instead = "'enum Name : const'" if check.has(Difference.CONST_ENUM) else "a distinct type with constants"
        check.wrong_version(const or keyword, "a constdef", instead)
    elif const is not None:
        edits = [replace(keyword, "constdef"), check.removal(const)]
        if node.child_by_field_name("type") is None and (colon := token(node, ":")) is not None:
            edits[1] = check.removal((colon.start_byte, const.end_byte))
        check.require(Difference.CONST_ENUM, const, "a 'const' enum", "'constdef'", edits)
    elif inline is not None and keyword.type == "enum" and check.lacks(Difference.INLINE_ENUM):
        check.wrong_version(inline, "an 'inline' enum", "a plain enum or a constdef", [check.removal(inline)])


@RULES.node('(enum_param_declaration "inline" @it)', unless=Difference.INLINE_ASSOCIATED_VALUE)
def inline_associated_value(check: Check, keyword: Node) -> None:
    edits = [replace((keyword.start_byte, child(parent(keyword), "type").start_byte), "")]
    check.wrong_version(keyword, "an 'inline' associated value", "a plain one or a constdef", edits)


@RULES.node("(enum_declaration)", when=ALL_RELEASES)
def enum_values(check: Check, node: Node) -> None:
    if is_constdef(node):
        return
    listed = node.child_by_field_name("parameters")
    count = len(parts(listed)) if listed is not None else 0
    body = child(node, "body")
    if not any(check.chars.find(mark, body.start_byte + 1, body.end_byte) >= 0 for mark in "=({"):
        return
    for constant in parts(body):
        value, arguments = constant.child_by_field_name("value"), constant.child_by_field_name("arguments")
        if value is not None and not count:
            if check.has(Difference.CONSTDEF):
                keyword = child(node, "keyword")
                severity = (
                    Severity.ERROR
                    if check.lacks(Difference.ASSOCIATED_VALUES_AFTER_EQUALS)
                    else check.refused_if_checked(node)
                )
                check.wrong_version(
                    value, "an enum with chosen numbers", "'constdef'", [replace(keyword, "constdef")], severity
                )
            return
        if value is not None and (equals := token(constant, "=")) is not None:
            is_list = count > 1 and value.type == "initializer_list"
            edits = [replace((equals.start_byte, value.start_byte), "" if is_list else "{ ")]
            edits += [] if is_list else [insert(value.end_byte, " }")]
            check.require(
                Difference.ASSOCIATED_VALUES_AFTER_EQUALS, equals, "'=' before associated values", "'{ ... }'", edits
            )
        elif arguments is not None and (
            arguments.type == "enum_arg" or check.lacks(Difference.ASSOCIATED_VALUES_IN_BRACES)
        ):
            opening, closing = " { ", " }"
            if check.lacks(Difference.ASSOCIATED_VALUES_IN_BRACES):
                opening, closing = (" = { ", " }") if count > 1 else (" = ", "")
            values = parts(arguments)
            head, tail = check.removal(arguments).start, arguments.end_byte
            edits = [replace((head, each.start_byte), opening) for each in values[:1]]
            edits += [replace((each.end_byte, tail), closing) for each in values[-1:]]
            check.wrong_version(arguments, "this list of associated values", f"'NAME{opening}...{closing}'", edits)


@RULES.node("(generic_params)", when=ALL_RELEASES)
def generic_parameters(check: Check, node: Node) -> None:
    opening, closing = node.children[0], node.children[-1]
    if opening.type == "<" and check.lacks(Difference.GENERIC_DECLARATIONS):
        left, right = (" {", "}") if check.has(Difference.GENERIC_ARGUMENTS_IN_BRACES) else ("(<", ">)")
        is_module = parent(node).type == "module"
        edits = [check.removal(opening)._replace(text=left), replace(closing, right)] if is_module else []
        check.wrong_version(node, "'<...>'", f"'{left.strip()}...{right}' on the module", edits)
    elif opening.type != "<" and check.has(Difference.GENERIC_ARGUMENTS_IN_BRACES):
        left, right = ("<", ">") if check.has(Difference.GENERIC_DECLARATIONS) else ("{", "}")
        edits = [check.removal(opening)._replace(text=f" {left}"), replace(closing, right)]
        what, instead = f"'{opening.type}...{closing.type}'", f"'{left}...{right}'"
        if opening.type == "{":
            check.require(Difference.GENERIC_MODULE_IN_BRACES, node, what, instead, edits)
        else:
            check.wrong_version(node, what, instead, edits)


@RULES.node("(define_declaration name: (ident) value: (ternary_expr) @it)", unless=Difference.CONDITIONAL_ALIAS)
def conditional_alias(check: Check, value: Node) -> None:
    if child(value, "operator").type == "?":
        check.wrong_version(
            value, "an alias that chooses with '?'", "two aliases with '@if'", (), check.refused_if_compiled
        )


@RULES.node("(source_file (_ attributes: (attributes (attribute) @it)))", unless=Difference.TOP_LEVEL_IF)
def conditional_declaration(check: Check, attribute: Node) -> None:
    """Its module may make a declaration generic, which allows `@if`. So only a feature's test is hinted at."""
    name, owner = child(attribute, "name"), parent(parent(attribute))
    if check.text(name) != "@if" or owner.child_by_field_name("generics") is not None:
        return
    if feature := _FEATURE_TEST.fullmatch(check.text(attribute)):
        spelt = f"@feat({feature[1]}{feature[2]})"
        check.wrong_version(name, "'@if' on a declaration", f"'{spelt}'", [replace(attribute, spelt)], Severity.HINT)
    elif owner.type == "module":
        check.wrong_version(name, "'@if' on a module", "'@feat'", (), Severity.HINT)
