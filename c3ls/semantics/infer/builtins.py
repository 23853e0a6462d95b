"""The `$$` constants and functions."""

import re
from collections.abc import Sequence
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.text import readable
from c3ls.semantics.infer.builtin_arguments import check_builtin_arguments
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.types import (
    BOOL,
    INT,
    NEVER,
    UNKNOWN,
    VOID,
    Array,
    Pointer,
    Shape,
    Type,
    Vector,
    integer_type,
)
from c3ls.semantics.model.values import CONSTANT, DOUBT, GUESS, INHERITED, NOTHING, RUNTIME, Value
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import flattened, string_type
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_STRING_CONSTANTS: Final = frozenset({"FILE", "FILEPATH", "FUNC", "MODULE", "DATE", "TIME", "VERSION"})
_LIKE_FIRST_ARGUMENT: Final = re.compile(
    r"abs|a?(sin|cos|tan)h?|bitreverse|bswap|ceil|c[lt]z|copysign|exp(2|10)?|expect\w*|floor|fma|fmuladd|fsh[lr]|log\d*"
    r"|max|min|nearbyint|popcount|pow(_int)?|reverse|rint|round(even)?|sat_\w+|sqrt|trunc|add|sub|mul|div|mod|neg"
)
_WITHOUT_RESULT: Final = re.compile(r"mem(cpy|set|move)(_inline)?|breakpoint|fence|prefetch|set_rounding_mode")


def builtin_name(cx: InferenceContext, node: ast.BuiltinName, expected: Type) -> Value:
    name = node.text
    if name in _STRING_CONSTANTS:
        return Value(string_type(cx.db), CONSTANT)
    constant = cx.db.target.constant(name)
    if isinstance(constant, bool):
        return Value(BOOL, CONSTANT, constant)
    if constant is not None or name.startswith("LINE"):
        # The integer types of these differ between releases.
        return Value(string_type(cx.db) if isinstance(constant, str) else INT, CONSTANT | GUESS, constant)
    return NOTHING


def builtin_call(cx: InferenceContext, node: ast.Call, name: str) -> Value:
    """Their arguments are checked only in part, so `$defined` never knows that such a call is valid."""
    cx.out.doubts += 1
    cx.body.has_runtime_code |= not name.startswith(("str_", "wstr", "sprintf", "rnd"))
    named = next((each for each in node.arguments if isinstance(each, ast.NamedArgument)), None)
    if named is not None:
        return cx.out.fail(Code.UNKNOWN_ARGUMENT, "a '$$' function takes no named arguments", named)
    values = [cx.expr(each, UNKNOWN) for each in node.arguments]
    if not check_builtin_arguments(cx, node, name, values):
        return NOTHING
    flags = 0
    for value in values:
        flags |= value.flags & INHERITED
    if name in ("unreachable", "trap"):
        # From 0.8 on, control gets past a trap.
        is_passed = name == "trap" and cx.db.has(Difference.TRAP_RETURNS)
        cx.passes(None if name == "trap" else False)
        return Value(VOID if is_passed else NEVER, RUNTIME)
    if name.startswith("wstr") and values:
        return _wide_string(cx, node.arguments[0], values, name)
    if _WITHOUT_RESULT.fullmatch(name):
        return Value(VOID, flags & ~GUESS | RUNTIME)
    if name.startswith("overflow_"):
        return Value(BOOL, flags & ~GUESS | RUNTIME)
    first = values[0].plain if values else UNKNOWN
    flat = flattened(cx.db, first)
    if _LIKE_FIRST_ARGUMENT.fullmatch(name):
        return Value(first, flags if all(each.plain == first for each in values[1:2]) else flags | GUESS)
    if name.endswith("_load") and isinstance(flat, Pointer):
        return Value(flat.inner, flags | RUNTIME)
    if name.startswith("reduce_") and isinstance(flat, Vector):
        return Value(flat.inner, flags)
    if name.startswith("veccomp") and isinstance(flat, Vector):
        return Value(Vector(BOOL, flat.length), flags)
    return Value(UNKNOWN, DOUBT | flags & RUNTIME)


def _wide_string(cx: InferenceContext, node: ast.Expr, values: Sequence[Value], name: str) -> Value:
    text = values[0]
    if not text.flags & GUESS and flattened(cx.db, text.plain).shape not in (Shape.SLICE, Shape.ARRAY, Shape.POINTER):
        return cx.out.fail(Code.TYPE_MISMATCH, f"'$${name}' takes a string, not {quoted(text.plain)}", node)
    if (
        name == "wstr16"
        and isinstance(text.constant, str)
        and max(readable(text.constant), default="") > "\uffff"
        and cx.db.has(Difference.WIDE_STRING_WITHOUT_SURROGATES)
    ):
        return cx.out.fail(Code.INVALID_CHARACTER, "a character of this string does not fit in 16 bits", node)
    if not isinstance(text.constant, str) or not text.constant.isascii() or len(values) > 1:
        return Value(UNKNOWN, CONSTANT)
    return Value(Array(integer_type(16 if name == "wstr16" else 32, False), len(text.constant) + 1), CONSTANT)
