"""Whether `@if` and `@feat` keep a declaration: true, false, or None when it cannot be told."""

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.logic import both
from c3ls.semantics.model.types import Bindings


def is_active(db: Database, symbol: Symbol, bindings: Bindings = ()) -> bool | None:
    """For a member, only the conditions inside its type count."""
    if symbol.parent is not None:
        outer = True if symbol.parent.parent is None else is_active(db, symbol.parent, bindings)
    else:
        outer = True if symbol.kind is Kind.MODULE else section_is_active(db, symbol.section, bindings)
    if outer is False or not symbol.flags & Flag.CONDITIONAL:
        return outer
    return both(outer, _own_condition(db, symbol, bindings))


def section_is_active(db: Database, section: Section, bindings: Bindings = ()) -> bool | None:
    if not section.flags & Flag.CONDITIONAL or section.declaration is None:
        return True
    return _own_condition(db, section.declaration, bindings if section.generics else ())


def _own_condition(db: Database, symbol: Symbol, bindings: Bindings) -> bool | None:
    # As in `const X @if(!$defined(X))`, a declaration does not exist for its own condition.
    if db.walk.deciding and symbol in db.walk.deciding:
        return None if symbol.kind is Kind.MODULE or symbol.parent or symbol.flags & Flag.METHOD else False
    return db.conditions.get(symbol, bindings, _evaluate)


def _evaluate(db: Database, symbol: Symbol, bindings: Bindings) -> bool | None:
    tree = db.tree_of(symbol.item)
    node = tree.by_name.get(symbol.start)
    if node is None:
        return None
    db.walk.deciding.append(symbol)
    try:
        return db.evaluator.condition(db, symbol, bindings, node)
    finally:
        db.walk.deciding.pop()
