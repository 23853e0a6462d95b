import pytest
from assists import applied, check, reason

DECLARATIONS = """
extern fn int next();
extern fn void draw(int size);
struct Point { int x; int y; }
enum Side { LEFT, RIGHT }
int counter;
fn int twice(int a) => a + a;
fn int minus(int a, int b = 1) { return a - b; }
fn int reversed(int a, int b) => b - a;
fn long wide(long a) => a << 40;
fn int Point.sum(&self) => self.x + self.y;
<* @require a > 0 *>
fn int checked(int a) => a;
"""


def in_function(body):
    return f"fn void f(int n, Point p)\n{{\n\t{body}\n}}\n{DECLARATIONS}"


def body_after(body):
    return applied(in_function(body), "Inline").split("\n")[2].strip()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("int ‸a = n + 1; draw(a * a);", "draw((n + 1) * (n + 1));"),
        ("int a = n * 2; draw(1 + ‸a);", "draw(1 + n * 2);"),
        ("int ‸a = -n; draw(1-a);", "draw(1-(-n));"),
        ("int ‸a = next(); draw(a + n);", "draw(next() + n);"),
        ("int ‸a = twice(n); draw(counter + a);", "draw(counter + twice(n));"),
        ("long ‸a = n; long b = a << 40;", "long b = (long)n << 40;"),
        ("int ‸a = n + n; long b = a;", "long b = (long)(n + n);"),
        ("double d; double ‸a = d / 2; bool b = a < n;", "double d; bool b = d / 2 < n;"),
        ("double d; float e; double ‸a = d / 2; d = a * e;", "double d; float e; d = d / 2 * e;"),
        ("Point ‸a = { 1, 2 }; p = a;", "p = { 1, 2 };"),
        ("Point ‸a = { 1, 2 }; draw(a.x);", "draw(((Point){ 1, 2 }).x);"),
        ("Side ‸a = LEFT; draw(a.ordinal);", "draw(Side.LEFT.ordinal);"),
        ("draw(‸twice(n) * 3);", "draw((n + n) * 3);"),
        ("draw(‸minus(next(), n - 1));", "draw(next() - (n - 1));"),
        ("draw(‸minus(n));", "draw(n - 1);"),
        ("long b = ‸wide(n);", "long b = (long)n << 40;"),
        ("draw(p.‸sum());", "draw(p.x + p.y);"),
    ],
)
def test_inline(before, after):
    assert body_after(before) == after


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("int ‸a = n; a++; draw(a);", "assigned to"),
        ("int ‸a = n; int* b = &a;", "by reference"),
        ("int ‸a = n; n++; draw(a);", "may affect"),
        ("int ‸a = counter; next(); draw(a);", "may affect"),
        ("int ‸a = next(); draw(counter + a);", "may affect"),
        ("int ‸a = n; defer draw(a); n++;", "may affect"),
        ("int ‸a = n; while (n < a + 5) n++;", "may affect"),
        ("int ‸a = next(); draw(a + a);", "2 times"),
        ("int ‸a = next(); if (n) draw(a);", "exactly once"),
        ("int ‸a /* why */ = n; draw(a);", "comment"),
        ("int ‸a = counter; int counter = 1; draw(a);", "has the name 'counter'"),
        ("char c; short ‸a = -7; bool b = a < c;", "other operand's sign"),
        ("draw(‸twice(next()));", "exactly once"),
        ("draw(‸reversed(next(), next()));", "order of evaluation"),
        ("draw(‸checked(n));", "contracts"),
    ],
)
def test_not_inlined(body, why):
    assert why in reason(in_function(body), "Inline")


def test_a_comment_behind_the_declaration_stays():
    check(
        "Inline",
        "fn int f(int n)\n{\n\tint ‸a = n; // why\n\treturn a;\n}",
        "fn int f(int n)\n{\n\t// why\n\treturn n;\n}",
    )


LIMITS = "module b;\nconst BASE = 2;\n\n<* The most. *>\nconst long %sLIMIT = BASE + 1;\n\nfn long g() => LIMIT;\n"


def test_inline_a_constant_of_another_module():
    source = "module a;\nimport b;\nlong n = 2 * b::‸LIMIT;\n//- b.c3\n" + LIMITS % ""
    assert applied(source, "here").endswith("long n = 2 * (long)(b::BASE + 1);\n")


def test_inline_a_constant_everywhere():
    text = applied("module a;\nimport b;\nlong n = b::LIMIT;\n//- b.c3\n" + LIMITS % "‸", "everywhere")
    assert "const BASE = 2;\n\nfn long g() => BASE + 1;\n" in text and "long n = b::BASE + 1;" in text


def test_what_differs_by_platform_or_is_private_is_not_inlined():
    assert "other definitions" in reason("const A @if(true) = 1;\nconst A @if(false) = 2;\nint n = ‸A;", "Inline")
    source = "module a;\nimport b;\nfn int f() => b::‸g();\nmodule b;\nint n @private;\nfn int g() => n;"
    assert "cannot be named" in reason(source, "Inline")


CONTEXT = """
struct Context { int* result; int count; Context* outer; }
extern fn void store(int* into, int value);
extern fn void unknown();
extern fn void clear(void* bytes);
macro void blank(what) { *what = {}; }
macro @swap(#a, #b) { var old = #a; #a = #b; #b = old; }
fn void f(Context* c) { int ‸a = next(c); store(c.result, a); }
fn int next(Context* c) { %s return 1; }
"""


@pytest.mark.parametrize("body", ["c.count++;", "c.outer = null;", "Context own; own.result = null;", "*c.result = 1;"])
def test_a_call_moves_past_a_field_that_it_does_not_change(body):
    assert "{ store(c.result, next(c)); }" in applied(CONTEXT % body, "Inline")


@pytest.mark.parametrize(
    "body",
    [
        "c.outer.result = null;",
        "int** at = &c.result; *at = null;",
        "*(c) = {};",
        "Context fresh; @swap(*c, fresh);",
        "unknown(); clear(c);",
        "unknown(); blank(c);",
        "$if false: c.result = null; $endif",
    ],
)
def test_a_call_does_not_move_past_a_field_that_it_may_change(body):
    assert "may change 'result'" in reason(CONTEXT % body, "Inline")


def test_an_unknown_call_moves_past_a_field_that_only_local_structs_are_assigned():
    builder = "fn void build(int* result) { Context c; c.result = result; clear(&c); next(&c); }"
    assert "{ store(c.result, next(c)); }" in applied(CONTEXT % "unknown();" + builder, "Inline")


@pytest.mark.parametrize(
    "other",
    [
        "fn void g(Context* c) { c.result = null; }",
        "fn int** g(Context* c) => &c.result;",
        "fn void Context.reset(&self) { *self = {}; }",
        "fn void g(Context* c) { c[0] = {}; }",
        "Context* current; fn void g() { *current = {}; }",
        "fn Context* get() => null; fn void g() { *get() = {}; }",
        "fn void g(void* c) { *(Context*)c = {}; }",
        "fn void g() { var h = fn void(Context* c) { *c = {}; }; }",
        "macro g(c) { c.result = null; }",
        "struct Outer { Context inner; }",
        "alias Other = Context;",
        "Context shared;",
    ],
)
def test_an_unknown_call_does_not_move_past_a_field_that_any_code_may_change(other):
    assert "may change 'result'" in reason(CONTEXT % "unknown();" + other, "Inline")
