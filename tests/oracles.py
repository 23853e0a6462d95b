"""Real compilers for tests to ask, and an account of the tests that found none.

A test that lacks its oracle skips with a reason that names the variable, or clang. Such skips are counted at the end of
the run, and with C3LS_TEST_REQUIRE_ORACLES they fail.
"""

import functools
import os
import re
import subprocess
from collections import Counter

import pytest

from c3ls.syntax.version import Version

_LISTED = os.environ.get("C3LS_TEST_COMPILERS") or os.environ.get("C3LS_TEST_C3C")
COMPILERS = _LISTED.split(os.pathsep) if _LISTED else []
needs_compilers = pytest.mark.skipif(not COMPILERS, reason="C3LS_TEST_COMPILERS or C3LS_TEST_C3C names no compiler")

_ORACLE = re.compile(r"C3LS_TEST_(?:C3C|COMPILERS|FULL_C3C|STDLIB)|\bclang\b")


@functools.cache
def version_of(compiler):
    output = subprocess.run([compiler, "--version"], capture_output=True, text=True, check=True).stdout
    return Version.parse(re.search(r"\d+\.\d+\.\d+", output)[0])


def refusal(compiler, sources, folder):
    """What the compiler says if it refuses the files, or else None. It gets no standard library."""
    for path, source in sources.items():
        (folder / path).parent.mkdir(exist_ok=True)
        (folder / path).write_text(source, encoding="utf-8")
    command = [compiler, "compile-only", "-C", "--use-stdlib=no", "--target", "linux-x64", *sources]
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=60
    )
    return f"exit code {done.returncode}\n{done.stdout}{done.stderr}" if done.returncode else None


def _lacked_oracle(report):
    is_skip = report.skipped and isinstance(report.longrepr, tuple)
    return _ORACLE.search(report.longrepr[2]) if is_skip else None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if os.environ.get("C3LS_TEST_REQUIRE_ORACLES") and _lacked_oracle(report):
        report.outcome, report.longrepr = "failed", f"C3LS_TEST_REQUIRE_ORACLES is set, but: {report.longrepr[2]}"
    return report


def pytest_terminal_summary(terminalreporter):
    skipped = terminalreporter.stats.get("skipped", ())
    for oracle, count in sorted(Counter(found[0] for each in skipped if (found := _lacked_oracle(each))).items()):
        terminalreporter.write_line(f"Not run, for lack of {oracle}: {count} of the tests.")
