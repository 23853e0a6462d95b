"""A test that lacks its oracle is counted, or fails where oracles are required."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = """
import pytest

@pytest.mark.skipif(True, reason="C3LS_TEST_C3C names no compiler")
def test_marked(): ...

def test_inside(): pytest.skip("C3LS_TEST_C3C names no compiler")

def test_other(): pytest.skip("this is Windows")
"""


@pytest.mark.parametrize(
    ("required", "code", "said"),
    [("", 0, "Not run, for lack of C3LS_TEST_C3C: 2 of the tests."), ("1", 1, "1 failed, 1 skipped, 1 error")],
)
def test_a_missing_oracle(tmp_path, required, code, said):
    (tmp_path / "test_some.py").write_text(TESTS)
    variables = {"PYTHONPATH": str(Path(__file__).parent), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "oracles"],
        cwd=tmp_path,
        env=os.environ | variables | {"C3LS_TEST_REQUIRE_ORACLES": required},
        capture_output=True,
        text=True,
    )
    assert done.returncode == code
    assert said in done.stdout
