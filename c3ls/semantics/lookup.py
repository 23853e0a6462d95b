"""Which module-level declaration a name means, seen from one section."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.conditions import is_active
from c3ls.semantics.program import Program, World, is_related


class Obstacle(IntEnum):
    """Why the compiler would refuse a use, the easiest to mend first."""

    NONE = 0
    AMBIGUOUS = 1
    NEEDS_PREFIX = 2
    NOT_IMPORTED = 3
    PRIVATE = 4
    LOCAL = 5


class Found(NamedTuple):
    symbol: Symbol
    variants: tuple[Symbol, ...]
    obstacle: Obstacle
    is_active: bool | None


def lookup(world: World, section: Section, name: str, path: str = "", *, with_arguments: bool = False) -> Found | None:
    """The best candidate, even one out of reach: `obstacle` then says why."""
    key = (section, name, path, with_arguments)
    found: Found | None = world.lookups.get(key)
    if found is None:
        found = _choose(world, section, name, path, with_arguments)
        # What is found in the middle of deciding a condition may not hold afterwards.
        if not world.deciding:
            world.lookups[key] = found
    return found


def is_generic(symbol: Symbol) -> bool:
    return bool(symbol.generics or symbol.section.generics) and symbol.kind not in (Kind.FAULT, Kind.ATTRIBUTE)


def needs_prefix(symbol: Symbol) -> bool:
    """Whether another module must write a path before it."""
    return not (symbol.kind in TYPE_KINDS or symbol.kind is Kind.ATTRIBUTE or symbol.flags & Flag.BUILTIN)


def ends_with_path(module: str, path: str) -> bool:
    return module == path or module.endswith("::" + path)


def modules_ending_with(program: Program, path: str) -> list[str]:
    return [each for each in program.modules if ends_with_path(each, path)]


def module_exists(program: Program, module: str) -> bool:
    """A parent of a module counts, even if nothing declares it."""
    return module in program.modules or any(each.startswith(module + "::") for each in program.modules)


def module_alias(section: Section, path: str) -> Symbol | None:
    return next((alias for alias in section.aliases if alias.name == path), None)


def imports_reaching(section: Section, module: str) -> Iterator[Symbol]:
    for imported in section.imports:
        if imported.name == module or (not imported.flags & Flag.NORECURSE and is_related(imported.name, module)):
            yield imported


def is_implicitly_visible(section: Section, module: str) -> bool:
    return is_related(section.module, module) or module == "std::core" or module.startswith("std::core::")


def is_visible(section: Section, module: str) -> bool:
    return is_implicitly_visible(section, module) or any(imports_reaching(section, module))


def access_obstacle(section: Section, symbol: Symbol) -> Obstacle:
    """What keeps a section from a symbol, whatever path it writes."""
    home, visibility = symbol.section, symbol.visibility
    if visibility & Flag.LOCAL:
        return Obstacle.NONE if home is section else Obstacle.LOCAL
    if home.module == section.module:
        return Obstacle.NONE
    if visibility & Flag.PRIVATE:
        is_open = any(imported.flags & Flag.PUBLIC for imported in imports_reaching(section, home.module))
        return Obstacle.NONE if is_open else Obstacle.PRIVATE
    return Obstacle.NONE if is_visible(section, home.module) else Obstacle.NOT_IMPORTED


def _choose(world: World, section: Section, name: str, path: str, with_arguments: bool) -> Found | None:
    candidates = world.program.declarations.get(name, [])
    if path:
        alias = module_alias(section, path)
        full = alias.target if alias else path
        candidates = [each for each in candidates if ends_with_path(each.module, full)]
    if not candidates:
        return None
    reach = [(_obstacle(world, section, each, path), each) for each in candidates]
    # Conditions cost a parse each, so they are evaluated only for the candidates that are nearest to usable.
    least = min(obstacle for obstacle, _ in reach)
    ranked = sorted(
        ((_rank(world, section, each, path, with_arguments), each) for obstacle, each in reach if obstacle is least),
        key=lambda pair: (pair[0], pair[1].path, pair[1].span),
    )
    rank, best = ranked[0]
    active = is_active(world, best)
    rivals = [each for other, each in ranked[1:] if other == rank and each.module != best.module]
    if least is Obstacle.NONE and rivals and active and not best.flags & Flag.WEAK:
        return Found(best, tuple(rivals), Obstacle.AMBIGUOUS, active)
    variants = tuple(each for _, each in ranked[1:] if least or _is_variant(best, each))
    return Found(best, variants, least, active)


def _obstacle(world: World, section: Section, symbol: Symbol, path: str) -> Obstacle:
    obstacle = access_obstacle(section, symbol)
    if obstacle or path or symbol.module == section.module or not needs_prefix(symbol):
        return obstacle
    return Obstacle.NONE if world.version.minor < 8 and is_generic(symbol) else Obstacle.NEEDS_PREFIX


def _rank(world: World, section: Section, symbol: Symbol, path: str, with_arguments: bool) -> tuple[int, ...]:
    """Lower is better."""
    active, home = is_active(world, symbol), symbol.section
    is_own = home.module == section.module
    return (
        active is False,
        is_own and with_arguments and not is_generic(symbol),
        not is_own,
        not (is_own and symbol.visibility & Flag.LOCAL),
        # Loose files may be separate programs that share a module name.
        world.program.is_loose and is_own and home.file is not section.file and not home.file.is_library,
        bool(symbol.flags & Flag.WEAK) or symbol.file.is_interface,
        not is_own and not _is_imported_directly(section, symbol, path),
        bool(symbol.flags & Flag.BUILTIN) == bool(path),
        is_generic(symbol) != with_arguments,
        home.module.startswith("std::core"),
        active is None,
        world.program.is_loose and _distance(section, symbol, path),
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
