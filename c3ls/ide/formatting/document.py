"""Formatting of a file, or of a part of one, as small edits."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from c3ls.ide.formatting.columns import set_gaps
from c3ls.ide.formatting.indentation import holds_statements, set_indents
from c3ls.ide.formatting.style import Style
from c3ls.ide.formatting.tokens import Line, Token, read_tokens, split_lines
from c3ls.ide.jobs import Job
from c3ls.index.source import Item, SourceFile
from c3ls.text.edits import Edit

# Formatting takes a few hundred bytes for each token of a declaration.
LARGEST_ITEM_BYTES = 1_000_000
_STYLE_SAMPLE = 500
_TRAILING_BLANKS = re.compile(rb"(?<![ \t])[ \t]++(?=[\r\n]|\Z)")
_LINE_BREAK = re.compile(rb"\r\n|[\r\n]")


def format_edits(file: SourceFile, style: Style, span: tuple[int, int] | None = None) -> Job[list[Edit]]:
    """In order. With a span, only those on the lines that it touches."""
    start, end = 0, len(file.text)
    if span is not None:
        start = file.lines.starts[file.lines.line_of(span[0])]
        end = file.lines.line_end(file.lines.line_of(max(span[0], span[1] - 1)))
    passages = [items for items in _passages(file) if items[0].start <= end and start <= items[-1].end]
    skipped = yield from skipped_items(file, passages[0][0].start, passages[-1][-1].end)
    edits: list[Edit] = []
    for passage in passages:
        for is_skipped, items in groupby(passage, skipped.__contains__):
            if not is_skipped:
                edits += yield from _format_items(file, list(items), style)
    if span is not None:
        return [edit for edit in edits if start <= edit.start and edit.end <= end]
    return edits if file.items[-1] in skipped else _with_final_newline(file.text, edits, style)


def skipped_items(file: SourceFile, start: int, end: int) -> Job[set[Item]]:
    """The items in a span that are broken or too large.

    After a stray `}` the rest of a function reads as declarations. Being indented, they share its fate.
    """
    groups: list[list[Item]] = []
    for item in file.items:
        if groups and file.text[item.start - 1] in b" \t" and not item.is_function:
            groups[-1].append(item)
        else:
            groups.append([item])
    skipped: set[Item] = set()
    for group in groups:
        for item in group if group[0].start <= end and start <= group[-1].end else ():
            if len(item.text) > LARGEST_ITEM_BYTES or item.parsed.errors or item.parsed.root.has_error:
                skipped.update(group)
                break
            yield
    return skipped


def _passages(file: SourceFile) -> list[list[Item]]:
    """Declarations that may be lined up with each other. A body of several lines ends them."""
    passages: list[list[Item]] = [[]]
    for item in file.items:
        passages[-1].append(item)
        if item.header and _LINE_BREAK.search(item.text, item.header, item.text.rfind(b"}")):
            passages.append([])
    return passages if passages[-1] else passages[:-1]


def _read_lines(file: SourceFile, items: list[Item]) -> Job[list[Line]]:
    tokens: list[Token] = []
    for item in items:
        tokens += yield from read_tokens(item.parsed.root, item.text, item.start)
        yield
    return (yield from split_lines(tokens, file.text, _with_indentation(file.text, items[0].start)))


def _with_indentation(text: bytes, start: int) -> int:
    while text[start - 1 : start] in (b" ", b"\t"):
        start -= 1
    return start


def _format_items(file: SourceFile, items: list[Item], style: Style) -> Job[list[Edit]]:
    lines = yield from _read_lines(file, items)
    yield from set_gaps(lines)
    yield from set_indents(lines, style)
    text, edits = file.text, []
    done = items[0].start
    end = len(text) if items[-1] is file.items[-1] else _with_indentation(text, items[-1].end)
    for line in lines:
        edits += _trimmed(text, done, line.tokens[0].start - len(line.tokens[0].old_gap))
        edits += [_gap_edit(token) for token in line.tokens if token.gap != token.old_gap]
        done = line.tokens[-1].end
        yield
    return [*edits, *_trimmed(text, done, end)]


def _trimmed(text: bytes, start: int, end: int) -> Iterator[Edit]:
    return (Edit(*blanks.span(), "") for blanks in _TRAILING_BLANKS.finditer(text, start, end))


def _gap_edit(token: Token) -> Edit:
    old, new = token.old_gap, token.gap
    kept = next((index for index, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
    return Edit(token.start - len(old) + kept, token.start, new[kept:].decode())


def _with_final_newline(text: bytes, edits: list[Edit], style: Style) -> list[Edit]:
    code_end = len(text.rstrip(b" \t\r\n"))
    if not code_end:
        return edits
    first_break = _LINE_BREAK.search(text, code_end)
    if first_break is None and style.insert_final_newline:
        usual = _LINE_BREAK.search(text)
        last = Edit(code_end, len(text), usual[0].decode() if usual else "\n")
    elif first_break is not None and style.trim_final_newlines and first_break.end() < len(text):
        last = Edit(first_break.end(), len(text), "")
    else:
        return edits
    return [*(edit for edit in edits if edit.start < last.start), last]


def detect_style(file: SourceFile) -> Job[Style]:
    """The indentation that most outermost statements and members have; tabs if there are none."""
    seen: Counter[bytes] = Counter()
    skipped = yield from skipped_items(file, 0, len(file.text))
    for item in file.items:
        if item not in skipped and seen.total() < _STYLE_SAMPLE:
            for line in (yield from _read_lines(file, [item])):
                first = line.tokens[0]
                if first.old_gap and holds_statements(line) and first.lead.parent.depth == 2:
                    seen[first.old_gap] += 1
    usual = seen.most_common(1)[0][0] if seen else b"\t"
    return Style() if usual.strip(b" ") or not 2 <= len(usual) <= 8 else Style(len(usual), use_tabs=False)
