"""Globals, constants, functions and the bodies of types."""

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, token
from c3ls.text.codes import Code
from c3ls.text.problem import Severity

RULES = Rules()

_CODE = Code.INVALID_DECLARATION
_VALUE_NAMES = frozenset({"ident", "const_ident", "module_ident_expr"})


@RULES.node("(global_declaration)")
def global_variable(check: Check, node: Node) -> None:
    names, value = node.children_by_field_name("name"), node.child_by_field_name("value")
    if node.child_by_field_name("type") is None:
        check.report(_CODE, names[0], f"expected a type before {check.quoted(names[0])}")
    elif len(names) > 1 and value is not None:
        check.report(_CODE, value, "variables that are declared together cannot have an initial value")
    elif value is not None and node.child_by_field_name("extern") is not None:
        check.report(_CODE, value, "an 'extern' global cannot have a value", severity=check.refused_if_compiled)


@RULES.node("(const_declaration)")
def constant(check: Check, node: Node) -> None:
    value = node.child_by_field_name("value")
    if node.child_by_field_name("extern") is None:
        if value is None:
            check.report(_CODE, child(node, "name"), "expected '=' and a value after this constant")
    elif value is not None:
        check.report(_CODE, value, "an 'extern' constant cannot have a value")
    elif node.child_by_field_name("type") is None and check.has(Difference.UNTYPED_EXTERN_CONSTANT_REFUSED):
        check.report(
            _CODE, child(node, "name"), "an 'extern' constant needs a type", severity=check.refused_if_compiled
        )


@RULES.node("[(func_definition) (func_declaration)]")
def function(check: Check, node: Node) -> None:
    name = child(node, "name")
    if name.type == "at_ident":
        check.report(Code.NAME_CASE, name, "only a macro's name can start with '@'")
    if (body := node.child_by_field_name("body")) is None:
        return
    if node.child_by_field_name("extern") is not None:
        check.report(_CODE, body.children[0], "an 'extern' function cannot have a body")
    elif check.is_interface_file:
        check.report(_CODE, body.children[0], "a function in a .c3i file cannot have a body")


@RULES.node("(define_declaration)")
def alias(check: Check, node: Node) -> None:
    name, value = child(node, "name"), child(node, "value")
    if value.type == "module_alias":
        if name.type != "ident" or not check.text(name).islower():
            check.report(Code.NAME_CASE, name, "a module's alias must be all lowercase")
        elif (attributes := node.child_by_field_name("attributes")) is not None:
            fix = "Remove them", [check.removal(attributes)]
            check.report(Code.INVALID_ATTRIBUTE, attributes, "a module's alias takes no attributes", fix)
    elif name.type != "type_ident":
        if value.type == "func_typedef":
            check.report(Code.NAME_CASE, name, "the alias of a function type needs a type's name, such as 'Callback'")
        elif check.text(name) == "main":
            check.report(Code.RESERVED_WORD, name, "'main' cannot be an alias")
    elif check.lacks(Difference.ALIAS_OF_TYPEID) and value.type not in ("type", "func_typedef", "paren_expr"):
        if value.type in _VALUE_NAMES:
            check.report(
                Code.NAME_CASE, name, f"{check.quoted(value)} is not a type, so its alias cannot be named like one"
            )
        elif value.type != "typed_initializer_list":
            check.report(_CODE, value, "expected a type; '$typefrom(...)' makes one of a typeid")


@RULES.node("(attrdef_declaration parameters: (fn_parameter_list) @it)")
def attribute_parameters(check: Check, parameters: Node) -> None:
    if not parts(parameters):
        fix = "Remove '()'", [check.removal(parameters)]
        check.report(_CODE, parameters, "an attribute without parameters takes no '()'", fix)


@RULES.node("(struct_declaration) @it (inner_struct) @it")
def empty_struct(check: Check, node: Node) -> None:
    if not parts(child(node, "body")) and not check.parsed.repairs:
        keyword = child(node, "keyword")
        message = f"a {keyword.type} needs at least one member"
        check.report(_CODE, node.child_by_field_name("name") or keyword, message, severity=check.refused_if_compiled)


@RULES.node("(struct_member_declaration !name) @it")
def nameless_member(check: Check, member: Node) -> None:
    check.report(_CODE, child(member, "type"), "expected a member's name after this type")


@RULES.node("(struct_member_declaration type: (type optional: (optional_marker) @it))")
def optional_member(check: Check, marker: Node) -> None:
    check.report(_CODE, marker, "a member cannot be optional")


@RULES.node('(struct_member_declaration "inline" @it)')
def inline_member(check: Check, keyword: Node) -> None:
    member = parent(keyword)
    body = parent(member)
    if child(parent(body), "keyword").type == "union":
        error = "a union cannot have an 'inline' member"
    elif next(each for each in parts(body) if each.type != "doc_comment") != member:
        error = "only the first member can be 'inline'"
    elif len(member.children_by_field_name("name")) > 1:
        error = "'inline' applies to one member, so declare it on its own"
    else:
        return
    check.report(_CODE, keyword, error)


@RULES.node("(bitstruct_body)")
def bit_ranges(check: Check, body: Node) -> None:
    members = [each for each in parts(body) if each.type == "bitstruct_def"]
    ranged = [each.child_by_field_name("start") is not None for each in members]
    if any(ranged) and not all(ranged) and not check.parsed.is_repaired(body):
        odd = members[ranged.index(not ranged[0])]
        check.report(_CODE, child(odd, "name"), "either every member of a bitstruct has a bit range, or none has")


@RULES.node("(enum_body)")
def enum_values(check: Check, body: Node) -> None:
    seen: set[str] = set()
    for value in body.named_children:
        if (place := value.child_by_field_name("name")) is not None:
            name = check.chars[place.start_byte : place.end_byte]
            if name in seen:
                check.report(Code.DUPLICATE_VALUE, place, f"'{name}' is declared twice")
            seen.add(name)
    owner = parent(body)
    if not seen and not check.parsed.repairs and not is_constdef(owner):
        severity = (
            Severity.ERROR if owner.type == "fault_declaration" else check.refused_by(Difference.EMPTY_ENUM_REFUSED)
        )
        check.report(_CODE, body.children[-1], "expected at least one value before '}'", severity=severity)


def is_constdef(declaration: Node) -> bool:
    return child(declaration, "keyword").type.startswith("c") or token(declaration, "const") is not None


@RULES.node("(enum_declaration parameters: (enum_param_list) @it)")
def associated_values(check: Check, parameters: Node) -> None:
    if is_constdef(parent(parameters)):
        check.report(_CODE, parameters, "a constdef cannot have associated values")
    for parameter in parts(parameters):
        if (value := parameter.child_by_field_name("value")) is not None:
            check.report(_CODE, value, "an associated value cannot have a default")
        if (marker := child(parameter, "type").child_by_field_name("optional")) is not None:
            check.report(_CODE, marker, "an associated value cannot be optional")


@RULES.node("(enum_constant arguments: (initializer_list) @it)", when=Difference.ALIAS_KEYWORD)
def constdef_value(check: Check, value: Node) -> None:
    if is_constdef(parent(parent(parent(value)))):
        fix = "Insert '='", [insert(value.start_byte, "= ")]
        check.report(_CODE, value, "expected '=' before the value of a constdef", fix)
