"""The sizes past which c3c refuses a variable or a vector, unless a flag raises its limit."""

from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.context import InferenceContext
from c3ls.semantics.model.types import Builtin, Shape, Type
from c3ls.semantics.queries.declarations import flattened
from c3ls.semantics.queries.layouts import layout_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code

_STACK_OBJECT_KB: Final = 64
_VECTOR_BITS: Final = 4096


def check_local_size(cx: InferenceContext, node: ast.Node, type_: Type) -> None:
    if type_.shape in (Shape.ARRAY, Shape.STRUCT, Shape.UNION) and cx.db.has(Difference.LOCAL_SIZE_LIMITED):
        _check_stack_object(cx, node, type_)


def check_slice_literal_size(cx: InferenceContext, node: ast.Node, array: Type) -> None:
    """Of the array behind a slice that is assigned in a function."""
    is_in_function = cx.body.symbol is not None and cx.body.symbol.kind is Kind.FUNCTION and not cx.static.depth
    if is_in_function and cx.db.has(Difference.SLICE_LITERAL_SIZE_LIMITED):
        _check_stack_object(cx, node, array)


def _check_stack_object(cx: InferenceContext, node: ast.Node, type_: Type) -> None:
    layout = layout_of(cx.db, type_) if type_.is_known and not cx.unevaluated.depth else None
    if layout is not None and layout.size > _STACK_OBJECT_KB * 1024:
        message = (
            f"this takes {-(-layout.size // 1024)} KB of stack, and c3c allows {_STACK_OBJECT_KB}; "
            "allocate it, make it 'static', or raise '--max-stack-object-size'"
        )
        cx.out.report(Code.OVER_LIMIT, message, node)


def vector_fits(cx: InferenceContext, node: ast.Node, element: Type, length: int) -> bool:
    """Reports one that does not."""
    flat, limit = flattened(cx.db, element), cx.db.target.options.max_vector_size or _VECTOR_BITS
    bits = length * max(flat.bits if isinstance(flat, Builtin) else 0, 8)
    if bits <= limit or not cx.db.has(Difference.VECTOR_SIZE_LIMITED):
        return True
    cx.out.report(Code.OVER_LIMIT, f"this vector has {bits} bits, and 'max-vector-size' is {limit}", node)
    return False
