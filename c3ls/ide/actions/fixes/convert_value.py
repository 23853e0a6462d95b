"""Makes a value fit its place with `&`, `*` or a cast.

int n = ‸wide;   ->   int n = (int)wide;
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.precedence import prefixed, suffixed
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.values import is_place
from c3ls.ide.actions.support.view import ItemView, child, operator_of
from c3ls.index.summary import Kind
from c3ls.semantics.model.types import (
    ANY,
    BOOL,
    VOID_POINTER,
    Array,
    Pointer,
    Slice,
    Type,
    is_integer,
    is_kind,
    is_known,
    is_number,
    unwrap,
)
from c3ls.semantics.model.wording import TEXT_CONVERSIONS
from c3ls.semantics.queries.declarations import flattened
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem, Safety


def convert_value(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view, node = context.view, context.marked_node()
    if node is None:
        return
    own, wanted = unwrap(view.type_of(node)), unwrap(view.analysis.expected_type_of(node))
    if not is_known(own) or not is_known(wanted):
        return
    indirection = _indirection(view, node, own, wanted)
    if (between := TEXT_CONVERSIONS.get((str(own), str(wanted)))) is not None:
        yield context.quick_fix(
            problem, f"Add '{between}'", *suffixed(node, between), is_preferred=True, safety=Safety.UNSAFE
        )
    elif indirection is not None:
        yield context.quick_fix(problem, indirection[0], *indirection[1], is_preferred=True)
    elif _can_cast(view, own, wanted):
        speller = Speller(view)
        written = speller.type(wanted)

        def build() -> SourceChange:
            return speller.add_imports(context.change(*prefixed(node, f"({written})")))

        yield Assist(f"Cast to '{written}'", AssistKind.QUICK_FIX, build, problem, is_preferred=True)


def _indirection(view: ItemView, node: Node, own: Type, wanted: Type) -> tuple[str, list[Edit]] | None:
    operator = operator_of(node) if node.type == "unary_expr" else ""
    takes_any_pointer = wanted in (ANY, VOID_POINTER) or is_kind(wanted, Kind.INTERFACE)
    is_sliced = isinstance(own, Array) and wanted in (Slice(own.inner), Pointer(own.inner))
    if wanted == Pointer(own) or is_sliced or (takes_any_pointer and not isinstance(own, Pointer)):
        if operator == "*":
            return "Remove the '*'", [Edit(node.start_byte, child(node, "argument").start_byte, "")]
        if is_place(view, node):
            return "Take the address with '&'", prefixed(node, "&")
        return "Take the address of a temporary with '&&'", prefixed(node, "&&")
    if own == Pointer(wanted):
        if operator in ("&", "&&"):
            return f"Remove the '{operator}'", [Edit(node.start_byte, child(node, "argument").start_byte, "")]
        return "Dereference with '*'", prefixed(node, "*")
    return None


def _can_cast(view: ItemView, own: Type, wanted: Type) -> bool:
    """Only the casts that keep the value's meaning; a pointer is not offered as a number."""
    source, target = flattened(view.db, own), flattened(view.db, wanted)
    return (
        source == target
        or ((is_number(source) or source == BOOL) and (is_number(target) or target == BOOL))
        or (is_kind(source, Kind.ENUM) and is_integer(target))
        or (isinstance(source, Pointer) and isinstance(target, Pointer))
        or (isinstance(target, Pointer) and (source == ANY or is_kind(source, Kind.INTERFACE)))
    )
