"""Statements and local declarations."""

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import next_part, parts
from c3ls.syntax.rules.check import Check, Rules, TitledEdits, child, insert, parent, parenthesized, replace, token
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Severity

RULES = Rules()

_BLOCKS = ("compound_stmt", "switch_body")


def _braces(body: Node) -> tuple[str, list[Edit]]:
    return "Put it in braces", [insert(body.start_byte, "{ "), insert(body.end_byte, " }")]


def _is_on_a_later_line(check: Check, statement: Node, body: Node) -> bool:
    closing = token(statement, ")")
    return closing is not None and check.breaks(closing.end_byte, body.start_byte) > 0


def _report_unfinished(check: Check, statement: Node, body: Node, severity: Severity | None) -> bool:
    """A body that is not indented is the next statement, so the error belongs to the line that is being typed."""
    last = body.prev_sibling
    while last is not None and last.is_extra:
        last = last.prev_sibling
    if last is None or not check.breaks(last.end_byte, body.start_byte):
        return False
    if check.indent(body.start_byte) > check.indent(statement.start_byte):
        return False
    message = f"expected '{{' or a statement on this line after '{last.type}'"
    if statement.type == "if_stmt":
        check.report(Code.MISSING_BRACES, last, message, _braces(body), severity)
    else:
        # c3c blames a loop's body, so the mark reaches it.
        place = last.start_byte, body.start_byte + 1
        check.report(Code.MISSING_BRACES, place, message, _braces(body), severity, may_span_lines=True)
    return True


@RULES.node("[(for_stmt) (while_stmt)]")
def loop_body(check: Check, loop: Node) -> None:
    body, keyword = child(loop, "body"), loop.children[0].type
    if body.type not in _BLOCKS and _is_on_a_later_line(check, loop, body) and not check.parsed.is_repaired(loop):
        message = f"a statement on the line after '{keyword}' needs braces"
        severity = check.refused_by(Difference.FOR_ON_NEXT_LINE_REFUSED) if keyword == "for" else Severity.ERROR
        if not _report_unfinished(check, loop, body, severity):
            check.report(Code.MISSING_BRACES, body, message, _braces(body), severity)


@RULES.node("(if_stmt)")
def if_body(check: Check, statement: Node) -> None:
    body, otherwise = child(statement, "body"), statement.child_by_field_name("else")
    if otherwise is None and body.type == "compound_stmt":
        return
    bare = [] if body.type in _BLOCKS else [body]
    if otherwise is not None:
        message = "an 'if' with an 'else' needs braces around both branches"
        bare += [each for each in [child(otherwise, "body")] if each.type not in (*_BLOCKS, "if_stmt")]
    elif bare and _is_on_a_later_line(check, statement, body):
        message = "a statement on the line after 'if' needs braces"
    elif bare and check.has(Difference.BARE_ELSE_IF_REFUSED) and parent(statement).type == "else_part":
        message = "an 'else if' needs braces, as an 'else' does"
    else:
        return
    if bare and not check.parsed.is_repaired(statement):
        if _report_unfinished(check, statement, bare[0], check.refused_if_checked(statement)):
            return
        title, edits = _braces(bare[0])
        edits += [edit for each in bare[1:] for edit in _braces(each)[1]]
        check.report(Code.MISSING_BRACES, bare[0], message, (title, edits), check.refused_if_checked(statement))


@RULES.node("(case_stmt !body) @it")
def spaced_fallthrough(check: Check, case: Node) -> None:
    following = next_part(case)
    if following is not None and check.breaks(case.end_byte, following.start_byte) > 1 and not check.parsed.repairs:
        message = "this empty case falls through, which the gap after it hides; add 'nextcase;' or 'break;'"
        fix = "Add 'nextcase;'", [insert(case.end_byte, " nextcase;")]
        check.report(
            Code.UNCLEAR_FALLTHROUGH, case, message, fix, check.refused_by(Difference.SPACED_FALLTHROUGH_REFUSED)
        )


@RULES.node("(switch_stmt !condition body: (_ (default_stmt) @it))", when=Difference.CASE_AFTER_DEFAULT_REFUSED)
def case_after_default(check: Check, default: Node) -> None:
    if (following := next_part(default)) is not None and following.type == "case_stmt":
        message = "this 'case' is never reached, since it follows 'default' in a switch without a value"
        check.report(Code.UNEXPECTED_TOKEN, following.children[0], message, severity=check.refused_if_checked(default))


@RULES.node('(ct_case_stmt "$default" @it)')
def compile_time_default(check: Check, keyword: Node) -> None:
    switch = parent(parent(keyword))
    if switch.children_by_field_name("case")[-1] != parent(keyword):
        message = "'$default' must be the last branch of a '$switch'"
        check.report(Code.UNEXPECTED_TOKEN, keyword, message, severity=check.refused_if_checked(switch))


@RULES.node("(for_stmt body: (defer_stmt) @it) (while_stmt body: (defer_stmt) @it)")
def loop_over_defer(check: Check, body: Node) -> None:
    # On a later line it has its error already, or its loop is half-typed.
    if not _is_on_a_later_line(check, parent(body), body):
        message = "a 'defer' that is a loop's whole body runs at once; remove 'defer', or put it in braces"
        check.report(Code.MISSING_BRACES, body.children[0], message, _braces(body), check.refused_if_checked(body))


@RULES.node("(foreach_stmt body: (defer_stmt) @it)", when=Difference.FOREACH_OVER_DEFER_REFUSED)
def foreach_over_defer(check: Check, body: Node) -> None:
    loop_over_defer(check, body)


@RULES.node("(cond (assignment_expr) @it .)", when=Difference.BARE_ASSIGNMENT_IN_CONDITION_REFUSED)
def assignment_as_condition(check: Check, assignment: Node) -> None:
    if parent(parent(assignment)).type not in ("if_stmt", "while_stmt", "for_stmt"):
        return
    operator = child(assignment, "operator")
    fixes: list[TitledEdits] = [("Compare with '=='", [replace(operator, "==")] if operator.type == "=" else [])]
    fixes.append(("Put the assignment in parentheses", parenthesized(assignment)))
    message = "an assignment in a condition needs its own parentheses; '==' compares"
    check.report(Code.MISSING_PARENTHESES, assignment, message, fixes, check.refused_if_checked(assignment))


@RULES.node("(cond (local_decl declarator: (_ !value) @it) .)")
def condition_without_value(check: Check, declarator: Node) -> None:
    message = "a variable that is a condition needs an initial value"
    check.report(Code.INVALID_DECLARATION, declarator, message, severity=check.refused_if_checked(declarator))


@RULES.node("(expr_stmt value: (type) @it)")
def type_as_statement(check: Check, kind: Node) -> None:
    check.report(Code.MISSING_TOKEN, kind, f"expected a variable's name after {check.quoted(kind)}")


@RULES.node('(declaration_stmt ",") @it')
def joint_declaration(check: Check, statement: Node) -> None:
    declarators = statement.children_by_field_name("declarator")
    for declarator in declarators:
        value, attributes = declarator.child_by_field_name("value"), declarator.child_by_field_name("attributes")
        if value is not None:
            check.report(
                Code.INVALID_DECLARATION, value, "variables that are declared together cannot have initial values"
            )
            return
        if attributes is not None and declarator != declarators[-1]:
            check.report(
                Code.INVALID_ATTRIBUTE, attributes, "the attributes of several variables go after the last one"
            )


@RULES.node("(var_decl !value) @it")
def var_without_value(check: Check, declaration: Node) -> None:
    if (name := child(declaration, "name")).type == "ident":
        check.report(Code.INVALID_DECLARATION, name, "'var' takes its type from an initial value, and there is none")


@RULES.node("(var_decl attributes: (_) @it) (local_decl_after_type attributes: (_) @it)")
def attributes_on_compile_time_variable(check: Check, attributes: Node) -> None:
    if child(parent(attributes), "name").type != "ident":
        fix = "Remove them", [check.removal(attributes)]
        check.report(Code.INVALID_ATTRIBUTE, attributes, "a '$' variable takes no attributes", fix)


@RULES.node("(for_stmt update: (comma_decl_or_expr) @it)")
def declaration_in_update(check: Check, update: Node) -> None:
    for each in parts(update):
        if each.type in ("local_decl", "var_decl"):
            check.report(Code.INVALID_DECLARATION, each, "nothing can be declared in this part of a 'for'")


@RULES.node("(ct_for_stmt !condition) @it")
def endless_compile_time_loop(check: Check, loop: Node) -> None:
    check.report(Code.MISSING_TOKEN, loop.children[0], "'$for' needs a condition")
