"""Sizes, offsets and bits in words. What cannot be told for the platform is left out."""

from dataclasses import replace

from c3ls.index.source import Symbol
from c3ls.index.summary import TYPE_KINDS, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import VOID, Bindings, Named, Type
from c3ls.semantics.model.values import GUESS
from c3ls.semantics.program import program_of
from c3ls.semantics.queries.declarations import certain_members, value_of
from c3ls.semantics.queries.layouts import bits_of, layout_of, offset_of


def layout_remark(db: Database, symbol: Symbol, bindings: Bindings) -> str:
    """Of a type or a field. Where c3c's command line decides, it is told for a build with no options."""
    if symbol.kind is not Kind.FIELD and symbol.kind not in TYPE_KINDS:
        return ""
    if remark := _remark(db, symbol, bindings):
        return remark
    target = db.target
    options = replace(target.options, memory_environment=target.options.memory_environment or 0)
    plain = program_of(db).database_for(replace(target, features=target.features or frozenset(), options=options))
    remark = _remark(plain, symbol, bindings)
    return remark and f"{remark} (in a default build)"


def _remark(db: Database, symbol: Symbol, bindings: Bindings) -> str:
    if symbol.kind is Kind.FIELD:
        return _field_layout(db, symbol, bindings)
    return _type_layout(db, value_of(db, symbol, bindings).as_type)


def _type_layout(db: Database, type_: Type) -> str:
    layout = layout_of(db, type_) if type_ != VOID else None
    if layout is None:
        return ""
    return f"size {layout.size}, align {layout.alignment}" + (f", padding {layout.padding}" if layout.padding else "")


def _field_layout(db: Database, field: Symbol, bindings: Bindings) -> str:
    if (bits := bits_of(db, field, bindings)) is not None:
        first, last = bits
        return f"bit {first}" if first == last else f"bits {first}..{last}, width {last - first + 1}"
    owner, offset, size = field.parent, offset_of(db, field, bindings), _size_of(db, field, bindings)
    if owner is None or owner.kind not in (Kind.STRUCT, Kind.UNION) or offset is None or size is None:
        return ""
    padding = _room_of(db, Named(owner, bindings), field) - size
    return f"offset {offset}, size {size}" + (f", then padding {padding}" if padding > 0 else "")


def _size_of(db: Database, field: Symbol, bindings: Bindings) -> int | None:
    value = value_of(db, field, bindings)
    layout = None if value.flags & GUESS else layout_of(db, value.type)
    return layout.size if layout else None


def _room_of(db: Database, owner: Named, field: Symbol) -> int:
    """The bytes from a struct's field to the next one, or to the struct's end."""
    layout, fields = layout_of(db, owner), certain_members(db, owner, Kind.FIELD) or []
    if owner.symbol.kind is not Kind.STRUCT or layout is None or not layout.offsets or field not in fields:
        return 0
    starts = [*(layout.offsets[each.start] for each in fields), layout.size]
    index = fields.index(field)
    return starts[index + 1] - starts[index]
