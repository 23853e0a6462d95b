"""Runs native/fuzz.c under ASan and UBSan. Set C3LS_FUZZ_ROUNDS for a long run."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SANITIZED = ["-std=c11", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def test_no_input_breaks_the_c_code(tmp_path):
    compiler = shutil.which("cc")
    probe = [compiler, *SANITIZED, "-xc", "-", "-o", tmp_path / "probe"]
    if compiler is None or subprocess.run(probe, input=b"int main(void) { return 0; }", capture_output=True).returncode:
        pytest.skip("needs a C compiler with sanitizers")
    build = [compiler, f"-I{ROOT / 'grammar/src'}"]
    # The generated tables are data, and instrumenting their lexer would triple the time.
    subprocess.run([*build, "-c", ROOT / "grammar/src/parser.c", "-o", "parser.o"], cwd=tmp_path, check=True)
    sources = [
        ROOT / each for each in ("native/fuzz.c", "native/items.c", "native/recognizer.c", "grammar/src/scanner.c")
    ]
    subprocess.run([*build, *SANITIZED, *sources, "parser.o", "-o", "fuzz"], cwd=tmp_path, check=True)
    seeds = sorted((ROOT / "grammar/test/corpus").glob("*.txt"))
    rounds = os.environ.get("C3LS_FUZZ_ROUNDS", "1000")
    # Leak detection needs ptrace, which many containers forbid.
    environment = {"ASAN_OPTIONS": "detect_leaks=0", **os.environ}
    done = subprocess.run([tmp_path / "fuzz", "1", rounds, *seeds], capture_output=True, env=environment)
    assert (done.returncode, done.stderr.decode(errors="replace")) == (0, "")
