"""One item's text with its tree."""

import re
from itertools import accumulate

from tree_sitter import Node, Tree

from c3ls.syntax.grammar import parser
from c3ls.syntax.recognizer import Checkpoints, Recognizer, best_dialect, is_well_formed
from c3ls.syntax.tables import abridged, are_in_initializers, find_omissions, full_offset, full_problem, full_tree
from c3ls.syntax.version import Version
from c3ls.text.edits import changed_span
from c3ls.text.problem import Problem, not_checked

# Parsing cannot be interrupted, and a tree takes some thirty times the memory of its text.
MAX_ITEM_BYTES = 8 * 2**20
# From this size on, work on the parts of an item that an edit did not touch is worth avoiding.
LONG_ITEM_BYTES = 16_000
# Queries take quadratic time in the depth of a tree. c3c itself stops at 256 nested scopes.
MAX_NESTING = 10_000
_NOT_BRACKETS = bytes(set(range(256)) - set(b"()[]{}"))
_OPAQUE = re.compile(rb"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|`[^`]*`?""", re.DOTALL)
# `uint8_t* p = q;` parses, as a product. The repair tells it from a real one.
_C_POINTER = re.compile(rb"_t ?\*+ ?[a-z_]\w* ?[=;]")
_HEAD_BYTES = 65_536
_HEAD = re.compile(rb"(?><\*.*?\*>|/\*.*?\*/|//[^\n]*|[^={])*+(?:=>|=|\{)", re.DOTALL)


class Parsed:
    """A well-formed tree whose byte offsets are those of `text`, even where it was repaired.

    A token that the repair supplied has no width, text that it left out has no node, and a name in
    the wrong case has the node of the right one. Read a node's text with `text_of`, and its
    place from its bytes: `Node.text` and points are not kept valid.

    Very rarely the repair changes how a word like `sz` reads, and `root.has_error` is left true.
    """

    __slots__ = (
        "_checkpoints",
        "_dialect",
        "_source",
        "_tree",
        "chars",
        "clean_parts",
        "errors",
        "exceeded_limit",
        "omissions",
        "repairs",
        "root",
        "text",
        "version",
    )

    def __init__(self, text: bytes, version: Version | None, previous: "Parsed | None" = None) -> None:
        self.text = text
        self.version = version
        # One character for each byte, so that a name is a slice away.
        self.chars = text.decode("latin-1")
        self.errors: list[Problem] = []
        # The spans that were left out or respelt, and the empty ones where tokens were supplied.
        self.repairs: list[tuple[int, int]] = []
        self._dialect: Version | None = version
        self._source: bytes = text
        # What the syntax rules found nothing in, in this text or an earlier one. See `clean_parts.py`.
        self.clean_parts: frozenset[int] = (
            previous.clean_parts if previous and previous.version == version else frozenset()
        )
        self._checkpoints: Checkpoints | None = previous._checkpoints if previous else None
        self.exceeded_limit = _exceeded_limit(text)
        # The runs of numbers in a huge initializer that have no nodes.
        self.omissions = [] if self.exceeded_limit else find_omissions(text)
        if self.exceeded_limit:
            self._parse_head(self.exceeded_limit)
        elif not self.omissions or not self._parse_abridged(previous):
            self.omissions = []
            self.root: Node = self._parse(text, previous).root_node

    def _parse(self, source: bytes, previous: "Parsed | None") -> Tree:
        if self._is_well_formed(source) and not _C_POINTER.search(source):
            self._source, self._dialect, self.errors, self.repairs = source, self.version, [], []
            self._tree: Tree = _reparse(source, self.version, previous)
            return self._tree
        return self._parse_repaired(source, previous)

    def _is_well_formed(self, source: bytes) -> bool:
        if len(source) <= LONG_ITEM_BYTES:
            self._checkpoints = None
            return is_well_formed(source, self.version)
        found = Recognizer(source, self.version, self._checkpoints).checkpoints()
        self._checkpoints = found or self._checkpoints
        return found is not None

    def _parse_abridged(self, previous: "Parsed | None") -> bool:
        omissions = self.omissions
        self.root = full_tree(self._parse(abridged(self.text, omissions), previous), omissions).root_node
        self.errors = [full_problem(each, omissions) for each in self.errors]
        self.repairs = [(full_offset(start, omissions), full_offset(end, omissions)) for start, end in self.repairs]
        return bool(self.repairs) or are_in_initializers(self.root, omissions)

    def _parse_head(self, reason: str) -> None:
        """Enough to declare its name: an empty body, or a value of which nothing is known."""
        match = _HEAD.match(self.text, 0, _HEAD_BYTES)
        head = match[0] if match else b""
        stub = head + (b"}" if head.endswith(b"{") else b"x;")
        self._source = stub if is_well_formed(stub, self.version) else b""
        self._tree = parser(self.version).parse(self._source)
        self.root = self._tree.root_node
        self.repairs = [(len(head), len(self.text))]
        self.errors = [not_checked("declaration", reason, len(head) - len(head.lstrip()), len(head))]

    def _parse_repaired(self, source: bytes, previous: "Parsed | None") -> Tree:
        # Imported here, since a start on sound code never needs them.
        from c3ls.syntax.repair import recover
        from c3ls.syntax.repair.patches import patched, without_surplus

        self._dialect = self.version or best_dialect(source)
        patches, self.errors = recover(source, self._dialect, self.version, self._checkpoints)
        self.repairs = [(patch.start, patch.end) for patch in patches]
        self._source = patched(source, patches)
        self._tree = _reparse(self._source, self._dialect, previous)
        return without_surplus(self._tree, patches)

    def text_of(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte].decode(errors="replace")

    def omitted_values(self, initializer: Node) -> int:
        """How many of the list's own values have no node. They are plain numbers, in a list of over 500 kB."""
        inside = (each for each in self.omissions if initializer.start_byte < each.start < initializer.end_byte)
        return sum(
            each.values for each in inside if initializer.descendant_for_byte_range(each.start, each.end) == initializer
        )

    def is_repaired(self, node: Node) -> bool:
        """Whether a repair lies in the node or touches it, so that it may not be what its author means."""
        return any(start <= node.end_byte and node.start_byte <= end for start, end in self.repairs)


def _exceeded_limit(text: bytes) -> str | None:
    if len(text) > MAX_ITEM_BYTES:
        return f"it is larger than {MAX_ITEM_BYTES // 2**20} MiB"
    if len(text) > MAX_NESTING and _is_too_deep(text) and _is_too_deep(_OPAQUE.sub(b"", text)):
        return f"its brackets nest more than {MAX_NESTING:,} deep"
    return None


def _is_too_deep(text: bytes) -> bool:
    brackets = text.translate(None, _NOT_BRACKETS)
    return (
        len(brackets) > MAX_NESTING and max(accumulate(1 if each in b"([{" else -1 for each in brackets)) > MAX_NESTING
    )


def _reparse(text: bytes, version: Version | None, previous: Parsed | None) -> Tree:
    if previous is None or previous.root.has_error or previous._dialect != version:
        return parser(version).parse(text)
    before = previous._source
    start, old_end, new_end = changed_span(before, text)
    old = previous._tree.copy()
    old.edit(start, old_end, new_end, _point(text, start), _point(before, old_end), _point(text, new_end))
    return parser(version).parse(text, old)


def _point(text: bytes, offset: int) -> tuple[int, int]:
    return text.count(b"\n", 0, offset), offset - text.rfind(b"\n", 0, offset) - 1
