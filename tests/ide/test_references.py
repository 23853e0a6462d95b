import pytest
from markers import load
from versions import V06, V08

from c3ls.ide.navigation.references import references, subject_at
from c3ls.jobs import finish
from c3ls.semantics.model.analysis import Role


def found(fixture, within=None):
    meaning = subject_at(fixture.program, fixture.file, fixture.cursor).meaning
    return finish(references([fixture.program], meaning, within))


def check(marked, version=V08):
    fixture = load(marked, version)
    assert sorted((each.file.path, each.start, each.end) for each in found(fixture)) == sorted(fixture.spans)


@pytest.mark.parametrize(
    "marked",
    [
        'fn void f() { { int «‸n»; «n»++; } int n; String s = "n"; } // n\nfn void g(int n) {}',
        "struct Pt { int «‸x»; } struct Other { int x; } Pt p = { .«x» = 1 }; fn int f(Other o) => p.«x» + o.x;",
        "struct Pt { int «‸x»; }\nPt p;\nfn int f() => p.\n  «x»;"
        "\nfn int g() => p. // note\n «x»;\nfn int h() => p./**/«x»;",
        "struct Pt { int x; } fn int Pt.«‸len»(self) => 1;\nfn int a(Pt p, int[] s) => p.«len» () + (int)s.len;\n"
        "void* b = &Pt.«len»;\nalias c = Pt.«len»;\nmacro d(Pt p) => $defined(p.«len»);\n"
        "macro e(Pt p) => @m(1, p.«len»);",
        "enum Hue { «‸RED» } const RED = 1; Hue a = «RED»; Hue b = Hue.«RED»; int c = RED;",
        "<*\n@param «n»\n@require «n» > 0\n*>\nfn int f(int «‸n») => «n»;"
        "\nint g = f(«n»: 1);\nfn int h(int n) => h(n: 1);",
        "macro «@‸twice»(#x) => #x; int a = «@twice»(1); int twice;",
        "fn void f() { while «‸OUT»: (true) { break «OUT»; } while OUT: (true) { break OUT; } }",
        "module a; fn void «‸go»() {}\n//- b.c3\nmodule b; import a; fn void go() { a::«go»(); go(); }",
        "module a::«‸b»; fn void go() {} module a::«b»::c; module b; "
        "module d; import a::«b»; fn void f() => a::«b»::go();",
        "macro m($c) { $if $c: int «‸v»; $else long v; $endif «v»++; }",
    ],
)
def test_by_meaning_and_not_by_spelling(marked):
    check(marked)


def test_named_arguments_of_0_6():
    check("fn int f(int «‸n») => 1;\nint g = f(.«n» = 1);", V06)


def test_code_for_other_platforms():
    check("""
        module os @if($$OS_TYPE == 9);
        struct Stat { int «size»; }
        module os @if($$OS_TYPE != 9);
        struct Stat { long «size»; }
        fn long own(Stat s) => s.«size»;
        module main;
        import os;
        fn long portable(Stat s) => s.«‸size»;
    """)


def test_libraries_are_searched():
    check("module m; import a; int n = a::«‸MAX»;\n//- lib/a.c3\nmodule a; const «MAX» = 1; int b = «MAX»;")


def test_a_common_field_costs_only_the_items_that_can_reach_its_type():
    others = "".join(f"struct Other{n} {{ int next; }}\nfn int get{n}(Other{n} o) => o.next;\n" for n in range(40))
    fixture = load(
        others
        + "struct Node { int «‸next»; }\nstruct Tree { Node root; }\nfn Tree grow() => {};\n"
        + "fn int far() => grow().root.«next»;\n"
        + "alias Find = fn Node();\nstruct Table { Find find; }\nTable table;\n"
        + "fn int indirect() => table.find().«next»;"
    )
    assert [(each.file.path, each.start, each.end) for each in found(fixture)] == fixture.spans
    assert len(fixture.program.analyses) < 6


def test_highlights_tell_reads_from_writes_in_one_file():
    fixture = load("module m; int ‸n; fn void f() { n = n + 1; n++; }\n//- b.c3\nmodule m; int* p = &n;")
    assert [each.role for each in found(fixture, fixture.file)] == [Role.DECLARATION, Role.WRITE, Role.READ, Role.WRITE]
