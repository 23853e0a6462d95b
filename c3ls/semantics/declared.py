"""What a declaration says about itself: its type, value, members and signature. Cycles end as unknown."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind, attribute_flags, doc_flags
from c3ls.semantics.analysis import Analysis, Parameter, Signature
from c3ls.semantics.conditions import is_active
from c3ls.semantics.frame import NOTHING, Frame, Value, type_value
from c3ls.semantics.lookup import is_generic, lookup
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    ANY,
    CHAR,
    FAULT,
    INT,
    UNKNOWN,
    Array,
    Bindings,
    Constant,
    EnumConstant,
    Function,
    Named,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    unwrap,
)
from c3ls.syntax.nodes import parts

T = TypeVar("T")
# Takes a parameter's position, the parameter, its node and the node of its name.
Binder = Callable[[int, Parameter, Node, Node | None], None]
_ABSENT, _PENDING = object(), object()
_INNER_KINDS = {"struct": Kind.STRUCT, "union": Kind.UNION, "bitstruct": Kind.BITSTRUCT}


def remember(world: World, symbol: Symbol, bindings: Bindings, question: str, cycle: T, compute: Callable[[], T]) -> T:
    """Answers once. An instance's answer may depend on names that the declaration does not spell."""
    # Having a memo, even an empty one, makes the item a link in the chains that an edit invalidates.
    own = world.memo(symbol.item)
    memo = world.lookups if bindings else own
    key: Hashable = (question, symbol, bindings)
    answer: T = memo.get(key, _ABSENT)
    if answer is _PENDING:
        return cycle
    if answer is _ABSENT:
        memo[key] = _PENDING
        try:
            answer = memo[key] = compute()
        except BaseException:
            memo.pop(key, None)
            raise
    return answer


def outermost(symbol: Symbol) -> Symbol:
    while symbol.parent is not None:
        symbol = symbol.parent
    return symbol


def generic_owner(world: World, symbol: Symbol) -> Symbol | None:
    """The declaration or module whose generic parameters are in scope in this declaration."""
    symbol = outermost(symbol)
    if symbol.generics:
        return symbol
    if is_generic(symbol):
        return symbol.section.declaration
    if symbol.flags & Flag.METHOD:
        found = lookup(world, symbol.section, symbol.target)
        if found is not None and is_generic(found.symbol) and (node := symbol.node()) is not None:
            receiver = node.child_by_field_name("receiver")
            if receiver is not None and all(part.type != "generic_arguments" for part in parts(receiver)):
                return generic_owner(world, found.symbol)
    return None


def generic_names(world: World, symbol: Symbol) -> tuple[str, ...]:
    owner = generic_owner(world, symbol)
    return owner.generics if owner else ()


def unbound(names: tuple[str, ...]) -> Bindings:
    return tuple((name, None if name.isupper() else Unknown(name)) for name in names)


def frame_for(world: World, symbol: Symbol, bindings: Bindings = (), analysis: Analysis | None = None) -> Frame:
    frame = Frame(world, symbol.item, symbol.section, analysis)
    frame.generic_owner = owner = generic_owner(world, symbol)
    if owner is not None:
        frame.bindings = dict(unbound(owner.generics)) | dict(bindings)
    return frame


def string_type(world: World) -> Type:
    if "String" not in world.lookups:
        declared = world.program.declarations.get("String", ())
        symbol = next(
            (each for each in declared if each.kind is Kind.TYPEDEF and each.module.startswith("std::core")), None
        )
        world.lookups["String"] = Named(symbol) if symbol else Slice(CHAR)
    found: Type = world.lookups["String"]
    return found


def value_of(world: World, symbol: Symbol, bindings: Bindings = ()) -> Value:
    """A module-level name, member or enum value as an expression. A type's name gives a type expression."""
    kind = symbol.kind
    if kind in CALLABLE_KINDS:
        return Value(UNKNOWN, None, symbol, bindings)
    if Kind.STRUCT <= kind <= Kind.TYPEDEF:
        return type_value(Named(symbol, bindings))
    if kind is Kind.FAULT:
        return Value(FAULT, None, symbol)
    return remember(world, symbol, bindings, "value", NOTHING, lambda: _value_of(world, symbol, bindings))


def _value_of(world: World, symbol: Symbol, bindings: Bindings) -> Value:
    node = symbol.node()
    if node is None:
        return NOTHING
    frame, value = frame_for(world, symbol, bindings), node.child_by_field_name("value")
    if symbol.kind is Kind.ENUM_VALUE and symbol.parent is not None:
        return _enum_value(frame, symbol, Named(symbol.parent, bindings), value)
    if symbol.kind is Kind.TYPE_ALIAS:
        if value is not None and value.type == "func_typedef":
            return type_value(Function(symbol, bindings))
        return type_value(frame.type(value))
    if symbol.kind is Kind.ALIAS:
        return frame.expr(value)
    if node.type in ("inner_struct", "inner_bitstruct"):
        kind = _INNER_KINDS.get(frame.text(node.child_by_field_name("keyword")), Kind.STRUCT)
        inner = Symbol(symbol.item, kind, symbol.name, symbol.start, symbol.flags, parent=symbol.parent)
        return Value(Named(inner, bindings), None, symbol)
    written = node.child_by_field_name("type")
    declared = frame.type(written)
    if symbol.kind is Kind.CONSTANT:
        initial = frame.constant(value, declared)
        return Value(initial.type if written is None else with_length(declared, initial.type), initial.constant, symbol)
    if infers_length(declared):
        declared = with_length(declared, frame.expr(value, declared).type)
    return Value(declared, None, symbol)


def _enum_value(frame: Frame, symbol: Symbol, owner: Named, value: Node | None) -> Value:
    if owner.symbol.kind is Kind.CONSTDEF:
        if value is not None:
            return Value(owner, frame.constant(value, inner_type(frame.world, owner)).constant, symbol)
        return Value(owner, _implicit_values(frame.world, owner).get(symbol), symbol)
    ordinals: dict[Symbol, int] = remember(
        frame.world,
        owner.symbol,
        (),
        "ordinals",
        {},
        lambda: {each: index for index, each in enumerate(enum_values(frame.world, owner.symbol))},
    )
    first = 1 if owner.symbol.kind is Kind.FAULT_TYPE else 0
    return Value(owner, EnumConstant(symbol, first + ordinals.get(symbol, 0)), symbol)


def _implicit_values(world: World, owner: Named) -> dict[Symbol, int]:
    """A constdef's value with no `=` is one more than the value before it."""

    def compute() -> dict[Symbol, int]:
        found: dict[Symbol, int] = {}
        last: Constant = -1
        for each in enum_values(world, owner.symbol):
            node = each.node()
            if node is not None and node.child_by_field_name("value") is not None:
                last = value_of(world, each, owner.bindings).constant
            elif isinstance(last, int) and not each.flags & Flag.CONDITIONAL:
                last = found[each] = last + 1
            else:
                last = None
        return found

    return remember(world, owner.symbol, owner.bindings, "implicit", dict[Symbol, int](), compute)


def infers_length(type_: Type) -> bool:
    return isinstance(type_, Array | Vector) and type_.length is None


def with_length(declared: Type, initial: Type) -> Type:
    """`int[*]` takes its length from its initializer."""
    initial = unwrap(initial)
    if isinstance(declared, Array | Vector) and declared.length is None and isinstance(initial, Array | Vector):
        return type(declared)(with_length(declared.inner, initial.inner), initial.length)
    return declared


def inner_type(world: World, named: Named) -> Type:
    """What a typedef, enum, constdef or bitstruct is stored as."""

    def compute() -> Type:
        node = named.symbol.node()
        written = node and node.child_by_field_name("type")
        if written is None:
            return INT if named.symbol.kind in (Kind.ENUM, Kind.CONSTDEF) else UNKNOWN
        return frame_for(world, named.symbol, named.bindings).type(written)

    cycle: Type = UNKNOWN
    return remember(world, named.symbol, named.bindings, "inner", cycle, compute)


def inline_type(world: World, named: Named) -> Type | None:
    """The type that it converts to and forwards members to."""

    def compute() -> Type | None:
        for member in members(world, named.symbol):
            if member.flags & Flag.INLINE:
                return value_of(world, member, named.bindings).type
        node = named.symbol.node()
        return inner_type(world, named) if node and node.child_by_field_name("inline") else None

    return remember(world, named.symbol, named.bindings, "inline", None, compute)


def interfaces(world: World, named: Named) -> list[Type]:
    """Those that a type lists, or an interface's parents."""

    def compute() -> list[Type]:
        node = named.symbol.node()
        if node is None:
            return []
        listed = node.child_by_field_name("interfaces")
        frame = frame_for(world, named.symbol, named.bindings)
        return [frame.type(each) for each in (parts(listed) if listed else node.children_by_field_name("parent"))]

    return remember(world, named.symbol, named.bindings, "interfaces", [], compute)


def members(world: World, owner: Symbol) -> list[Symbol]:
    """Direct fields (an anonymous one has the name ""), associated values, enum values and interface methods."""
    return remember(world, owner, (), "members", [], lambda: _members(owner))


def enum_values(world: World, owner: Symbol) -> list[Symbol]:
    return [each for each in members(world, owner) if each.kind is Kind.ENUM_VALUE]


def enum_constant(world: World, enum: Type, ordinal: Constant) -> EnumConstant | None:
    if not isinstance(enum, Named) or enum.symbol.kind is not Kind.ENUM or not isinstance(ordinal, int):
        return None
    values = enum_values(world, enum.symbol)
    return EnumConstant(values[ordinal], ordinal) if 0 <= ordinal < len(values) else None


def active_fields(world: World, named: Named) -> list[Symbol]:
    fields = (each for each in members(world, named.symbol) if each.kind is Kind.FIELD)
    return [each for each in fields if is_active(world, each, named.bindings) is not False]


def _members(owner: Symbol) -> list[Symbol]:
    node, chars, found = owner.node(), owner.item.parsed.chars, []
    groups = (node.child_by_field_name("parameters"), node.child_by_field_name("body")) if node else ()
    documented = 0
    for member in (member for group in groups if group is not None for member in parts(group)):
        form = member.type
        if form == "doc_comment":
            documented = doc_flags(member, chars)
            continue
        flags, documented = attribute_flags(member, chars) | documented, 0
        if form == "enum_constant":
            kind = Kind.ENUM_VALUE
        elif form == "func_declaration":
            kind, flags = Kind.FUNCTION, flags | Flag.METHOD
        else:
            kind, flags = Kind.FIELD, flags | (Flag.INLINE if member.child_by_field_name("inline") else 0)
        names = member.children_by_field_name("name")
        for name in names:
            if spelt := chars[name.start_byte : name.end_byte]:
                found.append(Symbol(owner.item, kind, spelt, name.start_byte, flags, parent=owner))
        if not names and form in ("inner_struct", "inner_bitstruct"):
            found.append(Symbol(owner.item, kind, "", member.start_byte, flags, parent=owner))
    return found


def receiver_type(world: World, method: Symbol, bindings: Bindings = ()) -> Type:
    def compute() -> Type:
        if method.parent is not None:
            return Named(method.parent, bindings)
        node = method.node()
        return frame_for(world, method, bindings).type(node and node.child_by_field_name("receiver"))

    cycle: Type = UNKNOWN
    return remember(world, method, bindings, "receiver", cycle, compute)


def signature_of(world: World, symbol: Symbol, bindings: Bindings = ()) -> Signature:
    """Of a function, macro, function type, attribute or trailing-body parameter. An interface method has no `self`."""

    def compute() -> Signature:
        node = symbol.node()
        if node is not None and symbol.kind is Kind.TYPE_ALIAS:
            node = node.child_by_field_name("value")
        if node is None:
            return Signature([], UNKNOWN)
        is_method = symbol.flags & Flag.METHOD and symbol.parent is None
        receiver = receiver_type(world, symbol, bindings) if is_method else None
        return read_signature(frame_for(world, symbol, bindings), node, symbol, receiver)

    return remember(world, symbol, bindings, "signature", Signature([], UNKNOWN), compute)


def read_signature(
    frame: Frame, node: Node, owner: Symbol | None, receiver: Type | None = None, bind: Binder | None = None
) -> Signature:
    """`bind` is told of each parameter at once, since the types that follow may name it."""
    written, listed = node.child_by_field_name("return_type"), node.child_by_field_name("parameters")
    signature = Signature(read_parameters(frame, listed, owner, receiver, bind), written and frame.type(written))
    block = listed and listed.child_by_field_name("block")
    if block is not None and (name := block.child_by_field_name("name")) is not None:
        signature.block = Symbol(frame.item, Kind.PARAMETER, frame.text(name), name.start_byte, parent=owner)
        signature.block_parameters = read_parameters(frame, block.child_by_field_name("parameters"), signature.block)
    return signature


def read_parameters(
    frame: Frame, listed: Node | None, owner: Symbol | None, receiver: Type | None = None, bind: Binder | None = None
) -> list[Parameter]:
    parameters: list[Parameter] = []
    for node in listed.named_children if listed else ():
        if node.type != "parameter":
            continue
        name, written = node.child_by_field_name("name"), node.child_by_field_name("type")
        if name is None and written is not None and _is_type_parameter(written, owner):
            name, written = written, None
        is_variadic = node.child_by_field_name("variadic") is not None
        is_reference = node.child_by_field_name("reference") is not None
        if written is not None:
            type_ = frame.type(written)
        elif receiver is not None and not parameters:
            type_ = Pointer(receiver) if is_reference else receiver
        else:
            type_ = ANY if is_variadic and name is not None and name.type == "ident" else UNKNOWN
        symbol = Symbol(frame.item, Kind.PARAMETER, frame.text(name), (name or node).start_byte, parent=owner)
        has_default = node.child_by_field_name("value") is not None
        parameters.append(Parameter(symbol, type_, has_default, is_variadic, node.byte_range, is_reference))
        if bind is not None:
            bind(len(parameters) - 1, parameters[-1], node, name)
    return parameters


def _is_type_parameter(written: Node, owner: Symbol | None) -> bool:
    """A lone `$Type` is a parameter's name, except in a lambda or a function type."""
    takes_types = owner is not None and owner.kind is not Kind.TYPE_ALIAS
    return takes_types and written.child_count == 1 and written.children[0].type == "ct_type_ident"
