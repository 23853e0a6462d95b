"""The two kinds of macro parameter that are gone. A macro changes together with its calls.

macro @bump(&n) { ++*n; }  ...  @bump(x)          ->   macro @bump(n) { ++*n; }  ...  @bump(&x)
macro @get(s, #name) => s.#name;  ...  @get(p, x)   ->   macro @get(s, $name) => s.$eval($name);  ...  @get(p, "x")
"""

from collections.abc import Callable

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import prefixed
from c3ls.ide.actions.support.view import (
    ItemView,
    arguments_of,
    child,
    descendants,
    insert,
    is_field,
    parent_of,
    replace,
    value_of_argument,
)
from c3ls.ide.upgrade.nodes import tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.index.source import Item
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

_Passing = Callable[[ItemView, Node], list[Edit]]


def replace_macro_parameters(overlay: Overlay) -> Job[None]:
    version = overlay.program.version
    edits: dict[Item, list[Edit]] = {}
    passing: dict[tuple[Item, int], _Passing] = {}  # by the start of the parameter's name
    for item in overlay.items(b"macro"):
        for macro in [node for each in item.declarations if each.kind is Kind.MACRO and (node := each.node())]:
            listed = macro.child_by_field_name("parameters")
            for parameter in (parts(listed) if listed else [])[macro.child_by_field_name("receiver") is not None :]:
                if (name := parameter.child_by_field_name("name")) is None:
                    continue
                if parameter.child_by_field_name("reference") and not version.may_have(Difference.REFERENCE_PARAMETERS):
                    edits.setdefault(item, []).extend(_as_pointer(parameter))
                    passing[item, name.start_byte] = _address
                elif not version.may_have(Difference.HASH_MEMBER) and (as_string := _as_string(item, name)):
                    edits.setdefault(item, []).extend(as_string)
                    passing[item, name.start_byte] = _quoted
    names = {each.name.encode() for item in edits for each in item.declarations}
    for view in overlay.views(overlay.items(*names) if names else []):
        for call in [each for each in descendants([view.root], into_lambdas=True) if each.type == "call_expr"]:
            for argument in arguments_of(call):
                taker = view.parameter_for(argument)
                if taker is not None and (passed := passing.get((taker.symbol.item, taker.symbol.start))):
                    edits.setdefault(view.item, []).extend(passed(view, value_of_argument(argument)))
        yield
    overlay.apply({item: [Rewrite(listed)] for item, listed in edits.items()})


def _as_pointer(parameter: Node) -> list[Edit]:
    type_ = parameter.child_by_field_name("type")
    return [*([insert(type_.end_byte, "*")] if type_ else []), replace(child(parameter, "reference"), "")]


def _address(view: ItemView, value: Node) -> list[Edit]:
    if value.type == "unary_expr" and view.text(value).startswith("*"):
        return [Edit(value.start_byte, value.start_byte + 1, "")]
    return prefixed(value, "&")


def _as_string(item: Item, name: Node) -> list[Edit]:
    """For a `#` parameter that only ever names a member."""
    written = item.parsed.text_of(name)
    if name.type != "hash_ident" or f".{written}" not in item.parsed.chars:
        return []
    new, edits = f"${written[1:]}", []
    for use in tokens(item.parsed, rf"{written}\b"):
        if parent_of(use).type == "field_expr" and is_field(use, "field"):
            edits.append(replace(use, f"$eval({new})"))
        elif parent_of(use).type in ("parameter", "param_contract"):
            edits.append(replace(use, new))
        else:
            return []
    return edits


def _quoted(view: ItemView, value: Node) -> list[Edit]:
    text = view.text(value)
    return [replace(value, f"$stringify({text})" if value.type == "hash_ident" else f'"{text}"')]
