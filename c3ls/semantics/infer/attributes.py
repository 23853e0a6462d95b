"""Attributes: the names of user-defined ones, and the arguments of all."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.coercion import require_constant
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.names import record_module
from c3ls.semantics.infer.output import Held, Unrecorded
from c3ls.semantics.infer.reflection import feature_holds
from c3ls.semantics.infer.suggestions import report_unknown
from c3ls.semantics.infer.unresolved import check_use, unknown_name
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import any_of, both
from c3ls.semantics.model.types import UNKNOWN, Shape
from c3ls.semantics.model.values import GUESS
from c3ls.semantics.model.wording import counted
from c3ls.semantics.queries.declarations import shape_of
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.names import lookup
from c3ls.syntax.attributes import builtin_attributes
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_TAKE_TEXT: Final = frozenset(
    {"@asmname", "@callconv", "@cname", "@deprecated", "@export", "@extern", "@section", "@wasm"}
)
_TAKE_NUMBER: Final = frozenset({"@align", "@finalizer", "@format", "@init"})


def attributes_hold(cx: InferenceContext, attributes: Sequence[ast.Attribute]) -> bool | None:
    truth: bool | None = True
    for attribute in attributes:
        if attribute.name.text == "@if" and attribute.arguments:
            with Unrecorded(cx.out), Held(cx.out), cx.out.at(Checking.PROBE, attribute):
                truth = both(truth, cx.value(attribute.arguments[0]).truth)
        elif attribute.name.text == "@feat":
            truth = both(truth, any_of([feature_holds(cx, each) for each in attribute.arguments]))
    return truth


def walk_attributes(cx: InferenceContext, attributes: Sequence[ast.Attribute]) -> None:
    if cx.out.analysis is None:
        return
    for attribute in attributes:
        if attribute.is_builtin:
            _builtin(cx, attribute)
        else:
            _user_defined(cx, attribute)


def _builtin(cx: InferenceContext, attribute: ast.Attribute) -> None:
    name = attribute.name.text
    # Those of other versions are a matter of syntax.
    if name not in builtin_attributes(None):
        known = builtin_attributes(cx.db.version)
        report_unknown(
            cx,
            Code.UNKNOWN_ATTRIBUTE,
            f"there is no attribute '{name}'",
            attribute.name,
            lambda: known,
            Checking.INACTIVE,
        )
    if (
        name == "@link"
        and len(attribute.arguments) == 1
        and isinstance(attribute.arguments[0], ast.Literal)
        and attribute.arguments[0].form != "string"
    ):
        cx.out.report(Code.INVALID_ATTRIBUTE, "'@link' needs the name of a library", attribute.arguments[0])
    for node in attribute.arguments if name in _TAKE_NUMBER or name == "@if" else ():
        if isinstance(node, ast.Missing) and not node.parts and node.end > node.start:
            cx.out.report(
                Code.INVALID_ATTRIBUTE, f"'{name}' takes a constant, not an operator", node
            ).checking = Checking.LIVE
    for node in attribute.arguments if name == "@feat" and cx.db.has(Difference.FEAT) else ():
        if (stray := _stray_feature(node)) is not None:
            message = "'@feat' takes the names of features; other conditions need '@if'"
            cx.out.report(Code.INVALID_ATTRIBUTE, message, stray).checking = Checking.LIVE
    for node in attribute.arguments if name != "@feat" else ():
        if name not in _TAKE_TEXT and name not in _TAKE_NUMBER:
            with cx.out.at(Checking.INACTIVE if name == "@if" else Checking.TEMPLATE, node):
                cx.expr(node, UNKNOWN)
            continue
        value = require_constant(cx, node, cx.value(node), "an attribute's argument")
        shape, number = Shape.UNKNOWN if value.flags & GUESS else shape_of(cx.db, value.plain), value.integer
        if name in _TAKE_TEXT and shape in (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.TYPEID):
            cx.out.report(Code.INVALID_ATTRIBUTE, f"'{name}' takes a string", node)
        elif name in _TAKE_NUMBER and shape not in (Shape.INTEGER, Shape.UNKNOWN):
            cx.out.report(Code.INVALID_ATTRIBUTE, f"'{name}' takes an integer", node)
        elif name == "@align" and number is not None and (number <= 0 or number & (number - 1)):
            cx.out.report(Code.INVALID_ATTRIBUTE, f"an alignment must be a power of two, which {number} is not", node)
        elif name in ("@init", "@finalizer") and number is not None and not 0 < number < 1 << 16:
            cx.out.report(Code.INVALID_ATTRIBUTE, "a priority must be from 1 to 65535", node)


def _stray_feature(node: ast.Expr) -> ast.Expr | None:
    node = ast.without_parentheses(node)
    if isinstance(node, ast.Unary):
        return _stray_feature(node.operand)
    if isinstance(node, ast.Binary) and node.operator in ("&", "|"):
        return _stray_feature(node.left) or _stray_feature(node.right)
    return node if isinstance(node, ast.Binary) or (isinstance(node, ast.Name) and node.path) else None


def _user_defined(cx: InferenceContext, attribute: ast.Attribute) -> None:
    name, out = attribute.name, cx.out
    for node in attribute.arguments:
        with out.at(Checking.TEMPLATE, node):
            cx.expr(node, UNKNOWN)
    found = lookup(cx.db, cx.env.section, name.text, name.module)
    if found is None or found.symbol.kind is not Kind.ATTRIBUTE or out.analysis is None:
        out.record_unresolved(name, NameKind.ATTRIBUTE)
        unknown_name(cx, name, NameKind.ATTRIBUTE, None)
        return
    symbol = found.symbol
    out.record(name, symbol, UNKNOWN, (), found.variants)
    out.analysis.used_modules.add(symbol.module)
    record_module(cx, name.path, symbol.module)
    check_use(cx, name, found)
    parameters, count = signature_of(cx.db, symbol).parameters, len(attribute.arguments)
    if count > len(parameters) or any(not each.has_default for each in parameters[count:]):
        code = Code.SURPLUS_ARGUMENT if count > len(parameters) else Code.MISSING_ARGUMENT
        out.report(code, f"'{symbol.name}' takes {counted(len(parameters), 'argument')}", name)
