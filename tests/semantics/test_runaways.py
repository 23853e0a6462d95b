"""No program makes evaluation grow without bound. The tests count work and size, and never time."""

import cProfile
import pstats
import random
import tracemalloc

import pytest
from build_under_test import is_compiled
from versions import V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.semantics.model.size import SIZE_BUDGET
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.text.codes import Code
from c3ls.text.problem import Severity

LIBRARY = b"module std::core::string; typedef String @constinit = inline char[];"
PRELUDE = "module a; struct Pair <Left, Right> { Left a; Right b; }\n"
# About a second of work, and far less memory than the docs allow.
MOST_CALLS = 3_000_000
MOST_BYTES = 50_000_000


def problems_of(*sources):
    files = [SourceFile(f"{index}.c3", each.encode(), V08) for index, each in enumerate(sources)]
    program = Program(V08, Target.named("linux-x64", frozenset()), [SourceFile("string.c3", LIBRARY, V08), *files])
    program.is_executable = True
    return [each for file in files for each in finish(file_problems(program, file))]


def counted(*sources):
    """The errors, and the number of calls that it took to find them."""
    with cProfile.Profile() as profile:
        problems = problems_of(*sources)
    return [each for each in problems if each.severity is Severity.ERROR], pstats.Stats(profile).total_calls


def chain(first, step, count=40):
    """Declarations that each name the one before; `step` has `{0}` for its own number and `{1}` for that one's."""
    return first + "".join(step.format(each + 1, each) for each in range(count))


GROWING = {
    "operands": (
        "macro int @gcd(#a, #b) => #b == 0 ? #a : @gcd(#b, #a % #b); fn int f(int x, int y) => @gcd(x, y);"
    ),
    "string": 'macro pad($s, $n) => pad($s +++ $s, $n - 1); fn void f() { pad("ab", 3); }',
    "list": "macro nest($l) => nest({ $l, $l }); fn void f() { nest({ 1 }); }",
    "constants": chain('const S0 = "ab";', "const S{0} = S{1} +++ S{1};") + "long n = S40.len;",
    "instances": "struct Tree <Ty> { Tree{Ty[2]} a; Tree{Ty*} b; } long n = Tree{int}::size;",
    "signatures": chain("alias F0a = fn void(); alias G0a = fn void();", "".join(
        f"alias {name}{{0}}a = fn void({', '.join([name + '{1}a'] * 14)});" for name in "FG"
    ), 8) + "fn void f(F8a one) { G8a other = one; }",
    "loop": (
        "macro wide($n, $d) { $if $d == 0: return 0;"
        "$else return wide($n * 2, $d - 1) + wide($n * 2 + 1, $d - 1); $endif }"
        "fn void f() { $for var $i = 1; $i < 60; $i++: wide($i * 100000, 14); $endfor }"
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", GROWING)
def test_what_outgrows_the_budget_is_unknown(name):
    errors, calls = counted(PRELUDE + GROWING[name])
    assert {each.code for each in errors} <= {Code.OVER_LIMIT}  # for a recursion that plainly has no end
    assert calls < MOST_CALLS


def test_a_huge_type_gives_a_short_message():
    aliases = chain("alias P0a = int;", "alias P{0}a = Pair{{P{1}a, P{1}a}};")
    (error,), calls = counted(PRELUDE + aliases + "fn void f(P40a p) { int x = p; }")
    assert error.code is Code.TYPE_MISMATCH
    assert len(error.message) < 300
    assert calls < MOST_CALLS


@pytest.mark.parametrize(("length", "is_known"), [(SIZE_BUDGET // 2, True), (SIZE_BUDGET // 2 + 1, False)])
def test_a_string_is_known_up_to_the_budget(length, is_known):
    errors, _ = counted(f'module a; const S = "{"x" * 100}"; macro twice($s) => $s +++ $s;' + (
        f'fn void f() {{ $assert twice("{"x" * length}").len == 0; }}'
    ))  # fmt: skip
    assert bool(errors) == is_known


# What a macro's parameter starts as, and the ways in which it can be made of two of itself.
KINDS = {
    "#a": ("x", ["#a + #a", "#a * (#a - x)", "x > 0 ? #a : #a", "-#a + ~#a", "(#a << 1) % #a", "#a ?: #a"]),
    "$s": ('"ab"', ["$s +++ $s", '$s +++ "c" +++ $s', "($s +++ $s)[1..]"]),
    "$l": ("{ 1 }", ["{ $l, $l }", "$l +++ $l", "{ $l +++ $l, $l }", "{ $reflect($l), $l }"]),
    "$Ty": ("int", ["Pair{$Ty, $Ty}", "Pair{$Ty*, $Ty[2]}[]", "$Ty[2]*", "$Typeof(fn $Ty($Ty a) => a)"]),
}


def growing_program(chance):
    """A macro that calls itself with larger arguments: once or twice, for ever or to some depth, maybe in a loop."""
    names = chance.sample(sorted(KINDS), chance.randint(1, len(KINDS)))
    calls = " ".join(
        f"@grow(x, $n - 1, {', '.join(chance.choice(KINDS[each][1]) for each in names)});"
        for _ in range(chance.randint(1, 3))
    )
    body = chance.choice([calls, f"$if $n > 0: {calls} $endif", f"$for var $i = 0; $i < $n; $i++: {calls} $endfor"])
    use = f"@grow(x, {chance.choice([3, 12, 28, 60])}, {', '.join(KINDS[each][0] for each in names)});"
    use = chance.choice([use, f"$for var $j = 0; $j < 50; $j++: {use} $endfor"])
    return f"{PRELUDE}macro @grow(x, $n, {', '.join(names)}) {{ {body} }}\nfn void f(int x) {{ {use} }}"


@pytest.mark.parametrize("seed", range(24))
def test_generated_programs_stay_within_bounds(seed):
    source = growing_program(random.Random(seed))
    errors, calls = counted(source)
    assert calls < MOST_CALLS, source
    assert {each.code for each in errors} <= {Code.OVER_LIMIT}, source
    if seed % 6 == 0:
        tracemalloc.start()
        try:
            problems_of(source)
            assert tracemalloc.get_traced_memory()[1] < MOST_BYTES, source
        finally:
            tracemalloc.stop()


def unknown_names(count):
    return ["module a;\n" + "".join(f"fn void func_{each}() {{ funk_{each}(); }}\n" for each in range(count))]


def one_file_modules(count):
    return [
        f"module m{each}; import m{(each + 1) % count}; const VALUE = 1;"
        f"fn int get{each}() => m{(each + 1) % count}::VALUE;"
        for each in range(count)
    ]


def else_ifs(count):
    arms = "".join(f"else if (x == {each}) {{ return {each}; }}\n" for each in range(count))
    return [f"module a; fn int f(int x) {{\nif (x < 0) {{ return 0; }}\n{arms}return 1; }}"]


@pytest.mark.skipif(is_compiled(Program), reason="the calls inside compiled code cannot be counted")
@pytest.mark.parametrize("make", [unknown_names, one_file_modules, else_ifs])
def test_work_grows_as_the_program_does(make):
    counted(*make(5))
    (_, small), (_, large) = counted(*make(100)), counted(*make(400))
    assert large < 4.5 * small


def test_a_suggestion_is_found_among_many_like_names():
    names = "".join(f"fn void handle_{each}_event() {{}}\n" for each in range(300))
    errors, _ = counted(f"module a; {names} fn void f() {{ hanlde_123_event(); handle_231_evnt(); }}")
    assert [each.message.rpartition("mean ")[2] for each in errors] == ["'handle_123_event'?", "'handle_231_event'?"]
