"""Edits that add, remove and order imports, and the path that reaches a name."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from c3ls.ide.common.extents import Span
from c3ls.ide.common.import_clashes import clashing_names, qualifications
from c3ls.index.source import Item, Section, SourceFile, Symbol
from c3ls.semantics.database import Database
from c3ls.semantics.model.resolution import AccessError
from c3ls.semantics.resolve.names import lookup
from c3ls.semantics.resolve.visibility import access_error, ends_with_path, needs_prefix
from c3ls.syntax.nodes import parts
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.lines import LINE_BREAK, line_break, line_start

_COMPUTED_NAME = re.compile(rb"""(?<!\.)\$(?:eval|evaltype)\s*\((?!\s*"[^"]*"\s*\))|\$(?:expand|exec)\b""")
_COMPUTED_TYPE = re.compile(rb"""\$[Tt]ypefrom\s*\((?!\s*"[^"]*"\s*\))""")
_STRING_PARAMETER = re.compile(rb"String\s+\$|\+\+\+")
_PATH = re.compile(r"\w+(?:\s*::\s*\w+)*")
_COMMENT = re.compile(rb"//[^\r\n]*|/\*.*?\*/", re.DOTALL)
_REST_IS_COMMENT = re.compile(rb"[ \t]*(?://[^\r\n]*|/\*[^\r\n*]*\*/[ \t]*)?(?=[\r\n]|\Z)")
# A byte order mark, a `#!` line, and the comments that a blank line sets apart from the code.
_PREAMBLE = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#![^\n]*\n)?(?>(?>(?://[^\n]*|/\*(?>[^*]|\*(?!/))*+\*/[ \t\r]*)\n)++(?:[ \t\r]*\n)+)*+"
)


class Route(NamedTuple):
    """How a section can name a symbol."""

    path: str  # "" when it needs none
    missing_import: str  # "" when the module is visible


@dataclass
class ImportChanges:
    """All that happens to one section's imports."""

    added: dict[str, str] = field(default_factory=dict)  # each line, by its module
    removed: set[Symbol] = field(default_factory=set)
    renamed: dict[Symbol, str] = field(default_factory=dict)
    opened: set[Symbol] = field(default_factory=set)  # those that get `@public`

    def name_of(self, imported: Symbol) -> str:
        return self.renamed.get(imported, imported.name)


class _Path(NamedTuple):
    """One module of an `import`, with its attributes, in file offsets."""

    symbol: Symbol
    start: int
    end: int


class _Declaration(NamedTuple):
    """An `import ...;`, in file offsets."""

    start: int
    end: int
    paths: list[_Path]


def route_to(db: Database, section: Section, symbol: Symbol, written: str = "") -> Route | None:
    """The shortest path that means this symbol and no other, or the written one if it does."""
    error = access_error(section, symbol)
    if error > AccessError.NOT_IMPORTED:
        return None
    for path in [written] if written else _paths(section, symbol):
        found = lookup(db, section, symbol.name, path)
        if found is None or found.error in (AccessError.AMBIGUOUS, AccessError.NEEDS_PREFIX):
            continue
        # Before the import, the lookup may pick another name that is not imported either. The import settles that.
        if found.symbol.module == symbol.module or (error and found.error):
            return Route(path, symbol.module if error else "")
    return None


def _paths(section: Section, symbol: Symbol) -> Iterator[str]:
    if symbol.module == section.module or not needs_prefix(symbol):
        yield ""
    yield from (alias.name for alias in section.aliases if ends_with_path(symbol.module, alias.target))
    segments = symbol.module.split("::")
    for count in range(1, len(segments) + 1):
        yield "::".join(segments[-count:])


def import_edits(db: Database, section: Section, modules: Collection[str]) -> dict[str, list[Edit]]:
    """For each module, the edit that imports it, then those that keep the section's names unambiguous."""
    runs, found = _runs(section.file, section) if modules else [], {}
    for module in modules:
        line, clashing = f"import {module};", clashing_names(db, section, module, is_recursive=True)
        if clashing and not clashing_names(db, section, module, is_recursive=False):
            line, clashing = f"import {module} @norecurse;", set()
        addition = _addition(section, runs[0] if runs else [], module, line)
        found[module] = [addition, *qualifications(db, section, clashing, module)]
    return found


def _addition(section: Section, run: list[_Declaration], module: str, line: str) -> Edit:
    """Among the section's first imports, or else after its `module` line."""
    file = section.file
    text, newline = file.text, line_break(file.text)
    if run:
        later = [each for each in run if import_order(each.paths[0].symbol.name) > import_order(module)]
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
    edits, text = [], file.text
    for section in file.sections:
        for declaration in _declarations(file, section):
            kept = [each for each in declaration.paths if each.symbol not in unwanted]
            if not kept:
                edits.append(_removal(text, declaration))
            elif kept != declaration.paths:
                edits.append(
                    Edit(declaration.start, _line_end(text, declaration.end), _rewritten(text, declaration, kept))
                )
    return edits


def apply_import_changes(section: Section, changes: ImportChanges) -> tuple[list[Edit], list[Span]]:
    """The edits, and the spans to remove."""
    edits, gone = [], []
    for declaration in _declarations(section.file, section) if changes != ImportChanges() else ():
        paths = declaration.paths
        kept = [each for each in paths if each.symbol not in changes.removed]
        if not kept:
            gone.append(declaration)
        for index, path in enumerate(paths if kept else ()):
            if path in kept:
                written = section.file.text[path.start : path.end].decode()
                new = _PATH.sub(changes.name_of(path.symbol), written, 1) if path.symbol in changes.renamed else written
                if (new := new + " @public" * (path.symbol in changes.opened)) != written:
                    edits.append(Edit(path.start, path.end, new))
            elif path.start < kept[-1].start:
                edits.append(Edit(path.start, paths[index + 1].start, ""))
            else:
                edits.append(Edit(paths[index - 1].end, path.end, ""))
    added = sorted(changes.added, key=import_order)
    runs = [[each for each in run if each not in gone] for run in _runs(section.file, section)] if added else []
    if added and gone and not any(runs):
        first = gone.pop(0)
        edits.append(
            Edit(first.start, _line_end(section.file.text, first.end), "\n".join(changes.added[each] for each in added))
        )
    else:
        run = next(filter(None, runs), [])
        edits += [_addition(section, run, each, changes.added[each]) for each in added]
    return edits, [(each.start, _line_end(section.file.text, each.end)) for each in gone]


def may_hide_uses(item: Item) -> bool:
    """A syntax error may have swallowed a use, as an unclosed quote does. A computed name may be any name."""
    is_broken = any(each.code != Code.DEPRECATED_SYNTAX for each in item.syntax_problems or ())
    computes_type = _COMPUTED_TYPE.search(item.text) and _STRING_PARAMETER.search(item.text)
    return is_broken or bool(computes_type or _COMPUTED_NAME.search(item.text))


def organize_imports(file: SourceFile, unused: Collection[Symbol]) -> list[Edit]:
    """Sorts each run of import lines, and drops the unused and the repeated. A comment stays with its line."""
    edits, text = [], file.text
    for section in file.sections:
        seen: set[tuple[str, int]] = set()
        for run in _runs(file, section):
            lines = []
            for declaration in run:
                kept = []
                for path in declaration.paths:
                    if path.symbol not in unused and (path.symbol.name, path.symbol.flags) not in seen:
                        seen.add((path.symbol.name, path.symbol.flags))
                        kept.append(path)
                if kept:
                    kept.sort(key=lambda each: import_order(each.symbol.name))
                    lines.append((import_order(kept[0].symbol.name), _rewritten(text, declaration, kept)))
            whole = _Declaration(run[0].start, _line_end(text, run[-1].end), [])
            new = line_break(file.text).join(line for _, line in sorted(lines))
            if not lines:
                edits.append(_removal(text, whole))
            elif new.encode() != text[whole.start : whole.end]:
                edits.append(Edit(whole.start, whole.end, new))
    return edits


def _rewritten(text: bytes, declaration: _Declaration, paths: list[_Path]) -> str:
    """The declaration with these of its paths, in this order, and with the comment that ends its line."""
    end = _line_end(text, declaration.end)
    written, comment = text[declaration.start : declaration.end], text[declaration.end : end].decode()
    is_plain = b"/" not in written and not LINE_BREAK.search(written)
    if not is_plain and paths == declaration.paths:
        return written.decode() + comment
    if is_plain:
        return f"import {', '.join(text[each.start : each.end].decode() for each in paths)};{comment}"
    # Each path gets a line of its own, with its comments.
    above, behind = _comments_by_path(text, declaration, end)
    last_line = text[line_start(text, declaration.paths[-1].start) : declaration.paths[-1].start]
    indent = last_line.decode() if last_line.isspace() else " " * len("import ")
    lines = []
    for path in paths:
        separator = ";" if path is paths[-1] else ","
        lines += [*above[path], " ".join([text[path.start : path.end].decode() + separator, *behind[path]])]
    line_separator = line_break(text) + indent
    starts_below = LINE_BREAK.search(text, declaration.start, declaration.paths[0].start)
    return "import" + (line_separator if starts_below else " ") + line_separator.join(lines)


def _comments_by_path(
    text: bytes, declaration: _Declaration, end: int
) -> tuple[dict[_Path, list[str]], dict[_Path, list[str]]]:
    """The comments on the lines above each path, and those behind it on its own line."""
    paths = declaration.paths
    above: dict[_Path, list[str]] = {each: [] for each in paths}
    behind: dict[_Path, list[str]] = {each: [] for each in paths}
    for comment in _COMMENT.finditer(text, declaration.start, end):
        before = next((each for each in reversed(paths) if each.end <= comment.start()), None)
        after = next((each for each in paths if each.start >= comment.end()), None)
        if after is not None and (before is None or LINE_BREAK.search(text, before.end, comment.start())):
            above[after].append(comment[0].decode())
        elif before is not None:
            behind[before].append(comment[0].decode())
    return above, behind


def import_order(module: str) -> tuple[bool, list[str]]:
    segments = module.split("::")
    return segments[0] != "std", segments


def _declarations(file: SourceFile, section: Section) -> list[_Declaration]:
    """The imports that have no syntax error."""
    found = []
    for item in dict.fromkeys(each.item for each in section.imports if each.file is file):
        symbols = {each.start: each for each in section.imports if each.item is item}
        for node in parts(item.parsed.root):
            if node.type == "import_declaration" and not item.parsed.is_repaired(node):
                written = [each for each in parts(node) if each.start_byte in symbols]
                paths = [
                    _Path(symbols[e.start_byte], item.start + e.start_byte, item.start + e.end_byte) for e in written
                ]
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
    """The end of the line, past a comment. If code follows on the line, the offset itself."""
    rest = _REST_IS_COMMENT.match(text, offset)
    return rest.end() if rest else offset


def _removal(text: bytes, declaration: _Declaration) -> Edit:
    start, end = declaration.start, _line_end(text, declaration.end)
    margin = line_start(text, start)
    if not text[margin:start].strip() and (following := LINE_BREAK.match(text, end)) is not None:
        return Edit(margin, following.end(), "")
    return Edit(start, declaration.end + text.startswith(b" ", declaration.end), "")
