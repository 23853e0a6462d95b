"""What a refactoring must know of `defer`, varargs, macros, other targets and callees."""

import pytest
from assists import applied, listed_at, reason
from versions import V06, V08

from c3ls.ide.actions import Effort, list_assists
from c3ls.ide.actions.context import AssistContext
from c3ls.jobs import finish

DECLARATIONS = """
extern fn int next();
extern fn void draw(int size);
extern fn void stop(String why, String where = $$FUNC) @noreturn;
const DEBUG = false;
int[2] cells;
fn void wipe(int... all) { foreach (&each : all) *each = 0; }
fn int sum(int... all) { int total; foreach (each : all) total += each; return total; }
fn void poke(args...) { *(int*)args[0].ptr = 0; }
fn void show(String format, args...) @format(0) { draw(args.len); }
fn void log(args...) => show("", ...args);
fn int where(String name = $$FUNC) => (int)name.len;
fn int head(int[2] all, int more) => all[0] + more;
fn int bump(int* at) => ++*at;
fn int asks() => where();
fn int counts() => serial();
fn int sized(int a) => @size(a);
macro int here() => where();
macro int serial() { static int calls; return ++calls; }
macro int @size(#code) => (int)$stringify(#code).len;
macro int @relay(#code) => @size(#code);
macro int @skip(#value) => 3;
macro @twice(#value) => #value + #value;
macro void @check(#test) { if (!#test) stop($stringify(#test)); }
"""


def in_function(body):
    return f"fn void f(int n, int[2] pair)\n{{\n\t{body}\n}}\n{DECLARATIONS}"


@pytest.mark.parametrize(
    ("body", "call"),
    [
        ("{ «n++; defer n--; draw(n);» } draw(n);", "{ new_function(&n); }"),
        ("«wipe(...pair); draw(1);» draw(pair[0]);", "new_function(&pair);"),
        ("«draw(sum(...pair)); draw(1);» draw(pair[0]);", "new_function(pair);"),
        ("«poke(n); draw(1);» draw(n);", "new_function(&n);"),
        ("«log(n); draw(1);» draw(n);", "new_function(n);"),
        ("«draw(@twice(n)); draw(1);» draw(n);", "\tnew_function(n);"),
        ("«if (DEBUG) n++;» draw(n);", "n = new_function(n);"),
        ("«$if DEBUG: n++; $endif» draw(n);", "new_function(&n);"),
        ("«n++; draw(n);» $if DEBUG: draw(n); $endif", "new_function(&n);"),
        ("«@check(n > 0); draw(n);»", "new_function(n);"),
        ("for (;;) «{ if (n++ > 3) continue; }»", "if (new_function(&n)) continue;"),
        ("var g = fn int(int k) { «k++; draw(k);» return k; };", "k = new_function(k);"),
    ],
)
def test_extracted_code_shares_what_it_may_write(body, call):
    assert call in applied(in_function(body), "into a function")


@pytest.mark.parametrize(
    ("body", "title", "why"),
    [
        ("«draw(where());»", "a function", "$$FUNC"),
        ("«draw(here());»", "a function", "$$FUNC"),
        ("draw(@twice(«serial()»));", "a function", "'static'"),
        ("«n += @size(n); next();» poke(n);", "a function", "into a string"),
        ("draw(@relay(«1 + 1»));", "a variable", "into a string"),
        ("draw(@skip(«next()»));", "a variable", "compile time"),
        ("draw(@size(1 + «2»));", "a constant", "into a string"),
        ("draw(@size(‸DEBUG));", "Inline", "into a string"),
        ("int ‸a = 100; draw(@relay(a + 2));", "Inline", "compile time"),
        ("draw(‸asks());", "Inline", "something else"),
        ("draw(‸counts());", "Inline", "something else"),
        ("draw(‸sized(n));", "Inline", "something else"),
        ("int ‸a = n; $if DEBUG: n++; $endif draw(a);", "Inline", "may affect"),
        ("int ‸a = n; if (DEBUG) n++; draw(a);", "Inline", "may affect"),
        ("int ‸a = next(); assert(a);", "Inline", "exactly once"),
        ("int ‸a = next(); draw(@twice(a));", "Inline", "exactly once"),
        ("int[2] ‸a = cells; draw(a[next()]);", "Inline", "may affect"),
        ("draw(‸head(cells, next()));", "Inline", "order of evaluation"),
        ("n += «n++»;", "a variable", "order of evaluation"),
    ],
)
def test_refused(body, title, why):
    assert why in reason(in_function(body), title)


def test_a_macro_keeps_its_static_local():
    assert "'static'" in reason("macro int count() { «static int n; n++; return n;» }", "a function")


def test_a_value_may_go_where_a_macro_only_reads_it():
    assert "draw(@twice(n + 1));" in applied(in_function("int ‸a = n + 1; draw(@twice(a));"), "Inline")


@pytest.mark.parametrize("body", ["draw(‸bump(&cells[0]));", "int* ‸at = &cells[0]; draw(++*at);"])
def test_an_address_cancels_its_dereference(body):
    assert "draw(++cells[0]);" in applied(in_function(body), "Inline")


def test_a_variable_in_an_unrolled_loop_gets_a_scope():
    text = applied(in_function("$foreach $i : { 1, 2 }: draw(«n * $i»); $endforeach"), "a variable")
    assert ": { int size = n * $i; draw(size); } $endforeach" in text


def test_the_order_of_an_assignment_follows_the_release():
    source = "extern fn int next();\nfn void f(int* p) { p[next()] = «next()»; }"
    assert (bool(reason(source, "a variable", V06)), bool(reason(source, "a variable", V08))) == (True, False)


def test_an_edit_deep_in_a_callee_changes_the_answer():
    source = "int total;\nfn int f() { int ‸a = total; outer(); return a; }\nfn void outer() { inner(); }\n"
    fixture, _ = listed_at(source + "fn void inner() { int own; own++; }\n")
    program, file, answers = fixture.program, fixture.file, []
    for old, new in ((b"", b""), (b"own++", b"total++"), (b"total++", b"own--")):
        program.apply(file, file.update(file.text.replace(old, new)))
        listed = finish(list_assists(AssistContext(program, file, fixture.cursor, fixture.cursor), None, Effort.MENU))
        answers += [bool(each.disabled) for each in listed if "Inline" in each.assist.title]
    assert answers == [False, True, False]
