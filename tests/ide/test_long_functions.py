"""An edit of a long function reuses the statements around it, and gives what a fresh analysis gives."""

import random

import pytest
from markers import load

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.semantics.analyze import analyze
from c3ls.semantics.ast.lowering import LazyStatement

HEAD = """
enum Op { ADD, DROP }
struct Cell { int number; Cell* next; }
extern fn int? read(Cell* cell);
fn void old() @deprecated {}
fn int run(Cell* top, Op op)
{
	int total = 0;
	int? first = read(top);
	while OUTER: (true)
	{
		switch (total)
		{
"""
CASE = """\
			case NUMBER:
				int partNUMBER = top.number + NUMBER;
				if (partNUMBER > total) { long wide = total; total += (int)wide; break; }
				foreach (each : (int[2]){ 1, 2 }) total -= each;
				if (catch first) return 0;
				switch (op) { case ADD: total = first; case DROP: top = top.next; }
				(void)read(top);
"""
TEXT = HEAD + "".join(CASE.replace("NUMBER", str(each)) for each in range(80)) + "\t\t}\n\t}\n}\n"
EDITS = [
    ("int total", "long total"),
    ("int total", "int sum"),
    ("int? first", "int first"),
    ("(void)read", "read"),
    ("break;", "break OUTER;"),
    ("while OUTER: (true)", "if (true)"),
    ("case DROP: top = top.next;", ""),
    ("top.number", "top.numbre"),
    ("return 0;", "old();"),
    ("\tint total = 0;", "\tint wide;\n\tint total = 0;"),
    ("long wide", "long spare; long wide"),
    ("case ADD: total = first;", "case ADD: nextcase;"),
    ("(void)read(top);", "if (total) nextcase 80;"),
    (";\n", ";\n\n"),
    (";\n", "\n"),
]


def outcome(fixture):
    problems = finish(file_problems(fixture.program, fixture.file))
    analysis = analyze(fixture.program, fixture.file.item_at(len(fixture.file.text) - 3))
    return (
        [(each.code, each.start, each.end, each.message) for each in problems],
        sorted((each.start, each.symbol.span, str(each.type), each.role.name) for each in analysis.references.values()),
        sorted((each.start, [argument.start for argument in each.arguments]) for each in analysis.calls),
        sorted((each.start, each.subject_span) for each in analysis.switches),
    )


def retype(fixture, text):
    fixture.program.apply(fixture.file, fixture.file.update(text.encode()))


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_give_what_a_fresh_analysis_gives(seed):
    fixture, chance = load(TEXT), random.Random(seed)
    assert outcome(fixture)[0] == []
    for old, new in chance.sample(EDITS, len(EDITS)):
        at = chance.choice([index for index in range(len(HEAD) // 2, len(TEXT)) if TEXT.startswith(old, index)])
        text = TEXT[:at] + new + TEXT[at + len(old) :]
        retype(fixture, text)
        fresh = load(text)
        analyze(fresh.program, fresh.file.item_at(len(text) - 3))  # in one step, and with no memo
        assert outcome(fixture) == outcome(fresh), (old, new)


def test_an_edit_reads_only_its_own_statement_again(monkeypatch):
    fixture, lowered, lower = load(TEXT), [], LazyStatement.lowered
    if not hasattr(lower, "__code__"):
        pytest.skip("compiled code cannot be watched")
    outcome(fixture)
    monkeypatch.setattr(LazyStatement, "lowered", lambda self: lowered.append(self.text) or lower(self))
    retype(fixture, TEXT.replace("(int[2]){ 1, 2 }", "(int[2]){ 1, 20 }", 1))
    outcome(fixture)
    # An `if (catch ...)` changes what the later statements see, so it is always read.
    assert [each for each in lowered if "catch" not in each] == ["foreach (each : (int[2]){ 1, 20 }) total -= each;"]


def test_a_lone_type_does_not_hide_the_variable_on_the_next_line():
    fixture = load(
        "struct Cell { int number; }\nfn int f(Cell top)\n{\n\tint\n\ttop.number = 1;\n\treturn top.number;\n}\n"
    )
    assert [code for code, *_ in outcome(fixture)[0]] == ["missing-token"]


def test_the_first_check_of_a_long_function_pauses():
    fixture = load(TEXT)
    assert sum(1 for _ in file_problems(fixture.program, fixture.file)) > len(fixture.file.items)


def test_a_lambda_in_a_long_pure_function_may_use_a_global():
    filler = "\tif (n > 1) { n += 2; }\n" * 400
    lambda_ = "\tif (n > 0) { (void)(fn int() => calls); }\n"
    text = f"int calls;\n<* @pure *>\nfn int run(int n)\n{{\n{lambda_}{filler}\treturn n;\n}}\n"
    fixture = load(text)
    assert outcome(fixture)[0] == []
    retype(fixture, text.replace("return n;", "return n + 1;"))
    assert outcome(fixture)[0] == []
