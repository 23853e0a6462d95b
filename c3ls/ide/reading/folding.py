"""The parts of a file that an editor can fold away."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from tree_sitter import Node

from c3ls.ide.common.item_cache import HUGE_ITEM_BYTES, ItemCache
from c3ls.ide.common.queries import captures
from c3ls.index.source import Item, SourceFile
from c3ls.index.summary import Kind
from c3ls.jobs import Job
from c3ls.text.lines import LINE_BREAK, LineIndex

_ITEMS_PER_PAUSE = 500
_LINE_COMMENT = re.compile(rb"(?<![^\r\n])[ \t]*(//)")
_REGION_MARK = re.compile(rb"//\s*(?:#(end)?region\b|(end)?region(?::|\s*$))")
_CLOSERS = frozenset({"}", "|}", ")", "$endif", "$endswitch", "$endfor", "$endforeach"})
_OWN_OPENER = frozenset({"{", "{|", "("})


class FoldKind(StrEnum):
    COMMENT = "comment"
    IMPORTS = "imports"
    REGION = "region"


class Fold(NamedTuple):
    """It hides the text from `start` to `end`, or else the lines after that of `start` up to `last_line`."""

    start: int
    end: int
    first_line: int
    last_line: int
    kind: FoldKind | None


class _ItemFolds(NamedTuple):
    folds: tuple[Fold, ...]  # offsets and lines count from the item's start
    imports: tuple[int, int] | None  # where its imports begin and end
    comments: tuple[tuple[int, int], ...]  # those with `//` that have a line to themselves
    code_end: int


def folding_ranges(file: SourceFile) -> Job[list[Fold]]:
    """In order, and at most one for each line that a fold starts on: the widest."""
    results = yield from _FOLDS.results(file)
    lines = file.lines
    folds: list[Fold] = []
    comments: list[tuple[int, int]] = []
    for count, (item, found) in enumerate(results, 1):
        base = item.start
        if found.folds:
            line = lines.line_of(base)
            for start, end, first, last, kind in found.folds:
                folds.append(Fold(start + base, end + base, first + line, last + line, kind))
        if found.comments:
            comments += [(start + base, end + base) for start, end in found.comments]
        if not count % _ITEMS_PER_PAUSE:
            yield
    folds += _comment_folds(lines, comments)
    folds += _import_folds(lines, results)
    folds += _section_folds(file, results)
    widest: dict[int, Fold] = {}
    for fold in folds:
        if fold.last_line > (widest[fold.first_line].last_line if fold.first_line in widest else fold.first_line):
            widest[fold.first_line] = fold
    return sorted(widest.values())


def outermost(folds: list[Fold], limit: int) -> list[Fold]:
    """For a client that takes only so many: the most deeply nested ones go first."""
    if len(folds) <= limit:
        return folds
    ranked: list[tuple[int, Fold]] = []
    open_until: list[int] = []
    for fold in folds:
        while open_until and open_until[-1] < fold.last_line:
            open_until.pop()
        ranked.append((len(open_until), fold))
        open_until.append(fold.last_line)
    return sorted(fold for _, fold in sorted(ranked)[:limit])


def _item_folds(item: Item) -> _ItemFolds:
    text, length = item.text, len(item.text.rstrip())
    lines = LineIndex(text)
    if length >= HUGE_ITEM_BYTES:
        return _ItemFolds((_whole_lines(lines, 0, length, None),), None, (), length)
    root = item.parsed.root
    folds: list[Fold] = []
    imports: list[int] = []
    for node in captures("folds", root).get("fold", ()):
        if node.type == "import_declaration":
            imports += node.byte_range
        elif LINE_BREAK.search(text, *node.byte_range):
            folds += _node_folds(node, lines)
    comments = []
    for match in _LINE_COMMENT.finditer(text) if b"//" in text else ():
        comment = root.descendant_for_byte_range(*match.span(1))
        if comment is not None and comment.type == "line_comment":
            comments.append(comment.byte_range)
    code_end = next((node.end_byte for node in reversed(root.children) if not node.is_extra), 0)
    return _ItemFolds(tuple(folds), (min(imports), max(imports)) if imports else None, tuple(comments), code_end)


_FOLDS = ItemCache(_item_folds)


def _node_folds(node: Node, lines: LineIndex) -> Iterator[Fold]:
    count = node.child_count
    opener, closer = (node.child(0), node.child(count - 1)) if count else (None, None)
    if opener is None or closer is None or closer.type not in _CLOSERS:
        is_comment = node.type in ("doc_comment", "block_comment")
        yield _whole_lines(lines, *node.byte_range, FoldKind.COMMENT if is_comment else None)
    elif opener.type in _OWN_OPENER:
        yield _bracketed(lines, opener, closer)
    else:
        start = node.start_byte
        for boundary in (child for child in node.children if child.type == "$else" or child == closer):
            line = lines.line_of(start)
            yield Fold(lines.line_end(line), boundary.start_byte, line, lines.line_of(boundary.start_byte) - 1, None)
            start = boundary.start_byte


def _bracketed(lines: LineIndex, opener: Node, closer: Node) -> Fold:
    """The closer's line stays in sight. A brace on a line of its own folds into its heading, with its closer."""
    text = lines.text
    first, last = lines.line_of(opener.start_byte), lines.line_of(closer.start_byte)
    stands_alone = first > 0 and not text[lines.starts[first] : opener.start_byte].strip()
    heading = lines.line_text(first - 1).strip() if stands_alone else b""
    if heading and not heading.endswith((b";", b",", b"{", b"}", b":", b"*/")) and not heading.startswith(b"//"):
        first -= 1
        if text[closer.end_byte : lines.line_end(last)].strip() in (b"", b";"):
            last += 1
    elif closer.start_byte == closer.end_byte:
        last += 1
    return Fold(opener.end_byte, closer.start_byte, first, last - 1, None)


def _whole_lines(lines: LineIndex, start: int, end: int, kind: FoldKind | None) -> Fold:
    first = lines.line_of(start)
    return Fold(lines.line_end(first), end, first, lines.line_of(max(start, end - 1)), kind)


def _comment_folds(lines: LineIndex, comments: list[tuple[int, int]]) -> Iterator[Fold]:
    regions: list[int] = []
    runs: list[list[int]] = []
    next_line = -1
    for start, end in comments:
        line = lines.line_of(start)
        if mark := _REGION_MARK.match(lines.text, start, end):
            if mark.lastindex is None:
                regions.append(start)
            elif regions:
                yield _whole_lines(lines, regions.pop(), end, FoldKind.REGION)
            continue
        if line == next_line:
            runs[-1][1] = end
        else:
            runs.append([start, end])
        next_line = line + 1
    for start, end in runs:
        yield _whole_lines(lines, start, end, FoldKind.COMMENT)


def _import_folds(lines: LineIndex, results: list[tuple[Item, _ItemFolds]]) -> Iterator[Fold]:
    runs: list[list[int]] = []
    previous_end = -1
    for item, found in results:
        if found.imports is not None:
            start, end = (item.start + offset for offset in found.imports)
            if item.start == previous_end:
                runs[-1][1] = end
            else:
                runs.append([start, end])
            previous_end = item.end
    for start, end in runs:
        yield _whole_lines(lines, start, end, FoldKind.IMPORTS)


def _section_folds(file: SourceFile, results: list[tuple[Item, _ItemFolds]]) -> Iterator[Fold]:
    if len(file.sections) <= 2:
        return
    start, end = None, 0
    for item, found in results:
        if item.symbols and item.symbols[0].kind is Kind.MODULE:
            if start is not None:
                yield _whole_lines(file.lines, start, end, None)
            start = item.symbols[0].span[0]
        end = item.start + found.code_end
    if start is not None:
        yield _whole_lines(file.lines, start, end, None)
