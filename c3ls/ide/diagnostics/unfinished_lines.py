"""A half-typed line that the grammar joins to the statement below it.

`all.` above `total += 1;` parses, and its findings would land on lines that nobody touched. The indentation tells
that the lines are not meant as one. It only ever moves findings, so sound code gets none, however it is laid out.
"""

import re

from tree_sitter import Node

from c3ls.index.source import Item
from c3ls.index.summary import Kind
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.model.analysis import Role
from c3ls.syntax.nodes import holders
from c3ls.text.codes import Code
from c3ls.text.lines import line_start
from c3ls.text.problem import Problem, Severity

_WANTED_AFTER = {
    ".": "a member's name",
    "::": "a name",
    "=": "an expression",
    "return": "a value or ';'",
    "defer": "a statement",
    ")": "a statement",
    "type_ident": "a variable's name",
}
_TAKE_A_STATEMENT = ("if_stmt", "for_stmt", "foreach_stmt", "while_stmt")
_DATA = re.compile(rb"""\s*(?:\{|(?:x|b64)?["'`])""")
_DECLARATIONS = ("declaration_stmt", "var_stmt")
# With more findings than this the code is not being typed, and each costs a look at the tree.
_MOST_FINDINGS = 50
_LONGEST_LINE = 2000


def blame_unfinished_lines(item: Item, analysis: Analysis, problems: list[Problem]) -> list[Problem]:
    """The findings, with one at the end of each unfinished line in place of those that follow from it."""
    if len(problems) > _MOST_FINDINGS:
        return problems
    kept: list[Problem] = []
    causes: dict[Node, Severity] = {}
    for problem in problems:
        cause = _cause(item, analysis, problem) if problem.severity <= Severity.WARNING else None
        if cause is None:
            kept.append(problem)
        else:
            causes[cause] = min(problem.severity, causes.get(cause, Severity.HINT))
    for token, severity in causes.items():
        if not _has_syntax_error(item, token):
            message = f"expected {_WANTED_AFTER[token.type]} after '{item.parsed.text_of(token)}'"
            kept.append(Problem(Code.MISSING_TOKEN, message, *token.byte_range, severity))
    return kept


def _cause(item: Item, analysis: Analysis, problem: Problem) -> Node | None:
    token = _unfinished_above(item, problem.start)
    # A statement that becomes a body still means what it did, unless it declares a variable.
    if token is not None and token.type not in (")", "defer"):
        return token
    if problem.code != Code.UNKNOWN_NAME:
        return None
    name = item.parsed.chars[problem.start : problem.end]
    for each in analysis.references.values():
        is_namesake = each.role is Role.DECLARATION and each.symbol.kind is Kind.LOCAL and each.symbol.name == name
        if is_namesake and each.start < problem.start and (token := _unfinished_above(item, each.start)) is not None:
            return token if _takes_declaration(token) else None
    return None


def _takes_declaration(token: Node) -> bool:
    following = token.next_sibling
    return token.type in (")", "defer") and following is not None and following.type in _DECLARATIONS


def _unfinished_above(item: Item, offset: int) -> Node | None:
    """The last token of the line above, if its statement goes on here with no deeper indentation."""
    text, root = item.text, item.parsed.root
    start = line_start(text, offset)
    floor = max(start - _LONGEST_LINE, 0)
    end = floor + len(text[floor:start].rstrip())
    token = root.descendant_for_byte_range(end - 1, end) if end else None
    if token is None or token.type not in _WANTED_AFTER:
        return None
    statement = next((each for each in holders(root, token) if each.type.endswith("_stmt")), None)
    if statement is None or statement.end_byte <= offset:
        return None
    if token.type == ")" and (token.parent != statement or statement.type not in _TAKE_A_STATEMENT):
        return None
    # An initializer or a long literal may stand level with its declaration.
    if token.type == "=" and _DATA.match(text, start):
        return None
    if token.type == "type_ident" and token.start_byte != statement.start_byte:
        return None
    return token if _indent(text, start) <= _indent(text, line_start(text, statement.start_byte)) else None


def _indent(text: bytes, start: int) -> int:
    line = text[start : start + _LONGEST_LINE].expandtabs(4)
    return len(line) - len(line.lstrip(b" "))


def _has_syntax_error(item: Item, token: Node) -> bool:
    """In its line, or at the start of the next."""
    first, last = line_start(item.text, token.start_byte), len(item.text) - len(item.text[token.end_byte :].lstrip())
    return any(each.severity is Severity.ERROR and first <= each.start <= last for each in item.syntax_problems or ())
