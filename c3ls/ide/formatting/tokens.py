"""A tree as lines of tokens, each of which knows the nodes around it."""

from __future__ import annotations

from tree_sitter import Node

from c3ls.ide.formatting.style import Indent
from c3ls.jobs import Job

COMMENTS = frozenset({"line_comment", "block_comment"})
NUMBERS = frozenset({"integer_literal", "real_literal"})
TOKENS_PER_PAUSE = 300
_OPERATIONS = frozenset({"binary_expr", "ternary_expr", "elvis_orelse_expr"})


class Branch:
    """A node. tree-sitter's own would search from the root for each parent."""

    __slots__ = ("chain", "depth", "field", "first", "is_braced", "parent", "type")

    first: Token
    parent: Branch  # the root is its own

    def __init__(self, kind: str, field: str | None, parent: Branch | None) -> None:
        self.type = kind
        self.field = field
        self.parent = parent or self
        self.is_braced = False  # a `{` is among its own tokens
        self.depth: int = parent.depth + 1 if parent else 0
        # The whole run of operators that it is a part of.
        self.chain: Branch = parent.chain if parent and kind in _OPERATIONS and parent.type in _OPERATIONS else self


class Token:
    __slots__ = ("end", "field", "gap", "index", "lead", "line", "old_gap", "parent", "start", "text", "type")

    line: Line
    index: int  # in its line

    def __init__(self, kind: str, field: str | None, parent: Branch, start: int, text: bytes) -> None:
        self.type = kind
        self.field = field
        self.parent = parent
        self.start = start
        self.end = start + len(text)
        self.text = text
        # The widest node that begins with it.
        self.lead: Branch | Token = self
        # The blanks between it and the token before, or the start of its line.
        self.old_gap = self.gap = b""


class Line:
    """A token that spans lines, and the tokens after it, belong to the line that it starts on."""

    __slots__ = ("indent", "tokens")

    def __init__(self) -> None:
        self.tokens: list[Token] = []
        self.indent = Indent()


def spans_lines(text: bytes) -> bool:
    return b"\n" in text or b"\r" in text


def read_tokens(root: Node, text: bytes, base: int = 0) -> Job[list[Token]]:
    """A doc comment is one token, and a line comment ends before its trailing blanks."""
    tokens: list[Token] = []
    cursor = root.walk()
    parent = Branch(root.type, None, None)
    opened: list[Branch] = []
    moved = cursor.goto_first_child()
    while moved and (node := cursor.node) is not None:
        kind = node.type
        if kind != "doc_comment" and node.child_count:
            parent = Branch(kind, cursor.field_name, parent)
            opened.append(parent)
            cursor.goto_first_child()
            continue
        start, end = node.byte_range
        spelt = text[start:end].rstrip(b" \t") if kind == "line_comment" else text[start:end]
        token = Token(kind, cursor.field_name, parent, base + start, spelt)
        parent.is_braced |= kind == "{"
        if opened and kind not in COMMENTS:
            token.lead = opened[0]
            for branch in opened:
                branch.first = token
            opened = []
        tokens.append(token)
        if not len(tokens) % TOKENS_PER_PAUSE:
            yield
        while not (moved := cursor.goto_next_sibling()) and cursor.goto_parent():
            parent = parent.parent
    return tokens


def split_lines(tokens: list[Token], text: bytes, start: int) -> Job[list[Line]]:
    """`start` is that of the first token's line."""
    lines: list[Line] = []
    for count, token in enumerate(tokens, 1):
        gap = text[start : token.start]
        last_break = max(gap.rfind(b"\n"), gap.rfind(b"\r"))
        if last_break >= 0 or not lines:
            line = Line()
            lines.append(line)
        token.old_gap = token.gap = gap[last_break + 1 :]
        token.line, token.index = line, len(line.tokens)
        line.tokens.append(token)
        start = token.end
        if not count % TOKENS_PER_PAUSE:
            yield
    return lines
