import pytest
from assists import applied, listed_at, reason, titles
from versions import V07

from c3ls.ide.actions.assist import AssistKind

DECLARATIONS = """
struct Point
{
\tint x; // across
}
enum Side { LEFT, RIGHT }
extern fn int next();
extern fn void plot(Point* p);
fn void resize(int width) {}
alias Source = fn int();
"""


def in_function(body):
    return f"fn void? f(int n, long wide, Point p, Point* q, int[] row)\n{{\n\t{body}\n}}\n{DECLARATIONS}"


def first_fix(source, *version):
    kinds = [AssistKind.QUICK_FIX]
    return applied(source, titles(source, *version, kinds=kinds)[0], *version, kinds=kinds)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("‸varnish(n, &p, q.x);", "fn void varnish(int n, Point* p, int x)\n{\n}"),
        ("if (‸is_dry(1, 2)) {}", "fn bool is_dry(int value, int value2)\n{\n\treturn false;\n}"),
        ("wide = ‸measure(depth: 1.5)!;", "fn long? measure(double depth)"),
        ("n = q.‸distance(p);", "}\n\nfn int Point.distance(&self, Point p)\n{\n\treturn 0;\n}\nenum"),
        ("p.‸depth = wide;", "\tint x; // across\n\tlong depth;\n}"),
        ("p = { .‸visible = true };", "\tbool visible;\n}"),
        ("Side s = ‸MIDDLE;", "{ LEFT, RIGHT, MIDDLE }"),
        ("Side s = Side.‸MIDDLE;", "{ LEFT, RIGHT, MIDDLE }"),
        ("‸total = wide;", "\tlong total = wide;"),
        ("if (n) { ‸total = 1; }\n\tn = total;", "\tint total;\n\tif (n)"),
        ("resize(1, ‸wide);", "fn void resize(int width, long wide)"),
        ("n = ‸wide;", "n = (int)wide;"),
        ("plot(‸p);", "plot(&p);"),
        ("plot(‸*q);", "plot(q);"),
        ("p = ‸q;", "p = *q;"),
        ("‸next;", "next();"),
        ("n = ‸next()!;", "n = next();"),
        ("n = ‸next() ?? 0;", "n = next();"),
        ("n = ‸n();", "n = n;"),
        ("q = ‸NULL;", "q = null;"),
        ("wide = ‸sizeof(Point);", "wide = Point::size;"),
        ("wide = ‸sizeof(p);", "wide = $reflect(p).size;"),
        ("int ‸idle = n + 1;\n\tn++;", "{\n\tn++;"),
        ("int ‸idle = next();", "{\n\tnext();"),
        ("int a, ‸idle; a++;", "int a; a++;"),
        ("foreach (‸i, each : row) n += each;", "foreach (each : row)"),
        ("switch (n) { case 1: int ‸idle; default: n++; }", "case 1: break; default"),
    ],
)
def test_the_first_fix(body, expected):
    assert expected in first_fix(in_function(body))


def test_sizeof_in_an_older_version():
    assert "= int.sizeof;" in first_fix("usz n = ‸sizeof(int);", V07)
    assert "= $sizeof(m);" in first_fix("int m; usz n = ‸sizeof(m);", V07)


def test_a_function_is_created_in_the_module_of_its_path():
    source = "module a;\nimport b;\nstruct Wall { int n; }\nfn void f(Wall w) => b::‸paint(w);\n"
    source += "//- b.c3\nmodule b;\nint n;\n"
    assert "module b;\nimport a;\nint n;\n\nfn " in first_fix(source)


def test_an_unknown_name_becomes_a_parameter():
    text = applied("fn int f() => ‸amount;\nfn int g() => f();", "Add the parameter")
    assert text == "fn int f(int amount) => amount;\nfn int g() => f(0);"


def test_a_new_enum_value_gets_its_associated_values():
    source = "enum Key : (int code, bool held) { UP { 1, true } }\nKey k = Key.‸ESCAPE;"
    assert "ESCAPE { 0, false } }" in first_fix(source)


def test_a_new_member_does_not_break_other_code():
    source = "struct Point { int x; }\nPoint origin = { 0 };\nfn void f(Point p) { p.‸depth = 1; }"
    assert "main.c3:2" in reason(source, "Add the field")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("const int ‸max_n = 3;\nfn int f() => max_n + 1;", "const int MAX_N = 3;\nfn int f() => MAX_N + 1;"),
        ("struct ‸point { int x; }\nfn void f(point* p) {}", "struct Point { int x; }\nfn void f(Point* p) {}"),
        ("fn void ‸Run() {}\nfn void f() { Run(); } // Run", "fn void run() {}\nfn void f() { run(); } // Run"),
        ("struct Pt { int ‸X; }\nfn int f(Pt p) => p.X;", "struct Pt { int x; }\nfn int f(Pt p) => p.x;"),
        (
            "enum Side { ‸left }\nSide s = left;\nSide t = Side.left;",
            "enum Side { LEFT }\nSide s = LEFT;\nSide t = Side.LEFT;",
        ),
        ("const ‸top = 3;\nfn int f(int top) => top;", "const TOP = 3;\nfn int f(int top) => top;"),
    ],
)
def test_a_names_case_is_fixed_at_its_uses_too(before, after):
    assert first_fix(before) == after


def test_no_cast_is_offered_that_changes_the_meaning():
    assert listed_at(in_function("n = ‸q;"), kinds=[AssistKind.QUICK_FIX])[1] == []


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("fn int f(int a, int ‸b) => a;\nfn int g() => f(1, 2);\n", "fn int f(int a) => a;\nfn int g() => f(1);\n"),
        ("fn int f()\n{\n\treturn 1;\n\t‸int x = 2;\n\treturn x;\n}\n", "fn int f()\n{\n\treturn 1;\n}\n"),
        ("<* Old. *>\nfn void ‸old() @private {}\n\nfn void f() {}\n", "fn void f() {}\n"),
    ],
)
def test_what_a_hint_fades_is_removed(before, after):
    assert first_fix(before) == after


@pytest.mark.parametrize(
    "use",
    [
        "void* callback = &f;",
        "alias other = f;",
        'fn int g() => $eval("f")(1, 2);',
        "macro @call(#what) => #what(1, 2);\nfn int g() => @call(f);",
    ],
)
def test_an_unused_parameter_stays_if_not_every_call_can_be_changed(use):
    _, listed = listed_at(f"fn int f(int a, int ‸b) => a;\n{use}", kinds=[AssistKind.QUICK_FIX])
    assert [bool(each.disabled) for each in listed] == [True]
