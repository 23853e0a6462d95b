import textwrap

import pytest
from assists import applied, listed_at, reason, titles
from versions import V06, V07, V08

from c3ls.ide.actions.assist import AssistKind

LIBRARY = """
//- lib/io.c3
module std::io;
fn void printn(String text) {}
struct File { int handle; }
//- lib/math.c3
module std::math;
fn int abs(int n) => n;
//- lib/net.c3
module net;
fn void connect() {}
"""


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", "import std::io;\n\n"),
        ("// Licence\n\n// About f.\n", "// Licence\n\nimport std::io;\n\n// About f.\n"),
        ("module a; // why\n", "module a; // why\nimport std::io;\n"),
        ("module a;\r\n", "module a;\r\nimport std::io;\r\n"),
        ("module a;\nimport std::math;\n", "module a;\nimport std::io;\nimport std::math;\n"),
        ("import std::core; // c\nimport net;\n", "import std::core; // c\nimport std::io;\nimport net;\n"),
        ("module a;\nimport net;\nmodule b;\n", "module a;\nimport net;\nmodule b;\nimport std::io;\n"),
    ],
)
def test_add_import(before, after):
    assert (
        applied(before + "fn void f(Fi‸le file) {}" + LIBRARY, "Import 'std::io'")
        == after + "fn void f(File file) {}\n"
    )


@pytest.mark.parametrize("call", ["pri‸ntn", "io::pri‸ntn"])
def test_add_import_with_the_prefix_it_needs(call):
    result = applied(f'module a;\nfn void f() {{ {call}(""); }}{LIBRARY}', "Import")
    assert result == 'module a;\nimport std::io;\nfn void f() { io::printn(""); }\n'


def test_each_module_that_has_the_name_is_offered():
    source = "fn void f(No‸de n) {}\n//- a.c3\nmodule a;\nstruct Node { int x; }\n"
    source += "//- b.c3\nmodule b;\nstruct Node { int x; }"
    assert titles(source, kinds=[AssistKind.QUICK_FIX]) == ["Import 'a'", "Import 'b'"]


def test_add_prefix():
    assert "io::printn" in applied('import std::io;\nfn void f() { pri‸ntn(""); }' + LIBRARY, "prefix")


def test_take_the_suggested_spelling_from_anywhere_on_the_line():
    assert "return count;" in applied("fn int f(int count) {\n‸  return cuont;\n}", "Change to 'count'")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("import std::io;\nimport n‸et; // gone\n", "import std::io;\n"),
        ("import n‸et, std::io;\n", "import std::io;\n"),
        ("import std::io, n‸et @norecurse;\n", "import std::io;\n"),
        ("module a; import n‸et; import std::io;\n", "module a; import std::io;\n"),
    ],
)
def test_remove_an_unused_import(before, after):
    assert applied(before + "File file;" + LIBRARY, "Remove the import") == after + "File file;\n"


def test_remove_all_unused_imports():
    source = "import n‸et, std::io, std::math;\nmodule b;\nimport net;\nimport std::io;\nFile file;" + LIBRARY
    assert applied(source, "Remove all") == "module b;\nimport std::io;\nFile file;\n"


def test_organise_imports():
    code = "\nfn void f(File file) { net::connect(); math::abs(1); }\n"
    source = "module a;\nimport net; // sockets\nimport std::math, std::io;\n\n// Kept apart.\nimport std::core;\n"
    result = applied("‸" + source + code + LIBRARY[1:], "Organise", kinds=[AssistKind.ORGANIZE_IMPORTS])
    assert result == "module a;\nimport std::io, std::math;\nimport net; // sockets\n\n// Kept apart.\n" + code
    assert listed_at("‸" + result + LIBRARY, kinds=[AssistKind.ORGANIZE_IMPORTS])[1] == []


def test_organise_drops_a_repeated_import():
    assert (
        applied("import std::io;\nimport std::i‸o;\nFile file;" + LIBRARY, "Organise")
        == "import std::io;\nFile file;\n"
    )


COLORS = "enum Color { RED, GREEN, BLUE }\n"


def test_fill_cases_in_the_files_style():
    source = """\
        fn void f(Color c) {
          swi‸tch (c) {
          case Color.GREEN:
            return; // done
          case Color.BLUE:
          default:
            return;
          }
        }
    """
    result = applied(COLORS + textwrap.dedent(source), "Add a case for 'RED'")
    assert "    return; // done\n  case Color.RED:\n    nextcase default;\n  case Color.BLUE:\n  default:" in result


def test_fill_an_empty_switch():
    result = applied(COLORS + "fn void f(Color c)\n{\n\tswitch (c) {‸}\n}\n", "3 missing cases")
    cases = "".join(f"\t\tcase {name}:\n\t\t\tbreak;\n" for name in ("RED", "GREEN", "BLUE"))
    assert f"\tswitch (c) {{\n{cases}\t}}\n" in result


def test_fill_cases_gives_a_value_one_case():
    source = "constdef Mode { A = 1, SAME = 1, B = 2 }\nfn void f(Mode m) { sw‸itch (m) { case A: return; } }"
    assert titles(source) == ["Add a case for 'B'"]


def test_no_cases_to_fill():
    assert titles(COLORS + "fn void f(Color c) { sw‸itch (c) { case RED..BLUE: return; } }") == []
    assert titles("fn void f(int n) { sw‸itch (n) { case 1: return; } }") == []


def test_add_interface_methods():
    source = """\
        module a;
        import shapes;
        struct Square (Sha‸pe) { int side; }
        fn int Square.sides(&self) => 4;

        int later;
        //- shapes.c3
        module shapes;
        import std::io;
        interface Named { fn String name(); }
        interface Shape : Named
        {
            fn int sides();
            fn void? save(File* file, int);
            fn void hide() @optional;
        }
    """
    assert applied(textwrap.dedent(source) + LIBRARY, "missing methods") == textwrap.dedent("""\
        module a;
        import std::io;
        import shapes;
        struct Square (Shape) { int side; }
        fn int Square.sides(&self) @dynamic => 4;

        fn void? Square.save(&self, File* file, int arg2) @dynamic
        {
        }

        fn String Square.name(&self) @dynamic
        {
        \treturn {};
        }

        int later;
    """)


def test_methods_of_a_generic_interface():
    source = "interface Source <Ty> { fn Ty next(Ty[] seen); }\nstruct Counter (Sou‸rce{int}) { int n; }\n"
    assert "fn int Counter.next(&self, int[] seen) @dynamic" in applied(source, "missing methods")


def test_mark_a_method_in_another_file():
    types = "//- b.c3\nmodule a;\ninterface Shape { fn int sides(); }\nstruct Square (Shape) { int side; }\n"
    source = "module a;\nfn int Square.si‸des(&self) => 4;\n"
    assert "sides(&self) @dynamic => 4;" in applied(source + types, "@dynamic")


@pytest.mark.parametrize(
    ("result", "statement", "title", "mended"),
    [
        ("void?", "int n = re‸ad();", "Pass the fault", "int n = read()!;"),
        ("void", "int n = re‸ad();", "Panic", "int n = read()!!;"),
        ("void", "int n = re‸ad(\n) + 1;", "Panic", "int n = (read(\n) + 1)!!;"),
        ("void", "int n = re‸ad();", "Fall back", "int n = read() ?? 0;"),
        ("void", "int n = re‸ad();", "Return 'void?'", "fn void? f() { int n = read()!;"),
        ("int", "return re‸ad();", "Return 'int?'", "fn int? f() { return read();"),
        ("void", "re‸ad();", "Discard", "(void)read();"),
        ("void", "int err; re‸ad();", "catch", "if (catch err2 = read())\n{"),
        ("void", "if (re‸ad() > 1) return;", "Panic", "if ((read() > 1)!!)"),
    ],
)
def test_handle_an_optional(result, statement, title, mended):
    assert mended in applied(f"extern fn int? read();\nfn {result} f() {{ {statement} }}", title)


def test_an_optional_is_passed_on_only_where_it_can_be():
    assert not any(
        "on" in each.split() and "fault on" in each
        for each in titles("extern fn int? read();\nfn void main() { int n = re‸ad(); }")
    )
    assert "fn void! f()" in applied("extern fn int! read();\nfn void f() { re‸ad(); }", "Return", V06)


OLD = """\
module a;
def Id = in‸t;
distinct Meters = float;
struct Point { int x; }
fn int! size(Point p) { return (int)Point.sizeof + $sizeof(p); }
"""


def test_respell_one_place():
    assert applied("de‸f Id = int;\n", "Use 'alias'") == "alias Id = int;\n"


@pytest.mark.parametrize("wanted", [None, [AssistKind.FIX_ALL]])
def test_respell_a_whole_file(wanted):
    result = applied(OLD, "whole file", V08, kinds=wanted)
    assert "alias Id = int;\ntypedef Meters = float;" in result
    assert "fn int? size(Point p) { return (int)Point::size + " in result


def test_only_the_wanted_purposes():
    _, actions = listed_at(OLD, V07, kinds=[AssistKind.ORGANIZE_IMPORTS])
    assert actions == []


def test_a_hint_under_the_cursor_does_not_hide_the_fixes_of_its_line():
    assert "Panic on a fault with '!!'" in titles("fn int? read() => 1;\nfn void f() { int ‸unused = read() + 1; }")


def test_the_uses_of_a_fault_type_go_along_with_it():
    old = (
        "‸fault Err { BAD, ODD }\n<* @return! Err.BAD *>\nfn void! fail() { return Err.BAD?; }\nfault odd = Err.ODD;\n"
    )
    new = "faultdef BAD, ODD;\n<* @return? BAD *>\nfn void? fail() { return BAD~; }\nfault odd = ODD;\n"
    assert applied(old, "whole file", V08, kinds=[AssistKind.FIX_ALL]) == new


@pytest.mark.parametrize(
    "code",
    [
        'fn void f() => $eval("net::connect")();',
        "macro call(String $name) => $eval($name)();",
        "const HAS = $defined(net::listen);",
        'fn void f()\n{\n\tString s = "a, net::connect();\n}',
    ],
)
def test_organise_keeps_an_import_that_reflection_or_broken_code_may_need(code):
    assert titles(f"module a;\nimport n‸et;\n{code}{LIBRARY}") == []


def test_organise_keeps_an_import_that_a_computed_type_needs():
    assert titles(f'module a;\nimport std::i‸o;\nfn void f($Typefrom("File") file) {{}}{LIBRARY}') == []


def test_organise_an_import_of_several_lines_with_its_comments():
    source = "import n‸et, // sockets\n       std::math, // unused\n       // files\n       std::io;\n"
    code = "fn void f(File file) => net::connect();\n"
    organised = "import // files\n       std::io,\n       net; // sockets\n"
    assert applied(source + code + LIBRARY[1:], "Organise") == organised + code
    assert "Organise imports" not in titles("‸" + organised + code + LIBRARY[1:])


OWN_PATH = "//- geo.c3\nmodule geo;\nstruct Path { int n; }\n"
USES_PATH = 'module a;\nimport geo;\nPath way;\nfn void f() => io::pri‸ntn("");' + LIBRARY + OWN_PATH


def test_an_import_leaves_out_a_submodule_that_would_make_a_name_ambiguous():
    result = applied(USES_PATH + "//- lib/path.c3\nmodule std::io::path;\nstruct Path { int n; }\n", "Import")
    assert "import std::io @norecurse;\nimport geo;\nPath way;" in result


def test_an_import_qualifies_a_name_that_it_would_make_ambiguous():
    result = applied(USES_PATH + "//- lib/path.c3\nmodule std::io;\nstruct Path { int n; }\n", "Import")
    assert "import std::io;\nimport geo;\ngeo::Path way;" in result


def test_fill_cases_skips_a_value_that_a_constant_covers():
    source = "const Color BEST = RED;\nfn void f(Color c) { sw‸itch (c) { case BEST: case GREEN: return; } }"
    assert titles(COLORS + source) == ["Add a case for 'BLUE'"]


def test_new_cases_do_not_come_between_nextcase_and_its_target():
    source = "fn int f(Color c) { sw‸itch (c) { case RED: return 2; case GREEN: nextcase; default: return 1; } }"
    result = " ".join(applied(COLORS + source, "Add a case").split())
    assert "return 2; case BLUE: nextcase default; case GREEN: nextcase; default:" in result


def test_new_cases_return_where_the_switch_ends_its_function():
    source = "fn int f(Color c) { sw‸itch (c) { case RED: case GREEN: return 1; } }"
    assert "case BLUE: return 0; }" in " ".join(applied(COLORS + source, "Add a case").split())


def test_a_result_does_not_become_optional_under_its_callers():
    source = "extern fn int? read();\nfn int f() { return re‸ad(); }\nfn int g() => f();"
    assert "main.c3:3" in reason(source, "Return 'int?'")
