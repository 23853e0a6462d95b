"""`$if`, `$switch`, `$for` and the other statements that the compiler runs itself."""

import re
from collections.abc import Iterable

from tree_sitter import Node

from c3ls.index.summary import Kind
from c3ls.semantics.checks import typing
from c3ls.semantics.conditions import all_of, any_of, negation
from c3ls.semantics.folding import compare
from c3ls.semantics.frame import NOTHING, Frame, Local, Trust, Value, statement
from c3ls.semantics.members import flattened, layers
from c3ls.semantics.names import declare
from c3ls.semantics.properties import size_type
from c3ls.semantics.statements import walk_statements
from c3ls.semantics.types import TYPE_EXPRESSION, UNKNOWN, Array, Slice, Type, Vector
from c3ls.syntax.nodes import parts

_REFLECTIVE = re.compile(r"[\w}]\(")
_ASSIGNED = re.compile(r"(\$\w+)\s*(?:(?:[-+*/%&|^]|<<|>>|\+\+\+)?=(?!=)|\+\+|--)|(?:\+\+|--)(\$\w+)")


def _choose(frame: Frame, branches: Iterable[tuple[Node | None, bool | None]]) -> None:
    """Walks each branch, given whether it is compiled. Its run-time variables outlive it."""
    body, outliving = frame.body, list[Local]()
    before = jumped = body.may_have_jumped
    for node, taken in branches:
        if node is None or (taken is False and frame.analysis is None):
            continue
        body.may_have_jumped = before
        outliving += _walk_branch(frame, node, taken)
        jumped |= body.may_have_jumped and taken is not False
    body.may_have_jumped = jumped
    for local in sorted(outliving, key=lambda each: each.exists is False):
        _outlive(frame, local)


def _outlive(frame: Frame, local: Local) -> None:
    rival = frame.locals.get(local.symbol.name)
    wins = rival is None or local.exists or (local.exists is None and (rival.exists is False or local.is_narrowed))
    if wins:
        frame.bind(local)
    if rival is not None and rival.symbol != local.symbol:
        winner, loser = (local, rival) if wins else (rival, local)
        winner.variants += (loser.symbol, *loser.variants)
        frame.guesses += loser.exists is None and rival.value.type != local.value.type


def _walk_branch(frame: Frame, node: Node, taken: bool | None) -> list[Local]:
    mark, was_inactive, guesses = frame.open_scope(), frame.is_inactive, frame.guesses
    trust = frame.lower_trust(frame.trust if taken else Trust.DORMANT)
    if taken is False and not was_inactive and frame.analysis is not None:
        frame.analysis.inactive.append(node.byte_range)
    frame.is_inactive |= taken is False
    frame.undecided += taken is None
    walk_statements(frame, node.named_children)
    frame.undecided -= taken is None
    frame.trust, frame.is_inactive = trust, was_inactive
    if taken is False:
        frame.guesses = guesses
    kept = [each for each in reversed(frame.close_scope(mark)) if not each.symbol.name.startswith("$")]
    for local in kept:
        local.exists = all_of((local.exists, taken))
    return kept


def _decide(frame: Frame, node: Node | None, expected: Value = NOTHING) -> Value:
    """A value that rests on a guess decides nothing."""
    guesses = frame.guesses
    value = frame.constant(node, expected.type)
    if node is not None and value.is_variable:
        frame.report_type("not-constant", "this must be known at compile time", node)
    is_guess, frame.guesses = frame.guesses > guesses, guesses
    return Value(value.type) if is_guess else value


@statement("ct_if_stmt")
def _if(frame: Frame, node: Node) -> None:
    truth = _decide(frame, node.child_by_field_name("condition")).truth
    _choose(frame, ((node.child_by_field_name("body"), truth), (node.child_by_field_name("else"), negation(truth))))


@statement("ct_switch_stmt")
def _switch(frame: Frame, node: Node) -> None:
    condition = node.child_by_field_name("condition")
    subject = None if condition is None else _decide(frame, condition)
    cases, trust = node.children_by_field_name("case"), frame.trust
    taken: dict[int, bool | None] = {}
    none_matched: bool | None = True
    for index, case in enumerate(cases):
        if case.child_by_field_name("value") is None:
            continue
        is_needed = none_matched is not False or frame.analysis is not None
        matches = _matches(frame, case, subject) if is_needed else False
        taken[index] = all_of((none_matched, matches))
        none_matched = all_of((none_matched, negation(matches)))
        # The compiler reads no further than the first match.
        frame.lower_trust(trust if none_matched else Trust.DORMANT)
    frame.trust = trust
    branches: list[tuple[Node | None, bool | None]] = []
    falls_through: bool | None = False
    for index, case in enumerate(cases):
        body, reached = case.child_by_field_name("body"), any_of((falls_through, taken.get(index, none_matched)))
        branches.append((body, reached))
        falls_through = reached if body is None else False
    _choose(frame, branches)


def _matches(frame: Frame, case: Node, subject: Value | None) -> bool | None:
    value = _decide(frame, case.child_by_field_name("value"), subject or NOTHING)
    if subject is None:
        return value.truth
    if (end := case.child_by_field_name("end")) is None:
        # A type matches the cases for those that it inlines.
        subjects = layers(frame.world, subject.constant) if isinstance(subject.constant, Type) else [subject.constant]
        return any_of(compare("==", each, value.constant) for each in subjects)
    last = _decide(frame, end, subject).constant
    return all_of((compare(">=", subject.constant, value.constant), compare("<=", subject.constant, last)))


@statement("ct_for_stmt", "ct_foreach_stmt")
def _loop(frame: Frame, node: Node) -> None:
    """The body is read once, with whatever it changes unknown."""
    mark = frame.open_scope()
    for each in parts(init) if (init := node.child_by_field_name("init")) else ():
        # In 0.6, `$for ($i = 0; ...)` declares its variable.
        target = each.child_by_field_name("left")
        if target is not None and target.type == "ct_ident" and frame.text(target) not in frame.locals:
            declare(frame, target, Kind.LOCAL, NOTHING)
        frame.expr(each)
    collection = flattened(frame.world, frame.expr(node.child_by_field_name("collection")).type)
    if not frame.is_inactive:
        for found in _ASSIGNED.finditer(frame.chars, *node.byte_range):
            if (local := frame.locals.get(found[1] or found[2])) is not None:
                local.value = Value(TYPE_EXPRESSION if local.value.type is TYPE_EXPRESSION else UNKNOWN)
    element = collection.inner if isinstance(collection, Array | Slice | Vector) else UNKNOWN
    for field, type_ in (("index", size_type(frame.world)), ("element", element)):
        if (name := node.child_by_field_name(field)) is not None:
            declare(frame, name, Kind.LOCAL, Value(type_))
    frame.undecided += 1
    for clause in (node.child_by_field_name("condition"), node.child_by_field_name("update")):
        for each in parts(clause) if clause else ():
            frame.visit(each)
    frame.undecided -= 1
    body = node.child_by_field_name("body")
    outliving = _walk_branch(frame, body, None) if body else []
    frame.close_scope(mark)
    for local in outliving:
        frame.bind(local)


@statement("ct_assert_stmt", "ct_echo_stmt")
def _assert(frame: Frame, node: Node) -> None:
    condition = node.child_by_field_name("condition")
    fails = node.type == "ct_assert_stmt" and (condition is None or _decide(frame, condition).truth is False)
    frame.body.may_have_jumped |= fails
    if frame.analysis is None:
        return
    trust = frame.lower_trust(frame.trust if condition is None else Trust.DORMANT)
    reasons = [frame.expr(each).constant for each in node.children_by_field_name("value")]
    frame.trust = trust
    # What reflection and macros answer is followed too loosely here to accuse the code.
    if fails and not _REFLECTIVE.search(frame.text(condition)):
        typing.report_failed_assertion(frame, condition or node, reasons[0] if reasons else None)
