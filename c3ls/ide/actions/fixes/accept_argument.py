"""Gives a function a parameter for one argument too many. The other calls get a zero.

resize(3, ‸depth);   ->   fn void resize(int width, int depth)
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.naming import name_of_source, new_local_name
from c3ls.ide.actions.support.signatures import CallSite, Function, add_parameter
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import arguments_of, child
from c3ls.jobs import Job
from c3ls.semantics.model.types import unwrap
from c3ls.text.problem import Problem


def accept_argument(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    for node in [each for each in context.enclosing() if each.type == "call_expr"]:
        call, surplus = view.call(node), [each for each in arguments_of(node) if view.parameter_for(each) is None]
        function = Function.of(view, call.callee) if call and len(surplus) == 1 else None
        if function is not None and not any(each.has_default for each in function.parameters):
            break
    else:
        return
    is_named = surplus[0].type == "named_arg"
    value = child(surplus[0], "value") if is_named else surplus[0]
    wanted = view.text(child(surplus[0], "name")) if is_named else name_of_source(view, value)
    name, type_ = new_local_name(function.view, wanted or "value"), unwrap(view.type_of(value))

    def value_at(site: CallSite, speller: Speller) -> str:
        return "" if len(function.parameters) in site.positions else speller.zero(type_)

    def build() -> Job[SourceChange]:
        function.check_can_change()
        return add_parameter(context, function, type_, name, value_at)

    title = f"Add the parameter '{name}' to '{function.symbol.name}'"
    yield Assist(title, AssistKind.QUICK_FIX, build, problem, may_reveal_errors=True)
