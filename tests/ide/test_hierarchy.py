from markers import load

from c3ls.ide.common.relatives import supertypes
from c3ls.ide.navigation.hierarchy import callable_at, declared_near, incoming_calls, outgoing_calls, subtypes, type_at
from c3ls.jobs import finish

CALLS = """
    interface Shape { fn int area(); }
    struct Sq (Shape) { int s; }
    macro int square(int n) => n * n;
    alias sq = square;
    fn int Sq.area(&self) @dynamic => square(self.s) + square(0);
    fn int direct(Sq s) => s.area() + sq(1); fn int dynamic(Shape s) => s.area();
"""


def calls(before, direction):
    fixture = load(CALLS.replace(before, before + "‸"))
    symbol = callable_at(fixture.program, fixture.file, fixture.cursor)
    found = (
        outgoing_calls(fixture.program, symbol)
        if direction == "out"
        else finish(incoming_calls([fixture.program], symbol))
    )
    return {each.symbol.name: [fixture.text_at("main.c3", *span) for span in each.spans] for each in found}


def test_incoming_calls_follow_aliases_and_interfaces():
    assert calls("macro int ", "in") == {"area": ["square", "square"], "direct": ["sq"]}
    assert calls("fn int Sq.", "in") == {"direct": ["area"], "dynamic": ["area"]}


def test_outgoing_calls_are_those_of_one_declaration():
    assert calls("fn int dir", "out") == {"area": ["area"], "square": ["sq"]}


def test_types():
    fixture = load("""
        interface Shape { fn int area(); }
        struct Base { int id; }
        struct ‸Sq (Shape) { inline Base base; }
        alias Square = Sq;
        typedef Tile = inline Square;
        typedef Opaque = Sq;
        struct Holder { Sq held; }
    """)
    symbol = type_at(fixture.program, fixture.file, fixture.cursor)
    assert [each.name for each in supertypes(fixture.program, symbol)] == ["Base", "Shape"]
    assert [each.name for each in finish(subtypes([fixture.program], symbol))] == ["Tile"]


def test_an_entry_is_found_again_after_an_edit_moved_it():
    fixture = load("// new line\nfn void «go»() {}")
    assert declared_near(fixture.program, fixture.file, 3, "go").span == fixture.spans[0][1:]
