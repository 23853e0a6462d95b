"""Sets the gaps within lines. Extra blanks stay where they line a token up with a similar one in a nearby line."""

from collections.abc import Iterator
from itertools import groupby

from c3ls.ide.formatting.spacing import wants_space
from c3ls.ide.formatting.tokens import COMMENTS, NUMBERS, TOKENS_PER_PAUSE, Branch, Line, Token
from c3ls.jobs import Job

# How many lines of code apart two rows of one column may stand.
_REACH = 4
# So many rows with the same padding are no accident.
_DELIBERATE_ROWS = 3
# Where a tab ends depends on the editor, so it is matched with any padding nearby.
_ANYWHERE = -1
_PADDED_BY_ONE = NUMBERS | {":"}

# The depth of the row in the tree, the distance from its first token, and what stands there.
_Place = tuple[int, int, str]


def set_gaps(lines: list[Line]) -> Job[None]:
    tables = yield from _tables(lines)
    padded: dict[Token, bytes] = {}  # with the gap that each has once its padding goes
    for line in lines:
        tokens = line.tokens
        for index in range(1, len(tokens)) if tokens[0].lead.parent not in tables else ():
            before, token = tokens[index - 1], tokens[index]
            if token.type == "line_comment":
                token.gap = token.old_gap or b" "
            elif before.type not in COMMENTS and token.type not in COMMENTS and not token.old_gap.strip(b" \t"):
                plain = b" " if wants_space(before, token) else b""
                # One blank before a number or a colon may already be padding.
                if not token.old_gap or (token.old_gap == b" " and token.type not in _PADDED_BY_ONE):
                    token.gap = plain
                elif token.old_gap != plain:
                    padded[token] = plain
            if not index % TOKENS_PER_PAUSE:
                yield
        yield
    rows = list(_numbered_rows(lines)) if padded else []
    # Closing one gap moves the tokens after it, which may leave other padding with no purpose.
    while padded:
        wanted = {token.line for token in padded}
        near = {number + step for number, row in rows if row in wanted for step in range(-_REACH, _REACH + 1)}
        rows = [(number, row) for number, row in rows if number in near]
        aligned = yield from _aligned_tokens(rows)
        stray = [token for token in padded if token not in aligned]
        if not stray:
            break
        for token in stray:
            token.gap = padded.pop(token)
    yield from _realign_comments(lines)


def _numbered_rows(lines: list[Line]) -> Iterator[tuple[int, Line]]:
    """Comments do not count, and the end of a declaration's body puts what follows out of reach."""
    number = 0
    for line in lines:
        first = line.tokens[0]
        if first.type not in ("line_comment", "doc_comment"):
            yield number, line
            number += 1 + _REACH * (first.type == "}" and _ends_declaration(first.parent))


def _ends_declaration(body: Branch) -> bool:
    # Deeper down, as the trailing block of the call in `=> @pool() {...}`.
    return body.depth == 2 or (body.depth == 4 and body.parent.parent.type == "implies_body")


def _tables(lines: list[Line]) -> Job[set[Branch]]:
    """Initializers with padding after the commas of several rows. They were laid out by hand, and stay so."""
    seen: set[Branch] = set()
    tables: set[Branch] = set()
    for line in lines:
        owner, tokens = line.tokens[0].lead.parent, line.tokens
        if owner.type == "initializer_list" and owner not in tables:
            cells = (token for token in tokens[1:] if _is_padding(token.old_gap) and token.type not in COMMENTS)
            if any(tokens[cell.index - 1].type == "," for cell in cells):
                (tables if owner in seen else seen).add(owner)
            yield
    return tables


def _is_padding(gap: bytes) -> bool:
    return gap not in (b"", b" ")


def _aligned_tokens(rows: list[tuple[int, Line]]) -> Job[set[Token]]:
    columns: list[tuple[_Place, list[Token]]] = []
    latest: dict[_Place, tuple[int, list[Token]]] = {}
    for number, row in rows:
        for place, token in _cells(row):
            seen, column = latest.get(place, (0, None))
            if column is None or number - seen > _REACH:
                column = []
                columns.append((place, column))
            column.append(token)
            latest[place] = number, column
            if not token.index % TOKENS_PER_PAUSE:
                yield
        yield
    aligned: set[Token] = set()
    for (_, distance, _), column in columns:
        if column[0].line is column[-1].line:
            continue
        gap = column[0].gap
        if distance == _ANYWHERE:
            aligned.update(token for token in column if b"\t" in token.gap)
        elif any(token.gap != gap for token in column) or (len(column) >= _DELIBERATE_ROWS and _is_padding(gap)):
            aligned.update(column)
    return aligned


def _cells(row: Line) -> Iterator[tuple[_Place, Token]]:
    depth = row.tokens[0].lead.parent.depth
    distance = _width(row.tokens[0])
    for token in row.tokens[1:]:
        if token.type in COMMENTS:
            distance += len(token.gap) + _width(token)
            continue
        # Names, literals and whatever begins a node can share a column; an operator only with the same one.
        role = "value" if token.lead is not token or token.type.endswith(("ident", "literal")) else token.type
        if _is_padding(token.gap):
            yield (depth, _ANYWHERE, role), token
        distance += len(token.gap)
        yield (depth, distance, role), token
        distance += _width(token)
        if token.type in NUMBERS or token.type.endswith("="):
            yield (depth, distance, "end"), token


def _width(token: Token) -> int:
    return len(token.text) if token.text.isascii() else len(token.text.decode(errors="replace"))


def _realign_comments(lines: list[Line]) -> Job[None]:
    """Comments that stood in one column still do, after the code before them grew or shrank."""
    for place, group in groupby(lines, _comment_place):
        rows = [(line.tokens[-1], _code_width(line, old=False)) for line in group] if place else []
        if place and len(rows) > 1 and any(comment.old_gap != b" " for comment, _ in rows):
            distance = max(place[1], *(width + 1 for _, width in rows))
            for comment, width in rows:
                comment.gap = b" " * (distance - width)
        yield


def _comment_place(line: Line) -> tuple[int, int] | None:
    first, *rest = line.tokens
    if not (rest and rest[-1].type in COMMENTS and rest[-1].gap) or any(token.old_gap.strip(b" ") for token in rest):
        return None
    return first.lead.parent.depth, _code_width(line, old=True) + len(rest[-1].old_gap)


def _code_width(line: Line, *, old: bool) -> int:
    first, *rest, _ = line.tokens
    return _width(first) + sum(len(token.old_gap if old else token.gap) + _width(token) for token in rest)
