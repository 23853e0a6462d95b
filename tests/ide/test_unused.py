"""Each «name» must get the hint, and nothing else may."""

import pytest
from assists import applied, titles
from markers import load
from versions import V06, V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.text.codes import Code

LIBRARY = """
//- lib/l.c3
module l;
macro hash_of(x) => x.hash();
extern fn void* alloc();
macro make($Type) => ($Type*)alloc();
macro count($Type) => inner($Type);
macro inner($Type) => $Type::members.len;
"""


def hints(fixture):
    found = (
        ((file.path, each.start, each.end), each.message)
        for file in list(fixture.program.files.values())
        for each in finish(file_problems(fixture.program, file))
        if each.code == Code.UNUSED_DECLARATION
    )
    return dict(found)


def check(marked, version=V08, *, is_executable=True):
    fixture = load(marked, version)
    fixture.program.is_executable = is_executable
    found = hints(fixture)
    assert sorted(found) == sorted(fixture.spans), list(found.values())
    return [found[each] for each in sorted(found)]


def test_every_kind():
    check(
        """
        struct Pt { int x, «y»; int «z»; }
        enum Heat { COLD, WARM, «HOT» }
        faultdef BAD, «ODD»;
        alias «Count» = int;
        macro «@twice»(#e) { #e; #e; }
        fn int Pt.get(self) => self.x;
        fn int Pt.«set»(self) => 1;
        fn void main() { Pt p; p.get(); Heat h = WARM; fault f = BAD; }
        """
    )
    check("fault Er { BAD, «ODD» }\nfn void main() { anyfault f = Er.BAD; }", V06)


def test_what_only_unused_code_reaches():
    messages = check("fn void «a»() => b();\nfn void «b»() => c();\nfn void «c»() => b();\nfn void main() {}")
    assert messages == ["'a' is never used", "'b' is used only by unused code", "'c' is used only by unused code"]


def test_a_namesake_is_no_use():
    check(
        """
        struct Aa { int n; } struct Bb { int n; }
        fn int Aa.free(self) => self.n;
        fn int Bb.«free»(self) => self.n;
        // free
        fn void main() { Aa a; Bb b = { .n = 1 }; a.free(); }
        """
    )


def test_a_dynamic_method_lasts_as_long_as_its_type():
    check(
        """
        struct Pt { int x; }
        fn int Pt.draw(&self) @dynamic => self.x;
        fn int Pt.at(self, int i) @operator([]) => helper();
        fn int helper() => 1;
        struct «Idle» { int x; }
        fn int Idle.«draw»(&self) @dynamic => self.x;
        fn void main() { Pt p; }
        """
    )


def test_a_method_that_a_macro_may_ask_for():
    source = """
struct Pt { int x; }
fn int Pt.hash(self) => self.x;
fn int Pt.size(self) => 1;
fn int Pt.«area»(self) => 1;
macro size_of(p) => p.size();
macro «area_of»(p) => p.area();
fn void main() { Pt p; size_of(p); }
"""
    check(source + LIBRARY)


@pytest.mark.parametrize(
    "use",
    [
        "fn void main() { Pt p = { 1, 2 }; }",
        "fn Pt make() => { 1, 2 }; fn void main() { make(); }",
        "fn void main() { long n = Pt::size; }",
        "fn void main() { char* bytes; Pt* p = (Pt*)bytes; }",
        "struct Outer { Pt p; } fn void main() { long n = Outer::size; }",
        "extern fn void take(Pt* p); fn void main() {}",
        "extern fn void take(void* p); fn void main() { Pt p; take(&p); }",
        "fn void give(Pt p) @export {} fn void main() {}",
        "import l; fn void main() { l::count(Pt); }",
        "macro any_of(p) {} fn void main() { Pt p; any_of(p); }",
        "fn void other(Pt p) @if(false) { p.y = 1; } fn void main() {}",
        "fn void main() { Pt p; $if false: p.y = 1; $endif }",
    ],
)
def test_a_field_that_counts_without_its_name(use):
    check("struct Pt { int x; int y; }\nfn int _get(Pt p) => p.x;\n" + use + LIBRARY)


def test_a_template_that_looks_at_no_member_hides_none():
    check("import l;\nstruct Pt { int x; int «y»; }\nfn void main() { l::make(Pt).x = 1; }" + LIBRARY)


def test_fields_that_shape_their_struct():
    check(
        """
        struct Packed @packed { int a; int b; }
        union Either { int a; int b; }
        struct Padded { int a; int pad0; int _b; int c @align(16); }
        struct Handle { int a; }
        fn void main() { Packed p; Either e; Padded d; Handle h; p.a = e.a + d.a; }
        """
    )


@pytest.mark.parametrize("use", ["int n = h.ordinal;", "h = (Heat)1;", "h++;", "Heat[] all = Heat::values;"])
def test_a_value_that_a_number_may_reach(use):
    check(f"enum Heat {{ COLD, WARM, HOT }}\nfn void main() {{ Heat h = HOT; {use} }}")


def test_a_library_keeps_what_its_users_can_reach():
    check(
        """
        module m;
        struct Open { int x; int y; Inner inner; }
        struct Inner @private { int x; int y; }
        struct Hidden @private { int x; int «y»; }
        fn int Open.get(self) { Hidden h; return h.x + self.x + self.inner.x; }
        fn int Open.«own»(self) @private => 1;
        fn int Inner.leaks(self) => 1;
        macro «helper»() @local => 1;
        faultdef BAD;
        """,
        is_executable=False,
    )


def test_other_targets_and_broken_code_count_by_their_words():
    fixture = load("fn void a() {}\nfn void b() {}\nfn void «c»() {}\nfn void main() { b( }")
    fixture.program.is_executable, fixture.program.outside_texts = True, lambda: [b"main::a();"]
    assert list(hints(fixture)) == fixture.spans


def test_an_edit_elsewhere_brings_the_hint_and_takes_it_away():
    fixture = load("module m @private;\nfn void f() {}\n//- b.c3\nmodule m;\nfn void g() { f(); }\n")
    program, other = fixture.program, fixture.program.files["b.c3"]
    for old, new, count in ((b"f();", b";", 1), (b"{ ;", b"{ f();", 0)):
        program.apply(other, other.update(other.text.replace(old, new)))
        assert len(hints(fixture)) == count


SOURCE = """\
module m @private;
import other;

// Says why.
<* Documented. *>
fn int ‸idle() => only() + shared() + other::n;

fn int only() => only() + LIMIT;
const LIMIT = 1;

fn int shared() => 2;
fn int also_idle() => shared();
//- other.c3
module other;
int n;
"""


def test_delete_takes_the_docs_and_what_it_alone_used():
    left = "module m @private;\n\nfn int shared() => 2;\nfn int also_idle() => shared();\n"
    assert applied(SOURCE, "Delete the unused 'idle', and 2 more with it") == left
    assert applied(SOURCE, "Delete all 5 unused") == "module m @private;\n"


def test_delete_takes_the_unused_code_that_needs_it():
    source = "module m @private;\nstruct ‸Pt { int x; }\nfn int Pt.get(self) => 1;\nfn void f(Pt p) {}\nint stays;\n"
    assert applied(source, "Delete the unused 'Pt'") == "module m @private;\nint stays;\n"
    assert "Delete the unused 'Pt', and 2 more with it" in titles(source)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("struct Pt { int x, ‸y; }", "struct Pt { int x; }"),
        ("struct Pt\n{\n\tint x;\n\n\t// Old.\n\tint ‸y; // too\n}", "struct Pt\n{\n\tint x;\n}"),
        ("struct Pt { int x; }\nenum En { A, ‸B, C }", "struct Pt { int x; }\nenum En { A, C }"),
        ("struct Pt { int x; }\nenum En\n{\n\tA,\n\tC,\n\t‸B\n}", "struct Pt { int x; }\nenum En\n{\n\tA,\n\tC\n}"),
        ("struct Pt { int x; }\nenum En { A, C, ‸B, }", "struct Pt { int x; }\nenum En { A, C, }"),
    ],
)
def test_delete_of_a_member(before, after):
    use = "\nfn void f() @public { Pt p; p.x = 1; %s }" % ("En e = C;" if "En" in before else "")
    assert applied("module m @private;\n" + before + use, "Delete the unused") == "module m @private;\n" + after + use


def test_code_with_an_error_counts_by_its_words():
    check("struct Pt { int x; int y; }\nmacro Pt* none() => null;\nfn void main() { Pt p; p.x = none().y; }")
