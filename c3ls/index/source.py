"""A source file as a row of items, each parsed and summarised on its own."""

from __future__ import annotations

import os
import re
from bisect import bisect_left, bisect_right
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from itertools import compress, count
from operator import attrgetter, ne
from typing import Final, NamedTuple

from mypy_extensions import mypyc_attr
from tree_sitter import Node

from c3ls.index.summary import KINDS, UNREAD, Flag, Kind, Summary, summarize, unread_entry
from c3ls.syntax.grammar import split_items
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.version import Version
from c3ls.text.edits import changed_span
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Problem

# A tree takes some thirty times the memory of its text, so only the newest are kept.
_TREE_BUDGET_BYTES = 1_250_000
_WORD = re.compile(rb"[A-Za-z_]\w*")
_TYPE_CONSTANT_OR_CALL = re.compile(rb"\b_*[A-Z]\w*|\b\w+(?=\s*[({])")
# With no comment, string or open bracket, so that the next token surely follows it. Most are, which saves their parse.
_PLAIN_SIGNATURE = re.compile(rb"""\w+\s*\([^()/"'`]*\)[\s\w@]*""")
_SIGNATURE_KINDS = (Kind.FUNCTION, Kind.STRUCT, Kind.UNION)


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


class Item:
    """A top-level declaration with its doc comment, or several that share a line.

    It keeps its identity, and its symbols, while only a function's body changes.
    """

    __slots__ = (
        "_parsed",
        "_words",
        "file",
        "header",
        "sections",
        "start",
        "symbols",
        "syntax_problems",
        "text",
        "unread",
    )

    def __init__(self, file: SourceFile, start: int, text: bytes, header: int, summary: Summary) -> None:
        self.file = file
        self.start = start
        self.text = text
        self.header = header
        # The names that it may declare beside its symbols, if it has a syntax error outside a function's body.
        self.unread: tuple[str, ...] = ()
        if summary and summary[-1][0] == UNREAD:
            summary, self.unread = summary[:-1], summary[-1][5]
        self.symbols = [
            Symbol(self, KINDS[kind], name, offset, flags, target, generics)
            for kind, name, offset, flags, target, generics in summary
        ]
        self.sections: tuple[Section, ...] = ()
        self.syntax_problems: Sequence[Problem] | None = None
        self._parsed: Parsed | None = None
        self._words: frozenset[bytes] | None = None

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def parsed(self) -> Parsed:
        parsed = self._parsed
        if parsed is None or parsed.text is not self.text:
            self.drop_tree()
            parsed = self._parsed = Parsed(self.text, self.file.version, parsed)
            _TREES.add(self)
        return parsed

    def drop_tree(self) -> None:
        _TREES.discard(self)
        self._parsed = None

    @property
    def declarations(self) -> list[Symbol]:
        """Its symbols without the `module` lines, imports, module aliases and includes."""
        return [symbol for symbol in self.symbols if symbol.kind > Kind.INCLUDE]

    @property
    def is_function(self) -> bool:
        """Whether nothing after its header can matter to other items."""
        return bool(self.header and self.symbols) and self._has_own_body(self.symbols[-1])

    def _has_own_body(self, symbol: Symbol) -> bool:
        """The body of a generic function is compiled for each use, as a macro's is."""
        is_generic = symbol.generics or (self.sections and self.sections[-1].generics)
        return symbol.kind is Kind.FUNCTION and not is_generic

    @property
    def interface(self) -> bytes:
        """The part of its text that can matter to other items: all but a function's body."""
        if self.is_function:
            return self.text[: self.header]
        if len(self.symbols) == 1 and self._has_own_body(self.symbols[0]) and (arrow := self._short_body_start()):
            return self.text[:arrow]
        return self.text

    def _short_body_start(self) -> int:
        """Where the `=>` of a function's body stands, or 0."""
        start = self.symbols[0].start
        arrow = self.text.find(b"=>", start)
        if arrow < 0 or _PLAIN_SIGNATURE.fullmatch(self.text, start, arrow):
            return max(arrow, 0)
        # A comment, a string or a lambda may hold that arrow.
        for node in self.parsed.root.named_children:
            if (body := node.child_by_field_name("body")) is not None and body.type == "implies_body":
                return body.start_byte
        return 0

    def mentions(self, words: set[bytes], *, in_body: bool = True) -> bool:
        """Without `in_body`, only where it can matter to other items."""
        if self._words is None:
            self._words = frozenset(_WORD.findall(self.text))
        if self._words.isdisjoint(words):
            return False
        if in_body or len(self.symbols) != 1 or self.symbols[0].kind not in _SIGNATURE_KINDS:
            return True
        text = self.interface
        # Most lower-case words in a signature or a struct only name its parameters or fields.
        return not words.isdisjoint((_WORD if b"$" in text else _TYPE_CONSTANT_OR_CALL).findall(text))

    def section_at(self, offset: int) -> Section:
        """The section in force at an offset from the item's start."""
        found = self.sections[0]
        for section in self.sections[1:]:
            if section.declaration is not None and section.declaration.start <= offset:
                found = section
        return found

    def _rewrite(self, text: bytes) -> None:
        self.text = text
        self.syntax_problems = self._words = None


class _TreeBudget:
    """The items that hold a tree, the oldest first."""

    def __init__(self) -> None:
        self._sizes: OrderedDict[Item, int] = OrderedDict()
        self._total = 0

    def add(self, item: Item) -> None:
        while self._total > _TREE_BUDGET_BYTES:
            next(iter(self._sizes)).drop_tree()
        self._sizes[item] = len(item.text)
        self._total += len(item.text)

    def discard(self, item: Item) -> None:
        self._total -= self._sizes.pop(item, 0)


_TREES: Final = _TreeBudget()

# Where each item starts, and the length of its header.
Bounds = tuple[list[int], list[int]]


class Change(NamedTuple):
    """What an edit did to a file's items."""

    removed: list[Item]
    added: list[Item]
    rewritten: list[Item]  # functions with a new body
    sections_changed: bool  # a `module`, `import`, module alias or `$include` came, went or changed


@mypyc_attr(weakrefs=True)
class SourceFile:
    """`path` is the file's one key: a real path, or the URI of a buffer that has none."""

    def __init__(
        self,
        path: str,
        text: bytes,
        version: Version | None,
        summaries: Sequence[Summary] | None = None,
        bounds: Bounds | None = None,
    ) -> None:
        self.path = path
        self.text = text
        self.version = version
        self.is_library = False
        self.host: Section | None = None
        self._lines: LineIndex | None = None
        pieces = _pieces(text, bounds or split_items(text))
        if summaries is None or len(summaries) != len(pieces):
            summaries = [summarize(piece, header, version) for _, piece, header in pieces]
        self.items = [Item(self, *piece, summary) for piece, summary in zip(pieces, summaries, strict=True)]
        self.sections: list[Section] = []
        self._make_sections()

    def __repr__(self) -> str:
        return f"<SourceFile {self.path}>"

    @property
    def lines(self) -> LineIndex:
        if self._lines is None:
            self._lines = LineIndex(self.text)
        return self._lines

    @property
    def is_interface(self) -> bool:
        """Whether it only declares what is defined elsewhere."""
        return self.path.endswith(".c3i")

    def summaries(self) -> list[Summary]:
        return [
            tuple((int(s.kind), s.name, s.start, s.flags, s.target, s.generics) for s in item.symbols)
            + ((unread_entry(item.unread),) if item.unread else ())
            for item in self.items
        ]

    def item_at(self, offset: int) -> Item:
        return self.items[max(bisect_right(self.items, offset, key=_START) - 1, 0)]

    def section_at(self, offset: int) -> Section:
        item = self.item_at(offset)
        return item.section_at(offset - item.start)

    def declarations(self) -> Iterator[Symbol]:
        return (symbol for item in self.items for symbol in item.symbols if symbol.kind > Kind.INCLUDE)

    def set_host(self, host: Section | None) -> None:
        """Makes it part of the section that `$include`s it. Do this while no program holds the file."""
        self.host = host
        self._make_sections()

    def update(self, text: bytes) -> Change:
        """Takes a new text. Every program that holds the file must then be told, with `Program.apply`."""
        start, old_end, new_end = changed_span(self.text, text)
        starts, headers = split_items(text)
        ends = [*starts[1:], len(text)]
        old, shift = self.items, new_end - old_end
        old_starts = list(map(_START, old))
        first = min(bisect_right(ends, start), _shared_length(ends, [*old_starts[1:], len(self.text)]))
        behind = old[max(first, bisect_left(old_starts, old_end)) :][::-1]
        kept = min(
            len(starts) - first,
            _shared_length([item.start + shift for item in behind], starts[::-1]),
            _shared_length([item.header for item in behind], headers[::-1]),
        )
        for item in behind[:kept]:
            item.start += shift
        self.text = text
        if self._lines is not None:
            self._lines = self._lines.replaced(text, start, old_end)
        changed = range(first, len(starts) - kept)
        pieces = [(starts[index], text[starts[index] : ends[index]], headers[index]) for index in changed]
        return self._replace(first, len(old) - kept, pieces)

    def _replace(self, first: int, last: int, pieces: list[tuple[int, bytes, int]]) -> Change:
        before = self.items[first:last]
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
                    item._rewrite(text)
                    rewritten.append(item)
            else:
                item = Item(self, start, text, header, summarize(text, header, self.version))
                added.append(item)
            after.append(item)
        removed = [item for items in reusable.values() for item in items]
        if len(removed) == len(added) == 1 and _differ_in_short_body(removed[0], added[0]):
            item, twin = removed.pop(), added.pop()
            item.start = twin.start
            item._rewrite(twin.text)
            twin.drop_tree()
            after[after.index(twin)] = item
            rewritten.append(item)
        elif len(removed) == len(added) == 1 and added[0]._parsed is None:
            added[0]._parsed = removed[0]._parsed  # the base of an incremental parse
        for item in removed:
            item.drop_tree()
        self.items[first:last] = after
        reordered = before != after
        sections_changed = reordered and any(
            symbol.kind <= Kind.INCLUDE for item in (*before, *after) for symbol in item.symbols
        )
        if reordered:
            self._make_sections(keep=not sections_changed)
        return Change(removed, added, rewritten, sections_changed)

    def _make_sections(self, *, keep: bool = False) -> None:
        """With `keep`, the section objects stay, since the `module` lines and imports did."""
        kept = iter(self.sections if keep else ())
        section = next(kept, None) or Section(self, None)
        self.sections = [section]
        section.declarations, section.unread = [], set()
        current = (self.host or section,)
        for item in self.items:
            item.sections = current
            for symbol in item.symbols:
                kind = symbol.kind
                if kind > Kind.INCLUDE:
                    section.declarations.append(symbol)
                elif kind is Kind.MODULE:
                    section = next(kept, None) or Section(self, symbol)
                    section.declarations, section.unread = [], set()
                    self.sections.append(section)
                    current = (section,)
                    item.sections = current if symbol is item.symbols[0] else (*item.sections, section)
                elif not keep:
                    lists = {Kind.IMPORT: section.imports, Kind.MODULE_ALIAS: section.aliases}
                    lists.get(kind, section.includes).append(symbol)
            if item.unread:
                section.unread.update(item.unread)


_START = attrgetter("start")


def listing_order(symbol: Symbol) -> tuple[bool, str, tuple[int, int]]:
    """A key for sorting: the user's own first, then by place."""
    return symbol.file.is_library, symbol.path, symbol.span


def _differ_in_short_body(old: Item, new: Item) -> bool:
    """Whether both are the same function, with another expression after its `=>`."""
    has_arrow = not old.header and not new.header and old.interface is not old.text and new.interface is not new.text
    return has_arrow and old.interface == new.interface and old.symbols[0].flags == new.symbols[0].flags


def _shared_length(one: list[int], other: list[int]) -> int:
    """Of their common beginning, without a step of Python for each of a large file's items."""
    return next(compress(count(), map(ne, one, other)), min(len(one), len(other)))


def _pieces(text: bytes, bounds: Bounds) -> list[tuple[int, bytes, int]]:
    starts, headers = bounds
    ends = [*starts[1:], len(text)]
    return [(start, text[start:end], header) for start, end, header in zip(starts, ends, headers, strict=True)]


def implicit_module(path: str) -> str:
    """The module of code that no `module` line precedes."""
    stem = os.path.splitext(os.path.basename(path))[0]
    return re.sub(r"[^a-z0-9_]", "_", stem.lower())
