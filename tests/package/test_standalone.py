"""The standalone server and the VS Code package, with nothing on PATH."""

import hashlib
import os
import shutil
import stat
import sys
import zipfile

import pytest
from built import DIST, EXE, GARDEN, assert_serves, built, checksums, run

from c3ls import __version__

pytestmark = pytest.mark.package


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("standalone") / "my tools é"
    shutil.unpack_archive(built("c3ls-*-*-*.tar.gz", "c3ls-*.zip"), folder)
    [program] = folder.glob(f"*/c3ls{EXE}")
    return program


@pytest.fixture
def bare(tmp_path):
    """An environment with no PATH and no locale."""
    needed = {name: os.environ[name] for name in ("SYSTEMROOT", "C3LS_STRICT") if name in os.environ}
    folders = {"HOME": tmp_path, "USERPROFILE": tmp_path, "XDG_CACHE_HOME": tmp_path / "cache"}
    return {"PATH": "", **needed, **{name: str(folder) for name, folder in folders.items()}}


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_the_checksums_cover_all_four_files():
    assert len(checksums()) == 4
    for name, digest in checksums().items():
        assert hashlib.sha256((DIST / name).read_bytes()).hexdigest() == digest


def test_it_serves_an_editor_and_writes_nothing_beside_itself(program, bare):
    before = files_in(program.parent)
    assert_serves(program, env=bare)
    assert files_in(program.parent) == before


def test_the_users_python_files_and_variables_do_not_reach_it(program, bare, tmp_path):
    for name in ("os", "json", "c3ls", "argparse"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(7)")
    variables = bare | {"PYTHONPATH": str(tmp_path), "PYTHONHOME": str(tmp_path)}
    run(program, "check", GARDEN, cwd=tmp_path, env=variables)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_it_runs_through_a_link(program, bare, tmp_path):
    (tmp_path / "c3ls").symlink_to(program)
    assert run(tmp_path / "c3ls", "--version", env=bare) == f"c3ls {__version__}\n"


def test_it_fills_the_cache_once(program, bare, tmp_path):
    garden = shutil.copytree(GARDEN, tmp_path / "jardín 庭")
    run(program, "check", garden, env=bare)
    filled = files_in(tmp_path / "cache")
    run(program, "check", garden, env=bare)
    assert filled
    assert files_in(tmp_path / "cache") == filled


def test_it_works_as_a_helper_process(program, tmp_path, monkeypatch):
    from c3ls.index.cache import SummaryCache
    from c3ls.project import helpers

    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(program))
    monkeypatch.setattr(helpers, "MIN_FILES", 1)
    monkeypatch.setattr(helpers, "spare_cores", lambda: 1)
    helping = helpers.Helpers()
    helping.start(SummaryCache(str(tmp_path)), sorted(map(str, GARDEN.rglob("*.c3"))), None)
    assert [process.wait(120) for process in helping.processes] == [0]
    helping.stop()
    assert files_in(tmp_path)


def test_the_vs_code_package_holds_the_whole_server_for_one_platform(program):
    vsix = built("*.vsix")
    assert vsix.stat().st_size <= 40 * 10**6
    with zipfile.ZipFile(vsix) as package:
        inside = "extension/dist/bundled/server/"
        assert {inside + path.relative_to(program.parent).as_posix() for path in files_in(program.parent)} <= set(
            package.namelist()
        )
        mode = package.getinfo(inside + program.name).external_attr >> 16
        manifest = package.read("extension.vsixmanifest").decode()
    assert sys.platform == "win32" or mode & stat.S_IXUSR
    assert f'TargetPlatform="{vsix.stem.removeprefix(f"c3ls-{__version__}-")}"' in manifest
