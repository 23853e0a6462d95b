"""Sets the blanks at the start of each line, from the node that the line continues."""

from c3ls.ide.formatting.style import Indent, Style
from c3ls.ide.formatting.tokens import COMMENTS, NUMBERS, Branch, Line, Token, spans_lines
from c3ls.jobs import Job

BLOCKS = frozenset({"compound_stmt", "switch_body", "struct_body", "bitstruct_body", "enum_body", "interface_body"})
_CASES = frozenset({"case_stmt", "default_stmt", "ct_case_stmt"})
_STATEMENT_LISTS = _CASES | {"source_file", "compound_stmt", "ct_stmt_body", "expr_block"}
_CLOSERS = frozenset({"}", "|}", ")", "]", ">)", ">]", "$else", "$endif", "$endfor", "$endforeach", "$endswitch"})
# A comment above one of these may belong to it or to the branch before, so it keeps its side.
_BRANCHES = frozenset({"case", "default", "$case", "$default", "$else"})
# Nodes that add no indentation of their own to the one around them.
_TRANSPARENT = frozenset({"ct_stmt_body", "attributes", "implies_body"})
# In these an initializer is indented as an operand, not as the body of a declaration.
_HOLDS_OPERANDS = frozenset({"initializer_list", "call_invocation", "ternary_expr", "binary_expr", "paren_expr"})
# Past this many tokens nothing is lined up with a line, which keeps a very long one cheap.
_LONGEST_ALIGNED_LINE = 200


def set_indents(lines: list[Line], style: Style) -> Job[None]:
    indenter = _Indenter(style, _right_aligned_rows(lines, style))
    comments: list[Line] = []
    previous = None
    for line in lines:
        code = next((token for token in line.tokens if token.type not in COMMENTS), None)
        if code is None:
            comments.append(line)
        else:
            indenter.place_code(code, previous)
            if comments:
                indenter.place_comments(comments, previous, code)
            comments, previous = [], line
        yield
    indenter.place_comments(comments, previous, None)


class _Indenter:
    """Where it keeps the author's choice of indentation, formatting its own output must keep the same choice."""

    def __init__(self, style: Style, row_padding: dict[Line, int]) -> None:
        self._style = style
        self._row_padding = row_padding
        # The first line that continues a node decides for the others.
        self._continuations: dict[Branch | Token, Indent] = {}

    def place_code(self, token: Token, previous: Line | None) -> None:
        levels, padding = self._indent_of(token, previous)
        self._place(token.line, Indent(levels, padding + self._row_padding.get(token.line, 0)))

    def place_comments(self, comments: list[Line], previous: Line | None, following: Token | None) -> None:
        outer = indent = following.line.indent if following else Indent()
        branch = following.line if following and following.type in _BRANCHES else None
        if (following and following.type in _CLOSERS) or (branch and previous and previous.indent >= outer):
            indent = outer.deeper()
        remark = previous.tokens[-1] if previous and _can_align(previous) else None
        for line in comments:
            old = self._old(line)
            if remark and remark.type == "line_comment" and old == self._column(remark, old=True):
                self._place(line, self._lined_up(remark.line, self._column(remark, old=False), indent))
                continue
            if branch and not _is_pinned(line) and not _is_pinned(branch) and old <= self._old(branch):
                indent = outer
            remark = None
            self._place(line, indent)

    def _place(self, line: Line, indent: Indent) -> None:
        line.indent = indent
        if not _is_pinned(line):
            line.tokens[0].gap = self._style.blanks(indent)

    def _indent_of(self, token: Token, previous: Line | None) -> Indent:
        lead, owner = token.lead, token.lead.parent
        if owner.type in _TRANSPARENT:
            lead, owner = (owner if owner.type == "ct_stmt_body" else lead), owner.parent
        if owner.parent is owner:
            return Indent()
        base = _base(owner)
        if token.type in _CLOSERS or token.type == "else" or (token.lead is token and token.type in ("while", ";")):
            return base
        is_case_body = owner.type in _CASES and lead.type == "compound_stmt" and previous is owner.first.line
        if is_case_body or lead.type in ("attributes", "attribute"):
            # These may stand level with their heading, or one further in.
            lines = token.line, owner.first.line
            is_level = self._old(lines[0]) == self._old(lines[1]) and not any(map(_is_pinned, lines))
            return base if is_level else base.deeper()
        if owner.type == "faultdef_declaration" and owner.is_braced:
            return base if token.type == "{" else base.deeper()
        if owner.type in BLOCKS or owner.type in _STATEMENT_LISTS or lead.type in ("ct_stmt_body", "ct_case_stmt"):
            return base.deeper()
        if lead.type in BLOCKS or _opens_under_heading(lead, owner):
            return base
        if lead.field == "body" or owner.type == "asm_block_stmt":
            return base.deeper()
        # The calls of a chain are nested, and all begin with the same token.
        key = owner.first if token.type == "." and lead is token else owner.chain
        if key not in self._continuations:
            self._continuations[key] = self._continuation(token, owner.chain)
        return self._continuations[key]

    def _continuation(self, token: Token, owner: Branch) -> Indent:
        """One level in, unless the author put it nearer to an operand or argument above."""
        line = owner.first.line
        best = hanging = line.indent.deeper()
        if _is_pinned(token.line) or not _can_align(line):
            return hanging
        old = self._old(token.line) - self._row_padding.get(token.line, 0)
        miss = abs(old - self._old(line) - self._style.tab_size)
        for anchor, shift in _anchors(token, owner):
            was, now = (self._column(anchor, old=is_old) + shift for is_old in (True, False))
            least = bool(anchor.index)
            if abs(old - was) < miss and old >= self._old(line) + least:
                miss = abs(old - was)
                is_inside = now >= self._style.width(line.indent) + least
                best = self._lined_up(line, now, hanging) if is_inside else hanging
        return best

    def _lined_up(self, line: Line, column: int, usual: Indent) -> Indent:
        """Tabs only as deep as the line above has them, so that it holds at any tab size."""
        if column == self._style.width(usual):
            return usual
        return Indent(line.indent.levels, column - line.indent.levels * self._style.tab_size)

    def _old(self, line: Line) -> int:
        return self._style.width_of(line.tokens[0].old_gap)

    def _column(self, token: Token, *, old: bool) -> int:
        pieces = [(each.old_gap if old else each.gap) + each.text for each in token.line.tokens[: token.index + 1]]
        return self._style.width_of(b"".join(pieces).removesuffix(token.text))


def _is_pinned(line: Line) -> bool:
    """Only the first line of a multi-line comment or literal could move, so it stays in line with the rest."""
    first = line.tokens[0]
    is_text = first.type in ("block_comment", "doc_comment", "bytes_literal") and spans_lines(first.text)
    return is_text or bool(first.old_gap.strip(b" \t"))


def _can_align(line: Line) -> bool:
    is_plain = len(line.tokens) <= _LONGEST_ALIGNED_LINE and not _is_pinned(line)
    return is_plain and not any(spans_lines(token.text) for token in line.tokens)


def _base(owner: Branch) -> Indent:
    """A body counts from the start of its statement or function, whose heading may take several lines."""
    if owner.type in BLOCKS and owner.first.index and owner.parent.type not in _STATEMENT_LISTS:
        owner = owner.parent
    is_whole_body = owner.parent.type == "implies_body" and owner.type in ("initializer_list", "call_expr")
    if is_whole_body and owner.first.index and owner.parent.first.index:
        owner = owner.parent.parent
    return owner.first.line.indent


def _opens_under_heading(lead: Branch | Token, owner: Branch) -> bool:
    if lead.type == "initializer_list":
        return owner.type not in _HOLDS_OPERANDS
    return lead.type in ("{", "fn_parameter_list", "macro_parameter_list", "call_invocation")


def _right_aligned_rows(lines: list[Line], style: Style) -> dict[Line, int]:
    """The padding of rows in an initializer whose first numbers all end in one column."""
    lists: dict[Branch, dict[Line, int]] = {}
    for line in lines:
        first = line.tokens[0]
        number = line.tokens[1] if first.type == "-" and len(line.tokens) > 1 else first
        if first.lead.parent.type == "initializer_list" and number.type in NUMBERS:
            lists.setdefault(first.lead.parent, {})[line] = len(number.text) + (number is not first)
    padding: dict[Line, int] = {}
    for widths in lists.values():
        if len({style.width_of(line.tokens[0].old_gap) + width for line, width in widths.items()}) == 1:
            widest = max(widths.values())
            padding.update((line, widest - width) for line, width in widths.items())
    return padding


def _anchors(token: Token, owner: Branch) -> list[tuple[Token, int]]:
    """The tokens on the node's first line that a later line may stand under, each with a distance."""
    first = owner.first
    rest = [each for each in first.line.tokens[first.index + 1 :] if each.type not in COMMENTS]
    if owner.type.endswith("_expr") and owner.type != "paren_expr":
        anchors = [(each, 0) for each in rest if each.type in (".", "?", "=") and each.lead is each]
        if first.index or first.lead.parent.type not in _STATEMENT_LISTS:
            anchors.append((first, 0))
        if token.lead is token and token.field == "operator" and first.index:
            anchors.append((first, -len(token.text) - 1))
        return anchors
    # The first part after an opening bracket or keyword.
    inside = [each for each in rest if each.lead.parent is owner]
    opened = next((index + 1 for index, each in enumerate(inside) if each.type in ("(", "=")), 0)
    return [(each, 0) for each in inside[opened : opened + 1]]
