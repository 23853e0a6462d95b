import pytest
from markers import load

from c3ls.ide.reading import tokens
from c3ls.ide.reading.token_kinds import MODIFIER_NAMES, Token
from c3ls.jobs import finish
from c3ls.text.lines import Encoding


def encoder(encoding=Encoding.UTF16):
    return tokens.TokenEncoder(encoding, {each: number for number, each in enumerate(Token)})


def decoded(fixture, encoding=Encoding.UTF16, span=None):
    numbers = finish(encoder(encoding).encode(fixture.program, fixture.file, span))
    line, column, found = 0, 0, []
    for at in range(0, len(numbers), 5):
        down, right, length, kind, bits = numbers[at : at + 5]
        line, column = line + down, right + (0 if down else column)
        start, end = (fixture.file.lines.offset(line, each, encoding) for each in (column, column + length))
        modifiers = [name for bit, name in enumerate(MODIFIER_NAMES) if bits >> bit & 1]
        found.append((fixture.file.text[start:end].decode(), ".".join([list(Token)[kind], *modifiers])))
    return found


def test_names_by_meaning():
    found = decoded(
        load("""
            module app;
            enum Hue { RED }
            struct Pt { int x; }
            macro twice($Type, n) => n;
            fn void old() @deprecated {}
            alias older = old;
            fn void Pt.go(&self, String s) { self.x = twice(int, s.len); Hue h = RED; old(); older(); missing(); }
        """)
    )
    assert {
        ("app", "namespace.declaration"),
        ("Hue", "enum"),
        ("RED", "enumMember.readonly"),
        ("Pt", "struct"),
        ("x", "property.modification"),
        ("twice", "macro"),
        ("$Type", "typeParameter.declaration"),
        ("old", "function.deprecated"),
        ("older", "function"),
        ("@deprecated", "decorator"),
        ("go", "method.declaration"),
        ("self", "parameter"),
        ("String", "type.defaultLibrary"),
        ("len", "property.defaultLibrary"),
        ("missing", "function"),
    } <= set(found)


@pytest.mark.parametrize("encoding", Encoding)
def test_every_word_has_a_token_on_one_line(encoding):
    source = (
        "<* Née\r\n 😀\r\n @require n > 0 *>\r\nfn int f(int n) { /* é */ return `a\n😀b`.len + 1; } int g;\nint h;"
    )
    assert [text for text, _ in decoded(load(source), encoding)] == [
        *("<*", " Née", " 😀", " ", "@require", "n", ">", "0", "*>", "fn", "int", "f", "int", "n", "/* é */"),
        *("return", "`a", "😀b`", "len", "+", "1", "int", "g", "int", "h"),
    ]


def test_a_range_costs_only_its_items():
    fixture = load("int a;\n«long» b;\nint c;")
    assert [text for text, _ in decoded(fixture, span=fixture.spans[0][1:])] == ["long", "b"]


def test_an_edit_redoes_only_what_it_touches(monkeypatch):
    fixture = load("fn void a() {}\nfn void b() { c(); }\nfn void d() {}\n")
    program, file, kept, redone = fixture.program, fixture.file, encoder(), []
    finish(kept.encode(program, file))
    program.apply(file, file.update(b"macro c() {}\n" + file.text.replace(b"a() {}", b"a() {\n}")))
    fresh, original = finish(encoder().encode(program, file)), tokens.item_tokens
    monkeypatch.setattr(tokens, "item_tokens", lambda item, *rest: redone.append(item) or original(item, *rest))
    assert finish(kept.encode(program, file)) == fresh
    assert [item.symbols[0].name for item in redone] == ["c", "a", "b"]
