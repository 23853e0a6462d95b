"""Braced lists, whose meaning comes from the type that their place expects."""

import re

from tree_sitter import Node

from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.analysis import Role, Site
from c3ls.semantics.checks import naming, typing
from c3ls.semantics.conversions import Shape
from c3ls.semantics.frame import NOTHING, Frame, Value, expression
from c3ls.semantics.members import flattened, layers, own_member
from c3ls.semantics.types import (
    UNKNOWN,
    Array,
    Named,
    Optional,
    Slice,
    Type,
    Unknown,
    Vector,
    is_kind,
    optional,
    unwrap,
)
from c3ls.syntax.nodes import parts

# Tables of plain numbers run to megabytes, and hold nothing to resolve.
_LARGE_BYTES = 16_000
_COMMENT_STRING_OR_NAME = re.compile(r'//.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"|((?<!\w)(?<!\d\.)[A-Za-z_$#@]\w*)')
_NOT_POSITIONAL = re.compile(r"[\[/$]|\.\.\.")
_SPLATS = ("$vasplat",)
_SCALARS = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.POINTER, Shape.ENUM)


def is_splat(frame: Frame, node: Node) -> bool:
    return node.type == "splat" or frame.chars.startswith(_SPLATS, node.start_byte)


@expression("typed_initializer_list")
def _typed_list(frame: Frame, node: Node, expected: Type) -> Value:
    type_ = frame.type(node.child_by_field_name("type"))
    value = frame.expr(node.child_by_field_name("value"), type_)
    return Value(type_) if isinstance(value.type, Unknown) else value


@expression("initializer_list")
def _list(frame: Frame, node: Node, expected: Type) -> Value:
    type_ = unwrap(expected)
    flat = flattened(frame.world, type_)
    if node.end_byte - node.start_byte > _LARGE_BYTES and not isinstance(flat, Named):
        return _table(frame, node, type_, flat.inner if isinstance(flat, Array | Slice) else UNKNOWN)
    elements = parts(node)
    is_positional = not any(each.type == "designator" or is_splat(frame, each) for each in elements)
    result = _with_count(type_, len(elements) if is_positional else None)
    if frame.analysis is None:
        return Value(result)
    slots = _field_types(frame, flat) if is_kind(flat, Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT) else None
    uniform = flat.inner if isinstance(flat, Array | Vector | Slice) else UNKNOWN
    is_optional, is_aligned = False, True
    for position, element in enumerate(elements):
        is_aligned = is_aligned and not is_splat(frame, element)
        if element.type == "designator":
            wanted, written = _designated(frame, element, type_), element.child_by_field_name("value")
        elif is_aligned or slots is None:
            wanted, written = slots[position] if slots and position < len(slots) else uniform, element
        else:
            wanted, written = UNKNOWN, element
        value = frame.expr(written, wanted)
        is_optional |= isinstance(value.type, Optional)
        if not isinstance(flat, Vector):
            typing.check_flow(frame, written, value, wanted, passes_optional=True)
    if is_positional and elements:
        _check_count(frame, node, flat, len(elements), slots)
    return Value(optional(result) if is_optional else result) if not isinstance(result, Unknown) else NOTHING


def _table(frame: Frame, node: Node, type_: Type, element_type: Type) -> Value:
    """Reads only the elements that hold a name."""
    start, end = node.byte_range
    done = start if frame.analysis is not None else end
    while (found := _COMMENT_STRING_OR_NAME.search(frame.chars, done, end)) is not None:
        done = found.end()
        if found[1] and (element := node.first_named_child_for_byte(found.start())) is not None:
            done = max(done, element.end_byte)
            if element.type == "designator":
                frame.expr(element.child_by_field_name("value"), _designated(frame, element, type_))
            else:
                frame.expr(element, element_type)
    is_countable = not _NOT_POSITIONAL.search(frame.chars, start, end)
    return Value(
        _with_count(type_, node.named_child_count + frame.item.parsed.omitted_values(node) if is_countable else None)
    )


def _with_count(type_: Type, count: int | None) -> Type:
    if isinstance(type_, Array | Vector) and type_.length is None and count:
        return type(type_)(type_.inner, count)
    return type_


def _field_types(frame: Frame, record: Type) -> list[Type]:
    if not isinstance(record, Named):
        return []
    fields = declared.active_fields(frame.world, record)
    frame.guesses += any(each.flags & Flag.CONDITIONAL for each in fields)
    types = []
    for field in fields[:1] if record.symbol.kind is Kind.UNION else fields:
        type_ = declared.value_of(frame.world, field, record.bindings).type
        # The fields of an anonymous member are listed in its place.
        types += [type_] if field.name else _field_types(frame, type_)
        frame.guesses += not field.name
    return types


def _check_count(frame: Frame, node: Node, flat: Type, count: int, slots: list[Type] | None) -> None:
    wanted = flat.length if isinstance(flat, Array) else None
    if isinstance(flat, Named) and slots and not flat.symbol.item.parsed.errors:
        wanted = len(slots)
        # A last member with no length takes no value.
        wanted = None if isinstance(slots[-1], Array) and slots[-1].length is None else wanted
    if wanted is not None and wanted != count and not (count < wanted and is_kind(flat, Kind.BITSTRUCT)):
        frame.report_type("initializer-count", f"'{flat}' takes {wanted} values, but {count} given", node)
    elif typing.has_only_shapes(frame, flat, _SCALARS):
        frame.report_type("type-mismatch", f"'{flat}' cannot be initialized with a list", node)


def _designated(frame: Frame, designator: Node, type_: Type) -> Type:
    for step in designator.children_by_field_name("path"):
        flat = flattened(frame.world, type_)
        field = step.child_by_field_name("field")
        if field is None or frame.text(field)[:1] in "$#":
            for bound in ("index", "end"):
                frame.expr(step.child_by_field_name(bound))
            type_ = flat.inner if field is None and isinstance(flat, Array | Vector | Slice) else UNKNOWN
        elif isinstance(flat, Vector):
            type_ = UNKNOWN
        else:
            type_ = _field(frame, field, type_)
    return type_


def _field(frame: Frame, field: Node, owner: Type) -> Type:
    for layer in layers(frame.world, flattened(frame.world, owner)):
        member = own_member(frame.world, layer, frame.text(field))
        if member is not None and member.symbol.kind is Kind.FIELD:
            type_ = declared.value_of(frame.world, member.symbol, member.bindings).type
            frame.record(field, member.symbol, type_, Role.WRITE, member.bindings, member.variants)
            naming.check_member_use(frame, field, member)
            return type_
    frame.record_unresolved(field, Site.DESIGNATOR, owner=owner)
    if not any(isinstance(flattened(frame.world, each), Unknown) for each in layers(frame.world, owner)):
        naming.unknown_member(frame, field, owner, Site.DESIGNATOR)
    return UNKNOWN
