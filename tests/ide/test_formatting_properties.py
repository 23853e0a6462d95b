"""What holds for any layout of the same code, and for any damage to it."""

import itertools
import re

from hypothesis import given, settings
from hypothesis import strategies as st
from versions import V08

from c3ls.ide.formatting.document import format_edits, on_lines_of
from c3ls.ide.formatting.style import Style
from c3ls.ide.reading.folding import folding_ranges
from c3ls.ide.reading.selection import selection_ranges
from c3ls.ide.reading.symbols import document_symbols, flattened
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits

SOURCE = """module demo;
import std::io, std::math;
const int LOW  = 1; // é
const int HIGH = 20; // b
<* Holds.
 @require LOW < 2 *>
struct Box { int* a; char[<4>] b; union { List{int} c; } }
int[*] table = { 1, -20, 300, [4] = 5, 60, 7 };
fn int? Box.get(&self, int at = - -1, args...) @inline
{
    /* one
       two */
    foreach (i, &v : self.b[1 .. ^2]) { *v += i++ + ++at; }
    if (try x = f(a: 1, b: & &at)! && x < *self.a) return x ? 1 : 2; else at--;
    switch (at) { case 1: // c
        break; default: nextcase 1; }
    $if $defined(at): io::printn(`a
 b`); $else @pool() { run(fn (y) => y * 2.5); }; $endif
    return self.c.first().len ?? BAD~;
}
"""
# A lexer that shares nothing with the formatter, and takes the longest operator as c3c does.
TOKEN = re.compile(
    r"//[^\r\n]*?(?=[ \t]*(?:[\r\n]|\Z))|/\*.*?\*/|<\*.*?\*>|`[^`]*`|\d+\.(?!\.)\d*|[$@#]*\w+"
    r"|\+\+\+|&&&|\.\.\.|\+\+|--|&&|\|\||!!|\?\?|\?:|::|\.\.|<<|>>|=>|\[<|>\]|\(<|>\)|[-+*/<>=!&|]=|\S",
    re.DOTALL,
)
GAPS = ["", " ", " ", "  ", "     ", "\t", "\n", "\n", " \n\n  ", "\n\t\t", "\n           ", "\r\n ", " // d\n   "]
STYLES = st.sampled_from([Style(), Style(8), Style(2, use_tabs=False), Style(4, False, True, True)])
quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)


def laid_out(random):
    """The same tokens, with some of the gaps between them replaced."""
    share, pieces, done, previous = random.choice([0.05, 0.3, 1]), [], 0, ""
    for token in TOKEN.finditer(SOURCE):
        gap = random.choice(GAPS) if random.random() < share else SOURCE[done : token.start()]
        if previous.startswith("//") or (not gap and TOKEN.findall(previous + token[0]) != [previous, token[0]]):
            gap = SOURCE[done : token.start()]
        pieces += [gap, token[0]]
        done, previous = token.end(), token[0]
    return "".join(pieces).encode()


def damaged(random):
    text = laid_out(random).decode()
    start = random.randrange(len(text))
    end = random.choice([start, start + 1, start + 20, len(text)])
    return (text[:start] + random.choice(["", "{", "}", "(", '"', "/*", "`", "fn ", "\f"]) + text[end:]).encode()


def edits_for(text, style, span=None):
    return finish(format_edits(SourceFile("main.c3", text, V08), style, span))


def check_sound(text, style):
    edits = edits_for(text, style)
    assert all(one.end <= other.start for one, other in itertools.pairwise(edits))
    once = apply_edits(text, edits)
    assert TOKEN.findall(once.decode()) == TOKEN.findall(text.decode())
    assert re.findall(rb"\r\n|\r|\n", once.rstrip()) == re.findall(rb"\r\n|\r|\n", text.rstrip())
    assert apply_edits(once, edits_for(once, style)) == once
    return once


@quick
@given(st.randoms(use_true_random=True), STYLES)
def test_any_layout_keeps_its_tokens_and_settles_at_once(random, style):
    once = check_sound(laid_out(random), style)
    assert not re.search(rb"[ \t]\r?\n", once)


@quick
@given(st.randoms(use_true_random=True), STYLES)
def test_damaged_code_keeps_its_tokens_and_settles_at_once(random, style):
    check_sound(damaged(random), style)


@quick
@given(st.randoms(use_true_random=True))
def test_a_range_gets_its_share_of_the_documents_edits(random):
    text = damaged(random)
    span = tuple(sorted(random.randint(0, len(text)) for _ in range(2)))
    file = SourceFile("main.c3", text, V08)
    assert edits_for(text, Style(), span) == on_lines_of(file, span, edits_for(text, Style()))


@quick
@given(st.randoms(use_true_random=True))
def test_damaged_code_gives_well_formed_ranges(random):
    file = SourceFile("main.c3", damaged(random), V08)
    for entry, owner in flattened(finish(document_symbols(file))):
        assert entry.name and 0 <= entry.start <= entry.name_start <= entry.name_end <= entry.end <= len(file.text)
        assert owner is None or owner.start <= entry.start <= entry.end <= owner.end
    for fold in finish(folding_ranges(file)):
        assert fold.start <= fold.end and fold.first_line < fold.last_line < len(file.lines.starts)
    offset = random.randint(0, len(file.text))
    spans = [(offset, offset), *selection_ranges(file, offset)]
    assert all(wide[0] <= narrow[0] and narrow[1] <= wide[1] for narrow, wide in itertools.pairwise(spans))
