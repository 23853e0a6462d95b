"""Writes out the conversions that an older release made by itself, so that each value stays what it was."""

import re
from collections.abc import Iterator
from itertools import permutations

from tree_sitter import Node

from c3ls.ide.actions.support.precedence import prefixed, suffixed
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import (
    ItemView,
    arguments_of,
    child,
    insert,
    operator_of,
    parent_of,
    replace,
    value_of_argument,
    with_parentheses,
    without_parentheses,
)
from c3ls.ide.upgrade.integers import (
    COMPARISONS,
    SHIFTS,
    SIGNLESS,
    constant_of,
    converted,
    is_size,
    old_type,
    operands_of,
)
from c3ls.ide.upgrade.nodes import as_integer, integer_of, node_of, tokens
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.semantics.model.expansions import Location
from c3ls.semantics.model.types import (
    BUILTINS,
    Builtin,
    Derived,
    Function,
    Named,
    Pointer,
    Shape,
    Slice,
    Type,
    Vector,
    integer_type,
    is_integer,
    is_number,
    unwrap,
)
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.signatures import pointer_signature
from c3ls.semantics.thorough import analyze_thoroughly
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import ancestors, parts
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem

_CODES = (Code.TYPE_MISMATCH, Code.INVALID_OPERAND, Code.FORMAT_ARGUMENTS, Code.INVALID_CAST, Code.FAILED_CONTRACT)
_CHOICES = ("ternary_expr", "elvis_orelse_expr")


def conversions(view: ItemView) -> Iterator[Rewrite]:
    for problem in view.analysis.problems:
        if problem.code in _CODES and (node := node_of(view, problem)) is not None:
            edits = conversion(view, node, problem)
            yield Rewrite(edits) if edits else _inside_own_macro(view, problem)
    yield from _comparisons_of_typedefs(view)
    for operator in tokens(view.parsed, r"[-+]="):
        if (step := parent_of(operator)).type == "assignment_expr" and isinstance(
            view.type_of(parts(step)[0]), Pointer
        ):
            distance = integer_of(view, parts(step)[-1])
            if distance is not None and not distance.is_signed and distance.bits >= view.db.target.pointer_bits:
                yield Rewrite(_operation(view, step))


def _comparisons_of_typedefs(view: ItemView) -> Iterator[Rewrite]:
    """The checker leaves these undecided."""
    for comparison in [parent_of(each) for each in tokens(view.parsed, r"[=!<>]=|[<>]")]:
        operands = parts(comparison) if comparison.type == "binary_expr" else []
        for typed, other in permutations(operands, 2):
            if _refuses_literals(view, view.type_of(typed)) and constant_of(view, other) is not None:
                yield Rewrite(_fitted(view, other, view.type_of(typed)))
        if any(isinstance(view.type_of(each), Named) for each in operands):
            types = {own.is_signed: (each, own) for each in operands if (own := integer_of(view, each))}
            is_mixed = len(types) == 2 and types[True][1].bits <= types[False][1].bits >= view.db.int_bits
            if (
                is_mixed
                and constant_of(view, types[True][0]) is None
                and not view.text(types[True][0]).endswith(".len")
            ):
                yield Rewrite(_unified(view, comparison, *operands))


def _refuses_literals(view: ItemView, type_: Type) -> bool:
    if not isinstance(type_, Named) or type_.shape not in (Shape.TYPEDEF, Shape.CONSTDEF) or as_integer(view, type_):
        return False
    return bool(view.db.has(Difference.CONSTANT_TO_TYPEDEF_NEEDS_CAST)) and b"@constinit" not in type_.symbol.item.text


def conversion(view: ItemView, node: Node, problem: Problem) -> list[Edit]:
    """No edits, unless the error is one that only the newer rules make."""
    if problem.related and (call := _call_named(node)) is not None:
        return _inside_macro(view, call)
    holder = parent_of(node)
    if passed := re.fullmatch(r"the macro passes '(u?sz|u?int|u?long)' here", problem.message):
        return [replace(node, passed[1])]
    if node.type == "lambda_expr":
        return _lambda(view, node)
    if holder.type == "assignment_expr" and (copied := _slice_copy(view, holder)):
        return copied
    if problem.code is not Code.TYPE_MISMATCH:
        return _operation(view, node) if node.type in ("binary_expr", "assignment_expr") else _ordinal(view, node)
    if holder.type == "binary_expr" and operator_of(holder) not in SHIFTS:
        return _operation(view, holder)
    if holder.type == "assignment_expr" and operator_of(holder) != "=":
        return _operation(view, holder)
    wanted = unwrap(view.analysis.expected_type_of(node))
    if not wanted.is_known or node.type in _CHOICES:
        choice = holder if holder.type in _CHOICES else node
        if choice.type in _CHOICES and (edits := _unified(view, choice, *parts(choice)[-2:])):
            return edits
    if not wanted.is_known:
        named = re.match(r"expected '(\w+)'|.* does not fit in '(\w+)'", problem.message)
        name = (named[1] or named[2]) if named else ""
        wanted = view.db.sized_types.get(name) or BUILTINS.get(name) or wanted
    return _fitted(view, node, wanted)


def _lambda(view: ItemView, node: Node) -> list[Edit]:
    """Its parameters follow those of the library's function type."""
    wanted = view.analysis.expected_type_of(node)
    types = pointer_signature(view.db, wanted) if isinstance(wanted, Function) else None
    own = view.type_of(node)
    if types is None or not isinstance(own, Function) or own.parameters is None:
        return []
    written = [each.child_by_field_name("type") for each in parts(child(node, "parameters"))]
    places = zip(
        [node.child_by_field_name("return_type"), *written], [own.result, *own.parameters], types, strict=False
    )
    return [
        replace(at, str(new)) for at, old, new in places if at and old != new and is_integer(old) and is_integer(new)
    ]


def _slice_copy(view: ItemView, assignment: Node) -> list[Edit]:
    """`a[1..2] = b` copied `b`, and now sets each element to it."""
    left, right = parts(assignment)[0], parts(assignment)[-1]
    target, index = view.flat_type_of(left), left.child_by_field_name("index")
    if index is None or index.type != "range_expr" or not isinstance(target, Slice) or view.text(right).endswith("..]"):
        return []
    if right.type == "initializer_list":
        return [insert(right.start_byte, f"(({Speller(view).type(target)})"), insert(right.end_byte, ")[..]")]
    return suffixed(right, "[..]") if view.flat_type_of(right).shape in (Shape.SLICE, Shape.ARRAY) else []


def _call_named(node: Node) -> Node | None:
    around = [node, *ancestors(node)][:4]
    return next((each for each in around if each.type == "call_expr"), None)


def _inside_macro(view: ItemView, call: Node) -> list[Edit]:
    """A macro such as `min`, `test::eq` or `atomic::fetch_add` brings its untyped arguments together."""
    values = _untyped_arguments(view, call)
    for first in values[:1]:
        pointer = view.type_of(first)
        if isinstance(pointer, Pointer) and (target := as_integer(view, pointer.inner)) is not None:
            return [edit for each in values[1:] if integer_of(view, each) for edit in _fitted(view, each, target)]
    for other in values[1:]:
        if edits := _unified(view, call, values[0], other):
            return edits
    types = {own for each in values if constant_of(view, each) is None and (own := integer_of(view, each))}
    constants = [each for each in values if len(types) == 1 and constant_of(view, each) is not None]
    return [edit for each in constants for edit in _fitted(view, each, next(iter(types)))]


def _untyped_arguments(view: ItemView, call: Node) -> list[Node]:
    takers = [(each, view.parameter_for(each)) for each in arguments_of(call)]
    return [value_of_argument(each) for each, taker in takers if taker is not None and taker.node.type is None]


def _inside_own_macro(view: ItemView, problem: Problem) -> Rewrite:
    """There the types depend on the call, so an operand takes that of the other, whatever it is."""
    places = [each.place for each in problem.related if isinstance(each.place, Location)]
    place = next((each for each in places if not each.item.file.is_library), None)
    if place is None or not re.search(r"sign may change|\$defined", problem.message):
        return Rewrite([])
    analyze_thoroughly(view.program, place.item)
    inner = ItemView(view.program, place.item)
    node = inner.root.named_descendant_for_byte_range(place.start, place.end) or inner.root
    holder, call = parent_of(node), _call_named(node) if place != places[0] else None
    if call is not None:
        model, *others = _untyped_arguments(inner, call) or [call]
        fitting = [each for each in others if constant_of(inner, each) is not None]
    elif holder.type in ("binary_expr", "assignment_expr"):
        model, fitting = next(each for each in parts(holder) if each != node), [node]
    else:
        model, fitting = node, [node]
    wanted = re.search(r"expected '(\w+)'", problem.message)
    is_open = not inner.type_of(model).is_known and model != node and "(" not in inner.text(model)
    cast = f"($Typeof({inner.text(model)}))" if is_open else f"({wanted[1]})" if wanted else ""
    fitting = [each for each in fitting if cast and each.type != "cast_expr"]
    return Rewrite([edit for each in fitting for edit in prefixed(each, cast)], item=place.item)


def _fitted(view: ItemView, node: Node, wanted: Type) -> list[Edit]:
    db, own = view.db, unwrap(view.type_of(node))
    source, target = flattened(db, own), flattened(db, wanted)
    if own.shape is Shape.ENUM and is_number(target):
        return _ordinal(view, node)
    if own == wanted or not wanted.is_known:
        return []
    if isinstance(source, Builtin) and isinstance(wanted, Builtin) and source.shape is wanted.shape is Shape.INTEGER:
        # An older release did not narrow a variable either.
        if source.bits > wanted.bits and view.symbol(node) is not None and not is_size(source):
            return []
        return converted(view, node, wanted)
    is_literal = isinstance(wanted, Named) and wanted.shape in (Shape.TYPEDEF, Shape.CONSTDEF)
    is_literal &= source == target or (is_number(source) and is_number(target))
    if is_literal or _differ_in_sign(view, source, target):
        return prefixed(node, f"({Speller(view).type(wanted)})")
    return []


def _differ_in_sign(view: ItemView, one: Type, other: Type) -> bool:
    if not isinstance(one, Derived) or not isinstance(other, Derived) or not isinstance(other, Pointer | Vector):
        return False
    mine, theirs = as_integer(view, one.inner), as_integer(view, other.inner)
    if one.shape is not other.shape or mine is None or theirs is None:
        return False
    return mine.bits == theirs.bits or (isinstance(other, Vector) and mine.bits < theirs.bits)


def _ordinal(view: ItemView, node: Node) -> list[Edit]:
    return suffixed(node, ".ordinal") if unwrap(view.type_of(node)).shape is Shape.ENUM else []


def _operation(view: ItemView, node: Node) -> list[Edit]:
    left, right = parts(node)[0], parts(node)[-1]
    one, other = unwrap(view.type_of(left)), unwrap(view.type_of(right))
    if Shape.ENUM in (one.shape, other.shape):
        return _enum_operation(view, node, left, right)
    if one.shape is Shape.POINTER and (distance := as_integer(view, other)) is not None:
        return [] if distance == (signed := view.db.sized_types["sz"]) else converted(view, right, signed)
    if node.type == "assignment_expr":
        return _fitted(view, right, one)
    return _unified(view, node, left, right)


def _enum_operation(view: ItemView, node: Node, left: Node, right: Node) -> list[Edit]:
    """An enum plus a number was an enum."""
    enum, operator = unwrap(view.type_of(left)), operator_of(node)
    ordinals = [*_ordinal(view, left), *_ordinal(view, right)]
    if enum.shape is not Shape.ENUM or integer_of(view, right) is None or operator not in ("+", "-", "+=", "-="):
        return ordinals if node.type == "binary_expr" or enum.shape is not Shape.ENUM else []
    cast = f"({Speller(view).type(enum)})("
    if node.type == "binary_expr":
        if is_number(view.analysis.expected_type_of(with_parentheses(node))):
            return ordinals
        return [insert(node.start_byte, cast), *ordinals, insert(node.end_byte, ")")]
    if view.symbol(left) is None or "(" in view.text(left) or operands_of(right):
        return []
    head = f" = {cast}{view.text(left)}.ordinal {operator[0]} "
    return [Edit(left.end_byte, right.start_byte, head), insert(node.end_byte, ")")]


def _unified(view: ItemView, node: Node, left: Node, right: Node) -> list[Edit]:
    """Gives two operands one signedness."""
    one, other = integer_of(view, left), integer_of(view, right)
    if one is None or other is None:
        for typed, plain in ((left, right), (right, left)):
            if isinstance(named := unwrap(view.type_of(typed)), Named) and is_number(view.type_of(plain)):
                return _fitted(view, plain, named)
        return []
    if one.is_signed == other.is_signed:
        # Both are promoted, and a sum cannot be widened as it is.
        narrow, wide = (left, other) if one.bits < other.bits else (right, one)
        return converted(view, narrow, wide) if one.bits != other.bits and operands_of(narrow) else []
    (signed, of_signed), (unsigned, of_unsigned) = sorted(
        ((left, one), (right, other)), key=lambda e: not e[1].is_signed
    )
    bits = max(one.bits, other.bits, view.db.int_bits)
    as_unsigned = of_unsigned if of_unsigned.bits == bits else _sized(view, bits, False, of_signed)
    as_signed = of_signed if of_signed.bits == bits else _sized(view, bits, True, of_unsigned)
    if of_signed.bits > of_unsigned.bits:
        return converted(view, unsigned, as_signed)
    was = old_type(view, signed)
    if operator_of(node) in SIGNLESS or node.type in _CHOICES:
        wanted = _wanted_of(view, node)
        is_unsigned = not wanted.is_signed if wanted else not is_size(of_unsigned) and operator_of(node) in "&|^"
        is_unsigned |= wanted is None and was is not None and not was.is_signed
        is_unsigned |= wanted is None and is_size(of_signed) and not is_size(of_unsigned)
    else:
        is_unsigned = (was is not None and not was.is_signed) or _is_never_negative(view, signed, of_signed)
        is_comparison = operator_of(node) in COMPARISONS or _is_test(view, node)
        if not is_unsigned and is_comparison and not is_size(of_unsigned) and bits < 128:
            # A comparison went by the true values, so it needs a type that holds both.
            wide = integer_type(2 * bits, True)
            return converted(view, unsigned, wide) + (converted(view, signed, wide) if _is_sum(signed) else [])
    return converted(view, signed, as_unsigned) if is_unsigned else converted(view, unsigned, as_signed)


def _is_test(view: ItemView, node: Node) -> bool:
    call = view.call(node) if node.type == "call_expr" else None
    return call is not None and call.callee is not None and call.callee.name not in ("min", "max", "clamp")


def _is_sum(node: Node) -> bool:
    return without_parentheses(node).type == "binary_expr"


def _sized(view: ItemView, bits: int, is_signed: bool, like: Builtin) -> Builtin:
    return view.db.sized_types["sz" if is_signed else "usz"] if is_size(like) else integer_type(bits, is_signed)


def _wanted_of(view: ItemView, node: Node) -> Builtin | None:
    """The type of the place that takes the whole sum, if that is no wider, and so sees only its bits."""
    bits = max(own.bits for each in parts(node) if (own := integer_of(view, each)))
    while parent_of(node).type == "paren_expr" or (
        operands_of(parent_of(node)) and operator_of(parent_of(node)) in SIGNLESS
    ):
        node = parent_of(node)
    holder = parent_of(node)
    if holder.type in ("assignment_expr", "cast_expr"):
        wanted = integer_of(view, parts(holder)[0] if holder.type == "assignment_expr" else holder)
    else:
        wanted = as_integer(view, view.analysis.expected_type_of(node)) if holder.type != "binary_expr" else None
    return wanted if wanted is not None and wanted.bits <= bits else None


def _is_never_negative(view: ItemView, node: Node, type_: Builtin) -> bool:
    node = without_parentheses(node)
    if (constant := constant_of(view, node)) is not None:
        return constant >= 0
    if operands := operands_of(node):
        types = [integer_of(view, each) for each in operands]
        return operator_of(node) not in ("-", "~") and all(
            own is not None and (not own.is_signed or _is_never_negative(view, each, own))
            for each, own in zip(operands, types, strict=True)
        )
    if is_size(type_):
        return True
    symbol = view.symbol(node)
    declaration = symbol.node() if symbol is not None and symbol.item is view.item else None
    loop = (
        next((each for each in [*ancestors(declaration)][:3] if each.type == "for_stmt"), None) if declaration else None
    )
    if declaration is None or symbol is None or loop is None:
        return False
    first, update = declaration.child_by_field_name("value"), loop.child_by_field_name("update")
    counts_up = update is not None and re.fullmatch(
        rf"\+\+{symbol.name}|{symbol.name}(\+\+| *\+= *\d+)", view.text(update)
    )
    return bool(counts_up) and (first is None or ((constant := constant_of(view, first)) is not None and constant >= 0))
