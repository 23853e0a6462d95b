"""§ marks where each item after the first starts."""

import pytest

from c3ls.syntax.grammar import split_items


@pytest.mark.parametrize(
    "marked",
    [
        "module a;\n§import b;\n§<* Doc. *>\nfn void run() {}\n§int n = 1; int m;",
        "Pot p = {\n}\n;\n§List{int} all;",
        "interface Cooker\n{\nfn void cook();\n}\n§fn void run() {}",
        "String s = `\nfn void a() {}\n`;\n/*\nfn void b() {}\n*/\n§int n = '}';",
        "fn void open()\n{\n\tstir(\n§<* Doc. *>\nfn void next() {}",
        "fn void open()\n{\n\tif (a) {\n}§\nint n;\n§fn void next() {}",
        "fn void surplus()\n{\n\tstir();\n\t}\n\tpour();\n}\n§int n;",
        "<* Never closed.\nfn void a() {}\n§<* Doc. *>\nfn void b() {}",
        "<* Never closed.\nfn void a() {}\n§fn void b() {}",
        "<* An example:\nfn void a() {}\n*>\nfn void b() {}",
        "String s = `never closed;\n§fn void next() {}",
        "struct Pot\n{\n\tunion Inner { int n; }\n}",
        "",
    ],
)
def test_items(marked):
    pieces = [piece.encode() for piece in marked.split("§")]
    assert split_items(b"".join(pieces))[0] == [len(b"".join(pieces[:count])) for count in range(len(pieces))]


def test_a_header_ends_at_the_final_braces():
    assert split_items(b"fn List{int} all() { {} }\nint[] a = { 1 };\n")[1] == [len("fn List{int} all() "), 0]


@pytest.mark.parametrize("rest", ["\tn = 2;\n}\n", "\tif (n) {\n\t}\n}\n", "}\n"])
def test_a_header_stays_while_a_block_lacks_its_opening(rest):
    text = f"fn void run()\n{{\n\tif (a)\n\t\tstir();\n\t}}\n{rest}"
    assert split_items(text.encode()) == ([0], [len("fn void run()\n")])
