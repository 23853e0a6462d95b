"""The types and values of literals."""

import re

from tree_sitter import Node

from c3ls.semantics.declared import string_type
from c3ls.semantics.frame import Frame, Value, expression
from c3ls.semantics.types import BOOL, CHAR, DOUBLE, FLOAT, INTEGER_BITS, UNKNOWN, VOID_POINTER, Array, Builtin, Type
from c3ls.syntax.nodes import parts

_INTEGER = re.compile(r"(0x[0-9a-f]+|0o[0-7]+|0b[01]+|[0-9]+)(u?)(l*|i?\d+)")
_REAL = re.compile(r"([0-9.]+(?:e[-+]?\d+)?)(f\d*|d)?")
_SIGNED = {8: "ichar", 16: "short", 32: "int", 64: "long", 128: "int128"}
_UNSIGNED = {8: "char", 16: "ushort", 32: "uint", 64: "ulong", 128: "uint128"}
_LONGEST_INTEGER = 200
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "0": "\0", "\\": "\\", '"': '"', "'": "'"}
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)


@expression("integer_literal")
def _integer(frame: Frame, node: Node, expected: Type) -> Value:
    written = _INTEGER.fullmatch(frame.text(node).lower().replace("_", "")[:_LONGEST_INTEGER])
    if written is None:
        return Value(UNKNOWN)
    digits, unsigned, width = written.groups()
    number = int(digits, 10 if digits.isdigit() else 0)
    bits = {"": 32, "l": 64, "ll": 128}.get(width) or int(width.lstrip("il") or 32)
    names = _UNSIGNED if unsigned or (not digits.isdigit() and frame.version.minor < 8) else _SIGNED
    needed = number.bit_length() + (not unsigned and digits.isdigit())
    fitting = (name for size, name in names.items() if size >= max(bits, needed))
    return Value(Builtin(next(fitting, "uint128")), number)


@expression("real_literal")
def _real(frame: Frame, node: Node, expected: Type) -> Value:
    text = frame.text(node).lower().replace("_", "")
    written = _REAL.fullmatch(text)
    type_ = FLOAT if text.endswith(("f", "f32")) else DOUBLE
    try:
        return Value(type_, float(written[1]) if written else None)
    except ValueError:
        return Value(type_)


@expression("char_literal")
def _character(frame: Frame, node: Node, expected: Type) -> Value:
    text = _unescaped(frame.text(node)[1:-1])
    if text and len(text) == 1:
        return Value(CHAR, ord(text))
    is_packed = text is not None and text.isascii()
    return Value(Builtin(_UNSIGNED.get(8 * len(text or ""), "uint") if is_packed else "uint"))


@expression("bool_literal")
def _bool(frame: Frame, node: Node, expected: Type) -> Value:
    return Value(BOOL, frame.text(node) == "true")


@expression("null_literal")
def _null(frame: Frame, node: Node, expected: Type) -> Value:
    return Value(VOID_POINTER)


@expression("string_literal", "raw_string_literal", "string_expr")
def _string(frame: Frame, node: Node, expected: Type) -> Value:
    """The constant has one character for each byte."""
    pieces = []
    for piece in parts(node) if node.type == "string_expr" else (node,):
        text = frame.text(piece)
        pieces.append(text[1:-1].replace("``", "`") if text.startswith("`") else _unescaped(text[1:-1]))
    return Value(string_type(frame.world), None if None in pieces else "".join(filter(None, pieces)))


@expression("bytes_expr")
def _bytes(frame: Frame, node: Node, expected: Type) -> Value:
    return Value(Array(CHAR, None))


def _unescaped(text: str) -> str | None:
    if "\\" not in text:
        return text
    if any(letter not in _ESCAPES for letter in _ESCAPE.findall(text)):
        return None
    return _ESCAPE.sub(lambda escape: _ESCAPES[escape[1]], text)


def wrapped(number: int, type_: Type) -> int:
    """The number as a value of that integer type."""
    if not isinstance(type_, Builtin) or type_.name not in INTEGER_BITS:
        return number
    limit = 1 << INTEGER_BITS[type_.name]
    number %= limit
    return number - limit if type_.name in _SIGNED.values() and number >= limit // 2 else number
