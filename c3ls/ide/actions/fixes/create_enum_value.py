"""Adds a value that code uses to its enum.

Color c = ‸PINK;   ->   enum Color { RED, PINK }
"""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.guesses import unresolved_at
from c3ls.ide.actions.support.layout import append_to_list
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child, parent_of
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.types import Named, is_kind, unwrap
from c3ls.semantics.queries.declarations import members_of, value_of
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts
from c3ls.text.problem import Problem


def create_enum_value(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view = context.view
    name = view.token(context.end - 1)
    if name.type != "const_ident" or (unresolved := unresolved_at(view, name)) is None or unresolved.path:
        return
    enum = unwrap(unresolved.expected if unresolved.kind is NameKind.VALUE else unresolved.owner)
    if isinstance(enum, Named) and is_kind(enum, Kind.ENUM, Kind.CONSTDEF) and not enum.symbol.file.is_library:
        word = view.text(name)
        title = f"Add the value '{word}' to '{enum.symbol.name}'"
        yield Assist(title, AssistKind.QUICK_FIX, lambda: _add(context, word, enum), problem, may_reveal_errors=True)


def _add(context: AssistContext, name: str, enum: Named) -> Job[SourceChange]:
    """At the end, which keeps the ordinals of the others."""
    home = ItemView(context.program, enum.symbol.item)
    body = child(parent_of(home.token(enum.symbol.start)), "body")
    values = [each for each in parts(body) if each.type == "enum_constant"]
    change = SourceChange().in_item(home.item, *append_to_list(home, body, values, [name + _associated(home, enum)]))
    # A switch that names no `default` names every value, the first among them.
    change.changed_names = {enum.symbol.name, *[home.text(child(each, "name")) for each in values[:1]]}
    change.programs = yield from context.programs_holding(home.file)
    return change


def _associated(home: ItemView, enum: Named) -> str:
    fields = [each for each in members_of(home.db, enum.symbol) if each.kind is Kind.FIELD]
    zeros = ", ".join(Speller(home).zero(value_of(home.db, each, enum.bindings).type) for each in fields)
    if not fields:
        return ""
    if home.db.version.has(Difference.ASSOCIATED_VALUES_IN_BRACES):
        return f" {{ {zeros} }}"
    return f" = {zeros}" if len(fields) == 1 else f" = {{ {zeros} }}"
