import pytest
from markers import load
from versions import V06, V07, V08

from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.rename.plan import prepare, rename
from c3ls.jobs import finish


def renamed(fixture, name, *, may_ask=False):
    meaning = prepare(fixture.program, fixture.file, fixture.cursor).meaning
    return finish(rename([fixture.program], meaning, name, may_ask=may_ask))


def check(marked, name, version=V08):
    fixture = load(marked, version)
    before = {path: file.text for path, file in fixture.program.files.items()}
    renaming = renamed(fixture, name)
    edited = [
        (file.path, start, start + len(renaming.old)) for file, starts in renaming.starts.items() for start in starts
    ]
    assert sorted(edited) == sorted(fixture.spans)
    assert {path: file.text for path, file in fixture.program.files.items()} == before
    return renaming


def refusal(marked, name, version=V08):
    with pytest.raises(UnsafeEditError) as caught:
        renamed(load(marked, version), name)
    return str(caught.value)


def test_a_parameter_with_its_doc_and_named_arguments_on_every_platform():
    check(
        """
        <* @param «n» : "n" *>
        fn int f(int «‸n») @if(true) => «n»;
        fn int f(int «n») @if(false) => «n»;
        int a = f(«n»: 1);
        """,
        "count",
    )


def test_variants_in_modules_that_one_path_reaches():
    check(
        """
        module unix::os @if(true);
        fn void «beep»() {}
        module win::os @if(false);
        fn void «beep»() {}
        module main;
        import unix, win;
        fn void f() => os::«‸beep»();
        """,
        "ring",
    )


def test_a_local_of_several_compile_time_branches():
    check("macro m($c) { $if $c: int «‸v»; $else long «v»; «v» = 1; $endif «v»++; }", "w")


def test_an_interface_method_with_all_that_dispatch_binds_to_it():
    check(
        """
        interface Shape { fn int «area»(); }
        interface Plot { fn int «area»(); }
        interface Apart { fn int area(); }
        struct Sq (Shape) { int s; }
        struct Both (Shape, Plot) { int s; }
        struct Lone (Apart) { int s; }
        fn int Sq.«‸area»(&self) @dynamic => 1;
        fn int Both.«area»(&self) @dynamic => 1;
        fn int Lone.area(&self) @dynamic => 1;
        fn int f(Plot p, Sq s, Apart a) => p.«area»() + s.«area»() + a.area();
        """,
        "size",
    )


def test_a_generic_parameter_in_all_that_share_it():
    check("struct Box <«‸Ty»> { «Ty» t; }\nfn «Ty» Box.get(self) => self.t;\nfn Box make() <«Ty»> => {};", "Held")


def test_a_module_with_its_submodules_and_paths():
    check(
        """
        module app::«‸net»;
        fn void send() {}
        //- b.c3
        module app::«net»::tcp;
        fn void open() {}
        module other;
        import app::«net»;
        alias short_name = module app::«net»;
        fn void f() { «net»::send(); «net»::tcp::open(); tcp::open(); short_name::send(); }
        """,
        "wire",
    )


def test_the_sigil_may_be_left_out():
    assert check("macro «@‸go»() {} fn void f() { «@go»(); }", "run").new == "@run"


def test_a_name_that_is_in_use_elsewhere_is_free():
    check("struct Pt { int «‸x»; } fn int f(Pt p, int[] y) => p.«x» + (int)y.len;", "len")
    check("fn void f() { { int «‸a»; «a»++; } int b; }", "b")
    check('extern fn int «‸put»(char c) @cname("putchar");', "emit")


@pytest.mark.parametrize(
    ("marked", "name", "reason"),
    [
        ("int ‸a;", "two words", "not a name"),
        ("int ‸a;", "BigName", "lowercase letter, as in 'big_name'"),
        ("struct ‸Pt { int x; }", "PT", "contain a lowercase one"),
        ("const ‸A = 1;", "b", "all uppercase"),
        ("macro m(‸$a) {}", "#a", "must start with '$'"),
        ("int ‸a;", "alias", "keyword in C3 0.8"),
        ("macro m(‸$a) {}", "$if", "keyword"),
        ("int ‸a;", "a" * 200, "at most 127"),
        ("fn void ‸main() {}", "start", "starts at 'main'"),
        ("fn void ‸start() {}", "main", "program's start"),
        ("extern fn int ‸puts(char* s);", "say", "@cname"),
        ("fn void ‸hook() @export {}", "grab", "linker"),
        ("‸String s;", "Text", "in a library"),
        ("fn void f() { ‸unknown(); }", "b", "no name here"),
        ("int ‸a;\nint b @if(false);", "b", "already declared at main.c3:2"),
        ("struct Pt { int ‸x; union { int y; } }", "y", "already declared"),
        ("struct Pt { int ‸x; } fn void Pt.go(self) {}", "go", "already declared"),
        ("fn void f(int ‸a, int b) {}", "b", "already declared"),
        ("fn void f(int ‸a) { { int b; } }", "b", "would cause an error"),
        (
            "int total;\nfn int f() { int ‸n;\nreturn n + total; }",
            "total",
            "main.c3:3 would mean the 'total' at main.c3:2",
        ),
        ("int ‸total;\nfn int f(int n) => n + total;", "n", "would mean"),
        ("struct Base { int x; } struct Sub { inline Base b; int ‸y; } fn int f(Sub s) => s.x;", "x", "would mean"),
        ("fn int int[].‸count(self) => 1; fn int f(int[] a) => a.count();", "len", "would mean"),
        ("module b<Ty>; struct Box { Ty t; } module m; import b; alias ‸Ints = Box{int};", "Box", "already declared"),
        ("module ‸a; module b;", "b", "already a module 'b'"),
        ("module ‸a;", "myLib", "only lowercase"),
        ("module ‸std::mine;", "ours", "in a library"),
        ("import ‸util;\n//- util.c3\nint a;", "tools", "from the file util.c3"),
        ("module ‸a; fn void hook() @export {}", "b", "link name"),
        ('fn void ‸go() {} fn void f() { $eval("go")(); }', "run", "cannot be told"),
    ],
)
def test_refusals(marked, name, reason):
    assert reason in refusal(marked, name)


def test_keywords_go_by_version():
    check("int «‸a»;", "alias", V06)
    assert "@extern" in refusal("extern int ‸errno;", "code", V06)


def test_a_method_that_a_library_asks_for():
    library = "\n//- lib/l.c3\nmodule l; interface Named { fn int id(); } macro hash_of(x) => x.hash();"
    own = "import l; struct Pt (Named) { int x; }\n"
    assert "library" in refusal(own + "fn int Pt.‸id(&self) @dynamic => 1;" + library, "key")
    own += "fn int Pt.«‸hash»(self) => 1;\n"
    assert "l.c3:1" in refusal(own + "fn int f(Pt p) => l::hash_of(p);" + library, "digest")
    assert check(own + library, "digest").possible_uses == []


def test_a_use_through_an_untyped_parameter_is_never_left_in_silence():
    source = "struct Pt { int «‸x»; }\nmacro inner(p) => p.x;\nmacro outer(p) => inner(p);\n"
    assert [each.is_likely for each in check(source, "left").possible_uses] == [False]
    source += "fn int f(Pt p) => outer(p);"
    assert "'x' at main.c3:2" in refusal(source, "left")
    assert [each.is_likely for each in renamed(load(source), "left", may_ask=True).possible_uses] == [True]


@pytest.mark.parametrize(("name", "version"), [("ordinal", V08), ("description", V08), ("nameof", V07)])
def test_an_associated_value_cannot_take_a_built_in_name(name, version):
    assert "built in" in refusal("enum Heat : int (int ‸degrees) { LOW { 1 } }", name, version)


def test_a_new_name_that_reflection_tests_for():
    assert "main.c3:2" in refusal("int o‸ld;\n$assert !$defined(fresh);", "fresh")


def test_a_new_method_name_that_a_macro_tests_for():
    source = """
        struct Pt { int x; }
        fn bool Pt.«‸before»(self, Pt other) => true;
        fn void f(Pt p, int n) => sort::order(%s);
        //- lib/sort.c3
        module std::core::sort;
        macro bool is_less(a) { $if $defined(a.less): return a.less(a); $else return false; $endif }
        macro void order(list) { is_less(list); }
    """
    assert "tests for a member named 'less'" in refusal(source % "p", "less")
    check(source % "n", "less")
