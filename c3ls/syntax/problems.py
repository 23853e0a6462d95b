"""Everything that c3c's lexer and parser would refuse in one item."""

import re
from functools import cache

from tree_sitter import Node, Query, QueryCursor

from c3ls.syntax.grammar import language
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.rules import TOPICS
from c3ls.syntax.rules.check import MAX_PROBLEMS, Check, NodeRule
from c3ls.syntax.version import Version
from c3ls.text.problem import Problem

# tree-sitter's queries slow to a crawl on far deeper trees.
_DEEPEST = 20_000
_LARGE_ITEM = 100_000
_TABLE = re.compile(rb"(?<=\{)(?:\s*+-?\d[\w.]*+\s*+,)++")
_TEXT_RULES = [each for topic in TOPICS for each in topic.on_text]


def syntax_problems(parsed: Parsed, *, is_interface_file: bool = False, is_checked: bool = True) -> list[Problem]:
    """In order. Without `is_checked` (generic or inactive code), what c3c finds after parsing is only a warning."""
    if parsed.root.has_error or parsed.exceeded_limit:
        return list(parsed.errors)
    check = Check(parsed, is_interface_file=is_interface_file, is_checked=is_checked)
    for pattern, text_rule in _TEXT_RULES:
        for match in pattern.finditer(parsed.chars):
            if len(check.problems) >= MAX_PROBLEMS:
                break
            text_rule(check, match)
    cursor, rules = _node_rules(parsed.version)
    for name, nodes in sorted(_captures(cursor, parsed).items()):
        for node in nodes:
            if len(check.problems) >= MAX_PROBLEMS:
                break
            rules[name](check, node)
    return sorted([*parsed.errors, *check.problems], key=lambda problem: (problem.start, problem.end))


def _captures(cursor: QueryCursor, parsed: Parsed) -> dict[str, list[Node]]:
    """Passes over tables of plain numbers, which hold nothing for a query and can run to megabytes."""
    size = len(parsed.text)
    tables = [match.span() for match in _TABLE.finditer(parsed.text)] if size > _LARGE_ITEM else []
    found: dict[str, dict[Node, None]] = {}
    start = 0
    for end, following in [*(each for each in tables if each[1] - each[0] > _LARGE_ITEM), (size + 1, 0)]:
        cursor.set_byte_range(start, end)
        captures = cursor.captures(parsed.root)
        if not start and not following:
            return captures
        for name, nodes in captures.items():
            found.setdefault(name, {}).update(dict.fromkeys(nodes))
        start = following
    return {name: list(nodes) for name, nodes in found.items()}


@cache
def _node_rules(version: Version | None) -> tuple[QueryCursor, dict[str, NodeRule]]:
    """One query for all the rules, so that one walk in C serves them."""
    rules, patterns = {}, list[str]()
    for topic in TOPICS:
        for pattern, applies, rule in topic.on_nodes:
            if applies(version):
                rules[name := f"rule{len(patterns)}"] = rule
                patterns.append(pattern.replace("@it", f"@{name}"))
    cursor = QueryCursor(Query(language(version), "\n".join(patterns)))
    cursor.set_max_start_depth(_DEEPEST)
    return cursor, rules
