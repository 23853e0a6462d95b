"""Who uses a symbol or a module, from the records. An item that has none yet is analysed, so answers are whole."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import Final

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.words import items_with_word
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.model.types import UNKNOWN
from c3ls.semantics.program import Program
from c3ls.semantics.records.item_record import VARIANT, ItemRecord, as_bytes
from c3ls.semantics.records.keys import module_key
from c3ls.semantics.records.ledger import current_ledger
from c3ls.semantics.records.recording import ROLES, record_of

_ITEMS_PER_PAUSE: Final = 2000


def symbol_uses(
    program: Program, symbols: Collection[Symbol], is_worth: Callable[[Item], bool]
) -> Job[list[tuple[Item, Reference]]]:
    """Where a name means one of these namesakes, or has one as a variant, in the items that pass the test.

    Declarations count. The references have no types, and those to a variable or a parameter of the same item
    are left out.
    """
    ledger = yield from current_ledger(program)
    held = [each for each in symbols if program.files.get(each.path) is each.file]
    by_key = {as_bytes(ledger.symbol_key(each)): each for each in held}
    name = held[0].name if held else ""
    spelling, found = name.encode(), list[tuple[Item, Reference]]()
    # A use with variants stands for all that have the same candidates.
    models: dict[tuple[int, ...], Reference] = {}
    for item, record in (yield from _users(program, list(by_key), name, is_worth)):
        rows = {start: (symbol, role) for key, symbol in by_key.items() for start, role in record.uses(key)}
        candidates = record.candidates()
        for start in sorted(rows):
            if not item.text.startswith(spelling, start):
                continue
            symbol, role = rows[start]
            variants: tuple[Symbol, ...] = ()
            if start in candidates:
                keys = candidates[start]
                if keys not in models:
                    models[keys] = analyze(program, item).references[start]
                symbol, variants = models[keys].symbol, models[keys].variants
                role = next(role for at, role in record.uses(as_bytes(keys[0])) if at == start and role != VARIANT)
            found.append((item, Reference(start, start + len(spelling), symbol, ROLES[role], UNKNOWN, (), variants)))
        yield
    return found


def module_uses(program: Program, module: str) -> Job[list[tuple[Item, int, Role]]]:
    """The start in its item of each path segment that names the module."""
    key, segment = as_bytes(module_key(module)), module.rpartition("::")[2]
    users = yield from _users(program, [key], segment, lambda _: True)
    spelling = segment.encode()
    return [
        (item, start, ROLES[role])
        for item, record in users
        for start, role in record.uses(key)
        if item.text.startswith(spelling, start) and not _goes_on(item.text, start + len(spelling))
    ]


def _goes_on(text: bytes, end: int) -> bool:
    return text[end : end + 1].replace(b"_", b"a").isalnum()


def records_of(program: Program, files: Iterable[SourceFile]) -> Job[list[tuple[Item, ItemRecord]]]:
    """Of all their items. `record.used_keys()` can be compared with `ledger.symbol_key(symbol)`."""
    found = []
    for file in list(files):
        records = (yield from current_ledger(program)).of_file(file).records
        for item, record in zip(file.items, records, strict=True):
            found.append((item, record if record is not None else (yield from record_of(program, item))))
        yield
    return found


def symbol_of(program: Program, key: int) -> Job[Symbol | None]:
    """None for the key of a module."""
    ledger = yield from current_ledger(program)
    item = ledger.item_of(key)
    if item is None:
        return None
    for symbol in item.symbols:
        if ledger.symbol_key(symbol) == key:
            return symbol
    declared = [each.symbol for each in analyze(program, item).references.values() if each.role is Role.DECLARATION]
    return next((each for each in declared if ledger.symbol_key(each) == key), None)


def _users(
    program: Program, keys: list[bytes], name: str, is_worth: Callable[[Item], bool]
) -> Job[list[tuple[Item, ItemRecord]]]:
    found: list[tuple[Item, ItemRecord]] = []
    word, passed = name.lstrip("$#@").encode(), 0
    for file in list(program.files.values()) if keys else []:
        known = (yield from current_ledger(program)).of_file(file)
        if known.surely_lacks(keys):
            continue
        if not known.is_full:
            for item in list(items_with_word(file, word)):
                if known.records[known.index_of(item)] is None and is_worth(item):
                    yield from record_of(program, item)
            known = (yield from current_ledger(program)).of_file(file)
        if not known.is_blank:
            for index, record in enumerate(known.records):
                if record is not None and record.has_any(keys) and is_worth(file.items[index]):
                    found.append((file.items[index], record))
        passed += len(file.items) + len(file.text) // 100
        if passed > _ITEMS_PER_PAUSE:
            passed = 0
            yield
    return found
