"""Declared names, and the sections that they stand in."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from tree_sitter import Node

from c3ls.index.summary import Flag, Kind

if TYPE_CHECKING:
    from c3ls.index.item import Item
    from c3ls.index.source import SourceFile


class Symbol:
    """A declared name. Its `start` counts from its item, so edits elsewhere leave it valid."""

    __slots__ = ("flags", "generics", "item", "kind", "name", "parent", "start", "target")

    def __init__(
        self,
        item: Item,
        kind: Kind,
        name: str,
        start: int,
        flags: int = 0,
        target: str = "",
        generics: tuple[str, ...] = (),
        parent: Symbol | None = None,
    ) -> None:
        self.item = item
        self.kind = kind
        self.name = name
        self.start = start
        self.flags = flags
        self.target = target
        self.generics = generics
        self.parent = parent

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol) and self.start == other.start and self.item is other.item

    def __hash__(self) -> int:
        return id(self.item) + self.start

    def __repr__(self) -> str:
        return f"<{self.kind.name} {self.name} in {self.path}>"

    @property
    def file(self) -> SourceFile:
        return self.item.file

    @property
    def path(self) -> str:
        return self.item.file.path

    @property
    def span(self) -> tuple[int, int]:
        """Where the name stands in its file."""
        start = self.item.start + self.start
        return start, start + len(self.name)

    @property
    def section(self) -> Section:
        sections = self.item.sections
        if len(sections) > 1:
            return self.item.section_at(self.start)
        return sections[0]

    @property
    def module(self) -> str:
        return self.section.module

    @property
    def visibility(self) -> int:
        """`Flag.PUBLIC`, `Flag.PRIVATE` or `Flag.LOCAL`."""
        return self.flags & Flag.VISIBILITY or self.section.flags & Flag.VISIBILITY or Flag.PUBLIC

    @property
    def receiver(self) -> str:
        """The bare name of a method's type, as it is written; "" for all else."""
        return self.target if self.flags & Flag.METHOD else ""

    @property
    def is_member(self) -> bool:
        """Whether it is named after a dot: a field, an enum's value or a method."""
        return self.kind in (Kind.FIELD, Kind.ENUM_VALUE) or bool(self.flags & Flag.METHOD)

    def node(self) -> Node | None:
        """The node that declares it: a declaration, member, parameter, declarator or label."""
        root = self.item.parsed.root
        token = root.descendant_for_byte_range(self.start, self.start + 1)
        if token is None or not self.name:
            return token and token.parent
        node = token.parent
        return node.parent if node is not None and node.type == "path_ident" else node


class Section:
    """The part of a file from one `module` line to the next."""

    __slots__ = (
        "aliases",
        "declaration",
        "declarations",
        "file",
        "flags",
        "generics",
        "imports",
        "includes",
        "module",
        "unread",
    )

    def __init__(self, file: SourceFile, declaration: Symbol | None) -> None:
        self.file = file
        self.declaration = declaration
        self.module = declaration.name if declaration else implicit_module(file.path)
        self.flags = declaration.flags if declaration else 0
        self.generics = declaration.generics if declaration else ()
        self.imports: list[Symbol] = []
        self.aliases: list[Symbol] = []
        self.includes: list[Symbol] = []
        self.declarations: list[Symbol] = []
        # The names that its unreadable declarations may declare.
        self.unread: set[str] = set()


def listing_order(symbol: Symbol) -> tuple[bool, str, tuple[int, int]]:
    """A key for sorting: the user's own first, then by place."""
    return symbol.file.is_library, symbol.path, symbol.span


def implicit_module(path: str) -> str:
    """The module of code that no `module` line precedes."""
    stem = os.path.splitext(os.path.basename(path))[0]
    return re.sub(r"[^a-z0-9_]", "_", stem.lower())
