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
# With more names than this, reading a file's words is faster than searching it for each.
_SEARCHED_NAMES: Final = 12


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
    revision, wanted = program.revision, list(symbols)
    for file in [home, *[each for each in program.files.values() if each is not home and not each.is_library]]:
        if not wanted or program.revision != revision:
            return
        words = set(_WORD.findall(file.text)) if len(wanted) > _SEARCHED_NAMES and file is not home else None
        left = []
        for index, symbol in enumerate(wanted):
            name = symbol.name.encode()
            item = _mentioning(file, symbol, name) if words is None or name in words else None
            if item is None:
                left.append(symbol)
            else:
                program.mentions[symbol] = item
            if index % 64 == 63:
                yield
        wanted = left
        yield
    if program.revision == revision:
        program.mentions.update(dict.fromkeys(wanted))


def _mentioning(file: SourceFile, symbol: Symbol, name: bytes) -> Item | None:
    text, at = file.text, -1
    while (at := text.find(name, at + 1)) >= 0:
        word = _WORD.match(text, at)
        is_inside_word = at and (text[at - 1 : at].isalnum() or text[at - 1 : at] == b"_")
        if word and word[0] == name and not is_inside_word and (item := file.item_at(at)) is not symbol.item:
            return item
    return None
