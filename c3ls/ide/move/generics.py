"""Generic declarations of one module with the same parameters form a group. They use each other without arguments,
and an instance of one is an instance of all. A move must neither break such a use, nor join two groups.
"""

from itertools import count

from c3ls.ide.common.spellings import spellings
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.draft import Draft
from c3ls.ide.move.notices import listed
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import generic_names
from c3ls.syntax.differences import Difference


def split_groups(program: Program, draft: Draft, moving: list[Symbol], goal: str) -> None:
    groups: dict[tuple[str, tuple[str, ...]], list[Symbol]] = {}
    for symbol in moving:
        if symbol.module != goal and (names := generic_names(program.db, symbol)):
            groups.setdefault((symbol.module, names), []).append(symbol)
    for (module, names), leaving in groups.items():
        staying = [each for each in _group(program, module, names) if each not in leaving]
        renamed = _rename_parameters(program, draft, leaving, names, goal) if _group(program, goal, names) else names
        _write_arguments(program, draft, leaving, staying, renamed)
        _write_arguments(program, draft, staying, leaving, names)


def _group(program: Program, module: str, names: tuple[str, ...]) -> list[Symbol]:
    declared = (each for section in program.modules.get(module, ()) for each in section.declarations)
    return [each for each in declared if generic_names(program.db, each) == names]


def _rename_parameters(
    program: Program, draft: Draft, leaving: list[Symbol], names: tuple[str, ...], goal: str
) -> tuple[str, ...]:
    """Another first name is enough for a group of their own."""
    if any(each.section.generics for each in leaving):
        raise UnsafeEditError(f"Every instance of the generics in '{goal}' would also be one of '{leaving[0].name}'.")
    texts = b" ".join(each.item.text for each in leaving)
    new = next(
        name
        for name in (f"{names[0]}{number}" for number in count(2))
        if name.encode() not in texts and not _group(program, goal, (name, *names[1:]))
    )
    for item in {each.item for each in leaving}:
        for each in analyze(program, item).references.values():
            is_parameter = each.symbol.kind is Kind.GENERIC_PARAMETER and each.symbol.name == names[0]
            if is_parameter and draft.arrival_of(item.file, item.start + each.start):
                draft.edit(item.file, item.start + each.start, item.start + each.end, new)
    draft.notices.append(
        f"In {listed(each.name for each in leaving)}, '{names[0]}' becomes '{new}', "
        f"or else the generics of '{goal}' would share their instances."
    )
    return new, *names[1:]


def _write_arguments(
    program: Program, draft: Draft, users: list[Symbol], used: list[Symbol], names: tuple[str, ...]
) -> None:
    opening, closing = ("{", "}") if program.version.has(Difference.GENERIC_ARGUMENTS_IN_BRACES) else ("(<", ">)")
    for user in users:
        item = user.item
        for spelling in spellings(item, {each.name for each in used}):
            reference = analyze(program, item).references.get(spelling.start)
            if reference is None or reference.symbol not in used or reference.role is Role.DECLARATION:
                continue
            end = spelling.offset + len(spelling.name)
            if user.flags & Flag.METHOD and reference.end + 1 == user.start and not user.section.generics:
                raise UnsafeEditError(
                    f"'{user.name}' takes its generic parameters from '{spelling.name}', and stays with it."
                )
            if not spelling.has_arguments:
                draft.edit(item.file, end, end, opening + ", ".join(names) + closing)
