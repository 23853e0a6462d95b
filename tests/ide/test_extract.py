import pytest
from assists import applied, check, reason, titles
from versions import V06

VARIABLE, CONSTANT, FUNCTION = "into a variable", "into a constant", "into a function"
DECLARATIONS = """
extern fn int next();
extern fn int? read();
extern fn void draw(int size);
struct Point { int x; int y; }
enum Side { LEFT, RIGHT }
"""


def in_function(body, result="void"):
    return f"fn {result} f(int n, char c, Point* p)\n{{\n\t{body}\n}}\n{DECLARATIONS}"


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("draw(«n * 2»);", "int size = n * 2; draw(size);"),
        ("n = 2 * «(n + 1)»;", "int value = n + 1; n = 2 * value;"),
        ("n = «p.x» + 1;", "int x = p.x; n = x + 1;"),
        ("«next()»;", "{ int next2 = next(); }"),
        ("char d = «c + c»;", "char value = c + c; char d = value;"),
        ("float e; double d = e * «0.1»;", "double value = 0.1; double d = e * value;"),
        ("*p = «{ 1, 2 }»;", "Point value = { 1, 2 }; *p = value;"),
        ("n = «read()» ?? 0;", "int? read2 = read(); n = read2 ?? 0;"),
        ("defer draw(«p.x»);", "defer { int size = p.x; draw(size); }"),
        ("if (n) draw(«n + 1»);", "if (n) { int size = n + 1; draw(size); }"),
        ("if (n && 2 < «n + 1») {}", "int value = n + 1; if (n && 2 < value)"),
    ],
)
def test_extract_a_variable(before, after):
    assert after in words(applied(in_function(before), VARIABLE))


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("n = next() - «next()»;", "order of evaluation"),
        ("n = p.x + «next()»;", "order of evaluation"),
        ("if (p && «p.x» > 0) {}", "not always evaluated"),
        ("while («next()» > 0) {}", "more than once"),
        ("while («n + 1» < 9) n++;", "more than once"),
        ("long big = «2» * 3;", "only while it is constant"),
        ("«p.x» = 1;", "a copy would not do"),
        ("int[«1 + 2»] row;", "compile time"),
    ],
)
def test_a_variable_is_not_extracted(body, why):
    assert why in reason(in_function(body), VARIABLE)


def test_a_variable_turns_an_arrow_into_a_block_in_the_files_style():
    check(
        VARIABLE,
        "fn void g() {\r\n  g();\r\n}\r\nfn int f(int n) => 1 + «n * n»;\r\n",
        "fn void g() {\r\n  g();\r\n}\r\nfn int f(int n) {\r\n  int value = n * n;\r\n  return 1 + value;\r\n}\r\n",
    )


def test_a_variable_imports_its_type():
    source = "module a;\nimport b;\nfn int f() { return «b::open()».n; }\n"
    source += "//- b.c3\nmodule b;\nimport c;\nextern fn Door open();\n//- c.c3\nmodule c;\nstruct Door { int n; }\n"
    assert "import c;\nfn int f() { Door open = b::open(); return open.n; }" in applied(source, VARIABLE)


def test_a_variable_in_a_macro_may_have_no_known_type():
    assert "var value = a + a;" in applied("macro m(a) { return «a + a» - 2; }", VARIABLE)


def test_extract_a_constant():
    check(
        CONSTANT,
        "extern fn void sleep(int delay);\n// Rests.\n<* Long. *>\nfn void f() @private => sleep(«60 * 1000»);\n",
        "extern fn void sleep(int delay);\nconst DELAY @private = 60 * 1000;\n\n"
        "// Rests.\n<* Long. *>\nfn void f() @private => sleep(DELAY);\n",
    )
    assert "const Point VALUE = { 1, 2 };" in applied(in_function("*p = «{ 1, 2 }»;"), CONSTANT)
    assert f"Extract {CONSTANT}" not in titles(in_function("draw(«n + 1»);"))


def test_extract_a_function_with_its_comments():
    check(
        FUNCTION,
        """\
        fn int f(int w, int h)
        {
            int total = 1;
            «// The floor.
            int area = w * h;
            total += area; // so far»
            return area + total;
        }
        """,
        """\
        fn int f(int w, int h)
        {
            int total = 1;
            int area = new_function(w, h, &total);
            return area + total;
        }

        fn int new_function(int w, int h, int* total)
        {
            // The floor.
            int area = w * h;
            *total += area; // so far
            return area;
        }
        """,
    )


@pytest.mark.parametrize(
    ("result", "body", "call", "function"),
    [
        ("void", "«n++;» draw(n);", "n = new_function(n);", "int new_function(int n) { n++; return n; }"),
        ("void", "«n++; draw(n);»", "{ new_function(n); }", "void new_function(int n) { n++; draw(n); }"),
        ("void", "draw(«n + p.x»);", "draw(new_function(n, p));", "(int n, Point* p) { return n + p.x; }"),
        (
            "void",
            "«int a = 1; int b = 2;» draw(a + b);",
            "int a; int b = new_function(&a);",
            "int new_function(int* a) { *a = 1; return 2; }",
        ),
        ("void?", "«int a = read()!;» draw(a);", "int a = new_function()!;", "int? new_function() { return read()!; }"),
        ("int", "draw(1); «draw(2); return n;»", "return new_function(n);", "{ draw(2); return n; }"),
        (
            "void",
            "while (n) { «if (next()) break;» draw(1); }",
            "if (new_function()) break;",
            "bool new_function() { if (next()) return true; return false; }",
        ),
        (
            "int",
            "«if (c) return n;» return 0;",
            "int result; if (new_function(n, c, &result)) return result;",
            "{ if (c) { *result = n; return true; } return false; }",
        ),
        ("void", "«int a = next(); defer draw(a);» draw(2);", "a = new_function(); defer draw(a);", "return next();"),
        ("void", "draw(1); «defer draw(n); draw(2);»", "draw(1); new_function(n);", "{ defer draw(n); draw(2); }"),
        ("void", "«int a = 1; p = (Point*)&a;» draw(p.x);", "int a; p = new_function(p, &a);", "p = (Point*)a;"),
    ],
)
def test_extract_a_function(result, body, call, function):
    text = words(applied(in_function(body, result), FUNCTION))
    assert call in text and function in text


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("«defer draw(1); draw(2);» draw(3);", "too early"),
        ("int? a = read(); «draw(a ?? 0);»", "optional"),
        ("var $n = 1; «draw($n);»", "compile time"),
        ("«int* a = &&1;» draw(*a);", "temporary"),
        ("«draw(1);» draw(2)", "syntax"),
    ],
)
def test_a_function_is_not_extracted(body, why):
    assert why in reason(in_function(body), FUNCTION)


def test_code_that_uses_self_becomes_a_method():
    text = applied("fn void Point.move(&self, int by) { «self.x += by;» }" + DECLARATIONS, FUNCTION)
    assert "{ self.new_function(by); }" in text and "fn void Point.new_function(&self, int by)" in text


def test_the_new_function_is_generic_and_conditional_like_its_caller():
    text = applied("fn Ty same(Ty a) <Ty> @if(true) { «Ty b = a;» return b; }", FUNCTION)
    assert "fn Ty new_function(Ty a) <Ty> @if(true)" in text


def test_an_optional_result_is_spelt_for_the_version():
    source = "extern fn int! read();\nfn void! f() { «read()!;» read()!; }"
    assert "fn void! new_function()" in applied(source, FUNCTION, V06)
