import pytest
from markers import load
from versions import V06, V07, V08, V083

from c3ls.ide.completion import complete
from c3ls.ide.completion.context import CompletionOptions
from c3ls.ide.completion.rendering import documentation
from c3ls.text.edits import Edit, apply_edits

LIBRARY = """
//- lib/io.c3
module std::io;
<* Prints a line. *>
fn void printn(String text) {}
fn void flush() @private {}
struct File { int handle; }
//- lib/mem.c3
module std::core::mem;
fn void* allocate(int size) => null;
macro void @pool(; @body()) @builtin { @body(); }
"""
SHAPES = """
//- shapes.c3
module main;
enum Color { RED, GREEN, BLUE }
struct Point { int x; float y; }
fn float Point.distance(self, Point other, bool squared = false) => 0;
fn void paint(Color color, int width = 1, bool dashed = false) {}
"""


def ask(marked, version=V08, **options):
    fixture = load(marked, version)
    trigger = options.pop("trigger", "")
    return fixture, complete(fixture.program, fixture.file, fixture.cursor, CompletionOptions(**options), trigger)


def labels(marked, version=V08, **options):
    return [entry.label for entry in ask(marked, version, **options)[1].items]


def in_body(code):
    return f"module main;\nfn void run(Point point, Color tint, int count)\n{{\n\t{code}\n}}\n{SHAPES}{LIBRARY}"


def check(marked, offers="", withholds="", version=V08):
    found = labels(marked, version)
    assert [name for name in offers.split() if name not in found] == []
    assert [name for name in withholds.split() if name in found] == []


def entry(marked, label, version=V08, **options):
    return next(each for each in ask(marked, version, **options)[1].items if each.label == label)


def accepted(marked, label, version=V08):
    fixture, found = ask(marked, version, snippets=False)
    chosen = next(each for each in found.items if each.label == label)
    edits = [*chosen.import_edits, Edit(found.start, found.end, chosen.text)]
    return apply_edits(fixture.file.text, edits).decode()


@pytest.mark.parametrize(
    "code",
    [
        "point.‸",
        "(&point).‸",
        "paint(RED, (int)point.‸",
        "if (count > 0 && point.‸",
        "for (int i = 0; i < point.‸",
        "while (true) { if (count) { int[2] a = { point.‸",
        "count = 1\n\tpoint.‸\n\tcount = 2;",
        "int broken = (1 + ;\n\tpoint.‸",
        "point\n\t\t.‸",
        "bool[<*>] mask = { true }; point.‸",
        'String s = "a\\"// /*"; /* /* " */ */ point.‸',
    ],
)
def test_members_in_half_typed_code(code):
    assert labels(in_body(code)) == ["x", "y", "distance"]


@pytest.mark.parametrize(
    "code",
    ['String s = "point.‸";', 'String s = "po‸', "// point.‸", "/* /* */ po‸ */", "`\npo‸`", "'p‸'", "1.‸", "12‸"],
)
def test_nothing_in_strings_comments_and_numbers(code):
    assert labels(in_body(code)) == []


def test_trigger_characters_that_start_nothing():
    assert labels(in_body("switch (count) { case 1:‸"), trigger=":") == []
    assert labels(in_body("int[4] a; a[1..‸"), trigger=".") == []
    assert "count" in labels(in_body("int[4] a; a[1..‸"))


def test_properties_of_values():
    assert labels(in_body("int[] a; a.‸")) == ["len", "ptr"]
    check(in_body("tint.‸"), "ordinal description", "RED nameof")
    check(in_body("tint.‸"), "ordinal nameof", "description", V07)


def test_properties_of_types_follow_the_version():
    check(in_body("int.‸"), "sizeof max", "size", V07)
    check(in_body("int::‸"), "size max", "sizeof len")
    assert labels(in_body("Color.‸")) == ["RED", "GREEN", "BLUE"]


def test_members_through_inline_and_generics():
    source = """
        struct Base { int id; }
        struct Box <Ty> { inline Base base; Ty value; }
        fn Ty Box.get(self) => self.value;
        fn void f(Box{float} box) { box.‸ }
    """
    check(source, "id base value get")
    assert entry(source, "value").detail == "float"


def test_private_methods_are_hidden_in_06_only():
    source = "import a;\nfn void f(Lock l) { l.‸ }\n//- a.c3\nmodule a;\nstruct Lock { int n; }\n"
    source += "fn void Lock.pick(self) @private {}\nfn void Lock.unlock(self) {}\n"
    assert labels(source, V06) == ["n", "unlock"]
    assert labels(source, V07) == ["n", "unlock", "pick"]


def test_untyped_macro_parameter_offers_what_the_body_uses():
    assert labels("macro f(a, b) { a.push(b.size); a.‸ }") == ["push"]


def test_only_locals_in_reach():
    check(in_body("{ int closed; } int open; ‸\n int later;"), "open point count", "closed later")
    check(in_body("foreach (index, item : (int[]){ 1 }) { i‸"), "index item")
    check(in_body("var f = fn void(int inner) { ‸"), "inner", "count")


def test_a_local_hides_a_global():
    assert labels("int total;\nfn void f(float total) { tota‸ }") == ["total"]


def test_a_declared_name_is_not_completed():
    for code in ("int co‸", "Point* po‸", "foreach (it‸", "var co‸"):
        assert labels(in_body(code)) == []
    assert labels("struct Point { int x; }\nstruct Po‸") == []
    assert labels("fn void in‸") == []


def test_type_places_offer_types_alone():
    for source in ("struct S { ‸ }", "fn void f(‸", "fn ‸", "typedef Id = ‸"):
        check(f"module main;\nint total;\n{source}\n{SHAPES}", "Point Color int", "total paint return true")


def test_generic_parameters():
    check("fn Elem first(El‸ items) <Elem> { }", "Elem")
    check("module list <Type, SIZE>;\nfn void f() { ‸ }", "Type SIZE")


def test_keywords_by_place():
    check("‸", "fn struct module import alias", "if return else")
    check(in_body("‸"), "if return foreach defer", "else case break continue struct import")
    check(in_body("count = ‸"), "true null", "if return")
    check(in_body("if (count) { }\n\tel‸"), "else")
    check(in_body("if (‸"), "try catch")
    check(in_body("while (true) { ‸"), "break continue", "nextcase")
    check(in_body("switch (count) { case 1: ‸"), "case default break nextcase", "continue")


def test_keywords_by_version():
    check("‸", "def distinct fault anyfault isz", "alias typedef faultdef sz", V06)
    check("‸", "alias typedef faultdef isz fault", "def distinct anyfault sz", V07)
    check("‸", "sz", "isz cenum distinct", V083)


def test_compile_time_words():
    check("macro f($n) { $‸ }", "$if $n $defined $vaarg $Typeof", "$endif $sizeof $include if")
    check("fn void f() { $if true: $‸", "$endif $else $sizeof $typeof", "$endfor $vacount $reflect", V07)
    check("fn void f() { int n = $$LI‸", "$$LINE")


def test_attributes_by_what_they_are_on():
    check("attrdef @Hot = @inline;\nfn void f() @‸", "@inline @test @Hot", "@packed @norecurse")
    check("struct S @‸ { int x; }", "@packed", "@inline")
    check("fn void f() @inline @‸ {}", "@test", "@inline")
    assert sorted(labels("import a @‸")) == ["@norecurse", "@public"]
    check("interface I { fn void f() @‸", "@optional", "@test")
    check("fn void f() @‸", "@extern", "@cname", V06)
    assert labels("macro @‸") == []


def test_macros_after_an_at_sign():
    assert labels(in_body("@‸")) == ["@pool"]
    assert "@pool" in labels(in_body("poo‸"))


def test_contract_tags_and_parameters():
    function = "\n*>\nfn int f(int first, int second) { int inner; return 0; }"
    check("<*\n Prose.\n @‸" + function, "@param @require @return?", "@inline")
    check("<* @re‸" + function, "@require @return!", "@return?", V06)
    assert labels("<*\n Prose about fi‸" + function) == []
    assert labels('<*\n @param first : "fi‸"' + function) == []
    assert labels("<*\n @param first\n @param [in] ‸" + function) == ["second"]
    assert sorted(labels("<*\n @param [&‸" + function)) == ["in", "inout", "out"]
    check("<*\n @require first > ‸" + function, "first second", "inner if")
    check("<*\n @ensure ‸" + function, "return")


def test_designators():
    assert labels(in_body("Point p = { .‸ };")) == ["x", "y"]
    assert labels(in_body("Point p = { .‸, .y = point.x };")) == ["x"]
    assert labels(in_body("point.distance({ .x = 1, .‸")) == ["y"]
    assert entry(in_body("Point p = { .‸"), "x").text == "x = "
    assert entry(in_body("Point p = { .‸ = 1 };"), "x").text == "x"
    check(in_body("Point p = { ‸"), ".x .y count")
    check(in_body("Point p = { 1, ‸"), "count", ".x .y")


def test_named_arguments():
    check(in_body("paint(RED, ‸"), "width: dashed: count", "color:")
    assert labels(in_body("paint(RED, width: 2, ‸"))[0] == "dashed:"
    check(in_body("paint(RED, ‸, dashed: true);"), "width:", "dashed:")
    check(in_body("point.distance(‸"), "other:", "self:")
    assert sorted(labels(in_body("paint(RED, .‸"), V06)) == ["dashed", "width"]


@pytest.mark.parametrize("code", ["Color c = ‸", "paint(‸", "if (tint == ‸", "paint(color: ‸", "Color[] a = { RED, ‸"])
def test_enum_values_by_expected_type(code):
    assert {"RED", "GREEN", "BLUE"} <= set(labels(in_body(code))[:5])


def test_enum_values_need_an_expected_type():
    check(in_body("count = ‸"), "count", "RED")


def test_a_case_offers_the_values_that_are_lacking():
    check(in_body("switch (tint) { case RED: break;\n\tcase ‸\n\tcase BLUE: break; }"), "GREEN", "RED BLUE")
    assert labels(in_body("switch (tint) { case Color.‸: break; case RED..GREEN: break; }")) == ["BLUE"]


def test_whole_cases():
    found = labels(in_body("switch (tint) { case RED: break;\n\tca‸\n\tcase BLUE: break; }"))
    assert [each for each in found if each.startswith("case")] == ["case", "case GREEN:"]


def test_types_come_first_where_a_macro_takes_one():
    assert labels("struct Vertex { int x; }\nmacro make($Type) {}\nfn void f(int count) { make(‸")[0] in (
        "Vertex",
        "int",
    )
    assert labels("interface Shape {}\nstruct Size { int x; }\nstruct Square (S‸") == ["Shape"]


def test_assembly_operands():
    assert labels(in_body("asm { movl $eax, co‸")) == ["count"]


def test_labels():
    assert labels(in_body("while OUTER: (true) { for (;;) { break ‸")) == ["OUTER"]


def test_ranking_by_expected_type():
    source = "fn void f(int value_a, float value_b, bool value_c) { %s = val‸ }"
    assert [labels(source % each)[0] for each in ("int n", "float n", "bool n")] == ["value_a", "value_b", "value_c"]
    assert labels(in_body("float f = point.‸"))[-1] == "x"


def test_ranking_by_nearness_and_use():
    source = "module a;\nint item_file;\nfn void f(int item_local) { ite‸ }\n//- b.c3\nmodule a;\nint item_module;\n"
    assert labels(source) == ["item_local", "item_file", "item_module"]
    source = (
        "module a;\nfn void f() { step_two(); ste‸ }\n//- b.c3\nmodule a;\nfn void step_a() {}\nfn void step_two() {}"
    )
    assert labels(source) == ["step_two", "step_a"]


def test_deprecated_names_sink():
    _, found = ask("fn void old_a() @deprecated {}\nfn void old_way() {}\nfn void f() { old‸ }")
    assert [(each.label, each.is_deprecated) for each in found.items] == [("old_way", False), ("old_a", True)]


def test_loose_matches_come_after_prefixes():
    source = "fn void read_buffer() {}\nfn void buffer_size() {}\nconst BUFFERS = 1;\nfn void f() { buf‸ }"
    assert labels(source) == ["buffer_size", "BUFFERS", "read_buffer"]
    assert labels("fn void read_buffer() {}\nfn void f() { rdbf‸ }") == ["read_buffer"]


def test_other_platforms_names_only_in_their_branch():
    declared = "const IS_OTHER = false;\nfn void only_there() @if(IS_OTHER) {}\n"
    assert labels(declared + "fn void f() { only‸ }") == []
    assert labels(declared + "fn void f() { $if IS_OTHER: only‸") == ["only_there"]


def test_module_paths():
    assert labels("import std::io;\nfn void f() { io::‸ }" + LIBRARY) == ["File", "printn"]
    assert labels("import std::io;\nfn void f(io::‸" + LIBRARY) == ["File"]
    check("import std::io @public;\nfn void f() { io::‸ }" + LIBRARY, "flush")
    check("import std::io;\nfn void f() { std::‸ }" + LIBRARY, "io core", "printn")
    check("import std::io;\nalias out = module std::io;\nfn void f() { out::‸ }" + LIBRARY, "printn")
    assert entry("import std::io;\nfn void f() { i‸ }" + LIBRARY, "io").text == "io::"


def test_imports():
    assert labels("module app;\nimport ‸" + LIBRARY) == ["std"]
    assert labels("module app;\nimport std::‸" + LIBRARY) == ["io", "core"]
    assert labels("module app;\nimport i‸" + LIBRARY) == ["std::io"]
    assert labels("module app;\nimport std::io;\nimport std::‸" + LIBRARY) == ["core"]
    assert labels("module app;\nalias o = module std::i‸" + LIBRARY) == ["io"]


def test_auto_import_adds_the_prefix_and_the_import():
    result = accepted("module app;\n\nfn void f() { printn‸ }" + LIBRARY, "io::printn")
    assert result == "module app;\nimport std::io;\n\nfn void f() { io::printn }\n"


@pytest.mark.parametrize(
    ("head", "typed", "label", "text", "is_imported"),
    [
        ("import std::io;", "printn", "io::printn", "io::printn", False),
        ("import std;", "printn", "io::printn", "io::printn", False),
        ("", "alloc", "mem::allocate", "mem::allocate", False),
        ("", "Fil", "File", "File", True),
        ("", "io::pr", "printn", "printn", True),
        ("module std::io;", "printn", "printn", "printn", False),
    ],
)
def test_never_a_needless_prefix_or_import(head, typed, label, text, is_imported):
    found = entry(f"{head}\nfn void f() {{ {typed}‸ }}{LIBRARY}", label, snippets=False)
    assert (found.text, bool(found.import_edits)) == (text, is_imported)


def test_auto_import_goes_to_the_cursors_section():
    result = accepted("module a;\nimport std::io;\nmodule b; // second\nfn void f() { Fil‸ }" + LIBRARY, "File")
    assert result == "module a;\nimport std::io;\nmodule b; // second\nimport std::io;\nfn void f() { File }\n"


def test_a_path_grows_until_it_is_unambiguous():
    source = "import one, two;\nfn void f() { hel‸ }\n"
    source += "//- a.c3\nmodule one::util;\nfn void help() {}\n//- b.c3\nmodule two::util;\nfn void help() {}\n"
    assert labels(source) == ["one::util::help", "two::util::help"]


def test_auto_import_can_be_turned_off():
    assert labels("fn void f() { printn‸ }" + LIBRARY, auto_import=False) == []
    assert labels("fn void f() { io::‸ }" + LIBRARY, auto_import=False) == []


@pytest.mark.parametrize(
    ("code", "label", "text"),
    [
        ("pai‸", "paint", "paint(${1:color})"),
        ("pai‸(RED);", "paint", "paint"),
        ("void* p = &pai‸", "paint", "paint"),
        ("count = count & allo‸", "mem::allocate", "mem::allocate(${1:size})"),
        ("point.di‸", "distance", "distance(${1:other})"),
        ("Point.di‸", "distance", "distance(${1:self}, ${2:other})"),
        ("void* p = &Point.di‸", "distance", "distance"),
        ("@po‸", "@pool", "@pool()\n{\n\t$0\n};"),
    ],
)
def test_call_snippets(code, label, text):
    assert entry(in_body(code), label, argument_placeholders=True).text == text


@pytest.mark.parametrize(
    ("code", "label", "text"),
    [
        ("pai‸", "paint", "paint($1)"),
        ("Point.di‸", "distance", "distance($1)"),
        ("@po‸", "@pool", "@pool()\n{\n\t$0\n};"),
    ],
)
def test_by_default_the_arguments_are_typed_as_without_completion(code, label, text):
    assert entry(in_body(code), label).text == text


def test_users_text_stays_text_in_snippets():
    source = "macro @each($Type; @body($Type item, List{int} all)) {}\nfn void f() { @ea‸ }"
    assert entry(source, "@each", argument_placeholders=True).text.startswith(
        r"@each(${1:Type}; ${2:\$Type item}, ${3:List{int\} all})"
    )
    found = entry("macro f($count) { $cou‸ }", "$count")
    assert (found.text, found.is_snippet) == ("$count", False)


def test_generic_types_get_their_arguments():
    source = "import box;\nfn void f() { Bo‸ }\n//- box.c3\nmodule box %s;\nstruct Box { Ty value; }\n"
    assert entry(source % "<Ty>", "Box", argument_placeholders=True).text == "Box{${1:Ty}}"
    assert entry(source % "(<Ty>)", "Box", V06).text == "Box(<$1>)"


def test_method_headers():
    types = "interface Shape { fn int area(); fn int sides(); }\nstruct Square (Shape) { int a; }\n"
    assert labels(types + "fn int Square.sides(&self) @dynamic => 4;\nfn int Square.‸") == ["area"]
    assert labels(types + "fn int Square.area(se‸")[:2] == ["&self", "self"]


def test_documentation():
    _, found = ask("fn void f() { printn‸ }" + LIBRARY)
    text = documentation(found.db, found.items[0].item, is_markdown=True)
    assert "import std::io;" in text and "fn void printn(String text)" in text and "Prints a line." in text


def test_a_long_list_is_cut_and_keeps_what_the_file_uses():
    many = "".join(f"int name_{number};\n" for number in range(2000))
    _, found = ask(f"module a;\nfn void f() {{ name_1999 = na‸ }}\n//- b.c3\nmodule a;\n{many}")
    assert found.is_incomplete and len(found.items) <= 100
    assert found.items[0].label == "name_1999"


def test_after_a_long_table_of_numbers():
    assert labels("const LAST = 1;\nint[*] table = {" + " 0x10, -2," * 5000 + " LAS‸ };") == ["LAST"]


def test_nothing_past_the_limit_of_one_declaration():
    assert labels("const LAST = 1;\nint[*] table = {" + " " * 300_000 + "LAS‸ };") == []


def test_names_follow_edits():
    fixture = load("module a;\nfn void f() { zeb‸ }\n//- b.c3\nmodule a;\nint zebra;\n")
    other = fixture.program.files["b.c3"]
    for name in ("zebra", "zebu", "zebra"):
        fixture.program.apply(other, other.update(f"module a;\nint {name};\n".encode()))
        assert [each.label for each in complete(fixture.program, fixture.file, fixture.cursor).items] == [name]


def test_self_after_its_ampersand():
    assert labels("struct Pot { int n; }\nfn void Pot.stir(&‸") == ["self"]
    assert labels("struct Pot { int n; }\nfn void Pot.stir(&s‸) {}") == ["self"]
    assert labels("struct Pot { int n; }\nfn void Pot.stir(self, &‸") == []


def test_only_an_alias_of_an_interface_can_be_implemented():
    types = "interface Shape {}\nalias Form = Shape;\nalias Hook = fn void();\nalias Count = int;\n"
    assert sorted(labels(types + "struct Square (‸) { int side; }")) == ["Form", "Shape"]


@pytest.mark.parametrize("head", ["enum Heat : ‸", "bitstruct Heat : ‸", "constdef Heat : ‸ { LOW }"])
def test_integers_come_first_as_a_backing_type(head):
    found = labels("struct Pot { int n; }\n" + head)
    assert found[0] == "int"
    assert found.index("ushort") < found.index("Pot")
    assert "Heat" not in found


def test_the_words_before_a_backing_type_go_by_version():
    check("enum Heat : ‸", "", "const inline")
    check("enum Heat : ‸", "const inline", version=V07)
    check("constdef Heat : ‸", "inline", "const")


@pytest.mark.parametrize("keyword", ["alias", "typedef"])
def test_a_type_is_not_defined_as_itself(keyword):
    check(f"struct Pot {{ int n; }}\n{keyword} Pan = P‸", "Pot", "Pan")
    check("struct Pot { P‸ }", "Pot")


@pytest.mark.parametrize("code", ["Hook hook = handl‸;", "Hook hook = &handl‸;"])
def test_a_function_pointer_gets_one_ampersand(code):
    source = f"alias Hook = fn void(int);\nfn void handler(int n) {{}}\nfn void run() {{ {code} }}"
    assert "Hook hook = &handler;" in accepted(source, "handler")


def test_the_operators_that_a_version_can_overload():
    method = "struct Pot { int n; }\nfn Pot Pot.mix(self, Pot other) "
    check(method + "@operator(‸", "len [] + += == <", "!=")
    check(method + "@operator(‸", "+ !=", "<", V07)
    check(method + "@operator(‸", "len []", "+", V06)
    check(method + "@operator_s(‸", "+ ==", "len +=")


def test_ranking_by_use_in_other_files():
    declared = "//- lib/a.c3\nmodule disk;\nfn void put() {}\nfn void put_line() {}\nmodule c;\nfn void put_line() {}\n"
    uses = "//- b.c3\nimport disk;\nfn void g() { disk::put_line(); }\n"
    assert labels("import disk;\nfn void f() { disk::‸ }\n" + declared) == ["put", "put_line"]
    assert labels("import disk;\nfn void f() { disk::‸ }\n" + declared + uses) == ["put_line", "put"]
    assert labels("fn void f() { put_l‸ }\n" + declared + uses) == ["disk::put_line", "c::put_line"]


def test_uses_in_other_files_follow_edits():
    fixture = load("import a;\nfn void f() { a::‸ }\n//- a.c3\nmodule a;\nfn void x() {}\nfn void y() {}\n//- b.c3\n")
    other = fixture.program.files["b.c3"]
    for name in "yxy":
        fixture.program.apply(other, other.update(f"fn void g() {{ a::{name}(); }}".encode()))
        assert complete(fixture.program, fixture.file, fixture.cursor).items[0].label == name


def test_ranking_by_words_shared_with_the_code_at_the_cursor():
    many = "".join(f"fn void sys_call_{number}() {{}}\n" for number in range(400))
    source = f"module a;\nfn void open_socket() {{ sy‸ }}\n//- b.c3\nmodule a;\n{many}fn void sys_open_socket() {{}}"
    assert labels(source)[0] == "sys_open_socket"
