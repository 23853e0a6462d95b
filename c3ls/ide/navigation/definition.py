"""Go to definition, declaration and type definition."""

import os
from typing import NamedTuple

from c3ls.ide.common.relatives import implemented_by, variants_of
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.instances import meanings_in_expansions
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.types import types_within
from c3ls.semantics.program import Program
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import is_template


class Jump(NamedTuple):
    origin: tuple[int, int]
    targets: list[Symbol]  # the active variant first


def definition(program: Program, file: SourceFile, offset: int) -> Jump | None:
    item = file.item_at(offset)
    analysis = analyze(program, item)
    if (reference := analysis.reference_at(offset - item.start)) is not None:
        symbol = reference.symbol
        is_at_home = reference.role is Role.DECLARATION and symbol.kind is not Kind.GENERIC_PARAMETER
        targets = variants_of(program, symbol) if is_at_home else [symbol, *reference.variants]
        return Jump((item.start + reference.start, item.start + reference.end), targets)
    if (module := analysis.module_at(offset - item.start)) is not None:
        first_in_each_file: dict[str, Symbol] = {}
        for each in module_declarations(program, module.module):
            first_in_each_file.setdefault(each.path, each)
        targets = list(first_in_each_file.values())
        return Jump((item.start + module.start, item.start + module.end), targets) if targets else None
    return None


def definition_by_uses(program: Program, file: SourceFile, offset: int) -> Job[Jump | None]:
    """For a member in a macro or a generic function, whose type only the callers know."""
    item = file.item_at(offset)
    unknown = analyze(program, item).unresolved if is_template(program.db, item) else ()
    name = next((each for each in unknown if each.start <= offset - item.start <= each.end), None)
    targets = (yield from meanings_in_expansions(program, item, name.start)) if name else []
    return Jump((item.start + name.start, item.start + name.end), targets) if name and targets else None


def module_declarations(program: Program, module: str) -> list[Symbol]:
    """Its `module` lines, those in a file that is named after it first."""
    lines = [section.declaration for section in program.modules.get(module, ()) if section.declaration]
    own = module.rpartition("::")[2] + ".c3"
    return sorted(lines, key=lambda each: (os.path.basename(each.path) != own, each.path, each.span))


def declaration(program: Program, file: SourceFile, offset: int) -> Jump | None:
    """The interface's method for a `@dynamic` one, a `.c3i` file's line if there is one, and else the definition."""
    if (jump := definition(program, file, offset)) is None:
        return None
    promised = implemented_by(program, jump.targets[0]) or [each for each in jump.targets if each.file.is_interface]
    return jump._replace(targets=promised or jump.targets)


def type_definition(program: Program, file: SourceFile, offset: int) -> Jump | None:
    """The type of a value or of a function's result, then the types among its generic arguments."""
    item = file.item_at(offset)
    analysis, offset = analyze(program, item), offset - item.start
    if (reference := analysis.reference_at(offset)) is not None:
        start, end, type_ = reference.start, reference.end, reference.type
        call = next((each for each in analysis.calls if each.name_start == start), None)
        if reference.symbol.kind in (*CALLABLE_KINDS, Kind.ALIAS) and call is not None:
            type_ = call.result
        elif reference.symbol.kind in CALLABLE_KINDS:
            type_ = signature_of(analysis.db, reference.symbol, reference.bindings).result or type_
    elif (used := next((each for each in analysis.properties if each.start <= offset <= each.end), None)) is not None:
        start, end, type_ = used.start, used.end, used.type
    else:
        return None
    targets = list(dict.fromkeys(each for each in types_within(type_) if each.name))
    return Jump((item.start + start, item.start + end), targets) if targets else None
