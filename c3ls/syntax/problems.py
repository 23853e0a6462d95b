"""Everything that c3c's lexer and parser would refuse in one item."""

import re
from functools import cache

from tree_sitter import Node, Query, QueryCursor

from c3ls.syntax.clean_parts import Parts, Span
from c3ls.syntax.grammar import language
from c3ls.syntax.parsed import LONG_ITEM_BYTES, Parsed
from c3ls.syntax.rules import TOPICS
from c3ls.syntax.rules.check import MAX_PROBLEMS, Check, NodeRule, TextRule
from c3ls.syntax.tables import kept_spans
from c3ls.syntax.version import Version
from c3ls.text.problem import Problem

# tree-sitter's queries slow to a crawl on far deeper trees.
_DEEPEST = 20_000
_LOOKAHEAD = 200


def syntax_problems(parsed: Parsed, *, is_interface_file: bool = False, is_checked: bool = True) -> list[Problem]:
    """In order. Without `is_checked` (generic or inactive code), what c3c finds after parsing is only a warning."""
    if parsed.root.has_error or parsed.exceeded_limit:
        return list(parsed.errors)
    check = Check(parsed, is_interface_file=is_interface_file, is_checked=is_checked)
    parts = (
        Parts(parsed)
        if len(parsed.text) > LONG_ITEM_BYTES and not parsed.omissions and parsed.root.child_count
        else None
    )
    spans = parts.to_check() if parts else kept_spans(len(parsed.text), parsed.omissions)
    for pattern, text_rule in _text_rules(parsed.version):
        for start, end in spans:
            # A pattern may look past the end of its span.
            for match in pattern.finditer(parsed.chars, start, end + _LOOKAHEAD):
                if match.start() >= end or len(check.problems) >= MAX_PROBLEMS:
                    break
                text_rule(check, match)
    cursor, rules = _node_rules(parsed.version)
    for name, nodes in sorted(_captures(cursor, parsed, spans if parts else [(0, len(parsed.text))]).items()):
        for node in nodes:
            if len(check.problems) >= MAX_PROBLEMS:
                break
            rules[name](check, node)
    if parts is not None and len(check.problems) < MAX_PROBLEMS:
        parts.remember(check.problems)
    return sorted([*parsed.errors, *check.problems], key=lambda problem: (problem.start, problem.end))


def _captures(cursor: QueryCursor, parsed: Parsed, spans: list[Span]) -> dict[str, dict[Node, None]]:
    """The nodes for each rule, each once."""
    found: dict[str, dict[Node, None]] = {}
    for start, end in spans:
        cursor.set_byte_range(start, end + 1)
        for name, nodes in cursor.captures(parsed.root).items():
            found.setdefault(name, {}).update(dict.fromkeys(nodes))
    return found


@cache
def _text_rules(version: Version | None) -> list[tuple[re.Pattern[str], TextRule]]:
    rules = [each for topic in TOPICS for each in topic.on_text]
    for topic in TOPICS:
        for words, rule in topic.on_words:
            # A pattern that starts with a literal is searched for many times faster than an alternation.
            rules += [
                (re.compile(rf"{word}\b(?<!\w{word})", re.ASCII), rule)
                for word in sorted(words(version) if version else ())
            ]
    return rules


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
