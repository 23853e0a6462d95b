"""The files that `$include` and `$embed` name."""

import os
import re
from typing import NamedTuple

from tree_sitter import Node

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.syntax.nodes import STRING_TOKENS, parts

_KEYWORD = re.compile(rb"\$(?:include|embed)\b")
_SIMPLE_ESCAPE = re.compile(r"""\\([\\"'])""")


class Link(NamedTuple):
    start: int
    end: int
    path: str


def document_links(file: SourceFile) -> Job[list[Link]]:
    """Paths count from the file's folder, so a buffer that was never saved has only the absolute ones."""
    links = []
    for keyword in _KEYWORD.finditer(file.text):
        item = file.item_at(keyword.start())
        token = item.parsed.root.descendant_for_byte_range(keyword.start() - item.start, keyword.end() - item.start)
        if token is not None and (literal := _path_literal(token)) is not None:
            written = item.parsed.text_of(literal)[1:-1]
            if literal.type == "string_literal":
                written = _SIMPLE_ESCAPE.sub(r"\1", written)
            path = os.path.normpath(os.path.join(os.path.dirname(file.path), written))
            if written and os.path.isabs(path):
                links.append(Link(item.start + literal.start_byte + 1, item.start + literal.end_byte - 1, path))
        yield
    return links


def _path_literal(keyword: Node) -> Node | None:
    value = keyword.next_named_sibling if keyword.type in ("$include", "ct_ident") else None
    while value is not None and value.type in ("paren_expr", "call_invocation"):
        value = next(iter(parts(value)), None)
    return value if value is not None and value.type in STRING_TOKENS else None
