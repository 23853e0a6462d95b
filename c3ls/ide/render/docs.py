"""Doc comments, read into their parts."""

import re
import textwrap
from dataclasses import dataclass, field
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.render.excerpts import one_line
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.syntax.nodes import attributes_of, doc_comment_of, parts
from c3ls.syntax.parsed import Parsed

_ESCAPE = re.compile(r"""\\(["'\\nt])""")
_TRAILING_COMMENT = re.compile(rb"[ \t]*[,;]?[ \t]*//+[ \t<!]*([^\r\n]*)")
_LONGEST_TEXT = 20_000


class Note(NamedTuple):
    code: str  # a contract's condition, a list of faults, a parameter's mode such as `[&in]`, or another tag
    text: str


@dataclass
class Doc:
    """All of it is the author's raw text: lay it out with `Page`."""

    text: str = ""
    parameters: dict[str, Note] = field(default_factory=dict)
    returns: str = ""
    faults: list[Note] = field(default_factory=list)
    requires: list[Note] = field(default_factory=list)
    ensures: list[Note] = field(default_factory=list)
    others: list[Note] = field(default_factory=list)
    deprecation: str | None = None  # the advice, or "" if it is deprecated with none


def doc_of(symbol: Symbol) -> Doc:
    """A parameter's text is its `@param`. A member with no doc comment takes the comment that ends its line."""
    node, parsed = symbol.node(), symbol.item.parsed
    if symbol.kind is Kind.PARAMETER and symbol.parent is not None:
        # A lambda's parameter shares no doc with a like-named one of the function around it.
        note = doc_of(symbol.parent).parameters.get(symbol.name) if _is_listed_by_parent(symbol, node) else None
        return Doc(note.text if note else "")
    if node is None or symbol.kind > Kind.ENUM_VALUE:
        return Doc()
    comment = doc_comment_of(node)
    if comment is None and symbol.kind is Kind.FAULT and node.parent is not None:
        comment = doc_comment_of(node.parent)
    doc = Doc() if comment is None else _read(parsed, comment)
    if comment is None and Kind.GLOBAL <= symbol.kind <= Kind.ENUM_VALUE:
        doc.text = _trailing_comment(parsed, node)
    for attribute in attributes_of(node) if symbol.flags & Flag.DEPRECATED else ():
        if parsed.text_of(attribute).startswith("@deprecated"):
            doc.deprecation = _strings(parsed, attribute.children_by_field_name("argument")) or doc.deprecation or ""
    return doc


def _is_listed_by_parent(symbol: Symbol, node: Node | None) -> bool:
    while node is not None and not node.type.endswith("parameter_list"):
        node = node.parent
    return node is not None and symbol.parent is not None and node.parent == symbol.parent.node()


def _trailing_comment(parsed: Parsed, node: Node) -> str:
    found = _TRAILING_COMMENT.match(parsed.text, node.end_byte)
    return found[1].decode(errors="replace").strip() if found else ""


def _read(parsed: Parsed, comment: Node) -> Doc:
    doc = Doc()
    for part in parts(comment):
        if part.type == "doc_comment_text":
            doc.text = _prose(parsed.text_of(part))
            continue
        tag, name = part.child_by_field_name("tag"), part.child_by_field_name("name")
        if tag is None:
            continue
        text = _strings(parsed, part.children_by_field_name("description"))
        code = ", ".join(one_line(parsed.text_of(each)) for each in part.children_by_field_name("value"))
        spelt = parsed.text_of(tag)
        if part.type == "param_contract" and name is not None:
            mode = part.child_by_field_name("mode")
            doc.parameters.setdefault(parsed.text_of(name), Note(parsed.text_of(mode) if mode else "", text))
        elif part.type == "faults_contract":
            doc.faults.append(Note(code, text))
        elif part.type == "expr_contract":
            (doc.requires if spelt == "@require" else doc.ensures).append(Note(code, text))
        elif spelt == "@return":
            doc.returns = text
        elif spelt == "@deprecated":
            doc.deprecation = text
        else:
            doc.others.append(Note(spelt, text))
    return doc


def _prose(raw: str) -> str:
    first, *rest = raw[:_LONGEST_TEXT].expandtabs(4).splitlines() or [""]
    written = [line.strip() for line in rest if line.strip()]
    # Comments in the style of C start each line with a star.
    if written and not first.strip() and all(line == "*" or line.startswith("* ") for line in written):
        rest = [line.strip()[1:] for line in rest]
    lines = [first.strip(), *textwrap.dedent("\n".join(rest)).splitlines()]
    return "\n".join(line.rstrip() for line in lines).strip()


def _strings(parsed: Parsed, literals: list[Node]) -> str:
    pieces = []
    for literal in (each for node in literals for each in (parts(node) if node.type == "string_expr" else [node])):
        text = parsed.text_of(literal)
        if text.startswith("`"):
            pieces.append(text[1:-1].replace("``", "`"))
        elif text.startswith('"'):
            pieces.append(_ESCAPE.sub(lambda match: " " if match[1] in "nt" else match[1], text[1:-1]))
    return " ".join(" ".join(pieces)[:_LONGEST_TEXT].split())
