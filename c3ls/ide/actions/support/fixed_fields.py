"""Finds the fields that no call can change, because the program sets them only while it builds a struct.

`context.heap` can be read before or after any call if `heap` is assigned only in initializers and on local structs:
a callee's locals are other objects, and the caller's own assignments are not calls.
"""

import re

from c3ls.ide.actions.support.usage import Usage, is_static, usage_of
from c3ls.ide.actions.support.view import ItemView, child, parent_of
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program

_ASSIGNS = rb"\s*\)*\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)"
_ASSIGNED = re.compile(_ASSIGNS)
_DEREFERENCED = re.compile(rb"\*[\w.]+$")
# An address, an increment, or a macro that may take the field by name.
_MAY_BE_CHANGED = re.compile(rb"(?:(?<!&)&|\+\+|--)[\w.\[\]()*]*$|@")
_COPIES_BYTES = rb"(?:mem::(?:clear|set|copy|move|zero)\w*|mem(?:set|cpy|move))\s*\(\s*[\w.]*"


def is_fixed(program: Program, field: Symbol) -> Job[bool]:
    """For a field that holds a pointer. The text only picks the places that are worth analysing."""
    owner = field.parent
    if owner is None or owner.kind is not Kind.STRUCT or owner.file.is_library:
        return False
    files = [each for each in program.files.values() if not each.is_library]
    if (yield from _may_be_overwritten(files, owner)):
        return False
    access = re.compile(rb"\.\s*(%b)\b(?!\s*[.\[])" % field.name.encode())
    for file in files:
        for found in access.finditer(file.text):
            line = file.text[file.text.rfind(b"\n", 0, found.start()) + 1 : found.start()]
            is_assigned = _ASSIGNED.match(file.text, found.end()) and not _DEREFERENCED.search(line)
            if is_assigned or _MAY_BE_CHANGED.search(line):
                if _changes(program, file, found.start(1), field):
                    return False
                yield
    return True


def _changes(program: Program, file: SourceFile, offset: int, field: Symbol) -> bool:
    item = file.item_at(offset)
    view = ItemView(program, item)
    access = parent_of(view.token(offset - item.start))
    if access.type != "field_expr" or view.symbol(access) not in (field, None):
        return False
    usage, base = usage_of(view, access), child(access, "argument")
    variable = view.symbol(base) if base.type == "ident" and isinstance(view.type_of(base), Named) else None
    is_local = variable is not None and variable.kind is Kind.LOCAL and not is_static(view, variable)
    return usage is Usage.ADDRESS or (usage is Usage.WRITE and not is_local)


def _may_be_overwritten(files: list[SourceFile], struct: Symbol) -> Job[bool]:
    """Whether the struct is part of other data, or a whole one may be stored through a pointer."""
    name = struct.name.encode()
    mention = re.compile(rb"\b%b\b(?:\s*\*\s*(\w+)|\.\w+\s*\(\s*&(\w+)|(\s*[\[},])|(\s+[a-z_]))?" % name)
    pointers = set()
    for file in files:
        for found in mention.finditer(file.text):
            item = file.item_at(found.start())
            is_code = all(each.kind in CALLABLE_KINDS for each in item.declarations)
            is_comment = b"//" in file.text[file.text.rfind(b"\n", 0, found.start()) + 1 : found.start()]
            is_declaration = file is struct.file and found.start() == struct.span[0]
            is_alias = any(each.target == struct.name for each in item.declarations) and not is_code
            if not is_comment and not is_declaration and (found[3] or is_alias or (found[4] and not is_code)):
                return True
            pointers.add(found[1] or found[2])
        yield
    names = b"|".join(filter(None, pointers))
    store = re.compile(
        rb"\*[\w.]*\b(?:%b)%b|\b(?:%b)\[[^\]]*\]%b|%b\b(?:%b)\s*,"
        % (names, _ASSIGNS, names, _ASSIGNS, _COPIES_BYTES, names)
    )
    for file in files if names else ():
        if store.search(file.text):
            return True
        yield
    return False
