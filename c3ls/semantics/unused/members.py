"""The fields and enum values that could go without a trace."""

from __future__ import annotations

import re
from typing import Final

from c3ls.index.summary import TYPE_KINDS, Kind
from c3ls.jobs import Job
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import current_ledger
from c3ls.semantics.unused.graph import Declared, Graph, Node
from c3ls.semantics.unused.roots import is_linked, is_offered
from c3ls.semantics.unused.templates import LibraryTemplates

_OWNERS: Final = (Kind.STRUCT, Kind.ENUM, Kind.FAULT_TYPE)
_FILLER: Final = re.compile(r"^_|^pad(?:ding)?[\d_]*$|_pad(?:ding)?\d*$|reserved|unused", re.IGNORECASE)
_HARMLESS_ATTRIBUTES: Final = ("@private", "@local", "@public", "@deprecated")


def unused_members(program: Program, graph: Graph, templates: LibraryTemplates) -> Job[list[Declared]]:
    owners = [node for node in graph.nodes if node in graph.live and _has_unused_member(graph, node)]
    if not owners:
        return []
    exposed = yield from _exposed(program, graph, templates, owners)
    found: list[Declared] = []
    for node in owners:
        if node not in exposed:
            found += _removable(program, graph, node)
            yield
    return found


def _has_unused_member(graph: Graph, node: Node) -> bool:
    symbols = node.item.symbols
    if len(symbols) != 1 or symbols[0].kind not in _OWNERS or node.is_broken or node.record.is_inactive:
        return False
    return any(each.key not in graph.used and each.start != symbols[0].start for each in node.declared)


def _removable(program: Program, graph: Graph, node: Node) -> list[Declared]:
    symbol = node.item.symbols[0]
    owner = program.db.declaration_of(symbol)
    if not isinstance(owner, ast.TypeDefinition) or owner.is_inline or symbol.file.is_interface:
        return []
    if any(each.name.text not in _HARMLESS_ATTRIBUTES for each in owner.attributes):
        return []
    # An enum's first value is that of every variable which is not given one.
    values = [each for each in owner.members if isinstance(each, ast.EnumValue)]
    members: list[ast.Declaration] = list(values[1:] if symbol.kind is Kind.ENUM else values or owner.members)
    plain = [each for each in members if isinstance(each, ast.EnumValue) or _is_plain_field(each)]
    starts = {name.start for each in plain if not each.attributes for name in each.names}
    unused = [each for each in node.declared if each.start in starts and each.key not in graph.used]
    unused = [each for each in unused if not _FILLER.search(each.name)]
    # A type cannot be empty.
    return unused if len(unused) < sum([max(len(each.names), 1) for each in owner.members]) else []


def _is_plain_field(member: ast.Declaration) -> bool:
    return isinstance(member, ast.Variable) and not member.is_inline


def _exposed(program: Program, graph: Graph, templates: LibraryTemplates, owners: list[Node]) -> Job[set[Node]]:
    """The types whose members count by their order or number: for C, a library's users, reflection or a cast."""
    outside: set[int] = set()
    laid_out: set[int] = set()
    for node in graph.nodes:
        if node in graph.live:
            laid_out.update(node.record.laid_out)
            if any(is_offered(program, each) or is_linked(program, each) for each in node.item.declarations):
                outside |= node.record.used_keys(len(node.item.interface))
                outside.update([each.key for each in node.declared])
            yield
    exposed = _held(graph, outside, True) | _held(graph, laid_out, False)
    for given, template in sorted({pair for node in graph.live for pair in node.record.gifts()}):
        held = _held(graph, {given}, True) if given in graph.by_key else set()
        if any(each in held and each not in exposed for each in owners):
            item = (yield from current_ledger(program)).item_of(template)
            if item is None or not item.file.is_library or (yield from templates.sees_members(program, item)):
                exposed |= held
    return exposed


def _held(graph: Graph, keys: set[int], through_pointers: bool) -> set[Node]:
    """The project's types with these keys, and those that they are made of."""
    found: set[Node] = set()
    waiting = list(keys)
    while waiting:
        declared = graph.by_key.get(waiting.pop())
        if declared is None or declared.node in found:
            continue
        node = declared.node
        if any(each.kind in TYPE_KINDS for each in node.item.symbols):
            found.add(node)
            waiting += [key for key in node.uses if through_pointers or not _is_only_pointed_to(graph, node, key)]
    return found


def _is_only_pointed_to(graph: Graph, holder: Node, key: int) -> bool:
    declared = graph.by_key.get(key)
    name = declared.name.encode() if declared is not None else b""
    return bool(name) and holder.item.text.count(name) == holder.item.text.count(name + b"*")
