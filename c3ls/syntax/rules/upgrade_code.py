"""Types, expressions and statements in the spelling of another version."""

import re

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import respelt_type, type_keywords
from c3ls.syntax.nodes import parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, replace, token
from c3ls.text.codes import Code
from c3ls.text.problem import Severity

RULES = Rules()

_LOOSE = frozenset({"binary_expr", "elvis_orelse_expr", "ternary_expr", "unary_expr", "cast_expr"})
_CHANGING_TYPES = frozenset({"anyfault", "fault", "isz", "sz", "untypedlist", "bfloat16"})
_OPERATORS = {
    "???": Difference.COMPILE_TIME_TERNARY,
    "+++=": Difference.CONCAT_ASSIGNMENT,
    "@simd": Difference.SIMD_ATTRIBUTE,
    ".": Difference.DEREFERENCING_SUBSCRIPT,
}


@RULES.words(lambda version: _CHANGING_TYPES - type_keywords(version))
def type_keyword(check: Check, match: re.Match[str]) -> None:
    if check.version is None:
        return
    if (node := check.node_at(match.start())).type == "fault":
        node = parent(node)
    if node.type != "base_type_name":
        return
    if (spelling := respelt_type(match[0], check.version)) is not None:
        check.respell(node, spelling)
    else:
        check.wrong_version(node, f"'{match[0]}'")


@RULES.node("(optional_marker)", when=ALL_RELEASES)
def optional_type(check: Check, marker: Node) -> None:
    found, wanted = marker.children[0].type, "?" if check.has(Difference.OPTIONAL_QUESTION_MARK) else "!"
    # In `@return? Source!` the mark stands for the faults of a function type.
    if found != wanted and parent(parent(marker)).type != "faults_contract":
        check.wrong_version(marker, f"'{found}' for an optional type", f"'{wanted}'", [replace(marker, wanted)])


@RULES.node('(type_suffix length: "?" @it)', unless=Difference.INFERRED_LENGTH_QUESTION_MARK)
def inferred_length(check: Check, mark: Node) -> None:
    check.wrong_version(mark, "'?' for an inferred length", "'*'", [replace(mark, "*")])


@RULES.node("(generic_arguments)", when=ALL_RELEASES)
def generic_arguments(check: Check, node: Node) -> None:
    if (node.child(0) or node).type == ("{" if check.lacks(Difference.GENERIC_ARGUMENTS_IN_BRACES) else "(<"):
        _respell_arguments(check, node)


def _respell_arguments(check: Check, node: Node) -> None:
    opening, closing = node.children[0], node.children[-1]
    left, right = ("(<", ">)") if check.lacks(Difference.GENERIC_ARGUMENTS_IN_BRACES) else ("{", "}")
    edits = [check.removal(opening)._replace(text=left), replace(closing, right)]
    check.wrong_version(node, f"'{opening.type}...{closing.type}' for generic arguments", f"'{left}...{right}'", edits)


@RULES.node(
    "(define_declaration value: (typed_initializer_list value: (_) @it))", unless=Difference.GENERIC_ARGUMENTS_IN_BRACES
)
def aliased_instance(check: Check, arguments: Node) -> None:
    _respell_arguments(check, arguments)


def _compound_literal(check: Check, kind: tuple[int, int], severity: Severity) -> None:
    edits = [insert(kind[0], "("), insert(kind[1], ")")]
    check.wrong_version(kind, "a literal after a bare type", f"'({check.text(kind)}){{...}}'", edits, severity)


@RULES.node("(typed_initializer_list)", unless=Difference.LITERAL_AFTER_BARE_TYPE)
def compound_literal(check: Check, node: Node) -> None:
    if check.chars[node.start_byte] != "(":
        _compound_literal(check, child(node, "type").byte_range, Severity.ERROR)


@RULES.node("(type (generic_arguments) @it)", unless=Difference.LITERAL_AFTER_BARE_TYPE)
def compound_literal_read_as_instance(check: Check, arguments: Node) -> None:
    """`Point{1, 2}` parses as a generic type, so it is recognised only where a value is expected."""
    kind = parent(arguments)
    if kind.end_byte != arguments.end_byte or arguments.children[0].type != "{":
        return
    holder, values = parent(kind), {each.type for each in parts(arguments)}
    if holder.child_by_field_name("type") == kind:
        return
    if holder.type == "local_decl_after_type" and holder.children[0].type == "ident":
        holder = parent(holder)
    if holder.type in ("declaration_stmt", "global_declaration", "const_declaration"):
        declared = holder.child_by_field_name("type")
        is_value = declared is not None and check.text(declared) != "typeid"
    else:
        is_value = holder.type == "return_stmt"
    if "ident" in values or (is_value and "type" not in values):
        _compound_literal(check, (kind.start_byte, check.removal(arguments).start), check.refused_if_checked(kind))


@RULES.node("(suffix_expr)", unless=Difference.RAISE_WITH_QUESTION_MARK)
def raise_with_question_mark(check: Check, node: Node) -> None:
    fault, mark = child(node, "argument"), token(node, "?")
    if mark is None:
        return
    edits = [replace(mark, "~")]
    # In `a ?? FAULT?` it is the fault that is raised, whichever way the version groups it.
    if fault.type in _LOOSE and fault.type != "elvis_orelse_expr":
        edits = [insert(fault.start_byte, "("), replace((fault.end_byte, mark.end_byte), ")~")]
    check.require(Difference.RAISE_WITH_QUESTION_MARK, mark, "'?' after a fault", "'~'", edits)


@RULES.node("(raise_expr)", unless=Difference.RAISE_WITH_TILDE)
def raise_with_tilde(check: Check, node: Node) -> None:
    mark = child(node, "operator")
    check.wrong_version(mark, "'~' after a fault", "'?'", [replace(mark, "?")])


@RULES.node('"???" @it "+++=" @it "@simd" @it (subscript_expr dereference: "." @it)', when=ALL_RELEASES)
def later_operator(check: Check, operator: Node) -> None:
    check.require(_OPERATORS[operator.type], operator, "'.[...]'" if operator.type == "." else f"'{operator.type}'")


@RULES.node('(unary_expr operator: "!!" @it)', unless=Difference.DOUBLE_NEGATION)
def double_negation(check: Check, operator: Node) -> None:
    check.respell(operator, "! !")


@RULES.node('"{|"', unless=Difference.EXPRESSION_BLOCK)
def expression_block(check: Check, opening: Node) -> None:
    check.require(Difference.EXPRESSION_BLOCK, opening, "an expression block", "a 'do' block or a macro")


@RULES.node("(call_invocation (designator) @it)", when=ALL_RELEASES)
def dotted_argument(check: Check, argument: Node) -> None:
    path, value = argument.children_by_field_name("path"), argument.child_by_field_name("value")
    name = path[0].child_by_field_name("field")
    if name is not None and value is not None and len(path) == 1:
        edits = [replace((argument.start_byte, value.start_byte), f"{check.text(name)}: ")]
        check.require(Difference.DOTTED_ARGUMENTS, path[0], "'.name = value' in a call", "'name: value'", edits)
    else:
        check.report(Code.INVALID_EXPRESSION, argument, "expected an argument; designators belong in '{...}'")


@RULES.node("(field_expr field: (hash_ident) @it)", unless=Difference.HASH_MEMBER)
def hash_member(check: Check, name: Node) -> None:
    check.require(Difference.HASH_MEMBER, name, "'.#name'", "a '$' parameter and '.$eval($name)'")


@RULES.node("(if_stmt body: (switch_body) @it)", unless=Difference.CASES_IN_IF_CATCH)
def catch_with_cases(check: Check, body: Node) -> None:
    unwrap = parts(child(parent(body), "condition"))[-1]
    name = unwrap.child_by_field_name("name") if unwrap.type == "catch_unwrap" else None
    edits = [insert(body.start_byte, f"{{ switch ({check.text(name)}) "), insert(body.end_byte, " }")] if name else []
    check.wrong_version(body.children[0], "'case' directly inside 'if'", "a 'switch' inside it", edits)


@RULES.node("[(ct_for_stmt) (ct_foreach_stmt) (ct_switch_stmt)]", when=ALL_RELEASES)
def compile_time_header(check: Check, node: Node) -> None:
    keyword, colon = node.children[0], node.child_by_field_name("colon")
    if (colon is not None) == check.has(Difference.COMPILE_TIME_HEADER_COLON):
        return
    name, subject = keyword.type, node.child_by_field_name("condition") if node.type == "ct_switch_stmt" else None
    if colon is not None:
        first = node.children[1]
        edits = [replace(colon, "")] if first == colon else [insert(first.start_byte, "("), replace(colon, ")")]
        check.wrong_version(keyword, f"'{name} ...:'", f"'{name} (...)'", edits)
        return
    header = subject if subject is not None and subject.type == "paren_expr" else node
    opening, closing = token(header, "("), token(header, ")")
    if opening is not None and closing is not None:
        edits = [replace((keyword.end_byte, opening.end_byte), " "), replace(closing, ":")]
    else:
        edits = [insert((subject or keyword).end_byte, ":")]
    check.wrong_version(keyword, f"'{name}' without ':'", f"'{name} ...:'", edits)
