import pytest
from markers import load
from versions import V06, V07, V08

from c3ls.ide.reading.hover import hover


def shown(marked, version=V08, *, is_markdown=False):
    fixture = load(marked, version)
    found = hover(fixture.program, fixture.file, fixture.cursor, is_markdown=is_markdown)
    if fixture.spans:
        assert (found.start, found.end) == fixture.spans[0][1:]
    return found and found.text


def test_function_with_its_module_docs_and_contracts():
    source = """
        module shop::cart;
        faultdef EMPTY;
        <*
         Adds up the *prices*.

         @param [&in] prices : "What each costs"
         @require count > 0 : "Nothing to add"
         @ensure return >= 0
         @return "The sum"
         @return? EMPTY
        *>
        fn int? total(int* prices,   // of each
                      int count) @inline { return 0; }
        fn void main() { «to‸tal»(null, 1)!!; }
    """
    assert shown(source, is_markdown=True).split("\n\n") == [
        "```c3\n// shop::cart\nfn int? total(int* prices, int count) @inline\n```",
        "Adds up the *prices*.",
        "**Parameters:** `[&in] prices` — What each costs",
        "**Returns:** The sum",
        "**Faults:** `EMPTY`",
        "**Requires:** `count > 0` — Nothing to add",
        "**Ensures:** `return >= 0`",
    ]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("fn void f(int[] all) { foreach (&‸each : all) {} }", "int* each"),
        ("macro m() { var ‸half = 0.5; }", "double half"),
        ("fn void f() { static int a, ‸b; }", "static int b"),
        ("fn void f() { int[*] ‸row = {1, 2}; }", "int[2] row"),
        ("fn void f(int? v) { if (try ‸w = v) {} }", "int w"),
        ("fn void f() { int? v = 1; if (try v) { int w = ‸v; } }", "int? v\n// unwrapped to int here"),
        ("struct Pt { int x; } fn int Pt.get(&self) => ‸self.x;", "Pt* self"),
        ("macro m($Type) { ‸$Type x; }", "$Type\n// each call gives it a type"),
        ("macro @m(#lazy, int $n = 2) => ‸$n;", "int $n = 2"),
        ("fn void f() { while OUT: (true) { break ‸OUT; } }", "OUT:"),
        ("const ‸MASK = 1 << 4;", "// main\nconst int MASK = 1 << 4\n// = 16 (0x10)"),
        ("const int ‸HEX = 0x10;", "// main\nconst int HEX = 0x10\n// = 16"),
        ("const int ‸FOUR = 4;", "// main\nconst int FOUR = 4"),
        ("enum Hue { RED, BLUE } Hue h = ‸BLUE;", "// main\nHue.BLUE\n// ordinal 1"),
        ("bitstruct Bits : char { int ‸low : 0..3; }", "// main::Bits\n// bits 0..3, width 4\nint low : 0..3"),
        ("struct Pt { int ‸x; // from the left\n}", "// main::Pt\n// offset 0, size 4\nint x\n\nfrom the left"),
        (
            "macro twice(x) => x * 2; long v = ‸twice(1L);",
            "// main\nmacro twice(x)\n// gives long here\n\n// expands to\n1L * 2",
        ),
        ('<* @param n : "How many" *> fn int f(int n) => ‸n;', "int n\n\nHow many"),
        (
            'fn void ‸old() @deprecated("Use new") {}',
            '// main\nfn void old() @deprecated("Use new")\n\nDeprecated: Use new',
        ),
        ("<* Tools. *> module a::b; module c; import a::‸b;", "module a::b\n\nTools."),
        ("<* Says hi. *> fn void hi() {} alias ‸hey = hi;", "// main\nalias hey = hi\n\nfn void hi()\n\nSays hi."),
        ("fn void f() { 1 ‸+ 2; } // int", None),
        ("fn void f() { ‸missing(); }", None),
        ("// ‸int", None),
    ],
)
def test_declarations(source, expected):
    assert shown(source) == expected


def test_generic_arguments_are_filled_in():
    box = "module box<Ty>; struct Box { Ty held; } fn Ty Box.swap(&self, Ty other) => other; module main; import box;"
    assert "fn int Box{int}.swap(&self, int other)" in shown(box + "fn void f(Box{int} b) { b.‸swap(1); }")
    assert "struct Box{char*} {\n    char* held;\n}" in shown(box + "‸Box{char*} b;")


def test_types_are_spelt_as_the_version_spells_them():
    source = "module box(<Ty>); struct Box { Ty t; } "
    source += "module main; import box; fn Box(<int>)! make(); macro m() { var ‸b = make(); }"
    assert shown(source, V06) == "Box(<int>)! b"


def test_long_declarations_are_cut_or_wrapped():
    assert shown(f"enum ‸Many {{ {', '.join(f'V{n}' for n in range(30))} }}").endswith("V23,\n    // and 6 more\n}")
    assert "f(\n    int parameter_0,\n" in shown(
        f"fn void ‸f({', '.join(f'int parameter_{n}' for n in range(9))}) {{}}"
    )


def test_an_implementation_takes_the_doc_of_its_interface():
    source = "interface Shape { <* In square metres. *> fn int area(); } struct Sq (Shape) { int s; }"
    assert shown(source + "fn int Sq.‸area(&self) @dynamic => 1;").endswith("In square metres.")


def test_other_platforms():
    source = "fn void ‸beep() @if(false) {}\nfn void beep() @if(true) {}"
    assert "Not compiled for linux-x64. It has 1 other declaration," in shown(source)


@pytest.mark.parametrize(
    ("source", "version", "words"),
    [
        ("«‸ushort» a;", V08, "0 to 65,535"),
        ("fn void f() { «‸defer» f(); }", V08, "scope is left"),
        ("fn void f() { if (‸catch f()) {} }", V08, "optional is empty"),
        ("‸sz a;", V08, "sizes"),
        ("fn void f() «‸@noinline» {}", V07, "inlined"),
        ("usz a = ‸$sizeof(1);", V07, "in bytes"),
        ("fn void f() { ‸$if true: $endif }", V06, "constant condition"),
        ("int a = ‸$$LINE;", V08, "current line"),
        ("bool a = ‸$$PLATFORM_BIG_ENDIAN;", V08, "= false"),
        ("int[3] a; sz n = a.«‸len»;", V08, "// built into int[3]\nsz len = 3"),
        ("usz n = long.‸sizeof;", V06, "usz sizeof = 8"),
        ("<* \n‸@require true *> fn void f() {}", V08, "each caller"),
    ],
)
def test_built_ins(source, version, words):
    assert words in shown(source, version)


def test_a_star_that_clings_to_the_name_goes_with_the_type():
    assert "int** rows" in shown("struct Grid { int **‸rows; }")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("struct ‸Pad { char a; long b; short c; }", "size 24, align 8, padding 13"),
        ("struct Pad { char ‸a; long b; }", "offset 0, size 1, then padding 7"),
        ("struct Pad { long a; union { int b; char ‸c; } }", "offset 8, size 1"),
        ("struct ‸Tight @packed { char a; long b; }", "size 9, align 1"),
        ("enum ‸Hue : char { RED }", "size 1, align 1"),
        ("struct Box <Type> { Type v; } ‸Box{short} b;", "size 2, align 2"),
        ("typedef ‸Wide = int[<8>] @simd;", "size 32, align 32"),
        ("fn void f() {} alias Run = $Typeof(f); struct ‸Job { Run run; }", "size 8, align 8"),
        ("bitstruct Bits : char { bool ‸on : 7; }", "bit 7"),
        ("struct ‸Log { int n; long t @if($$MEMORY_ENVIRONMENT); }", "size 4, align 4 (in a default build)"),
    ],
)
def test_layout(source, expected):
    assert f"\n// {expected}\n" in shown(source)


def test_no_size_is_guessed():
    assert "size" not in shown("struct ‸Half { int n; Missing m; }")


_GRID = """
    struct Grid { int[4] cells; }
    fn int Grid.get(self, int at) @operator([]) => self.cells[at];
    fn void Grid.set(&self, int at, int value) @operator([]=) { self.cells[at] = value; }
    fn Grid Grid.plus(self, Grid other) @operator(+) => self;
    macro Grid.@each(self; @body(at, value)) { foreach (int at, value : self.cells) @body(at, (long)value); }
"""


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("int x = grid«‸[»0];", "fn int Grid.get(self, int at)"),
        ("int x = grid[0‸];", "Grid.get"),
        ("if (true) { grid‸[0] = 1; }", "Grid.set"),
        ("grid = grid ‸+ grid;", "Grid.plus"),
        ("grid.@ea‸ch(; at, value) {};", "// @body(int at, long value) here"),
    ],
)
def test_calls_that_no_name_spells(statement, expected):
    assert expected in shown(f"{_GRID}fn void main() {{ Grid grid; {statement} }}")


@pytest.mark.parametrize("expression", ["grid.cells ‸[0]", "grid[0] ‸+ 1"])
def test_a_built_in_operator_has_no_method(expression):
    assert shown(f"{_GRID}fn int first(Grid grid) => {expression};") is None
