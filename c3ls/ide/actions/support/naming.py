"""Chooses names for new variables, constants and functions."""

import re
from collections.abc import Callable, Collection
from itertools import count

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, child, parent_of, without_parentheses
from c3ls.index.summary import Kind
from c3ls.syntax.keywords import keywords
from c3ls.syntax.spelling import Case, recased

_VERB_PREFIX = re.compile(r"^(?:get|make|create|new|to|as|compute)_(?=[a-z])")


def name_for(view: ItemView, expression: Node, fallback: str = "value") -> str:
    """After the parameter or field that takes the value, or else after what gives it."""
    node, holder = without_parentheses(expression), parent_of(expression)
    if node.type != "ident":
        if holder.type in ("call_invocation", "named_arg"):
            parameter = view.parameter_for(expression)
            if parameter is not None and not parameter.is_variadic and len(parameter.symbol.name) > 1:
                return _variable_name(parameter.symbol.name) or fallback
        elif holder.type == "designator" and (field := child(holder, "path").child_by_field_name("field")):
            return _variable_name(view.text(field)) or fallback
    return name_of_source(view, node) or fallback


def name_of_source(view: ItemView, node: Node) -> str:
    """The variable, field or function that a value comes from; empty if there is none."""
    while inner := {
        "call_expr": "function",
        "field_expr": "field",
        "module_ident_expr": "name",
        "rethrow_expr": "argument",
        "unary_expr": "argument",
        "cast_expr": "value",
        "paren_expr": "value",
    }.get(node.type):
        node = child(node, inner)
    is_name = node.type in ("ident", "const_ident", "at_ident")
    return _variable_name(_VERB_PREFIX.sub("", view.text(node))) if is_name else ""


def _variable_name(name: str) -> str:
    bare = name.lstrip("$#@")
    return bare if bare[:1].islower() else recased(bare, Case.LOWER) or ""


def numbered(wanted: str, is_taken: Callable[[str], bool]) -> str:
    """The name itself, or the first of `name2`, `name3` and so on that is free."""
    return next(name for number in count(1) if not is_taken(name := wanted if number == 1 else f"{wanted}{number}"))


def local_names(view: ItemView) -> set[str]:
    """Those that a new local of the item would hide or clash with."""
    analysis, chars = view.analysis, view.parsed.chars
    written = [(each.start, each.symbol.name) for each in analysis.references.values()]
    written += [(each.start, chars[each.start : each.end]) for each in analysis.unresolved]
    foreign = {
        start
        for start, each in analysis.references.items()
        if each.symbol.is_member or (each.symbol.kind is Kind.PARAMETER and each.symbol.item is not view.item)
    }
    bare = {name for start, name in written if start not in foreign and not chars.endswith("::", 0, start)}
    return bare | analysis.probed_names | keywords(view.db.version)


def new_local_name(view: ItemView, wanted: str, also_taken: Collection[str] = ()) -> str:
    taken = local_names(view)
    return numbered(wanted, lambda name: name in taken or name in also_taken)


def new_global_name(view: ItemView, wanted: str) -> str:
    """One that no declaration or method of the program has, so that no code can come to mean it."""
    program, taken = view.program, local_names(view)

    def is_taken(name: str) -> bool:
        return name in taken or name in program.declarations or any(name in each for each in program.methods.values())

    return numbered(wanted, is_taken)
