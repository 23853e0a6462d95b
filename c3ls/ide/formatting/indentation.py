"""Sets the blanks at the start of each line, from the node that the line continues."""

from c3ls.ide.formatting.style import Indent, Style
from c3ls.ide.formatting.tokens import COMMENTS, NUMBERS, Branch, Line, Token, spans_lines
from c3ls.ide.jobs import Job

_BLOCKS = frozenset({"compound_stmt", "switch_body", "struct_body", "bitstruct_body", "enum_body", "interface_body"})
_CASES = frozenset({"case_stmt", "default_stmt", "ct_case_stmt"})
_STATEMENT_LISTS = _CASES | {"source_file", "compound_stmt", "ct_stmt_body", "expr_block"}
_CLOSERS = frozenset({"}", "|}", ")", "]", ">)", ">]", "$else", "$endif", "$endfor", "$endforeach", "$endswitch"})
# A comment above one of these may speak of it, or of the code before.
_BRANCHES = frozenset({"case", "default", "$case", "$default", "$else"})
# Nodes that add no indentation of their own to the one around them.
_TRANSPARENT = frozenset({"ct_stmt_body", "attributes", "implies_body"})
# Past this, lining up is no longer looked for, which keeps a very long line cheap.
_LONGEST_ALIGNED_LINE = 200


def set_indents(lines: list[Line], style: Style) -> Job[None]:
    indenter = _Indenter(style)
    comments: list[Line] = []
    right_aligned = _right_aligned_rows(lines, style)
    previous = None
    for line in lines:
        code = next((token for token in line.tokens if token.type not in COMMENTS), None)
        if code is None:
            comments.append(line)
            continue
        levels, padding = indenter.of_code(code, previous)
        line.indent = Indent(levels, padding + right_aligned.get(line, 0))
        indenter.place(line)
        if comments:
            indenter.place_comments(comments, previous, code)
            comments = []
        previous = line
        yield
    indenter.place_comments(comments, previous, None)


def holds_statements(line: Line) -> bool:
    """Whether it starts a statement or member directly inside a block."""
    return line.tokens[0].lead.parent.type in _BLOCKS and line.tokens[0].type not in COMMENTS


class _Indenter:
    def __init__(self, style: Style) -> None:
        self._style = style
        # The first line that continues a node decides for the others.
        self._continuations: dict[Branch | Token, Indent] = {}

    def place(self, line: Line) -> None:
        first = line.tokens[0]
        # Moving the first line of a comment or of data would tear it from the others, which are its text.
        is_pinned = first.type in ("block_comment", "doc_comment", "bytes_literal") and spans_lines(first.text)
        if not (is_pinned or first.old_gap.strip(b" \t")):
            first.gap = self._style.blanks(line.indent)

    def of_code(self, token: Token, previous: Line | None) -> Indent:
        lead = token.lead
        owner = lead.parent
        if owner.type in _TRANSPARENT:
            lead, owner = (owner if owner.type == "ct_stmt_body" else lead), owner.parent
        if owner.parent is owner:
            return Indent()
        base = _base(owner)
        if token.type in _CLOSERS or token.type == "else" or (lead is token and token.type in ("while", ";")):
            return base
        is_level_with_case = owner.type in _CASES and self._old(token.line) == self._old(owner.first.line)
        if is_level_with_case and lead.type == "compound_stmt" and previous is owner.first.line:
            return base
        if owner.type in _BLOCKS or owner.type in _STATEMENT_LISTS or lead.type in ("ct_stmt_body", "ct_case_stmt"):
            return base.deeper()
        if lead.type in _BLOCKS or (token.type in ("{", "(") and _is_body(lead, owner)):
            return base
        if lead.field == "body" or owner.type == "asm_block_stmt":
            return base.deeper()
        return self._continuation(token, owner.chain)

    def _continuation(self, token: Token, owner: Branch) -> Indent:
        """One level in, unless the author lined it up under the first operand or argument."""
        key: Branch | Token = owner.first if token.type == "." and token.lead is token else owner
        if key not in self._continuations:
            line = owner.first.line
            best = line.indent.deeper()
            old, hanging = self._old(token.line), self._style.width(best)
            miss = abs(old - self._old(line) - self._style.tab_size)
            for anchor, shift in _anchors(token, owner):
                column = self._column(anchor, old=True) + shift
                if abs(old - column) < miss and old >= self._old(line) + bool(anchor.index):
                    miss, column = abs(old - column), self._column(anchor, old=False) + shift
                    padding = column - line.indent.levels * self._style.tab_size
                    best = (
                        line.indent.deeper()
                        if column == hanging or padding < 0
                        else Indent(line.indent.levels, padding)
                    )
            self._continuations[key] = best
        return self._continuations[key]

    def place_comments(self, comments: list[Line], previous: Line | None, following: Token | None) -> None:
        outer = inner = following.line.indent if following else Indent()
        if following is not None:
            if following.type in _CLOSERS:
                inner = outer.deeper()
            elif following.type in _BRANCHES and previous and previous.indent >= outer:
                inner = outer.deeper()
        trailing = previous.tokens[-1] if previous and previous.tokens[-1].type == "line_comment" else None
        for line in comments:
            old = self._old(line)
            if trailing and _can_align(trailing.line) and old == self._column(trailing, old=True):
                levels = trailing.line.indent.levels
                line.indent = Indent(levels, self._column(trailing, old=False) - levels * self._style.tab_size)
            else:
                trailing = None
                if following and following.type in _BRANCHES and old <= self._old(following.line):
                    inner = outer
                line.indent = inner
            self.place(line)

    def _old(self, line: Line) -> int:
        return self._style.width_of(line.tokens[0].old_gap)

    def _column(self, token: Token, *, old: bool) -> int:
        pieces = [(each.old_gap if old else each.gap) + each.text for each in token.line.tokens[: token.index + 1]]
        return self._style.width_of(b"".join(pieces).removesuffix(token.text))


def _base(owner: Branch) -> Indent:
    """A body counts from the start of its statement or function, whose heading may take several lines."""
    if owner.type in _BLOCKS and owner.first.index and owner.parent.type not in _STATEMENT_LISTS:
        owner = owner.parent
    if owner.parent.type == "implies_body" and owner.first.index and owner.parent.first.index:
        owner = owner.parent.parent if owner.type in ("initializer_list", "call_expr") else owner
    return owner.first.line.indent


def _is_body(lead: Branch | Token, owner: Branch) -> bool:
    """Brackets that open on a line of their own, under their heading."""
    if lead.type == "initializer_list":
        return owner.type not in ("initializer_list", "call_invocation", "ternary_expr", "binary_expr", "paren_expr")
    return lead.type.endswith(("parameter_list", "call_invocation")) or lead.type == "{"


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


def _can_align(line: Line) -> bool:
    return len(line.tokens) <= _LONGEST_ALIGNED_LINE and not any(spans_lines(token.text) for token in line.tokens)


def _anchors(token: Token, owner: Branch) -> list[tuple[Token, int]]:
    """The tokens on the node's first line that a later line may stand under, each with a distance."""
    first = owner.first
    if not _can_align(first.line):
        return []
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
