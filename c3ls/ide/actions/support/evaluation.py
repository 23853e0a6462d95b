"""When an expression is evaluated, seen from the statement or block around it."""

from collections.abc import Iterator
from enum import IntEnum

from tree_sitter import Node

from c3ls.ide.actions.support.effects import EffectAnalysis, Effects
from c3ls.ide.actions.support.layout import is_statement
from c3ls.ide.actions.support.usage import is_lazy_argument
from c3ls.ide.actions.support.view import ItemView, child, is_field, operator_of, parent_of
from c3ls.semantics.model.types import Optional
from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import parts

LOOPS = ("for_stmt", "foreach_stmt", "while_stmt", "do_stmt")

_COMPILE_TIME_HOLDERS = frozenset(
    {
        "type",
        "type_suffix",
        "generic_arguments",
        "ct_type_expr",
        "ct_defined_expr",
        "ct_assert_stmt",
        "ct_echo_stmt",
        "attribute",
        "param_path_element",
        "const_declaration",
        "global_declaration",
        "enum_constant",
        "bitstruct_def",
        "parameter",
        "doc_comment",
        "asm_block_stmt",
    }
)


class Timing(IntEnum):
    """From the easiest to move to the hardest."""

    ONCE = 0
    CONDITIONAL = 1
    REPEATED = 2  # or put off, as by `defer`
    COMPILE_TIME = 3


def _steps(node: Node, outer: Node) -> Iterator[tuple[Node, Node]]:
    """Each node from this one up to `outer`, with its parent."""
    while node != outer and (parent := node.parent) is not None:
        yield node, parent
        node = parent


def timing_of(view: ItemView, node: Node, outer: Node) -> Timing:
    """How the node is evaluated each time that `outer` is."""
    return max([_timing_in_parent(view, each, parent) for each, parent in _steps(node, outer)], default=Timing.ONCE)


def _timing_in_parent(view: ItemView, node: Node, parent: Node) -> Timing:
    form = parent.type
    if _is_compile_time(view, node, parent):
        return Timing.COMPILE_TIME
    if form in LOOPS:
        return Timing.ONCE if is_field(node, "init") or is_field(node, "collection") else Timing.REPEATED
    if form in ("call_invocation", "named_arg") and node.type != "named_arg":
        return Timing.REPEATED if is_lazy_argument(view, node) else Timing.ONCE
    if form in ("defer_stmt", "lambda_expr", "ct_for_stmt", "ct_foreach_stmt"):
        return Timing.REPEATED
    if form == "call_expr" and is_field(node, "body"):
        return Timing.REPEATED
    if form == "switch_body":
        return (
            Timing.REPEATED
            if b"nextcase" in view.item.text[parent.start_byte : parent.end_byte]
            else Timing.CONDITIONAL
        )
    if form in ("if_stmt", "ternary_expr"):
        return Timing.ONCE if is_field(node, "condition") else Timing.CONDITIONAL
    is_short_circuit = form in ("elvis_orelse_expr", "try_unwrap_chain", "catch_unwrap") or (
        form == "binary_expr" and operator_of(parent) in ("&&", "||", "&&&", "|||")
    )
    if is_short_circuit:
        first = parent.child_by_field_name("value") or parts(parent)[0]
        return Timing.ONCE if node == first else Timing.CONDITIONAL
    # An optimized build leaves assertions out.
    return Timing.CONDITIONAL if form in ("assert_stmt", "ct_stmt_body") else Timing.ONCE


def _is_compile_time(view: ItemView, node: Node, parent: Node) -> bool:
    form = parent.type
    if form in _COMPILE_TIME_HOLDERS or (form == "case_stmt" and not is_statement(node)):
        return True
    if form.startswith("ct_") and form != "ct_stmt_body":
        return node.type not in ("ct_stmt_body", "ct_case_stmt")
    if form == "declaration_stmt":
        return parent.child_by_field_name("storage") is not None
    if form in ("local_decl_after_type", "var_decl", "assignment_expr"):
        return view.text(child(parent, "left" if form == "assignment_expr" else "name")).startswith("$")
    if form == "call_invocation":
        parameter, function = view.parameter_for(node), parent_of(parent).child_by_field_name("function")
        is_intrinsic = function is not None and function.type == "ct_ident"
        return is_intrinsic or (parameter is not None and parameter.symbol.name.startswith("$"))
    return False


def effects_before(view: ItemView, analysis: EffectAnalysis, node: Node, outer: Node, since: int = 0) -> Effects:
    """Of all the code in `outer`, from the offset `since` on, that may run before the node does."""
    earlier: list[Node] = []
    for step, parent in _steps(node, outer):
        if parent.type == "defer_stmt":
            earlier += [each for each in parts(parent_of(parent)) if each != parent]
        elif _timing_in_parent(view, step, parent) is Timing.REPEATED:
            earlier.append(parent_of(parent) if parent.type == "call_invocation" else parent)
        else:
            earlier += _earlier_siblings(view, step, parent)
    earlier = [each for each in earlier if each.start_byte >= since]
    effects = analysis.of(earlier)
    # An operand that holds a fault keeps the later ones from being evaluated.
    effects.may_exit |= any(isinstance(view.type_of(each), Optional) for each in earlier)
    return effects


def _earlier_siblings(view: ItemView, node: Node, parent: Node) -> list[Node]:
    if parent.type in ("local_decl_after_type", "var_decl", "try_unwrap", "catch_unwrap", "named_arg", "designator"):
        return []
    if parent.type == "assignment_expr":
        left, right = child(parent, "left"), child(parent, "right")
        # c3c 0.8 evaluates the value before its target, and 0.6 the target first.
        is_value_first = operator_of(parent) == "=" and view.db.version.has(Difference.ASSIGNMENT_EVALUATES_VALUE_FIRST)
        if node == left:
            return [right]
        return [] if is_value_first else _operands_of_target(left) if operator_of(parent) == "=" else [left]
    return [each for each in parts(parent) if each.end_byte <= node.start_byte and each.type != "type"]


def _operands_of_target(target: Node) -> list[Node]:
    """What is evaluated to find where an assignment stores."""
    if target.type == "field_expr":
        return [child(target, "argument")]
    return parts(target)
