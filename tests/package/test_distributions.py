"""The wheel, the sdist and a git URL each give a server that works, with no C compiler too."""

import os
import shutil
import sys
import zipfile

import pytest
from built import CHECKOUT, EXE, assert_serves, built, run

from c3ls import __version__

pytestmark = pytest.mark.package

OTHER_PYTHON = os.environ.get("C3LS_TEST_OTHER_PYTHON")
hides_compilers = pytest.mark.skipif(sys.platform == "win32", reason="MSVC is found without PATH")


def install(source, folder, python=sys.executable, **variables):
    """Into a new environment. Returns the server and what pip said."""
    run(python, "-m", "venv", "--without-pip", folder / "venv")
    programs = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    environment = {name: value for name, value in os.environ.items() if name not in ("CC", "C3LS_COMPILE")}
    pip = [sys.executable, "-m", "pip", "--python", programs / f"python{EXE}"]
    said = run(*pip, "install", "--verbose", "--no-compile", source, cwd=folder, env=environment | variables)
    return programs / f"c3ls{EXE}", said


@pytest.fixture
def clone(tmp_path):
    """Of what the sdist holds."""
    shutil.unpack_archive(built(f"c3ls-{__version__}.tar.gz"), tmp_path)
    return tmp_path / f"c3ls-{__version__}"


def test_the_wheel_is_abi3_and_holds_the_whole_package_alone():
    with zipfile.ZipFile(built(f"c3ls-{__version__}-cp311-abi3-*.whl")) as wheel:
        names = set(wheel.namelist())
    sources = [*CHECKOUT.glob("c3ls/**/*.py"), *CHECKOUT.glob("queries/*.scm")]
    assert {"c3ls/" + path.relative_to(CHECKOUT).as_posix().removeprefix("c3ls/") for path in sources} <= names
    assert {name.split("/")[0] for name in names} == {"c3ls", f"c3ls-{__version__}.dist-info"}
    [extension] = [name for name in names if name.endswith((".so", ".pyd"))]
    assert extension.startswith("c3ls/syntax/_native.")


def test_the_wheel_works(tmp_path):
    program, _ = install(built("*.whl"), tmp_path)
    assert_serves(program, cwd=tmp_path)


@pytest.mark.skipif(not OTHER_PYTHON, reason="C3LS_TEST_OTHER_PYTHON names no second version of Python")
def test_a_wheel_built_by_one_python_works_in_another(clone, tmp_path):
    assert_serves(install(built("*.whl"), tmp_path / "theirs", OTHER_PYTHON)[0], cwd=tmp_path)

    pip = [sys.executable, "-m", "pip", "--python", OTHER_PYTHON]
    run(*pip, "wheel", "--no-deps", clone, cwd=tmp_path, env=os.environ | {"C3LS_COMPILE": "no"})
    [wheel] = tmp_path.glob("*.whl")
    assert_serves(install(wheel, tmp_path / "ours")[0], cwd=tmp_path)


@hides_compilers
def test_a_git_url_needs_no_c_compiler_and_falls_back_to_plain_python(clone, tmp_path):
    (clone / "c3ls" / "semantics" / "refused_by_mypyc.py").write_text("count: int = 'text'\n")
    git = ["git", "-c", "user.name=c3ls", "-c", "user.email=c3ls@localhost", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], ["commit", "--message=All"]):
        run(*git, *words, cwd=clone)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "git").symlink_to(shutil.which("git"))

    program, said = install(f"git+{clone.as_uri()}", tmp_path, PATH=str(tmp_path / "bin"))
    assert "ziglang" in said
    assert "built as plain Python" in said
    assert_serves(program, cwd=tmp_path)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_the_sdist_takes_the_machines_compiler_when_there_is_one(tmp_path):
    # Under a name of its own, since pip keeps the wheels that it built by the sdist's URL.
    sdist = shutil.copy(built(f"c3ls-{__version__}.tar.gz"), tmp_path / "source.tar.gz")
    program, said = install(sdist, tmp_path, C3LS_COMPILE="no")
    assert "ziglang" not in said
    assert_serves(program, cwd=tmp_path)
