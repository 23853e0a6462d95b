import os
import re
import textwrap

import pytest
from assists import applied, listed_at, titles
from markers import load
from versions import V06, V08

from c3ls.ide.actions.assist import AssistKind
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.by_rename import move_by_rename
from c3ls.ide.move.placement import Layout
from c3ls.ide.navigation.references import subject_at
from c3ls.jobs import finish


def with_native_paths(marked):
    """A library is told by its `lib/`."""
    return re.sub(r"//- (?!lib/)\S+", lambda marker: "//" + marker[0][2:].replace("/", os.sep), marked)


def moved(marked, name, version=V08, layout=Layout()):  # noqa: B008
    fixture = load(with_native_paths(marked), version)
    meaning = subject_at(fixture.program, fixture.file, fixture.cursor).meaning
    return finish(move_by_rename([fixture.program], layout, meaning, name))


def texts(change):
    return {path.replace(os.sep, "/"): text and text.decode() for path, text in change.texts().items()}


def files(marked):
    _, *rest = re.split(r"^//- (\S+)\n", textwrap.dedent(marked), flags=re.MULTILINE)
    return dict(zip(rest[::2], rest[1::2], strict=True))


def check(before, name, after, version=V08):
    change = moved(before, name, version)
    assert texts(change) == files(after)
    return change.notices


def test_a_function_goes_with_its_docs_and_the_imports_follow():
    notices = check(
        """
        //- util.c3
        module util;
        import maths;

        const int WORD = 8;

        // Rounds up.
        <* @param n : "bytes" *>
        fn int ‸align(int n) @inline => maths::up(n, WORD); // cheap

        fn int twice(int n) => 2 * align(n);
        //- maths.c3
        module maths;
        fn int up(int n, int to) => n + to;
        //- layout.c3
        module layout;
        import util;

        fn int size() => util::align(3);
        //- app.c3
        module app;

        import util;

        fn int run() => util::align(1);
        """,
        "layout::align",
        """
        //- util.c3
        module util;
        import layout;

        const int WORD = 8;

        fn int twice(int n) => 2 * layout::align(n);
        //- layout.c3
        module layout;
        import maths;
        import util;

        fn int size() => align(3);

        // Rounds up.
        <* @param n : "bytes" *>
        fn int align(int n) @inline => maths::up(n, util::WORD); // cheap
        //- app.c3
        module app;

        import layout;

        fn int run() => layout::align(1);
        """,
    )
    assert notices == []


def test_a_type_takes_its_methods_and_their_own_helpers():
    notices = check(
        """
        //- src/shapes.c3
        module shapes;

        struct ‸Pt { int x; }

        fn int only() @local => deeper();
        fn int deeper() @private => 1;
        fn int shared() @private => 2;

        fn int Pt.size(self) => only() + shared();

        fn int area(Pt p) => p.size() + shared();
        """,
        "points::Pt",
        """
        //- src/shapes.c3
        module shapes;
        import points;

        fn int shared() => 2;

        fn int area(Pt p) => p.size() + shared();
        //- src/points.c3
        module points;
        import shapes;

        struct Pt { int x; }

        fn int only() @local => deeper();
        fn int deeper() @private => 1;

        fn int Pt.size(self) => only() + shapes::shared();
        """,
    )
    assert notices == ["'shared' will be public."]


def test_a_new_name_on_the_way():
    found = texts(moved("module a;\nfn int ‸f(int n) => f(n);\nint* p = (int*)&f;\n", "b::g"))
    assert found == {
        "main.c3": "module a;\nimport b;\nint* p = (int*)&b::g;\n",
        "b.c3": "module b;\n\nfn int g(int n) => g(n);\n",
    }


def test_the_conditions_and_defaults_of_its_section_go_along():
    source = """
        module a @if(true);
        fn void ‸beep() {}
        module a @if(false) @private;
        fn void beep() {}
        //- b.c3
        module b;
    """
    assert texts(moved(source, "b::beep"))["b.c3"] == (
        "module b;\n\nmodule b @if(true);\n\nfn void beep() {}\n\nmodule b @if(false) @private;\n\nfn void beep() {}\n"
    )


@pytest.mark.parametrize(
    ("version", "hidden", "use", "public"),
    [
        (V08, "fn int g() => 1;", "g()", "fn int g() @public => 1;"),
        (V08, "fn int g() @inline { return 1; }", "g()", "fn int g() @public @inline { return 1; }"),
        (V08, "const G = 1;", "G", "const G @public = 1;"),
        (V08, "int g;", "g", "int g @public;"),
        (V08, "struct Gg { int x; }", "Gg::size", "struct Gg @public { int x; }"),
        (V08, "enum Gg : int { A }", "Gg::size", "enum Gg : int @public { A }"),
        (V08, "alias Gg = int;", "Gg::size", "alias Gg @public = int;"),
        (V06, "def Gg = int;", "Gg.sizeof", "def Gg = int @public;"),
        (V06, "fn int int.g(self) => 1;", "(1).g()", "fn int int.g(self) @public => 1;"),
    ],
)
def test_what_both_sides_use_becomes_public(version, hidden, use, public):
    source = f"module a @private;\n{hidden}\nfn long ‸f() => {use};\nfn long stays() => {use};\n"
    assert public in texts(moved(source, "b::f", version))["main.c3"]


def test_the_names_in_a_condition_keep_their_meaning():
    source = "module a;\nconst ON = true;\nmodule a @if(ON);\nfn void ‸f() {}\n"
    assert texts(moved(source, "b::f"))["b.c3"] == "module b @if(a::ON);\nimport a;\n\nfn void f() {}\n"
    with pytest.raises(UnsafeEditError, match="depends on 'ON'"):
        moved(source.replace("ON =", "ON @private ="), "b::f")


def test_a_librarys_namesake_is_a_rival_among_loose_files_too():
    source = "//- p/a.c3\nmodule a;\nimport l;\nalias Vec = int;\nfn void ‸f(Vec v) => l::g();\n"
    fixture = load(source + "//- lib/l.c3\nmodule l;\nalias Vec = long;\nfn void g() {}\n")
    fixture.program.is_loose = True
    meaning = subject_at(fixture.program, fixture.file, fixture.cursor).meaning
    assert "f(a::Vec v)" in texts(finish(move_by_rename([fixture.program], Layout(), meaning, "b::f")))["p/b.c3"]


def test_a_generic_that_leaves_its_group_spells_its_arguments():
    source = "module a<Ty>;\nstruct Box { Ty t; }\nfn Box ‸make() => {};\nfn Box again() => make();\n"
    assert texts(moved(source, "b::make")) == {
        "main.c3": "module a<Ty>;\nimport b;\nstruct Box { Ty t; }\nfn Box again() => make{Ty}();\n",
        "b.c3": "module b<Ty>;\nimport a;\n\nfn Box{Ty} make() => {};\n",
    }


def test_a_generic_joins_no_other_group():
    change = moved("module a;\nfn Ty ‸f(Ty t) <Ty> => t;\n//- b.c3\nmodule b;\nfn void g() <Ty> {}\n", "b::f")
    assert texts(change)["b.c3"].endswith("fn Ty2 f(Ty2 t) <Ty2> => t;\n")
    assert "'Ty' becomes 'Ty2'" in change.notices[0]


def test_a_name_that_becomes_public_gets_in_no_ones_way():
    source = "module a;\nimport l;\nalias Vec @private = int;\nVec stays;\nfn void ‸f(Vec v) => l::g();\n"
    source += "//- u.c3\nmodule u;\nimport a, l;\nVec other;\n"
    found = texts(moved(source + "//- lib/l.c3\nmodule l;\nalias Vec @weak = int;\nfn void g() {}\n", "b::f"))
    assert "f(a::Vec v)" in found["b.c3"] and "l::Vec other;" in found["u.c3"]


def test_a_private_name_stays_private_for_those_who_opened_its_module():
    source = "module a;\nfn void ‸f() @private {}\n"
    source += "//- t.c3\nmodule t;\nimport a @public, b;\nfn void g() { a::f(); b::h(); }\n"
    change = moved(source + "//- b.c3\nmodule b;\nfn void h() {}\n", "b::f")
    assert texts(change)["t.c3"] == "module t;\nimport b @public;\nfn void g() { b::f(); b::h(); }\n"
    assert change.notices == []


def test_a_new_import_makes_no_name_ambiguous():
    source = """
        module a;
        fn void ‸f() {}
        //- user.c3
        module user;
        import a, c;
        fn void g(Node n) => a::f();
        //- others.c3
        module b; struct Node { int x; }
        module c; struct Node { int y; }
    """
    assert "fn void g(c::Node n) => b::f();" in texts(moved(source, "b::f"))["user.c3"]


def test_no_name_is_captured():
    source = "module a;\nint ‸n;\n//- b.c3\nmodule b;\nimport a;\nfn int f(int n) => n + a::n;\n"
    assert "n + b::n;" in texts(moved(source, "b::n"))["b.c3"]
    source = "module a;\nstruct ‸Node { int x; }\nmodule c;\nstruct Node { int y; }\n"
    source += "//- b.c3\nmodule b;\nimport c;\nNode n;\n"
    assert "c::Node n;" in texts(moved(source, "b::Node"))["b.c3"]


@pytest.mark.parametrize(
    ("faults", "left"),
    [("‸BAD, ODD", "ODD"), ("ODD, ‸BAD", "ODD"), ("ODD, ‸BAD, LOW", "ODD, LOW"), ("\n\tODD,\n\t‸BAD", "\n\tODD")],
)
def test_a_fault_leaves_its_list(faults, left):
    change = moved(f"module a;\nfaultdef {faults};\n", "b::BAD")
    assert texts(change) == {"main.c3": f"module a;\nfaultdef {left};\n", "b.c3": "module b;\n\nfaultdef BAD;\n"}
    assert change.notices == ["'a::BAD' will print as 'b::BAD'."]


def test_an_exported_name_that_changes_is_told():
    assert "exported name of 'f'" in moved("module a; fn void ‸f() @export {}", "b::f").notices[0]
    assert moved('module a; fn void ‸f() @export("f") {}', "b::f").notices == []
    assert moved("module a; extern fn void ‸f();", "b::f").notices == []


def test_an_embedded_file_is_still_found():
    source = '//- /p/a/a.c3\nmodule a;\nchar[] ‸logo = $embed("logo.png");\n//- /p/b/b.c3\nmodule b;\n'
    assert '$embed("../a/logo.png")' in texts(moved(source, "b::logo"))["/p/b/b.c3"]


def test_code_never_lands_in_a_file_that_other_targets_compile():
    source = "//- src/a.c3\nmodule a;\nint ‸n;\n//- test/b.c3\nmodule b;\n"
    layout = Layout(audience=lambda file: file.path.startswith("test"))
    assert set(texts(moved(source, "b::n", layout=layout))) == {"src/a.c3", "src/b.c3"}


@pytest.mark.parametrize(
    ("others", "module", "path"),
    [
        ({"src/b.c3": "b"}, "c", "src/c.c3"),
        ({"src/b/b.c3": "b", "src/d/x.c3": "d"}, "c", "src/c/c.c3"),
        ({"src/b/x.c3": "b::x"}, "b::y", "src/b/y.c3"),
        ({"src/b/x.c3": "b::x"}, "a::y", "src/a/y.c3"),
        ({"src/x.c3": "b::x"}, "a::y", "src/y.c3"),
        ({"src/c.c3": "b"}, "c", "src/c_2.c3"),
    ],
)
def test_a_new_file_is_placed_as_the_others_are(others, module, path):
    source = "//- src/a.c3\nmodule a;\nint ‸n;\n" + "".join(
        f"//- {name}\nmodule {held};\n" for name, held in others.items()
    )
    assert [each.path for each in moved(source, f"{module}::n").created] == [os.path.normpath(path)]


def test_a_module_gets_another_parent_with_its_submodules_and_folder():
    change = moved(
        """
        //- /src/front/lexer/lexer.c3
        module front::‸lexer;
        import compiler;
        faultdef BAD;
        fn int scan() => front::LIMIT + compiler::LEVEL;
        //- /src/front/lexer/tokens.c3
        module front::lexer::tokens;
        const EOF = 0;
        //- /src/front/front.c3
        module front;
        const LIMIT = 1;
        fn int start() => lexer::scan();
        //- /src/compiler/compiler.c3
        module compiler;
        import front::lexer;
        const LEVEL = 2;
        int last = front::lexer::tokens::EOF;
        //- /src/main.c3
        module main;
        import front;
        fn int main() => lexer::scan();
        """,
        "compiler::lexer",
    )
    assert texts(change) == {"/src/front/lexer/lexer.c3": None, "/src/front/lexer/tokens.c3": None} | files(
        """
        //- /src/compiler/lexer/lexer.c3
        module compiler::lexer;
        import front;
        faultdef BAD;
        fn int scan() => front::LIMIT + compiler::LEVEL;
        //- /src/compiler/lexer/tokens.c3
        module compiler::lexer::tokens;
        const EOF = 0;
        //- /src/front/front.c3
        module front;
        import compiler::lexer;
        const LIMIT = 1;
        fn int start() => lexer::scan();
        //- /src/compiler/compiler.c3
        module compiler;
        const LEVEL = 2;
        int last = compiler::lexer::tokens::EOF;
        //- /src/main.c3
        module main;
        import compiler::lexer;
        fn int main() => lexer::scan();
        """
    )
    assert change.notices == []


def test_files_stay_in_a_project_whose_folders_mirror_nothing():
    source = "//- /src/lexer.c3\nmodule ‸lexer;\n//- /src/parser.c3\nmodule compiler::parser;\n"
    assert texts(moved(source, "compiler::lexer")) == {"/src/lexer.c3": "module compiler::lexer;\n"}


def test_a_module_goes_to_the_top_and_its_empty_parent_with_it():
    source = "module a::‸b;\nint n;\n//- u.c3\nmodule u;\nimport a;\nalias s = module a::b;\nint* p = &s::n;\n"
    assert texts(moved(source, "::c"))["u.c3"] == "module u;\nimport c;\nalias s = module c;\nint* p = &s::n;\n"


@pytest.mark.parametrize(
    ("marked", "name", "reason"),
    [
        ("module a; int ‸n;\nmodule b;\nint n;", "b::n", "'b' already has a 'n', at main.c3:3"),
        ("module a; int ‸n;", "B::n", "lowercase"),
        ("module a; int ‸n;", "b::::n", "whole path"),
        ("module a; int ‸n;", "std::core::string::n", "a library's module"),
        ("module a; ‸String s;", "b::String", "in a library"),
        ("module a; fn void f(int ‸n) {}", "b::n", "no declaration of a module"),
        ("module a; fn void ‸f() { int }", "b::f", "syntax error"),
        ('module a; fn void ‸f() {}\nfn void g() { $eval("f")(); }', "b::f", "string at main.c3:2"),
        ("module a<Ty>; fn void ‸f() {} module b<Ty>; fn void g() {}", "b::f", "would also be one of 'f'"),
        ("module a; struct Box <Ty> { Ty t; }\nfn Ty Box.‸get(self) => self.t;", "b::get", "stays with it"),
        ("module ‸a; module b::a;", "b::a", "already a module 'b::a'"),
        (
            "module u::os @if(true); fn void ‸f() {} module w::os @if(false); fn void f() {}\n"
            "module m; import u, w; fn void g() => os::f();",
            "b::f",
            "No path would lead",
        ),
    ],
)
def test_refusals(marked, name, reason):
    with pytest.raises(UnsafeEditError, match=re.escape(reason)):
        moved(marked, name)


def test_the_actions_on_a_selection():
    source = "module a;\n\nint k @local;\n«fn int f() => k;\nfn int g() => f();»\n\nfn int h() => k;\n"
    to_file, to_module = listed_at(source, kinds=[AssistKind.MOVE])[1]
    assert to_file.assist.title == "Move 2 declarations to a new file"
    assert texts(to_file.change) == {
        "main.c3": "module a;\n\nint k @private;\n\nfn int h() => k;\n",
        "f.c3": "module a;\n\nfn int f() => k;\nfn int g() => f();\n",
    }
    assert to_module.assist.title == "Move 2 declarations to a new submodule 'a::f'"
    assert to_module.change.notices == ["'k' will be public."]
    assert titles("module a;\nfn int f() { «return 1;» }", kinds=[AssistKind.MOVE]) == []


@pytest.mark.parametrize("stale", ["old::‸align(1)", "‸gone::align(1)"])
def test_a_stale_path_is_pointed_at_the_new_home(stale):
    source = f"module a;\nimport old;\nfn int f() => {stale};\n"
    source += "//- b.c3\nmodule old;\nmodule x::layout;\nfn int align(int n) => n;"
    assert titles(source, kinds=[AssistKind.QUICK_FIX]) == ["Use 'layout::align' and import 'x::layout'"]
    assert "import x::layout;\nfn int f() => layout::align(1);" in applied(source, "Use 'layout::align'")
