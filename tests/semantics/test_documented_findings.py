"""Each example in docs/diagnostics.md gives its code, and no other error."""

import re
from pathlib import Path

import pytest
from markers import load

from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.text.problem import Severity

PAGE = (Path(__file__).parents[2] / "docs" / "diagnostics.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `([a-z-]+)` \|.*\| `(.*)` \|$", PAGE, re.MULTILINE)


@pytest.mark.parametrize(("code", "example"), ROWS, ids=[code for code, _ in ROWS])
def test_example(code, example):
    fixture = load(example)
    problems = finish(file_problems(fixture.program, fixture.file))
    assert code in {each.code for each in problems}
    assert {each.code for each in problems if each.severity < Severity.HINT} <= {code}
