"""The quick fixes that come from the upgrade's rules, and the offer of an upgrade."""

import pytest
from assists import applied, listed_at, titles

from c3ls.ide.actions.assist import AssistKind


@pytest.mark.parametrize(
    ("body", "title", "expected"),
    [
        ("for (usz i = 0; i < ‸size; i++) {}", "type of 'i'", "for (sz i = 0;"),
        ("for (usz i = 0; ‸size > i; i++) {}", "type of 'i'", "for (sz i = 0;"),
        ("usz n; bool b = ‸size > n;", "Write", "(usz)size > n"),
        ("usz n; bool b = n < ‸size;", "Write", "n < (usz)size"),
        ("int n; uint u = ‸n;", "type of 'u'", "int u = n;"),
    ],
)
def test_signs_are_matched_whichever_side_is_signed(body, title, expected):
    assert expected in applied(f"fn void f(sz size) {{ {body} }}", title)


def test_a_declaration_of_several_names_keeps_its_type():
    assert not any("type of 'a'" in each for each in titles("fn bool f(sz size) { usz a, b; return a < ‸size; }"))


def test_fixing_one_file_leaves_a_fault_type_that_others_use():
    source = "module a;\n‸def Count = int;\nfault Failure { BAD }\n//- b.c3\nmodule a;\nfault f = Failure.BAD;\n"
    ((_, change, _),) = listed_at(source, kinds=[AssistKind.FIX_ALL])[1]
    assert [*change.texts().values()] == [b"module a;\nalias Count = int;\nfault Failure { BAD }\n"]


async def test_an_old_project_is_offered_the_upgrade_once(start_editor):
    old = "".join(f"def Count{index} = int;\n" for index in range(6))
    editor = await start_editor(f"//- a.c3\nmodule a;\n{old}//- b.c3\nmodule b;\n{old}")
    for name in ("a.c3", "b.c3"):
        editor.open(name)
        assert await editor.diagnostics(name)
    assert sum("c3ls upgrade" in each.message for each in editor.client.messages) == 1
