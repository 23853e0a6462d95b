"""Widens what a move would put out of its users' reach."""

from collections.abc import Iterator

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.cargo import is_hidden, used_by, uses_in
from c3ls.ide.move.draft import Draft, Scope
from c3ls.ide.move.notices import listed
from c3ls.ide.move.placement import own_files
from c3ls.ide.navigation.search import items_spelling
from c3ls.index.source import Section, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import attributes_of

_ATTRIBUTES = {Flag.PUBLIC: "@public", Flag.PRIVATE: "@private", Flag.LOCAL: "@local"}


def needed_visibilities(program: Program, draft: Draft, goal: str) -> Job[dict[Symbol, int]]:
    """Of the declarations that must become wider. Code of another module got in by its import, and will again."""
    crossings: list[tuple[Symbol, SourceFile, int]] = []
    for piece in [each for each in draft.pieces() if program.files.get(each.file.path) is each.file]:
        crossings += [(each, piece.file, piece.start) for each in used_by(program, piece) if is_hidden(program, each)]
        for symbol in [each for each in piece.symbols if is_hidden(program, each)]:
            for item in (yield from items_spelling(own_files(program), symbol.name)):
                crossings += [(symbol, item.file, offset) for offset in uses_in(program, item, symbol)]
                yield

    def after(file: SourceFile, offset: int) -> tuple[Scope, str]:
        scope = draft.scope_of(file, offset)
        return scope, scope.module if isinstance(scope, Section) else goal

    needed: dict[Symbol, int] = {}
    for symbol, file, offset in crossings:
        (home, home_module), (user, user_module) = after(symbol.file, symbol.span[0]), after(file, offset)
        is_insider = file.section_at(offset).module == symbol.module or symbol.flags & Flag.METHOD
        if home_module != user_module and is_insider and not symbol.file.is_library:
            needed[symbol] = Flag.PUBLIC
        elif home is not user and symbol.visibility & Flag.LOCAL and file.section_at(offset) is symbol.section:
            needed.setdefault(symbol, Flag.PRIVATE)
    return needed


def widen(program: Program, draft: Draft, needed: dict[Symbol, int], goal: str) -> None:
    for symbol, visibility in needed.items():
        module = goal if draft.arrival_of(symbol.file, symbol.span[0]) else symbol.module
        rivals = (each for each in program.declarations.get(symbol.name, ()) if each.module == module)
        if symbol.visibility & Flag.LOCAL and any(each.section is not symbol.section for each in rivals):
            raise UnsafeEditError(f"'{symbol.name}' could not stay @local, and '{module}' has another of that name.")
        for start, end, text in _edits(program, symbol, visibility):
            draft.edit(symbol.file, symbol.item.start + start, symbol.item.start + end, text)
    for visibility, word in ((Flag.PUBLIC, "public"), (Flag.PRIVATE, "@private instead of @local")):
        if names := [each.name for each, wanted in needed.items() if wanted == visibility]:
            draft.notices.append(f"{listed(names)} will be {word}.")


def _edits(program: Program, symbol: Symbol, visibility: int) -> Iterator[tuple[int, int, str]]:
    node, text = symbol.node(), symbol.item.text
    if node is None:
        return
    is_default = visibility == (symbol.section.flags & Flag.VISIBILITY or Flag.PUBLIC)
    wanted, attributes = "" if is_default else _ATTRIBUTES[visibility], attributes_of(node)
    for attribute in attributes:
        if symbol.item.parsed.text_of(attribute) in _ATTRIBUTES.values():
            yield (
                attribute.start_byte if wanted else len(text[: attribute.start_byte].rstrip()),
                attribute.end_byte,
                wanted,
            )
            return
    if attributes:
        yield attributes[0].start_byte, attributes[0].start_byte, f"{wanted} "
        return
    # Before 0.7, an alias has its attributes at the end.
    is_trailing = symbol.kind in (Kind.ALIAS, Kind.TYPE_ALIAS) and not program.version.has(Difference.ALIAS_KEYWORD)
    body, stops = node.child_by_field_name("body"), (";",) if is_trailing else ("=", ";")
    children = [each for each in node.children if not each.is_extra]
    index = next((at for at, each in enumerate(children) if each == body or each.type in stops), len(children))
    yield children[index - 1].end_byte, children[index - 1].end_byte, f" {wanted}"
