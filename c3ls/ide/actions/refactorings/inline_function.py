"""Replaces a call of a one-expression function or macro with that expression.

fn int twice(int n) => n * 2;  ...  ‸twice(a + 1)   ->   (a + 1) * 2
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from tree_sitter import Node

from c3ls.flow.effects import ALL_MEMORY, Effects, Use
from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.bodies import sole_expression
from c3ls.ide.actions.support.flow import effects_before, effects_of, require, uses_of
from c3ls.ide.actions.support.inlining import Inlinee, check_not_hidden, inlined, substitution, with_type
from c3ls.ide.actions.support.placement import quoted_code, ties_of
from c3ls.ide.actions.support.precedence import POSTFIX, PREFIX, fitted, operand, rank_of
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.uses import check_has_one_definition
from c3ls.ide.actions.support.values import has_temporaries, is_place
from c3ls.ide.actions.support.view import (
    ItemView,
    arguments_of,
    child,
    descendants,
    is_field,
    operator_of,
    parent_of,
    value_of_argument,
    whole_name,
)
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.signatures import Parameter
from c3ls.semantics.model.types import UNKNOWN, VOID, Optional, Pointer, Shape
from c3ls.syntax.nodes import doc_comment_of, parts


class _Argument(NamedTuple):
    parameter: Parameter
    value: Inlinee
    effects: Effects
    uses: list[Node]  # of the parameter
    is_receiver: bool


def inline_function(context: AssistContext) -> Iterator[Assist]:
    view, name = context.view, context.innermost("ident", "at_ident")
    callee = view.symbol(name) if name else None
    if (
        name is None
        or callee is None
        or callee.kind not in CALLABLE_KINDS
        or not is_field(whole_name(name), "function")
    ):
        return
    node, declaration = parent_of(whole_name(name)), callee.node()
    call = view.call(node)
    if call is None or declaration is None or declaration.child_by_field_name("body") is None:
        return
    source = ItemView(view.program, callee.item)
    if (body := sole_expression(source, parent_of(source.token(callee.start)))) is not None:
        title = f"Inline this call of '{callee.name}'"
        yield Assist(title, AssistKind.INLINE, lambda: _inline(context, node, call, callee, source, body))


def _inline(
    context: AssistContext, node: Node, call: Call, callee: Symbol, source: ItemView, body: Node
) -> SourceChange:
    view, speller = context.view, Speller(context.view)
    view.require_valid_syntax()
    _check_callee(source, callee, call, body)
    check_not_hidden(source, body, view)
    arguments = _arguments(view, node, call, source, body, speller)
    _check_order(source, body, arguments)
    edits, rank = [], rank_of(body)
    for argument in arguments:
        for use in argument.uses:
            value = _substitute(argument, source, use, speller)
            edits.append(substitution(use, fitted(value.text, value.rank, use, source.parsed.chars)))
            rank = value.rank if use == body else rank
    result = Inlinee(source, body, speller.borrowed(source, *body.byte_range, edits), rank)
    # A body that is only a parameter was not converted by itself, so the argument's own type counts.
    result = next((each.value._replace(text=result.text, rank=rank) for each in arguments if body in each.uses), result)
    is_discarded = parent_of(node).type == "expr_stmt" or call.signature.result == VOID
    type_ = UNKNOWN if is_discarded else call.signature.result or view.type_of(node)
    return speller.add_imports(context.change(substitution(node, inlined(result, type_, view, node, speller))))


def _check_callee(source: ItemView, callee: Symbol, call: Call, body: Node) -> None:
    source.require_valid_syntax()
    check_has_one_definition(source, callee)
    doc = doc_comment_of(parent_of(source.token(callee.start)))
    if doc is not None and any(each.type == "expr_contract" for each in parts(doc)):
        raise UnsafeEditError(f"The contracts of '{callee.name}' would no longer be checked.")
    names = [each.symbol.name for each in call.signature.parameters if not each.is_variadic]
    is_plain = len(names) == len(call.signature.parameters) and all(each[:1] not in "$#" for each in names)
    if not is_plain or call.signature.block is not None:
        raise UnsafeEditError(f"'{callee.name}' has a compile-time, lazy or variadic parameter.")
    has_statements = any(each.type in ("lambda_expr", "compound_stmt", "expr_block") for each in descendants([body]))
    rethrows = require(source, body)[0].leavings(body.byte_range)
    is_tied = "$$" in source.text(body) or ties_of(source, [body]) or quoted_code(source)
    if has_statements or rethrows or is_tied or has_temporaries(source, [body]):
        raise UnsafeEditError(f"The body of '{callee.name}' would mean something else in another function.")


def _arguments(
    view: ItemView, node: Node, call: Call, source: ItemView, body: Node, speller: Speller
) -> list[_Argument]:
    """For each parameter, in order."""
    written = {}
    for argument in arguments_of(node):
        if (parameter := view.parameter_for(argument)) is None or argument.type == "splat":
            raise UnsafeEditError("It cannot be told which parameter each argument is for.")
        written[parameter.symbol] = value_of_argument(argument)
    if call.has_receiver:
        written[call.signature.parameters[0].symbol] = child(child(node, "function"), "argument")
    found = []
    for index, parameter in enumerate(call.signature.parameters):
        if (given := written.get(parameter.symbol)) is not None:
            value = Inlinee.of(view, given)
        else:
            default = child(parent_of(source.token(parameter.symbol.start)), "value")
            if not default.is_named or "$$" in source.text(default) or ties_of(source, [default]):
                raise UnsafeEditError(f"The default of '{parameter.symbol.name}' depends on the call.")
            check_not_hidden(source, default, view)
            value = Inlinee.of(source, default, speller.borrowed(source, *default.byte_range))
        uses = [each for each in source.uses(parameter.symbol) if body.start_byte <= each.start_byte]
        if isinstance(value.view.type_of(value.node), Optional):
            raise UnsafeEditError("An argument is optional, and a fault in it skips the whole call.")
        if any(not uses_of(source, each) <= {Use.READ} for each in uses):
            raise UnsafeEditError(f"The body changes '{parameter.symbol.name}', or takes its address.")
        is_receiver, effects = call.has_receiver and not index, effects_of(value.view, value.node)
        if is_receiver and not isinstance(parameter.type, Pointer) and _is_pointer(value):
            effects.loads.add(ALL_MEMORY)
        found.append(_Argument(parameter, value, effects, uses, is_receiver))
    return found


def _is_pointer(value: Inlinee) -> bool:
    return isinstance(value.view.type_of(value.node), Pointer)


def _check_order(source: ItemView, body: Node, arguments: list[_Argument]) -> None:
    """A call evaluates each argument once, in order, before the body. Inlined, it must make no difference."""
    flow, whole = require(source, body)
    points = {use: require(source, use)[1].begins for argument in arguments for use in argument.uses}
    for parameter, value, effects, uses, _ in arguments:
        ends = [point for use in uses for point in points[use]]
        is_once = bool(ends) and (
            ends == whole.begins or not (flow.may_repeat(whole.begins, ends) or flow.may_skip(whole.begins, ends))
        )
        if (not effects.is_pure or has_temporaries(value.view, [value.node])) and (len(uses) != 1 or not is_once):
            raise UnsafeEditError(f"The argument for '{parameter.symbol.name}' would not be evaluated exactly once.")
        is_named = is_place(value.view, value.node)
        if not all(effects.commutes_with(effects_before(source, whole.begins, e, until_read=is_named)) for e in uses):
            raise UnsafeEditError("This would change the order of evaluation.")
    for first, second in combinations(arguments, 2):
        earlier, later = ([point for use in each.uses for point in points[use]] for each in (first, second))
        # c3c reads a struct or an array for a call only after the later arguments have run.
        is_large = first.parameter.type.shape in (Shape.STRUCT, Shape.UNION, Shape.ARRAY, Shape.UNKNOWN)
        is_late = is_large and is_place(first.value.view, first.value.node)
        if (is_late or flow.may_follow(later, earlier)) and not first.effects.commutes_with(second.effects):
            raise UnsafeEditError("This would change the order of evaluation.")


def _substitute(argument: _Argument, source: ItemView, use: Node, speller: Speller) -> Inlinee:
    value, type_ = argument.value, argument.parameter.type
    view, node = value.view, value.node
    own, is_before_dot = view.type_of(node), parent_of(use).type == "field_expr"
    if argument.is_receiver and type_ == Pointer(own):
        if not is_place(view, node):
            raise UnsafeEditError("The method gets the address of a temporary value.")
        return (
            value if is_before_dot else value._replace(text="&" + operand(value.text, value.rank, PREFIX), rank=PREFIX)
        )
    if argument.is_receiver and own == Pointer(type_):
        return (
            value if is_before_dot else value._replace(text="*" + operand(value.text, value.rank, PREFIX), rank=PREFIX)
        )
    if argument.is_receiver and own != type_:
        raise UnsafeEditError("The method belongs to a type that the receiver only inlines.")
    if is_before_dot and own == type_ and node.type == "unary_expr" and operator_of(node) == "&":
        inner = child(node, "argument")
        if rank_of(inner) == POSTFIX and not isinstance(view.type_of(inner), Pointer):
            return Inlinee.of(view, inner)
    return with_type(value, type_, source, use, speller)
