"""Makes a function a method of its first parameter's type.

fn void ‸point_move(Point* p, int dx)  ...  point_move(&a, 1)
->   fn void Point.move(Point* p, int dx)  ...  a.move(1)
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import VISIBILITIES, attributes_named, parameters_of
from c3ls.ide.actions.support.precedence import POSTFIX, rank_of
from c3ls.ide.actions.support.signatures import Function, call_of, function_at
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.uses import all_uses
from c3ls.ide.actions.support.view import ItemView, arguments_of, child, operator_of, replace, whole_name
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.ide.rename.possible_uses import reflective_tests
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import Named, Pointer, Type, is_kind
from c3ls.semantics.queries.members import dereferenced, find_member
from c3ls.semantics.resolve.generics import generic_names
from c3ls.syntax.keywords import keywords
from c3ls.syntax.spelling import Case, case_of, recased
from c3ls.text.edits import Edit

_OWNERS = (Kind.STRUCT, Kind.UNION, Kind.BITSTRUCT, Kind.ENUM, Kind.CONSTDEF, Kind.TYPEDEF)


def function_to_method(context: AssistContext) -> Iterator[Assist]:
    function = function_at(context)
    if function is None or function.symbol.flags & Flag.METHOD or not function.parameters:
        return
    first = function.parameters[0]
    owner = dereferenced(first.type)
    is_on_head = context.end <= parameters_of(function.node)[0].end_byte
    if is_on_head and isinstance(owner, Named) and is_kind(owner, *_OWNERS) and not owner.symbol.file.is_library:
        title = f"Make it a method of '{owner.symbol.name}'"
        yield Assist(title, AssistKind.REWRITE, lambda: _checked(context, function, owner))


def _checked(context: AssistContext, function: Function, owner: Named) -> Job[SourceChange]:
    function.check_can_change()
    first, db = function.parameters[0], context.view.db
    if first.has_default or first.is_variadic or owner.bindings or generic_names(db, function.symbol):
        raise UnsafeEditError("The first parameter is generic, variadic or has a default value.")
    name = function.symbol.name
    short = name.removeprefix(f"{recased(owner.symbol.name, Case.LOWER)}_")
    is_usable = case_of(short) is Case.LOWER and short not in keywords(db.version)
    name = short if is_usable and find_member(db, owner, short) is None else name
    if find_member(db, owner, name) is not None:
        raise UnsafeEditError(f"'{owner.symbol.name}' already has a member named '{name}'.")
    return _converted(context, function, owner, name)


def _converted(context: AssistContext, function: Function, owner: Named, name: str) -> Job[SourceChange]:
    view, speller = context.view, Speller(context.view)
    if tests := (yield from reflective_tests(context.program, [owner.symbol], name)):
        where = place(tests[0].file, tests[0].start)
        raise UnsafeEditError(f"The code at {where} tests for a method named '{name}', and would act differently.")
    change = context.change(replace(child(function.node, "name"), f"{speller.type(owner)}.{name}"))
    # A method is visible wherever its type is.
    for attribute in attributes_named(view, function.node, (*VISIBILITIES, "@builtin")):
        change.in_item(view.item, Edit(len(view.item.text[: attribute.start_byte].rstrip()), attribute.end_byte, ""))
    change.programs, uses = yield from all_uses(context, function.symbol)
    for user, token in uses:
        at_use = Speller(user)
        edits = _as_method_call(user, token, function.parameters[0].type, name)
        change.in_item(user.item, *(edits or [replace(whole_name(token), f"{at_use.type(owner)}.{name}")]))
        at_use.add_imports(change)
    return change


def _as_method_call(view: ItemView, token: Node, receiver: Type, name: str) -> list[Edit]:
    """Nothing where the first argument cannot stand before a dot."""
    call = call_of(token)
    arguments = arguments_of(call) if call else []
    if call is None or not arguments or view.type_of(arguments[0]) != receiver:
        return []
    first = arguments[0]
    if isinstance(receiver, Pointer) and first.type == "unary_expr" and operator_of(first) == "&":
        first = child(first, "argument")
    if rank_of(first) < POSTFIX or first.type in ("const_ident", "initializer_list", "named_arg", "splat"):
        return []
    rest = arguments[1].start_byte if len(arguments) > 1 else arguments[0].end_byte
    return [Edit(call.start_byte, first.start_byte, ""), Edit(first.end_byte, rest, f".{name}(")]
