"""Blocks, declarations and simple statements."""

from tree_sitter import Node

from c3ls.index.summary import Flag, Kind
from c3ls.semantics import declared
from c3ls.semantics.attributes import walk_attributes
from c3ls.semantics.checks import flow, habits, typing
from c3ls.semantics.conditions import attributes_hold
from c3ls.semantics.frame import NOTHING, Body, Enclosure, Frame, Local, Trust, Value, expression, statement
from c3ls.semantics.names import declare
from c3ls.semantics.types import FAULT, TYPE_EXPRESSION, UNKNOWN, VOID, Optional, Type, optional, unwrap
from c3ls.syntax.nodes import parts
from c3ls.syntax.spelling import is_type_variable

_DECLARING = ("declaration_stmt", "var_stmt", "const_declaration")


@statement("compound_stmt")
def _block(frame: Frame, node: Node) -> None:
    mark = frame.open_scope()
    walk_statements(frame, node.named_children)
    frame.close_scope(mark)


@statement("ERROR")
def _unparsed(frame: Frame, node: Node) -> None:
    """Names in text that could not be repaired still lead somewhere."""
    trust = frame.lower_trust(Trust.MUTED)
    for child in node.named_children:
        frame.stmt(child)
        frame.visit(child if child.type != "const_declaration" else None)
    frame.trust = trust


def walk_statements(frame: Frame, statements: list[Node]) -> None:
    analysis, body = frame.analysis, frame.body
    focus = analysis.focus if analysis else None
    for each in statements:
        if analysis is None and body.has_returned:
            return
        if not focus or each.end_byte >= focus or _may_declare(frame, each):
            frame.stmt(each)


def _may_declare(frame: Frame, node: Node) -> bool:
    """Whether a statement can change what later ones see."""
    if node.type == "if_stmt":
        return "catch" in frame.text(node.child_by_field_name("condition"))
    return node.type in _DECLARING or frame.chars.startswith("$", node.start_byte)


@statement("expr_stmt")
def _expression_statement(frame: Frame, node: Node) -> None:
    written = node.child_by_field_name("value")
    if written is None or not (frame.is_thorough or _shapes_result(frame, written)):
        return
    guesses = frame.guesses
    value = frame.expr(written)
    if written.type == "call_expr":
        typing.check_discarded(frame, written, value)
    habits.check_idle_statement(frame, written, value)
    frame.guesses = guesses


def _shapes_result(frame: Frame, node: Node) -> bool:
    """Whether a statement can bear on what a macro returns or passes to its trailing body."""
    chars, start = frame.chars, node.start_byte
    if node.type == "call_expr":
        block = frame.body.signature.block if frame.body.signature else None
        return chars[node.end_byte - 1] == "}" or (block is not None and chars.startswith(block.name, start))
    return chars[start] == "$" or chars.startswith(("++$", "--$"), start)


@statement("declaration_stmt")
def _declaration(frame: Frame, node: Node) -> None:
    declare_variables(frame, node)


def declare_variables(frame: Frame, node: Node) -> Value:
    """Returns the last variable."""
    written = node.child_by_field_name("type")
    type_, last = frame.type(written), NOTHING
    typing.check_storable(frame, written, type_)
    for declarator in node.children_by_field_name("declarator"):
        last = _declare_variable(frame, declarator, type_, is_typed=True)
        if last.symbol is not None and node.child_by_field_name("storage") is not None and last.symbol.name:
            frame.locals[last.symbol.name].is_static = True
    return last


@statement("var_stmt")
def _var_statement(frame: Frame, node: Node) -> None:
    frame.expr(node.child_by_field_name("value"))


@expression("var_decl", "local_decl")
def _declaration_as_value(frame: Frame, node: Node, expected: Type) -> Value:
    if node.type == "local_decl":
        return declare_variables(frame, node)
    return _declare_variable(frame, node, UNKNOWN, is_typed=False)


@statement("const_declaration")
def _constant(frame: Frame, node: Node) -> None:
    written = node.child_by_field_name("type")
    _declare_variable(frame, node, frame.type(written), is_typed=written is not None, flags=Flag.CONSTANT)


def _declare_variable(frame: Frame, node: Node, type_: Type, *, is_typed: bool, flags: int = 0) -> Value:
    name, initial = node.child_by_field_name("name"), node.child_by_field_name("value")
    if name is None:
        return NOTHING
    exists: bool | None = True
    if node.child_by_field_name("attributes") is not None:
        exists = attributes_hold(frame, node)
        walk_attributes(frame, node)
    trust, guesses = frame.lower_trust(frame.trust if exists else Trust.DORMANT), frame.guesses
    is_compile_time = bool(flags) or frame.chars.startswith("$", name.start_byte)
    was_inactive, frame.is_inactive = frame.is_inactive, frame.is_inactive or exists is False
    local: Local | None = None
    if is_typed and not is_compile_time and not declared.infers_length(type_):
        # Its own initializer may take its address or its size.
        local = declare(frame, name, Kind.LOCAL, Value(type_))
        value = frame.visit(initial, type_)
    else:
        value = frame.constant(initial, type_) if is_compile_time else frame.expr(initial, type_)
    if is_typed:
        typing.check_flow(frame, initial, value, type_)
        frame.guesses = guesses
    elif not flags:
        habits.check_inferred_variable(frame, name, node, initial)
    if local is None:
        local = declare(
            frame, name, Kind.LOCAL, _initial_value(frame.text(name), type_ if is_typed else None, value), flags
        )
    local.exists, frame.trust, frame.is_inactive = exists, trust, was_inactive
    return local.value


def _initial_value(name: str, type_: Type | None, value: Value) -> Value:
    if type_ is not None:
        return Value(declared.with_length(type_, value.type), value.constant)
    if is_type_variable(name):
        return Value(TYPE_EXPRESSION, value.as_type)
    return value if name.startswith("$") else Value(value.type, value.constant)


@statement("return_stmt")
def _return(frame: Frame, node: Node) -> None:
    _returned(frame, node, node.child_by_field_name("value"))


@statement("implies_body")
def _short_body(frame: Frame, node: Node) -> None:
    written, body = node.child_by_field_name("value"), frame.body
    if written is not None and written.type == "call_expr" and written.child_by_field_name("body") is not None:
        frame.expr(written)
    elif body.result is not None and unwrap(body.result) == VOID:
        frame.visit(written)
    else:
        _returned(frame, node, written)
    body.may_have_jumped = True


def _returned(frame: Frame, node: Node, written: Node | None) -> None:
    body, guesses = frame.body, frame.guesses
    value = Value(VOID) if written is None else frame.expr(written, body.result or body.wanted)
    if frame.analysis is not None:
        flow.check_return(frame, node, written, value)
        if written is not None:
            habits.check_escape(frame, written)
        frame.guesses = guesses
    if not frame.is_inactive:
        body.returns.append(value)
        body.is_guess |= frame.undecided > 0
        body.has_returned |= not frame.undecided and not frame.branching
    body.may_have_jumped = True


@statement("defer_stmt")
def _defer(frame: Frame, node: Node) -> None:
    if frame.analysis is None:
        return
    body, mark, jumped = frame.body, frame.open_scope(), frame.body.may_have_jumped
    if (name := node.child_by_field_name("name")) is not None:
        declare(frame, name, Kind.LOCAL, Value(FAULT))
    body.enclosures.append(Enclosure("defer"))
    frame.stmt(node.child_by_field_name("body"))
    body.enclosures.pop()
    body.may_have_jumped = jumped
    frame.close_scope(mark)


@statement("assert_stmt")
def _assert(frame: Frame, node: Node) -> None:
    values = [frame.visit(each) for each in node.children_by_field_name("value")]
    frame.body.may_have_jumped |= bool(values) and values[0].truth is False


@statement("asm_block_stmt")
def _assembly(frame: Frame, node: Node) -> None:
    """Registers and labels look like names, so only variables are looked up."""
    if frame.analysis is None:
        return
    frame.expr(node.child_by_field_name("value"))
    pending = [operand for line in parts(node) for operand in line.children_by_field_name("operand")]
    trust = frame.lower_trust(Trust.MUTED)
    for operand in pending:
        name = frame.text(operand)
        if operand.type == "module_ident_expr" or name in frame.locals or name in frame.world.program.declarations:
            frame.expr(operand)
        else:
            pending += parts(operand)
    frame.trust, frame.body.may_have_jumped = trust, True


@expression("expr_block")
def _expression_block(frame: Frame, node: Node, expected: Type) -> Value:
    outer, mark = frame.body, frame.open_scope()
    frame.body = inner = Body(outer.symbol, signature=outer.signature, is_macro=True, wanted=expected)
    walk_statements(frame, node.named_children)
    frame.body = outer
    frame.close_scope(mark)
    outer.may_have_jumped |= inner.may_have_jumped and not inner.returns
    frame.guesses += 1
    types = [each.type for each in inner.returns]
    first = next((unwrap(each) for each in types if not isinstance(each, Optional)), UNKNOWN)
    return Value(optional(first) if any(isinstance(each, Optional) for each in types) else first)
