"""Imports that nothing needs."""

from collections.abc import Iterator, Mapping

from c3ls.index.source import Item, Section, SourceFile
from c3ls.index.summary import Flag
from c3ls.semantics.model.outcome import Outcome
from c3ls.semantics.resolve.visibility import imports_reaching, is_implicitly_visible, module_exists
from c3ls.semantics.symbols import SymbolTable
from c3ls.text.codes import Code, Severity
from c3ls.text.problem import Problem, Tag


def unused_imports(program: SymbolTable, file: SourceFile, outcomes: Mapping[Item, Outcome]) -> Iterator[Problem]:
    """In file offsets."""
    if not program.is_complete:
        return
    used: dict[Section, set[str]] = {
        section: set() for section in file.sections if section.imports and not section.includes
    }
    for item, outcome in outcomes.items():
        for section in item.sections:
            if section in used:
                used[section].update(outcome.used_modules)
                if outcome.has_unknown_names:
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
                yield Problem(Code.UNUSED_IMPORT, message, *imported.span, Severity.HINT, Tag.UNNECESSARY)
