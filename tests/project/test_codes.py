"""The docs list the table of codes, no more and no less."""

import re
from pathlib import Path

from c3ls.text.codes import CODES, Code

DOCS = Path(__file__).parents[2] / "docs"
TEXT = "\n".join(
    (DOCS / name).read_text(encoding="utf-8")
    for name in ("diagnostics.md", "syntax-errors.md", "projects.md", "lints.md")
)


def rows(heading):
    """The code and the second cell of each row, in the tables whose heading starts like this."""
    tables = re.findall(rf"^\| {heading}.*\n((?:\|.*\n?)+)", TEXT, re.MULTILINE)
    return re.findall(r"^\| `([a-z-]+)` \| (.*?) \|", "".join(tables), re.MULTILINE)


def test_every_code_is_documented():
    assert [code for code in CODES if f"`{code}`" not in TEXT] == []


def test_every_documented_code_exists():
    documented = {code for code, _ in rows("Code")} | set(re.findall(r"^### `([a-z-]+)`$", TEXT, re.MULTILINE))
    assert len(documented) > 70 and documented - CODES.keys() == set()


def test_a_member_is_named_after_its_code():
    assert [name for name, code in Code.__members__.items() if name != code.upper().replace("-", "_")] == []
