"""Any run of edits ends where a fresh start would."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st
from lsprotocol import types
from markers import PRELUDE
from versions import V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.server.documents import Document
from c3ls.text.lines import Encoding, LineIndex

TEXTS = st.text("ab \n\r\f\u2028\x85é語😀", max_size=12)
WIDTHS = {
    Encoding.UTF8: lambda text: len(text.encode()),
    Encoding.UTF16: lambda text: len(text.encode("utf-16-le")) // 2,
    Encoding.UTF32: len,
}


def position(text, index, encoding):
    lines = re.split("\r\n|\n|\r", text[:index])
    return types.Position(len(lines) - 1, WIDTHS[encoding](lines[-1]))


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(st.sampled_from(Encoding), TEXTS, st.lists(st.tuples(st.integers(0, 30), st.integers(0, 5), TEXTS), max_size=6))
def test_edits_against_a_reference_buffer(encoding, text, edits):
    document = Document(text, 1)
    for place, length, inserted in edits:
        # No position lies between a CR and its LF.
        places = [index for index in range(len(text) + 1) if text[max(index - 1, 0) : index + 1] != "\r\n" or not index]
        start, end = places[place % len(places)], places[min(place % len(places) + length, len(places) - 1)]
        span = types.Range(position(text, start, encoding), position(text, end, encoding))
        assert types.Position(*document.lines.position(len(text[:end].encode()), encoding)) == span.end
        document.lines = document.changed([types.TextDocumentContentChangePartial(span, inserted)], encoding)
        text = text[:start] + inserted + text[end:]
        assert (document.text, document.lines.starts) == (text.encode(), LineIndex(text.encode()).starts)


SOURCES = {
    "shapes.c3": """module shapes;
const SIDES = 4;
enum Kind { ROUND, FLAT }
struct Point { int x; Kind kind; }
alias PathSpan = Point;
<* @require n > 0 *>
macro pick(n) { return origin(); }
fn PathSpan origin() { return { .x = SIDES }; }
fn int Point.size(self) => self.x;
""",
    "main.c3": """module app;
import shapes;
struct Box { inline PathSpan at; String name; }
fn int area(Box box)
{
	if (box.kind == ROUND) return box.size();
	return shapes::pick(1).x + shapes::SIDES;
}
fn void main() { area({}); }
""",
}
SCRAPS = ["", "", "x", "Q", "\n", ";", "{", "}", "(", '"', "/*", "<*", " @private", "fn ", "module m;\n", "int x;\n"]
EDITS = st.tuples(
    st.sampled_from(list(SOURCES)), st.integers(0, 260), st.sampled_from([0, 1, 4, 30]), st.sampled_from(SCRAPS)
)


def load(texts):
    files = [SourceFile(path, text, V08) for path, text in {"lib.c3": PRELUDE.encode(), **texts}.items()]
    return Program(V08, Target.named("linux-x64"), files)


def view(program):
    seen = []
    for file in program.files.values():
        seen += [(each.code, each.start, each.end) for each in finish(file_problems(program, file))]
        for item in file.items:
            names = analyze(program, item).references.values()
            seen += [(item.start + each.start, each.symbol.path, each.symbol.span) for each in names]
    return seen


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.lists(EDITS, min_size=1, max_size=3))
def test_an_edited_program_equals_a_fresh_one(edits):
    original = {path: text.encode() for path, text in SOURCES.items()}
    program, texts = load(original), dict(original)
    clean = view(program)

    def change(path, text):
        texts[path] = text
        program.apply(program.files[path], program.files[path].update(text))

    for path, start, length, scrap in edits:
        change(path, texts[path][:start] + scrap.encode() + texts[path][start + length :])
        assert view(program) == view(load(texts))
    for path, text in original.items():
        change(path, text)
    assert view(program) == clean
