"""Tables of a program's declarations and sections, so that no question costs as much as the program is large."""

from typing import Final

from c3ls.index.source import Section, Symbol
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.resolve.visibility import ends_with_path

# With no more declarations of a name than this, a table is not worth keeping.
_FEW: Final = 8
_BY_LAST_SEGMENT: Final = VolatileCache[str, dict[str, list[Symbol]]]()
_SECTIONS: Final = VolatileCache[str, list[Section]]()


def declared_in(db: Database, name: str, module: str) -> list[Symbol]:
    """The declarations of a name in one module."""
    return [each for each in _near(db, name, module) if each.module == module]


def declared_under(db: Database, name: str, path: str) -> list[Symbol]:
    """Those that `path::name` may mean."""
    return [each for each in _near(db, name, path) if ends_with_path(each.module, path)]


def _near(db: Database, name: str, path: str) -> list[Symbol]:
    """At least those whose module has the path's last segment."""
    declared = db.program.declarations.get(name, [])
    if len(declared) <= _FEW:
        return declared
    tables = _BY_LAST_SEGMENT.of(db)
    if name not in tables:
        tables[name] = {}
        for each in declared:
            tables[name].setdefault(each.module.rpartition("::")[2], []).append(each)
    return tables[name].get(path.rpartition("::")[2], [])


def sections_with_includes(db: Database) -> list[Section]:
    kept = _SECTIONS.of(db)
    if "includes" not in kept:
        kept["includes"] = [each for parts in db.program.modules.values() for each in parts if each.includes]
    return kept["includes"]
