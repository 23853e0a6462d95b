"""A half-typed line above a whole statement: «» marks where the one error belongs."""

import pytest
from markers import load

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.text.problem import Severity


def check(body, message):
    head = "module app;\nstruct Pot { int heat; }\nfn void stir(int n) {}\nfn int run(Pot pot, int total, int* all)\n"
    fixture = load(head + "{\n\t" + body.replace("\n", "\n\t") + "\n\treturn total;\n}\n")
    found = [each for each in finish(file_problems(fixture.program, fixture.file)) if each.severity < Severity.HINT]
    assert [("main.c3", each.start, each.end) for each in found] == fixture.spans
    assert all(message in each.message for each in found)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("pot«.»\ntotal += 1;", "expected a member's name after '.'"),
        ("pot«.»\n\nstir(1);", "expected a member's name after '.'"),
        ("app«::»\ntotal += 1;", "expected a name after '::'"),
        ("if (total) «return»\nstir(1);", "expected a value or ';' after 'return'"),
        ("Pot other «=»\ntotal = 1;", "expected an expression after '='"),
        ("«Pot»\n*all = 1;", "expected a variable's name after 'Pot'"),
        ("«defer»\nint n = 1;\nstir(n);\nstir(n);", "expected a statement after 'defer'"),
        ("if «(»)\nint n = 1;\nstir(n);", "expected an expression"),
        ("if (total«)»\nint n = 1;\nstir(n);", "on this line"),
    ],
)
def test_the_unfinished_line_gets_the_error(body, message):
    check(body, message)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("total = pot.\nheat;", ""),
        ("total = pot.\n\t«cold»;", "has no member 'cold'"),
        ("Pot other =\n{ «n» };", "'n' is not declared"),
        ('total =\n«"text"»;', "expected 'int'"),
        ("// See pot.\nstir(«n»);", "'n' is not declared"),
        ("if (total)\n{ int n = 1; stir(n); }\nstir(«n»);", "'n' is not declared"),
        ("defer\nstir(«n»);", "'n' is not declared"),
    ],
)
def test_lines_that_are_meant_as_they_read_keep_their_findings(body, message):
    check(body, message)
