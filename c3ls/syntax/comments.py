"""Tells comments from code without a parse. Where it is unsure, it takes the text for code."""

import re
from collections.abc import Iterator

# Block comments nest, so all that follows one is matched as a whole.
_COMMENT_OR_LITERAL = re.compile(
    rb""""(?:[^"\\]|\\.)*+"?|'(?:[^'\\]|\\.)*+'?|`[^`]*`?|<\*.*?(?:\*>|\Z)|/\*.*|//[^\n]*""", re.DOTALL
)


def line_comments(text: bytes) -> Iterator[tuple[int, int]]:
    return (match.span() for match in _COMMENT_OR_LITERAL.finditer(text) if text.startswith(b"//", match.start()))


def literals_in(text: bytes) -> list[bytes]:
    """With their quotes. The last may be the rest of the text, from a block comment on."""
    return [each for each in _COMMENT_OR_LITERAL.findall(text) if not each.startswith((b"//", b"<*"))]


def without_prose(text: bytes) -> bytes:
    """Leaves out line comments, and doc comments up to their contracts."""
    return _COMMENT_OR_LITERAL.sub(_code_of, text)


def _code_of(match: re.Match[bytes]) -> bytes:
    if match[0].startswith(b"<*"):
        return b" " + match[0].partition(b"@")[2]
    return b" " if match[0].startswith(b"//") else match[0]
