"""A copy is changed and never read again: a by-value `self` or parameter, a `foreach` variable, or a local copy.

Why: structs and arrays are copied, so the original stays as it was. A write through a pointer or a slice in the copy
does reach it, and is left alone.

Example:

    struct Counter { int hits; }

    fn void Counter.reset(self)
    {
        self.hits = 0;
    }

Instead:

    struct Counter { int hits; }

    fn void Counter.reset(&self)
    {
        self.hits = 0;
    }
"""

from typing import NamedTuple

from c3ls.flow.receivers import RECEIVER_EFFECTS
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode, bare, holds
from c3ls.lints.logic.unread import are_never_read
from c3ls.lints.logic.variables import Variables
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.body import Instance
from c3ls.semantics.model.analysis import Call
from c3ls.semantics.model.types import Pointer, Shape
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Safety

_COPIED_WHOLE = (Shape.STRUCT, Shape.UNION, Shape.BITSTRUCT, Shape.ARRAY, Shape.VECTOR)
_ELEMENT_GETTERS = ("get", "first", "last")


class _Change(NamedTuple):
    node: ast.Expr
    target: ast.Expr
    name: ast.Name  # that the target starts with
    call: Call | None  # of a method that takes `&self`


def check(cx: LintContext) -> None:
    code = cx.shared(FunctionCode)
    if cx.symbol.kind is not Kind.FUNCTION:
        return
    changes: dict[Symbol, list[_Change]] = {}
    for node in code.discarded():
        if (change := _change(code, bare(node))) is not None and (symbol := code.variable_of(change.name)) is not None:
            changes.setdefault(symbol, []).append(change)
    for node in code.all(ast.Unary):
        # As in `return self.text[self.at++]`. Its value is used, so it must not run twice.
        change = _change(code, node) if node.is_postfix and isinstance(node.operand, ast.Access) else None
        symbol = code.variable_of(change.name) if change is not None else None
        if change and symbol and symbol.kind is Kind.PARAMETER and not code.may_come_back(node, [node]):
            changes.setdefault(symbol, [change])
    for symbol, found in changes.items():
        if (copy := _copying(cx, code, symbol)) is not None:
            _check_copy(cx, code, symbol, copy, sorted(found, key=lambda each: each.node.start))


def _change(code: FunctionCode, node: ast.Expr) -> _Change | None:
    call = code.call_of(node)
    if isinstance(node, ast.Assign):
        target = node.left
    elif isinstance(node, ast.Unary) and node.operator in ("++", "--"):
        target = node.operand
    elif call and call.has_receiver and isinstance(node, ast.Call) and isinstance(node.callee, ast.Access):
        target = node.callee.owner
        if not isinstance(call.signature.parameters[0].type, Pointer) or isinstance(code.type_of(target), Pointer):
            return None
    else:
        return None
    root = target
    while isinstance(root, ast.Access | ast.Subscript):
        shapes = _COPIED_WHOLE if isinstance(root, ast.Access) else (Shape.ARRAY, Shape.VECTOR)
        if code.shape_of(root.owner) not in shapes:
            return None
        root = root.owner
    # `dead-store` has the plain assignments to a variable.
    is_plain = root is target and isinstance(node, ast.Assign) and node.operator == "="
    return _Change(node, target, root, call) if isinstance(root, ast.Name) and not is_plain else None


def _copying(cx: LintContext, code: FunctionCode, symbol: Symbol) -> ast.Node | None:
    """The declaration, if it copies something that outlives the variable."""
    if symbol.kind is Kind.PARAMETER:
        return next((each for each in cx.function.parameters if each.name and each.name.start == symbol.start), None)
    for loop in code.all(ast.Foreach):
        if loop.element is not None and loop.element.name.start == symbol.start:
            return None if loop.element.is_reference else loop.element
    variables = cx.shared(Variables)
    declarator = variables.declarators.get(symbol.start)
    if declarator is None or declarator.value is None or symbol in variables.changes:
        return None
    value = bare(declarator.value)
    if (call := code.call_of(value)) is not None and call.callee is not None:
        return declarator if _is_of_container(call.callee) and call.callee.name in _ELEMENT_GETTERS else None
    is_place = isinstance(value, ast.Access | ast.Subscript) or (isinstance(value, ast.Unary) and value.operator == "*")
    return declarator if is_place else None


def _check_copy(cx: LintContext, code: FunctionCode, symbol: Symbol, copy: ast.Node, changes: list[_Change]) -> None:
    """Once any change is read, the author is taken to know that it is a copy."""
    first = changes[0]
    field = _only_field(code, changes)
    targets = {each.name.start for each in changes}
    uses = cx.shared(Variables).uses(symbol)
    reads = [each for each in uses if each.start not in targets and not holds(first.node, each)]
    if field is not None:
        siblings = {each.owner.start for each in code.all(ast.Access) if _is_sibling(code.symbol_of(each), field)}
        reads = [each for each in reads if each.start not in siblings]
    if any(each.start > first.node.start for each in reads) or (
        first.target is first.name and not first.call and reads
    ):
        return
    if not all(each.call is None or _only_changes_receiver(cx, each.call) for each in changes):
        return
    if are_never_read(cx, symbol, [each.node for each in changes], field.name if field else ""):
        message = f"'{symbol.name}' is a copy, so this change is lost"
        related = [cx.related(copy, "copied here"), *(cx.related(each.node, "also lost") for each in changes[1:])]
        owners = {each.owner.start for each in code.all(ast.Access)}
        fixes = _by_reference(cx, copy) if all(each.start in owners for each in uses) else []
        cx.report(Code.LOST_MUTATION, message, first.node, related, fixes)


def _only_field(code: FunctionCode, changes: list[_Change]) -> Symbol | None:
    """The field of the variable that all changes lie in, if no other field can share its bytes."""
    owners = {each.name for each in changes}
    fields = [code.symbol_of(each) for each in code.all(ast.Access) if each.owner in owners]
    field = fields[0] if len(fields) == len(owners) and len(set(fields)) == 1 else None
    is_apart = field is not None and field.kind is Kind.FIELD and field.parent and field.parent.kind is Kind.STRUCT
    return field if is_apart else None


def _is_sibling(symbol: Symbol | None, field: Symbol) -> bool:
    return symbol is not None and symbol.kind is Kind.FIELD and symbol.parent == field.parent and symbol != field


def _only_changes_receiver(cx: LintContext, call: Call) -> bool:
    """A container that grows also writes its elements, but the original's length stays."""
    if call.callee is None or call.callee.name == "free":
        return False
    callees = RECEIVER_EFFECTS.callees(cx.db)
    effects = callees.of(Instance(call.callee, call.bindings, call.signature))
    cx.depends_on(callees.bodies)
    return effects is not None and effects.changes_it and (not effects.may_do_more or _is_of_container(call.callee))


def _is_of_container(method: Symbol) -> bool:
    return method.module.startswith("std::collections")


def _by_reference(cx: LintContext, copy: ast.Node) -> list[Fix]:
    """Where every use is before a dot, which takes a pointer as well, and no caller has to change."""
    is_receiver = cx.function.receiver is not None and copy is cx.function.parameters[0]
    if not isinstance(copy, ast.Parameter | ast.LoopVariable) or copy.name is None or copy.type is not None:
        return []
    if isinstance(copy, ast.Parameter) and not is_receiver:
        return []
    return [Fix(f"Take '&{copy.name.text}'", (Edit(copy.name.start, copy.name.start, "&"),), Safety.UNSAFE)]


LINT = Lint(Code.LOST_MUTATION, __doc__, check)
