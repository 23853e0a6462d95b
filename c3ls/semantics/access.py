"""What follows a dot or `::`, and what stands in brackets."""

from tree_sitter import Node

from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics import declared, properties
from c3ls.semantics.analysis import Property, Site
from c3ls.semantics.checks import naming, typing
from c3ls.semantics.frame import NOTHING, Frame, Value, expression, operator_of
from c3ls.semantics.macros import call_result
from c3ls.semantics.members import Member, dereferenced, find_member, flattened, layers, operators
from c3ls.semantics.types import (
    REFLECTION,
    TYPE_EXPRESSION,
    UNKNOWN,
    Array,
    Named,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_kind,
    optional,
    unwrap,
)


@expression("field_expr", "type_access_expr")
def _access(frame: Frame, node: Node, expected: Type) -> Value:
    before, field = node.child_by_field_name("argument"), node.child_by_field_name("field")
    owner = frame.expr(before)
    name = frame.text(field)
    if field is None or not name:
        return NOTHING
    if name[0] in "$#":
        if name != "$eval":
            frame.expr(field)
        return NOTHING
    if owner.type is TYPE_EXPRESSION:
        return _type_member(frame, field, owner.as_type, expected, after_colons=operator_of(node) == "::")
    if name == "len" and frame.text(before) == "$vaarg":
        return Value(properties.size_type(frame.world), None if frame.varargs is None else len(frame.varargs))
    value = _value_member(frame, field, owner, name, expected)
    if isinstance(owner.type, Optional) and not isinstance(value.type, Unknown):
        return Value(optional(value.type), None, value.symbol, value.bindings, owner)
    return value


def _value_member(frame: Frame, field: Node, owner: Value, name: str, expected: Type) -> Value:
    world, type_ = frame.world, dereferenced(owner.type)
    if type_ == REFLECTION:
        # Which properties it has depends on what it reflects, so none is certain and none is missing.
        frame.guesses += 1
        if (found := properties.value_property(world, owner, type_, name)) is not None:
            return _property(frame, field, type_, found)
    if isinstance(type_, Unknown) or type_ == REFLECTION:
        frame.record_unresolved(field, Site.MEMBER, owner=type_ if type_ == REFLECTION else UNKNOWN)
        return NOTHING
    member = find_member(world, type_, name, frame.item.file.path)
    if member is None or member.symbol.kind is not Kind.FIELD:
        # A property wins over a method of the same type, and loses to one of a type that forwards to it.
        for layer in layers(world, type_) if member is None else (type_,):
            if (found := properties.value_property(world, owner, layer, name)) is not None:
                return _property(frame, field, layer, found)
    if member is None or member.symbol.kind is Kind.ENUM_VALUE:
        frame.record_unresolved(field, Site.MEMBER, owner=owner.type, expected=expected)
        naming.unknown_member(frame, field, type_, Site.MEMBER)
        return NOTHING
    return _member(frame, field, member, owner)


def _type_member(frame: Frame, field: Node, type_: Type, expected: Type, *, after_colons: bool) -> Value:
    world, name = frame.world, frame.text(field)
    is_property = name in properties.type_property_names(world.version)
    takes_properties = after_colons or world.version.minor < 8
    member = None if after_colons else find_member(world, type_, name, frame.item.file.path)
    if is_property and takes_properties and (member is None or properties.has_type_property(world, type_, name)):
        if not properties.has_type_property(world, type_, name):
            naming.missing_property(frame, field, type_)
        return _property(frame, field, type_, properties.type_property(world, type_, name))
    if member is not None:
        value = _member(frame, field, member, None)
        # `Type.field` reflects on the field, and is no value of its type.
        if member.symbol.kind is Kind.FIELD:
            return Value(TYPE_EXPRESSION, value.type) if _is_inner(value.type) else Value(UNKNOWN, None, member.symbol)
        return value
    site = Site.TYPE_PROPERTY if after_colons else Site.TYPE_MEMBER
    frame.record_unresolved(field, site, owner=type_, expected=expected)
    if not isinstance(type_, Unknown) and not properties.is_type_property_of_any_version(name):
        naming.unknown_member(frame, field, type_, site)
    return NOTHING


def _is_inner(type_: Type) -> bool:
    return isinstance(type_, Named) and type_.symbol.parent is not None


def _member(frame: Frame, field: Node, member: Member, owner: Value | None) -> Value:
    symbol = member.symbol
    value = declared.value_of(frame.world, symbol, member.bindings)
    frame.record(field, symbol, value.type, bindings=member.bindings, variants=member.variants)
    naming.check_member_use(frame, field, member)
    if owner is None and symbol.kind not in CALLABLE_KINDS:
        return value
    return Value(value.type, None, symbol, member.bindings, owner)


def _property(frame: Frame, field: Node, owner: Type, value: Value) -> Value:
    if frame.analysis is not None:
        frame.analysis.properties.append(Property(*field.byte_range, owner, value.type, value.constant))
    return value


@expression("subscript_expr")
def _subscript(frame: Frame, node: Node, expected: Type) -> Value:
    before, index = node.child_by_field_name("argument"), node.child_by_field_name("index")
    if index is None:
        return NOTHING
    if before is not None and before.type == "ct_ident" and frame.text(before) in _VARARG_FORMS:
        return NOTHING if index.type == "range_expr" else frame.vararg(frame.constant(index))
    owner = frame.expr(before)
    type_ = unwrap(owner.type)
    if node.child_by_field_name("dereference") is not None:
        type_ = dereferenced(type_)
    if index.type == "range_expr":
        bounds = [frame.visit(index.child_by_field_name(end)) for end in ("start", "end")]
        result = _sliced(frame, type_)
        if frame.analysis is not None:
            typing.check_slicing(frame, node, type_, index, bounds)
    else:
        result = _indexed(frame, node, type_, index)
    return Value(optional(result) if isinstance(owner.type, Optional) else result, receiver=owner)


_VARARG_FORMS = frozenset({"$vaarg", "$vaexpr", "$vaconst", "$varef", "$vasplat"})


@expression("from_end")
def _from_end(frame: Frame, node: Node, expected: Type) -> Value:
    return Value(frame.visit(node.child_by_field_name("value")).type)


def _sliced(frame: Frame, type_: Type) -> Type:
    for layer in layers(frame.world, type_):
        flat = flattened(frame.world, layer)
        if isinstance(flat, Slice):
            return layer
        if isinstance(flat, Array | Vector | Pointer):
            return Slice(flat.inner)
    return UNKNOWN


def _indexed(frame: Frame, node: Node, type_: Type, index: Node) -> Type:
    overload = index_overload(frame, type_)
    if overload is None:
        position = frame.visit(index)
        element = _builtin_element(frame, type_)
        typing.check_indexing(frame, node, type_, element, index, position)
        return UNKNOWN if element is None else element
    operator, member = overload
    parameters = declared.signature_of(frame.world, member.symbol, member.bindings).parameters
    frame.visit(index, parameters[1].type if len(parameters) > 1 else UNKNOWN)
    return _overloaded_element(frame, type_, operator, member)


def index_overload(frame: Frame, type_: Type) -> tuple[str, Member] | None:
    if isinstance(type_, Named):
        for operator in ("[]", "&[]", "[]="):
            if overloads := operators(frame.world, type_, operator):
                return operator, overloads[0]
    return None


def _overloaded_element(frame: Frame, type_: Type, operator: str, member: Member) -> Type:
    if operator == "[]=":
        parameters = declared.signature_of(frame.world, member.symbol, member.bindings).parameters
        return parameters[-1].type if parameters else UNKNOWN
    result = call_result(frame, member, [Value(type_), NOTHING]).type
    if operator == "&[]":
        pointer = unwrap(result)
        return pointer.inner if isinstance(pointer, Pointer) else UNKNOWN
    return result


def _builtin_element(frame: Frame, type_: Type) -> Type | None:
    """None when the type certainly cannot be indexed."""
    for layer in layers(frame.world, type_):
        flat = flattened(frame.world, layer)
        if isinstance(flat, Slice | Array | Vector | Pointer):
            return flat.inner
        if isinstance(flat, Unknown) or flat is TYPE_EXPRESSION or is_kind(flat, Kind.INTERFACE):
            return UNKNOWN
    return None


def iteration_types(frame: Frame, collection: Type) -> tuple[Type, Type | None]:
    """The index and the element of a `foreach`; the element is None when the type certainly has none."""
    type_ = dereferenced(collection)
    index: Type = properties.size_type(frame.world)
    if (overload := index_overload(frame, type_)) is None:
        return index, _builtin_element(frame, type_)
    operator, member = overload
    parameters = declared.signature_of(frame.world, member.symbol, member.bindings).parameters
    return parameters[1].type if len(parameters) > 1 else index, _overloaded_element(frame, type_, operator, member)
