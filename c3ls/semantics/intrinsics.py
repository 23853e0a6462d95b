"""The compiler's own functions and constants: `$defined`, `$sizeof`, `$$LINE` and their kin."""

import re

from tree_sitter import Node

from c3ls.semantics import declared
from c3ls.semantics.conditions import all_of, any_of, feature_holds
from c3ls.semantics.conversions import converts
from c3ls.semantics.divergence import NEVER_RETURNING_BUILTINS
from c3ls.semantics.frame import NOTHING, Deferred, Frame, Trust, Value, expression, operator_of
from c3ls.semantics.lookup import lookup
from c3ls.semantics.members import flattened
from c3ls.semantics.properties import kind_of, size_of, size_type
from c3ls.semantics.types import (
    BOOL,
    INT,
    REFLECTION,
    TYPE_EXPRESSION,
    UNKNOWN,
    Pointer,
    Type,
    Unknown,
    is_known,
    unwrap,
)
from c3ls.syntax.keywords import COMPILE_TIME_WORDS
from c3ls.syntax.nodes import parts

_STRING_CONSTANTS = frozenset({"FILE", "FILEPATH", "FUNC", "MODULE", "DATE", "TIME", "VERSION"})
_STRING_FUNCTIONS = frozenset({"$nameof", "$qnameof", "$extnameof", "$stringify"})
_SIZE_FUNCTIONS = frozenset({"$sizeof", "$alignof", "$offsetof", "lengthof"})
_VARARG_FUNCTIONS = frozenset({"$vaarg", "$vaexpr", "$vaconst", "$varef"})
# Those whose result has the type of their first argument.
_LIKE_FIRST = re.compile(
    r"abs|bitreverse|bswap|ceil|copysign|cos|exp2?|expect\w*|floor|fma|fmuladd|fsh[lr]|log\d*|max|min|nearbyint"
    r"|pow(_int)?|reverse|rint|round(even)?|sat_\w+|sin|sqrt|trunc"
)


@expression("builtin")
def _constant(frame: Frame, node: Node, expected: Type) -> Value:
    name = frame.text(node)[2:]
    if name in _STRING_CONSTANTS:
        return Value(declared.string_type(frame.world))
    constant = frame.world.target.constant(name)
    return NOTHING if constant is None else Value(BOOL if isinstance(constant, bool) else INT, constant)


def intrinsic_call(frame: Frame, function: Node, arguments: list[Node]) -> Value | None:
    """None when it is a call of something else."""
    name = frame.text(function)
    if function.type == "builtin":
        values = [frame.expr(each) for each in arguments]
        frame.body.may_have_jumped |= name in NEVER_RETURNING_BUILTINS
        if values and name.endswith("_load") and isinstance(values[0].type, Pointer):
            return Value(values[0].type.inner)
        return Value(values[0].type) if values and _LIKE_FIRST.fullmatch(name, 2) else NOTHING
    is_keyword = name in COMPILE_TIME_WORDS or (name == "lengthof" and frame.version.minor > 6)
    if not is_keyword or name in frame.locals:
        return None
    if name in ("$feature", "$feat"):
        return Value(BOOL, any_of(feature_holds(frame, each) for each in arguments))
    # Their operands are not evaluated, and may name what is no value.
    trust = frame.lower_trust(Trust.MUTED if name == "$stringify" else Trust.DORMANT)
    values = [frame.constant(each) for each in arguments]
    frame.trust = trust
    return _result(frame, name, values) if values else NOTHING


def _result(frame: Frame, name: str, values: list[Value]) -> Value:
    world, first = frame.world, values[0]
    type_ = first.denoted
    if name in _STRING_FUNCTIONS:
        return Value(declared.string_type(world))
    if name in _SIZE_FUNCTIONS:
        return Value(size_type(world), size_of(world, flattened(world, type_)) if name == "$sizeof" else None)
    if name in _VARARG_FUNCTIONS:
        return frame.vararg(first)
    if name == "$reflect":
        return Value(REFLECTION)
    if name == "$kindof":
        return kind_of(world, type_)
    if name in ("$and", "$or"):
        return Value(BOOL, (all_of if name == "$and" else any_of)(each.truth for each in values))
    if name == "$assignable" and len(values) == 2:
        return Value(BOOL, converts(world, first, values[1].as_type))
    if name == "$is_const":
        return Value(BOOL, True if first.constant is not None else None)
    if name == "$eval" and isinstance(first.constant, str) and first.constant not in frame.locals:
        frame.note_probed(first.constant)
        path, _, last = first.constant.rpartition("::")
        if (found := lookup(world, frame.section, last, path)) is not None and not found.obstacle:
            return declared.value_of(world, found.symbol)
    return NOTHING


@expression("ct_defined_expr")
def _defined(frame: Frame, node: Node, expected: Type) -> Value:
    trust, guesses, failures = frame.lower_trust(Trust.MUTED), frame.guesses, frame.failures
    jumped, mark = frame.body.may_have_jumped, frame.open_scope()
    frame.note_probed(frame.text(node))
    truths = [_is_defined(frame, each) for each in parts(node)]
    frame.close_scope(mark)
    frame.trust, frame.guesses, frame.failures, frame.body.may_have_jumped = trust, guesses, failures, jumped
    return Value(BOOL, all_of(truths))


def _is_defined(frame: Frame, node: Node) -> bool | None:
    failures, guesses = frame.failures, frame.guesses
    if node.type in ("local_decl", "var_decl"):
        type_ = frame.type(node.child_by_field_name("type"))
        initial = (node.child_by_field_name("declarator") or node).child_by_field_name("value")
        value = frame.expr(initial, type_)
        fits = (
            converts(frame.world, value, type_) if initial is not None and initial.type != "initializer_list" else None
        )
        return fits if frame.guesses == guesses else None
    value = frame.expr(node)
    if (local := frame.locals.get(frame.text(node))) is not None:
        is_lazy = (
            local.symbol.name.startswith("#") and isinstance(value.type, Unknown) and not isinstance(value, Deferred)
        )
        return all_of((local.exists, local.is_given, None if is_lazy else True))
    if frame.guesses > guesses:
        return None
    if frame.failures > failures:
        return False
    if node.type in ("type", "type_access_expr") and value.type is TYPE_EXPRESSION:
        return is_known(value.as_type) or None
    if node.type in ("ident", "const_ident", "at_ident", "module_ident_expr", "field_expr", "type_access_expr"):
        return value.symbol is not None or not isinstance(unwrap(value.type), Unknown) or None
    is_element = node.type == "subscript_expr" or operator_of(node) == "*"
    return (
        True
        if is_element and node.type != "binary_expr" and value.type is not UNKNOWN and is_known(value.type)
        else None
    )
