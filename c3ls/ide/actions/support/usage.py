"""What the code around an expression does with it: reads its value, writes to it, or takes its address."""

from enum import Enum, auto

from tree_sitter import Node

from c3ls.ide.actions.support.view import ItemView, is_field, operator_of, parent_of
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Symbol
from c3ls.index.summary import CALLABLE_KINDS, Kind
from c3ls.semantics.model.analysis import Reference
from c3ls.semantics.model.types import Array, Pointer, Slice, Unknown, Vector, is_kind, unwrap
from c3ls.semantics.queries.signatures import signature_of

_OPERATIONS = ("binary_expr", "unary_expr")


class Usage(Enum):
    READ = auto()
    WRITE = auto()
    ADDRESS = auto()  # or cannot be told; anything may then read or write it, also later


def usage_of(view: ItemView, node: Node) -> Usage:
    """A use of a field or an element is a use of the whole."""
    while isinstance(step := _step_out(view, node), Node):
        node = step
    return step


def _step_out(view: ItemView, node: Node) -> Usage | Node:
    """The usage, or the enclosing expression that names a part of this one and so decides."""
    holder = parent_of(node)
    form, operator = holder.type, operator_of(holder)
    if form == "paren_expr":
        return holder
    if form == "field_expr" and is_field(node, "argument"):
        return _before_dot(view, node, holder)
    if form == "subscript_expr" and is_field(node, "argument"):
        type_ = view.flat_type_of(node)
        if isinstance(type_, Pointer | Slice):
            return Usage.READ
        index = holder.child_by_field_name("index")
        is_element = isinstance(type_, Array | Vector) and index is not None and index.type != "range_expr"
        return holder if is_element else Usage.ADDRESS
    if operator in ("++", "--") or (form == "assignment_expr" and is_field(node, "left")):
        return Usage.WRITE
    if form == "unary_expr" and operator == "&":
        return Usage.ADDRESS
    if form in _OPERATIONS and is_kind(view.flat_type_of(node), Kind.STRUCT, Kind.UNION):
        return Usage.ADDRESS  # an overloaded operator may take `&self`
    if form == "foreach_stmt" and is_field(node, "collection"):
        # An array is read in place while the loop runs.
        return Usage.READ if isinstance(view.flat_type_of(node), Pointer | Slice) else Usage.ADDRESS
    if form in ("call_invocation", "named_arg"):
        parameter = view.parameter_for(node)
        is_by_reference = is_lazy_argument(view, node) or (parameter is not None and parameter.is_reference)
        return Usage.ADDRESS if is_by_reference else Usage.READ
    if form in ("try_unwrap", "catch_unwrap") and is_field(node, "name"):
        return Usage.WRITE
    return Usage.ADDRESS if form.startswith("asm_") else Usage.READ


def _before_dot(view: ItemView, node: Node, access: Node) -> Usage | Node:
    reference = view.reference(access)
    if isinstance(unwrap(view.type_of(node)), Pointer):
        return Usage.READ
    if reference is not None and reference.symbol.kind in CALLABLE_KINDS:
        return Usage.ADDRESS if takes_address(view, reference) else Usage.READ
    type_ = view.flat_type_of(node)
    if isinstance(type_, Unknown):
        return Usage.ADDRESS
    return Usage.READ if isinstance(type_, Pointer) else access


def takes_address(view: ItemView, method: Reference) -> bool:
    """Whether the method gets its receiver's address. An interface's method gets the pointer that the value holds."""
    if method.symbol.parent is not None:
        return False
    parameters = signature_of(view.db, method.symbol, method.bindings).parameters[:1]
    return all(
        isinstance(each.type, Pointer) or each.is_reference or each.symbol.name[:1] == "#" for each in parameters
    )


def is_lazy_argument(view: ItemView, argument: Node) -> bool:
    """Whether a macro gets the expression itself, to evaluate any number of times."""
    invocation = parent_of(argument)
    call = parent_of(parent_of(invocation) if invocation.type == "named_arg" else invocation)
    function = call.child_by_field_name("function")
    if function is None or function.type in ("builtin", "ct_ident"):
        return False
    if (found := view.call(call)) is None or found.callee is None:
        return isinstance(view.type_of(function), Unknown) and isinstance(view.type_of(call), Unknown)
    if found.callee.kind is not Kind.MACRO:
        return False
    parameter = view.parameter_for(argument)
    return parameter is None or parameter.symbol.name[:1] in ("#", "")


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


def escapes(view: ItemView, variable: Symbol) -> bool:
    """Whether code that does not name the variable may still read or write it."""
    return is_static(view, variable) or any(usage_of(view, each) is Usage.ADDRESS for each in view.uses(variable))


def is_static(view: ItemView, variable: Symbol) -> bool:
    declaration = parent_of(parent_of(view.token(variable.start)))
    return declaration.child_by_field_name("storage") is not None


def check_is_read(view: ItemView, node: Node) -> None:
    """Refuses if the code needs the expression's storage, so that a copy of its value would not do."""
    if is_place(view, node) and usage_of(view, node) is not Usage.READ:
        raise UnsafeEditError("The code here changes this value, or takes its address, so a copy would not do.")
