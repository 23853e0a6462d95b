"""Each way to install gives a server that works outside the checkout. Tests what is committed."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from c3ls import __version__

pytestmark = pytest.mark.package

CHECKOUT = Path(__file__).resolve().parents[2]


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, encoding="utf-8", timeout=1200)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def distributions(tmp_path_factory):
    """`build` makes the wheel from the sdist."""
    folder = tmp_path_factory.mktemp("distributions")
    run("git", "clone", "--quiet", CHECKOUT, "clone", cwd=folder)
    run(sys.executable, "-m", "build", "--outdir", ".", "clone", cwd=folder)
    [wheel], [sdist] = folder.glob("*.whl"), folder.glob("*.tar.gz")
    return {"wheel": wheel, "sdist": sdist, "git": f"git+{(folder / 'clone').as_uri()}"}


def test_the_wheel_is_abi3_and_holds_the_whole_package_alone(distributions):
    assert distributions["wheel"].name.startswith(f"c3ls-{__version__}-cp311-abi3-")
    with zipfile.ZipFile(distributions["wheel"]) as wheel:
        names = set(wheel.namelist())
    committed = run("git", "ls-tree", "-r", "--name-only", "HEAD", "c3ls", "queries", cwd=CHECKOUT).splitlines()
    assert {"c3ls/" + name.removeprefix("c3ls/") for name in committed} <= names
    assert {name.split("/")[0] for name in names} == {"c3ls", f"c3ls-{__version__}.dist-info"}


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_the_installed_server_works_outside_the_checkout(distributions, kind, tmp_path):
    venv.create(tmp_path / "venv", with_pip=True)
    programs = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(programs / "python", "-m", "pip", "install", distributions[kind], cwd=tmp_path)
    for folder in ("examples", "scripts"):
        shutil.copytree(CHECKOUT / folder, tmp_path / folder)

    assert run(programs / "c3ls", "--version", cwd=tmp_path) == f"c3ls {__version__}\n"
    run(programs / "c3ls", "check", "examples/garden", cwd=tmp_path)
    tour = run(programs / "python", "scripts/demo.py", cwd=tmp_path)
    assert "Counts the seeds" in tour
    assert "struct Circle (Shape)" in tour
    assert "expected ';'" in tour.lower()
    assert tour.endswith("Errors after mending it\n    none\n")
