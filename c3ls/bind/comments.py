"""The comment that belongs to a declaration, as plain text.

Clang attaches none to macros, and gives a comment that follows its declaration, as zlib's do, to the next one.
"""

import re
import textwrap

_BLOCK = rb"/\*(?:(?!\*/).)*\*/"
_SAME_LINE = re.compile(rb"[ \t;,]*(" + _BLOCK + rb"|//[^\r\n]*)", re.S)
_BELOW = re.compile(rb"[ \t;]*\r?\n(" + _BLOCK + rb")[ \t]*\r?\n[ \t]*\r?\n", re.S)
_MARKS = re.compile(r"\A/\*+[!<]*|\*+/\Z|^[ \t]*//[/!]?<?", re.M)
_MARGIN = re.compile(r"^[ \t]*\*+(?=\s|$)", re.M)
# Control characters, and those that turn the direction of text.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f\u202a-\u202e\u2066-\u2069]")
_ABOUT_MORE = re.compile(rb"[\\@](?:file|name|defgroup|addtogroup|\{|\})")


def comment_of(text: bytes, start: int, end: int) -> list[str]:
    """The lines of the comment above it, or else beside it, or else right below it and before a blank line."""
    after = _SAME_LINE.match(text, end) or _BELOW.match(text, end)
    is_marked = after is not None and after[1][2:4] in (b"*<", b"/<", b"!<")
    return _lines((not is_marked and _above(text, start)) or (after[1] if after else b""))


def _above(text: bytes, start: int) -> bytes:
    line_start = text.rfind(b"\n", 0, start) + 1
    # Something else begins the line, such as the struct whose first field this is.
    if any(each in text[line_start:start] for each in b"{;,"):
        return b""
    end = line_start
    while end and text[end - 1 : end].isspace():
        end -= 1
    is_adjacent = text.count(b"\n", end, line_start) == 1
    if text.endswith(b"*/", 0, end):
        opening = text.rfind(b"/*", 0, end - 2)
        comment, indentation = text[opening:end], text[text.rfind(b"\n", 0, opening) + 1 : opening]
        is_doc = comment[2:3] in (b"*", b"!") and comment[3:4] not in b"*<"
        is_its_own = (is_adjacent or is_doc) and not indentation.strip() and not _ABOUT_MORE.search(comment)
        return comment if is_its_own else b""
    first = line_start
    while first and text[(above := text.rfind(b"\n", 0, first - 1) + 1) : first].lstrip().startswith(b"//"):
        first = above
    return text[first:line_start]


def _lines(comment: bytes) -> list[str]:
    plain = _MARKS.sub("", _UNSAFE.sub("", comment.decode(errors="replace")).strip())
    first, _, rest = _MARGIN.sub("", plain).expandtabs(4).partition("\n")
    lines = f"{first.strip()}\n{textwrap.dedent(rest)}".strip("\n ").split("\n")
    return [each.rstrip() for each in lines] if any(map(str.isalnum, plain)) else []
