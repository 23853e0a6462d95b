import pytest
from grammar_corpus import CASES
from versions import V06, V07, V08

from c3ls.syntax.grammar import parser
from c3ls.syntax.parsed import Parsed


def test_the_corpus_is_found():
    assert {case.is_broken for case in CASES} == {True, False}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_tree(case):
    parsed = Parsed(case.text, None)
    assert str(parsed.root) == case.tree
    assert len(parsed.errors) == case.is_broken
    assert parser().parse(case.text).root_node.has_error == case.is_broken


@pytest.mark.parametrize(
    ("code", "before", "since", "older", "newer"),
    [
        ("Pot{ a }", V06, V07, "typed_initializer_list", "type"),
        ("a ?: b + c", V07, V08, "elvis_orelse_expr", "binary_expr"),
        ("sz", V07, V08, "ident", "type"),
        ("isz", V07, V08, "type", "ident"),
    ],
)
def test_versions_read_the_same_text_differently(code, before, since, older, newer):
    roots = [Parsed(f"int n = {code};".encode(), version).root for version in (before, since)]
    assert [root.children[0].child_by_field_name("value").type for root in roots] == [older, newer]
