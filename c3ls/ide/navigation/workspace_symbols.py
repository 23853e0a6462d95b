"""Search for declarations, fields and enum values by a part of their name."""

import heapq
import re
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from c3ls.ide.reading.symbols import flattened, outline_of
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.syntax.spelling import words_of

MOST_RESULTS = 200
_LONGEST_QUERY = 200
_ITEMS_PER_PAUSE = 250
# A weak match in a library is mostly chance, and comes after every match in the user's own code.
_BEHIND_OWN = 100
# Listing a type's members takes a parse, which a shorter query would cause for nearly every type.
_SHORTEST_MEMBER_QUERY = 3


class Match(NamedTuple):
    label: str
    symbol: Symbol


class _Fit(IntEnum):
    EXACT = 0
    EXACT_BUT_FOR_CASE = 1
    PREFIX = 2
    WORD_STARTS = 3  # `rdln` does not fit `read_line` this way, but `reli` and `line` do
    SUBSTRING = 4
    SCATTERED = 5


class _Pattern:
    def __init__(self, text: str) -> None:
        self.text = text
        self.lower = text.lower()
        # Possessive, so that a miss takes one pass.
        letters = "".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, self.lower))
        self.occurs_in = re.compile(letters, re.IGNORECASE | re.ASCII).match

    def fit(self, name: str) -> _Fit:
        """For a name that it occurs in."""
        if not self.text.startswith("@"):
            name = name.removeprefix("@")
        lower = name.lower()
        if lower.startswith(self.lower):
            if len(name) > len(self.text):
                return _Fit.PREFIX
            return _Fit.EXACT if name == self.text else _Fit.EXACT_BUT_FOR_CASE
        if self._spells_word_starts(name):
            return _Fit.WORD_STARTS
        return _Fit.SUBSTRING if self.lower in lower else _Fit.SCATTERED

    def _spells_word_starts(self, name: str) -> bool:
        wanted = self.lower.replace("_", "")
        reached = {0}
        for word in words_of(name):
            for done in tuple(reached):
                for count, (have, want) in enumerate(zip(word, wanted[done:], strict=False), 1):
                    if have != want:
                        break
                    reached.add(done + count)
        return len(wanted) in reached


def _may_have_member(item: Item, on_type: _Pattern | None, named: _Pattern) -> bool:
    owners = [each for each in item.symbols if Kind.STRUCT <= each.kind <= Kind.INTERFACE]
    if not owners or named.lower.encode(errors="replace") not in item.text.lower():
        return False
    if on_type is not None and on_type.text:
        return any(on_type.lower in each.name.lower() for each in owners)
    return len(named.text) >= _SHORTEST_MEMBER_QUERY


def _members(item: Item) -> Iterator[Symbol]:
    for owner in item.symbols:
        if Kind.STRUCT <= owner.kind <= Kind.INTERFACE:
            for member, _ in flattened(outline_of(owner).children):
                # An anonymous member is outlined by its keyword.
                if member.name not in ("struct", "union", "bitstruct"):
                    flags = member.flags & (Flag.DEPRECATED | Flag.METHOD)
                    yield Symbol(item, member.kind, member.name, member.name_start, flags, parent=owner)


def workspace_symbols(files: Iterable[SourceFile], query: str, limit: int = MOST_RESULTS) -> Job[list[Match]]:
    """The best matches first. `io::print` narrows by module and `List.push` by receiver.

    An empty query lists the user's own declarations.
    """
    path, _, rest = "".join(query[:_LONGEST_QUERY].split()).rpartition("::")
    receiver, dot, name = rest.rpartition(".")
    in_module, on_type, named = _Pattern(path), _Pattern(receiver), _Pattern(name)
    ranked: list[tuple[int, bool, int, str, str, int, Symbol]] = []
    seen = 0
    for file in list(files):
        if file.is_library and not (path or rest):
            continue
        for item in file.items[:]:
            seen += 1
            if not seen % _ITEMS_PER_PAUSE:
                if len(ranked) > 4 * limit:
                    ranked = heapq.nsmallest(limit, ranked)
                yield
            symbols = item.symbols
            if _may_have_member(item, on_type if dot else None, named):
                symbols = [*symbols, *_members(item)]
                yield
            for symbol in symbols:
                owner = symbol.parent.name if symbol.parent else symbol.receiver
                if symbol.kind is not Kind.MODULE and symbol.kind <= Kind.INCLUDE:
                    continue
                label = f"{owner}.{symbol.name}" if owner else symbol.name
                if not named.occurs_in(symbol.name):
                    if dot or not owner or symbol.parent or not named.occurs_in(label):
                        continue
                    rank = _Fit.SCATTERED + named.fit(label)
                else:
                    rank = named.fit(symbol.name.rpartition("::")[2] if symbol.kind is Kind.MODULE else symbol.name)
                if dot:
                    if not owner or not on_type.occurs_in(owner):
                        continue
                    rank += on_type.fit(owner)
                if path:
                    if not in_module.occurs_in(symbol.module):
                        continue
                    if symbol.kind is not Kind.MODULE:
                        # Editors filter the reply again, by its names alone.
                        label = f"{symbol.module}::{label}"
                    rank += 0 if f"::{symbol.module}".endswith(f"::{path}") else _Fit.SUBSTRING
                if file.is_library and rank >= _Fit.SUBSTRING:
                    rank += _BEHIND_OWN
                length = len(label) if name else 0
                # Among equal matches, declarations come before members.
                length += _LONGEST_QUERY if symbol.parent else 0
                ranked.append((rank, file.is_library, length, label, file.path, item.start + symbol.start, symbol))
    return [Match(entry[3], entry[-1]) for entry in heapq.nsmallest(limit, ranked)]
