"""Expressions as values that can be moved: which are selected, which are constant, and what type they need."""

from itertools import takewhile

from tree_sitter import Node

from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import is_statement
from c3ls.ide.actions.support.view import (
    CALLABLES,
    MEMBER_ACCESSES,
    ItemView,
    child,
    descendants,
    is_field,
    operator_of,
    parent_of,
    with_parentheses,
    without_parentheses,
)
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics.model.types import (
    ANY,
    INTEGER_BITS,
    UNKNOWN,
    UNSIGNED_BITS,
    VOID,
    VOID_POINTER,
    Array,
    Builtin,
    Optional,
    Pointer,
    Slice,
    Type,
    Vector,
    is_float,
    is_kind,
    is_known,
    is_number,
    optional,
    unwrap,
)
from c3ls.syntax.nodes import ancestors, parts

_LITERALS = frozenset(
    {
        "bool_literal",
        "null_literal",
        "integer_literal",
        "real_literal",
        "char_literal",
        "string_literal",
        "raw_string_literal",
        "string_expr",
        "bytes_expr",
    }
)
_LISTS = frozenset({"initializer_list", "typed_initializer_list"})
_OPERATIONS = frozenset({"paren_expr", "cast_expr", "unary_expr", "binary_expr", "ternary_expr"})
_VALUES = _LITERALS | _LISTS | _OPERATIONS | {*MEMBER_ACCESSES, "subscript_expr", "call_expr", "rethrow_expr"}
_VALUES |= {"elvis_orelse_expr", "update_expr"}
_CONVERTING_HOLDERS = frozenset(
    {
        "global_declaration",
        "const_declaration",
        "local_decl_after_type",
        "return_stmt",
        "implies_body",
        "call_invocation",
        "named_arg",
        "designator",
        *_LISTS,
    }
)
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
_NOT_CONSTANT_KINDS = (Kind.LOCAL, Kind.PARAMETER, Kind.GLOBAL, Kind.GENERIC_PARAMETER, *CALLABLE_KINDS)


def selected_expression(context: AssistContext) -> Node | None:
    """The value that the selection covers exactly, unless it is a bare name."""
    exact = [each for each in context.enclosing() if each.byte_range == (context.start, context.end)]
    node = next((each for each in reversed(exact) if each.type in _VALUES), None)
    if node is None or is_field(node, "function") or parent_of(node).type in ("string_expr", "typed_initializer_list"):
        return None
    symbol = context.view.symbol(node)
    return None if symbol is not None and symbol.kind in CALLABLE_KINDS else node


def is_constant(view: ItemView, node: Node) -> bool:
    """Whether it is made only of literals, types and module-level constants, and so means the same anywhere."""
    for each in descendants([node]):
        if each.type in ("call_expr", "builtin", "lambda_expr", "rethrow_expr", "raise_expr", "suffix_expr", "splat"):
            return False
        if each.type.startswith(("ct_", "hash_")) or (
            each.type == "unary_expr" and operator_of(each) in ("&", "&&", "*")
        ):
            return False
    span = range(*node.byte_range)
    if any(each.start in span for each in view.analysis.unresolved):
        return False
    return not any(each.symbol.kind in _NOT_CONSTANT_KINDS for each in view.references_in(*node.byte_range))


def needs_constant(view: ItemView, node: Node) -> bool:
    """Whether its place in its function takes only what is known at compile time."""
    steps = takewhile(lambda each: each.type not in CALLABLES, (node, *ancestors(node)))
    return any(_is_compile_time(view, each, parent_of(each)) for each in steps)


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


def is_place(view: ItemView, node: Node) -> bool:
    """Whether the expression names storage, as against computing a value."""
    while node.type in ("paren_expr", "field_expr", "subscript_expr"):
        inner = node.child_by_field_name("value" if node.type == "paren_expr" else "argument")
        index = node.child_by_field_name("index")
        if inner is None or (index is not None and index.type == "range_expr"):
            return False
        if node.type != "paren_expr" and isinstance(view.flat_type_of(inner), Pointer | Slice):
            return True
        if node.type == "subscript_expr" and not isinstance(view.flat_type_of(inner), Array | Vector):
            return True  # an overload of `&[]`
        node = inner
    is_name = node.type in ("ident", "const_ident", "module_ident_expr", "hash_ident")
    return is_name or (node.type == "unary_expr" and operator_of(node) == "*")


def needs_storage(view: ItemView, constant: Node) -> bool:
    """Whether the code points into it: with `&`, by slicing an array, or as the `&self` of a method."""
    while (holder := parent_of(constant)).type == "paren_expr" or is_field(constant, "argument"):
        type_, index = view.flat_type_of(constant), holder.child_by_field_name("index")
        if holder.type not in ("paren_expr", "field_expr", "subscript_expr"):
            return holder.type == "unary_expr" and operator_of(holder) == "&"
        if holder.type != "paren_expr" and isinstance(type_, Pointer | Slice):
            return False
        if is_field(holder, "function") and (call := view.call(parent_of(holder))) is not None:
            return any(isinstance(each.type, Pointer) for each in call.signature.parameters[:1])
        if index is not None and index.type == "range_expr":
            return True
        constant = holder
    return False


def has_temporaries(view: ItemView, nodes: list[Node]) -> bool:
    """Whether the code points to storage that lives only as long as its block, as `&&1` and a slice literal do."""
    return any(
        (each.type == "unary_expr" and operator_of(each) == "&&")
        or (each.type == "initializer_list" and bool(parts(each)) and _is_slice_literal(view, each))
        for each in descendants(nodes)
    )


def _is_slice_literal(view: ItemView, node: Node) -> bool:
    return isinstance(view.flat_type_of(node), Slice) or isinstance(view.analysis.expected_type_of(node), Slice)


def converted_to(view: ItemView, node: Node) -> Type:
    """The type that the whole expression is implicitly converted to, as an argument or an initial value is."""
    node = with_parentheses(node)
    holder = parent_of(node)
    if holder.type == "assignment_expr":
        index = child(holder, "left").child_by_field_name("index")
        is_whole = operator_of(holder) == "=" and is_field(node, "right") and not (index and index.type == "range_expr")
    else:
        is_whole = holder.type in _CONVERTING_HOLDERS
    expected = unwrap(view.analysis.expected_type_of(node)) if is_whole else UNKNOWN
    return expected if is_known(expected) and expected != VOID else UNKNOWN


def other_operand(node: Node) -> Node | None:
    """Of the arithmetic or comparison whose operand the node is."""
    node = with_parentheses(node)
    holder = parent_of(node)
    if holder.type not in ("binary_expr", "assignment_expr") or operator_of(holder).startswith(
        ("<<", ">>", "&&", "||")
    ):
        return None
    return child(holder, "right" if is_field(node, "left") else "left")


def bits_of(type_: Type) -> int:
    """Of an integer type; 0 for any other."""
    return INTEGER_BITS.get(type_.name, 0) if isinstance(type_, Builtin) else 0


def is_unsigned(type_: Type) -> bool:
    return isinstance(type_, Builtin) and type_.name in UNSIGNED_BITS


def is_wider(one: Type, other: Type) -> bool:
    """Any float is wider than any integer."""
    if not isinstance(one, Builtin) or not isinstance(other, Builtin):
        return False
    return (is_float(one), one.bits) > (is_float(other), other.bits)


def storage_type(view: ItemView, node: Node) -> Type:
    """The type of a variable that can stand in for the expression.

    A literal, and arithmetic on small types, convert more freely than a variable does. So these take the type that
    their place converts them to.
    """
    own, target = view.type_of(node), converted_to(view, node)
    takes_anything = target in (ANY, VOID_POINTER) or is_kind(target, Kind.INTERFACE)
    if target != UNKNOWN and not (is_known(own) and (takes_anything or _has_firm_type(view, node))):
        return optional(target) if isinstance(own, Optional) else target
    other = other_operand(node)
    if other is not None and is_constant(view, node) and not _has_firm_type(view, node):
        beside = unwrap(view.type_of(other))
        is_alike = bool(bits_of(own)) == bool(bits_of(view.flat_type_of(other))) and is_number(view.flat_type_of(other))
        if (is_number(own) and is_alike and not is_wider(own, beside)) or (not is_number(own) and is_known(beside)):
            return beside
    return own


def _has_firm_type(view: ItemView, node: Node) -> bool:
    node = without_parentheses(node)
    if node.type == "rethrow_expr":
        return _has_firm_type(view, child(node, "argument"))
    if node.type == "call_expr":
        call = view.call(node)
        return call is not None and call.callee is not None and call.callee.kind is not Kind.MACRO
    if node.type == "subscript_expr":
        return child(node, "index").type != "range_expr"
    return node.type == "field_expr" and view.reference(node) is not None


def check_can_be_variable(view: ItemView, node: Node) -> None:
    """Refuses a part of a constant that converts to another type, which only a constant may do without a cast."""
    whole = node
    while parent_of(whole).type in ("paren_expr", "unary_expr", "binary_expr") and is_constant(view, parent_of(whole)):
        whole = parent_of(whole)
    if whole != with_parentheses(node) and storage_type(view, whole) != view.type_of(whole):
        raise UnsafeEditError("The expression around it converts freely only while it is constant. Select all of it.")
