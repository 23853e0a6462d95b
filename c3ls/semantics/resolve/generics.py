"""Which generic parameters are in scope in a declaration."""

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Bindings, Unknown
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import is_generic


def outermost(symbol: Symbol) -> Symbol:
    while symbol.parent is not None:
        symbol = symbol.parent
    return symbol


def generic_owner(db: Database, symbol: Symbol) -> Symbol | None:
    """The declaration or module that lists them."""
    symbol = outermost(symbol)
    if symbol.generics:
        return symbol
    if is_generic(symbol):
        return symbol.section.declaration
    return db.generic_owners.get(symbol, (), _of_receiver) if symbol.flags & Flag.METHOD else None


def _of_receiver(db: Database, method: Symbol, bindings: Bindings) -> Symbol | None:
    found, node = lookup(db, method.section, method.target), db.declaration_of(method)
    if found is None or not is_generic(found.symbol) or not isinstance(node, ast.Function):
        return None
    base = node.receiver.base if isinstance(node.receiver, ast.TypeExpr) else None
    return generic_owner(db, found.symbol) if isinstance(base, ast.Name) and base.arguments is None else None


def generic_names(db: Database, symbol: Symbol) -> tuple[str, ...]:
    owner = generic_owner(db, symbol)
    return owner.generics if owner else ()


def generic_parameters(db: Database, owner: Symbol) -> list[Symbol]:
    node = db.declaration_of(owner)
    listed = node.generics if node else ()
    return [Symbol(owner.item, Kind.GENERIC_PARAMETER, each.text, each.start, parent=owner) for each in listed]


def unbound(names: tuple[str, ...]) -> Bindings:
    return tuple((name, None if name.isupper() else Unknown(name)) for name in names)


def is_template(db: Database, item: Item) -> bool:
    """Whether c3c checks it only where it is used: a macro, or anything generic."""
    return any(each.kind is Kind.MACRO or generic_owner(db, each) is not None for each in item.declarations)
