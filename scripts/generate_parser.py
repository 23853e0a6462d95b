"""Regenerates grammar/src from grammar/grammar.js with the pinned tree-sitter CLI. Needs Node and cargo."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CLI_VERSION = "0.27.1"
ROOT = Path(__file__).resolve().parent.parent
GRAMMAR = ROOT / "grammar"
# Outside the clone, since compiling the CLI takes minutes.
TOOLS = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "c3ls-dev", f"tree-sitter-{CLI_VERSION}")


def find_cli() -> str | None:
    for folder in (TOOLS / "bin", None):
        program = shutil.which("tree-sitter", path=folder)
        if program is not None:
            answer = subprocess.run([program, "--version"], capture_output=True, text=True)
            if answer.stdout.split()[1:2] == [CLI_VERSION]:
                return program
    return None


def install_cli() -> str:
    if shutil.which("cargo") is None:
        sys.exit(f"tree-sitter {CLI_VERSION} is not on PATH, and neither is cargo, which would install it")
    options = ["--version", CLI_VERSION, "--locked", "--no-default-features", "--root", str(TOOLS)]
    subprocess.run(["cargo", "install", "tree-sitter-cli", *options], check=True)
    return str(TOOLS / "bin" / "tree-sitter")


def outdated_files(cli: str) -> dict[Path, bytes]:
    """The generated files that differ from the checkout's, each with its right content."""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([cli, "generate", "--abi", "15", "--output", scratch], cwd=GRAMMAR, check=True)
        generated = {
            GRAMMAR / "src" / path.relative_to(scratch): path.read_bytes()
            for path in Path(scratch).rglob("*")
            if path.is_file()
        }
    return {path: content for path, content in generated.items() if not path.exists() or path.read_bytes() != content}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing; exit 1 if the parser is out of date")
    arguments = parser.parse_args()
    outdated = outdated_files(find_cli() or install_cli())
    names = ", ".join(sorted(path.relative_to(ROOT).as_posix() for path in outdated))
    if not outdated:
        print("The generated parser is up to date.")
    elif arguments.check:
        sys.exit(f"Older than the grammar: {names}. Run scripts/generate_parser.py and commit the result.")
    else:
        for path, content in outdated.items():
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
        print(f"Wrote {names}. Install the package again to compile the new parser.")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
