"""Runs, tests, installs or packages this checkout. Needs only Python."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (this runs before pip can check)
    sys.exit(f"c3ls needs Python 3.11 or later, and this is {sys.version.split()[0]}.")

import argparse
import signal
from pathlib import Path

# Python leaves it out under PYTHONSAFEPATH.
sys.path.insert(0, str(Path(__file__).resolve().parent))

from environments import ROOT, Environment, Failure, announce
from install import install
from package import package, verify
from wine import run_tests_in_wine

INTERRUPTED = 130


def development_environment(requirement: str) -> Environment:
    environment = Environment(ROOT / ".venv")
    announce(f"Installing this checkout into {environment.folder}")
    environment.create()
    environment.install("--editable", requirement)
    return environment


def demo(arguments: list[str]) -> None:
    environment = development_environment(".")
    environment.run(environment.python, ROOT / "scripts" / "demo.py", *arguments)


def test(arguments: list[str]) -> None:
    environment = development_environment(".[test]")
    environment.run(environment.python, "-m", "pytest", *arguments)


def run_job(words: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    jobs = parser.add_subparsers(dest="job", required=True)
    jobs.add_parser("demo", add_help=False, help="show the server on examples/garden; arguments go to the server")
    jobs.add_parser("test", add_help=False, help="run the tests; arguments go to pytest")
    installing = jobs.add_parser("install", help="install the command as ~/.local/bin/c3ls")
    installing.add_argument("--into", type=Path, metavar="FOLDER", help="keep it all in FOLDER, as FOLDER/bin/c3ls")
    jobs.add_parser("package", help="build the standalone, the VS Code package, the wheel and the sdist in dist/")
    jobs.add_parser("verify", add_help=False, help="test what `package` built; arguments go to pytest")
    jobs.add_parser("wine", add_help=False, help="run the tests on a Windows Python, in Wine; arguments go to pytest")
    if words and (job := {"demo": demo, "test": test, "verify": verify, "wine": run_tests_in_wine}.get(words[0])):
        job(words[1:])
    elif (options := parser.parse_args(words)).job == "install":
        install(options.into and options.into.expanduser())
    else:
        package()


def main() -> int:
    # An editor that quits ends us with one of these, and half-made files must still be removed.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        run_job(sys.argv[1:])
    except (Failure, OSError) as failure:
        print(failure, file=sys.stderr)
        return failure.code if isinstance(failure, Failure) else 1
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(main())
