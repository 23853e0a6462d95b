import pytest
from markers import load
from versions import V06, V07, V08

from c3ls.ide.macros.expansion import expand_macro
from c3ls.ide.reading.hover import hover

DECLARATIONS = (
    "\nstruct Point { int x; int y; }\nfn int next() => 1;\nfn void show(int a = 0, int b = 0, int c = 0) {}\n"
)


def expansion(macro, call, version=V08):
    fixture = load(f"{macro}\nfn void f(int n, Point p) {{ {call} }}{DECLARATIONS}", version)
    found = expand_macro(fixture.program, fixture.file, fixture.cursor)
    return found and found.text


@pytest.mark.parametrize(
    ("macro", "call", "expected"),
    [
        ("macro twice(x) => x * 2;", "‸twice(n);", "n * 2"),
        ("macro twice(x) => x + x;", "twice(‸next());", "int x = next();\nreturn x + x;"),
        ("macro half(double x) => x / 2;", "‸half(1);", "double x = 1;\nreturn x / 2;"),
        ("macro up(x) { x++; return x; }", "‸up(n);", "int x = n;\nx++; return x;"),
        ("macro @twice(#x) => #x * 2;", "‸@twice(n + 1);", "(n + 1) * 2"),
        ("macro @minus(#x) => -#x;", "‸@minus(-n);", "-(-n)"),
        ("macro @name(#x) => $stringify(#x);", "‸@name(n + 1);", '"n + 1"'),
        ("macro @get(#of, #field) => #of.#field;", "‸@get(p, y);", "p.y"),
        ("macro add(int a, int b = 2) => a + b;", "‸add(a: 1);", "1 + 2"),
        ("macro zero($Type) { $Type z; return z; }", "‸zero(Point);", "Point z; return z;"),
        ("macro copy(v) { $Typeof(v) w = v; }", "‸copy(n);", "int w = n;"),
        ("macro copy(v) { $Typeof(v) w; }", "‸copy(&next);", "var v = &next;\n$Typeof(v) w;"),
        ("macro int Point.sum(&self) => self.x;", "p.‸sum();", "Point* self = &p;\nreturn self.x;"),
        ("macro @swap(#a) { int n = #a; #a = n; }", "‸@swap(n);", "int n_1 = n; n = n_1;"),
        ("macro count(int... all) => all.len;", "‸count(1, n);", "int[] all = { 1, n };\nreturn all.len;"),
        ("macro pass(...) => show(0, ...$vaarg);", "‸pass(1, n);", "show(0, 1, n)"),
        ("macro pass(...) => show(0, ...$vaarg);", "‸pass();", "show(0)"),
        ("macro pass(...) => show(...$vaarg[1..]);", "‸pass(1, n);", "show(n)"),
        ("macro pick($b) => $b ??? 1 : 2;", "‸pick(false);", "2"),
        ("macro pick($b) { $if $b: return 1; $endif return 2; }", "‸pick(true);", "1"),
        ("macro pick($b) { $if $b: return 1; $endif return 2; }", "‸pick(false);", "2"),
        ("macro m(v) { $switch $Typeof(v): $case int: return 1; $default: return 2; $endswitch }", "‸m(p);", "2"),
        ("macro m() { $for var $i = 0; $i < 2; $i++: show($i); $endfor }", "‸m();", "show(0);\nshow(1);"),
        ("macro m(...) { $for var $i = 0; $i < $vaarg.len; $i++: show($vaarg[$i]); $endfor }", "‸m(n);", "show(n);"),
        ("macro m() { var $n = 1; $n += 2; $assert $n > 0; return $n; }", "‸m();", "3"),
        (
            "macro m() { $foreach $v : { 4, 5 }: int w = $v; $endforeach }",
            "‸m();",
            "{\n\tint w = 4;\n}\n{\n\tint w = 5;\n}",
        ),
        ('macro m($b) { $if $b: $error "No"; $endif }', "‸m(true);", '$error "No";'),
        ("macro m($b) { $if $b: show(); $endif }", "‸m(false);", "{}"),
        ("macro twice(x) => x * 2;", "show(‸n);", None),
    ],
)
def test_expansion(macro, call, expected):
    assert expansion(macro, call) == expected


def test_an_undecided_branch_stays_with_the_variables_that_it_needs():
    macro = "macro m($by)\n{\nvar $n = 1;\n$if $$TESTING:\n$n += $by;\n$endif\nreturn $n;\n}"
    assert expansion(macro, "‸m(2);") == "var $n = 1;\n$if $$TESTING:\n\t$n += 2;\n$endif\nreturn $n;"


def test_a_loop_that_cannot_be_unrolled_stays():
    macro = "macro m()\n{\nvar $n = 0;\n$for var $i = 0; $i < 900; $i++, $n++:\n$endfor\nreturn $n;\n}"
    assert expansion(macro, "‸m();") == "var $n = 0;\n$for var $i = 0; $i < 900; $i++, $n++:\n$endfor\nreturn $n;"


def test_a_trailing_body_takes_the_place_of_its_call():
    macro = "macro @times(int count; @body(int i))\n{\nfor (int j; j < count; j++)\n{\n@body(j);\n}\n}"
    expected = "for (int j; j < 3; j++)\n{\n\t{\n\t\tint k = j;\n\t\tshow(k);\n\t}\n}"
    assert expansion(macro, "‸@times(3; int k) { show(k); };") == expected
    assert expansion(macro, "@times(3; int k) { ‸show(k); };") is None


@pytest.mark.parametrize(
    ("version", "loop"),
    [
        (V06, "$foreach ($m : $typeof(v).membersof) show($m.get(v)); $endforeach"),
        (V07, "$foreach $m : $typeof(v).membersof: show($m.get(v)); $endforeach"),
        (V08, "$foreach $m : $Typeof(v)::members: show(v.$m); $endforeach"),
    ],
)
def test_a_loop_over_fields(version, loop):
    assert (
        expansion(f"macro @all(#v) {{ {loop.replace('(v', '(#v')} }}", "‸@all(p);", version) == "show(p.x);\nshow(p.y);"
    )


def test_a_generic_macro():
    source = "module main; import box; int n = box::‸bytes{long}();\n//- box.c3\nmodule box <Type>;\n"
    fixture = load(source + "macro bytes() => Type::size;")
    assert expand_macro(fixture.program, fixture.file, fixture.cursor).text == "long::size"


@pytest.mark.parametrize(("rounds", "is_shown"), [(2, True), (20, False)])
def test_hover_shows_a_short_one(rounds, is_shown):
    macro = "fn void g(int i) {} macro m($n) { $for var $i = 0; $i < $n; $i++: g($i); $endfor }"
    fixture = load(f"{macro} fn void f() {{ ‸m({rounds}); }}")
    assert ("// expands to\ng(0);\ng(1);" in hover(fixture.program, fixture.file, fixture.cursor).text) is is_shown


async def test_the_request(start_editor):
    editor = await start_editor("macro twice(x) => x * 2;\nint n = twice(4);\n")
    document = {"uri": editor.uri("main.c3")}

    def ask(character):
        params = {"textDocument": document, "position": {"line": 1, "character": character}}
        return editor.client.protocol.send_request_async("c3ls/expandMacro", params)

    found = await ask(9)
    assert (found.name, found.expansion) == ("twice", "4 * 2")
    assert (found.range.start.character, found.range.end.character) == (8, 16)
    assert await ask(4) is None
