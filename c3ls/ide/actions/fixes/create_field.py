"""Adds a field that code uses to its struct.

p.‸depth = 1.5;   ->   struct Point { int x; double depth; }
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.guesses import guessed_type, unresolved_at
from c3ls.ide.actions.support.layout import after_trailing_comment, indentation_at, starts_line
from c3ls.ide.actions.support.signatures import call_of
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, insert, parent_of
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.types import INT, VOID, Named, Type, is_kind, unwrap
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import dereferenced
from c3ls.syntax.nodes import parts
from c3ls.text.problem import Problem


def create_field(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.end - 1)
    unresolved = unresolved_at(view, name)
    if (
        name.type != "ident"
        or unresolved is None
        or unresolved.kind not in (NameKind.MEMBER, NameKind.DESIGNATOR)
        or call_of(name)
    ):
        return
    owner = flattened(view.db, dereferenced(unwrap(unresolved.owner)))
    if isinstance(owner, Named) and is_kind(owner, Kind.STRUCT, Kind.UNION) and not owner.symbol.file.is_library:
        title = f"Add the field '{view.text(name)}' to '{owner.symbol.name}'"
        yield Assist(
            title, AssistKind.QUICK_FIX, lambda: _add(context, name, owner.symbol), problem, may_reveal_errors=True
        )


def _type_of_use(view: ItemView, name: Node) -> Type:
    holder = parent_of(name)
    if holder.type == "param_path_element":
        return unwrap(view.type_of(child(parent_of(holder), "value")))
    type_ = unwrap(guessed_type(view, holder))
    return INT if type_ == VOID else type_


def _add(context: AssistContext, name: Node, owner: Symbol) -> Job[SourceChange]:
    """At the end, which keeps the offsets of the others."""
    view, home = context.view, ItemView(context.program, owner.item)
    speller, body = Speller(home), child(parent_of(home.token(owner.start)), "body")
    field = f"{speller.type(_type_of_use(view, name), view)} {view.text(name)};"
    last = (parts(body) or body.children[:1])[-1]
    if starts_line(home.item, last.start_byte) and parts(body):
        at = after_trailing_comment(home.item, last.end_byte)
        edit = insert(at, f"\n{indentation_at(home.item, last.start_byte)}{field}")
    else:
        edit = insert(last.end_byte, f" {field}")
    change = speller.add_imports(SourceChange().in_item(home.item, edit))
    change.changed_names.add(owner.name)
    change.programs = yield from context.programs_holding(home.file)
    return change
