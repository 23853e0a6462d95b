"""Moves the selected constant expression into a module-level constant.

sleep(«60 * 1000»);   ->   const DELAY = 60 * 1000;  ...  sleep(DELAY);
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.declarations import CONDITIONS, VISIBILITIES, copied_attributes
from c3ls.ide.actions.support.flow import check_is_read
from c3ls.ide.actions.support.layout import add_before, indentation_at, reindented, top_level_node
from c3ls.ide.actions.support.naming import name_for, new_global_name
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import has_temporaries, is_constant, selected_expression, storage_type
from c3ls.ide.actions.support.view import descendants, replace, with_parentheses, without_parentheses
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.summary import Kind
from c3ls.syntax.spelling import Case, recased


def extract_constant(context: AssistContext) -> Iterator[Assist]:
    node = selected_expression(context)
    if node is not None and context.item.declarations and is_constant(context.view, node):
        yield Assist("Extract into a constant", AssistKind.EXTRACT, lambda: _extract(context, node))


def _extract(context: AssistContext, node: Node) -> SourceChange:
    view, speller, value = context.view, Speller(context.view), without_parentheses(node)
    view.require_valid_syntax()
    check_is_read(view, node)
    if has_temporaries(view, [value]):
        raise UnsafeEditError("A slice literal can be written to, and a constant cannot.")
    name = new_global_name(view, recased(name_for(view, node), Case.UPPER) or "VALUE")
    # With no type, a constant converts as freely as the literal did.
    symbols = [view.symbol(each) for each in descendants([value]) if each.type == "const_ident"]
    needs_type = value.type == "initializer_list" or any(each and each.kind is Kind.ENUM_VALUE for each in symbols)
    written = f"{speller.type(storage_type(view, node))} " if needs_type else ""
    attributes = copied_attributes(view, top_level_node(node), (*VISIBILITIES, *CONDITIONS))
    text = reindented(view.text(value), indentation_at(view.item, value.start_byte), "")
    declaration = add_before(view, node, f"const {written}{name}{attributes} = {text};")
    return speller.add_imports(context.change(declaration, replace(with_parentheses(node), name)))
