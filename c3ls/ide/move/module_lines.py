"""What a `module` line says beyond its name, written so that it means the same in any module."""

from typing import NamedTuple

from c3ls.ide.common.spellings import spellings
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.index.source import Section, Symbol
from c3ls.index.summary import Flag
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.text.edits import Edit, apply_edits


class Modifiers(NamedTuple):
    text: str  # its generic parameters and attributes
    used: tuple[Symbol, ...] = ()  # what they name outside `std::core`


def modifiers_of(program: Program, section: Section) -> Modifiers:
    module = section.declaration
    node = module.node() if module else None
    if module is None or node is None or (name := node.child_by_field_name("name")) is None:
        return Modifiers("")
    item, edits, used = module.item, [], []
    for each in spellings(item, program.declarations) if b"@" in item.text else ():
        reference = analyze(program, item).references.get(each.start)
        is_inside = reference is not None and name.end_byte <= each.start < node.end_byte
        if reference and is_inside and reference.symbol.item is not item and not _is_core(reference.symbol):
            used.append(reference.symbol)
            edits.append(Edit(each.path_start, each.start, reference.symbol.module + "::").shifted(-name.end_byte))
    text = apply_edits(item.text[name.end_byte : node.end_byte], edits).decode()
    return Modifiers(text.removesuffix(";").rstrip(), tuple(used))


def _is_core(symbol: Symbol) -> bool:
    return symbol.module.startswith("std::core")


def check_repeatable(modifiers: Modifiers, moving: set[Symbol], goal: str) -> None:
    for symbol in modifiers.used:
        is_hidden = symbol.visibility == Flag.LOCAL or (symbol.visibility == Flag.PRIVATE and symbol.module != goal)
        if is_hidden or symbol in moving:
            where = place(symbol.file, symbol.span[0])
            raise UnsafeEditError(
                f"Its 'module' line depends on '{symbol.name}' ({where}), which the new one cannot name."
            )
