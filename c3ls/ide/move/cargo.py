"""What goes along with the declarations that the user moves."""

from collections.abc import Iterable

from c3ls.ide.common.extents import Span, declared_by, entry_extent, entry_spans, extent, top_level_declaration
from c3ls.ide.common.relatives import receiver_of, variants_of
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.ide.move.draft import Piece
from c3ls.ide.move.placement import own_files
from c3ls.ide.navigation.search import items_spelling, word_starts
from c3ls.index.source import Item, Symbol
from c3ls.index.summary import TYPE_KINDS, Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.types import Named
from c3ls.semantics.program import Program
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import doc_comment_of, parts


def is_hidden(program: Program, symbol: Symbol) -> bool:
    """Whether it is `@private` or `@local`, and the compiler cares."""
    if symbol.parent is not None or not Kind.INCLUDE < symbol.kind <= Kind.FAULT or symbol.visibility & Flag.PUBLIC:
        return False
    return not symbol.flags & Flag.METHOD or not program.version.has(Difference.METHODS_IGNORE_VISIBILITY)


def used_by(program: Program, piece: Piece) -> list[Symbol]:
    item = piece.symbols[0].item
    references = analyze(program, item).references.values()
    inside = [each for each in references if piece.start <= item.start + each.start < piece.end]
    return list(dict.fromkeys(symbol for each in inside for symbol in (each.symbol, *each.variants)))


def uses_in(program: Program, item: Item, symbol: Symbol) -> list[int]:
    """In file offsets."""
    references = analyze(program, item).references
    found = (references[each] for each in word_starts(item.text, symbol.name.encode()) if each in references)
    uses = (each for each in found if each.role is not Role.DECLARATION and symbol in (each.symbol, *each.variants))
    return [item.start + each.start for each in uses]


def load(program: Program, asked: Iterable[Symbol]) -> Job[list[Piece]]:
    """Their variants, a type's methods, and the hidden helpers that nothing else uses. In the order of the text."""
    pieces: dict[Symbol, Piece] = {}
    waiting, helpers = list(asked), dict[Symbol, None]()
    while waiting:
        for symbol in waiting:
            if symbol not in pieces:
                piece = _piece(symbol)
                pieces |= dict.fromkeys(piece.symbols, piece)
                waiting += [other for each in piece.symbols for other in _inseparable(program, each)]
                used = (each for each in used_by(program, piece) if each.module == symbol.module)
                helpers |= dict.fromkeys(each for each in used if _may_follow(program, each))
                yield
        waiting = []
        for helper in [each for each in helpers if each not in pieces]:
            if not (yield from _is_used_elsewhere(program, helper, pieces)):
                waiting.append(helper)
    return _joined(sorted(set(pieces.values()), key=lambda each: (each.file.path, each.start)))


def _may_follow(program: Program, symbol: Symbol) -> bool:
    is_free = is_hidden(program, symbol) and not symbol.flags & Flag.METHOD and not symbol.file.is_library
    return is_free and not symbol.item.parsed.errors and len(_piece(symbol).symbols) == 1


def _inseparable(program: Program, symbol: Symbol) -> list[Symbol]:
    found = [each for each in variants_of(program, symbol) if each.module == symbol.module]
    if symbol.kind in TYPE_KINDS:
        for method in [each for named in program.methods.get(symbol.name, {}).values() for each in named]:
            receiver = receiver_of(program, method) if method.module == symbol.module else None
            is_another = (
                isinstance(receiver, Named) and receiver.symbol.name == symbol.name and receiver.symbol != symbol
            )
            if receiver is not None and not is_another:
                found.append(method)
    return found


def _is_used_elsewhere(program: Program, helper: Symbol, pieces: dict[Symbol, Piece]) -> Job[bool]:
    moving = {each.item for each in (*pieces, *_inseparable(program, helper)) if len(each.item.declarations) == 1}
    for item in sorted((yield from items_spelling(own_files(program), helper.name)), key=lambda each: len(each.text)):
        if item not in moving and (item.parsed.errors or uses_in(program, item, helper)):
            return True
        yield
    return False


def _piece(symbol: Symbol) -> Piece:
    item, where = symbol.item, place(symbol.file, symbol.span[0])
    if symbol.file.is_library:
        raise UnsafeEditError(f"'{symbol.name}' is declared in a library ({where}), which a move does not change.")
    node = top_level_declaration(symbol)
    if item.parsed.is_repaired(node):
        raise UnsafeEditError(f"'{symbol.name}' ({where}) has a syntax error. Fix that first.")
    together = declared_by(item, node)
    if symbol.kind is Kind.FAULT and len(together) > 1 and (entry := symbol.node()) is not None:
        start, end = item.start + (doc_comment_of(entry) or entry).start_byte, item.start + entry.end_byte
        first, last = entry_extent(item, entry)
        above, behind = symbol.file.text[first:start].decode(), symbol.file.text[end:last].decode()
        opening = "".join(each.strip() + "\n" for each in above.strip().splitlines()) + "faultdef "
        return Piece(symbol.file, start, end, (symbol,), opening, ";" + behind.removeprefix(","))
    return Piece(symbol.file, *extent(item, node), tuple(together))


def _joined(pieces: list[Piece]) -> list[Piece]:
    """A `faultdef` that loses all its faults moves whole."""
    moving, joined = {symbol for each in pieces for symbol in each.symbols}, []
    for piece in pieces:
        item, node = piece.symbols[0].item, top_level_declaration(piece.symbols[0])
        together = tuple(declared_by(item, node))
        joined.append(Piece(piece.file, *extent(item, node), together) if moving.issuperset(together) else piece)
    return list(dict.fromkeys(joined))


def vacated(piece: Piece, pieces: list[Piece]) -> list[Span]:
    """What goes from the old file."""
    if not piece.opening:
        return [(piece.start, piece.end)]
    item = piece.symbols[0].item
    entries = [each for each in parts(top_level_declaration(piece.symbols[0])) if each.type == "fault_constant"]
    leaving = [node for each in pieces if each.symbols[0].item is item and (node := each.symbols[0].node())]
    return entry_spans(item, entries, leaving)
