"""What is an error, what is a warning, and what must stay unsaid."""

import pytest
from markers import load
from reading import check_findings, findings
from versions import V07

from c3ls.semantics.analyze import analyze

VALID = {
    "narrowed after a catch that jumps": "fn int f() { int? n = 1; if (catch n) return 0; return n; }",
    "narrowed by try": "fn int f() { int? n = 1; if (try n) return n; return 0; }",
    "a macro that never returns": "extern fn void die() @noreturn; macro stop() => die(); fn int f() { stop(); }",
    "a loop on a macro that is always true": "macro bool yes() => true; fn int f() { while (yes()) {} }",
    "a vararg for a slice": "alias Sum = fn void(int[] all); fn void sum(int... all) {} Sum f = &sum;",
    "a property of a reflection": "struct Pt { int x; } sz n = $reflect(Pt.x).offset; bool b = $reflect(n).other;",
    "a temporary of the type that its place asks for": "const char* ONE = &&1;",
    "an endless loop": "fn int f() { while (true) {} }",
    "a switch that returns for every value": "enum Hue { RED } fn int f(Hue h) { switch (h) { case RED: return 1; } }",
    "a return in a trailing body": "macro @run(; @body) { @body(); } fn int f() { @run() { return 1; }; }",
    "an optional argument": "extern fn int? get(); extern fn int use(int); fn int f() => use(get()) ?? 0;",
    "an untyped parameter": "macro m(x) => x.anything(count: 1);",
    "a name that is tested for": "fn void f() { $if $defined(extra): extra(); $endif }",
    "another platform's name": "fn void win() @if(false) {} fn void f() { $if false: win(); $endif }",
    "a type error in an inactive branch": 'fn void f() { $if false: int n = "text"; $endif }',
    "names that $exec may declare": '$exec("generate"); fn int f() => generated;',
    "a subtype in $switch": """
        struct Base { int x; } struct Part { inline Base base; }
        fn void f() { $switch Part: $case Base: $default: $endswitch }""",
    "the fields of an anonymous member in a list": "struct Pt { struct { int x, y; } } Pt p = { 1, 2 };",
    "variants of a member": "struct Pt { struct @if(false) { long x; } struct @if(true) { int x; } }",
    "the address of a static": "fn int* f() { static int n; return &n; }",
}


@pytest.mark.parametrize("source", VALID.values(), ids=VALID)
def test_valid(source):
    check_findings(source)


def test_a_macro_body_gets_warnings():
    check_findings("macro m(int n) => n.size;", ("warning", "unknown-member", "size"))


def test_a_generic_body_gets_warnings():
    check_findings("fn void f(Ty x) <Ty> { lost(); }", ("warning", "unknown-name", "lost"))


def test_inactive_code_gets_a_warning_for_a_name_that_exists_nowhere():
    check_findings("fn void f() @if(false) { lost(); }", ("warning", "unknown-name", "lost"))


def test_a_missing_module_is_one_error():
    check_findings("import gone; fn void f() { Thing t = gone::make(); }", ("error", "unknown-module", "gone"))


def test_nothing_is_unknown_without_the_libraries():
    fixture = load("import std::io; fn void f() { io::printn(1); int n; n.frob(); }")
    fixture.program.is_complete = False
    assert findings(fixture) == []


def test_an_unknown_type_raises_no_follow_up():
    check_findings("fn int f(Lost l) => l.x + l[0];", ("error", "unknown-type", "Lost"))


def test_a_broken_line_does_not_hide_the_others():
    check_findings("fn void f() {\n int a = ;\n lost();\n}", ("error", "unknown-name", "lost"))


def test_loose_programs_may_share_names():
    fixture = load("//- a.c3\nmodule app; fn void main() {}\n//- b.c3\nmodule app; fn void main() {}")
    fixture.program.is_loose = True
    assert findings(fixture) == []


def test_signedness_matters_from_08():
    source = "fn uint f(int n) => n;"
    check_findings(source, version=V07)
    check_findings(source, ("error", "type-mismatch", "n"))


def test_a_suggestion_comes_with_its_fix():
    fixture = load("fn int f(int count) => cuont;")
    problem = analyze(fixture.program, fixture.file.items[0]).problems[-1]
    assert problem.message == "'cuont' is not declared; did you mean 'count'?"
    assert problem.fixes[0].edits[0].text == "count"


def test_the_projects_own_types_are_checked_without_the_libraries():
    fixture = load("struct Pt { int x; } enum Hue { RED } fn void f(Pt p) { p.why = 1; Hue h = READ; }")
    fixture.program.is_complete = False
    assert findings(fixture) == [("warning", "unknown-member", "why"), ("error", "unknown-enum-value", "READ")]


def test_a_property_of_another_version_names_the_right_spelling():
    fixture = load("enum Hue { RED }\nfn String f(Hue h) => h.nameof;")
    (problem,) = analyze(fixture.program, fixture.file.items[1]).problems
    assert (problem.code, problem.fixes[0].edits[0].text) == ("wrong-version", "description")


def test_names_in_a_large_table_are_read():
    rows = "{ 1, 2 }, // a row\n" * 2000
    check_findings(f"const K = 1; int[2][*] table = {{ {rows} {{ K, LOST }} }};", ("error", "unknown-name", "LOST"))


def test_a_fallback_declaration_survives_a_missing_library():
    fixture = load("alias Id @if(!$defined(Id)) = int;")
    fixture.program.is_complete = False
    assert not analyze(fixture.program, fixture.file.items[0]).is_inactive


@pytest.mark.parametrize("closers", [")" * 10_001, ""])
def test_nesting_past_the_limit_is_named_and_the_function_still_exists(closers):
    fixture = load(f"fn int deep() => {'(' * 10_001}1{closers};\nfn int g() => deep();\n")
    (problem,) = fixture.file.items[0].parsed.errors
    assert (problem.code, "10,000 deep" in problem.message) == ("not-checked", True)
    assert findings(fixture) == []


def test_brackets_in_strings_are_no_nesting():
    fixture = load("String[] codes = { " + '"[0m", ' * 12_000 + "};")
    assert fixture.file.items[0].parsed.errors == []


def test_a_distinct_type_takes_a_plain_number_only_by_consent_from_08():
    check_findings("typedef Id = int; Id a = 1;", version=V07)
    check_findings("typedef Id @constinit = int; Id a = 1;")
    check_findings("typedef Id = int; Id a = 1;", ("error", "type-mismatch", "1"))


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("module a::io; int n; module b; import a::io; int m = io.n;", "write 'io::'"),
        ("void* p = NULL;", "C3 writes 'null'"),
        ("fn sz f(int[] row) => row.length;", "did you mean 'len'?"),
        ("fn sz f(int[] row) => row.len();", "'len' is a 'sz', not a function"),
        ("module a::io; int n; module b::io; int n; module c; import a::io, b::io; fn int f() => io::n;", "could be"),
    ],
)
def test_habits_from_other_languages_get_advice(source, advice):
    fixture = load(source)
    (problem,) = [each for item in fixture.file.items for each in analyze(fixture.program, item).problems]
    assert advice in problem.message


def test_an_argument_that_is_only_probed_may_be_invalid():
    check_findings('macro @is_valid(#x) => $defined(#x); bool b = @is_valid(1 + "a");')


@pytest.mark.parametrize(
    ("source", "code"),
    [
        ("alias Done = fn void(); fn void go(int n) {} Done done = &go;", "type-mismatch"),
        ("String text = null;", "type-mismatch"),
        ("fn void go() { go; }", "discarded-result"),
        ("fn void main(int count) {}", "invalid-signature"),
        ("fn void check(int n) @test {}", "invalid-signature"),
        ("fn void f(int n) { switch (n) { default: default: break; } }", "duplicate-case"),
    ],
)
def test_everyday_mistakes(source, code):
    assert [each[:2] for each in findings(load(source))] == [("error", code)]


def test_two_imports_are_ambiguous_among_loose_files_too():
    fixture = load("""
        //- app/a.c3
        module b; import io, std::io; fn int f() => io::n;
        //- app/io.c3
        module io; int n;
        //- lib/io.c3
        module std::io; int n;
    """)
    fixture.program.is_loose = True
    assert findings(fixture) == [("error", "ambiguous-name", "n")]
