"""What a declaration says about itself: its type, its value and its members."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import ATTRIBUTE_FLAGS, CALLABLE_KINDS, Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import (
    BUILTINS,
    CHAR,
    FAULT,
    INT,
    UNKNOWN,
    Bindings,
    Builtin,
    Constant,
    Derived,
    EnumConstant,
    Function,
    Named,
    Shape,
    Sized,
    Slice,
    Type,
    Vector,
    infers_length,
    unwrap,
)
from c3ls.semantics.model.values import (
    BIT_FIELD,
    CALLABLE,
    CONSTANT,
    DOUBT,
    GUESS,
    NOTHING,
    OPTIONAL,
    PLACE,
    READ_ONLY,
    RUNTIME,
    TYPE,
    Value,
    type_value,
    typed,
)
from c3ls.semantics.resolve.conditions import is_active

_INNER_KINDS: Final = {"union": Kind.UNION, "bitstruct": Kind.BITSTRUCT}
# Ends chains of typedefs that lead back to themselves.
_CHAIN_LIMIT: Final = 32
# A use of a constant with a longer initializer does not wait for its value.
_EVALUATED_BYTES: Final = 2000


def builtin_type(db: Database, name: str) -> Type:
    found = BUILTINS.get(name) or db.sized_types.get(name)
    return found or (Builtin("fault", name) if name == "anyfault" else UNKNOWN)


def library_type(db: Database, name: str) -> Type:
    """A type that the compiler expects of the standard library, such as `TypeKind`."""
    if name not in db.library_types:
        declared = db.program.declarations.get(name, ())
        symbol = next((each for each in declared if each.kind <= Kind.TYPEDEF and each.module[:9] == "std::core"), None)
        db.library_types[name] = Named(symbol) if symbol else UNKNOWN
    return db.library_types[name]


def string_type(db: Database) -> Type:
    found = library_type(db, "String")
    return Slice(CHAR) if found is UNKNOWN else found


def written_type(db: Database, owner: Symbol, bindings: Bindings, node: ast.Expr | None) -> Type:
    """A type that stands in `owner`'s declaration. One that is only a guess is unknown."""
    if node is None:
        return UNKNOWN
    value = db.evaluator.evaluate(db, owner, bindings, node, UNKNOWN)
    return UNKNOWN if value.flags & GUESS else value.as_type


def value_of(db: Database, symbol: Symbol, bindings: Bindings = ()) -> Value:
    """A module-level name, member or enum value as an expression. A type's name gives a type expression."""
    kind = symbol.kind
    if kind in CALLABLE_KINDS:
        value = Value(UNKNOWN, 0, None, symbol, bindings)
        value.flags = CALLABLE
        return value
    if Kind.STRUCT <= kind <= Kind.TYPEDEF:
        return type_value(Named(symbol, bindings))
    if kind is Kind.FAULT:
        return Value(FAULT, CONSTANT | READ_ONLY, EnumConstant(symbol, -1), symbol)
    return db.values.get(symbol, bindings, _value_of)


def _value_of(db: Database, symbol: Symbol, bindings: Bindings) -> Value:
    node = db.declaration_of(symbol)
    if isinstance(node, ast.Variable):
        value = _variable(db, symbol, bindings, node)
    elif isinstance(node, ast.Alias):
        value = _alias(db, symbol, bindings, node)
    elif isinstance(node, ast.EnumValue) and symbol.parent is not None:
        value = _enum_value(db, symbol, Named(symbol.parent, bindings), node)
    elif isinstance(node, ast.TypeDefinition):
        kind = _INNER_KINDS.get(node.keyword, Kind.STRUCT)
        inner = Symbol(symbol.item, kind, symbol.name, symbol.start, symbol.flags, parent=symbol.parent)
        value = Value(Named(inner, bindings), 0, None, symbol)
    else:
        return NOTHING
    # A repair may have changed what a variable or an alias says. A type's other members are still sound.
    return value.doubted() if symbol.parent is None and db.tree_of(symbol.item).is_damaged else value


def _alias(db: Database, symbol: Symbol, bindings: Bindings, node: ast.Alias) -> Value:
    if node.function is not None:
        return type_value(Function(symbol, bindings))
    value = db.evaluator.evaluate(db, symbol, bindings, node.value, UNKNOWN) if node.value else NOTHING
    if symbol.kind is Kind.ALIAS:
        return NOTHING if value.flags & TYPE else value
    return type_value(value.as_type.aliased(symbol.name), value.flags & DOUBT)


def _variable(db: Database, symbol: Symbol, bindings: Bindings, node: ast.Variable) -> Value:
    written = db.evaluator.evaluate(db, symbol, bindings, node.type, UNKNOWN) if node.type else type_value(UNKNOWN)
    type_, doubt = written.as_type, written.flags & DOUBT
    if symbol.kind is Kind.FIELD:
        is_bit_field = symbol.parent is not None and symbol.parent.kind is Kind.BITSTRUCT
        return typed(type_, doubt | (BIT_FIELD if is_bit_field else 0), None, symbol)
    is_constant, initial = symbol.kind is Kind.CONSTANT and not node.is_extern, NOTHING
    if node.value is not None:
        is_short = node.value.end - node.value.start < _EVALUATED_BYTES
        if node.type is None or infers_length(type_) or (is_constant and is_short):
            initial = db.evaluator.evaluate(db, symbol, bindings, node.value, type_)
    if node.type is None:
        flags = initial.flags & (DOUBT | OPTIONAL | CONSTANT) | READ_ONLY
        return Value(initial.plain, flags, initial.constant, symbol) if is_constant else NOTHING
    type_ = with_length(type_, initial.plain)
    if is_constant:
        return typed(type_, doubt | CONSTANT | PLACE | READ_ONLY, initial.constant, symbol)
    return typed(type_, doubt | RUNTIME | PLACE | (READ_ONLY if symbol.kind is Kind.CONSTANT else 0), None, symbol)


def _enum_value(db: Database, symbol: Symbol, owner: Named, node: ast.EnumValue) -> Value:
    constant: Constant
    if owner.shape is not Shape.CONSTDEF:
        ordinal = db.ordinals.get(owner.symbol, (), _ordinals).get(symbol.start)
        constant = None if ordinal is None else EnumConstant(symbol, ordinal)
    elif node.value is not None:
        constant = db.evaluator.evaluate(db, symbol, owner.bindings, node.value, backing_type(db, owner)).constant
    else:
        constant = db.ordinals.get(owner.symbol, owner.bindings, _implicit_values).get(symbol.start)
    return Value(owner, CONSTANT | READ_ONLY, constant, symbol)


def _ordinals(db: Database, enum: Symbol, bindings: Bindings) -> dict[int, int]:
    """They stop at a value that may not be compiled."""
    found: dict[int, int] = {}
    for each in enum_values(db, enum):
        active = is_active(db, each)
        if active is None:
            break
        if active:
            found[each.start] = len(found) + (enum.kind is Kind.FAULT_TYPE)
    return found


def _implicit_values(db: Database, constdef: Symbol, bindings: Bindings) -> dict[int, int]:
    """A constdef's value with no `=` is one more than the value before it."""
    found: dict[int, int] = {}
    last: int | None = -1
    written: Symbol | None = None
    for each in enum_values(db, constdef):
        node = db.declaration_of(each)
        if each.flags & Flag.CONDITIONAL:
            last = written = None
        elif isinstance(node, ast.EnumValue) and node.value is not None:
            written = each
        else:
            if written is not None:
                last, written = value_of(db, written, bindings).integer, None
            if last is not None:
                last = found[each.start] = last + 1
    return found


def with_length(declared: Type, initial: Type) -> Type:
    """`int[*]` takes its length from its initializer."""
    if declared.is_known or not isinstance(declared, Derived):
        return declared
    if declared.shape is Shape.OPTIONAL:
        return declared.around(with_length(declared.inner, initial))
    initial = unwrap(initial)
    inner = with_length(declared.inner, initial.inner if isinstance(initial, Derived) else UNKNOWN)
    if isinstance(declared, Sized) and declared.is_inferred:
        return declared.resized(inner, initial.length if isinstance(initial, Sized) else None)
    return declared.around(inner)


def backing_type(db: Database, named: Named) -> Type:
    """What a typedef, enum, constdef or bitstruct is stored as."""
    return db.backing_types.get(named.symbol, named.bindings, _backing_type)


def _backing_type(db: Database, symbol: Symbol, bindings: Bindings) -> Type:
    node = db.declaration_of(symbol)
    if not isinstance(node, ast.TypeDefinition):
        return UNKNOWN
    if node.backing is None:
        return INT if symbol.kind in (Kind.ENUM, Kind.CONSTDEF) else UNKNOWN
    type_ = written_type(db, symbol, bindings, node.backing)
    if isinstance(type_, Vector) and node.attribute("@simd") is not None:
        return Vector(type_.inner, type_.length, is_simd=True)
    return type_


def flattened(db: Database, type_: Type) -> Type:
    """The type under any typedefs and constdefs."""
    if type_.shape is not Shape.TYPEDEF and type_.shape is not Shape.CONSTDEF:
        return type_
    for _ in range(_CHAIN_LIMIT):
        if not isinstance(type_, Named) or (type_.shape is not Shape.TYPEDEF and type_.shape is not Shape.CONSTDEF):
            return type_
        type_ = backing_type(db, type_)
    return UNKNOWN


def shape_of(db: Database, type_: Type) -> Shape:
    """Under any optional and typedefs."""
    return flattened(db, unwrap(type_)).shape


def inline_type(db: Database, type_: Type) -> Type | None:
    """The type that it converts to and forwards members to."""
    return db.inline_types.get(type_.symbol, type_.bindings, _inline_type) if isinstance(type_, Named) else None


def _inline_type(db: Database, symbol: Symbol, bindings: Bindings) -> Type | None:
    for member in members_of(db, symbol):
        if member.flags & Flag.INLINE and is_active(db, member, bindings) is not False:
            return value_of(db, member, bindings).type
    node = db.declaration_of(symbol)
    return (
        backing_type(db, Named(symbol, bindings)) if isinstance(node, ast.TypeDefinition) and node.is_inline else None
    )


def inline_chain(db: Database, type_: Type) -> list[Type]:
    """The type, then each that it converts to through `inline`."""
    chain = [type_]
    while (inner := inline_type(db, chain[-1])) is not None and len(chain) < _CHAIN_LIMIT:
        chain.append(inner)
    return chain


def without_inline(db: Database, type_: Type) -> Type:
    """The type under inline typedefs and constdefs."""
    if type_.shape is not Shape.TYPEDEF and type_.shape is not Shape.CONSTDEF:
        return type_
    chain = inline_chain(db, type_)
    return next((each for each in chain if each.shape not in (Shape.TYPEDEF, Shape.CONSTDEF)), chain[-1])


def interfaces_of(db: Database, named: Named) -> Sequence[Type]:
    """Those that a type lists, or an interface's parents."""
    return db.interfaces.get(named.symbol, named.bindings, _interfaces)


def _interfaces(db: Database, symbol: Symbol, bindings: Bindings) -> Sequence[Type]:
    node = db.declaration_of(symbol)
    listed = node.interfaces if isinstance(node, ast.TypeDefinition) else ()
    return [written_type(db, symbol, bindings, each) for each in listed]


def members_of(db: Database, owner: Symbol) -> Sequence[Symbol]:
    """Direct fields (an anonymous one has the name ""), associated values, enum values and interface methods."""
    return db.members.get(owner, (), _members)


def _members(db: Database, owner: Symbol, bindings: Bindings) -> Sequence[Symbol]:
    node, found = db.declaration_of(owner), []
    for member in node.members if isinstance(node, ast.TypeDefinition) else ():
        kind, flags = Kind.FIELD, 0
        for attribute in member.attributes:
            flags |= ATTRIBUTE_FLAGS.get(attribute.name.text, 0) if attribute.is_builtin else Flag.CUSTOM
        if any(each.tag == "@deprecated" for each in member.contracts):
            flags |= Flag.DEPRECATED
        if isinstance(member, ast.EnumValue):
            kind = Kind.ENUM_VALUE
        elif isinstance(member, ast.Function):
            kind, flags = Kind.FUNCTION, flags | Flag.METHOD
        elif isinstance(member, ast.Variable) and member.is_inline:
            flags |= Flag.INLINE
        found += [
            Symbol(owner.item, kind, name.text, name.start, flags, parent=owner) for name in member.names if name.text
        ]
        if not member.names and isinstance(member, ast.TypeDefinition):
            found.append(Symbol(owner.item, kind, "", member.start, flags, parent=owner))
    return found


def enum_values(db: Database, owner: Symbol) -> list[Symbol]:
    return [each for each in members_of(db, owner) if each.kind is Kind.ENUM_VALUE]


def active_fields(db: Database, named: Named) -> list[Symbol]:
    """Those that may be compiled."""
    fields = [each for each in members_of(db, named.symbol) if each.kind is Kind.FIELD]
    return [each for each in fields if is_active(db, each, named.bindings) is not False]


def certain_members(db: Database, named: Named, kind: Kind) -> list[Symbol] | None:
    """The fields or the values that are compiled; None unless that is known of each."""
    if db.tree_of(named.symbol.item).is_damaged:
        return None
    found = []
    for each in members_of(db, named.symbol):
        active = each.kind is kind and (not each.flags & Flag.CONDITIONAL or is_active(db, each, named.bindings))
        if active is None:
            return None
        if active:
            found.append(each)
    return found


def enum_constant(db: Database, enum: Type, ordinal: int) -> Constant:
    values = certain_members(db, enum, Kind.ENUM_VALUE) if isinstance(enum, Named) else None
    return EnumConstant(values[ordinal], ordinal) if values and 0 <= ordinal < len(values) else None
