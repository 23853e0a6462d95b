"""Text as people save it and as editors send it, turned into valid UTF-8."""

import codecs
import re

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SURROGATE = re.compile("[\ud800-\udfff]")


def wide_encoding(raw: bytes) -> str | None:
    """The codec of a file in UTF-16 or UTF-32, with or without a byte-order mark."""
    for mark, codec in _MARKS:
        if raw.startswith(mark):
            return codec
    if len(raw) >= 4 and len(raw) % 2 == 0:
        if raw[0] and raw[2] and not raw[1] and not raw[3]:
            return "utf-16-le"
        if raw[1] and raw[3] and not raw[0] and not raw[2]:
            return "utf-16-be"
    return None


def from_disk(raw: bytes) -> bytes:
    """Without a byte-order mark. What is no UTF-8 is read as Latin-1, so that each byte stays one column."""
    if codec := wide_encoding(raw):
        return raw.decode(codec, errors="replace").encode()
    raw = raw.removeprefix(codecs.BOM_UTF8)
    return raw.decode("latin-1").encode() if is_legacy_encoded(raw) else raw


def is_legacy_encoded(raw: bytes) -> bool:
    """Whether it is in none of the Unicode encodings."""
    if raw.isascii() or wide_encoding(raw):
        return False
    try:
        raw.decode()
    except UnicodeDecodeError:
        return True
    return False


def from_editor(text: str) -> bytes:
    """Half a surrogate pair becomes U+FFFD, which is as wide in every position encoding."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text).encode()
