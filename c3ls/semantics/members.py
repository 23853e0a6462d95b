"""The fields and methods that a dot reaches on a type."""

from collections.abc import Iterator
from typing import NamedTuple

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conditions import is_active, likeliest_first
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    UNKNOWN,
    VOID,
    Array,
    Bindings,
    Builtin,
    Function,
    Named,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_kind,
    unwrap,
)
from c3ls.syntax.keywords import type_keywords
from c3ls.syntax.nodes import attributes_of

# Ends chains of typedefs and inline members that lead back to themselves.
_CHAIN_LIMIT = 32
_SYNONYMS = {
    "long": ("isz", "sz", "iptr"),
    "int": ("isz", "sz", "iptr"),
    "ulong": ("usz", "uptr"),
    "uint": ("usz", "uptr"),
    "fault": ("anyfault",),
    "char": ("String",),
}


class Member(NamedTuple):
    symbol: Symbol
    bindings: Bindings
    variants: tuple[Symbol, ...] = ()
    is_active: bool | None = True


def dereferenced(type_: Type) -> Type:
    """The type whose members a dot reaches."""
    type_ = unwrap(type_)
    return type_.inner if isinstance(type_, Pointer) and type_.inner != VOID else type_


def flattened(world: World, type_: Type) -> Type:
    """The type under any typedefs and constdefs."""
    for _ in range(_CHAIN_LIMIT):
        if not isinstance(type_, Named) or type_.symbol.kind not in (Kind.TYPEDEF, Kind.CONSTDEF):
            return type_
        type_ = declared.inner_type(world, type_)
    return UNKNOWN


def layers(world: World, type_: Type) -> Iterator[Type]:
    """The type, then each type that it forwards members to."""
    pending = [type_]
    for current in pending:
        yield current
        if not isinstance(current, Named) or len(pending) > _CHAIN_LIMIT:
            continue
        if current.symbol.kind is Kind.INTERFACE:
            pending += [parent for parent in declared.interfaces(world, current) if parent not in pending]
        elif (inline := declared.inline_type(world, current)) is not None and inline not in pending:
            pending.append(inline)


def member_table(world: World, owner: Symbol) -> dict[str, list[Symbol]]:
    """A type's own members by name, with those of anonymous members lifted."""

    def compute() -> dict[str, list[Symbol]]:
        table: dict[str, list[Symbol]] = {}
        for member in declared.members(world, owner):
            if member.name:
                table.setdefault(member.name, []).append(member)
            elif isinstance(inner := declared.value_of(world, member).type, Named):
                for name, lifted in member_table(world, inner.symbol).items():
                    table.setdefault(name, []).extend(lifted)
        return table

    return declared.remember(world, owner, (), "table", {}, compute)


def own_member(world: World, type_: Type, name: str) -> Member | None:
    """A field, enum value or interface method of the type, or of the type under its typedefs."""
    if is_kind(type_, Kind.TYPEDEF):
        type_ = flattened(world, type_)
    if not isinstance(type_, Named) or not (found := member_table(world, type_.symbol).get(name)):
        return None
    return _best(world, [Member(each, type_.bindings) for each in found])


def method(world: World, type_: Type, name: str, near: str = "") -> Member | None:
    """A method declared on exactly this type. Of equals, one in the file `near` wins."""
    candidates = [
        each for receiver in _receiver_names(world, type_) for each in world.program.methods[receiver].get(name, ())
    ]
    fitting = [member for each in candidates if (member := _fit(world, each, type_))]
    if len(fitting) > 1:
        fitting.sort(
            key=lambda member: (
                declared.receiver_type(world, member.symbol, member.bindings) != type_,
                bool(member.symbol.flags & Flag.WEAK),
                member.symbol.path != near,
                member.symbol.path,
                member.symbol.span,
            )
        )
    return _best(world, fitting)


def find_member(world: World, type_: Type, name: str, near: str = "") -> Member | None:
    """What `value.name` means, built-in properties aside."""
    key = ("member", type_, name, near)
    if key not in world.lookups:
        inactive = None
        for layer in layers(world, type_):
            found = own_member(world, layer, name) or method(world, layer, name, near)
            if found is not None and found.is_active is not False:
                break
            inactive = inactive or found
        else:
            found = inactive
        world.lookups[key] = found
    member: Member | None = world.lookups[key]
    return member


def all_members(world: World, type_: Type) -> Iterator[Member]:
    """Every field, enum value and method of a type, one for each name, the nearest first."""
    seen = set()
    for layer in layers(world, type_):
        flat = flattened(world, layer) if is_kind(layer, Kind.TYPEDEF) else layer
        names = list(member_table(world, flat.symbol)) if isinstance(flat, Named) else []
        names += [name for receiver in _receiver_names(world, layer) for name in world.program.methods[receiver]]
        for name in names:
            if name not in seen and (found := own_member(world, layer, name) or method(world, layer, name)):
                seen.add(name)
                yield found


def may_have_unseen_method(world: World, type_: Type, name: str) -> bool:
    """Whether a type, or a method's receiver, is too little known to say that the method is missing."""
    if any(isinstance(flattened(world, layer), Unknown) for layer in layers(world, type_)):
        return True
    for receiver, by_name in world.program.methods.items():
        if name in by_name and not _is_plain_type(world, receiver):
            types = (declared.receiver_type(world, each) for each in by_name[name])
            if any(isinstance(_base(each), Unknown) for each in types):
                return True
    return isinstance(_base(type_), Unknown)


def _is_plain_type(world: World, name: str) -> bool:
    symbols = world.program.declarations.get(name)
    return all(each.kind <= Kind.TYPEDEF for each in symbols) if symbols else name in type_keywords(world.version)


def types_spelling(world: World, name: str) -> list[Symbol]:
    """Every type, on any platform, that has a field, value or interface method of this name."""
    key = ("spelling", name)
    if key not in world.lookups:
        spelt = name.encode("latin-1")
        mentioning = (each for each in world.program.types_with_members if spelt in each.item.text)
        world.lookups[key] = [each for each in mentioning if _has_nested_member(world, each, name)]
    found: list[Symbol] = world.lookups[key]
    return found


def _has_nested_member(world: World, owner: Symbol, name: str) -> bool:
    if name in member_table(world, owner):
        return True
    if owner.kind not in (Kind.STRUCT, Kind.UNION):
        return False
    types = (declared.value_of(world, each).type for each in declared.members(world, owner))
    inner = (each.symbol for each in types if isinstance(each, Named) and each.symbol.parent is not None)
    return any(_has_nested_member(world, each, name) for each in inner)


def operators(world: World, type_: Type, operator: str) -> list[Member]:
    """The overloads of `[]`, `&[]`, `[]=`, `len` or an arithmetic operator; prefix `r` for the reversed ones."""
    key = ("operators", type_, operator)
    if key not in world.lookups:
        found = [
            member
            for layer in layers(world, type_)
            for receiver in _receiver_names(world, layer)
            for candidates in world.program.methods[receiver].values()
            for each in candidates
            if each.flags & Flag.OPERATOR and operator in _overloaded(world, each)
            if (member := _fit(world, each, layer)) and is_active(world, each, member.bindings) is not False
        ]
        world.lookups[key] = found
    overloads: list[Member] = world.lookups[key]
    return overloads


def _overloaded(world: World, symbol: Symbol) -> list[str]:
    def compute() -> list[str]:
        node, parsed, found = symbol.node(), symbol.item.parsed, []
        for attribute in attributes_of(node) if node else ():
            name, _, argument = "".join(parsed.text_of(attribute).split()).removesuffix(")").partition("(")
            if name in ("@operator", "@operator_s"):
                found.append(argument)
            if name in ("@operator_r", "@operator_s"):
                found.append("r" + argument)
        return found

    return declared.remember(world, symbol, (), "overloads", [], compute)


def _best(world: World, candidates: list[Member]) -> Member | None:
    if not candidates:
        return None
    judged = likeliest_first((is_active(world, each.symbol, each.bindings), each) for each in candidates)
    active, best = judged[0]
    conditional = Flag.CONDITIONAL | Flag.WEAK
    is_variant = (best.symbol.flags | best.symbol.section.flags) & conditional or best.symbol.parent
    others = (each.symbol for _, each in judged[1:])
    variants = tuple(each for each in others if is_variant or (each.flags | each.section.flags) & conditional)
    return Member(best.symbol, best.bindings, variants, active)


def _base(type_: Type) -> Type:
    while isinstance(type_, Pointer | Slice | Array | Vector | Optional):
        type_ = type_.inner
    return type_


def _receiver_names(world: World, type_: Type) -> list[str]:
    """The spellings under which methods of this type may be indexed."""
    base = _base(type_)
    if isinstance(base, Builtin):
        name = base.name
    elif isinstance(base, Named | Function) and base.symbol is not None:
        name = base.symbol.name
    else:
        return []
    key = ("receivers", name)
    if key not in world.lookups:
        names = dict.fromkeys((name, *_SYNONYMS.get(name, ()), ""))
        pending = list(names)
        for target in pending:
            for alias in world.program.type_aliases.get(target, ()):
                if alias.name not in names:
                    names[alias.name] = None
                    pending.append(alias.name)
        world.lookups[key] = [each for each in names if each in world.program.methods]
    found: list[str] = world.lookups[key]
    return found


def _fit(world: World, candidate: Symbol, type_: Type) -> Member | None:
    receiver = declared.receiver_type(world, candidate)
    if not _matches(receiver, type_):
        return None
    names = declared.generic_names(world, candidate)
    if not names:
        return Member(candidate, ())
    # The receiver, as the method spells it, shows which argument each of its parameters takes.
    pattern, actual = _base(receiver), _base(type_)
    bindings = dict(declared.unbound(names))
    if isinstance(pattern, Named) and isinstance(actual, Named):
        for (name, spelt), (_, value) in zip(pattern.bindings, actual.bindings, strict=False):
            parameter = spelt.name if isinstance(spelt, Unknown) else name
            if parameter in bindings:
                bindings[parameter] = value
    return Member(candidate, tuple(bindings.items()))


def _matches(pattern: Type, actual: Type) -> bool:
    if isinstance(pattern, Named) and isinstance(actual, Named):
        pairs = zip(pattern.bindings, actual.bindings, strict=False)
        return pattern.symbol == actual.symbol and all(_argument_matches(one, other) for (_, one), (_, other) in pairs)
    if type(pattern) is not type(actual):
        return False
    if isinstance(pattern, Array | Vector) and isinstance(actual, Array | Vector):
        return _argument_matches(pattern.length, actual.length) and _matches(pattern.inner, actual.inner)
    if isinstance(pattern, Pointer | Slice) and isinstance(actual, Pointer | Slice):
        return _matches(pattern.inner, actual.inner)
    if isinstance(pattern, Function) and isinstance(actual, Function):
        return pattern.symbol == actual.symbol
    return pattern == actual


def _argument_matches(one: object, other: object) -> bool:
    if isinstance(one, Type) and isinstance(other, Type):
        return isinstance(_base(one), Unknown) or isinstance(_base(other), Unknown) or _matches(one, other)
    return one is None or other is None or one == other
