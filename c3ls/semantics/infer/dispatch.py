"""Which function walks each kind of node."""

from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.lowering import LazyStatement
from c3ls.semantics.database import Database
from c3ls.semantics.infer import (
    access,
    assignment,
    binary,
    builtins,
    calls,
    choices,
    compile_time,
    control_flow,
    functions,
    initializers,
    literals,
    names,
    reflection,
    reuse,
    statements,
    subscripts,
    switches,
    type_syntax,
    unary,
)
from c3ls.semantics.infer.attributes import attributes_hold
from c3ls.semantics.infer.coercion import as_type
from c3ls.semantics.infer.context import (
    Environment,
    ExprHandlers,
    Given,
    InferenceContext,
    StmtHandlers,
    environment_of,
)
from c3ls.semantics.infer.expansion import OwnFuel
from c3ls.semantics.infer.output import Output
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.types import NO_EXPECTATION, Bindings, Shape, Type
from c3ls.semantics.model.values import Value
from c3ls.semantics.resolve.generics import generic_owner, outermost

EXPRESSIONS: Final[ExprHandlers] = {
    ast.Missing: statements.missing,
    ast.Name: names.name,
    Given: names.given,
    ast.BuiltinName: builtins.builtin_name,
    ast.Literal: literals.literal,
    ast.BuiltinType: type_syntax.builtin,
    ast.ComputedType: type_syntax.computed,
    ast.TypeExpr: type_syntax.type_expr,
    ast.Paren: unary.paren,
    ast.Initializer: initializers.initializer,
    ast.Designator: initializers.stray_part,
    ast.Splat: initializers.stray_part,
    ast.NamedArgument: initializers.stray_part,
    ast.Access: access.access,
    ast.FromEnd: subscripts.stray_part,
    ast.Range: subscripts.stray_part,
    ast.Subscript: subscripts.subscript,
    ast.Call: calls.call,
    ast.Unary: unary.unary,
    ast.Cast: unary.cast,
    ast.Binary: binary.binary,
    ast.Unwrap: choices.unwrapped,
    ast.Raise: choices.raised,
    ast.OrElse: choices.or_else,
    ast.Ternary: choices.ternary,
    ast.Assign: assignment.assign,
    ast.Defined: reflection.defined,
    ast.ReturnValue: functions.return_value,
    ast.Lambda: functions.lambda_expression,
    ast.BlockExpr: statements.block_expression,
    ast.Variables: statements.variables,
    ast.Unwrapping: control_flow.stray_unwrapping,
    ast.TryChain: control_flow.stray_unwrapping,
}
STATEMENTS: Final[StmtHandlers] = {
    LazyStatement: reuse.lazy_statement,
    ast.Block: statements.block,
    ast.ExprStmt: statements.expression,
    ast.Return: statements.return_statement,
    ast.Defer: statements.defer,
    ast.Assert: statements.assertion,
    ast.Assembly: statements.assembly,
    ast.Jump: control_flow.jump,
    ast.If: control_flow.if_statement,
    ast.Loop: control_flow.loop,
    ast.DoWhile: control_flow.do_while,
    ast.Foreach: control_flow.foreach,
    ast.Switch: switches.switch,
    ast.Cases: switches.fault_cases,
    ast.CtIf: compile_time.ct_if,
    ast.CtSwitch: compile_time.ct_switch,
    ast.CtLoop: compile_time.ct_loop,
    ast.CtMessage: compile_time.ct_message,
}


def new_context(db: Database, env: Environment, out: Output) -> InferenceContext:
    return InferenceContext(db, env, out, EXPRESSIONS, STATEMENTS)


def aliased(cx: InferenceContext, node: ast.Expr) -> Value:
    """What an alias names. It may choose between two names."""
    if isinstance(node, ast.Ternary):
        return choices.chosen(cx, node, cx.value(node.condition).truth, NO_EXPECTATION)
    return cx.expr(node)


def evaluate(db: Database, owner: Symbol, bindings: Bindings, node: ast.Expr, expected: Type) -> Value:
    cx = new_context(db, environment_of(db, owner, bindings), Output(None, None, Checking.PROBE))
    with OwnFuel(db):
        if expected.shape is not Shape.UNKNOWN:
            return as_type(db, cx.value(node, expected), expected)
        return aliased(cx, node) if owner.kind in (Kind.ALIAS, Kind.TYPE_ALIAS) else cx.expr(node)


def holds(db: Database, owner: Symbol, bindings: Bindings, node: ast.Declaration) -> bool | None:
    # The parameters are taken as they are written, since finding a method's generic type may ask for this condition.
    top = outermost(owner)
    generics = top if top.generics else top.section.declaration if top.section.generics else None
    if generics is None and bindings:
        generics = generic_owner(db, owner)
    cx = new_context(db, Environment(owner.item, owner.section, generics, bindings), Output(None, None, Checking.PROBE))
    with OwnFuel(db):
        return attributes_hold(cx, node.attributes)
