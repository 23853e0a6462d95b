"""Names that may refer to a symbol but cannot be resolved: in macros, generics, strings and broken code."""

import re
import string
from collections.abc import Iterator
from typing import NamedTuple

from c3ls.ide.navigation.references import few_other_files, is_confined, owner_types
from c3ls.ide.navigation.search import items_spelling, word_starts
from c3ls.ide.rename.type_flow import items_given
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import NameKind, Unresolved
from c3ls.semantics.model.types import Type, Unknown, types_within
from c3ls.semantics.program import Program, program_of
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.members import dereferenced, layers
from c3ls.semantics.records.item_record import HAS_SYNTAX_ERRORS
from c3ls.semantics.records.recording import record_of
from c3ls.semantics.resolve.generics import is_template
from c3ls.semantics.resolve.visibility import access_error
from c3ls.syntax.comments import literals_in
from c3ls.syntax.nodes import PROSE_TOKENS, STRING_TOKENS, holders

_LOOKS_UP_STRINGS = re.compile(rb"\$(?:eval|[Tt]ypefrom)")
_READS_NAMES = re.compile(rb"\$(?:reflect|stringify)|nameof\b|::(?:[qc]?names?|members|methods)\b")
_NAME_LETTERS = (string.ascii_letters + string.digits + "_").encode()
_NAME_PARTS = re.compile(rb"::|\.|[*{}\[\]]")
_RUNS_STRINGS = re.compile(rb"\$(?:expand|exec)\b|\basm\b")


class PossibleUse(NamedTuple):
    file: SourceFile
    start: int
    is_likely: bool  # False in a template that is never given the symbol's type


class Searched:
    """What the searches of one name in earlier targets have read and found. Targets share most of their files."""

    def __init__(self) -> None:
        self.files: set[SourceFile] = set()
        self.found: list[tuple[Item, int]] = []


def possible_uses(program: Program, family: set[Symbol], searched: Searched | None = None) -> Job[list[PossibleUse]]:
    symbol, searched = next(iter(family)), searched or Searched()
    others = few_other_files(program, searched.files)
    if is_confined(program, symbol):
        items = [symbol.item]
    else:
        items = yield from items_spelling(program.files.values() if others is None else others, symbol.name)
    is_direct = others is not None or is_confined(program, symbol)
    found = [each for each in searched.found if others is not None and each[0].file.path in program.files]
    for item in items:
        may_count = not item.file.is_library or (symbol.is_member and is_template(program.db, item))
        if may_count and (is_direct or (yield from _may_hide(program, item, symbol.name))):
            found += [(item, start) for start in _unresolved_starts(program, item, symbol, family)]
            yield
    searched.files.update(program.files.values())
    searched.found = list(dict.fromkeys([*searched.found, *found]))
    return (yield from _rated(program, owner_types(program, family) if symbol.is_member else [], found, others))


def _may_hide(program: Program, item: Item, name: str) -> Job[bool]:
    """Whether the name may stand anywhere but where it has a meaning. The record tells, which spares an analysis."""
    record = yield from record_of(program, item)
    if name.lstrip("@") in record.sought or record.flags & HAS_SYNTAX_ERRORS:
        return True
    if item.file.is_library:
        return False
    runs_strings, word = _RUNS_STRINGS.search(item.text), name.encode()
    literals = [each for each in literals_in(item.text) if word in each]
    return any(runs_strings or each.startswith(b"/*") or word in _NAME_PARTS.split(each[1:-1]) for each in literals)


def reflective_tests(program: Program, owners: list[Symbol], name: str) -> Job[list[PossibleUse]]:
    """The templates that ask for a member of this name, as `$defined(a.less)` does, and may be given these types."""
    found: list[tuple[Item, int]] = []
    for item in (yield from items_spelling(program.files.values(), name)):
        if (
            b"$" in item.text
            and is_template(program.db, item)
            and name in (yield from record_of(program, item)).sought
            and name in (analysis := analyze(program, item)).probed_names
        ):
            members = [each for each in analysis.unresolved if each.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER)]
            found += [(item, each.start) for each in members if item.parsed.chars[each.start : each.end] == name]
        yield
    return [each for each in (yield from _rated(program, owners, found)) if each.is_likely]


def _rated(
    program: Program, owners: list[Symbol], found: list[tuple[Item, int]], givers: list[SourceFile] | None = None
) -> Job[list[PossibleUse]]:
    """Leaves out a library's templates that are never given one of the owners. With no owners, all are likely."""
    reached = (
        (yield from items_given(program, set(owners), {item for item, _ in found}, givers))
        if found and owners
        else None
    )
    return [
        PossibleUse(item.file, item.start + start, reached is None or item in reached)
        for item, start in found
        if not item.file.is_library or reached is None or item in reached
    ]


def _unresolved_starts(program: Program, item: Item, symbol: Symbol, family: set[Symbol]) -> Iterator[int]:
    analysis = analyze(program, item)
    unresolved = {each.start: each for each in analysis.unresolved}
    explained = {*analysis.references, *(each.start for each in analysis.modules)}
    explained.update(each.start for each in analysis.properties)
    is_in_scope = any(_is_in_reach(each, item) for each in family)
    for start in word_starts(item.text, symbol.name.encode()):
        if start in unresolved:
            fits = not symbol.flags & Flag.METHOD or _may_be_method(item, unresolved[start])
            if fits and _may_mean(analysis, unresolved[start], symbol):
                yield start
        elif start not in explained and is_in_scope and not item.file.is_library:
            token = item.parsed.root.descendant_for_byte_range(start, start + 1)
            if token is not None and token.type in STRING_TOKENS:
                is_description = token.parent is not None and token.parent.type.endswith("_contract")
                if not is_description and _is_read_as_name(item, analysis, family, *token.byte_range):
                    yield start
            elif item.parsed.errors and (token is None or token.type not in PROSE_TOKENS):
                yield start


def _is_in_reach(symbol: Symbol, item: Item) -> bool:
    if symbol.kind >= Kind.PARAMETER:
        return symbol.item is item
    is_member = symbol.parent is not None or bool(symbol.flags & Flag.METHOD)
    return is_member or not all(access_error(section, symbol) for section in item.sections)


def _may_mean(analysis: Analysis, name: Unresolved, symbol: Symbol) -> bool:
    def is_open(type_: Type) -> bool:
        return any(isinstance(flattened(db, each), Unknown) for each in layers(db, dereferenced(type_)))

    db = analysis.db
    if symbol.kind is Kind.PARAMETER:
        return name.kind is NameKind.ARGUMENT and not name.candidates
    if name.kind is NameKind.VALUE:
        # A macro may take a bare name, and put it after a dot or compare it with an enum.
        return symbol.kind in (Kind.FIELD, Kind.ENUM_VALUE) and not name.path and is_open(name.expected)
    if name.kind is NameKind.DESIGNATOR:
        return symbol.kind is Kind.FIELD and is_open(name.owner)
    return symbol.is_member and name.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER) and is_open(name.owner)


def _is_read_as_name(item: Item, analysis: Analysis, family: set[Symbol], start: int, end: int) -> bool:
    """Whether a string may be code, or be compared with a name that reflection gives."""
    if _RUNS_STRINGS.search(item.text):
        return True
    if next(iter(family)).name.encode() not in _NAME_PARTS.split(item.text[start + 1 : end - 1]):
        return False
    given = (each.parameter for call in analysis.calls for each in call.arguments if each.start == start)
    if _LOOKS_UP_STRINGS.search(item.text) or any(each and each.symbol.name.startswith("$") for each in given):
        return True
    reflected = {*family, *owner_types(program_of(analysis.db), family)}
    return bool(_READS_NAMES.search(item.text)) and any(
        each.symbol in reflected or not reflected.isdisjoint(types_within(each.type))
        for each in analysis.references.values()
    )


def _may_be_method(item: Item, name: Unresolved) -> bool:
    """Called, named through its type, or handed over unevaluated: this sets it apart from a slice's `.len`."""
    root = item.parsed.root
    token = root.descendant_for_byte_range(name.start, name.end)
    around = holders(root, token) if token is not None else []
    access = next((each for each in around if each.type in ("field_expr", "type_access_expr")), None)
    if access is None or access.end_byte != name.end:
        return name.kind in (NameKind.MEMBER, NameKind.TYPE_MEMBER)
    outer = around[around.index(access) + 1 :]
    if name.kind is NameKind.TYPE_MEMBER or access.type == "type_access_expr" or not outer:
        return True
    if outer[0].type == "call_expr" or outer[0].type == "define_declaration" or outer[0].children[0].type == "&":
        return True
    # The innermost parentheses, which it must end an argument of.
    listing = next((each for each in outer if any(part.type == "(" for part in each.children)), None)
    if listing is None or item.text[name.end :].lstrip()[:1] not in (b",", b")"):
        return False
    opening = next(each for each in listing.children if each.type == "(").start_byte
    callee = item.text[:opening].rstrip().rstrip(_NAME_LETTERS)
    return callee.endswith((b"@", b"$"))
