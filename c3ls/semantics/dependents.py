"""What a changed declaration can reach: the one rule for analyses in memory and for records on disk.

A result can depend on a declaration only through a chain of items that each spell the next one's name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.symbols import SymbolTable

# Past this many rounds of "what depends on that", forgetting everything is cheaper.
_ROUNDS: Final = 8
_SECTION_KINDS: Final = (Kind.MODULE, Kind.MODULE_ALIAS, Kind.INCLUDE)
_UNNAMED_KINDS: Final = (Kind.MODULE, Kind.IMPORT, Kind.INCLUDE)
# Operators and interface methods are used without their own name, and a custom attribute may stand for either.
_USED_BY_RECEIVER: Final = Flag.OPERATOR | Flag.DYNAMIC | Flag.CUSTOM
_ALIAS_DEPTH: Final = 8

# Gives the items that spell one of these words.
Search = Callable[[set[bytes]], Job[list[Item]]]


class Reach:
    def __init__(self) -> None:
        self.words: set[bytes] = set()  # the names whose meaning may have changed
        self.users: set[Item] = set()  # the items whose analyses may differ
        self.declarers: set[Item] = set()  # of those, the ones whose own declarations may differ too


def reach_of(program: SymbolTable, words: set[bytes], generic_modules: set[str], search: Search) -> Job[Reach | None]:
    """From the `exported_words` and the `generic_modules_of` the changed items. None stands for everything."""
    reach, generic_modules = Reach(), set(generic_modules)
    for _ in range(_ROUNDS):
        words = words - reach.words
        if not words:
            # An instance is checked with all its methods, whether or not its user names them.
            if instantiated := _generic_words(program, generic_modules) - reach.words:
                reach.users.update((yield from search(instantiated)))
            return reach
        reach.words |= words
        users = yield from search(words)
        reach.users.update(users)
        declarers = []
        for count, item in enumerate(users):
            if item not in reach.declarers and _declares_with(item, words):
                declarers.append(item)
            if count % 100 == 99:
                yield
        if any(shapes_section(item) for item in declarers):
            return None
        reach.declarers.update(declarers)
        generic_modules |= generic_modules_of(program, declarers)
        words = exported_words(program, declarers)
    return None


def _declares_with(item: Item, words: set[bytes]) -> bool:
    # A module's own name may be any word, and only its attributes and contracts use declarations.
    if not item.declarations and b"@" not in item.text and b"$" not in item.text:
        return False
    return item.mentions(words, in_body=False)


def shapes_section(item: Item) -> bool:
    return any(symbol.kind in _SECTION_KINDS for symbol in item.symbols)


def has_members(item: Item) -> bool:
    """Code that is not sure of a type asks whether any has a member of some name."""
    return any(Kind.STRUCT <= symbol.kind <= Kind.TYPEDEF for symbol in item.symbols)


def is_implied(item: Item) -> bool:
    """Whether code may use it with no name spelt, as a string literal does `String`."""
    return has_members(item) and item.sections[-1].module.startswith("std::core")


def exported_words(program: SymbolTable, items: Iterable[Item]) -> set[bytes]:
    names: list[str] = []
    for item in items:
        names += item.unread
        for symbol in item.symbols:
            if symbol.kind not in _UNNAMED_KINDS:
                names.append(symbol.name)
            if symbol.flags & Flag.METHOD and symbol.flags & _USED_BY_RECEIVER:
                names += _receiver_names(program, symbol)
    return {name.lstrip("@").encode() for name in names if name}


def _receiver_names(program: SymbolTable, method: Symbol) -> list[str]:
    names = [method.target]
    for name in names:
        if len(names) < _ALIAS_DEPTH:
            names.extend([each.target for each in program.declarations.get(name, []) if each.kind is Kind.TYPE_ALIAS])
    return names


def generic_modules_of(program: SymbolTable, items: Iterable[Item]) -> set[str]:
    modules = set()
    for item in items:
        for symbol in item.declarations:
            # A method takes the parameters of its receiver.
            for each in [symbol, *program.declarations.get(symbol.receiver, [])]:
                if each.generics or each.section.generics:
                    modules.add(each.module)
    return modules


def _generic_words(program: SymbolTable, modules: set[str]) -> set[bytes]:
    return {
        symbol.name.lstrip("@").encode()
        for module in modules
        for section in program.modules.get(module, [])
        for symbol in section.declarations
        if (symbol.generics or section.generics) and not symbol.flags & Flag.METHOD
    }
