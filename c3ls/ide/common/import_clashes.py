"""The names of a section that a new import would make ambiguous."""

from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.analyze import analyze
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import program_of
from c3ls.semantics.resolve.visibility import ends_with_path, is_visible, needs_prefix
from c3ls.semantics.symbols import is_related
from c3ls.text.edits import Edit


def clashing_names(db: Database, section: Section, module: str, *, is_recursive: bool) -> set[Symbol]:
    """The declarations in view that the file may use, and that have a namesake in what the import brings."""
    program, found = db.program, set[Symbol]()
    for brought in _brought(db, section, module) if is_recursive else [module]:
        for symbol in [each for part in program.modules.get(brought, ()) for each in part.declarations]:
            namesakes = program.declarations.get(symbol.name, ())
            if len(namesakes) > 1 and symbol.visibility & Flag.PUBLIC and not symbol.flags & Flag.METHOD:
                found.update(each for each in namesakes if _would_clash(section, each, symbol))
    return found


def _brought(db: Database, section: Section, module: str) -> list[str]:
    return [each for each in db.program.modules if is_related(module, each) and not is_visible(section, each)]


def _would_clash(section: Section, old: Symbol, new: Symbol) -> bool:
    # A module's own names win over all imported ones.
    if old.module in (section.module, new.module) or not is_visible(section, old.module):
        return False
    if needs_prefix(old) and old.module.rpartition("::")[2] != new.module.rpartition("::")[2]:
        return False
    return old.name.encode() in section.file.text


def qualifications(db: Database, section: Section, symbols: set[Symbol], module: str) -> list[Edit]:
    """Lengthens the path at each use of the symbols until the imported module no longer matches it."""
    edits = []
    names = {each.name.lstrip("@").encode() for each in symbols}
    brought = _brought(db, section, module) if symbols else []
    for item in [each for each in section.file.items if symbols and section in each.sections and each.mentions(names)]:
        for reference in analyze(program_of(db), item).references.values():
            if reference.symbol in symbols and reference.role is not Role.DECLARATION:
                name = item.parsed.root.descendant_for_byte_range(reference.start, reference.end)
                holder = name.parent if name else None
                start = (
                    holder.start_byte if holder is not None and holder.type.startswith("module_") else reference.start
                )
                path = _distinct_path(reference.symbol.module, brought) + "::"
                if start == reference.start or reference.start - start < len(path):
                    edits.append(Edit(start, reference.start, path).shifted(item.start))
    return edits


def _distinct_path(module: str, others: list[str]) -> str:
    segments = module.split("::")
    paths = ["::".join(segments[-count:]) for count in range(1, len(segments) + 1)]
    return next((path for path in paths if not any(ends_with_path(each, path) for each in others)), module)
