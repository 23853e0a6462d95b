"""Variables that nothing reads, and imports that nothing needs."""

from collections.abc import Iterator, Mapping

from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analysis import Analysis, Role, Site
from c3ls.semantics.lookup import imports_reaching, is_implicitly_visible, module_exists
from c3ls.semantics.program import Program
from c3ls.text.problem import Problem, Severity, Tag


def unused_locals(item: Item, analysis: Analysis) -> Iterator[Problem]:
    declared, used = [], set[Symbol]()
    for reference in analysis.references.values():
        if reference.symbol.kind is Kind.LOCAL:
            if reference.role is Role.DECLARATION:
                declared.append(reference)
            else:
                used.update((reference.symbol, *reference.variants))
    chars = item.parsed.chars
    unsure = {chars[each.start : each.end] for each in analysis.unresolved}
    for each in declared:
        name = each.symbol.name
        if each.symbol in used or name in unsure or name.lstrip("$").startswith("_"):
            continue
        # Code can also name a variable in a string, for `$eval` or `asm`.
        if f'"{name}"' not in chars and "@unused" not in chars[each.end : each.end + 24]:
            yield Problem(
                "unused-variable", f"'{name}' is never used", each.start, each.end, Severity.HINT, Tag.UNNECESSARY
            )


def unused_imports(program: Program, file: SourceFile, analyses: Mapping[Item, Analysis]) -> Iterator[Problem]:
    """In file offsets."""
    if not program.is_complete:
        return
    used: dict[Section, set[str]] = {
        section: set() for section in file.sections if section.imports and not section.includes
    }
    for item, analysis in analyses.items():
        for section in item.sections:
            if section in used:
                used[section] |= analysis.used_modules
                if analysis.unresolved and any(each.site in (Site.VALUE, Site.TYPE) for each in analysis.unresolved):
                    del used[section]
    for section, modules in used.items():
        needed = {
            imported
            for module in modules | {alias.target for alias in section.aliases}
            for imported in imports_reaching(section, module)
            if imported.flags & Flag.PUBLIC or not is_implicitly_visible(section, module)
        }
        for imported in section.imports:
            if imported not in needed and module_exists(program, imported.name):
                message = f"nothing here needs '{imported.name}'"
                yield Problem("unused-import", message, *imported.span, Severity.HINT, Tag.UNNECESSARY)
