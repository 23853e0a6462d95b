import pytest
from markers import load
from versions import V06, V08

from c3ls.ide.completion.signature_help import signature_help

DECLARATIONS = """
//- declarations.c3
module main;
<*
 Waters the lawn.
 @param secs : "How long."
*>
fn void water(int secs, bool mist = false, String note = "") {}
fn int sum(int first, int... rest) => 0;
struct Hose { int bore; Callback done; }
fn void Hose.spray(&self, int secs, bool mist) {}
alias Callback = fn void(int code, bool last);
interface Tap { fn void open(int turns, bool hot); }
macro @each(int count; @body(int index)) {}
struct Pair <Key, Value> { Key key; Value value; }
fn void Pair.set(&self, Key key, Value value) {}
fn Ty twice(Ty value) <Ty> => value;
attrdef @Aligned(bytes, name) = @align(bytes);
"""


def ask(marked, version=V08):
    fixture = load(marked, version)
    return signature_help(fixture.program, fixture.file, fixture.cursor)


def ask_in_body(code):
    return ask(f"module main;\nfn void run(Hose hose, Tap tap, Pair{{int, bool}} pair)\n{{\n\t{code}\n}}{DECLARATIONS}")


def active(found):
    slot = found.parameters[found.active]
    return found.label[slot.start : slot.end]


@pytest.mark.parametrize(
    ("code", "parameter"),
    [
        ("water(‸", "int secs"),
        ("water(‸);", "int secs"),
        ("water(1‸, true);", "int secs"),
        ("water(1 ‸, true);", "int secs"),
        ("water(1,‸", "bool mist = false"),
        ("water(1,\n\t\t‸\n\t);", "bool mist = false"),
        ('water(1, true, "a, (‸b");', 'String note = ""'),
        ("water(1 /* a, */ ‸", "int secs"),
        ("water(1, // why‸\n", "bool mist = false"),
        ("water(sum(1, 2)‸", "int secs"),
        ("water(sum(1, ‸2));", "int... rest"),
        ("water(su‸m(1, 2));", "int secs"),
        ("water(hose.‸", "int secs"),
        ("water(1, (hose.bore > ‸", "bool mist = false"),
        ("sum(1, 2, 3, ‸", "int... rest"),
        ("sum(1, ...(int[]){ 1, ‸", "int... rest"),
        ("water(1, note: ‸", 'String note = ""'),
        ('water(1, no‸te: "");', 'String note = ""'),
        ("water(mist: true, ‸", "int secs"),
        ("water(secs: 1, no‸", 'String note = ""'),
        ("hose.spray(‸", "int secs"),
        ("Hose.spray(‸", "&self"),
        ("tap.open(1, ‸", "bool hot"),
        ("hose.done(1, ‸", "bool last"),
        ("pair.set(1, ‸", "bool value"),
        ("twice{float}(‸", "float value"),
        ("@each(‸", "int count"),
        ("@each(3; ‸", "@body(int index)"),
        ("Pair{int, ‸", "Value"),
        ("twice{‸", "Ty"),
        ("int[2] two; water(...two, ‸", 'String note = ""'),
        ("int[] all; water(...all[:1], ‸", "bool mist = false"),
        ("water(...hose, ‸", 'String note = ""'),
        ("int[2] two; sum(...two, ‸", "int... rest"),
        ("Hose h = { ‸", "int bore"),
        ("Hose h = { 1, ‸null };", "Callback done"),
        ("Hose h = { .done = ‸", "Callback done"),
        ("Hose[] all = { { 1, null }, { 1, ‸", "Callback done"),
        ("pair = { 1, ‸", "bool value"),
        ("Hose h = { sum(‸", "int first"),
        ('$embed("a", ‸', "max_length"),
        ("bool b = $defined(hose, ‸", "expressions..."),
        ("water($Typeof(‸", "expression"),
        ("water($defined(hose), ‸", "bool mist = false"),
        ("sum(1\n\twater(1, ‸", "bool mist = false"),
    ],
)
def test_active_parameter(code, parameter):
    assert active(ask_in_body(code)) == parameter


@pytest.mark.parametrize(
    "code",
    ["water‸(1);", "water(1)‸;", "water(1); ‸", "unknown(‸", "if (‸", "sum(fn void() { ‸", "@each(3; int i) { ‸"],
)
def test_no_help_outside_arguments(code):
    assert ask_in_body(code) is None


def test_a_surplus_argument_marks_no_parameter():
    found = ask_in_body("hose.spray(1, true, ‸")
    assert (found.label, found.active) == ("fn void Hose.spray(&self, int secs, bool mist)", None)


def test_a_splat_of_unknown_length_marks_no_parameter():
    assert ask_in_body("int[] all; water(...all, ‸").active is None


def test_documentation():
    found = ask_in_body("water(‸")
    assert (found.doc.text, [slot.doc for slot in found.parameters]) == ("Waters the lawn.", ["How long.", "", ""])


def test_attribute_arguments():
    assert active(ask("module main;\nint x @Aligned(4, ‸" + DECLARATIONS)) == "name"


def test_in_a_contract():
    assert active(ask("module main;\n<* @require sum(n, ‸) *>\nfn void f(int n) {}" + DECLARATIONS)) == "int... rest"


def test_generic_arguments_in_06():
    source = "import map;\nMap(<int, ‸\n//- map.c3\nmodule map(<Key, Value>);\nstruct Map { Key key; }\n"
    found = ask(source, V06)
    assert (found.label, active(found)) == ("Map(<Key, Value>)", "Value")
