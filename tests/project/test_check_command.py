"""`c3ls check`, `c3ls doctor` and the command line around them."""

import json

import pytest
from disk_files import write_files, write_stdlib
from stand_in_compiler import install

from c3ls import __version__
from c3ls.cli import main

PROJECT = '//- project.json\n{"sources": ["src"], "targets": {"app": {"type": "executable"}}}\n'
BROKEN = "//- src/a,b.c3\nimport std::io;\nfn void main()\n{\n\t/* 語 */ missing();\n}\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("C3C_LIB", str(write_stdlib(tmp_path / "lib")))

    def run(files, *arguments):
        write_files(tmp_path / "work", files)
        try:
            code = main(list(arguments))
        except SystemExit as stop:
            code = stop.code
        captured = capsys.readouterr()
        return code, (captured.out + captured.err).replace("src\\\\", "src/").replace("src\\", "src/")

    return run


def test_text_has_the_line_and_a_caret(run):
    code, output = run(PROJECT + BROKEN, "check")
    head, *rest = output.splitlines()
    assert code == 1 and head.startswith("src/a,b.c3:4:10: error: ") and head.endswith(" [unknown-name]")
    assert rest == [
        "    4 | \t/* 語 */ missing();",
        "      | \t         ^^^^^^^",
        "Checked 1 file: 1 error, no warnings.",
    ]


def test_json(run):
    report = json.loads(run(PROJECT + BROKEN, "check", "--json")[1])
    (error,) = report["diagnostics"]
    assert report["files"] == 1
    place = {"line": 4, "column": 10, "endLine": 4, "endColumn": 17}
    assert error.items() >= (place | {"severity": "error", "code": "unknown-name", "related": []}).items()


def test_hints_come_on_request(run):
    assert "hint" not in run("import std::io;\n", "check")[1]
    code, output = run("", "check", "--hints")
    assert code == 0 and "main.c3:1:8: hint: " in output


def test_github_annotations(run):
    output = run(PROJECT + BROKEN, "check", "--format", "github")[1]
    assert output.startswith("::error file=src/a%2Cb.c3,line=4,endLine=4,col=10,endColumn=17,title=unknown-name::")
    assert "::src/a,b.c3:4:10: 'missing' is not" in output


def test_a_long_line_is_cut_and_cannot_steer_the_terminal(run):
    output = run(f"fn void f() {{ /* {'x' * 9000} \x1b[2J */ missing(); /* {'y' * 9000} */ }}", "check")[1]
    _, line, caret, _ = output.splitlines()
    assert len(line) < 200 and "\x1b" not in line and line.index("missing") == caret.index("^")


def test_a_project_means_what_it_lists(run):
    files = PROJECT + '//- src/a.c3\n//- old/a.c3\nint x = y;\n//- lib/x.c3l/manifest.json\n{"provides": "x"}\n'
    assert run(files + "//- lib/x.c3l/x.c3\nint x = y;\n", "check") == (0, "Checked 1 file: no errors, no warnings.\n")
    assert [run("", "check", path)[0] for path in ("old", "old/a.c3", "lib")] == [1, 1, 1]
    assert run("", "check", "old", "--disable", "other,unknown-name")[0] == 0


def test_an_unknown_code_gets_a_warning(run):
    code, output = run("int x;", "check", "--disable", "unused_import,unknown-name")
    assert code == 0 and output.count("warning: ") == 1
    assert "'unused_import' is no diagnostic code; did you mean 'unused-import'?" in output


def test_the_project_file_is_checked_too(run):
    code, output = run("//- project.json\n{\n  sources: []\n}\n//- a.c3\n", "check", "a.c3")
    assert code == 1 and output.startswith("project.json:2:3: error: expected a key in double quotes")


def test_the_compiler_runs_on_request(run, tmp_path):
    flag = f"--compiler-path={install(tmp_path / 'bin').path}"
    assert run("int refused;\nint x = refused_too;\n", "check", flag)[1].count("error:") == 1
    output = run("", "check", flag, "--compiler")[1]
    assert [line.split()[-1] for line in output.splitlines() if "error:" in line] == ["[compiler]", "[unknown-name]"]
    code, output = run("int crashes;", "check", flag, "--compiler")
    assert code == 1 and "out of luck" in output


def test_the_compiler_has_the_last_word(run, tmp_path):
    flag = f"--compiler-path={install(tmp_path / 'bin').path}"
    assert run("int accepted = novel;\n", "check", flag)[0] == 1
    code, output = run("", "check", flag, "--compiler")
    assert code == 0 and "no errors" in output and "a fault of c3ls" in output


def test_a_newer_compiler_is_no_fault(run, tmp_path):
    flag = f"--compiler-path={install(tmp_path / 'bin', '0.8.99').path}"
    code, output = run("fn void f() @novel {}\n", "check", flag)
    assert code == 0 and "no errors, 1 warning" in output and output.count("0.8.99") == 1
    code, output = run("", "doctor", flag)
    assert code == 0 and output.count("is newer than") == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("check gone.c3", "no file or folder 'gone.c3'"),
        ("check notes/a.txt", "no C3 file"),
        ("check notes", "no C3 file in 'notes'"),
        ("check --platform amiga", "not a platform"),
        ("check --target other", "has the target 'other'"),
        ("check --compiler", "needs c3c"),
        ("check --what", "--what"),
        ("doctor gone", "no file or folder"),
        ("chekc", "is no command"),
    ],
)
def test_wrong_use(run, arguments, words):
    code, output = run(PROJECT + "//- src/a.c3\n//- notes/a.txt\n", *arguments.split())
    assert code == 2 and words in output


def test_version_after_other_flags(run):
    assert run("", "--stdlib-path", "x", "-version") == (0, f"c3ls {__version__}\n")


def test_doctor_says_what_was_found_and_why(run):
    code, output = run(PROJECT + "//- src/a.c3\n", "doctor", "src/a.c3")
    rows = {line[:18].strip(): line[18:] for line in output.splitlines()}
    assert code == 0 and rows["standard library"].endswith("from C3C_LIB")
    assert (rows["version"], rows["project"]) == ("C3 0.8, from the standard library", "project.json")
    assert rows.keys() >= {"compiler", "target", "sources", "libraries", "cache"}


def test_doctor_says_what_to_do(run, monkeypatch):
    monkeypatch.delenv("C3C_LIB")
    code, output = run(PROJECT.replace('"sources"', '"dependencies": ["x"], "sources"') + "//- src/a.c3\n", "doctor")
    assert code == 1 and "project.json:1: the library 'x' was not found" in output
    assert "vendor-fetch" in output and "--stdlib-path" in output
