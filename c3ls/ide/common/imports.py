"""Edits that add, remove and order imports, and the path that reaches a name."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from c3ls.index.source import Section, SourceFile, Symbol
from c3ls.semantics.lookup import Obstacle, access_obstacle, ends_with_path, lookup, needs_prefix
from c3ls.semantics.program import World
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK, line_break, line_start

_REST_IS_COMMENT = re.compile(rb"[ \t]*(?://[^\r\n]*|/\*[^\r\n*]*\*/[ \t]*)?(?=[\r\n]|\Z)")
# A byte order mark, a `#!` line, and the comments that a blank line sets apart from the code.
_PREAMBLE = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#![^\n]*\n)?(?:(?:(?://[^\n]*|/\*(?:[^*]|\*(?!/))*+\*/[ \t\r]*)\n)++(?:[ \t\r]*\n)+)*+"
)


class Route(NamedTuple):
    """How a section can name a symbol."""

    path: str  # "" when it needs none
    missing_import: str  # "" when the module is visible


class _Declaration(NamedTuple):
    """An `import ...;`, in file offsets."""

    start: int
    end: int
    paths: list[tuple[Symbol, int, int]]  # each with its attributes


def route_to(world: World, section: Section, symbol: Symbol, written: str = "") -> Route | None:
    """The shortest path that means this symbol and no other, or the written one if it does."""
    obstacle = access_obstacle(section, symbol)
    if obstacle > Obstacle.NOT_IMPORTED:
        return None
    for path in [written] if written else _paths(section, symbol):
        found = lookup(world, section, symbol.name, path)
        if found is None or found.obstacle in (Obstacle.AMBIGUOUS, Obstacle.NEEDS_PREFIX):
            continue
        # Until its module is imported it ranks among the unreachable, and any of those gives way to it.
        if found.symbol.module == symbol.module or (obstacle and found.obstacle):
            return Route(path, symbol.module if obstacle else "")
    return None


def _paths(section: Section, symbol: Symbol) -> Iterator[str]:
    if symbol.module == section.module or not needs_prefix(symbol):
        yield ""
    yield from (alias.name for alias in section.aliases if ends_with_path(symbol.module, alias.target))
    segments = symbol.module.split("::")
    for count in range(1, len(segments) + 1):
        yield "::".join(segments[-count:])


def import_edits(file: SourceFile, section: Section, modules: Collection[str]) -> dict[str, Edit]:
    """For each module, the edit that imports it: among the section's first imports, or after the `module` line."""
    runs = _runs(file, section) if modules else []
    return {module: _addition(file, section, runs[0] if runs else [], module) for module in modules}


def _addition(file: SourceFile, section: Section, run: list[_Declaration], module: str) -> Edit:
    text, newline, line = file.text, line_break(file.text), f"import {module};"
    if run:
        later = [each for each in run if _order(each.paths[0][0].name) > _order(module)]
        if later == run:
            return Edit(run[0].start, run[0].start, line + newline)
        at = _line_end(text, [each for each in run if each not in later][-1].end)
        return Edit(at, at, newline + line)
    heading = section.declaration
    if heading is not None and heading.file is file and (node := heading.node()) is not None:
        at = _line_end(text, heading.item.start + node.end_byte)
        return Edit(at, at, newline + line)
    preamble = _PREAMBLE.match(text)
    at = preamble.end() if preamble else 0
    return Edit(at, at, line + newline * (1 if LINE_BREAK.match(text, at) else 2))


def remove_imports(file: SourceFile, unwanted: Collection[Symbol]) -> list[Edit]:
    edits = []
    for section in file.sections:
        for declaration in _declarations(file, section):
            paths = declaration.paths
            kept = [index for index, each in enumerate(paths) if each[0] not in unwanted]
            if not kept:
                edits.append(_removal(file.text, declaration))
                continue
            if kept[0]:
                edits.append(Edit(paths[0][1], paths[kept[0]][1], ""))
            dropped = (index for index in range(kept[0], len(paths)) if index not in kept)
            edits += [Edit(paths[index - 1][2], paths[index][2], "") for index in dropped]
    return edits


def organise_imports(file: SourceFile, unused: Collection[Symbol]) -> list[Edit]:
    """Sorts each run of import lines, and drops the unused and the repeated. A comment stays with its line."""
    edits, text = [], file.text
    for section in file.sections:
        seen: set[tuple[str, int]] = set()
        for run in _runs(file, section):
            lines = []
            for declaration in run:
                kept = []
                for symbol, start, end in declaration.paths:
                    if symbol not in unused and (symbol.name, symbol.flags) not in seen:
                        seen.add((symbol.name, symbol.flags))
                        kept.append((_order(symbol.name), text[start:end].decode()))
                if kept:
                    lines.append((min(kept)[0], _rewritten(text, declaration, [each for _, each in sorted(kept)])))
            whole = _Declaration(run[0].start, _line_end(text, run[-1].end), [])
            new = line_break(file.text).join(line for _, line in sorted(lines))
            if not lines:
                edits.append(_removal(text, whole))
            elif new.encode() != text[whole.start : whole.end]:
                edits.append(Edit(whole.start, whole.end, new))
    return edits


def _rewritten(text: bytes, declaration: _Declaration, paths: list[str]) -> str:
    """One that holds comments or line breaks is the author's own layout, and stays as it is."""
    written = text[declaration.start : declaration.end]
    comment = text[declaration.end : _line_end(text, declaration.end)].decode()
    if b"/" in written or (LINE_BREAK.search(written) and len(paths) == len(declaration.paths)):
        return written.decode() + comment
    return f"import {', '.join(paths)};{comment}"


def _order(module: str) -> tuple[bool, list[str]]:
    segments = module.split("::")
    return segments[0] != "std", segments


def _declarations(file: SourceFile, section: Section) -> list[_Declaration]:
    """Those that are written out in full."""
    found = []
    for item in dict.fromkeys(each.item for each in section.imports if each.file is file):
        symbols = {each.start: each for each in section.imports if each.item is item}
        for node in parts(item.parsed.root):
            if node.type == "import_declaration" and not item.parsed.is_repaired(node):
                written = [each for each in parts(node) if each.start_byte in symbols]
                paths = [(symbols[e.start_byte], item.start + e.start_byte, item.start + e.end_byte) for e in written]
                if paths:
                    found.append(_Declaration(item.start + node.start_byte, item.start + node.end_byte, paths))
    return found


def _runs(file: SourceFile, section: Section) -> list[list[_Declaration]]:
    """Imports with no blank line, comment line or other code between them."""
    runs: list[list[_Declaration]] = []
    for declaration in _declarations(file, section):
        gap = file.text[_line_end(file.text, runs[-1][-1].end) : declaration.start] if runs else b"x"
        if gap.strip() or len(LINE_BREAK.findall(gap)) > 1:
            runs.append([])
        runs[-1].append(declaration)
    return runs


def _line_end(text: bytes, offset: int) -> int:
    """The offset itself if code follows on its line."""
    rest = _REST_IS_COMMENT.match(text, offset)
    return rest.end() if rest else offset


def _removal(text: bytes, declaration: _Declaration) -> Edit:
    start, end = declaration.start, _line_end(text, declaration.end)
    margin = line_start(text, start)
    if not text[margin:start].strip() and (following := LINE_BREAK.match(text, end)) is not None:
        return Edit(margin, following.end(), "")
    return Edit(start, declaration.end + text.startswith(b" ", declaration.end), "")
