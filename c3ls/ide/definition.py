"""Go to definition."""

from typing import NamedTuple

from c3ls.index.source import SourceFile, Symbol
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program


class Jump(NamedTuple):
    origin: tuple[int, int]
    targets: list[Symbol]  # the active variant first


def definition(program: Program, file: SourceFile, offset: int) -> Jump | None:
    item = file.item_at(offset)
    analysis = analyze(program, item)
    if (reference := analysis.reference_at(offset - item.start)) is not None:
        return Jump((item.start + reference.start, item.start + reference.end), [reference.symbol, *reference.variants])
    if (module := analysis.module_at(offset - item.start)) is not None:
        declared = [section.declaration for section in program.modules.get(module.module, ()) if section.declaration]
        declared.sort(key=lambda symbol: symbol.span)
        first_in_each_file = {symbol.path: symbol for symbol in reversed(declared)}
        targets = [first_in_each_file[path] for path in sorted(first_in_each_file)]
        return Jump((item.start + module.start, item.start + module.end), targets) if targets else None
    return None
