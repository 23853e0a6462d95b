"""What `dev.py package` left in dist/, and ways to try it."""

import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
DIST = CHECKOUT / "dist"
GARDEN = CHECKOUT / "examples" / "garden"
EXE = ".exe" if sys.platform == "win32" else ""


def checksums():
    """By file name. dist/ may also hold what older runs built."""
    assert (DIST / "SHA256SUMS").exists(), "Run 'scripts/dev.py package' first."
    lines = (DIST / "SHA256SUMS").read_text(encoding="utf-8").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def built(*patterns):
    [path] = [DIST / name for name in checksums() if any(map(Path(name).match, patterns))]
    return path


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", timeout=1800, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def assert_serves(program, **options):
    """Hover, definition and errors all work, and so the parser, its repair and the queries."""
    tour = run(sys.executable, CHECKOUT / "scripts" / "demo.py", f"--server={program}", **options)
    assert "Counts the seeds" in tour
    assert "struct Circle (Shape)" in tour
    assert "expected ';'" in tour.lower()
    assert "Errors after mending it\n    none\n" in tour
