"""Structs, unions, bitstructs, enums, interfaces and typedefs that the compiler would refuse."""

from itertools import pairwise

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.database import Database
from c3ls.semantics.model.arithmetic import bounds, fits
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.model.facts import Declared
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import Array, Builtin, Named, Shape, Type, Vector, is_integer
from c3ls.semantics.model.values import NOTHING
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.attributes import has_attribute
from c3ls.semantics.queries.declarations import (
    backing_type,
    certain_members,
    enum_values,
    flattened,
    interfaces_of,
    members_of,
    value_of,
    written_type,
)
from c3ls.semantics.queries.layouts import bits_of, layout_of
from c3ls.semantics.queries.members import layers, member_table, method, missing_methods
from c3ls.semantics.queries.properties import value_property
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.names import lookup
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code
from c3ls.text.problem import Related


def type_definition(cx: CheckContext, declared: Declared) -> None:
    if isinstance(declared.node, ast.TypeDefinition) and declared.symbols:
        named = Named(declared.symbols[0], declared.bindings)
        _recursion(cx, declared.node, named)
        _definition(cx, declared, declared.node, named)


def _definition(cx: CheckContext, declared: Declared, node: ast.TypeDefinition, named: Named) -> None:
    for each in node.interfaces:
        _interface(cx, each, named, cx.type_at(declared, each))
    if node.backing is not None:
        _backing_type(cx, node.backing, named)
    _repeated_members(cx, named)
    if named.shape is Shape.BITSTRUCT:
        _bit_fields(cx, node, named)
    elif named.shape is Shape.ENUM:
        _enum_size(cx, named)
    elif named.shape is Shape.CONSTDEF:
        _circular_values(cx, named)
    elif (
        named.shape in (Shape.STRUCT, Shape.UNION)
        and node.members
        and cx.db.has(Difference.EMPTIED_STRUCT_REFUSED)
        and certain_members(cx.db, named, Kind.FIELD) == []
    ):
        cx.report(Code.INVALID_TYPE, "none of its members is compiled, and it cannot be empty", node)
    for field in members_of(cx.db, named.symbol):
        member = cx.tree.by_name.get(field.start)
        if member is not None and member.names and _hides_property(cx, field, named):
            cx.report(
                Code.INVALID_DECLARATION, f"'{field.name}' would hide the built-in '.{field.name}'", member.names[0]
            )
        if field.kind is not Kind.FIELD or member is None:
            continue
        type_ = value_of(cx.db, field, named.bindings).type
        if isinstance(member, ast.TypeDefinition) and isinstance(type_, Named):
            _definition(cx, declared, member, type_)
        elif isinstance(member, ast.Variable) and member.type is not None:
            _field(cx, member.type, field, type_, named)


def _hides_property(cx: CheckContext, member: Symbol, owner: Named) -> bool:
    has_properties = owner.shape is Shape.ENUM or (
        owner.shape is Shape.INTERFACE and cx.db.has(Difference.METHOD_NAMED_LIKE_FIELD_REFUSED)
    )
    return bool(has_properties) and value_property(cx.db, NOTHING, owner, member.name) is not None


def _interface(cx: CheckContext, node: ast.Expr, owner: Named, listed: Type) -> None:
    if listed.shape is Shape.UNKNOWN:
        return
    if not isinstance(listed, Named) or listed.shape is not Shape.INTERFACE:
        cx.report(Code.INVALID_TYPE, f"{quoted(listed)} is not an interface", node)
    elif owner.shape is not Shape.INTERFACE and cx.sees_everything and (missing := _unwritten(cx, owner, listed)):
        names = ", ".join([f"'{each.symbol.name}'" for each in missing])
        message = f"'{owner.symbol.name}' lacks a '@dynamic' method for {names} of '{listed}'"
        cx.report(Code.MISSING_INTERFACE_METHOD, message, node).related = [
            Related(each.symbol, "required here") for each in missing
        ]


def _unwritten(cx: CheckContext, owner: Named, interface: Named) -> list[Member]:
    """A method that lacks only its '@dynamic' has an error of its own."""
    missing = missing_methods(cx.db, owner, interface)
    written = [method(cx.db, owner, each.symbol.name) for each in missing]
    return [
        each
        for each, own in zip(missing, written, strict=True)
        if own is None or own.symbol.kind is not Kind.FUNCTION or not own.is_active
    ]


def _backing_type(cx: CheckContext, node: ast.Expr, named: Named) -> None:
    backing = backing_type(cx.db, named)
    flat = flattened(cx.db, backing)
    element = flattened(cx.db, flat.inner) if isinstance(flat, Array) else flat
    if named.shape is Shape.ENUM and flat.shape not in (Shape.INTEGER, Shape.UNKNOWN):
        cx.report(Code.INVALID_TYPE, f"an enum is stored as an integer, not as {quoted(backing)}", node)
    elif named.shape is Shape.BITSTRUCT and (
        element.shape not in (Shape.INTEGER, Shape.UNKNOWN)
        or (
            element is not flat
            and isinstance(element, Builtin)
            and element.bits > 8
            and cx.db.has(Difference.ARITHMETIC_OVERLOADS)
        )
    ):
        cx.report(
            Code.INVALID_TYPE,
            f"a bitstruct is stored as an integer or an array of 'char', not as {quoted(backing)}",
            node,
        )
    elif backing.shape is Shape.OPTIONAL or (backing.shape is Shape.VOID and named.shape is not Shape.TYPEDEF):
        cx.report(Code.INVALID_TYPE, f"a type cannot be based on {quoted(backing)}", node)


def _field(cx: CheckContext, node: ast.Expr, field: Symbol, type_: Type, owner: Named) -> None:
    if type_.shape is Shape.LIST or (isinstance(type_, Vector) and type_.is_inferred):
        cx.report(Code.INVALID_TYPE, f"a member cannot be {quoted(type_)}", node)
    elif isinstance(type_, Array) and type_.is_inferred:
        fields = certain_members(cx.db, owner, Kind.FIELD) or []
        if field in fields and (owner.shape is not Shape.STRUCT or field != fields[-1] or len(fields) == 1):
            cx.report(
                Code.INVALID_TYPE,
                "an array with no length must be the last of a struct's members, and not its only one",
                node,
            )


def _repeated_members(cx: CheckContext, named: Named) -> None:
    if not named.symbol.name:
        return
    for name, members in member_table(cx.db, named.symbol).items():
        active = [each for each in members if is_active(cx.db, each, named.bindings)] if len(members) > 1 else []
        for each in active[1:]:
            place = span(each.start, each.start + len(name))
            cx.report(
                Code.DUPLICATE_DECLARATION, f"'{name}' is already declared", place, active[0], "the first one is here"
            )


def _enum_size(cx: CheckContext, enum: Named) -> None:
    backing, values = flattened(cx.db, backing_type(cx.db, enum)), certain_members(cx.db, enum, Kind.ENUM_VALUE)
    if isinstance(backing, Builtin) and is_integer(backing) and values and not fits(len(values) - 1, backing):
        first = values[bounds(backing)[1] + 1]
        cx.report(
            Code.INVALID_TYPE,
            f"from here on the values do not fit in {quoted(backing)}",
            span(first.start, first.start + len(first.name)),
        )


def _circular_values(cx: CheckContext, constdef: Named) -> None:
    """Follows the values that are just the name of another, or that count on from the one before."""
    nodes = {each.name: cx.tree.by_name.get(each.start) for each in enum_values(cx.db, constdef.symbol)}
    links = {
        name: node.value
        for name, node in nodes.items()
        if isinstance(node, ast.EnumValue)
        and isinstance(node.value, ast.Name)
        and not node.value.path
        and (node.value.text == name or lookup(cx.db, constdef.symbol.section, node.value.text) is None)
    }
    written = dict(links)
    for before, name in pairwise(nodes):
        node = nodes[name]
        if written and isinstance(node, ast.EnumValue) and node.value is None and not node.attributes:
            links[name] = ast.Name(before, node.start, node.end)
    for name, first in written.items():
        link: ast.Name | None = first
        for _ in links:
            if link is not None and link.text == name:
                cx.report(Code.RECURSIVE_DEFINITION, f"'{name}' is defined by itself", first)
                return
            link = links.get(link.text) if link else None


def _bit_fields(cx: CheckContext, node: ast.TypeDefinition, named: Named) -> None:
    db, layout = cx.db, layout_of(cx.db, named)
    earlier: list[tuple[Symbol, int, int]] = []
    for field in certain_members(db, named, Kind.FIELD) or ():
        member, bits = cx.tree.by_name.get(field.start), bits_of(db, field, named.bindings)
        type_ = flattened(db, value_of(db, field, named.bindings).plain)
        type_ = (
            flattened(db, backing_type(db, type_)) if isinstance(type_, Named) and type_.shape is Shape.ENUM else type_
        )
        if not isinstance(member, ast.Variable) or type_.shape is Shape.UNKNOWN or bits is None:
            continue
        problem = _bit_field_problem(member, type_, bits, None if layout is None else layout.size * 8)
        other = next((each for each, first, last in earlier if first <= bits[1] and bits[0] <= last), None)
        if problem:
            cx.report(Code.INVALID_DECLARATION, problem, member)
        elif other is not None and has_attribute(db, named.symbol, "@overlap") is False:
            cx.report(
                Code.INVALID_DECLARATION,
                f"it shares bits with '{other.name}'; mark the bitstruct '@overlap' if that is meant",
                member,
                other,
            )
        earlier.append((field, *bits))


def _bit_field_problem(node: ast.Variable, type_: Type, bits: tuple[int, int], available: int | None) -> str:
    first, last = bits
    if not isinstance(type_, Builtin) or type_.shape not in (Shape.INTEGER, Shape.BOOL):
        return "a bitstruct can hold only integers, enums and 'bool'"
    if type_.shape is not Shape.BOOL and (node.bits is None or node.bits[1] is None):
        return "only a 'bool' can do without a range of bits"
    if first < 0 or first > last:
        return "the bits must run upwards from zero or more"
    if available is not None and last >= available:
        return f"the bitstruct has only {available} bits"
    return f"{last - first + 1} bits are more than {quoted(type_)} has" if last - first >= max(type_.bits, 1) else ""


def _recursion(cx: CheckContext, node: ast.TypeDefinition, named: Named) -> None:
    db = cx.db
    if not node.names or named.bindings:
        return
    if named.shape is Shape.INTERFACE:
        extends_itself = any(named in interfaces_of(db, each) for each in layers(db, named) if isinstance(each, Named))
        if extends_itself and db.has(Difference.RECURSIVE_INTERFACE_REFUSED):
            cx.report(Code.RECURSIVE_DEFINITION, f"'{named}' extends itself", node.names[0])
    elif layout_of(db, named) is None and db.layouts.is_cyclic(named.symbol):
        member = _member_in_cycle(cx, named)
        place = node.names[0] if member is None or _holds_indirectly(cx, named, member) else member
        finding = cx.report(Code.RECURSIVE_DEFINITION, f"'{named}' contains itself", place)
        if member is not None and place is not member:
            finding.related = (Related(Location(cx.item, member.start, member.end), "through this member"),)
    elif named.shape is Shape.ENUM:
        for attribute in node.attributes:
            used = [each for start, each in cx.analysis.references.items() if attribute.start <= start < attribute.end]
            if attribute.name.text == "@tag" and any(each.symbol.parent == named.symbol for each in used):
                cx.report(Code.RECURSIVE_DEFINITION, f"'{named}' cannot be tagged with its own value", attribute)


def _holds_indirectly(cx: CheckContext, record: Named, member: ast.Node) -> bool:
    """Whether the member is an array or a generic instance. c3c then blames the type that has it."""
    if not isinstance(member, ast.Variable):
        return False
    type_ = written_type(cx.db, record.symbol, (), member.type)
    return isinstance(type_, Array) or (isinstance(type_, Named) and bool(type_.bindings))


def _member_in_cycle(cx: CheckContext, record: Named) -> ast.Node | None:
    for field in members_of(cx.db, record.symbol) if record.shape in (Shape.STRUCT, Shape.UNION) else ():
        type_ = value_of(cx.db, field).plain
        if _is_in_cycle(cx.db, type_):
            is_inner = isinstance(type_, Named) and type_.symbol == field
            return (
                _member_in_cycle(cx, type_)
                if isinstance(type_, Named) and is_inner
                else cx.tree.by_name.get(field.start)
            )
    return None


def _is_in_cycle(db: Database, type_: Type) -> bool:
    while isinstance(type_, Array):
        type_ = type_.inner
    return isinstance(type_, Named) and db.layouts.is_cyclic(type_.symbol)
