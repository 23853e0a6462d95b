"""The unit of work: one top-level declaration."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from c3ls.index.summary import KINDS, UNREAD, Kind, Summary
from c3ls.index.symbols import Section, Symbol
from c3ls.index.tree_budget import TREES
from c3ls.syntax.comments import without_prose
from c3ls.syntax.parsed import Parsed
from c3ls.text.problem import Problem

if TYPE_CHECKING:
    from c3ls.index.source import SourceFile

_WORD = re.compile(rb"[A-Za-z_]\w*")
_TYPE_CONSTANT_OR_OPERAND = re.compile(rb"\b_*[A-Z]\w*|\b\w+(?=\s*[({.[])")
# With no comment, string or open bracket, so that the next token surely follows it. Most are, which saves their parse.
_PLAIN_SIGNATURE = re.compile(rb"""\w+\s*\([^()/"'`]*\)[\s\w@]*""")
_SIGNATURE_KINDS = (Kind.FUNCTION, Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT, Kind.ENUM, Kind.INTERFACE, Kind.GLOBAL)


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
            TREES.add(self)
        return parsed

    def drop_tree(self) -> None:
        TREES.discard(self)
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
        return in_body or not words.isdisjoint(self._interface_words())

    def _interface_words(self) -> list[bytes]:
        """Those that may name a declaration on which this one's own meaning rests."""
        text = without_prose(self.interface)
        if len(self.symbols) != 1 or self.symbols[0].kind not in _SIGNATURE_KINDS or b"$" in text:
            return _WORD.findall(text)
        symbol = self.symbols[0]
        # A generic function's body is part of its interface.
        if symbol.kind is Kind.FUNCTION and not self._has_own_body(symbol):
            return _WORD.findall(text)
        # Other lower-case words name its parameters or members, or what it only holds the address of.
        found: list[bytes] = _TYPE_CONSTANT_OR_OPERAND.findall(text)
        if symbol.kind is Kind.FUNCTION and (own := symbol.name.encode()) in found:
            found.remove(own)
        return found

    def section_at(self, offset: int) -> Section:
        """The section in force at an offset from the item's start."""
        found = self.sections[0]
        for section in self.sections[1:]:
            if section.declaration is not None and section.declaration.start <= offset:
                found = section
        return found

    def rewrite(self, text: bytes) -> None:
        self.text = text
        self.syntax_problems = self._words = None

    def inherit_tree(self, predecessor: Item) -> None:
        """As the base of an incremental parse."""
        if self._parsed is None:
            self._parsed = predecessor._parsed
