"""Replaces a constant with its value: at one use, or from its declaration at all of them.

const LIMIT = 10;  ...  n < ‸LIMIT   ->   n < 10
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import declared_type
from c3ls.ide.actions.support.inlining import Inlinee, check_not_hidden, inlined
from c3ls.ide.actions.support.layout import indentation_at, reindented, remove_declaration, remove_statement
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.uses import all_uses, check_has_one_definition
from c3ls.ide.actions.support.values import needs_storage
from c3ls.ide.actions.support.view import ItemView, child, parent_of, replace, whole_name
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.semantics.model.types import UNKNOWN


def inline_constant(context: AssistContext) -> Iterator[Assist]:
    view, name = context.view, context.innermost("const_ident")
    symbol = view.symbol(name) if name else None
    declaration = symbol.node() if symbol and symbol.kind in (Kind.CONSTANT, Kind.LOCAL) else None
    if name is None or symbol is None or declaration is None or declaration.child_by_field_name("value") is None:
        return
    if symbol.item is view.item and symbol.start == name.start_byte:
        yield Assist(f"Inline '{symbol.name}' everywhere", AssistKind.INLINE, lambda: _everywhere(context, symbol))
    else:
        yield Assist(f"Inline '{symbol.name}' here", AssistKind.INLINE, lambda: _at(SourceChange(), view, name, symbol))


def _everywhere(context: AssistContext, symbol: Symbol) -> Job[SourceChange]:
    view, change = context.view, SourceChange()
    change.programs, uses = yield from all_uses(context, symbol)
    for user, name in uses:
        _at(change, user, name, symbol)
        yield
    declaration = parent_of(view.token(symbol.start))
    remove = remove_statement if symbol.kind is Kind.LOCAL else remove_declaration
    return change.in_item(view.item, remove(view, declaration))


def _at(change: SourceChange, view: ItemView, name: Node, symbol: Symbol) -> SourceChange:
    source, speller, use = ItemView(view.program, symbol.item), Speller(view), whole_name(name)
    declaration = parent_of(source.token(symbol.start))
    value = child(declaration, "value")
    source.require_valid_syntax()
    check_has_one_definition(view, symbol)
    if needs_storage(view, use):
        raise UnsafeEditError(f"The code needs the address of '{symbol.name}'.")
    if "$$" in source.text(value) or "$embed" in source.text(value):
        raise UnsafeEditError(f"The value of '{symbol.name}' depends on the place where it is written.")
    check_not_hidden(source, value, view)
    text = speller.borrowed(source, *value.byte_range)
    text = reindented(text, indentation_at(source.item, value.start_byte), indentation_at(view.item, use.start_byte))
    type_ = declared_type(source, symbol) if declaration.child_by_field_name("type") else UNKNOWN
    edit = replace(use, inlined(Inlinee.of(source, value, text), type_, view, use, speller))
    return speller.add_imports(change.in_item(view.item, edit))
