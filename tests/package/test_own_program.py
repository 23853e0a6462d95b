import os
import sys

import pytest

from c3ls import installation


@pytest.fixture
def package(tmp_path, monkeypatch):
    monkeypatch.setattr(installation, "__file__", str(tmp_path / "installation.py"))
    return tmp_path


def fingerprint():
    return installation.fingerprint.__wrapped__()


@pytest.mark.parametrize("name", ["syntax/repair/search.py", "index/summary.pyc", "compiled__mypyc.so"])
def test_the_fingerprint_follows_every_file_of_the_program(package, name):
    (package / name).parent.mkdir(parents=True, exist_ok=True)
    (package / name).write_text("one")
    before = fingerprint()
    os.utime(package / name, (1, 1))
    assert fingerprint() != before


def test_the_fingerprint_ignores_what_running_writes(package):
    before = fingerprint()
    (package / "__pycache__").mkdir()
    (package / "__pycache__" / "cli.pyc").write_text("new")
    assert fingerprint() == before


def test_a_standalone_starts_itself_with_no_flags_for_python(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert installation.own_command() == [sys.executable]
