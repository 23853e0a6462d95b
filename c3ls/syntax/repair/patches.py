"""Changes that make a text parse, and their removal from the tree."""

from collections.abc import Sequence
from typing import NamedTuple

from tree_sitter import Tree

# A NUL ends a line comment, so it becomes a line break.
_BLANKS = bytes(byte if byte in b"\r\n" else ord(" " if byte else "\n") for byte in range(256))


class Patch(NamedTuple):
    """`text` is never shorter than what it replaces; the surplus is at its end."""

    start: int
    end: int
    text: bytes


def blanked(text: bytes, start: int, end: int) -> Patch:
    return Patch(start, end, text[start:end].translate(_BLANKS))


def patched(text: bytes, patches: Sequence[Patch]) -> bytes:
    pieces, done = [], 0
    for patch in patches:
        pieces += [text[done : patch.start], patch.text]
        done = patch.end
    return b"".join([*pieces, text[done:]])


def without_surplus(tree: Tree, patches: Sequence[Patch]) -> Tree:
    """The tree of the patched text, with the byte offsets of the original."""
    tree = tree.copy()
    for start, end, text in patches:
        if len(text) > end - start:
            tree.edit(end, start + len(text), end, (0, 0), (0, 0), (0, 0))
    return tree
