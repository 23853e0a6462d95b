"""Names and characters that the lexer refuses."""

import re

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import reserved_words
from c3ls.syntax.nodes import NAME_TOKENS, parts
from c3ls.syntax.rules.check import Check, Rules, child, insert, replace
from c3ls.syntax.spelling import LONGEST_MODULE_PATH, LONGEST_MODULE_SEGMENT, LONGEST_NAME, Case, recased
from c3ls.text.codes import Code

RULES = Rules()

_WORD_BYTES = bytes(ord("w") if re.match(rb"[\w$@#]", bytes([byte])) else 0 for byte in range(256))
_TOO_LONG = re.compile(b"w" * (LONGEST_NAME + 1) + b"w*")
_TAKE_ARGUMENTS = (
    "alignof|assignable|embed|eval|evaltype|expand|extnameof|feat|feature|is_const|nameof|offsetof|qnameof|reflect|"
    "sizeof|stringify|[tT]ypefrom|[tT]ypeof"
)
_OPENING = re.compile(r"\s*\(")
_DIRECTION_MARK = re.compile(rb"\xe2(?:\x80[\xaa-\xae]|\x81[\xa6-\xa9])")
_DIRECTION_ENDS = ("\u202c".encode(), "\u2069".encode())


# The grammar itself reserves the words that every release does.
@RULES.words(lambda version: {word for word in reserved_words(version) - reserved_words(None) if word[0] != "$"})
def keyword_as_name(check: Check, match: re.Match[str]) -> None:
    word, node = match[0], check.node_at(match.start())
    is_call = word == "lengthof" and _OPENING.match(check.chars, match.end()) is not None
    if node.type == "ident" and not is_call and check.version is not None:
        check.report(
            Code.RESERVED_WORD, node, f"'{word}' is a keyword in C3 {check.version.label}, so it cannot be a name"
        )


@RULES.node("(source_file)")
def long_names(check: Check, _: Node) -> None:
    for match in _TOO_LONG.finditer(check.parsed.text.translate(_WORD_BYTES)):
        if (node := check.node_at(match.start())).type in NAME_TOKENS:
            message = f"a name may have at most {LONGEST_NAME} characters"
            check.report(Code.NAME_TOO_LONG, node, message, severity=check.refused_by(Difference.LONG_NAME_REFUSED))


@RULES.node("(source_file)")
def direction_marks(check: Check, _: Node) -> None:
    """An unpaired direction mark can make code look like a comment."""
    opened = []
    for match in _DIRECTION_MARK.finditer(check.parsed.text):
        if match[0] not in _DIRECTION_ENDS:
            opened.append(match.span())
        elif opened:
            opened.pop()
        else:
            opened = [match.span()]
            break
    for place in opened[:1]:
        check.report(Code.DIRECTION_MARK, place, "this invisible mark changes the text's direction, and has no partner")


@RULES.text(r"<\*")
def accidental_doc(check: Check, match: re.Match[str]) -> None:
    node = check.node_at(match.start())
    if node.type == "<" and not check.is_within(node, {"doc_comment"}):
        fix = "Insert a space", [insert(node.end_byte, " ")]
        severity = check.refused_by(Difference.DOCS_IN_ANGLE_BRACKETS)
        check.report(Code.MISPLACED_DOC, match.span(), "'<*' starts a doc comment; write '< *'", fix, severity)


@RULES.node("(shebang)")
def shebang(check: Check, node: Node) -> None:
    if check.chars[: node.start_byte] not in ("", "\xef\xbb\xbf"):
        check.report(Code.UNEXPECTED_TOKEN, node, "'#!' can stand only at the very start of a file")
    else:
        check.require(Difference.SHEBANG, node, "a '#!' line")


@RULES.text(rf"\$(?<!\$\$)(?:{_TAKE_ARGUMENTS})\b(?!\s*(?:/|\(\s*[^\s)]))")
def builtin_without_arguments(check: Check, match: re.Match[str]) -> None:
    word, version = match[0], check.version
    if version is None or word not in reserved_words(version):
        return
    if (node := check.node_at(match.start())).type in NAME_TOKENS:
        check.report(Code.RESERVED_WORD, node, f"'{word}' is a built-in, and needs an argument in parentheses")


@RULES.node("(ct_const_ident)")
def uppercase_compile_time_name(check: Check, node: Node) -> None:
    if not check.is_within(node, {"asm_stmt"}):
        check.report(Code.NAME_CASE, node, "a '$' name must contain a lowercase letter")


@RULES.node("[(module) (import_path) (module_alias)]")
def module_path(check: Check, node: Node) -> None:
    path = child(node, "name")
    names = [check.text(each) for each in parts(path)]
    if max(map(len, names)) > LONGEST_MODULE_SEGMENT or len("::".join(names)) > LONGEST_MODULE_PATH:
        limits = f"{LONGEST_MODULE_PATH} characters, and each part of it {LONGEST_MODULE_SEGMENT}"
        message = f"a module's path may have at most {limits}"
        check.report(Code.NAME_TOO_LONG, path, message, severity=check.refused_by(Difference.LONG_MODULE_PATH_REFUSED))
    for part, name in zip(parts(path), names, strict=True):
        if node.type == "module" and name != name.lower():
            lowered = recased(name, Case.LOWER) or name.lower()
            fix = f"Write '{lowered}'", [replace(part, lowered)]
            check.report(Code.NAME_CASE, part, "a module's name must be all lowercase", fix)
