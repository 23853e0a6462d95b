"""Which comments belong to an entry of a list, so that they can move with it."""

from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.actions.support.layout import comments_in, rest_of_line, starts_line
from c3ls.ide.actions.support.view import ItemView


class Commented(NamedTuple):
    start: int  # with the comments before it, and those between it and its comma
    end: int
    remark: tuple[int, int]  # the comment that ends its line, with the blanks before it; empty at the line's end


def commented(view: ItemView, entry: Node, entries: list[Node]) -> Commented:
    first = last = entry
    while (before := first.prev_sibling) is not None and before.is_extra and not _ends_line(view, before):
        first = before
    while (after := last.next_sibling) is not None and after.type == "block_comment":
        last = after
    remark = remark_after(view, last.end_byte)
    line_of, start = view.file.lines.line_of, view.item.start
    line = line_of(start + last.end_byte)
    if any(line in (line_of(start + e.start_byte), line_of(start + e.end_byte)) for e in entries if e != entry):
        remark = remark[1], remark[1]
    return Commented(first.start_byte, last.end_byte, remark)


def remark_after(view: ItemView, offset: int) -> tuple[int, int]:
    """The comment that ends this line, with the blanks before it; else the empty span at the line's end."""
    end = offset + len(rest_of_line(view.item, offset))
    last = [each for each in comments_in(view.root, offset, end) if not view.item.text[each.end_byte : end].strip()]
    return (max(offset, len(view.item.text[: last[0].start_byte].rstrip())) if last else end), end


def _ends_line(view: ItemView, comment: Node) -> bool:
    """Whether it follows other code, and so speaks of that."""
    return not starts_line(view.item, comment.start_byte) and not rest_of_line(view.item, comment.end_byte).strip()
