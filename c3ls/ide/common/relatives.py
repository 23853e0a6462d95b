"""How declarations belong together: variants of one name, interfaces and their implementations."""

from collections.abc import Iterator

from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics.analyze import database_of
from c3ls.semantics.model.types import Named, Type, is_kind
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import inline_type, interfaces_of, value_of
from c3ls.semantics.queries.members import layers, member_table
from c3ls.semantics.queries.signatures import receiver_type, signature_of
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.generics import generic_parameters, outermost


def is_conditional(symbol: Symbol) -> bool:
    """Whether another declaration may take its place."""
    flags = symbol.flags | outermost(symbol).flags | symbol.section.flags
    return bool(flags & (Flag.CONDITIONAL | Flag.WEAK)) or symbol.file.is_interface


def is_compiled(program: Program, symbol: Symbol) -> bool:
    """Whether the program's own platform may keep it."""
    return all(is_active(program.db, each) is not False for each in (symbol, outermost(symbol)))


def are_variants(one: Symbol, other: Symbol) -> bool:
    """For two candidates of one use: whether conditions choose between them, as against scopes."""
    if one.kind is Kind.LOCAL or (one.module == other.module and (is_conditional(one) or is_conditional(other))):
        return True
    return is_conditional(one) and is_conditional(other)


def variants_of(program: Program, symbol: Symbol) -> list[Symbol]:
    """The symbol, then its other declarations for other platforms, as far as the declarations alone tell."""
    if symbol.kind in (Kind.LOCAL, Kind.LABEL, Kind.MODULE_ALIAS):
        return [symbol]
    if symbol.kind is Kind.GENERIC_PARAMETER:
        others = list(_shared_generic_parameters(program, symbol))
    elif symbol.parent is not None:
        others = list(_in_variants_of_parent(program, symbol, symbol.parent))
    elif symbol.flags & Flag.METHOD:
        receiver = _receiver_key(program, symbol)
        candidates = (each for each in methods_named(program, symbol.name) if each.target == symbol.target)
        rivals = (each for each in candidates if is_conditional(each) or is_conditional(symbol))
        others = [each for each in rivals if _receiver_key(program, each) == receiver]
    else:
        neighbours = (each for each in program.declarations.get(symbol.name, ()) if shares_scope(symbol, each))
        others = [each for each in neighbours if are_variants(symbol, each)]
    return list(dict.fromkeys([symbol, *others]))


def shares_scope(one: Symbol, other: Symbol) -> bool:
    """For module-level declarations: whether some code has both in reach with no import."""
    if one.visibility & other.visibility & Flag.LOCAL:
        return one.section is other.section
    return one.module == other.module


def _in_variants_of_parent(program: Program, symbol: Symbol, parent: Symbol) -> Iterator[Symbol]:
    db = program.db
    if symbol.kind is Kind.PARAMETER:
        if is_listed(program, symbol):
            for owner in variants_of(program, parent):
                listed = signature_of(db, owner).parameters
                yield from (each.symbol for each in listed if each.symbol.name == symbol.name)
        return
    for owner in variants_of(program, named_owner(symbol)):
        inner = value_of(db, owner).denoted
        if isinstance(inner, Named):
            yield from member_table(db, inner.symbol).get(symbol.name, ())


def named_owner(member: Symbol) -> Symbol:
    """The type or inner struct whose member it is, looking through anonymous ones."""
    owner = member.parent or member
    while not owner.name and owner.parent is not None:
        owner = owner.parent
    return owner


def is_listed(program: Program, parameter: Symbol) -> bool:
    """Whether callers can name it, as they cannot a lambda's or a trailing body's."""
    parent = parameter.parent
    listed = signature_of(program.db, parent).parameters if parent else ()
    return any(each.symbol == parameter for each in listed)


def _shared_generic_parameters(program: Program, symbol: Symbol) -> Iterator[Symbol]:
    """The declarations of a module that list the same parameters are instantiated together."""
    for section in program.modules.get(symbol.module, ()):
        for owner in (section.declaration, *section.declarations):
            if owner is not None and symbol.parent is not None and owner.generics == symbol.parent.generics:
                yield from (each for each in generic_parameters(program.db, owner) if each.name == symbol.name)


def receiver_of(program: Program, method: Symbol) -> Type:
    return receiver_type(database_of(program, method.item), method)


def _receiver_key(program: Program, method: Symbol) -> tuple[str, str]:
    """Alike for the variants of one type."""
    receiver = receiver_of(program, method)
    if not isinstance(receiver, Named):
        return str(receiver), ""
    return str(receiver), "" if is_conditional(receiver.symbol) else receiver.symbol.module


def methods_named(program: Program, name: str) -> list[Symbol]:
    return [each for by_name in program.methods.values() for each in by_name.get(name, ())]


def supertypes(program: Program, symbol: Symbol) -> list[Symbol]:
    """The type that it inlines, and the interfaces that it lists or extends."""
    db, named = database_of(program, symbol.item), Named(symbol)
    found = (inline_type(db, named), *interfaces_of(db, named))
    return list(dict.fromkeys(each.symbol for each in found if isinstance(each, Named) and each.symbol != symbol))


def is_interface_method(symbol: Symbol) -> bool:
    return symbol.kind in CALLABLE_KINDS and symbol.parent is not None


def implemented_by(program: Program, method: Symbol) -> list[Symbol]:
    """The interface methods behind a `@dynamic` method: those of the interfaces that its receiver lists."""
    if not method.flags & Flag.DYNAMIC:
        return []
    db = database_of(program, method.item)
    owners = (each for each in layers(db, receiver_of(program, method)) if isinstance(each, Named))
    listed = (each for owner in owners for each in interfaces_of(db, owner))
    interfaces = (each for one in listed for each in layers(db, one) if is_kind(each, Kind.INTERFACE))
    tables = (member_table(db, each.symbol) for each in interfaces if isinstance(each, Named))
    return list(dict.fromkeys(each for table in tables for each in table.get(method.name, ())))


def implementations(program: Program, wanted: Symbol) -> list[Symbol]:
    """Dispatch goes by name, so a `@dynamic` method that serves no listed interface counts if its parameters fit."""
    count, found = len(signature_of(program.db, wanted).parameters), []
    for method in methods_named(program, wanted.name):
        if method.flags & Flag.DYNAMIC:
            served = implemented_by(program, method)
            fits = not served and len(signature_of(program.db, method).parameters) == count + 1
            if fits or wanted in served:
                found.append(method)
    return found
