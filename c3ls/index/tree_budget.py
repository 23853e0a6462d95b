"""A tree takes some thirty times the memory of its text, so only the newest are kept."""

from __future__ import annotations

from collections import OrderedDict
from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from c3ls.index.item import Item

_TEXT_BYTES: Final = 1_250_000


class TreeBudget:
    """The items that hold a tree, the oldest first."""

    def __init__(self) -> None:
        self._sizes: OrderedDict[Item, int] = OrderedDict()
        self._total = 0
        self.text_bytes = _TEXT_BYTES

    def add(self, item: Item) -> None:
        while self._total > self.text_bytes:
            next(iter(self._sizes)).drop_tree()
        self._sizes[item] = len(item.text)
        self._total += len(item.text)

    def discard(self, item: Item) -> None:
        self._total -= self._sizes.pop(item, 0)


# Programs share their files, so the budget is the process's.
TREES: Final = TreeBudget()
