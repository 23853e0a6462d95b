"""Both examples in each lint's docstring are run."""

import pytest
from lint_support import LIBRARIES, program_with, warnings_of

from c3ls.lints.levels import LINT_CODES
from c3ls.lints.registry import LINTS

each_lint = pytest.mark.parametrize("lint", LINTS, ids=lambda lint: lint.code.value)
each_library = pytest.mark.parametrize("library", LIBRARIES)


def test_each_code_has_one_lint():
    assert sorted(each.code for each in LINTS) == sorted(LINT_CODES)


@each_lint
def test_the_docstring_has_its_four_parts(lint):
    assert all(lint.explanation)


@each_lint
@each_library
def test_the_example_gets_the_finding_and_no_other(lint, library):
    problems = warnings_of(*program_with(lint.explanation.example, library))
    assert {each.code for each in problems} == {lint.code}, [each.message for each in problems]


@each_lint
@each_library
def test_the_mended_example_gets_none(lint, library):
    assert warnings_of(*program_with(lint.explanation.instead, library)) == []
