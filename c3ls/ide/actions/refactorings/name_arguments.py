"""Names the positional arguments of a call.

resize(‸3, 4);   ->   resize(width: 3, height: 4);
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.view import arguments_of, child, insert
from c3ls.ide.common.relatives import variants_of
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS
from c3ls.semantics.queries.signatures import signature_of


def name_arguments(context: AssistContext) -> Iterator[Assist]:
    view, node = context.view, context.innermost("call_expr")
    call = view.call(node) if node and context.end <= child(node, "arguments").end_byte else None
    if node is None or call is None or (callee := call.callee) is None or callee.kind not in CALLABLE_KINDS:
        return
    positional = [each for each in arguments_of(node) if each.type not in ("named_arg", "designator")]
    parameters = [view.parameter_for(each) for each in positional]
    # No positional argument may follow a named one, and a variadic one has no name.
    names = [each.symbol.name for each in parameters if each and each.symbol.name and not each.is_variadic]
    if positional and len(names) == len(positional) and all(each.type != "splat" for each in positional):
        yield Assist("Name the arguments", AssistKind.REWRITE, lambda: _named(context, callee, positional, names))


def _named(context: AssistContext, callee: Symbol, arguments: list[Node], names: list[str]) -> SourceChange:
    signatures = [signature_of(context.view.db, each) for each in variants_of(context.program, callee)]
    if len({tuple(parameter.symbol.name for parameter in each.parameters) for each in signatures}) > 1:
        raise UnsafeEditError(f"'{callee.name}' names its parameters differently on another platform.")
    return context.change(*[insert(each.start_byte, f"{name}: ") for each, name in zip(arguments, names, strict=True)])
