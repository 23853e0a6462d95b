"""Branches, loops and jumps."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from tree_sitter import Node

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics import declared
from c3ls.semantics.access import iteration_types
from c3ls.semantics.analysis import Role, Site, Switch
from c3ls.semantics.checks import flow, habits, typing
from c3ls.semantics.checks.spelling import report_unknown
from c3ls.semantics.conversions import Shape, shape_of
from c3ls.semantics.frame import NOTHING, Enclosure, Frame, Local, Trust, Value, operator_of, statement
from c3ls.semantics.names import declare
from c3ls.semantics.statements import walk_statements
from c3ls.semantics.types import BOOL, FAULT, TYPE_EXPRESSION, UNKNOWN, Optional, Pointer, Type, is_known, unwrap
from c3ls.syntax.nodes import parts

_WORD = re.compile(r"[$#]?\w+")


@contextmanager
def _enclosed(frame: Frame, node: Node, form: str) -> Iterator[None]:
    """A scope for the statement's own variables, with its label in reach."""
    label = None
    if (written := node.child_by_field_name("label")) is not None and (name := written.child_by_field_name("name")):
        flow.check_label(frame, name)
        label = frame.new_symbol(name, Kind.LABEL)
        frame.record(name, label, role=Role.DECLARATION)
    mark = frame.open_scope()
    frame.body.enclosures.append(Enclosure(form, label))
    frame.branching += 1
    yield
    frame.branching -= 1
    frame.body.enclosures.pop()
    frame.close_scope(mark)


def _branch(frame: Frame, node: Node | None) -> bool:
    """Returns whether it may end in a jump."""
    body, mark = frame.body, frame.open_scope()
    before, body.may_have_jumped = body.may_have_jumped, False
    frame.stmt(node)
    frame.close_scope(mark)
    jumped, body.may_have_jumped = body.may_have_jumped, before
    return jumped


def _condition(frame: Frame, node: Node | None, *, is_truth: bool = True) -> tuple[Value, list[Local]]:
    """The value that decides, and the optional variables that a `catch` tested."""
    if node is None:
        return Value(BOOL, True), []
    *before, last = parts(node) or [node]
    for each in before:
        frame.expr(each)
    if last.type == "try_unwrap_chain":
        for link in parts(last):
            if link.type == "try_unwrap":
                _try(frame, link)
            else:
                frame.visit(link)
        return NOTHING, []
    if last.type == "catch_unwrap":
        return Value(FAULT), _catch(frame, last)
    value = frame.expr(last) if last.type in ("var_decl", "local_decl") or not is_truth else frame.visit(last)
    if frame.analysis is not None:
        (typing.check_condition if is_truth else typing.check_unwrapped)(frame, last, value)
        if is_truth:
            habits.check_assignment_as_condition(frame, last)
    return value, []


def _try(frame: Frame, node: Node) -> None:
    written, name = node.child_by_field_name("type"), node.child_by_field_name("name")
    operand, type_ = node.child_by_field_name("value"), frame.type(written)
    vagueness = frame.vagueness
    value = frame.expr(operand, type_)
    habits.check_has_fault(frame, operand, value, vagueness, "try")
    if name is not None:
        _unwrap_into(frame, name, unwrap(value.type) if written is None else type_, is_new=written is not None)
    elif (local := frame.locals.get(frame.text(operand))) is not None:
        _narrow(frame, local)


def _catch(frame: Frame, node: Node) -> list[Local]:
    operands, written = node.children_by_field_name("value"), node.child_by_field_name("type")
    frame.type(written)
    for operand in operands:
        vagueness = frame.vagueness
        habits.check_has_fault(frame, operand, frame.visit(operand), vagueness, "catch")
    names = (frame.text(each.child_by_field_name("left") or each) for each in operands)
    tested = [frame.locals[name] for name in names if name in frame.locals]
    if (name := node.child_by_field_name("name")) is not None:
        _unwrap_into(frame, name, FAULT, is_new=written is not None)
    return tested


def _unwrap_into(frame: Frame, name: Node, type_: Type, *, is_new: bool) -> None:
    """In 0.6, a variable that exists is assigned to."""
    existing = frame.locals.get(frame.text(name))
    if existing is not None and not is_new and frame.version.minor == 6:
        frame.record(name, existing.symbol, existing.value.type, Role.WRITE)
    else:
        declare(frame, name, Kind.LOCAL, Value(type_))


def _narrow(frame: Frame, local: Local) -> None:
    if isinstance(local.value.type, Optional):
        value = Value(unwrap(local.value.type), None, local.symbol)
        frame.bind(Local(local.symbol, value, exists=local.exists, is_narrowed=True))


@statement("if_stmt")
def _if(frame: Frame, node: Node) -> None:
    with _enclosed(frame, node, "if"):
        mark = frame.open_scope()
        condition, caught = _condition(frame, node.child_by_field_name("condition"))
        body = node.child_by_field_name("body")
        if body is not None and body.type == "switch_body":
            then_jumps = _cases(frame, body, Value(FAULT), None)
        else:
            then_jumps = _branch(frame, body)
        else_jumps = False
        if (otherwise := node.child_by_field_name("else")) is not None:
            if _unwraps(node):
                frame.close_scope(mark)
            for local in caught:
                _narrow(frame, local)
            else_jumps = _branch(frame, otherwise.child_by_field_name("body"))
    if then_jumps != else_jumps:
        frame.body.may_have_jumped |= _may_always_be(frame, node, condition, then_jumps)
    else:
        frame.body.may_have_jumped |= then_jumps
    for local in caught if then_jumps else ():
        _narrow(frame, local)


def _may_always_be(frame: Frame, node: Node, condition: Value, truth: bool) -> bool:
    """Whether the compiler may fold the statement's condition to this, even where that cannot be done here."""
    if condition.truth is not None or frame.analysis is None:
        return condition.truth is truth
    if condition.is_variable or _unwraps(node):
        return False
    words = _WORD.findall(frame.text(node.child_by_field_name("condition")))
    return bool(words) and not any(frame.locals[each].value.is_variable for each in words if each in frame.locals)


def _unwraps(node: Node) -> bool:
    """What `try` and `catch` declare is not in reach of the `else`."""
    condition = node.child_by_field_name("condition")
    clauses = parts(condition) if condition else []
    return len(clauses) == 1 and clauses[0].type in ("try_unwrap_chain", "catch_unwrap")


@statement("while_stmt", "for_stmt")
def _loop(frame: Frame, node: Node) -> None:
    with _enclosed(frame, node, "loop"):
        for each in parts(init) if (init := node.child_by_field_name("init")) else ():
            frame.expr(each)
        condition, _ = _condition(frame, node.child_by_field_name("condition"))
        for each in parts(update) if (update := node.child_by_field_name("update")) else ():
            frame.visit(each)
        _branch(frame, node.child_by_field_name("body"))
        frame.body.may_have_jumped |= _may_always_be(frame, node, condition, True)


@statement("do_stmt")
def _do(frame: Frame, node: Node) -> None:
    with _enclosed(frame, node, "loop"):
        jumps = _branch(frame, node.child_by_field_name("body"))
        written = node.child_by_field_name("condition")
        condition = frame.visit(written)
        if written is not None:
            typing.check_condition(frame, written, condition)
    frame.body.may_have_jumped |= jumps or _may_always_be(frame, node, condition, True)


@statement("foreach_stmt")
def _foreach(frame: Frame, node: Node) -> None:
    with _enclosed(frame, node, "loop"):
        written = node.child_by_field_name("collection")
        collection = frame.expr(written)
        index, element = iteration_types(frame, collection.type)
        if written is not None and element is None and is_known(collection.type) and frame.world.program.is_complete:
            frame.report_type("not-indexable", f"'foreach' cannot step through '{collection.type}'", written)
        elif written is not None:
            typing.check_unwrapped(frame, written, collection)
        for field, type_ in (("index", index), ("element", element or UNKNOWN)):
            variable = node.child_by_field_name(field)
            if variable is not None and (name := variable.child_by_field_name("name")) is not None:
                if (own := variable.child_by_field_name("type")) is not None:
                    type_ = frame.type(own)
                elif variable.child_by_field_name("reference") is not None:
                    type_ = Pointer(type_)
                declare(frame, name, Kind.LOCAL, Value(type_))
        _branch(frame, node.child_by_field_name("body"))


@statement("switch_stmt")
def _switch(frame: Frame, node: Node) -> None:
    with _enclosed(frame, node, "if"):
        label = frame.body.enclosures[-1].label
        condition = node.child_by_field_name("condition")
        subject, variable = _any_subject(frame, condition) or (_condition(frame, condition, is_truth=False)[0], None)
        body = node.child_by_field_name("body")
        jumps = body is not None and _cases(frame, body, subject, variable, label)
    frame.body.may_have_jumped |= jumps


def _any_subject(frame: Frame, condition: Node | None) -> tuple[Value, Local | None] | None:
    """In 0.6 a switch on an `any` gives its variable the type of each case."""
    if condition is None or frame.version.minor != 6 or len(clauses := parts(condition)) != 1:
        return None
    left, right = clauses[0].child_by_field_name("left"), clauses[0].child_by_field_name("right")
    if clauses[0].type == "assignment_expr" and left and left.type == "ident" and frame.text(left) not in frame.locals:
        is_copy = right is not None and operator_of(right) == "*"
        frame.expr(right.child_by_field_name("argument") if right and is_copy else right)
        local = declare(frame, left, Kind.LOCAL, NOTHING)
        return NOTHING, None if is_copy else local
    named = frame.locals.get(frame.text(clauses[0]))
    if named is not None and shape_of(frame.world, named.value.type) is Shape.ANY:
        frame.expr(clauses[0])
        return NOTHING, named
    return None


def _cases(frame: Frame, node: Node, subject: Value, variable: Local | None, label: Symbol | None = None) -> bool:
    """Returns whether control may never leave by the end."""
    body, type_ = frame.body, unwrap(subject.type)
    found = Switch(*node.byte_range, type_, [], has_default=False)
    seen: set[object] = set()
    before, jumps, is_all_named = body.may_have_jumped, True, True
    body.enclosures.append(Enclosure("switch", label, type_))
    for case in parts(node):
        mark, written = frame.open_scope(), case.child_by_field_name("value")
        value, end = frame.visit(written, type_), frame.visit(case.child_by_field_name("end"), type_)
        if found.has_default and case.type == "default_stmt":
            frame.report("duplicate-case", "this switch already has a 'default'", case)
        found.has_default |= case.type == "default_stmt"
        covered = _covered(frame, value, end)
        found.covered += covered
        is_all_named &= bool(covered)
        if written is not None and type_ != BOOL and frame.analysis is not None:
            flow.check_case(frame, written, value, type_, seen)
        if variable is not None and value.type is TYPE_EXPRESSION:
            frame.bind(Local(variable.symbol, Value(Pointer(value.as_type), None, variable.symbol)))
        statements = case.children_by_field_name("body")
        body.may_have_jumped = not statements
        walk_statements(frame, statements)
        jumps &= body.may_have_jumped
        frame.close_scope(mark)
    body.enclosures.pop()
    body.may_have_jumped = before
    if frame.analysis is not None:
        frame.analysis.switches.append(found)
        if is_all_named and found.covered:
            habits.check_exhaustive(frame, node.prev_named_sibling or node, found)
    return jumps and (found.has_default or shape_of(frame.world, type_) in (Shape.ENUM, Shape.UNKNOWN, Shape.BOOL))


def _covered(frame: Frame, first: Value, last: Value) -> list[Symbol]:
    if first.symbol is None or first.symbol.kind is not Kind.ENUM_VALUE or first.symbol.parent is None:
        return []
    if last.symbol is None:
        return [first.symbol]
    values = declared.enum_values(frame.world, first.symbol.parent)
    return [each for each in values if first.symbol.start <= each.start <= last.symbol.start]


@statement("break_stmt", "continue_stmt", "nextcase_stmt")
def _jump(frame: Frame, node: Node) -> None:
    frame.body.may_have_jumped = True
    if frame.analysis is None:
        return
    label = None
    if (name := node.child_by_field_name("target")) is not None:
        labels = {each.label.name: each.label for each in frame.body.enclosures if each.label is not None}
        if (label := labels.get(frame.text(name))) is None:
            frame.record_unresolved(name, Site.LABEL, candidates=tuple((each, UNKNOWN) for each in labels.values()))
            message = f"no enclosing statement has the label '{frame.text(name)}'"
            report_unknown(frame, "unknown-label", message, name, labels, least=Trust.DORMANT)
            return
        frame.record(name, label)
    target = flow.jump_target(frame, node, node.type.removesuffix("_stmt"), label)
    frame.expr(node.child_by_field_name("value"), target.subject if target else UNKNOWN)
