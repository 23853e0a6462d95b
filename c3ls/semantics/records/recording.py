"""Makes an item's record from its analysis."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.types import UNKNOWN, Named, Type, is_known, types_within
from c3ls.semantics.pausing import prepare
from c3ls.semantics.program import Program
from c3ls.semantics.records import item_record as fields
from c3ls.semantics.records.item_record import ROLE_BITS, ItemRecord
from c3ls.semantics.records.keys import module_key
from c3ls.semantics.records.ledger import Ledger, current_ledger

# By their number in a record.
ROLES: Final = (Role.DECLARATION, Role.READ, Role.WRITE)
_NAME_PROPERTIES: Final = (b"description", b"name", b"nameof", b"qname", b"qnameof", b"typeid")


def record_of(program: Program, item: Item) -> Job[ItemRecord]:
    """The stored one, or else a new one, which is then stored."""
    record = (yield from current_ledger(program)).get(item)
    if record is None:
        was_kept = item in program.analyses
        yield from prepare(program, item)
        ledger = yield from current_ledger(program)
        record = recorded(ledger, item, analyze(program, item))
        ledger.put(item, record)
        if not was_kept:
            program.forget_analysis(item)
        yield
    return record


def recorded(ledger: Ledger, item: Item, analysis: Analysis) -> ItemRecord:
    """Without the findings."""
    keys: list[int] = []
    places: list[int] = []
    flags = 0
    for start, reference in analysis.references.items():
        symbol = reference.symbol
        if symbol.item is item and symbol.kind in (Kind.LOCAL, Kind.LABEL, Kind.PARAMETER):
            continue
        keys.append(ledger.symbol_key(symbol))
        places.append(start << ROLE_BITS | _number_of(reference.role))
        for variant in reference.variants:
            flags |= fields.HAS_VARIANTS
            keys.append(ledger.symbol_key(variant))
            places.append(start << ROLE_BITS | fields.VARIANT)
    for segment in analysis.modules:
        keys.append(module_key(segment.module))
        places.append(segment.start << ROLE_BITS | _number_of(segment.role))
    gifts = {
        (ledger.symbol_key(given), ledger.symbol_key(template))
        for type_, template in types_given(analysis)
        for given in types_within(type_)
    }
    flags |= fields.IS_INACTIVE if analysis.is_inactive else 0
    flags |= fields.HAS_UNKNOWN_NAMES if analysis.has_unknown_names else 0
    flags |= fields.HAS_FINDINGS if analysis.has_findings else 0
    flags |= fields.HAS_SYNTAX_ERRORS if _has_syntax_errors(item) else 0
    sought = {item.text[each.start : each.end].decode("latin-1") for each in analysis.unresolved}
    return ItemRecord(
        (
            flags,
            _packed("Q", keys),
            _packed("I", places),
            _packed("Q", [key for pair in gifts for key in pair]),
            tuple(analysis.used_modules),
            tuple({name.lstrip("@") for name in sought | analysis.probed_names}),
            tuple(analysis.inactive),
            None,
            (),
            tuple({ledger.symbol_key(each) for each in _laid_out(item, analysis) if not each.file.is_library}),
        )
    )


def _laid_out(item: Item, analysis: Analysis) -> set[Symbol]:
    """Also the types whose size or ordinals it asks for, and those that it hands to C."""
    found = set(analysis.laid_out)
    for each in analysis.properties:
        if isinstance(each.owner, Named) and item.text[each.start : each.end] not in _NAME_PROPERTIES:
            found.add(each.owner.symbol)
    for call in analysis.calls:
        callee = call.callee
        if callee is not None and callee.item.text.find(b"extern", 0, callee.start) >= 0:
            for argument in call.arguments:
                found.update(types_within(argument.value.plain))
    return found


def _number_of(role: Role) -> int:
    return fields.READ if role is Role.READ else fields.WRITE if role is Role.WRITE else fields.DECLARATION


def _packed(form: str, numbers: list[int]) -> bytes:
    return array(form, numbers).tobytes() if numbers else b""


def _has_syntax_errors(item: Item) -> bool:
    """Spares the parse of an item that is known to be sound."""
    return (item.syntax_problems is None or bool(item.syntax_problems)) and bool(item.parsed.errors)


def types_given(analysis: Analysis) -> Iterator[tuple[Type, Symbol]]:
    """Each type that a generic is bound to, or that an untyped parameter of a macro may get, with that template."""
    for reference in analysis.references.values():
        for _, value in reference.bindings:
            if isinstance(value, Type):
                yield value, reference.symbol
    results: dict[int, Type] | None = None
    for call in analysis.calls:
        callee = call.callee
        if callee is None or callee.kind is not Kind.MACRO:
            continue
        for argument in call.arguments:
            if argument.parameter is not None and is_known(argument.parameter.type):
                continue
            if results is None:
                results = {each.start: each.result for each in analysis.calls}
            types = []
            for at in range(argument.start, argument.end):
                if (named := analysis.references.get(at)) is not None:
                    types.append(named.type)
                elif at in results:
                    types.append(results[at])
            for type_ in types or [UNKNOWN]:
                yield type_, callee
