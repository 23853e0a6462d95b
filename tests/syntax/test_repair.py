"""Half-typed code: «» marks where the one error belongs."""

import pytest
from markers import take_markers
from versions import V08

from c3ls.syntax.grammar import split_items
from c3ls.syntax.nodes import parts
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.repair import MAX_REPAIRS
from c3ls.text.edits import apply_edits


def in_function(body):
    return f"fn void run()\n{{\n\t{body}\n}}\n"


def check_error(marked, message, fixed=None):
    text, _, spans = take_markers(marked)
    assert len(split_items(text)[0]) == 1
    parsed = Parsed(text, V08)
    assert not parsed.root.has_error
    assert parsed.root.end_byte == len(text)
    assert [(error.message, (error.start, error.end)) for error in parsed.errors] == [(message, *spans)]
    results = [apply_edits(text, fix.edits) for fix in parsed.errors[0].fixes]
    assert results == ([] if fixed is None else [fixed.encode()])
    assert not any(Parsed(result, V08).errors for result in results)


@pytest.mark.parametrize(
    ("marked", "message", "fixed"),
    [
        ("stir(«)»\n\tbake();", "expected ';' after this statement", "stir();\n\tbake();"),
        ("pot«.»\n\tint n = 1;", "expected a member's name after '.'", None),
        ("io«::»\n\treturn;", "expected a name after '::'", None),
        ("int n «=»\n\tint m = 2;", "expected an expression after '='", None),
        ("stir(«a»;\n\tint n = 1;", "expected ')' after 'a'", "stir(a);\n\tint n = 1;"),
        ("stir(«a» b);", "expected ',' after 'a'", "stir(a, b);"),
        ("n = (a)«)»;", "unexpected ')'", "n = (a);"),
        ("pot«->»lid = 1;", "expected '.' instead of '->'", "pot.lid = 1;"),
        ("«retrun» n;", "expected 'return' instead of 'retrun'", "return n;"),
        ("foreach (n «in» all) {}", "expected ':' instead of 'in'", "foreach (n : all) {}"),
        ("«if» n > 1 {\n\t\tstir();\n\t}", "expected '(' after 'if'", "if( n > 1) {\n\t\tstir();\n\t}"),
        ("int grid«[2][3]»;", "'[2][3]' belongs after the type, not after 'grid'", "int[3][2] grid;"),
        ('say(«"hi»);\n\tbake();', 'this string has no closing " on its line', 'say("hi");\n\tbake();'),
        ("int «Pot» = 1;", "this name must start with a lowercase letter, unlike 'Pot'", "int pot = 1;"),
        ("int «while» = 1;", "'while' is a keyword, so it cannot be used as a name", None),
        ("n = «é»;", "'é' has a character that may stand only in strings and comments", None),
        ("n = «)» ) # 3;\n\tbake();", "unexpected ')'", None),
        (
            "if (hot) «{»\n\t\tstir();\n\tbake();",
            "this '{' is never closed: expected '}'",
            "if (hot) {\n\t\tstir();\n\t}\n\tbake();",
        ),
        (
            "if (hot«)»\n\t\tstir();\n\t\tpour();\n\t}\n\treturn;",
            "expected '{' after ')'",
            "if (hot) {\n\t\tstir();\n\t\tpour();\n\t}\n\treturn;",
        ),
        (
            "«<*» Why. *>\n\tstir();",
            "a doc comment can stand only before a declaration; use /* */ here",
            "/* Why. */\n\tstir();",
        ),
    ],
)
def test_one_mistake_in_a_body(marked, message, fixed):
    check_error(in_function(marked), message, fixed and in_function(fixed))


@pytest.mark.parametrize(
    ("marked", "message", "fixed"),
    [
        ("struct Pot { inline «Lid» }", "expected ';' after this declaration", "struct Pot { inline Lid; }"),
        ("struct Pot { int n; }«;»", "expected a declaration, not ';'", "struct Pot { int n; }"),
        ("enum Heat { «LOW\n HIGH» }", "expected ',' after 'LOW'", "enum Heat { LOW,\n HIGH }"),
        ("import oven«::»\n", "expected a name after '::'", None),
        ("«int» main() {}", "expected 'fn' before 'int'", "fn int main() {}"),
        ("«fn» main() {}", "expected a type after 'fn'", "fn void main() {}"),
        ("fn void run«(» {}", "expected ')' after '('", "fn void run() {}"),
        ("<*\n @require n «>»\n @param n\n*>\nfn void run(int n) {}", "expected an expression after '>'", None),
        (
            "«<*» Runs.\nfn void run() {}",
            "this doc comment is never closed: expected '*>'",
            "<* Runs. *>\nfn void run() {}",
        ),
        ("fn void run() {\n\tif (a) {\n\t\tstir(pot«.»", "expected a member's name after '.'", None),
    ],
)
def test_one_mistake_in_a_declaration(marked, message, fixed):
    check_error(marked, message, fixed)


@pytest.mark.parametrize(
    ("marked", "message", "fixed"),
    [
        ("«uint8_t» b = 1;", "C3 calls 'uint8_t' 'char'", "char b = 1;"),
        ("«uint8_t» *p = null;", "C3 calls 'uint8_t' 'char'", "char *p = null;"),
        ("n = («size_t»)m;", "C3 calls 'size_t' 'usz'", "n = (usz)m;"),
        ("«unsigned int» u = 1;", "C3 calls 'unsigned int' 'uint'", "uint u = 1;"),
        ("«unsigned long long» u;", "C3 calls 'unsigned long long' 'ulong'", "ulong u;"),
        ("«struct» Pot pot;", "C3 names a type without 'struct' before it", "Pot pot;"),
        ("n = «sizeof pot»;", "C3 writes this 'sizeof' as '$reflect(pot).size'", "n = $reflect(pot).size;"),
        ("«let mut n: i32» = 1;", "C3 puts the type before the name: 'int n'", "int n = 1;"),
        ("if (hot«)»", "expected a statement or '{' after ')'", None),
        (
            "«$if» HOT:\n\t\tstir();\n\tbake();",
            "this '$if' is never closed: expected '$endif'",
            "$if HOT:\n\t\tstir();\n\t$endif\n\tbake();",
        ),
    ],
)
def test_a_known_construct_in_a_body(marked, message, fixed):
    check_error(in_function(marked), message, fixed and in_function(fixed))


@pytest.mark.parametrize(
    ("marked", "fixed"),
    [
        ("«#include» <math.h>\n", "import std::math;\n"),
        ("«#define» LIMIT 10 // cups\n", "const LIMIT = 10; // cups\n"),
        ("«typedef struct» { int n; } Pot;", "struct Pot { int n; }"),
        ("«typedef struct» pot_s\n{\n\tint n;\n} Pot;", "struct Pot\n{\n\tint n;\n}"),
        ("«typedef unsigned short Id;»", "alias Id = ushort;"),
        ("«static» int stir(int n) {}", "fn int stir(int n) @local {}"),
        ("fn void say(«const» char* text) {}", "fn void say(char* text) {}"),
        ("«pub» fn void run() {}", "fn void run() {}"),
        ("fn add(«a: i32», b: Pot*) -> f64\n{\n\treturn a;\n}", "fn double add(int a, Pot* b)\n{\n\treturn a;\n}"),
        ("struct Pot\n{\n\t«n: int»,\n\tm: int\n}", "struct Pot\n{\n\tint n;\n\tint m;\n}"),
        ("struct Pot\n{\n\tint n«,»\n\tint m,\n}", "struct Pot\n{\n\tint n;\n\tint m;\n}"),
        ("enum Heat\n{\n\tLOW«;»\n\tHIGH;\n}", "enum Heat\n{\n\tLOW,\n\tHIGH,\n}"),
        (in_function("«import» oven;\n\tn = 1;"), "import oven;\n\n" + in_function("n = 1;")),
        (
            in_function("«fn» int one()\n\t{\n\t\treturn 1;\n\t}\n\tn = 1;"),
            "fn int one()\n{\n\treturn 1;\n}\n\n" + in_function("n = 1;"),
        ),
    ],
)
def test_a_known_construct_is_one_error_with_one_fix(marked, fixed):
    text, _, spans = take_markers(marked)
    assert len(split_items(text)[0]) == 1
    [error] = Parsed(text, V08).errors
    assert [(error.start, error.end)] == spans
    assert [apply_edits(text, fix.edits).decode() for fix in error.fixes] == [fixed]


@pytest.mark.parametrize("line", ["n = size_t * m;", "int signed = 1, u8;", "// uint8_t* p = q;", "stir(delta_t * n);"])
def test_a_c_type_is_a_valid_name(line):
    assert Parsed(in_function(line).encode(), V08).errors == []


@pytest.mark.parametrize(
    "line", ["pot.li", "io::pr", "stir(a, ", "stir(a, pot.li", "if (pot.li", "Po", "n = all[pot.", "int[] a = {1, b"]
)
@pytest.mark.parametrize("following", ["bake(1);", "int n = 1;", "return;", "Pot pot;", "while (a) {}"])
def test_the_next_line_stays_a_statement_of_its_own(line, following):
    parsed = Parsed(in_function(f"{line}\n\t{following}").encode(), V08)
    statements = parts(parsed.root.children[0].child_by_field_name("body"))
    assert [parsed.text_of(each).strip() for each in statements] == [line.strip(), following]
    assert len(parsed.errors) == 1


def test_supplied_tokens_have_no_width():
    text = b"fn void run() { stir(pot. }"
    parsed = Parsed(text, V08)
    access = parsed.root.descendant_for_byte_range(text.index(b"."), text.index(b".") + 1).parent
    assert access.child_by_field_name("field").byte_range == (text.index(b".") + 1,) * 2
    assert parsed.is_repaired(access)
    assert not parsed.is_repaired(parsed.root.children[0].child_by_field_name("name"))


def test_a_name_in_the_wrong_case_keeps_its_place():
    parsed = Parsed(b"struct P { int n; }", V08)
    name = parsed.root.children[0].child_by_field_name("name")
    assert (name.type, parsed.text_of(name)) == ("type_ident", "P")


def test_separate_mistakes_get_an_error_each():
    parsed = Parsed(in_function("stir()\n\tpour(;\n\tbake();\n\tpot.\n\treturn;").encode(), V08)
    assert [parsed.text.count(b"\n", 0, error.start) for error in parsed.errors] == [2, 3, 5]


def test_the_work_on_one_item_is_bounded():
    parsed = Parsed(in_function("stir()\n\t" * 500).encode(), V08)
    assert len(parsed.errors) == MAX_REPAIRS + 1
    assert not parsed.root.has_error


@pytest.mark.parametrize(
    "text", [b"macro run(p) {\n\treturn load(abc", b"fn void run() {\n\twhile (abc\n\t\tstir();\n}"]
)
def test_a_half_typed_name_keeps_its_case(text):
    name = Parsed(text, V08).root.descendant_for_byte_range(text.index(b"abc"), text.index(b"abc") + 3)
    assert name.type == "ident"


@pytest.mark.parametrize("text", [b"fn i//&i\0", b"const ALL = { 1_::", b"macro each(n;", b"fn Abc", b"fn abc"])
def test_texts_that_fuzzing_found(text):
    parsed = Parsed(text, V08)
    assert parsed.errors
    assert not parsed.root.has_error


@pytest.mark.parametrize("typed", ["if (pot.", "if (pot.is_", "if (pot.is_hot(", "if (pot.is_hot())"])
def test_a_half_typed_header_gets_its_block_back(typed):
    oddly_indented = "{\n\t\t\tstir();\n\t\t}\n\t" * 3
    inner = f"{typed}\n\t\t\tpot.stir();\n\t\t}}\n\t\tbake();"
    text = in_function(f"{oddly_indented}if (a) {{\n\t\t{inner}\n\t}} else {{\n\t\trest();\n\t}}").encode()
    [error] = Parsed(text, V08).errors
    assert error.end == text.index(typed.encode()) + len(typed)
