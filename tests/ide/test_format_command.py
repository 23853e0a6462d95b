import codecs
import io
import os
import stat
import subprocess
import sys

import pytest

from c3ls.commands.format import main
from c3ls.jobs import finish
from c3ls.project.compiler.c3fmt import C3fmtError, find_c3fmt, run_c3fmt

MESSY, TIDY = b"fn void f() {\nx=1;\n}\n", b"fn void f() {\n\tx = 1;\n}\n"
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs scripts, links or modes")


@pytest.fixture
def project(tmp_path, monkeypatch):
    root = tmp_path / "project"
    write(root / "project.json", b"{}")
    write(root / "src" / "main.c3", MESSY)
    monkeypatch.chdir(root)
    return root


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def install_c3fmt(folder, monkeypatch, body):
    write(folder / "c3fmt", f"#!{sys.executable}\nimport os, sys, time\n{body}\n".encode()).chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))


def test_check_lists_files_and_writes_nothing(project, capsys):
    write(project / "tidy.c3i", TIDY)
    assert main(["--check"]) == 1
    assert capsys.readouterr().out.split() == [os.path.join("src", "main.c3")]
    assert (project / "src/main.c3").read_bytes() == MESSY
    assert main([]) == main(["--check"]) == 0
    assert (project / "src/main.c3").read_bytes() == TIDY


def test_others_code_is_formatted_only_by_name(project):
    others = [write(project / name, MESSY) for name in ("lib/x.c3l/a.c3", "build/a.c3", ".git/a.c3")]
    assert main([]) == 0
    assert {path.read_bytes() for path in others} == {MESSY}
    assert main(["lib/x.c3l", "--spaces", "2"]) == 0
    assert others[0].read_bytes() == TIDY.replace(b"\t", b"  ")


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text,
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: b"// caf\xe9 \x85\xa0\n" + text,
        lambda text: codecs.BOM_UTF8 + "// café\n".encode() + text,
    ],
)
def test_encodings_and_line_endings_stay(project, saved):
    path = write(project / "a.c3", saved(MESSY))
    assert main(["a.c3"]) == 0
    assert path.read_bytes() == saved(TIDY)


def test_one_bad_file_does_not_stop_the_others(project, capsys):
    wide = write(project / "a.c3", MESSY.decode().encode("utf-16"))
    broken = write(project / "b.c3", b"int  a;\nint  b = ;\n")
    assert main([]) == 1
    errors = capsys.readouterr().err
    assert "a.c3: not formatted: it is in UTF-16" in errors and "b.c3:2: this declaration has a syntax error" in errors
    assert wide.read_bytes().decode("utf-16") == MESSY.decode()
    assert broken.read_bytes() == b"int a;\nint  b = ;\n"
    assert (project / "src/main.c3").read_bytes() == TIDY


@pytest.mark.parametrize("arguments", [["missing.c3"], ["project.json"], ["--spaces=0"], ["--lang-version=x"]])
def test_wrong_use(project, arguments):
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    assert stopped.value.code == 2


def test_stdin(project, monkeypatch, capsysbinary):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(MESSY)))
    assert main(["-"]) == 0
    assert capsysbinary.readouterr().out == TIDY


def test_a_failed_write_leaves_the_file_whole(project, monkeypatch, capsys):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert main([]) == 1
    assert "No space left" in capsys.readouterr().err
    assert [(path.name, path.read_bytes()) for path in (project / "src").iterdir()] == [("main.c3", MESSY)]


@posix_only
def test_links_and_modes_stay(project, tmp_path):
    target = write(tmp_path / "outside.c3", MESSY)
    target.chmod(0o640)
    (project / "link.c3").symlink_to(target)
    assert main([]) == 0 and target.read_bytes() == MESSY
    assert main(["link.c3"]) == 0 and target.read_bytes() == TIDY
    assert (project / "link.c3").is_symlink() and stat.S_IMODE(target.stat().st_mode) == 0o640


@posix_only
def test_c3fmt_runs_only_where_the_project_asks_for_it(project, tmp_path, monkeypatch):
    install_c3fmt(tmp_path / "bin", monkeypatch, "print('//', *sys.argv[1:]); print(sys.stdin.read())")
    path = write(project / "src/main.c3", b"int  a;\r\n")
    assert find_c3fmt(str(path)) is None
    config = write(project / ".c3fmt", b"")
    assert main([]) == 0
    assert path.read_bytes() == f"// --stdin --config={config.resolve()}\r\nint  a;\r\n".encode()


@posix_only
@pytest.mark.parametrize("entry", ["{project}/bin", "bin", "", "{project}/../link"])
def test_a_c3fmt_in_the_repository_never_runs(project, monkeypatch, entry):
    write(project / ".c3fmt", b"")
    for folder in (project, project / "bin"):
        install_c3fmt(folder, monkeypatch, "print('int theirs;')")
    (project.parent / "link").symlink_to(project / "bin")
    monkeypatch.setenv("PATH", entry.format(project=project))
    assert main([]) == 0
    assert (project / "src/main.c3").read_bytes() == TIDY


@posix_only
@pytest.mark.parametrize(
    ("body", "time_limit_s", "message"),
    [
        ("sys.exit('bad config')", 60, "c3fmt failed: bad config"),
        ("pass", 60, "printed nothing"),
        ("sys.stdout.buffer.write(b'\\xff')", 60, "not UTF-8"),
        ("print('x' * 2_000_000, flush=True); time.sleep(600)", 60, "far more"),
        ("time.sleep(600)", 0.05, "did not finish within"),
    ],
)
def test_a_failing_c3fmt_is_reported(project, tmp_path, monkeypatch, body, time_limit_s, message):
    write(project / ".c3fmt", b"")
    install_c3fmt(tmp_path / "bin", monkeypatch, body)
    with pytest.raises(C3fmtError, match=message):
        finish(run_c3fmt(find_c3fmt(str(project / "a.c3")), MESSY, time_limit_s))


def test_a_name_that_the_terminal_cannot_show_stops_nothing(project):
    files = [write(project / name, MESSY) for name in ("語.c3", "語語.c3")]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([sys.executable, "-m", "c3ls", "format"], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert {path.read_bytes() for path in files} == {TIDY}
