"""What differs on Windows and macOS, as far as any system can show it."""

import builtins
import os
import subprocess
import sys
import unicodedata
from unittest.mock import Mock

import pytest

from c3ls.project import processes
from c3ls.project.compiler import scratch
from c3ls.project.compiler.toolchain import compiler_candidates
from c3ls.project.disk import Disk
from c3ls.text.file_names import stored_spelling
from c3ls.text.uris import path_key, spelt_path, uri_of

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs a POSIX system")


@pytest.mark.parametrize(
    ("path", "uri", "others"),
    [
        ("C:\\a b\\x.c3", "file:///C:/a%20b/x.c3", ["file://c:/a b/x.c3", "file:/c%3a/a%20b\\x.c3"]),
        ("\\\\host\\share\\x.c3", "file://host/share/x.c3", ["file://HOST/share/x.c3", "file:////host/share/x.c3"]),
    ],
)
def test_windows_paths_and_their_uris(path, uri, others):
    assert {spelt_path(each, windows=True) for each in (uri, *others)} == {path}
    assert uri_of(path, windows=True) == uri


def test_a_device_prefix_stays_out_of_uris():
    assert uri_of("\\\\?\\C:\\x.c3", windows=True) == "file:///C:/x.c3"
    assert uri_of("\\\\?\\UNC\\host\\share\\x.c3", windows=True) == "file://host/share/x.c3"
    assert uri_of("untitled:Untitled-1", windows=True) == "untitled:Untitled-1"


@pytest.fixture
def lenient_disk(monkeypatch):
    """Finds a file by any case and normalisation of its name, as macOS does."""
    exists = os.path.lexists

    def folded(name):
        return unicodedata.normalize("NFD", name).lower()

    def lexists(path):
        folder, name = os.path.split(path)
        return exists(path) or (os.path.isdir(folder) and folded(name) in map(folded, os.listdir(folder)))

    monkeypatch.setattr(os.path, "lexists", lexists)


@posix_only
def test_a_file_has_one_key_whatever_its_case_and_normalisation(tmp_path, lenient_disk):
    stored = tmp_path.resolve() / "Src" / unicodedata.normalize("NFD", "Café.c3")
    stored.parent.mkdir()
    stored.touch()
    for name in ("Café.c3", "CAFÉ.c3", unicodedata.normalize("NFD", "café.c3")):
        assert path_key(str(tmp_path / "src" / name)) == str(stored)
    assert path_key(str(tmp_path / "SRC" / "New.c3")) == str(stored.parent / "New.c3")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file system that tells cases apart")
def test_names_that_the_disk_tells_apart_stay_apart(tmp_path):
    (tmp_path / "a.c3").touch()
    assert stored_spelling(str(tmp_path / "A.C3")) == str(tmp_path / "A.C3")
    (tmp_path / "A.C3").touch()
    assert [os.path.basename(stored_spelling(str(tmp_path / each))) for each in ("a.c3", "A.C3")] == ["a.c3", "A.C3"]


def test_a_file_in_use_is_read_again(tmp_path, monkeypatch):
    source, config, disk = str(tmp_path / "a.c3"), str(tmp_path / "project.json"), Disk()

    def write(text, time):
        for path in (source, config):
            with open(path, "w") as stream:
                stream.write(text)
            os.utime(path, (time, time))

    def refuse(*_, **__):
        raise PermissionError(13, "The file is in use")

    write("old", 1)
    assert disk.config(config) == b"old"
    write("new", 2)
    with monkeypatch.context() as patch:
        patch.setattr(builtins, "open", refuse)
        assert not disk.changes().is_structural and disk.config(config) == b"old"
        with pytest.raises(PermissionError):
            disk.source(source)
    assert disk.changes() == ([source], True)


def test_two_writes_within_a_tick_of_the_clock_are_told_apart(tmp_path, monkeypatch):
    path, disk = tmp_path / "project.json", Disk()
    path.write_text("one")
    status, stat = path.stat(), os.stat
    monkeypatch.setattr(os, "stat", lambda name, **flags: status if name == str(path) else stat(name, **flags))
    monkeypatch.setattr("time.time_ns", lambda: status.st_mtime_ns)
    assert disk.config(str(path)) == b"one"
    path.write_text("two")
    assert disk.changes().is_structural and disk.config(str(path)) == b"two"


def test_windows_runs_only_an_exe_unless_the_setting_names_another_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f'"{tmp_path}"')
    assert compiler_candidates(None, windows=True)[0] == str(tmp_path / "c3c.exe")
    assert all(each.endswith("c3c.exe") for each in compiler_candidates(None, windows=True))
    assert compiler_candidates("c3c.EXE", windows=True) == [str(tmp_path / "c3c.EXE")]
    assert str(tmp_path / "c3c.cmd") in compiler_candidates(str(tmp_path / "c3c.cmd"), windows=True)


def test_a_child_on_windows_gets_no_window(monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", Mock())
    monkeypatch.setattr(sys, "platform", "win32")
    processes.start(["c3c.exe"])
    options = subprocess.Popen.call_args.kwargs
    assert options["creationflags"] & 0x8000000 and options["stdin"] == subprocess.DEVNULL
    assert "start_new_session" not in options


def test_a_batch_file_is_given_no_path_that_it_would_run():
    with pytest.raises(OSError, match="batch file"):
        processes.start(["c3c.CMD", "--stdlib", "lib&more"])


@posix_only
def test_a_wrappers_child_ends_with_it():
    process = processes.start(["/bin/sh", "-c", "sleep 600 & echo started; wait"], stdout=subprocess.PIPE)
    with process:
        assert process.stdout.readline() == b"started\n"
        processes.kill(process)
        assert process.stdout.read() == b""


def test_without_links_the_embedded_files_are_copied(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(1314, "A required privilege is not held")

    monkeypatch.setattr(os, "symlink", refuse)
    for name in ("work/src/a.c3", "work/art/logo.png", "work/art/unused.png"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(name)
    source, text = path_key(str(tmp_path / "work/src/a.c3")), b"const P = `../art/logo.png`; char[*] d = $embed(P);"
    folder = scratch.Scratch(str(tmp_path / "scratch"))
    folder.copy_buffers({source: text}, [text])
    assert os.listdir(os.path.join(os.path.dirname(folder.copies[source]), "..", "art")) == ["logo.png"]


def test_the_protocol_is_binary_and_no_one_else_reads_it():
    program = (
        "import os; from c3ls.commands.serve import _take_stdio; incoming, outgoing = _take_stdio();"
        "print('stray', flush=True); outgoing.write(os.read(0, 9) + b'|' + incoming.read()); outgoing.flush()"
    )
    done = subprocess.run([sys.executable, "-c", program], input=b"a\r\n\x1a\nb", capture_output=True)
    assert (done.stdout, done.stderr.strip()) == (b"|a\r\n\x1a\nb", b"stray")


@posix_only
def test_a_locale_without_utf8(tmp_path):
    (tmp_path / "café").mkdir()
    (tmp_path / "café" / "a.c3").write_text("int x;")
    project = '{"sources": ["café"], "targets": {"a": {"type": "executable"}}}'
    (tmp_path / "project.json").write_text(project, encoding="utf-8")
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([sys.executable, "-m", "c3ls", "check"], cwd=tmp_path, env=environment, capture_output=True)
    assert done.stdout == b"Checked 1 file: no errors, no warnings.\n"
