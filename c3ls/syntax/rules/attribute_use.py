"""Attributes that are repeated, misplaced or of another version. Unknown ones are left to semantics."""

from tree_sitter import Node

from c3ls.syntax.attributes import Site, builtin_attributes
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, parent, replace

RULES = Rules()

_VISIBILITIES = frozenset({"@public", "@private", "@local"})
_REPEATABLE = frozenset({"@tag", "@feat", "@builtin", "@weak"})
_RENAMED = {"@extern": "@cname", "@cname": "@extern"}
_NEEDLESS = frozenset({"@adhoc", "@structlike"})
_SITES = {"call_expr": Site.CALL, "import_path": Site.IMPORT, "switch_stmt": Site.SWITCH, "asm_block_stmt": Site.ASM}
_INDEXING = frozenset({"[]", "&[]", "[]="})


@RULES.node("(attributes)")
def attribute_list(check: Check, attributes: Node) -> None:
    seen: set[str] = set()
    for attribute in parts(attributes):
        place = child(attribute, "name")
        name = check.text(place)
        removal = f"Remove '{name}'", [check.removal(attribute)]
        if name in seen and name not in _REPEATABLE:
            check.report("invalid-attribute", place, f"'{name}' is repeated", removal)
        elif name in _VISIBILITIES and not seen.isdisjoint(_VISIBILITIES):
            check.report("invalid-attribute", place, "a declaration can have only one visibility", removal)
        seen.add(name)


@RULES.node("(attribute)", when=ALL_RELEASES)
def attribute_of_another_version(check: Check, attribute: Node) -> None:
    place = child(attribute, "name")
    name = check.text(place)
    if name in builtin_attributes(check.version) or name not in builtin_attributes(None):
        if name == "@extern":
            check.require(Difference.EXTERN_ATTRIBUTE, place, "'@extern'", "'@cname'", [replace(place, "@cname")])
    elif name in _RENAMED:
        check.respell(place, _RENAMED[name])
    elif name in _NEEDLESS:
        check.foreign(place, f"'{name}'", "no attribute", [check.removal(attribute)])
    else:
        check.foreign(place, f"'{name}'")


@RULES.node("(module attributes: (attributes (attribute) @it))")
def module_attribute(check: Check, attribute: Node) -> None:
    place = child(attribute, "name")
    name = check.text(place)
    sites = builtin_attributes(None).get(name, Site.MODULE if place.type == "at_ident" else Site(0))
    if Site.MODULE not in sites:
        fix = f"Remove '{name}'", [check.removal(attribute)]
        check.report("invalid-attribute", place, f"'{name}' cannot stand on a module", fix)
    elif name in _RENAMED:
        arguments = [each.type for each in attribute.children_by_field_name("argument")]
        if arguments not in (["string_literal"], ["raw_string_literal"], ["string_expr"], ["paren_expr"]):
            check.report("invalid-attribute", attribute, f"a module's '{name}' takes one string literal")


@RULES.node(" ".join(f"({owner} attribute: (at_ident) @it)" for owner in _SITES))
def bare_attribute(check: Check, attribute: Node) -> None:
    site = _SITES[parent(attribute).type]
    allowed = [name for name, sites in builtin_attributes(check.version).items() if site in sites]
    # An alias of 0.6 ends in attributes, which a call before them takes for its own.
    if (name := check.text(attribute)) not in allowed and parent(parent(attribute)).type != "define_declaration":
        message = f"'{name}' cannot stand here, only {' or '.join(allowed)}"
        check.report("invalid-attribute", attribute, message, (f"Remove '{name}'", [check.removal(attribute)]))


@RULES.node("(overload_operator)", when=ALL_RELEASES)
def overloaded_operator(check: Check, operator: Node) -> None:
    spelt = "".join(check.text(operator).split())
    if spelt == "!=" and check.has(Difference.LESS_OVERLOAD):
        check.foreign(operator, "overloading '!='", "an overload of '=='")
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
        check.report("invalid-attribute", attributes, "a typedef's attributes go before its '='", ("Move them", edits))
