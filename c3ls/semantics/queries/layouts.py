"""Sizes, alignments and offsets for the platform. None stands for what cannot be told."""

from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.model.signatures import Layout
from c3ls.semantics.model.types import UNKNOWN, Array, Bindings, Builtin, Named, Optional, Shape, Type, Vector
from c3ls.semantics.model.values import GUESS
from c3ls.semantics.queries.attributes import attribute_argument, has_attribute
from c3ls.semantics.queries.declarations import backing_type, certain_members, value_of
from c3ls.syntax.differences import Difference

_ONE_POINTER: Final = (Shape.POINTER, Shape.FUNCTION, Shape.TYPEID, Shape.FAULT, Shape.FAULT_TYPE)
_TWO_POINTERS: Final = (Shape.SLICE, Shape.ANY, Shape.INTERFACE)
# Where every number is aligned to its size.
_NATURALLY_ALIGNED: Final = ("x64", "aarch64", "riscv64")
# A larger vector is aligned to its size on these, to 16 on aarch64, and elsewhere as the processor has it.
_LARGEST_CERTAIN_VECTOR: Final = 16
_ALIGNS_ANY_VECTOR: Final = ("x64", "riscv32", "riscv64", "wasm32", "wasm64")


def layout_of(db: Database, type_: Type) -> Layout | None:
    pointer = db.target.pointer_bits // 8
    if type_.shape in _ONE_POINTER:
        return _number(db, pointer)
    if type_.shape in _TWO_POINTERS:
        return Layout(2 * pointer, pointer) if _number(db, pointer) else None
    if isinstance(type_, Named):
        return db.layouts.get(type_.symbol, type_.bindings, _of_declaration)
    if isinstance(type_, Builtin):
        return Layout(1, 1) if type_.shape in (Shape.BOOL, Shape.VOID) else _number(db, type_.bits // 8)
    if isinstance(type_, Optional):
        return layout_of(db, type_.inner)
    if not isinstance(type_, Array | Vector) or (element := layout_of(db, type_.inner)) is None:
        return None
    if type_.length is None:
        return Layout(0, element.alignment) if type_.is_inferred else None
    size = element.size * type_.length
    if isinstance(type_, Array) or (not type_.is_simd and db.has(Difference.VECTORS_ALIGN_AS_ARRAYS)):
        return Layout(size, element.alignment)
    whole = 1 << (size - 1).bit_length()
    if not type_.is_simd and db.has(Difference.VECTORS_ALIGN_AS_ARRAYS) is None:
        return None
    if whole <= _LARGEST_CERTAIN_VECTOR or db.target.architecture in _ALIGNS_ANY_VECTOR:
        return Layout(whole, whole)
    return Layout(whole, _LARGEST_CERTAIN_VECTOR) if db.target.architecture == "aarch64" else None


def _number(db: Database, size: int) -> Layout | None:
    architecture = db.target.architecture
    is_natural = architecture in _NATURALLY_ALIGNED or size <= min(db.target.pointer_bits // 8, 4) * (
        architecture != "avr"
    )
    if size == 8 and architecture in ("wasm32", "wasm64", "riscv32"):
        is_natural = True
    return Layout(size, size) if size == 1 or (size and is_natural) else None


def _aligned(offset: int, alignment: int) -> int:
    return -(-offset // alignment) * alignment


def _requested_alignment(db: Database, symbol: Symbol, bindings: Bindings) -> int | None:
    """0 without an `@align`."""
    requested = attribute_argument(db, symbol, "@align", bindings)
    if requested is None:
        return 0
    return requested.integer if requested.integer is not None and requested.integer > 0 else None


def _of_declaration(db: Database, symbol: Symbol, bindings: Bindings) -> Layout | None:
    named, requested = Named(symbol, bindings), _requested_alignment(db, symbol, bindings)
    if symbol.kind in (Kind.STRUCT, Kind.UNION):
        return _of_record(db, named, requested)
    backing = layout_of(db, backing_type(db, named))
    return None if backing is None or requested is None else Layout(backing.size, requested or backing.alignment)


def _of_record(db: Database, record: Named, requested: int | None) -> Layout | None:
    fields, is_packed = certain_members(db, record, Kind.FIELD), has_attribute(db, record.symbol, "@packed")
    values = [value_of(db, each, record.bindings) for each in fields or ()]
    # Each field is asked for, so that a struct that holds itself is seen whatever else is unknown.
    layouts = [layout_of(db, UNKNOWN if each.flags & GUESS else each.type) for each in values]
    if not fields or requested is None or is_packed is None:
        return None
    is_union = record.shape is Shape.UNION
    offsets, end, used, alignment = {}, 0, 0, max(requested, 1)
    for field, layout in zip(fields, layouts, strict=True):
        own = _requested_alignment(db, field, record.bindings)
        if layout is None or own is None:
            return None
        if isinstance(db.declaration_of(field), ast.TypeDefinition):
            own = layout.alignment  # an inner struct always counts as aligned by its own declaration
        if is_union:
            offsets[field.start] = 0
            end = used = max(end, layout.size)
            alignment = alignment if is_packed else max(alignment, own, layout.alignment)
        else:
            step = own or (1 if is_packed else layout.alignment)
            offsets[field.start] = _aligned(end, step)
            end, used, alignment = offsets[field.start] + layout.size, used + layout.size, max(alignment, step)
    size = _aligned(end, alignment)
    return Layout(size, alignment, offsets, size - used)


def offset_of(db: Database, field: Symbol, bindings: Bindings = ()) -> int | None:
    """From the start of the nearest type that has a name, through anonymous members."""
    owner = field.parent
    layout = layout_of(db, Named(owner, bindings)) if owner is not None else None
    if owner is None or layout is None:
        return None
    offset = 0 if owner.kind is Kind.BITSTRUCT else (layout.offsets or {}).get(field.start)
    outer = 0 if owner.name else offset_of(db, owner, bindings)
    return None if offset is None or outer is None else outer + offset


def bits_of(db: Database, field: Symbol, bindings: Bindings = ()) -> tuple[int, int] | None:
    """The first and the last bit of a bitstruct's field."""
    node = db.declaration_of(field)
    if not isinstance(node, ast.Variable) or field.parent is None or field.parent.kind is not Kind.BITSTRUCT:
        return None
    if node.bits is None:
        fields = certain_members(db, Named(field.parent, bindings), Kind.FIELD) or []
        return (fields.index(field), fields.index(field)) if field in fields else None
    first = db.evaluator.evaluate(db, field, bindings, node.bits[0], UNKNOWN).integer
    last = first if node.bits[1] is None else db.evaluator.evaluate(db, field, bindings, node.bits[1], UNKNOWN).integer
    return None if first is None or last is None else (first, last)
