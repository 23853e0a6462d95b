"""What the index knows of a declaration without keeping its tree."""

import marshal

import pytest
from versions import V084

from c3ls.index.source import SourceFile
from c3ls.index.summary import Flag


def read(text):
    """Through the form that the cache stores."""
    stored = marshal.dumps(SourceFile("a.c3", text.encode(), V084).summaries())
    return SourceFile("a.c3", text.encode(), V084, marshal.loads(stored))


@pytest.mark.parametrize("faults", ["excuse { A, B }", "excuse\n{\n\tA,\n\tB,\n}", "excuse A, B;"])
def test_faults_are_declared(faults):
    file = read(f"{faults}\nfn void run() {{}}\n")
    assert [[each.name for each in item.symbols] for item in file.items] == [["A", "B"], ["run"]]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("mishaps [ EARLY, LATE ]; // not THIS", "mishaps EARLY LATE"),
        ("mishaps <: {\n\tEARLY,\n\tLATE\n}", "mishaps EARLY LATE"),
        ("mishaps {\n\tEARLY,\n\tLATE\n}", "mishaps EARLY LATE"),
        ("async fn void wait() { int inner; }", "async wait"),
        ("fn void wait() { int <- inner; }", ""),
        ("fn int wait() => 1 <- <- inner;", ""),
        ("struct Pot { int n <- 3; }", ""),
    ],
)
def test_the_names_that_an_unreadable_declaration_may_declare(text, names):
    assert read(f"module soon;\n{text}\n").sections[-1].unread == set(names.split())


@pytest.mark.parametrize(
    ("text", "is_damaged"),
    [
        ("struct Pot { int n <- 3; }", True),
        ("enum Heat { LOW -> 1 }", True),
        ("fn void wait(int n -> seconds) {}", True),
        ("fn void wait(int n) { n -> -> 1; }", False),
        ("struct Pot { int n; }", False),
    ],
)
def test_a_declaration_that_was_read_in_part_is_marked(text, is_damaged):
    assert bool(next(read(text).declarations()).flags & Flag.DAMAGED) is is_damaged


def test_unread_names_follow_edits():
    file = read("module soon;\nmishaps [ EARLY ];\n")
    file.update(b"module soon;\nexcuse { EARLY }\n")
    assert file.sections[-1].unread == set()
