"""Formatting of a file, or of a part of one, as small edits."""

import re
from collections import Counter
from collections.abc import Iterator

from c3ls.ide.formatting.columns import set_gaps
from c3ls.ide.formatting.indentation import BLOCKS, set_indents
from c3ls.ide.formatting.style import Indent, Style
from c3ls.ide.formatting.tokens import Line, Token, read_tokens, spans_lines, split_lines
from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK, line_break

# Formatting takes a few hundred bytes for each token of a declaration.
_LARGEST_ITEM_BYTES = 500_000
_TRAILING_BLANKS = re.compile(rb"(?<![ \t])[ \t]++(?=[\r\n]|\Z)")
_LONE_LAST_BRACE = re.compile(rb"[\r\n][ \t]*}[ \t]*[\r\n]\s*\Z")


def format_edits(file: SourceFile, style: Style, span: tuple[int, int] | None = None) -> Job[list[Edit]]:
    """In order. With a span, only those on the lines that it touches."""
    start, end = _whole_lines(file, span) if span else (0, len(file.text))
    edits: list[Edit] = []
    sound: list[Item] = []
    for group in _alignment_groups(file):
        if group[0].start > end or group[-1].end < start:
            continue
        sound = []
        for item in group:
            if reason_to_skip(item):
                edits += yield from _format_items(file, sound, style)
                sound = []
            else:
                sound.append(item)
            yield
        edits += yield from _format_items(file, sound, style)
    if span is not None:
        return on_lines_of(file, span, edits)
    return _with_final_newline(file.text, edits, style) if sound else edits


def on_lines_of(file: SourceFile, span: tuple[int, int], edits: list[Edit]) -> list[Edit]:
    start, end = _whole_lines(file, span)
    return [edit for edit in edits if start <= edit.start and edit.end <= end]


def _whole_lines(file: SourceFile, span: tuple[int, int]) -> tuple[int, int]:
    lines = file.lines
    return lines.starts[lines.line_of(span[0])], lines.line_end(lines.line_of(max(span[0], span[1] - 1)))


def reason_to_skip(item: Item) -> str | None:
    """Why a declaration is left as it is, in words that follow "it"."""
    if len(item.text) > _LARGEST_ITEM_BYTES:
        return f"is larger than {_LARGEST_ITEM_BYTES // 1000} kB"
    return "has a syntax error" if item.parsed.errors or item.parsed.root.has_error else None


def _alignment_groups(file: SourceFile) -> list[list[Item]]:
    """Declarations that may be lined up with each other. No column reaches past a `}` that has a line to itself."""
    groups: list[list[Item]] = [[]]
    for item in file.items:
        groups[-1].append(item)
        if item.header and _LONE_LAST_BRACE.match(item.text, len(item.text.rpartition(b"}")[0].rstrip(b" \t")) - 1):
            groups.append([])
    return groups if groups[-1] else groups[:-1]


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
    if not items:
        return []
    lines = yield from _read_lines(file, items)
    yield from set_gaps(lines)
    yield from set_indents(lines, style)
    text = file.text
    edits: list[Edit] = []
    done = items[0].start
    end = len(text) if items[-1] is file.items[-1] else _with_indentation(text, items[-1].end)
    for line in lines:
        edits += _trimmed(text, done, line.tokens[0].start - len(line.tokens[0].old_gap))
        edits += [_gap_edit(token) for token in line.tokens if token.gap != token.old_gap]
        done = line.tokens[-1].end
        yield
    edits += _trimmed(text, done, end)
    first_line = file.lines.line_of(items[0].start)
    if text[file.lines.starts[first_line] : items[0].start].strip():
        # A declaration that is left alone ends on this line.
        return [edit for edit in edits if edit.start > file.lines.line_end(first_line)]
    return edits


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
    first_break = LINE_BREAK.search(text, code_end)
    if first_break is None and style.insert_final_newline:
        last = Edit(code_end, len(text), line_break(text))
    elif first_break is not None and style.trim_final_newlines and first_break.end() < len(text):
        last = Edit(first_break.end(), len(text), "")
    else:
        return edits
    return [*(edit for edit in edits if edit.start < last.start), last]


def detect_style(file: SourceFile) -> Job[Style]:
    """The indentation that most lines of the first level have; tabs if there are none."""
    in_blocks: Counter[bytes] = Counter()
    # A continued line may be lined up with anything, so those count only in a file without blocks.
    continued: Counter[bytes] = Counter()
    for item in file.items:
        if not reason_to_skip(item):
            lines = yield from _read_lines(file, [item])
            yield from set_indents(lines, Style())
            for line in lines:
                first = line.tokens[0]
                if line.indent == Indent(1) and first.old_gap and not spans_lines(first.text):
                    (in_blocks if first.lead.parent.type in BLOCKS else continued)[first.old_gap] += 1
    seen = in_blocks or continued
    usual = max(seen, key=seen.__getitem__, default=b"\t")
    return Style() if usual.strip(b" ") or not 2 <= len(usual) <= 8 else Style(len(usual), use_tabs=False)
