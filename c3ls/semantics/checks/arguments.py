"""Calls that do not fit their callee."""

import re

from tree_sitter import Node

from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analysis import Call, Parameter
from c3ls.semantics.checks.spelling import report_unknown
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.frame import Frame, Trust, Value
from c3ls.semantics.macros import Arguments
from c3ls.semantics.types import TYPE_EXPRESSION, VOID, Unknown, unwrap
from c3ls.syntax.spelling import is_type_variable
from c3ls.text.problem import Related

_FORMAT_INDEX = re.compile(r"@format\((\d)\)")
_PLACEHOLDER = re.compile(r"%[-+0# ]*[\d.*]*.", re.DOTALL)


def _is_trusted(call: Call) -> bool:
    """A half-typed signature is no ground for findings at its calls."""
    item = call.callee.item if call.callee else None
    return item is not None and not any(not item.header or each.start < item.header for each in item.parsed.errors)


def check_call(
    frame: Frame, call: Call, name: Node, invocation: Node, arguments: Arguments, block: Node | None
) -> None:
    callee, signature = call.callee, call.signature
    if callee is None or not arguments.is_complete:
        return
    pairs = zip(signature.parameters, arguments.given, strict=True)
    missing = [
        each
        for each, value in pairs
        if value is None and not each.has_default and not each.is_variadic and each.type != VOID
    ]
    surplus = [each for each in call.arguments if each.parameter is None]
    has_right_block = (block is None) == (signature.block is None)
    if (not missing and not surplus and has_right_block) or not _is_trusted(call):
        return
    related = (Related(callee, f"'{callee.name}' is declared here"),)
    if surplus:
        count = len(signature.parameters) - call.has_receiver
        message = f"'{callee.name}' takes {count} argument{'' if count == 1 else 's'}, but {len(call.arguments)} given"
        first = invocation.named_descendant_for_byte_range(surplus[0].start, surplus[0].end) or name
        frame.report_type("surplus-argument", message, first, related=related)
    elif missing:
        listed = ", ".join(f"'{each.symbol.name or each.type}'" for each in missing)
        frame.report_type("missing-argument", f"the call of '{callee.name}' lacks {listed}", name, related=related)
    else:
        message = "needs a trailing body" if block is None else "takes no trailing body"
        frame.report_type("trailing-body", f"'{callee.name}' {message}", name, related=related)


def unknown_argument(frame: Frame, call: Call, name: Node) -> None:
    if call.callee is None or not frame.text(name) or not _is_trusted(call):
        return
    if frame.guesses or frame.trust is Trust.DORMANT:
        # Another variant of the callee may have it.
        rivals = frame.world.program.declarations.get(call.callee.name, ())
        if call.callee.kind is not Kind.TYPE_ALIAS and len(rivals) > 1:
            return
    trust = frame.lower_trust(Trust.TEMPLATE if frame.guesses else frame.trust)
    names = (each.symbol.name for each in call.signature.parameters)
    message = f"'{call.callee.name}' has no parameter '{frame.text(name)}'"
    report_unknown(frame, "unknown-argument", message, name, names, least=Trust.DORMANT)
    frame.trust = trust


def check_argument(frame: Frame, node: Node | None, parameter: Parameter, value: Value) -> None:
    name = parameter.symbol.name
    if node is None or not name.startswith("$") or isinstance(value.type, Unknown):
        return
    if is_type_variable(name):
        if value.type is not TYPE_EXPRESSION and shape_of(frame.world, value.type) is not Shape.TYPEID:
            frame.report_type("type-mismatch", f"'{name}' takes a type, not a value", node)
    elif value.is_variable:
        frame.report_type("not-constant", f"'{name}' must be known at compile time", node)


def check_callable(frame: Frame, function: Node, callee: Value) -> None:
    name = function.child_by_field_name("field") or function
    if callee.type is TYPE_EXPRESSION:
        if not isinstance(callee.as_type, Unknown):
            frame.report_type("not-callable", f"'{callee.as_type}' is a type, and cannot be called", name)
    elif shape_of(frame.world, callee.type) not in (Shape.UNKNOWN, Shape.FUNCTION, Shape.POINTER):
        what = f"'{frame.text(name)}'" if name.type == "ident" else "this"
        frame.report_type("not-callable", f"{what} is a '{unwrap(callee.type)}', not a function", name)


def check_format(frame: Frame, call: Call, name: Node, arguments: Arguments) -> None:
    """A callee with `@format` must get one argument for each placeholder."""
    if call.callee is None or not call.callee.flags & Flag.FORMAT or arguments.rest is None:
        return
    marked = _FORMAT_INDEX.search(call.callee.item.parsed.chars, call.callee.start)
    index = int(marked[1]) if marked else len(arguments.given)
    text = arguments.given[index] if index < len(arguments.given) else None
    if text is None or not isinstance(text.constant, str):
        return
    placeholders = [each for each in _PLACEHOLDER.findall(text.constant) if not each.endswith("%")]
    wanted = sum(1 + each.count("*") for each in placeholders)
    if wanted != len(arguments.rest):
        message = f"the format has {wanted} placeholder{'' if wanted == 1 else 's'}, but {len(arguments.rest)} given"
        frame.report_type("format-arguments", message, name)
