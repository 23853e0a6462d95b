"""Removes unused imports, and organizes the rest."""

import re
from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.common import imports
from c3ls.index.source import Item, Section, Symbol
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.visibility import ends_with_path, imports_reaching, is_implicitly_visible
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety

_PATH_SEGMENT = re.compile(rb"(\w+)::")


def remove_unused_import(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    file, unused = context.file, _unused(context)
    own = [each for each in unused if each.span[0] == problem.start]
    if edits := imports.remove_imports(file, own):
        yield _assist(context, f"Remove the import of '{own[0].name}'", edits)._replace(
            problem=problem, is_preferred=True, safety=Safety.SAFE
        )
    if len(unused) > 1:
        yield _assist(context, "Remove all unused imports", imports.remove_imports(file, unused))._replace(
            problem=problem
        )


def organize_imports(context: AssistContext) -> Iterator[Assist]:
    if edits := imports.organize_imports(context.file, _unused(context)):
        yield _assist(context, "Organise imports", edits)._replace(kind=AssistKind.ORGANIZE_IMPORTS)


def _assist(context: AssistContext, title: str, edits: list[Edit]) -> Assist:
    return Assist(title, AssistKind.QUICK_FIX, lambda: SourceChange().in_file(context.file, *edits))


def _unused(context: AssistContext) -> list[Symbol]:
    """Those with the hint, unless code that the analysis cannot follow may need them."""
    starts, found = {each.start for each in context.problems if each.code == Code.UNUSED_IMPORT}, []
    for section in context.file.sections:
        hinted = [each for each in section.imports if each.span[0] in starts]
        items = [each for each in context.file.items if hinted and section in each.sections]
        if not any(map(imports.may_hide_uses, items)):
            needed = {each for item in items for each in _probed_imports(context.program, section, item)}
            found += [each for each in hinted if each not in needed]
    return found


def _probed_imports(program: Program, section: Section, item: Item) -> Iterator[Symbol]:
    """The imports of the names and paths that reflection looks up."""
    names = {each.rpartition("::")[2] for each in analyze(program, item).probed_names}
    modules = {each.module for name in names for each in program.declarations.get(name, ())}
    for segment in set(_PATH_SEGMENT.findall(item.text)) if names else ():
        modules.update(each for each in program.modules if ends_with_path(each, segment.decode()))
    for module in modules:
        if not is_implicitly_visible(section, module):
            yield from imports_reaching(section, module)
