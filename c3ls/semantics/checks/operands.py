"""Operators and casts applied to values that cannot take them."""

from tree_sitter import Node

from c3ls.semantics.checks.typing import has_only_shapes
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.folding import COMPARISONS
from c3ls.semantics.frame import Frame, Value, operator_of
from c3ls.semantics.members import layers, operators
from c3ls.semantics.types import VOID_POINTER, Named, Optional, Type, is_known, unwrap
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix

RECORDS = (Shape.STRUCT, Shape.BITSTRUCT)
_NUMBERS = (Shape.INTEGER, Shape.FLOAT)
_NO_ARITHMETIC = (Shape.STRUCT, Shape.SLICE, Shape.ARRAY, Shape.VOID, Shape.ANY, Shape.FAULT, Shape.FUNCTION)
_NO_POINTEE = (*_NUMBERS, *RECORDS, Shape.BOOL, Shape.SLICE, Shape.ARRAY, Shape.ENUM, Shape.VOID)
# For each shape, those that no cast leads to.
_NO_CAST = {
    Shape.INTEGER: (Shape.STRUCT, Shape.SLICE, Shape.ARRAY, Shape.ANY),
    Shape.FLOAT: (*RECORDS, Shape.SLICE, Shape.ARRAY, Shape.POINTER, Shape.FUNCTION, Shape.ENUM, Shape.ANY),
    Shape.BOOL: (Shape.STRUCT, Shape.SLICE, Shape.ARRAY, Shape.POINTER, Shape.FUNCTION, Shape.ANY),
    Shape.POINTER: (*RECORDS, Shape.FLOAT, Shape.ENUM),
    Shape.FUNCTION: (*RECORDS, Shape.FLOAT, Shape.ENUM, Shape.ARRAY),
    Shape.STRUCT: (*_NUMBERS, Shape.BOOL, Shape.POINTER, Shape.SLICE, Shape.ENUM, Shape.FUNCTION, Shape.ANY),
    Shape.SLICE: (*_NUMBERS, Shape.STRUCT, Shape.ENUM),
    Shape.ARRAY: (*_NUMBERS, Shape.BOOL, Shape.STRUCT, Shape.ENUM),
    Shape.ENUM: (*RECORDS, Shape.SLICE, Shape.ARRAY, Shape.FUNCTION),
    Shape.VOID: (*_NUMBERS, *RECORDS, Shape.POINTER, Shape.BOOL),
}


def _may_overload(frame: Frame, type_: Type, symbol: str) -> bool:
    if not isinstance(type_, Named):
        return False
    if not is_known(type_) or not frame.world.program.is_complete:
        return True
    return any(operators(frame.world, type_, each) for each in (symbol, "r" + symbol))


def check_unary(frame: Frame, node: Node, symbol: str, value: Value) -> None:
    type_ = unwrap(value.type)
    if symbol == "*":
        if type_ == VOID_POINTER or has_only_shapes(frame, type_, _NO_POINTEE):
            frame.report_type("invalid-operand", f"'{type_}' cannot be dereferenced", node)
        return
    refused = {
        "-": (*_NO_ARITHMETIC, Shape.POINTER),
        "+": (*_NO_ARITHMETIC, Shape.POINTER),
        "~": (*_NO_ARITHMETIC, Shape.POINTER, Shape.FLOAT),
        "++": (*_NO_ARITHMETIC, Shape.BOOL),
    }.get(symbol, (Shape.STRUCT, Shape.ARRAY, Shape.VOID))
    if has_only_shapes(frame, type_, refused) and not _may_overload(frame, type_, "+" if symbol == "++" else symbol):
        written = operator_of(node)
        frame.report_type("invalid-operand", f"'{written}' cannot be applied to '{type_}'", node)


def check_binary(frame: Frame, node: Node, symbol: str, left: Value, right: Value) -> None:
    one, other = unwrap(left.type), unwrap(right.type)
    if symbol in ("/", "%") and right.constant == 0 and shape_of(frame.world, one) is Shape.INTEGER:
        if isinstance(right.constant, int):
            frame.report_type("invalid-operand", "division by zero", node)
    elif _is_refused(frame, symbol, one, other):
        spellings = ("==", "!=", "<") if symbol in COMPARISONS else (symbol, symbol + "=")
        if not any(_may_overload(frame, each, spelling) for each in (one, other) for spelling in spellings):
            frame.report_type("invalid-operand", f"'{symbol}' cannot be applied to '{one}' and '{other}'", node)


def _is_refused(frame: Frame, symbol: str, one: Type, other: Type) -> bool:
    if symbol == "+++":
        return False
    ones, others = ([shape_of(frame.world, layer) for layer in layers(frame.world, each)] for each in (one, other))
    return all(_shapes_clash(symbol, first, second) for first in ones for second in others)


def _shapes_clash(symbol: str, one: Shape, other: Shape) -> bool:
    pair = {one, other}
    if Shape.UNKNOWN in pair or Shape.VECTOR in pair:
        return False
    if symbol in COMPARISONS:
        if pair & {Shape.STRUCT, Shape.VOID}:
            return True
        if symbol not in ("==", "!=") and pair & {Shape.SLICE, Shape.ARRAY, Shape.BITSTRUCT}:
            return True
        return bool(pair & {*_NUMBERS}) and bool(pair & {Shape.SLICE, Shape.POINTER, Shape.ARRAY, Shape.FAULT})
    if pair & {*_NO_ARITHMETIC}:
        return True
    if symbol in ("&", "|", "^", "<<", ">>"):
        return bool(pair & {Shape.FLOAT, Shape.POINTER})
    if Shape.POINTER in pair:
        return symbol not in "+-" or Shape.FLOAT in pair or (symbol == "+" and one is other)
    return False


def check_cast(frame: Frame, node: Node, value: Value, target: Type) -> None:
    source, want = unwrap(value.type), shape_of(frame.world, target)
    if all(want in _NO_CAST.get(shape_of(frame.world, layer), ()) for layer in layers(frame.world, source)):
        frame.report_type("invalid-cast", f"'{source}' cannot be cast to '{target}'", node)


def check_raised(frame: Frame, node: Node | None, value: Value) -> None:
    if node is not None and shape_of(frame.world, value.type) not in (Shape.FAULT, Shape.UNKNOWN):
        frame.report_type("invalid-operand", f"only a fault can be raised, not '{value.type}'", node)


def check_fallback(frame: Frame, node: Node, left: Value, right: Value) -> None:
    written = node.child_by_field_name("right")
    is_bare_fault = not isinstance(right.type, Optional) and shape_of(frame.world, right.type) is Shape.FAULT
    if written is not None and is_bare_fault and shape_of(frame.world, left.type) not in (Shape.FAULT, Shape.UNKNOWN):
        marker = frame.version.raise_mark
        fix = Fix(f"Add '{marker}'", (Edit(written.end_byte, written.end_byte, marker),))
        frame.report_type("type-mismatch", f"a fault needs '{marker}' after it to be raised", written, fixes=(fix,))
