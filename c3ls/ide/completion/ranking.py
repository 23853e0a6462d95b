"""Orders the offers, and cuts the list."""

from itertools import islice

from c3ls.ide.completion.module_names import settle
from c3ls.ide.completion.offers import Form, Offer, Question
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.members import layers
from c3ls.semantics.program import World
from c3ls.semantics.types import (
    RAISED,
    TYPE_EXPRESSION,
    VOID,
    VOID_POINTER,
    Builtin,
    Named,
    Optional,
    Pointer,
    Type,
    Unknown,
    is_integer,
    unwrap,
)

# An editor shows a dozen, and asks again at the next letter. A type's members are worth browsing in full.
_OPEN_LIST, _MODULE_LIST, _CLOSED_LIST = 50, 100, 300
# Reading a module-level name's type takes a parse, so only this many past the list's end are tried.
_TYPED_LATECOMERS = 40
_PLAIN_VALUES = (Kind.GLOBAL, Kind.CONSTANT, Kind.ALIAS, Kind.FAULT)
_TYPE_FORMS = (Form.BUILTIN_TYPE, Form.GENERIC_PARAMETER)
_NULLABLE = (Shape.POINTER, Shape.FUNCTION, Shape.ANY)
_DEPRECATED = -20.0
_SAME_TYPE, _NEAR_TYPE, _SAME_SHAPE, _NO_VALUE = 22.0, 12.0, 6.0, -12.0
_TYPE_DUE = 32.0
# A value with members may still lead to the right type.
_WRONG_TYPE, _WRONG_SCALAR = -5.0, -10.0
_SCALARS = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.ENUM)
_LOOSE_SHAPES = (Shape.INTEGER, Shape.FLOAT, Shape.SLICE, Shape.FUNCTION)


def best_offers(question: Question) -> tuple[list[Offer], bool]:
    """The best first, and whether any were left out."""
    place, offers = question.place, question.offers
    limit = _CLOSED_LIST if not question.is_open_ended else _MODULE_LIST if question.cursor.path else _OPEN_LIST
    is_statement, prefers_type, expected = place.is_statement, place.prefers_type, place.expected
    wants_integer = place.is_backing_type
    for offer in offers:
        kind = offer.symbol.kind if offer.symbol else None
        if offer.symbol is not None and offer.symbol.flags & Flag.DEPRECATED:
            offer.score += _DEPRECATED
        if (prefers_type and _is_type(offer)) or (wants_integer and _is_integer_type(offer)):
            offer.score += _TYPE_DUE
        elif is_statement and kind in (Kind.CONSTANT, Kind.FAULT):
            offer.score += _NO_VALUE
    offers.sort(key=_order)
    has_expectation = not isinstance(unwrap(expected), Unknown) and expected != VOID
    kept = list(islice((each for each in offers[: 4 * limit] if settle(question, each)), limit))
    if has_expectation:
        # The right type lifts a variable or a constant from far down the list.
        rest = offers[offers.index(kept[-1]) + 1 :] if kept else []
        values = islice((each for each in rest if each.symbol and each.symbol.kind in _PLAIN_VALUES), _TYPED_LATECOMERS)
        kept += [each for each in values if _fit(question.world, each, expected) > 0 and settle(question, each)]
        for offer in kept:
            offer.score += 0.0 if offer.after else _fit(question.world, offer, expected)
    kept.sort(key=_order)
    return kept[:limit], len(offers) > limit


def _is_type(offer: Offer) -> bool:
    is_declared = offer.symbol is not None and offer.symbol.kind in TYPE_KINDS
    return is_declared or offer.form in _TYPE_FORMS or offer.type is TYPE_EXPRESSION


def _is_integer_type(offer: Offer) -> bool:
    return offer.form is Form.BUILTIN_TYPE and is_integer(Builtin(offer.name))


def _order(offer: Offer) -> tuple[float, int, int, str, str]:
    """Among equals, members and parameters keep their written order, and other names go by length."""
    symbol = offer.symbol
    position = symbol.start if symbol and symbol.parent and symbol.kind >= Kind.FIELD else 0
    return -offer.score, position, len(offer.name), offer.name, symbol.module if symbol else offer.note


def _fit(world: World, offer: Offer, expected: Type) -> float:
    symbol, type_, wanted = offer.symbol, offer.type, unwrap(expected)
    if symbol is not None and symbol.kind in TYPE_KINDS:
        # The name of a type leads on to its values and literals.
        return _NEAR_TYPE if isinstance(wanted, Named) and wanted.symbol == symbol else 0.0
    if symbol is not None and symbol.kind is Kind.FAULT and isinstance(expected, Optional):
        type_ = RAISED
    elif symbol is not None and symbol.kind in CALLABLE_KINDS:
        type_ = declared.signature_of(world, symbol, offer.bindings).result or type_
    elif symbol is not None and symbol.kind <= Kind.FIELD and isinstance(type_, Unknown):
        type_ = declared.value_of(world, symbol, offer.bindings).type
    if type_ == RAISED:
        return _NEAR_TYPE
    have = unwrap(type_)
    if isinstance(have, Unknown) or wanted == VOID:
        return 0.0
    if have == wanted:
        return _SAME_TYPE
    if have == VOID:
        return _NO_VALUE
    is_null = offer.form is Form.KEYWORD and have == VOID_POINTER
    shape = shape_of(world, wanted)
    if wanted in layers(world, have) or wanted == Pointer(have) or (is_null and shape in _NULLABLE):
        return _NEAR_TYPE
    is_loose = shape in _LOOSE_SHAPES or VOID_POINTER in (have, wanted)
    if is_loose and shape_of(world, have) is shape:
        return _SAME_SHAPE
    # A condition may begin with a value of any type.
    if shape in (Shape.BOOL, Shape.ANY, Shape.UNKNOWN):
        return 0.0
    return _WRONG_SCALAR if shape_of(world, have) in _SCALARS and shape not in _SCALARS else _WRONG_TYPE
