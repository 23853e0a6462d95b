"""Deletes all that is reported as unused from a copy of a folder, until nothing is, and has a real c3c check it.

    python -m bench.unused path/to/src --compiler-path path/to/c3c --stdlib-path path/to/c3c/lib [--executable] [--test]

It exits with 1 if the result does not compile, or if its tests end otherwise than before.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from bench.renames import first_error
from c3ls.ide.actions.fixes.delete_unused import deletion
from c3ls.index.summary import Flag
from c3ls.jobs import finish, loading
from c3ls.project.config.settings import SettingSources
from c3ls.project.workspace import Workspace
from c3ls.semantics.unused.report import Unused, UnusedCode


def kind_of(unused: Unused) -> str:
    symbol = [each for each in unused.item.symbols if each.start <= unused.start][-1]
    if unused.is_member:
        return "enum value" if unused.name.isupper() else "field"
    return "method" if symbol.flags & Flag.METHOD else symbol.kind.name.lower()


def test_summary(options: argparse.Namespace, scratch: Path, paths: list[str]) -> str:
    command = [options.compiler_path, "compile-test", "-O0", "--stdlib", options.stdlib_path, *paths]
    ran = subprocess.run(command, cwd=scratch, capture_output=True, text=True, errors="replace", check=False)
    return f"exit {ran.returncode}, " + " ".join(re.findall(r"\d+ (?:passed|failed|skipped)", ran.stdout + ran.stderr))


def run(options: argparse.Namespace, scratch: Path) -> int:
    folder = Path(shutil.copytree(options.folder, scratch / "code"))
    paths = sorted(map(str, folder.rglob("*.c3")))
    before = test_summary(options, scratch, paths) if options.test else ""
    flags = {"stdlib_path": options.stdlib_path, "cache_path": str(scratch / "cache")}
    with loading():
        workspace = Workspace(SettingSources(flags=flags), [str(folder)], print)
    while True:
        program = finish(workspace.program_for(paths[0]))
        program.is_executable = options.executable
        known, started = program.attached(UnusedCode), time.process_time()
        finish(known.update(program))
        print(f"{time.process_time() - started:.1f} s:", dict(Counter(map(kind_of, known.listed()))), flush=True)
        if not known.listed():
            break
        if options.list:
            print(" ".join(each.name for each in known.listed()))
        for path, text in finish(deletion(program, known.listed())).texts().items():
            Path(path).write_bytes(text or b"")
            workspace.set_buffer(path, text)
        if error := first_error(options, scratch, paths):
            sys.exit(f"It does not compile: {error}")
    after = test_summary(options, scratch, paths) if options.test else ""
    print("It compiles.", f"Tests before: {before}; after: {after}" if options.test else "")
    return int(before != after)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="C3 files that compile together; they are left unchanged")
    parser.add_argument("--compiler-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--stdlib-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--executable", action="store_true", help="public names may be unused too")
    parser.add_argument("--test", action="store_true", help="run the tests before and after; c3c must be able to build")
    parser.add_argument("--list", action="store_true", help="print the names")
    with tempfile.TemporaryDirectory() as scratch:
        return run(parser.parse_args(), Path(scratch).resolve())


if __name__ == "__main__":
    sys.exit(main())
