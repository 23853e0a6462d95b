import textwrap

import pytest
from markers import take_markers
from versions import V06, V08, V084

from c3ls.ide.formatting.difference import edits_between
from c3ls.ide.formatting.document import detect_style, format_edits
from c3ls.ide.formatting.style import Style
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.text.edits import Edit, apply_edits

SPACES = Style(4, use_tabs=False)


def formatted(marked, style=SPACES, version=V08):
    text, _, spans = take_markers(marked)
    edits = finish(format_edits(SourceFile("main.c3", text, version), style, spans[0] if spans else None))
    return apply_edits(text, edits).decode()


def check(before, after=None, **options):
    before = textwrap.dedent(before)
    after = textwrap.dedent(after) if after else before
    assert formatted(before, **options) == after
    assert formatted(after, **options) == after


def check_indentation(source, **options):
    source = textwrap.dedent(source)
    check("\n".join(line.lstrip() for line in source.split("\n")), source, **options)


def in_function(statements):
    return f"macro f()\n{{\n    {statements}\n}}\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("int   x=a+b *c ;", "int x = a + b * c;"),
        ("if(a&&! b){f( 1 ,2 );}else{g ();}", "if (a && !b) { f(1, 2); } else { g(); }"),
        ("for(int i=0;i<n;i ++)x[ i ]+=- 1;", "for (int i = 0; i < n; i++) x[i] += -1;"),
        ("while(n)n --;", "while (n) n--;"),
        ("foreach(i,&v:a . b)io :: printn(v:* v);", "foreach (i, &v : a.b) io::printn(v: *v);"),
        ("return(a?b:c)??d() !;", "return (a ? b : c) ?? d()!;"),
        ("switch(x){case 1 :break;}", "switch (x) { case 1: break; }"),
        ("int * p@noinit; char [4] q;", "int* p @noinit; char[4] q;"),
        ("int []a; int*b; int?c; List{int}d;", "int[] a; int* b; int? c; List{int} d;"),
        ("$if A :f();$else g();$endif", "$if A: f(); $else g(); $endif"),
        ("@each(l;int x){f(fn(y)=>y);};// c", "@each(l; int x) { f(fn(y) => y); }; // c"),
    ],
)
def test_spacing(before, after):
    check(in_function(before), in_function(after))


@pytest.mark.parametrize(
    "statements",
    [
        "int[] a = {1, 2}, b = { 1, 2 };",
        "int *p = (int*) q, r = (int*)q;",
        "a[i+1:n] = a[i + 1..^1]; for (;;) {}",
        "x = - -y + & &z + ! !w + 1 .a;",
        "f(/* a */1,  /* b */  2);    // c",
        "String s = \"a  ,b\"; char c = ' ';",
    ],
)
def test_choices_that_stay(statements):
    check(in_function(statements))


def test_blocks_and_branches():
    check_indentation("""
        <* Sums. *>
        fn int sum(int[] values) @inline
        {
            foreach (value : values) {
                if (value > 0 &&
                    value < 9) {
                    f();
                } else if (value)
                    g();
                else
                {
                    // Nothing.
                }
            }
            do
            {
                $if A:
                    while (a) a--;
                $else
                    $switch:
                        $case B:
                            b();
                    $endswitch
                $endif
            }
            while (x);
            switch (x)
            {
                // First.
                case 1:
                    f();
                default:
                {
                    g();
                }
            }
            @pool()
            {
                run(fn void() {
                    f();
                });
            };
        }
        struct Pair
        {
            union {
                <* Left. *>
                int a;
            }
        }
    """)


def test_continued_lines():
    check_indentation("""
        faultdef
            BAD,
            WORSE;
        Pair[] pairs =
        {
            { 1, 2 },
            {
                .a = 3,
            },
        };
        fn void run(
            int a,
        ) => @pool()
        {
            int total = first +
                second;
            builder
                .add(1,
                    2)
                .finish();
        }
    """)


def test_the_older_syntax():
    source = """
        fn int! f()
        {
            $foreach ($x : $list)
                int y = {|
                    return List(<int>){};
                |};
            $endforeach
            if (catch e = g())
            {
                case Error.BAD:
                    return e?;
            }
        }
    """
    check_indentation(source, version=V06)


def test_a_lined_up_continuation_follows_its_anchor():
    before = "fn void f() {\nprintf( a,\n        b);\n}\n"
    check(before, "fn void f() {\n\tprintf(a,\n\t       b);\n}\n", style=Style())


def test_columns_stay():
    check("""
        const A     = 1;   // one
        const LONG  = 22;  // two
                           // and more
        struct Row
        {
            int    id;
            String name;
        }
        int[] table = {
              1,  2*x,
            100,    4,
        };
    """)


def test_comments_stay_in_their_column():
    check("int a=1;   // a\nint b = 2; // b\n", "int a = 1; // a\nint b = 2; // b\n")


def test_a_comment_before_a_case_may_belong_to_either():
    check(in_function("switch (x) {\n        case 1:\n            // a\n        // b\n        case 2:\n    }"))


def test_the_inside_of_comments_and_strings_stays():
    source = "fn void f()\n{\n  /* a  \n     b */\n    f(`  \n\tc`);\n}\n<*\n  @require a+b  \n*>\nint x;\n"
    check(source)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_line_endings_stay(newline):
    before, after = "fn void f() { \n \n\nf(); // c\t\n} ", "fn void f() {\n\n\n    f(); // c\n}"
    assert formatted(before.replace("\n", newline)) == after.replace("\n", newline)


@pytest.mark.parametrize(("style", "blanks"), [(Style(8), "\t"), (Style(2, use_tabs=False), "  ")])
def test_tab_settings(style, blanks):
    check("struct Aa {\n \t int x;\n}", f"struct Aa {{\n{blanks}int x;\n}}", style=style)


def test_final_newlines_on_request():
    assert formatted("int a;\r\nint b; ", Style(insert_final_newline=True)) == "int a;\r\nint b;\r\n"
    assert formatted("int a; \n \n\n", Style(trim_final_newlines=True)) == "int a;\n"
    assert formatted("", Style(insert_final_newline=True)) == ""


@pytest.mark.parametrize(
    "broken",
    [
        "fn void f() {\n  g( 1, \n}\n",
        "fn void f() { \n  if (a) {\n  g( );\n}\n",
        "fn void f() {\n  if (a)\n    g( );\n  }\n  int  x;\n  return;\n}\n",
        "fn void f() {\n  if (a) {\n}  // end \n",
        'String  s = "a;\n',
    ],
)
def test_a_broken_declaration_is_left_alone(broken):
    check(f"int  a;\n{broken}fn void  z() {{}}\n", f"int a;\n{broken}fn void z() {{}}\n")


def test_a_range_changes_only_its_lines():
    before = "int  a;\nfn void f() {\nb=1;\nc«=2; \nd=3;\n»e=4;\n}\n"
    assert formatted(before) == "int  a;\nfn void f() {\nb=1;\n    c = 2;\n    d = 3;\ne=4;\n}\n"


def test_edits_are_small():
    file = SourceFile("main.c3", b"fn void f() {\n  a=1;\n}\n", V08)
    assert finish(format_edits(file, SPACES)) == [Edit(16, 16, "  "), Edit(17, 17, " "), Edit(18, 18, " ")]


@pytest.mark.parametrize(
    ("source", "style"),
    [
        ("struct Aa {\n  int a;\n  int b;\n\tint c;\n}", Style(2, use_tabs=False)),
        ("int[] a = {\n   1,\n};", Style(3, use_tabs=False)),
        ("<*\n a\n b\n*>\nint x;", Style()),
    ],
)
def test_a_files_own_style(source, style):
    assert finish(detect_style(SourceFile("main.c3", source.encode(), None))) == style


def test_long_and_deep_code():
    assert formatted("int x=" + "+".join("a" * 5000) + ";") == "int x = " + " + ".join("a" * 5000) + ";"
    assert (
        formatted("int x=" + "( " * 8000 + "1" + ")" * 8000 + ";") == "int x = " + "(" * 8000 + "1" + ")" * 8000 + ";"
    )
    check(in_function("if (a) {}" + "\n    else if (b) {}" * 1000))


def test_another_formatters_text_becomes_small_edits():
    old, new = b"a=1;\n\n b;", b"a = 1;\n\n\tb;\n"
    assert finish(edits_between(old, new)) == [Edit(1, 1, " "), Edit(2, 2, " "), Edit(6, 7, "\t"), Edit(9, 9, "\n")]
    old, new = "a\né\nz".encode(), "a\nè,\nz".encode()
    assert finish(edits_between(old, new)) == [Edit(2, 5, "è,\n")]


def test_faults_in_braces_are_a_block():
    wanted = "excuse\n{\n    JAMMED,\n    EMPTY,\n}\nexcuse { A, B }\n"
    assert formatted("excuse\n  {\nJAMMED,\n      EMPTY,\n  }\nexcuse {A,B}\n", version=V084) == wanted


def test_a_table_of_cases_keeps_its_colons_lined_up():
    cases = "        case ' '  : return 1;\n        case '\\t' : return 2;\n"
    source = f"fn int f(char c)\n{{\n    switch (c)\n    {{\n{cases}    }}\n}}\n"
    assert formatted(source) == source
    stray = source.replace("' '  :", "' ' :")
    assert formatted(stray) == stray.replace(" :", ":")
