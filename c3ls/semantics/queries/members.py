"""The fields, methods and operators that a type has."""

from collections.abc import Iterator, Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.logic import likeliest_first
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import (
    Bindings,
    Builtin,
    Constant,
    Derived,
    Function,
    Named,
    Pointer,
    Shape,
    Sized,
    Type,
    Unknown,
    base_of,
    unwrap,
)
from c3ls.semantics.queries.attributes import attributes_of, flags_of
from c3ls.semantics.queries.declarations import flattened, inline_type, interfaces_of, members_of, value_of
from c3ls.semantics.queries.signatures import receiver_type
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.generics import generic_names, unbound
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import type_keywords

# Ends chains of inline members that lead back to themselves.
_CHAIN_LIMIT: Final = 32
_SYNONYMS: Final[dict[str, tuple[str, ...]]] = {
    "long": ("isz", "sz", "iptr"),
    "int": ("isz", "sz", "iptr"),
    "ulong": ("usz", "uptr"),
    "uint": ("usz", "uptr"),
    "fault": ("anyfault",),
    "char": ("String",),
}


def dereferenced(type_: Type) -> Type:
    """The type whose members a dot reaches."""
    type_ = unwrap(type_)
    return type_.inner if isinstance(type_, Pointer) and type_.inner.shape is not Shape.VOID else type_


def layers(db: Database, type_: Type) -> list[Type]:
    """The type, then each type that it forwards members to."""
    found = [type_]
    for current in found:
        if not isinstance(current, Named) or len(found) > _CHAIN_LIMIT:
            continue
        if current.shape is Shape.INTERFACE:
            found.extend([parent for parent in interfaces_of(db, current) if parent not in found])
        elif (inline := inline_type(db, current)) is not None and inline not in found:
            found.append(inline)
    return found


def member_table(db: Database, owner: Symbol) -> dict[str, list[Symbol]]:
    """A type's own members by name, with those of anonymous members lifted."""
    return db.member_tables.get(owner, (), _member_table)


def _member_table(db: Database, owner: Symbol, bindings: Bindings) -> dict[str, list[Symbol]]:
    table: dict[str, list[Symbol]] = {}
    for member in members_of(db, owner):
        if member.name:
            table.setdefault(member.name, []).append(member)
        elif isinstance(inner := value_of(db, member).plain, Named):
            for name, lifted in member_table(db, inner.symbol).items():
                table.setdefault(name, []).extend(lifted)
    return table


def own_member(db: Database, type_: Type, name: str) -> Member | None:
    """A field, enum value or interface method of the type, or of the type under its typedefs."""
    if type_.shape is Shape.TYPEDEF or (type_.shape is Shape.CONSTDEF and not name.isupper()):
        type_ = flattened(db, type_)
    if not isinstance(type_, Named) or not (found := member_table(db, type_.symbol).get(name)):
        return None
    return _best(db, [Member(each, type_.bindings) for each in found])


def method(db: Database, type_: Type, name: str, near: str = "") -> Member | None:
    """A method declared on exactly this type. Of equals, one in the file `near` wins."""
    candidates = [
        each for receiver in _receiver_names(db, type_) for each in db.program.methods[receiver].get(name, ())
    ]
    fitting = [member for each in candidates if (member := _fit(db, each, type_))]
    if len(fitting) > 1:
        fitting.sort(
            key=lambda member: (
                receiver_type(db, member.symbol, member.bindings) != type_,
                bool(member.symbol.flags & Flag.WEAK),
                member.symbol.path != near,
                member.symbol.path,
                member.symbol.span,
            )
        )
    return _best(db, fitting)


def find_member(db: Database, type_: Type, name: str, near: str = "") -> Member | None:
    """What `value.name` means, built-in properties aside."""
    key = (type_.key, name, near)
    found = db.found_members.get(key)
    if found is not None or key in db.found_members:
        return found
    for layer in layers(db, type_):
        field = own_member(db, layer, name)
        yields = layer.shape is Shape.TYPEDEF and db.has(Difference.TYPEDEF_METHOD_BEATS_FIELD) is not False
        here = (
            field if field and field.is_active is not False and not yields else method(db, layer, name, near) or field
        )
        if here is not None and here.is_active is not False:
            found = here
            break
        found = found or here
    if not db.walk.deciding:
        db.found_members[key] = found
    return found


def all_members(db: Database, type_: Type) -> Iterator[Member]:
    """Every field, enum value and method of a type, one for each name, the nearest first."""
    seen = set()
    for layer in layers(db, type_):
        flat = flattened(db, layer) if layer.shape is Shape.TYPEDEF else layer
        names = list(member_table(db, flat.symbol)) if isinstance(flat, Named) else []
        names += [name for receiver in _receiver_names(db, layer) for name in db.program.methods[receiver]]
        for name in names:
            if name not in seen and (found := own_member(db, layer, name) or method(db, layer, name)):
                seen.add(name)
                yield found


def may_have_unseen_method(db: Database, type_: Type, name: str) -> bool:
    """Whether a type, or a method's receiver, is too little known to say that the method is missing."""
    if any(flattened(db, layer).shape is Shape.UNKNOWN for layer in layers(db, type_)):
        return True
    for receiver, by_name in db.program.methods.items():
        if (
            name in by_name
            and not _is_plain_type(db, receiver)
            and any(base_of(receiver_type(db, each)).shape is Shape.UNKNOWN for each in by_name[name])
        ):
            return True
    return base_of(type_).shape is Shape.UNKNOWN


def _is_plain_type(db: Database, name: str) -> bool:
    symbols = db.program.declarations.get(name)
    return all(each.kind <= Kind.TYPEDEF for each in symbols) if symbols else name in type_keywords(db.version)


def types_spelling(db: Database, name: str) -> Sequence[Symbol]:
    """Every type, on any platform, that has a field, value or interface method of this name."""
    if name not in db.types_spelling:
        spelt = name.encode("latin-1")
        mentioning = [each for each in db.program.types_with_members if spelt in each.item.text]
        db.types_spelling[name] = [each for each in mentioning if _has_nested_member(db, each, name)]
    return db.types_spelling[name]


def _has_nested_member(db: Database, owner: Symbol, name: str) -> bool:
    if name in member_table(db, owner):
        return True
    if owner.kind not in (Kind.STRUCT, Kind.UNION):
        return False
    types = [value_of(db, each).plain for each in members_of(db, owner)]
    inner = [each.symbol for each in types if isinstance(each, Named) and each.symbol.parent is not None]
    return any(_has_nested_member(db, each, name) for each in inner)


def overloads(db: Database, type_: Type, operator: str) -> Sequence[Member]:
    """The type's own, of `[]`, `&[]`, `[]=`, `len` or an arithmetic operator; prefix `r` for the reversed ones."""
    if not isinstance(type_, Named):
        return ()
    key = (type_.key, operator)
    if key not in db.overloads:
        found = []
        for receiver in _receiver_names(db, type_):
            for each in [each for named in db.program.methods[receiver].values() for each in named]:
                if each.flags & (Flag.OPERATOR | Flag.CUSTOM) and operator in overloaded_operators(db, each):
                    member = _fit(db, each, type_)
                    if member is not None and (active := is_active(db, each, member.bindings)) is not False:
                        found.append(member._replace(is_active=active))
        db.overloads[key] = found
    return db.overloads[key]


def inherited_overload(db: Database, type_: Type, operator: str) -> Member | None:
    """The first, of the type or of one that it inlines."""
    return next((each for layer in layers(db, type_) for each in overloads(db, layer, operator)), None)


def overloaded_operators(db: Database, symbol: Symbol) -> list[str]:
    found = []
    for _, attribute in attributes_of(db, symbol):
        if attribute.name.text in ("@operator", "@operator_s"):
            found.append(attribute.operator)
        if attribute.name.text in ("@operator_r", "@operator_s"):
            found.append("r" + attribute.operator)
    return found


def implements(db: Database, type_: Type, interface: Type) -> bool | None:
    """Whether it lists the interface or a child of it, itself or through `inline`."""
    verdict: bool | None = False
    for layer in [type_] if type_.shape in (Shape.ENUM, Shape.CONSTDEF) else layers(db, type_):
        if not layer.is_known or (isinstance(layer, Named) and db.tree_of(layer.symbol.item).is_damaged):
            verdict = None
        for listed in interfaces_of(db, layer) if isinstance(layer, Named) else ():
            parents = layers(db, listed)
            if interface in parents:
                return True
            if not all(each.is_known for each in parents):
                verdict = None
    return verdict


def missing_methods(db: Database, owner: Named, interface: Named) -> list[Member]:
    """Those of the interface and its parents that are not optional, and that the type has no `@dynamic` method for."""
    missing = []
    for layer in layers(db, interface):
        if not isinstance(layer, Named) or layer.shape is not Shape.INTERFACE:
            continue
        for wanted in members_of(db, layer.symbol):
            is_required = not flags_of(db, wanted) & (Flag.OPTIONAL | Flag.CUSTOM)
            if is_required and is_active(db, wanted, layer.bindings) and not _has_dynamic(db, owner, wanted.name):
                missing.append(Member(wanted, layer.bindings))
    return missing


def _has_dynamic(db: Database, owner: Named, name: str) -> bool:
    found = [method(db, layer, name) for layer in layers(db, owner)]
    is_dynamic = any(each and flags_of(db, each.symbol) & (Flag.DYNAMIC | Flag.CUSTOM) for each in found)
    return is_dynamic or may_have_unseen_method(db, owner, name)


def _best(db: Database, candidates: list[Member]) -> Member | None:
    if not candidates:
        return None
    judged = likeliest_first([(is_active(db, each.symbol, each.bindings), each) for each in candidates])
    active, best = judged[0]
    conditional = Flag.CONDITIONAL | Flag.WEAK
    is_variant = (best.symbol.flags | best.symbol.section.flags) & conditional or best.symbol.parent
    others = [each.symbol for _, each in judged[1:]]
    variants = tuple(each for each in others if is_variant or (each.flags | each.section.flags) & conditional)
    return Member(best.symbol, best.bindings, variants, active)


def _receiver_names(db: Database, type_: Type) -> Sequence[str]:
    """The spellings under which methods of this type may be indexed."""
    base = base_of(type_)
    if isinstance(base, Builtin):
        name = base.name
    elif isinstance(base, Named | Function) and base.symbol is not None:
        name = base.symbol.name
    else:
        return ()
    if name not in db.receiver_names:
        names = [name, *_SYNONYMS.get(name, ()), ""] if name else [""]
        seen = set(names)
        for target in names:
            for alias in db.program.type_aliases.get(target, ()):
                if alias.name not in seen:
                    seen.add(alias.name)
                    names.append(alias.name)
        db.receiver_names[name] = [each for each in names if each in db.program.methods]
    return db.receiver_names[name]


def _fit(db: Database, candidate: Symbol, type_: Type) -> Member | None:
    receiver = receiver_type(db, candidate)
    if not _matches(receiver, type_):
        return None
    names = generic_names(db, candidate)
    if not names:
        return Member(candidate, ())
    # The receiver, as the method spells it, shows which argument each of its parameters takes.
    pattern, actual = base_of(receiver), base_of(type_)
    bindings = dict(unbound(names))
    if isinstance(pattern, Named) and isinstance(actual, Named):
        for (name, spelt), (_, value) in zip(pattern.bindings, actual.bindings, strict=False):
            parameter = spelt.name if isinstance(spelt, Unknown) else name
            if parameter in bindings:
                bindings[parameter] = value
    return Member(candidate, tuple(bindings.items()))


def _matches(pattern: Type, actual: Type) -> bool:
    if pattern.shape is not actual.shape:
        return False
    if isinstance(pattern, Named) and isinstance(actual, Named):
        pairs = zip(pattern.bindings, actual.bindings, strict=False)
        return pattern.symbol == actual.symbol and all(_argument_matches(one, other) for (_, one), (_, other) in pairs)
    if (
        isinstance(pattern, Sized)
        and isinstance(actual, Sized)
        and not _argument_matches(pattern.length, actual.length)
    ):
        return False
    if isinstance(pattern, Derived) and isinstance(actual, Derived):
        return _matches(pattern.inner, actual.inner)
    if isinstance(pattern, Function) and isinstance(actual, Function):
        return pattern.symbol == actual.symbol
    return pattern == actual


def _argument_matches(one: Constant, other: Constant) -> bool:
    if isinstance(one, Type) and isinstance(other, Type):
        return Shape.UNKNOWN in (base_of(one).shape, base_of(other).shape) or _matches(one, other)
    return one is None or other is None or one == other
