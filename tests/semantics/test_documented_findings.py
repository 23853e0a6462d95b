"""Each code's example gives its code, and no other error."""

import pytest
from markers import load

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.text.code_examples import EXAMPLES
from c3ls.text.problem import Severity


@pytest.mark.parametrize(("code", "example"), EXAMPLES.items(), ids=[code.value for code in EXAMPLES])
def test_example(code, example):
    fixture = load(example)
    problems = finish(file_problems(fixture.program, fixture.file))
    assert code in {each.code for each in problems}
    assert {each.code for each in problems if each.severity < Severity.HINT} <= {code}
