"""Numbers, characters, strings and byte data."""

import math
import re

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.syntax.rules.check import Check, Rules, parent, replace
from c3ls.text.codes import Code
from c3ls.text.problem import Severity

RULES = Rules()

_BASES = {"x": (16, "hexadecimal"), "o": (8, "octal"), "b": (2, "binary"), "": (10, "decimal")}
_HEX = re.compile(r"0(x)([\da-f_]*)(\.[\da-f_]*)?(p[-+]?\d*)?(.*)", re.I)
_OTHER_NUMBER = re.compile(r"(?:0(?=[ob]))?([ob]?)([\d_]*)(\.[\d_]*)?(e[-+]?\d*)?(.*)", re.I)
_INTEGER_WIDTHS = {"8": "ichar", "16": "short", "32": "", "64": "L", "128": "LL"}
_UNSIGNED_WIDTHS = {"8": "char", "16": "ushort", "32": "U", "64": "UL", "128": "ULL"}
_FLOAT_WIDTHS = {"16": "float16", "32": "f", "64": "d", "128": "float128"}
_ESCAPE = r"""\\(?:[abefnrtv0'"\\]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})"""
_ESCAPES = re.compile(rf"{_ESCAPE}|(\\(?:[xuU][\da-fA-F]*|[\xc0-\xff][\x80-\xbf]*|.))", re.S)
_CHARACTER = re.compile(rf"{_ESCAPE}|.", re.S)
_DIGIT_COUNTS = {"x": "two", "u": "four", "U": "eight"}
_WIDEST_CHARACTER = 16


# Plain short numbers, which are nearly all of them, are passed over.
@RULES.text(r"\d(?<!\w\d)(?<!\d\.\d)(?!\d{0,30}(?:\.\d{1,30}f?)?(?![\w.])|(?<=0)x[\da-fA-F]{1,30}(?![\w.]))")
def number(check: Check, match: re.Match[str]) -> None:
    node = check.node_at(match.start())
    if node.type not in ("integer_literal", "real_literal") or node.start_byte != match.start():
        return
    found = _HEX.fullmatch(check.text(node)) or _OTHER_NUMBER.fullmatch(check.text(node))
    assert found is not None
    prefix, digits, fraction, exponent, suffix = (group or "" for group in found.groups())
    base, base_name = _BASES[prefix.lower()]
    is_real = bool(fraction or exponent) or suffix[:1] in ("f", "F", "d", "D")
    if not digits[:1].isalnum() or any(int(digit, 16) >= base for digit in set(digits) - {"_"}):
        error = f"expected {base_name} digits after '0{prefix}'"
    elif "__" in digits + fraction or digits.endswith("_") or fraction.endswith("_") or fraction.startswith("._"):
        error = "'_' may stand only between two digits"
    elif is_real and base < 10:
        error = f"{base_name} numbers cannot be floating point"
    elif exponent and not exponent[-1].isdigit():
        error = "expected the digits of an exponent"
    elif fraction and base == 16 and not exponent:
        message = "a hexadecimal floating point number needs an exponent, as in 0x1.8p0"
        check.report(
            Code.INVALID_NUMBER, node, message, severity=check.refused_by(Difference.HEX_FLOAT_WITHOUT_EXPONENT_REFUSED)
        )
        return
    elif _is_too_large((digits + fraction + exponent).replace("_", ""), base, is_real=is_real):
        error = f"this number is too large for {'a double' if is_real else '128 bits'}"
    else:
        _suffix(check, node, suffix, is_real=is_real)
        return
    check.report(Code.INVALID_NUMBER, node, error)


def _is_too_large(digits: str, base: int, *, is_real: bool) -> bool:
    try:
        if is_real:
            return math.isinf(float.fromhex(digits) if base == 16 else float(digits))
        return int(digits.lstrip("0") or "0", base).bit_length() > 128
    except (OverflowError, ValueError):
        return True


def _suffix(check: Check, node: Node, suffix: str, *, is_real: bool) -> None:
    kind, width = suffix[:1].lower(), suffix[1:]
    place = node.end_byte - len(suffix), node.end_byte
    widths = {"f": _FLOAT_WIDTHS} if is_real else {"i": _INTEGER_WIDTHS, "u": _UNSIGNED_WIDTHS}
    if (modern := widths.get(kind, {}).get(width)) is not None:
        bare = check.text(node)[: -len(suffix)]
        spelt = f"({modern}){bare}" if len(modern) > len("ULL") else bare + modern
        check.require(Difference.WIDTH_SUFFIXES, node, f"the suffix '{suffix}'", f"'{spelt}'", [replace(node, spelt)])
    elif (older := {"d": "f64", "ll": "i128", "ull": "u128"}.get(suffix.lower())) and is_real == (kind == "d"):
        if check.lacks(Difference.DOUBLE_AND_LONG_LONG_SUFFIXES):
            check.respell(place, older)
    elif suffix.lower() not in (("", "f") if is_real else ("", "u", "l", "ul")):
        message = f"'{suffix}' is not a suffix that {'a floating point number' if is_real else 'an integer'} can have"
        severity = (
            check.refused_by(Difference.BARE_I_SUFFIX_REFUSED)
            if suffix.lower() == "i" and not is_real
            else Severity.ERROR
        )
        check.report(Code.INVALID_NUMBER, place, message, severity=severity)
    if kind == "u" and check.chars[node.start_byte - 1] == "-" and parent(node).type == "unary_expr":
        fix = "Put it in parentheses", [replace(node, f"({check.text(node)})")]
        check.report(
            Code.INVALID_NUMBER,
            node,
            "an unsigned literal cannot be negated",
            fix,
            check.refused_by(Difference.NEGATED_UNSIGNED_REFUSED),
        )


@RULES.text(rf"\\(?!{_ESCAPE[2:]})")
def escape(check: Check, match: re.Match[str]) -> None:
    node = check.node_at(match.start())
    if node.type not in ("string_literal", "char_literal"):
        return
    # The second backslash of a pair starts nothing.
    run = match.start()
    while check.chars[run - 1] == "\\":
        run -= 1
    found = _ESCAPES.match(check.chars, match.start())
    if (match.start() - run) % 2 or found is None:
        return
    letter = found[0][1]
    if letter in "\r\n":
        check.report(
            Code.INVALID_ESCAPE, match.span(), "a string cannot go on over a line break; use `raw` or two strings"
        )
    elif letter in _DIGIT_COUNTS:
        check.report(
            Code.INVALID_ESCAPE, found.span(), f"expected {_DIGIT_COUNTS[letter]} hex digits after '\\{letter}'"
        )
    else:
        fix = "Escape the backslash", [replace(match.span(), "\\\\")]
        check.report(Code.INVALID_ESCAPE, found.span(), f"{check.quoted(found.span())} is not an escape sequence", fix)


@RULES.node("(char_literal)")
def character(check: Check, node: Node) -> None:
    if node.end_byte - node.start_byte == len("'a'"):
        return
    content = check.text(node)[1:-1]
    characters = _CHARACTER.findall(content)
    if not characters:
        error = "a character literal cannot be empty"
    elif "\\" in characters:
        return
    elif len(characters) > _WIDEST_CHARACTER:
        error = f"a character literal holds at most {_WIDEST_CHARACTER} characters"
    elif len(characters) > 1 and any(not each.isascii() or each[:2] in ("\\u", "\\U") for each in characters):
        error = "a character literal with a Unicode character can hold no other"
    else:
        return
    fix = "Make it a string", [replace(node, f'"{content}"')] if '"' not in content else []
    check.report(Code.INVALID_CHARACTER, node, error, fix)


@RULES.node("(bytes_expr)")
def byte_data(check: Check, node: Node) -> None:
    is_empty = True
    for literal in parts(node):
        text = check.text(literal)
        is_hex = text.startswith("x")
        data = "".join(text[2 if is_hex else 4 : -1].split())
        is_empty &= not data
        if error := _hex_error(data) if is_hex else _base64_error(data):
            check.report(Code.INVALID_BYTES, literal, error)
    if is_empty:
        check.report(Code.INVALID_BYTES, node, "byte data cannot be empty; use {} for an empty slice")


def _hex_error(data: str) -> str | None:
    if stray := re.search(r"[^0-9a-fA-F]", data):
        return f"{stray[0]!r} is not a hexadecimal digit"
    return "hexadecimal data needs an even number of digits" if len(data) % 2 else None


def _base64_error(data: str) -> str | None:
    digits = data.rstrip("=")
    if stray := re.search(r"[^0-9a-zA-Z+/]", digits):
        return "'=' may stand only at the end of base64" if stray[0] == "=" else f"{stray[0]!r} is not a base64 digit"
    padding = len(data) - len(digits)
    if len(digits) % 4 == 1 or (padding and padding != -len(digits) % 4):
        return "base64 comes in groups of four digits, the last with at most two '='"
    return None
