"""What one item declares, read from its tree into plain tuples that the cache can store."""

import re
from collections.abc import Iterator
from enum import IntEnum
from sys import intern
from typing import Final

from tree_sitter import Node

from c3ls.syntax.nodes import attributes_of, parts
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.recognizer import best_dialect, is_well_formed
from c3ls.syntax.spelling import possible_names
from c3ls.syntax.version import Version


class Kind(IntEnum):
    """Code compares these: those up to INCLUDE shape a section, and those from there to FAULT are its declarations."""

    MODULE = 0
    IMPORT = 1
    MODULE_ALIAS = 2
    INCLUDE = 3  # its name is the path; empty for code that only the compiler can produce
    STRUCT = 4
    UNION = 5
    BITSTRUCT = 6
    ENUM = 7
    CONSTDEF = 8
    FAULT_TYPE = 9
    INTERFACE = 10
    TYPEDEF = 11
    TYPE_ALIAS = 12
    ALIAS = 13
    ATTRIBUTE = 14
    FUNCTION = 15
    MACRO = 16
    GLOBAL = 17
    CONSTANT = 18
    FAULT = 19
    # The kinds below are found inside declarations, and never stand in a summary.
    FIELD = 20
    ENUM_VALUE = 21
    PARAMETER = 22
    LOCAL = 23
    LABEL = 24
    GENERIC_PARAMETER = 25


KINDS = tuple(Kind)
TYPE_KINDS = frozenset(KINDS[Kind.STRUCT : Kind.TYPE_ALIAS + 1])
CALLABLE_KINDS = frozenset({Kind.FUNCTION, Kind.MACRO})


class Flag:
    """Bits of `Symbol.flags`; plain integers, since name lookup tests them constantly."""

    PUBLIC: Final = 1
    PRIVATE: Final = 2
    LOCAL: Final = 4
    BUILTIN: Final = 8
    CONDITIONAL: Final = 16
    WEAK: Final = 32
    DEPRECATED: Final = 64
    TEST: Final = 128
    OPERATOR: Final = 256
    DYNAMIC: Final = 512
    METHOD: Final = 1024
    NORECURSE: Final = 2048
    INLINE: Final = 4096
    OPTIONAL: Final = 8192
    CONSTANT: Final = 16384
    NORETURN: Final = 32768
    MAY_DISCARD: Final = 65536
    NO_DISCARD: Final = 131072
    FORMAT: Final = 262144
    CUSTOM: Final = 524288  # has a user-defined attribute, which may stand for any of the others
    DAMAGED: Final = 1048576  # has a syntax error outside a body of code, so its members and parameters are unknown
    VISIBILITY: Final = PUBLIC | PRIVATE | LOCAL


ATTRIBUTE_FLAGS = {
    "@public": Flag.PUBLIC,
    "@private": Flag.PRIVATE,
    "@local": Flag.LOCAL,
    "@builtin": Flag.BUILTIN,
    "@if": Flag.CONDITIONAL,
    "@feat": Flag.CONDITIONAL,
    "@weak": Flag.WEAK,
    "@deprecated": Flag.DEPRECATED,
    "@test": Flag.TEST,
    "@benchmark": Flag.TEST,
    "@operator": Flag.OPERATOR,
    "@operator_r": Flag.OPERATOR,
    "@operator_s": Flag.OPERATOR,
    "@dynamic": Flag.DYNAMIC,
    "@optional": Flag.OPTIONAL,
    "@norecurse": Flag.NORECURSE,
    "@format": Flag.FORMAT,
    "@noreturn": Flag.NORETURN,
    "@maydiscard": Flag.MAY_DISCARD,
    "@nodiscard": Flag.NO_DISCARD,
}
NODE_KINDS = {
    "func_declaration": Kind.FUNCTION,
    "func_definition": Kind.FUNCTION,
    "macro_declaration": Kind.MACRO,
    "const_declaration": Kind.CONSTANT,
    "global_declaration": Kind.GLOBAL,
    "struct_declaration": Kind.STRUCT,
    "bitstruct_declaration": Kind.BITSTRUCT,
    "enum_declaration": Kind.ENUM,
    "fault_declaration": Kind.FAULT_TYPE,
    "fault_constant": Kind.FAULT,
    "interface_declaration": Kind.INTERFACE,
    "define_declaration": Kind.ALIAS,
    "attrdef_declaration": Kind.ATTRIBUTE,
    "distinct_declaration": Kind.TYPEDEF,
    "module": Kind.MODULE,
}

_TABLE_BYTES = 2048
_TABLE_START = re.compile(rb"=\s*\{")

# Kind, name, the name's offset in the item, flags, target, generic parameters. The target is the bare name
# of a method's receiver or of an alias's type ("" if it is computed), or the module behind a module alias.
Entry = tuple[int, str, int, int, str, tuple[str, ...]]
Summary = tuple[Entry, ...]
# The kind of a last entry that declares nothing. In place of generic parameters, it lists the names that an
# unreadable declaration may declare.
UNREAD: Final = -1


def summarize(text: bytes, header: int, version: Version | None) -> Summary:
    """Leaves the item's final braces unparsed: they declare nothing global, and are most of the text."""
    parsed = _without_table(text, version) if not header and len(text) > _TABLE_BYTES else None
    parsed = parsed or Parsed(text[:header] + b"{}" if header else text, version)
    entries = list(_entries(parsed.root, parsed.chars))
    has_code_body = bool(entries) and entries[-1][0] in CALLABLE_KINDS
    if _has_error_outside_code(parsed):
        words = parsed.text if has_code_body else text
        return (*map(_damaged, entries), unread_entry(possible_names(words, version)))
    if header and entries and not has_code_body and not is_well_formed(text, version or best_dialect(text)):
        entries[-1] = _damaged(entries[-1])
    return tuple(entries)


def unread_entry(names: tuple[str, ...]) -> Entry:
    return UNREAD, "", 0, 0, "", names


def _damaged(entry: Entry) -> Entry:
    kind, name, offset, flags, target, generics = entry
    return kind, name, offset, flags | Flag.DAMAGED, target, generics


def _has_error_outside_code(parsed: Parsed) -> bool:
    """An error in the body of a function or macro hides no declaration, and neither does a size limit."""
    if not parsed.repairs or parsed.exceeded_limit:
        return False
    callables = (each for each in parsed.root.named_children if NODE_KINDS.get(each.type) in CALLABLE_KINDS)
    bodies = [(body.start_byte, each.end_byte) for each in callables if (body := each.child_by_field_name("body"))]
    return not all(any(first < start <= last for first, last in bodies) for start, _ in parsed.repairs)


def _without_table(text: bytes, version: Version | None) -> Parsed | None:
    opening = _TABLE_START.search(text)
    if opening is None or text.count(b";", opening.end()) != 1:
        return None
    parsed = Parsed(text[: opening.end()] + b"};", version)
    return None if parsed.errors else parsed


def attribute_flags(node: Node, chars: str) -> int:
    flags = 0
    for attribute in attributes_of(node):
        if (name := attribute.child_by_field_name("name")) is not None:
            flags |= ATTRIBUTE_FLAGS.get(chars[name.start_byte : name.end_byte], 0)
            flags |= 0 if name.type == "at_ident" else Flag.CUSTOM
    return flags


def doc_flags(doc: Node, chars: str) -> int:
    text = doc.child_by_field_name("text")
    contracts = chars[text.end_byte : doc.end_byte] if text is not None else ""
    return Flag.DEPRECATED if "@deprecated" in contracts else 0


def module_name(path: Node, chars: str) -> str:
    return intern("::".join(chars[part.start_byte : part.end_byte] for part in parts(path)))


def _entries(parent: Node, chars: str, shared_flags: int = 0) -> Iterator[Entry]:
    documented = 0
    for node in parent.named_children:
        form = node.type
        if form == "doc_comment":
            documented = doc_flags(node, chars)
            continue
        if form in NODE_KINDS:
            yield from _declared(node, NODE_KINDS[form], chars, shared_flags | documented)
        elif form in ("faultdef_declaration", "ERROR"):
            yield from _entries(node, chars, documented)
        elif form == "import_declaration":
            yield from _imports(node, chars)
        elif form in ("ct_include_stmt", "ct_exec_stmt"):
            value = node.child_by_field_name("value")
            while value is not None and value.type == "paren_expr":
                value = value.child_by_field_name("value")
            path = ""
            if form == "ct_include_stmt" and value is not None and value.type == "string_literal":
                path = chars[value.start_byte + 1 : value.end_byte - 1].encode("latin-1").decode(errors="replace")
            yield int(Kind.INCLUDE), path, node.start_byte, attribute_flags(node, chars), "", ()
        if not node.is_extra:
            documented = 0


def _imports(node: Node, chars: str) -> Iterator[Entry]:
    for imported in parts(node):
        if (path := imported.child_by_field_name("name")) is not None:
            flags = 0
            for attribute in imported.children_by_field_name("attribute"):
                flags |= ATTRIBUTE_FLAGS.get(chars[attribute.start_byte : attribute.end_byte], 0)
            yield int(Kind.IMPORT), module_name(path, chars), path.start_byte, flags, "", ()


def _declared(node: Node, kind: Kind, chars: str, flags: int) -> Iterator[Entry]:
    flags |= attribute_flags(node, chars)
    target = ""
    generics: tuple[str, ...] = ()
    if (listed := node.child_by_field_name("generics")) is not None:
        generics = tuple(chars[each.start_byte : each.end_byte] for each in parts(listed))
    names = node.children_by_field_name("name")
    if kind in CALLABLE_KINDS:
        if (receiver := node.child_by_field_name("receiver")) is not None:
            flags |= Flag.METHOD
            target = _base_name(receiver, chars)
    elif kind is Kind.ALIAS:
        kind, target = _alias_kind(node, names, chars)
    elif kind in (Kind.STRUCT, Kind.ENUM):
        if chars.startswith("union", node.start_byte):
            kind = Kind.UNION
        elif chars.startswith("c", node.start_byte) or node.child_by_field_name("const") is not None:
            kind = Kind.CONSTDEF
    for name in names:
        spelt = module_name(name, chars) if kind is Kind.MODULE else intern(chars[name.start_byte : name.end_byte])
        if spelt:
            yield int(kind), spelt, name.start_byte, flags, target, generics


def _alias_kind(node: Node, names: list[Node], chars: str) -> tuple[Kind, str]:
    value = node.child_by_field_name("value")
    if value is not None and value.type == "module_alias" and (path := value.child_by_field_name("name")) is not None:
        return Kind.MODULE_ALIAS, module_name(path, chars)
    if not names or names[0].type != "type_ident":
        return Kind.ALIAS, ""
    return Kind.TYPE_ALIAS, _base_name(value, chars) if value is not None else ""


def _base_name(node: Node, chars: str) -> str:
    if node.type == "func_typedef":
        return "fn"
    base = node.child_by_field_name("base")
    if base is not None and base.type == "module_type_ident":
        base = base.child_by_field_name("name")
    return "" if base is None or base.type == "ct_type_expr" else intern(chars[base.start_byte : base.end_byte])
