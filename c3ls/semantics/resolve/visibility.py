"""Which modules and declarations a section can see."""

from collections.abc import Iterator

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.symbols import SymbolTable, is_related


def is_generic(symbol: Symbol) -> bool:
    return bool(symbol.generics or symbol.section.generics) and symbol.kind not in (Kind.FAULT, Kind.ATTRIBUTE)


def needs_prefix(symbol: Symbol) -> bool:
    """Whether another module must write a path before it."""
    return not (symbol.kind in TYPE_KINDS or symbol.kind is Kind.ATTRIBUTE or symbol.flags & Flag.BUILTIN)


def ends_with_path(module: str, path: str) -> bool:
    return module == path or module.endswith("::" + path)


def modules_ending_with(program: SymbolTable, path: str) -> list[str]:
    return [each for each in program.modules if ends_with_path(each, path)]


def module_exists(program: SymbolTable, module: str) -> bool:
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


def access_error(section: Section, symbol: Symbol) -> AccessError:
    """What keeps a section from a symbol, whatever path it writes."""
    home, visibility = symbol.section, symbol.visibility
    if visibility & Flag.LOCAL:
        return AccessError.NONE if home is section else AccessError.LOCAL
    if home.module == section.module:
        return AccessError.NONE
    if visibility & Flag.PRIVATE:
        is_open = any(imported.flags & Flag.PUBLIC for imported in imports_reaching(section, home.module))
        return AccessError.NONE if is_open else AccessError.PRIVATE
    return AccessError.NONE if is_visible(section, home.module) else AccessError.NOT_IMPORTED
