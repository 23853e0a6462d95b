"""Values of the wrong type."""

from tree_sitter import Node

from c3ls.index.summary import CALLABLE_KINDS, Flag, Kind
from c3ls.semantics.conversions import Shape, converts, shape_of
from c3ls.semantics.frame import Frame, Trust, Value, operator_of
from c3ls.semantics.members import flattened, layers
from c3ls.semantics.types import (
    RAISED,
    TYPE_EXPRESSION,
    VOID,
    Array,
    Constant,
    Named,
    Optional,
    Pointer,
    Slice,
    Type,
    Unknown,
    Vector,
    is_integer,
    is_known,
    unwrap,
)
from c3ls.text.problem import Related

_NO_TRUTH = (Shape.STRUCT, Shape.ARRAY, Shape.VOID, Shape.TYPE)
_NO_INDEX = (Shape.FLOAT, Shape.POINTER, Shape.SLICE, Shape.STRUCT, Shape.BOOL, Shape.ARRAY, Shape.VOID)
_LITERALS = ("integer_literal", "real_literal", "string_literal", "char_literal", "bool_literal", "null_literal")
_TEMPORARIES = (*_LITERALS, "binary_expr", "ternary_expr")


def has_only_shapes(frame: Frame, type_: Type, shapes: tuple[Shape, ...]) -> bool:
    """Whether the type, and each that it converts to through `inline`, has one of these shapes."""
    return all(shape_of(frame.world, layer) in shapes for layer in layers(frame.world, unwrap(type_)))


def check_flow(frame: Frame, node: Node | None, value: Value, target: Type, *, passes_optional: bool = False) -> None:
    """A value is stored, passed or returned as `target`."""
    if frame.analysis is None or node is None or isinstance(target, Unknown):
        return
    if value.symbol is not None and value.symbol.kind in CALLABLE_KINDS and isinstance(value.type, Unknown):
        frame.report_type("type-mismatch", f"'{value.symbol.name}' must be called, or taken with '&'", node)
    elif (
        value.type != target
        and converts(frame.world, value, target) is False
        and not _are_twins(frame, value.type, target)
    ):
        found = "a type" if value.type is TYPE_EXPRESSION else f"'{unwrap(value.type)}'"
        if isinstance(value.constant, int) and is_integer(unwrap(target)) and is_integer(value.type):
            found = f"{value.constant}, which does not fit"
        frame.report_type("type-mismatch", f"expected '{unwrap(target)}', found {found}", node)
    elif not passes_optional and not isinstance(target, Optional):
        check_unwrapped(frame, node, value)


def _are_twins(frame: Frame, one: Type, other: Type) -> bool:
    """Loose files may be separate programs, each with its own copy of a type."""
    return frame.world.program.is_loose and str(unwrap(one)) == str(unwrap(other))


def check_unwrapped(frame: Frame, node: Node, value: Value) -> None:
    if isinstance(value.type, Optional):
        what = "a fault" if value.type == RAISED else "an optional"
        frame.report_type(
            "unhandled-optional", f"this is {what}; handle it with '!', '!!', '??', 'try' or 'catch'", node
        )


def check_discarded(frame: Frame, node: Node, value: Value) -> None:
    """A call stands as a statement. Its value names the callee when that is certain."""
    callee = value.receiver.symbol if value.receiver is not None else None
    if callee is None or callee.flags & (Flag.MAY_DISCARD | Flag.CUSTOM):
        return
    if isinstance(value.type, Optional):
        message = f"'{callee.name}' may fail; handle that with '!', '!!', 'if (catch ...)' or a cast to void"
        frame.report_type("unhandled-optional", message, node)
    elif callee.flags & Flag.NO_DISCARD:
        frame.report_type("discarded-result", f"the result of '{callee.name}' must be used", node)


def check_condition(frame: Frame, node: Node, value: Value) -> None:
    if has_only_shapes(frame, value.type, _NO_TRUTH):
        frame.report_type("type-mismatch", f"'{unwrap(value.type)}' cannot be used as a condition", node)
    else:
        check_unwrapped(frame, node, value)


def check_assignable(frame: Frame, node: Node, place: Value) -> None:
    root = place
    while root.receiver is not None and (root.symbol is None or root.symbol.kind is Kind.FIELD):
        if not isinstance(flattened(frame.world, root.receiver.type), Array | Vector) and not has_only_shapes(
            frame, root.receiver.type, (Shape.STRUCT, Shape.BITSTRUCT)
        ):
            break
        root = root.receiver
    symbol = root.symbol
    if symbol is not None and (symbol.kind in _FIXED_KINDS or symbol.flags & Flag.CONSTANT):
        related = (Related(symbol, f"'{symbol.name}' is declared here"),)
        frame.report("assign-to-constant", f"'{symbol.name}' is constant, and cannot be changed", node, related=related)
    elif node.type in _TEMPORARIES or (node.type == "call_expr" and place.is_result):
        frame.report("not-assignable", "this is a value, not a place that can be assigned", node)


_FIXED_KINDS = (Kind.CONSTANT, Kind.ENUM_VALUE, Kind.FAULT, Kind.FUNCTION, Kind.MACRO)


def check_addressable(frame: Frame, node: Node, value: Value) -> None:
    if node.type in _LITERALS or (node.type == "call_expr" and value.is_result):
        frame.report("not-assignable", "a temporary value has no address; '&&' makes one", node)
    elif value.symbol is not None and value.symbol.kind is Kind.MACRO:
        frame.report("not-assignable", "a macro has no address", node)


def check_sequence(
    frame: Frame, suffix: Node, inner: Type, written: Node | None, length: Value, *, is_vector: bool
) -> None:
    if inner == VOID and written is not None:
        frame.report_type("invalid-type", "there are no arrays of 'void'", suffix)
    elif is_vector and has_only_shapes(frame, inner, (Shape.STRUCT, Shape.SLICE, Shape.ARRAY, Shape.VECTOR)):
        frame.report_type("invalid-type", f"a vector cannot hold '{inner}'", suffix)
    elif written is not None:
        size = length.constant
        if length.is_variable:
            frame.report_type("not-constant", "a length must be known at compile time", written)
        elif isinstance(size, float | str) or (isinstance(size, int) and size <= 0):
            frame.report_type("invalid-type", "a length must be a positive integer", written)


def check_slicing(frame: Frame, node: Node, type_: Type, index: Node, bounds: list[Value]) -> None:
    flat = flattened(frame.world, type_)
    if has_only_shapes(frame, type_, (Shape.INTEGER, Shape.FLOAT, Shape.BOOL, Shape.STRUCT)):
        frame.report_type("not-indexable", f"'{type_}' cannot be sliced", node)
    elif isinstance(flat, Pointer) and index.child_by_field_name("end") is None:
        frame.report_type("not-indexable", "a slice of a pointer needs an end", index)
    elif isinstance(flat, Array) and flat.length is not None:
        is_length = operator_of(index) == ":"
        start, end = (bound.constant for bound in bounds)
        if any(isinstance(each, int) and each > flat.length for each in (start, end)) or (
            not is_length and end == flat.length
        ):
            frame.report_type("index-out-of-range", f"this range leaves '{type_}'", index)


def check_indexing(frame: Frame, node: Node, type_: Type, element: Type | None, index: Node, position: Value) -> None:
    flat = flattened(frame.world, type_)
    if element is None:
        if is_known(type_) and frame.world.program.is_complete:
            frame.report_type("not-indexable", f"'{type_}' cannot be indexed", node)
    elif isinstance(flat, Array | Vector | Slice | Pointer) and has_only_shapes(frame, position.type, _NO_INDEX):
        frame.report_type("type-mismatch", f"an index must be an integer, not '{unwrap(position.type)}'", index)
    elif (
        isinstance(flat, Array | Vector)
        and flat.length is not None
        and isinstance(position.constant, int)
        and not 0 <= position.constant < flat.length
    ):
        frame.report_type("index-out-of-range", f"index {position.constant} is outside '{type_}'", index)


def check_storable(frame: Frame, written: Node | None, type_: Type) -> None:
    if written is not None and type_ == VOID:
        frame.report_type("invalid-type", "nothing can have the type 'void'", written)
    elif written is not None and isinstance(type_, Named) and type_.bindings and not frame.bindings:
        names = ", ".join(name for name, _ in type_.bindings)
        if (
            frame.text(written) == type_.symbol.name
            and not is_known(type_)
            and len(frame.world.program.declarations.get(type_.symbol.name, ())) == 1
        ):
            frame.report(
                "generic-arguments", f"'{type_.symbol.name}' is generic, and needs arguments for {names}", written
            )


def report_failed_assertion(frame: Frame, node: Node, reason: Constant) -> None:
    """Templates refuse some of their uses on purpose, so only live code is judged."""
    said = f": {reason.encode('latin-1').decode(errors='replace')}" if isinstance(reason, str) else ""
    frame.report("failed-assertion", f"compile-time assertion failed{said}", node, least=Trust.LIVE)
