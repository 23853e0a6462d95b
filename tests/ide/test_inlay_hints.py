import re

import pytest
from markers import load

from c3ls.ide.reading.inlay_hints import inlay_hints
from c3ls.jobs import finish
from c3ls.text.edits import Edit, apply_edits

LIBRARY = """
struct Pt { int x; }
fn void draw(int width, int height = 0, bool filled = false) {}
fn void Pt.move_to(&self, int column, int row) {}
fn void set_title(String title, int size) {}
fn void show(bool is_modal) {}
fn void log(int level, String format, args...) {}
fn int max(int a, int b) => a;
fn Pt? origin() => {};
macro make($Type, int count) => ($Type*)null;
macro @each(Pt[] all; @body(Pt one)) {}
alias Test = fn bool(Pt p);
"""


def hinted(body, **wanted):
    fixture = load(f"{LIBRARY}macro m(Pt p, Pt[] all, int width, int row_count) {{ {body} }}")
    hints = finish(inlay_hints(fixture.program, fixture.file, len(LIBRARY), len(fixture.file.text), **wanted))
    text = apply_edits(fixture.file.text, [Edit(each.offset, each.offset, f"⟨{each.label}⟩") for each in hints])
    return text[len(LIBRARY) :].decode().partition("{ ")[2][:-2]


@pytest.mark.parametrize(
    "body",
    [
        "draw(⟨width:⟩1, ⟨height:⟩2, filled: true);",
        "draw(width, ⟨height:⟩p.x); draw(1);",
        "p.move_to(⟨column:⟩1, row_count);",
        'set_title("a", ⟨size:⟩2); show(⟨is_modal:⟩true);',
        'log(⟨level:⟩1, "%d", 2, 3); max(1, 2);',
        "var q⟨: Pt⟩ = p; var n = 1; var r = (Pt){}; var s = make(Pt, ⟨count:⟩1); var u = unknown;",
        "foreach (i, ⟨Pt⟩each : all) {} foreach (⟨Pt*⟩&each : all) {} foreach (Pt each : all) {}",
        "if (try ⟨Pt⟩q = origin()) {} if (catch why = origin()) {}",
        "@each(all; ⟨Pt⟩one) {}; Test t = fn (⟨Pt⟩q) => true;",
    ],
)
def test_hints(body):
    assert hinted(re.sub("⟨.*?⟩", "", body)) == body


def test_each_kind_can_be_turned_off():
    assert hinted("var q = p; draw(1, 2);", parameters=False) == "var q⟨: Pt⟩ = p; draw(1, 2);"
    assert hinted("var q = p; draw(1, 2);", types=False) == "var q = p; draw(⟨width:⟩1, ⟨height:⟩2);"
