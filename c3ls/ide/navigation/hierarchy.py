"""Who calls whom, and which types build on which."""

from collections.abc import Sequence
from typing import NamedTuple

from c3ls.ide.common.relatives import implemented_by, supertypes
from c3ls.ide.navigation.references import uses_of
from c3ls.ide.navigation.search import items_spelling
from c3ls.index.source import Item, SourceFile, Symbol, listing_order
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import value_of
from c3ls.text.lines import Span


class Calls(NamedTuple):
    symbol: Symbol  # the caller of incoming calls, the callee of outgoing ones
    spans: list[Span]  # in the caller's file


def callable_at(program: Program, file: SourceFile, offset: int) -> Symbol | None:
    item = file.item_at(offset)
    reference = analyze(program, item).reference_at(offset - item.start)
    return None if reference is None else _callee(program, reference)


def _callee(program: Program, reference: Reference) -> Symbol | None:
    symbol: Symbol | None = reference.symbol
    if symbol is not None and symbol.kind is Kind.ALIAS:
        symbol = value_of(program.db, symbol).symbol
    return symbol if symbol is not None and symbol.kind in CALLABLE_KINDS else None


def type_at(program: Program, file: SourceFile, offset: int) -> Symbol | None:
    item = file.item_at(offset)
    reference = analyze(program, item).reference_at(offset - item.start)
    is_type = reference is not None and reference.symbol.kind in TYPE_KINDS
    return reference.type.symbol if reference and is_type and isinstance(reference.type, Named) else None


def declared_near(program: Program, file: SourceFile, offset: int, name: str) -> Symbol | None:
    """Finds a symbol again that the editor was shown, though edits may have moved it since."""
    item = file.item_at(offset)
    reference = analyze(program, item).references.get(offset - item.start)
    if reference is not None and reference.symbol.name == name:
        return reference.symbol
    namesakes = (each for each in file.declarations() if each.name == name)
    return min(namesakes, key=lambda each: abs(each.span[0] - offset), default=None)


def extent(symbol: Symbol) -> Span:
    """Of its whole declaration, in its file."""
    node, base, (start, end) = symbol.node(), symbol.item.start, symbol.span
    return (start, end) if node is None else (min(base + node.start_byte, start), max(base + node.end_byte, end))


def incoming_calls(programs: Sequence[Program], callee: Symbol) -> Job[list[Calls]]:
    """Taking its address counts, and so does a call through an alias or through an interface that it implements."""
    callers: dict[Symbol, list[Span]] = {}
    targets = [callee, *implemented_by(programs[0], callee)]
    for target in targets:
        for item, reference in (yield from uses_of(programs, target)):
            caller = _holder(item, reference.start)
            if caller is None or reference.role is Role.DECLARATION:
                continue
            if caller.kind is not Kind.ALIAS:
                callers.setdefault(caller, []).append((item.start + reference.start, item.start + reference.end))
            elif caller not in targets:
                targets.append(caller)
    ordered = sorted(callers, key=listing_order)
    return [Calls(caller, sorted(callers[caller])) for caller in ordered]


def outgoing_calls(program: Program, caller: Symbol) -> list[Calls]:
    item, callees = caller.item, dict[Symbol, list[Span]]()
    for start, reference in sorted(analyze(program, item).references.items()):
        callee = None if reference.role is Role.DECLARATION else _callee(program, reference)
        if callee is not None and _holder(item, start) == caller:
            callees.setdefault(callee, []).append((item.start + start, item.start + reference.end))
    return [Calls(*each) for each in callees.items()]


def _holder(item: Item, offset: int) -> Symbol | None:
    """The declaration whose text or doc comment holds the offset."""
    symbols = item.declarations
    if len(symbols) == 1:
        return symbols[0]
    return next((each for each in symbols if item.start + offset < extent(each)[1]), None)


def subtypes(programs: Sequence[Program], symbol: Symbol) -> Job[list[Symbol]]:
    """The types that list it, extend it or inline it, also under an alias."""
    found: set[Symbol] = set()
    for program in programs:
        names = [symbol.name]
        for name in names:
            names += {each.name for each in program.type_aliases.get(name, ())}.difference(names)
            for item in (yield from items_spelling(program.files.values(), name)):
                for each in item.symbols:
                    if Kind.STRUCT <= each.kind <= Kind.TYPEDEF:
                        if symbol in supertypes(program, each):
                            found.add(each)
                        yield
    return sorted(found, key=listing_order)
