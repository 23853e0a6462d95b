"""Levels, `--fail-on`, `c3ls explain` and the formats for code hosts, through the command line."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from disk_files import write_files, write_stdlib

from c3ls.cli import main
from c3ls.lints.levels import Levels, read_levels
from c3ls.text.codes import Code, Severity

# A hint, and a warning.
SOURCE = "//- src/a b.c3\nfn void f()\n{\n\tint unused;\n\tf(); // c3ls: ignore[laek]\n}\n"
HINT_ONLY = "//- src/a.c3\nfn void f() { int unused; }\n"
TWO_ERRORS = "//- app/src/a b.c3\nfn void f()\n{\n\tint twice; int twice;\n\tgone();\n\tgone();\n}\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    (tmp_path / "work" / ".git").mkdir(parents=True)
    monkeypatch.setenv("C3C_LIB", str(write_stdlib(tmp_path / "lib")))

    def run(files, *arguments, folder=""):
        write_files(tmp_path / "work", files)
        monkeypatch.chdir(tmp_path / "work" / folder)
        try:
            code = main(list(arguments))
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


def options(**lints):
    return f"//- c3lsp.json\n{json.dumps({'lints': lints})}\n"


def test_the_narrowest_entry_wins_in_any_order():
    levels, complaints = read_levels({"levels": {"leak": "hint", "memory": "error", "lints": "off"}}, "")
    assert not complaints
    assert [levels.of(each) for each in (Code.LEAK, Code.DOUBLE_FREE, Code.NO_EFFECT)] == [
        Severity.HINT,
        Severity.ERROR,
        None,
    ]


@pytest.mark.parametrize(
    ("lints", "complaint"),
    [
        ([], "must be an object"),
        ({"level": {}}, '"level" is ignored'),
        ({"levels": ["leak"]}, "must be an object"),
        ({"levels": {"laek": "off"}}, "did you mean 'leak'"),
        ({"levels": {"leak": ["off"]}}, "a level is off, hint"),
        ({"levels": {"type-mismatch": "off"}}, "only lints and hints"),
        ({"exclude": "src"}, "must be a list"),
    ],
)
def test_a_bad_entry_gets_a_complaint_and_changes_nothing(lints, complaint):
    levels, complaints = read_levels(lints, "")
    assert levels == Levels() and complaint in complaints[0]


@pytest.mark.parametrize(
    ("pattern", "is_excluded"),
    [("src", True), ("./src/gen/", True), ("**/a.c3", True), ("src/*/?.c3", True), ("sr", False), ("*.c3", False)],
)
def test_patterns(pattern, is_excluded):
    assert Levels((), "project", (pattern,)).excludes(os.path.join("project", "src", "gen", "a.c3")) is is_excluded


def test_a_raised_hint_is_shown_and_fails(run):
    code, out, _ = run(HINT_ONLY + options(levels={"unused": "error"}), "check")
    assert code == 1 and "error: 'unused' is never used" in out
    assert run(options(levels={"unused": "off"}), "check", "--fail-on=hint")[0] == 0


def test_lints_come_back_after_they_were_all_off(run):
    source = "//- a.c3\nfn void f(int n)\n{\n\tn = n;\n\tn = n; // c3ls: ignore[no-effect]\n}\n"
    for level, count in (("off", 0), ("warning", 1), ("off", 0)):
        out = run(source + options(levels={"lints": level}), "check", "--json")[1]
        assert [each["code"] for each in json.loads(out)["diagnostics"]] == ["no-effect"] * count


def test_a_cached_check_follows_the_body_of_a_callee(run):
    run("//- a.c3\nmodule app;\nint calls;\nfn void f() { outer(); }\nfn int outer() { return inner(); }\n", "check")
    for result, count in (("calls", 1), ("calls++", 0), ("calls", 1)):
        out = run(f"//- b.c3\nmodule app;\nfn int inner() {{ return {result}; }}\n", "check", "--json")[1]
        assert [each["code"] for each in json.loads(out)["diagnostics"]] == ["no-effect"] * count


def test_an_excluded_file_keeps_only_its_errors(run):
    out = run(SOURCE + "fn void g() { gone(); }\n" + options(exclude=["src"]), "check", "--hints", "--json")[1]
    assert [each["code"] for each in json.loads(out)["diagnostics"]] == ["unknown-name"]


@pytest.mark.parametrize(("level", "code"), [("error", 0), ("warning", 0), ("hint", 1)])
def test_fail_on(run, level, code):
    assert run(HINT_ONLY, "check", "--fail-on", level)[0] == code
    assert run(options(levels={"unused": "warning"}), "check", "--fail-on", level)[0] == int(level != "error")


def test_a_missing_library_fails_on_warnings_and_a_wrong_path_is_wrong_use(run, monkeypatch):
    code, out, err = run(HINT_ONLY, "check", "--stdlib-path=nowhere")
    assert (code, out) == (2, "") and "no std/ folder at 'nowhere'" in err
    monkeypatch.delenv("C3C_LIB")
    monkeypatch.setattr("c3ls.project.compiler.toolchain._USUAL_FOLDERS", ())
    assert [run("", "check", *flags)[0] for flags in ([], ["--fail-on=warning"])] == [0, 1]


def test_explain(run):
    assert "cuont" in run("", "explain", "unknown-name")[1]
    assert "// c3ls: ignore[leak]" in run("", "explain", "leak")[1]
    assert len(run("", "explain")[1].splitlines()) == len(Code)
    code, _, err = run("", "explain", "laek")
    assert code == 2 and "did you mean 'leak'" in err


def test_github_counts_paths_from_the_repository(run):
    first = run(TWO_ERRORS, "check", "--format=github", folder="app")[1].splitlines()[0]
    assert first.startswith("::error file=app/src/a b.c3,line=3,") and "::app/src/a b.c3:3:17: " in first


def test_gitlab_fingerprints_are_unique_and_outlast_an_edit_above(run):
    before = json.loads(run(TWO_ERRORS, "check", "--format=gitlab", folder="app")[1])
    after = json.loads(run(TWO_ERRORS.replace("fn", "\nfn"), "check", "--format=gitlab", folder="app")[1])
    assert before[1]["location"] == {"path": "app/src/a b.c3", "lines": {"begin": 4}}
    assert len({each["fingerprint"] for each in before + after}) == len(before) == 3


def test_sarif(run):
    (sarif,) = json.loads(run(TWO_ERRORS, "check", "--format=sarif", folder="app")[1])["runs"]
    first = sarif["results"][0]
    assert sarif["tool"]["driver"]["rules"][first["ruleIndex"]]["id"] == first["ruleId"]
    assert first["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "app/src/a%20b.c3", "uriBaseId": "SRCROOT"},
        "region": {"startLine": 3, "startColumn": 17, "endLine": 3, "endColumn": 22},
    }
    assert first["relatedLocations"][0]["physicalLocation"]["region"]["startColumn"] == 6


@pytest.mark.skipif(not shutil.which("git"), reason="git applies the patch")
def test_format_diff_is_a_patch(run):
    path, old = Path("src/a b.c3"), b"fn void f()\r\n{\r\nf( );\r\n}"
    run(SOURCE, "format")
    path.write_bytes(old)
    code, patch, _ = run("", "format", "--diff")
    assert code == 1 and path.read_bytes() == old
    subprocess.run(["git", "-c", "core.autocrlf=false", "apply", "-p0"], input=patch.encode(), check=True)
    assert run("", "format", "--diff") == (0, "", "")
