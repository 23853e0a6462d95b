"""The types and values of literals."""

import re
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.text import readable, string_bytes
from c3ls.semantics.database import Database
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.arithmetic import fits
from c3ls.semantics.model.types import BUILTINS, CHAR, DOUBLE, VOID_POINTER, Array, Type, integer_type
from c3ls.semantics.model.values import CONSTANT, FALSE, GUESS, NOTHING, TRUE, Value
from c3ls.semantics.queries.declarations import string_type
from c3ls.syntax.differences import Difference

_INTEGER: Final = re.compile(r"(0x[0-9a-f]+|0o[0-7]+|0b[01]+|[0-9]+)(u?)(l*|i?\d+)(u?)")
_REAL: Final = re.compile(r"(0x[0-9a-f.]+p[-+]?\d+|[0-9.]+(?:e[-+]?\d+)?)(b?f\d*|d)?")
_FLOAT_SUFFIXES: Final = {"f": "float", "f16": "float16", "bf16": "bfloat", "f32": "float", "f128": "float128"}
_LONGEST_INTEGER: Final = 200
_WIDTHS: Final = (8, 16, 32, 64, 128)
_NULL: Final = Value(VOID_POINTER, CONSTANT, 0)


def literal(cx: InferenceContext, node: ast.Literal, expected: Type) -> Value:
    form, text = node.form, node.text
    if form == "integer":
        return integer(cx.db, text)
    if form == "string":
        return Value(string_type(cx.db), CONSTANT, text)
    if form == "bool":
        return TRUE if text == "true" else FALSE
    if form == "null":
        return _NULL
    if form == "bytes":
        return Value(Array(CHAR, len(text)), CONSTANT, text) if text else Value(Array(CHAR, None), CONSTANT | GUESS)
    if text not in cx.db.literals:
        cx.db.literals[text] = _real(text) if form == "real" else _character(text)
    return cx.db.literals[text]


def integer(db: Database, text: str) -> Value:
    """It may start with a minus, which the compiler reads as part of the literal."""
    value = db.literals.get(text)
    if value is None:
        value = db.literals[text] = _integer(db, text.lstrip("-"), text.startswith("-"))
    return value


def _integer(db: Database, text: str, is_negated: bool) -> Value:
    written = _INTEGER.fullmatch(text.lower().replace("_", "")[:_LONGEST_INTEGER])
    if written is None:
        return NOTHING
    digits, width, is_unsigned = written[1], written[3], bool(written[2] or written[4])
    is_decimal = digits.isdigit()
    number = int(digits, 10 if is_decimal else 0) * (-1 if is_negated else 1)
    least = {"": db.int_bits, "l": 64, "ll": 128}.get(width) or int(width.lstrip("il") or 32)
    signs = [not is_unsigned]
    if not is_decimal and not is_negated and not is_unsigned and not width.startswith("i"):
        signs = [True, False] if db.has(Difference.SIGN_CHANGE_NEEDS_CAST) else [False]
        if digits.startswith("0x") and not width and signs == [False]:
            least = max(least, 4 * len(digits[2:]))
    for type_ in [integer_type(bits, is_signed) for bits in _WIDTHS if bits >= least for is_signed in signs]:
        if fits(number, type_):
            is_unsure = is_negated and not is_decimal and not db.has(Difference.NEGATED_UNSIGNED_REFUSED)
            return Value(type_, CONSTANT | GUESS) if is_unsure else Value(type_, CONSTANT, number)
    return Value(integer_type(128, not is_unsigned), CONSTANT | GUESS)


def _real(text: str) -> Value:
    written = _REAL.fullmatch(text.lower().replace("_", ""))
    if written is None:
        return Value(DOUBLE, CONSTANT | GUESS)
    type_ = BUILTINS[_FLOAT_SUFFIXES.get(written[2], "double")]
    try:
        return Value(type_, CONSTANT, float.fromhex(written[1]) if written[1].startswith("0x") else float(written[1]))
    except (ValueError, OverflowError):
        return Value(type_, CONSTANT)


def _character(text: str) -> Value:
    data = string_bytes(text)
    if len(data) == 1:
        return Value(CHAR, CONSTANT, ord(data))
    character = readable(data)
    if len(character) == 1:
        return Value(integer_type(16 if ord(character) < 1 << 16 else 32, False), CONSTANT, ord(character))
    bits = next((each for each in _WIDTHS if each >= 8 * len(data)), 128)
    return Value(integer_type(bits, False), CONSTANT)
