"""Times a C3 language server over stdio, and prints each figure beside its target.

It exits with 1 if a target is missed. The project's files are never written to.
"""

import argparse
import shlex
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from bench import checking, endurance, extremes, large, responsiveness, scaling, searching, speed
from bench.client import Failure, Rules
from bench.setting import Setting

_MODES = {
    mode.__name__.rpartition(".")[2]: mode
    for mode in (speed, checking, searching, large, scaling, responsiveness, endurance, extremes)
}


def _existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"there is no '{text}'")
    return Path(text).resolve()


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is no whole number above 0")
    return int(text)


def _library(text: str) -> Path:
    folder = _existing(text)
    for candidate in (folder, folder.parent):
        if (candidate / "std").is_dir():
            return candidate
    raise argparse.ArgumentTypeError(f"'{text}' holds no std folder")


def _parser() -> argparse.ArgumentParser:
    listing = "modes:\n" + "\n".join(f"  {name:15} {mode.__doc__}" for name, mode in _MODES.items())
    parser = argparse.ArgumentParser(
        "python -m bench", description=__doc__, epilog=listing, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("modes", nargs="+", choices=_MODES, metavar="MODE")
    server = f"{shlex.quote(sys.executable)} -m c3ls --stdlib-path={{stdlib}}"
    add(
        "--server", default=server, help="its command, where {stdlib} and {compiler} stand for the paths; c3ls if unset"
    )
    add("--project", dest="folder", type=_existing, help="a folder of C3 code; a generated project if unset")
    add("--file", dest="typed_file", type=Path, help="the one to type in, from the project's root")
    add("--lines", type=_positive, default=100_000, help="of the generated project (%(default)s)")
    add("--stdlib-path", dest="stdlib", type=_library, help="the folder that holds std/")
    add("--compiler-path", dest="compiler", type=_existing, help="c3c, for the baseline C")
    add("--compiler-flags", default="--compiler-path={compiler}", help="make the server run c3c (%(default)s)")
    add("--samples", type=_positive, default=25, help="lines to retype and names to search for (%(default)s)")
    add("--repeats", type=_positive, default=5, help="of starts and baselines, whose median counts (%(default)s)")
    add("--scale", type=float, default=1, help="multiplies the sizes in endurance and extremes")
    add("--seed", type=int, default=1)
    add("--cpu-time", action="store_true", help="count CPU time instead of wall time, for a busy machine")
    add("--patience", type=_positive, default=120, help="seconds to wait for one answer (%(default)s)")
    add("--memory-cap", type=_positive, default=4000, help="MB at which the server is stopped (%(default)s)")
    return parser


def main() -> int:
    parser = _parser()
    given = vars(parser.parse_args())
    modes, rules = given.pop("modes"), Rules(given.pop("patience"), given.pop("memory_cap"), given.pop("cpu_time"))
    program, *flags = shlex.split(given["server"]) or [""]
    if not (found := shutil.which(program)):
        parser.error(f"cannot run the server '{program}'")
    # It starts in the project's folder.
    given["server"] = shlex.join([str(Path(found).absolute()), *flags])
    # Ends as on Ctrl+C, which stops the server and removes the generated projects.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    has_miss = False
    with tempfile.TemporaryDirectory(prefix="c3ls-bench-") as scratch:
        setting = Setting(**given, rules=rules, scratch=Path(scratch).resolve())
        for mode in modes:
            try:
                table = _MODES[mode].run(setting)
            except (Failure, OSError) as failure:
                parser.exit(2, f"{mode}: {failure}\n")
            table.title += ", in CPU time" if rules.counts_cpu else ""
            print(table, flush=True)
            has_miss |= table.has_miss
    return int(has_miss)


if __name__ == "__main__":
    sys.exit(main())
