"""The declarations that something outside the project's code may reach."""

import re
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.checks.hints import KEPT_BY, is_kept
from c3ls.semantics.program import Program

_KEPT_BY_FLAGS: Final = Flag.TEST | Flag.WEAK | Flag.CUSTOM | Flag.CONDITIONAL | Flag.DAMAGED
_MAY_BE_LINKED: Final = re.compile("|".join(["extern", "@_*[A-Z]", *sorted(KEPT_BY)]).encode())
_CALLED_WITHOUT_NAME: Final = Flag.DYNAMIC | Flag.OPERATOR


def own_receivers(program: Program, method: Symbol) -> list[Symbol]:
    """The types that a method may belong to, if they are all declared by the project."""
    types = program.declarations.get(method.target, [])
    is_own = all(each.kind in TYPE_KINDS and each.kind is not Kind.TYPE_ALIAS for each in types)
    return types if is_own and not any(each.file.is_library for each in types) else []


def is_offered(program: Program, symbol: Symbol) -> bool:
    """Whether the users of a library may name it."""
    if program.is_executable:
        return False
    if not symbol.flags & Flag.METHOD:
        return symbol.visibility == Flag.PUBLIC
    # A section's default does not hide a method, which goes wherever a value of its type goes.
    return not symbol.flags & (Flag.PRIVATE | Flag.LOCAL)


def goes_with_receiver(program: Program, symbol: Symbol) -> bool:
    """Whether it is a method that may be called without a trace, and so is needed as long as its type is."""
    return bool(symbol.flags & Flag.METHOD) and (
        bool(symbol.flags & _CALLED_WITHOUT_NAME) or is_offered(program, symbol)
    )


def is_plain_root(program: Program, symbol: Symbol) -> bool:
    """As far as its summary tells."""
    if symbol.file.is_interface or (symbol.flags | symbol.section.flags) & _KEPT_BY_FLAGS:
        return True
    if symbol.name == "main" or symbol.name.lstrip("@").startswith("_"):
        return True
    if symbol.flags & _CALLED_WITHOUT_NAME:
        return not own_receivers(program, symbol)
    return is_offered(program, symbol) and not (symbol.flags & Flag.METHOD and _has_hidden_receiver(program, symbol))


def _has_hidden_receiver(program: Program, method: Symbol) -> bool:
    types = own_receivers(program, method)
    return bool(types) and all(each.visibility != Flag.PUBLIC for each in types)


def is_linked(program: Program, symbol: Symbol) -> bool:
    """Whether the linker or the runtime reaches it, or it stands for something of C's. This may cost a parse."""
    module = symbol.section.declaration
    if module is not None and _MAY_BE_LINKED.search(module.item.text) and _is_marked(program, module):
        return True
    head = symbol.item.interface
    may_lack_body = symbol.kind is Kind.FUNCTION and not symbol.item.header and head is symbol.item.text
    if not may_lack_body and not _MAY_BE_LINKED.search(head):
        return False
    if symbol.flags & _CALLED_WITHOUT_NAME:
        return b"@export" in head
    return _is_marked(program, symbol)


def _is_marked(program: Program, symbol: Symbol) -> bool:
    node = program.db.declaration_of(symbol)
    if node is None or is_kept(node):
        return True
    if isinstance(node, ast.Function):
        return node.is_extern or node.body is None
    return isinstance(node, ast.Variable) and node.is_extern


def extends_library(program: Program, item: Item) -> bool:
    """A library's code may name what the project adds to its modules."""
    return any(each.file.is_library for each in program.modules.get(item.sections[-1].module, []))
