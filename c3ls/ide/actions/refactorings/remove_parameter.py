"""Removes an unused parameter, with its `@param` and with its argument in every call."""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import parameters_of
from c3ls.ide.actions.support.flow import effects_of
from c3ls.ide.actions.support.layout import removal, remove_from_list
from c3ls.ide.actions.support.signatures import Function, NestedEdits, call_sites, function_at
from c3ls.ide.actions.support.view import parent_of, value_of_argument
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.jobs import Job
from c3ls.semantics.model.types import Optional
from c3ls.syntax.nodes import doc_comment_of, parts
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem


def remove_parameter(context: AssistContext, problem: Problem | None = None) -> Iterator[Assist]:
    function, node = function_at(context), context.innermost("parameter")
    if function is None or node is None or node not in (written := parameters_of(function.node)):
        return
    position = written.index(node)
    if function.first_free <= position < len(function.parameters) and not function.parameters[position].is_variadic:
        title = f"Remove the parameter '{function.parameters[position].symbol.name or context.view.text(node)}'"
        kind = AssistKind.QUICK_FIX if problem else AssistKind.REWRITE
        yield Assist(title, kind, lambda: _checked(context, function, position), problem)


def _checked(context: AssistContext, function: Function, position: int) -> Job[SourceChange]:
    function.check_can_change()
    symbol = function.parameters[position].symbol
    uses = [each for each in context.view.uses(symbol) if not _is_label(each)]
    contracts = [parent_of(each) for each in uses if parent_of(each).type == "param_contract"]
    if len(uses) > len(contracts) or symbol.name in context.view.analysis.probed_names:
        raise UnsafeEditError(f"'{symbol.name}' is still used.")
    return _removed(context, function, position, contracts)


def _is_label(use: Node) -> bool:
    return parent_of(use).type == "named_arg" and parent_of(use).start_byte == use.start_byte


def _removed(context: AssistContext, function: Function, position: int, contracts: list[Node]) -> Job[SourceChange]:
    edits, at_calls = [_without(context, function, each) for each in contracts], NestedEdits()
    change = context.change(remove_from_list(parameters_of(function.node), position), *edits)
    for site in (yield from call_sites(context, function, change)):
        if (argument := site.argument_for(position)) is not None:
            value = value_of_argument(argument)
            if not effects_of(site.view, value).is_pure or isinstance(site.view.type_of(value), Optional):
                raise UnsafeEditError(f"The argument at {site.place} may have an effect, which would be lost.")
            at_calls.take(site.view, *argument.byte_range)
            at_calls.add(site.view, remove_from_list(site.arguments, site.arguments.index(argument)))
    return at_calls.add_to(change)


def _without(context: AssistContext, function: Function, contract: Node) -> Edit:
    """A doc comment that says nothing else goes too."""
    doc = doc_comment_of(function.node) or contract
    is_alone = not any(context.view.text(each).strip() for each in parts(doc) if each != contract)
    return removal(context.item, *(doc if is_alone else contract).byte_range)
