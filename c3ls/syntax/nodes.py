"""Small helpers for reading trees."""

from collections.abc import Iterator

from tree_sitter import Node

NAME_TOKENS = frozenset(
    {
        "ident",
        "type_ident",
        "const_ident",
        "at_ident",
        "at_type_ident",
        "ct_ident",
        "ct_type_ident",
        "ct_const_ident",
        "hash_ident",
    }
)
STRING_TOKENS = frozenset({"string_literal", "raw_string_literal"})
PROSE_TOKENS = frozenset({"line_comment", "block_comment", "doc_comment_text"})


def parts(node: Node) -> list[Node]:
    """The named children, without comments and unparsable text."""
    return [child for child in node.named_children if not child.is_extra]


def ancestors(node: Node) -> Iterator[Node]:
    parent = node.parent
    while parent is not None:
        yield parent
        parent = parent.parent


def holders(root: Node, node: Node) -> list[Node]:
    """All its ancestors, the innermost first. One descent finds them, where each `Node.parent` would make its own."""
    found: list[Node] = []
    step: Node | None = root
    while step is not None and step != node:
        found.append(step)
        step = step.child_with_descendant(node)
    return found[::-1]


def next_part(node: Node) -> Node | None:
    """The sibling that follows it among its parent's `parts`."""
    following = node.next_named_sibling
    while following is not None and following.is_extra:
        following = following.next_named_sibling
    return following


def doc_comment_of(node: Node) -> Node | None:
    """The doc comment that stands before a declaration, member or enum value."""
    before = node.prev_named_sibling
    while before is not None and before.is_extra:
        before = before.prev_named_sibling
    return before if before is not None and before.type == "doc_comment" else None


def attributes_of(node: Node) -> list[Node]:
    """A declaration's `attribute` nodes, before and after its `=`."""
    found = []
    for field in ("attributes", "trailing_attributes"):
        if (attributes := node.child_by_field_name(field)) is not None:
            found += parts(attributes)
    return found
