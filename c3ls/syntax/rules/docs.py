"""Doc comments and their contracts."""

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.nodes import next_part, parts
from c3ls.syntax.release import ALL_RELEASES
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, replace, token
from c3ls.text.codes import Code
from c3ls.text.lines import line_break

RULES = Rules()

_MEMBER_LISTS = frozenset({"struct_body", "bitstruct_body", "enum_body", "faultdef_declaration"})
_TAKE_ANY_CONTRACT = frozenset({"func_declaration", "func_definition", "macro_declaration", "define_declaration"})
_TAKE_NO_CONTRACT = frozenset(
    {"import_declaration", "ct_assert_stmt", "ct_echo_stmt", "ct_include_stmt", "ct_exec_stmt"}
)
_DATA = frozenset(
    {"struct_declaration", "bitstruct_declaration", "enum_declaration", "faultdef_declaration", "global_declaration"}
    | {"const_declaration", "interface_declaration", "distinct_declaration", "attrdef_declaration"}
)
_ONCE = frozenset({"@return", "@pure", "@deprecated"})
_MODES, _OWNERSHIP_MODES = ("in", "out", "inout"), ("own", "init", "drop")


@RULES.node("(doc_comment)")
def doc_comment(check: Check, doc: Node) -> None:
    subject = next_part(doc)
    opening, is_member = (doc.start_byte, doc.start_byte + 2), parent(doc).type in _MEMBER_LISTS
    plain = [replace(opening, "/*"), replace((doc.end_byte - 2, doc.end_byte), "*/")]
    if check.parsed.is_repaired(doc):
        return
    if subject is not None and subject.type == "doc_comment":
        # The gap goes too, so that the two become one comment.
        fix = "Join them", [replace((doc.end_byte - 2, subject.start_byte + 2), line_break(check.parsed.text))]
        second = subject.start_byte, subject.start_byte + 2
        check.report(Code.MISPLACED_DOC, second, "a declaration can have only one doc comment", fix)
    elif subject is None:
        if not check.parsed.repairs:
            fix = "Make it a plain comment", plain
            check.report(Code.MISPLACED_DOC, opening, "expected a declaration after this doc comment", fix)
    elif is_member and check.lacks(Difference.DOCS_ON_MEMBERS):
        check.wrong_version(opening, "a doc comment on a member", "a plain comment", plain)
    elif doc.named_child_count > 1:
        _contracts(check, parts(doc)[1:], subject, is_member=is_member)


def _contracts(check: Check, contracts: list[Node], subject: Node, *, is_member: bool) -> None:
    seen = set()
    for contract in contracts:
        tag = child(contract, "tag")
        name = check.text(tag)
        if contract.type == "text_contract":
            if name in seen and name in _ONCE:
                message = f"a doc comment may have only one '{name}'"
                check.report(
                    Code.INVALID_CONTRACT, tag, message, severity=check.refused_by(Difference.REPEATED_CONTRACT_REFUSED)
                )
            seen.add(name)
            if check.lacks(Difference.COLON_BEFORE_TAG_TEXT) and (colon := token(contract, ":")) is not None:
                fix = "Remove ':'", [check.removal(colon)]
                check.report(Code.INVALID_CONTRACT, colon, f"the text after '{name}' takes no ':'", fix)
        elif contract.type != "faults_contract" or contract.child_by_field_name("description") is not None:
            _description(check, contract)
        is_refused_return = (
            name == "@return" and check.has(Difference.RETURN_DOC_ON_DATA_REFUSED) and subject.type in _DATA
        )
        if contract.type == "text_contract" and name != "@pure" and not is_refused_return:
            continue
        # Whether a declaration is generic, and so may have requirements, depends on its module.
        may_require = name == "@require" and not is_member and subject.type not in _TAKE_NO_CONTRACT
        may_require &= contract.child_by_field_name("parameter") is None
        if subject.type not in _TAKE_ANY_CONTRACT and not may_require:
            check.report(Code.INVALID_CONTRACT, tag, f"'{name}' means nothing on this kind of declaration")


def _description(check: Check, contract: Node) -> None:
    colon, text = token(contract, ":"), contract.child_by_field_name("description")
    if colon is not None and text is None:
        check.report(
            Code.INVALID_CONTRACT, colon, "expected a string after ':'", ("Remove ':'", [check.removal(colon)])
        )
    elif colon is None and text is not None:
        check.require(
            Difference.DESCRIPTION_WITHOUT_COLON,
            text,
            "a description without ':'",
            "':' before it",
            [insert(text.start_byte, ": ")],
        )


@RULES.node("(doc_comment [(line_comment) (block_comment)] @it)")
def comment_among_contracts(check: Check, comment: Node) -> None:
    fix = "Remove it", [check.removal(comment)]
    check.report(
        Code.INVALID_CONTRACT,
        comment,
        "a comment cannot stand among contracts",
        fix,
        check.refused_by(Difference.COMMENT_AMONG_CONTRACTS_REFUSED),
    )


@RULES.node("(param_mode (ident) @it)")
def parameter_mode(check: Check, mode: Node) -> None:
    name = check.text(mode)
    if name not in _MODES + _OWNERSHIP_MODES:
        check.report(Code.INVALID_CONTRACT, mode, "expected 'in', 'out' or 'inout'")
    elif name in _OWNERSHIP_MODES:
        check.require(Difference.OWNERSHIP_MODES, mode, f"'[{name}]'")


@RULES.node('(param_contract mode: (_) @it name: "...")')
def mode_of_vaargs(check: Check, mode: Node) -> None:
    fix = "Remove it", [check.removal(mode)]
    check.report(Code.INVALID_CONTRACT, mode, "'...' takes no mode", fix, check.refused_if_compiled)


@RULES.node("(expr_contract parameter: _ @it)")
def required_of_parameter(check: Check, name: Node) -> None:
    contract = parent(name)
    opening, closing = token(contract, "["), token(contract, "]")
    if opening is None or closing is None:
        return
    place = opening.start_byte, closing.end_byte
    edits = [check.removal(place)]
    if child(contract, "tag").type == "@ensure":
        check.report(Code.INVALID_CONTRACT, place, "only '@require' can name a parameter", ("Remove it", edits))
    else:
        check.require(Difference.REQUIRE_NAMES_PARAMETER, place, "'@require [name]'", "a plain '@require'", edits)


@RULES.node("(faults_contract)", when=ALL_RELEASES)
def faults_marker(check: Check, contract: Node) -> None:
    marker, wanted = child(contract, "marker"), "?" if check.has(Difference.OPTIONAL_QUESTION_MARK) else "!"
    if marker.type != wanted:
        check.respell((contract.start_byte, marker.end_byte), f"@return{wanted}")
