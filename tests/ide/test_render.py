import random
import re

import pytest
from markdown_it import MarkdownIt
from markers import load
from versions import V06, V08, VERSIONS

from c3ls.ide.render import help
from c3ls.ide.render.code import detail, signature
from c3ls.ide.render.docs import Doc, Note
from c3ls.ide.render.page import Page
from c3ls.semantics.queries.properties import type_property_names
from c3ls.syntax.attributes import builtin_attributes
from c3ls.syntax.keywords import compile_time_keywords, type_keywords

HOSTILE = [
    *("[run](command:evil)", "<command:evil>", "![x](https://example.org/x.png)", "<img src=x>", "<script>", "<!--"),
    *("[ref]: command:evil", "[ref]", "![ref]", "](command:evil)", "[web](https://example.org)", "&lt;"),
    *("`", "``", "```", "~~~", "\\", "!", "[", "|", "-|-", ":-", "> ", "- ", "    ", " ", "a", "\n", "\n\n", "\r"),
]


def html(page):
    renderer = MarkdownIt("commonmark").enable("table")
    renderer.validateLink = lambda _: True
    return renderer.render(str(page))


def test_no_doc_carries_a_command_link_html_or_an_image():
    rng = random.Random(1)
    for _ in range(600):
        texts = ["".join(rng.choices(HOSTILE, k=8)) for _ in range(3)]
        line = " ".join(texts[1].split())
        doc = Doc(texts[0], {"p": Note("", line)}, requires=[Note(texts[2], line)], deprecation=line)
        rendered = html(Page(is_markdown=True).code(texts[2]).doc(doc))
        assert not re.search(r'<(img|script|!--)|href="(?!https://example.org)', rendered), texts


def test_a_bare_address_cannot_swallow_what_guards_markup():
    assert str(Page(is_markdown=True).prose("www.example.org`<b>` www.example.org<b>")) == (
        "www.example.org `<b>` www.example.org&lt;b>"
    )


def test_prose_keeps_its_harmless_markup():
    text = "See [this](https://example.org) if a < b:\n- `x[0]` or **y**\n\n    int[2] indented;\n```\nunclosed<b>"
    rendered = html(Page(is_markdown=True).prose(text))
    for piece in ('<a href="https://example.org">', "a &lt; b", "<code>x[0]</code>", "<strong>", "int[2] indented;"):
        assert piece in rendered
    assert '<code class="language-c3">unclosed&lt;b&gt;' in rendered


def test_signature_spans():
    fixture = load('macro int @each(String sep = ",  )", /* why */ args...; @body(int i)) { return 1; }')
    symbol = next(fixture.file.declarations())
    label, parameters, block = signature(fixture.program.db, symbol)
    assert [label[slice(*span)] for span in (*parameters, block)] == ['String sep = ",  )"', "args...", "@body(int i)"]
    assert detail(fixture.program.db, symbol) == label


def test_details():
    fixture = load("<* Like fn (x). *>\nextern fn int put(char c) @inline;\nstruct Pt { int x; }\nconst N = 1L;")
    details = [detail(fixture.program.db, each) for each in fixture.file.declarations()]
    assert details == ["fn int put(char c)", "struct Pt", "long"]


@pytest.mark.parametrize("version", VERSIONS)
def test_every_built_in_has_help(version):
    words = type_keywords(version) | compile_time_keywords(version)
    assert [word for word in words if not help.word_help(word, version)] == []
    assert [name for name in builtin_attributes(version) if not help.attribute_help(name, version)] == []
    properties = type_property_names(load("", version).program.db)
    assert [name for name in properties if not help.property_help(name)] == []


def test_help_is_by_version():
    assert not help.word_help("$sizeof", V08)
    assert not help.attribute_help("@cname", V06)
