"""Makes seeded random renames in a copy of a folder, and has a real c3c check each.

    python bench/renames.py path/to/c3c/test/unit --compiler-path path/to/c3c --stdlib-path path/to/c3c/lib

Each kind of name is drawn equally often. One new name in four is taken from the code nearby, to provoke
collisions. It exits with 1 if a rename that was granted breaks the code.
"""

import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.ide.rename.plan import Renaming, prepare, rename
from c3ls.index.source import SourceFile
from c3ls.index.summary import Flag
from c3ls.jobs import finish
from c3ls.project.config.settings import SettingSources
from c3ls.project.workspace import Workspace
from c3ls.semantics.analyze import analyze
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.program import Program
from c3ls.syntax.spelling import case_of
from c3ls.text.edits import Edit, apply_edits

NameKind = tuple[SourceFile, int, str]


def declarations_by_kind(program: Program) -> dict[str, list[NameKind]]:
    found = defaultdict(list)
    for path in sorted(program.files):
        file = program.files[path]
        for item in () if file.is_library else file.items:
            analysis = analyze(program, item)
            for each in (*analysis.references.values(), *analysis.modules):
                if each.role is Role.DECLARATION:
                    symbol = getattr(each, "symbol", None)
                    kind = (
                        "METHOD" if symbol and symbol.flags & Flag.METHOD else symbol.kind.name if symbol else "MODULE"
                    )
                    found[kind].append((file, item.start + each.start, item.text[each.start : each.end].decode()))
    return found


def new_name(rng: random.Random, site: NameKind) -> tuple[str, str]:
    file, offset, old = site
    nearby = set(re.findall(r"[$#@]?\b[A-Za-z_]\w*", file.text[max(offset - 400, 0) : offset + 400].decode("latin-1")))
    alike = sorted(each for each in nearby - {old} if case_of(each) is case_of(old) and sigil(each) == sigil(old))
    if rng.random() < 0.25 and alike:
        return "nearby", rng.choice(alike)
    return "fresh", old + ("_QZ" if old.isupper() else "_qz")


def sigil(name: str) -> str:
    return name[0] if name[0] in "$#@" else ""


def first_error(options: argparse.Namespace, scratch: Path, paths: list[str]) -> str | None:
    command = [options.compiler_path, "compile-test", "--lsp", "--build-dir", str(scratch / "build")]
    command += ["--stdlib", options.stdlib_path, *paths]
    ran = subprocess.run(command, cwd=scratch, stdin=subprocess.DEVNULL, capture_output=True, timeout=300, check=False)
    lines = ran.stderr.decode(errors="replace").splitlines()
    if "> ENDLSP-OK" in lines:
        return None
    return next((line for line in lines if "|error|" in line), " ".join(lines[-3:]) or "the compiler failed")


def error_after(renaming: Renaming, options: argparse.Namespace, scratch: Path, paths: list[str]) -> str | None:
    for file, starts in renaming.starts.items():
        edits = [Edit(start, start + len(renaming.old), renaming.new) for start in starts]
        Path(file.path).write_bytes(apply_edits(file.text, edits))
    error = first_error(options, scratch, paths)
    for file in renaming.starts:
        Path(file.path).write_bytes(file.text)
    return error


def run(options: argparse.Namespace, scratch: Path) -> int:
    folder = Path(shutil.copytree(options.folder, scratch / "code"))
    paths = sorted(str(path) for path in folder.rglob("*.c3"))
    if error := first_error(options, scratch, paths):
        sys.exit(f"The folder does not compile as it is: {error}")
    flags = {"stdlib_path": options.stdlib_path, "cache_path": str(scratch / "cache")}
    program = finish(Workspace(SettingSources(flags=flags), [str(folder)], print).program_for(paths[0]))
    sites, rng = declarations_by_kind(program), random.Random(options.seed)
    outcomes, seconds = Counter[tuple[str, str]](), []
    for _ in range(options.count):
        kind = rng.choice(options.kind or sorted(sites))
        file, offset, old = site = rng.choice(sites[kind])
        source, wanted = new_name(rng, site)
        started = time.process_time()
        try:
            renaming = finish(rename([program], prepare(program, file, offset).meaning, wanted, may_ask=False))
        except UnsafeEditError as reason:
            outcome, detail = "refused", str(reason)
        else:
            detail = error_after(renaming, options, scratch, paths) or ""
            outcome = "broken" if detail else "compiles"
        seconds.append(time.process_time() - started)
        outcomes[source, outcome] += 1
        if outcome == "broken" or (outcome == "refused" and options.refusals):
            print(f"{outcome}: {kind.lower()} {old} -> {wanted} at {place(file, offset)}: {detail}", flush=True)
    for source in ("fresh", "nearby"):
        print(
            f"{source} names:",
            ", ".join(f"{outcomes[source, each]} {each}" for each in ("compiles", "refused", "broken")),
        )
    seconds.sort()
    print(f"CPU time: median {seconds[len(seconds) // 2] * 1000:.0f} ms, slowest {seconds[-1] * 1000:.0f} ms")
    return int(any(outcome == "broken" for _, outcome in outcomes))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="C3 files that compile together; they are left unchanged")
    parser.add_argument("--compiler-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--stdlib-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kind", action="append", type=str.upper, help="only these, such as field, method or module")
    parser.add_argument("--refusals", action="store_true", help="print the reason for each")
    with tempfile.TemporaryDirectory() as scratch:
        return run(parser.parse_args(), Path(scratch).resolve())


if __name__ == "__main__":
    sys.exit(main())
