"""Code that C would take, and C3 refuses."""

import re

from tree_sitter import Node

from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Switch
from c3ls.semantics.conditions import is_active
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.frame import Frame, Trust, Value, operator_of
from c3ls.semantics.types import Named, Optional, Type, is_kind, is_known
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

_PRECEDENCE_GROUPS = ({"&", "|", "^"}, {"==", "!=", "<", "<=", ">", ">="}, {"<<", ">>"})
_NAME = re.compile(r"\w+")
_LISTED_VALUES = 3
_NAMES = ("ident", "module_ident_expr", "field_expr")


def _wrap(title: str, node: Node, before: str, after: str) -> tuple[Fix]:
    start, end = node.byte_range
    return (Fix(title, (Edit(start, start, before), Edit(end, end, after))),)


def _report_from_08(frame: Frame, code: str, message: str, node: Node, fixes: tuple[Fix, ...] = ()) -> None:
    """For a rule that came in the course of 0.7."""
    if frame.version.minor > 6:
        trust = frame.lower_trust(Trust.TEMPLATE if frame.version.minor == 7 else frame.trust)
        frame.report(code, message, node, fixes=fixes)
        frame.trust = trust


def check_assignment_as_condition(frame: Frame, node: Node) -> None:
    if node.type == "assignment_expr":
        message = "an assignment as a condition needs its own parentheses; did you mean '=='?"
        _report_from_08(frame, "missing-parentheses", message, node, _wrap("Add parentheses", node, "(", ")"))


def check_idle_statement(frame: Frame, node: Node, value: Value) -> None:
    if node.type in _NAMES and value.symbol is not None and value.symbol.kind in CALLABLE_KINDS:
        frame.report("discarded-result", f"'{value.symbol.name}' is not called; add '()'", node)
    elif node.type == "binary_expr" and operator_of(node) == "==":
        _report_from_08(frame, "discarded-result", "this comparison is discarded; did you mean '='?", node)


def check_precedence(frame: Frame, left: Node, inner: str, outer: str) -> None:
    """`left` is the unparenthesized left operand of `outer`."""
    group = next((each for each in _PRECEDENCE_GROUPS if outer in each), ())
    if inner in group and (inner != outer or inner not in "&|^"):
        message = f"'{inner}' followed by '{outer}' needs parentheses"
        frame.report("missing-parentheses", message, left, fixes=_wrap("Add parentheses", left, "(", ")"))


def check_exhaustive(frame: Frame, node: Node, switch: Switch) -> None:
    enum = switch.subject
    if switch.has_default or not isinstance(enum, Named) or not is_kind(enum, Kind.ENUM) or frame.item.parsed.errors:
        return
    covered = set(switch.covered)
    values = declared.enum_values(frame.world, enum.symbol)
    missing = [each.name for each in values if each not in covered and is_active(frame.world, each, enum.bindings)]
    if missing:
        listed = ", ".join(missing[:_LISTED_VALUES]) + (" and more" if len(missing) > _LISTED_VALUES else "")
        frame.report_type("missing-case", f"no case for {listed}; add one, or a 'default'", node)


def check_inferred_variable(frame: Frame, name: Node, declaration: Node, initial: Node | None) -> None:
    is_allowed = frame.body.is_macro or frame.body.symbol is None or frame.body.symbol.kind is Kind.MACRO
    if is_allowed or name.type != "ident" or declaration.child_by_field_name("attributes") is not None:
        return
    if initial is not None and initial.type != "lambda_expr":
        frame.report("invalid-type", "outside macros, 'var' can hold only a lambda; write the type", name)


def check_escape(frame: Frame, returned: Node) -> None:
    argument = returned.child_by_field_name("argument")
    if returned.type != "unary_expr" or argument is None or frame.body.is_macro or frame.body.result is None:
        return
    local = frame.locals.get(frame.text(argument))
    is_address = operator_of(returned) == "&"
    is_pointer = shape_of(frame.world, frame.body.result) is Shape.POINTER
    if is_address and is_pointer and local is not None and local.value.is_variable and not local.is_static:
        frame.report("dangling-pointer", f"'{local.symbol.name}' is gone once the function returns", returned)


def check_has_fault(frame: Frame, node: Node | None, value: Value, vagueness: int, operator: str) -> None:
    """`vagueness` is the frame's from before the operand was evaluated."""
    if node is None or node.type not in ("ident", "call_expr") or frame.vagueness > vagueness or frame.body.is_macro:
        return
    if isinstance(value.type, Optional) or not value.is_variable or not is_known(value.type):
        return
    named = (frame.locals.get(each) for each in _NAME.findall(frame.text(node)))
    if not any(each is not None and (each.is_narrowed or not _is_plain(each.value.type)) for each in named):
        frame.report_type("not-optional", f"'{operator}' needs an optional, but this is a plain '{value.type}'", node)


def _is_plain(type_: Type) -> bool:
    return is_known(type_) and not isinstance(type_, Optional)
