"""Refuses the renames that the declarations alone show to be wrong."""

import os
import re
from collections.abc import Iterator

from c3ls.ide.common.relatives import is_listed, named_owner, receiver_of, shares_scope
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.index.source import Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program
from c3ls.semantics.queries.members import member_table, method
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import generic_parameters
from c3ls.semantics.resolve.visibility import is_generic, is_visible
from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import keywords
from c3ls.syntax.nodes import attributes_of
from c3ls.syntax.spelling import LONGEST_MODULE_PATH, LONGEST_MODULE_SEGMENT, LONGEST_NAME, case_of, recased
from c3ls.syntax.version import Version

_NAME = re.compile(r"([$#@]?)(_*[A-Za-z][A-Za-z0-9_]*)")
_SEGMENT = re.compile(r"[a-z](?:_?[a-z0-9])*")
_LINK_NAME = re.compile(r"@(?:cname|extern|export|wasm)\s*\(")


def place_of(symbol: Symbol) -> str:
    return place(symbol.file, symbol.span[0])


def valid_name(old: str, wanted: str, version: Version, *, is_module: bool) -> str:
    """The new name, with the old one's `$`, `#` or `@` if it was left out."""
    sigil = old[0] if old[0] in "$#@" else ""
    if (match := _NAME.fullmatch(wanted.strip())) is None:
        raise UnsafeEditError(f"'{wanted}' is not a name: use letters, digits and '_', with a letter first.")
    if match[1] not in ("", sigil):
        advice = f"it must start with '{sigil}'" if sigil else f"it cannot start with '{match[1]}'"
        raise UnsafeEditError(f"'{old}' cannot become '{match[0]}': {advice}.")
    name, case = sigil + match[2], case_of(old)
    if case is not None and case_of(name) is not case:
        example = f", as in '{fitting}'" if (fitting := recased(name, case)) else ""
        raise UnsafeEditError(f"A name like '{old}' {case.value}{example}.")
    if name in keywords(version):
        raise UnsafeEditError(f"'{name}' is a keyword in C3 {version.label}.")
    if is_module and not _SEGMENT.fullmatch(name):
        raise UnsafeEditError("A module's name takes only lowercase letters, digits and single '_' between them.")
    if len(name) > (limit := LONGEST_MODULE_SEGMENT if is_module else LONGEST_NAME):
        raise UnsafeEditError(f"The compiler takes at most {limit} characters for this name.")
    return name


def check_symbol(symbol: Symbol, asked: Symbol) -> None:
    """Refuses if `symbol`, which must be renamed together with `asked`, has to keep its name."""
    name = symbol.name
    if symbol.file.is_library:
        how = "is declared" if symbol == asked else f"must keep the name that {place_of(symbol)} gives it"
        raise UnsafeEditError(f"'{name}' {how} in a library ({symbol.module}), which a rename does not change.")
    if is_entry_point(symbol, name):
        raise UnsafeEditError("The program starts at 'main', so it must keep that name.")
    if _is_linked_by_name(symbol):
        attribute = (
            "@extern" if symbol.file.version and not symbol.file.version.has(Difference.CNAME_ATTRIBUTE) else "@cname"
        )
        raise UnsafeEditError(
            f"The linker knows '{name}' by this name ({place_of(symbol)}). "
            f'Fix its link name with {attribute}("...") first; then it can be renamed.'
        )


def is_entry_point(symbol: Symbol, name: str) -> bool:
    return name == "main" and symbol.kind is Kind.FUNCTION and not symbol.flags & Flag.METHOD


def _is_linked_by_name(symbol: Symbol, *, only_exported: bool = False) -> bool:
    if symbol.kind not in (Kind.FUNCTION, Kind.GLOBAL, Kind.CONSTANT) or symbol.parent is not None:
        return False
    node, own = symbol.node(), _attributes(symbol)
    if node is None or any(_LINK_NAME.match(each) for each in own):
        return False
    if node.child_by_field_name("extern") is not None:
        return not only_exported
    module = symbol.section.declaration
    inherited = _attributes(module) if module and symbol.visibility == Flag.PUBLIC else []
    return node.type == "func_declaration" or "@wasm" in own or "@export" in own or "@export" in inherited


def _attributes(symbol: Symbol) -> list[str]:
    node = symbol.node()
    return [symbol.item.parsed.text_of(each) for each in attributes_of(node)] if node else []


def check_free(program: Program, symbol: Symbol, name: str) -> None:
    """Refuses a name that is taken on any platform, since a clash on another would go unnoticed here."""
    if is_entry_point(symbol, name):
        raise UnsafeEditError("A function named 'main' would become the program's start.")
    if _is_associated_value(symbol) and name in (
        "ordinal",
        "description" if program.version.has(Difference.DESCRIPTION_PROPERTY) else "nameof",
    ):
        raise UnsafeEditError(f"Every enum has '{name}' built in, so an associated value cannot take that name.")
    if (conflict := next(_conflicts(program, symbol, name), None)) is not None:
        raise UnsafeEditError(f"'{name}' is already declared at {place_of(conflict)}.")


def _is_associated_value(symbol: Symbol) -> bool:
    return symbol.kind is Kind.FIELD and symbol.parent is not None and symbol.parent.kind is Kind.ENUM


def _conflicts(program: Program, symbol: Symbol, name: str) -> Iterator[Symbol]:
    db, parent = program.db, symbol.parent
    if symbol.kind is Kind.MODULE_ALIAS:
        yield from (each for each in symbol.section.aliases if each.name == name)
    elif symbol.kind is Kind.GENERIC_PARAMETER and parent is not None:
        yield from (each for each in generic_parameters(db, parent) if each.name == name)
    elif symbol.kind is Kind.PARAMETER and parent is not None and is_listed(program, symbol):
        yield from (each.symbol for each in signature_of(db, parent).parameters if each.symbol.name == name)
    elif symbol.is_member:
        owner = Named(named_owner(symbol)) if parent else receiver_of(program, symbol)
        if isinstance(owner, Named):
            yield from member_table(db, owner.symbol).get(name, ())
        if (found := method(db, owner, name)) is not None:
            yield found.symbol
    elif symbol.kind <= Kind.FAULT:
        yield from (each for each in program.declarations.get(name, ()) if shares_scope(symbol, each))
        # A module's own type would hide a generic one of that name, even where generic arguments follow.
        generics = (each for each in program.declarations.get(name, ()) if each.kind in TYPE_KINDS and is_generic(each))
        sections = program.modules.get(symbol.module, ())
        yield from (each for each in generics if any(is_visible(section, each.module) for section in sections))


def _with_submodules(program: Program, module: str) -> list[str]:
    return [each for each in program.modules if each == module or each.startswith(module + "::")]


def check_module(program: Program, module: str) -> None:
    sections = [section for each in _with_submodules(program, module) for section in program.modules[each]]
    if not sections:
        raise UnsafeEditError(f"No module '{module}' is declared.")
    for section in sections:
        if section.file.is_library:
            raise UnsafeEditError(f"'{section.module}' is declared in a library, which a rename does not change.")
        if section.declaration is None:
            file = os.path.basename(section.file.path)
            raise UnsafeEditError(f"'{module}' takes its name from the file {file}. Give that a 'module' line first.")


def is_exported_by_module(symbol: Symbol) -> bool:
    """Whether its link name holds its module's name."""
    may_be_exported = symbol.flags & Flag.CUSTOM or b"@export" in symbol.file.text or symbol.file.is_interface
    return bool(may_be_exported) and _is_linked_by_name(symbol, only_exported=True)


def check_module_free(program: Program, module: str, name: str) -> None:
    for section in [section for each in _with_submodules(program, module) for section in program.modules[each]]:
        for symbol in filter(is_exported_by_module, section.declarations):
            raise UnsafeEditError(f"The link name of '{symbol.name}' ({place_of(symbol)}) holds the module's.")
    renamed = "::".join([*module.split("::")[:-1], name])
    if _with_submodules(program, renamed):
        raise UnsafeEditError(f"There is already a module '{renamed}'.")
    longest = max(map(len, _with_submodules(program, module)), default=0) + len(renamed) - len(module)
    if longest > LONGEST_MODULE_PATH:
        raise UnsafeEditError(f"The compiler takes at most {LONGEST_MODULE_PATH} characters for a module's whole path.")
