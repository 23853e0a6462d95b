import pytest
from markers import load
from reading import check_type

from c3ls.semantics.analyze import analyze

DECLARATIONS = """
    struct Pt { int x; }
    enum Hue : char { RED }
    extern fn Pt? find();
    alias Maker = fn Pt(int);
    struct Box <Ty> { Ty item; }
    macro float[<*>] float[<*>].twin(self) => self;
    macro same(x) => x;
    macro forever(x) => forever(x);
    macro twice($n) => twice($n + 1) + twice($n + 2);
    alias Loop = Loop;
    const SELF = SELF;
    macro m(Pt p, Pt* q, int[3] row, float[<4>] v, Maker make, Box{Box{Pt}} boxes, Loop loop, bool b)
"""


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1", "int"),
        ("5000000000", "long"),
        ("1.5f * 2", "float"),
        ('"text"', "String"),
        ("&p", "Pt*"),
        ("*q", "Pt"),
        ("q + 1", "Pt*"),
        ("row[1..]", "int[]"),
        ("row.len", "sz"),
        ("v.xy", "float[<2>]"),
        ("v.twin()", "float[<4>]"),
        ("'ab'", "ushort"),
        ("$reflect(p).name", "String"),
        ("Hue.RED.ordinal", "char"),
        ("find()", "Pt?"),
        ("find().x", "int?"),
        ("find()!!", "Pt"),
        ("find() ?? p", "Pt"),
        ("b ? null : q", "Pt*"),
        ("make(1)", "Pt"),
        ("boxes.item", "Box{Pt}"),
        ("same(q)", "Pt*"),
        ("(int[*]){ 1, 2 }", "int[2]"),
        ("($Typeof(p)){}", "Pt"),
        ("fn int(char c) => c", "fn int(char)"),
        ("forever(1)", "?"),
        ("twice(1)", "?"),
        ("loop", "?"),
        ("SELF", "?"),
    ],
)
def test_type_of(expression, expected):
    check_type(f"{DECLARATIONS} {{ var ‸it = {expression}; }}", expected)


def test_the_types_of_an_expression_and_the_probed_names():
    fixture = load('fn long f(int n) => «n» + $eval("ext::open")() + (int)$defined(gone);')
    item = fixture.file.items[0]
    analysis, node = (
        analyze(fixture.program, item, with_types=True),
        item.parsed.root.descendant_for_byte_range(*fixture.spans[0][1:]),
    )
    assert str(analysis.type_of(node)) == "int"
    assert str(analysis.expected_type_of(node.parent.parent)) == "long"
    assert {"open", "gone"} <= analysis.probed_names
