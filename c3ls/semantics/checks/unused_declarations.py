"""Declarations that nothing uses, and that nothing outside the program can reach."""

import re
from collections.abc import Mapping
from typing import Final

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.hints import is_kept
from c3ls.semantics.model.outcome import Outcome
from c3ls.semantics.program import Program
from c3ls.text.codes import Code, Severity
from c3ls.text.problem import Problem, Tag

_WORD: Final = re.compile(rb"[A-Za-z_]\w*")
_KINDS: Final = TYPE_KINDS | {Kind.FUNCTION, Kind.GLOBAL, Kind.CONSTANT}
_KEPT_BY_FLAGS: Final = Flag.METHOD | Flag.TEST | Flag.WEAK | Flag.CUSTOM | Flag.CONDITIONAL | Flag.DAMAGED


class _Words:
    """Which of the project's own files spell each word."""

    def __init__(self) -> None:
        self.files: dict[bytes, dict[str, None]] = {}  # their paths, as ordered sets
        self._texts: dict[str, bytes] = {}
        self._followed: tuple[list[str], list[bytes]] = [], []

    def follow(self, program: Program) -> Job[None]:
        """A word that an edit took away stays listed, which costs only a search."""
        own = [each for each in program.files.values() if not each.is_library]
        current = [each.path for each in own], [each.text for each in own]
        if current == self._followed:
            return
        for path, text in zip(*current, strict=True):
            if self._texts.get(path) is not text:
                for word in set(_WORD.findall(text)):
                    self.files.setdefault(word, {})[path] = None
                self._texts[path] = text
                yield
        self._followed = current


def unused_declarations(program: Program, file: SourceFile, outcomes: Mapping[Item, Outcome]) -> Job[list[Problem]]:
    """In file offsets. A name counts as used if any other text spells it, so that `$eval` and other platforms count."""
    if file.is_library or file.is_interface or not program.is_complete:
        return []
    candidates = [
        each for each in file.declarations() if _is_candidate(program, each) and not outcomes[each.item].is_inactive
    ]
    yield from _find_mentions(program, file, [each for each in candidates if each not in program.mentions])
    unused = [each for each in candidates if each in program.mentions and program.mentions[each] is None]
    return [
        Problem(Code.UNUSED_DECLARATION, f"'{each.name}' is never used", *each.span, Severity.HINT, Tag.UNNECESSARY)
        for each in unused
        if _may_go(program, each)
    ]


def _is_candidate(program: Program, symbol: Symbol) -> bool:
    if symbol.kind not in _KINDS or (symbol.flags | symbol.section.flags) & _KEPT_BY_FLAGS:
        return False
    is_enclosed = program.is_executable or symbol.visibility != Flag.PUBLIC
    return is_enclosed and symbol.name != "main" and not symbol.name.startswith("_")


def _may_go(program: Program, symbol: Symbol) -> bool:
    db, module = program.db, symbol.section.declaration
    nodes = [db.declaration_of(each) for each in (symbol, module) if each is not None]
    if any(each is None or is_kept(each) for each in nodes) or len(symbol.item.declarations) > 1:
        return False
    return not (isinstance(nodes[0], ast.Function | ast.Variable) and nodes[0].is_extern)


def _find_mentions(program: Program, home: SourceFile, symbols: list[Symbol]) -> Job[None]:
    revision, words, is_followed = program.revision, program.attached(_Words), False
    for index, symbol in enumerate(symbols):
        name = symbol.name.encode()
        item = _mentioning(home, symbol, name)
        if item is None and not is_followed:
            yield from words.follow(program)
            is_followed = True
        if program.revision != revision:
            return
        for path in words.files.get(name, ()) if item is None else ():
            file = program.files.get(path)
            if file is not None and file is not home and (item := _mentioning(file, symbol, name)) is not None:
                break
        program.mentions[symbol] = item
        if index % 64 == 63:
            yield


def _mentioning(file: SourceFile, symbol: Symbol, name: bytes) -> Item | None:
    text, at = file.text, -1
    while (at := text.find(name, at + 1)) >= 0:
        word = _WORD.match(text, at)
        is_inside_word = at and (text[at - 1 : at].isalnum() or text[at - 1 : at] == b"_")
        if word and word[0] == name and not is_inside_word and (item := file.item_at(at)) is not symbol.item:
            return item
    return None
