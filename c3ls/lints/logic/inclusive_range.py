"""A length or a count is the last index of a range, or of a `for` loop.

Why: `first..last` includes `last`, so the slice is one too long, and panics or reads past the end. `first:length`
takes a length. The end must be known to be one: the slice's own `.len`, what was allocated or read, or a bound that the
function uses with `<`.

Example:

    fn int[] second_half(int[] values) => values[values.len / 2 .. values.len];

Instead:

    fn int[] second_half(int[] values) => values[values.len / 2 ..];
"""

import re

from c3ls.lints.context import LintContext
from c3ls.lints.lint import Lint
from c3ls.lints.logic.code import FunctionCode, bare, holds
from c3ls.lints.logic.variables import Variables
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.types import Shape, Sized
from c3ls.semantics.queries.declarations import flattened
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Fix, Related, Safety

_LENGTH_NAME = re.compile(r"(\w*_)?([a-z]?len|length|size|count)")
# These return how many bytes they have put in a buffer.
_FILLS = re.compile(r"[fp]?read(_(all|any|bytes|some))?|recv(from)?|v?sn?printf")
_ALLOCATES = re.compile(r"(t?[mc]alloc|(t|temp_)?(new|alloc)?_?array)(_aligned|_try)?")
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

# Why an expression is a count, and the place that shows it.
_Evidence = tuple[str, ast.Node]


def check(cx: LintContext) -> None:
    code = cx.shared(FunctionCode)
    for node in code.all(ast.Subscript):
        span = node.index
        if isinstance(span, ast.Range) and not span.has_length and span.last is not None:
            _check_range(cx, code, node, span, span.last)
    for loop in code.all(ast.Loop):
        test = loop.condition[-1] if loop.condition else None
        if isinstance(test, ast.Binary) and test.operator == "<=":
            _check_loop(cx, code, loop, test)


def _check_range(cx: LintContext, code: FunctionCode, node: ast.Subscript, span: ast.Range, last: ast.Expr) -> None:
    owner, end = bare(node.owner), bare(last)
    if not isinstance(end, ast.Name | ast.Access | ast.Call):
        return
    is_from_start = span.first is None or code.tokens(span.first) == ["0"]
    variables = cx.shared(Variables)
    evidence = _own_length(code, variables, owner, end)
    is_whole = evidence is not None
    evidence = evidence or _allocated_size(code, variables, owner, end)
    if evidence is None and not _is_used_as_index(code, owner, end):
        evidence = _exclusive_bound(code, variables, owner, span, end)
        if evidence is None and is_from_start:
            evidence = (
                _filled(code, variables, owner, end) or _copied(code, node, end) or _of_text(code, variables, node, end)
            )
    if evidence is None:
        return
    dots = code.tree.chars.rindex("..", span.start, last.start)
    if is_from_start:
        fix = Fix("Use ':' for '..'", (Edit(span.first.end if span.first else dots, last.start, ":"),), Safety.UNSAFE)
    elif is_whole:
        fix = Fix("Leave out the range's end", (Edit(dots + 2, last.end, ""),), Safety.UNSAFE)
    else:
        fix = Fix("End the range one earlier", (Edit(last.end, last.end, " - 1"),), Safety.UNSAFE)
    message = f"'..' includes its end, and {code.quote(end)} is {evidence[0]}, so this is one too long"
    cx.report(Code.INCLUSIVE_RANGE, message, span, _shown(cx, evidence, span), [fix])


def _shown(cx: LintContext, evidence: _Evidence, marked: ast.Node) -> list[Related]:
    return [] if holds(marked, evidence[1]) else [cx.related(evidence[1], f"this makes it {evidence[0]}")]


def _measured(node: ast.Expr) -> ast.Expr | None:
    """The `x` of `x.len` and of `x.len()`."""
    node = node.callee if isinstance(node, ast.Call) and not node.arguments else node
    return bare(node.owner) if isinstance(node, ast.Access) and node.name.text == "len" else None


def _own_length(code: FunctionCode, variables: Variables, owner: ast.Expr, end: ast.Expr) -> _Evidence | None:
    value = variables.only_value(end)
    if value is not None and (variables.never_changes(owner) or code.shape_of(owner) is Shape.ARRAY):
        end = bare(value)
    measured = _measured(end)
    # A ZString has one more byte than its length: the terminator.
    is_bounded = flattened(code.db, code.type_of(owner)).shape is not Shape.POINTER
    return ("the length", end) if measured is not None and is_bounded and code.same(measured, owner) else None


def _allocated_size(code: FunctionCode, variables: Variables, owner: ast.Expr, end: ast.Expr) -> _Evidence | None:
    value = variables.only_value(owner)
    is_size = value is not None and variables.never_changes(end) and _allocates(code, bare(value), end)
    return ("the allocated size", value) if value is not None and is_size else None


def _allocates(code: FunctionCode, made: ast.Expr, size: ast.Expr) -> bool:
    call = code.call_of(made)
    if call is None or call.callee is None or not call.callee.file.is_library or not isinstance(made, ast.Call):
        return False
    return bool(_ALLOCATES.fullmatch(call.callee.name)) and any(code.same(bare(each), size) for each in made.arguments)


def _is_used_as_index(code: FunctionCode, owner: ast.Expr, end: ast.Expr) -> bool:
    """As for a terminator, or by code that takes it for the last index."""
    if any(code.same(bare(each.index), end) and code.same(bare(each.owner), owner) for each in code.all(ast.Subscript)):
        return True
    return any(
        each.operator == "<=" and code.same(bare(each.right), end) and isinstance(each.left, ast.Name)
        for each in code.all(ast.Binary)
    )


def _exclusive_bound(
    code: FunctionCode, variables: Variables, owner: ast.Expr, span: ast.Range, end: ast.Expr
) -> _Evidence | None:
    if not isinstance(end, ast.Name) or not _LENGTH_NAME.fullmatch(end.text) or not variables.never_changes(end):
        return None
    if isinstance(bare(variables.only_value(end) or end), ast.Binary):
        return None
    indices = [each.index for each in code.all(ast.Subscript) if code.same(bare(each.owner), owner)]
    for loop in code.all(ast.Loop):
        for test in [each for clause in loop.condition for each in code.inside(ast.Binary, clause)]:
            is_bound = test.operator == "<" and code.same(bare(test.right), end)
            if is_bound and any(each is not None and code.same(each, test.left) for each in (span.first, *indices)):
                return "an exclusive bound", test
    return None


def _filled(code: FunctionCode, variables: Variables, owner: ast.Expr, end: ast.Expr) -> _Evidence | None:
    value = bare(variables.only_value(end) or end)
    call = code.call_of(value)
    if call is None or call.callee is None or not _FILLS.fullmatch(call.callee.name) or not isinstance(value, ast.Call):
        return None
    buffers = (each for argument in value.arguments for each in code.inside(type(owner), argument))
    return ("a count of bytes", value) if any(code.same(each, owner) for each in buffers) else None


def _copied(code: FunctionCode, node: ast.Subscript, end: ast.Expr) -> _Evidence | None:
    """`room[..word.len] = word[..]` has two lengths."""
    source = next((bare(each.right) for each in code.all(ast.Assign) if each.left is node), None)
    if isinstance(source, ast.Subscript) and code.tokens(source.index) == [".", "."]:
        source = bare(source.owner)
    measured = _measured(end)
    return ("the source's length", source) if source and measured and code.same(source, measured) else None


def _of_text(code: FunctionCode, variables: Variables, node: ast.Subscript, end: ast.Expr) -> _Evidence | None:
    """A name alone proves little. But a String seldom wants the byte after its length, as a buffer does."""
    if not isinstance(end, ast.Name) or end.text not in ("len", "length") or not variables.never_changes(end):
        return None
    value = variables.only_value(end)
    if value is not None:
        distance = bare(value)
        is_distance = isinstance(distance, ast.Binary) and distance.operator == "-"
        if not (
            is_distance
            and isinstance(distance, ast.Binary)
            and flattened(code.db, code.type_of(distance.right)).shape is Shape.POINTER
        ):
            return None
    casts = (each.type for each in code.all(ast.Cast) if bare(each) is node)
    is_text = str(code.type_of(node)) == "String" or any(code.tokens(each) == ["String"] for each in casts)
    return ("the length of a text", value or end) if is_text else None


def _check_loop(cx: LintContext, code: FunctionCode, loop: ast.Loop, test: ast.Binary) -> None:
    variables, counter = cx.shared(Variables), code.variable_of(test.left)
    bound = bare(variables.only_value(bare(test.right)) or test.right)
    measured = _measured(bound)
    if counter is None or measured is None or variables.is_changed_in(counter, loop.body):
        return
    if bound is not bare(test.right) and not variables.never_changes(measured):
        return
    # The body may take the last round apart.
    compared = (each for each in code.inside(ast.Binary, loop.body) if each.operator in _COMPARISONS)
    if any(code.variable_of(bare(side)) == counter for each in compared for side in (each.left, each.right)):
        return
    uses: list[tuple[ast.Expr, ast.Expr, ast.Expr]] = [
        (each, each.owner, each.index) for each in code.inside(ast.Subscript, loop.body)
    ]
    for call in code.inside(ast.Call, loop.body):
        if isinstance(call.callee, ast.Access) and call.callee.name.text in ("get", "get_ref", "char_at"):
            uses += [(call, call.callee.owner, each) for each in call.arguments]
    for use, owner, index in uses:
        if code.variable_of(bare(index)) != counter:
            continue
        if _is_no_longer(code, bare(owner), measured) or _is_made_with_length(code, variables, bare(owner), bound):
            start = code.tree.chars.index("<=", test.left.end)
            fix = Fix("Use '<' for '<='", (Edit(start, start + 2, "<"),), Safety.UNSAFE)
            message = f"'{counter.name}' reaches {code.quote(bound)}, which is one past the last index"
            cx.report(Code.INCLUSIVE_RANGE, message, test, [cx.related(use, "used as an index here")], [fix])


def _is_made_with_length(code: FunctionCode, variables: Variables, owner: ast.Expr, length: ast.Expr) -> bool:
    made = bare(variables.only_value(owner) or owner)
    span = made.index if isinstance(made, ast.Subscript) else None
    if isinstance(span, ast.Range):
        return span.has_length and span.last is not None and code.same(bare(span.last), length)
    return _allocates(code, made, length)


def _is_no_longer(code: FunctionCode, indexed: ast.Expr, measured: ast.Expr) -> bool:
    one, other = (flattened(code.db, code.type_of(each)) for each in (indexed, measured))
    if code.same(indexed, measured):
        return one.shape is not Shape.POINTER
    lengths = [each.length for each in (one, other) if isinstance(each, Sized) and isinstance(each.length, int)]
    return len(lengths) == 2 and lengths[0] <= lengths[1]


LINT = Lint(Code.INCLUSIVE_RANGE, __doc__, check)
