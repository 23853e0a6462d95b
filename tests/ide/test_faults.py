import pytest
from assists import applied, titles
from markers import load
from versions import V06, V07, V08

from c3ls.ide.completion import complete
from c3ls.ide.reading.hover import hover

DISK = """
//- disk.c3
module disk;
faultdef FULL, LOCKED, GONE;
<* @return? FULL, LOCKED *>
fn int? write() => 1;
fn int? read() => GONE~;
extern fn int? foreign();
struct Table { int n; }
fn int? Table.get(self, int key) @operator([]) => GONE~;
fn fault why(int code) { if (code) return FULL; return GONE; }
macro retry(#call) => #call;
macro load() { read()!; return 1; }
"""
HEAD = "module main;\nimport disk;\nfaultdef OWN;\n"


def inferred(source, version=V08):
    fixture = load(source, version)
    text = hover(fixture.program, fixture.file, fixture.cursor, is_markdown=False).text
    return text.partition("Inferred faults: ")[2].replace("disk::", "")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("return 1;", "none"),
        ("if (n) return OWN~; return disk::write();", "OWN, FULL, LOCKED"),
        ("return disk::read()! + 1;", "GONE"),
        ("return disk::read()!! + (disk::write() ?? 0);", "none"),
        ("return disk::write() ?? OWN~;", "OWN"),
        ("int? v = disk::read(); v = v + disk::write(); return v;", "GONE, FULL, LOCKED"),
        ("int? v = disk::read(); if (catch v) return 0; return v;", "none"),
        ("if (catch e = disk::write()) return e~; return 0;", "FULL, LOCKED"),
        ("if (catch e = disk::write()) { if (e == disk::FULL) return 0; return e~; } return 0;", "LOCKED"),
        (
            "if (catch e = disk::write()) { switch (e) { case disk::FULL: break; default: return e~; } } return 0;",
            "LOCKED",
        ),
        ("return n ? f(disk::read()) : OWN~;", "GONE, OWN"),
        ("return disk::why(n)~;", "FULL, GONE"),
        ("Table t; return t[1];", "GONE"),
        ("return disk::retry(disk::write()) + disk::load();", "FULL, LOCKED, GONE"),
        ("var g = fn int?() => OWN~; return 1;", "none"),
        ("$if false: return OWN~; $else return disk::read(); $endif", "GONE"),
        ("disk::read()!; return disk::foreign();", "GONE, and maybe others"),
        ("fault e = (fault)n; return e~;", "not known"),
    ],
)
def test_hover_infers_them(body, expected):
    assert inferred(f"{HEAD}fn int? ‸f(int n) {{ {body} }}{DISK}") == expected


def test_a_declared_list_is_not_repeated_unless_there_is_more():
    assert inferred(f"{HEAD}<* @return? OWN *> fn int? ‸f() => disk::read()! + disk::foreign();{DISK}") == "OWN, GONE"
    assert inferred(f"{HEAD}<* @return? OWN *> fn int? ‸f() => 1;{DISK}") == ""
    assert inferred(f"{HEAD}<* @return? OWN, disk::write! *> fn int? ‸f() => 1;{DISK}") == "OWN, FULL, LOCKED"


def test_a_long_chain_of_calls_is_cut_and_says_so():
    chain = "".join(f"fn int? f{n}() => f{n + 1}();\n" for n in range(40))
    assert inferred(f"faultdef END; fn int? ‸f() => f0();\n{chain}fn int? f40() => END~;") == "not known"


def test_a_macro_may_pass_on_those_of_a_lazy_argument():
    assert inferred("faultdef OWN; macro int? ‸@m(#n) => #n! ? 1 : OWN~;") == "OWN, and maybe others"


def test_older_spellings():
    assert inferred("faultdef A, B; fn int? ‸f(int n) { if (n) A?!; return B?; }", V07) == "A, B"
    assert inferred("fault Err { A, B } fn int! ‸f() => Err.B?;", V06) == "Err.B"
    assert inferred("fault Err { A, B } <* @return! Err *> fn int! g(); fn int! ‸f() => g();", V06) == "Err.A, Err.B"


@pytest.mark.parametrize("trigger", ["", " "])
def test_a_case_offers_those_that_the_switch_lacks_first(trigger):
    switch = "switch (e) { case ‸\n case disk::FULL: break; }"
    fixture = load(f"{HEAD}fn void f() {{ if (catch e = disk::write(), disk::read()) {{ {switch} }} }}{DISK}")
    items = complete(fixture.program, fixture.file, fixture.cursor, trigger=trigger).items
    assert {(each.item.path, each.item.name) for each in items[:2]} == {("disk", "LOCKED"), ("disk", "GONE")}


def test_a_switch_is_filled():
    source = (
        HEAD
        + "fn void f()\n{\n\tint? v = disk::write();\n\tif (catch e = v)\n\t{\n\t\t‸switch (e)\n\t\t{\n%s\t\t}\n\t}\n}"
    )
    first = "\t\t\tcase disk::FULL: return;\n"
    assert f"{first}\t\t\tcase disk::LOCKED:\n\t\t\t\tbreak;\n\t\t}}" in applied(
        source % first + DISK, "case for 'LOCKED'"
    )
    assert not [each for each in titles(source % f"case disk::LOCKED:\n{first}" + DISK) if "case" in each]


def test_a_doc_comment_lists_them_only_if_all_are_known():
    assert "@return? disk::GONE\n" in applied(f"{HEAD}fn int? ‸f() => disk::read();{DISK}", "doc comment")
    assert "@return?" not in applied(f"{HEAD}fn int? ‸f() => disk::read() + disk::foreign();{DISK}", "doc comment")


@pytest.mark.parametrize("caught", ["e = g()", "g()"])
def test_the_cases_of_an_old_catch_offer_them(caught):
    head = "fault Err { A, B, C } fn int! g() => Err.B?;"
    fixture = load(f"{head} fn void f() {{ if (catch {caught}) {{ case ‸\n default: break; }} }}", V06)
    assert complete(fixture.program, fixture.file, fixture.cursor).items[0].item.name == "B"
