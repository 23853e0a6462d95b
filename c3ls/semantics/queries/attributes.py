"""A declaration's attributes, with those that a user-defined one stands for."""

from collections.abc import Sequence

from c3ls.index.source import Symbol
from c3ls.index.summary import ATTRIBUTE_FLAGS, Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import UNKNOWN, Bindings
from c3ls.semantics.model.values import NOTHING, Value
from c3ls.semantics.resolve.names import lookup


def attributes_of(db: Database, symbol: Symbol) -> Sequence[tuple[Symbol, ast.Attribute]]:
    """Each with the declaration that spells it. A user-defined one is left only if it cannot be found."""
    return db.attributes.get(symbol, (), _expanded)


def _expanded(db: Database, symbol: Symbol, bindings: Bindings) -> Sequence[tuple[Symbol, ast.Attribute]]:
    node = db.declaration_of(symbol)
    found: list[tuple[Symbol, ast.Attribute]] = []
    for each in node.values if isinstance(node, ast.AttributeDefinition) else node.attributes if node else ():
        definition = None if each.is_builtin else lookup(db, symbol.section, each.name.text, each.name.module)
        if definition is not None and definition.symbol.kind is Kind.ATTRIBUTE and definition.is_active:
            found += attributes_of(db, definition.symbol)
        else:
            found.append((symbol, each))
    return found


def has_attribute(db: Database, symbol: Symbol, name: str) -> bool | None:
    """None when a user-defined attribute that cannot be found may stand for it."""
    listed = attributes_of(db, symbol)
    if any(each.name.text == name for _, each in listed):
        return True
    return False if all(each.is_builtin for _, each in listed) else None


def attribute_argument(db: Database, symbol: Symbol, name: str, bindings: Bindings = ()) -> Value | None:
    """The value of its first argument; None when the symbol has no such attribute."""
    for owner, each in attributes_of(db, symbol):
        if each.name.text == name and each.arguments:
            return db.evaluator.evaluate(db, owner, bindings if owner is symbol else (), each.arguments[0], UNKNOWN)
    return None if has_attribute(db, symbol, name) is False else NOTHING


def flags_of(db: Database, symbol: Symbol) -> int:
    """`Flag.CUSTOM` stays only for a user-defined attribute that cannot be found."""
    if not symbol.flags & Flag.CUSTOM:
        return symbol.flags
    flags = symbol.flags & ~Flag.CUSTOM
    for _, each in attributes_of(db, symbol):
        flags |= ATTRIBUTE_FLAGS.get(each.name.text, 0) if each.is_builtin else Flag.CUSTOM
    return flags


def is_pure(db: Database, function: Symbol) -> bool:
    node = db.declaration_of(function)
    is_marked = node is None or any(each.tag == "@pure" for each in node.contracts)
    return is_marked or bool(function.flags & (Flag.OPERATOR | Flag.CUSTOM))
