"""An edit reuses the old tree. tree-sitter gives a node that two trees share the same `id` in both."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from versions import V08

from c3ls.index.source import SourceFile
from c3ls.syntax.nodes import parts
from c3ls.syntax.parsed import LONG_ITEM_BYTES, Parsed
from c3ls.syntax.problems import syntax_problems
from c3ls.text.edits import apply_edits

LINES = "".join(f"\tstir(pot, {number});\n" for number in range(50))
SOURCE = f"fn void other() {{}}\nfn void run()\n{{\n{LINES}\t// here\n{LINES}}}\n"


def calls(item):
    statements = item.parsed.root.children[0].child_by_field_name("body").named_children
    return [
        each.child(0).child_by_field_name("arguments").child(0).id for each in statements if each.type == "expr_stmt"
    ]


@pytest.mark.parametrize("typed", ["bake();", "bake(pot."])
def test_an_edit_shares_the_subtrees_that_it_does_not_touch(typed):
    file = SourceFile("a.c3", SOURCE.encode(), V08)
    other, run = file.items
    # The old tree is kept alive, so that no new node can get the address of an old one.
    untouched, old, before = other.parsed, run.parsed, calls(run)
    file.update(SOURCE.replace("// here", typed).encode())
    assert file.items == [other, run]
    assert other.parsed is untouched
    assert run.parsed is not old
    assert len(set(before) & set(calls(run))) >= 98
    assert not set(before) & set(calls(SourceFile("a.c3", file.text, V08).items[1]))


CASE = """\t\tcase {0}:
\t\t\tif (n > {0}) {{ stir(pot, 0x{0}); }} else {{ n = a & b; }}
\t\t\twhile (n) n--; /* "why" */
\t\t\tPot p{0} = {{ .lid = 'a', .name = "pot" }};
"""
LONG = f"fn void run()\n{{\n\tswitch (n)\n\t{{\n{''.join(map(CASE.format, range(200)))}\t}}\n}}\n".encode()
TYPED = [
    "",
    "",
    "\n",
    "\n\n",
    "{",
    "}",
    "/*",
    "*/",
    '"',
    "`",
    ";",
    " | c",
    "_",
    "isz ",
    "\\q",
    "case 1:",
    "if (a)",
    "1,",
]


@settings(max_examples=40, deadline=None)
@given(
    st.lists(st.tuples(st.integers(0, len(LONG)), st.integers(0, 3), st.sampled_from(TYPED), st.booleans()), max_size=6)
)
def test_a_long_function_gets_the_findings_of_a_fresh_reading(edits):
    assert len(LONG) > LONG_ITEM_BYTES
    parsed = Parsed(LONG, V08)
    assert syntax_problems(parsed) == []
    for at, removed, typed, starts_over in edits:
        base = LONG if starts_over else parsed.text
        text = base[:at] + typed.encode() + base[at + removed :]
        parsed = Parsed(text, V08, parsed)
        assert syntax_problems(parsed) == syntax_problems(Parsed(text, V08))


ROWS = "\t1, 0x2f, -3.5,\n" * 20_000


def test_a_huge_table_has_few_nodes_and_the_right_count():
    parsed = Parsed(f"double[*] all = {{\n{ROWS}\tMIDDLE,\n{ROWS}\tLAST\n}};".encode(), V08)
    values = parsed.root.children[0].child_by_field_name("value")
    assert len(parts(values)) < 500
    assert len(parts(values)) + parsed.omitted_values(values) == 120_002
    assert {parsed.text_of(each) for each in parts(values)} == {"1", "0x2f", "-3.5", "MIDDLE", "LAST"}


@pytest.mark.parametrize(("typed", "marked"), [("7 8,", "7"), ("0b2,", "0b2"), ("7,,", ",")])
def test_a_mistake_in_a_huge_table_is_found_in_its_place(typed, marked):
    text = f"double[*] all = {{\n{ROWS}\t{typed}\n{ROWS}}};".encode()
    [problem] = syntax_problems(Parsed(text, V08))
    assert text[problem.start : problem.end].decode() == marked
    assert text.count(b"\n", 0, problem.start) == 20_001
    assert not any(syntax_problems(Parsed(apply_edits(text, fix.edits), V08)) for fix in problem.fixes)


def test_the_arguments_of_a_call_are_never_omitted():
    assert Parsed(f"int n = sum({ROWS}{ROWS});".encode(), V08).omissions == []
