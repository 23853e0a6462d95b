import contextlib
import random

import pytest
from markers import load
from versions import VERSIONS

from c3ls.ide.common.relatives import supertypes
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.navigation import definition, hierarchy
from c3ls.ide.navigation.implementation import implementation
from c3ls.ide.navigation.references import references, subject_at
from c3ls.ide.reading.hover import hover
from c3ls.ide.reading.inlay_hints import inlay_hints
from c3ls.ide.reading.token_kinds import Token
from c3ls.ide.reading.tokens import TokenEncoder
from c3ls.ide.rename.plan import prepare, rename
from c3ls.jobs import finish
from c3ls.text.lines import Encoding

SOURCE = """module app::shapes;
import std::core;
alias text = module std::core::string;
attrdef @Hot(n) = @inline;
faultdef <* Flat. *> FLAT;
interface Shape { fn int area(); }
struct Box (Shape) <Ty> { inline Ty held; union { int a, b; } bitstruct bits : char { bool on : 0; } }
enum Hue : int (String name) { RED {"é"}, BLUE {"😀"} }
const LIMIT @deprecated("no") = 1 << 4;
alias Test = fn bool(Hue hue);
<* Doc `a`.
 @param [in] p : "the p"
 @require n > 0 *>
macro @each($Type, p, int n = 2, ...; @body(int i)) { $if n > 1: var v = p.held; $endif @body($vaarg[0]); }
fn int Box.area(&self) @dynamic => self.a + self.bits.on;
fn void main() @Hot(1)
{
    Box{int} box = { .a = LIMIT };
    foreach OUT: (i, &x : (int[2]){1, 2}) { if (try y = box.area()) break OUT; }
    shapes::@each(int, box, n: 3; k) { Test t = fn (h) => h == RED; };
}
"""
SCRAPS = [*'{}()[];.,"`\n$@#é', "::", "<*", "*>", "/*", "fn ", "struct ", "module ", ""]


def use_every_feature(program, file, offset):
    text = file.text
    if shown := hover(program, file, offset):
        assert 0 <= shown.start <= shown.end <= len(text)
    definition.declaration(program, file, offset)
    definition.type_definition(program, file, offset)
    if jump := definition.definition(program, file, offset):
        finish(implementation([program], jump))
    if subject := subject_at(program, file, offset):
        for each in finish(references([program], subject.meaning)):
            assert each.file.text[each.start : each.end] == text[subject.start : subject.end]
    if symbol := hierarchy.callable_at(program, file, offset):
        finish(hierarchy.incoming_calls([program], symbol))
        hierarchy.outgoing_calls(program, symbol)
    if symbol := hierarchy.type_at(program, file, offset):
        supertypes(program, symbol)
        finish(hierarchy.subtypes([program], symbol))
    for name in ("n", "Hue", "FLAT", "fresh"):
        with contextlib.suppress(UnsafeEditError):
            renaming = finish(rename([program], prepare(program, file, offset).meaning, name, may_ask=True))
            assert all(text.startswith(renaming.old.encode(), start) for start in renaming.starts.get(file, ()))


def mangled(rng):
    text = SOURCE[: rng.randrange(len(SOURCE))] if rng.random() < 0.3 else SOURCE
    for _ in range(rng.randrange(5)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(SCRAPS) + text[at + rng.choice([0, 1, 8]) :]
    return text


@pytest.mark.parametrize("seed", range(24))
def test_no_feature_raises_at_any_position(seed):
    rng = random.Random(seed)
    fixture = load(mangled(rng), rng.choice(list(VERSIONS)))
    program, file = fixture.program, fixture.file
    for offset in (0, len(file.text), *(rng.randint(0, len(file.text)) for _ in range(30))):
        use_every_feature(program, file, offset)
    finish(inlay_hints(program, file, 0, len(file.text)))
    numbers = finish(TokenEncoder(Encoding.UTF16, dict.fromkeys(Token, 0)).encode(program, file))
    assert all(numbers[2::5])
