"""The functions that an editor can offer to run."""

from enum import StrEnum
from typing import NamedTuple

from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.syntax.nodes import attributes_of


class RunnableKind(StrEnum):
    MAIN = "main"
    TEST = "test"
    BENCHMARK = "benchmark"


class Runnable(NamedTuple):
    kind: RunnableKind
    name: str
    module: str
    span: tuple[int, int]  # of the name


def runnables(file: SourceFile) -> Job[list[Runnable]]:
    """`@test` or `@benchmark` on a `module` line counts for every function of its section."""
    found = []
    for section in file.sections:
        by_default = _marked(section.declaration) if section.declaration else None
        for symbol in section.declarations:
            if symbol.kind is not Kind.FUNCTION or symbol.flags & Flag.METHOD or not _has_body(symbol):
                continue
            kind = _marked(symbol) or by_default or (RunnableKind.MAIN if symbol.name == "main" else None)
            if kind is not None:
                found.append(Runnable(kind, symbol.name, section.module, symbol.span))
                yield
    return found


def _marked(symbol: Symbol) -> RunnableKind | None:
    if not symbol.flags & Flag.TEST:
        return None
    if b"@benchmark" in symbol.item.text and (node := symbol.node()) is not None:
        names = {symbol.item.parsed.text_of(attribute) for attribute in attributes_of(node)}
        if "@benchmark" in names:
            return RunnableKind.BENCHMARK
    return RunnableKind.TEST


def _has_body(symbol: Symbol) -> bool:
    return b"{" in symbol.item.text or b"=>" in symbol.item.text
