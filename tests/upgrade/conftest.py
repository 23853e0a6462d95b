"""Runs a command on files in a folder of their own."""

from typing import NamedTuple

import pytest
from disk_files import write_files, write_stdlib
from upgrading import LIBRARY

from c3ls.cli import main


class Outcome(NamedTuple):
    code: int
    out: str
    err: str
    files: dict


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    work = tmp_path / "work"
    work.mkdir()
    write_files(write_stdlib(tmp_path / "lib"), LIBRARY)
    monkeypatch.chdir(work)
    monkeypatch.setenv("C3C_LIB", str(tmp_path / "lib"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))

    def run(marked, *arguments):
        write_files(work, marked)
        try:
            code = main(list(arguments))
        except SystemExit as stop:
            code = stop.code
        files = {each.relative_to(work).as_posix(): each.read_bytes() for each in work.rglob("*") if each.is_file()}
        return Outcome(code, *capsys.readouterr(), files)

    return run


@pytest.fixture
def upgraded(run):
    """The new text of all files, which has no error, and which a second run leaves alone."""

    def upgraded(marked, origin):
        first = run(marked, "upgrade", "--from", origin)
        assert first.code == 0, first.out + first.err
        assert run("", "upgrade").files == first.files
        return b"".join(text for _, text in sorted(first.files.items())).decode()

    return upgraded
