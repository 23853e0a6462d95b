"""Swaps a parameter with its neighbour, and their arguments in every call."""

from collections.abc import Iterator
from functools import partial

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.comments import commented
from c3ls.ide.actions.support.declarations import parameters_of
from c3ls.ide.actions.support.flow import effects_of
from c3ls.ide.actions.support.signatures import CallSite, Function, NestedEdits, call_sites, function_at
from c3ls.ide.actions.support.view import ItemView, insert, parent_of, value_of_argument
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.jobs import Job
from c3ls.semantics.model.types import Optional
from c3ls.text.edits import Edit


def move_parameter(context: AssistContext) -> Iterator[Assist]:
    function, node = function_at(context), context.innermost("parameter")
    if function is None or node is None or node not in (written := parameters_of(function.node)):
        return
    position, parameters = written.index(node), function.parameters
    for direction, first in (("left", position - 1), ("right", position)):
        pair = parameters[first : first + 2] if first >= function.first_free else []
        if len(pair) == 2 and all(each.symbol.name and not each.is_variadic for each in pair):
            title = f"Move the parameter '{parameters[position].symbol.name}' {direction}"
            yield Assist(title, AssistKind.REWRITE, partial(_checked, context, function, first))


def _checked(context: AssistContext, function: Function, first: int) -> Job[SourceChange]:
    function.check_can_change()
    one, other = function.parameters[first : first + 2]
    if one.has_default != other.has_default:
        raise UnsafeEditError("Only one of the two parameters has a default value.")
    return _swapped(context, function, first)


def _swapped(context: AssistContext, function: Function, first: int) -> Job[SourceChange]:
    change, edits, written = SourceChange(), NestedEdits(), parameters_of(function.node)
    for site in (yield from call_sites(context, function, change)):
        _at_call(edits, site, first, function.parameters[first].symbol.name)
    _swap(edits, context.view, written, written[first], written[first + 1])
    return edits.add_to(change)


def _at_call(edits: NestedEdits, site: CallSite, first: int, name: str) -> None:
    one, other = site.argument_for(first), site.argument_for(first + 1)
    if one is None:
        return
    # It is no longer in its position unless the other argument is positional too.
    if one.type != "named_arg" and (other is None or other.type == "named_arg"):
        edits.add(site.view, insert(one.start_byte, f"{name}: "))
    if other is not None:
        _check_commute(site, value_of_argument(one), value_of_argument(other))
        _swap(edits, site.view, site.arguments, one, other)


def _swap(edits: NestedEdits, view: ItemView, entries: list[Node], *pair: Node) -> None:
    """Each takes its comments along."""
    one, other = (commented(view, each, entries) for each in sorted(pair, key=lambda each: each.start_byte))
    spans = [((one.start, one.end), (other.start, other.end))]
    # A lone comment after the closing bracket speaks of the whole.
    is_outside = other.remark[0] >= parent_of(pair[0]).end_byte and one.remark[0] == one.remark[1]
    if one.remark[1] < other.start and not is_outside:
        spans.append((one.remark, other.remark))
    for here, there in spans:
        texts = edits.take(view, *here), edits.take(view, *there)
        if any(texts):
            edits.add(view, Edit(*here, texts[1]), Edit(*there, texts[0]))


def _check_commute(site: CallSite, one: Node, other: Node) -> None:
    effects = [effects_of(site.view, one), effects_of(site.view, other)]
    for node, own in zip((one, other), effects, strict=True):
        own.may_exit |= isinstance(site.view.type_of(node), Optional)
    if not effects[0].commutes_with(effects[1]):
        raise UnsafeEditError(f"This would change the order in which the arguments at {site.place} are evaluated.")
