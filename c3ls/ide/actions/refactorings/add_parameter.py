"""Adds a parameter, and an argument to every call: the selected constant, or else a zero to be edited.

fn void wait() => sleep(«100»);  ...  wait();   ->   fn void wait(int delay) => sleep(delay);  ...  wait(100);
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support import signatures
from c3ls.ide.actions.support.flow import check_is_read
from c3ls.ide.actions.support.inlining import check_not_hidden
from c3ls.ide.actions.support.naming import name_for, new_local_name
from c3ls.ide.actions.support.signatures import CallSite, Function, function_at
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import (
    check_can_be_variable,
    has_temporaries,
    is_constant,
    needs_constant,
    selected_expression,
    storage_type,
)
from c3ls.ide.actions.support.view import child, replace
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.jobs import Job
from c3ls.semantics.model.types import INT


def add_parameter(context: AssistContext) -> Iterator[Assist]:
    if (function := function_at(context)) is None:
        return
    node, listed = selected_expression(context), child(function.node, "parameters")
    if node is not None and node.start_byte > listed.end_byte and is_constant(context.view, node):
        yield Assist("Turn into a parameter", AssistKind.REWRITE, lambda: _from_constant(context, function, node))
    elif listed.start_byte <= context.start and context.end < listed.end_byte:
        yield Assist("Add a parameter", AssistKind.REWRITE, lambda: _placeholder(context, function))


def _placeholder(context: AssistContext, function: Function) -> Job[SourceChange]:
    function.check_can_change()
    return signatures.add_parameter(context, function, INT, new_local_name(context.view, "value"), lambda *_: "0")


def _from_constant(context: AssistContext, function: Function, node: Node) -> Job[SourceChange]:
    view = context.view
    function.check_can_change()
    check_is_read(view, node)
    check_can_be_variable(view, node)
    if needs_constant(view, node) or has_temporaries(view, [node]):
        raise UnsafeEditError("A parameter cannot stand in for this value.")
    type_, name = storage_type(view, node), new_local_name(view, name_for(view, node))

    def value_at(site: CallSite, at_call: Speller) -> str:
        check_not_hidden(view, node, site.view)
        return at_call.borrowed(view, *node.byte_range)

    def with_calls() -> Job[SourceChange]:
        change = yield from signatures.add_parameter(context, function, type_, name, value_at)
        return change.in_item(view.item, replace(node, name))

    return with_calls()
