"""Attributes that are repeated, misplaced or of another version. Unknown ones are left to semantics."""

import sys

from tree_sitter import Node

from c3ls.syntax.attributes import Domain, builtin_attributes
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, parent, replace
from c3ls.text.codes import Code

RULES = Rules()

_VISIBILITIES = frozenset({"@public", "@private", "@local"})
_REPEATABLE = frozenset({"@tag", "@feat", "@builtin", "@weak"})
_RENAMED = {"@extern": "@cname", "@cname": "@extern"}
_NEEDLESS = frozenset({"@adhoc", "@structlike"})
_DOMAINS = {
    "call_expr": Domain.CALL,
    "import_path": Domain.IMPORT,
    "switch_stmt": Domain.SWITCH,
    "asm_block_stmt": Domain.ASM,
}
_INDEXING = frozenset({"[]", "&[]", "[]="})
_RECORD = Domain.STRUCT | Domain.UNION
_OWNERS = {
    "func_definition": (Domain.FUNCTION, "a function"),
    "func_declaration": (Domain.FUNCTION, "a function"),
    "macro_declaration": (Domain.MACRO, "a macro"),
    "global_declaration": (Domain.GLOBAL, "a global"),
    "const_declaration": (Domain.CONSTANT, "a constant"),
    "local_decl_after_type": (Domain.LOCAL, "a local"),
    "var_decl": (Domain.LOCAL, "a local"),
    "parameter": (Domain.PARAMETER, "a parameter"),
    "struct_declaration": (_RECORD, "a struct or union"),
    "struct_member_declaration": (Domain.MEMBER, "a member"),
    "bitstruct_declaration": (Domain.BITSTRUCT, "a bitstruct"),
    "bitstruct_def": (Domain.BITSTRUCT_MEMBER, "a bitstruct's member"),
    "enum_declaration": (Domain.ENUM, "an enum"),
    "distinct_declaration": (Domain.TYPEDEF, "a typedef"),
    "interface_declaration": (Domain.INTERFACE, "an interface"),
    "define_declaration": (Domain.ALIAS, "an alias"),
}
# c3c handles these while it parses, and takes them in more places than they mean something.
_UNRESTRICTED = frozenset(
    {*_VISIBILITIES, "@builtin", "@weak", "@norecurse", "@if", "@feat", "@deprecated", "@unused", "@used"}
)
# The least and the most arguments. Every other built-in attribute takes none.
_ARGUMENT_COUNTS = {
    **dict.fromkeys(["@deprecated", "@export", "@init", "@finalizer"], (0, 1)),
    **dict.fromkeys(["@align", "@callconv", "@cname", "@extern", "@format", "@if", "@nosanitize", "@section"], (1, 1)),
    **dict.fromkeys(["@operator", "@operator_r", "@operator_s", "@asmname"], (1, 1)),
    **dict.fromkeys(["@stackprobe", "@stackprotector"], (0, 1)),
    **dict.fromkeys(["@link", "@feat"], (1, sys.maxsize)),
    "@tag": (2, 2),
    "@wasm": (0, 2),
}
_IGNORE_ARGUMENTS = frozenset(
    {*_VISIBILITIES, "@builtin", "@weak", "@norecurse", "@optional", "@noalias", "@nostrip"}
    | {"@allow_deprecated", "@constinit", "@structlike", "@mustinit"}
)
_RIVALS = (
    frozenset({"@inline", "@noinline"}),
    frozenset({"@bigendian", "@littleendian"}),
    frozenset({"@nodiscard", "@maydiscard", "@noreturn"}),
)


@RULES.node("(attributes)")
def attribute_list(check: Check, attributes: Node) -> None:
    seen: set[str] = set()
    for attribute in parts(attributes):
        place = child(attribute, "name")
        name = check.text(place)
        removal = f"Remove '{name}'", [check.removal(attribute)]
        if name in seen and name not in _REPEATABLE:
            check.report(Code.INVALID_ATTRIBUTE, place, f"'{name}' is repeated", removal)
        elif name in _VISIBILITIES and not seen.isdisjoint(_VISIBILITIES):
            check.report(Code.INVALID_ATTRIBUTE, place, "a declaration can have only one visibility", removal)
        elif (rival := _rival(name, seen)) and check.has(Difference.CONFLICTING_ATTRIBUTES_REFUSED):
            message = f"'{name}' contradicts '{rival}'"
            check.report(Code.INVALID_ATTRIBUTE, place, message, removal, check.refused_if_checked(attribute))
        seen.add(name)


def _rival(name: str, seen: set[str]) -> str | None:
    return next((other for group in _RIVALS if name in group for other in sorted(group & seen)), None)


def _check_use(check: Check, attribute: Node, name: str) -> None:
    """Whether a built-in attribute may stand on its owner, with so many arguments."""
    owner = parent(parent(attribute))
    if owner.type not in _OWNERS:
        return
    domain, what = _OWNERS[owner.type]
    if owner.type == "func_declaration" and parent(owner).type == "interface_body":
        domain, what = Domain.INTERFACE_METHOD, "an interface's method"
    elif domain is Domain.ALIAS and child(owner, "value").type == "func_typedef":
        domain |= Domain.FUNCTION_TYPE
    count, (least, most) = len(attribute.children_by_field_name("argument")), _ARGUMENT_COUNTS.get(name, (0, 0))
    edits = [check.removal(attribute)]
    if name not in _UNRESTRICTED and not domain & builtin_attributes(check.version)[name]:
        error = f"cannot stand on {what}"
    elif name.startswith("@operator") and owner.child_by_field_name("receiver") is None:
        error = "can stand only on a method"
    elif name == "@noinit" and owner.child_by_field_name("value") and check.has(Difference.INITIALIZED_NOINIT_REFUSED):
        error = "contradicts the initial value"
    elif count < least or (count > most and name not in _IGNORE_ARGUMENTS):
        limit, edits = least if count < least else most, []
        amount = ("no arguments", "one argument", "two arguments")[limit]
        error = f"takes {'' if least == most else 'at least ' if count < least else 'at most '}{amount}"
    else:
        return
    severity = check.refused_if_compiled if parent(owner).type == "source_file" else check.refused_if_checked(owner)
    check.report(Code.INVALID_ATTRIBUTE, attribute, f"'{name}' {error}", (f"Remove '{name}'", edits), severity)


@RULES.node("(attribute)", when=ALL_RELEASES)
def builtin_attribute(check: Check, attribute: Node) -> None:
    place = child(attribute, "name")
    name = check.text(place)
    if name not in builtin_attributes(None):
        return
    if name in builtin_attributes(check.version):
        _check_use(check, attribute, name)
        if name == "@extern":
            check.require(Difference.EXTERN_ATTRIBUTE, place, "'@extern'", "'@cname'", [replace(place, "@cname")])
    elif name in _RENAMED:
        check.respell(place, _RENAMED[name])
    elif name in _NEEDLESS:
        check.wrong_version(place, f"'{name}'", "no attribute", [check.removal(attribute)])
    else:
        check.wrong_version(place, f"'{name}'")


@RULES.node("(module attributes: (attributes (attribute) @it))")
def module_attribute(check: Check, attribute: Node) -> None:
    place = child(attribute, "name")
    name = check.text(place)
    domains = builtin_attributes(None).get(name, Domain.MODULE if place.type == "at_ident" else Domain(0))
    if Domain.MODULE not in domains:
        fix = f"Remove '{name}'", [check.removal(attribute)]
        check.report(Code.INVALID_ATTRIBUTE, place, f"'{name}' cannot stand on a module", fix)
    elif name in _RENAMED:
        arguments = [each.type for each in attribute.children_by_field_name("argument")]
        if arguments not in (["string_literal"], ["raw_string_literal"], ["string_expr"], ["paren_expr"]):
            check.report(Code.INVALID_ATTRIBUTE, attribute, f"a module's '{name}' takes one string literal")


@RULES.node(" ".join(f"({owner} attribute: (at_ident) @it)" for owner in _DOMAINS))
def bare_attribute(check: Check, attribute: Node) -> None:
    domain = _DOMAINS[parent(attribute).type]
    allowed = [name for name, domains in builtin_attributes(check.version).items() if domain in domains]
    # An alias of 0.6 ends in attributes, which a call before them takes for its own.
    if (name := check.text(attribute)) not in allowed and parent(parent(attribute)).type != "define_declaration":
        message = f"'{name}' cannot stand here, only {' or '.join(allowed)}"
        check.report(Code.INVALID_ATTRIBUTE, attribute, message, (f"Remove '{name}'", [check.removal(attribute)]))


@RULES.node("(overload_operator)", when=ALL_RELEASES)
def overloaded_operator(check: Check, operator: Node) -> None:
    spelt = "".join(check.text(operator).split())
    if spelt == "!=" and check.has(Difference.NOT_EQUAL_OVERLOAD_REFUSED):
        check.wrong_version(operator, "overloading '!='", "an overload of '=='")
    elif spelt not in _INDEXING:
        check.require(
            Difference.LESS_OVERLOAD if spelt == "<" else Difference.ARITHMETIC_OVERLOADS,
            operator,
            f"overloading '{spelt}'",
        )


@RULES.node("(distinct_declaration trailing_attributes: (attributes) @it)")
def attributes_after_a_typedef(check: Check, attributes: Node) -> None:
    names = {check.text(child(each, "name")) for each in parts(attributes)}
    if check.lacks(Difference.ATTRIBUTES_AFTER_TYPEDEF) or names - {"@align", "@simd"}:
        head = next(each for each in parent(attributes).children if each.type == "=").start_byte
        edits = [replace((head, head), check.text(attributes) + " "), check.removal(attributes)]
        check.report(
            Code.INVALID_ATTRIBUTE, attributes, "a typedef's attributes go before its '='", ("Move them", edits)
        )
