"""Numbers that name an item, a symbol or a module in every process.

An item's key changes with all that can matter to other items, and not with its body, its place or its `//` comments.
A symbol's key is that of its item, plus its offset in the text that the key is made from.
"""

from __future__ import annotations

from bisect import bisect_right
from hashlib import sha1
from typing import Final

from c3ls.index.source import Item, Section
from c3ls.index.summary import Flag
from c3ls.syntax.comments import line_comments

# Small enough for one machine word, also with an offset added.
_KEY_BITS: Final = 60


def key_of(data: bytes) -> int:
    return int.from_bytes(sha1(data, usedforsecurity=False).digest()[:8], "little") >> (64 - _KEY_BITS)


def module_key(module: str) -> int:
    return key_of(b"module " + module.encode())


def file_key(path: str) -> int:
    return key_of(ascii(("file", path)).encode())


class Meaning:
    """An item's interface, without its line comments and the blanks around it."""

    def __init__(self, item: Item) -> None:
        text = item.interface
        self._starts = [0]  # of each piece that is kept
        self._shifts = [0]
        # Repairs look at the lines of broken code.
        if item.unread or (item.symbols and item.symbols[-1].flags & Flag.DAMAGED):
            self.text = text
            return
        kept = self._without_comments(text) if b"//" in text else text
        self.text = kept.strip()
        self._shifts = [shift + len(kept) - len(kept.lstrip()) for shift in self._shifts]

    def _without_comments(self, text: bytes) -> bytes:
        pieces, length = [], 0
        for start, end in line_comments(text):
            pieces.append(text[self._starts[-1] : start].rstrip())
            length += len(pieces[-1])
            self._starts.append(end)
            self._shifts.append(end - length)
        pieces.append(text[self._starts[-1] :])
        return b"".join(pieces)

    def offset_of(self, start: int) -> int:
        return start - self._shifts[bisect_right(self._starts, start) - 1 if len(self._starts) > 1 else 0]


def section_key(section: Section) -> int:
    """Of all that a section gives to the code in it."""
    facts = (
        section.file.path,
        section.file.sections.index(section),
        section.module,
        section.flags,
        module_text(section),
        [(each.name, each.flags) for each in section.imports],
        [(each.name, each.target, each.flags) for each in section.aliases],
    )
    return key_of(ascii(facts).encode())


def module_text(section: Section) -> bytes:
    """Its `module` line, if that has more to say than a name."""
    item = section.declaration.item if section.declaration is not None else None
    return Meaning(item).text if item is not None and (section.generics or b"@" in item.text) else b""
