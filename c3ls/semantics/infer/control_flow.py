"""Branches, loops and jumps."""

from collections.abc import Sequence
from typing import Final

from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.infer.binary import may_overload_unseen
from c3ls.semantics.infer.choices import require_optional
from c3ls.semantics.infer.coercion import as_type, check, coerce, condition, require_plain, require_storable
from c3ls.semantics.infer.context import Enclosure, InferenceContext, Local
from c3ls.semantics.infer.invocation import invoke_overload
from c3ls.semantics.infer.names import declare
from c3ls.semantics.infer.output import Held, Unrecorded
from c3ls.semantics.infer.statements import discard
from c3ls.semantics.infer.subscripts import indexed_type
from c3ls.semantics.infer.suggestions import report_unknown
from c3ls.semantics.model.analysis import NameKind
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.model.logic import any_of, both, either, negation
from c3ls.semantics.model.types import (
    BOOL,
    FAULT,
    NO_EXPECTATION,
    UNKNOWN,
    Array,
    Pointer,
    Shape,
    Sized,
    Slice,
    Type,
    unwrap,
)
from c3ls.semantics.model.values import (
    DOUBT,
    FALSE,
    GUESS,
    MAYBE_OPTIONAL,
    NOTHING,
    ON_STACK,
    OPTIONAL,
    PLACE,
    RUNTIME,
    TRUE,
    UNWRAPPED,
    Value,
    typed,
)
from c3ls.semantics.model.wording import quoted
from c3ls.semantics.queries.declarations import shape_of
from c3ls.semantics.queries.members import dereferenced, inherited_overload
from c3ls.semantics.queries.signatures import signature_of
from c3ls.syntax.differences import Difference
from c3ls.text.codes import Code
from c3ls.text.problem import Related

_LOCAL: Final = RUNTIME | PLACE | ON_STACK
_TARGETS: Final = {"break": ("loop", "switch"), "continue": ("loop",), "nextcase": ("switch",)}
_PLACES: Final = {"break": "a loop or a switch", "continue": "a loop", "nextcase": "a switch"}


class Condition:
    __slots__ = ("caught", "unwraps", "value")

    def __init__(self, value: Value, unwraps: bool = False, caught: Sequence[Local] = ()) -> None:
        self.value = value
        self.unwraps = unwraps  # by `try` or `catch`
        self.caught = caught  # the variables that hold a value where it is false

    def is_always(self, truth: bool) -> bool | None:
        """Whether the compiler folds the condition to that truth value."""
        known = self.value.truth
        return known is truth if known is not None else False if self.value.flags & RUNTIME else None


def enclosure(cx: InferenceContext, form: str, label: ast.Name | None) -> Enclosure:
    cx.body.has_runtime_code = True
    if label is None:
        return Enclosure(form)
    for other in [
        each.label for each in cx.body.enclosures if each.label is not None and each.label.name == label.text
    ]:
        finding = cx.out.report(Code.SHADOWED_NAME, f"the label '{label.text}' is in use", label)
        finding.related = (Related(other, "the first one is here"),)
    symbol = cx.new_symbol(label, Kind.LABEL)
    cx.out.record_declaration(symbol)
    return Enclosure(form, symbol)


def arm(cx: InferenceContext, node: ast.Stmt, is_dead: bool | None = False) -> bool | None:
    """Walks code that may be skipped. Returns whether control leaves by its end."""
    is_dead = is_dead is not False or cx.body.is_reachable is not True
    with cx.scopes, cx.branch() as branch:
        if is_dead:
            with cx.conditional:
                cx.stmt(node)
        else:
            cx.stmt(node)
    return branch.completes


def clauses(cx: InferenceContext, nodes: Sequence[ast.Expr], is_truth: bool = True) -> Condition:
    if not nodes:
        return Condition(TRUE)
    for each in nodes[:-1]:
        discard(cx, each)
    last = nodes[-1]
    if isinstance(last, ast.TryChain):
        for link in last.links:
            if isinstance(link, ast.Unwrapping):
                _try(cx, link)
            else:
                condition(cx, link)
        return Condition(Value(BOOL, RUNTIME), True)
    if isinstance(last, ast.Unwrapping):
        return Condition(Value(FAULT, RUNTIME), True, _catch(cx, last))
    if is_truth:
        return Condition(condition(cx, last))
    value = cx.value(last)
    require_plain(cx, last, value)
    return Condition(value)


def stray_unwrapping(cx: InferenceContext, node: ast.Unwrapping | ast.TryChain, expected: Type) -> Value:
    return clauses(cx, [node]).value.doubted()


def _try(cx: InferenceContext, node: ast.Unwrapping) -> None:
    if not node.operands:
        return
    operand, type_ = ast.without_parentheses(node.operands[0]), cx.written_type(node.type)
    value = cx.value(node.operands[0], type_ if node.type is not None else NO_EXPECTATION)
    if node.name is not None or isinstance(operand, ast.Name):
        require_optional(cx, operand, value, "try")
    if node.name is None:
        if isinstance(operand, ast.Name) and (local := cx.locals.get(operand.text)) is not None:
            narrow(cx, local)
    elif node.type is not None:
        coerce(cx, operand, value, type_, True)
        _unwrap_into(cx, node, node.name, Value(unwrap(type_), _LOCAL))
    else:
        value = require_storable(cx, operand, value)
        _unwrap_into(cx, node, node.name, Value(value.plain, _LOCAL | value.flags & GUESS))


def _catch(cx: InferenceContext, node: ast.Unwrapping) -> list[Local]:
    type_ = cx.written_type(node.type)
    if node.type is not None and type_.shape not in (Shape.FAULT, Shape.UNKNOWN):
        cx.out.report(Code.TYPE_MISMATCH, f"'catch' gives a fault, not {quoted(type_)}", node.type)
    tested = []
    for operand in node.operands:
        require_optional(cx, operand, cx.value(operand), "catch")
        named = operand.left if isinstance(operand, ast.Assign) else ast.without_parentheses(operand)
        if isinstance(named, ast.Name) and named.text in cx.locals:
            tested.append(cx.locals[named.text])
    if node.name is not None:
        _unwrap_into(cx, node, node.name, Value(FAULT, _LOCAL))
    return tested


def _unwrap_into(cx: InferenceContext, node: ast.Unwrapping, name: ast.Name, value: Value) -> None:
    existing = cx.locals.get(name.text)
    if existing is not None and node.type is None and cx.db.has(Difference.UNWRAPPING_ASSIGNS) is not False:
        cx.out.record(name, existing.symbol, existing.value.type)
        cx.out.record_write(name)
    else:
        declare(cx, name, value)


def narrow(cx: InferenceContext, local: Local, is_certain: bool = True) -> None:
    value = local.value
    if value.flags & OPTIONAL and not local.symbol.name.startswith("#"):
        flags = value.flags & ~OPTIONAL | UNWRAPPED | (0 if is_certain else MAYBE_OPTIONAL)
        cx.scopes.bind(local.holding(value.with_flags(flags)))


def if_statement(cx: InferenceContext, node: ast.If) -> None:
    own, otherwise = enclosure(cx, "if", node.label), node.otherwise
    after_else: bool | None = True
    with cx.body.enclosed(own):
        with cx.scopes:
            test = clauses(cx, node.condition)
            after_then = arm(cx, node.then, test.is_always(False))
            then_is_left = own.is_left
            shares_scope = not test.unwraps or len(node.condition) > 1
            if otherwise is not None and shares_scope:
                after_else = _otherwise(cx, otherwise, test)
        if otherwise is not None and not shares_scope:
            # What `try` and `catch` declare is not in reach of the `else`.
            after_else = _otherwise(cx, otherwise, test)
    after_then = either(after_then, then_is_left)
    if after_then is not True:
        for local in test.caught:
            narrow(cx, local, after_then is False)
    by_then = both(after_then, negation(test.is_always(False)))
    by_else = both(after_else, negation(test.is_always(True)))
    cx.body.has_compile_time_jump |= not test.value.flags & RUNTIME
    cx.passes(True if after_then and after_else else any_of((by_then, by_else, own.is_left)))


def _otherwise(cx: InferenceContext, node: ast.Stmt, test: Condition) -> bool | None:
    with cx.scopes:
        for local in test.caught:
            narrow(cx, local)
        return arm(cx, node, test.is_always(True))


def loop(cx: InferenceContext, node: ast.Loop) -> None:
    own = enclosure(cx, "loop", node.label)
    with cx.scopes, cx.body.enclosed(own):
        for each in node.init:
            cx.expr(each)
        test = clauses(cx, node.condition)
        arm(cx, node.body, test.is_always(False))
        with cx.branch():
            for each in node.update:
                discard(cx, each)
    cx.passes(either(negation(test.is_always(True)), own.is_left))


def do_while(cx: InferenceContext, node: ast.DoWhile) -> None:
    own = enclosure(cx, "loop", node.label)
    with cx.body.enclosed(own):
        completes = arm(cx, node.body)
        test = Condition(FALSE if node.condition is None else condition(cx, node.condition))
    # Releases disagree on whether a body that always jumps ends the statement.
    cx.passes(either(both(negation(test.is_always(True)), completes or None), own.is_left))


def foreach(cx: InferenceContext, node: ast.Foreach) -> None:
    own, written = enclosure(cx, "loop", node.label), node.collection
    is_list = isinstance(written, ast.Initializer) and written.type is None
    with cx.scopes, cx.body.enclosed(own):
        collection = cx.value(written, UNKNOWN if is_list else NO_EXPECTATION)
        require_plain(cx, written, collection)
        index, element = _iteration(cx, node, collection)
        if node.index is not None:
            type_ = cx.written_type(node.index.type) if node.index.type is not None else index.plain
            if (
                node.index.type is not None
                and index.plain == cx.db.size_type
                and shape_of(cx.db, type_) not in (Shape.INTEGER, Shape.UNKNOWN, Shape.ENUM)
            ):
                cx.out.report(Code.TYPE_MISMATCH, f"an index must be an integer, not {quoted(type_)}", node.index.type)
            declare(cx, node.index.name, Value(type_, _LOCAL | (0 if node.index.type else index.flags & GUESS)))
        if node.element is not None:
            variable = node.element
            element = Value(
                Pointer(element.plain) if variable.is_reference else element.plain,
                _LOCAL | element.flags & (OPTIONAL | DOUBT),
            )
            if variable.type is not None:
                type_ = cx.written_type(variable.type)
                coerce(cx, variable, element, type_, False, True)
                element = typed(type_, _LOCAL)
            declare(cx, variable.name, element)
        arm(cx, node.body)


def _iteration(cx: InferenceContext, node: ast.Foreach, collection: Value) -> tuple[Value, Value]:
    """The index and the element."""
    db, doubt = cx.db, collection.flags & GUESS
    type_, index = dereferenced(collection.plain), Value(db.size_type, doubt)
    by_reference = node.element is not None and node.element.is_reference
    operators = ("&[]", "[]") if by_reference else ("[]", "&[]")
    for operator in operators:
        if (overload := inherited_overload(db, type_, operator)) is None:
            continue
        parameters = signature_of(db, overload.symbol, overload.bindings).parameters
        index = Value(parameters[1].type if len(parameters) > 1 else UNKNOWN, doubt | RUNTIME)
        if not doubt and shape_of(db, index.plain) not in (Shape.INTEGER, Shape.ENUM, Shape.UNKNOWN):
            cx.out.report(
                Code.NOT_INDEXABLE,
                f"'foreach' counts with integers, but {quoted(type_)} is indexed by {quoted(index.plain)}",
                node.collection,
            )
        elif inherited_overload(db, type_, "len") is None or (by_reference and operator == "[]"):
            doubt = GUESS
            if not collection.flags & GUESS and indexed_type(cx, type_) is None and not may_overload_unseen(cx, type_):
                lacking = "len" if inherited_overload(db, type_, "len") is None else "&[]"
                cx.out.report(
                    Code.NOT_INDEXABLE,
                    f"'foreach' needs a method of {quoted(type_)} with '@operator({lacking})'",
                    node.collection,
                )
        with Held(cx.out):
            found = invoke_overload(cx, node.collection, overload, [Value(type_, doubt | RUNTIME | PLACE), index])
        inner = found.plain.inner if operator == "&[]" and isinstance(found.plain, Pointer) else found.plain
        return index, Value(inner, found.flags & (OPTIONAL | DOUBT))
    sequence = indexed_type(cx, type_)
    is_endless = isinstance(sequence, Array) and sequence.is_inferred and not doubt
    if is_endless and cx.db.has(Difference.FOREACH_OVER_FLEXIBLE_ARRAY_REFUSED):
        cx.out.report(
            Code.NOT_INDEXABLE, "'foreach' cannot step through an array with no length; slice it first", node.collection
        )
    if isinstance(sequence, Slice | Sized):
        return index, Value(sequence.inner, doubt)
    if (sequence is None or sequence.shape is Shape.POINTER) and not doubt and not may_overload_unseen(cx, type_):
        cx.out.report(Code.NOT_INDEXABLE, f"'foreach' cannot step through {quoted(collection.plain)}", node.collection)
    return index.doubted(), NOTHING


def jump(cx: InferenceContext, node: ast.Jump) -> None:
    target = _target(cx, node)
    if target is not None and node.keyword == "break" and not cx.untaken.depth:
        target.is_left = either(
            target.is_left,
            None if cx.undecided.depth or cx.repeated.depth or cx.body.is_reachable is not True else True,
        )
    if node.keyword == "nextcase":
        _next_case(cx, node, target)
    cx.passes(False)


def _next_case(cx: InferenceContext, node: ast.Jump, target: Enclosure | None) -> None:
    if target is not None:
        target.next_cases += 1
    subject = UNKNOWN if target is None or target.subject is None else target.subject
    if node.value is not None:
        value = as_type(cx.db, check(cx, node.value, subject), subject)
        if target is not None and target.form == "switch" and target.subject is None:
            cx.out.report(Code.MISPLACED_JUMP, "a switch without a value has no case to name", node.value)
        elif (
            target is not None
            and value.integer is not None
            and not value.flags & GUESS
            and _lacks_case(cx, target, value.integer)
        ):
            cx.out.report(Code.MISPLACED_JUMP, f"this switch has no 'case {value.integer}'", node.value)
    elif target is None or target.form != "switch":
        return
    elif node.to_default and all(each.value is not None for each in target.cases):
        cx.out.report(Code.MISPLACED_JUMP, "this switch has no 'default'", node)
    elif not node.to_default and target.is_in_last_case and node.label is None:
        cx.out.report(Code.MISPLACED_JUMP, "no case follows this one", node)


def _lacks_case(cx: InferenceContext, switch: Enclosure, number: int) -> bool:
    if not switch.cases or any(each.last is not None for each in switch.cases):
        return False
    with Unrecorded(cx.out), Held(cx.out):
        numbers = [
            cx.value(each.value, switch.subject or UNKNOWN).integer for each in switch.cases if each.value is not None
        ]
    return None not in numbers and number not in numbers


def _target(cx: InferenceContext, node: ast.Jump) -> Enclosure | None:
    keyword, name, enclosures = node.keyword, node.label, cx.body.enclosures
    label = None
    if name is not None:
        labels = {each.label.name: each.label for each in enclosures if each.label is not None}
        if (label := labels.get(name.text)) is None:
            cx.out.record_unresolved(name, NameKind.LABEL).candidates = tuple(
                [(each, UNKNOWN) for each in labels.values()]
            )
            message = f"no enclosing statement has the label '{name.text}'"
            report_unknown(cx, Code.UNKNOWN_LABEL, message, name, lambda: labels, Checking.INACTIVE)
            return None
        cx.out.record(name, label, UNKNOWN)
    for each in reversed(enclosures):
        if each.form == "defer":
            cx.out.report(Code.MISPLACED_JUMP, f"'{keyword}' cannot leave a 'defer'", node)
            return None
        if each.label == label if label else each.form in _TARGETS[keyword]:
            if keyword != "break" and each.form not in _TARGETS[keyword]:
                cx.out.report(Code.MISPLACED_JUMP, f"'{keyword}' needs the label of {_PLACES[keyword]}", node)
            return each
    cx.out.report(Code.MISPLACED_JUMP, f"'{keyword}' is not inside {_PLACES[keyword]}", node)
    return None
