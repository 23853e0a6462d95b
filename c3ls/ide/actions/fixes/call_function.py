"""Calls a function or macro that is only named, or takes its address.

‸flush;   ->   flush();
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.precedence import prefixed
from c3ls.ide.actions.support.view import insert, is_field, whole_name
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics.model.types import VOID_POINTER, Function, unwrap
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.signatures import signature_of
from c3ls.text.problem import Problem


def call_function(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    node = whole_name(view.token(context.end - 1))
    symbol = view.symbol(node)
    if symbol is None or symbol.kind not in CALLABLE_KINDS or is_field(node, "function"):
        return
    wanted = flattened(view.db, unwrap(view.analysis.expected_type_of(node)))
    is_bound = node.type == "field_expr"
    if symbol.kind is Kind.FUNCTION and not is_bound and (isinstance(wanted, Function) or wanted == VOID_POINTER):
        yield context.quick_fix(problem, "Take the address with '&'", *prefixed(node, "&"), is_preferred=True)
    parameters = signature_of(view.db, symbol).parameters[is_bound and symbol.parent is None :]
    if all(each.has_default or each.is_variadic for each in parameters):
        yield context.quick_fix(problem, "Call it with '()'", insert(node.end_byte, "()"), is_preferred=True)
