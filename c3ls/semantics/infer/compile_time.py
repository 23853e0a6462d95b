"""`$if`, `$switch`, `$for` and the other statements that the compiler runs itself."""

from collections.abc import Sequence
from typing import Final

from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.text import readable
from c3ls.semantics.convert.equality import is_subtype, same_type
from c3ls.semantics.infer.assignment import forget_value
from c3ls.semantics.infer.coercion import as_bool, hinted, require_constant
from c3ls.semantics.infer.context import InferenceContext, Local
from c3ls.semantics.infer.names import declare
from c3ls.semantics.infer.output import Held, Unrecorded
from c3ls.semantics.infer.statements import statements
from c3ls.semantics.model.arithmetic import compare
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import both, either, negation
from c3ls.semantics.model.signatures import is_type_variable
from c3ls.semantics.model.types import CHAR, INT, TYPEID, UNKNOWN, Constant, Shape, Sized, Slice, Type, show_constant
from c3ls.semantics.model.values import (
    CONSTANT,
    DOUBT,
    GUESS,
    MAYBE_OPTIONAL,
    NOTHING,
    TYPE,
    Elements,
    Value,
    type_value,
)
from c3ls.semantics.queries.declarations import flattened
from c3ls.text.codes import Code

# A loop with more rounds is read once, with whatever it changes unknown.
_ROUND_LIMIT: Final = 64


def _choose(
    cx: InferenceContext, branches: Sequence[tuple[ast.Block | None, bool | None]], level: Checking = Checking.INACTIVE
) -> None:
    """Walks each branch, given whether it is compiled. Its run-time variables outlive it.

    `level` is for the branches that are not surely compiled.
    """
    outliving: list[Local] = []
    ends: list[bool | None] = []
    for node, is_taken in branches:
        if node is None:
            ends += [] if is_taken is False else [True]
        elif is_taken:
            outliving += _walk(cx, node, True)
        elif is_taken is None or cx.out.analysis is not None:
            with cx.branch() as branch:
                outliving += _walk(cx, node, is_taken, level)
            ends += [] if is_taken is False else [branch.completes]
    if ends and not all(ends):
        cx.passes(False if all(each is False for each in ends) else None)
    cx.body.has_compile_time_jump |= cx.body.is_reachable is not True
    for local in sorted(outliving, key=lambda each: each.exists is False):
        _outlive(cx, local)


def _walk(
    cx: InferenceContext, node: ast.Block, is_taken: bool | None, level: Checking = Checking.INACTIVE
) -> list[Local]:
    with cx.scopes:
        if is_taken:
            statements(cx, node.statements)
        else:
            if is_taken is False and not cx.untaken.depth and cx.out.analysis is not None:
                cx.out.analysis.inactive.append((node.start, node.end))
            with (
                Held(cx.out) as held,
                cx.out.at(level, node),
                cx.undecided if is_taken is None else cx.untaken,
            ):
                statements(cx, node.statements)
            held.release(level, counts=is_taken is None)
        kept = [each for each in cx.scopes.innermost() if not each.symbol.name.startswith("$")]
    for local in kept:
        local.exists = both(local.exists, is_taken)
    return kept


def _outlive(cx: InferenceContext, local: Local) -> None:
    rival = cx.locals.get(local.symbol.name)
    if rival is None or local.exists:
        winner = local
    elif rival.symbol == local.symbol:
        # The branch has unwrapped a variable from outside it.
        if local.exists is None:
            cx.scopes.bind(rival.holding(local.value.with_flags(local.value.flags | MAYBE_OPTIONAL)))
        return
    else:
        winner = local if local.exists is None and rival.exists is False else rival
    if rival is not None and rival.symbol != local.symbol:
        loser = rival if winner is local else local
        winner.variants += (loser.symbol, *loser.variants)
        if loser.exists is None and rival.value.type != local.value.type:
            winner.value = winner.value.doubted()
    cx.scopes.bind(winner)


def _decide(cx: InferenceContext, node: ast.Expr) -> bool | None:
    value = require_constant(cx, node, cx.value(node))
    truth = value.truth if value.plain.shape is Shape.UNKNOWN else as_bool(cx, node, value).truth
    cx.out.doubts += truth is None
    return truth


def ct_if(cx: InferenceContext, node: ast.CtIf) -> None:
    truth = _decide(cx, node.condition)
    # Only the command line decides the safe mode, so some build compiles each branch.
    level = Checking.TEMPLATE if truth is None and _is_safe_mode(cx, node.condition) else Checking.INACTIVE
    _choose(cx, ((node.then, truth), (node.otherwise, negation(truth))), level)


def _is_safe_mode(cx: InferenceContext, node: ast.Expr) -> bool:
    node = ast.without_parentheses(node)
    if isinstance(node, ast.Unary) and node.operator == "!":
        return _is_safe_mode(cx, node.operand)
    if isinstance(node, ast.Call) and isinstance(node.callee, ast.Name) and node.callee.text == "$feat":
        return [each.text for each in node.arguments if isinstance(each, ast.Name)] == ["SAFE_MODE"]
    return isinstance(node, ast.Name | ast.BuiltinName) and node.text == "COMPILER_SAFE_MODE"


def ct_switch(cx: InferenceContext, node: ast.CtSwitch) -> None:
    subject = None if node.subject is None else _switched(cx, node.subject)
    taken: dict[int, bool | None] = {}
    none_matched: bool | None = True
    for index, case in enumerate(node.cases):
        if case.value is None:
            continue
        matches: bool | None = False
        if none_matched:
            matches = _matches(cx, case.value, case.last, subject)
        elif none_matched is None or cx.out.analysis is not None:
            # The compiler reads no further than the first match.
            with Held(cx.out) as held, cx.out.at(Checking.INACTIVE, case.value):
                matches = _matches(cx, case.value, case.last, subject)
            held.release(Checking.INACTIVE, counts=none_matched is None)
        taken[index], none_matched = both(none_matched, matches), both(none_matched, negation(matches))
    cx.out.doubts += None in taken.values()
    branches: list[tuple[ast.Block | None, bool | None]] = []
    falls_through: bool | None = False
    for index, case in enumerate(node.cases):
        reached = either(falls_through, taken.get(index, none_matched))
        is_empty = not case.body.statements
        branches += [] if is_empty else [(case.body, reached)]
        falls_through = reached if is_empty else False
    has_default = any(each.value is None for each in node.cases)
    _choose(cx, [*branches, (None, either(falls_through, not has_default and none_matched))])


def _switched(cx: InferenceContext, node: ast.Expr) -> Value:
    """A `$switch` takes even a type that has no typeid."""
    value = cx.expr(node)
    if value.flags & TYPE and value.as_type.shape is Shape.LIST:
        return Value(TYPEID, CONSTANT | value.flags & DOUBT, value.constant)
    return require_constant(cx, node, cx.read(node, value))


def _matches(cx: InferenceContext, first: ast.Expr, last: ast.Expr | None, subject: Value | None) -> bool | None:
    if subject is None:
        return _decide(cx, first)
    is_type = isinstance(ast.without_parentheses(first), ast.TypeExpr)
    case = _switched(cx, first) if is_type else require_constant(cx, first, hinted(cx, first, subject))
    one, other = subject.constant, case.constant
    if last is not None and isinstance(one, Type | str):
        cx.out.report(Code.TYPE_MISMATCH, "only integers make a range", first)
    if last is not None:
        return both(compare(">=", one, other), compare("<=", one, hinted(cx, last, subject).constant))
    if isinstance(one, Type) and isinstance(other, Type):
        # Releases disagree on whether a type matches the cases for those that it inlines.
        return same_type(cx.db, one, other) or both(is_subtype(cx.db, one, other), None)
    return compare("==", one, other)


def ct_loop(cx: InferenceContext, node: ast.CtLoop) -> None:
    outliving: list[Local] = []
    with cx.scopes:
        for each in node.init:
            target = each.left if isinstance(each, ast.Assign) else None
            # In 0.6, `$for ($i = 0; ...)` declares its variable.
            if isinstance(target, ast.Name) and target.text.startswith("$") and target.text not in cx.locals:
                declare(cx, target, NOTHING)
            cx.expr(each)
        collection = (
            None if node.collection is None else require_constant(cx, node.collection, cx.value(node.collection))
        )
        changing = [cx.locals[each] for each in node.assigned if each in cx.locals]
        if cx.out.analysis is not None:
            before = [each.value for each in changing]
            with cx.untaken, cx.branch():
                outliving = _any_round(cx, node, collection, changing)
            for local, value in zip(changing, before, strict=True):
                local.value = value
        if not cx.untaken.depth:
            with Unrecorded(cx.out):
                if not _unroll(cx, node, collection):
                    with cx.branch() as branch:
                        outliving = outliving + _any_round(cx, node, collection, changing)
                    cx.passes(branch.completes or None)
                    cx.out.doubts += 1
    for local in outliving:
        cx.scopes.bind(local)


def _any_round(cx: InferenceContext, node: ast.CtLoop, collection: Value | None, changing: list[Local]) -> list[Local]:
    """The body as any round may see it."""
    for local in changing:
        forget_value(local)
    with cx.scopes, cx.undecided:
        flat = flattened(cx.db, collection.plain) if collection is not None else UNKNOWN
        element = flat.inner if isinstance(flat, Sized | Slice) else UNKNOWN
        if collection is not None and isinstance(collection.constant, Elements) and collection.constant.values:
            types = {each.plain for each in collection.constant.values}
            element = types.pop() if len(types) == 1 else UNKNOWN
        _declare_round(cx, node, Value(cx.db.size_type, CONSTANT | GUESS), Value(element, CONSTANT | GUESS))
        for each in (*node.condition, *node.update):
            cx.expr(each)
        return _walk(cx, node.body, None) if node.body is not None else []


def _declare_round(cx: InferenceContext, node: ast.CtLoop, index: Value, element: Value) -> None:
    if node.index is not None:
        declare(cx, node.index, index)
    if node.element is not None:
        declare(
            cx,
            node.element,
            type_value(element.as_type, element.flags & DOUBT) if is_type_variable(node.element.text) else element,
        )


def _unroll(cx: InferenceContext, node: ast.CtLoop, collection: Value | None) -> bool:
    """Returns False if some rounds are left that cannot be told."""
    elements = None if collection is None else _elements(collection)
    if collection is not None and (elements is None or len(elements) > _ROUND_LIMIT):
        return False
    for index in range(_ROUND_LIMIT + 1):
        goes_on = (
            index < len(elements)
            if elements is not None
            else _decide(cx, node.condition[-1])
            if node.condition
            else None
        )
        if not goes_on:
            return goes_on is False
        if cx.db.walk.expansion_depth:
            cx.db.walk.fuel -= 1
        if cx.rounds_left <= 0 or (cx.db.walk.expansion_depth and cx.db.walk.fuel < 0):
            return False
        cx.rounds_left -= 1
        with cx.scopes:
            if elements is not None:
                # The index's type differs between releases.
                _declare_round(cx, node, Value(INT, CONSTANT | GUESS, index), elements[index])
            if node.body is not None:
                _walk(cx, node.body, True)
        for each in node.update:
            cx.expr(each)
    return False


def _elements(collection: Value) -> Sequence[Value] | None:
    constant = collection.constant
    if isinstance(constant, str):
        return [Value(CHAR, CONSTANT, ord(each)) for each in constant[: _ROUND_LIMIT + 1]]
    return constant.values if isinstance(constant, Elements) else None


def ct_message(cx: InferenceContext, node: ast.CtMessage) -> None:
    holds = node.keyword == "$echo" or (node.condition is not None and _decide(cx, node.condition))
    if holds and node.keyword != "$echo" and cx.out.analysis is None:
        return
    with Held(cx.out) as held:
        reasons = [cx.expr(each, UNKNOWN).constant for each in node.values]
    held.release(Checking.LIVE if node.keyword == "$echo" else Checking.INACTIVE, counts=False)
    if holds is not False:
        return
    said = f": {_filled(reasons[0], reasons[1:])}" if reasons and isinstance(reasons[0], str) else ""
    if not said and node.condition is not None:
        said = f": '{cx.quote(node.condition)}' is false"
    # Templates refuse some of their uses on purpose, so only live code is judged.
    cx.out.report(
        Code.FAILED_ASSERTION, f"compile-time assertion failed{said}", node.condition or node
    ).least = Checking.LIVE
    cx.body.has_compile_time_jump = True
    cx.passes(False if cx.undecided.depth or cx.untaken.depth else None)


def _filled(text: str, arguments: Sequence[Constant]) -> str:
    for each in arguments:
        text = text.replace("%s", each if isinstance(each, str) else show_constant(each), 1)
    return readable(text)
