"""Reading a written type."""

from tree_sitter import Node

from c3ls.semantics import declared
from c3ls.semantics.analysis import Site
from c3ls.semantics.checks import typing
from c3ls.semantics.frame import Frame, Trust, Value, expression, type_value
from c3ls.semantics.lookup import lookup
from c3ls.semantics.names import generic_arguments, resolve
from c3ls.semantics.properties import builtin_type
from c3ls.semantics.types import (
    CHAR,
    TYPE_EXPRESSION,
    TYPEID,
    UNKNOWN,
    Array,
    Constant,
    Pointer,
    Slice,
    Type,
    Vector,
    optional,
)
from c3ls.syntax.keywords import type_keywords


@expression("type")
def _type(frame: Frame, node: Node, expected: Type) -> Value:
    base, *suffixes = node.named_children
    arguments = None
    if suffixes and suffixes[0].type == "generic_arguments":
        arguments = generic_arguments(frame, suffixes.pop(0))
    type_ = _base(frame, base, arguments, expected)
    for suffix in suffixes:
        form = suffix.type
        if form == "type_suffix":
            type_ = _with_suffix(frame, type_, suffix)
        elif form == "optional_marker":
            type_ = optional(type_)
    return type_value(type_)


def _base(frame: Frame, base: Node, arguments: list[Constant] | None, expected: Type) -> Type:
    form = base.type
    if form == "base_type_name":
        return builtin_type(frame.world, frame.text(base))
    if form == "ct_type_expr":
        return _computed(frame, frame.text(base.child_by_field_name("form")), base.child_by_field_name("value"))
    name = base.child_by_field_name("name") or base
    if frame.version.minor == 6 and frame.text(name) == "String" and declared.string_type(frame.world) == Slice(CHAR):
        return Slice(CHAR)  # 0.6.0 had it built in
    return resolve(frame, name, expected, base.children_by_field_name("path"), arguments, Site.TYPE).as_type


def _with_suffix(frame: Frame, inner: Type, suffix: Node) -> Type:
    start = suffix.start_byte
    if frame.chars.startswith("*", start):
        return Pointer(inner)
    written = suffix.child_by_field_name("length")
    is_vector = frame.chars.startswith("[<", start)
    length = frame.constant(written)
    if frame.analysis is not None:
        typing.check_sequence(frame, suffix, inner, written, length, is_vector=is_vector)
    if written is None:
        return Slice(inner)
    known = length.constant if isinstance(length.constant, int) else None
    return Vector(inner, known) if is_vector else Array(inner, known)


def _computed(frame: Frame, form: str, argument: Node | None) -> Type:
    if form.lower() == "$typeof":
        # The operand is not evaluated, so it may do what evaluated code may not.
        trust = frame.lower_trust(Trust.DORMANT)
        type_ = frame.expr(argument).type
        frame.trust = trust
        return TYPEID if type_ is TYPE_EXPRESSION else type_
    value = frame.constant(argument)
    if form == "$vatype":
        return frame.vararg(value).as_type
    if not isinstance(value.constant, str):
        return value.as_type
    if value.constant in type_keywords(frame.version):
        return builtin_type(frame.world, value.constant)
    frame.note_probed(value.constant)
    path, _, name = value.constant.rpartition("::")
    found = lookup(frame.world, frame.section, name, path)
    return declared.value_of(frame.world, found.symbol).as_type if found else UNKNOWN
