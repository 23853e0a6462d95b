"""An edit drops the analyses that may depend on it, and keeps the others."""

import pytest
from markers import load
from reading import findings

from c3ls.semantics.analyze import analyze


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ("int x;", "int y;", "unknown-member"),
        ("(Pt){}", "1", "unknown-member"),
        ("WIDE = true", "WIDE = false", "inactive-name"),
    ],
)
def test_an_edit_reaches_code_that_never_names_what_changed(before, after, code):
    fixture = load("""
        //- a.c3
        module m;
        const WIDE = true;
        struct Pt { int z; int x; }
        macro get() <Ty> => (Pt){};
        int extra @if(WIDE);
        //- b.c3
        module m;
        fn int f() => get{int}().x;
        fn int g() => extra;
    """)
    file, original = fixture.file, fixture.file.text
    assert findings(fixture) == []
    fixture.program.apply(file, file.update(original.replace(before.encode(), after.encode())))
    assert [each[1] for each in findings(fixture)] == [code]
    fixture.program.apply(file, file.update(original))
    assert findings(fixture) == []


def test_editing_an_import_keeps_what_does_not_depend_on_it():
    fixture = load("""
        //- a.c3
        module a;
        import b;
        fn int f() => b::n;
        fn int g() => 1;
        //- b.c3
        module b;
        int n;
    """)
    program, file = fixture.program, fixture.file
    original, untouched = file.text, analyze(program, file.items[-1])
    assert findings(fixture) == []
    program.apply(file, file.update(original.replace(b"import b;", b"import std;")))
    assert findings(fixture) == [("error", "missing-import", "n")]
    program.apply(file, file.update(original))
    assert findings(fixture) == []
    assert analyze(program, file.items[-1]) is untouched


def test_editing_a_short_body_keeps_the_callers():
    fixture = load("fn int f() => 1;\nfn int g() => f();\n")
    program, file = fixture.program, fixture.file
    caller = analyze(program, file.items[1])
    program.apply(file, file.update(file.text.replace(b"=> 1", b"=> lost")))
    assert findings(fixture) == [("error", "unknown-name", "lost")]
    assert analyze(program, file.items[1]) is caller
