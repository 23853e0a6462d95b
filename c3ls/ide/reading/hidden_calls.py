"""Calls that no name spells: an operator's method, and a macro's call of its trailing body."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.index.source import Item
from c3ls.index.summary import CALLABLE_KINDS
from c3ls.semantics.body import Instance, TracedStatement, called_instance, own_instance, typed_body
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import Named, Type
from c3ls.semantics.model.values import GUESS, NOTHING
from c3ls.semantics.queries.members import inherited_overload

_OPERATIONS = ("subscript_expr", "binary_expr", "unary_expr", "assignment_expr")


def operator_method(db: Database, item: Item, token: Node) -> Member | None:
    """The method that the operator or bracket calls, if it is overloaded."""
    operation = token.parent
    if token.is_named or operation is None or operation.type not in _OPERATIONS:
        return None
    for statement in _own_statements(db, item):
        if (overload := statement.overloads.get(operation.byte_range)) is not None:
            return overload.member
        # An element that is only assigned is not called for its value.
        if operation.type == "subscript_expr" and (owner := statement.values.get(operation.children[0].byte_range)):
            return inherited_overload(db, owner.plain, "[]=") if isinstance(owner.plain, Named) else None
    return None


def body_arguments(db: Database, item: Item, call: Call) -> list[Type]:
    """What the macro passes to its trailing body at this call. Empty where that is not known."""
    traced = (each for statement in _own_statements(db, item) for each in statement.calls.values())
    own = next((each for each in traced if each.call.name_start == call.name_start), None)
    if own is None or call.callee is None:
        return []
    for statement in _statements(db, called_instance(db, call.callee, call.bindings, own.arguments)):
        for each in statement.calls.values():
            values = [value or NOTHING for value in each.arguments.given]
            if each.call.callee == call.signature.block and not any(value.flags & GUESS for value in values):
                return [value.plain for value in values]
    return []


def _own_statements(db: Database, item: Item) -> Iterator[TracedStatement]:
    for symbol in item.symbols:
        if symbol.kind in CALLABLE_KINDS:
            yield from _statements(db, own_instance(db, symbol))


def _statements(db: Database, instance: Instance) -> list[TracedStatement]:
    body = typed_body(db, instance)
    found = [body.root] if body else []
    for statement in found:
        found += statement.inner
    return found
