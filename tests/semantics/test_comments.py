"""A comment between any two tokens changes no verdict, whatever it holds."""

import re
from dataclasses import replace

import pytest
from c3_fixtures import FIXTURES, C3Fixture
from test_fixtures import disagreements

COMMENT = "/* => { ( ; $x nextcase */"
# Tokens that a comment may follow. Strings, characters, doc comments and line comments are matched to be skipped.
_TOKEN = re.compile(
    r"""<\*.*?\*>|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|(\((?!<)|[,;]|\{(?!\|)|\w(?= ))""", re.DOTALL
)


def commented(fixture):
    text = "".join(
        ("" if path == "main.c3" else f"//- {path}\n") + "\n".join(lines) + "\n"
        for path, lines in fixture.files.items()
    )
    return C3Fixture(fixture.name, _TOKEN.sub(lambda match: match[0] + (COMMENT if match[1] else ""), text))


@pytest.mark.parametrize(
    "fixture", [each for each in FIXTURES if "syntax/" not in each.name], ids=lambda each: each.name
)
def test_comments_change_nothing(fixture):
    changed = commented(fixture)
    # A message may quote the code.
    changed.markers = [replace(each, text="") if each.kind != "type" else each for each in changed.markers]
    assert disagreements(changed, fixture.versions()[-1]) == []
