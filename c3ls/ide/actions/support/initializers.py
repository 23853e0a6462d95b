"""The type that a pair of braces initializes."""

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, parent_of
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import Named, is_kind, unwrap
from c3ls.semantics.queries.declarations import flattened


def initialized_struct(view: ItemView, braces: Node) -> Named | None:
    """The struct or bitstruct, also one that is declared inside another."""
    holder = parent_of(braces)
    literal = view.type_of(holder if holder.type == "typed_initializer_list" else braces)
    for type_ in (literal, view.analysis.expected_type_of(braces)):
        flat = flattened(view.db, unwrap(type_))
        if isinstance(flat, Named):
            keyword = (node := flat.symbol.node()) and node.child_by_field_name("keyword")
            is_inner = flat.symbol.kind is Kind.FIELD and keyword is not None and keyword.type != "union"
            return flat if is_inner or is_kind(flat, Kind.STRUCT, Kind.BITSTRUCT) else None
    return None
