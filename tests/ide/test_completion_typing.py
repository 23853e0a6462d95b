"""What completion does for the flow of typing: triggers, snippets and what opens next."""

import pytest
from test_completion import ask, entry, in_body, labels
from versions import V06

from c3ls.ide.completion.item import FollowUp


@pytest.mark.parametrize("code", ["if (count) { }\n\telse‸", "defer‸", "defer catch‸", "$if true:\n\t$endif‸"])
def test_no_list_is_open_when_a_line_may_end(code):
    found = ask("int elsewhere, deferred;\n" + in_body("int elsewhere, deferred; " + code))[1]
    assert (found.items, found.is_incomplete) == ([], True)


@pytest.mark.parametrize("code", ["fn void f() @test‸", "enum Heat : int‸", "fn void f(int done)\n{\n\tdo‸\n}"])
def test_no_list_is_open_before_a_brace_on_the_next_line(code):
    assert labels(code) == []


def test_such_a_word_hides_no_name_where_it_is_no_keyword():
    assert labels(in_body("int done; count = do‸"))[0] == "done"


@pytest.mark.parametrize("code", ["switch (tint) { case ‸", "if (tint == ‸", "if (tint != ‸", "Color c = ‸"])
def test_a_blank_opens_the_values_of_an_enum(code):
    assert labels(in_body(code), trigger=" ") == ["RED", "GREEN", "BLUE"]


@pytest.mark.parametrize("code", ["if (count == ‸", "int ‸", "paint(RED, ‸", "// case ‸", "count = count *‸"])
def test_other_blanks_and_stars_open_nothing(code):
    assert labels(in_body(code), trigger=code[-2]) == []


def test_a_repeated_trigger_does_not_narrow_the_list():
    assert "tint" in labels(in_body("if (tint == ti‸"), trigger=" ")


def test_what_opens_after_an_item():
    assert entry(in_body("pai‸"), "paint").follow_up is FollowUp.SIGNATURE_HELP
    assert entry("fn void f() { f‸ }", "f").follow_up is None
    assert entry(in_body("me‸"), "mem").follow_up is FollowUp.COMPLETION
    tag = entry("<*\n @par‸\n*>\nfn void f(int n) {}", "@param")
    assert (tag.text, tag.follow_up) == ("@param ", FollowUp.COMPLETION)


def test_snippets_follow_the_brace_style():
    assert entry(in_body("whi‸"), "while").text == "while (${1:condition})\n{\n\t$0\n}"
    assert entry("fn void f() {\n\twhi‸\n}", "while").text == "while (${1:condition}) {\n\t$0\n}"
    mixed = "fn void f()\n{\n\tif (true) {\n\t}\n\t%s\n}\n%s"
    assert entry(mixed % ("i‸", ""), "if").text.startswith("if (${1:condition}) {")
    assert entry(mixed % ("", "str‸"), "struct").text.startswith("struct ${1:Name}\n{")
    assert entry("module a;\nmai‸\n//- b.c3\nfn void f() {\n}\n", "main").text == "fn void main() {\n\t$0\n}"


def test_snippets_follow_the_version():
    assert entry("fn void f()\n{\n\t$fore‸\n}", "$foreach").text.startswith(r"\$foreach \$${2:item} : ${1:items}:")
    assert entry("fn void f()\n{\n\t$fore‸\n}", "$foreach", V06).text.startswith(r"\$foreach (")


def test_a_keyword_stays_bare_where_a_snippet_would_not_fit():
    assert entry(in_body("whi‸ (count) {}"), "while").text == "while"
    assert entry(in_body("do { } whi‸"), "while").text == "while"
    assert entry(in_body("whi‸"), "while", snippets=False).text == "while"
    assert entry("alias Hook = f‸", "fn").text == "fn"


@pytest.mark.parametrize(("closer", "added"), [("*>", ""), ("", "*>")])
def test_the_skeleton_of_a_doc_comment(closer, added):
    source = f"struct Pot {{ int n; }}\n<*‸{closer}\nmacro int? Pot.fill(&self, $Type, int level, ...) => 1;"
    [item] = ask(source, trigger="*")[1].items
    assert item.text == '\n ${1:Summary}\n @param \\$Type : "$2"\n @param level : "$3"\n @return "$4"\n' + added


def test_the_skeleton_needs_a_function_and_an_empty_comment():
    assert ask("<*‸*>\nfn void f(int n) {}", V06)[1].items[0].text == '\n ${1:Summary}\n @param n "$2"\n'
    assert labels("<*‸*>\nstruct Pot { int n; }", trigger="*") == []
    assert labels("<*‸\n Prose.\n*>\nfn void f(int n) {}", trigger="*") == []


@pytest.mark.parametrize("above", ["int n = 3", "int n // comment", "uint8_t n = 3", "paint(RED)"])
@pytest.mark.parametrize(("code", "first"), [("mem::al‸", "allocate"), ("ti‸", "tint"), ("ret‸", "return")])
def test_a_line_that_is_indented_after_a_missing_semicolon(above, code, first):
    assert labels(in_body(f"{above}\n\t\t{code}\n\tcount++;"))[0] == first


def test_a_field_that_is_indented_after_a_missing_semicolon():
    assert labels("struct Pot\n{\n\tint level\n\t\tPo‸\n}") == ["Pot"]
