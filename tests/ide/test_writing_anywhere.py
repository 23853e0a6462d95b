"""Completion, signature help and code actions, at any position of truncated and mangled text."""

from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st
from markers import load
from versions import VERSIONS

from c3ls.ide.actions import Effort, list_assists
from c3ls.ide.actions.assist import AssistKind
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.completion import complete
from c3ls.ide.completion.rendering import documentation
from c3ls.ide.completion.signature_help import signature_help
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits

SOURCE = """\
module app;
import tools, std::io; // é😀
alias Done = fn void(int code);
def Old = int!;
enum Color : int (String name) { RED { "r" }, GREEN { "g" } }
interface Shape { fn int area(int); }
struct Box (Shape) <Ty> @packed { inline Point at; union { Ty one; Ty[2] two; } }
attrdef @Hot(n) = @inline, @align(n);
<*
 Draws.
 @param [&in] point : "where"
 @require point.x > read(), $defined(point.y)
*>
macro @draw(Point* point, $Type, ...; @body(int n)) @Hot(4)
{
\t$if $Type::size > 1: @body($vaarg[0]); $endif
}
fn int run(Color color, Box{int} box, Done done)
{
\tPoint point = { .x = read(), .y = 'y' };
\tswitch OUT: (color) { case RED: break OUT; }
\t@draw(&point, int; int n) { done(code: n); printn(`raw`); };
\tforeach (i, each : box.two) { read(); /* why */ }
\treturn tools::scale(pont.x, by: Color.GREEN.ordinal);
}
"""
OTHERS = """
//- tools.c3
module tools;
struct Point { int x; int y; }
extern fn int? read() @builtin;
fn int scale(int value, int by = 2) => value * by;
//- lib/log.c3
module log;
fn void printn(String text) {}
"""
SCRAPS = [*"{}()[];.,:\"'`\\@$#&é\n", "\r\n", "::", "<*", "*>", "/*", "fn ", "$if ", "case ", "import ", "module ", ""]
places = st.integers(0, len(SOURCE))
manglings = st.lists(st.tuples(places, st.sampled_from([0, 1, 8]), st.sampled_from(SCRAPS)), max_size=4)


def check_edits(text, edits):
    spans = sorted((edit.start, edit.end) for edit in edits)
    assert all(0 <= start <= end <= len(text) for start, end in spans)
    assert all(one[1] <= other[0] for one, other in pairwise(spans))
    apply_edits(text, edits).decode()


@settings(max_examples=250, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(VERSIONS), manglings, places, st.booleans())
def test_no_text_makes_them_fail(version, changes, place, is_truncated):
    text = SOURCE
    for at, length, scrap in changes:
        text = text[:at] + scrap + text[at + length :]
    offset, text = len(text[:place].encode()), (text[:place] if is_truncated else text).encode()
    fixture = load("module app;" + OTHERS, version)
    program, file = fixture.program, fixture.file
    program.apply(file, file.update(text))

    found = complete(program, file, offset)
    assert found.start <= offset <= found.end
    for entry in found.items[:8]:
        assert entry.label and entry.text
        check_edits(text, entry.import_edits)
        documentation(found.db, entry.item, is_markdown=True)

    if (help_ := signature_help(program, file, offset)) is not None:
        assert all(0 <= slot.start <= slot.end <= len(help_.label) for slot in help_.parameters)
        assert help_.active is None or help_.active < len(help_.parameters)

    for start, end in ((offset, offset), (0 if is_truncated else offset, len(text))):
        context = AssistContext(program, file, start, end)
        for listed in finish(list_assists(context, list(AssistKind), Effort.COMPLETE)):
            for edited, edits in listed.change.edits.items() if listed.change else ():
                check_edits(edited.text, edits)
