"""`// c3ls: ignore[leak] reason` silences findings on its line, or in the statement or declaration below it."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from tree_sitter import Node

from c3ls.index.source import Item, SourceFile
from c3ls.lints.levels import LINT_CODES
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.text.codes import CODES, Code, Severity, why_unknown
from c3ls.text.edits import Edit
from c3ls.text.lines import line_start
from c3ls.text.problem import Fix, Problem, Tag

_DIRECTIVE = re.compile(rb"//[ \t]*c3ls:[ \t]*ignore\b(?:[ \t]*\[([^\]\r\n]*)\])?")
_CODE = re.compile(rb"[^,\s]+")
_BLANKS = re.compile(rb"\s*")
_REST_OF_LINE = re.compile(rb"[^\r\n]*")
_COMMENTS = ("line_comment", "block_comment", "doc_comment")
_CONSTRUCTS = ("_stmt", "_declaration", "_definition")


class IgnoreComment(NamedTuple):
    start: int
    end: int
    codes: list[re.Match[bytes]]
    covers: range


def without_ignored(
    program: Program, file: SourceFile, problems: list[Problem], *, with_hints: bool, unlinted: Container[Item] = ()
) -> list[Problem]:
    """Takes all findings of a file, with or without its hints. Adds one for each code that silences nothing."""
    if b"c3ls:" not in file.text or file.is_library:
        return problems
    silenced: set[int] = set()
    unused = []
    for comment in _comments(file):
        if not comment.codes:
            unused.append(_unused("name what to silence, as in 'c3ls: ignore[leak]'", file, comment, None))
        covered = [each for each in problems if each.start in comment.covers]
        for written in comment.codes:
            code = written[0].decode(errors="replace")
            found = [each for each in covered if each.code == code]
            silenced.update(id(each) for each in found if each.severity is not Severity.ERROR)
            if code not in CODES:
                unused.append(_unused(why_unknown(code).removesuffix("."), file, comment, written))
            elif any(each.severity is Severity.ERROR for each in found):
                unused.append(_unused(f"'{code}' is an error here, and cannot be silenced", file, comment, written))
            elif (
                found
                or (CODES[code].severity is Severity.HINT and not with_hints)
                or (code in LINT_CODES and not program.is_linted)
            ):
                continue
            elif file.item_at(comment.covers.stop - 1) not in unlinted and _was_sought(
                program, file, problems, comment.covers
            ):
                unused.append(_unused(f"there is no '{code}' to silence here", file, comment, written))
    return sorted([*(each for each in problems if id(each) not in silenced), *unused], key=lambda each: each.start)


def silencing_edit(file: SourceFile, offset: int, code: str) -> Edit:
    """For a finding that starts at `offset`."""
    text, item = file.text, file.item_at(offset)
    first, last = line_start(text, offset), _line_end(text, offset)
    for comment in _comments(file):
        if comment.codes and first <= comment.start < last:
            return Edit(comment.codes[-1].end(), comment.codes[-1].end(), f", {code}")
    node = _token_at(item, last)
    if node is None or not _is_in_text(node):
        return Edit(first + len(text[first:last].rstrip()), last, f" // c3ls: ignore[{code}]")
    while node.parent is not None and not node.type.endswith(_CONSTRUCTS):
        node = node.parent
    first = line_start(text, item.start + node.start_byte)
    indentation = text[first : _after_blanks(text, first)].decode()
    return Edit(first, first, f"{indentation}// c3ls: ignore[{code}]\n")


def _token_at(item: Item, offset: int) -> Node | None:
    return item.parsed.root.descendant_for_byte_range(offset - item.start, offset - item.start + 1)


def _is_in_text(node: Node) -> bool:
    return any(word in node.type for word in ("string", "bytes", "block_comment", "doc_comment"))


def _was_sought(program: Program, file: SourceFile, problems: list[Problem], covers: range) -> bool:
    """A comment must not turn up as unused while its function is half typed, or is meant for another platform."""
    item = file.item_at(covers.stop - 1)
    faults = (each for each in problems if each.severity < Severity.HINT and each.code not in LINT_CODES)
    if not program.is_complete or any(item.start <= each.start < item.end for each in faults):
        return False
    analysis = analyze(program, item)
    first, last = covers.start - item.start, covers.stop - item.start
    return not analysis.is_inactive and not any(start < last and first < end for start, end in analysis.inactive)


def _unused(message: str, file: SourceFile, comment: IgnoreComment, code: re.Match[bytes] | None) -> Problem:
    start, end = code.span() if code else (comment.start, comment.end)
    fix = Fix("Remove the comment", (_removal(file.text, comment),))
    if code and len(comment.codes) > 1:
        index = comment.codes.index(code)
        cut = (comment.codes[index - 1].end(), end) if index else (start, comment.codes[1].start())
        fix = Fix(f"Remove '{code[0].decode(errors='replace')}' from the comment", (Edit(*cut, ""),))
    return Problem(Code.UNUSED_IGNORE, message, start, end, Severity.WARNING, Tag.UNNECESSARY, (), (fix,))


def _removal(text: bytes, comment: IgnoreComment) -> Edit:
    first = line_start(text, comment.start)
    if before := text[first : comment.start].rstrip():
        return Edit(first + len(before), comment.end, "")
    return Edit(first, text.find(b"\n", comment.end) + 1 or len(text), "")


def _comments(file: SourceFile) -> Iterator[IgnoreComment]:
    text = file.text
    for match in _DIRECTIVE.finditer(text):
        item = file.item_at(match.start())
        node = _token_at(item, match.start())
        if node is None or node.type != "line_comment":
            continue
        start = item.start + node.start_byte
        first, last = line_start(text, start), _line_end(text, start)
        codes = list(_CODE.finditer(text, *match.span(1))) if match[1] else []
        if text[first:start].strip():
            yield IgnoreComment(match.start(), last, codes, range(first, last))
        # Further right, it was commented out along with its code.
        elif match.start() == start:
            yield IgnoreComment(start, last, codes, range(last, _end_of_next(file, last)))


def _end_of_next(file: SourceFile, offset: int) -> int:
    """Of the statement or declaration that follows, past other comments; or else of the next line of code."""
    while (offset := _after_blanks(file.text, offset)) < len(file.text):
        item = file.item_at(offset)
        node, inner = _token_at(item, offset), offset - item.start
        while node is not None and node.start_byte == inner and not node.type.endswith(_COMMENTS + _CONSTRUCTS):
            node = node.parent
        if node is None or node.start_byte != inner:
            return _line_end(file.text, offset)
        offset = item.start + node.end_byte
        if node.type not in _COMMENTS:
            break
    return offset


def _after_blanks(text: bytes, offset: int) -> int:
    blanks = _BLANKS.match(text, offset)
    return blanks.end() if blanks else offset


def _line_end(text: bytes, offset: int) -> int:
    rest = _REST_OF_LINE.match(text, offset)
    return rest.end() if rest else offset
