"""Declares a variable that code uses: as a local, or as a parameter.

‸total = 0;   ->   int total = 0;
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.guesses import guessed_type
from c3ls.ide.actions.support.layout import insert_before, statements_of
from c3ls.ide.actions.support.signatures import Function, add_parameter, call_of, function_at
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, insert, is_field, operator_of, parent_of
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.types import INT, VOID, Type, unwrap
from c3ls.syntax.nodes import ancestors
from c3ls.text.problem import Problem


def create_variable(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.end - 1)
    # Before a dot, the use says nothing of the type.
    if name.type != "ident" or call_of(name) or parent_of(name).type in ("module_ident_expr", "field_expr"):
        return
    word = view.text(name)
    starts = [
        e.start for e in view.analysis.unresolved if e.kind is NameKind.VALUE and view.between(e.start, e.end) == word
    ]
    type_ = guessed_type(view, name)
    type_ = INT if unwrap(type_) == VOID else type_
    if (statement := _first_statement(name, starts or [name.start_byte])) is not None:
        title = f"Declare the local '{word}'"
        yield Assist(
            title, AssistKind.QUICK_FIX, lambda: _local(view, word, type_, statement), problem, may_reveal_errors=True
        )
    if (function := function_at(context)) is not None and not _is_assigned(name):
        title = f"Add the parameter '{word}'"
        yield Assist(
            title,
            AssistKind.QUICK_FIX,
            lambda: _parameter(context, function, word, unwrap(type_)),
            problem,
            may_reveal_errors=True,
        )


def _first_statement(name: Node, starts: list[int]) -> Node | None:
    """The first that uses the name, in the innermost block that holds all its uses."""
    blocks = [each for each in ancestors(name) if each.type == "compound_stmt"]
    holder = next((each for each in blocks if each.start_byte < min(starts) <= max(starts) < each.end_byte), None)
    return next((each for each in statements_of(holder) if each.end_byte > min(starts)), None) if holder else None


def _is_assigned(name: Node) -> bool:
    return is_field(name, "left") and operator_of(parent_of(name)) == "="


def _local(view: ItemView, name: str, type_: Type, statement: Node) -> SourceChange:
    speller, first = Speller(view), view.token(statement.start_byte)
    if view.text(first) == name and _is_assigned(first):
        value = view.type_of(child(parent_of(first), "right"))
        edits = [insert(statement.start_byte, f"{speller.type(value)} ")]
    else:
        edits = insert_before(view, statement, f"{speller.type(type_)} {name};")
    return speller.add_imports(SourceChange().in_item(view.item, *edits))


def _parameter(context: AssistContext, function: Function, name: str, type_: Type) -> Job[SourceChange]:
    function.check_can_change()
    return add_parameter(context, function, type_, name, lambda _, speller: speller.zero(type_))
