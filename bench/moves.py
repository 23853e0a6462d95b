"""Makes seeded random moves in a copy of a folder, and has a real c3c check each.

    python -m bench.moves path/to/src --compiler-path path/to/c3c --stdlib-path path/to/c3c/lib

Each kind of declaration is drawn equally often, and so are modules. It exits with 1 if a granted move breaks the code.
"""

import argparse
import random
import resource
import shutil
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from bench.renames import first_error
from c3ls.ide.common.source_change import SourceChange
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.ide.move.by_rename import move_by_rename
from c3ls.ide.move.placement import Layout, own_files
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag
from c3ls.jobs import finish, loading
from c3ls.project.config.settings import SettingSources
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program


def subjects_by_kind(program: Program) -> dict[str, list[Symbol]]:
    found = defaultdict(list)
    for file in sorted(own_files(program), key=lambda each: each.path):
        for symbol in (*file.declarations(), *filter(None, (each.declaration for each in file.sections))):
            found["METHOD" if symbol.flags & Flag.METHOD else symbol.kind.name].append(symbol)
    return found


def error_after(change: SourceChange, options: argparse.Namespace, scratch: Path) -> str | None:
    folder = Path(shutil.copytree(scratch / "code", scratch / "moved"))
    for path, text in change.texts().items():
        twin = folder / Path(path).relative_to(scratch / "code")
        twin.parent.mkdir(parents=True, exist_ok=True)
        if text is None:
            twin.unlink()
        else:
            twin.write_bytes(text)
    error = first_error(options, scratch, sorted(map(str, folder.rglob("*.c3"))))
    shutil.rmtree(folder)
    return error


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(options: argparse.Namespace, scratch: Path) -> int:
    folder, started = Path(shutil.copytree(options.folder, scratch / "code")), children_seconds()
    if error := error_after(SourceChange(), options, scratch):
        sys.exit(f"The folder does not compile as it is: {error}")
    baseline = children_seconds() - started
    flags = {"stdlib_path": options.stdlib_path, "cache_path": str(scratch / "cache")}
    with loading():
        workspace = Workspace(SettingSources(flags=flags), [str(folder)], print)
        program = finish(workspace.program_for(str(min(folder.rglob("*.c3")))))
    subjects, rng = subjects_by_kind(program), random.Random(options.seed)
    modules = sorted({each.name for each in subjects["MODULE"]})
    outcomes, seconds = Counter[str](), []
    for _ in range(options.count):
        kind = rng.choice(options.kind or sorted(subjects))
        symbol = rng.choice(subjects[kind])
        others = [each for each in modules if each != symbol.module]
        goal = rng.choice([*rng.sample(others, min(len(others), 4)), f"{symbol.module}::parts", "elsewhere"])
        wanted, started = f"{goal}::{symbol.name.rpartition('::')[2]}", time.process_time()
        try:
            meaning = symbol.name if kind == "MODULE" else symbol
            change = finish(move_by_rename([program], Layout(lambda path: Path(path).exists()), meaning, wanted))
        except UnsafeEditError as reason:
            outcome, detail = "refused", str(reason)
        else:
            seconds.append((time.process_time() - started, wanted))
            detail = error_after(change, options, scratch) or ""
            outcome = "broken" if detail else "compiles"
        outcomes[outcome] += 1
        if detail:
            print(f"{outcome}: {kind.lower()} {symbol.module} {symbol.name} -> {wanted}: {detail}", flush=True)
    print(", ".join(f"{outcomes[each]} {each}" for each in ("compiles", "refused", "broken")))
    seconds.sort()
    median, slowest = (seconds[each][0] / baseline for each in (len(seconds) // 2, -1))
    print(f"CPU time (C is {baseline:.2f} s): median {median:.1f} C, slowest {slowest:.1f} C ({seconds[-1][1]})")
    print(f"{sum(each <= 2 * baseline for each, _ in seconds)} of {len(seconds)} within 2 C")
    return int(bool(outcomes["broken"]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="C3 files that compile together; they are left unchanged")
    parser.add_argument("--compiler-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--stdlib-path", required=True, type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kind", action="append", type=str.upper, help="only these, such as struct, method or module")
    with tempfile.TemporaryDirectory() as scratch:
        return run(parser.parse_args(), Path(scratch).resolve())


if __name__ == "__main__":
    sys.exit(main())
