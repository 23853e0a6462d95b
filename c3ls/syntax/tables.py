"""Keeps the bulk of a huge table of plain numbers out of the tree, which would take 140 times its size."""

import re
from dataclasses import replace
from typing import Final, NamedTuple

from tree_sitter import Node, Tree

from c3ls.text.edits import Edit
from c3ls.text.problem import Problem

# Smaller items are parsed whole.
LARGE_ITEM_BYTES: Final = 500_000
# Only numbers that no rule could refuse.
_RUN: Final = re.compile(rb",(?>\s*+(?:0x[0-9a-fA-F]{1,16}+|-?+[0-9]{1,18}+(?>\.[0-9]{1,30}+f?+)?+),){200,}+")
# So much of each end of a run stays, for a repair or a completion to read.
_MARGIN: Final = 160
# Stands in for an omitted run. Put back between these two blanks, the run belongs to no token.
_BLANKS: Final = b"  "


class Omission(NamedTuple):
    """Whole values, each with its comma."""

    start: int
    end: int
    values: int


def find_omissions(text: bytes) -> list[Omission]:
    found = []
    for run in _RUN.finditer(text) if len(text) > LARGE_ITEM_BYTES else ():
        start = text.find(b",", run.start() + _MARGIN, run.end()) + 1
        end = text.rfind(b",", run.start(), run.end() - _MARGIN) + 1
        if 0 < start < end:
            found.append(Omission(start, end, text.count(b",", start, end)))
    return found


def abridged(text: bytes, omissions: list[Omission]) -> bytes:
    return _BLANKS.join(text[start:end] for start, end in kept_spans(len(text), omissions))


def kept_spans(size: int, omissions: list[Omission]) -> list[tuple[int, int]]:
    return list(zip([0, *(each.end for each in omissions)], [*(each.start for each in omissions), size], strict=True))


def full_tree(tree: Tree, omissions: list[Omission]) -> Tree:
    """The tree of the abridged text, with the byte offsets of the whole."""
    tree = tree.copy()
    for start, end, _ in omissions:
        tree.edit(start + 1, start + 1, end - 1, (0, 0), (0, 0), (0, 0))
    return tree


def are_in_initializers(root: Node, omissions: list[Omission]) -> bool:
    """Anywhere else, as among a call's arguments, each value counts."""
    holders = (root.descendant_for_byte_range(each.start, each.end) for each in omissions)
    return all(each is not None and each.type == "initializer_list" for each in holders)


def full_offset(offset: int, omissions: list[Omission]) -> int:
    for start, end, _ in omissions:
        if offset <= start:
            break
        offset += end - start - len(_BLANKS)
    return offset


def full_problem(problem: Problem, omissions: list[Omission]) -> Problem:
    def moved(edit: Edit) -> Edit:
        return Edit(full_offset(edit.start, omissions), full_offset(edit.end, omissions), edit.text)

    # A fix that quotes the abridged text would lose the omitted values.
    fixes = [fix for fix in problem.fixes if all(len(edit.text) < _MARGIN for edit in fix.edits)]
    return replace(
        problem,
        start=full_offset(problem.start, omissions),
        end=full_offset(problem.end, omissions),
        fixes=tuple(fix._replace(edits=tuple(map(moved, fix.edits))) for fix in fixes),
    )
