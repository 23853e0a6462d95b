"""Orders the completion items, and cuts the list."""

from itertools import islice

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import CompletionItem, ItemKind
from c3ls.ide.completion.module_names import resolve_path
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import (
    RAISED,
    TYPE_EXPRESSION,
    VOID,
    VOID_POINTER,
    Builtin,
    Named,
    Optional,
    Pointer,
    Shape,
    Type,
    Unknown,
    is_integer,
    unwrap,
)
from c3ls.semantics.queries.declarations import shape_of, value_of
from c3ls.semantics.queries.members import layers
from c3ls.semantics.queries.signatures import signature_of

# An editor shows a dozen, and asks again at the next letter. A type's members are worth browsing in full.
_INCOMPLETE_LIST, _MODULE_LIST, _COMPLETE_LIST = 50, 100, 300
# Reading a module-level name's type takes a parse, so only this many past the list's end are tried.
_TYPED_PAST_LIMIT = 40
_PLAIN_VALUES = (Kind.GLOBAL, Kind.CONSTANT, Kind.ALIAS, Kind.FAULT)
_TYPE_FORMS = (ItemKind.BUILTIN_TYPE, ItemKind.GENERIC_PARAMETER)
_NULLABLE = (Shape.POINTER, Shape.FUNCTION, Shape.ANY)
_DEPRECATED = -20.0
_SAME_TYPE, _NEAR_TYPE, _SAME_SHAPE, _NO_VALUE = 22.0, 12.0, 6.0, -12.0
_TYPE_EXPECTED = 32.0
# A value with members may still lead to the right type.
_WRONG_TYPE, _WRONG_SCALAR = -5.0, -10.0
_SCALARS = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.ENUM)
_LOOSE_SHAPES = (Shape.INTEGER, Shape.FLOAT, Shape.SLICE, Shape.FUNCTION)


def best_items(context: CompletionContext) -> tuple[list[CompletionItem], bool]:
    """The best first, and whether any were left out."""
    at_cursor, items = context.at_cursor, context.items
    limit = _COMPLETE_LIST if not context.is_incomplete else _MODULE_LIST if context.cursor.path else _INCOMPLETE_LIST
    is_statement, prefers_type, expected = at_cursor.is_statement, at_cursor.prefers_type, at_cursor.expected
    wants_integer = at_cursor.is_backing_type
    for item in items:
        kind = item.symbol.kind if item.symbol else None
        if item.symbol is not None and item.symbol.flags & Flag.DEPRECATED:
            item.score += _DEPRECATED
        if (prefers_type and _is_type(item)) or (wants_integer and _is_integer_type(item)):
            item.score += _TYPE_EXPECTED
        elif is_statement and kind in (Kind.CONSTANT, Kind.FAULT):
            item.score += _NO_VALUE
    items.sort(key=_order)
    has_expectation = not isinstance(unwrap(expected), Unknown) and expected != VOID
    kept = list(islice((each for each in items[: 4 * limit] if resolve_path(context, each)), limit))
    if has_expectation:
        # The right type lifts a variable or a constant from far down the list.
        rest = items[items.index(kept[-1]) + 1 :] if kept else []
        values = islice((each for each in rest if each.symbol and each.symbol.kind in _PLAIN_VALUES), _TYPED_PAST_LIMIT)
        kept += [each for each in values if _type_score(context.db, each, expected) > 0 and resolve_path(context, each)]
        for item in kept:
            item.score += 0.0 if item.after else _type_score(context.db, item, expected)
    kept.sort(key=_order)
    return kept[:limit], len(items) > limit


def _is_type(item: CompletionItem) -> bool:
    is_declared = item.symbol is not None and item.symbol.kind in TYPE_KINDS
    return is_declared or item.kind in _TYPE_FORMS or item.type is TYPE_EXPRESSION


def _is_integer_type(item: CompletionItem) -> bool:
    return item.kind is ItemKind.BUILTIN_TYPE and is_integer(Builtin(item.name))


def _order(item: CompletionItem) -> tuple[float, int, int, str, str]:
    """Among equals, members and parameters keep their written order, and other names go by length."""
    symbol = item.symbol
    position = symbol.start if symbol and symbol.parent and symbol.kind >= Kind.FIELD else 0
    return -item.score, position, len(item.name), item.name, symbol.module if symbol else item.note


def _type_score(db: Database, item: CompletionItem, expected: Type) -> float:
    symbol, type_, wanted = item.symbol, item.type, unwrap(expected)
    if symbol is not None and symbol.kind in TYPE_KINDS:
        # The name of a type leads on to its values and literals.
        return _NEAR_TYPE if isinstance(wanted, Named) and wanted.symbol == symbol else 0.0
    if symbol is not None and symbol.kind is Kind.FAULT and isinstance(expected, Optional):
        type_ = RAISED
    elif symbol is not None and symbol.kind in CALLABLE_KINDS:
        type_ = signature_of(db, symbol, item.bindings).result or type_
    elif symbol is not None and symbol.kind <= Kind.FIELD and isinstance(type_, Unknown):
        type_ = value_of(db, symbol, item.bindings).type
    if type_ == RAISED:
        return _NEAR_TYPE
    have = unwrap(type_)
    if isinstance(have, Unknown) or wanted == VOID:
        return 0.0
    if have == wanted:
        return _SAME_TYPE
    if have == VOID:
        return _NO_VALUE
    is_null = item.kind is ItemKind.KEYWORD and have == VOID_POINTER
    shape = shape_of(db, wanted)
    if wanted in layers(db, have) or wanted == Pointer(have) or (is_null and shape in _NULLABLE):
        return _NEAR_TYPE
    is_loose = shape in _LOOSE_SHAPES or VOID_POINTER in (have, wanted)
    if is_loose and shape_of(db, have) is shape:
        return _SAME_SHAPE
    # A condition may begin with a value of any type.
    if shape in (Shape.BOOL, Shape.ANY, Shape.UNKNOWN):
        return 0.0
    return _WRONG_SCALAR if shape_of(db, have) in _SCALARS and shape not in _SCALARS else _WRONG_TYPE
