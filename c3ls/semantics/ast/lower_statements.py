"""From tree-sitter's nodes to typed statements."""

from __future__ import annotations

from typing import Final

from tree_sitter import Node

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lower_expressions import declarator, variables
from c3ls.semantics.ast.lowering import NAME_FORMS, Lowering, StmtLowerers, placed, spanning
from c3ls.syntax.nodes import parts


def _constant(lowering: Lowering, node: Node) -> ast.Stmt:
    made = ast.Variables(lowering.optional(node, "type"), [declarator(lowering, node)], "const")
    return ast.ExprStmt(placed(made, node))


def _label(lowering: Lowering, node: Node) -> ast.Name | None:
    label = node.child_by_field_name("label")
    return lowering.optional_name(label) if label else None


def _clauses(lowering: Lowering, node: Node, field: str) -> list[ast.Expr]:
    return lowering.listed(node.child_by_field_name(field))


def _jump(lowering: Lowering, node: Node) -> ast.Stmt:
    keyword = node.type.removesuffix("_stmt")
    to_default = keyword == "nextcase" and any(each.type == "default" for each in node.children)
    return ast.Jump(keyword, lowering.optional_name(node, "target"), lowering.optional(node, "value"), to_default)


def _if(lowering: Lowering, node: Node) -> ast.Stmt:
    condition, then = _clauses(lowering, node, "condition"), lowering.body(node)
    otherwise = node.child_by_field_name("else")
    return ast.If(_label(lowering, node), condition, then, lowering.body(otherwise) if otherwise else None)


def _cases(lowering: Lowering, node: Node) -> ast.Cases:
    cases = []
    for case in parts(node):
        is_passed = case.end_byte < lowering.focus
        body = placed(ast.Block(() if is_passed else lowering.statements(case.children_by_field_name("body"))), case)
        cases.append(placed(ast.Case(lowering.optional(case, "value"), lowering.optional(case, "end"), body), case))
    return ast.Cases(cases)


def _switch(lowering: Lowering, node: Node) -> ast.Stmt:
    condition, body = _clauses(lowering, node, "condition"), node.child_by_field_name("body")
    cases = placed(_cases(lowering, body), body) if body else placed(ast.Cases(()), node)
    return ast.Switch(_label(lowering, node), condition, cases)


def _loop(lowering: Lowering, node: Node) -> ast.Stmt:
    init, condition, update = [_clauses(lowering, node, field) for field in ("init", "condition", "update")]
    return ast.Loop(_label(lowering, node), init, condition, update, lowering.body(node))


def _loop_variable(lowering: Lowering, parent: Node, field: str) -> ast.LoopVariable | None:
    node = parent.child_by_field_name(field)
    if node is None:
        return None
    is_reference = node.child_by_field_name("reference") is not None
    return placed(ast.LoopVariable(lowering.optional(node, "type"), lowering.required_name(node), is_reference), node)


def _foreach(lowering: Lowering, node: Node) -> ast.Stmt:
    index, element = _loop_variable(lowering, node, "index"), _loop_variable(lowering, node, "element")
    collection = lowering.required(node, "collection")
    return ast.Foreach(_label(lowering, node), index, element, collection, lowering.body(node))


def _do(lowering: Lowering, node: Node) -> ast.Stmt:
    return ast.DoWhile(_label(lowering, node), lowering.body(node), lowering.optional(node, "condition"))


def _defer(lowering: Lowering, node: Node) -> ast.Stmt:
    when = next((each.type for each in node.children if each.type in ("try", "catch")), "")
    return ast.Defer(when, lowering.optional_name(node), lowering.body(node))


def _assembly(lowering: Lowering, node: Node) -> ast.Stmt:
    names = []
    pending = [operand for line in parts(node) for operand in line.children_by_field_name("operand")]
    for operand in pending:
        if operand.type in NAME_FORMS or operand.type == "module_ident_expr":
            if isinstance(name := lowering.expr(operand), ast.Name):
                names.append(name)
        else:
            pending.extend(parts(operand))
    instructions = [
        (lowering.name(instruction.children[0]), len(line.children_by_field_name("operand")))
        for line in parts(node)
        if (instruction := line.child_by_field_name("instruction")) is not None and instruction.child_count
    ]
    return ast.Assembly(lowering.optional(node, "value"), names, instructions)


def _ct_if(lowering: Lowering, node: Node) -> ast.Stmt:
    return ast.CtIf(lowering.required(node, "condition"), lowering.block(node, "body"), lowering.block(node, "else"))


def _ct_switch(lowering: Lowering, node: Node) -> ast.Stmt:
    cases = []
    for case in node.children_by_field_name("case"):
        body = lowering.block(case, "body") or spanning(ast.Block(()), case.end_byte, case.end_byte)
        cases.append(placed(ast.Case(lowering.optional(case, "value"), lowering.optional(case, "end"), body), case))
    return ast.CtSwitch(lowering.optional(node, "condition"), cases)


def _ct_loop(lowering: Lowering, node: Node) -> ast.Stmt:
    init, earlier = _clauses(lowering, node, "init"), len(lowering.assigned)
    condition, update = _clauses(lowering, node, "condition"), _clauses(lowering, node, "update")
    index, element = lowering.optional_name(node, "index"), lowering.optional_name(node, "element")
    collection, body = lowering.optional(node, "collection"), lowering.block(node, "body")
    assigned = frozenset(lowering.assigned[earlier:])
    return ast.CtLoop(init, condition, update, index, element, collection, body, assigned)


def _ct_message(lowering: Lowering, node: Node) -> ast.Stmt:
    return ast.CtMessage(node.children[0].type, lowering.optional(node, "condition"), lowering.each(node, "value"))


STATEMENTS: Final[StmtLowerers] = {
    "compound_stmt": lambda lowering, node: ast.Block(lowering.statements(node.named_children)),
    "empty_stmt": lambda lowering, node: ast.Block(()),
    "expr_stmt": lambda lowering, node: ast.ExprStmt(lowering.required(node, "value")),
    "var_stmt": lambda lowering, node: ast.ExprStmt(lowering.required(node, "value")),
    "declaration_stmt": lambda lowering, node: ast.ExprStmt(placed(variables(lowering, node), node)),
    "const_declaration": _constant,
    "return_stmt": lambda lowering, node: ast.Return(lowering.optional(node, "value"), False),
    "implies_body": lambda lowering, node: ast.Return(lowering.required(node, "value"), True),
    "break_stmt": _jump,
    "continue_stmt": _jump,
    "nextcase_stmt": _jump,
    "if_stmt": _if,
    "switch_body": _cases,
    "switch_stmt": _switch,
    "for_stmt": _loop,
    "while_stmt": _loop,
    "foreach_stmt": _foreach,
    "do_stmt": _do,
    "defer_stmt": _defer,
    "assert_stmt": lambda lowering, node: ast.Assert(lowering.each(node, "value")),
    "asm_block_stmt": _assembly,
    "ct_if_stmt": _ct_if,
    "ct_switch_stmt": _ct_switch,
    "ct_for_stmt": _ct_loop,
    "ct_foreach_stmt": _ct_loop,
    "ct_assert_stmt": _ct_message,
    "ct_echo_stmt": _ct_message,
}
