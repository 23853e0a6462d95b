"""Both branches of an `if` or a `?:` are the same, both sides of an operator are, or a condition is tested twice.

Why: one of them was most likely copied, and not changed. Calls, `x != x` on a float, branches whose comments differ,
and equal operands in tests are left alone.

Example:

    struct Point { int x; int y; }

    fn bool is_same(Point a, Point b) => a.x == b.x && a.y == a.y;

Instead:

    struct Point { int x; int y; }

    fn bool is_same(Point a, Point b) => a.x == b.x && a.y == b.y;
"""

from collections.abc import Sequence

from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.walking import descendants
from c3ls.semantics.model.types import Shape
from c3ls.text.codes import Code

_POINTLESS_ON_EQUALS = ("==", "!=", "<", ">", "<=", ">=", "-", "/", "%", "^", "&", "|")
# Of floats, these test for NaN or infinity.
_MEANINGFUL_ON_FLOATS = ("==", "!=", "<=", ">=", "-", "/")
_EXACT_SHAPES = (Shape.INTEGER, Shape.BOOL, Shape.POINTER, Shape.ENUM, Shape.CONSTDEF, Shape.SLICE, Shape.FAULT)


def check(cx: LintContext) -> None:
    code = cx.shared(FunctionCode)
    continued = {each.otherwise for each in code.all(ast.If)}
    for statement in code.all(ast.If):
        # In a chain, a case that does the same as the last `else` is often spelt out on purpose.
        if statement.otherwise is not None and statement not in continued:
            _compare_branches(cx, code, statement, statement.then, statement.otherwise)
            _find_repeats(
                cx, code, _conditions(statement), "this condition was already false, so its branch never runs"
            )
    chosen_last = {ast.without_parentheses(each.otherwise) for each in code.all(ast.Ternary)}
    for choice in code.all(ast.Ternary):
        if choice not in chosen_last:
            _compare_branches(cx, code, choice, choice.then, choice.otherwise)
    linked: set[ast.Expr] = set()
    for node in code.all(ast.Binary) if not code.is_test else ():
        if node.operator in _POINTLESS_ON_EQUALS:
            _compare_operands(cx, code, node)
        elif node.operator in ("&&", "||") and node not in linked:
            _find_repeats(cx, code, _links(node, linked), f"this is already tested on the left of '{node.operator}'")


def _compare_branches(cx: LintContext, code: FunctionCode, whole: ast.Node, then: ast.Node, other: ast.Node) -> None:
    if code.same(then, other) and not (isinstance(then, ast.Block) and not then.statements):
        related = [cx.related(then, "one branch"), cx.related(other, "the other")]
        cx.report(
            Code.IDENTICAL_BRANCHES, "both branches are the same, so the condition decides nothing", whole, related
        )


def _compare_operands(cx: LintContext, code: FunctionCode, node: ast.Binary) -> None:
    if not code.same(node.left, node.right) or not code.only_reads(node.left) or not _varies(code, node.left):
        return
    shape = code.shape_of(node.left)
    if shape in _EXACT_SHAPES or (shape is Shape.FLOAT and node.operator not in _MEANINGFUL_ON_FLOATS):
        cx.report(Code.IDENTICAL_BRANCHES, f"both sides of '{node.operator}' are {code.quote(node.left)}", node)


def _varies(code: FunctionCode, node: ast.Expr) -> bool:
    symbols = (code.symbol_of(each) for each in descendants(node))
    return any(each is not None and each.kind in (Kind.LOCAL, Kind.PARAMETER, Kind.GLOBAL) for each in symbols)


def _conditions(statement: ast.Stmt | None) -> list[ast.Expr]:
    """Of an `if` and each `else if` after it."""
    found: list[ast.Expr] = []
    while isinstance(statement, ast.If) and len(statement.condition) == 1:
        found.append(statement.condition[0])
        statement = statement.otherwise
    return found


def _links(node: ast.Binary, linked: set[ast.Expr]) -> list[ast.Expr]:
    """The operands of a chain such as `a || b || c`."""
    found, first = [node.right], node.left
    while isinstance(first, ast.Binary) and first.operator == node.operator:
        linked.add(first)
        found.append(first.right)
        first = first.left
    return [first, *reversed(found)]


def _find_repeats(cx: LintContext, code: FunctionCode, tests: Sequence[ast.Expr], message: str) -> None:
    spellings = [code.tree.chars[each.start : each.end] for each in tests]
    if len(set(spellings)) == len(spellings):
        return
    seen: dict[str, ast.Expr] = {}
    for spelling, test in zip(spellings, tests, strict=True):
        if not code.only_reads(test):
            seen.clear()
        elif (first := seen.setdefault(spelling, test)) is not test and _varies(code, test):
            cx.report(Code.IDENTICAL_BRANCHES, message, test, [cx.related(first, "first tested here")])


LINT = Lint(Code.IDENTICAL_BRANCHES, __doc__, check)
