"""The bytes that string, character and data literals stand for, as one character for each byte."""

import base64
import binascii
import re

_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|\r?\n|(.))", re.DOTALL)
_LETTERS = {"0": "\0", "a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_LAST_CODE_POINT = 0x10FFFF


def string_bytes(literal: str) -> str:
    if literal.startswith("`"):
        return literal[1:-1].replace("``", "`").replace("\r\n", "\n")
    return _ESCAPE.sub(_unescaped, literal[1:-1]) if "\\" in literal else literal[1:-1]


def data_bytes(literal: str) -> str:
    """Empty for malformed data, which the syntax rules report."""
    digits = "".join(literal[2 if literal.startswith("x") else 4 : -1].split())
    try:
        data = bytes.fromhex(digits) if literal.startswith("x") else base64.b64decode(digits + "==")
    except (ValueError, binascii.Error):
        return ""
    return data.decode("latin-1")


def readable(data: str) -> str:
    """For a message."""
    return data.encode("latin-1", errors="replace").decode(errors="replace")


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    if digits := escape[2] or escape[3]:
        return chr(min(int(digits, 16), _LAST_CODE_POINT)).encode(errors="surrogatepass").decode("latin-1")
    return _LETTERS.get(escape[4], escape[4]) if escape[4] else ""
