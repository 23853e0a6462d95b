"""Finds every use of a declaration that is about to change, and refuses if one could be missed."""

from collections.abc import Sequence

from tree_sitter import Node

from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.common.relatives import variants_of
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.ide.navigation.references import namesakes
from c3ls.ide.rename.possible_uses import possible_uses
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import Program
from c3ls.semantics.resolve.generics import generic_names


def all_uses(context: AssistContext, symbol: Symbol) -> Job[tuple[Sequence[Program], list[tuple[ItemView, Node]]]]:
    """The programs that compile the declaration, and the name's token at each use."""
    programs = [context.program] if symbol.kind is Kind.LOCAL else (yield from context.programs_holding(symbol.file))
    found: dict[tuple[Item, int], tuple[ItemView, Node]] = {}
    for program in programs:
        for use in (yield from possible_uses(program, {symbol})):
            if use.is_likely:
                where = place(use.file, use.start)
                raise UnsafeEditError(f"It cannot be told whether '{symbol.name}' at {where} means this one.")
        views: dict[Item, ItemView] = {}
        for item, reference in (yield from namesakes([program], {symbol}, is_thorough=True)):
            if reference.symbol == symbol and reference.role is not Role.DECLARATION:
                view = views[item] = views.get(item) or ItemView(program, item)
                found.setdefault((item, reference.start), (view, view.token(reference.start)))
    return programs, list(found.values())


def check_has_one_definition(view: ItemView, symbol: Symbol) -> None:
    """Refuses a declaration whose text is not the same for all its users."""
    if len(variants_of(view.program, symbol)) > 1 or symbol.flags & Flag.WEAK:
        raise UnsafeEditError(f"'{symbol.name}' has other definitions, for other platforms or builds.")
    if symbol.kind is not Kind.LOCAL and generic_names(view.db, symbol):
        raise UnsafeEditError(f"'{symbol.name}' is generic.")
