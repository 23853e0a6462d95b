"""Jumps and returns that the enclosing code does not allow."""

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.semantics.checks import typing
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.frame import Enclosure, Frame, Value
from c3ls.semantics.types import RAISED, VOID, Optional, Type, Unknown, is_known, show_constant, unwrap
from c3ls.text.problem import Related

_TARGETS = {"break": ("loop", "switch"), "continue": ("loop",), "nextcase": ("switch",)}
_PLACES = {"break": "a loop or a switch", "continue": "a loop", "nextcase": "a switch"}


def jump_target(frame: Frame, node: Node, keyword: str, label: Symbol | None) -> Enclosure | None:
    for enclosure in reversed(frame.body.enclosures):
        if enclosure.form == "defer":
            frame.report("misplaced-jump", f"'{keyword}' cannot leave a 'defer'", node)
            return None
        if enclosure.label == label if label else enclosure.form in _TARGETS[keyword]:
            if keyword != "break" and enclosure.form not in _TARGETS[keyword]:
                frame.report("misplaced-jump", f"'{keyword}' needs the label of {_PLACES[keyword]}", node)
            return enclosure
    frame.report("misplaced-jump", f"'{keyword}' is not inside {_PLACES[keyword]}", node)
    return None


def _is_deferred(frame: Frame) -> bool:
    return any(each.form == "defer" for each in frame.body.enclosures)


def check_return(frame: Frame, node: Node, written: Node | None, value: Value) -> None:
    result = frame.body.result
    if _is_deferred(frame):
        frame.report("misplaced-jump", "'return' cannot leave a 'defer'", node)
    if result is None or isinstance(unwrap(result), Unknown):
        return
    if unwrap(result) != VOID:
        if written is None:
            frame.report_type("missing-return-value", f"expected a value of type '{result}'", node)
        typing.check_flow(frame, written, value, result)
    elif (
        written is not None
        and value.type != RAISED
        and not isinstance(unwrap(value.type), Unknown)
        and unwrap(value.type) != VOID
    ):
        frame.report_type("surplus-return-value", f"a '{result}' function returns no value", written)
    elif written is not None and not isinstance(result, Optional):
        typing.check_unwrapped(frame, written, value)


def check_end(frame: Frame, name: Node | None, block: Node) -> None:
    """The end of a body was reached."""
    result = frame.body.result
    if frame.body.may_have_jumped or result is None or unwrap(result) == VOID or isinstance(unwrap(result), Unknown):
        return
    if not frame.item.parsed.errors:
        frame.report("missing-return", f"the end can be reached without returning a '{result}'", name or block)


def check_rethrow(frame: Frame, node: Node) -> None:
    body = frame.body
    if _is_deferred(frame):
        frame.report("misplaced-jump", "'!' cannot leave a 'defer'", node)
    elif not (body.result is None or isinstance(body.result, Optional | Unknown)):
        message = f"'!' passes the fault on, but the return type '{body.result}' is not optional"
        frame.report_type("misplaced-rethrow", message, node.child_by_field_name("operator") or node)


def check_case(frame: Frame, node: Node, value: Value, subject: Type, seen: set[object]) -> None:
    constant = value.constant
    if constant in seen and not isinstance(constant, str | float):
        frame.report_type("duplicate-case", f"{show_constant(constant)} already has a case", node)
    elif is_known(constant) if isinstance(constant, Type) else constant is not None:
        seen.add(constant)
    if shape_of(frame.world, subject) in (Shape.ENUM, Shape.INTEGER):
        typing.check_flow(frame, node, Value(value.type), subject)


def check_label(frame: Frame, name: Node) -> None:
    for enclosure in frame.body.enclosures:
        if enclosure.label is not None and enclosure.label.name == frame.text(name):
            related = (Related(enclosure.label, "the first one is here"),)
            frame.report("shadowed-name", f"the label '{enclosure.label.name}' is in use", name, related=related)
