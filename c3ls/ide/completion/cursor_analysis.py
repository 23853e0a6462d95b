"""The analysis of a draft: the cursor's declaration with a dummy name in place of the word being typed."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from tree_sitter import Node

from c3ls.ide.completion.cursor import Cursor, LexicalContext
from c3ls.ide.completion.expected_tokens import ExpectedTokens
from c3ls.ide.completion.usage import NearbyUses
from c3ls.index.source import Item, Section
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze_draft
from c3ls.semantics.database import Database, VolatileCache
from c3ls.semantics.model.analysis import NameKind, Unresolved
from c3ls.semantics.model.types import FAULT, UNKNOWN, Type
from c3ls.semantics.program import Program
from c3ls.syntax.nodes import holders
from c3ls.syntax.repair.source_text import SourceText
from c3ls.syntax.spelling import Case, case_of

_VALUE, _TYPE, _CONSTANT, _ATTRIBUTE = b"q0_dummy", b"Q0_dummy", b"Q0_DUMMY", b"@q0_dummy"
_CASE_VALUE = re.compile(rb"\bcase(?:\s+[\w:]+\.)?$")
_BACKED = ("enum_declaration", "bitstruct_declaration", "inner_bitstruct")
_TOKENS_AHEAD = 600


@dataclass
class CursorAnalysis:
    """Offsets are those of the cursor's item, as far as the dummy."""

    tokens: ExpectedTokens  # before the module path, if there is one
    draft: Item
    analysis: Analysis
    node: Node  # the dummy's
    ancestors: list[Node]  # the nodes that hold it, the innermost first
    unresolved: Unresolved | None
    nearby_uses: NearbyUses | None = None  # cached here, since both stay valid while one word is typed

    @property
    def db(self) -> Database:
        return self.analysis.db

    @property
    def section(self) -> Section:
        return self.draft.section_at(self.node.start_byte)

    @property
    def kind(self) -> NameKind | None:
        return self.unresolved.kind if self.unresolved else None

    @property
    def expected(self) -> Type:
        if "faults_contract" in (self.parent(), self.parent(1)):
            return FAULT
        return self.unresolved.expected if self.unresolved else UNKNOWN

    @cached_property
    def prefers_type(self) -> bool:
        """Whether the grammar would take any expression, but a type is what belongs here."""
        holder = self._name_parent
        if holder is None or holder.type == "generic_arguments":
            return holder is not None
        if holder.type == "define_declaration":
            return any(each.kind is Kind.TYPE_ALIAS for each in self.draft.symbols)
        calls = (each for each in self.analysis.calls if each.start == holder.start_byte and each.arguments)
        parameter = next((each.arguments[-1].parameter for each in calls), None)
        return parameter is not None and case_of(parameter.symbol.name) is Case.TYPE

    @property
    def is_backing_type(self) -> bool:
        """Whether the cursor is at the type after the `:` of an enum, a constdef or a bitstruct."""
        return self.parent() == "type" and self.parent(1) in _BACKED

    @property
    def is_definition_target(self) -> bool:
        """Whether the cursor is at what an alias, typedef or enum is defined as. That cannot be the name itself."""
        holder = self.parent(int(self.parent() == "type"))
        return self.is_backing_type or holder in ("define_declaration", "distinct_declaration")

    @property
    def _name_parent(self) -> Node | None:
        """The node around the whole name that the dummy ends."""
        level = int(self.parent() in ("field_expr", "module_ident_expr"))
        return self.ancestors[level] if level < len(self.ancestors) else None

    def parent(self, level: int = 0) -> str:
        return self.ancestors[level].type if level < len(self.ancestors) else ""

    @property
    def is_in_body(self) -> bool:
        return any(node.type in ("compound_stmt", "implies_body") for node in self.ancestors)

    @property
    def is_statement(self) -> bool:
        """Whether the name that the dummy ends is all of a statement."""
        return self._name_parent is not None and self._name_parent.type == "expr_stmt"

    @cached_property
    def is_inactive(self) -> bool:
        """Whether the cursor is in a branch that is not compiled for this platform."""
        return any(start <= self.node.start_byte <= end for start, end in self.analysis.inactive)


_LAST = VolatileCache[None, tuple[object, CursorAnalysis]]()


def analyze_cursor(program: Program, cursor: Cursor) -> CursorAnalysis:
    """The answer is the same for each letter of one word, so the last one is cached."""
    text = cursor.item.text
    key = (cursor.item, text[: cursor.start], text[cursor.end :], cursor.typed.startswith("@"))
    kept = _LAST.of(program.db).get(None)
    if kept is None or kept[0] != key:
        kept = key, _analyze_cursor(program, cursor)
        _LAST.of(program.db)[None] = kept
    return kept[1]


def _analyze_cursor(program: Program, cursor: Cursor) -> CursorAnalysis:
    text, is_code = cursor.item.text, cursor.lexical is LexicalContext.CODE
    tokens = ExpectedTokens(
        cursor.text_before(cursor.path_start), program.version, may_start_statement=is_code and not cursor.line_before
    )
    dummy = _dummy(tokens, cursor)
    # What follows the cursor is left out where it cannot matter: it costs time, and can mislead the repair.
    if not is_code or _CASE_VALUE.search(cursor.line_before):
        at_cursor = probe(program, cursor, tokens, dummy, text[cursor.end :])
        if at_cursor.unresolved is not None:
            return at_cursor
    return probe(program, cursor, tokens, dummy)


def _dummy(tokens: ExpectedTokens, cursor: Cursor) -> bytes:
    if tokens.accepts_value:
        return _VALUE
    if (
        tokens.accepts(b"@q")
        and not tokens.accepts(b"Q")
        and (cursor.typed.startswith("@") or not tokens.accepts(b"q"))
    ):
        return _ATTRIBUTE
    if tokens.accepts_type:
        return _TYPE
    return _VALUE if tokens.accepts(b"q") else _CONSTANT if tokens.accepts(b"Q") else _TYPE


def read_draft(program: Program, item: Item, text: bytes, focus: int) -> tuple[Item, Analysis, Node]:
    draft, analysis = analyze_draft(program, item, text, focus=focus)
    root = draft.parsed.root
    # The root keeps its tree alive, and the program's budget for trees is not spent on drafts.
    draft.drop_tree()
    return draft, analysis, root


def probe(
    program: Program, cursor: Cursor, tokens: ExpectedTokens, dummy: bytes, rest: bytes = b"\n"
) -> CursorAnalysis:
    text = cursor.text_before(cursor.start) + dummy + rest
    if tokens.lacks_semicolon:
        # It replaces a blank, so that the offsets stay.
        text = text[: cursor.path_start - 1] + b";" + text[cursor.path_start :]
    draft, analysis, root = read_draft(program, cursor.item, text, cursor.start)
    end = cursor.start + len(dummy)
    unresolved = next((each for each in reversed(analysis.unresolved) if each.end == end > each.start), None)
    node = root.descendant_for_byte_range(end - 1, end) or root
    return CursorAnalysis(tokens, draft, analysis, node, holders(root, node), unresolved)


def probe_designator(program: Program, cursor: Cursor, tokens: ExpectedTokens) -> CursorAnalysis:
    return probe(program, cursor, tokens, b"." + _VALUE)


def probe_operand(program: Program, cursor: Cursor, tokens: ExpectedTokens) -> CursorAnalysis:
    """In assembly an unknown bare name is taken for a register, so this one has a path."""
    return probe(program, cursor, tokens, b"q::" + _VALUE)


def labels_in_list(cursor: Cursor, listed: Node) -> set[str]:
    """The names that the other elements of an initializer or a call begin with, as in `.x = 1` and `x: 1`."""
    found, depth, element = set(), 0, list[bytes]()
    layout = SourceText(cursor.item.text)
    for start, end, token in islice(layout.tokens(listed.start_byte + 1), _TOKENS_AHEAD):
        if start < cursor.end and end > cursor.start:
            element += [b""] * 3
        if not depth:
            element = [] if token == b"," else [*element[:3], token]
            if (len(element) == 3 and element[::2] == [b".", b"="]) or element[1:] == [b":"]:
                found.add(element[-2].decode(errors="replace"))
        depth += (token in (b"(", b"[", b"{")) - (token in (b")", b"]", b"}"))
        if depth < 0 or not token or (token == b";" and not depth):
            break
    return found
