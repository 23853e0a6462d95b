"""Folds, selections, links and runnables."""

import os

from markers import load, take_markers
from versions import V08

from c3ls.ide.navigation.links import document_links
from c3ls.ide.reading.folding import folding_ranges
from c3ls.ide.reading.selection import selection_ranges
from c3ls.ide.reading.symbols import document_symbols
from c3ls.ide.running.runnables import runnables
from c3ls.index.source import SourceFile
from c3ls.jobs import finish


def folds(*lines, newline="\n"):
    file = load(newline.join(lines)).file
    return [(fold.first_line, fold.last_line, fold.kind) for fold in finish(folding_ranges(file))]


def selections(marked):
    fixture = load(marked)
    return [fixture.text_at("main.c3", *span) for span in selection_ranges(fixture.file, fixture.cursor)]


def test_a_closing_brace_stays_in_sight():
    lines = "fn void f() {", "  if (a) {", "    b();", "  } else {", "    c();", "  }", "}"
    assert folds(*lines) == folds(*lines, newline="\r") == [(0, 5, None), (1, 2, None), (3, 4, None)]


def test_a_brace_on_its_own_line_folds_into_its_heading():
    assert folds("fn void f()", "{", "  a();", "  {", "    b();", "  }", "}") == [(0, 6, None), (3, 4, None)]


def test_folds_hide_exactly_the_inside_of_brackets():
    fixture = load("int[] a = {«\n1,\n2\n»};")
    assert [("main.c3", *fold[:2]) for fold in finish(folding_ranges(fixture.file))] == fixture.spans


def test_branches_fold():
    assert folds(
        "macro f() {", "$if A:", "a();", "$else", "b();", "$endif", "switch (x) {", "case 1:", "c();", "}", "}"
    ) == [(0, 9, None), (1, 2, None), (3, 4, None), (6, 8, None), (7, 8, None)]


def test_comments_imports_and_regions():
    assert folds(
        *("// a", "// b", "import a;", "import b;", "<*", " c", "*>", "int x; // d", "// #region e", "/*", "*/"),
        *("int y;", "// #endregion", "String s = `", "// f", "// g`;"),
    ) == [
        (0, 1, "comment"),
        (2, 3, "imports"),
        (4, 6, "comment"),
        (8, 12, "region"),
        (9, 10, "comment"),
        (13, 15, None),
    ]


def test_sections_fold_only_when_there_are_several():
    assert folds("module a;", "int x;") == []
    assert folds("module a;", "int x;", "", "// b", "module b;", "int y;", "") == [(0, 1, None), (4, 5, None)]


def test_folds_follow_an_edit():
    file = load("fn void a() {\n x();\n}\nfn void b() {\n y();\n}\n").file
    finish(folding_ranges(file))
    file.update(file.text.replace(b"x();", b"x();\n z();"))
    assert [fold[2:4] for fold in finish(folding_ranges(file))] == [(0, 2), (4, 5)]


def test_selection_widens_step_by_step():
    assert selections("<* d *> fn void f() { g(a + bc‸, 2); }\nint x;") == [
        "bc",
        "a + bc",
        "a + bc, 2",
        "(a + bc, 2)",
        "g(a + bc, 2)",
        "g(a + bc, 2);",
        "{ g(a + bc, 2); }",
        "fn void f() { g(a + bc, 2); }",
        "<* d *> fn void f() { g(a + bc, 2); }",
        "<* d *> fn void f() { g(a + bc, 2); }\nint x;",
    ]


def test_selection_in_text():
    assert selections('String s = "one tw‸ö three";')[:3] == ["twö", "one twö three", '"one twö three"']


def test_selection_outside_any_declaration():
    assert selections("int a;\n‸\nint b;") == ["int a;\n\nint b;"]
    assert selections("‸") == [""]


def test_deep_nesting():
    source = "int x = " + "(\n" * 3000 + "y‸" + "\n)" * 3000 + ";"
    found = selections(source)
    assert found[0] == "y" and len(found) < 200
    assert len(finish(folding_ranges(load("fn void f()" + "{\n" * 1500 + "}\n" * 1500).file))) == 1499


def test_links(tmp_path):
    text, _, spans = take_markers("""
        $include("«parts/a.c3»");
        $include "«b.c3»" @if(X);
        fn void f() { char[] data = $embed(`«../logo.png»`, 10); }
        // $embed("comment")
        String s = `$embed("text")`;
        char[] t = $embed(NAME), u = $embed("");
    """)
    links = finish(document_links(SourceFile(str(tmp_path / "src" / "main.c3"), text, V08)))
    assert [(link.start, link.end) for link in links] == spans
    assert [link.path for link in links] == [
        os.path.join(tmp_path, *parts) for parts in [("src", "parts", "a.c3"), ("src", "b.c3"), ("logo.png",)]
    ]


def test_an_unsaved_buffer_has_no_relative_links():
    assert finish(document_links(SourceFile("untitled:1", b'$include("a.c3");', V08))) == []


def test_runnables():
    fixture = load("""
        module app;
        fn void «main»() {}
        fn void App.main(&self) {}
        fn void «adds»() @test {}
        fn void «speed»() @benchmark {}
        fn void helper() {}
        module app::checks @test;
        extern fn void puts(char*);
        fn void «first»() => puts("@benchmark");
        macro shared() {}
    """)
    found = finish(runnables(fixture.file))
    assert [("main.c3", *each.span) for each in found] == fixture.spans
    assert [each[:3] for each in found] == [
        ("main", "main", "app"),
        ("test", "adds", "app"),
        ("benchmark", "speed", "app"),
        ("test", "first", "app::checks"),
    ]


def test_a_huge_declaration_is_outlined_and_folded_whole():
    file = load("int[] data = {\n" + "1234567,\n" * 60_000 + "};\nint x;\n").file
    assert [fold[2:4] for fold in finish(folding_ranges(file))] == [(0, 60_001)]
    assert [entry.name for entry in finish(document_symbols(file))] == ["data", "x"]
