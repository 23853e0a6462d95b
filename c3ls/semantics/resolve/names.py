"""Which module-level declaration a name means, seen from one section."""

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.database import Database
from c3ls.semantics.model.resolution import AccessError, Resolution
from c3ls.semantics.resolve.catalogue import declared_under
from c3ls.semantics.resolve.conditions import is_active
from c3ls.semantics.resolve.visibility import access_error, ends_with_path, is_generic, module_alias, needs_prefix
from c3ls.syntax.differences import Difference


def lookup(
    db: Database, section: Section, name: str, path: str = "", with_arguments: bool = False
) -> Resolution | None:
    """The best candidate, even one out of reach: its `error` then says why."""
    key = (section, name, path, with_arguments)
    found = db.resolutions.get(key)
    if found is None:
        found = _choose(db, section, name, path, with_arguments)
        # What is found in the middle of deciding a condition may not hold afterwards.
        if not db.walk.deciding:
            db.resolutions[key] = found
    return found


def _choose(db: Database, section: Section, name: str, path: str, with_arguments: bool) -> Resolution | None:
    candidates = db.program.declarations.get(name, [])
    if path:
        alias = module_alias(section, path)
        candidates = declared_under(db, name, alias.target if alias else path)
    if not candidates:
        return None
    reach = [(_error(db, section, each, path), each) for each in candidates]
    # Conditions cost a parse each, so they are evaluated only for the candidates that are nearest to usable.
    least = min(error for error, _ in reach)
    nearest = [each for error, each in reach if error is least]
    if len(nearest) == 1:
        return Resolution(nearest[0], (), least, is_active(db, nearest[0]))
    ranked = [(_rank(db, section, each, path, with_arguments), each) for each in nearest]
    ranked.sort(key=lambda pair: (pair[0], pair[1].path, pair[1].span))
    rank, best = ranked[0]
    active = is_active(db, best)
    rivals = [each for other, each in ranked[1:] if other == rank and each.module != best.module]
    if least is AccessError.NONE and rivals and active and not best.flags & Flag.WEAK:
        return Resolution(best, tuple(rivals), AccessError.AMBIGUOUS, active)
    variants = tuple(each for _, each in ranked[1:] if least or _is_variant(best, each))
    return Resolution(best, variants, least, active)


def _error(db: Database, section: Section, symbol: Symbol, path: str) -> AccessError:
    error = access_error(section, symbol)
    if error or path or symbol.module == section.module or not needs_prefix(symbol):
        return error
    is_exempt = is_generic(symbol) and not db.has(Difference.GENERICS_NEED_PREFIX)
    return AccessError.NONE if is_exempt else AccessError.NEEDS_PREFIX


def _rank(db: Database, section: Section, symbol: Symbol, path: str, with_arguments: bool) -> tuple[int, ...]:
    """Lower is better."""
    active, home = is_active(db, symbol), symbol.section
    is_own = home.module == section.module
    return (
        active is False,
        (is_own or not path) and with_arguments and not is_generic(symbol),
        not is_own,
        not (is_own and symbol.visibility & Flag.LOCAL),
        # Loose files may be separate programs that share a module name.
        db.program.is_loose and is_own and home.file is not section.file and not home.file.is_library,
        not is_own and not with_arguments and is_generic(symbol),
        bool(symbol.flags & Flag.WEAK) or symbol.file.is_interface,
        not is_own and not _is_imported_directly(section, symbol, path),
        bool(symbol.flags & Flag.BUILTIN) == bool(path),
        is_generic(symbol) != with_arguments,
        home.module.startswith("std::core"),
        active is None,
        _distance(section, symbol, path) if db.program.is_loose else 0,
    )


def _distance(section: Section, symbol: Symbol, path: str) -> int:
    """Among loose files the nearest is the likeliest to be compiled along, unless an import names another module."""
    modules = {each.name for each in section.imports if path and ends_with_path(each.name, path)}
    return 0 if len(modules) > 1 and symbol.module in modules else -_shared_folders(symbol.path, section.file.path)


def _shared_folders(one: str, other: str) -> int:
    folders = zip(one.replace("\\", "/").split("/")[:-1], other.replace("\\", "/").split("/")[:-1], strict=False)
    shared = 0
    for mine, theirs in folders:
        if mine != theirs:
            break
        shared += 1
    return shared


def _is_imported_directly(section: Section, symbol: Symbol, path: str) -> bool:
    module = symbol.module
    return any(each.name == module and (path or each.flags & Flag.PUBLIC) for each in section.imports)


def _is_variant(best: Symbol, other: Symbol) -> bool:
    """Whether conditions or weakness choose between the two, as against scopes."""
    flags = best.flags | other.flags | best.section.flags | other.section.flags
    return bool(flags & (Flag.CONDITIONAL | Flag.WEAK)) or other.file.is_interface
