"""Orders the offers, and cuts the list."""

from c3ls.ide.completion.module_names import settle
from c3ls.ide.completion.offers import Form, Offer, Question
from c3ls.index.summary import CALLABLE_KINDS, TYPE_KINDS, Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.members import layers
from c3ls.semantics.program import World
from c3ls.semantics.types import RAISED, VOID, VOID_POINTER, Named, Optional, Pointer, Type, Unknown, unwrap

# An editor shows a dozen, and asks again at the next letter. A type's members are worth browsing in full.
_OPEN_LIST, _CLOSED_LIST = 50, 300
# Reading a module-level name's type takes a parse, so those past this many rank without it.
_TYPED = 70
_DEPRECATED = -20.0
_SAME_TYPE, _NEAR_TYPE, _SAME_SHAPE, _NO_VALUE = 22.0, 12.0, 6.0, -12.0
_LOOSE_SHAPES = (Shape.INTEGER, Shape.FLOAT, Shape.SLICE, Shape.FUNCTION)


def best_offers(question: Question) -> tuple[list[Offer], bool]:
    """The best first, and whether any were left out."""
    limit = _OPEN_LIST if question.is_open_ended else _CLOSED_LIST
    for offer in question.offers:
        if offer.symbol is not None and offer.symbol.flags & Flag.DEPRECATED:
            offer.score += _DEPRECATED
    question.offers.sort(key=_order)
    expected = question.place.wanted
    has_expectation = not isinstance(unwrap(expected), Unknown)
    kept: list[Offer] = []
    for offer in question.offers[: 4 * limit]:
        if len(kept) >= max(limit, _TYPED * has_expectation):
            break
        if settle(question, offer):
            kept.append(offer)
            if has_expectation and not offer.after:
                offer.score += _fit(question.world, offer, expected)
    kept.sort(key=_order)
    return kept[:limit], len(question.offers) > limit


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
        return _SAME_SHAPE
    have = unwrap(type_)
    if isinstance(have, Unknown):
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
    return _SAME_SHAPE if is_loose and shape_of(world, have) is shape else 0.0


_NULLABLE = (Shape.POINTER, Shape.FUNCTION, Shape.ANY)
