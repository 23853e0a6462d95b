"""Which of a file's items an edit leaves as they were."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import compress, count
from operator import attrgetter, ne
from typing import TYPE_CHECKING, Final, NamedTuple

from c3ls.index.item import Item
from c3ls.index.summary import Kind, summarize
from c3ls.syntax.grammar import split_items

if TYPE_CHECKING:
    from c3ls.index.source import SourceFile

_START: Final = attrgetter("start")
# An item's start, its text, and the length of its header.
Piece = tuple[int, bytes, int]


class Change(NamedTuple):
    """What an edit did to a file's items."""

    removed: list[Item]
    added: list[Item]
    rewritten: list[Item]  # functions with a new body
    sections_changed: bool  # a `module`, `import`, module alias or `$include` came, went or changed


def edited_run(file: SourceFile, text: bytes, span: tuple[int, int, int]) -> tuple[int, int, list[Piece]]:
    """The range of items that the new text replaces, and what with. The items behind them are moved."""
    start, old_end, new_end = span
    starts, headers = split_items(text)
    ends = [*starts[1:], len(text)]
    old, shift = file.items, new_end - old_end
    old_starts = list(map(_START, old))
    first = min(bisect_right(ends, start), _shared_length(ends, [*old_starts[1:], len(file.text)]))
    behind = old[max(first, bisect_left(old_starts, old_end)) :][::-1]
    kept = min(
        len(starts) - first,
        _shared_length([item.start + shift for item in behind], starts[::-1]),
        _shared_length([item.header for item in behind], headers[::-1]),
    )
    for item in behind[:kept]:
        item.start += shift
    changed = range(first, len(starts) - kept)
    pieces = [(starts[index], text[starts[index] : ends[index]], headers[index]) for index in changed]
    return first, len(old) - kept, pieces


def matched(file: SourceFile, before: list[Item], pieces: list[Piece]) -> tuple[list[Item], Change]:
    """The items for the pieces. One of `before` lives on if its text does, or all but its body."""
    reusable: dict[bytes, list[Item]] = {}
    for item in reversed(before):
        reusable.setdefault(item.text[: item.header] if item.is_function else item.text, []).append(item)
    after, added, rewritten = [], [], []
    for start, text, header in pieces:
        matches = (header and reusable.get(text[:header])) or reusable.get(text)
        if matches and matches[-1].header == header:
            item = matches.pop()
            item.start = start
            if item.text != text:
                item.rewrite(text)
                rewritten.append(item)
        else:
            item = Item(file, start, text, header, summarize(text, header, file.version))
            added.append(item)
        after.append(item)
    removed = [item for items in reusable.values() for item in items]
    if len(removed) == len(added) == 1 and _differ_in_short_body(removed[0], added[0]):
        item, twin = removed.pop(), added.pop()
        item.start = twin.start
        item.rewrite(twin.text)
        twin.drop_tree()
        after[after.index(twin)] = item
        rewritten.append(item)
    elif len(removed) == len(added) == 1:
        added[0].inherit_tree(removed[0])
    for item in removed:
        item.drop_tree()
    sections_changed = before != after and any(
        symbol.kind <= Kind.INCLUDE for item in (*before, *after) for symbol in item.symbols
    )
    return after, Change(removed, added, rewritten, sections_changed)


def _differ_in_short_body(old: Item, new: Item) -> bool:
    """Whether both are the same function, with another expression after its `=>`."""
    has_arrow = not old.header and not new.header and old.interface is not old.text and new.interface is not new.text
    return has_arrow and old.interface == new.interface and old.symbols[0].flags == new.symbols[0].flags


def _shared_length(one: list[int], other: list[int]) -> int:
    """Of their common beginning, without a step of Python for each of a large file's items."""
    return next(compress(count(), map(ne, one, other)), min(len(one), len(other)))
