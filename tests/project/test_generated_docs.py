"""The generated parts of the docs are those of the code."""

import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "generate_docs.py"))


@pytest.mark.parametrize("path", sorted(SCRIPT["DOCS"].glob("*.md")), ids=lambda path: path.name)
def test_the_page_is_current(path):
    page = path.read_text(encoding="utf-8")
    assert SCRIPT["regenerated"](page) == page, "run scripts/generate_docs.py"


def test_a_stale_part_is_rewritten():
    page = SCRIPT["regenerated"]("Before\n<!-- generated: flags check -->\nstale\n<!-- end -->\nAfter\n")
    assert page.startswith("Before\n") and page.endswith("\nAfter\n")
    assert "stale" not in page and "| `--fail-on error\\|warning\\|hint` |" in page
