"""What c3c refuses beyond the grammar. «» marks the finding."""

import re
from pathlib import Path

import pytest
from markers import take_markers
from versions import V06, V07, V08, V084

from c3ls.syntax.parsed import Parsed
from c3ls.syntax.problems import syntax_problems
from c3ls.syntax.version import SERIES, Version
from c3ls.text.codes import Code
from c3ls.text.edits import apply_edits
from c3ls.text.problem import Severity, Tag

ROOT = Path(__file__).parents[2]
EXAMPLES = re.findall(
    r"^### `(.*?)`.*?```c3\n(.*?)```", (ROOT / "docs/syntax-errors.md").read_text("utf-8"), re.S | re.M
)


def problems(text, version=V08, **options):
    return syntax_problems(Parsed(text.encode() if isinstance(text, str) else text, version), **options)


def source(code):
    """Code that starts with a space is a function's body."""
    return f"fn void run() {{{code} }}" if code.startswith(" ") else code


@pytest.mark.parametrize(("code", "example"), EXAMPLES)
def test_the_manuals_examples_give_their_codes(code, example):
    version = V07 if example.startswith("// C3 0.7") else V08
    assert {each.code for each in problems(example.replace("<U+202E>", "\u202e"), version)} == {code}


def test_the_manual_lists_every_code():
    written = "".join(path.read_text("utf-8") for path in (ROOT / "c3ls/syntax").rglob("*.py"))
    used = {Code[name] for name in re.findall(r"\bCode\.([A-Z_]+)", written)}
    in_diagnostics_md = {Code.MISSING_PARENTHESES, Code.GENERIC_ARGUMENTS}
    assert used == {code for code, _ in EXAMPLES} | in_diagnostics_md


@pytest.mark.parametrize(
    ("code", "marked"),
    [
        ("invalid-number", " n = «1__0»;"),
        ("invalid-number", " n = «0x»;"),
        ("invalid-number", " n = «0o8»;"),
        ("invalid-number", " n = «1e+»;"),
        ("invalid-number", " n = «1e999»;"),
        ("invalid-number", " n = «0x1.8»;"),
        ("invalid-number", " n = «0x1" + "0" * 32 + "»;"),
        ("invalid-number", " n = «" + "9" * 5000 + "»;"),
        ("invalid-number", " n = 1.5«ul»;"),
        ("invalid-number", " n = -«1u»;"),
        ("invalid-escape", r' s = "\\«\q»";'),
        ("invalid-escape", r' s = "«\u12»";'),
        ("invalid-escape", ' s = "«\\é»";'),
        ("invalid-character", " c = «''»;"),
        ("invalid-character", " c = «'seventeen letters'»;"),
        ("invalid-bytes", ' b = «x"0g"»;'),
        ("invalid-bytes", ' b = «b64"QQ=Q"»;'),
        ("invalid-bytes", ' b = «b64"QUJD="»;'),
        ("invalid-bytes", ' b = «x""»;'),
        ("name-too-long", f" int «{'n' * 128}»;"),
        ("name-case", " n = «$LIMIT»;"),
        ("name-case", "module «myOven»;"),
        ("name-case", "fn void «@stir»() {}"),
        ("name-case", "alias «callback» = fn void();"),
        ("name-case", "alias «IO» = module std::io;"),
        ("reserved-word", " int «alias»;"),
        ("reserved-word", " n = «$reflect»;"),
        ("unexpected-token", " n = Heat«::»LOW;"),
        ("unexpected-token", " stir(a«;»);"),
        ("misplaced-doc", "«<*» Nothing follows. *>"),
        ("misplaced-doc", " b = a «<*»p;"),
        ("invalid-contract", "<* «@ensure» true *> struct Pot { int n; }"),
        ("invalid-contract", "struct Pot { <* «@require» true *> int n; }"),
        ("invalid-contract", "<*\n @pure\n «@pure»\n*> fn void run() {}"),
        ("invalid-contract", "<* @param n «:» *> fn void run(int n) {}"),
        ("invalid-attribute", "int n @private «@local»;"),
        ("invalid-attribute", "module oven «@inline»;"),
        ("invalid-attribute", "import oven «@private»;"),
        ("invalid-attribute", "typedef Id = int «@private»;"),
        ("invalid-attribute", " stir() «@weak»;"),
        ("invalid-attribute", " var $n «@unused» = 1;"),
        ("invalid-declaration", "«count» = 1;"),
        ("invalid-declaration", "const «LIMIT»;"),
        ("invalid-declaration", "extern fn void run() «{»}"),
        ("invalid-declaration", "struct Pot { «int»; }"),
        ("invalid-declaration", "struct Pot { int«?» n; }"),
        ("invalid-declaration", "struct Pot { int n; «inline» Lid lid; }"),
        ("invalid-declaration", "bitstruct Bits : char { bool a : 0; bool «b»; }"),
        ("invalid-declaration", "enum Heat {«}»"),
        ("invalid-declaration", "constdef Heat { LOW «{ 1 }» }"),
        ("invalid-declaration", "attrdef @Hot«()» = @inline;"),
        ("invalid-declaration", " var «n»;"),
        ("invalid-declaration", " int a = «1», b;"),
        ("invalid-parameter", "extern fn void run(..., «int... more»);"),
        ("invalid-parameter", "fn void run(«int = 1») {}"),
        ("invalid-parameter", "fn void run(int n = «...») {}"),
        ("invalid-parameter", "macro run(«$all...») {}"),
        ("invalid-parameter", " @each(3; int n«)»;"),
        ("invalid-parameter", "fn void run(«void») {}"),
        ("invalid-parameter", "fn void run(int «#n») {}"),
        ("invalid-parameter", "macro run(«#n») {}"),
        ("invalid-parameter", "fn void run(«...») {}"),
        ("invalid-parameter", "fn void run(int... all, «int») {}"),
        ("invalid-parameter", "fn void run(«int n») @test {}"),
        ("invalid-parameter", "fn void run(«int &n») {}"),
        ("invalid-parameter", "fn void Pot.run(«Pot» &self) {}"),
        ("invalid-parameter", "macro @run(; @body(int n «= 1»)) {}"),
        ("invalid-attribute", "int n «@inline»;"),
        ("invalid-attribute", "int n «@noinit» = 1;"),
        ("invalid-attribute", "int n «@align»;"),
        ("invalid-attribute", "fn void run() «@inline(1)» {}"),
        ("invalid-attribute", "fn void run() «@operator(len)» {}"),
        ("invalid-attribute", "fn void run() @inline «@noinline» {}"),
        ("invalid-attribute", "alias io «@private» = module std::io;"),
        ("invalid-declaration", "extern int n = «1»;"),
        ("invalid-declaration", "extern const «LIMIT»;"),
        ("invalid-declaration", "struct «Pot» {}"),
        ("invalid-declaration", " if (int «n») {}"),
        ("invalid-contract", "<* @param «[in]» ... *> macro run(...) {}"),
        ("misplaced-doc", "<* One. *> «<*» Two. *> int n;"),
        ("unexpected-token", " $switch: «$default»: $case true: $endswitch"),
        ("missing-parentheses", " if («n = 3») {}"),
        ("missing-parentheses", " n = «a & b | c»;"),
        ("missing-parentheses", " b = «a < b < c»;"),
        ("missing-braces", " while (a) «defer» stir();"),
        ("missing-braces", " if (a) «stir();» else pour();"),
        ("missing-braces", " if (a)\n\t«stir();»"),
        ("missing-braces", " if (a«)»\nstir();"),
        ("missing-token", " «int»;"),
        ("missing-token", " p = { .a = {«}» .b = 1 };"),
        ("invalid-expression", " s = all[1«:»];"),
        ("invalid-expression", " «untypedlist*» p;"),
    ],
)
def test_refused(code, marked):
    text, _, spans = take_markers(source(marked))
    [found] = problems(text)
    assert (found.code, found.severity, (found.start, found.end)) == (code, Severity.ERROR, *spans)
    for fix in found.fixes:
        assert code not in [each.code for each in problems(apply_edits(text, fix.edits))]


@pytest.mark.parametrize(
    "code",
    [
        " n = 0xFFu + 0b1_0 + 0o7L + 1_000ULL + 1. + 1e-3f + 0x1.8p1 + 2d + all[0..1].len;",
        r""" s = "\\q \x41 \u00e9"; r = `\q`; c = 'é' + '\n' + 'RIFF'; /* "\q" 1__0 */""",
        ' b = x"00 ff" b64"QQ==" b64"QQ";',
        " if (a) { stir(); } else if (b) pour();",
        " switch (n) { case 0:\ncase 1: break; }",
        " n = a & b & c; if ((n = 3)) {} switch (n = 3) {}",
        "macro run(#n) @safemacro {}",
        " p = { ...base, .a = 1 }; q = { a[0], b == c };",
        " f = &Pot.len; n = Pot.len(pot) + $reflect(Pot.len).offset + pot.sizeof;",
        " typeid t = Grid{4}; List{int} all;",
        "macro run($vacount, $Type = int) => $vacount;",
        "<* @return? io::EOF, Source! *> fn void? run() {}",
        "<* @require Type::size > 1 *> struct Pot { Type n; }",
    ],
)
def test_accepted(code):
    assert problems(source(code)) == []


RESPELLINGS = [
    (V06, "def Id = int @private;", V08, "alias Id @private = int;"),
    (V06, "def Hook = fn void() @private @noreturn;", V07, "alias Hook @private = fn void() @noreturn;", "up"),
    (V06, "distinct Id = int;", V07, "typedef Id = int;"),
    (V06, "def @Hot(n) = { @inline @align(n) };", V08, "attrdef @Hot(n) = @inline, @align(n);"),
    (V06, "fault Err { BAD, ODD }", V07, "faultdef BAD, ODD;", "up"),
    (V06, "<* @return! Err.BAD *> fn int! run() {}", V08, "<* @return? Err.BAD *> fn int? run() {}"),
    (V06, "module pot(<Type, N>);", V08, "module pot <Type, N>;"),
    (V06, "def Grid = List(<List(<int>)>);", V08, "alias Grid = List{List{int}};", "up"),
    (V06, "def Row = List(<int>);", V07, "alias Row = List{int};"),
    (V06, "enum Heat : (int a) { LOW = 1 }", V08, "enum Heat : (int a) { LOW { 1 } }"),
    (V06, "enum Heat : (int a, int b) { LOW = { 1, 2 } }", V08, "enum Heat : (int a, int b) { LOW { 1, 2 } }"),
    (V06, 'extern fn void run() @extern("go");', V08, 'extern fn void run() @cname("go");'),
    (V06, " anyfault e; return BAD?;", V08, " fault e; return BAD~;"),
    (V06, " $foreach ($x : $all) $endforeach", V07, " $foreach $x : $all: $endforeach"),
    (V06, " $for (var $i = 0; $i < 2; $i++) $endfor", V07, " $for var $i = 0; $i < 2; $i++: $endfor"),
    (V06, " $switch ($n) $default: $endswitch", V07, " $switch $n: $default: $endswitch"),
    (V06, " $switch $default: $endswitch", V07, " $switch: $default: $endswitch"),
    (V06, " n = 1f64 + 1i128;", V08, " n = 1d + 1LL;", "up"),
    (V06, " n = 1u8;", V08, " n = (char)1;", "up"),
    (V06, " Pot p = Pot{ 1 }; q = Pot{ .a = 1 };", V07, " Pot p = (Pot){ 1 }; q = (Pot){ .a = 1 };", "up"),
    (V06, " int[?] a; stir(.turns = 2);", V07, " int[*] a; stir(turns: 2);", "up"),
    (V06, " b = $and(a, $or(b, c > 1));", V07, " b = (a &&& (b ||| (c > 1)));", "up"),
    (V06, " f($vaarg(0), $vasplat(1..), $vasplat());", V08, " f($vaarg[0], ...$vaarg[1..], ...$vaarg);", "up"),
    (
        V06,
        " if (catch e = f()) { default: g(); }",
        V07,
        " if (catch e = f()) { switch (e) { default: g(); } }",
        "up",
    ),
    (V07, " isz n = (isz)m;", V08, " sz n = (sz)m;"),
    (V07, " isz? n = find(all, 1);", V08, " sz? n = find(all, 1);"),
    (V07, " n = int.sizeof + Heat.values.len + int.max;", V08, " n = int::size + Heat::values.len + int::max;"),
    (V07, " $typeof(n) m = $sizeof(n);", V08, " $Typeof(n) m = $reflect(n).size;"),
    (V07, " f($vacount, $vasplat);", V08, " f($vaarg.len, ...$vaarg);"),
    (V07, " $vatype[0] n = $vaconst[1];", V08, " $Typefrom($vaarg[0]) n = $vaarg[1];", "up"),
    (V07, " b = $assignable(n, int);", V08, " b = $defined(int v = n);", "up"),
    (V07, "enum Heat : const int { LOW = 1 }", V08, "constdef Heat : int { LOW = 1 }", "up"),
    (V07, "typedef Id @structlike = int;", V08, "typedef Id = int;", "up"),
    (V07, '<* @param n "turns" *> fn void run(int n) {}', V08, '<* @param n : "turns" *> fn void run(int n) {}', "up"),
]


def rewritten(code, version):
    text = source(code).encode()
    found = problems(text, version)
    assert {each.code for each in found} == {"wrong-version"}
    while found:
        assert found[0].fixes, found[0]
        text = apply_edits(text, found[0].fixes[0].edits)
        found = [each for each in problems(text, version) if each.severity is not Severity.HINT]
    return text.decode()


@pytest.mark.parametrize("row", RESPELLINGS, ids=lambda row: row[1])
def test_fixes_rewrite_one_version_into_another(row):
    older, old_code, newer, new_code, *only_upwards = row
    for code, version in [(old_code, older), (new_code, newer), (old_code, None), (new_code, None)]:
        assert [each for each in problems(source(code), version) if each.severity is not Severity.HINT] == []
    assert rewritten(old_code, newer) == source(new_code)
    if not only_upwards:
        assert rewritten(new_code, older) == source(old_code)


@pytest.mark.parametrize(
    ("accepting", "refusing", "marked", "fixed"),
    [
        ("0.7.9", "0.7.8", " return BAD«~»;", " return BAD?;"),
        ("0.7.9", "0.7.8", "module pot «<Type>»;", "module pot {Type};"),
        ("0.8.4", "0.8.3", "«excuse» { BAD, ODD, }", "faultdef BAD, ODD;"),
        ("0.8.4", "0.8.2", "«excuse» { BAD }", "faultdef BAD;"),
        ("0.8.4", "0.8.5", "«faultset» { BAD }", "excuse { BAD }"),
        ("0.8.4", "0.8.5", "«distinct» Id = int;", "typedef Id = int;"),
        ("0.8.3", "0.8.4", "«attrgroup» @Hot = @inline;", "attrdef @Hot = @inline;"),
        ("0.8.5", "0.8.4", " int «cenum», excuse;", None),
        (
            "0.8.4",
            "0.8.3",
            "<* @require «[n]» n > 0 *> fn void run(int n) {}",
            "<* @require n > 0 *> fn void run(int n) {}",
        ),
        ("0.8.3", "0.8.4", '<* «@return» "it" *> int n;', None),
        ("0.8.4", "0.8.3", "alias go = «$feat(A) ? fast : slow»;", None),
        ("0.8.4", "0.8.3", 'fn void run(int n «@tag("a", 1)») {}', "fn void run(int n) {}"),
        ("0.8.5", "0.8.4", " static int n «@nostrip»;", " static int n;"),
        ("0.8.6", "0.8.5", 'int n «@asmname»("n");', None),
        ("0.8.5", "0.8.6", " if (a) {} else if (b) «stir();»", " if (a) {} else if (b) { stir(); }"),
        ("0.8.5", "0.8.6", " p = { .a = 1, .a.b = 2, «.a» = 3 };", None),
        ("0.8.6", "0.8.7", " switch { default: «case» a: }", None),
        ("0.8.6", "0.8.7", "fn void Pot.run(&self «= null») {}", "fn void Pot.run(&self) {}"),
        ("0.8.6", "0.8.7", "interface Lid { fn void fit(«int& n»); }", None),
    ],
)
def test_a_change_in_the_middle_of_a_series(accepting, refusing, marked, fixed):
    text, _, spans = take_markers(source(marked))
    assert problems(text, Version.parse(accepting)) == []
    assert all(each.severity is not Severity.ERROR for each in problems(text, Version.parse(accepting[:3])))
    [found] = problems(text, Version.parse(refusing))
    assert (found.severity, (found.start, found.end)) == (Severity.ERROR, *spans)
    assert [apply_edits(text, fix.edits).decode() for fix in found.fixes] == ([source(fixed)] if fixed else [])


def test_a_test_of_a_feature_becomes_feat():
    text = b"int n @if(!$feat(SLOW));"
    [hint] = problems(text, V084)
    assert (hint.severity, apply_edits(text, hint.fixes[0].edits)) == (Severity.HINT, b"int n @feat(!SLOW);")


def test_deprecated_spelling_is_a_hint_with_a_fix():
    text = source(" return BAD?;").encode()
    [hint] = problems(text, V07)
    assert (hint.severity, hint.tag) == (Severity.HINT, Tag.DEPRECATED)
    assert problems(apply_edits(text, hint.fixes[0].edits), V07) == []


def test_a_rule_that_came_within_a_version_only_warns_there():
    severities = [[each.severity for each in problems("enum Heat {}", version)] for version in (None, *SERIES)]
    assert severities == [[], [], [Severity.WARNING], [Severity.ERROR]]


def test_what_the_compiler_may_never_check_only_warns():
    assert [each.severity for each in problems("macro size(n) => $sizeof(n);")] == [Severity.WARNING]
    assert [each.severity for each in problems("fn sz size() => int.sizeof;", is_checked=False)] == [Severity.WARNING]


def test_an_interface_file_has_no_function_bodies():
    assert [each.code for each in problems("fn void run() {}", is_interface_file=True)] == ["invalid-declaration"]


@pytest.mark.parametrize("code", ["Grid{3} grid;", "macro sz @size() => (sz)~1;", "Pot p = Pot{1};"])
def test_with_no_version_any_versions_reading_will_do(code):
    assert problems(code, None) == []


@pytest.mark.parametrize("code", ["struct Pot { inline Lid }", "enum Heat {", " if (a.\n stir();", " Po\n return;"])
def test_a_repaired_mistake_breaks_no_further_rule(code):
    assert len(problems(source(code))) == 1
