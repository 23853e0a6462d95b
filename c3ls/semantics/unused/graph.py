"""Which of the project's items lead to which, and how far its roots reach."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Final

from c3ls.index.source import Item
from c3ls.index.words import words_in
from c3ls.jobs import Job
from c3ls.semantics.records.item_record import HAS_FAILED, HAS_FINDINGS, HAS_SYNTAX_ERRORS, IS_INACTIVE, ItemRecord

_NAME: Final = re.compile(rb"@?\w+")
_RUNS_TEXT: Final = re.compile(rb"\$expand\b|\basm\b")
_ITEMS_PER_PAUSE: Final = 300


class Declared:
    """A top-level name, or a member."""

    def __init__(self, node: Node, key: int, start: int, name: str) -> None:
        self.node = node
        self.key = key
        self.start = start
        self.name = name


class Node:
    """One item. It holds for as long as its record does."""

    def __init__(self, item: Item, record: ItemRecord) -> None:
        self.item = item
        self.record = record
        self.uses = record.used_keys()
        self.declared: list[Declared] = []
        for key, start in record.declarations():
            match = _NAME.match(item.text, start)
            self.declared.append(Declared(self, key, start, match[0].decode() if match else ""))
        self.is_broken = bool(record.flags & (HAS_SYNTAX_ERRORS | HAS_FAILED))
        # Names that may mean anything so called. In code with an error, or not compiled here, every word may.
        self.sought = set(record.sought)
        text = item.text
        runs_text = (b"asm" in text or b"$expand" in text) and _RUNS_TEXT.search(text) is not None
        is_opaque = self.is_broken or bool(record.flags & (IS_INACTIVE | HAS_FINDINGS)) or runs_text
        for start, end in [(0, len(text))] if is_opaque else record.inactive:
            self.sought.update([word.decode() for word in words_in(text[start:end])])


class Graph:
    def __init__(self, nodes: list[Node]) -> None:
        self.nodes = nodes
        self.by_key: dict[int, Declared] = {}
        self.by_name: dict[str, list[Declared]] = {}
        self.followers: dict[Item, list[Node]] = {}  # needed whenever the item is
        self.live: set[Node] = set()
        self.used: set[int] = set()
        self._sought: set[str] = set()
        self._waiting: list[Node] = []
        for node in nodes:
            for each in node.declared:
                self.by_key[each.key] = each
                self.by_name.setdefault(each.name.lstrip("@"), []).append(each)

    def use(self, declared: Declared) -> None:
        self.used.add(declared.key)
        self.enliven(declared.node)

    def enliven(self, node: Node) -> None:
        if node not in self.live:
            self.live.add(node)
            self._waiting.append(node)

    def seek(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self._sought:
                self._sought.add(name)
                for each in self.by_name.get(name, []):
                    self.use(each)

    def spread(self) -> Job[None]:
        count = 0
        while self._waiting:
            node = self._waiting.pop()
            for key in node.uses - self.used:
                self.used.add(key)
                declared = self.by_key.get(key)
                if declared is not None:
                    self.enliven(declared.node)
            self.seek(node.sought)
            for follower in self.followers.get(node.item, []):
                for each in follower.declared:
                    self.use(each)
            count += 1
            if count % _ITEMS_PER_PAUSE == 0:
                yield
