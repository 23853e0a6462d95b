"""`// c3ls: ignore[code]`."""

import pytest
from lint_support import fixed, program_with

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.lints.ignore_comments import silencing_edit, without_ignored
from c3ls.text.edits import apply_edits

IGNORE = "// c3ls: ignore[unused-variable]"


def findings(source):
    program, file = program_with(source)
    return [(each.code, file.text[each.start : each.end].decode()) for each in finish(file_problems(program, file))]


@pytest.mark.parametrize(
    ("source", "left"),
    [
        (f"fn void f() {{\nint a; {IGNORE}\nint b;\n}}", ["b"]),
        (f"fn void f() {{\nint a; // old {IGNORE} the reason\r\nint b;\n}}", ["b"]),
        (f"fn void f() {{\n{IGNORE}\n// why\nif (true) {{\nint a;\n}}\nint b;\n}}", ["b"]),
        (f"fn void f(int n) {{ switch (n) {{ default:\n{IGNORE}\nint a;\nint b;\n}} }}", ["b"]),
        (f"fn void e() {{ int c; }}\n{IGNORE}\nfn void f() {{\nint a;\n}}\nfn void g() {{ int b; }}", ["c", "b"]),
        (f"fn void e() {{}}\n\n{IGNORE}\n<* Doc *>\nfn void f() {{\nint a;\n}}", []),
        (f"<* Doc *>\n{IGNORE}\nfn void f() {{\nint a;\n}}", []),
        (f"fn void e() {{ int c; }} {IGNORE}\nfn void f() {{ int a; }}", ["a"]),
        (f'fn void f() {{\nString a = "{IGNORE}";\n}}', ["a"]),
        (f"fn void f() {{\n// int a; {IGNORE}\nint b;\n}}", ["b"]),
    ],
)
def test_what_a_comment_covers(source, left):
    assert findings(source) == [("unused-variable", name) for name in left]


def test_an_error_is_not_silenced():
    found = findings("fn void f() { gone(); // c3ls: ignore[unknown-name]\n}")
    assert found == [("unknown-name", "gone"), ("unused-ignore", "unknown-name")]


@pytest.mark.parametrize("comment", ["ignore[leak]", "ignore[laek]", "ignore", "ignore[]"])
def test_a_comment_that_silences_nothing_is_reported_and_removed(comment):
    assert fixed(f"fn void f() {{\n\t// c3ls: {comment} why\n\tf();\n}}") == "fn void f() {\n\tf();\n}"
    assert fixed(f"fn void f() {{\n\tf(); // c3ls: {comment}\n}}") == "fn void f() {\n\tf();\n}"


@pytest.mark.parametrize("codes", ["leak, unused-variable", "unused-variable,leak"])
def test_one_unused_code_is_removed_from_a_list(codes):
    assert fixed(f"fn void f() {{ int a; // c3ls: ignore[{codes}]\n}}") == f"fn void f() {{ int a; {IGNORE}\n}}"


@pytest.mark.parametrize("rest", ["gone();", "f(", "$if false:\nf(); // c3ls: ignore[leak]\n$endif"])
def test_a_comment_is_not_judged_where_the_lints_did_not_look(rest):
    own = "" if "c3ls" in rest else "f(); // c3ls: ignore[leak]"
    assert "unused-ignore" not in dict(findings(f"fn void f() {{\n{own}\n{rest}\n}}"))


def test_a_check_without_hints_does_not_judge_a_comment_on_one():
    program, file = program_with("import std::io; // c3ls: ignore[unused-import]\n")
    assert without_ignored(program, file, [], with_hints=False) == finish(file_problems(program, file)) == []


@pytest.mark.parametrize(
    "line", ["int a;", "int a; // note", "int a; // c3ls: ignore[deprecated]", "String a = `x\ny`;", "int a; /* x\n*/"]
)
def test_the_offered_comment_silences(line):
    _, file = program_with(f"fn void f()\n{{\n\t{line}\n}}\n")
    edit = silencing_edit(file, file.text.index(b" a") + 1, "unused-variable")
    assert "unused-variable" not in dict(findings(apply_edits(file.text, [edit]).decode()))
