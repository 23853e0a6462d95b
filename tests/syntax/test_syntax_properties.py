"""What holds for any text at all."""

import pytest
from grammar_corpus import CASES
from hypothesis import given, settings
from hypothesis import strategies as st
from versions import V08, VERSIONS

from c3ls.syntax.grammar import parser
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.problems import syntax_problems
from c3ls.syntax.recognizer import is_well_formed
from c3ls.text.edits import apply_edits

SCRAPS = [*"{}()[];.,:=?!<>&*\"'`\\#@$\f\0é😀\n\r ", "", "::", "<*", "*>", "/*", "//", "fn ", "$if ", "Pot", "0x", "x'"]
quick = settings(max_examples=150, deadline=None, derandomize=True, database=None)
versions = st.sampled_from([None, *VERSIONS])


@st.composite
def histories(draw):
    """A text, and what each of a few edits makes of it."""
    text = draw(st.sampled_from(CASES)).text.decode()
    texts = [text]
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(st.sampled_from(SCRAPS)) + text[start + draw(st.sampled_from([0, 1, 8, 999])) :]
        texts.append(text)
    return [each.encode() for each in texts]


def nodes(root):
    found, waiting = [], [root]
    while waiting:
        node = waiting.pop()
        found.append((node.type, node.start_byte, node.end_byte))
        waiting += node.children
    return found


def check_any_text(text, version):
    parsed = Parsed(text, version)
    assert not parsed.root.has_error
    assert bool(parsed.errors) == bool(parsed.repairs)
    assert all(0 <= start <= end <= len(text) for _, start, end in nodes(parsed.root))
    for problem in syntax_problems(parsed):
        assert 0 <= problem.start <= problem.end <= len(text)
        for fix in problem.fixes:
            assert apply_edits(text, fix.edits).decode() != text.decode()


@quick
@given(histories(), versions)
def test_mangled_text_gives_a_whole_tree_and_findings_inside_it(texts, version):
    check_any_text(texts[-1], version)


@quick
@given(histories(), versions)
def test_parsing_edit_by_edit_equals_parsing_afresh(texts, version):
    parsed = None
    for text in [*texts, texts[0]]:
        parsed, fresh = Parsed(text, version, parsed), Parsed(text, version)
        assert (nodes(parsed.root), parsed.errors) == (nodes(fresh.root), fresh.errors)


@quick
@given(histories(), versions)
def test_what_the_recognizer_takes_the_parser_takes(texts, version):
    for text in texts:
        assert not is_well_formed(text, version) or not parser(version).parse(text).root_node.has_error


def in_function(body):
    return f"fn void run()\n{{\n{body}\n}}\n"


LARGE = {
    "terms": in_function("n = " + "a + " * 5000 + "1;"),
    "branches": in_function("if (a) { b(); }\n" + "else if (a == 1) { b(); }\n" * 1000),
    "table": "char[*] data = { " + "0x12, " * 100_000 + "};",
    "values": "enum Code\n{\n" + "".join(f"\tV{number}, \n" for number in range(20_000)) + "}",
    "parentheses": in_function("n = " + "( " * 5000 + "1" + " )" * 5000 + ";"),
}


@pytest.mark.parametrize("name", LARGE)
def test_huge_declarations_with_and_without_a_typo(name):
    text = LARGE[name].encode()
    assert syntax_problems(Parsed(text, V08)) == []
    middle = text.index(b" ", len(text) // 2)
    [problem] = syntax_problems(Parsed(text[:middle] + b" ]" + text[middle:], V08))
    assert abs(problem.start - middle) <= len("else")


def test_rules_still_see_what_surrounds_a_huge_table():
    text = f"def Id = int; char[*] data = {{ {'1, ' * 50_000} '' }};".encode()
    assert [each.code for each in syntax_problems(Parsed(text, V08))] == ["wrong-version", "invalid-character"]
