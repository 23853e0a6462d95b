"""Cheap looks that spare most functions a graph, and most callees a summary.

They may miss a function that only wraps a wrapper of an allocation, under a name that does not say so. Such a callee
then counts as unknown, so a miss can only lose a finding.
"""

from __future__ import annotations

import re
from typing import Final

from c3ls.flow.library import is_scope
from c3ls.flow.ownership.kinds import has_pointers, is_allocator, is_standard
from c3ls.flow.ownership.library import ZEROED_USES_TEMP, Role, model_of
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.body import Instance
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Role as Use
from c3ls.semantics.model.types import Pointer, Shape, Type, unwrap
from c3ls.semantics.queries.declarations import shape_of

_NAMED_SO: Final = re.compile(r"new|create|make|init|open|load|parse|copy|clone|free|destroy|delete|dispose|close")
_MANAGES: Final = re.compile(
    rb"\b(?:t?mem\b(?!::(?:copy|move|set|clear|equals))|[mc]alloc|new\w*\s*\(|[aA]llocator\b|open\s*\()"
    rb"|(?:free|destroy|close|init)\w*\s*\("
)
_STORES: Final = re.compile(rb"\*\w+\s*=\s*\{|\]\s*=\s*[&{]")
_KEEPING: Final = ("set", "add", "push", "append", "insert", "put", "register")
_EVENTS: Final = (Role.ALLOCATE, Role.REALLOCATE, Role.FREE, Role.OPEN, Role.CONSTRUCT, Role.INIT, Role.DESTROY)


def may_manage_memory(db: Database, symbol: Symbol, result: Type, bodies: dict[Item, bytes]) -> bool:
    """Whether a project's function may hand out new memory, or free what it is given. `bodies` gets what was read."""
    if _NAMED_SO.search(symbol.name) or shape_of(db, unwrap(result)) is Shape.SLICE:
        return True
    text = symbol.item.text
    if not symbol.file.is_library:
        bodies[symbol.item] = text
    return _MANAGES.search(text) is not None


def may_pass_on(symbol: Symbol, gives_pointers: bool) -> bool:
    """Whether a view of a local that a project's function is given could be seen to outlive the call."""
    return gives_pointers or bool(symbol.receiver and symbol.name.startswith(_KEEPING))


def is_worth_a_look(function: Instance, analysis: Analysis, bodies: dict[Item, bytes]) -> bool:
    db = analysis.db
    if any(is_allocator(each.type) for each in function.signature.parameters) or _may_expose_its_stack(
        function, analysis
    ):
        return True
    seen: set[Symbol] = set()
    for call in analysis.calls:
        symbol = call.callee
        if symbol is None or symbol in seen or symbol.kind not in (Kind.FUNCTION, Kind.MACRO):
            continue
        seen.add(symbol)
        model = model_of(db, Instance(symbol, call.bindings, call.signature))
        if model.role in _EVENTS or is_scope(symbol):
            return True
        if is_standard(symbol):
            # These free or allocate in ways of their own; before 0.7, so does a container that grows.
            if (
                model.allocator >= 0
                or symbol.name == "free"
                or (model.role is Role.GROW and not db.has(ZEROED_USES_TEMP))
            ):
                return True
        elif model.role is Role.ORDINARY and may_manage_memory(db, symbol, call.result, bodies):
            return True
    return False


def _may_store(function: Instance, analysis: Analysis) -> bool:
    """Whether it may put a reference where its caller can reach it."""
    db = analysis.db
    written = [each for each in analysis.references.values() if each.role is Use.WRITE and has_pointers(db, each.type)]
    if any(each.symbol.kind is Kind.GLOBAL for each in written):
        return True
    pointees = [each.type.inner for each in function.signature.parameters if isinstance(each.type, Pointer)]
    if not any(has_pointers(db, each) for each in pointees):
        return False
    if any(each.shape in (Shape.POINTER, Shape.SLICE, Shape.TYPEDEF) for each in pointees):
        return True
    if any(each.callee is not None and may_pass_on(each.callee, False) for each in analysis.calls):
        return True
    return any(each.symbol.kind is Kind.FIELD for each in written) or bool(_STORES.search(function.symbol.item.text))


def _may_expose_its_stack(function: Instance, analysis: Analysis) -> bool:
    db, signature, text = analysis.db, function.signature, function.symbol.item.text
    result = unwrap(signature.result) if signature.result is not None else None
    if result is not None and has_pointers(db, result):
        if shape_of(db, result) in (Shape.SLICE, Shape.INTERFACE, Shape.ANY) or b"&&(" in text:
            return True
    elif not _may_store(function, analysis):
        return False
    for each in analysis.references.values():
        if each.symbol.kind is Kind.LOCAL or each.symbol.kind is Kind.PARAMETER:
            if each.role is Use.DECLARATION:
                if each.type.shape is Shape.ARRAY:
                    return True
            elif text[each.start - 1 : each.start] == b"&" and each.type.shape is not Shape.POINTER:
                return True
    return False
