"""With no project file, code is checked for a build without features, and may still count on a `-D`."""

import pytest

VARIANTS = """
struct Cell @if(!$feature(WIDE)) { int bits; }
struct Cell @if($feature(WIDE)) { int bits; long extra; }
struct Other { int apart; }
fn void Cell.set(&self, int bits) { self.bits = bits; }
fn void trace() @if($feature(TRACE)) {}
"""


@pytest.mark.parametrize(
    ("code", "errors"),
    [
        ("fn void f(Cell* cell) { cell.set(); }", ["missing-argument"]),
        ("fn void f(Cell* cell) { int* bits = *cell; }", ["type-mismatch"]),
        ("fn int f(Other other) => other.bits;", ["unknown-member"]),
        ("fn int f(Cell cell) => cell.nowhere;", ["unknown-member"]),
        ("fn long f(Cell cell) => cell.extra;", []),
        ("fn void f() { trace(); }", []),
        ('fn void f() { $assert $feature(TRACE) : "build with -D TRACE"; }', []),
        ("fn void f() { $assert 1 > 2; }", ["failed-assertion"]),
    ],
)
def test_errors(desk, code, errors):
    assert desk(f"//- app.c3\n{VARIANTS}{code}").errors("app.c3") == errors
