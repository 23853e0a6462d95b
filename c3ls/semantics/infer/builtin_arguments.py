"""What the `$$` functions take, where all releases agree."""

from collections.abc import Sequence
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.infer.initializers import is_splat
from c3ls.semantics.model.types import UNKNOWN, Builtin, Shape, Vector
from c3ls.semantics.model.values import GUESS, Value
from c3ls.semantics.model.wording import counted, quoted
from c3ls.semantics.queries.declarations import flattened
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_NUMBERS: Final = (Shape.INTEGER, Shape.FLOAT, Shape.BOOL)
# A letter for each kind of argument: its description, the shapes that it may have, and those of a vector's elements.
_KINDS: Final[dict[str, tuple[str, tuple[Shape, ...], tuple[Shape, ...]]]] = {
    "b": ("a 'bool'", (Shape.BOOL,), ()),
    "i": ("an integer", (Shape.INTEGER,), ()),
    "p": ("a pointer", (Shape.POINTER, Shape.FUNCTION), ()),
    "t": ("a typeid", (Shape.TYPEID,), ()),
    "I": ("an integer, or a vector of them", (Shape.INTEGER,), (Shape.INTEGER,)),
    "F": ("a float, or a vector of them", (Shape.FLOAT,), (Shape.FLOAT,)),
    "N": ("a number, or a vector of them", _NUMBERS, _NUMBERS),
    "V": ("a vector", (), tuple(Shape)),
}
# `.` takes anything.
_ROWS: Final = {
    "": "breakpoint get_rounding_mode rnd sysclock trap unreachable",
    ".": "fence frameaddress returnaddress set_rounding_mode str_hash str_lower str_pascalcase str_snakecase str_upper "
    "wasm_memory_size",
    "F": "acos asin atan ceil cos cosh exp exp10 exp2 floor log log10 log2 nearbyint rint round roundeven sin sinh "
    "sqrt tan tanh trunc",
    "I": "bitreverse bswap clz ctz neg popcount",
    "N": "abs",
    "V": "mask_to_int reduce_add reduce_and reduce_max reduce_min reduce_mul reduce_or reduce_xor reverse",
    "p": "volatile_load",
    "..": "expect str_find wasm_memory_grow",
    "FF": "copysign pow",
    "FI": "pow_int",
    "II": "sat_add sat_mul sat_shl sat_sub",
    "NN": "add div max min mod mul sub",
    "V.": "reduce_fadd reduce_fmul",
    "VV": "veccompeq veccompge veccompgt veccomple veccomplt veccompne",
    "ii": "int_to_mask",
    "p.": "volatile_store",
    "pt": "any_make",
    "...": "expect_with_probability",
    "FFF": "fma fmuladd",
    "III": "fshl fshr",
    "IIp": "overflow_add overflow_mul overflow_sub",
    "VVV": "select",
    "Vii": "matrix_transpose",
    "p..": "prefetch",
    "....": "str_replace",
    "VVV.": "gather scatter",
    "pVV.": "masked_load masked_store",
    "VViii": "matrix_mul",
    "p.ib.": "memset memset_inline",
    "p....": "atomic_fetch_add atomic_fetch_and atomic_fetch_dec_wrap atomic_fetch_exchange atomic_fetch_inc_wrap "
    "atomic_fetch_max atomic_fetch_min atomic_fetch_nand atomic_fetch_or atomic_fetch_sub atomic_fetch_xor",
    "ppib..": "memcpy memcpy_inline memmove",
}
_PARAMETERS: Final = {name: letters for letters, names in _ROWS.items() for name in names.split()}
# Where the alignment stands among the arguments.
_ALIGNMENTS: Final = {"unaligned_load": 1, "unaligned_store": 2}


def check_builtin_arguments(cx: InferenceContext, node: ast.Call, name: str, values: Sequence[Value]) -> bool:
    """Returns whether nothing is known to be wrong."""
    if not cx.db.has(Difference.BUILT_IN_TABLES_KNOWN) or any(is_splat(each) for each in node.arguments):
        return True
    letters = _PARAMETERS.get(name, "." * len(values))
    if len(letters) != len(values):
        code = Code.MISSING_ARGUMENT if len(values) < len(letters) else Code.SURPLUS_ARGUMENT
        cx.out.report(code, f"'$${name}' takes {counted(len(letters), 'argument')}", node.callee)
        return False
    for letter, written, value in zip(letters, node.arguments, values, strict=True):
        if letter in _KINDS and not _is_of_kind(cx, letter, value):
            message = f"'$${name}' takes {_KINDS[letter][0]} here, not {quoted(value.plain)}"
            cx.out.report(Code.TYPE_MISMATCH, message, written)
            return False
    if problem := _problem_with_numbers(cx, name, values):
        cx.out.report(Code.INVALID_OPERAND, problem, node)
    return not problem


def _is_of_kind(cx: InferenceContext, letter: str, value: Value) -> bool:
    flat, (_, shapes, element_shapes) = flattened(cx.db, value.plain), _KINDS[letter]
    if isinstance(flat, Vector):
        flat, shapes = flattened(cx.db, flat.inner), element_shapes
    is_unclear = flat.shape in (Shape.UNKNOWN, Shape.NEVER, Shape.ENUM, Shape.LIST) or flat.shape >= Shape.OPTIONAL
    return is_unclear or bool(value.flags & GUESS) or flat.shape in shapes


def _problem_with_numbers(cx: InferenceContext, name: str, values: Sequence[Value]) -> str:
    numbers = [each.integer for each in values]
    first = flattened(cx.db, values[0].plain) if values and not values[0].flags & GUESS else UNKNOWN
    if name in _ALIGNMENTS and len(values) > _ALIGNMENTS[name]:
        alignment = numbers[_ALIGNMENTS[name]]
        is_zero = alignment == 0 and cx.db.has(Difference.ZERO_ALIGNMENT_REFUSED)
        if alignment is not None and (is_zero or alignment & (alignment - 1)):
            return f"an alignment must be a power of two, which {alignment} is not"
    elif name == "int_to_mask" and isinstance(first, Builtin) and (numbers[1] or 0) > first.bits:
        return f"{quoted(first)} has only {first.bits} bits"
    elif name == "matrix_transpose" and isinstance(first, Vector) and first.length and numbers[1] and numbers[2]:
        return "" if numbers[1] * numbers[2] == first.length else f"the rows times the columns must be {first.length}"
    return ""
