"""Semantic tokens: every word of a file with its meaning, enough to colour it with no syntax file."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from weakref import ref

from c3ls.ide.common.queries import highlights
from c3ls.ide.reading.token_kinds import Modifier, Token
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Reference, Role
from c3ls.semantics.program import Program
from c3ls.semantics.queries.declarations import value_of
from c3ls.syntax.spelling import is_type_variable
from c3ls.text.lines import Encoding, LineIndex

# Longer items are tables of data. Their names are coloured, but one query over them would stall the server.
_LONGEST_QUERIED_BYTES = 300_000
_FILES_KEPT = 8
_HITS_PER_PAUSE = 500
_LINE_PIECE = re.compile(rb"[^\r\n]+")
Style = tuple[Token, int]

# By capture name, or by its first part.
_LEXICAL: dict[str, Style] = {
    "attribute": (Token.DECORATOR, 0),
    "attribute.builtin": (Token.KEYWORD, Modifier.DOCUMENTATION),
    "boolean": (Token.KEYWORD, 0),
    "character": (Token.STRING, 0),
    "comment": (Token.COMMENT, 0),
    "comment.documentation": (Token.COMMENT, Modifier.DOCUMENTATION),
    "constant": (Token.VARIABLE, Modifier.READONLY),
    "constant.builtin": (Token.KEYWORD, 0),
    "function": (Token.FUNCTION, 0),
    "function.builtin": (Token.FUNCTION, Modifier.DEFAULT_LIBRARY),
    "function.macro": (Token.MACRO, 0),
    "function.method": (Token.METHOD, 0),
    "function.method.call": (Token.METHOD, 0),
    "keyword": (Token.KEYWORD, 0),
    "keyword.conditional.ternary": (Token.OPERATOR, 0),
    "label": (Token.LABEL, 0),
    "module": (Token.NAMESPACE, 0),
    "number": (Token.NUMBER, 0),
    "operator": (Token.OPERATOR, 0),
    "property": (Token.PROPERTY, 0),
    "string": (Token.STRING, 0),
    "string.documentation": (Token.STRING, Modifier.DOCUMENTATION),
    "type": (Token.TYPE, 0),
    "type.builtin": (Token.TYPE, Modifier.DEFAULT_LIBRARY),
    "variable": (Token.VARIABLE, 0),
    "variable.member": (Token.PROPERTY, 0),
    "variable.parameter": (Token.PARAMETER, 0),
}
_BY_KIND: dict[Kind, Style] = {
    Kind.MODULE_ALIAS: (Token.NAMESPACE, 0),
    Kind.STRUCT: (Token.STRUCT, 0),
    Kind.UNION: (Token.STRUCT, 0),
    Kind.BITSTRUCT: (Token.STRUCT, 0),
    Kind.ENUM: (Token.ENUM, 0),
    Kind.CONSTDEF: (Token.ENUM, 0),
    Kind.FAULT_TYPE: (Token.ENUM, 0),
    Kind.INTERFACE: (Token.INTERFACE, 0),
    Kind.TYPEDEF: (Token.TYPE, 0),
    Kind.TYPE_ALIAS: (Token.TYPE, 0),
    Kind.ATTRIBUTE: (Token.DECORATOR, 0),
    Kind.FUNCTION: (Token.FUNCTION, 0),
    Kind.MACRO: (Token.MACRO, 0),
    Kind.GLOBAL: (Token.VARIABLE, Modifier.STATIC),
    Kind.CONSTANT: (Token.VARIABLE, Modifier.STATIC | Modifier.READONLY),
    Kind.FAULT: (Token.ENUM_MEMBER, Modifier.READONLY),
    Kind.FIELD: (Token.PROPERTY, 0),
    Kind.ENUM_VALUE: (Token.ENUM_MEMBER, Modifier.READONLY),
    Kind.PARAMETER: (Token.PARAMETER, 0),
    Kind.LABEL: (Token.LABEL, 0),
    Kind.GENERIC_PARAMETER: (Token.TYPE_PARAMETER, 0),
}
_BY_ROLE = {Role.DECLARATION: Modifier.DECLARATION, Role.READ: 0, Role.WRITE: Modifier.MODIFICATION}


def item_tokens(item: Item, analysis: Analysis) -> Iterator[tuple[int, int, Style]]:
    """In order, each on one line, and none overlapping another."""
    styles: dict[int, tuple[int, Style]] = {}
    for start, end, capture in highlights(item.parsed.root) if len(item.text) <= _LONGEST_QUERIED_BYTES else ():
        if (style := _LEXICAL.get(capture) or _LEXICAL.get(capture.partition(".")[0])) is not None:
            styles[start] = end, style
    for module in analysis.modules:
        styles[module.start] = module.end, (Token.NAMESPACE, _BY_ROLE[module.role])
    for used in analysis.properties:
        styles[used.start] = used.end, (Token.PROPERTY, Modifier.DEFAULT_LIBRARY)
    for start, reference in analysis.references.items():
        styles[start] = reference.end, _style(analysis.db, reference)
    text, done = item.text, 0
    for start in sorted(styles):
        end, style = styles[start]
        if done <= start < end:
            done = end
            if style[0] is Token.COMMENT or style[0] is Token.STRING:
                yield from ((*piece.span(), style) for piece in _LINE_PIECE.finditer(text, start, end))
            else:
                yield start, end, style


def _style(db: Database, reference: Reference) -> Style:
    symbol = reference.symbol
    meant = value_of(db, symbol).symbol if symbol.kind is Kind.ALIAS else None
    token, modifiers = _kind_style(meant or symbol)
    modifiers |= _BY_ROLE[reference.role]
    if symbol.flags & Flag.DEPRECATED:
        modifiers |= Modifier.DEPRECATED
    if symbol.kind < Kind.PARAMETER and symbol.file.is_library and symbol.module.partition("::")[0] in ("std", "libc"):
        modifiers |= Modifier.DEFAULT_LIBRARY
    return token, modifiers


def _kind_style(symbol: Symbol) -> Style:
    name = symbol.name
    if symbol.flags & Flag.METHOD and symbol.kind in CALLABLE_KINDS and not name.startswith("@"):
        return Token.METHOD, 0
    if name.startswith("@") and symbol.kind is not Kind.ATTRIBUTE:
        return Token.MACRO, 0
    if is_type_variable(name):
        return Token.TYPE_PARAMETER, 0
    return _BY_KIND.get(symbol.kind) or (Token.VARIABLE, Modifier.READONLY if name.isupper() else 0)


@dataclass(slots=True)
class _Encoded:
    """Each token is counted from the one before, so only an item's first depends on its place."""

    text: bytes
    analysis: Analysis
    revision: int
    first: int
    last: int
    numbers: "array[int]"  # without the first token's line and column


class TokenEncoder:
    """Keeps each item's tokens until its text or its analysis changes. Kinds outside the legend are left out."""

    def __init__(self, encoding: Encoding, legend: dict[Token, int]) -> None:
        self._encoding = encoding
        self._legend = legend
        self._files: dict[str, tuple[ref[Program], dict[Item, _Encoded]]] = {}

    def encode(self, program: Program, file: SourceFile, span: tuple[int, int] | None = None) -> Job["array[int]"]:
        """With a span, the tokens of the items that it touches. A dropped job's work is kept."""
        known = self._known(program, file)
        items = file.items[:] if span is None else [i for i in file.items if i.start <= span[1] and span[0] < i.end]
        numbers, line, column = array("I"), 0, 0
        position, encoding = file.lines.position, self._encoding
        for count, item in enumerate(items, 1):
            encoded = known.get(item)
            if encoded is None or encoded.text is not item.text or encoded.revision != program.revision:
                analysis = analyze(program, item)
                if encoded is None or encoded.analysis is not analysis:
                    yield
                    encoded = known[item] = self._encode_item(item, analysis)
                encoded.revision = program.revision
            if not count % _HITS_PER_PAUSE:
                yield
            if encoded.numbers:
                first_line, first_column = position(item.start + encoded.first, encoding)
                numbers.extend((first_line - line, first_column - column if first_line == line else first_column))
                numbers.extend(encoded.numbers)
                line, column = position(item.start + encoded.last, encoding)
        if len(known) > len(file.items):
            for gone in known.keys() - file.items:
                del known[gone]
        return numbers

    def _known(self, program: Program, file: SourceFile) -> dict[Item, _Encoded]:
        kept = self._files.pop(file.path, None)
        self._files[file.path] = kept = kept if kept and kept[0]() is program else (ref(program), {})
        if len(self._files) > _FILES_KEPT:
            del self._files[next(iter(self._files))]
        return kept[1]

    def _encode_item(self, item: Item, analysis: Analysis) -> _Encoded:
        text, legend = item.text, self._legend
        starts, width = LineIndex(text).starts, len if text.isascii() else self._encoding.width
        starts.append(len(text) + 1)
        numbers: list[int] = []
        first = previous = line = 0
        for start, end, (token, modifiers) in item_tokens(item, analysis):
            if token not in legend:
                continue
            before = line
            while starts[line + 1] <= start:
                line += 1
            origin = previous if line == before else starts[line]
            first, previous = first if numbers else start, start
            numbers += (line - before, width(text[origin:start]), width(text[start:end]), legend[token], modifiers)
        return _Encoded(text, analysis, -1, first, previous, array("I", numbers[2:]))
