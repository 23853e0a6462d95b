"""Ways into an item's tree that the rules of an upgrade share."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, parent_of
from c3ls.semantics.model.types import Builtin, Shape, Type, unwrap
from c3ls.semantics.queries.declarations import without_inline
from c3ls.syntax.nodes import attributes_of
from c3ls.syntax.parsed import Parsed
from c3ls.text.problem import Problem


def tokens(parsed: Parsed, pattern: str) -> Iterator[Node]:
    """The tokens that the pattern matches whole, so none inside a comment or a string."""
    for match in re.finditer(pattern, parsed.chars):
        node = parsed.root.descendant_for_byte_range(*match.span())
        if node is not None and node.byte_range == match.span():
            yield node


def node_of(view: ItemView, problem: Problem) -> Node | None:
    """The expression that has just the problem's span."""
    node = view.root.named_descendant_for_byte_range(problem.start, problem.end)
    return node if node is not None and node.byte_range == (problem.start, problem.end) else None


def split_path(parsed: Parsed, name: Node) -> tuple[Node, str]:
    """A name's token together with its path, and that path."""
    holder = parent_of(name)
    if holder.type not in ("module_ident_expr", "module_type_ident"):
        return name, ""
    return holder, "".join(parsed.chars[holder.start_byte : name.start_byte].split()).removesuffix("::")


def attribute_names(parsed: Parsed, declaration: Node) -> set[str]:
    return {parsed.text_of(each).partition("(")[0].strip() for each in attributes_of(declaration)}


def as_integer(view: ItemView, type_: Type) -> Builtin | None:
    plain = without_inline(view.db, unwrap(type_))
    return plain if isinstance(plain, Builtin) and plain.shape is Shape.INTEGER else None


def integer_of(view: ItemView, node: Node) -> Builtin | None:
    return as_integer(view, view.type_of(node))
