"""A value is stored in a variable, and is then replaced or dropped before anything reads it.

Why: most often the wrong variable is used afterwards. Constant initializers, resets to zero, the last step of a running
offset, and what a `defer` or a pointer may read are left alone.

Example:

    fn char unescape(char letter)
    {
        char meant = letter;
        if (letter == 'n') meant = 10;
        return letter;
    }

Instead:

    fn char unescape(char letter)
    {
        char meant = letter;
        if (letter == 'n') meant = 10;
        return meant;
    }
"""

import re
from collections.abc import Sequence

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode, bare, holds
from c3ls.lints.logic.unread import are_never_read
from c3ls.lints.logic.variables import Variables
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.walking import descendants
from c3ls.semantics.model.types import Shape
from c3ls.text.codes import Code

_RESET = re.compile(r"""0+\.?0*[a-zA-Z]*|-1|null|false|\{\}|""" + '""')
_VARYING = (Kind.LOCAL, Kind.PARAMETER, Kind.GLOBAL, Kind.FUNCTION, Kind.MACRO)


def check(cx: LintContext) -> None:
    code = cx.shared(FunctionCode)
    if cx.symbol.kind is not Kind.FUNCTION or code.is_test:
        return
    stores: dict[Symbol, list[ast.Assign]] = {}
    for node in code.discarded():
        if isinstance(node, ast.Assign) and node.operator == "=" and (symbol := code.variable_of(node.left)):
            stores.setdefault(symbol, []).append(node)
        elif isinstance(node, ast.Call) and not node.arguments:
            _check_changed_text(cx, code, node)
    for symbol, assignments in stores.items():
        if not symbol.name.startswith("_"):
            _check_variable(cx, code, symbol, assignments)


def _check_variable(cx: LintContext, code: FunctionCode, symbol: Symbol, assignments: Sequence[ast.Assign]) -> None:
    variables = cx.shared(Variables)
    by_target = {each.left.start: each for each in assignments}
    reads = [each for each in variables.uses(symbol) if each.start not in by_target]
    suspects: list[tuple[ast.Node, ast.Node]] = [
        (each, each.left)
        for each in assignments
        if not _is_reset(code, each) and not any(holds(each, read) for read in reads)
    ]
    if suspects and not reads:
        if are_never_read(cx, symbol, assignments):
            related = [cx.related(store, "also set here") for store, _ in suspects[1:]]
            cx.report(Code.DEAD_STORE, f"'{symbol.name}' is set, but never read", suspects[0][1], related)
        return
    declarator = variables.declarators.get(symbol.start)
    if reads and declarator is not None and declarator.value is not None and _is_computed(code, declarator.value):
        suspects.append((declarator, declarator.name))
    for store, name in suspects:
        next_read = next((each.start for each in reads if each.start >= store.end), None)
        later = (each for each in assignments if each.start >= store.end and each.end <= (next_read or each.end))
        replacement = next((each for each in later if code.is_on_way_from(store, each)), None)
        if replacement is None and (next_read is not None or code.may_come_back(store, reads)):
            continue
        if are_never_read(cx, symbol, [store]):
            related = [cx.related(replacement, "replaced here")] if replacement else []
            cx.report(Code.DEAD_STORE, f"this value of '{symbol.name}' is never read", name, related)


def _is_reset(code: FunctionCode, value: ast.Expr) -> bool:
    while isinstance(value, ast.Assign):
        value = bare(value.right)
    return bool(_RESET.fullmatch(code.tree.chars, value.start, value.end))


def _is_computed(code: FunctionCode, value: ast.Expr) -> bool:
    """As against a default, which a constant or another variable gives."""
    if isinstance(bare(value), ast.Name | ast.Initializer):
        return False
    return any((symbol := code.symbol_of(each)) is not None and symbol.kind in _VARYING for each in descendants(value))


def _check_changed_text(cx: LintContext, code: FunctionCode, node: ast.Call) -> None:
    """A fresh copy of a String is changed in place, and that is its only use."""
    owner = node.callee.owner if isinstance(node.callee, ast.Access) else None
    call, symbol = code.call_of(node), owner and code.variable_of(owner)
    if not (owner and symbol and call and call.callee) or call.callee.receiver != "String":
        return
    variables = cx.shared(Variables)
    made = code.call_of(variables.only_value(owner))
    is_fresh = made and made.callee and made.callee.file.is_library and made.callee.name in ("copy", "tcopy")
    changes_it = call.callee.file.is_library and call.result.shape is Shape.VOID and call.callee.name != "free"
    if is_fresh and changes_it and len(variables.uses(symbol)) == 1:
        cx.report(Code.DEAD_STORE, f"'{symbol.name}' is changed here, and never read", node)


LINT = Lint(Code.DEAD_STORE, __doc__, check)
