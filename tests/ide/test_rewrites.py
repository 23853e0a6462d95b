import pytest
from assists import applied, check, reason, titles
from versions import V06, V08

TYPES = """
enum Side { LEFT, RIGHT }
struct Point { int x; int y; }
struct Shape { Point at; Side side; struct { bool open; } union { int a; float b; } Shape* next; }
"""


@pytest.mark.parametrize(
    ("title", "before", "after"),
    [
        ("Fill in", "Point p = {‸};", "Point p = { .x = 0, .y = 0 };"),
        ("Fill in", "Point p = { .y = 1‸ };", "Point p = { .y = 1, .x = 0 };"),
        ("Fill in", "Point p = {\n  .y = 1 // why\n‸};", "Point p = {\n  .y = 1, // why\n  .x = 0\n};"),
        ("Fill in", "Shape s = {‸};", "{\n\t.at = {},\n\t.side = LEFT,\n\t.open = false,\n\t.next = null,\n};"),
        ("Name the fields", "Point p = { ‸1, /* up */ 2 };", "{ .x = 1, /* up */ .y = 2 };"),
        ("Name the arguments", "fn void f(int a, int b) => f(‸1, b: 2);", "f(a: 1, b: 2);"),
        ("to a block", "fn int f(int a) ‸=> a + 1;", "fn int f(int a)\n{\n\treturn a + 1;\n}\n"),
        ("to a block", "fn void ‸f() => f();", "fn void f()\n{\n\tf();\n}\n"),
        ("to '=>'", "fn int ‸f(int a)\n{\n\treturn a + 1;\n}", "fn int f(int a) => a + 1;\n"),
        ("doc comment", "fn void Point.‸f(&self, int a) {}", '<*\n\n @param a : ""\n*>\nfn void Point.f'),
        ("doc comment", "<* Adds. *>\nfn void ‸f(int a) {}", '<* Adds.\n @param a : ""\n*>\nfn'),
        (
            "doc comment",
            "<*\n @param a\n @require a > 0\n*>\nfn void ‸f(int a, int b) {}",
            '<*\n @param a\n @param b : ""\n @require a > 0\n*>',
        ),
    ],
)
def test_rewrite(title, before, after):
    assert after in applied(before + TYPES, title)


def test_a_block_with_a_comment_stays_a_block():
    assert "comment" in reason("fn int ‸f()\n{\n\t// Why.\n\treturn 1;\n}", "to '=>'")


def test_variadic_arguments_have_no_names():
    assert "Name the arguments" not in titles("fn void f(int a, int... rest) => f(‸1, 2);")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("n > 0", "n <= 0"),
        ("x > 0", "!(x > 0)"),
        ("!(n && x)", "n && x"),
        ("u > 0", "u == 0"),
        ("n", "!n"),
        ("n == 1", "n != 1"),
    ],
)
def test_invert_an_if(before, after):
    source = "fn int f(int n, uint u, float x) { %sif (%s) { return %d; } else { return %d; } }"
    check("Invert", source % ("‸", before, 1, 2), source % ("", after, 2, 1))


def test_invert_an_if_that_has_an_else_if():
    check(
        "Invert",
        "fn void f(int n) {\n\t‸if (n) {\n\t\tf(1);\n\t} else if (n > 1) {\n\t\tf(2);\n\t}\n}",
        "fn void f(int n) {\n\tif (!n) {\n\t\tif (n > 1) {\n\t\t\tf(2);\n\t\t}\n\t} else {\n\t\tf(1);\n\t}\n}",
    )
    assert "unwraps" in reason("fn void f() { int? n = 1; ‸if (try n) {} else {} }", "Invert")


def test_a_function_becomes_a_method():
    source = """
        fn void ‸point_move(Point* p, int by) @private {}
        fn void g(Point a, Point* b)
        { point_move(&a, 1); point_move(b, 2); point_move(null, 3); void* f = &point_move; }
    """
    text = applied(source + TYPES.replace("\n", "\n        "), "a method")
    assert "fn void Point.move(Point* p, int by) {}" in text
    assert "{ a.move(1); b.move(2); Point.move(null, 3); void* f = &Point.move; }" in text


CALLS = "\n//- calls.c3\nmodule a;\nextern fn int next();\nfn void g() { %s }\n"


@pytest.mark.parametrize(
    ("title", "before", "after", "calls", "new_calls"),
    [
        ("Remove", "(int a, int ‸b) {}", "(int a) {}", "f(1, 2); f(1, b: 2);", "f(1); f(1);"),
        ("Remove", "(int ‸a, int b) {}", "(int b) {}", "f(1, 2);", "f(2);"),
        (
            "left",
            "(int a, char ‸b) {}",
            "(char b, int a) {}",
            "f(next(), 2); f(1, b: 2);",
            "f(2, next()); f(b: 2, a: 1);",
        ),
        ("right", "(int ‸a = 1, int b = 2) {}", "(int b = 2, int a = 1) {}", "f(); f(5);", "f(); f(a: 5);"),
        (
            "Add a",
            "(int a‸, int b = 2) {}",
            "(int a, int value, int b = 2)",
            "f(1, 3); f(a: 1);",
            "f(1, 0, 3); f(a: 1, value: 0);",
        ),
        ("Turn into", "() { long n = «5»; }", "(long value) { long n = value; }", "f();", "f(5);"),
    ],
)
def test_change_parameters(title, before, after, calls, new_calls):
    text = applied(f"module a;\nfn void f{before}{CALLS % calls}", title)
    assert f"fn void f{after}" in text and f"{{ {new_calls} }}" in text


def test_a_removed_parameter_takes_its_doc_along():
    check("Remove", "<*\n Does.\n @param a\n*>\nfn void f(int ‸a) {}", "<*\n Does.\n*>\nfn void f() {}")


@pytest.mark.parametrize(
    ("title", "rest", "calls", "why"),
    [
        ("Remove", "{ a = b; }", "", "still used"),
        ("Remove", "{}", "f(1, next());", "would be lost"),
        ("left", "{}", "f(next(), next());", "order"),
        ("left", "{}", "void* p = &f;", "without being called"),
        ("left", "{}", "int[2] pair; f(...pair);", "spreads"),
        ("left", "@export {}", "", "relies on"),
    ],
)
def test_parameters_stay(title, rest, calls, why):
    assert why in reason(f"module a;\nfn void f(int a, int ‸b) {rest}{CALLS % calls}", title)


@pytest.mark.parametrize(
    ("title", "calls", "new_calls"),
    [
        ("left", "larger(1, larger(2, 3));", "larger(larger(3, 2), 1);"),
        ("left", "larger(larger(1, b: 2), larger(3, 4));", "larger(larger(4, 3), larger(b: 2, a: 1));"),
        ("left", "larger(/* low */ 1, 2 /* high */);", "larger(2 /* high */, /* low */ 1);"),
        ("left", "larger(1,\n2); // both\n", "larger(2,\n1); // both\n"),
        ("Remove", "larger(larger(1, 2), larger(3, 4));", "larger(larger(1));"),
        ("Add a", "larger(1, larger(2, 3));", "larger(1, larger(2, 3, 0), 0);"),
    ],
)
def test_calls_may_nest_and_arguments_keep_their_comments(title, calls, new_calls):
    assert new_calls in applied(f"module a;\nfn int larger(int a, int ‸b) => a;{CALLS % calls}", title)


def test_a_moved_parameter_takes_its_comments_along():
    check(
        "right",
        "fn void f(\n\tint ‸rows, // from the top\n\t// May be 0.\n\tint gap\n) {}",
        "fn void f(\n\t// May be 0.\n\tint gap,\n\tint rows // from the top\n) {}",
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("‸if (b) // yes\n{ f(b); }\nelse // no\n{}\n", "if (!b) // no\n{}\nelse // yes\n{ f(b); }\n"),
        ("‸if (b) { f(b); } // yes\nelse {} // no\n", "if (!b) {} // no\nelse { f(b); } // yes\n"),
        ("‸if (b)\n{ f(b); }\n// no\nelse\n{}\n", "if (!b)\n// no\n{}\nelse\n{ f(b); }\n"),
    ],
)
def test_an_inverted_if_leaves_each_comment_with_its_branch(before, after):
    check("Invert", f"fn void f(bool b) {{\n{before}}}", f"fn void f(bool b) {{\n{after}}}")


@pytest.mark.parametrize(
    ("before", "after", "version"),
    [
        ("extern fn void ‸_Exit(int code);", 'extern fn void _exit(int code) @cname("_Exit");', V08),
        ("extern fn void ‸_Exit(int code);", 'extern fn void _exit(int code) @extern("_Exit");', V06),
        ("extern int ‸Count;", 'extern int count @cname("Count");', V08),
        ('extern fn void ‸Quit() @cname("quit2");', 'extern fn void quit() @cname("quit2");', V08),
    ],
)
def test_a_new_case_keeps_the_link_name(before, after, version):
    assert applied(before, "Write '", version) == after
