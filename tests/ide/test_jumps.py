from markers import load

from c3ls.ide.navigation.definition import declaration, definition, definition_by_uses, type_definition
from c3ls.ide.navigation.implementation import implementation
from c3ls.jobs import finish


def implementations(program, file, offset):
    return finish(implementation([program], definition(program, file, offset)))


def check(feature, marked):
    fixture = load(marked)
    jump = feature(fixture.program, fixture.file, fixture.cursor)
    assert sorted((each.path, *each.span) for each in (jump.targets if jump else ())) == sorted(fixture.spans)


def test_a_declaration_leads_to_its_variants():
    check(
        definition, "fn void «‸beep»() @if(true) {}\nfn void «beep»() @if(false) {}\nmodule other;\nfn void beep() {}"
    )


def test_a_module_leads_first_to_the_file_of_its_name():
    fixture = load("import ‸io;\n//- a.c3\nmodule io;\n//- io.c3\nmodule io;\nmodule io;")
    assert [each.path for each in definition(fixture.program, fixture.file, fixture.cursor).targets] == [
        "io.c3",
        "a.c3",
    ]


def test_declaration():
    shape = "interface Shape { fn int «area»(); } struct Sq (Shape) { int s; } fn int Sq.area(&self) @dynamic => 1;"
    check(declaration, shape + "fn int f(Sq s) => s.‸area();")
    check(declaration, "module m; fn void go() { ‸go(); }\n//- m.c3i\nmodule m; fn void «go»();")
    check(declaration, "int «count»; int* p = &‸count;")


def test_type_definition():
    check(type_definition, "struct «Pt» { int x; } fn void f(Pt*[2] ‸all) {}")
    check(type_definition, "struct «Pt» { int x; } alias Same = Pt; fn Same? make(); fn void f() { ‸make()!!; }")
    check(type_definition, "struct «Box» <Ty> { Ty t; } enum «Hue» { RED } Box{Hue} ‸b;")
    check(type_definition, "struct «Pt» { int x; } macro same(x) => x; fn void f(Pt p) { ‸same(p); }")
    check(type_definition, "int ‸plain;")


def test_types_of_an_interface_and_of_its_children():
    check(
        implementations,
        """
        interface ‸Shape { fn int area(); }
        interface Solid : Shape { fn int volume(); }
        struct «Cube» (Solid) { int s; }
        typedef «Disc» (Shape) = int;
        struct Holder { Shape shape; }
        """,
    )


def test_methods_of_an_interface_method():
    check(
        implementations,
        """
        interface Shape { fn int area(); }
        interface Field { fn int area(); }
        struct Sq (Shape) { int s; }
        struct Acre (Field) { int s; }
        fn int Sq.«area»(&self) @dynamic => 1;
        fn int Acre.area(&self) @dynamic => 1;
        fn int int.«area»(&self) @dynamic => 1;
        fn int long.area(&self) => 1;
        fn int f(Shape s) => s.‸area();
        """,
    )


def test_methods_of_a_type():
    check(implementations, "struct ‸Pt { int x; } fn void Pt.«go»(self) {} fn void int.stay(self) {}")


def test_a_member_in_a_macro_leads_to_what_its_callers_pass():
    check(
        lambda *place: finish(definition_by_uses(*place)),
        """
        struct Box { int «width»; }
        struct Pane { int «width»; }
        struct Unused { int width; }
        macro area(shape) => shape.wi‸dth * 2;
        macro twice(shape) => area(shape) * 2;
        fn int one(Box box) => area(box);
        fn int other(Pane pane) => twice(pane);
        """,
    )
