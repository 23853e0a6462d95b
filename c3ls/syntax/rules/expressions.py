"""Expressions and types."""

import re

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, parenthesized, replace, token
from c3ls.text.codes import Code

RULES = Rules()

_CODE = Code.INVALID_EXPRESSION
_BITWISE = ("&", "|", "^")
_UNORDERED = (_BITWISE, ("<<", ">>"), ("==", "!=", "<", "<=", ">", ">="))
_LEVEL_OF = {operator: level for level in _UNORDERED for operator in level}


@RULES.node("(initializer_list)")
def mixed_initializer(check: Check, listed: Node) -> None:
    # Most lists have no designator, and some have a million values.
    if listed.named_child_count < 2 or not _may_designate(check, listed):
        return
    values = parts(listed)
    values = values[1:] if values and values[0].type == "splat" else values
    for value in values:
        if (value.type == "designator") != (values[0].type == "designator"):
            if not check.parsed.is_repaired(listed):
                check.report(_CODE, value, "an initializer names either all of its values, or none")
            return


@RULES.node("(initializer_list)", when=Difference.REPEATED_DESIGNATOR_REFUSED)
def repeated_designator(check: Check, listed: Node) -> None:
    if listed.named_child_count < 2 or not _may_designate(check, listed):
        return
    seen: set[tuple[str, ...]] = set()
    for value in parts(listed):
        path = value.children_by_field_name("path")
        fields = [each.child_by_field_name("field") for each in path]
        names = tuple(check.text(each) for each in fields if each is not None and each.type == "ident")
        if names and len(names) == len(path):
            if names in seen:
                place = value.start_byte, path[-1].end_byte
                message = f"'.{'.'.join(names)}' is given a value twice"
                check.report(_CODE, place, message, severity=check.refused_if_checked(value))
            seen.add(names)


def _may_designate(check: Check, listed: Node) -> bool:
    return any(check.chars.find(mark, listed.start_byte, listed.end_byte) >= 0 for mark in "=[")


@RULES.node("(field_expr argument: (initializer_list) @it)")
def member_of_initializer(check: Check, listed: Node) -> None:
    if not check.parsed.is_repaired(parent(listed)):
        fix = "Insert ','", [insert(listed.end_byte, ",")] if _is_in_list(listed) else []
        check.report(Code.MISSING_TOKEN, listed.children[-1], "expected ',' after this initializer", fix)


def _is_in_list(node: Node) -> bool:
    holder = parent(parent(node))
    return (parent(holder) if holder.type == "assignment_expr" else holder).type in ("designator", "initializer_list")


# A query that went on to the operator would stay open all down a long chain, and take quadratic time.
@RULES.node("(binary_expr . left: (binary_expr))")
def unclear_precedence(check: Check, whole: Node) -> None:
    second = child(whole, "operator").type
    if (level := _LEVEL_OF.get(second)) is None:
        return
    first = child(left := child(whole, "left"), "operator").type
    if first in level and (first != second or first not in _BITWISE):
        message = f"C3 gives '{first}' and '{second}' no order here; group them with parentheses"
        fix = "Put the left side in parentheses", parenthesized(left)
        check.report(Code.MISSING_PARENTHESES, whole, message, fix, check.refused_if_checked(whole))


@RULES.node('(range_expr operator: ":" !end) @it')
def slice_without_length(check: Check, node: Node) -> None:
    operator = child(node, "operator")
    fix = "Write '..'", [replace(operator, "..")]
    check.report(_CODE, operator, "expected a length after ':'; '..' slices to the end", fix)


@RULES.node('(unary_expr operator: "&&" @it)')
def address_of_address(check: Check, operator: Node) -> None:
    if check.chars.startswith("&", operator.end_byte) and check.chars[operator.start_byte - 1] != "&":
        fix = "Insert a space", [insert(operator.end_byte, " ")]
        check.report(_CODE, operator, "'&&&' is the compile-time 'and'; write '&& &' for an address", fix)


@RULES.node("(raise_expr argument: (type) @it)")
def raised_type(check: Check, kind: Node) -> None:
    check.report(_CODE, kind, "expected a fault before '~', not a type")


@RULES.node('(type_suffix "@simd" @it)')
def inferred_simd(check: Check, attribute: Node) -> None:
    if child(parent(attribute), "length").type == "*":
        message = "a '@simd' vector needs its length"
        check.report(
            Code.INVALID_ATTRIBUTE, attribute, message, severity=check.refused_by(Difference.INFERRED_SIMD_REFUSED)
        )


@RULES.text("untypedlist")
def untyped_list(check: Check, match: re.Match[str]) -> None:
    if (name := check.node_at(match.start())).type != "base_type_name":
        return
    kind = parent(name)
    suffix = token(kind, "type_suffix")
    if kind.child_by_field_name("optional") is not None or (suffix is not None and check.text(suffix) == "*"):
        check.report(_CODE, kind, "'untypedlist' exists only at compile time, so it is no pointer and no optional")


@RULES.node("(type (base_type_name) @it (generic_arguments (type)))", unless=Difference.LITERAL_AFTER_BARE_TYPE)
def generic_builtin(check: Check, name: Node) -> None:
    arguments = parts(parent(name))[1]
    if arguments.type != "generic_arguments" or parts(arguments)[0].type != "type":
        return
    message = f"'{check.text(name)}' is not generic"
    check.report(Code.GENERIC_ARGUMENTS, name, message, severity=check.refused_if_checked(parent(name)))
