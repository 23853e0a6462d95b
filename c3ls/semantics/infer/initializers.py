"""Braced lists, whose meaning comes from the type that their place expects; and splats."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.convert.table import constant_length
from c3ls.semantics.infer import unresolved
from c3ls.semantics.infer.access import checked_swizzle
from c3ls.semantics.infer.coercion import as_type, check, require_constant
from c3ls.semantics.infer.context import Given, InferenceContext
from c3ls.semantics.infer.generics import require_arguments
from c3ls.semantics.infer.limits import check_slice_literal_size
from c3ls.semantics.infer.names import require_varargs
from c3ls.semantics.infer.output import LazyUse
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import (
    NO_EXPECTATION,
    UNKNOWN,
    UNTYPED_LIST,
    Array,
    Derived,
    EnumConstant,
    Named,
    Shape,
    Sized,
    Slice,
    Type,
    Vector,
    infers_length,
    is_integer,
    unwrap,
)
from c3ls.semantics.model.values import (
    BIT_FIELD,
    CONSTANT,
    DOUBT,
    GUESS,
    INHERITED,
    NOTHING,
    RUNTIME,
    Elements,
    Value,
)
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.declarations import active_fields, certain_members, flattened, value_of, with_length
from c3ls.semantics.queries.layouts import bits_of
from c3ls.semantics.queries.members import layers, own_member
from c3ls.semantics.queries.properties import SWIZZLE
from c3ls.text.codes import Code

_RECORDS: Final = (Shape.STRUCT, Shape.UNION, Shape.BITSTRUCT)
# A longer list is not kept as a constant, and a longer splat is not spelt out.
_LONGEST_LIST: Final = 256


def initializer(cx: InferenceContext, node: ast.Initializer, expected: Type) -> Value:
    doubt = 0
    if node.type is not None:
        written = cx.expr(node.type, expected)
        if expected is NO_EXPECTATION and not written.flags & GUESS:
            require_arguments(cx, node.type, written.as_type)
        expected, doubt = written.as_type, written.flags & GUESS
        if expected.shape is Shape.VOID and not doubt:
            return cx.out.fail(Code.INVALID_TYPE, "a literal's type cannot be 'void'", node.type)
        if expected.shape is Shape.OPTIONAL and not doubt:
            cx.out.report(Code.INVALID_TYPE, "a literal's type cannot be an optional", node.type)
    if doubt and expected.is_known:
        with cx.out.at(Checking.INACTIVE, node):
            return _typed(cx, node, unwrap(expected)).doubted()
    return _typed(cx, node, expected if expected is NO_EXPECTATION else unwrap(expected))


def _typed(cx: InferenceContext, node: ast.Initializer, type_: Type) -> Value:
    flat = flattened(cx.db, type_)
    if not node.elements and not node.is_abridged and type_ is not NO_EXPECTATION and flat.shape is not Shape.LIST:
        if isinstance(flat, Sized) and flat.is_inferred:
            return cx.out.fail(Code.INITIALIZER_COUNT, "an empty list gives no length to infer", node)
        return Value(type_, CONSTANT, Elements(()) if isinstance(flat, Slice) else None)
    elements, is_complete = spread(cx, node.elements)
    if node.is_abridged or any(isinstance(each, ast.Designator) for each in elements):
        if Shape.BOOL <= flat.shape <= Shape.ENUM and not node.is_abridged and not cx.is_damaged:
            cx.out.report(Code.TYPE_MISMATCH, f"{quoted(type_)} cannot be initialized with a list", node)
            type_ = UNKNOWN
        return _designated(cx, node, elements, type_)
    if type_ is NO_EXPECTATION or flat.shape is Shape.LIST:
        return _untyped(cx, elements, is_complete)
    if isinstance(flat, Sized | Slice):
        return _sequence(cx, node, elements, is_complete, type_, flat)
    if isinstance(flat, Named) and flat.shape in _RECORDS:
        return _record(cx, node, elements, is_complete, type_, flat)
    for each in elements:
        cx.expr(each, UNKNOWN)
    if flat.shape is Shape.UNKNOWN or not is_complete or not elements:
        return Value(type_, DOUBT)
    return cx.out.fail(Code.TYPE_MISMATCH, f"{quoted(type_)} cannot be initialized with a list", node)


def _combined(values: Sequence[Value], is_complete: bool = True) -> int:
    """The flags of a list of these."""
    some, each = 0 if is_complete else DOUBT, CONSTANT if is_complete else 0
    for value in values:
        some, each = some | value.flags, each & value.flags
    return some & INHERITED & ~GUESS | each


def _untyped(cx: InferenceContext, elements: Sequence[ast.Expr], is_complete: bool) -> Value:
    values = [cx.expr(each) for each in elements]
    if any(each.flags & RUNTIME for each in values):
        # The compiler refuses this, unless it infers a type here that we do not.
        return NOTHING
    return Value(UNTYPED_LIST, CONSTANT, Elements(values) if is_complete else None)


def _sequence(
    cx: InferenceContext, node: ast.Node, elements: Sequence[ast.Expr], is_complete: bool, type_: Type, flat: Derived
) -> Value:
    inner = flat.inner
    values = [check(cx, each, inner, True) for each in elements]
    flags, count = _combined(values, is_complete), len(values) if is_complete else None
    if isinstance(flat, Sized) and flat.length is not None and count is not None and count not in (0, flat.length):
        message = f"{quoted(type_)} takes {counted(flat.length, 'value')}, but {count} given"
        return cx.out.fail(Code.INITIALIZER_COUNT, message, node)
    if infers_length(flat):
        type_ = with_length(flat, Array(values[0].plain if values else UNKNOWN, count))
    is_kept = flags & CONSTANT and 0 < len(values) <= _LONGEST_LIST
    return Value(type_, flags, Elements([as_type(cx.db, each, inner) for each in values]) if is_kept else None)


def _record(
    cx: InferenceContext, node: ast.Node, elements: Sequence[ast.Expr], is_complete: bool, type_: Type, record: Named
) -> Value:
    fields, is_certain = positional_fields(cx, record)
    if elements:
        cx.out.record_layout(record)
    if is_certain and is_complete and elements and len(fields) != len(elements):
        message = f"{quoted(type_)} takes {counted(len(fields), 'value')}, but {len(elements)} given"
        cx.out.report(Code.INITIALIZER_COUNT, message, node)
        is_certain = False
    values = []
    with cx.out.at(Checking.LIVE if is_certain else Checking.INACTIVE, node):
        for position, each in enumerate(elements):
            field = fields[position] if position < len(fields) else NOTHING
            values.append(check(cx, each, field.plain if not field.flags & GUESS else UNKNOWN, True))
            check_bit_field(cx, each, field, values[-1])
    cx.out.doubts += not is_certain
    return Value(type_, _combined(values, is_complete))


def positional_fields(cx: InferenceContext, record: Named) -> tuple[list[Value], bool]:
    """Those of an anonymous member are listed in its place. Also whether the list is certain."""
    fields: Sequence[Symbol] | None = certain_members(cx.db, record, Kind.FIELD)
    is_certain, found = fields is not None, []
    fields = active_fields(cx.db, record) if fields is None else fields
    for field in fields[:1] if record.shape is Shape.UNION else fields:
        value = value_of(cx.db, field, record.bindings)
        if field.name or not isinstance(value.plain, Named):
            found.append(value)
            # A last member with no length may take no value.
            is_certain = is_certain and not infers_length(value.plain)
        else:
            inner, is_inner_certain = positional_fields(cx, value.plain)
            found, is_certain = found + inner, is_certain and is_inner_certain
    return found, is_certain


def check_bit_field(cx: InferenceContext, node: ast.Node, field: Value, value: Value) -> None:
    number = value.integer
    if (
        not field.flags & BIT_FIELD
        or number is None
        or field.symbol is None
        or field.flags & GUESS
        or not is_integer(field.plain)
    ):
        return
    bits = bits_of(cx.db, field.symbol, field.bindings)
    if (
        bits is not None
        and bits[1] >= bits[0]
        and (number if number >= 0 else ~number).bit_length() > bits[1] - bits[0] + 1
    ):
        message = f"{number} does not fit in the {counted(bits[1] - bits[0] + 1, 'bit')} of '{field.symbol.name}'"
        cx.out.report(Code.TYPE_MISMATCH, message, node)


def _designated(cx: InferenceContext, node: ast.Initializer, elements: Sequence[ast.Expr], type_: Type) -> Value:
    flat = flattened(cx.db, type_)
    inner = flat.inner if isinstance(flat, Sized | Slice) else UNKNOWN
    values, highest = [], -1 if not node.is_abridged else None
    for each in elements:
        if not isinstance(each, ast.Designator):
            values.append(check(cx, each, inner if node.is_abridged else UNKNOWN, True))
            highest = None
            continue
        place, last = _designated_place(cx, each, type_)
        highest = None if highest is None or last is None else max(highest, last)
        if each.value is not None:
            values.append(check(cx, each.value, UNKNOWN if place.flags & GUESS else place.plain, True))
            check_bit_field(cx, each.value, place, values[-1])
    if isinstance(flat, Slice) and highest is not None:
        check_slice_literal_size(cx, node, Array(flat.inner, highest + 1))
    if isinstance(flat, Sized) and flat.is_inferred:
        type_ = flat.resized(flat.inner, node.count if highest is None else highest + 1)
    return Value(type_, _combined(values) | (GUESS if type_.shape is Shape.UNKNOWN else 0))


def _designated_place(cx: InferenceContext, designator: ast.Designator, type_: Type) -> tuple[Value, int | None]:
    """Also the last index that its first step names."""
    place, lasts = Value(type_), []
    for step in designator.steps:
        flat, field = flattened(cx.db, place.plain), step.field
        lasts.append(_step_index(cx, step, flat if field is None and not place.flags & GUESS else UNKNOWN))
        if field is None:
            if flat.shape in _RECORDS and not place.flags & GUESS and len(layers(cx.db, flat)) == 1:
                cx.out.report(Code.NOT_INDEXABLE, f"{quoted(place.plain)} has no elements to index", step)
            place = Value(flat.inner if isinstance(flat, Sized | Slice) else UNKNOWN, place.flags & GUESS)
        elif field.text[:1] in "$#" or isinstance(flat, Vector):
            if field.text[:1] in "$#" and field.text != "$eval":
                cx.expr(field, UNKNOWN)
            elif isinstance(flat, Vector) and not place.flags & GUESS:
                checked_swizzle(cx, field, flat, NOTHING)
                if field.text and not SWIZZLE.fullmatch(field.text):
                    cx.out.report(Code.UNKNOWN_MEMBER, f"{quoted(place.plain)} has no member '{field.text}'", field)
            place = NOTHING
        else:
            place = _field(cx, field, place)
    return place, lasts[0] if lasts else None


def _step_index(cx: InferenceContext, step: ast.Step, sequence: Type) -> int | None:
    last = None
    for node in (step.index, step.last):
        if node is None:
            continue
        constant = require_constant(cx, node, cx.value(node, UNKNOWN), "a designator's index").constant
        last = (
            constant.ordinal if isinstance(constant, EnumConstant) else constant if isinstance(constant, int) else None
        )
        length = sequence.length if isinstance(sequence, Sized) else None
        if last is not None and (last < 0 or (length is not None and last >= length)) and sequence.shape:
            cx.out.report(Code.INDEX_OUT_OF_RANGE, f"index {last} is outside {quoted(sequence)}", node)
            return None
    return last


def _field(cx: InferenceContext, name: ast.Name, owner: Value) -> Value:
    db, is_guess = cx.db, bool(owner.flags & GUESS)
    chain = layers(db, flattened(db, owner.plain))
    for layer in chain:
        found = own_member(db, layer, name.text)
        if found is not None and found.symbol.kind is Kind.FIELD:
            value = value_of(db, found.symbol, found.bindings)
            cx.out.record(name, found.symbol, value.plain, found.bindings, found.variants)
            cx.out.record_write(name)
            is_meant = unresolved.check_member_use(cx, name, found, is_guess)
            return value if is_meant and not is_guess else value.doubted()
    cx.out.record_unresolved(name, NameKind.DESIGNATOR).owner = owner.plain
    if name.text and not any(flattened(db, each).shape is Shape.UNKNOWN for each in chain):
        unresolved.unknown_member(cx, name, owner.plain, NameKind.DESIGNATOR, is_guess)
    return NOTHING


def stray_part(cx: InferenceContext, node: ast.Designator | ast.Splat | ast.NamedArgument, expected: Type) -> Value:
    """A designator, a splat or a named argument that belongs to nothing that is known."""
    if node.value is not None:
        cx.expr(node.value, UNKNOWN)
    return NOTHING


def is_splat(node: ast.Expr) -> bool:
    if isinstance(node, ast.Call | ast.Subscript):
        node = node.callee if isinstance(node, ast.Call) else node.owner
    return isinstance(node, ast.Splat) or (isinstance(node, ast.Name) and node.text == "$vasplat")


def spread(cx: InferenceContext, nodes: Sequence[ast.Expr]) -> tuple[Sequence[ast.Expr], bool]:
    """The list with each splat spelt out, and whether all could be. One that could not stays as an unknown."""
    if not any(is_splat(each) for each in nodes):
        return nodes, True
    found: list[ast.Expr] = []
    is_complete = True
    for node in nodes:
        parts = splat_parts(cx, node)[0] if is_splat(node) else [node]
        found += [Given(NOTHING, node)] if parts is None else parts
        is_complete = is_complete and parts is not None
    return found, is_complete


def splat_parts(cx: InferenceContext, node: ast.Expr) -> tuple[Sequence[ast.Expr] | None, Value]:
    """What it spreads to, if that is known, and the value that is spread."""
    source = node.value if isinstance(node, ast.Splat) else node
    named = (
        source.owner if isinstance(source, ast.Subscript) else source.callee if isinstance(source, ast.Call) else source
    )
    if isinstance(named, ast.Name) and named.text in ("$vaarg", "$vasplat") and named.text not in cx.locals:
        bounds = source.index if isinstance(source, ast.Subscript) else None
        bounds = source.arguments[0] if isinstance(source, ast.Call) and source.arguments else bounds
        if bounds is None or isinstance(bounds, ast.Range):
            return _varargs(cx, node, bounds), NOTHING
    local = cx.locals.get(source.text) if isinstance(source, ast.Name) else None
    if local is not None and local.is_omittable:
        if local.is_given is False:
            return [], NOTHING
        return ([source] if local.is_given else None), NOTHING if local.is_given else cx.expr(source, UNKNOWN)
    value = cx.value(source)
    flat = flattened(cx.db, value.plain)
    if value.flags & GUESS:
        return None, value
    if isinstance(value.constant, Elements):
        return [Given(each, node) for each in value.constant.values], value
    length = flat.length if isinstance(flat, Sized) else constant_length(value)
    if not isinstance(flat, Sized | Slice) or length is None or length > _LONGEST_LIST:
        return None, value
    return [Given(Value(flat.inner, value.flags & (INHERITED | CONSTANT)), node)] * length, value


def _varargs(cx: InferenceContext, node: ast.Node, bounds: ast.Range | None) -> Sequence[ast.Expr] | None:
    varargs = cx.env.varargs
    require_varargs(cx, node)
    ends = [
        None if each is None else cx.value(each) for each in ((bounds.first, bounds.last) if bounds else (None, None))
    ]
    first, last = ends
    start = 0 if first is None else first.integer
    if varargs is None or start is None or (last is not None and last.integer is None):
        for each in varargs or ():
            cx.out.lazy_uses.append(LazyUse(each.lazy_index, Checking.INACTIVE, UNKNOWN))
        return None
    stop = (
        len(varargs)
        if last is None or last.integer is None or bounds is None
        else last.integer + (start if bounds.has_length else 1)
    )
    return [Given(each.value, node, each.lazy_index) for each in varargs[start:stop]]
