import pytest
from versions import V07, VERSIONS

from c3ls.ide.common.queries import captures, highlights, query, query_folder
from c3ls.syntax.keywords import keywords
from c3ls.syntax.parsed import Parsed

SOURCE = b"""module shapes::flat;
import std::io @public;
<*
 Grows it.
 @param [in] by : "How much"
 @ensure return > 0
*>
fn int Box.grow(&self, int by) @inline
{
    // Twice.
    int total = self.width * 2 + $$LINE;
    while OUTER: (true) { break OUTER; }
    foreach (index, item : self.items) io::printn(text: "x");
    $if $sizeof(total) > 1.5: self.shrink(); $endif
    return total ? LIMIT : @twice('c');
}
struct Box (Printable) { int width; }
const LIMIT = 3;
"""


def texts(name):
    parsed = Parsed(SOURCE, V07)
    found = captures(name, parsed.root)
    return {key: [parsed.text_of(node) for node in sorted(found[key], key=lambda n: n.start_byte)] for key in found}


@pytest.mark.parametrize("name", ["folds", "highlights", "locals", "tags"])
def test_each_query_compiles(name):
    assert query(name).pattern_count > 0


def test_no_query_goes_untested():
    assert {path.stem for path in query_folder().glob("*.scm")} == {"folds", "highlights", "locals", "tags"}


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        ("flat", "module"),
        ("@public", "attribute"),
        ("@param", "attribute.builtin"),
        ('"How much"', "string.documentation"),
        ("by", "variable.parameter"),
        ("grow", "function.method"),
        ("self", "variable.builtin"),
        ("@inline", "attribute"),
        ("// Twice.", "comment"),
        ("total", "variable"),
        ("width", "variable.member"),
        ("$$LINE", "constant.builtin"),
        ("OUTER", "label"),
        ("printn", "function.call"),
        ("shrink", "function.method.call"),
        ("text", "variable.parameter"),
        ("$sizeof", "keyword.directive"),
        ("1.5", "number.float"),
        ("?", "keyword.conditional.ternary"),
        ("@twice", "function.macro"),
        ("LIMIT", "constant"),
        ("Box", "type"),
        ("int", "type.builtin"),
    ],
)
def test_highlights(token, expected):
    found = highlights(Parsed(SOURCE, V07).root)
    assert {name for start, end, name in found if SOURCE[start:end] == token.encode()} == {expected}


def test_highlights_cover_every_token_once():
    found = highlights(Parsed(SOURCE, V07).root)
    assert b"".join(b"".join(SOURCE[start:end] for start, end, _ in found).split()) == b"".join(SOURCE.split())


def test_highlights_know_every_compile_time_keyword():
    source = (query_folder() / "highlights.scm").read_text()
    type_forms = {"$typeof", "$typefrom", "$evaltype", "$vatype", "$Typeof", "$Typefrom"}
    words = {word for version in VERSIONS for word in keywords(version) if word.startswith("$")}
    assert {word for word in words if f'"{word}"' not in source} == type_forms


def test_locals():
    found = texts("locals")
    assert found["local.definition.parameter"] == ["self", "by"]
    assert found["local.definition.var"] == ["total", "index", "item"]
    assert found["local.definition.type"] == ["Box"]
    assert "{ break OUTER; }" in found["local.scope"]


def test_tags():
    found = texts("tags")
    assert found["name"] == [
        "shapes::flat",
        "std::io",
        "grow",
        "printn",
        "shrink",
        "@twice",
        "Box",
        "Printable",
        "LIMIT",
    ]
    assert found["definition.class"] == ["struct Box (Printable) { int width; }"]


def test_folds():
    assert {"{ int width; }", "$if $sizeof(total) > 1.5: self.shrink(); $endif"} < set(texts("folds")["fold"])
