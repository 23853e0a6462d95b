"""The fields of a struct as places name them."""

from c3ls.index.source import Symbol
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Named, Type
from c3ls.semantics.queries.declarations import active_fields, value_of


def fields_of(db: Database, record: Named) -> list[tuple[Symbol, Type]]:
    """In order. Those of an anonymous member stand in its place."""
    found: list[tuple[Symbol, Type]] = []
    for field in active_fields(db, record):
        type_ = value_of(db, field, record.bindings).plain
        found += [(field, type_)] if field.name or not isinstance(type_, Named) else fields_of(db, type_)
    return found
