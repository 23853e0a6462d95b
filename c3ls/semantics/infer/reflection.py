"""The compiler's own functions: `$defined`, `$reflect`, `$sizeof`, `$eval`, `$vaarg` and their kin."""

import re
from collections.abc import Sequence
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.text import readable
from c3ls.semantics.convert.table import converts
from c3ls.semantics.infer.coercion import require_constant
from c3ls.semantics.infer.context import Given, InferenceContext
from c3ls.semantics.infer.names import takes_type_from_place
from c3ls.semantics.infer.output import Held, LazyUse, Unrecorded
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import all_of, any_of, both, negation
from c3ls.semantics.model.types import CHAR, NO_EXPECTATION, REFLECTION, UNKNOWN, VOID, Pointer, Shape, Slice, Type
from c3ls.semantics.model.values import (
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    INVALID,
    MAYBE_OPTIONAL,
    NOTHING,
    RUNTIME,
    Reflected,
    Value,
    truth_value,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import shape_of, string_type
from c3ls.semantics.queries.members import inherited_overload
from c3ls.semantics.queries.properties import kind_of, type_property, value_property
from c3ls.syntax.keywords import COMPILE_TIME_WORDS, keywords
from c3ls.text.codes import Code

_PATH: Final = re.compile(r"(?:[a-z_]\w*::)*[@$#]?[A-Za-z_]\w*")
_STRING_FUNCTIONS: Final = ("$nameof", "$qnameof", "$extnameof")
VARARG_FORMS: Final = frozenset({"$vaarg", "$vaexpr", "$vaconst", "$varef", "$vasplat"})


def is_compiler_function(cx: InferenceContext, callee: ast.Name) -> bool:
    text = callee.text
    is_word = text in COMPILE_TIME_WORDS or (text == "lengthof" and text in keywords(cx.db.version))
    return is_word and not callee.path and text not in cx.locals


def compiler_function(cx: InferenceContext, node: ast.Call, name: str, expected: Type) -> Value:
    db, arguments = cx.db, node.arguments
    if name in ("$feature", "$feat"):
        return truth_value(any_of([feature_holds(cx, each) for each in arguments]))
    if not arguments:
        return NOTHING
    first = arguments[0]
    if name == "$stringify":
        with cx.out.at(Checking.PROBE, first), Held(cx.out) as held, cx.unevaluated:
            cx.expr(first, UNKNOWN)
        held.release(Checking.PROBE)
        return Value(string_type(db), CONSTANT)
    if name in VARARG_FORMS:
        argument = vararg(cx, first, cx.value(first)) if name != "$vasplat" else None
        return vararg_value(cx, name, argument, expected)
    if name == "$eval":
        text = require_constant(cx, first, cx.value(first)).constant
        return named_by_string(cx, node, text) if isinstance(text, str) else NOTHING
    if name == "lengthof":
        return _length_of(cx, first)
    if name == "$assignable" and len(arguments) == 2:
        return _assignable(cx, first, arguments[1])
    if name in ("$and", "$or"):
        return _connective(cx, arguments, name == "$or")
    with cx.unevaluated:
        values = [cx.expr(each, UNKNOWN) for each in arguments]
    return _of_operand(cx, name, values[0])


def _of_operand(cx: InferenceContext, name: str, operand: Value) -> Value:
    db = cx.db
    subject = operand.constant.value if isinstance(operand.constant, Reflected) else operand
    type_ = UNKNOWN if subject.flags & (GUESS | CALLABLE) or subject.plain is REFLECTION else subject.denoted
    if name == "$reflect":
        is_reflection = operand.plain is REFLECTION
        return operand if is_reflection else Value(REFLECTION, CONSTANT, Reflected(operand))
    if name in _STRING_FUNCTIONS:
        return Value(string_type(db), CONSTANT)
    if name in ("$sizeof", "$alignof", "$offsetof"):
        return type_property(db, type_ if name == "$sizeof" else UNKNOWN, "size")
    if name == "$kindof":
        return kind_of(db, UNKNOWN if operand.flags & MAYBE_OPTIONAL else type_)
    if name == "$is_const":
        return truth_value(True if operand.flags & CONSTANT else False if operand.flags & RUNTIME else None)
    if name == "$embed":
        return Value(Slice(CHAR), CONSTANT | DOUBT)
    if name == "$expand":
        cx.body.has_generated_code = True
        cx.passes(None)
    return NOTHING


def _connective(cx: InferenceContext, operands: Sequence[ast.Expr], deciding: bool) -> Value:
    goes_on: bool | None = True
    for operand in operands:
        with cx.out.at(Checking.LIVE if goes_on else Checking.INACTIVE, operand):
            truth = cx.value(operand).truth
        goes_on = both(goes_on, negation(truth) if deciding else truth)
    return truth_value(negation(goes_on) if deciding else goes_on)


def _length_of(cx: InferenceContext, node: ast.Expr) -> Value:
    value = cx.value(node)
    if value.flags & GUESS or inherited_overload(cx.db, value.plain, "len"):
        return Value(cx.db.size_type, DOUBT)
    return value_property(cx.db, value, value.plain, "len") or NOTHING


def _assignable(cx: InferenceContext, node: ast.Expr, written: ast.Expr) -> Value:
    target = cx.written_type(written)
    with cx.out.at(Checking.PROBE, node), Held(cx.out) as held, cx.unevaluated:
        value = cx.value(node, target)
    held.release(Checking.PROBE)
    is_unsure = held.has_error or held.has_doubt or target.shape is Shape.OPTIONAL
    return truth_value(None if is_unsure else converts(cx.db, value, target))


def feature_holds(cx: InferenceContext, node: ast.Expr) -> bool | None:
    if isinstance(node, ast.Name):
        return cx.db.target.has_feature(node.text)
    if isinstance(node, ast.Paren):
        return feature_holds(cx, node.value)
    if isinstance(node, ast.Unary) and node.operator == "!":
        return negation(feature_holds(cx, node.operand))
    if not isinstance(node, ast.Binary) or node.operator not in ("&", "&&", "|", "||"):
        return None
    operands = [feature_holds(cx, node.left), feature_holds(cx, node.right)]
    return all_of(operands) if node.operator[0] == "&" else any_of(operands)


def vararg(cx: InferenceContext, node: ast.Node, index: Value) -> Given | None:
    """The macro's argument at that index, if both are known."""
    varargs, position = cx.env.varargs, require_constant(cx, node, index, "the index").integer
    if not index.flags & GUESS and shape_of(cx.db, index.plain) not in (Shape.INTEGER, Shape.ENUM, Shape.UNKNOWN):
        cx.out.report(Code.TYPE_MISMATCH, f"an index must be an integer, not {quoted(index.plain)}", node)
    elif position is not None and position < 0 and varargs is None:
        cx.out.report(Code.INDEX_OUT_OF_RANGE, f"the call has no argument at index {position}", node)
    elif varargs is not None and position is not None:
        if 0 <= position < len(varargs):
            return Given(varargs[position].value, node, varargs[position].lazy_index)
        cx.out.report(Code.INDEX_OUT_OF_RANGE, f"the call has no argument at index {position}", node)
    for each in varargs or ():
        cx.out.lazy_uses.append(LazyUse(each.lazy_index, Checking.INACTIVE, UNKNOWN))
    return None


def vararg_value(cx: InferenceContext, form: str, argument: Given | None, expected: Type) -> Value:
    value = NOTHING if argument is None else cx.expr(argument, expected)
    return Value(Pointer(value.plain), value.flags & DOUBT | RUNTIME) if form == "$varef" else value


def name_from_string(node: ast.Node, text: str) -> ast.Name | None:
    if not _PATH.fullmatch(text):
        return None
    *path, last = text.split("::")
    made = ast.Name(last, node.start, node.end)
    made.name_end = node.start + len(last)
    made.path = [ast.Name(each, node.start, node.start) for each in path]
    return made


def named_by_string(cx: InferenceContext, node: ast.Node, text: str) -> Value:
    """What `$eval` or `$Typefrom` finds. The name stands nowhere in the text, so it is not recorded."""
    made, out = name_from_string(node, text), cx.out
    if made is None:
        return (
            out.fail(Code.UNKNOWN_NAME, f"'{readable(text)}' is no name", node)
            if "(" in text or " " in text
            else NOTHING
        )
    out.probed.add(made.text)
    with Unrecorded(out), out.at(Checking.PROBE, node), Held(out) as held:
        value = cx.expr(made, UNKNOWN)
    if held.has_error:
        return out.fail(Code.UNKNOWN_NAME, f"nothing in reach is named '{text}'", node)
    if out.analysis is not None and value.symbol is not None:
        out.analysis.used_modules.add(value.symbol.module)
    out.doubts += held.has_doubt
    return value


def defined(cx: InferenceContext, node: ast.Defined, expected: Type) -> Value:
    truth: bool | None = True
    if node.operands and _is_spelt_type(node.operands[0]):
        # The compiler reports an error in this part, even inside `$defined`.
        cx.expr(node.operands[0])
    elif node.operands and _lacks_length(node.operands[0]):
        cx.out.report(Code.INVALID_TYPE, "a length can be inferred only from an initializer", node.operands[0])
    with cx.out.at(Checking.PROBE, node), cx.unevaluated, cx.scopes:
        for operand in node.operands:
            if truth is not False or cx.out.analysis is not None:
                truth = both(truth, _is_defined(cx, operand))
    return truth_value(truth)


def _is_spelt_type(node: ast.Expr) -> bool:
    return isinstance(node, ast.TypeExpr) and isinstance(node.base, ast.BuiltinType)


def _lacks_length(node: ast.Expr) -> bool:
    if not isinstance(node, ast.Variables) or any(each.value is not None for each in node.declarators):
        return False
    return isinstance(node.type, ast.TypeExpr) and any(each.is_inferred for each in node.type.suffixes)


def _is_defined(cx: InferenceContext, node: ast.Expr) -> bool | None:
    node = ast.without_parentheses(node)
    with Held(cx.out) as held:
        # A cast to `void` makes the compiler look inside a lazy argument.
        is_opened = isinstance(node, ast.Cast) and cx.written_type(node.type) == VOID
        inner = node.value if isinstance(node, ast.Cast) and is_opened else node
        value = cx.expr(
            inner, UNKNOWN if takes_type_from_place(cx, inner) and not isinstance(inner, ast.Name) else NO_EXPECTATION
        )
    held.release(Checking.PROBE)
    if isinstance(inner, ast.Name) and not inner.path and (local := cx.locals.get(inner.text)) is not None:
        cx.out.probed.add(inner.text)
        if not is_opened or local.is_given is not True or not inner.text.startswith("#"):
            return both(local.exists, None if local.value.flags & INVALID else local.is_given)
    if held.has_error:
        return False
    return None if held.has_doubt or value.flags & GUESS else True
