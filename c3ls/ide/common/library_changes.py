"""Finds the rows of the library's changes that a name in the code is about."""

from c3ls.index.source import Symbol
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Builtin, Named, Type, Vector, unwrap
from c3ls.semantics.queries.members import dereferenced, layers
from c3ls.semantics.resolve.visibility import ends_with_path
from c3ls.syntax.library_changes import LibraryChange, library_changes


def is_standard(symbol: Symbol) -> bool:
    return symbol.file.is_library and symbol.module.partition("::")[0] in ("std", "libc")


def changes_named(db: Database, name: str) -> list[LibraryChange]:
    """Those whose replacement the program's release has."""
    return [each for each in library_changes().get(name, ()) if each.release <= db.version.last]


def changes_of_name(db: Database, name: str, path: str) -> list[LibraryChange]:
    named = changes_named(db, name)
    return [each for each in named if not each.receiver and (not path or ends_with_path(each.module, path))]


def changes_of_member(db: Database, name: str, owner: Type) -> list[LibraryChange]:
    named = changes_named(db, name)
    receivers = _receivers(db, owner) if named else set()
    return [each for each in named if each.receiver in receivers]


def _receivers(db: Database, owner: Type) -> set[str]:
    """A vector goes by its element's name."""
    found = set()
    for layer in layers(db, dereferenced(unwrap(owner))):
        layer = layer.inner if isinstance(layer, Vector) else layer
        if isinstance(layer, Builtin):
            found.add(layer.name)
        elif isinstance(layer, Named) and is_standard(layer.symbol):
            found.add(layer.symbol.name)
    return found
