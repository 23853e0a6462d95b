"""0.6's fault types become plain faults, in every file at once.

fault ParseError { EMPTY }  ...  ParseError.EMPTY   ->   faultdef EMPTY;  ...  parser::EMPTY
"""

import re
from collections import Counter

from tree_sitter import Node

from c3ls.ide.actions.support.view import parent_of, replace
from c3ls.ide.upgrade.nodes import split_path, tokens
from c3ls.ide.upgrade.overlay import Overlay, Rewrite
from c3ls.index.source import Item, Section, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import members_of
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import ends_with_path, is_visible
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

# The new name of each value, by its type and its old name.
_Names = dict[Symbol, dict[str, str]]


def dissolve_fault_types(overlay: Overlay) -> bool:
    """Leaves the keyword and the braces to the spellings. Returns whether there were any."""
    program = overlay.program
    types = [each for file in overlay.files for each in file.declarations() if each.kind is Kind.FAULT_TYPE]
    if not types:
        return False
    names = _new_names(program, types)
    edits: dict[Item, list[Edit]] = {}
    for type_ in types:
        edits.setdefault(type_.item, []).extend(_declaration(program, type_, names[type_]))
    pattern = rf"\b(?:{'|'.join({each.name for each in types})})\b"
    for item in overlay.items(*{each.name.encode() for each in types}):
        for token in tokens(item.parsed, pattern):
            edits.setdefault(item, []).extend(_use(program, item, token, names))
    overlay.apply({item: [Rewrite(listed)] for item, listed in edits.items()})
    return True


def _new_names(program: Program, types: list[Symbol]) -> _Names:
    """A value whose name its module has twice takes its type's name as a prefix."""
    values = {type_: [each.name for each in members_of(program.db, type_)] for type_ in types}
    counts = Counter((type_.module, name) for type_, listed in values.items() for name in listed)

    def new_name(type_: Symbol, name: str) -> str:
        rivals = program.declarations.get(name, ())
        if counts[type_.module, name] == 1 and not any(each.module == type_.module for each in rivals):
            return name
        return f"{re.sub(r'(?<=[a-z0-9])(?=[A-Z])', '_', type_.name).upper()}_{name}"

    return {type_: {name: new_name(type_, name) for name in listed} for type_, listed in values.items()}


def _declaration(program: Program, type_: Symbol, names: dict[str, str]) -> list[Edit]:
    node = type_.node()
    attributes = node.child_by_field_name("attributes") if node else None
    edits, suffix = [], ""
    if attributes is not None:
        # A fault has no visibility of its own.
        kept = (text for each in parts(attributes) if (text := type_.item.parsed.text_of(each)).startswith("@if"))
        suffix = "".join(f" {each}" for each in kept)
        edits.append(Edit(type_.start + len(type_.name), attributes.end_byte, ""))
    values = members_of(program.db, type_)
    return edits + [Edit(each.start, each.start + len(each.name), names[each.name] + suffix) for each in values]


def _use(program: Program, item: Item, token: Node, names: _Names) -> list[Edit]:
    whole, path = split_path(item.parsed, token)
    section = item.section_at(token.start_byte)
    found = lookup(program.db, section, item.parsed.text_of(token), path)
    if found is None or found.symbol not in names or parent_of(whole).type != "type":
        return []
    type_, access = found.symbol, parent_of(parent_of(whole))
    field = access.child_by_field_name("field") if access.type == "type_access_expr" else None
    if field is not None and (name := names[type_].get(item.parsed.text_of(field))):
        return [replace(access, _prefix(program, section, type_, name, names) + name)]
    if access.type == "faults_contract":
        listed = (_prefix(program, section, type_, name, names) + name for name in names[type_].values())
        return [replace(whole, ", ".join(listed))]
    # Its methods and properties have no counterpart, and stay for a person to see.
    return (
        []
        if field is not None or access.child_by_field_name("receiver") == parent_of(whole)
        else [replace(whole, "fault")]
    )


def _prefix(program: Program, section: Section, type_: Symbol, name: str, names: _Names) -> str:
    """The shortest path that no other module with that name ends in."""
    if section.module == type_.module:
        return ""
    rivals = {each.module for each in program.declarations.get(name, ())}
    rivals |= {other.module for other, values in names.items() if name in values.values()}
    rivals = {each for each in rivals if each != type_.module and is_visible(section, each)}
    segments = type_.module.split("::")
    paths = ("::".join(segments[-count:]) for count in range(1, len(segments)))
    return next((path for path in paths if not any(ends_with_path(each, path) for each in rivals)), type_.module) + "::"
