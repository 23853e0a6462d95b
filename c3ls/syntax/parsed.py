"""One item's text with its tree."""

from tree_sitter import Node, Tree

from c3ls.syntax.grammar import parser
from c3ls.syntax.version import Version
from c3ls.text.edits import changed_span
from c3ls.text.problem import Problem


class Parsed:
    """A tree whose byte offsets are those of `text`, even where it was repaired.

    A token that the repair supplied has no width. Read a node's text with `text_of`, and its
    place from its bytes: `Node.text` and points are not kept valid.
    """

    __slots__ = ("_tree", "chars", "errors", "root", "text", "version")

    def __init__(self, text: bytes, version: Version | None, previous: "Parsed | None" = None) -> None:
        self.text = text
        self.version = version
        # One character for each byte, so that a name is a slice away.
        self.chars = text.decode("latin-1")
        self._tree = _reparse(text, version, previous)
        self.errors: list[Problem] = []
        self.root = self._tree.root_node

    def text_of(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte].decode(errors="replace")


def _reparse(text: bytes, version: Version | None, previous: Parsed | None) -> Tree:
    if previous is None or previous.errors or previous.root.has_error or previous.version is not version:
        return parser(version).parse(text)
    start, old_end, new_end = changed_span(previous.text, text)
    old = previous._tree.copy()
    old.edit(start, old_end, new_end, point(text, start), point(previous.text, old_end), point(text, new_end))
    return parser(version).parse(text, old)


def point(text: bytes, offset: int) -> tuple[int, int]:
    return text.count(b"\n", 0, offset), offset - text.rfind(b"\n", 0, offset) - 1
