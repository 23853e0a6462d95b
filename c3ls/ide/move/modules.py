"""Gives a module another path, together with its submodules."""

import os
from collections.abc import Sequence

from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.spellings import words_of
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.draft import Draft
from c3ls.ide.move.links import link_edits
from c3ls.ide.move.notices import changed_names
from c3ls.ide.move.placement import Layout, Placement, is_within, own_files
from c3ls.ide.move.routes import Router
from c3ls.ide.rename.rules import check_module
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.visibility import is_implicitly_visible, module_exists
from c3ls.syntax.spelling import LONGEST_MODULE_PATH


def move_module(programs: Sequence[Program], layout: Layout, old: str, new: str) -> Job[SourceChange]:
    """The change has yet to pass its trial."""
    draft, goals = Draft(), dict[Symbol, str]()
    holders = [each for each in programs if module_exists(each, old)]
    for program in holders:
        check_module(program, old)
        renamed = {each: new + each[len(old) :] for each in program.modules if is_within(each, old)}
        _check_free(program, renamed)
        sections = [section for each in renamed for section in program.modules[each]]
        goals |= {symbol: renamed[each.module] for each in sections for symbol in each.declarations}
        for section in [each for file in own_files(program) for each in file.sections]:
            _rewrite_head(draft, section, old, new)
            # A parent that nothing declares goes with its last child.
            for parent in [each for each in section.imports if old.startswith(each.name + "::")]:
                if not any(is_within(renamed.get(each, each), parent.name) for each in program.modules):
                    draft.imports_of(section).removed.add(parent)
        for file in {layout.audience(each.file): each.file for each in sections}.values():
            moves = Placement(program, layout, file).following(old, new)
            draft.renamed |= {
                each: path for each, path in moves.items() if layout.audience(each) == layout.audience(file)
            }
        yield
    draft.notices += changed_names(goals)
    paths = {os.path.normpath(file.path): path for file, path in draft.renamed.items()}
    files = {each for program in holders for each in own_files(program)}
    for file, edit in (yield from link_edits(files, draft.path_after, lambda path: paths.get(path, path))):
        draft.edit(file, *edit)
    for program in holders:
        yield from _route(program, draft)
    change = draft.change()
    change.programs = holders
    return change


def _check_free(program: Program, renamed: dict[str, str]) -> None:
    for module in renamed.values():
        if module in program.modules and module not in renamed:
            raise UnsafeEditError(f"There is already a module '{module}'.")
        if len(module) > LONGEST_MODULE_PATH:
            raise UnsafeEditError(f"The compiler takes at most {LONGEST_MODULE_PATH} characters for '{module}'.")


def _rewrite_head(draft: Draft, section: Section, old: str, new: str) -> None:
    """The full paths: those of its `module` line, its imports and its module aliases."""
    for symbol in section.imports:
        if is_within(symbol.name, old):
            draft.imports_of(section).renamed[symbol] = new + symbol.name[len(old) :]
    for symbol in [*filter(None, [section.declaration]), *section.aliases]:
        is_alias, node = symbol.kind is Kind.MODULE_ALIAS, symbol.node()
        module, node = (symbol.target, node and node.child_by_field_name("value")) if is_alias else (symbol.name, node)
        if is_within(module, old) and node is not None and (path := node.child_by_field_name("name")) is not None:
            start = symbol.item.start
            draft.edit(symbol.file, start + path.start_byte, start + path.end_byte, new + module[len(old) :])


def _route(program: Program, draft: Draft) -> Job[None]:
    files = own_files(program)
    router = Router(program, draft, files)
    yield from router.start()
    for file in files:
        for section, twin in router.comparison.paired_sections(file):
            names = router.comparison.names_in_flux(section, twin)
            words = words_of(names)
            yield from router.follow(
                [each for each in file.items if section in each.sections and each.mentions(words)], names
            )
            for symbol in section.imports if file is section.file else ():
                now = draft.imports_of(section).name_of(symbol)
                if is_implicitly_visible(twin, now) and not is_implicitly_visible(section, symbol.name):
                    router.review_imports(section, symbol.name)
    yield from router.finish()
